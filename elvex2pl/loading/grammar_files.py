"""A grammar's files, read once and parsed on demand. Nothing here needs Prolog."""

import os
from collections.abc import Mapping
from functools import cache as cached
from pathlib import Path
from typing import TYPE_CHECKING

from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.reporting.notices import print_aside, warnings_to
from elvex2pl.storage import cache
from elvex2pl.storage.files import read_source
from elvex2pl.storage.sources import Sources

if TYPE_CHECKING:
    from elvex2pl.syntax.layers import Layer
    from elvex2pl.syntax.tree import GrammarTree
    from elvex2pl.tables import Tables, TableSources


class GrammarFiles:
    """Each file is read once, so the tree is always that of the loaded program.

    The ``texts`` of another instance stand in for the files. ``origin`` is then its working
    directory.
    """

    def __init__(
        self,
        sources: Sources,
        limits: Limits = DEFAULT_LIMITS,
        texts: Mapping[str, str | None] | None = None,
        origin: str | None = None,
    ) -> None:
        self.sources = sources
        self.limits = limits
        self.texts = dict(texts or {})
        self.origin = origin or _working_directory()
        self._replayed = texts is not None
        self._tree: GrammarTree | None = None
        self._tables: Tables | None = None
        self._table_warnings: list[str] = []

    def read(self, path: Path) -> str | None:
        """Return the text of one of the grammar's files, or None if there is no such file."""
        name = str(path)
        if name not in self.texts:
            place, encoding = self.locate(path), self.sources.encoding
            self.texts[name] = None if self._replayed else read_source(place, self.limits, encoding)
        return self.texts[name]

    def locate(self, path: Path) -> Path:
        """Keep a relative path right when the working directory has changed."""
        return path if _working_directory() == self.origin else self.origin / path

    def tree(self) -> "GrammarTree":
        if self._tree is None:
            from elvex2pl.syntax.grammar import read_layers

            sources = self.sources
            self._tree = read_layers(
                list(map(self._layer, sources.layers())),
                sources.dialect,
                limits=self.limits,
                hint_210=sources.hint_210,
                read=self.read,
                hint_227=sources.hint_227,
                tables_show=self._dialect_of_tables,
            )
        return self._tree

    def _layer(self, sources: Sources) -> "Layer":
        from elvex2pl.syntax.layers import Layer, SourceFile

        def confined(path: Path) -> Path | None:
            if self._replayed or not sources.confine:
                return None
            is_added = sources.bases and not sources.folder
            return path.parent if is_added else sources.confine

        def tabled() -> set[tuple[str, str]]:
            from elvex2pl.tables.sources import read_tables

            own = sources._replace(bases=()).tables().items()
            paths = {label: self.locate(path) for label, path in own if "morpho" not in label}
            tables = read_tables(paths, sources.encoding)
            return {row[1:3] for table in tables for row in table.rows(lambda _: None)}

        starts = ("macros", "lexicon", "rules")
        files = [SourceFile(x, path, confined(path)) for x in starts for path in sources.own(x)]
        return Layer(files, cached(tabled))

    def inherited(self) -> dict[str, int]:
        """For each file that a base brought, tables and examples too, the index of that base."""
        found = dict(self.tree().inherited)
        for index, base in enumerate(self.sources.bases):
            for path in (*base.tables().values(), *base.own("examples")):
                found.setdefault(str(path), index)
                found.setdefault(str(self.locate(path)), index)
        return found

    def _dialect_of_tables(self) -> str | None:
        from elvex2pl.tables.built import shown_dialect

        return shown_dialect(self._table_sources(self.sources.layers()[0]))

    def table_paths(self) -> list[Path]:
        return list(map(self.locate, self.sources.tables().values()))

    def table_sources(self) -> "TableSources":
        return self._table_sources(self.sources)

    def _table_sources(self, sources: Sources) -> "TableSources":
        from elvex2pl.tables import TableSources

        paths = {label: self.locate(path) for label, path in sources.tables().items()}
        first = [paths.pop(kind, None) for kind in ("pattern", "morpho", "entries")]
        built = sources.built and self.locate(sources.built)
        return TableSources(first[0], first[1], first[2], built, tuple(paths.items()))

    def _replaced_rows(self) -> dict[str, tuple[tuple[str, str], ...]]:
        replaced: dict[str, set[tuple[str, str]]] = {}
        for index, words in enumerate(self.tree().replaced_rows[1:]):
            for label in self.sources.base(index).tables() if words else ():
                replaced.setdefault(label, set()).update(words)
        return {label: tuple(sorted(words)) for label, words in replaced.items()}

    def tables(self) -> "Tables":
        if self._tables is None:
            from elvex2pl.tables import prepare_tables

            tree = self.tree()
            with warnings_to(self._keep_table_warning):
                self._tables = prepare_tables(
                    self.table_sources()._replace(replaced=self._replaced_rows()),
                    tree.dialect,
                    tree.macros,
                    cache=cache.writable_folder(),
                    limits=self.limits,
                    encoding=self.sources.encoding,
                )
        return self._tables

    def _keep_table_warning(self, channel: str, text: str) -> None:
        """A warm run does not decode the tables, and must warn all the same."""
        if channel == "warning":
            self._table_warnings.append(text)
        else:
            print_aside(channel, text)

    def warnings(self) -> list[str]:
        """Give the doubts about the grammar that every run should tell."""
        doubts = [note for note in self.tree().notes if note.severity == "warning"]
        return [
            str(warning) for warning in (*doubts, *self.tables().warnings, *self._table_warnings)
        ]

    def clauses(self) -> str:
        """Compile the rules and hand-written entries. The tables' clauses are not included."""
        from elvex2pl.compiler import compile_grammar

        return compile_grammar(self.tree(), templated=self.tables().templated, limits=self.limits)


def _working_directory() -> str:
    try:
        return os.getcwd()
    except OSError:
        return os.sep
