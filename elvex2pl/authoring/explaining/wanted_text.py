"""Say why one text is not among those of an input that has others."""

from collections import Counter
from collections.abc import Iterable, Iterator

from elvex2pl.authoring.checks.findings import listing
from elvex2pl.authoring.checks.symbols import reached, symbol_uses
from elvex2pl.authoring.explaining.causes import Cause
from elvex2pl.authoring.explaining.differences import differences
from elvex2pl.authoring.explaining.doubts import SURE
from elvex2pl.authoring.explaining.log import Call, Event
from elvex2pl.authoring.explaining.origins import fitting_words, place
from elvex2pl.authoring.explaining.ranking import Paths
from elvex2pl.authoring.explaining.word_causes import Examiner
from elvex2pl.reporting.suggestions import did_you_mean, tokens
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import unguarded
from elvex2pl.syntax.tree import heading


class Comparison:
    """The words in which a wanted text differs from the nearest one, and the log's view of them."""

    def __init__(
        self, wanted: str, nearest: str, known: Iterable[str], paths: Paths, examiner: Examiner
    ) -> None:
        """``known`` has the words of the hand-written entries."""
        self._paths, self._examiner = paths, examiner
        calls = {event.child for event, _, _ in paths.requests if event.child}
        self.selected = {x for call in calls for word in call.words for x in tokens(word.text)}
        """The words of the entries that some request selected, whether or not they fit."""
        self._known = {*known, *self.selected}
        self._wanted, self._nearest = self._pieces(wanted), self._pieces(nearest)
        self.missing = list(Counter(self._wanted) - Counter(self._nearest))
        self.extra = list(Counter(self._nearest) - Counter(self._wanted))
        self.moved: tuple[str, str] | None = None
        """Two words that the nearest text has in this order, and the wanted one in the other."""
        if not self.missing and not self.extra:
            pairs = zip(self._nearest, self._wanted, strict=True)
            self.moved = next((pair for pair in pairs if pair[0] != pair[1]), None)
        self._words: dict[Call, set[str]] = {}
        unwanted = set(tokens(nearest)).intersection(self.extra)
        self.replaced = {x.symbol for x in calls if self._given_by(x) & unwanted}
        """The categories of the whole words that the wanted text does not have."""

    def causes(
        self, grammar: tree.GrammarTree, categories: set[str], root: Call
    ) -> Iterator[Cause]:
        """``categories`` are those that have one of the missing words."""
        sought = set(self.missing or self.moved or ())
        whole = set(self._wanted)
        for event, progress, _ in self._paths.requests:
            assert event.child
            replaces = not self._given_by(event.child).isdisjoint(self.extra)
            built = self._built(event)
            astray = bool(built) and built.isdisjoint(whole)
            if (
                replaces
                and event.child.symbol in categories & self.replaced
                and sought - self.selected
            ):
                given = (x for x in fitting_words(event.child) if {*tokens(x.text)} & {*self.extra})
                if cause := self._examiner.selection(event, event.child, next(given)):
                    cause.score += 2 * SURE + progress / 10
                    yield cause
            for word in event.child.words:
                own = set(tokens(word.text))
                # An empty word is what stands in place of an unwanted ending.
                wanted = own & sought or (replaces and not own and not self.missing)
                if wanted and differences(word.features, event.child.request):
                    cause = self._examiner.rejection(event, event.child, word)
                    cause.score += SURE + 10 * replaces + progress / 10 - 20 * bool(own - whole)
                    cause.score += 10 * (not own) - 30 * astray
                    yield cause
        uses = symbol_uses(grammar.rules)
        leading = {s for s in {*uses, *categories} if not reached([s], uses).isdisjoint(categories)}
        for event, progress, _ in self._paths.ends:
            built = self._built(event)
            terms = {symbol for term in event.context.rule.terms for symbol in term.symbols}
            rival = self._given_by(event.call)
            concerned = set(self.extra or self.moved or ())
            if self.missing and built & sought:
                bonus = SURE
            elif terms & categories:
                bonus = SURE / 2
            elif terms & leading or (concerned and concerned <= rival):
                bonus = 5 - min(len(rival), 20) / 4
            else:
                continue
            for cause in self._examiner.causes(event):
                cause.score = cause.score / 2 + bonus + progress / 10
                cause.score -= 20 * self._paths.is_choice(event)
                yield cause
        if not self.missing:
            yield from self._placement(root)

    def _built(self, event: Event) -> set[str]:
        children = (past.child for past in event.history() if past.kind == "back" and past.child)
        return {word for child in children for word in self._given_by(child)}

    def _given_by(self, call: Call) -> set[str]:
        if call not in self._words:
            self._words[call] = {x for text, *_ in fitting_words(call) for x in tokens(text)}
            for end in call.successes:
                self._words[call] |= self._built(end)
        return self._words[call]

    def _placement(self, root: Call) -> Iterator[Cause]:
        """Find the lowest rules that order the moved words, or that bring in an extra one."""
        calls, seen = [root], {root}
        for call in calls:
            for end in call.successes:
                rule = end.context.rule
                children = {
                    e.position: e.child for e in end.history() if e.kind == "back" and e.child
                }
                calls += [child for child in children.values() if child not in seen]
                seen.update(children.values())
                words = {at: self._given_by(child) for at, child in sorted(children.items())}
                if self.moved:
                    first, second = self.moved
                    left = [at for at in words if first in words[at]]
                    right = [at for at in words if second in words[at]]
                    if left and right and left[0] != right[-1]:
                        message = f'{heading(rule)} puts "{first}" before "{second}"'
                        yield Cause(end, rule.span, message, SURE + 20 * (left[0] < right[-1]))
                for at, child in children.items():
                    extra = words[at].intersection(self.extra)
                    if extra and words[at].isdisjoint(self._wanted):
                        message = f'{heading(rule)} adds "{min(extra)}", as its term {child.symbol}'
                        yield Cause(
                            end,
                            rule.span,
                            message,
                            SURE + 10 * any(x & set(self._wanted) for x in words.values()),
                        )

    def _pieces(self, text: str) -> list[str]:
        """Split a word that no entry has into a selected stem and its endings, if it has them."""
        pieces: list[str] = []
        for token in tokens(text):
            splits = (self._split(token, n) for n in (1, 2, 3) if token not in self._known)
            pieces += next(filter(None, splits), [token])
        return pieces

    def _split(self, token: str, endings: int) -> list[str]:
        if token in self.selected:
            return [token]
        for at in range(len(token) - 1, 1, -1) if endings else ():
            if token[at:] in self.selected and (stem := self._split(token[:at], endings - 1)):
                return [*stem, token[at:]]
        return []


def unasked(token: str, entries: list[tuple[str, str, str]], known: Iterable[str]) -> str:
    """Word the absence of a word that no request selected. An entry is category, head, place."""
    if not entries:
        return f'no entry has the word "{token}". {did_you_mean(token, known)}'.rstrip()
    named = [f"{category}{head} ({where})" for category, head, where in entries]
    return f'nothing asks for "{token}", which is {listing(dict.fromkeys(named), 2)}'


def entries_with(token: str, grammar: tree.GrammarTree) -> Iterator[tuple[tree.Entry, str]]:
    for entry in grammar.entries:
        if entry.text and token in tokens(unguarded(entry.text)):
            yield entry, place(entry.span)
