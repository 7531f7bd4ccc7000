"""Word each dead end of a search, and judge how much it looks like a mistake."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import assert_never

from elvex2pl.authoring.checks.findings import listing
from elvex2pl.authoring.checks.vocabulary import Vocabulary
from elvex2pl.authoring.explaining.differences import (
    ANY,
    NIL,
    Difference,
    agreement,
    differences,
    evaluated,
    first_bindings,
    path_to,
    shown,
    shown_feature,
    slot_of,
    union_operands,
    value_of,
)
from elvex2pl.authoring.explaining.doubts import ODD, SURE, Doubts
from elvex2pl.authoring.explaining.log import Call, Event
from elvex2pl.authoring.explaining.origins import PATHS, Origin, Origins, place, writer_of
from elvex2pl.authoring.explaining.repairs import Suspect
from elvex2pl.authoring.explaining.stalls import known_values, stall_at
from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean, near_names
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Atoms, Expression, Feature, ListValue, Structure, Variable


@dataclass
class Cause:
    event: Event
    span: Span
    message: str
    score: float = 0
    details: list[str] = field(default_factory=list)
    suspects: list[Suspect] = field(default_factory=list)
    """What the input would have to change for this dead end to open."""
    repair: str = ""
    """A change to the input that was tried, and the text that it gave."""
    brief: str = ""
    """For a word that does not fit, how to name it beside another that the same value rules out."""
    is_slip: bool = False
    """It looks like a mistake by itself, wherever in the search it lies."""


class RuleExaminer:
    """Explains the dead ends that lie in a rule's own statements."""

    def __init__(
        self,
        grammar: tree.GrammarTree,
        names: Vocabulary,
        callers: Mapping[Call, Event],
    ) -> None:
        self._head = grammar.dialect.head
        self._names = names
        self._origins = Origins(callers)
        self._doubts = Doubts(names, self._head)

    def causes(self, event: Event) -> Iterator[Cause]:
        """Explain an event after which its rule went no further."""
        if event.kind == "try" and event.step and not event.step.scopes:
            yield self._failed_step(event, event.step.statement)
        elif event.kind == "child" and event.child:
            is_structure = isinstance(event.child.request, Structure)
            if not is_structure and (step := writer_of(event, f"↓{event.position}")):
                assert step.step
                yield self._failed_step(step, step.step.statement)
        elif event.kind != "done" and (stall := stall_at(event)):
            optional = event.context.rule.terms[stall.position - 1].optional
            score = -3 if optional and not stall.fix else SURE if stall.always else 0
            message = f"{stall.message}. {stall.fix}" if stall.fix else stall.message
            cause = Cause(stall.test or event, stall.span, message, score)
            if (
                stall.test
                and stall.test.step
                and isinstance(test := stall.test.step.statement, tree.If)
            ):
                self._condition(cause, test.condition)
            yield cause

    def _failed_step(self, event: Event, statement: tree.Statement) -> Cause:
        cause = Cause(event, statement.span, f"{shown(statement, 70)} fails{known_values(event)}")
        match statement:
            case tree.Guard(pattern):
                self._mismatch(cause, "the guard", pattern, tree.Inherited(), strict=True)
            case tree.Match(pattern, subject):
                self._mismatch(cause, "the pattern", pattern, subject, strict=False)
            case tree.Attest(tree.Operation("⊂", (pattern, subject))):
                self._mismatch(cause, "attest", pattern, subject, strict=True)
            case tree.Attest(condition):
                cause.message = f"attest {shown(condition, 70)} is false{known_values(event)}"
                if left := _left_over(condition, event):
                    cause.message = f"nothing has used {left}: attest {shown(condition)} is false"
                self._condition(cause, condition)
            case tree.Assign(tree.Synthesized()) if writer_of(event, "⇑"):
                cause.message = "⇑ is assigned a second time"
            case tree.Assign(_, tree.PrologCall() as call):
                cause.message = f"{shown(call, 70)} has no solution{known_values(event)}"
                self._condition(cause, call)
            case tree.Assign(target, value):
                self._clash(cause, target, value)
            case tree.Block() | tree.If() | tree.Deferred() | tree.Foreach():
                pass  # They fail only through a statement inside, which is a cause of its own.
            case tree.Print() | tree.Order():
                pass
            case _:
                assert_never(statement)
        return cause

    def _condition(self, cause: Cause, condition: Expression) -> None:
        """Add where the values in a condition came from, and doubts about their spelling."""
        event = cause.event
        written = tuple(x for x in tree.walk(condition) if isinstance(x, Atoms))
        for node in dict.fromkeys(tree.walk(condition)):
            if isinstance(node, PATHS) and node.path and slot_of(node) in event.slots:
                holder = evaluated(tree.changed(node, path=node.path[:-1]), event.slots)
                if isinstance(holder, Structure):
                    name = node.path[-1]
                    wanted = written[0] if written else NIL
                    lookup = Difference(
                        name, wanted, value_of(holder, name), holder, Feature(name, wanted)
                    )
                    self._trace(cause, lookup, slot_of(node), alone=True)
            elif isinstance(node, Variable) and (slot := slot_of(node)) in event.slots:
                self._variable(cause, node, slot, written)
        self._doubt_atoms(cause, condition)

    def _variable(
        self, cause: Cause, variable: Variable, slot: str, wanted: tuple[Expression, ...]
    ) -> None:
        event, names = cause.event, self._names
        value = event.slots[slot]
        if value == ANY:
            self._unfilled(cause, variable)
        elif isinstance(value, Structure) and value.features:
            rarest = min(value.features, key=lambda item: names.attribute_uses(str(item.name)))
            name = str(rarest.name)
            origin = self._origins.of_slot(event, slot, name, rarest.value)
            self._say(cause, name, origin, Suspect(name, rarest.value))
            if names.attribute_uses(name) == 1:
                near = did_you_mean(name, self._names.attributes)
                cause.details.append(near.replace("Did", "did") or f"nothing else has {name}")
                cause.score += SURE if near else ODD
        else:
            origin = self._origins.of_slot(event, slot, "", value)
            self._say(cause, slot, origin, Suspect("", value, wanted))

    def _unfilled(self, cause: Cause, variable: Expression) -> None:
        """Say which ``⊂`` gave a variable ``_``, for lack of a feature."""
        source = writer_of(cause.event, slot_of(variable))
        if source and source.step and isinstance(binder := source.step.statement, tree.Match):
            holder = evaluated(binder.subject, source.slots)
            for node in binder.pattern.features:
                if node.value == variable:
                    for item in differences(Structure((node,)), holder, strict=True):
                        cause.details.append(f"{place(node.span)} finds no {item.attribute}")
                        self._trace(cause, item, slot_of(binder.subject), alone=True)

    def _doubt_atoms(self, cause: Cause, condition: Expression) -> None:
        written = {n for x in tree.walk(condition) if isinstance(x, Atoms) for n in x.names}
        for value in cause.event.slots.values():
            for name in value.names if isinstance(value, Atoms) else ():
                if near := near_names(name, written, sure=True):
                    cause.details.append(f"{name} and {near[0]} are spelt almost alike")
                    cause.score += SURE

    def _mismatch(
        self, cause: Cause, what: str, pattern: Expression, subject: Expression, *, strict: bool
    ) -> None:
        value = evaluated(subject, cause.event.slots)
        found = differences(pattern, value, strict)
        if not found:
            known = first_bindings(pattern, value) | cause.event.slots
            found = differences(evaluated(pattern, known), value, strict)
        if not found:
            return
        slot = slot_of(subject)
        first = max(found, key=lambda item: self._doubts.oddness(item)[0])
        has = (
            shown_feature(first.attribute, first.found) if first.found else f"no {first.attribute}"
        )
        inner = path_to(value, lambda part: part is first.holder) or ()
        holder = ".".join([shown(subject), *inner])
        needs = f"no {first.attribute}" if first.wanted == NIL else shown(first.written)
        cause.message = f"{what} needs {needs}, but {holder} has {has}"
        cause.score += agreement(pattern, value) - 2 * (len(found) - 1) - (first.wanted == NIL)
        if first.attribute == self._head and first.found:
            cause.score -= 1
        self._trace(cause, first, slot, alone=len(found) == 1)
        if first.written.span.line:
            cause.span = first.written.span

    def _trace(self, cause: Cause, first: Difference, slot: str, *, alone: bool) -> None:
        """Add where the value that was found came from, and any doubt about its spelling."""
        event, name = cause.event, first.attribute
        score, fix, stranger = self._doubts.oddness(first)
        cause.score += score if alone else score / 4
        if first.found is not None:
            self._say(
                cause,
                shown_feature(name, first.found),
                self._origins.of_slot(event, slot, name, first.found),
                Suspect(name, first.found, (first.wanted,)),
            )
        elif stranger:
            suspect = Suspect(stranger, value_of(first.holder, stranger) or ANY)
            self._say(cause, stranger, self._written(stranger, event, slot), suspect)
        else:
            prefix = path_to(event.slots.get(slot, NIL), lambda part: part is first.holder)
            origins = self._origins.of_absence(event, slot, (*(prefix or ()), name))
            if places := " and from ".join(origin.description for origin in origins[:2]):
                cause.details.append(f"{name} is missing from {places}")
            if any(origin.span is None for origin in origins):
                cause.suspects.append(Suspect(name, None, (first.wanted,)))
        if fix:
            cause.details.append(fix)

    def _written(self, attribute: str, event: Event, slot: str) -> Origin | None:
        if attribute in self._names.inputs.attributes:
            return Origin("the input")
        for side in self._names.sides:
            for span in side.attributes.get(attribute, ()):
                return Origin(place(span), span)
        return self._origins.of_slot(event, slot, attribute, None)

    @staticmethod
    def _say(cause: Cause, what: str, origin: Origin | None, suspect: Suspect) -> None:
        if origin is None:
            return
        renamed = origin.attribute not in ("", suspect.attribute)
        source = f"{origin.attribute} in {origin.description}" if renamed else origin.description
        cause.details.append(f"{what} comes from {source}")
        if origin.span is None:
            cause.suspects.append(suspect._replace(attribute=origin.attribute or suspect.attribute))

    def _clash(self, cause: Cause, target: Expression, value: Expression) -> None:
        event = cause.event
        if isinstance(target, ListValue):
            lack = "finds no entry" if isinstance(value, tree.Search) else "has no first item"
            cause.message = f"{shown(value)} {lack}"
            return
        operands = [(item, evaluated(item, event.slots)) for item in union_operands(value)]
        for index, (left, left_value) in enumerate(operands):
            for right, right_value in operands[index + 1 :]:
                for item in differences(left_value, right_value)[:1]:
                    assert item.found
                    sides = ((left, item.wanted), (right, item.found))
                    features = [shown_feature(item.attribute, value) for _, value in sides]
                    cause.message = f"in {shown(target)}, {' clashes with '.join(features)}"
                    for (side, held), feature in zip(sides, features, strict=True):
                        origin = self._within(event, side, item.attribute, held)
                        other = item.found if held is item.wanted else item.wanted
                        self._say(cause, feature, origin, Suspect(item.attribute, held, (other,)))
                    score, fix, _ = self._doubts.oddness(item)
                    cause.score += score + 1
                    cause.details += [fix] if fix else []
                    return
        if len(operands) == 1 and not isinstance(operands[0][1], Structure):
            actual = shown(operands[0][1])
            cause.message = f"{shown(target)} must be a structure, but {shown(value)} is {actual}"
            self._unfilled(cause, value)

    def _within(self, event: Event, side: Expression, name: str, held: Expression) -> Origin | None:
        written = value_of(side, name)
        if written is not None and not isinstance(written, Variable):
            return Origin(place(written.span), written.span) if written.span.line else None
        slot = slot_of(written or side)
        return self._origins.of_slot(event, slot, name, held) if slot else None


def _left_over(condition: Expression, event: Event) -> str:
    """Word the features that make ``$Rest == []`` false."""
    match condition:
        case tree.Operation("==", (Variable() as rest, Structure((), ()))):
            value = evaluated(rest, event.slots)
            if isinstance(value, Structure):
                return listing((shown(feature) for feature in value.features), 2)
    return ""
