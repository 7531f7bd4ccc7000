"""Turn the features of a row into Prolog text, quickly.

Rows of a lexicon repeat the same few features around a name that changes. So a cell is cut at
its commas, and each piece goes through the reader of structures only once. Whatever does not
cut cleanly is read whole.
"""

import re
from collections.abc import Mapping

from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, ElvexError, LimitError
from elvex2pl.limits import Limits
from elvex2pl.syntax.inputs import read_structure, try_structure
from elvex2pl.syntax.prolog_text import data_text, named_text, quote_atom
from elvex2pl.syntax.spelling import CONSTANTS
from elvex2pl.syntax.values import Structure

_Piece = tuple[str, frozenset[object]]
"""The text of some pairs of a dict, and their attributes."""

_CACHE_SIZE = 100_000
_LONGEST_CUT = 2000
_ORDINARY_NAME = re.compile(r"(?!__|[d_]-)\w+(?:-\w+)*")
_BEFORE_COMMENT = re.compile(r'((?:[^"/]|"(?:[^"\\]|\\.)*+"|/(?![/*]))*+)//.*')


def _is_ordinary_name(word: str) -> bool:
    """Tell whether a word is an atom in every dialect. Some atoms are not recognised."""
    if word.isalpha() and word.isidentifier():
        return word not in CONSTANTS
    plain = _ORDINARY_NAME.fullmatch(word) and word.replace("-", "_").isidentifier()
    return bool(plain) and word not in CONSTANTS


class CellReader:
    def __init__(self, dialect: Dialect, macros: Mapping[str, Structure], limits: Limits) -> None:
        self._dialect = dialect
        self._macros = macros
        self._limits = limits
        self._pieces: dict[str, _Piece | None] = {}
        self._attributes: dict[str, _Piece] = {}
        """The attributes that were read with an ordinary name, and so take any other."""
        # Neighbouring rows mostly open alike, as in "[PRED:cat,", and end as earlier ones did.
        self._opening = self._opening_text = ""
        self._cut = 0
        self._endings: dict[str, str] = {}
        self._endings_after: dict[frozenset[object], dict[str, str]] = {}

    def term(self, cell: str) -> str | None:
        """Give the cell as ``Names-Dict``, or None if it is not valid."""
        if cell.startswith(self._opening) and (end := self._endings.get(cell[self._cut :])):
            return self._opening_text + end
        first, comma, rest = cell.partition(",")
        if comma and cell[0] == "[" and (left := self._simple(first[1:])):
            self._opening, self._cut = first + comma, len(first) + 1
            self._opening_text = f"[]-fs{{{left[0]},"
            self._endings = self._endings_after.setdefault(left[1], {})
            if end := self._endings.get(rest) or self._ending(rest, left[1]):
                return self._opening_text + end
        elif cell[0] == "[" and cell[-1] == "]" and (piece := self._joined(cell[1:-1])):
            return f"[]-fs{{{piece[0]}}}"
        commented = _BEFORE_COMMENT.fullmatch(cell)
        if commented and (features := commented[1].rstrip(" \t")):
            return self.term(features)
        return self._whole(cell)

    def mistake(self, cell: str) -> Diagnostic | None:
        """Say what is wrong with a cell. This is slow."""
        try:
            named_text(read_structure(cell, self._dialect, self._macros, limits=self._limits))
        except LimitError:
            raise
        except ElvexError as error:
            return error.diagnostics[0]
        return None

    def _whole(self, cell: str) -> str | None:
        structure = try_structure(cell, self._dialect, self._macros, self._limits)
        try:
            return None if structure is None else named_text(structure)
        except ElvexError:
            return None

    def _ending(self, rest: str, before: frozenset[object]) -> str | None:
        piece = self._joined(rest[:-1]) if rest.endswith("]") else None
        if piece is None or not before.isdisjoint(piece[1]):
            return None
        if len(self._endings) >= _CACHE_SIZE:
            self._endings.clear()
        self._endings[rest] = end = piece[0] + "}"
        return end

    def _joined(self, source: str) -> _Piece | None:
        if "/" in source or len(source) > _LONGEST_CUT:
            return None
        texts: list[str] = []
        names: set[object] = set()
        pending: list[str] = []
        depth = quotes = 0
        for part in source.split(","):
            piece = None if pending else self._pieces.get(part)
            if piece is None:
                pending.append(part)
                depth += part.count("[") + part.count("<") - part.count("]") - part.count(">")
                quotes += part.count('"')
                if depth or quotes % 2:
                    continue
                piece = self._piece(",".join(pending))
                pending.clear()
            if piece is None or not names.isdisjoint(piece[1]):
                return None
            texts.append(piece[0])
            names |= piece[1]
        return None if pending else (",".join(texts), frozenset(names))

    def _simple(self, source: str) -> _Piece | None:
        """Read ``attribute:name``, once the attribute is known to take a name."""
        attribute, _, value = source.partition(":")
        known, value = self._attributes.get(attribute), value.strip(" ")
        return (
            (known[0] + quote_atom(value), known[1]) if known and _is_ordinary_name(value) else None
        )

    def _piece(self, source: str) -> _Piece | None:
        if source in self._pieces:
            return self._pieces[source]
        if simple := self._simple(source):
            return self._kept(source, simple)
        structure = try_structure(f"[{source}]", self._dialect, self._macros, self._limits)
        if structure is None or structure.rests or not structure.features:
            return self._kept(source, None)
        names = frozenset([feature.name for feature in structure.features])
        variables: dict[str, str] = {}
        try:
            text = data_text(structure, variables)
        except ElvexError:
            return self._kept(source, None)
        attribute, _, value = source.partition(":")
        if _is_ordinary_name(value.strip(" ")) and attribute.strip() in names:
            self._attributes[attribute] = (f"{quote_atom(attribute.strip())}: ", names)
        plain = not variables and len(names) == len(structure.features)
        return self._kept(source, (text[len("fs{") : -1], names) if plain else None)

    def _kept(self, source: str, piece: _Piece | None) -> _Piece | None:
        if len(self._pieces) >= _CACHE_SIZE:
            self._pieces.clear()
        self._pieces[source] = piece
        return piece
