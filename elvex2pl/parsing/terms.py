"""Write a rule's expressions and patterns as the terms that ``prolog/parser/compiler/`` reads."""

from collections.abc import Iterable, Iterator

from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.prolog_text import data_text, quote_atom
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    ListValue,
    Node,
    Number,
    Structure,
    Text,
    Variable,
)

_CONNECTIVES = {"∧": "and", "∨": "or", "⇒": "implies", "⇔": "iff", "==": "equal", "¬": "not"}
COMPARISONS = frozenset("<≤>≥")
_ARITHMETIC = COMPARISONS | {*"+-*/%", *FUNCTIONS}
_ANY = Constant("_")


def listed(items: Iterable[str]) -> str:
    return f"[{','.join(items)}]"


def slot_term(slot: str) -> str:
    return quote_atom(slot)


def expression_term(value: Expression) -> str:
    match value:
        case Atoms() | Number() | Text() | Constant():
            return "constant('$none')" if value == _ANY else f"constant({data_text(value, {})})"
        case Variable(name):
            return f"slot({slot_term('$' + name)})"
        case tree.Inherited(path):
            return _field("↑", path)
        case tree.ChildSynthesized(position, path):
            return _field(f"⇓{position}", path)
        case tree.Synthesized():
            return _field("⇑", ())
        case tree.ChildInherited(position):
            return f"so_far({slot_term(f'↓{position}')})"
        case tree.Present(position, choice):
            return f"test(present({position},{choice or '_'}))"
        case ListValue(items, tail):
            if not items and tail is None:
                return "constant([])"
            term = expression_term(tail or Constant("NIL"))
            for item in reversed(items):
                term = f"cons({expression_term(item)},{term})"
            return term
        case Structure(features, rests):
            return _structure(features, rests)
        case tree.Operation():
            return _operation(value)
        case tree.Search(subject, category):
            return f"search({expression_term(subject)},{quote_atom(category)})"
        case tree.Sort(subject):
            return f"reordered(sort,{expression_term(subject)})"
    raise AssertionError(value)


def condition_term(value: Expression) -> str:
    term = expression_term(value)
    return term[len("test(") : -1] if term.startswith("test(") else f"true({term})"


def operand_terms(statement: tree.Statement) -> list[str]:
    """The conditions that a statement's own arithmetic puts: a missing operand is an error."""
    values = (child for child in tree.children(statement) if isinstance(child, Expression))
    return list(dict.fromkeys(term for value in values for term in _operand_terms(value)))


def _operand_terms(node: Node) -> Iterator[str]:
    if isinstance(node, tree.Operation) and node.operator in ("∧", "∨", "⇒"):
        first, second = node.operands
        yield from _operand_terms(first)
        reached = "or" if node.operator == "∨" else "implies"
        yield from (f"{reached}({condition_term(first)},{t})" for t in _operand_terms(second))
        return
    if isinstance(node, tree.Operation) and node.operator in _ARITHMETIC:
        kinds = (Variable, tree.Inherited, tree.ChildSynthesized)
        yield from (f"operand({expression_term(x)})" for x in node.operands if isinstance(x, kinds))
    for child in tree.children(node):
        yield from _operand_terms(child)


def _field(slot: str, path: tuple[str, ...]) -> str:
    term = f"slot({slot_term(slot)})"
    return f"field({slot_term(slot)},{listed(map(quote_atom, path))})" if path else term


def _structure(features: tuple[Feature, ...], rests: tuple[Variable, ...]) -> str:
    named: dict[str, str] = {}
    others = []
    for feature in features:
        value = expression_term(feature.value)
        if isinstance(feature.name, str):
            named.setdefault(feature.name, f"{quote_atom(feature.name)}-{value}")
        else:
            others.append(f"named({expression_term(feature.name)},{value})")
    others += map(expression_term, rests)
    return f"structure({listed(named.values())},{listed(others)})"


def _operation(value: tree.Operation) -> str:
    operator, operands = value.operator, value.operands
    if operator == "⊂":
        return f"test(fits({pattern_term(operands[0])},{expression_term(operands[1])}))"
    if operator in ("==", "≠"):
        equal = f"equal({','.join(map(expression_term, operands))})"
        return f"test({equal})" if operator == "==" else f"test(not({equal}))"
    if operator in _CONNECTIVES:
        return f"test({_CONNECTIVES[operator]}({','.join(map(condition_term, operands))}))"
    terms = ",".join(map(expression_term, operands))
    if operator == "∪":
        return f"union({terms})"
    if operator == "reverse":
        return f"reordered(reverse,{terms})"
    if operator in COMPARISONS:
        return f"test(compare({quote_atom(operator)},{terms}))"
    return f"compute({quote_atom(operator)},[{terms}])"


def pattern_term(pattern: Expression, seen: set[str] | None = None) -> str:
    """``seen`` gathers the variables of a pattern in which a repeated one must keep its value."""
    match pattern:
        case Variable(name):
            repeated = seen is not None and name in seen
            if seen is not None:
                seen.add(name)
            return f"{'again' if repeated else 'bind'}({slot_term('$' + name)})"
        case Constant("_"):
            return "any"
        case Constant("NIL"):
            return "nil"
        case Atoms(names):
            return _among([quote_atom(name) for name in sorted(set(names))])
        case Number() | Text() | Constant():
            return _among([data_text(pattern, {})])
        case ListValue(items, tail):
            if not items:
                return _among(["[]"])
            parts = [pattern_term(item, seen) for item in items]
            term = pattern_term(tail, seen) if tail else "end"
            for part in reversed(parts):
                term = f"cons({part},{term})"
            return term
        case Structure(features, rests):
            # FORM tests nothing in a pattern, and stays in the rest.
            tested = [(f.name, f.value) for f in features if isinstance(f.name, str)]
            tested = [(name, value) for name, value in tested if name != "FORM"]
            parts = [f"{quote_atom(name)}-{pattern_term(value, seen)}" for name, value in tested]
            taken = listed(quote_atom(name) for name in sorted({name for name, _ in tested}))
            slots = listed(slot_term("$" + rest.name) for rest in rests)
            return f"structure({listed(parts)},{taken},{slots})"
    # A field of ↑ or of a child is left to the confirmation.
    return "any"


def _among(constants: list[str]) -> str:
    return f"among({listed(constants)})"
