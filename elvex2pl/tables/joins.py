"""Find the rows of a pattern and a morpho table that join no row of the other."""

from collections.abc import Iterator, Mapping, Sequence
from unicodedata import normalize

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.scan import Group, Scan, Table, warning

_Key = tuple[str, str]
"""A category, with a lemma or a head."""


class Joins:
    """Give ``add`` every group of a scan, then ask. ``chained`` is ``Dialect.patterns_chain``."""

    def __init__(self, names: Mapping[str, str], chained: bool) -> None:
        self._names, self._chained = names, chained
        self._lemmas: dict[str, dict[_Key, tuple[str, int]]] = {"pattern": {}, "morpho": {}}
        """The table and line of each lemma's first row."""
        self._heads: set[_Key] = set()
        self._valid: dict[str, bool] = {}

    def add(self, group: Group) -> None:
        kind, category, key, rows, valid, table = group
        self._valid[kind] = valid or self._valid.get(kind, False)
        if kind == "morpho":
            self._lemmas[kind].setdefault((category, key), (table, rows[0][2]))
        elif kind == "pattern":
            for lemma, _, line in rows:
                self._lemmas[kind].setdefault((category, lemma), (table, line))
                if self._chained and lemma != key:
                    self._heads.add((category, key))

    def notes(self) -> Iterator[Diagnostic]:
        for kind, other in (("pattern", "morpho"), ("morpho", "pattern")):
            theirs = self._lemmas[other]
            alike = {(category, _folded(lemma)): lemma for category, lemma in reversed(theirs)}
            for (category, lemma), (table, line) in self._lemmas[kind].items():
                if (category, lemma) in theirs or (
                    kind == "pattern" and (category, lemma) in self._heads
                ):
                    continue
                message = f"this row gives no word: no {other} row of the category `{category}`"
                near = alike.get((category, _folded(lemma)))
                fix = f"the {other} table spells it {near}" if near else ""
                place = Span(self._names[table], line)
                yield Diagnostic(place, f"{message} has the lemma `{lemma}`", "note", fix=fix)

    def require_a_word(self, cause: Diagnostic | None) -> None:
        """Refuse tables that have rows and no word. ``cause`` is the first unusable row."""
        for kind, valid in self._valid.items():
            if not valid:
                refusal = Diagnostic(Span(self._names[kind]), "no row of this table can be used")
                raise ElvexError(*filter(None, [cause]), refusal)
        pattern, morpho = self._lemmas.values()
        if self._valid and "entries" not in self._valid and pattern.keys().isdisjoint(morpho):
            message = "no row of this table has the category and the lemma of a morpho row"
            raise ElvexError(Diagnostic(Span(self._names["pattern"]), message))


def all_problems(tables: Sequence[Table], cells: CellReader, chained: bool) -> list[Diagnostic]:
    """Read every row, to warn of those that cannot be used, and note those that join none."""
    names = {table.label: table.name for table in tables}
    scan, joins = Scan(tables, cells, explained=2000), Joins(names, chained)
    for group in scan.groups():
        joins.add(group)
    warnings = [warning(problem, names) for problem in scan.problems]
    told = {(each.span.file, each.span.line) for each in warnings}
    return warnings + [note for note in joins.notes() if note.span[:2] not in told]


def _folded(lemma: str) -> str:
    return normalize("NFD", lemma).casefold()
