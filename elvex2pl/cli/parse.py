"""``elvex2pl parse``."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing

import click

from elvex2pl.cli import NO_TEXT, status_of
from elvex2pl.cli.options import Bounded, grammar_options
from elvex2pl.errors import Diagnostic, ElvexError
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.parsing.readings import check_start, readings_of
from elvex2pl.parsing.writing import elvex_text, json_text
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.storage.files import stream_lines
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.values import Input


@click.command(short_help="Print the inputs that generate a text.")
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option("--start", required=True, metavar="SYMBOL", help="The symbol of the inputs.")
@click.option("--format", "format_", type=click.Choice(["text", "jsonl", "json"]), default="text")
@click.option("--first", is_flag=True, help="Print only the best reading.")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Print at most N readings.")
@click.option("--exhaustive", is_flag=True, help="Go on after the likely readings are found.")
@click.option(
    "--min-weight",
    type=Bounded(0, 100),
    metavar="N",
    help="Leave out rules and entries below this weight.",
)
@click.option("--postedit", metavar="en|fr|FILE", help="The post-editing that finished the text.")
@click.option("--raw", is_flag=True, help="The text was not post-edited.")
@grammar_options
def parse(
    sources: Sources,
    limits: Limits,
    texts: tuple[str, ...],
    start: str,
    format_: str,
    first: bool,
    limit: int | None,
    exhaustive: bool,
    min_weight: float | None,
    postedit: str | None,
    raw: bool,
) -> None:
    """Print the inputs that generate each TEXT, one a line, best first.

    Without TEXT, each line of standard input is one. `generate` reads every format.
    """
    if raw and postedit is not None:
        raise click.UsageError("--postedit and --raw cannot be used together")
    if first and limit:
        raise click.UsageError("--first and --limit cannot be used together")
    editor = choose_editor(sources, postedit, raw)
    program = Program(sources, limits)
    program.show_warnings()
    check_start(program, start)

    def show(reading: Input) -> None:
        written = elvex_text(program, reading) if format_ == "text" else None
        print(written or json_text(reading), flush=True)

    status = 0
    asked: Iterable[str | ElvexError] = texts or _lines(limits, sources.encoding)
    for line, text in enumerate(asked, 1):
        try:
            if isinstance(text, ElvexError):
                raise text
            if texts or text.strip():
                readings = readings_of(program, text, start, editor, min_weight, exhaustive)
                status = max(status, _answer(readings, show, 1 if first else limit, line))
        except ElvexError as error:
            print(error, file=sys.stderr)
            status = max(status, status_of(error))
    click.get_current_context().exit(status)


def _lines(limits: Limits, encoding: str | None) -> Iterator[str | ElvexError]:
    if sys.stdin is not None:
        if sys.stdin.isatty():
            print("Type one text a line, and Ctrl-D to end.", file=sys.stderr)
        yield from stream_lines(sys.stdin.buffer, "<stdin>", limits.input_size, encoding)


def _answer(
    readings: Generator[Input, None, Diagnostic | None],
    show: Callable[[Input], None],
    limit: int | None,
    line: int,
) -> int:
    count = 0
    with closing(readings):
        try:
            while count != limit:
                show(next(readings))
                count += 1
        except StopIteration as end:
            if remark := end.value:
                if remark.span.line:
                    remark = remark._replace(span=remark.span._replace(line=line))
                print(remark, file=sys.stderr)
    return 0 if count else NO_TEXT
