"""Word each dead end of a search, and judge how much it looks like a mistake."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from elvex2pl.checks.findings import listing, near_names, suggestion
from elvex2pl.checks.vocabulary import Vocabulary, heads_of
from elvex2pl.errors import Span
from elvex2pl.explaining.differences import NIL, Difference, agreement, differences, shown, value_of
from elvex2pl.explaining.log import Call, Event, Word
from elvex2pl.explaining.origins import Origin, Origins, place, writer_of
from elvex2pl.explaining.stalls import known_values, stall_at
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Atoms, Expression, Feature, Input, Structure, Variable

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
        given: Input,
        callers: Mapping[Call, Event],
    ) -> None:
        self._head = grammar.dialect.head
        self._symbols = {rule.symbol for rule in grammar.rules} | names.heads.keys()
        self._names = names
        self._given = given
        self._origins = Origins(callers)
        self._attributes = {name for side in names.sides for name in side.attributes}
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
            score = SURE if stall.always else -3 if optional else 0
            yield Cause(event, stall.span, f"{stall.message}. {stall.fix}".rstrip(". "), score)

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
                for slot, value in event.slots.items():
                    if slot[0] == "$" and (origin := self._origins.of_slot(event, slot, "", value)):
                        cause.details.append(f"{slot} comes from {origin.description}")
                self._doubt_atoms(cause, condition)
            case tree.Assign(target, value):
                self._clash(cause, target, value)
        return cause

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
        value = _evaluated(subject, cause.event.slots)
        found = differences(pattern, value, strict)
        if not found:
            found = differences(_evaluated(pattern, cause.event.slots), value, strict)
        if not found:
            return
        slot = _slot_of(subject)
        first = max(found, key=lambda item: self._oddness(item)[0])
        has = _feature(first.attribute, first.found) if first.found else f"no {first.attribute}"
        needs = f"no {first.attribute}" if first.wanted == NIL else shown(first.written)
        cause.message = f"{what} needs {needs}, but {shown(subject)} has {has}"
        cause.score += agreement(pattern, value) - 2 * (len(found) - 1) - (first.wanted == NIL)
        if first.attribute == self._head and first.found:
            cause.score -= 3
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
        elif origin := self._origins.of_absence(event, slot, name):
            cause.details.append(f"{name} is missing from {origin.description}")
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
            if near and not typed and names.attribute_uses(attribute) <= 1:
                return SURE, f"did you mean {near[0]}, not {attribute}?", ""
            for other in self._misspellings(attribute):
                if other in present or len(attribute) > 3:
                    score = SURE if other in present else ODD
                    return score, f"did you mean {attribute}, not {other}?", other
            if names.attribute_uses(attribute) <= 1:
                near = near_names(attribute, self._attributes, sure=True)
                if near:
                    return ODD, f"did you mean {near[0]}, not {attribute}?", ""
            return 0, "", ""
        if not (isinstance(wanted, Atoms) and isinstance(found, Atoms)):
            return 0, "", ""
        for rare, common in ((found, wanted), (wanted, found)):
            for name in rare.names:
                if names.value_uses(attribute, name) <= 1 and name not in names.loose:
                    near = near_names(name, common.names)
                    if near and (len(name) > 2 or names.value_uses(attribute, near[0]) > 1):
                        return SURE, f"did you mean {near[0]}, not {name}?", ""
        if attribute != self._head and names.value_uses(attribute, found.names[0]) == 1:
            return ODD / 4, f"nothing else has {_feature(attribute, found)}", ""
        return 0, "", ""

    def _misspellings(self, attribute: str) -> list[str]:
        if attribute not in self._misspelt:
            rare = [x for x in self._attributes if self._names.attribute_uses(x) == 1]
            self._misspelt[attribute] = near_names(attribute, rare)
        return self._misspelt[attribute]

    def _clash(self, cause: Cause, target: Expression, value: Expression) -> None:
        event = cause.event
        operands = [(item, _evaluated(item, event.slots)) for item in _operands(value)]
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
            held = shown(operands[0][1])
            cause.message = f"{shown(target)} must be a structure, but {shown(value)} is {held}"
            source = writer_of(event, _slot_of(value))
            if source and source.step and isinstance(binder := source.step.statement, tree.Match):
                for node in tree.walk(binder.pattern):
                    if isinstance(node, Feature) and node.value == value:
                        holder = _evaluated(binder.subject, source.slots)
                        for item in differences(Structure((node,)), holder, strict=True):
                            cause.details.append(f"{place(node.span)} finds no {item.attribute}")
                            self._trace(cause, item, _slot_of(binder.subject), alone=True)

    def _within(self, event: Event, side: Expression, name: str, held: Expression) -> Origin | None:
        written = value_of(side, name)
        if written is not None and not isinstance(written, Variable):
            return Origin(place(written.span), written.span) if written.span.line else None
        slot = _slot_of(written or side)
        return self._origins.of_slot(event, slot, name, held) if slot else None

    def _no_word(self, event: Event, call: Call) -> Iterator[Cause]:
        term = event.context.rule.terms[event.position - 1]
        if call.symbol not in self._symbols:
            fix = suggestion(near_names(call.symbol, self._symbols))
            message = f"{call.symbol} has no rule and no word. {fix}".rstrip(". ")
            yield Cause(event, term.span, message, SURE if fix else ODD)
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
            cause = Cause(event, span, f"{call.symbol} needs a {self._head}, but {slot} has none")
            wanted = Feature(self._head, Variable(""))
            self._trace(
                cause,
                Difference(self._head, wanted.value, None, call.request, wanted),
                slot,
                alone=True,
            )
            return cause
        cause = Cause(event, span, f"no {call.symbol} has {self._head}:{head}")
        origin = self._origins.of_slot(event, slot, self._head, Atoms((head,)))
        self._say(cause, head, origin)
        others = sorted(name for name, heads in self._names.heads.items() if head in heads)
        tested = (self._head, head) in self._names.read.values
        near = near_names(head, known)
        if others or tested:
            cause.score -= 1
            cause.details += [f"it is a head of {listing(others, 3)}"] if others else []
            near = [
                x
                for x in near_names(head, known, sure=True)
                if self._names.value_uses(self._head, x) == 1
            ]
        else:
            cause.score += ODD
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


def _operands(value: Expression) -> list[Expression]:
    if isinstance(value, tree.Operation) and value.operator == "∪":
        return [item for operand in value.operands for item in _operands(operand)]
    return [value]


def _slot_of(expression: Expression) -> str:
    match expression:
        case Variable(name):
            return f"${name}"
        case tree.Inherited():
            return "↑"
        case tree.Synthesized():
            return "⇑"
        case tree.ChildSynthesized(position):
            return f"⇓{position}"
        case tree.ChildInherited(position):
            return f"↓{position}"
        case Structure(_, (rest, *_)):
            return f"${rest.name}"
    return "?"


def _evaluated(expression: Expression, slots: Mapping[str, Expression]) -> Expression:
    """Put the logged values in place of an expression's variables and arrows."""
    if isinstance(expression, Structure):
        own = [tree.changed(f, value=_evaluated(f.value, slots)) for f in expression.features]
        rests = [slots.get(f"${rest.name}") for rest in expression.rests]
        more = [f for rest in rests if isinstance(rest, Structure) for f in rest.features]
        return Structure((*own, *more))
    value = slots.get(_slot_of(expression), expression)
    for attribute in getattr(expression, "path", ()):
        value = value_of(value, attribute) or NIL
    return value
