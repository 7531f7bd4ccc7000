"""Read the rows of a lexicon's tables into groups of Prolog terms, noting what is wrong."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.reporting.progress import Progress
from elvex2pl.syntax.prolog_text import quote_atom, quote_string
from elvex2pl.syntax.spelling import table_word
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.rows import COLUMNS, Problem, Report, Row, read_rows

_GROUP_SIZE = 500


class Table(NamedTuple):
    label: str
    """Its kind, followed by a number if it is not the first of that kind."""
    name: str
    text: str
    replaced: tuple[tuple[str, str], ...] = ()
    """The categories and heads whose rows an extension has replaced."""

    @property
    def kind(self) -> str:
        return self.label.partition(" ")[0]

    def rows(self, report: Report) -> Iterator[Row]:
        return read_rows(self.text, self.kind, lambda x: report(x._replace(table=self.label)))


class Group(NamedTuple):
    """Neighbouring rows with one key. Each is its value, its features in Prolog, and its line."""

    kind: str
    category: str
    key: str
    rows: list[tuple[str, str, int]]
    valid: bool
    """At least one of the rows is."""
    table: str
    """The label of their table."""


class Scan:
    """One pass over the tables. Its counts are complete once ``groups`` is exhausted.

    Finding the exact cause of an invalid cell is slow, so it is done for the first ``explained``.
    """

    def __init__(self, tables: Iterable[Table], cells: CellReader, explained: int = 25) -> None:
        self._explained = explained
        self._tables = sorted(tables, key=lambda table: table.kind)
        self._cells = cells
        self._morpho_categories: set[str] = set()
        self._place = (1, 0)
        self.problems: list[Problem] = []
        self.rows = 0

    def groups(self, progress: Progress | None = None) -> Iterator[Group]:
        done = 0
        for table in self._tables:
            self._place = (1, 0)
            rows, problems = self.rows, len(self.problems)
            replaced = set(table.replaced if table.kind != "morpho" else ())
            for group in self._table_groups(table):
                if table.kind == "morpho":
                    self._morpho_categories.add(group.category)
                elif table.kind == "pattern" and group.category not in self._morpho_categories:
                    self._note_swapped_columns(table, group)
                if progress:
                    progress.reach(done + group.rows[-1][2])
                self.rows += len(group.rows)
                if group[1:3] not in replaced:
                    yield group
            if self.rows == rows and len(self.problems) > problems:
                raise _not_a_table(table, self.problems[problems])
            if not table.text or table.text.isspace():
                self.problems.append(Problem(table.label, 0, "this table is empty"))
            done += table.text.count("\n") if progress else 0

    def _table_groups(self, table: Table) -> Iterator[Group]:
        term, kind = self._cells.term, table.kind
        rows: list[tuple[str, str, int]] = []
        category = key = ""
        valid = False
        for row in table.rows(self.problems.append):
            if row[2] != key or row[1] != category or len(rows) >= _GROUP_SIZE:
                if rows:
                    yield Group(kind, category, key, rows, valid, table.label)
                category, key, rows, valid = row[1], row[2], [], False
            try:
                features = term(row[4])
                valid = valid or features is not None
                rows.append((row[3], features or self._invalid(table, row), row[0]))
            except LimitError as error:
                place = Span(table.name, row[0])
                found = error.diagnostics[0]._replace(span=place, source_line="")
                raise LimitError(found) from None
        if rows:
            yield Group(kind, category, key, rows, valid, table.label)

    def _invalid(self, table: Table, row: Row) -> str:
        number, cell = row[0], row[4]
        shown = cell if len(cell) <= 200 else cell[:200] + "…"
        cause = self._cells.mistake(cell) if len(self.problems) < self._explained else None
        if cause is None:
            message = f"this row is ignored: {shown} is not a valid structure"
            problem = Problem(table.label, number, message, keyed=True)
        else:
            line = self._line(table, number)
            start = line.rfind(cell)
            column = start + cause.span.column if start >= 0 and cause.span.column else 0
            message = f"this row is ignored: {cause.message}"
            problem = Problem(table.label, number, message, line, cause.fix, column, keyed=True)
            message = f"{message}, in {shown}"
        self.problems.append(problem)
        return f"invalid({quote_string(message)})"

    def _note_swapped_columns(self, table: Table, group: Group) -> None:
        for lemma, _, number in group.rows:
            if lemma in self._morpho_categories:
                message = f"this row gives no word: no morpho row has the category {group.category}"
                fix = f"its category and its lemma, {lemma}, seem to be swapped"
                line = self._line(table, number)
                self.problems.append(Problem(table.label, number, message, line, fix))

    def _line(self, table: Table, number: int) -> str:
        """Find a line, starting from the last one found when it comes before."""
        current, start = self._place if self._place[0] <= number else (1, 0)
        for _ in range(number - current):
            start = table.text.index("\n", start) + 1
        self._place = (number, start)
        end = table.text.find("\n", start)
        return table.text[start : end if end >= 0 else None]


def _not_a_table(table: Table, first: Problem) -> ElvexError:
    message = f"no row of this {table.kind} table has the columns {COLUMNS[table.kind]}"
    fix = "separate the columns by tabs, and check that this is the right file for the option"
    return ElvexError(
        Diagnostic(Span(table.name, first.line), message, "error", first.source_line, fix)
    )


def value_text(kind: str, value: str) -> str:
    """Write a lemma as an atom, or a word as a string."""
    return quote_atom(value) if kind == "pattern" else quote_string(table_word(value))


def warning(problem: Problem, names: Mapping[str, str]) -> Diagnostic:
    span = Span(names[problem.table], problem.line, problem.column)
    return Diagnostic(span, problem.message, "warning", problem.source_line, problem.fix)
