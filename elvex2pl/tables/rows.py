"""Find the rows and columns in the text of a table, whether typed or saved by a spreadsheet."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from elvex2pl.tables.spreadsheet import Sheet, column_order, is_heading

Row = tuple[int, str, str, str, str]
"""Line, category, key, value and the text of the features. ``prolog/lexicon/tables.pl`` says what
the key and the value of each kind of table are."""


class Problem(NamedTuple):
    """A row that cannot be used, or that is probably not what its author meant."""

    table: str
    """The label of its table."""
    line: int
    message: str
    source_line: str = ""
    fix: str = ""
    column: int = 0
    keyed: bool = False
    """The row has a key, so a lookup of that key can give the warning."""


Report = Callable[[Problem], None]

COLUMNS = {
    "pattern": "head, category, lemma and [features]",
    "morpho": "text, category, lemma and [features]",
    "entries": "category#head and text#[features]",
}

_CLEAN_COLUMNS = re.compile(r'([^\s"/#][^\t/]*)\t([\w-]+)\t([^\s"/][^\t/]*)\t(\[.*\])')
_BARE_COLUMNS = re.compile(r'([^\s"/#][^\t/]*)\t([\w-]+)\t([^\s"/][^\t/]*)\t(@[\w@,:]+)')
BARE_FEATURES = re.compile(r"@\w|[\w-]+ *:")
"""The start of features without their brackets, as Elvex wrote them until 2.26."""
MACRO_ROW = re.compile(r"^@([\w-]+)\t+(\[[^\t\n]*|[^\t\n]*[@:][^\t\n]*|)\t*$", re.MULTILINE)
"""A row by which a pattern or morpho table defined a macro until 2.26."""
_CLEAN_ENTRY = re.compile(r'([\w-]+)#(\S+)\t([^\t#"]*)#(\[.*\])')
_CATEGORY = re.compile(r'[^\s\[\]:,;"#]+')
_LONE_KEY = re.compile(r"[^\s#\[\],;]+")
_SPACED_ENTRY = re.compile(r"([^\s#]+#[^\s#]+)\s+(.*#\[.*)")
_TRAILING_COMMENT = re.compile(r"\s+//")
_BEFORE_COMMENT = re.compile(r'^(?:"(?:[^"\\]|\\.)*+"|(?!//).)*+')
_SAMPLE_LINES = 200


class _InvalidRow(Exception):
    pass


def read_rows(text: str, kind: str, report: Report) -> Iterator[Row]:
    """Yield the rows that have the columns of their kind, and report the other lines."""
    sheet = Sheet(text, _separator(text, kind))
    reader = _entry_rows if kind == "entries" else _column_rows
    return reader(sheet, kind, report)


def _separator(text: str, kind: str) -> str:
    """Choose the separator under which most of the first lines are rows."""
    lines = re.finditer(r'(?m)^(?!"?(?://|#)).*\w.*', text)
    sample = [found[0][:2000] for found in islice(lines, _SAMPLE_LINES)]

    def score(separator: str) -> int:
        cell = rf'(?:"(?:[^"]|"")*+"|[^{separator}\[]*+) *+{separator}'
        if kind == "entries":
            row = re.compile(rf"(?=.*#){cell}.*#")
        else:
            row = re.compile(rf'{cell}{separator}*+ *+"?[\w-]++"? *+{separator}')
        return sum(1 for line in sample if row.match(line))

    return max("\t;,", key=score)


def _is_blank(cells: list[str]) -> bool:
    """Tell whether a line is empty or a comment."""
    first = next((cell.lstrip() for cell in cells if cell.strip()), "//")
    return first.startswith("//") or cells[0].lstrip().startswith("#")


def _column_rows(sheet: Sheet, kind: str, report: Report) -> Iterator[Row]:
    order: list[int] | None = None
    width = 0
    started = False
    clean = _CLEAN_COLUMNS.fullmatch
    for number, line in sheet.lines():
        if not order and (found := clean(line)):
            first, category, lemma, features = found.groups()
        elif not order and (found := _BARE_COLUMNS.fullmatch(line)):
            first, category, lemma = found.group(1, 2, 3)
            features = f"[{found[4]}]"
        elif MACRO_ROW.match(line):
            continue
        else:
            cells = sheet.cells(line)
            if _is_blank(cells) or (not started and sheet.is_title(cells)):
                continue
            if is_heading(cells, kind):
                order, width = column_order(cells, kind), len(cells)
                continue
            try:
                cells = sheet.rearranged(cells, order, width) if order else cells
                first, category, lemma, features = _four_columns(cells, sheet.separator)
            except _InvalidRow as cause:
                fix = f"a row has {COLUMNS[kind]}, separated by {sheet.separator_name}"
                fix += "" if started else "; put // before a title or heading"
                report(Problem(kind, number, f"this row is ignored: {cause}", line, fix))
                continue
            if sheet.separator != "\t" and not line.startswith('"'):
                first = first.strip()
            if sheet.has_doubtful_quotes(first):
                message = "the quotes are taken as part of the word"
                fix = "if a spreadsheet added them, remove them"
                report(Problem(kind, number, message, line, fix))
        started = True
        if kind == "morpho":
            yield number, category, lemma.strip(), first, features
        elif first.strip():
            yield number, category, first.strip(), lemma.strip(), features
        else:
            report(Problem(kind, number, "this row is ignored: its head is missing", line))


def _four_columns(cells: list[str], separator: str) -> tuple[str, str, str, str]:
    if len(cells) > 4 and not (cells[1].strip() and cells[2].strip() and cells[0].strip()):
        filled = [cell for cell in cells if cell.strip()]
        if len(filled) > 3 and filled[3].lstrip().startswith("["):
            cells = filled
    if len(cells) < 3:
        raise _InvalidRow(f"it has {len(cells)} of the 4 columns")
    first, category, lemma = cells[0], cells[1].strip(), cells[2].strip()
    features = separator.join(cells[3:]).strip().strip(separator).strip()
    if comment := _TRAILING_COMMENT.search(" " + lemma):
        lemma, features = lemma[: comment.start()].strip(), ""
    if not _CATEGORY.fullmatch(category):
        raise _InvalidRow("its second column is not a category")
    if not lemma or (len(lemma) > 1 and lemma[0] == "[" and lemma[-1] == "]"):
        raise _InvalidRow("its lemma is missing")
    if not features and re.search(r"[:@]|^\]", lemma.partition("[")[2]):
        raise _InvalidRow("its features are in the column of the lemma")
    return first, category, lemma, bracketed(features)


def bracketed(features: str) -> str:
    if not features or features[:2] == "//":
        return "[]"
    if BARE_FEATURES.match(features):
        return f"[{_BEFORE_COMMENT.findall(features)[0].rstrip()}]"
    return features


def _entry_rows(sheet: Sheet, kind: str, report: Report) -> Iterator[Row]:
    previous: tuple[str, str] | None = None
    started = False
    clean = _CLEAN_ENTRY.fullmatch
    for number, line in sheet.lines():
        if started and (found := clean(line)):
            category, head, text, features = found.groups()
        else:
            cells = sheet.cells(line)
            if _is_blank(cells) or is_heading(cells, kind):
                continue
            if not started and "#" not in line and sheet.is_title(cells):
                continue
            try:
                category, head, text, features = _entry(cells, sheet.separator, previous)
            except _InvalidRow as cause:
                fix = f"a row has {COLUMNS[kind]}, separated by {sheet.separator_name}"
                report(Problem(kind, number, f"this row is ignored: {cause}", line, fix))
                previous = None
                continue
            started = True
        previous = text, features
        yield number, category, head, text, features


def _entry(
    cells: list[str], separator: str, previous: tuple[str, str] | None
) -> tuple[str, str, str, str]:
    while not cells[0].strip():
        cells = cells[1:]
    key, right = cells[0].strip(), separator.join(cells[1:]).strip(separator)
    if len(cells) == 2:
        right = cells[1]
    elif not cells[1:] and (spaced := _SPACED_ENTRY.fullmatch(key)):
        key, right = spaced.groups()
    category, _, head = key.partition("#")
    category, head = category.strip(), head.strip()
    if not head or not _CATEGORY.fullmatch(category):
        raise _InvalidRow("it does not start with category#head")
    if not right.strip():
        if not _LONE_KEY.fullmatch(head):
            raise _InvalidRow("it has one column")
        if previous is None:
            raise _InvalidRow("it has only a key, and no valid row comes before it")
        return category, head, *previous
    mark = re.search(r"#\s*(?=\[|$)", right)
    if mark is None:
        raise _InvalidRow("no #[features] follows its text")
    text = right[: mark.start()]
    if "\t" in text:
        raise _InvalidRow("it has more than two columns")
    text = text if separator == "\t" else text.strip()
    return category, head, text, right[mark.end() :].strip() or "[]"
