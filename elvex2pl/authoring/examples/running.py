"""Compare what a grammar gives with what its examples expect."""

from collections.abc import Iterator
from typing import NamedTuple

from elvex2pl.authoring.examples.reading import Example, written_text
from elvex2pl.errors import Span
from elvex2pl.generation.reasons import indented, reason_of
from elvex2pl.generation.text_search import TextSearch
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import Editor
from elvex2pl.reporting.suggestions import nearest_text

_SHOWN = 5


class Failure(NamedTuple):
    span: Span
    message: str
    missing: str | None = None
    """The text that should have come, if that is what failed."""


class Outcome(NamedTuple):
    failures: list[Failure]
    rules: list[int]
    """The numbers, from 1, of the rules in the input's derivations."""


def run_example(program: Program, example: Example, editor: Editor) -> Outcome:
    """Raise ``ElvexError`` if the input has a mistake or passes a limit."""
    given = program.read_input(example.input, example.file, example.line)
    search = TextSearch(program, given, editor)
    if not search.listed and example.needs_text and (reason := reason_of(program, given)):
        place = Span(example.file, example.line)
        return Outcome([Failure(place, f"no text came: {indented(reason)}")], [])
    return Outcome(list(_failures(example, search)), search.rules())


def _failures(example: Example, search: TextSearch) -> Iterator[Failure]:
    place = Span(example.file, example.line)
    if not search.listed:
        if example.needs_text:
            yield Failure(place, "no text came")
        return
    for mark, text, line in example.expectations:
        if search.gives(text) != (mark == "*"):
            continue
        span = Span(example.file, line)
        if mark == "*":
            yield Failure(span, f"came, but must not: {written_text(text)}")
        else:
            nearest = written_text(nearest_text(text, search.listed))
            message = f"did not come: {written_text(text)}\n  nearest text: {nearest}"
            yield Failure(span, message, text)
    if example.exact:
        named = {item.text for item in example.expectations}
        others = [text for text in search.listed if text not in named]
        for text in others[:_SHOWN]:
            yield Failure(place, f"came, but is not listed: {written_text(text)}")
        if len(others) > _SHOWN or not search.complete:
            number = f"{len(others) - _SHOWN:,} " if search.complete else ""
            yield Failure(place, f"{number}more texts came that are not listed")
