"""The syntax tree of classes, which ``elvex2pl.classes`` expands to ordinary rules."""

from dataclasses import dataclass

from elvex2pl.syntax.tree import Block, Term
from elvex2pl.syntax.values import Node


@dataclass(frozen=True)
class Child(Node):
    """A term with what a class says about it. An unnamed child belongs to its class alone."""

    name: str | None
    term: Term
    rank: float | None = None
    unique: tuple[str, ...] = ()


@dataclass(frozen=True)
class Flags:
    spaced: bool = True
    unordered: bool = False
    trace: bool = False
    weight: float = 100
    unique: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Fragment(Node):
    """``@class Name → children { … }``.

    The body numbers the children as written, and goes on counting through ``needs``.
    """

    name: str
    children: tuple[Child, ...]
    needs: tuple[str, ...]
    """The children that the body names and that another class has to provide."""
    exports: frozenset[str]
    body: Block
    flags: Flags
    source: str


@dataclass(frozen=True)
class ClassReference(Node):
    name: str


@dataclass(frozen=True)
class Combination(Node):
    """``A & B`` or ``A | B``. ``A?`` is the choice of ``A`` and an empty conjunction."""

    operator: str
    parts: tuple["ClassReference | Combination", ...]


@dataclass(frozen=True)
class Definition(Node):
    """``@class Name = …;`` names a combination; ``Symbol = …;`` makes rules of it."""

    name: str
    combination: ClassReference | Combination
    is_class: bool
    flags: Flags
    source: str
