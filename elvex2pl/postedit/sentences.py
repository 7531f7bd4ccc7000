"""Spaces, punctuation and capitals, which the languages share."""

import re
from collections.abc import Collection, Iterable

from elvex2pl.postedit.words import Word

_ENDS = frozenset({".", "!", "?", "…", "...", "?!", "!?"})
_CLOSERS = frozenset({")", "]", "}", "”", "»"})
_PAUSES = frozenset({",", ";", ":"})
_OPENERS = frozenset({"(", "[", "{", "“", "«", "¿", "¡"})
_MARKS = _ENDS | _CLOSERS | _PAUSES | _OPENERS
_INNER_CAPITAL = re.compile("[a-z]+[A-Z]")
_ABBREVIATIONS = frozenset({"e.g", "i.e", "etc", "cf", "vs", "p", "pp", "ex", "approx"})


def assemble(words: Iterable[Word], spaced: Collection[str] = (), capital: bool = False) -> str:
    """Join words into text. The marks in ``spaced`` keep a space on their inner side.

    Every sentence gets a capital. Words that no full stop or similar mark ends or precedes are a
    mere phrase, which gets one only if ``capital`` is set. A comma goes when another mark follows.
    """
    pieces: list[str] = []
    starts: list[int] = []
    starting, tight, last = True, True, ""
    for text, _, _, glued in words:
        if text not in _MARKS and (text[0] not in ",;:.!?)" or glued or not _is_marks(text)):
            if not (tight or glued):
                pieces.append(" ")
            if starting and not (glued and last == "."):
                starts.append(len(pieces))
            starting = tight = False
        elif text in _OPENERS:
            if not (tight or glued):
                pieces.append(" ")
            tight = text not in spaced
        elif text == "," and (tight or last in _PAUSES):
            continue
        else:
            if last == ",":
                pieces.pop()
            if text in spaced and pieces:
                pieces.append(" ")
            tight = False
            if text in _ENDS or text[-1] in ".!?":
                capital = True
                starting = not (glued and last in _ABBREVIATIONS)
                if text == "." and last.endswith((".", "!", "?")):
                    continue
        pieces.append(text)
        last = text
    if starts and (capital or last.endswith((".", "!", "?"))):
        for start in starts:
            pieces[start] = capitalised(pieces[start])
    return "".join(pieces)


def _is_marks(text: str) -> bool:
    return not text.strip(",;:.!?)”»")


def capitalised(text: str) -> str:
    """Give the first letter a capital, unless the word has its own, as "iPhone" does."""
    first = text[0]
    if first in "\"'‘“«(":
        return first + capitalised(text[1:]) if len(text) > 1 else text
    if _INNER_CAPITAL.match(text):
        return text
    return first.title() + text[1:]
