"""``elvex2pl describe``."""

import sys

import click

from elvex2pl.cli import NO_TEXT, status_of
from elvex2pl.cli.options import grammar_options
from elvex2pl.documents.records import read_records, record_features, slot_name
from elvex2pl.errors import ElvexError, Span
from elvex2pl.generation.reasons import indented, reason_of
from elvex2pl.generation.texts import Request, text_batches
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.reporting.progress import Progress
from elvex2pl.storage.files import decode, read_text
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.values import Input

_SYMBOL = "paragraph"


@click.command(short_help="Write a paragraph for each record of a CSV file.")
@click.argument("file", type=click.Path(readable=False, allow_dash=True))
@click.option("--seed", type=int, default=0, metavar="S", help="Choose other wordings.")
@click.option("--skip", multiple=True, metavar="COLUMN", help="Leave out a column.")
@grammar_options
def describe(sources: Sources, limits: Limits, file: str, seed: int, skip: tuple[str, ...]) -> None:
    """Print one line for each record of FILE, drawn from the grammar's texts of `paragraph`.

    The first row of FILE names the columns, and - is standard input. A record that has no text
    gives an empty line. Try: elvex2pl describe -g restaurants FILE
    """
    program = Program(sources, limits)
    program.show_warnings()
    if _SYMBOL not in program.symbols:
        raise ElvexError(f"the grammar has no rule for {_SYMBOL}: try -g restaurants")
    editor = choose_editor(sources)
    name = "<stdin>" if file == "-" else file
    if file == "-":
        text = decode(sys.stdin.buffer.read(), name, encoding=sources.encoding)
    else:
        text = read_text(file, encoding=sources.encoding)
    skipped = set(map(slot_name, skip))

    def paragraph(slots: dict[str, str], line: int) -> str | None:
        request = Request("sample", 1, seed * 1_000_003 + line, editor=editor)
        found = list(text_batches(program, Input(_SYMBOL, record_features(slots)), request))
        return found[0][0] if found else None

    def cause(slots: dict[str, str]) -> str:
        unknown = [key for key, value in slots.items() if paragraph({key: value}, 0) is None]
        said = f": the grammar cannot express {', '.join(unknown)}. --skip leaves out a column."
        reason = reason_of(program, Input(_SYMBOL, record_features(slots)))
        return (said if unknown else "") + (indented(f"\n{reason}") if reason else "")

    status = 0
    progress = Progress(None, wanted=not sys.stdout.isatty())
    for line, given in read_records(text, name):
        said = problem = None
        if isinstance(given, ElvexError):
            status, problem = max(status, status_of(given)), str(given)
        else:
            slots = {key: value for key, value in given.items() if key not in skipped}
            if (said := paragraph(slots, line)) is None:
                status, problem = max(status, NO_TEXT), f"{Span(name, line)}: no text{cause(slots)}"
        if problem:
            progress.close()
            print(problem, file=sys.stderr)
        print(said or "")
        progress.advance()
    progress.close()
    click.get_current_context().exit(status)
