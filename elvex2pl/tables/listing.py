"""The entries of a built lexicon by key, spelled as Elvex's lexicon commands print them."""

from collections.abc import Iterator
from functools import lru_cache

from elvex2pl import engine
from elvex2pl.errors import ElvexError
from elvex2pl.syntax.inputs import read_structure
from elvex2pl.syntax.prolog_text import named_text, quote_atom, quote_string
from elvex2pl.syntax.values import Atoms, Expression, ListValue, Structure
from elvex2pl.tables.built import BuiltSources
from elvex2pl.tables.early import table_macros
from elvex2pl.tables.rows import read_rows

_FIRST = ("HEAD", "LEMMA", "FORM")


class Listing:
    """Keys are ``category#head``, and entries ``text#[features]``.

    The keys of 2.17 are listed as ``head#category``, and may be asked for either way.
    """

    def __init__(self, sources: BuiltSources) -> None:
        self._dialect = sources.dialect
        self._macros = table_macros(*sources)
        self._head_first = sources.dialect.name == "2.17"
        self._rows: dict[str, dict[str, list[tuple[str, str]]]] = {
            kind: {} for kind in ("entries", "pattern", "morpho")
        }
        for table in sources.tables:
            rows = self._rows[table.kind]
            for _, category, key, value, cell in read_rows(table.text, table.kind, lambda _: None):
                rows.setdefault(f"{category}#{key}", []).append((value, cell))
        self._read = lru_cache(maxsize=10_000)(self._read_cell)

    def __iter__(self) -> Iterator[str]:
        keys = {**self._rows["entries"], **self._rows["pattern"]}
        return map(_turned, keys) if self._head_first else iter(keys)

    def entries(self, key: str) -> list[str]:
        """Give the entries of a key, the last written first."""
        if self._head_first and any(_turned(key) in self._rows[k] for k in ("entries", "pattern")):
            key = _turned(key)
        written = [f"{text}#{cell}" for text, cell in self._rows["entries"].get(key, ())]
        return [*written, *self._joined(key)][::-1]

    def _joined(self, key: str) -> Iterator[str]:
        category = key.partition("#")[0]
        texts, requests = [], []
        for text, cells in self._chains(category, key, ()):
            rows = [row for row in map(self._read, cells) if row]
            if len(rows) == len(cells):
                terms = ",".join(term for _, term in rows)
                texts.append(text)
                requests.append(f"join([{terms}],{_order([value for value, _ in rows])})")
        if requests:
            module = engine.require("commands/lexicon_listing")
            goal = f"{module}:listed_join([{','.join(requests)}], N, T)"
            for batch in engine.batches(goal, "[N,T]", sizes=(256, 2048)):
                yield from (f"{texts[number]}#{features}" for number, features in batch)

    def _chains(
        self, category: str, key: str, above: tuple[str, ...]
    ) -> Iterator[tuple[str, list[str]]]:
        """Yield each text of a key with the cells of the rows that lead to it."""
        above = (*above, key)
        for lemma, cell in self._rows["pattern"].get(key, ()):
            below = f"{category}#{lemma}"
            if forms := self._rows["morpho"].get(below):
                yield from ((text, [cell, own]) for text, own in forms)
            elif self._dialect.patterns_chain and below not in above:
                for text, cells in self._chains(category, below, above):
                    yield text, [cell, *cells]

    def _read_cell(self, cell: str) -> tuple[Structure, str] | None:
        try:
            structure = read_structure(cell, self._dialect, self._macros)
            return structure, quote_string(named_text(structure))
        except ElvexError:
            return None


def _turned(key: str) -> str:
    return "#".join(key.partition("#")[::-2])


def _order(values: list[Expression]) -> str:
    """Write the order of attributes in a union, for ``prolog/commands/lexicon_listing.pl``."""
    if isinstance(values[0], ListValue):
        return f"[{','.join([_order([item]) for item in values[0].items])}]"
    if isinstance(values[0], Atoms):
        return f"[{','.join(map(quote_atom, dict.fromkeys(values[0].names)))}]"
    merged: dict[str, list[Expression]] = {name: [] for name in _FIRST}
    for value in values:
        for feature in value.features if isinstance(value, Structure) else ():
            merged.setdefault(str(feature.name), []).append(feature.value)
    pairs = [f"{quote_atom(name)}-{_order(found)}" for name, found in merged.items() if found]
    return f"[{','.join(pairs)}]"
