"""``elvex`` and ``elvexdebug``: the generator's command line, in the spellings of each version."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TextIO

import click

from elvex2pl.cli.elvex_flags import FLAGS
from elvex2pl.cli.inputs import Question, questions
from elvex2pl.cli.original import OriginalCommand
from elvex2pl.compatibility.answering import ATTEMPTS, BEAM_WIDTH, Mode
from elvex2pl.compatibility.run import Outputs, Run
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import warn
from elvex2pl.storage.output_files import is_among
from elvex2pl.storage.sources import Sources

_END_OF_ANSWER = "\x1e"
_DEPTH = 12_000
"""No recursion is deeper under the default limits of Elvex."""
_HELP = """Print one line for each derivation of each INPUT, as Elvex does.

The inputs are that of the input file, then the arguments. Without an input file, and except in
2.10 and 2.17, the lines of standard input follow. The flag that names the rules tells the dialect,
unless the files show 2.17 or 2.26.

The exit status is 0, also when there is no text. The first error ends the run with status 1.
"""

Flags = dict[str, Any]


def _generator_command(name: str, summary: str, debugging: bool) -> click.Command:
    def command(inputs: tuple[str, ...], **flags: Any) -> None:
        if flags["server"] and (inputs or flags["input_file"] is not None):
            raise click.UsageError("--server-stdio takes its inputs from standard input only")
        program = Program(_sources(flags), _limits(flags))
        program.show_warnings()
        _doubt_dialect(program)
        if flags["verbose"]:
            _tell_files(program)
        outputs = _outputs(program, flags, debugging)
        run = Run(program, _mode(flags), outputs, flags["seed"])
        if flags["server"]:
            _serve(program, run, questions((), None, program.limits, program.sources.encoding))
        else:
            try:
                for question in _questions(program, inputs, flags["input_file"]):
                    run.answer(question.task.read(program))
            except ElvexError:
                run.write_page()
                raise
            run.write_page()
        run.write_xml()

    for flag in reversed(FLAGS):
        flag(command)
    return click.command(name, OriginalCommand, short_help=summary, help=_HELP)(command)


def _sources(flags: Flags) -> Sources:
    named = [flags[name] for name in ("rules_228", "rules_227", "rules_210") if flags[name]]
    if len(named) != 1:
        flag_names = "--rules-file (2.28), -rulesFile (2.27) or -grammarFile (2.10)"
        raise click.UsageError(f"name the rules once, with {flag_names}")
    prefix, folder = flags["prefix"], flags["folder"]
    if not (flags["lexicon"] or prefix or flags["rules_210"]):
        raise click.UsageError("name a lexicon, with --lexicon-file or --compacted-lexicon-file")
    return Sources(
        named[0],
        flags["lexicon"],
        flags["macros"],
        encoding=flags["encoding"],
        built=Path(f"{folder}/{prefix}" if folder else prefix) if prefix else None,
        dialect=flags["dialect"],
        hint_210=bool(flags["rules_210"]),
        hint_227=bool(flags["rules_227"]),
    )


def _doubt_dialect(program: Program) -> None:
    """``-grammarFile`` served 2.10, whose rules have a tag, and 2.17, whose rules have none."""
    rules = str(program.sources.rules)
    guessed = program.dialect.spelling.tagged and program.sources.dialect is None
    if guessed and "@grammar" not in (program.files.texts.get(rules) or ""):
        message = "these rules are read as Elvex 2.10, although they lack its @grammar"
        fix = "Give --dialect 2.17 if they were written after October 2019, or else --dialect 2.10."
        warn(Diagnostic(Span(rules), message, "warning", fix=fix))


def _limits(flags: Flags) -> Limits:
    given = {name: flags[f"max_{name}"] for name in Limits._fields}
    # A script that raises Elvex's limits expects a recursion of that depth to work.
    depth = max(_DEPTH, flags["max_usages"] or 0, flags["max_length"] or 0)
    limits = Limits(depth=depth, seconds=0)
    return limits._replace(**{name: value for name, value in given.items() if value is not None})


def _mode(flags: Flags) -> Mode:
    same = ("first", "random", "reduce_all", "forest_only", "strategy", "max_length", "max_usages")
    return Mode(
        beam_width=flags["beam_width"] or BEAM_WIDTH,
        attempts=flags["attempts"] or ATTEMPTS,
        **{name: flags[name] for name in same},
    )


def _outputs(program: Program, flags: Flags, debugging: bool) -> Outputs:
    xml = flags["xml"]
    read = [*program.files.texts, *filter(None, [flags["input_file"]])]
    if xml and xml.is_file() and is_among(xml, read):
        raise ElvexError(Diagnostic(Span(str(xml)), "this is one of the files being read"))
    outputs = Outputs(xml, flags["progress"])
    if debugging:
        # The manual has the page on standard output, and the real program on standard error.
        aside = _is_saved(sys.stderr) and not _is_saved(sys.stdout)
        return outputs._replace(page=sys.stderr if aside else sys.stdout)
    if flags["trace"] and program.dialect.spelling.classic:
        return outputs._replace(trees=True)
    return outputs._replace(page=sys.stdout if flags["trace"] or flags["trace_steps"] else None)


def _is_saved(stream: TextIO) -> bool:
    """Tell whether a stream was redirected to a file that has a name."""
    with suppress(OSError, ValueError):
        status = os.fstat(stream.fileno())
        return stat.S_ISREG(status.st_mode) and status.st_nlink > 0
    return False


def _tell_files(program: Program) -> None:
    names = [name for name, text in program.files.texts.items() if text is not None]
    for name in [*names, *filter(None, [program.sources.built])]:
        print(f"*** open {name}\n*** close {name}", file=sys.stderr)
    print(f"*** dialect {program.dialect.name}", file=sys.stderr)


def _questions(program: Program, inputs: tuple[str, ...], file: str | None) -> Iterator[Question]:
    limits = program.limits
    if file is not None:
        empty = True
        for question in questions((), file, limits, program.sources.encoding):
            empty = False
            yield question
        if empty:
            raise ElvexError(Diagnostic(Span(file), "this file holds no input"))
    if inputs:
        asked = questions(inputs, None, limits)
        yield from (each for each, text in zip(asked, inputs, strict=True) if text.strip())
    typed = bool(inputs and sys.stdin and sys.stdin.isatty())
    if file is None and not program.dialect.spelling.classic and not typed:
        yield from questions((), None, limits, program.sources.encoding)


def _serve(program: Program, run: Run, asked: Iterable[Question]) -> None:
    for question in asked:
        stage = "parser"
        try:
            given = question.task.read(program)
            stage = "fatal"
            run.answer(given)
            run.write_page()
        except ElvexError as error:
            run.end_line()
            messages = (str(each._replace(source_line="")) for each in error.diagnostics)
            print("ERROR", stage, " ".join(" ".join(messages).split()), sep="\t")
        run.end_line()
        print(_END_OF_ANSWER, flush=True)


elvex = _generator_command("elvex", "The generator of Elvex 2.10 to 2.28.", False)
elvexdebug = _generator_command("elvexdebug", "The same, with an HTML page of derivations.", True)
