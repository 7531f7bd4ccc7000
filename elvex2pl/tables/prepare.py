"""Make a grammar's tables ready for Prolog: inline when small, indexed once when big."""

import hashlib
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, ElvexError
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.storage.files import decode
from elvex2pl.storage.output_files import replacing, writing
from elvex2pl.syntax.prolog_text import quote_atom
from elvex2pl.syntax.values import Structure
from elvex2pl.tables.built import BuiltFiles, carried_sources
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.early import cell_reader
from elvex2pl.tables.index import Index, copy_index, open_index
from elvex2pl.tables.joins import all_problems
from elvex2pl.tables.scan import Table
from elvex2pl.tables.sources import TableSources, read_bytes, read_tables
from elvex2pl.tables.store import (
    SHOWN,
    first_warnings,
    index_fact,
    index_warnings,
    inline_facts,
    write_index,
)

INLINE_LINES = 5000
"""Tables with more lines than this, together, are indexed."""

_VERSIONS_KEPT = 3


@dataclass(frozen=True)
class Tables:
    """What a grammar needs of its tables."""

    facts: str = ""
    index: Index | None = None
    names: Mapping[str, str] | None = None
    templated: frozenset[str] = frozenset()
    """The categories that have a text with ``$name``."""
    warnings: tuple[Diagnostic, ...] = ()
    """To be shown on every run."""
    notes: tuple[Diagnostic, ...] = ()
    """To be shown when compiling. Lookups report these rows again."""
    files: tuple[Path, ...] = ()
    """The tables must be prepared again when one of these changes."""
    problems: Callable[[], list[Diagnostic]] = list
    """Give a warning for every row that cannot be used, and a note for each that joins none."""

    @property
    def text(self) -> str:
        """The clauses for the grammar's module."""
        if self.index is None:
            return self.facts
        return index_fact(self.index, quote_atom(str(self.index.path.absolute())), self.names or {})

    def export(self, target: Path, renamed: Callable[[str], str]) -> str:
        """Give the clauses for the Prolog file ``target``, and copy any index beside it.

        ``renamed`` gives the name by which they know each table.
        """
        names = {kind: renamed(name) for kind, name in (self.names or {}).items()}
        if self.index is None:
            facts = self.facts
            for kind, name in (self.names or {}).items():
                place = re.compile(rf"{re.escape(quote_atom(name))}(?=:\d+\)\.$)", re.MULTILINE)
                facts = place.sub(quote_atom(names[kind]).replace("\\", r"\\"), facts)
            return facts
        companion = target.with_suffix(".index")
        if companion == target:
            companion = target.with_name(target.name + ".index")
        with writing(companion, "the lexicon index"), replacing(companion) as stream:
            header = copy_index(self.index, stream, self.index.about | {"names": names})
        copy = self.index._replace(header=header)
        return index_fact(copy, f"beside({quote_atom(companion.name)})", names)


def prepare_tables(
    sources: TableSources,
    dialect: Dialect,
    macros: Mapping[str, Structure],
    *,
    cache: Path,
    limits: Limits = DEFAULT_LIMITS,
    encoding: str | None = None,
) -> Tables:
    """Read the tables, or find their index in the folder ``cache``."""
    paths = sources.paths()
    cells = partial(cell_reader, dialect=dialect, macros=macros, limits=limits)
    reading = f"{dialect}{macros}{encoding}"

    def problems(tables: Sequence[Table]) -> list[Diagnostic]:
        return all_problems(tables, cells(tables), dialect.patterns_chain)

    if sources.built is not None:
        if paths:
            raise ElvexError("give either a built lexicon or its source tables, not both")
        return _built(BuiltFiles.under(sources.built), cells([]), cache, reading, encoding)
    if not paths:
        return Tables()
    files = tuple(paths.values())
    names = {kind: str(path) for kind, path in paths.items()}
    contents = {kind: read_bytes(path) for kind, path in paths.items()}
    place = _cache_place(cache, files, contents, reading, sources.replaced)
    index = _cached(place)
    if index is None:
        tables = [
            Table(
                kind,
                name,
                decode(contents.pop(kind), name, encoding=encoding),
                sources.replaced.get(kind, ()),
            )
            for kind, name in names.items()
        ]
        if _is_small(tables):
            return _inline(tables, cells(tables), files, partial(problems, tables))
        index = _index_in_cache(place, tables, cells(tables))
    return _indexed(index, names, files, lambda: problems(read_tables(paths, encoding)))


def _built(
    files: BuiltFiles, cells: CellReader, cache: Path, reading: str, encoding: str | None
) -> Tables:
    if files.ours_is_current():
        ours = open_index(files.ours)
        # Its rows were reported when it was built.
        names = ours.about["names"]
        tables = _indexed(ours, names, files[1:], lambda: carried_sources(ours).problems())
        return replace(tables, warnings=(), notes=())
    contents = {path.suffix: read_bytes(path) for path in (files.fsa, files.tbl)}
    place = _cache_place(cache, files, contents, reading)

    def problems() -> list[Diagnostic]:
        return all_problems([files.upstream_table(encoding)], cells, chained=False)

    index = _cached(place)
    if index is None:
        table = files.upstream_table(encoding)
        if _is_small([table]):
            return _inline([table], cells, files, problems)
        index = _index_in_cache(place, [table], cells)
    return _indexed(index, {"entries": str(files.tbl)}, files, problems)


def _is_small(tables: Sequence[Table]) -> bool:
    return sum(table.text.count("\n") for table in tables) <= INLINE_LINES


def _inline(
    tables: Sequence[Table],
    cells: CellReader,
    files: tuple[Path, ...],
    listed: Callable[[], list[Diagnostic]],
) -> Tables:
    facts, templated, problems = inline_facts(tables, cells)
    names = {table.label: table.name for table in tables}
    deferred = len(problems) > SHOWN
    keyed = [problem for problem in problems if deferred and problem.keyed]
    others = [problem for problem in problems if not (deferred and problem.keyed)]
    return Tables(
        facts,
        names=names,
        templated=templated,
        warnings=first_warnings(others, len(others), names),
        notes=first_warnings(keyed, len(keyed), names),
        files=files,
        problems=listed,
    )


def _indexed(
    index: Index,
    names: Mapping[str, str],
    files: tuple[Path, ...],
    problems: Callable[[], list[Diagnostic]],
) -> Tables:
    return Tables(
        index=index,
        names=names,
        templated=frozenset(index.about["templated"]),
        warnings=index_warnings(index, "others", names),
        notes=index_warnings(index, "keyed", names),
        files=(*files, index.path),
        problems=problems,
    )


def _cache_place(
    cache: Path,
    paths: Sequence[Path],
    contents: Mapping[str, bytes],
    reading: str,
    replaced: object = None,
) -> Path:
    """Name an index after where its sources are, and after all that its content depends on."""
    where = hashlib.sha256(ascii([replaced, *(path.resolve() for path in paths)]).encode())
    what = hashlib.sha256(ascii(reading).encode())
    package = Path(__file__).parent.parent
    readers = [*package.glob("tables/*.py"), *package.glob("syntax/*.py")]
    readers += package.glob("syntax/*.lark")
    for code in sorted([*readers, *package.glob("storage/*.py")]):
        what.update(code.read_bytes())
    for kind, content in contents.items():
        what.update(f"{kind} {len(content)}".encode())
        what.update(content)
    return cache / f"tables-{where.hexdigest()[:12]}-{what.hexdigest()[:24]}.index"


def _cached(place: Path) -> Index | None:
    try:
        return open_index(place)
    except ElvexError:
        return None


def _index_in_cache(place: Path, tables: Sequence[Table], cells: CellReader) -> Index:
    """Write an index, and remove those of much older versions of the same files."""
    with suppress(OSError):
        place.parent.mkdir(parents=True, exist_ok=True)
        versions = place.parent.glob(place.name.rpartition("-")[0] + "-*.index")
        for old in sorted(versions, key=lambda path: -path.stat().st_mtime)[_VERSIONS_KEPT - 1 :]:
            old.unlink()
    return write_index(place, tables, cells)
