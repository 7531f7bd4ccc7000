"""Read the records of a CSV file as the features of inputs."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.syntax.values import Atoms, Feature, Structure, Text

_PACKED_COLUMN = "mr"
_PACKED_SLOT = re.compile(r"([^\[\],]+)\[(.*?)\]\s*(?:,|$)", re.DOTALL)


class Record(NamedTuple):
    line: int
    slots: dict[str, str] | ElvexError
    """The cells that are not empty, by ``slot_name``; or what is wrong with the row."""


def slot_name(column: str) -> str:
    """``eatType``, ``Eat type`` and ``eat-type`` are all ``eat_type``."""
    return "_".join(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", column))).lower()


def read_records(text: str, file: str) -> Iterator[Record]:
    """The first row names the columns. A column ``mr`` holds all the slots, as E2E's files do."""
    heading = text.lstrip().partition("\n")[0]
    rows = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=heading.count), strict=True)
    columns: list[str] = []
    line = 1
    try:
        for row in rows:
            if not "".join(row).strip():
                pass
            elif columns:
                yield _record(columns, row, Span(file, line))
            else:
                columns = list(map(slot_name, row))
            line = rows.line_num + 1
    except csv.Error as error:
        raise ElvexError(Diagnostic(Span(file, line), f"this is not CSV: {error}")) from None
    if not columns:
        raise ElvexError(
            Diagnostic(Span(file), "the file is empty: its first row names the columns")
        )


def _record(columns: list[str], row: list[str], place: Span) -> Record:
    try:
        if "".join(row[len(columns) :]).strip():
            raise ValueError(
                "this row has more cells than the first: quote a cell that has a comma"
            )
        cells = list(zip(columns, row, strict=False))
        if _PACKED_COLUMN in columns:
            cells = _unpacked(dict(cells).get(_PACKED_COLUMN, ""))
        return Record(place.line, _slots(cells))
    except ValueError as error:
        return Record(place.line, ElvexError(Diagnostic(place, str(error))))


def _unpacked(cell: str) -> list[tuple[str, str]]:
    if not cell.strip() or _PACKED_SLOT.sub("", cell).strip():
        raise ValueError(f"the column {_PACKED_COLUMN} reads: name[value], name[value], …")
    return [(slot_name(name), value) for name, value in _PACKED_SLOT.findall(cell)]


def _slots(cells: Iterable[tuple[str, str]]) -> dict[str, str]:
    slots: dict[str, str] = {}
    for name, cell in cells:
        value = " ".join(cell.split())
        if value and not name:
            raise ValueError(f"the value {value!r} is in a column that has no name")
        if value and slots.setdefault(name, value) != value:
            raise ValueError(f"{name} has two values, {slots[name]!r} and {value!r}")
    return slots


def record_features(slots: dict[str, str]) -> Structure:
    return Structure(tuple(Feature(name, _value(text)) for name, text in slots.items()))


def _value(text: str) -> Structure:
    words = text.lower().split()
    return Structure(
        (
            Feature("HEAD", Atoms((text.lower(),))),
            Feature("text", Text(text, literal=True)),
            Feature("first", Atoms((words[0],))),
            Feature("last", Atoms((words[-1],))),
        )
    )
