"""Prolog terms, goals and clauses, as the compiler builds them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from elvex2pl.errors import Span
from elvex2pl.syntax.prolog_text import quote_atom


@dataclass(eq=False)
class Var:
    """A Prolog variable. The writer makes its name from the hint."""

    hint: str


@dataclass(frozen=True)
class Compound:
    name: str
    arguments: tuple["Term", ...]


@dataclass(frozen=True)
class Infix:
    left: "Term"
    operator: str
    right: "Term"


@dataclass(frozen=True)
class Listing:
    items: tuple["Term", ...]
    tail: "Term | None" = None


Term: TypeAlias = str | Var | Compound | Infix | Listing
"""A ``str`` is a constant that is already quoted."""

NIL = "'NIL'"
UNBOUND = "'$unbound'"


def compound(name: str, *arguments: Term) -> Compound:
    return Compound(name, arguments)


def place(span: Span) -> str:
    """The term ``File:Line``."""
    return f"{quote_atom(span.file)}:{span.line}"


def variables_of(term: Term) -> Iterator[Var]:
    if isinstance(term, Var):
        yield term
    elif isinstance(term, Compound):
        for argument in term.arguments:
            yield from variables_of(argument)
    elif isinstance(term, Infix):
        yield from variables_of(term.left)
        yield from variables_of(term.right)
    elif isinstance(term, Listing):
        for item in (*term.items, term.tail or ""):
            yield from variables_of(item)


@dataclass(frozen=True)
class Do:
    """An ordinary goal."""

    term: Term


@dataclass(frozen=True)
class Bind:
    """``Variable = Value`` for a new variable. It is dropped if nothing reads the variable."""

    variable: Var
    value: Term


@dataclass(frozen=True)
class Describe:
    """A nonterminal or a terminal. ``result`` is a last argument, passed only if it is read."""

    term: Compound | Listing
    result: Var | None = None


@dataclass(frozen=True)
class Not:
    goals: "Goals"


@dataclass(frozen=True)
class Branch:
    condition: "Goals"
    then: "Goals"
    otherwise: "Goals"


@dataclass(frozen=True)
class Either:
    alternatives: list["Goals"]


@dataclass(frozen=True)
class Gap:
    """A place in a body whose goals are decided later."""

    goals: "Goals" = field(default_factory=list)


Goal: TypeAlias = Do | Bind | Describe | Not | Branch | Either | Gap
Goals: TypeAlias = list[Goal]

FAIL = Do("fail")


def do(name: str, *arguments: Term) -> Do:
    return Do(Compound(name, arguments))


def end_in_failure(goals: Goals) -> None:
    if goals[-1:] != [FAIL]:
        goals.append(FAIL)


def parts_of(goal: Goal) -> list[Goals]:
    if isinstance(goal, Branch):
        return [goal.condition, goal.then, goal.otherwise]
    if isinstance(goal, Either):
        return goal.alternatives
    return [goal.goals] if isinstance(goal, Not | Gap) else []


def variables_in(goals: Goals) -> Iterator[Var]:
    """Yield each occurrence of a variable, in written order."""
    stack = goals[::-1]
    while stack:
        goal = stack.pop()
        if isinstance(goal, Do | Describe):
            yield from variables_of(goal.term)
        elif isinstance(goal, Bind):
            yield goal.variable
            yield from variables_of(goal.value)
        else:
            stack.extend(inner for part in parts_of(goal)[::-1] for inner in part[::-1])


@dataclass(frozen=True)
class Clause:
    """A DCG clause."""

    head: Compound
    body: Goals
    comment: str = ""
