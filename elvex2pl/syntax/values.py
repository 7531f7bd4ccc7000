"""The syntax tree of data: what inputs, entries, patterns and macros are made of.

Nodes compare without their spans. This module is apart from ``tree`` so that answering an
input from a cached grammar imports only these few classes.
"""

from dataclasses import dataclass, field

from elvex2pl.errors import NOWHERE, Span


@dataclass(frozen=True)
class Node:
    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)


class Expression(Node):
    """Anything that has a value."""


@dataclass(frozen=True)
class Atoms(Expression):
    """``sg``, or ``sg|pl``. The names that follow HEAD, PRED and LEMMA are atoms too."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class Number(Expression):
    value: float


@dataclass(frozen=True)
class Text(Expression):
    """A string, unescaped. In a ``literal`` one, ``$name`` is never replaced."""

    value: str
    literal: bool = False


@dataclass(frozen=True)
class Constant(Expression):
    """``NIL``, ``_`` or ``TRUE``, by that spelling."""

    name: str
    null: bool = field(default=False, compare=False, repr=False)
    """This ``NIL`` was JSON's ``null`` or Python's ``None``."""


@dataclass(frozen=True)
class Variable(Expression):
    """``$name``, without the dollar sign."""

    name: str


@dataclass(frozen=True)
class ListValue(Expression):
    """``<a, b>``, or ``<a::tail>``."""

    items: tuple[Expression, ...]
    tail: Expression | None = None


@dataclass(frozen=True)
class Feature(Node):
    name: str | Variable
    value: Expression


@dataclass(frozen=True)
class Structure(Expression):
    """``[f:v, $Rest]``, with macros already replaced. An attribute may be repeated."""

    features: tuple[Feature, ...] = ()
    rests: tuple[Variable, ...] = ()


@dataclass(frozen=True)
class Input(Node):
    symbol: str
    features: Structure
