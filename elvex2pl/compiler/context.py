"""What compiling one rule needs to know, and what it has produced so far."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from elvex2pl.compiler.outlook import Outlook, outlook, writers_by_slot
from elvex2pl.compiler.state import State
from elvex2pl.compiler.steps import Scope, Step, scope_of
from elvex2pl.compiler.terms import Clause, Compound, Goals
from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, LimitError
from elvex2pl.limits import Limits
from elvex2pl.syntax import tree
from elvex2pl.syntax.bounds import make_room

AT_ROOT = "root"
"""Whether the rule is one of the input's own symbol."""

_LOOKS_PER_STATE = 128
"""Looking at this many statements or slots takes as long as compiling a point or a statement."""


@dataclass(frozen=True)
class GrammarContext:
    dialect: Dialect
    limits: Limits
    phrases: frozenset[str]
    templated: frozenset[str]
    """Categories whose words may have a placeholder, which reads the calling rule's variables."""
    placeholders: frozenset[str]
    """The slots that strings of the grammar name."""
    random: frozenset[str]
    """Phrases that can reach ``rand()``."""


class Probes:
    """The places where a traced variant of a rule adds goals. An ordinary rule adds none."""

    def rule_starts(self, state: State, out: Goals) -> None: ...

    def block_opens(self, scope: Scope, out: Goals) -> None: ...

    def step_starts(self, step: Step, state: State, out: Goals) -> None: ...

    def step_ends(self, step: Step, state: State, out: Goals) -> None: ...

    def term_decided(self, position: int, choice: int, out: Goals) -> None: ...

    def rule_ends(self, state: State, out: Goals) -> None: ...

    def child(self, call: Compound) -> Compound:
        return call


@dataclass
class RuleContext:
    grammar: GrammarContext
    rule: tree.Rule
    number: int
    clauses: list[Clause] = field(default_factory=list)
    """The auxiliary nonterminals."""
    probes: Probes = field(default_factory=Probes)
    concise: bool = False
    """Aim at clauses that are easy to read: an ``if`` is tested only once a statement inside it can
    run, and fewer states are kept apart. The rule means the same, but may take more states."""
    assumed: Mapping[str, bool] = field(default_factory=dict)
    """Outcomes to take for granted: of an ``if`` by its flag, of ``#i``, and of ``AT_ROOT``."""
    earlier: dict[str, frozenset[str]] = field(default_factory=dict)
    """For each event that can happen, in the order first met, those that can come before it."""
    _names: int = 0
    _work: int = 0

    @cached_property
    def body(self) -> Scope:
        body = scope_of(self.rule, self.grammar.dialect)
        # The clause nests once for each enclosing statement, and at worst for each term.
        make_room(2 * max((len(s.path) for s in body.inside), default=0) + len(self.rule.terms))
        return body

    @cached_property
    def writers(self) -> dict[str, list[Step]]:
        return writers_by_slot(self.body.inside)

    @cached_property
    def waiters(self) -> dict[str, set[str]]:
        """For each slot, the flags of the steps that wait for it."""
        found: dict[str, set[str]] = {}
        for step in self.all_steps:
            for slot in step.waits:
                found.setdefault(slot, set()).add(step.flag)
        return found

    @cached_property
    def all_steps(self) -> list[Step]:
        steps = list(self.body.inside)
        for step in steps:
            steps += step.loop.inside if step.loop else ()
        return steps

    @cached_property
    def templated_terms(self) -> frozenset[int]:
        return frozenset(
            position
            for position, term in enumerate(self.rule.terms, 1)
            if not self.grammar.templated.isdisjoint(term.symbols)
        )

    @property
    def executed(self) -> set[Step]:
        return {step for step in self.all_steps if step.flag in self.earlier}

    def note_event(self, event: str, state: State) -> None:
        self.earlier[event] = self.earlier.get(event, frozenset()) | state.earlier
        state.earlier |= {event}

    def outlook(self, state: State) -> Outlook:
        self.spend(looks=len(self.body.inside) + len(state.slots))
        return outlook(self.rule.terms, self.body, state)

    def new_name(self, purpose: str) -> str:
        """A name for an auxiliary nonterminal. No symbol or library predicate is spelt so."""
        self._names += 1
        return f"{self.rule.symbol}/{self.number}.{self._names} {purpose}"

    def spend(self, *, states: int = 0, looks: int = 0) -> None:
        """Count the work, so that the limit is reached as soon in a long rule as in a short one."""
        self._work += states * _LOOKS_PER_STATE + looks
        if self._work > self.grammar.limits.states * _LOOKS_PER_STATE:
            raise LimitError(
                Diagnostic(
                    self.rule.span,
                    f"this rule for {self.rule.symbol} can run in too many orders: "
                    f"its schedule passes the limit of {self.grammar.limits.states:,} states",
                    fix="Split the rule into smaller ones, or raise --max-states.",
                )
            )
