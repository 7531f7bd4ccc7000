"""The constants that rules give each attribute, over which a partial query ranges.

``prolog/api/attribute_domains.pl`` describes the facts. A key is written here as its Prolog text.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import PLACEHOLDER, data_text, number_text, quote_atom
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    ListValue,
    Node,
    Number,
    Text,
    Variable,
)

_COMPARISONS = frozenset(["==", "≠", "<", "≤", ">", "≥"])


def constant_facts(rules: Iterable[tree.Rule]) -> str:
    constants: dict[str, set[str]] = defaultdict(set)
    copies: dict[str, set[str]] = defaultdict(set)
    for rule in rules:
        _gather(rule, constants, copies)
    lines = [":- discontiguous rule_constants/2, rule_copies/2.\n"]
    for name, table in (("rule_constants", constants), ("rule_copies", copies)):
        lines += [
            f"{name}({key}, [{', '.join(sorted(values))}]).\n"
            for key, values in sorted(table.items())
            if values
        ]
    return "".join(lines)


def _gather(rule: tree.Rule, constants: dict[str, set[str]], copies: dict[str, set[str]]) -> None:
    holders: dict[str, set[str]] = defaultdict(set)
    met: list[tuple[Expression, Expression]] = []
    for node in tree.walk(rule.body):
        if isinstance(node, Feature) and isinstance(node.name, str):
            for key, value in _held(quote_atom(node.name), node.value):
                constants[key].update(_constants(value))
                if isinstance(value, Variable):
                    holders[value.name].add(key)
                elif source := _path_key(value):
                    copies[source].add(key)
        elif isinstance(node, tree.Operation) and node.operator in _COMPARISONS:
            left, right = node.operands
            met += [(left, right), (right, left)]
        elif isinstance(node, tree.Assign):
            met.append((node.target, node.value))
            if isinstance(node.target, Variable) and (source := _path_key(node.value)):
                holders[node.target.name].add(source)
    for subject, value in met:
        if isinstance(subject, Variable):
            for key in holders[subject.name]:
                constants[key].update(_constants(value))
        elif source := _path_key(subject):
            constants[source].update(_constants(value))
    for keys in holders.values():
        for key in keys:
            copies[key] |= keys - {key}


def _held(key: str, value: Expression) -> Iterator[tuple[str, Expression]]:
    if isinstance(value, ListValue):
        for item in value.items:
            yield from _held(key if key.startswith("item(") else f"item({key})", item)
    else:
        yield key, value


def _path_key(node: Node) -> str | None:
    """The last attribute of ``↑.a.b`` or ``⇓i.a.b``."""
    if isinstance(node, tree.Inherited | tree.ChildSynthesized) and node.path:
        return quote_atom(node.path[-1])
    return None


def _constants(value: Expression) -> list[str]:
    if isinstance(value, Atoms):
        return list(map(quote_atom, value.names))
    if isinstance(value, Number):
        return [number_text(value.value)]
    if isinstance(value, Text) and not PLACEHOLDER.search(value.value):
        return [data_text(value, {})]
    return ["'TRUE'"] if value == Constant("TRUE") else []
