"""What ``@letters``, ``@spelling`` and ``@paradigm`` declare. No text here has a placeholder."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from elvex2pl.errors import Span
from elvex2pl.syntax.values import Structure


class Segment(NamedTuple):
    """One of some texts, or a run of them, or without ``texts`` any stretch of a word."""

    name: str | None
    texts: tuple[str, ...] | None = None
    repeated: bool = False


Pattern: TypeAlias = tuple[Segment, ...]


class Reference(NamedTuple):
    name: str
    span: Span


class Respelt(NamedTuple):
    spelling: str
    argument: "Formula"


Formula: TypeAlias = tuple["str | Reference | Respelt", ...]
"""The parts that are joined to make a text. NIL, which makes none, has no parts."""


class Cell(NamedTuple):
    name: str | None
    formula: Formula
    features: Structure


@dataclass(frozen=True, eq=False)
class Paradigm:
    """The pattern and the definitions are its own. The other fields include what it inherits."""

    name: str
    category: str
    parent: "Paradigm | None"
    pattern: Pattern | None
    definitions: Mapping[str, Formula]
    parameters: tuple[str, ...]
    formulas: Mapping[str, Formula | None]
    """Each variable, after those that it needs. The lemma and what patterns bind have None."""
    cells: tuple[Cell, ...]
    span: Span
    subclasses: list["Paradigm"] = field(default_factory=list, repr=False)

    def lineage(self) -> Iterator["Paradigm"]:
        """Yield this paradigm, its parent, and so on."""
        paradigm: Paradigm | None = self
        while paradigm:
            yield paradigm
            paradigm = paradigm.parent

    def family(self) -> list["Paradigm"]:
        """Give this paradigm and all those below it."""
        members = [self]
        for member in members:
            members += member.subclasses
        return members


class Inflection(NamedTuple):
    """How an entry is inflected, if its text is a lemma."""

    paradigm: str
    irregular: tuple[tuple[str, Formula], ...] = ()


@dataclass
class Morphology:
    letters: dict[str, tuple[str, ...]] = field(default_factory=dict)
    spellings: dict[str, tuple[tuple[Pattern, Formula], ...]] = field(default_factory=dict)
    paradigms: dict[str, Paradigm] = field(default_factory=dict)

    def cell_features(self) -> list[Structure]:
        found = (cell.features for item in self.paradigms.values() for cell in item.cells)
        return list({id(features): features for features in found}.values())


def references(formula: Formula | None) -> Iterator[Reference]:
    for part in formula or ():
        if isinstance(part, Reference):
            yield part
        elif isinstance(part, Respelt):
            yield from references(part.argument)
