"""Lexicons built ahead of time under a prefix, by our commands or by Elvex's.

Ours is ``PREFIX.idx``. It carries its sources, compressed, so that it can be listed and
checked when they are gone.
"""

import json
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from elvex2pl.dialects import DIALECTS, Dialect
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.syntax.inputs import read_structure
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Structure
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.early import cell_reader, dialect_of_tables
from elvex2pl.tables.index import Index, open_index
from elvex2pl.tables.joins import all_problems
from elvex2pl.tables.scan import Table
from elvex2pl.tables.sources import TableSources, read_bytes, read_tables
from elvex2pl.tables.store import write_index
from elvex2pl.tables.upstream import REBUILD, entries_text, has_heads_first


class BuiltFiles(NamedTuple):
    ours: Path
    fsa: Path
    tbl: Path

    @classmethod
    def under(cls, prefix: Path) -> "BuiltFiles":
        return cls(*(Path(f"{prefix}.{suffix}") for suffix in ("idx", "fsa", "tbl")))

    def ours_is_current(self) -> bool:
        """Tell whether to read our index rather than Elvex's files: the later build counts."""
        try:
            theirs = self.fsa.exists() and self.tbl.exists()
            if self.ours.exists():
                return not theirs or self.ours.stat().st_mtime >= self.fsa.stat().st_mtime
        except OSError as error:
            message = f"cannot read this lexicon: {error.strerror}"
            raise ElvexError(Diagnostic(Span(str(self.ours)), message)) from error
        if theirs:
            return False
        message = f"there is no such lexicon, nor both {self.fsa.name} and {self.tbl.name}"
        raise ElvexError(Diagnostic(Span(str(self.ours)), message, fix=REBUILD))

    def upstream_table(self, encoding: str | None) -> Table:
        name = str(self.tbl)
        text = entries_text(read_bytes(self.fsa), read_bytes(self.tbl), name, encoding)
        return Table("entries", name, text)

    def is_head_first(self) -> bool:
        return has_heads_first(read_bytes(self.fsa), read_bytes(self.tbl), str(self.tbl))


class BuiltSources(NamedTuple):
    """What a lexicon was built from."""

    tables: list[Table]
    dialect: Dialect
    macros: Mapping[str, Structure]

    def cells(self) -> CellReader:
        return cell_reader(self.tables, self.dialect, self.macros)

    def problems(self) -> list[Diagnostic]:
        return all_problems(self.tables, self.cells(), self.dialect.patterns_chain)


def build_lexicon(
    prefix: Path,
    sources: TableSources,
    dialect: Dialect,
    macros: Mapping[str, Structure],
    encoding: str | None = None,
) -> Index:
    built = BuiltSources(read_tables(sources.paths(), encoding), dialect, macros)
    written = {name: to_source(structure, dialect) for name, structure in macros.items()}
    carried = json.dumps([built.tables, dialect.name, written], ensure_ascii=False)
    attachment = zlib.compress(carried.encode(errors="replace"), 1)
    path = BuiltFiles.under(prefix).ours
    return write_index(path, built.tables, built.cells(), attachment, dialect.name)


def shown_dialect(sources: TableSources) -> str | None:
    """Give 2.17 or 2.26 if the tables, or the lexicon built from them, show one of these."""
    if sources.built is None:
        return dialect_of_tables([path for path in (sources.pattern, sources.morpho) if path])
    files = BuiltFiles.under(sources.built)
    if not files.ours_is_current():
        return "2.17" if files.is_head_first() else None
    name: str | None = open_index(files.ours).about.get("dialect")
    return name if name in ("2.17", "2.26") else None


def carried_sources(index: Index) -> BuiltSources:
    attachment = index.attachment()
    if not attachment:
        message = "this index belongs to a compiled grammar, and is no lexicon of its own"
        raise ElvexError(Diagnostic(Span(str(index.path)), message, fix=REBUILD))
    tables, name, written = json.loads(zlib.decompress(attachment))
    dialect = DIALECTS[name]
    macros = {macro: read_structure(text, dialect, {}) for macro, text in written.items()}
    return BuiltSources([Table(*table) for table in tables], dialect, macros)


def built_sources(prefix: Path, encoding: str | None = None) -> BuiltSources:
    files = BuiltFiles.under(prefix)
    if files.ours_is_current():
        return carried_sources(open_index(files.ours))
    table = files.upstream_table(encoding)
    # Elvex's files do not name their dialect.
    name = "2.17" if files.is_head_first() else "2.10" if "#[PRED:" in table.text else "2.28"
    return BuiltSources([table], DIALECTS[name], {})
