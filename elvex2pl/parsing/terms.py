"""Write a rule's statements, expressions and patterns as ``prolog/parser/compiler/`` reads them."""

from collections.abc import Iterable, Iterator
from typing import assert_never

from elvex2pl.compiler.context import GrammarContext
from elvex2pl.compiler.steps import Step
from elvex2pl.parsing.blanks import CONNECTIVES, blank_variables, drops_blanks, may_be_blank
from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.prolog_text import data_text, quote_atom, quote_string
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    ListValue,
    Node,
    Number,
    Structure,
    Text,
    Variable,
)

COMPARISONS = frozenset("<≤>≥")
_ARITHMETIC = COMPARISONS | {*"+-*/%"}
_ANY = Constant("_")
_GIVEN = {
    "number": "operand({0})",
    "text": "true({0})",
    "list": "or(true({0}),equal({0},constant('NIL')))",
}
"""The condition that an operand of each kind is there. ``operand`` also asks for a number."""

Action = tuple[Iterable[str], str]
"""The slots that an action of ``rule_clauses.pl`` writes, and its term."""


def listed(items: Iterable[str]) -> str:
    return f"[{','.join(items)}]"


def slot_term(slot: str) -> str:
    return quote_atom(slot)


def call_name(call: tree.PrologCall) -> str:
    """An operator that is a string is never computed, and is named as it stands."""
    return quote_string(f"the call of {call.indicator}")


class TermWriter:
    """For one rule. ``blanks`` are the attributes of ``blanks.py``."""

    def __init__(self, rule: tree.Rule, grammar: GrammarContext, blanks: frozenset[str]) -> None:
        self._rule, self._grammar, self._blanks = rule, grammar, blanks
        self._blank_variables = blank_variables(rule)

    def actions(self, step: Step) -> list[Action]:
        """What a step does itself, apart from the statements inside it."""
        if step.stray:
            return [((), "attest(not(yes))")]
        values = (child for child in tree.children(step.statement) if isinstance(child, Expression))
        needs = dict.fromkeys(term for value in values for term in self._operand_needs(value))
        return [*(((), f"attest({need})") for need in needs), *self._own_actions(step)]

    def _own_actions(self, step: Step) -> Iterator[Action]:
        flag = slot_term(step.flag)
        match step.statement:
            case tree.Guard(pattern):
                yield step.writes, self._match("guard", pattern, tree.Inherited())
            case tree.Match(pattern, subject):
                yield step.writes, self._match("subsume", pattern, subject)
            case tree.Attest(condition):
                yield (), f"attest({self._condition(condition)})"
            case tree.Assign(target) as assignment:
                if isinstance(target, tree.Synthesized):
                    yield (), "attest(not(assigned('⇑')))"
                yield step.writes, self._assignment(assignment, step)
            case tree.If(condition):
                yield [step.flag], f"note({flag},{self._condition(condition)})"
            case tree.Block() | tree.Deferred():
                yield [step.flag], f"note({flag},yes)"
            case tree.Order(kind, positions):
                yield ["order"], f"order({quote_atom(kind)},{listed(map(str, positions))})"
            case tree.Print():
                pass
            case tree.Foreach():
                raise AssertionError("plans.py writes loops")
            case unknown:
                assert_never(unknown)

    def _match(self, mode: str, pattern: Expression, subject: Expression) -> str:
        return f"match({mode},{self._pattern_on(mode, pattern, subject)})"

    def _assignment(self, assignment: tree.Assign, step: Step) -> str:
        target, value = assignment.target, assignment.value
        if isinstance(target, ListValue):
            return self._match("split", target, value)
        (slot,) = step.writes
        # A clash in ↓i only keeps that child from being generated.
        free = isinstance(target, Variable) or (isinstance(value, tree.Operation) and slot != "⇑")
        kept = not drops_blanks(self._rule, assignment, self._grammar.phrases)
        return f"{'set' if free else 'give'}({slot_term(slot)},{self.expression(value, kept)})"

    def expression(self, value: Expression, blanks_kept: bool = True) -> str:
        match value:
            case Atoms() | Number() | Text() | Constant():
                return "constant('$none')" if value == _ANY else f"constant({data_text(value, {})})"
            case Variable(name):
                return f"slot({slot_term('$' + name)})"
            case tree.Inherited(path):
                return _field("field", "↑", path)
            case tree.ChildSynthesized(position, path):
                kind = "field" if self._blanks.isdisjoint(path[-1:]) else "field_or_blank"
                return _field(kind, f"⇓{position}", path)
            case tree.Synthesized():
                return "slot('⇑')"
            case tree.ChildInherited(position):
                return f"so_far({slot_term(f'↓{position}')})"
            case tree.Present(position, choice):
                return f"test(present({position},{choice or '_'}))"
            case ListValue(items, tail):
                if not items and tail is None:
                    return "constant([])"
                term = self.expression(tail or Constant("NIL"), blanks_kept)
                for item in reversed(items):
                    term = f"cons({self.expression(item, blanks_kept)},{term})"
                return term
            case Structure():
                return self._structure(value, blanks_kept)
            case tree.Operation("∪", operands):
                return f"union({','.join(self.expression(x, blanks_kept) for x in operands)})"
            case tree.Operation():
                return self._operation(value)
            case tree.Search(subject, category):
                return f"search({self.expression(subject)},{quote_atom(category)})"
            case tree.PrologCall():
                return f"compute({call_name(value)},[])"
            case tree.Sort(subject):
                return f"reordered(sort,{self.expression(subject)})"
        raise AssertionError(value)

    def _condition(self, value: Expression) -> str:
        term = self.expression(value)
        return term[len("test(") : -1] if term.startswith("test(") else f"true({term})"

    def _operand_needs(self, node: Node) -> Iterator[str]:
        """The conditions that arithmetic and functions put: a missing operand is an error."""
        if isinstance(node, tree.Operation) and node.operator in ("∧", "∨", "⇒"):
            first, second = node.operands
            yield from self._operand_needs(first)
            reached = "or" if node.operator == "∨" else "implies"
            for need in self._operand_needs(second):
                yield f"{reached}({self._condition(first)},{need})"
            return
        if isinstance(node, tree.Operation):
            for kind, operand in zip(_operand_kinds(node.operator), node.operands, strict=False):
                if isinstance(operand, Variable | tree.Inherited | tree.ChildSynthesized):
                    yield _GIVEN[kind].format(self.expression(operand))
        for child in tree.children(node):
            yield from self._operand_needs(child)

    def _structure(self, structure: Structure, blanks_kept: bool) -> str:
        named: dict[str, str] = {}
        others, blank = [], []
        for feature in structure.features:
            value = self.expression(feature.value, blanks_kept)
            if not isinstance(feature.name, str):
                others.append(f"named({self.expression(feature.name)},{value})")
            elif feature.name not in named:
                named[feature.name] = f"{quote_atom(feature.name)}-{value}"
                if blanks_kept and may_be_blank(feature.value, self._blank_variables):
                    blank.append(feature.name)
        others += map(self.expression, structure.rests)
        term = f"structure({listed(named.values())},{listed(others)})"
        hiding = [named[name] for name in blank if others and name not in self._blanks]
        marked = [named[name] for name in blank if name in self._blanks]
        return f"blanks({term},{listed(hiding)},{listed(marked)})" if hiding or marked else term

    def _operation(self, value: tree.Operation) -> str:
        operator, operands = value.operator, value.operands
        if operator == "⊂":
            return f"test(fits({self._pattern_on('condition', *operands)}))"
        if operator in CONNECTIVES:
            return f"test({CONNECTIVES[operator]}({','.join(map(self._condition, operands))}))"
        terms = ",".join(map(self.expression, operands))
        if operator in ("==", "≠"):
            return f"test(equal({terms}))" if operator == "==" else f"test(not(equal({terms})))"
        if operator == "reverse":
            return f"reordered(reverse,{terms})"
        if operator in COMPARISONS:
            return f"test(compare({quote_atom(operator)},{terms}))"
        computed = f"compute({quote_atom(operator)},[{terms}])"
        is_test = operator in FUNCTIONS and FUNCTIONS[operator].gives == "truth"
        return f"test(true({computed}))" if is_test else computed

    def _pattern_on(self, mode: str, pattern: Expression, subject: Expression) -> str:
        inherited = isinstance(subject, tree.Inherited)
        term = _pattern(pattern, frozenset() if inherited else self._blanks)
        return f"{term},{self.expression(subject)}"


def _operand_kinds(operator: str) -> tuple[str, ...]:
    if operator in FUNCTIONS:
        return FUNCTIONS[operator].takes
    return ("number", "number") if operator in _ARITHMETIC else ()


def _field(kind: str, slot: str, path: tuple[str, ...]) -> str:
    term = f"slot({slot_term(slot)})"
    return f"{kind}({slot_term(slot)},{listed(map(quote_atom, path))})" if path else term


def _pattern(pattern: Expression, blanks: frozenset[str]) -> str:
    match pattern:
        case Variable(name):
            return f"bind({slot_term('$' + name)})"
        case Constant("_"):
            return "any"
        case Constant("NIL"):
            return "nil"
        case Atoms(names):
            return f"among({listed(map(quote_atom, sorted(set(names))))})"
        case Number() | Text() | Constant():
            return f"among([{data_text(pattern, {})}])"
        case ListValue(items, tail):
            if not items:
                return "empty"
            term = _pattern(tail, blanks) if tail else "end"
            for item in reversed(items):
                term = f"cons({_pattern(item, blanks)},{term})"
            return term
        case Structure(features, rests):
            # FORM tests nothing in a pattern, and stays in the rest.
            tested = [(f.name, f.value) for f in features if isinstance(f.name, str)]
            tested = [(name, value) for name, value in tested if name != "FORM"]
            parts = [f"{quote_atom(name)}-{_pattern(value, blanks)}" for name, value in tested]
            named = sorted({name for name, _ in tested})
            taken = listed(map(quote_atom, named))
            marked = listed(quote_atom(name) for name in named if name in blanks)
            slots = listed(slot_term("$" + rest.name) for rest in rests)
            return f"structure({listed(parts)},{taken},{marked},{slots})"
    # A field of ↑ or of a child is left to the confirmation.
    return "any"
