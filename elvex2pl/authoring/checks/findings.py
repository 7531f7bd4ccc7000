"""What a check reports, and the near spellings that it offers."""

from collections.abc import Iterable
from typing import NamedTuple

from elvex2pl.errors import Span


class Finding(NamedTuple):
    kind: str
    """One of the names that ``docs/debugging.md`` lists."""
    span: Span
    message: str
    fix: str = ""
    severity: str = "warning"
    source_line: str = ""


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


def listing(names: Iterable[str], most: int = 5) -> str:
    """Join a few names, and count the others."""
    items = list(names)
    if len(items) > most + 1:
        items[most:] = [f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
