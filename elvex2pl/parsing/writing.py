"""Write a reading so that ``generate`` reads the same input back."""

import json
from collections.abc import Iterable, Iterator
from functools import lru_cache

from elvex2pl.errors import ElvexError
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import warn
from elvex2pl.syntax.plain_data import input_to_data
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Expression, Input, ListValue, Structure

_MOST_PARTS = 10_000


def elvex_text(program: Program, reading: Input) -> str | None:
    """None is for what Elvex's syntax cannot say, such as a quote in a string of 2.10."""
    text = to_source(reading, program.dialect)
    try:
        read = program.read_input(text)
        same = read == reading or program.input_term(read) == program.input_term(reading)
    except ElvexError:
        return None
    return text if same else None


def json_text(reading: Input) -> str:
    return json.dumps(input_to_data(reading), ensure_ascii=False)


def elvex_texts(program: Program, readings: Iterable[Input]) -> Iterator[str]:
    sayable = _sayable_parts(program.dialect.name, program.limits)
    for reading in readings:
        # Readings are made of the same few parts: each is read back once.
        parts = {reading.symbol, *_parts(reading.features, "", 0)}
        if parts <= sayable:
            yield to_source(reading, program.dialect)
        elif text := elvex_text(program, reading):
            if len(sayable) < _MOST_PARTS:
                sayable |= parts
            yield text
        else:
            warn(f"this reading cannot be written in Elvex's syntax: {json_text(reading)}")


@lru_cache(maxsize=8)
def _sayable_parts(dialect: str, limits: Limits) -> set[object]:
    return set()


def _parts(value: Expression, name: object, depth: int) -> Iterator[object]:
    if isinstance(value, Structure):
        yield name, depth, Structure
        for feature in value.features:
            yield from _parts(feature.value, feature.name, depth + 1)
    elif isinstance(value, ListValue):
        yield name, depth, ListValue
        for item in value.items:
            yield from _parts(item, (name, ListValue), depth + 1)
    else:
        yield name, value
