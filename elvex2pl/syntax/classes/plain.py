"""Restate a grammar in plain Elvex 2.28, and say what that cannot carry."""

import re
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from elvex2pl.dialects import DIALECTS, Dialect
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.morphology.inflection import plain_entries
from elvex2pl.syntax.prolog_text import DOLLAR_GUARD
from elvex2pl.syntax.spelling import fresh_name
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    ListValue,
    Node,
    Text,
    Variable,
)

_NAME = re.compile(r"[\w\-À-ÖØ-öø-ÿŸ]+", re.ASCII)
_RESERVED = re.compile(
    "U|attest|by|deferred|else|eprint|eprintln|floor|if|max|min|order|print|println|rand"
)
_NIL = Constant("NIL")
_ANY = Constant("_")
_LOST = {
    "wordless_text": "a derivation without a word gives an empty text",
    "any_binds": "a pattern treats an explicit _ in its subject as a value",
    "words_share_variables": "a word returns its variables open, and shares none with its siblings",
    "input_fills_forms": "an input's variable fills a FORM only in the rule that binds it",
    "patterns_chain": "the lemma of a pattern row never names another pattern row",
}


class Plain(NamedTuple):
    grammar: tree.GrammarTree
    losses: list[Diagnostic]


def plain_grammar(grammar: tree.GrammarTree) -> Plain:
    """Return the grammar without our extensions, and what Elvex 2.28 will miss in it."""
    dialect = grammar.dialect
    if dialect.head != "HEAD":
        message = f"a {dialect.name} grammar cannot be restated in 2.28"
        reason = "Its words are chosen by other rules, and its patterns differ."
        raise ElvexError(Diagnostic(NOWHERE, message, fix=reason))

    def at(span: Span, message: str, fix: str) -> Diagnostic:
        lines = grammar.files.get(span.file, "").split("\n", span.line)
        return Diagnostic(span, message, "warning", lines[span.line - 1], fix)

    rules = tuple(_restated(rule, dialect) for rule in grammar.rules)
    forms = list(plain_entries(grammar))
    entries = [entry for entry in forms if not entry.inflection]
    nodes = [node for item in (*rules, *entries) for node in tree.walk(item)]
    losses = []
    if lost := [what for switch, what in _LOST.items() if _differs(dialect, switch)]:
        message = f"this is a {dialect.name} grammar, and some differences cannot be written out"
        losses.append(Diagnostic(NOWHERE, f"{message}: in 2.28 {'; '.join(lost)}", "warning"))
    unreadable: dict[str, Span] = {}
    for node in nodes:
        for what in _unreadable(node):
            unreadable.setdefault(what, node.span)
    for what, span in unreadable.items():
        fix = "elvex2pl reads it, given --dialect 2.28."
        losses.append(at(span, f"kept {what}, which Elvex 2.28 itself cannot read", fix))
    for entry in forms:
        if entry.inflection:
            message = f"dropped this {entry.category}: Elvex cannot inflect a FORM"
            losses.append(at(entry.span, message, "Declare the words that it needs to know."))
    for kind, items in (("rule", rules), ("entry", entries)):
        if weighted := [item for item in items if item.weight != 100]:
            counted = kind if len(weighted) == 1 else {"rule": "rules", "entry": "entries"}[kind]
            message = f"dropped the weight of {len(weighted)} {counted}"
            fix = "--part lexicon prints the lexicon without them." if kind == "entry" else ""
            losses.append(at(weighted[0].span, message, fix))
    if declarations := grammar.inputs.declarations:
        fix = "Inputs are then not checked, and true, false and null lose their meaning."
        losses.append(at(declarations[0].span, "dropped the declaration of inputs", fix))
    plain = tree.GrammarTree(
        DIALECTS["2.28"],
        tuple(tree.changed(rule, weight=100) for rule in rules),
        tuple(tree.changed(entry, weight=100) for entry in entries),
        grammar.macros,
        grammar.files,
    )
    return Plain(plain, losses)


def _unreadable(node: Node) -> Iterator[str]:
    names: tuple[str, ...] = ()
    match node:
        case Text(text) | tree.Entry(str(text)) if DOLLAR_GUARD in text:
            yield "the escape \\$"
    match node:
        case Atoms(names) | tree.Term(names) | tree.Inherited(names):
            pass
        case tree.ChildSynthesized(_, names):
            pass
        case Feature(str(name)) | tree.Rule(name) | tree.Entry(_, name):
            names = (name,)
        case tree.Foreach():
            yield "foreach"
        case tree.PrologCall():
            yield "a call of Prolog"
        case tree.Search():
            yield "search"
        case Feature(Variable()):
            yield "an attribute named by a variable"
        case Variable(name) if not _NAME.fullmatch(name):
            yield f"the variable ${name}"
        case ListValue(items) if any(isinstance(item, Text | Constant) for item in items):
            yield "a string, NIL or _ as an item of a list"
        case tree.Operation(name) if name in FUNCTIONS and FUNCTIONS[name].since is None:
            yield f"the function {name}"
        case tree.Operation(_, operands) if _ANY in operands:
            yield "_ as an operand"
    for name in names:
        if _RESERVED.fullmatch(name) or not _NAME.fullmatch(name):
            yield f"the name {name}"


def _differs(dialect: Dialect, switch: str) -> bool:
    return bool(getattr(dialect, switch) != getattr(DIALECTS["2.28"], switch))


def _restated(rule: tree.Rule, dialect: Dialect) -> tree.Rule:
    """Spell out two meanings that changed: ``_`` equalled all, and guards did not compare."""
    nodes = list(tree.walk(rule.body))
    taken = {node.name for node in nodes if isinstance(node, Variable)}
    setters = [node.pattern for node in nodes if isinstance(node, tree.Match)]
    targets = [node.target for node in nodes if isinstance(node, tree.Assign)]
    bound = [node for part in (*setters, *targets) for node in tree.walk(part)]
    may_be_any = {node.name for node in bound if isinstance(node, Variable)}

    def change(node: Node) -> Node:
        if isinstance(node, tree.Guard) and not dialect.guards_compare_repeats:
            return _last_variable_wins(node, taken)
        if isinstance(node, tree.Operation) and node.operator in ("==", "≠"):
            return _loose_equality(node, may_be_any) if dialect.any_equals_all else node
        return node

    return tree.changed(rule, body=tree.rewritten(rule.body, change))


def _last_variable_wins(guard: tree.Guard, taken: set[str]) -> tree.Guard:
    last = {node.name: node for node in tree.walk(guard) if isinstance(node, Variable)}

    def change(node: Node) -> Node:
        if not isinstance(node, Variable) or last[node.name] is node:
            return node
        return tree.changed(node, name=fresh_name(node.name, taken))

    return tree.rewritten(guard, change)


def _loose_equality(test: tree.Operation, may_be_any: set[str]) -> Expression:
    def apply(operator: str, *operands: Expression) -> Expression:
        return tree.Operation(operator, operands, span=test.span)

    def is_doubtful(side: Expression) -> bool:
        if isinstance(side, Variable):
            return side.name in may_be_any
        return bool(getattr(side, "path", ()))

    if _NIL in test.operands:
        return test
    ways: list[Expression] = [] if _ANY in test.operands else [apply("==", *test.operands)]
    for side, other in (test.operands, test.operands[::-1]):
        if side == _ANY:
            ways = [apply("≠", other, _NIL)]
            break
        if is_doubtful(side):
            is_any = apply("∧", apply("¬", side), apply("≠", side, _NIL))
            is_constant = isinstance(other, Atoms | Text)
            ways.append(is_any if is_constant else apply("∧", is_any, apply("≠", other, _NIL)))
    if len(ways) == 1 and _ANY not in test.operands:
        return test
    equal = reduce(lambda left, right: apply("∨", left, right), ways)
    return equal if test.operator == "==" else apply("¬", equal)
