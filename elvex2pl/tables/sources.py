"""The files that a grammar's tables come from."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.files import decode
from elvex2pl.tables.scan import Table


class TableSources(NamedTuple):
    pattern: Path | None = None
    morpho: Path | None = None
    entries: Path | None = None
    built: Path | None = None
    """The prefix of a lexicon that ``elvexlexicon`` or ``elvexbuildlexicon`` made."""
    more: tuple[tuple[str, Path], ...] = ()
    """The tables after the first of their kind, by label."""
    replaced: Mapping[str, tuple[tuple[str, str], ...]] = {}
    """By label, the categories and heads whose rows are not to be used."""

    def paths(self) -> dict[str, Path]:
        """Give the source tables by label."""
        if (self.pattern is None) != (self.morpho is None):
            missing = "morpho" if self.morpho is None else "pattern"
            raise ElvexError(f"pattern and morpho tables go together, and {missing} is missing")
        given = {"entries": self.entries, "morpho": self.morpho, "pattern": self.pattern}
        return {kind: path for kind, path in given.items() if path is not None} | dict(self.more)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"cannot read this file: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(path)), message)) from error


def read_tables(paths: Mapping[str, Path], encoding: str | None = None) -> list[Table]:
    return [
        Table(kind, str(path), decode(read_bytes(path), str(path), encoding=encoding))
        for kind, path in paths.items()
    ]
