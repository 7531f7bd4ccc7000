"""Offer the known names, or the text, that a mistaken one may have been meant for."""

import re
from collections import Counter
from collections.abc import Iterable


def edit_distance(left: str, right: str) -> int:
    """Count the letters to add, drop, replace or swap with their neighbour."""
    older: list[int] = []
    row = list(range(len(right) + 1))
    for i, a in enumerate(left, 1):
        new = [i]
        for j, b in enumerate(right, 1):
            cost = min(row[j] + 1, new[-1] + 1, row[j - 1] + (a != b))
            if i > 1 and j > 1 and a == right[j - 2] and b == left[i - 2]:
                cost = min(cost, older[j - 2] + 1)
            new.append(cost)
        older, row = row, new
    return row[-1]


def near_names(name: str, known: Iterable[str], *, sure: bool = False) -> list[str]:
    """Give up to three names of which ``name`` may be a misspelling, all equally near.

    With ``sure``, the likeness must be evidence by itself: ``sg`` is then not near ``pg``, nor
    ``arg1`` near ``arg2``.
    """
    folded = name.casefold()
    letters = set(folded)
    most = 1 if sure or len(name) < 6 else 2 if len(name) < 12 else 3
    scored = []
    for other in known:
        if other == name or abs(len(other) - len(name)) > most:
            continue
        plain = other.casefold()
        if len(letters.symmetric_difference(plain)) > 2 * most:
            continue
        distance = edit_distance(folded, plain)
        longest = max(len(name), len(other))
        if distance and (longest < (5 if sure else 2) or (sure and _numbered(folded, plain))):
            continue
        if sure and folded[:1] != plain[:1] and len(name) == len(other) and letters != set(plain):
            continue
        if distance <= most:
            scored.append((distance, other))
    best = min(scored)[0] if scored else 0
    return sorted({other for distance, other in scored if distance == best})[:3]


def _numbered(left: str, right: str) -> bool:
    return left.rstrip("0123456789") == right.rstrip("0123456789")


def suggestion(names: Iterable[str]) -> str:
    listed = " or ".join(names)
    return f"Did you mean {listed}?" if listed else ""


def did_you_mean(name: str, known: Iterable[str], prefix: str = "") -> str:
    """Return a question that offers the nearest names, or nothing if none is near."""
    return suggestion(prefix + near for near in near_names(name, known))


def tokens(text: str) -> list[str]:
    return re.findall(r"\w+|[^\w\s]", text.casefold())


def nearest_text(wanted: str, texts: Iterable[str]) -> str:
    from difflib import SequenceMatcher

    words = tokens(wanted)
    bag = Counter(words)

    def likeness(text: str) -> tuple[int, float]:
        other = tokens(text)
        apart = (bag - Counter(other)).total() + (Counter(other) - bag).total()
        return -apart, SequenceMatcher(None, words, other, autojunk=False).ratio()

    return max(texts, key=likeness)
