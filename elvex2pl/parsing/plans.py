"""Put a rule's statements and children in one order, for parsing.

The generator's schedule says which must come before which (``compiler/precedence.py``). Within
that, a plan runs statements as early as it can, and words before phrases, so that a wrong parse
fails soon. Parsing cannot tell which branch of an ``if`` is taken, so a plan has both. Only where
the schedule itself differs between two outcomes does the plan fork.
"""

from collections.abc import Iterable
from copy import copy
from functools import cache

from elvex2pl.compiler.context import AT_ROOT, GrammarContext
from elvex2pl.compiler.precedence import Precedence, precedence
from elvex2pl.compiler.steps import Scope, Step, scope_of
from elvex2pl.parsing.terms import Action, TermWriter, listed, slot_term
from elvex2pl.syntax import tree

_MOST_FORKS = 4
"""Each fork on a path doubles the rest of the rule's clause."""

_Assumed = frozenset[tuple[str, bool]]


def plan_of(rule: tree.Rule, grammar: GrammarContext, terms: TermWriter) -> tuple[str, str]:
    """Give the guard's steps, which need no child, and all the others, as Prolog lists."""
    planner = _Planner(rule, grammar, terms)
    return listed(planner.guard()), listed(planner.rest())


def _slots(slots: Iterable[str]) -> str:
    return listed(map(slot_term, sorted(slots)))


class _Planner:
    def __init__(self, rule: tree.Rule, grammar: GrammarContext, terms: TermWriter) -> None:
        self._body = scope_of(rule, grammar.dialect)
        self._steps = {step.flag: step for step in self._body.inside}
        self._terms = terms
        self._children = {f"⇓{at}": term for at, term in enumerate(rule.terms, 1)}
        self._words = {
            c for c, t in self._children.items() if grammar.phrases.isdisjoint(t.symbols)
        }
        self._schedule = cache(lambda assumed: precedence(grammar, rule, dict(assumed)))
        self._assumed: _Assumed = frozenset()
        self._follows = self._schedule(self._assumed)
        self._done: frozenset[str] = frozenset()

    def guard(self) -> list[str]:
        return self._run(self._body.guard) if self._body.guard else []

    def rest(self) -> list[str]:
        # A child that is never generated fails the rule, unless it is absent.
        plan = [self._child(c) for c in self._children if c not in {*self._follows, *self._done}]
        while True:
            plan += self._ready_steps(self._body)
            left = self._left(self._follows)
            ready = [event for event in left if event[0] != "?" and self._is_ready(event)]
            if decisions := [event for event in ready if event[0] == "#"]:
                self._done |= set(decisions)
            elif ready:
                plan.append(self._child(min(ready, key=lambda child: child not in self._words)))
            elif not left:
                return plan
            elif fork := self._fork():
                return [*plan, fork]
            else:
                plan.append(self._force(left[0]))

    def _left(self, follows: Precedence) -> list[str]:
        return [e for e in follows if e not in self._done and (e[0] != "?" or e in self._steps)]

    def _is_ready(self, event: str) -> bool:
        follows = self._follows.get(event)
        return follows is not None and self._done.issuperset(self._own(follows))

    def _own(self, events: Iterable[str]) -> list[str]:
        """Leave out the steps inside loops, which are ordered only among themselves."""
        return [event for event in events if event[0] != "?" or event in self._steps]

    def _child(self, child: str) -> str:
        self._done |= {child}
        return f"child({child[1:]},{slot_term('↓' + child[1:])},{slot_term(child)})"

    def _force(self, event: str) -> str:
        """Let an event that is on a cycle go first, and say that the plan is no longer exact."""
        self._follows = self._follows | {event: set()}
        return "step([],[],inexact)"

    def _fork(self) -> str | None:
        """Plan the rest twice, for the outcome that leaves the fewest events on cycles."""
        if len(self._assumed) >= _MOST_FORKS:
            return None
        outcomes = [flag for flag in self._done if isinstance(self._statement(flag), tree.If)]
        outcomes = sorted(outcomes, key=lambda flag: int(flag[1:]))
        outcomes += [f"#{c[1:]}" for c, term in self._children.items() if term.optional]
        best, least = None, 2 * self._tangle(self._assumed)
        for outcome in [*outcomes, AT_ROOT]:
            if least and outcome not in dict(self._assumed):
                tangle = sum(self._tangle(self._assumed | {(outcome, x)}) for x in (True, False))
                if tangle < least:
                    best, least = outcome, tangle
        if best is None:
            return None
        branches = [copy(self), copy(self)]
        for branch, holds in zip(branches, (True, False), strict=True):
            branch._assumed = self._assumed | {(best, holds)}
            branch._follows = self._schedule(branch._assumed)
        test = {"?": f"taken({slot_term(best)})", "#": f"present({best[1:]},_)"}.get(best[0], best)
        return f"fork({test},{','.join(listed(branch.rest()) for branch in branches)})"

    def _statement(self, event: str) -> tree.Statement | None:
        return self._steps[event].statement if event in self._steps else None

    def _tangle(self, assumed: _Assumed) -> int:
        """Count the dependencies that lie on a cycle, or between two."""
        follows = self._schedule(assumed)
        left = {event: follows[event] for event in self._left(follows)}
        while True:
            awaited = {earlier for events in left.values() for earlier in events}
            inner = {
                e: left[e] & left.keys() for e in left if e in awaited and left[e] & left.keys()
            }
            if inner == left:
                return sum(map(len, left.values()))
            left = inner

    def _ready_steps(self, scope: Scope) -> list[str]:
        plan: list[str] = []
        while True:
            before = self._done
            for step in filter(None, (scope.guard, *scope.steps)):
                if step.flag in self._done or self._is_ready(step.flag):
                    plan += self._run(step)
            if self._done == before:
                return plan

    def _run(self, step: Step) -> list[str]:
        """Give the step if it is new, and then whatever is ready inside it."""
        plan: list[str] = []
        waits = _slots(slot for slot in step.waits if slot[0] != "#")
        if step.flag not in self._done:
            self._done |= {step.flag}
            actions: list[Action]
            if step.loop:
                actions = [(step.writes, self._loop(step, step.loop))]
            else:
                actions = self._terms.actions(step)
            plan = [f"step({waits},{_slots(writes)},{action})" for writes, action in actions]
        before = self._done
        bodies = [self._ready_steps(scope) for scope in step.scopes]
        if any(bodies):
            flag, writes = slot_term(step.flag), self._written(self._done - before)
            then, otherwise = map(listed, [*bodies, []][:2])
            plan.append(f"step([{flag}],{writes},branch({flag},{writes},{then},{otherwise}))")
        return plan

    def _loop(self, step: Step, body: Scope) -> str:
        assert isinstance(step.statement, tree.Foreach)
        inner = copy(self)
        inner._steps = {each.flag: each for each in body.inside}
        inner._follows = {
            flag: events & inner._steps.keys()
            for flag, events in self._follows.items()
            if flag in inner._steps
        }
        plan = inner._ready_steps(body)
        while left := inner._left(inner._follows):
            plan += [inner._force(left[0]), *inner._ready_steps(body)]
        slot = slot_term(f"${step.statement.variable.name}")
        items = self._terms.expression(step.statement.items)
        return f"foreach({slot},{items},{inner._written(inner._done - self._done)},{listed(plan)})"

    def _written(self, flags: frozenset[str]) -> str:
        slots: set[str] = set()
        for step in (self._steps[flag] for flag in flags):
            slots |= {step.flag} if step.scopes else step.writes
            if isinstance(step.statement, tree.Order):
                slots.add("order")
        return _slots(slots)
