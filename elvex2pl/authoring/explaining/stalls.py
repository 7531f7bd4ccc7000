"""Say why a rule stopped although none of its tests failed: some term never gets its ``↓``."""

from collections import Counter
from itertools import dropwhile
from typing import NamedTuple

from elvex2pl.authoring.checks.findings import listing
from elvex2pl.authoring.explaining.differences import NIL, evaluated, shown, slot_of
from elvex2pl.authoring.explaining.log import Event
from elvex2pl.authoring.explaining.origins import PATHS
from elvex2pl.compiler.state import SET, State
from elvex2pl.compiler.steps import Step, is_open_choice
from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean, near_names, suggestion
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Variable


class Stall(NamedTuple):
    span: Span
    message: str
    fix: str
    always: bool
    """The rule is at fault whatever its input."""
    position: int
    test: Event | None = None
    """The test of the ``if`` that went the other way."""


def stall_at(event: Event) -> Stall | None:
    context = event.context
    state = _state_at(event)
    coming = context.outlook(state).coming
    stuck = [at for at in state.remaining() if f"⇓{at}" not in coming]
    stuck.sort(key=lambda at: (at in state.undecided, bool(context.writers.get(f"↓{at}"))))
    if not stuck:
        return None
    term = context.rule.terms[stuck[0] - 1]
    slot, span = f"↓{stuck[0]}", term.span
    message = f"{'|'.join(term.symbols)} needs {slot}"
    seen: set[str] = set()
    history = list(event.history())
    while slot not in seen:
        seen.add(slot)
        writers = context.writers.get(slot, [])
        if not writers:
            bound = [name for name in context.writers if name[0] == "$"]
            fix = did_you_mean(slot, bound) if slot[0] == "$" else ""
            verb = "binds" if slot[0] == "$" else "assigns"
            return Stall(span, f"{message}, which no statement {verb}", fix, True, stuck[0])
        if slot[0] == "$" and (near := near_names(slot, _never_read(event), sure=True)):
            bound_at = context.writers[near[0]][0].statement.span.line
            message += f"; line {bound_at} binds {near[0]}, which nothing reads"
            return Stall(span, message, suggestion([slot]), True, stuck[0])
        ran = {e.step for e in history if e.kind == "ok"}
        if done := next((step for step in writers if step in ran), None):
            message += f", which {shown(done.statement)} leaves unbound: it meets no value"
            return Stall(done.statement.span, message, "", False, stuck[0])
        by_flag = {step.flag: step for step in context.all_steps}
        chains = [[*(by_flag[flag] for flag, _ in step.path), step] for step in writers]
        # The steps inside a block that has yet to open are waiting too.
        waiting = [s for x in chains for s in dropwhile(lambda s: s.flag not in state.slots, x)]
        if not waiting:
            return _untaken(chains[0], history, message, stuck[0])
        lacking = [
            (step.statement.span, awaited)
            for step in waiting
            for awaited in sorted(step.waits)
            if awaited not in state.slots and awaited not in coming
        ]
        if not lacking:
            return None
        span, slot = lacking[0]
        message += f", which waits for {slot} (line {span.line})"
        if slot[0] == "⇓":
            if f"@{slot[1:]}" not in state.slots:
                return Stall(span, f"{message}, but that term is left out", "", False, stuck[0])
            slot = f"↓{slot[1:]}"
            message += f", which needs {slot}"
    return Stall(span, f"{message}: they wait for each other", "", True, stuck[0])


def _never_read(event: Event) -> set[str]:
    context = event.context
    uses = Counter(slot_of(x) for x in tree.walk(context.rule.body) if isinstance(x, Variable))
    return {slot for slot, count in uses.items() if count == 1 and context.writers.get(slot)}


def _untaken(chain: list[Step], history: list[Event], message: str, position: int) -> Stall:
    tried = {e.step: e for e in history if e.kind == "try"}
    test = next((step for step in reversed(chain) if step in tried), chain[0])
    message += f", which only line {chain[-1].statement.span.line} sets, in a branch not taken"
    if isinstance(test.statement, tree.If) and test in tried:
        message += f": if ({shown(test.statement.condition)}){known_values(tried[test])}"
    return Stall(test.statement.span, message, "", False, position, tried.get(test))


def known_values(event: Event) -> str:
    """Word the values that a step read: of ``↑.a.b``, that part alone."""
    slots = {name: value for name, value in event.slots.items() if name[0] != "#"}
    statement = event.step and event.step.statement
    read = statement.condition if isinstance(statement, tree.If) else statement
    nodes = dict.fromkeys(tree.walk(read) if read else ())
    parts = [x for x in nodes if isinstance(x, PATHS) and x.path and slot_of(x) in slots]
    known = {shown(part): evaluated(part, slots) for part in parts}
    known |= {name: value for name, value in slots.items() if name not in map(slot_of, parts)}
    values = [
        f"no {name}" if value == NIL and "." in name else f"{name} = {shown(value, 32)}"
        for name, value in known.items()
    ]
    return f", with {listing(values[:3])}" if values else ""


def _state_at(event: Event) -> State:
    """Rebuild what the compiler would know if it knew the data."""
    terms = event.context.rule.terms
    state = State({f"@{at}": SET for at in range(1, len(terms) + 1)})
    state.undecided = frozenset(at for at, term in enumerate(terms, 1) if is_open_choice(term))
    slots = state.slots
    slots.update((step.flag, SET) for step in event.context.body.steps)
    for past in reversed(list(event.history())):
        if past.kind in ("rule", "ok"):
            slots.update(dict.fromkeys(past.slots, SET))
        elif past.kind == "try" and past.step:
            slots.pop(past.step.flag, None)
        elif past.kind == "open" and past.step:
            slots.update((step.flag, SET) for step in past.step.scopes[past.choice].steps)
        elif past.kind == "choose":
            state.undecided -= {past.position}
            slots[f"#{past.position}"] = SET
            if not past.choice:
                del slots[f"@{past.position}"]
        elif past.kind == "back":
            del slots[f"@{past.position}"]
            slots[f"⇓{past.position}"] = SET
    return state
