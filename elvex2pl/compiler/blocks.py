"""Run Elvex's passes over a block at compile time, leaving straight-line goals.

A step that is certainly ready is compiled where the pass reaches it. One whose readiness depends
on the data is compiled under a test, and stays pending on the other path.
"""

from collections.abc import Callable, Sequence

from elvex2pl.compiler.context import Probes, RuleContext
from elvex2pl.compiler.expressions import ExpressionLowering
from elvex2pl.compiler.state import SET, Slot, State, join, variable_for
from elvex2pl.compiler.statements import StatementLowering, set_slot
from elvex2pl.compiler.steps import Scope, Step
from elvex2pl.compiler.terms import (
    FAIL,
    UNBOUND,
    Bind,
    Branch,
    Clause,
    Describe,
    Goals,
    Listing,
    Var,
    compound,
    do,
    end_in_failure,
    place,
)
from elvex2pl.syntax import tree

Action = Callable[[State, Goals], bool]
"""Appends goals and updates the state. Returns False if the goals can only fail."""

_CONNECTIVES = frozenset("¬∧∨⇒⇔")
_COMPARISONS = frozenset({"==", "≠", "⊂"})


class BlockRunner:
    """Its methods are actions, once given the block or step to work on."""

    def __init__(self, context: RuleContext, *, looping: bool = False) -> None:
        self._context = context
        self._looping = looping
        self._attempts = 0
        self._comparisons_wait = False
        self._probes = Probes() if looping else context.probes

    def open(self, scope: Scope, state: State, out: Goals) -> bool:
        """Make the steps of a block pending, and run its guard."""
        state.slots.update((step.flag, SET) for step in scope.steps)
        state.stalled.difference_update(step.flag for step in scope.steps)
        self._probes.block_opens(scope, out)
        return scope.guard is None or self._execute(scope.guard, state, out)

    def run(self, steps: Sequence[Step], state: State, out: Goals) -> bool:
        """Make passes until one achieves nothing. Each useful pass ends at least one step."""
        notes_first = self._context.grammar.dialect.passes_note_readiness
        for _ in range(sum(1 + sum(len(s.inside) for s in step.scopes) for step in steps)):
            before = self._attempts
            noted = {step: self._doubts(step, state) for step in steps} if notes_first else {}
            for step in steps:
                for scope in step.scopes:
                    if not self._resume(scope, state, out):
                        return False
                doubts = noted[step] if notes_first else self._doubts(step, state)
                if doubts is None or self._can_wait(step, state):
                    continue
                if not self._attempt(step, doubts, state, out):
                    return False
            if self._attempts == before:
                break
        return True

    def _resume(self, scope: Scope, state: State, out: Goals) -> bool:
        """Go on with a branch that was left waiting. Steps that share a flag share its test."""
        waiting = [step for step in scope.inside if step.flag in state.slots]
        flags = {state.slots[step.flag] for step in waiting}
        shared = self._context.concise and len(flags) == 1 < len(waiting)
        if not shared or (flag := flags.pop()).sure:
            return not waiting or self.run(scope.steps, state, out)
        if all(self._doubts(step, state) is None for step in waiting):
            return True

        def pending(state: State, out: Goals) -> bool:
            state.slots.update((step.flag, SET) for step in waiting)
            return self.run(scope.steps, state, out)

        def absent(state: State, out: Goals) -> bool:
            for step in waiting:
                del state.slots[step.flag]
            return self._looping or self._context.outlook(state).viable

        return self._branch([do("bound", flag.term)], pending, absent, state, out)

    def run_rule(self, steps: Sequence[Step], state: State, out: Goals) -> bool:
        """Run a rule's own block. Children come next, and may bind the input's open variables.

        That can change the outcome of a comparison, so those that were put off are made now.
        """
        if not self._context.concise:
            return self.run(steps, state, out)
        self._comparisons_wait = True
        passes = self.run(steps, state, out)
        self._comparisons_wait = False
        return passes and self.run(steps, state, out)

    def _can_wait(self, step: Step, state: State) -> bool:
        """Whether an ``if`` would only leave flags now, and will test the same when they matter."""
        statement, context = step.statement, self._context
        if not (isinstance(statement, tree.If) and context.concise and not self._looping):
            return False
        operators = set()
        for node in tree.walk(statement.condition):
            if isinstance(node, tree.Operation):
                operators.add(node.operator)
            elif isinstance(node, tree.Search | tree.Sort | tree.ChildInherited):
                return False
        harmless = _CONNECTIVES | _COMPARISONS if self._comparisons_wait else _CONNECTIVES
        if step.stray or not operators <= harmless or not all(map(state.is_sure, step.waits)):
            return False
        return all(
            scope.guard is None
            and all(
                not inner.waits <= state.slots.keys() or self._can_wait(inner, state)
                for inner in scope.steps
            )
            for scope in step.scopes
        ) and not any(step.reads & later.writes for later in context.outlook(state).steps)

    def _doubts(self, step: Step, state: State) -> dict[str, Slot] | None:
        """The unsure slots on which the step's readiness hangs, or None if it is not ready."""
        needed = [step.flag, *sorted(step.waits)]
        if step.flag in state.stalled or any(name not in state.slots for name in needed):
            return None
        state.noted.add(step.flag)
        return {name: state.slots[name] for name in needed if not state.slots[name].sure}

    def _attempt(self, step: Step, doubts: dict[str, Slot], state: State, out: Goals) -> bool:
        if any(name not in state.slots for name in step.waits):
            return True
        self._attempts += 1
        doubts = {
            name: slot for name, slot in doubts.items() if state.slots[name] != Slot(slot.term)
        }

        def when_ready(state: State, out: Goals) -> bool:
            del state.slots[step.flag]
            for name in step.waits:
                state.assure(name)
            return self._execute(step, state, out)

        def otherwise(state: State, out: Goals) -> bool:
            if set(doubts) == {step.flag}:
                del state.slots[step.flag]
            elif step.flag in state.noted:
                state.stalled.add(step.flag)
            return self._looping or self._context.outlook(state).viable

        tests: Goals = [
            do("bound", term) for term in dict.fromkeys(s.term for s in doubts.values())
        ]
        return self._branch(tests, when_ready, otherwise, state, out)

    def _branch(
        self, condition: Goals, then: Action, otherwise: Action, state: State, out: Goals
    ) -> bool:
        if not condition:
            return then(state, out)
        if condition == [FAIL]:
            return otherwise(state, out)
        bodies: tuple[Goals, Goals] = ([], [])
        ends: list[tuple[State, Goals]] = []
        for action, body in zip((then, otherwise), bodies, strict=True):
            end = state.copy()
            if action(end, body):
                ends.append((end, body))
            else:
                end_in_failure(body)
        out.append(Branch(condition, *bodies))
        if not ends:
            return False
        joined, made = join([end for end, _ in ends])
        for variable, terms in made.items():
            for (_, body), term in zip(ends, terms, strict=True):
                body.append(Bind(variable, term))
        state.become(joined)
        return True

    def _entering(self, scope: Scope) -> Action:
        return lambda state, out: self.open(scope, state, out) and self.run(scope.steps, state, out)

    def _execute(self, step: Step, state: State, out: Goals) -> bool:
        context = self._context
        context.spend(states=1)
        context.note_event(step.flag, state)
        statement = step.statement
        expressions = ExpressionLowering(context.grammar.dialect, state, place(statement.span))
        self._probes.step_starts(step, state, out)
        if step.stray or not (step.scopes or step.loop):
            passes = StatementLowering(context, step, state, out, looping=self._looping).lower()
            if passes:
                self._probes.step_ends(step, state, out)
            return passes
        if isinstance(statement, tree.Foreach):
            items = Var("Items")
            subject = expressions.value(statement.items, out, "List")
            out.append(do("loop_items", subject, place(statement.span), items))
            self._loop(step, f"${statement.variable.name}", items, state, out)
            self._probes.step_ends(step, state, out)
            return True
        if isinstance(statement, tree.If):
            then, otherwise = map(self._entering, step.scopes)
            if step.flag in context.assumed:
                return (then if context.assumed[step.flag] else otherwise)(state, out)
            return self._branch(expressions.test(statement.condition), then, otherwise, state, out)
        return self._entering(step.scopes[0])(state, out)

    def _loop(self, step: Step, item: str, items: Var, state: State, out: Goals) -> None:
        """Compile ``foreach`` to a nonterminal that threads the slots which its body writes."""
        assert step.loop
        name = self._context.new_name("foreach")
        state.slots.pop(item, None)
        carried = sorted(step.writes - {item})
        fixed = sorted((step.reads - step.writes) & state.slots.keys())
        names = [*fixed, *carried]
        before = {slot: variable_for(slot) for slot in names}
        element, more = variable_for(item), Var("More")
        inner = State({slot: Slot(before[slot], state.is_sure(slot)) for slot in names})
        inner.slots[item] = Slot(element)

        work: Goals = []
        if not BlockRunner(self._context, looping=True)._entering(step.loop)(inner, work):
            work.append(FAIL)
        after = [variable_for(slot) for slot in carried]
        final = [variable_for(slot) for slot in carried]
        changed = [inner.slots.get(slot, Slot(UNBOUND)).term for slot in carried]
        unchanged = [before[slot] for slot in carried]
        iteration = Branch(work, list(map(Bind, after, changed)), list(map(Bind, after, unchanged)))
        again = compound(name, more, *(before[slot] for slot in fixed), *after, *final)
        self._context.clauses += [
            Clause(compound(name, "[]", *before.values(), *unchanged), []),
            Clause(
                compound(name, Listing((element,), more), *before.values(), *final),
                [iteration, Describe(again)],
            ),
        ]

        given = [state.slots.get(slot, Slot(UNBOUND)).term for slot in names]
        results = [variable_for(slot) for slot in carried]
        out.append(Describe(compound(name, items, *given, *results)))
        for slot, result in zip(carried, results, strict=True):
            set_slot(self._context, state, slot, Slot(result, state.is_sure(slot)))
