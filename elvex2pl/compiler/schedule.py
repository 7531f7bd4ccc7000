"""Move Elvex's cursor over a rule at compile time.

The places where a rule goes on after a decision or a child are *points*. They are compiled in an
order in which every way into a point is known first. A point with one way in is written in
place; any other becomes an auxiliary nonterminal that its ways share, so optional terms are never
multiplied out.
"""

import heapq
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from elvex2pl.compiler.blocks import BlockRunner
from elvex2pl.compiler.context import AT_ROOT, RuleContext
from elvex2pl.compiler.outlook import is_confluent, timeless_steps
from elvex2pl.compiler.state import SET, Slot, State, join, variable_for
from elvex2pl.compiler.statements import set_slot
from elvex2pl.compiler.steps import is_open_choice
from elvex2pl.compiler.terms import (
    Bind,
    Branch,
    Clause,
    Compound,
    Describe,
    Do,
    Either,
    Gap,
    Goals,
    Infix,
    Listing,
    Term,
    Var,
    compound,
    do,
    end_in_failure,
)
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import quote_atom

_VERSIONS, _CONCISE_VERSIONS = 4, 2
"""A point is compiled once for each shape of state that reaches it, up to this many."""

_LONG_RULE = 512
"""A rule with more paths than this memoises some of its points, as calls are memoised."""

_PATHS_BETWEEN_MEMOS = 16


class _Point(NamedTuple):
    """Ordered so that every move leads to a greater point."""

    minus_undecided: int
    is_decision: bool
    minus_remaining: int
    cursor: int
    """0 when the cursor is on no term."""
    undecided: tuple[int, ...]
    remaining: tuple[int, ...]


@dataclass
class _Way:
    state: State
    gap: Gap
    result: Var
    paths: int
    """An estimate of the paths that lead here from the last memoised point."""


def schedule_rule(context: RuleContext) -> Clause:
    """Return the rule's clause. Its auxiliary clauses are added to the context."""
    return _Scheduler(context).compile()


class _Scheduler:
    def __init__(self, context: RuleContext) -> None:
        self._context = context
        self._terms = context.rule.terms
        self._runner = BlockRunner(context)
        self._ways: dict[_Point, list[_Way]] = {}
        self._agenda: list[_Point] = []
        self._result = Var("Syn")
        self._paths = 1
        self._asked_choices = {
            node.position
            for node in tree.walk(context.rule.body)
            if isinstance(node, tree.Present) and node.choice is not None
        }

    def compile(self) -> Clause:
        context = self._context
        up = Var("Up")
        head = compound(context.rule.symbol, up, self._result)
        state = State({"↑": Slot(up)})
        state.slots.update((f"@{at}", SET) for at in range(1, len(self._terms) + 1))
        state.undecided = frozenset(
            at for at, term in enumerate(self._terms, 1) if is_open_choice(term)
        )
        body: Goals = [Describe(compound("rule", str(context.number)))]
        context.probes.rule_starts(state, body)
        if self._runner.open(context.body, state, body):
            self._start(state, body)
        else:
            end_in_failure(body)
        while self._agenda:
            point = heapq.heappop(self._agenda)
            for ways in self._versions(self._ways.pop(point)):
                context.spend(states=1)
                self._compile_point(point, ways)
        return Clause(head, body)

    def _start(self, state: State, out: Goals) -> None:
        """The first term is decided before any statement runs, except for the input's own rule."""
        if 1 not in state.undecided:
            self._go(1, state, out)
            return
        able = self._context.outlook(state).steps
        if len(timeless_steps(self._context.body, able, state)) == len(self._context.body.steps):
            self._arrive(1, state, out)
            return
        root: Goals = []
        inner: Goals = []
        if self._context.assumed.get(AT_ROOT, True):
            self._go(0, state.copy(), root)
        if not self._context.assumed.get(AT_ROOT, False):
            self._arrive(1, state, inner)
        out.append(Branch([do("at_root")], root, inner))

    def _move_right(self, position: int, state: State, out: Goals) -> None:
        if self._context.grammar.dialect.cursor_moves_right:
            self._arrive(position + 1, state, out)
        else:
            self._go(0, state, out)

    def _arrive(self, cursor: int, state: State, out: Goals) -> None:
        """An undecided term under the cursor is decided before the block runs again.

        Whatever cannot tell the difference runs now all the same, once instead of in each branch.
        """
        if cursor not in state.undecided:
            self._go(cursor, state, out)
            return
        able = self._context.outlook(state).steps
        if not self._runner.run_rule(timeless_steps(self._context.body, able, state), state, out):
            end_in_failure(out)
        elif self._may_reorder(state):
            self._go(0, state, out)
        else:
            self._go(cursor, state, out, deciding=True)

    def _may_reorder(self, state: State) -> bool:
        """Whether to leave for later the terms that have no ``↓`` yet, where that cannot show.

        Deciding many such terms before the child that they wait for would list their combinations.
        """
        return self._is_long and is_confluent(self._context.outlook(state).steps, state)

    def _go(self, cursor: int, state: State, out: Goals, *, deciding: bool = False) -> None:
        if not self._forget(state):
            end_in_failure(out)
            return
        remaining = () if deciding else tuple(state.remaining())
        if not deciding and cursor not in remaining[1:]:
            cursor = 0
        undecided = tuple(sorted(state.undecided))
        point = _Point(-len(undecided), deciding, -len(remaining), cursor, undecided, remaining)
        if point not in self._ways:
            heapq.heappush(self._agenda, point)
        way = _Way(state, Gap(), self._result, self._paths)
        self._ways.setdefault(point, []).append(way)
        out.append(way.gap)

    def _forget(self, state: State) -> bool:
        """Drop what nothing can read any more. Return False if the rule cannot succeed."""
        future = self._context.outlook(state)
        needed = {"⇑"}
        for step in future.steps:
            needed |= {step.flag, *step.reads}
            # A step that cannot run from here is still compiled if a join brings what it awaits.
            if any("↑" in inner.reads for scope in step.scopes for inner in scope.inside):
                needed.add("↑")
        for at in state.remaining():
            needed |= {f"@{at}", f"↓{at}", *([f"#{at}"] if at in self._asked_choices else [])}
            if at in self._context.templated_terms:
                needed.update(self._visible_variables(state))
        state.slots = {name: slot for name, slot in state.slots.items() if name in needed}
        state.stalled &= needed
        return future.viable

    def _visible_variables(self, state: State) -> list[str]:
        """What a word's placeholders can read. In a long rule, more would prevent sharing."""
        names = [name for name in state.slots if name[0] == "$"]
        if self._is_long:
            return [name for name in names if name in self._context.grammar.placeholders]
        return names

    @cached_property
    def _is_long(self) -> bool:
        context = self._context
        if context.rule.unordered or any(
            isinstance(node, tree.Order | tree.Print)
            or (isinstance(node, tree.Operation) and node.operator == "rand")
            for node in tree.walk(context.rule.body)
        ):
            return False
        read = {slot for step in context.all_steps for slot in step.reads}
        paths = (
            len(term.symbols) * (2 if f"⇓{at}" in read else 1) + term.optional
            for at, term in enumerate(self._terms, 1)
        )
        return math.prod(paths) > _LONG_RULE

    def _versions(self, ways: list[_Way]) -> list[list[_Way]]:
        by_shape: dict[object, list[_Way]] = {}
        for way in ways:
            by_shape.setdefault(way.state.shape(), []).append(way)
        most = _CONCISE_VERSIONS if self._context.concise else _VERSIONS
        return list(by_shape.values()) if len(by_shape) <= most else [ways]

    def _compile_point(self, point: _Point, ways: list[_Way]) -> None:
        self._paths = sum(way.paths for way in ways)
        shared = self._paths >= _PATHS_BETWEEN_MEMOS and self._is_long
        if len(ways) == 1 and not shared and not point.is_decision:
            self._result = ways[0].result
            self._proceed(point.cursor, ways[0].state, ways[0].gap.goals)
            return
        state, parameters = join([way.state for way in ways], new_clause=True)
        name = self._context.new_name(f"term {point.cursor}" if point.is_decision else "then")
        for index, way in enumerate(ways):
            arguments = [terms[index] for terms in parameters.values()]
            call = compound(name, *arguments, way.result)
            if shared:
                call = compound("shared_rest", compound(name, *arguments), way.result)
            way.gap.goals.append(Describe(call))
        self._result = Var("Syn")
        self._paths = 1 if shared else self._paths
        head = compound(name, *parameters, self._result)
        if point.is_decision:
            self._context.clauses += self._decisions(point.cursor, state, head)
        else:
            self._context.clauses.append(clause := Clause(head, []))
            self._proceed(point.cursor, state, clause.body)

    def _decisions(self, position: int, before: State, head: Compound) -> list[Clause]:
        term = self._terms[position - 1]
        choices = dict(enumerate(term.symbols, 1))
        if position not in self._asked_choices:
            choices = {1: "|".join(term.symbols)}
        clauses = []
        for choice, label in [*choices.items(), *([(0, "")] if term.optional else [])]:
            if self._context.assumed.get(f"#{position}", bool(choice)) != bool(choice):
                continue
            state = before.copy()
            self._context.note_event(f"#{position}", state)
            state.undecided -= {position}
            set_slot(self._context, state, f"#{position}", Slot(str(choice)))
            body: Goals = []
            self._context.probes.term_decided(position, choice, body)
            if choice:
                moves = self._context.grammar.dialect.cursor_moves_right
                self._go(position if moves else 0, state, body)
            else:
                del state.slots[f"@{position}"]
                self._move_right(position, state, body)
            comment = f"with {label}" if choice else f"without {'|'.join(term.symbols)}"
            clauses.append(Clause(head, body, comment))
        return clauses

    def _proceed(self, cursor: int, state: State, out: Goals) -> None:
        """Run the block, then take the cursor's term or the leftmost one that can go on."""
        if not (
            self._runner.run_rule(self._context.body.steps, state, out) and self._forget(state)
        ):
            end_in_failure(out)
            return
        coming = self._context.outlook(state).coming
        positions = sorted(state.remaining(), key=lambda at: at != cursor)
        if self._may_reorder(state):
            positions.sort(key=lambda at: not state.is_sure(f"↓{at}"))
        for position in positions:
            if position in state.undecided:
                self._go(position, state, out, deciding=True)
                return
            term, down = f"@{position}", f"↓{position}"
            if down not in state.slots:
                continue
            tests: Goals = [
                do("bound", state.slots[name].term)
                for name in (term, down)
                if not state.is_sure(name)
            ]
            is_last_chance = down not in coming or state.is_sure(down)
            if not tests or (is_last_chance and state.is_sure(term)):
                out += tests
                self._generate(position, state, out)
                return
            then: Goals = []
            otherwise: Goals = []
            if is_last_chance:
                tests, then = tests[:1], tests[1:]
            out.append(Branch(tests, then, otherwise))
            self._generate(position, state.copy(), then)
            out = otherwise
            if is_last_chance:
                del state.slots[term]
                self._go(0, state, out)
                return
        self._finish(state, out)

    def _generate(self, position: int, state: State, out: Goals) -> None:
        symbols = self._terms[position - 1].symbols
        synthesized = variable_for(f"⇓{position}")
        probed = self._context.probes.child
        calls: list[Goals] = [
            [Describe(probed(self._child(position, symbol, state)), synthesized)]
            for symbol in symbols
        ]
        chosen = state.slots.get(f"#{position}") if position in self._asked_choices else None
        if len(calls) == 1:
            out += calls[0]
        elif chosen is None:
            out.append(Either(calls))
        elif isinstance(chosen.term, str):
            out += calls[int(chosen.term) - 1]
        else:
            tests = [Do(Infix(chosen.term, "==", str(at))) for at in range(1, len(calls) + 1)]
            out.append(Either([[test, *call] for test, call in zip(tests, calls, strict=True)]))
        self._context.note_event(f"⇓{position}", state)
        del state.slots[f"@{position}"]
        state.assure(f"↓{position}")
        set_slot(self._context, state, f"⇓{position}", Slot(synthesized))
        paths = self._paths
        is_read = f"⇓{position}" in self._context.waiters
        self._paths *= (2 if is_read else 1) * (len(calls) if chosen is None else 1)
        self._move_right(position, state, out)
        self._paths = paths

    def _child(self, position: int, symbol: str, state: State) -> Compound:
        grammar = self._context.grammar
        arguments: list[Term] = [
            str(position),
            quote_atom(symbol),
            state.slots[f"↓{position}"].term,
        ]
        if symbol in grammar.phrases:
            return compound("phrase_child", *arguments)
        if symbol not in grammar.templated:
            return compound("word_child", *arguments)
        variables = tuple(
            Infix(quote_atom(name[1:]), "-", state.slots[name].term)
            for name in self._visible_variables(state)
        )
        return compound("filled_child", *arguments, Listing(variables))

    def _finish(self, state: State, out: Goals) -> None:
        terms = [state.slots[f"@{at}"] for at in state.remaining()]
        if any(term.sure for term in terms):
            end_in_failure(out)
            return
        out += [do("unbound", term.term) for term in terms]
        self._context.probes.rule_ends(state, out)
        empty: Goals = [do("synthesize", Listing(()), self._result)]
        synthesized = state.slots.get("⇑")
        if synthesized is None:
            out += empty
        elif synthesized.sure:
            out.append(Bind(self._result, synthesized.term))
        else:
            given: Goals = [Bind(self._result, synthesized.term)]
            out.append(Branch([do("bound", synthesized.term)], given, empty))
