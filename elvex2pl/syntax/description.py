"""The syntax tree of classes, which ``elvex2pl.syntax.classes`` expands to ordinary rules."""

from dataclasses import dataclass
from functools import cached_property

from elvex2pl.syntax.tree import (
    Assign,
    Block,
    ChildInherited,
    Order,
    Replacement,
    Statement,
    Synthesized,
    Term,
    walk,
)
from elvex2pl.syntax.values import Node, Variable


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
    replaces: Replacement | None = None
    bidirectional: bool = False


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

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    @cached_property
    def fixed_orders(self) -> list[Order]:
        """The ``order`` statements whose effect is known without the data."""
        return [item for item in self.body.statements if isinstance(item, Order) and not item.path]

    @cached_property
    def statements(self) -> list[Statement]:
        """All the body's other statements."""
        return [item for item in self.body.statements if not isinstance(item, Order) or item.path]

    @cached_property
    def varying_orders(self) -> bool:
        return any(isinstance(node, Order) for item in self.statements for node in walk(item))

    @cached_property
    def variables(self) -> list[str]:
        names = (node.name for node in walk(self.body) if isinstance(node, Variable))
        return list(dict.fromkeys(names))

    @cached_property
    def targets(self) -> list[int]:
        """The children whose ``↓`` the body assigns, and 0 if it assigns ``⇑``."""
        targets = (node.target for node in walk(self.body) if isinstance(node, Assign))
        arrows = (arrow for arrow in targets if isinstance(arrow, ChildInherited | Synthesized))
        return sorted({getattr(arrow, "position", 0) for arrow in arrows})


@dataclass(frozen=True)
class ClassReference(Node):
    name: str


@dataclass(frozen=True)
class Combination(Node):
    """``A & B`` or ``A | B``. ``A?`` is the choice of ``A`` and an empty conjunction."""

    operator: str
    parts: tuple["ClassReference | Combination", ...]


@dataclass(frozen=True, eq=False)
class Definition(Node):
    """``@class Name = …;`` names a combination; ``Symbol = …;`` makes rules of it."""

    name: str
    combination: ClassReference | Combination
    is_class: bool
    flags: Flags
    source: str

    __eq__ = object.__eq__
    __hash__ = object.__hash__
