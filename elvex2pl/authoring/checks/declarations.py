"""Declarations that do not fit the rules, and examples that do not fit the declarations."""

from collections.abc import Iterator

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.authoring.checks.vocabulary import Vocabulary, names_attributes_by_variable
from elvex2pl.errors import Span
from elvex2pl.generation.reasons import indented, reason_of
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.loading.program import Program
from elvex2pl.reporting.suggestions import did_you_mean, near_names, suggestion
from elvex2pl.syntax import tree
from elvex2pl.syntax.declarations.nodes import KINDS, Field, Reference
from elvex2pl.syntax.spelling import NAME_ATTRIBUTES
from elvex2pl.syntax.values import Atoms, Input

_KIND = "declaration"


def check_declarations(grammar: tree.GrammarTree, names: Vocabulary) -> Iterator[Finding]:
    declarations = grammar.inputs.declarations
    nodes = [node for item in declarations for node in tree.walk(item)]
    symbols = {rule.symbol for rule in grammar.rules}
    used = {node.name for node in nodes if isinstance(node, Reference)}
    for item in declarations:
        if item.is_start and item.name not in symbols:
            message = f"{item.name} is declared as a start symbol, but has no rule"
            yield Finding(_KIND, item.span, message, did_you_mean(item.name, symbols), "error")
        elif not item.is_start and item.name not in used:
            fix = did_you_mean(item.name, used - set(KINDS), "@")
            yield Finding(_KIND, item.span, f"nothing uses the type @{item.name}", fix)
    sides = (names.given, names.read, names.words)
    attributes = {name for side in sides for name in side.attributes}
    values = {value for side in sides for value in side.values}
    opaque = names_attributes_by_variable(grammar)
    for node in nodes:
        if isinstance(node, Reference) and node.category and node.category not in names.heads:
            fix = did_you_mean(node.category, names.heads)
            yield Finding(_KIND, node.span, f"no word has the category {node.category}", fix)
        elif not isinstance(node, Field) or node.name in NAME_ATTRIBUTES | {"FORM"}:
            continue
        elif node.name in attributes:
            yield from _misspelt_values(node, {v for a, v in values if a == node.name}, names)
        elif not opaque:
            message = f"the feature {node.name} is declared, but no rule or word has it"
            fix = did_you_mean(node.name, attributes)
            yield Finding(_KIND, node.span, message, fix, "warning" if fix else "note")


def _misspelt_values(field: Field, known: set[str], names: Vocabulary) -> Iterator[Finding]:
    declared = {choice.names[0]: choice for choice in field.choices if isinstance(choice, Atoms)}
    for name in declared.keys() - known - names.loose:
        if near := near_names(name, known - declared.keys()):
            message = f"the value {name} of {field.name} is declared, but no rule or word has it"
            yield Finding(_KIND, declared[name].span, message, suggestion(near))


def check_declared_examples(files: GrammarFiles, inputs: list[Input]) -> Iterator[Finding]:
    """``inputs`` are those of the examples that must have a text."""
    if declared := [given for given in inputs if given.symbol in files.tree().inputs.starts]:
        program = Program(files)
        for given in declared:
            if reason := reason_of(program, given):
                place = Span(given.span.file, given.span.line)
                message = "this example breaks the declaration"
                yield Finding(_KIND, place, message, indented(reason), "error")
