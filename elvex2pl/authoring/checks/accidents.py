"""Places whose meaning rests on an accident of Elvex, which elvex2pl may not share."""

from collections import Counter
from collections.abc import Iterable, Iterator

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.authoring.checks.vocabulary import patterns_of
from elvex2pl.compiler.steps import pattern_slots
from elvex2pl.dialects import Dialect
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Feature,
    Input,
    ListValue,
    Node,
    Number,
    Structure,
    Text,
    Variable,
)


def check_accidents(grammar: tree.GrammarTree, inputs: Iterable[Input]) -> Iterator[Finding]:
    for rule in grammar.rules:
        for node in tree.walk(rule.body):
            yield from _in_statement(node, grammar.dialect)
        for pattern in patterns_of(rule.body):
            yield from _in_pattern(pattern, grammar.dialect)
    yield from _in_entries(grammar)
    yield from _captured(grammar, inputs)


def _accident(node: Node, message: str, fix: str) -> Finding:
    return Finding("accident", node.span, message, fix)


def _variables(node: Node) -> dict[str, Variable]:
    return {item.name: item for item in tree.walk(node) if isinstance(item, Variable)}


def _in_statement(node: Node, dialect: Dialect) -> Iterator[Finding]:
    match node:
        case tree.Operation("≤") if dialect.name != "2.28":
            message = f"Elvex {dialect.name} takes ≤ for <, and elvex2pl does not"
            yield _accident(node, message, "Write <, or turn it round with ≥.")
        case tree.Operation("∪", (left, right)):
            lists = {
                item.name
                for item in (left.features if isinstance(left, Structure) else ())
                if isinstance(item.value, ListValue)
            }
            for item in right.features if isinstance(right, Structure) else ():
                if item.name in lists and not isinstance(item.value, Variable):
                    message = f"∪ keeps the list on its left, and ignores this {item.name}"
                    yield _accident(item, message, "Compare lists with ==.")
        case tree.Foreach(_, _, body):
            for inner in tree.walk(body):
                if isinstance(inner, tree.Attest | tree.Guard) or _tests_a_constant(inner):
                    message = "a failure inside foreach ends only that iteration, not the rule"
                    yield _accident(inner, message, "Use if, or set a variable and attest it.")
            yield from _carried(node)
        case tree.Guard(pattern) | tree.Match(pattern):
            compares = dialect.guards_compare_repeats and isinstance(node, tree.Guard)
            slots = [] if compares else pattern_slots(pattern)
            if dialect.bound_variables_test:
                values = (item.value for item in pattern.features)
                slots = [f"${value.name}" for value in values if isinstance(value, Variable)]
            for slot, count in Counter(slots).items():
                if count > 1:
                    message = f"Elvex does not compare the values of {slot} in this pattern"
                    fix = "Use two variables, and attest that they are equal."
                    yield _accident(_variables(pattern)[slot[1:]], message, fix)


def _tests_a_constant(node: Node) -> bool:
    return isinstance(node, tree.Match) and any(
        isinstance(part, Atoms | Number | Text) for part in tree.walk(node.pattern)
    )


def _carried(loop: tree.Foreach) -> Iterator[Finding]:
    """Find a variable that the body reads before the statement that gives it a fresh value."""
    read: dict[str, Variable] = {}
    for item in loop.body.statements if isinstance(loop.body, tree.Block) else ():
        match item:
            case tree.Assign(target, value) | tree.Match(target, value):
                for name in _variables(target).keys() - _variables(value).keys():
                    if name in read:
                        message = f"${name} is read here with its value from the previous iteration"
                        yield _accident(read[name], message, "Assign it first.")
                read = _variables(value) | read
            case tree.Print():
                read = _variables(item) | read


def _in_pattern(pattern: Node, dialect: Dialect) -> Iterator[Finding]:
    for node in tree.walk(pattern):
        if not isinstance(node, Feature):
            continue
        if node.name == "FORM" and dialect.name != "2.28":
            message = f"Elvex {dialect.name} ignores FORM in a pattern, and elvex2pl tests it"
            yield _accident(node, message, "Remove it to have the same texts in both.")
        elif node.value == Constant("TRUE") and dialect.spelling.classic:
            message = "in a pattern, Elvex lets TRUE match any value, and elvex2pl does not"
            yield _accident(node, message, "Write _ for any value.")


def _in_entries(grammar: tree.GrammarTree) -> Iterator[Finding]:
    named: dict[str, dict[str, tree.Entry]] = {}
    for entry in grammar.entries:
        named.setdefault(entry.category, {}).update(
            dict.fromkeys(_variables(entry.features), entry)
        )
        first: dict[object, Feature] = {}
        for item in entry.features.features:
            if first.setdefault(item.name, item).value != item.value:
                message = f"this word has two values of {item.name}, and a request must fit both"
                yield _accident(entry, message, "Write a|b for either value.")
    for rule in grammar.rules:
        own = _variables(rule.body)
        for position, term in enumerate(rule.terms, 1):
            for symbol in term.symbols:
                for name, entry in named.get(symbol, {}).items():
                    if name in own and not _passes_on(rule, position, entry, name):
                        where = f"{entry.span.file}:{entry.span.line}"
                        message = (
                            f"in Elvex, the ${name} of the word at {where} overwrites this one"
                        )
                        yield _accident(own[name], message, "Rename one of them.")


def _passes_on(rule: tree.Rule, position: int, entry: tree.Entry, name: str) -> bool:
    """Whether the rule gives the word's variable the value of its own, so that nothing changes."""
    features = {item for item in entry.features.features if item.value == Variable(name)}
    return any(
        isinstance(node, tree.Assign)
        and node.target == tree.ChildInherited(position)
        and not features.isdisjoint(tree.walk(node.value))
        for node in tree.walk(rule.body)
    ) or any(not features.isdisjoint(tree.walk(x)) for x in patterns_of(rule.body))


def _captured(grammar: tree.GrammarTree, inputs: Iterable[Input]) -> Iterator[Finding]:
    for given in inputs:
        for name, variable in _variables(given).items():
            for rule in grammar.rules:
                if rule.symbol == given.symbol and name in _variables(rule.body):
                    where = f"{rule.span.file}:{rule.span.line}"
                    message = f"in Elvex, the ${name} of the rule at {where} captures this one"
                    yield _accident(variable, message, "Rename one of them.")
                    break
