"""Carry a program to another process, whose machine may lack the grammar's files."""

import mmap
import os
import zlib
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary, finalize

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.loading.program import Program
from elvex2pl.storage import cache
from elvex2pl.storage.sources import Sources

_SMALL_BYTES = 1 << 20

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


class _HeldTable:
    """A table's content, safe from a move or a deletion: read if small, and kept open if big."""

    def __init__(self, path: Path) -> None:
        self._place, self._stamp = str(path), cache.stamp(path)
        self._file = path.open("rb")
        close = finalize(self, self._file.close)
        self._state = self._current_state()
        self._data = self._file.read() if self._state[0] < _SMALL_BYTES else None
        if self._data is not None:
            close()

    def _current_state(self) -> tuple[int, int]:
        status = os.fstat(self._file.fileno())
        return status.st_size, status.st_mtime_ns

    def packed(self) -> TableFile:
        if self._data is not None:
            return TableFile(self._place, self._stamp, zlib.compress(self._data, 1))
        if self._current_state() != self._state:
            message = "this table has changed since the grammar was loaded: load it again"
            raise ElvexError(Diagnostic(Span(self._place), message))
        with mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return TableFile(self._place, self._stamp, zlib.compress(data, 1))


_held: WeakKeyDictionary[Program, dict[str, _HeldTable]] = WeakKeyDictionary()


def hold_tables(program: Program) -> dict[str, _HeldTable]:
    """Make sure that ``take`` will still work if the grammar's files go."""
    if program not in _held:
        paths = program.sources.tables()
        origin = program.files.origin
        try:
            _held[program] = {k: _HeldTable(Path(origin, p)) for k, p in paths.items()}
        except OSError as error:
            message = f"cannot read this table: {error.strerror}"
            raise ElvexError(Diagnostic(Span(str(error.filename)), message)) from None
    return _held[program]


def take(program: Program) -> Snapshot:
    files = program.files
    tables = {kind: table.packed() for kind, table in hold_tables(program).items()}
    return Snapshot(offer(program), files.sources, files.limits, files.texts, files.origin, tables)


def restore(snapshot: Snapshot) -> Program:
    """Load a snapshot, once in a process. Where the files still are, the cache serves as usual."""
    program = find(snapshot.name)
    if program is None:
        moved = {
            label: _unpacked(table, label.partition(" ")[0])
            for label, table in snapshot.tables.items()
            if cache.stamp(table.place) != table.stamp
        }
        sources = snapshot.sources.with_tables(moved)
        program = Program(GrammarFiles(sources, snapshot.limits, snapshot.texts, snapshot.origin))
        _restored[snapshot.name] = program
    return program


def _unpacked(table: TableFile, kind: str) -> Path:
    try:
        return cache.keep_blob(zlib.decompress(table.packed), f".{kind}")
    except OSError as error:
        raise ElvexError(f"cannot unpack {table.place} in the cache: {error.strerror}") from None
