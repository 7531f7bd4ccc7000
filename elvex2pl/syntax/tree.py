"""The syntax tree of rules and lexicons, the same for every dialect. Terms count from 1."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, cast

from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, Span
from elvex2pl.syntax.declarations.nodes import DeclaredInputs
from elvex2pl.syntax.morphology.declarations import Inflection, Morphology
from elvex2pl.syntax.values import Expression, Node, Structure, Variable

AnyNode = TypeVar("AnyNode", bound=Node)


@dataclass(frozen=True)
class Inherited(Expression):
    """``↑``, or ``↑.a.b``."""

    path: tuple[str, ...] = ()


@dataclass(frozen=True)
class Synthesized(Expression):
    """``⇑``."""


@dataclass(frozen=True)
class ChildInherited(Expression):
    """``↓i``."""

    position: int


@dataclass(frozen=True)
class ChildSynthesized(Expression):
    """``⇓i``, or ``⇓i.a.b``."""

    position: int
    path: tuple[str, ...] = ()


@dataclass(frozen=True)
class Present(Expression):
    """``#i``, or ``#i.j``."""

    position: int
    choice: int | None = None


@dataclass(frozen=True)
class Operation(Expression):
    """An operator or function, by its canonical spelling.

    Two operands: ``⇒ ⇔ ∨ ∧ ∪ == ≠ < ≤ > ≥ + - * / %``, and ``⊂`` as a condition.
    One: ``¬ - reverse``. The functions are those of ``functions.py``.
    """

    operator: str
    operands: tuple[Expression, ...]


@dataclass(frozen=True)
class Search(Expression):
    subject: Expression
    category: str


@dataclass(frozen=True)
class Sort(Expression):
    subject: Expression
    attribute: str | None = None


@dataclass(frozen=True)
class PrologCall(Expression):
    """``prolog name(…)``, which stands only as the value that a variable is given."""

    name: str
    arguments: tuple[Expression, ...]

    @property
    def indicator(self) -> str:
        return f"{self.name}/{len(self.arguments) + 1}"


@dataclass(frozen=True)
class Block(Node):
    statements: tuple["Statement", ...] = ()


@dataclass(frozen=True)
class Guard(Node):
    pattern: Structure


@dataclass(frozen=True)
class Match(Node):
    """``pattern ⊂ subject;``."""

    pattern: Structure
    subject: Expression


@dataclass(frozen=True)
class Attest(Node):
    condition: Expression


@dataclass(frozen=True)
class Assign(Node):
    """The target is a Variable, ChildInherited, Synthesized, or the ListValue ``<$h::$t>``."""

    target: Expression
    value: Expression


@dataclass(frozen=True)
class If(Node):
    condition: Expression
    then: "Statement"
    otherwise: "Statement | None" = None


@dataclass(frozen=True)
class Deferred(Node):
    awaited: Expression
    body: "Statement"


@dataclass(frozen=True)
class Foreach(Node):
    variable: Variable
    items: Expression
    body: "Statement"


@dataclass(frozen=True)
class Print(Node):
    """The command is ``print``, ``println``, ``eprint`` or ``eprintln``."""

    command: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Order(Node):
    """The kind is ``chain``, ``first``, ``last``, or, with a path, ``by↓`` or ``by⇓``."""

    kind: str
    positions: tuple[int, ...]
    path: tuple[str, ...] = ()


Statement = Block | Guard | Match | Attest | Assign | If | Deferred | Foreach | Print | Order
"""Anything that stands in a block. A pass that treats each kind ends in ``assert_never``, so mypy
lists the passes that a new kind must be added to."""


@dataclass(frozen=True)
class Term(Node):
    """One place of a right side: a symbol or a choice of symbols, perhaps optional."""

    symbols: tuple[str, ...]
    optional: bool = False


class Replacement(NamedTuple):
    """The flag ``@replace`` or ``@remove``, with the number or the ``all`` that may follow it."""

    verb: str
    which: int | str | None
    span: Span


@dataclass(frozen=True)
class Rule(Node):
    symbol: str
    terms: tuple[Term, ...]
    body: Block = Block()
    spaced: bool = True
    unordered: bool = False
    trace: bool = False
    weight: float = 100
    source: str = field(default="", compare=False, repr=False)
    """The rule as its author wrote it."""
    classes: tuple[str, ...] = field(default=(), compare=False)
    """The classes that were combined into this rule, if any."""
    replaces: Replacement | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Entry(Node):
    """One reading of a word. The text of a ``FORM`` entry is None."""

    text: str | None
    category: str
    features: Structure = Structure()
    weight: float = 100
    replaces: Replacement | None = field(default=None, compare=False, repr=False)
    inflection: Inflection | None = None
    """With one, the text is a lemma, and the entry stands for all its forms."""


@dataclass(frozen=True)
class GrammarTree:
    """A grammar that was read without error: includes, macros and classes are expanded."""

    dialect: Dialect
    rules: tuple[Rule, ...]
    entries: tuple[Entry, ...]
    macros: Mapping[str, Structure]
    files: Mapping[str, str]
    """The decoded text of every file that was read, by the name that spans use."""
    notes: tuple[Diagnostic, ...] = ()
    """What ``check`` should tell the author, such as discarded combinations of classes."""
    inputs: DeclaredInputs = field(default_factory=DeclaredInputs)
    inherited: Mapping[str, int] = field(default_factory=dict)
    """For each file that a base grammar brought, the index of that base."""
    replaced_rows: tuple[frozenset[tuple[str, str]], ...] = ()
    """For each layer, the categories and heads that it replaces in the tables of its bases."""
    morphology: Morphology = field(default_factory=Morphology)


def heading(rule: Rule) -> str:
    """The rule without its block, as in ``NP → (det) N``."""
    terms = [("({})" if t.optional else "{}").format("|".join(t.symbols)) for t in rule.terms]
    return " ".join([rule.symbol, "→", *terms])


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and all the nodes below it, in written order."""
    stack = [node]
    while stack:
        current = stack.pop()
        yield current
        stack.extend(reversed(children(current)))


def children(node: Node) -> list[Node]:
    """Return the nodes directly below a node, in written order."""
    below: list[Node] = []
    for value in vars(node).values():
        if isinstance(value, Node):
            below.append(value)
        elif type(value) is tuple:
            below.extend(item for item in value if isinstance(item, Node))
    return below


def changed(node: AnyNode, **fields: object) -> AnyNode:
    """Copy a node with some fields replaced. This is much quicker than ``dataclasses.replace``."""
    copy = object.__new__(type(node))
    vars(copy).update(vars(node), **fields)
    return copy


def rewritten(node: AnyNode, change: Callable[[Any], Node]) -> AnyNode:
    """Apply ``change`` to every node of a tree, from the leaves up."""
    fields: dict[str, object] = {}
    for name, value in vars(node).items():
        if isinstance(value, Node):
            fields[name] = rewritten(value, change)
        elif type(value) is tuple and value and isinstance(value[0], Node):
            fields[name] = tuple([rewritten(item, change) for item in value])
    return cast(AnyNode, change(changed(node, **fields) if fields else node))
