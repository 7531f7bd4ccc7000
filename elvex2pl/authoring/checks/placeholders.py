"""Each ``$name`` of a text that no variable can fill."""

from collections.abc import Iterator, Sequence, Set

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.errors import Span
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import PLACEHOLDER, tree_string
from elvex2pl.syntax.spelling import table_word
from elvex2pl.syntax.values import Input, Node, Text, Variable
from elvex2pl.tables.rows import read_rows
from elvex2pl.tables.sources import read_tables


def check_placeholders(files: GrammarFiles, inputs: Sequence[Input]) -> Iterator[Finding]:
    """A word is filled by its own variables, those of a rule that asks for it, and an input's."""
    grammar = files.tree()
    of_inputs = _variables(*inputs)
    callers: dict[str, set[str]] = {}
    for rule in grammar.rules:
        own = _variables(rule.body)
        for symbol in {symbol for term in rule.terms for symbol in term.symbols}:
            callers.setdefault(symbol, set()).update(own)
    words = [
        (x.span, x.category, x.text, _variables(x.features)) for x in grammar.entries if x.text
    ]
    words += table_templates(files)
    for span, category, text, own in words:
        if "$" in text:
            yield from _unfilled(span, text, own | callers.get(category, set()) | of_inputs)
    # A string may travel to any word.
    anywhere = of_inputs.union(
        _variables(*grammar.entries), *callers.values(), *(x[3] for x in words)
    )
    for item in (*grammar.rules, *grammar.entries, *inputs):
        for string in _unprinted_strings(item):
            span = string.span if string.span.file else item.span
            yield from _unfilled(span, string.value, anywhere)


def table_templates(files: GrammarFiles) -> Iterator[tuple[Span, str, str, set[str]]]:
    """Yield the place, category, text and variables of the tables' words that have a ``$``."""
    if not files.tables().templated:
        return
    sources = files.table_sources()
    rows = [
        (table, row)
        for table in read_tables(sources.paths(), files.sources.encoding)
        for row in read_rows(table.text, table.kind, lambda _: None)
        if "$" in row[3] or "$" in row[4] or "@" in row[4]
    ]
    of_macros = _variables(*files.tree().macros.values())

    def variables(cell: str) -> set[str]:
        return {*PLACEHOLDER.findall(cell), *(of_macros if "@" in cell else ())}

    of_lemmas: dict[tuple[str, str], set[str]] = {}
    for table, (_, category, _, lemma, cell) in rows:
        if table.kind == "pattern":
            of_lemmas.setdefault((category, lemma), set()).update(variables(cell))
    for table, (line, category, key, text, cell) in rows:
        if table.kind != "pattern" and "$" in text:
            own = variables(cell) | of_lemmas.get((category, key), set())
            yield Span(table.name, line), category, tree_string(table_word(text)), own


def _variables(*nodes: Node) -> set[str]:
    return {x.name for node in nodes for x in tree.walk(node) if isinstance(x, Variable)}


def _unprinted_strings(node: Node) -> Iterator[Text]:
    """``print`` shows a string as it is written."""
    nodes = list(tree.walk(node))
    printed = {id(x) for item in nodes if isinstance(item, tree.Print) for x in tree.walk(item)}
    return (x for x in nodes if isinstance(x, Text) and id(x) not in printed)


def _unfilled(span: Span, text: str, variables: Set[str]) -> Iterator[Finding]:
    for name in PLACEHOLDER.findall(text):
        if name not in variables:
            fix = f"{did_you_mean(name, variables, '$')} For a plain $, write \\${name}.".lstrip()
            yield Finding("unfilled", span, f"nothing fills ${name}, so it is written as ?", fix)
