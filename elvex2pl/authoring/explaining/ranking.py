"""Order the dead ends of a search: by how far it got, and by how odd the failure looks."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from elvex2pl.authoring.explaining.causes import Cause
from elvex2pl.authoring.explaining.differences import agreement, value_of
from elvex2pl.authoring.explaining.doubts import SURE
from elvex2pl.authoring.explaining.log import Call, Event
from elvex2pl.authoring.explaining.repairs import Edit, Suspect, Trials
from elvex2pl.authoring.explaining.word_causes import Examiner
from elvex2pl.syntax import tree

_EXAMINED = 4000
"""Only this many dead ends, the furthest, are looked at closely."""

_ASIDE = 22.0
"""What a dead end loses when some other rule answered its call, or one above it."""

_ROUTINE = 3.0
"""What it loses when the same statement also fails in calls that succeed."""

_CHOICE = 15.0
"""What it loses when it only rules out one way of choosing its rule's optional terms."""

_DETAILS = 5
"""A line with this many details takes no more."""


class Reached(NamedTuple):
    event: Event
    progress: float
    aside: bool


class Paths:
    """For each call, the way from the root on which the search had got furthest."""

    def __init__(self, root: Call) -> None:
        self.callers: dict[Call, Event] = {}
        self.ends: list[Reached] = []
        self.requests: list[Reached] = []
        """Every event that asks for a word."""
        self._gains: dict[Call, float] = {}
        self._passed: set[tuple[Call, object]] = set()
        starts = {root: (True, 0.0)}
        for call in _callers_first(root):
            if call not in starts:
                continue
            vital, start = starts.pop(call)
            starts[call] = (True, float("inf"))
            agenda = [(use, start) for use in reversed(call.uses)]
            while agenda:
                event, progress = agenda.pop()
                progress += self._gain(event)
                agenda += [(later, progress) for later in reversed(event.after)]
                if event.kind == "ok":
                    self._passed.add((call, event.step))
                child = event.child if event.kind == "child" else None
                if child and child.is_word:
                    self.requests.append(Reached(event, progress, not vital))
                if not event.after and not (child and child.succeeded):
                    self.ends.append(Reached(event, progress, not vital))
                if child and child.uses:
                    way = (vital and not child.succeeded, progress)
                    if child not in starts or way > starts[child]:
                        starts[child] = way
                        self.callers[child] = event

    def path_to(self, event: Event) -> list[Event]:
        path = [event]
        while caller := self.callers.get(path[-1].call):
            path.append(caller)
        return path[::-1]

    def is_choice(self, event: Event) -> bool:
        """Whether a failed test of ``#i`` passes in the same call, with other terms present."""
        asks = event.kind == "try" and event.step and any(x[0] == "#" for x in event.step.reads)
        return bool(asks) and (event.call, event.step) in self._passed

    def _gain(self, event: Event) -> float:
        if event.kind == "back" and event.child:
            return self._worth(event.child)
        if event.kind == "ok" and event.step and event.before:
            match event.step.statement:
                case tree.Guard(pattern):
                    return 0.1 + min(agreement(pattern, event.call.request), 4)
                case tree.Attest() | tree.Match():
                    return 0.2
        return 0

    def _worth(self, call: Call) -> float:
        """What generating the call achieved. A word that expresses a head counts most."""
        if call.is_word:
            headed = any(value_of(w.features, h) for w in call.words[:1] for h in ("HEAD", "PRED"))
            return 3 if headed else 1
        if call not in self._gains:
            self._gains[call] = 0
            totals = (sum(map(self._gain, end.history())) for end in call.successes[:4])
            self._gains[call] = max(totals, default=0)
        return self._gains[call]


def _callers_first(root: Call) -> list[Call]:
    def below(call: Call) -> Iterator[Call]:
        agenda = list(call.uses)
        for event in agenda:
            agenda += event.after
            if event.kind == "child" and event.child and event.child.uses:
                yield event.child

    order: list[Call] = []
    seen, stack = {root}, [(root, below(root))]
    while stack:
        child = next((call for call in stack[-1][1] if call not in seen), None)
        if child is None:
            order.append(stack.pop()[0])
        else:
            seen.add(child)
            stack.append((child, below(child)))
    return order[::-1]


def failure_causes(paths: Paths, examiner: Examiner) -> Iterator[Cause]:
    ends = sorted(paths.ends, key=lambda end: (end.aside, -end.progress))
    routine = {end.event.step for end in ends if end.event.call.succeeded} - {None}
    for event, progress, aside in ends[:_EXAMINED]:
        for cause in examiner.causes(event):
            cause.is_slip = cause.score >= SURE * 0.8
            cause.score += progress - _ASIDE * aside - _ROUTINE * (event.step in routine)
            cause.score -= _CHOICE * paths.is_choice(event)
            yield cause


def confirmed_first(causes: Iterable[Cause], trials: Trials) -> list[Cause]:
    """Order the causes, moving up the best whose suggested repair does give a text.

    An input can often be bent around a fault, so the best cause stays first if it is a slip or a
    word that does not fit, or if the repair only turns to the rule for another valid value.
    """
    ranked = sorted(causes, key=lambda cause: -cause.score)
    found = _confirmed(ranked, trials)
    first, edit = next(found, (None, None))
    if first is None or edit is None:
        return _distinct(ranked)
    leading = [cause for cause in ranked[:1] if cause.is_slip]
    if edit.old and trials.is_unknown(edit.old):
        # A name that the grammar lacks explains the other dead ends too.
        others = [
            cause
            for cause in ranked
            if (cause.is_slip and not cause.suspects)
            or (not edit.respelling and any(x.found == edit.old.value for x in cause.suspects))
        ]
        return _distinct(
            [first, *leading, *others] if edit.respelling else [*leading, first, *others]
        )
    second = [cause for cause, _ in islice(found, 1)]
    swaps = edit.old and edit.new and first.event.kind != "child"
    if swaps or ranked[0].brief:
        leading = ranked[:1]
    return _distinct([*leading, first, *ranked[:1], *second, *ranked])


def _confirmed(causes: Iterable[Cause], trials: Trials) -> Iterator[tuple[Cause, Edit]]:
    """Yield the causes that a trial confirms, one for each part of the input."""
    edits: list[Edit] = []
    tried: set[Suspect] = set()
    for cause in causes:
        for suspect in cause.suspects:
            repair = None if suspect in tried else trials.repair(suspect)
            tried.add(suspect)
            if repair and not any(map(repair.edit.overlaps, edits)):
                edits.append(repair.edit)
                cause.repair = str(repair)
                yield cause, repair.edit
                break


def best_first(causes: Iterable[Cause]) -> list[Cause]:
    return _distinct(sorted(causes, key=lambda cause: -cause.score))


def _distinct(causes: Iterable[Cause]) -> list[Cause]:
    """Keep the first cause of each place, and of each wording."""
    kept: list[Cause] = []
    seen: dict[object, Cause] = {}
    for cause in causes:
        keys: list[object] = [cause.span[:2], (cause.message, *cause.details[:1])]
        if cause.event.kind == "child" and cause.details:
            keys.append(cause.details[0])
        earlier = next((seen[key] for key in keys if key in seen), None)
        if earlier is None:
            seen |= dict.fromkeys(keys, cause)
            kept.append(cause)
        elif earlier.brief and cause.brief and cause.details:
            _merge(earlier, cause)
    return kept


def _merge(kept: Cause, other: Cause) -> None:
    """Name on one line the words that one value rules out, and the values that rule out a word."""
    if other.span[:2] != kept.span[:2]:
        detail = other.brief
    elif other.details[0] not in kept.details:
        detail = f"in another request, {other.details[0]}"
    else:
        return
    if detail not in kept.details and len(kept.details) < _DETAILS:
        kept.details.append(detail)
