"""Follow a feature back through the log, to the place where it was written or lost."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from elvex2pl.errors import Span
from elvex2pl.explaining.differences import differences, holds, same, value_of
from elvex2pl.explaining.log import Call, Event
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Expression, Feature, Variable

_LONGEST_WAY = 300


class Origin(NamedTuple):
    description: str
    span: Span | None = None
    """None for the input."""


def place(span: Span) -> str:
    return str(Span(span.file, span.line))


def fitting_words(call: Call) -> Iterator[tuple[str, Expression, Span]]:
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
                    elif not carriers and getattr(node, "path", ()):
                        name = getattr(node, "path", ())[-1]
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

    def of_absence(self, event: Event, slot: str, name: str) -> Origin | None:
        """Say which statement or word built the value of a slot without the attribute."""
        for _ in range(_LONGEST_WAY):
            if slot[0] == "⇓":
                back = (e for e in event.history() if e.kind == "back")
                child = next((e.child for e in back if e.position == int(slot[1:])), None)
                for text, features, span in fitting_words(child) if child else ():
                    if value_of(features, name) is None:
                        return Origin(f'"{text}" at {place(span)}', span)
                ends = child.successes if child else []
                end = next(
                    (e for e in ends if not holds(e.slots.get("⇑", _NONE), name, None)), None
                )
                found = end and writer_of(end, "⇑")
                if end and not found:
                    span = end.context.rule.span
                    return Origin(f"the rule at {place(span)}, which sets no ⇑", span)
            else:
                source = self._source(event, slot, name, None)
                if not isinstance(source, Event):
                    return source
                found = source
            if not (found and found.step):
                return None
            event, statement = found, found.step.statement
            passed = [s for s in event.slots if s[0] in "↑⇓" or _is_whole(statement, s)]
            lost = any(value_of(held, name) is not None for held in event.slots.values())
            if isinstance(statement, tree.Assign) and (lost or not passed):
                return Origin(place(statement.span), statement.span)
            if not passed or (lost and _is_whole(statement, slot)):
                return Origin(place(statement.span), statement.span)
            slot = passed[0]
        return None


_NONE = Expression()


def _is_whole(statement: tree.Statement, slot: str) -> bool:
    """Whether the statement takes a variable as a structure, not as the value of an attribute."""
    nodes = list(tree.walk(statement))
    inner = {id(node.value) for node in nodes if isinstance(node, Feature)}
    return any(node == Variable(slot[1:]) and id(node) not in inner for node in nodes)


def _attribute_of(pattern: Expression, slot: str, event: Event, value: Expression | None) -> str:
    """The attribute from which a pattern took the value itself into a variable, if it did."""
    if value is not None and any(e.slots.get(slot) == value for e in event.after):
        for node in tree.walk(pattern):
            if isinstance(node, Feature) and node.value == Variable(slot[1:]):
                return str(node.name)
    return ""
