"""The typed tree that ``Grammar.derivations`` gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Derivation:
    """One node of a derivation, with all that is below it. ``docs/trees.md`` describes it."""

    category: str
    text: str
    """What the node says. Only the root's text is post-edited."""
    rule: str | None
    """The rule's heading, such as ``NP → det N``. None for a word."""
    file: str = field(repr=False)
    line: int = field(repr=False)
    inherited: Mapping[str, Any] = field(repr=False, hash=False)
    synthesized: Mapping[str, Any] = field(repr=False, hash=False)
    children: tuple["Derivation", ...] = field(default=(), repr=False, hash=False)
    """In the order of the text."""
    source: str | None = field(default=None, repr=False)
    """The rule as its author wrote it."""
    classes: tuple[str, ...] = field(default=(), repr=False)
    """The classes that make up the rule, if any."""
    separator: str = field(default=" ", repr=False)
    """What the rule puts between its children's texts."""

    def subtrees(self) -> Iterator["Derivation"]:
        """Yield every node, this one and the words included: parents first, left to right."""
        agenda = [self]
        while agenda:
            node = agenda.pop()
            yield node
            agenda.extend(reversed(node.children))
