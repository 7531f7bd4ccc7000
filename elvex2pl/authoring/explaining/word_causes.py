"""Word the dead ends at which a rule asks for a word and gets none."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from elvex2pl.authoring.checks.findings import listing
from elvex2pl.authoring.checks.vocabulary import Vocabulary, heads_of
from elvex2pl.authoring.explaining.causes import Cause, RuleExaminer
from elvex2pl.authoring.explaining.differences import (
    ANY,
    NIL,
    Difference,
    agreement,
    differences,
    shown,
    shown_feature,
    value_of,
)
from elvex2pl.authoring.explaining.doubts import ODD, SURE
from elvex2pl.authoring.explaining.log import Call, Event, Word
from elvex2pl.authoring.explaining.origins import place
from elvex2pl.authoring.explaining.repairs import Suspect
from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean, near_names, tokens
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import unguarded
from elvex2pl.syntax.values import Atoms, Expression, Feature, Structure

_NAMED = 6.0
"""What the rejection of a word gains when the wanted text has that word."""


class Examiner(RuleExaminer):
    """Explains every kind of dead end. ``calls`` are all those of the search."""

    def __init__(
        self,
        grammar: tree.GrammarTree,
        names: Vocabulary,
        callers: Mapping[Call, Event],
        calls: Iterable[Call],
    ) -> None:
        super().__init__(grammar, names, callers)
        self._symbols = {rule.symbol for rule in grammar.rules} | names.heads.keys()
        self._entries = grammar.entries
        self._entry_at = {
            (*entry.span[:2], unguarded(entry.text or "")): entry for entry in grammar.entries
        }
        self._lacking: dict[str, set[str]] = {}
        """For each head, the categories of words that were asked for it and do not have it."""
        self.expressed: set[str] = set()
        """The heads for which some word was found."""
        for call in calls:
            if call.is_word and isinstance(call.request, Structure):
                if not call.words:
                    head = heads_of(call.request, self._head)[0]
                    self._lacking.setdefault(head, set()).add(call.symbol)
                for word in call.words[:1]:
                    if isinstance(word.features, Structure):
                        self.expressed.update(heads_of(word.features, self._head))
        self.wanted: set[str] = set()
        """The words of the text that should have come, if one was given."""
        self._samples: dict[str, Expression] = {}
        self._near_heads: dict[str, list[str]] = {}

    def causes(self, event: Event) -> Iterator[Cause]:
        call = event.child if event.kind == "child" else None
        if call and call.is_word and isinstance(call.request, Structure):
            return self._no_word(event, call)
        return super().causes(event)

    def _no_word(self, event: Event, call: Call) -> Iterator[Cause]:
        term = event.context.rule.terms[event.position - 1]
        if call.symbol not in self._symbols:
            fix = did_you_mean(call.symbol, self._symbols)
            asked = f"{call.symbol} has no rule and no word to express {shown(call.request)}"
            message = f"{asked}. {fix}" if fix else asked
            headed = value_of(call.request, self._head)
            yield Cause(event, term.span, message, SURE if fix else ODD / 3 if headed else -1)
        elif not call.words:
            yield self._no_head(event, call, term.span)
        else:
            named = [x for x in call.words if set() < set(tokens(x.text)) <= self.wanted]
            causes = [self.rejection(event, call, word) for word in _nearest(call, named)]
            best = max(causes, key=lambda cause: cause.score)
            best.score += _NAMED * bool(named)
            yield best

    def _no_head(self, event: Event, call: Call, span: Span) -> Cause:
        assert isinstance(call.request, Structure)
        head, slot = heads_of(call.request, self._head)[0], f"↓{event.position}"
        known = self._names.heads[call.symbol]
        if call.symbol not in self._samples:
            self._samples[call.symbol] = _some(known)
        if not head and (unfit := self._no_form(event, call)):
            return unfit
        if not head:
            texts = {entry.text for entry in self._entries if entry.category == call.symbol}
            key = "FORM" if texts == {None} else self._head
            cause = Cause(event, span, f"{call.symbol} needs a {key}, but {slot} has none")
            lack = Difference(
                key,
                self._samples[call.symbol] if key == self._head else ANY,
                None,
                call.request,
                Feature(key, ANY),
            )
            self._trace(cause, lack, slot, alone=True)
            return cause
        asked = [call.symbol, *sorted(self._lacking.get(head, set()) - {call.symbol})][:5]
        categories = " or ".join(filter(None, [", ".join(asked[:-1]), asked[-1]]))
        cause = Cause(event, span, f"no {categories} has {self._head}:{head}")
        origin = self._origins.of_slot(event, slot, self._head, Atoms((head,)))
        self._say(
            cause, head, origin, Suspect(self._head, Atoms((head,)), (self._samples[call.symbol],))
        )
        others = sorted(name for name, heads in self._names.heads.items() if head in heads)
        tested = (self._head, head) in self._names.read.values
        if head not in self._near_heads:
            self._near_heads[head] = near_names(head, set().union(*self._names.heads.values()))
        nearest = self._near_heads[head]
        near = [name for name in nearest if name in known]
        if others or tested:
            cause.score += -6 if head in self.expressed else -1 if others else 2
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
                where = place(_line_of(entry, self._head))
                cause.details.append(f'"{entry.text}" at {where} has {self._head}:{has}')
                cause.score += ODD
                break
        if near:
            cause.score += ODD if others or tested else SURE
            places = self._names.words.values.get((self._head, near[0]), ())
            where = f" ({place(min(places))})" if places else ""
            cause.details.append(f"did you mean {' or '.join([near[0] + where, *near[1:]])}?")
        return cause

    def _no_form(self, event: Event, call: Call) -> Cause | None:
        """Tell of a FORM from which the category's paradigm makes nothing."""
        lemma = value_of(call.request, "FORM")
        for entry in self._entries:
            if lemma and entry.category == call.symbol and entry.text is None and entry.inflection:
                message = f"the paradigm {entry.inflection.paradigm} has no form for {shown(lemma)}"
                return Cause(event, entry.span, message, ODD)
        return None

    def selection(self, event: Event, call: Call, word: Word) -> Cause | None:
        """Say where the head came from that selected a word."""
        head = value_of(call.request, self._head)
        if head is None:
            return None
        asked = shown_feature(self._head, head)
        span = event.context.rule.terms[event.position - 1].span
        cause = Cause(event, span, f'the {call.symbol} is "{word.text}", as {asked} is asked for')
        origin = self._origins.of_slot(event, f"↓{event.position}", self._head, head)
        self._say(cause, asked, origin, Suspect(self._head, head))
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
        first = max(found, key=lambda item: self._doubts.oddness(item)[0])
        assert first.found
        clashes = [first, *(item for item in found if item is not first)]
        has = listing((shown(item.written) for item in clashes), 2)
        asked = listing((shown_feature(x.attribute, x.found or NIL) for x in clashes), 2)
        verb = "are" if len(clashes) > 1 else "is"
        message = f'the {call.symbol} "{word.text}" has {has}, but {asked} {verb} asked for'
        entry = self._entry_at.get((*word.span[:2], word.text))
        span = _line_of(entry, first.attribute) if entry else word.span
        cause = Cause(event, span, message, 1 - 2 * (len(found) - 1))
        cause.brief = f'"{word.text}" ({place(span)}) has {shown(first.written)}'
        cause.score += min(agreement(word.features, call.request), 3)
        self._trace(cause, first, f"↓{event.position}", alone=len(found) == 1)
        rivals = [
            f'"{other.text}" ({place(other.span)}) has {shown(wrong[0].written)}'
            for other in ([] if call.succeeded else _nearest(call))
            if other.span != word.span
            if (wrong := differences(other.features, call.request))
        ]
        cause.details += rivals[:2]
        if rivals and (head := value_of(word.features, self._head)):
            cause.message = (
                f"no {call.symbol} with {shown_feature(self._head, head)} fits: {message}"
            )
        return cause


def _nearest(call: Call, among: Sequence[Word] = ()) -> list[Word]:
    """The candidates that differ least from the request, those that agree most coming first."""
    words = among or call.words
    misses = [len(differences(word.features, call.request)) for word in words]
    fewest = min(misses, default=0)
    nearest = [word for word, count in zip(words, misses, strict=True) if count == fewest]
    return sorted(nearest, key=lambda word: -agreement(word.features, call.request))[:12]


def _line_of(entry: tree.Entry, attribute: str) -> Span:
    """Find a feature in an entry of several lines. One from a macro has the entry's place."""
    spans = (item.span for item in entry.features.features if item.name == attribute)
    own = (x for x in spans if x.file == entry.span.file and x.line > entry.span.line)
    return next(own, entry.span)


def _some(heads: set[str]) -> Expression:
    """A few of a category's heads, spread over the alphabet."""
    names = sorted(heads - {""})
    return Atoms(tuple(names[:: len(names) // 6 + 1])) if names else ANY
