"""``elvex2pl tree``."""

import os
import sys
from pathlib import Path

import click

from elvex2pl.authoring.trees.reading import InputTrees, Search, input_trees
from elvex2pl.authoring.trees.views import PER_TEXT, TEXT_LIMITS, raise_any_limit, rendered
from elvex2pl.cli import NO_TEXT
from elvex2pl.cli.hints import explain_command
from elvex2pl.cli.inputs import questions
from elvex2pl.cli.options import Bounded, grammar_options
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.generation.reasons import indented, reason_of
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.storage.files import argument_text
from elvex2pl.storage.output_files import is_among, write_output
from elvex2pl.storage.sources import Sources

_SUFFIXES = {".json": "json", ".dot": "dot", ".gv": "dot", ".svg": "svg", ".html": "html"}
_POSITIVE = click.IntRange(1)


@click.command(short_help="Show the derivations of an input.")
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@click.option("--input-file", type=click.Path(readable=False), help="Read inputs from a file.")
@click.option(
    "--format", "format_", type=click.Choice(TEXT_LIMITS), help="Default: by -o's suffix, or text."
)
@click.option("-o", "--output", type=click.Path(readable=False), help="Default: standard output.")
@click.option("--text", help="Show only the derivations of this text.")
@click.option("--features", is_flag=True, help="Show ↑ and ⇑ in text and DOT.")
@click.option(
    "--limit", type=_POSITIVE, metavar="N", help="At most N texts: 20, or 10000 in JSON and HTML."
)
@click.option(
    "--per-text",
    type=_POSITIVE,
    default=PER_TEXT,
    metavar="N",
    show_default=True,
    help="At most N derivations of each text.",
)
@click.option("--seed", type=int, metavar="S", help="Fix rand().")
@click.option(
    "--min-weight", type=Bounded(0, 100), metavar="N", help="Leave out lighter rules and entries."
)
@click.option("--postedit", metavar="en|fr|FILE", help="Finish the texts by a language, or rules.")
@click.option("--raw", is_flag=True, help="Do not post-edit.")
@grammar_options
def tree(
    sources: Sources,
    limits: Limits,
    inputs: tuple[str, ...],
    input_file: str | None,
    format_: str | None,
    output: str | None,
    text: str | None,
    features: bool,
    limit: int | None,
    per_text: int,
    seed: int | None,
    min_weight: float | None,
    postedit: str | None,
    raw: bool,
) -> None:
    """Show the derivations of each INPUT: in the terminal, or as JSON, DOT, SVG or an HTML page."""
    if not inputs and input_file is None:
        raise click.UsageError("give an INPUT, such as 'NP [HEAD:dog]', or --input-file")
    target = None if output in (None, "-") else Path(output or ".")
    format_ = format_ or _SUFFIXES.get(target.suffix.lower() if target else "", "text")
    wanted = None if text is None else argument_text(text)
    search = Search(choose_editor(sources, postedit, raw), wanted, seed, min_weight)
    program = Program(sources, limits)
    program.show_warnings()
    if target:
        _spare_sources(target, program, input_file)
    read = [
        question.task.read(program)
        for question in questions(inputs, input_file, limits, sources.encoding)
    ]
    limit = limit or TEXT_LIMITS[format_]
    results = [input_trees(program, given, search, limit, per_text) for given in read]
    if target:
        write_output(target, rendered(results, format_, features))
    else:
        colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        sys.stdout.write(rendered(results, format_, features, colour))
        sys.stdout.flush()
    for given, result in zip(read, results, strict=True):
        _tell_what_is_missing(result, wanted, None if result.texts else reason_of(program, given))
    raise_any_limit(results)
    if not all(result.texts for result in results):
        click.get_current_context().exit(NO_TEXT)


def _spare_sources(target: Path, program: Program, input_file: str | None) -> None:
    files = program.files
    read = [*map(Path, files.texts), *files.table_paths(), Path(input_file or "")]
    read += program.sources.manifests()
    if is_among(target, read):
        raise ElvexError(Diagnostic(Span(str(target)), "this is one of the files being read"))


def _tell_what_is_missing(result: InputTrees, wanted: str | None, reason: str | None) -> None:
    notes = []
    if reason:
        notes.append(f"no text: {indented(reason)}")
    elif not result.texts:
        lack = "no text" if wanted is None else "no such text"
        notes.append(f"{lack}. To see why: {explain_command(result.input, wanted)}")
    if result.more:
        advice = "" if result.stopped_by else "; --limit gives more"
        notes.append(f"only the first {len(result.texts)} texts are shown{advice}")
    if any(found.more for found in result.texts):
        notes.append("some texts have further derivations; --per-text gives more")
    for note in notes:
        print(note, file=sys.stderr)
