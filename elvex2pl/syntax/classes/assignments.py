"""Unify what several fragments assign to one ``↓i``, or to ``⇑``.

    ↓1 = A;  if (c) ↓1 = B;      becomes      if (c) $down1_1 = B; else $down1_1 = [];
                                              ↓1 = A ∪ $down1_1;

The union waits for all its parts, so a part has to be given a value on every path, even those on
which its assignment does not run.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from typing import assert_never

from elvex2pl.errors import Span
from elvex2pl.syntax import tree
from elvex2pl.syntax.description import Fragment
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.spelling import fresh_name
from elvex2pl.syntax.values import Atoms, Expression, Node, Structure, Variable

Group = tuple[Fragment, tuple[int, ...], list[tree.Statement]]
"""A fragment, the positions of its children in the rule, and its renumbered statements."""

_SYNTHESIZED = 0
_UNSET = "unset"


def unify_assignments(
    groups: list[Group],
    terms: Sequence[tree.Term],
    guards: list[tree.Statement],
    taken: set[str],
    reading: Reading,
) -> list[tree.Statement]:
    """Return the statements of all the groups, with one assignment for each shared target."""
    writers = Counter(
        target and positions[target - 1]
        for fragment, positions, _ in groups
        for target in fragment.targets
    )
    statements = [statement for _, _, own in groups for statement in own]
    original = [*guards, *statements]
    optional = {place for place, term in enumerate(terms, 1) if term.optional}
    dependence = cache(lambda: _Dependence(original, optional))
    for target, count in writers.items():
        if count > 1:
            statements = _Union(target, taken, dependence, reading).applied(statements)
    return statements


def _target_of(statement: tree.Statement) -> int | None:
    if not isinstance(statement, tree.Assign):
        return None
    if isinstance(statement.target, tree.ChildInherited):
        return statement.target.position
    return _SYNTHESIZED if isinstance(statement.target, tree.Synthesized) else None


def _assignments(statement: tree.Statement, target: int) -> Iterator[tree.Assign]:
    if isinstance(statement, tree.Assign):
        if _target_of(statement) == target:
            yield statement
    elif isinstance(statement, tree.Block | tree.If | tree.Deferred | tree.Foreach):
        for below in tree.children(statement):
            if isinstance(below, tree.Statement):
                yield from _assignments(below, target)


def _joined(operator: str, operands: Sequence[Expression], span: Span) -> Expression:
    return reduce(lambda a, b: tree.Operation(operator, (a, b), span=span), operands)


def _merged(values: list[Expression]) -> list[Expression]:
    """Write ``[a:x] ∪ [b:y]`` as ``[a:x, b:y]``, which costs nothing at run time."""
    structures = [value for value in values if isinstance(value, Structure) and not value.rests]
    features = tuple(feature for structure in structures for feature in structure.features)
    names = {feature.name for feature in features if isinstance(feature.name, str)}
    if len(values) < 2 or len(structures) < len(values) or len(names) < len(features):
        return values
    return [Structure(features, span=values[0].span)]


def _block(statements: Sequence[tree.Statement], span: Span) -> tree.Statement:
    """Make one statement of a branch. An inner ``if`` gets braces, for readers of ``expand``."""
    if len(statements) == 1 and not isinstance(statements[0], tree.If):
        return statements[0]
    return tree.Block(tuple(statements), span=span)


def _may_be_no_structure(value: Expression) -> bool:
    """Assigned alone, such a value fails the rule; a union would skip it."""
    return isinstance(value, Variable) or bool(getattr(value, "path", ()))


class _Dependence:
    """Finds the optional children without which an expression never gets a value."""

    def __init__(self, statements: list[tree.Statement], optional: set[int]) -> None:
        self.optional = optional
        self.variables: dict[str, frozenset[int]] = {}
        sources: dict[str, list[tuple[Expression, ...]]] = {}
        for statement in statements if optional else ():
            for name, awaited in _bindings(statement, ()):
                sources.setdefault(name, []).append(awaited)
        known = None
        while known != self.variables:
            known = dict(self.variables)
            for name, ways in sources.items():
                self.variables[name] = frozenset.intersection(*[self.of(*way) for way in ways])

    def of(self, *expressions: Node) -> frozenset[int]:
        found: set[int] = set()
        for expression in expressions if self.optional else ():
            for node in tree.walk(expression):
                if isinstance(node, tree.ChildSynthesized):
                    found.add(node.position)
                elif isinstance(node, Variable):
                    found |= self.variables.get(node.name, frozenset())
        return frozenset(found & self.optional)


def _bindings(
    statement: tree.Statement, awaited: tuple[Expression, ...]
) -> Iterator[tuple[str, tuple[Expression, ...]]]:
    """Yield each variable that a statement binds, with what that binding waits for."""
    bound: Node
    match statement:
        case tree.Guard(bound):
            pass
        case tree.Match(bound, source) | tree.Assign(bound, source):
            awaited = (*awaited, source)
        case tree.Block() | tree.If() | tree.Deferred() | tree.Foreach():
            parts = tree.children(statement)
            awaited += tuple(part for part in parts if isinstance(part, Expression))
            for part in parts:
                if isinstance(part, tree.Statement):
                    yield from _bindings(part, awaited)
            return
        case tree.Attest() | tree.Print() | tree.Order():
            return
        case _:
            assert_never(statement)
    yield from ((node.name, awaited) for node in tree.walk(bound) if isinstance(node, Variable))


class _Union:
    """The rewriting of all the assignments to one target."""

    def __init__(
        self, target: int, taken: set[str], dependence: Callable[[], _Dependence], reading: Reading
    ) -> None:
        self.target, self.taken = target, taken
        self.dependence, self.reading = dependence, reading
        self.slots: list[str] = []
        self.may_clash: set[int] = set()
        """The slots that are given a union, and so hold NIL if it clashes."""
        self.nothing: Expression = Structure()

    def applied(self, statements: list[tree.Statement]) -> list[tree.Statement]:
        found = [list(_assignments(statement, self.target)) for statement in statements]
        last = max(index for index, own in enumerate(found) if own)
        first = next(own[0] for own in found if own)
        span = first.span
        always = [item for item in statements if self.always_runs(item)]
        values = list(dict.fromkeys(item.value for item in always if isinstance(item, tree.Assign)))
        if not values and self.target != _SYNTHESIZED:
            self.nothing = Atoms((_UNSET,))
        result: list[tree.Statement] = []
        for statement, own in zip(statements[: last + 1], found, strict=False):
            if not own:
                result.append(statement)
            elif not any(statement is item for item in always):
                result.append(self.diverted(statement, len(self.slots), frozenset())[0])
            elif _may_be_no_structure(own[0].value):
                result.append(tree.Attest(own[0].value, span=statement.span))
        slots = [Variable(name, span=span) for name in self.slots]
        union = _joined("∪", [*(_merged(values) or [Structure()]), *slots], span)
        final: tree.Statement = tree.Assign(first.target, union, span=span)
        tests: list[Expression] = [slots[index] for index in sorted(self.may_clash)]
        if self.target == _SYNTHESIZED:
            result += [tree.Attest(test, span=span) for test in tests]
        else:
            if not values:
                given = [tree.Operation("≠", (slot, self.nothing), span=span) for slot in slots]
                tests.append(_joined("∨", given, span))
            if tests:
                final = tree.If(_joined("∧", tests, span), final, span=span)
        return [*result, final, *statements[last + 1 :]]

    def always_runs(self, statement: tree.Statement) -> bool:
        if not isinstance(statement, tree.Assign) or _target_of(statement) != self.target:
            return False
        return not self.dependence().of(statement.value) - {self.target}

    def slot(self, index: int, span: Span) -> Variable:
        while len(self.slots) <= index:
            stem = f"down{self.target}" if self.target else "up"
            self.slots.append(fresh_name(f"{stem}_{len(self.slots) + 1}", self.taken))
        return Variable(self.slots[index], span=span)

    def padded(
        self, statement: tree.Statement | None, start: int, end: int, span: Span
    ) -> tree.Statement:
        """Add to a branch the slots from ``start`` to ``end``, which it does not fill."""
        slots = [self.slot(index, span) for index in range(start, end)]
        fills = [tree.Assign(slot, self.nothing, span=span) for slot in slots]
        return _block([statement, *fills] if statement else fills, span)

    def diverted(
        self, statement: tree.Statement, start: int, present: frozenset[int]
    ) -> tuple[tree.Statement, int]:
        """Send a statement's assignments to the slots from ``start``; return the next free one.

        ``present`` holds the optional children that are known to be there.
        """
        span = statement.span
        if next(_assignments(statement, self.target), None) is None:
            return statement, start
        awaited = [part for part in tree.children(statement) if isinstance(part, Expression)]
        if needed := self.dependence().of(*awaited) - present - {self.target}:
            inner, end = self.diverted(statement, start, present | needed)
            test = _joined("∧", [tree.Present(at, span=span) for at in sorted(needed)], span)
            absent = self.padded(None, start, end, span)
            return tree.If(test, _block([inner], span), absent, span=span), end
        match statement:
            case tree.Assign(_, value):
                if isinstance(value, tree.Operation):
                    self.may_clash.add(start)
                checks = [tree.Attest(value, span=span)] * _may_be_no_structure(value)
                stored = tree.changed(statement, target=self.slot(start, span))
                return _block([*checks, stored], span), start + 1
            case tree.If(condition, then, otherwise):
                known = {condition.position} if isinstance(condition, tree.Present) else set()
                then, then_end = self.diverted(then, start, present | known)
                other_end = start
                if otherwise is not None:
                    otherwise, other_end = self.diverted(otherwise, start, present)
                end = max(then_end, other_end)
                then = self.padded(then, then_end, end, span)
                otherwise = self.padded(otherwise, other_end, end, span)
                return tree.If(condition, then, otherwise, span=span), end
            case tree.Deferred(_, body):
                body, end = self.diverted(body, start, present)
                return tree.changed(statement, body=body), end
            case tree.Block(statements):
                parts = []
                for part in statements:
                    part, start = self.diverted(part, start, present)
                    parts.append(part)
                return tree.Block(tuple(parts), span=span), start
        message = "an assignment in a foreach cannot be unified with those of other classes"
        self.reading.error(span, message, "Gather the value in a variable, and assign that.")
        return statement, start
