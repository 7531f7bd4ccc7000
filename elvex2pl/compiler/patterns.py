"""Lower the pattern of a guard or of ``⊂``, and tell which of its variables are sure to be set.

The certainty follows the expansion in ``prolog/rules/patterns.pl``.
"""

from collections.abc import Callable

from elvex2pl.compiler.state import Slot, State, variable_for
from elvex2pl.compiler.terms import Term, Var, compound
from elvex2pl.compiler.values import open_term
from elvex2pl.dialects import Dialect
from elvex2pl.syntax.values import Constant, Expression, ListValue, Structure, Variable


class PatternLowering:
    """One pattern. After ``term``, ``bindings`` has the values that it gives, in order."""

    def __init__(
        self, dialect: Dialect, state: State, wanted: Callable[[str], bool], *, strict: bool
    ) -> None:
        self._dialect = dialect
        self._known = dict(state.slots)
        self._wanted = wanted
        self._strict = strict
        self.bindings: list[tuple[str, Slot]] = []

    def term(self, pattern: Expression, *, sure: bool = True) -> Term:
        """``sure`` says that the pattern, if it passes, has met a value of its own kind."""
        return open_term(
            pattern,
            lambda inner: self._inner(inner, sure),
            self._attribute,
            lambda structure: [
                self._variable(rest, sure)
                for rest in structure.rests
                if self._wanted(f"${rest.name}")
            ],
        )

    def _inner(self, pattern: Expression, sure: bool) -> Term:
        dialect = self._dialect
        if isinstance(pattern, Variable):
            return self._variable(pattern, sure and dialect.any_binds)
        if pattern == Constant("_"):
            return Var("_")
        if isinstance(pattern, Structure | ListValue):
            entered = self._strict or (
                dialect.missing_structure_binds and isinstance(pattern, Structure)
            )
            sure = sure and entered and dialect.any_is_empty
        return self.term(pattern, sure=sure)

    def _attribute(self, variable: Variable) -> Term:
        known = self._known.get(f"${variable.name}")
        return known.term if known else Var("_")

    def _variable(self, variable: Variable, sure: bool) -> Term:
        name = f"${variable.name}"
        new = variable_for(name)
        if not self._wanted(name):
            return new
        term: Term = new
        old = self._known.get(name)
        test = self._test_of_bound_variables()
        if old and test:
            term = compound(test, old.term, new)
            sure = sure or old.sure
        self._known[name] = Slot(new, sure)
        self.bindings.append((name, Slot(new, sure)))
        return term

    def _test_of_bound_variables(self) -> str | None:
        if self._dialect.bound_variables_test:
            return "again"
        return "same" if self._strict and self._dialect.guards_compare_repeats else None
