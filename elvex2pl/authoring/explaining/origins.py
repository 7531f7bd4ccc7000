"""Follow a feature back through the log, to the place where it was written or lost."""

import os
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple, assert_never

from elvex2pl.authoring.explaining.differences import (
    Path,
    at_path,
    differences,
    holds,
    path_to,
    same,
    slot_of,
    value_of,
)
from elvex2pl.authoring.explaining.log import Call, Event, Word
from elvex2pl.errors import Span
from elvex2pl.folders import SHIPPED
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Expression, Feature, ListValue, Structure, Variable

_LONGEST_WAY = 300

PATHS = (tree.Inherited, tree.ChildSynthesized)
"""The expressions that can have a path, as in ``↑.a.b``."""


class Origin(NamedTuple):
    description: str
    span: Span | None = None
    """None for the input."""
    attribute: str = ""
    """What the input calls the feature, where that is known."""


def place(span: Span) -> str:
    """Write ``file:line``. A shipped grammar's files are named from the grammar's folder on."""
    return str(Span(span.file.removeprefix(f"{SHIPPED}{os.sep}"), span.line))


def fitting_words(call: Call) -> Iterator[Word]:
    return (word for word in call.words if not differences(word.features, call.request))


def writer_of(event: Event, slot: str) -> Event | None:
    """Find the start of the latest step that set a slot."""
    found = (e for e in event.history() if e.kind == "ok" and e.step and slot in e.step.writes)
    return next((e.before for e in found), None)


class Origins:
    """``callers`` gives each call but the root the event that asked for it."""

    def __init__(self, callers: Mapping[Call, Event]) -> None:
        self._callers = callers

    def of_slot(
        self, event: Event, slot: str, name: str, value: Expression | None
    ) -> Origin | None:
        """Say where the feature ``name:value``, which is in a slot at ``event``, was written."""
        for _ in range(_LONGEST_WAY):
            found = self._source(event, slot, name, value)
            if isinstance(found, Origin) and found.span is None:
                return found._replace(attribute=name)
            if not isinstance(found, Event):
                return found
            event = found
            assert event.step
            statement = event.step.statement
            carriers = [s for s, held in event.slots.items() if holds(held, name, value)]
            if isinstance(statement, tree.Guard | tree.Match):
                name = _attribute_of(statement.pattern, slot, event, value) or name
                carriers = [s for s, held in event.slots.items() if holds(held, name, value)]
            elif isinstance(statement, tree.Assign):
                for node in tree.walk(statement.value):
                    if isinstance(node, Feature) and node.name == name:
                        if value is None or same(node.value, value):
                            return Origin(place(node.span), node.span)
                        if isinstance(node.value, Variable):
                            held = event.slots.get(f"${node.value.name}")
                            if held is not None and same(held, value):
                                carriers.insert(0, f"${node.value.name}")
                    elif isinstance(node, PATHS) and node.path and not carriers:
                        name = node.path[-1]
                        carriers = [s for s, x in event.slots.items() if holds(x, name, value)]
                carriers += [s for s, held in event.slots.items() if held == value]
            if not carriers:
                return Origin(place(statement.span), statement.span)
            slot = carriers[0]
        return None

    def _source(
        self, event: Event, slot: str, name: str, value: Expression | None
    ) -> Event | Origin | None:
        if slot == "↑":
            caller = self._callers.get(event.call)
            return writer_of(caller, f"↓{caller.position}") if caller else Origin("the input")
        if slot[0] != "⇓":
            return writer_of(event, slot)
        back = (e for e in event.history() if e.kind == "back" and e.position == int(slot[1:]))
        returned = next(back, None)
        if not (returned and returned.child):
            return None
        for text, features, span in fitting_words(returned.child):
            if holds(features, name, value):
                return Origin(f'"{text}" at {place(span)}', span)
        for success in returned.child.successes:
            if "⇑" in success.slots and holds(success.slots["⇑"], name, value):
                return writer_of(success, "⇑")
        return writer_of(returned, f"↓{returned.position}")

    def of_absence(self, event: Event, slot: str, path: Path) -> list[Origin]:
        """Say which statements, words or input made a slot's value with nothing at a path."""
        found: list[Origin] = []
        agenda = [(event, slot, path)]
        for event, slot, path in islice(agenda, _LONGEST_WAY):
            if slot[0] == "⇓":
                source = _answer_without(event, int(slot[1:]), path)
            else:
                source = self._source(event, slot, path[-1], None)
            if isinstance(source, Origin):
                found.append(source)
            elif source and source.step:
                statement = source.step.statement
                ways = [way for way in _ways(statement, slot, path) if way[0] in source.slots]
                dropped = any(at_path(source.slots[s], p) is not None for s, p in ways) or (
                    isinstance(statement, tree.Assign)
                    and any(value_of(x, path[-1]) is not None for x in source.slots.values())
                )
                if dropped or not ways:
                    found.append(Origin(place(statement.span), statement.span))
                else:
                    agenda += [(source, *way) for way in ways if (source, *way) not in agenda]
        return sorted(dict.fromkeys(found), key=lambda origin: origin.span is not None)


def _ways(statement: tree.Statement, slot: str, path: Path) -> Iterator[tuple[str, Path]]:
    """Yield the slots, with paths in them, that fill a path of the slot which a statement sets."""
    match statement:
        case tree.Assign(_, value):
            yield from _fillers(value, path)
        case tree.Guard(pattern) | tree.Match(pattern):
            subject = statement.subject if isinstance(statement, tree.Match) else tree.Inherited()
            variable = Variable(slot[1:])
            prefix = path_to(
                pattern, lambda x: x == variable or variable in getattr(x, "rests", ())
            )
            yield from _fillers(subject, (*(prefix or ()), *path))
        case tree.Block() | tree.If() | tree.Deferred() | tree.Foreach():
            pass
        case tree.Attest() | tree.Print() | tree.Order():
            pass
        case _:
            assert_never(statement)


def _fillers(value: Expression, path: Path) -> Iterator[tuple[str, Path]]:
    if isinstance(value, Structure):
        inner = value_of(value, path[0]) if len(path) > 1 else None
        for part, rest in [(inner, path[1:])] if inner else [(x, path) for x in value.rests]:
            yield from _fillers(part, rest)
    elif isinstance(value, tree.Operation | ListValue):
        for child in tree.children(value):
            assert isinstance(child, Expression)
            yield from _fillers(child, path)
    else:
        yield slot_of(value), (*(value.path if isinstance(value, PATHS) else ()), *path)


def _answer_without(event: Event, position: int, path: Path) -> Event | Origin | None:
    back = (e for e in event.history() if e.kind == "back")
    child = next((e.child for e in back if e.position == position), None)
    for text, features, span in fitting_words(child) if child else ():
        if at_path(features, path) is None:
            return Origin(f'"{text}" at {place(span)}', span)
    for end in child.successes if child else ():
        if "⇑" not in end.slots:
            span = end.context.rule.span
            return Origin(f"the rule at {place(span)}, which sets no ⇑", span)
        if at_path(end.slots["⇑"], path) is None:
            return writer_of(end, "⇑")
    return None


def _attribute_of(pattern: Expression, slot: str, event: Event, value: Expression | None) -> str:
    """The attribute from which a pattern took the value itself into a variable, if it did."""
    if value is not None and any(e.slots.get(slot) == value for e in event.after):
        for node in tree.walk(pattern):
            if isinstance(node, Feature) and node.value == Variable(slot[1:]):
                return str(node.name)
    return ""
