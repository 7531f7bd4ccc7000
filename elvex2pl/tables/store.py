"""Write scanned rows as facts or as an index, as ``prolog/lexicon/tables.pl`` reads them."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from elvex2pl.errors import Diagnostic, Span
from elvex2pl.reporting.progress import Progress
from elvex2pl.storage.output_files import replacing, writing
from elvex2pl.syntax.prolog_text import PLACEHOLDER_MARK, quote_atom, quote_string
from elvex2pl.syntax.spelling import table_word
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.index import Index, IndexWriter
from elvex2pl.tables.joins import Joins
from elvex2pl.tables.rows import Problem
from elvex2pl.tables.scan import Group, Scan, Table, value_text, warning

SHOWN = 10
"""The most rows that are reported at once."""

_PAGE_SIZE = 2000
_LISTER = "`elvex2pl check`"
_QUOTED_MARK = quote_string(PLACEHOLDER_MARK).strip('"')


class Inline(NamedTuple):
    text: str
    templated: frozenset[str]
    problems: list[Problem]


def inline_facts(tables: Sequence[Table], cells: CellReader) -> Inline:
    """Write the rows as facts. A few invalid rows are left out, to be reported on every run."""
    scan = Scan(tables, cells)
    groups = list(scan.groups())
    files = {table.label: quote_atom(table.name) for table in tables}
    facts = [
        f"table_row({group.kind}, {quote_atom(group.category)}, {quote_atom(group.key)}, "
        f"{value_text(group.kind, value)}, {features}, {files[group.table]}:{line}).\n"
        for group in groups
        for value, features, line in group.rows
        if len(scan.problems) > SHOWN or not features.startswith("invalid")
    ]
    templated = frozenset(group.category for group in groups if _has_template(group))
    comment = "% table_row(Kind, Category, HeadOrLemma, LemmaOrText, Names-Features, File:Line)\n"
    text = f"lexicon_table(inline).\n\n{comment}{''.join(facts)}" if facts else ""
    return Inline(text, templated, scan.problems)


def _has_template(group: Group) -> bool:
    return group.kind != "pattern" and any(
        PLACEHOLDER_MARK in table_word(row[0]) for row in group.rows
    )


def write_index(
    path: Path,
    tables: Sequence[Table],
    cells: CellReader,
    attachment: bytes = b"",
    dialect: str | None = None,
) -> Index:
    """Index the tables. The file at ``path`` is replaced only once the new one is whole.

    A lexicon that is built ahead of time has an attachment and a dialect, and must have a word.
    """
    scan = Scan(tables, cells)
    names = {table.label: table.name for table in tables}
    joins = Joins(names, chained=False) if attachment else None
    heads: dict[str, dict[str, None]] = {}
    templated: set[str] = set()
    structures: set[str] = set()
    lines = sum(table.text.count("\n") for table in tables)
    progress = Progress(lines, label="Indexing the lexicon")
    with writing(path, "the lexicon index"), replacing(path) as stream, closing(progress):
        writer = IndexWriter(stream)
        for group in scan.groups(progress):
            if joins:
                joins.add(group)
            record, keys = _record(group)
            if "\\" in record and _QUOTED_MARK in record and _has_template(group):
                templated.add(group.category)
                keys.append("templates")
            writer.add(record, keys)
            if group.valid and group.kind != "morpho":
                heads.setdefault(group.category, {})[group.key] = None
            structures.update(_headless_structures(group))
        if joins:
            joins.require_a_word(warning(scan.problems[0], names) if scan.problems else None)
        _add_heads(writer, heads)
        for structure in sorted(structures):
            if not structure.startswith("invalid"):
                writer.add(f"structure({structure})", ["structures"])
        about = {
            "names": names,
            "dialect": dialect,
            "templated": sorted(templated),
            "rows": scan.rows,
            "keyed": _summary([problem for problem in scan.problems if problem.keyed]),
            "others": _summary([problem for problem in scan.problems if not problem.keyed]),
        }
        return Index(path, writer.finish(about, attachment), about)


def _record(group: Group) -> tuple[str, list[str]]:
    kind, category, key, rows, _, table = group
    if kind == "pattern":
        keys = [f"{category}\t{row[0]}\tlemma" for row in rows]
    else:
        keys = [table_word(row[0]) + "\ttext" for row in rows]
    keys.append(f"{category}\t{key}\t{kind}")
    of = "" if table == kind else f"{quote_atom(table)}:"
    terms = [
        f'r("{value}",{features},{of}{line})'
        if kind != "pattern" and value.isalpha()
        else f"r({value_text(kind, value)},{features},{of}{line})"
        for value, features, line in rows
    ]
    return f"rows({kind},{quote_atom(category)},{quote_atom(key)},[{','.join(terms)}])", keys


def _headless_structures(group: Group) -> set[str]:
    """Rows differ mostly by their head. Without it, few remain for partial queries to read."""
    structures = {row[1] for row in group.rows}
    opening, key = group.rows[0][1].partition(",")[0], quote_atom(group.key)
    if group.kind != "morpho" and opening in (f"[]-fs{{'PRED': {key}", f"[]-fs{{'HEAD': {key}"):
        return {text.replace(f"{opening},", "[]-fs{", 1) for text in structures}
    return structures


def _add_heads(writer: IndexWriter, heads: Mapping[str, Mapping[str, None]]) -> None:
    counts = []
    for category in sorted(heads):
        names = sorted(heads[category])
        starts = range(0, len(names), _PAGE_SIZE)
        for page, start in enumerate(starts, 1):
            listed = ",".join(map(quote_atom, names[start : start + _PAGE_SIZE]))
            record = f"heads({quote_atom(category)},{page},[{listed}])"
            writer.add(record, [f"{category}\t{page}\theads"])
        counts.append(f"{quote_atom(category)}-{len(starts)}")
    writer.add(f"categories([{','.join(counts)}])", ["categories"])


def _summary(problems: Sequence[Problem]) -> dict[str, Any]:
    return {"count": len(problems), "first": problems[:SHOWN]}


def first_warnings(
    problems: Sequence[Problem], count: int, names: Mapping[str, str], lister: str = _LISTER
) -> tuple[Diagnostic, ...]:
    """Word all of a few problems, or the first of many and how many remain."""
    shown = [warning(problem, names) for problem in problems[: SHOWN if count <= SHOWN else 3]]
    if count > len(shown):
        message = f"{count - len(shown):,} more rows of the lexicon cannot be used"
        when = "each is reported when its word is needed; " if problems[0].keyed else ""
        fix = f"{when}{lister} lists them all"
        shown.append(Diagnostic(Span(shown[0].span.file), message, "warning", fix=fix))
    return tuple(shown)


def index_warnings(
    index: Index, part: str, names: Mapping[str, str], lister: str = _LISTER
) -> tuple[Diagnostic, ...]:
    """Word the problems that an index recorded: ``part`` is ``keyed`` or ``others``."""
    summary = index.about[part]
    problems = [Problem(*fields) for fields in summary["first"]]
    return first_warnings(problems, summary["count"], names, lister)


def index_fact(index: Index, place: str, names: Mapping[str, str]) -> str:
    sources = ", ".join("-".join(map(quote_atom, pair)) for pair in sorted(names.items()))
    return f"lexicon_table(index({place},\n    {index.header},\n    [{sources}])).\n"
