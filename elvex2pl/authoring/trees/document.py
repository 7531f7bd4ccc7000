"""Trees as one JSON document, in which each node, rule and structure stands once."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from elvex2pl.authoring.trees.derivation import Derivation
from elvex2pl.authoring.trees.reading import InputTrees

FORMAT = 1


def document(results: Sequence[InputTrees]) -> dict[str, Any]:
    """Give the data that ``docs/trees.md`` describes."""
    tables = _Tables()
    inputs = [
        {
            "input": result.input,
            "texts": [
                {"text": x.text, "trees": list(map(tables.add, x.trees)), "more": x.more}
                for x in result.texts
            ],
            "more": result.more,
        }
        for result in results
    ]
    return {
        "format": FORMAT,
        "inputs": inputs,
        "nodes": tables.nodes,
        "rules": tables.rules,
        "features": tables.features,
    }


def json_text(data: Any) -> str:
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")


def finite(data: Any) -> Any:
    """Spell the numbers that JSON lacks as ``inf``, ``-inf`` and ``nan``."""
    if isinstance(data, dict):
        return {key: finite(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(finite, data))
    return str(data) if isinstance(data, float) and not math.isfinite(data) else data


class _Tables:
    def __init__(self) -> None:
        self.nodes: list[dict[str, Any]] = []
        self.rules: list[dict[str, Any]] = []
        self.features: list[Any] = []
        self._by_identity: dict[int, int] = {}
        self._rule_numbers: dict[tuple[Any, ...], int] = {}
        self._feature_numbers: dict[str, int] = {}

    def add(self, root: Derivation) -> int:
        agenda, known = [root], self._by_identity
        while agenda:
            node = agenda[-1]
            if id(node) in known:
                agenda.pop()
            elif waiting := [child for child in node.children if id(child) not in known]:
                agenda.extend(reversed(waiting))
            else:
                known[id(node)] = len(self.nodes)
                self.nodes.append(self._record(node))
        return known[id(root)]

    def _record(self, node: Derivation) -> dict[str, Any]:
        record: dict[str, Any] = {
            "category": node.category,
            "inherited": self._structure(node.inherited),
            "synthesized": self._structure(node.synthesized),
        }
        if node.rule is None:
            return record | {"text": node.text, "file": node.file, "line": node.line}
        key = (node.rule, node.source, node.classes, node.separator, node.file, node.line)
        if key not in self._rule_numbers:
            self._rule_numbers[key] = len(self.rules)
            names = ("heading", "source", "classes", "separator", "file", "line")
            self.rules.append(dict(zip(names, key, strict=True)))
        children = [self._by_identity[id(child)] for child in node.children]
        return record | {"rule": self._rule_numbers[key], "children": children}

    def _structure(self, structure: Mapping[str, Any]) -> int:
        if id(structure) not in self._by_identity:
            number = self._feature_numbers.setdefault(repr(structure), len(self.features))
            if number == len(self.features):
                self.features.append(finite(structure))
            self._by_identity[id(structure)] = number
        return self._by_identity[id(structure)]
