"""What only the tables of Elvex 2.12 to 2.26 have: macro rows, and features without brackets."""

import zlib
from collections import ChainMap
from collections.abc import Mapping, Sequence
from pathlib import Path

from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.syntax.inputs import read_structure
from elvex2pl.syntax.values import Structure
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.rows import BARE_FEATURES, MACRO_ROW, bracketed
from elvex2pl.tables.scan import Table

_SAMPLE = 1 << 16


def table_macros(
    tables: Sequence[Table],
    dialect: Dialect,
    macros: Mapping[str, Structure],
    limits: Limits = DEFAULT_LIMITS,
) -> Mapping[str, Structure]:
    """Add the macros of tables, which only tables can use, to a grammar's."""
    own: dict[str, Structure] = {}
    known = ChainMap(own, dict(macros))
    for table in tables:
        name, text = table.name, table.text
        if table.kind == "entries" or not (text.startswith("@") or "\n@" in text):
            continue
        for row in MACRO_ROW.finditer(text):
            try:
                features = read_structure(bracketed(row[2].strip()), dialect, known, limits=limits)
            except ElvexError as error:
                cause = error.diagnostics[0]
                place = Span(name, text.count("\n", 0, row.start()) + 1)
                found = Diagnostic(place, cause.message, "error", row[0], cause.fix)
                raise (LimitError if isinstance(error, LimitError) else ElvexError)(found) from None
            own.setdefault(row[1], features)
    return dict(known)


def cell_reader(
    tables: Sequence[Table],
    dialect: Dialect,
    macros: Mapping[str, Structure],
    limits: Limits = DEFAULT_LIMITS,
) -> CellReader:
    return CellReader(dialect, table_macros(tables, dialect, macros, limits), limits)


def dialect_of_tables(paths: Sequence[Path]) -> str | None:
    """Give 2.17 or 2.26 if the first rows of a pattern and a morpho table show one of them."""
    text = "\n".join(map(_first_lines, paths))
    rows = [line.split("\t") for line in text.splitlines() if not line.startswith(("#", "//"))]
    cells = [row[3].strip() for row in rows if len(row) > 3]
    bare = any(map(BARE_FEATURES.match, cells)) and not any(cell[:1] == "[" for cell in cells)
    if not (bare or MACRO_ROW.search(text)):
        return None
    return "2.17" if text.count("PRED:") > text.count("HEAD:") else "2.26"


def _first_lines(path: Path) -> str:
    """A pipe can be read only once, and whoever reads a whole table reports its faults."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as stream:
            start = stream.read(_SAMPLE)
        if start.startswith(b"\x1f\x8b"):
            start = zlib.decompressobj(wbits=31).decompress(start, _SAMPLE)
        return start.decode("utf-8-sig", "replace")
    except (OSError, zlib.error):
        return ""
