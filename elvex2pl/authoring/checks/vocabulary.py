"""Where a grammar gives and where it reads each attribute and value."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from elvex2pl.errors import ElvexError, Span
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.syntax import tree
from elvex2pl.syntax.inputs import read_structure
from elvex2pl.syntax.values import Atoms, Feature, Node, Structure, Variable
from elvex2pl.tables.rows import read_rows
from elvex2pl.tables.sources import read_tables

_READ_CELLS = 3000
"""Beyond this many distinct cells, a table's names are gathered without parsing."""


@dataclass
class Side:
    """The distinct places of each attribute, and of each attribute with an atom."""

    attributes: dict[str, set[Span]] = field(default_factory=lambda: defaultdict(set))
    values: dict[tuple[str, str], set[Span]] = field(default_factory=lambda: defaultdict(set))

    def add(self, node: Node, place: Span | None = None) -> None:
        for item in tree.walk(node):
            if isinstance(item, Feature):
                self.add_feature(item, place)

    def add_feature(self, feature: Feature, place: Span | None = None) -> None:
        if isinstance(feature.name, str):
            self.attributes[feature.name].add(place or feature.span)
            for name in feature.value.names if isinstance(feature.value, Atoms) else ():
                self.values[feature.name, name].add(place or feature.span)


class Vocabulary:
    """Rules give or read a name. Words do both, and inputs give names that no file shows."""

    def __init__(self, files: GrammarFiles, inputs: Iterable[Structure] = ()) -> None:
        grammar = files.tree()
        self.given, self.read, self.words, self.inputs = Side(), Side(), Side(), Side()
        self.loose: set[str] = set()
        """Atoms that stand outside a feature, and so may belong to any attribute."""
        self.heads: dict[str, set[str]] = defaultdict(set)
        """For each category of words, its heads. The empty one stands for an entry without."""
        self.tabled: set[str] = set()
        """The categories that have rows in a table."""
        for rule in grammar.rules:
            self._add_rule(rule)
        for entry in grammar.entries:
            self.words.add(entry.features)
            self.heads[entry.category].update(heads_of(entry.features, grammar.dialect.head))
        for structure in grammar.morphology.cell_features():
            self.words.add(structure)
        for structure in inputs:
            self.inputs.add(structure)
        self._add_tables(files)
        self.attributes = {name for side in self.sides for name in side.attributes}

    @property
    def sides(self) -> tuple[Side, ...]:
        return self.given, self.read, self.words, self.inputs

    def attribute_uses(self, name: str) -> int:
        return sum(len(side.attributes.get(name, ())) for side in self.sides)

    def value_uses(self, attribute: str, name: str) -> int:
        return sum(len(side.values.get((attribute, name), ())) for side in self.sides)

    def _add_rule(self, rule: tree.Rule) -> None:
        tested = {id(node) for pattern in patterns_of(rule.body) for node in tree.walk(pattern)}
        owned: set[int] = set()
        for node in tree.walk(rule.body):
            match node:
                case Feature():
                    (self.read if id(node) in tested else self.given).add_feature(node)
                    owned.add(id(node.value))
                case Atoms(names) if id(node) not in owned:
                    self.loose.update(names)
                case tree.Operation("==" | "≠" | "∪" as operator, operands):
                    self._add_comparison(operator, operands)
                case tree.PrologCall():
                    self.read.add(node)
                case tree.Sort(_, str(attribute)):
                    self.read.attributes[attribute].add(node.span)
            for attribute in getattr(node, "path", ()):
                self.read.attributes[attribute].add(node.span)

    def _add_comparison(self, operator: str, operands: Iterable[Node]) -> None:
        for operand in operands:
            if isinstance(operand, Structure) and operator != "∪":
                self.read.add(operand)

    def _add_tables(self, files: GrammarFiles) -> None:
        grammar = files.tree()
        for table in read_tables(files.table_sources().paths(), files.sources.encoding):
            cells: dict[str, int] = {}
            for line, category, key, _, cell in read_rows(table.text, table.kind, lambda _: None):
                cells.setdefault(cell, line)
                if table.kind != "morpho":
                    self.heads[category].add(key)
                    self.tabled.add(category)
            for cell, line in cells.items():
                place = Span(table.name, line)
                if len(cells) > _READ_CELLS and "@" not in cell:
                    self._skim(cell, place)
                    continue
                try:
                    self.words.add(read_structure(cell, grammar.dialect, grammar.macros), place)
                except ElvexError:
                    self._skim(cell, place)

    def _skim(self, cell: str, place: Span) -> None:
        for attribute, atoms in re.findall(r"([\w-]+)\s*:\s*([\w|-]*)", cell):
            self.words.attributes[attribute].add(place)
            for name in filter(None, atoms.split("|")):
                self.words.values[attribute, name].add(place)


def patterns_of(node: Node) -> Iterator[Node]:
    """Yield the pattern of each guard and ``⊂``."""
    for item in tree.walk(node):
        match item:
            case tree.Guard(pattern) | tree.Match(pattern) | tree.Operation("⊂", (pattern, _)):
                yield pattern


def heads_of(structure: Structure, head: str) -> tuple[str, ...]:
    for feature in structure.features:
        if feature.name == head and isinstance(feature.value, Atoms):
            return feature.value.names
    return ("",)


def names_attributes_by_variable(grammar: tree.GrammarTree) -> bool:
    return any(
        isinstance(node, Feature) and isinstance(node.name, Variable)
        for rule in grammar.rules
        for node in tree.walk(rule.body)
    )
