"""Lower expressions: to an open term where a value is needed, to goals where a test is."""

from elvex2pl.compiler.patterns import PatternLowering
from elvex2pl.compiler.state import State
from elvex2pl.compiler.terms import (
    FAIL,
    NIL,
    Bind,
    Branch,
    Do,
    Goals,
    Infix,
    Listing,
    Not,
    Term,
    Var,
    do,
)
from elvex2pl.compiler.values import open_term
from elvex2pl.dialects import Dialect
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import quote_atom
from elvex2pl.syntax.values import Expression, Structure, Variable

_COMPARISONS = {"<": "<", "≤": "<=", ">": ">", "≥": ">="}
_TESTS = frozenset({"⇒", "⇔", "∨", "∧", "¬", "==", "≠", "⊂", *_COMPARISONS})
_FALSE_CONSTANTS = frozenset({NIL, "any(_)", "'$false'"})


def is_union(expression: Expression) -> bool:
    return isinstance(expression, tree.Operation) and expression.operator == "∪"


def negation(goals: Goals) -> Goals:
    if not goals:
        return [FAIL]
    if goals == [FAIL]:
        return []
    return goals[0].goals if len(goals) == 1 and isinstance(goals[0], Not) else [Not(goals)]


def conditional(condition: Goals, then: Goals, otherwise: Goals) -> Goals:
    if not condition:
        return then
    return otherwise if condition == [FAIL] else [Branch(condition, then, otherwise)]


def disjunction(left: Goals, right: Goals) -> Goals:
    return left if right == [FAIL] else conditional(left, [], right)


class ExpressionLowering:
    """Expressions whose slots are all ready in ``state``. Preparatory goals go to ``out``."""

    def __init__(self, dialect: Dialect, state: State, where: str) -> None:
        self._dialect = dialect
        self._state = state
        self._where = where

    def term(self, expression: Expression, out: Goals) -> Term:
        """An open feature term, as the steps of ``prolog/rules/goal_expansion.pl`` take."""
        slots = self._state.slots
        match expression:
            case Variable(name):
                return slots[f"${name}"].term
            case tree.Synthesized():
                return slots["⇑"].term
            case tree.Inherited(path):
                return _field(slots["↑"].term, path)
            case tree.ChildSynthesized(position, path):
                return _field(slots[f"⇓{position}"].term, path)
            case tree.ChildInherited(position):
                return self._assigned_so_far(f"↓{position}", out)
            case tree.Operation("∪", (left, right)):
                return Infix(self.term(left, out), "\\/", self.term(right, out))
            case (
                tree.Operation() | tree.Present() | tree.Search() | tree.Sort() | tree.PrologCall()
            ):
                return self._computed(expression, out)
        return open_term(
            expression,
            lambda inner: self.term(inner, out),
            lambda variable: self.term(variable, out),
            self._rests,
        )

    def value(self, expression: Expression, out: Goals, hint: str = "Value") -> str | Var:
        """A constant or a variable that holds the runtime's form of the value."""
        term = self.term(expression, out)
        if isinstance(term, Var) or (isinstance(term, str) and _needs_no_expansion(term)):
            return term
        result = Var(hint)
        out.append(do("value_or_nil" if is_union(expression) else "value", term, result))
        return result

    def operand(self, expression: Expression, out: Goals) -> Term:
        """What a test takes: any open feature term but a union, whose clash gives NIL."""
        return self.value(expression, out) if is_union(expression) else self.term(expression, out)

    def test(self, expression: Expression) -> Goals:
        """Goals that succeed at most once: none if always true, ``[FAIL]`` if never."""
        out: Goals = []
        match expression:
            case tree.Present(position, choice):
                return self._presence(position, choice)
            case tree.Operation("¬", (operand,)):
                return negation(self.test(operand))
            case tree.Operation("∧", (left, right)):
                both = [*self.test(left), *self.test(right)]
                return [FAIL] if FAIL in both else both
            case tree.Operation("∨", (left, right)):
                return disjunction(self.test(left), self.test(right))
            case tree.Operation("⇒", (left, right)):
                return disjunction(negation(self.test(left)), self.test(right))
            case tree.Operation("⇔", (left, right)) if _has_equivalence(right):
                # Writing the right side twice would double the clause at each level.
                truth = Var("Truth")
                out += conditional(self.test(right), [Bind(truth, "yes")], [Bind(truth, "no")])
                holds: Goals = [Do(Infix(truth, "==", "yes"))]
                return [*out, *conditional(self.test(left), holds, negation(holds))]
            case tree.Operation("⇔", (left, right)):
                return conditional(self.test(left), self.test(right), negation(self.test(right)))
            case tree.Operation("==", (left, right)):
                return self._equality(left, right)
            case tree.Operation("≠", (left, right)):
                return negation(self._equality(left, right))
            case tree.Operation("⊂", (Structure() as pattern, subject)):
                lowering = PatternLowering(self._dialect, self._state, lambda _: False, strict=True)
                whole = self.term(subject, out)
                return (
                    [*out, do("fits", lowering.term(pattern), whole)] if pattern.features else out
                )
            case tree.Operation(operator, operands) if operator in _COMPARISONS:
                values = [self.operand(operand, out) for operand in operands]
                name = quote_atom(_COMPARISONS[operator])
                return [*out, do("compare_numbers", name, *values, self._where)]
        value = self.operand(expression, out)
        if isinstance(value, str):
            return [FAIL] if value in _FALSE_CONSTANTS else []
        return [*out, do("truthy", value)]

    def _rests(self, structure: Structure) -> list[Term]:
        terms = [self._state.slots[f"${rest.name}"].term for rest in structure.rests]
        return [term for term in terms if isinstance(term, Var)]

    def _assigned_so_far(self, name: str, out: Goals) -> Term:
        slot = self._state.slots.get(name)
        if slot is None or slot.sure:
            return slot.term if slot else NIL
        value = Var("SoFar")
        out.append(Branch([do("bound", slot.term)], [Bind(value, slot.term)], [Bind(value, NIL)]))
        return value

    def _computed(self, expression: Expression, out: Goals) -> Var:
        result = Var("Result")
        match expression:
            case tree.Search(subject, category):
                request = self.value(subject, out)
                out.append(do("search_entries", request, quote_atom(category), result))
            case tree.Sort(subject, attribute):
                path = Listing((quote_atom(attribute),) if attribute else ())
                out.append(do("sort_items", self.value(subject, out), path, self._where, result))
            case tree.PrologCall(name, arguments):
                values = Listing(tuple(self.value(argument, out) for argument in arguments))
                out.append(do("prolog_call", quote_atom(name), values, self._where, result))
            case tree.Operation(operator, operands) if operator not in _TESTS:
                values = Listing(tuple(self.value(operand, out) for operand in operands))
                out.append(do("compute", quote_atom(operator), values, self._where, result))
            case _:
                true, false = Bind(result, "'TRUE'"), Bind(result, "'$false'")
                out += conditional(self.test(expression), [true], [false])
        return result

    def _presence(self, position: int, choice: int | None) -> Goals:
        slot = self._state.slots.get(f"#{position}")
        chosen = slot.term if slot else "1"
        if isinstance(chosen, str):
            return [] if (chosen != "0" if choice is None else chosen == str(choice)) else [FAIL]
        if choice is None:
            return [Do(Infix(chosen, "\\==", "0"))]
        return [Do(Infix(chosen, "==", str(choice)))]

    def _equality(self, left: Expression, right: Expression) -> Goals:
        out: Goals = []
        values = [self.operand(left, out), self.operand(right, out)]
        values.sort(key=lambda value: isinstance(value, str))
        exact = values[1] == NIL or not self._dialect.any_equals_all
        return [*out, do("equal" if exact else "alike", *values)]


def _has_equivalence(expression: Expression) -> bool:
    return any(
        isinstance(node, tree.Operation) and node.operator == "⇔" for node in tree.walk(expression)
    )


def _field(source: Term, path: tuple[str, ...]) -> Term:
    for name in path:
        source = Infix(source, "/", quote_atom(name))
    return source


def _needs_no_expansion(constant: str) -> bool:
    return constant != "list([])" and not (constant.startswith('"') and "$" in constant)
