"""A rule's statements as steps, each with the slots that it waits for, reads and writes.

A slot is a string: ``$name``, ``↑``, ``⇑``, ``↓2``, ``⇓2`` or ``#2``. Two more kinds hold the
scheduler's own facts: ``?7`` is set while step 7 is pending, and ``@2`` while term 2 is still to
be generated.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import assert_never

from elvex2pl.dialects import Dialect
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Expression, Feature, Node, Structure, Variable


@dataclass(eq=False)
class Step:
    flag: str
    statement: tree.Statement
    path: tuple[tuple[str, int], ...]
    """The branches that lead here: the flag of each enclosing step, and which of its scopes."""
    waits: frozenset[str] = frozenset()
    reads: frozenset[str] = frozenset()
    """The slots waited for, and those that are read as they happen to be."""
    writes: frozenset[str] = frozenset()
    scopes: tuple["Scope", ...] = ()
    """The branches of ``if``, or the body of ``deferred`` or of a nested block."""
    loop: "Scope | None" = None
    stray: Node | None = None
    """A reference to a term that the rule does not have."""

    def excludes(self, other: "Step") -> bool:
        """Whether the two steps stand in different branches of one ``if``."""
        mine, theirs = self.path, other.path
        common = min(len(mine), len(theirs))
        # Paths that have parted never meet again, and a chain of ``else if`` makes long ones.
        fork = bisect_left(range(common), True, key=lambda at: mine[at] != theirs[at])
        return fork < common and mine[fork][0] == theirs[fork][0]


@dataclass(eq=False)
class Scope:
    """A block. Only the last of its guards exists."""

    guard: Step | None
    steps: list[Step]
    inside: list[Step] = field(init=False)
    """Every step at any depth, guards included, but not the bodies of loops."""

    def __post_init__(self) -> None:
        self.inside = [self.guard] if self.guard else []
        for step in self.steps:
            self.inside += [step, *(inner for scope in step.scopes for inner in scope.inside)]


def pattern_slots(pattern: Node) -> list[str]:
    """The slots that a pattern binds, once for each occurrence."""
    names = {id(node.name) for node in tree.walk(pattern) if isinstance(node, Feature)}
    return [
        f"${node.name}"
        for node in tree.walk(pattern)
        if isinstance(node, Variable) and id(node) not in names
    ]


def scope_of(rule: tree.Rule, dialect: Dialect) -> Scope:
    return _Builder(rule, dialect).scope(rule.body, ())


class _Builder:
    def __init__(self, rule: tree.Rule, dialect: Dialect) -> None:
        self._terms = rule.terms
        self._dialect = dialect
        self._numbers = count(1)

    def scope(self, body: tree.Statement | None, path: tuple[tuple[str, int], ...]) -> Scope:
        statements = body.statements if isinstance(body, tree.Block) else (body,) if body else ()
        guards = [item for item in statements if isinstance(item, tree.Guard)]
        return Scope(
            self._step(guards[-1], path) if guards else None,
            [self._step(item, path) for item in statements if not isinstance(item, tree.Guard)],
        )

    def _step(self, statement: tree.Statement, path: tuple[tuple[str, int], ...]) -> Step:
        step = Step(f"?{next(self._numbers)}", statement, path)
        bodies: tuple[tree.Statement | None, ...] = ()
        match statement:
            case tree.Guard(pattern):
                self._match(step, pattern, self._dialect.guards_compare_repeats)
                self._read(step, tree.Inherited())
            case tree.Match(pattern, subject):
                self._match(step, pattern, False)
                self._read(step, subject)
            case tree.Assign(target, value):
                self._read(step, value)
                self._assign(step, target)
            case tree.Attest(condition):
                self._read(step, condition)
            case tree.Print(_, arguments):
                self._read(step, *arguments)
            case tree.Order(kind, positions):
                if kind.startswith("by"):
                    step.reads = step.waits = frozenset(f"{kind[-1]}{at}" for at in positions)
            case tree.If(condition, then, otherwise):
                self._read(step, condition)
                bodies = (then, otherwise)
            case tree.Deferred(awaited, body):
                self._read(step, awaited)
                bodies = (body,)
            case tree.Block():
                bodies = (statement,)
            case tree.Foreach(variable, items, body):
                self._read(step, items)
                step.loop = self.scope(body, (*path, (step.flag, 0)))
                step.reads = step.reads.union(*(inner.reads for inner in step.loop.inside))
                step.writes = frozenset({f"${variable.name}"}).union(
                    *(inner.writes for inner in step.loop.inside)
                )
            case _:
                assert_never(statement)
        step.scopes = tuple(
            self.scope(body, (*path, (step.flag, index))) for index, body in enumerate(bodies)
        )
        return step

    def _match(self, step: Step, pattern: Structure, compares: bool) -> None:
        step.writes = frozenset(pattern_slots(pattern))
        named = {f"${node.name}" for node in tree.walk(pattern) if isinstance(node, Variable)}
        tests = compares or self._dialect.bound_variables_test
        step.reads = frozenset(named if tests else named - step.writes)

    def _assign(self, step: Step, target: Expression) -> None:
        if isinstance(target, tree.ChildInherited):
            if self._exists(step, target):
                step.writes = frozenset({f"↓{target.position}"})
        elif isinstance(target, tree.Synthesized):
            step.writes = frozenset({"⇑"})
        else:
            step.writes = frozenset(pattern_slots(target))

    def _read(self, step: Step, *expressions: Expression) -> None:
        slots = {slot for expression in expressions for slot in self._slots(step, expression)}
        step.reads |= slots
        step.waits |= {slot for slot in slots if slot[0] not in "↑↓"}

    def _slots(self, step: Step, expression: Expression) -> Iterator[str]:
        ignored: set[int] = set()
        for node in tree.walk(expression):
            match node:
                case tree.Operation("⊂", (pattern, _)):
                    ignored.update(map(id, tree.walk(pattern)))
                case Variable(name) if id(node) not in ignored:
                    yield f"${name}"
                case tree.Inherited():
                    yield "↑"
                case tree.Synthesized():
                    yield "⇑"
                case tree.ChildInherited(position) if self._exists(step, node):
                    yield f"↓{position}"
                case tree.ChildSynthesized(position) if self._exists(step, node):
                    yield f"⇓{position}"
                case tree.Present(position) if self._exists(step, node):
                    if is_open_choice(self._terms[position - 1]):
                        yield f"#{position}"

    def _exists(
        self, step: Step, node: tree.ChildInherited | tree.ChildSynthesized | tree.Present
    ) -> bool:
        if not 1 <= node.position <= len(self._terms):
            step.stray = node
            return False
        return True


def is_open_choice(term: tree.Term) -> bool:
    """Whether the term has to be decided before it is generated."""
    return term.optional or len(term.symbols) > 1
