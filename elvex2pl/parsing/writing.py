"""Write a reading so that ``generate`` reads the same input back."""

import json
from collections.abc import Iterable, Iterator

from elvex2pl.errors import ElvexError
from elvex2pl.notices import warn
from elvex2pl.program import Program
from elvex2pl.syntax.plain_data import input_to_data
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Input


def elvex_text(program: Program, reading: Input) -> str | None:
    """None is for what Elvex's syntax cannot say, such as a plain ``$`` before a letter."""
    text = to_source(reading, program.dialect)
    try:
        same = program.input_term(program.read_input(text)) == program.input_term(reading)
    except ElvexError:
        return None
    return text if same else None


def json_text(reading: Input) -> str:
    return json.dumps(input_to_data(reading), ensure_ascii=False)


def elvex_texts(program: Program, readings: Iterable[Input]) -> Iterator[str]:
    for reading in readings:
        if text := elvex_text(program, reading):
            yield text
        else:
            warn(f"this reading cannot be written in Elvex's syntax: {json_text(reading)}")
