"""Compile one statement that is ready and has no statements inside it."""

from typing import assert_never

from elvex2pl.compiler.context import RuleContext
from elvex2pl.compiler.expressions import ExpressionLowering, is_union
from elvex2pl.compiler.outlook import is_required
from elvex2pl.compiler.patterns import PatternLowering
from elvex2pl.compiler.state import Slot, State, variable_for
from elvex2pl.compiler.steps import Step, pattern_slots
from elvex2pl.compiler.terms import (
    FAIL,
    Bind,
    Branch,
    Describe,
    Goals,
    Infix,
    Listing,
    Var,
    compound,
    do,
    place,
)
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import quote_atom, quote_string
from elvex2pl.syntax.values import Expression, ListValue, Structure, Variable

_ARROWS = {tree.ChildInherited: "↓", tree.ChildSynthesized: "⇓", tree.Present: "#"}


class StatementLowering:
    """Appends the goals of ``step`` to ``out``, and records its effect in ``state``."""

    def __init__(
        self, context: RuleContext, step: Step, state: State, out: Goals, *, looping: bool
    ) -> None:
        self._context = context
        self._step = step
        self._state = state
        self._out = out
        self._looping = looping
        self._where = place(step.statement.span)
        self._expressions = ExpressionLowering(context.grammar.dialect, state, self._where)

    def lower(self) -> bool:
        """Return False if the statement can only fail."""
        out = self._out
        if self._step.stray:
            return self._report_stray()
        match self._step.statement:
            case tree.Guard(pattern):
                self._match("guard", pattern, tree.Inherited())
            case tree.Match(pattern, subject):
                self._match("matches", pattern, subject)
            case tree.Attest(condition):
                goals = self._expressions.test(condition)
                out += goals
                return goals != [FAIL]
            case tree.Assign(target, value):
                self._assign(target, value)
            case tree.Print(command, arguments):
                values = Listing(tuple(self._expressions.value(item, out) for item in arguments))
                channel = "err" if command.startswith("e") else "out"
                end = quote_string("\n" if command.endswith("ln") else "")
                out.append(do("say", channel, values, end))
            case tree.Order() as order:
                self._order(order)
            case tree.Block() | tree.If() | tree.Deferred() | tree.Foreach():
                raise AssertionError("blocks.py runs the statements that hold others")
            case unknown:
                assert_never(unknown)
        return True

    def _assign(self, target: Expression, value: Expression) -> None:
        if isinstance(target, tree.ChildInherited):
            self._inherit(target.position, value)
        elif isinstance(target, tree.Synthesized):
            self._synthesize(value)
        elif isinstance(target, Variable):
            assigned = self._expressions.value(value, self._out, target.name)
            self._set(f"${target.name}", Slot(assigned))
        else:
            assert isinstance(target, ListValue)
            self._split(target, value)

    def _set(self, name: str, slot: Slot) -> None:
        set_slot(self._context, self._state, name, slot)

    def _report_stray(self) -> bool:
        stray = self._step.stray
        assert isinstance(stray, tree.ChildInherited | tree.ChildSynthesized | tree.Present)
        count = len(self._context.rule.terms)
        message = (
            f"{_ARROWS[type(stray)]}{stray.position} does not exist: "
            f"the rule has {count} term{'' if count == 1 else 's'}"
        )
        self._out += [do("mistake", self._where, '"~w"', Listing((quote_string(message),))), FAIL]
        return False

    def _match(self, goal: str, pattern: Structure, subject: Expression) -> None:
        context, state, out = self._context, self._state, self._out
        own = pattern_slots(pattern)

        def is_wanted(name: str) -> bool:
            return (
                bool(context.templated_terms)
                or own.count(name) > 1
                or name in state.slots
                or any(name in step.reads for step in context.all_steps if step is not self._step)
            )

        lowering = PatternLowering(
            context.grammar.dialect, state, is_wanted, strict=goal == "guard"
        )
        value = self._expressions.value(subject, out, "Subject")
        out.append(do(goal, lowering.term(pattern), value))
        for name, slot in lowering.bindings:
            self._set(name, self._unless_untouched(name, slot))
        for name in dict(lowering.bindings):
            if not state.is_sure(name) and self._is_vital(name):
                out.append(do("bound", state.slots[name].term))
                state.assure(name)

    def _unless_untouched(self, name: str, new: Slot) -> Slot:
        old = self._state.slots.get(name)
        if old is None or new.sure or self._context.grammar.dialect.bound_variables_test:
            return new
        kept = variable_for(name)
        self._out.append(
            Branch([do("bound", new.term)], [Bind(kept, new.term)], [Bind(kept, old.term)])
        )
        return Slot(kept, old.sure)

    def _is_vital(self, name: str) -> bool:
        """Whether the rule cannot succeed if the variable is left unbound here."""
        if self._looping:
            return False
        without = self._state.copy()
        del without.slots[name]
        return not self._context.outlook(without).viable

    def _inherit(self, position: int, value: Expression) -> None:
        name = f"↓{position}"
        down = variable_for(name)
        final = (
            not self._looping
            and is_required(self._context.rule.terms, position, self._state)
            and all(
                writer is self._step or writer.excludes(self._step)
                for writer in self._context.writers[name]
            )
        )
        goal = "may_inherit" if is_union(value) and not final else "inherit"
        self._out.append(do(goal, self._expressions.term(value, self._out), down))
        self._set(name, Slot(down))

    def _synthesize(self, value: Expression) -> None:
        out = self._out
        if old := self._state.slots.get("⇑"):
            twice = do("misuse", self._where, quote_string("⇑ is assigned a second time"))
            out.append(twice if old.sure else Branch([do("bound", old.term)], [twice], []))
        term = self._expressions.term(value, out)
        if not (
            isinstance(term, Var) and isinstance(value, tree.Inherited | tree.ChildSynthesized)
        ):
            result = variable_for("⇑")
            out.append(do("synthesize", term, result))
            term = result
        self._set("⇑", Slot(term))

    def _split(self, target: ListValue, value: Expression) -> None:
        names = pattern_slots(target)
        parts = [variable_for(name) for name in names]
        items = self._expressions.value(value, self._out, "List")
        self._out.append(do("split_list", items, self._where, *parts))
        for name, part in zip(names, parts, strict=True):
            self._set(name, Slot(part))

    def _order(self, order: tree.Order) -> None:
        positions = tuple(map(str, order.positions))
        if order.kind.startswith("by"):
            slots = self._state.slots
            keys = tuple(Infix(at, "-", slots[order.kind[-1] + at].term) for at in positions)
            path = Listing(tuple(map(quote_atom, order.path)))
            self._out.append(Describe(compound("order_by", Listing(keys), path, self._where)))
        else:
            argument = Listing(positions) if order.kind == "chain" else positions[0]
            item = Infix("order", "-", compound(order.kind, argument))
            self._out.append(Describe(Listing((item,))))


def set_slot(context: RuleContext, state: State, name: str, slot: Slot) -> None:
    """Give a slot a value, which may wake the steps that were found waiting for it."""
    if not state.is_sure(name):
        waiters = context.waiters.get(name, set())
        state.stalled -= waiters
        state.noted -= waiters
    state.slots[name] = slot
