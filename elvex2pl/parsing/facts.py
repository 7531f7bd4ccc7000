"""What ``prolog/parser/precompile.pl`` needs of a grammar, beyond the clauses that generate."""

from collections.abc import Iterator
from dataclasses import replace

from elvex2pl.compiler.grammar import grammar_context, with_callers
from elvex2pl.compiler.paradigms import opening_facts
from elvex2pl.limits import Limits
from elvex2pl.parsing.blanks import (
    blank_attributes,
    features_in,
    lexical_features,
    noticed_attributes,
)
from elvex2pl.parsing.plans import plan_of
from elvex2pl.parsing.terms import COMPARISONS, TermWriter, call_name, listed
from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.prolog_text import data_text, number_text, quote_atom
from elvex2pl.syntax.values import Feature, Node, Number, Structure, Text, Variable


def parsing_facts(grammar: tree.GrammarTree, limits: Limits) -> str:
    rules: dict[str, list[str]] = {}
    guards, plans = [], []
    context = grammar_context(grammar, frozenset(), limits)
    blanks = blank_attributes(grammar, context.phrases)
    # A rule that meets no blank has a simpler schedule: each of its variables is surely bound.
    sure = replace(context, dialect=grammar.dialect._replace(any_binds=True, any_is_empty=True))
    for number, rule in enumerate(grammar.rules, 1):
        rules.setdefault(rule.symbol, []).append(_shape(rule, number))
        noticed = (
            x for node in tree.walk(rule.body) for x in noticed_attributes(node, grammar.dialect)
        )
        terms = TermWriter(rule, context, blanks)
        guard, plan = plan_of(rule, sure if blanks.isdisjoint(noticed) else context, terms)
        guards.append(f"backward_guard({number},{guard}).\n")
        plans.append(f"backward_plan({number},{plan}).\n")
    symbols = {symbol for rule in grammar.rules for term in rule.terms for symbol in term.symbols}
    nodes = (node for rule in grammar.rules for node in tree.walk(rule.body))
    strings = {data_text(node, {}) for node in nodes if isinstance(node, Text)}
    own = (listed(map(quote_atom, sorted(names))) for names in _own_attributes(grammar))
    glued = (_glued(grammar.rules, slice(1, None)), _glued(grammar.rules, slice(-1)))
    summary = [
        listed(map(quote_atom, sorted(symbols | set(rules)))),
        f"glued({','.join(listed(map(quote_atom, sorted(side))) for side in glued)})",
        listed(sorted(strings)),
        f"own({','.join(own)})",
        listed(map(number_text, sorted(set(_compared_numbers(grammar.rules))))),
    ]
    return "".join(
        [
            ":- dynamic backward_rules/2.\n" if not rules else "",
            f"backward_grammar({','.join(summary)}).\n",
            *(f"backward_rules({quote_atom(s)},{listed(found)}).\n" for s, found in rules.items()),
            *guards,
            *plans,
            opening_facts(grammar),
            ":- discontiguous backward_wording/3.\n",
            *_wordings(grammar.rules),
        ]
    )


def _wordings(rules: tuple[tree.Rule, ...]) -> Iterator[str]:
    """For each operator that makes a text of its own, the phrases that reach a rule with it."""
    found: dict[tuple[str, str], int] = {}
    for number, rule in enumerate(rules, 1):
        for operator in filter(None, map(_text_maker, tree.walk(rule.body))):
            if (rule.symbol, operator) not in found:
                for symbol in sorted(with_callers({rule.symbol}, rules)):
                    found.setdefault((symbol, operator), number)
    for (symbol, operator), number in found.items():
        yield f"backward_wording({quote_atom(symbol)},{number},{operator}).\n"


def _text_maker(node: Node) -> str | None:
    match node:
        case tree.Operation(name) if name in FUNCTIONS and FUNCTIONS[name].gives == "text":
            return quote_atom(name)
        case tree.PrologCall():
            return call_name(node)
    return None


def _shape(rule: tree.Rule, number: int) -> str:
    terms = listed(
        f"term({at},{'optional' if term.optional else 'required'},"
        f"{listed(map(quote_atom, term.symbols))})"
        for at, term in enumerate(rule.terms, 1)
    )
    spacing = "spaced" if rule.spaced else "glued"
    return f"shape({number},{number_text(rule.weight)},{spacing},{_order(rule)},{terms})"


def _order(rule: tree.Rule) -> str:
    if rule.unordered:
        return "free"
    stated = any(isinstance(node, tree.Order) for node in tree.walk(rule.body))
    return "stated" if stated else "written"


def _glued(rules: tuple[tree.Rule, ...], inner: slice) -> set[str]:
    """The symbols whose text may touch a neighbour's on the side where ``inner`` terms have one."""
    glued: set[str] = set()
    while True:
        below = {
            symbol
            for rule in rules
            if not rule.spaced or rule.symbol in glued
            for term in (
                rule.terms
                if rule.symbol in glued or _order(rule) != "written"
                else rule.terms[inner]
            )
            for symbol in term.symbols
        }
        if below == glued:
            return glued
        glued = below


def _compared_numbers(rules: tuple[tree.Rule, ...]) -> Iterator[float]:
    for node in (node for rule in rules for node in tree.walk(rule.body)):
        if isinstance(node, tree.Operation) and node.operator in COMPARISONS:
            yield 0
            yield from (inner.value for inner in tree.walk(node) if isinstance(inner, Number))


def _own_attributes(grammar: tree.GrammarTree) -> tuple[set[str], set[str], set[str]]:
    """The attributes that some rule writes for a phrase without reading them.

    An input seldom means to give those whose value the rule makes up. They are private if no entry
    has them, and otherwise suspect if they go straight to a phrase. Third come the new names that
    rules give to parts of their input.
    """
    phrases = {rule.symbol for rule in grammar.rules}
    lexical = {feature.name for feature in lexical_features(grammar)}
    private, suspect, renamed = set(), set(), set()
    for rule in grammar.rules:
        read: set[str | Variable] = {grammar.dialect.head, "FORM"}
        made: list[Feature] = []
        outermost: list[Feature] = []
        for node in tree.walk(rule.body):
            if isinstance(node, tree.Guard | tree.Match):
                read.update(feature.name for feature in features_in(node.pattern))
            elif isinstance(node, tree.Inherited):
                read.update(node.path)
            elif isinstance(node, tree.Assign):
                target = node.target
                at = target.position if isinstance(target, tree.ChildInherited) else 0
                if not at or any(phrases.issuperset(t.symbols) for t in rule.terms[at - 1 : at]):
                    made += features_in(node.value)
                    if at and isinstance(node.value, Structure):
                        outermost += node.value.features
        for feature in made:
            if not isinstance(feature.name, str) or feature.name in read:
                continue
            if any(isinstance(node, Variable | tree.Inherited) for node in tree.walk(feature)):
                if feature in outermost:
                    renamed.add(feature.name)
            elif feature.name not in lexical:
                private.add(feature.name)
            elif feature in outermost:
                suspect.add(feature.name)
    worded = {name for rule in grammar.rules for name in _naming_heads(rule, grammar.dialect.head)}
    return private - worded, suspect - worded, renamed


def _naming_heads(rule: tree.Rule, head: str) -> set[str | Variable]:
    """The attributes whose value the rule passes on as a head: they choose words."""
    features = [f for f in features_in(rule.body) if isinstance(f.value, Variable)]
    heads = {feature.value for feature in features if feature.name == head}
    return {feature.name for feature in features if feature.value in heads}
