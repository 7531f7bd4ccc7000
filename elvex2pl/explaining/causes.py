"""Word each dead end of a search, and judge how much it looks like a mistake."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from elvex2pl.checks.findings import listing, near_names, suggestion
from elvex2pl.checks.vocabulary import Vocabulary, heads_of
from elvex2pl.errors import Span
from elvex2pl.explaining.differences import (
    ANY,
    NIL,
    Difference,
    agreement,
    differences,
    evaluated,
    first_bindings,
    path_to,
    shown,
    slot_of,
    union_operands,
    value_of,
)
from elvex2pl.explaining.log import Call, Event, Word
from elvex2pl.explaining.origins import PATHS, Origin, Origins, place, writer_of
from elvex2pl.explaining.stalls import known_values, stall_at
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Atoms, Expression, Feature, Structure, Variable

SURE, ODD = 40.0, 12.0
"""What a likely misspelling, or a name that nothing else has, adds to a dead end's score."""


@dataclass
class Cause:
    event: Event
    span: Span
    message: str
    score: float = 0
    details: list[str] = field(default_factory=list)


class Examiner:
    def __init__(
        self,
        grammar: tree.GrammarTree,
        names: Vocabulary,
        callers: Mapping[Call, Event],
    ) -> None:
        self._head = grammar.dialect.head
        self._symbols = {rule.symbol for rule in grammar.rules} | names.heads.keys()
        self._names = names
        self._entries = grammar.entries
        self._origins = Origins(callers)
        self._attributes = {name for side in names.sides for name in side.attributes}
        self._near_heads: dict[str, list[str]] = {}
        self._misspelt: dict[str, list[str]] = {}

    def causes(self, event: Event) -> Iterator[Cause]:
        """Explain an event after which its rule went no further."""
        if event.kind == "try" and event.step and not event.step.scopes:
            yield self._failed_step(event, event.step.statement)
        elif event.kind == "child" and event.child:
            if not isinstance(event.child.request, Structure):
                if step := writer_of(event, f"↓{event.position}"):
                    assert step.step
                    yield self._failed_step(step, step.step.statement)
            elif event.child.is_word:
                yield from self._no_word(event, event.child)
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
                self._condition(cause, condition)
            case tree.Assign(tree.Synthesized()) if writer_of(event, "⇑"):
                cause.message = "⇑ is assigned a second time"
            case tree.Assign(target, value):
                self._clash(cause, target, value)
        return cause

    def _condition(self, cause: Cause, condition: Expression) -> None:
        """Add where the values in a condition came from, and doubts about their spelling."""
        event = cause.event
        for node in dict.fromkeys(tree.walk(condition)):
            if isinstance(node, PATHS) and node.path and slot_of(node) in event.slots:
                holder = evaluated(tree.changed(node, path=node.path[:-1]), event.slots)
                if isinstance(holder, Structure):
                    name = node.path[-1]
                    lookup = Difference(
                        name, NIL, value_of(holder, name), holder, Feature(name, NIL)
                    )
                    self._trace(cause, lookup, slot_of(node), alone=True)
            elif isinstance(node, Variable) and (slot := slot_of(node)) in event.slots:
                self._variable(cause, node, slot)
        self._doubt_atoms(cause, condition)

    def _variable(self, cause: Cause, variable: Variable, slot: str) -> None:
        event, names = cause.event, self._names
        value = event.slots[slot]
        if value == ANY:
            self._unfilled(cause, variable)
        elif isinstance(value, Structure) and value.features:
            rarest = min(value.features, key=lambda item: names.attribute_uses(str(item.name)))
            name = str(rarest.name)
            self._say(cause, name, self._origins.of_slot(event, slot, name, rarest.value))
            if names.attribute_uses(name) == 1:
                near = suggestion(near_names(name, self._attributes))
                cause.details.append(near.replace("Did", "did") or f"nothing else has {name}")
                cause.score += SURE if near else ODD
        else:
            self._say(cause, slot, self._origins.of_slot(event, slot, "", value))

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
        first = max(found, key=lambda item: self._oddness(item)[0])
        has = _feature(first.attribute, first.found) if first.found else f"no {first.attribute}"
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
        score, fix, stranger = self._oddness(first)
        cause.score += score if alone else score / 4
        if first.found is not None:
            self._say(
                cause,
                _feature(name, first.found),
                self._origins.of_slot(event, slot, name, first.found),
            )
        elif stranger:
            self._say(cause, stranger, self._written(stranger, event, slot))
        else:
            prefix = path_to(event.slots.get(slot, NIL), lambda part: part is first.holder)
            origins = self._origins.of_absence(event, slot, (*(prefix or ()), name))
            if places := " and from ".join(origin.description for origin in origins[:2]):
                cause.details.append(f"{name} is missing from {places}")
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
    def _say(cause: Cause, what: str, origin: Origin | None) -> None:
        if origin:
            cause.details.append(f"{what} comes from {origin.description}")

    def _oddness(self, difference: Difference) -> tuple[float, str, str]:
        """Give a score, a question, and the attribute that stands in place of a missing one."""
        names, (attribute, wanted, found, holder, _) = self._names, difference
        if found is None:
            present = [str(item.name) for item in holder.features]
            near = near_names(attribute, present)
            typed = near and names.attribute_uses(near[0]) == len(
                names.inputs.attributes.get(near[0], ())
            )
            if near and not typed and names.attribute_uses(attribute) == 1:
                return SURE, f"did you mean {near[0]}, not {attribute}?", ""
            for other in self._misspellings(attribute):
                if other in present or near_names(other, [attribute], sure=True):
                    score = SURE if other in present else ODD
                    return score, f"did you mean {attribute}, not {other}?", other
            if names.attribute_uses(attribute) <= 1:
                near = near_names(attribute, self._attributes, sure=True)
                if near:
                    return ODD, f"did you mean {near[0]}, not {attribute}?", ""
            return 0, "", ""
        for other in near_names(attribute, self._misspellings(attribute), sure=True):
            if places := names.read.attributes.get(other) or names.given.attributes.get(other):
                return ODD, f"{place(min(places))} has {other}: did you mean {attribute}?", ""
        if not (isinstance(wanted, Atoms) and isinstance(found, Atoms)):
            return 0, "", ""
        for rare, common in ((found, wanted), (wanted, found)):
            for name in rare.names:
                if names.value_uses(attribute, name) <= 1 and name not in names.loose:
                    near = near_names(name, common.names)
                    if near and max(len(name), len(near[0])) > 2:
                        return SURE, f"did you mean {near[0]}, not {name}?", ""
        name = found.names[0]
        lone = names.value_uses(attribute, name) == 1 and name not in names.loose
        if lone and attribute != self._head:
            return ODD / 4, f"nothing else has {_feature(attribute, found)}", ""
        return 0, "", ""

    def _misspellings(self, attribute: str) -> list[str]:
        if attribute not in self._misspelt:
            rare = [x for x in self._attributes if self._names.attribute_uses(x) == 1]
            self._misspelt[attribute] = near_names(attribute, rare)
        return self._misspelt[attribute]

    def _clash(self, cause: Cause, target: Expression, value: Expression) -> None:
        event = cause.event
        operands = [(item, evaluated(item, event.slots)) for item in union_operands(value)]
        for index, (left, left_value) in enumerate(operands):
            for right, right_value in operands[index + 1 :]:
                for item in differences(left_value, right_value)[:1]:
                    assert item.found
                    sides = ((left, item.wanted), (right, item.found))
                    features = [_feature(item.attribute, value) for _, value in sides]
                    cause.message = f"in {shown(target)}, {' clashes with '.join(features)}"
                    for (side, held), feature in zip(sides, features, strict=True):
                        self._say(cause, feature, self._within(event, side, item.attribute, held))
                    score, fix, _ = self._oddness(item)
                    cause.score += score + 1
                    cause.details += [fix] if fix else []
                    return
        if len(operands) == 1 and not isinstance(operands[0][1], Structure):
            other = shown(operands[0][1])
            cause.message = f"{shown(target)} must be a structure, but {shown(value)} is {other}"
            self._unfilled(cause, value)

    def _within(self, event: Event, side: Expression, name: str, held: Expression) -> Origin | None:
        written = value_of(side, name)
        if written is not None and not isinstance(written, Variable):
            return Origin(place(written.span), written.span) if written.span.line else None
        slot = slot_of(written or side)
        return self._origins.of_slot(event, slot, name, held) if slot else None

    def _no_word(self, event: Event, call: Call) -> Iterator[Cause]:
        term = event.context.rule.terms[event.position - 1]
        if call.symbol not in self._symbols:
            fix = suggestion(near_names(call.symbol, self._symbols))
            asked = f"{call.symbol} has no rule and no word to express {shown(call.request)}"
            message = f"{asked}. {fix}" if fix else asked
            yield Cause(event, term.span, message, SURE if fix else ODD / 3)
        elif not call.words:
            yield self._no_head(event, call, term.span)
        else:
            causes = [self.rejection(event, call, word) for word in _nearest(call)]
            yield from sorted(causes, key=lambda cause: -cause.score)[:1]

    def _no_head(self, event: Event, call: Call, span: Span) -> Cause:
        assert isinstance(call.request, Structure)
        head, slot = heads_of(call.request, self._head)[0], f"↓{event.position}"
        known = self._names.heads[call.symbol]
        if not head:
            texts = {entry.text for entry in self._entries if entry.category == call.symbol}
            key = "FORM" if texts == {None} else self._head
            cause = Cause(event, span, f"{call.symbol} needs a {key}, but {slot} has none")
            lack = Difference(key, ANY, None, call.request, Feature(key, ANY))
            self._trace(cause, lack, slot, alone=True)
            return cause
        cause = Cause(event, span, f"no {call.symbol} has {self._head}:{head}")
        origin = self._origins.of_slot(event, slot, self._head, Atoms((head,)))
        self._say(cause, head, origin)
        others = sorted(name for name, heads in self._names.heads.items() if head in heads)
        tested = (self._head, head) in self._names.read.values
        if head not in self._near_heads:
            self._near_heads[head] = near_names(head, set().union(*self._names.heads.values()))
        nearest = self._near_heads[head]
        near = [name for name in nearest if name in known]
        if others or tested:
            cause.score += -1 if others else 2
            cause.details += [f"it is a head of {listing(others, 3)}"] if others else []
            near = [
                x
                for x in near_names(head, known, sure=True)
                if self._names.value_uses(self._head, x) == 1
            ]
        else:
            cause.score += ODD
            if nearest and not near:
                cause.details.append(f"did you mean {' or '.join(nearest)}?")
        for entry in self._entries:
            if entry.category == call.symbol and (entry.text or "").casefold() == head.casefold():
                has = heads_of(entry.features, self._head)[0]
                cause.details.append(
                    f'"{entry.text}" at {place(entry.span)} has {self._head}:{has}'
                )
                cause.score += ODD
                break
        if near:
            cause.score += ODD if others or tested else SURE
            places = self._names.words.values.get((self._head, near[0]), ())
            where = f" ({place(min(places))})" if places else ""
            cause.details.append(f"did you mean {' or '.join([near[0] + where, *near[1:]])}?")
        return cause

    def rejection(self, event: Event, call: Call, word: Word) -> Cause:
        """Explain why one entry does not fit the request that ``event`` made."""
        found = differences(word.features, call.request)
        if not found:
            return Cause(
                event,
                word.span,
                f'the {call.symbol} "{word.text}" does not fit {shown(call.request)}',
            )
        first = max(found, key=lambda item: self._oddness(item)[0])
        assert first.found
        asked = _feature(first.attribute, first.found)
        message = (
            f'the {call.symbol} "{word.text}" has {shown(first.written)}, but {asked} is asked for'
        )
        cause = Cause(event, word.span, message, 1 - 2 * (len(found) - 1))
        cause.score += min(agreement(word.features, call.request), 3)
        self._trace(cause, first, f"↓{event.position}", alone=len(found) == 1)
        rivals = [
            f'"{other.text}" ({place(other.span)}) has {shown(wrong[0].written)}'
            for other in _nearest(call)
            if other.span != word.span and not call.succeeded
            if (wrong := differences(other.features, call.request))
        ]
        cause.details += rivals[:2]
        return cause


def _nearest(call: Call) -> list[Word]:
    """The candidates that differ least from the request, those that agree most coming first."""
    misses = [len(differences(word.features, call.request)) for word in call.words]
    nearest = [word for word, count in zip(call.words, misses, strict=True) if count == min(misses)]
    return sorted(nearest, key=lambda word: -agreement(word.features, call.request))[:12]


def _feature(name: str, value: Expression) -> str:
    return f"{name}:{shown(value, 36)}"
