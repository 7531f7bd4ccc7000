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
from elvex2pl.prolog_text import data_text, named_text, quote_atom
from elvex2pl.syntax.inputs import read_structure, try_structure
from elvex2pl.syntax.spelling import CONSTANTS
from elvex2pl.syntax.values import Structure

_Piece = tuple[str, frozenset[object]]
"""The text of some pairs of a dict, and their attributes."""

_CACHE_SIZE = 100_000
_LONGEST_CUT = 2000
_ORDINARY_NAME = re.compile(r"(?!__|[d_]-)\w+(?:-\w+)*")
_BEFORE_COMMENT = re.compile(r'((?:[^"/]|"(?:[^"\\]|\\.)*+"|/(?!/))*+)//')


def _is_ordinary_name(word: str) -> bool:
    """Tell whether a word is an atom in every dialect. Some atoms are not recognised."""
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

    def term(self, cell: str) -> str | None:
        """Give the cell as ``Names-Dict``, or None if it is not valid."""
        if "/" in cell:
            comment = _BEFORE_COMMENT.match(cell)
            return self._whole(comment[1] if comment else cell)
        if cell[0] != "[" or cell[-1] != "]" or len(cell) > _LONGEST_CUT:
            return self._whole(cell)
        pieces = self._pieces
        inner = cell[1:-1]
        first, comma, rest = inner.partition(",")
        if not comma or "[" in first or "<" in first or '"' in first:
            piece = pieces.get(inner) or self._joined(inner)
            return f"[]-fs{{{piece[0]}}}" if piece else self._whole(cell)
        left = pieces.get(first) or self._piece(first)
        right = left and (pieces.get(rest) or self._joined(rest))
        if left and right and left[1].isdisjoint(right[1]):
            return f"[]-fs{{{left[0]},{right[0]}}}"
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

    def _joined(self, source: str) -> _Piece | None:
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
        return None if pending else self._kept(source, (",".join(texts), frozenset(names)))

    def _piece(self, source: str) -> _Piece | None:
        if source in self._pieces:
            return self._pieces[source]
        attribute, _, value = source.partition(":")
        value = value.strip(" ")
        known = self._attributes.get(attribute)
        if known and _is_ordinary_name(value):
            return self._kept(source, (known[0] + quote_atom(value), known[1]))
        structure = try_structure(f"[{source}]", self._dialect, self._macros, self._limits)
        if structure is None or structure.rests or not structure.features:
            return self._kept(source, None)
        names = frozenset([feature.name for feature in structure.features])
        variables: dict[str, str] = {}
        try:
            text = data_text(structure, variables)
        except ElvexError:
            return self._kept(source, None)
        if len(names) == 1 and _is_ordinary_name(value) and attribute.strip() in names:
            self._attributes[attribute] = (f"{quote_atom(attribute.strip())}: ", names)
        plain = not variables and len(names) == len(structure.features)
        return self._kept(source, (text[len("fs{") : -1], names) if plain else None)

    def _kept(self, source: str, piece: _Piece | None) -> _Piece | None:
        if len(self._pieces) >= _CACHE_SIZE:
            self._pieces.clear()
        self._pieces[source] = piece
        return piece
