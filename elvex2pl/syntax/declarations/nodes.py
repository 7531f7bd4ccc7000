"""Declarations as they are written, and the types that they come to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from elvex2pl.syntax.values import Atoms, Node, Number, Text

KINDS = ("any", "boolean", "date", "head", "integer", "name", "number", "quoted", "text")
"""The types that need no declaration. Of two that take a value, the earlier says what it means.

``boolean`` is ``yes|no``. Each other has clauses in ``prolog/generator/declared_inputs.pl`` and a
schema in ``export/json_schema.py``.
"""


@dataclass(frozen=True)
class Reference(Node):
    """``@Name``, a kind such as ``@number``, or ``@head(category)``."""

    name: str
    category: str | None = None


@dataclass(frozen=True)
class Field(Node):
    name: str
    choices: tuple["Choice", ...]
    description: str


@dataclass(frozen=True, eq=False)
class StructureType(Node):
    """``[@Included, f:choices "description"]``."""

    fields: tuple[Field, ...]
    included: tuple[Reference, ...]

    __eq__ = object.__eq__
    __hash__ = object.__hash__


@dataclass(frozen=True, eq=False)
class ListType(Node):
    """``<choices>``."""

    choices: tuple["Choice", ...]

    __eq__ = object.__eq__
    __hash__ = object.__hash__


Choice = Atoms | Number | Text | Reference | StructureType | ListType
"""What stands between two bars. An ``Atoms`` has one name."""


@dataclass(frozen=True)
class Declaration(Node):
    """``@type Name "description" = choices;``, or the same with ``@start`` and a symbol."""

    name: str
    is_start: bool
    description: str
    choices: tuple[Choice, ...]


class Slot(NamedTuple):
    """A feature or a start symbol, with the number of its type."""

    type: int
    description: str


@dataclass
class InputType:
    """All that may stand in one place of an input."""

    name: str = ""
    description: str = ""
    values: list[Atoms | Number | Text] = field(default_factory=list)
    kinds: list[Reference] = field(default_factory=list)
    features: dict[str, Slot] | None = None
    """None if no structure may stand here."""
    item: int | None = None
    """The type of a list's items, or None if no list may stand here."""


class DeclaredInputs(NamedTuple):
    declarations: tuple[Declaration, ...] = ()
    starts: Mapping[str, Slot] = {}
    types: tuple[InputType, ...] = ()
