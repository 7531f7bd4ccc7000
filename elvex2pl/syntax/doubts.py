"""Warn of text that is legal, but probably does not mean what its author thinks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.tree import Assign, ChildInherited, Entry, Rule, walk
from elvex2pl.syntax.values import Atoms, Feature, Node, Structure, Variable


def warn_of_doubts(reading: Reading, rules: Sequence[Node], entries: Sequence[Entry]) -> None:
    _other_heads(reading, rules, entries)
    for rule in rules:
        _hyphens(reading, rule)


def head_doubt(features: Sequence[Feature], head: str) -> tuple[Feature, str, str] | None:
    """Find a feature that was probably meant as the head, with a message and a fix."""
    if any(feature.name == head for feature in features):
        return None
    for feature in features:
        name = feature.name
        if isinstance(name, str) and name.upper() in ("HEAD", "PRED"):
            message = f"{name} is an ordinary attribute, and does not select a word"
            fix = f"Write {head}."
            if name in ("HEAD", "PRED"):
                other = "2.17" if name == "PRED" else "2.28"
                fix = f"Write {head}, or give --dialect {other}."
            return feature, message, fix
    return None


def _requests(rules: Sequence[Node]) -> Iterator[Structure]:
    """Yield the structures that rules give to words, where they might misspell the head."""
    phrases = {
        item.symbol if isinstance(item, Rule) else getattr(item, "name", "") for item in rules
    }
    for rule in rules:
        if not (isinstance(rule, Rule) and re.search(r"(?i:head|pred)", rule.source)):
            continue
        words = [at for at, term in enumerate(rule.terms, 1) if phrases.isdisjoint(term.symbols)]
        for node in walk(rule):
            match node:
                case Assign(ChildInherited(position), Structure() as value) if position in words:
                    yield value


def _other_heads(reading: Reading, rules: Sequence[Node], entries: Sequence[Entry]) -> None:
    """An attribute spelled like the head is suspect, unless it is seen beside the real one."""
    head = reading.dialect.head
    deliberate: set[str | Variable] = set()
    doubts: dict[str | Variable, tuple[Feature, str, str]] = {}
    for structure in (*[entry.features for entry in entries], *_requests(rules)):
        features = structure.features
        if doubt := head_doubt(features, head):
            doubts.setdefault(doubt[0].name, doubt)
        else:
            deliberate.update(feature.name for feature in features)
    for name, (feature, message, fix) in doubts.items():
        if name not in deliberate:
            reading.warn(feature.span, message, fix)


def _hyphens(reading: Reading, rule: Node) -> None:
    if reading.dialect.name != "2.28" or not re.search(r"\w-\w", getattr(rule, "source", "")):
        return
    nodes = list(walk(rule))
    uses = Counter(node.name for node in nodes if isinstance(node, Variable))
    for node in nodes:
        if isinstance(node, Variable) and "-" in node.name and uses[node.name] == 1:
            left, _, right = node.name.rpartition("-")
            if left in uses:
                message = f"${node.name} is one variable in Elvex 2.28, not a subtraction"
                reading.warn(node.span, message, f"Write ${left} - {right}.")
        elif isinstance(node, Atoms) and re.fullmatch(r"d-\d+", node.names[0]):
            message = f"{node.names[0]} is a name in Elvex 2.28, and a number in 2.27"
            reading.warn(node.span, message, f"For the number, write {node.names[0][1:]}.")
