"""Run every check, and put the findings in the order of the files."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from elvex2pl.authoring.checks.accidents import check_accidents
from elvex2pl.authoring.checks.declarations import check_declarations, check_declared_examples
from elvex2pl.authoring.checks.features import check_features
from elvex2pl.authoring.checks.findings import Finding, listing
from elvex2pl.authoring.checks.placeholders import check_placeholders, table_templates
from elvex2pl.authoring.checks.prolog_calls import check_prolog_calls
from elvex2pl.authoring.checks.statements import check_rule, single_uses
from elvex2pl.authoring.checks.symbols import check_symbols
from elvex2pl.authoring.checks.vocabulary import Vocabulary
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.compiler.grammar import idle_statements
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, LimitError, Span
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import tree
from elvex2pl.syntax.inputs import read_input
from elvex2pl.syntax.prolog_text import PLACEHOLDER
from elvex2pl.syntax.values import Input

_FOLDED_FROM = 3

_REFERENT = "referent"
"""A discourse starts from this symbol by itself."""


class Report(NamedTuple):
    dialect: str | None
    """None if the grammar could not be read and none was named."""
    findings: list[Finding]
    was_read: bool = True


def check_grammar(files: GrammarFiles, starts: Collection[str] = ()) -> Report:
    """The start symbols are ``starts``, the declared ones, and those of all the examples.

    In the files of a base, only the errors and warnings that the extension causes are kept.
    """
    report = _check_all(files, starts)
    if not files.sources.bases or not report.was_read:
        return report
    inherited = files.inherited()
    caused = {x for x in report.findings if x.span.file in inherited and x.severity != "note"}
    if caused:
        base = GrammarFiles(files.sources.base(), files.limits, files.texts, files.origin)
        known = {(item.span, item.kind) for item in _check_all(base, ()).findings}
        caused = {item for item in caused if (item.span, item.kind) not in known}
    kept = [item for item in report.findings if item.span.file not in inherited or item in caused]
    return report._replace(findings=kept)


def _check_all(files: GrammarFiles, starts: Collection[str]) -> Report:
    try:
        grammar, tables = files.tree(), files.tables()
    except LimitError:
        raise
    except ElvexError as error:
        return Report(files.sources.dialect, list(_converted("syntax", error.diagnostics)), False)
    inputs, fruitful, findings = _example_inputs(files)
    names = Vocabulary(files, [given.features for given in inputs])
    symbols = {rule.symbol for rule in grammar.rules}
    for start in starts:
        if start not in symbols:
            fix = did_you_mean(start, symbols)
            raise ElvexError(Diagnostic(NOWHERE, f"the grammar has no rule for {start}", fix=fix))
    starts = {*starts, *(given.symbol for given in inputs if given.symbol in symbols)}
    starts |= symbols & grammar.inputs.starts.keys()
    if starts and _REFERENT in symbols:
        starts.add(_REFERENT)
    for note in grammar.notes:
        findings += _converted("classes" if note.severity == "note" else "doubtful", [note])
    findings += _converted("table", tables.problems())
    findings += check_symbols(grammar, names.heads, starts)
    findings += _in_rules(files)
    findings += check_prolog_calls(files)
    findings += check_features(grammar, names, starts)
    findings += check_placeholders(files, inputs)
    findings += check_declarations(grammar, names)
    findings += check_declared_examples(files, fruitful)
    findings += check_accidents(grammar, inputs)
    distinct = {(item.span, item.kind, item.message): item for item in findings}
    lines = {name: text.split("\n") for name, text in grammar.files.items()}
    ordered = sorted(distinct.values(), key=lambda item: item.span)
    return Report(grammar.dialect.name, [_with_line(item, lines) for item in ordered])


def folded(findings: list[Finding]) -> list[Finding]:
    """Let the first of many like findings in one file stand for the others."""
    groups: dict[object, list[Finding]] = {}
    for item in findings:
        like: object = item
        if item.kind == "table":
            like = (item.span.file, re.sub(r"`[^`]*`", "", item.message))
        elif item.kind == "accident" or (item.severity == "note" and item.kind != "classes"):
            like = (item.span.file, item.kind, item.fix)
        groups.setdefault(like, []).append(item)
    kept: list[Finding] = []
    for first, *others in groups.values():
        if len(others) < _FOLDED_FROM:
            kept += [first, *others]
        else:
            lines = listing(dict.fromkeys(str(item.span.line) for item in others), 8)
            more = f"; {len(others):,} more like it, at lines {lines} (--all lists them)"
            kept.append(first._replace(message=first.message + more))
    return sorted(kept, key=lambda item: item.span)


def _converted(kind: str, diagnostics: Iterable[Diagnostic]) -> Iterator[Finding]:
    for span, message, severity, source_line, fix in diagnostics:
        yield Finding(kind, span, message, fix, severity, source_line)


def _with_line(finding: Finding, lines: dict[str, list[str]]) -> Finding:
    text, number = lines.get(finding.span.file, []), finding.span.line
    if finding.source_line or not 0 < number <= len(text):
        return finding
    return finding._replace(source_line=text[number - 1])


def _example_inputs(files: GrammarFiles) -> tuple[list[Input], list[Input], list[Finding]]:
    """Give all the inputs, those that must have a text, and the mistakes."""
    grammar = files.tree()
    inputs: list[Input] = []
    fruitful: list[Input] = []
    mistakes: list[Diagnostic] = []
    examples = []
    for path in (path for layer in files.sources.layers() for path in layer.own("examples")):
        try:
            examples += read_examples(path, files.sources.encoding)
        except ElvexError as error:
            mistakes += error.diagnostics
    for example in examples:
        try:
            where = (example.file, example.line)
            inputs.append(
                read_input(example.input, grammar.dialect, grammar.macros, *where, files.limits)
            )
            fruitful += inputs[-1:] if example.needs_text else []
        except ElvexError as error:
            mistakes += error.diagnostics
    return inputs, fruitful, list(_converted("syntax", mistakes))


def _in_rules(files: GrammarFiles) -> Iterator[Finding]:
    grammar = files.tree()
    rules = list(idle_statements(grammar, files.limits))
    # A class's statement may be idle in one combination and needed in another.
    running = {
        node.span
        for context, idle in rules
        if context.rule.classes
        for node in _running(context.rule.body, idle)
    }
    told: set[tuple[Span, str]] = set()
    for context, idle in rules:
        rule = context.rule
        for finding in check_rule(context, idle):
            if rule.classes:
                key = (finding.span, finding.kind)
                if key in told or (finding.kind == "never-runs" and finding.span in running):
                    continue
                told.add(key)
                combination = " & ".join(rule.classes)
                finding = finding._replace(message=f"{finding.message} (in {combination})")
            yield finding
    if rules:
        placeholders = rules[0][0].grammar.placeholders | _table_placeholders(files)
        yield from single_uses(grammar.rules, placeholders)


def _running(node: tree.Statement, idle: list[tree.Statement]) -> Iterator[tree.Statement]:
    if not any(node is item for item in idle):
        yield node
        for child in tree.children(node):
            if isinstance(child, tree.Statement):
                yield from _running(child, idle)


def _table_placeholders(files: GrammarFiles) -> set[str]:
    texts = (text for _, _, text, _ in table_templates(files))
    return {f"${name}" for text in texts for name in PLACEHOLDER.findall(text)}
