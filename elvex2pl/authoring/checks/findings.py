"""What a check reports."""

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


def listing(names: Iterable[str], most: int = 5) -> str:
    """Join a few names, and count the others."""
    items = list(names)
    if len(items) > most + 1:
        items[most:] = [f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
