"""Put a rule's statements and children in one order, for parsing.

Generation follows one branch of an ``if``. Parsing cannot tell which until it knows the input, so
it follows both, and a reader of a variable waits until every branch has assigned it. Only when the
order of the children depends on the branch does the plan fork.
"""

from collections.abc import Container, Iterable
from copy import copy
from itertools import combinations

from elvex2pl.compiler.outlook import writers_by_slot
from elvex2pl.compiler.steps import Scope, Step, scope_of
from elvex2pl.dialects import Dialect
from elvex2pl.parsing.terms import (
    condition_term,
    expression_term,
    listed,
    operand_terms,
    pattern_term,
    slot_term,
)
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import quote_atom
from elvex2pl.syntax.values import ListValue, Variable

_MOST_FORKS = 4

_Scopes = tuple[Scope, ...]


def plan_of(rule: tree.Rule, dialect: Dialect, phrases: Container[str]) -> tuple[str, str]:
    """Give the guard's steps, which need no child, and all the others, as Prolog lists."""
    planner = _Planner(rule, dialect, phrases)
    return listed(planner.guard(planner.body)), listed(planner.rest(1))


def _slots(slots: Iterable[str]) -> str:
    return listed(map(slot_term, sorted(slots)))


class _Planner:
    def __init__(self, rule: tree.Rule, dialect: Dialect, phrases: Container[str]) -> None:
        self.body = scope_of(rule, dialect)
        self._dialect = dialect
        self._terms = tuple(range(1, len(rule.terms) + 1))
        self._optional = {at for at, term in enumerate(rule.terms, 1) if term.optional}
        self._open = {at for at, term in enumerate(rule.terms, 1) if len(term.symbols) > 1}
        self._open |= self._optional
        self._done: frozenset[str] = frozenset()
        """The flags of the steps that ran or were opened, and each ``#i`` and ``⇓i`` so far."""
        self._assumed: tuple[tuple[str, int], ...] = ()
        self._lenient = False
        self._words = {
            at
            for at, term in enumerate(rule.terms, 1)
            if not any(s in phrases for s in term.symbols)
        }
        self._timed = _timed_steps(self.body)

    def rest(self, cursor: int) -> list[str]:
        plan: list[str] = []
        while True:
            self._done |= {f"#{cursor}"}
            plan += self._passes(self.body, ())
            left = [at for at in self._terms if f"⇓{at}" not in self._done]
            able = [at for at in left if self._is_ready(f"↓{at}", None, (self.body,))]
            undecided = [at for at in left if at in self._open and f"#{at}" not in self._done]
            words = [at for at in able if at in self._words]
            if words and not any(step.flag in self._timed for step in self._pending()):
                self._done |= {f"#{words[0]}"}
                plan.append(self._child(words[0]))
            elif cursor in able:
                plan.append(self._child(cursor))
                cursor = cursor + 1 if self._dialect.cursor_moves_right else 0
            elif able or undecided:
                cursor = min(able + undecided)
            elif left and (fork := self._fork()):
                return [*plan, fork]
            elif not self._lenient:
                self._lenient = True
            elif left:
                plan.append(self._child(min(left, key=lambda at: at not in self._optional)))
            else:
                return plan

    def guard(self, scope: Scope) -> list[str]:
        if scope.guard is None or scope.guard.flag in self._done:
            return []
        return self._run(scope.guard, ())

    def _child(self, position: int) -> str:
        self._done |= {f"⇓{position}"}
        return f"child({position},{slot_term(f'↓{position}')},{slot_term(f'⇓{position}')})"

    def _fork(self) -> str | None:
        """Follow separately the branches of an ``if`` that has assigned something in one only."""
        taken = {flag for flag, _ in self._assumed}
        if len(taken) >= _MOST_FORKS:
            return None
        steps = {step.flag: step for step in self.body.inside}
        pending = {slot for step in self._pending() for slot in step.writes}
        for step in self.body.inside:
            if step.flag in self._done and any(
                not self._covers(self.body, slot) for slot in step.writes & pending
            ):
                for flag, _ in step.path:
                    if flag not in taken and isinstance(steps[flag].statement, tree.If):
                        branches = [copy(self), copy(self)]
                        for index, branch in enumerate(branches):
                            branch._assumed = (*self._assumed, (flag, index))
                        plans = ",".join(listed(branch.rest(0)) for branch in branches)
                        return f"fork({slot_term(flag)},{plans})"
        return None

    def _is_possible(self, step: Step) -> bool:
        return not any((flag, 1 - index) in self._assumed for flag, index in step.path)

    def _pending(self) -> list[Step]:
        return [s for s in self.body.inside if s.flag not in self._done and self._is_possible(s)]

    def _covers(self, scope: Scope, slot: str) -> bool:
        """Whether the slot is assigned by now, whichever branches are taken inside the scope."""
        for step in filter(None, (scope.guard, *scope.steps)):
            if step.flag in self._done:
                if slot in step.writes and not step.loop:
                    return True
                if step.scopes and all(
                    (step.flag, 1 - index) in self._assumed or self._covers(inner, slot)
                    for index, inner in enumerate(step.scopes)
                ):
                    return True
        return False

    def _is_ready(self, slot: str, reader: Step | None, around: _Scopes) -> bool:
        if slot[0] == "#" and reader and reader.flag not in self._timed:
            return True
        if slot[0] in "#⇓":
            return slot in self._done
        if any(self._covers(scope, slot) for scope in around):
            return True
        ran = [
            step.flag in self._done
            for step in self.body.inside
            if slot in step.writes and step is not reader and self._is_possible(step)
            if not (reader and step.excludes(reader))
        ]
        return any(ran) and (self._lenient or all(ran))

    def _can_run(self, step: Step, around: _Scopes) -> bool:
        return step.flag in self._done or all(self._is_ready(s, step, around) for s in step.waits)

    def _passes(self, scope: Scope, outer: _Scopes) -> list[str]:
        around = (*outer, scope)
        plan = self.guard(scope)
        while True:
            before = self._done
            steps: Iterable[Step] = (
                step
                for step in scope.steps
                if (step.scopes or step.flag not in self._done) and self._can_run(step, around)
            )
            for step in list(steps) if self._dialect.passes_note_readiness else steps:
                plan += self._run(step, around)
            if self._done == before:
                return plan

    def _run(self, step: Step, around: _Scopes) -> list[str]:
        first = step.flag not in self._done
        self._done |= {step.flag}
        waits = _slots(slot for slot in step.waits if slot[0] != "#")
        needs = operand_terms(step.statement) if first and not step.stray else []
        plan = [f"step({waits},[],attest({need}))" for need in needs]
        if not step.scopes:
            action = None if step.stray else self._action(step, around)
            changed = {"order"} if isinstance(step.statement, tree.Order) else step.writes
            return [*plan, f"step({waits},{_slots(changed)},{action})"] if action else []
        flag, statement = slot_term(step.flag), step.statement
        if first:
            test = condition_term(statement.condition) if isinstance(statement, tree.If) else "yes"
            plan.append(f"step({waits},[{flag}],note({flag},{test}))")
        before = self._done
        bodies = [
            [] if (step.flag, 1 - index) in self._assumed else self._passes(scope, around)
            for index, scope in enumerate(step.scopes)
        ]
        if any(bodies):
            writes = _written(step.scopes, self._done - before)
            then, otherwise = map(listed, [*bodies, []][:2])
            plan.append(f"step([{flag}],{writes},branch({flag},{writes},{then},{otherwise}))")
        return plan

    def _action(self, step: Step, around: _Scopes) -> str | None:
        match step.statement:
            case tree.Guard(pattern):
                seen: set[str] | None = set() if self._dialect.guards_compare_repeats else None
                return f"match(guard,{pattern_term(pattern, seen)},slot('↑'))"
            case tree.Match(pattern, subject):
                return f"match(subsume,{pattern_term(pattern)},{expression_term(subject)})"
            case tree.Attest(condition):
                return f"attest({condition_term(condition)})"
            case tree.Assign(ListValue() as target, value):
                return f"split({pattern_term(target)},{expression_term(value)})"
            case tree.Assign(target, value):
                (slot,) = step.writes
                # A clash in ↓i only keeps that child from being generated.
                free = isinstance(target, Variable) or (
                    isinstance(value, tree.Operation) and slot != "⇑"
                )
                return f"{'set' if free else 'give'}({slot_term(slot)},{expression_term(value)})"
            case tree.Order(kind, positions):
                return f"order({quote_atom(kind)},{listed(map(str, positions))})"
            case tree.Foreach(variable, items) if step.loop:
                slot, before = f"${variable.name}", self._done
                body = listed(self._passes(step.loop, around))
                writes = _written((step.loop,), self._done - before)
                return f"foreach({slot_term(slot)},{expression_term(items)},{writes},{body})"
        return None


def _timed_steps(body: Scope) -> set[str]:
    """The flags of the steps whose result may depend on when they run, and of those around them.

    The others run as early as they can, and words are tried before phrases: failures come sooner.
    """
    writers = writers_by_slot(body.inside)
    changing = {
        slot
        for slot, steps in writers.items()
        if any(not one.excludes(other) for one, other in combinations(steps, 2))
    }
    timed: set[str] = set()
    for step in body.inside:
        if changing & (step.reads | step.writes) or any(slot[0] == "↓" for slot in step.reads):
            timed |= {step.flag, *(flag for flag, _ in step.path)}
    return timed


def _written(scopes: _Scopes, flags: frozenset[str]) -> str:
    slots: set[str] = set()
    for step in (step for scope in scopes for step in scope.inside if step.flag in flags):
        slots |= {step.flag} if step.scopes else step.writes
        if isinstance(step.statement, tree.Order):
            slots.add("order")
    return _slots(slots)
