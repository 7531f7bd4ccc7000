"""What may still happen in a rule from a given state: used to fail early and to forget."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from elvex2pl.compiler.state import State
from elvex2pl.compiler.steps import Scope, Step
from elvex2pl.syntax import tree


class Outlook(NamedTuple):
    steps: set[Step]
    """The steps that may yet run."""
    coming: set[str]
    """The slots that may yet be set."""
    viable: bool
    """False if some term must be generated but can never have its ``↓``."""


def outlook(terms: Sequence[tree.Term], body: Scope, state: State) -> Outlook:
    remaining = state.remaining()
    coming = {f"#{position}" for position in state.undecided}
    coming.update(f"⇓{position}" for position in remaining if f"↓{position}" in state.slots)
    able: set[Step] = set()
    stalled = set(state.stalled)
    agenda = [step for step in body.inside if step.flag in state.slots]
    blocked: dict[str, list[Step]] = defaultdict(list)
    while agenda:
        step = agenda.pop()
        if step in able:
            continue
        missing = [slot for slot in step.waits if slot not in state.slots and slot not in coming]
        if not missing and step.flag in stalled and coming.isdisjoint(step.waits):
            missing = list(step.waits)
        for slot in missing:
            blocked[slot].append(step)
        if missing:
            continue
        able.add(step)
        for scope in step.scopes:
            stalled.difference_update(inner.flag for inner in scope.steps)
            agenda += [*scope.steps, *([scope.guard] if scope.guard else [])]
        returned = [f"⇓{s[1:]}" for s in step.writes if s[0] == "↓" and f"@{s[1:]}" in state.slots]
        for slot in (*step.writes, *returned):
            coming.add(slot)
            agenda += blocked.pop(slot, ())
    viable = all(
        f"⇓{position}" in coming for position in remaining if is_required(terms, position, state)
    )
    return Outlook(able, coming, viable)


def is_required(terms: Sequence[tree.Term], position: int, state: State) -> bool:
    may_be_skipped = terms[position - 1].optional and position in state.undecided
    return state.is_sure(f"@{position}") and not may_be_skipped


def timeless_steps(body: Scope, able: set[Step], state: State) -> list[Step]:
    """The top-level steps that do the same whether they run before or after the next decisions.

    Steps that share a slot which one of them writes form a group. The timing of a group can show
    only if it asks about an undecided term and also overwrites a slot or looks at a ``↓``.
    """
    members = {
        top: [s for s in (top, *(i for scope in top.scopes for i in scope.inside)) if s in able]
        for top in body.steps
    }
    written = {slot for step in able for slot in step.writes}
    groups: list[tuple[set[str], list[Step]]] = []
    for top, steps in members.items():
        slots = {slot for step in steps for slot in step.reads | step.writes} & written
        tops = [top]
        for group in [group for group in groups if not group[0].isdisjoint(slots)]:
            groups.remove(group)
            slots |= group[0]
            tops += group[1]
        groups.append((slots, tops))
    timeless = {
        top
        for _, tops in groups
        if _is_timeless([step for top in tops for step in members[top]], state)
        for top in tops
    }
    return [top for top in body.steps if top in timeless]


def _is_timeless(steps: list[Step], state: State) -> bool:
    if any(isinstance(step.statement, tree.Print) for step in steps):
        return False
    reads = {slot for step in steps for slot in step.reads}
    if not any(f"#{position}" in reads for position in state.undecided):
        return True
    return is_confluent(steps, state)


def is_confluent(steps: Collection[Step], state: State) -> bool:
    """Whether the steps give the same values in any order: none overwrites or looks at a ``↓``."""
    if any(step.loop or any(slot[0] == "↓" for slot in step.reads) for step in steps):
        return False
    return not any(
        slot in state.slots or not all(a.excludes(b) for a, b in combinations(writers, 2))
        for slot, writers in writers_by_slot(steps).items()
    )


def writers_by_slot(steps: Iterable[Step]) -> dict[str, list[Step]]:
    writers: dict[str, list[Step]] = defaultdict(list)
    for step in steps:
        for slot in step.writes:
            writers[slot].append(step)
    return writers
