"""What spreadsheets add to a table: separators, quoted cells, titles and headings.

The ``csv`` module cannot serve, because Elvex's own tables have no quoting: in them a quote is
an ordinary character, even alone at the start of a cell.
"""

import re
from collections.abc import Iterator

_SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas"}
_QUOTED_COLUMN = re.compile(r'\t"(?:\[|[\w-]+"\t|(?:[^\t"]|"")*+(?<=\])"(?![^\t\n]))')
_QUOTED_LINES = re.compile(r'"(?<![^\n]")(?:[^\t\n"]|"")*+\n(?:[^\t"]|"")++"\t')
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")*+)"')
_CHUNK = 1 << 20

_HEADS = "head heads lexeme lexème pred predicate prédicat concept sense key clé tête"
_TEXTS = "form forms forme text texte word mot wordform surface"
_CATEGORIES = "category cat pos partofspeech catégorie categorie class classe tag upos"
_LEMMAS = "lemma lemmas lemme lemmata"
_FEATURES = "features feature feats fs traits structure featurestructure attributes attributs"
_HEADINGS = {
    "pattern": [set(names.split()) for names in (_HEADS, _CATEGORIES, _LEMMAS, _FEATURES)],
    "morpho": [set(names.split()) for names in (_TEXTS, _CATEGORIES, _LEMMAS, _FEATURES)],
}
_HEADING_WORDS = frozenset(
    f"{_HEADS} {_TEXTS} {_CATEGORIES} {_LEMMAS} {_FEATURES} entry entrée value valeur".split()
)


class Sheet:
    """The text of a table with a known separator."""

    def __init__(self, text: str, separator: str) -> None:
        self.separator = separator
        self.separator_name = _SEPARATOR_NAMES[separator]
        # A word may well be written in quotes, but a category or a structure never is.
        signs = (_QUOTED_COLUMN, _QUOTED_LINES)
        self._quoted = separator != "\t" or any(sign.search(text) for sign in signs)
        self._cell = re.compile(
            rf'(?: *+"((?:[^"]|"")*+)" *+(?={separator}|\Z)|([^{separator}]*+))({separator}|\Z)'
        )
        self._text = self._with_cells_on_one_line(text) if self._quoted else text

    def _with_cells_on_one_line(self, text: str) -> str:
        """Turn the line breaks inside quoted cells into CR, which decoded text never has."""
        part = r'(?:[^"\n\t]++|"")*+'
        edge = rf"[^{self.separator}\n]"
        cell = re.compile(rf'"(?<!{edge}"){part}(?:\n{part}){{0,20}}+"(?!{edge})')
        return cell.sub(lambda found: found[0].replace("\n", "\r"), text)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield each row's line number and text, without copying the whole table."""
        text, start, number = self._text, 0, 1
        while start < len(text):
            end = text.find("\n", start + _CHUNK)
            end = len(text) if end < 0 else end
            chunk = text[start:end]
            lines = chunk.split("\n")
            if "\r" in chunk:
                for line in lines:
                    yield number, line.replace("\r", "\n")
                    number += 1 + line.count("\r")
            else:
                yield from enumerate(lines, number)
                number += len(lines)
            start = end + 1

    def cells(self, line: str) -> list[str]:
        """Split a line, unquote its cells, and drop the empty ones at its end."""
        if '"' not in line:
            cells = line.split(self.separator)
        elif self.separator == "\t":
            cells = [self._unquoted(cell) for cell in line.split("\t")]
        else:
            cells = []
            for found in self._cell.finditer(line):
                cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
                if not found[3]:
                    break
        while len(cells) > 1 and not cells[-1].strip():
            cells.pop()
        return cells

    def _unquoted(self, cell: str) -> str:
        found = _QUOTED_CELL.fullmatch(cell)
        if found and (self._quoted or '""' in found[1] or found[1].startswith(("//", "#"))):
            return found[1].replace('""', '"')
        return cell

    def has_doubtful_quotes(self, cell: str) -> bool:
        """Tell whether quotes that were kept could also be a spreadsheet's."""
        return not self._quoted and re.fullmatch(r'"[^",;]*+[,;][^"]*+"', cell) is not None

    def is_title(self, cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell.strip()]
        most = 1 if self.separator == "\t" else 2
        return len(filled) <= most and not any("[" in cell for cell in filled)

    def rearranged(self, cells: list[str], order: list[int], width: int) -> list[str]:
        """Put the cells of a row in the usual order, given what ``column_order`` found."""
        surplus = len(cells) - width
        if surplus > 0:
            start, end = order[-1], order[-1] + surplus + 1
            cells = [*cells[:start], self.separator.join(cells[start:end]), *cells[end:]]
        return [cells[place] if place < len(cells) else "" for place in order]


def _heading_word(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell.lower())


def is_heading(cells: list[str], kind: str) -> bool:
    """Tell whether a row names the columns."""
    if kind == "entries":
        words = re.findall(r"\w+", " ".join(cells).lower())
        unlike_entry = "#" not in cells[0] or words[:1] in (["category"], ["cat"], ["pos"])
        return (
            len(cells) > 1
            and unlike_entry
            and not any(":" in cell or "[]" in cell for cell in cells)
            and _HEADING_WORDS.issuperset(words)
        )
    if any(re.search(r"[:@]|\[\s*\]", cell) for cell in cells):
        return False
    words = [_heading_word(cell) for cell in cells]
    named = [not names.isdisjoint(words) for names in _HEADINGS[kind]]
    return sum(named) >= 3 or (sum(named) == 2 and len(cells) > 3 and "[" not in cells[3])


def column_order(heading: list[str], kind: str) -> list[int] | None:
    """Give the places of the four columns, or None if they are the usual ones or too few.

    The columns that the heading does not name take the places left, from left to right.
    """
    words = [_heading_word(cell) for cell in heading]
    named = [
        next((place for place, word in enumerate(words) if word in names), None)
        for names in _HEADINGS[kind]
    ]
    free = (place for place in range(len(words) + 4) if place not in named)
    order = [next(free) if place is None else place for place in named]
    usual = order == [0, 1, 2, 3] and len(heading) <= 4
    return None if usual or max(order[:3]) >= len(heading) else order
