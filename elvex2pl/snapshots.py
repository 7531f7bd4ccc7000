"""Carry a program to another process, whose machine may lack the grammar's files."""

import zlib
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from elvex2pl import cache
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.grammar_files import GrammarFiles
from elvex2pl.limits import Limits
from elvex2pl.program import Program
from elvex2pl.sources import TABLE_FILES, Sources

_offered: WeakValueDictionary[str, Program] = WeakValueDictionary()
_restored: dict[str, Program] = {}


class TableFile(NamedTuple):
    place: str
    stamp: list[int] | None
    packed: bytes


class Snapshot(NamedTuple):
    """All that a program was made from. Compiled code is left out: it suits one Prolog only."""

    name: str
    sources: Sources
    limits: Limits
    texts: dict[str, str | None]
    origin: str
    tables: dict[str, TableFile]


def offer(program: Program) -> str:
    """Return the name under which ``find`` gives the program to threads and forked processes."""
    name = cache.key_of(program.version, program.limits)
    _offered[name] = program
    return name


def find(name: str) -> Program | None:
    return _offered.get(name) or _restored.get(name)


def take(program: Program) -> Snapshot:
    files = program.files
    tables = {
        kind: _table_file(Path(files.origin, path))
        for kind in TABLE_FILES
        if (path := getattr(files.sources, kind))
    }
    return Snapshot(offer(program), files.sources, files.limits, files.texts, files.origin, tables)


def _table_file(path: Path) -> TableFile:
    try:
        return TableFile(str(path), cache.stamp(path), zlib.compress(path.read_bytes(), 1))
    except OSError as error:
        message = f"cannot read this table to send it along: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(path)), message)) from None


def restore(snapshot: Snapshot) -> Program:
    """Load a snapshot, once in a process. Where the files still are, the cache serves as usual."""
    program = find(snapshot.name)
    if program is None:
        moved: dict[str, Any] = {
            kind: _unpacked(table, kind)
            for kind, table in snapshot.tables.items()
            if cache.stamp(table.place) != table.stamp
        }
        sources = snapshot.sources._replace(**moved)
        program = Program(GrammarFiles(sources, snapshot.limits, snapshot.texts, snapshot.origin))
        _restored[snapshot.name] = program
    return program


def _unpacked(table: TableFile, kind: str) -> Path:
    try:
        return cache.keep_blob(zlib.decompress(table.packed), f".{kind}")
    except OSError as error:
        raise ElvexError(f"cannot unpack {table.place} in the cache: {error.strerror}") from None
