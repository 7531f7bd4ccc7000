"""Attributes and values that appear on one side only.

An input may supply any name, so a name that is only read is no mistake by itself. It is reported
when no input can bring it to that place, or when it looks like a misspelling.
"""

from collections.abc import Collection, Iterable, Iterator
from importlib import import_module
from itertools import chain

from elvex2pl.authoring.checks.findings import Finding, listing
from elvex2pl.authoring.checks.vocabulary import Vocabulary, names_attributes_by_variable
from elvex2pl.errors import Span
from elvex2pl.postedit import LANGUAGES
from elvex2pl.reporting.suggestions import did_you_mean, near_names, suggestion
from elvex2pl.syntax import tree
from elvex2pl.syntax.morphology.inflection import plain_entries
from elvex2pl.syntax.spelling import NAME_ATTRIBUTES
from elvex2pl.syntax.values import Atoms, Constant, Expression, Feature, Structure

_SELECTORS = NAME_ATTRIBUTES | {"FORM"}

_OPEN_CLASS = 200
"""An attribute with more values than this holds words, among which likeness means nothing."""


def check_features(
    grammar: tree.GrammarTree, names: Vocabulary, starts: Collection[str]
) -> Iterator[Finding]:
    """Where two findings have one place, the earlier is the more exact."""
    told: set[Span] = set()
    for finding in chain(
        _requests(grammar, names),
        _answers(grammar, names),
        _guards(grammar, starts),
        _attributes(grammar, names, told),
        _values(names, told),
    ):
        if finding.span not in told:
            told.add(finding.span)
            yield finding


def _attributes(grammar: tree.GrammarTree, names: Vocabulary, told: set[Span]) -> Iterator[Finding]:
    known = names.attributes
    edited = {
        name
        for module in LANGUAGES.values()
        for name in import_module(f"elvex2pl.postedit.{module}").FEATURES
    }
    opaque = names_attributes_by_variable(grammar)
    united = _united(grammar)
    for name in sorted(known - _SELECTORS - edited - names.loose):
        sides = [side for side in names.sides if name in side.attributes]
        if len(sides) > 1 or sides[0] is names.inputs:
            continue
        place, uses = min(sides[0].attributes[name]), names.attribute_uses(name)
        rivals = known if sides[0] is names.given else known - _SELECTORS
        commoner = (other for other in rivals if names.attribute_uses(other) >= uses)
        near = near_names(name, commoner, sure=True) if uses <= 2 else []
        if near and all(told.issuperset(x.attributes.get(near[0], ())) for x in names.sides):
            continue
        if sides[0] is names.given and not opaque and (near or uses == 1 or name not in united):
            message = f"the attribute {name} is given, but no rule or word reads it"
            fix = suggestion(near or near_names(name, known))
            yield Finding("one-sided-attribute", place, message, fix, "warning" if fix else "note")
        elif near and sides[0] is not names.given:
            verb = "no rule or word gives it" if sides[0] is names.read else "no rule has it"
            message = f"the attribute {name} is here, but {verb}"
            if sides[0] is names.read or any(names.attribute_uses(x) > uses for x in near):
                yield Finding("one-sided-attribute", place, message, suggestion(near))


def _united(grammar: tree.GrammarTree) -> set[str]:
    """The attributes of operands of ``∪``, which test them as well as give them."""
    return {
        str(feature.name)
        for rule in grammar.rules
        for node in tree.walk(rule.body)
        if isinstance(node, tree.Operation) and node.operator == "∪"
        for feature in tree.walk(node)
        if isinstance(feature, Feature)
    }


def _values(names: Vocabulary, told: set[Span]) -> Iterator[Finding]:
    by_attribute: dict[str, set[str]] = {}
    for side in names.sides:
        for attribute, value in side.values:
            by_attribute.setdefault(attribute, set()).add(value)
    for side in (names.given, names.read, names.words):
        for (attribute, value), places in side.values.items():
            if attribute in _SELECTORS or value in names.loose:
                continue
            if names.value_uses(attribute, value) > 1 or len(by_attribute[attribute]) > _OPEN_CLASS:
                continue
            facing = [other for other in names.sides if other is not side]
            met = {
                name
                for name in by_attribute[attribute]
                if any((attribute, name) in other.values for other in facing)
            }
            near = near_names(value, met, sure=True)
            rivals = [x.values.get((attribute, name), ()) for x in names.sides for name in near]
            if near and all(map(told.issuperset, rivals)):
                continue
            message = f"the value {value} of {attribute} appears nowhere else"
            if near:
                yield Finding("one-sided-value", min(places), message, suggestion(near))
            elif side is names.given and met and (attribute, value) not in names.inputs.values:
                tests = names.read.values.keys() | names.words.values.keys()
                tested = sorted(name for name in met if (attribute, name) in tests)
                if near := near_names(value, tested):
                    yield Finding("one-sided-value", min(places), message, suggestion(near), "note")


def _literals(value: Expression) -> Iterator[Structure]:
    if isinstance(value, Structure):
        yield value
    elif isinstance(value, tree.Operation) and value.operator == "∪":
        for operand in value.operands:
            yield from _literals(operand)


def _words_by_category(grammar: tree.GrammarTree, names: Vocabulary) -> dict[str, list[Structure]]:
    """The entries of the categories that are wholly in the hand-written lexicon."""
    left_out = {rule.symbol for rule in grammar.rules} | names.tabled
    found: dict[str, list[Structure]] = {}
    for entry in plain_entries(grammar):
        if entry.category not in left_out:
            found.setdefault(entry.category, []).append(entry.features)
    return found


def _atoms(structure: Structure, attribute: object) -> tuple[str, ...] | None:
    value = next((item.value for item in structure.features if item.name == attribute), None)
    return value.names if isinstance(value, Atoms) else None


def _requests(grammar: tree.GrammarTree, names: Vocabulary) -> Iterator[Finding]:
    """Report a value that a rule asks of a category, and that none of its words accepts."""
    words = _words_by_category(grammar, names)
    phrases = {rule.symbol for rule in grammar.rules}
    for rule in grammar.rules:
        for node in tree.walk(rule.body):
            match node:
                case tree.Assign(tree.ChildInherited(at), value) if 1 <= at <= len(rule.terms):
                    symbols = rule.terms[at - 1].symbols
                case _:
                    continue
            if not all(symbol in names.heads and symbol not in phrases for symbol in symbols):
                continue
            for feature in (item for part in _literals(value) for item in part.features):
                if not isinstance(feature.value, Atoms):
                    continue
                if feature.name == grammar.dialect.head:
                    offered = {head for symbol in symbols for head in names.heads[symbol]}
                elif all(symbol in words for symbol in symbols):
                    entries = (entry for symbol in symbols for entry in words[symbol])
                    offered = {x for e in entries for x in _atoms(e, feature.name) or ("",)}
                else:
                    continue
                if offered.isdisjoint(("", *feature.value.names)):
                    wanted = "|".join(feature.value.names)
                    message = f"no word of {'|'.join(symbols)} has {feature.name}:{wanted}"
                    yield Finding("one-sided-value", feature.span, message, _offer(wanted, offered))


def _offer(name: str, offered: Collection[str]) -> str:
    if near := near_names(name, offered):
        return suggestion(near)
    return f"They have {listing(sorted(offered))}." if 0 < len(offered) < 20 else ""


def _answers(grammar: tree.GrammarTree, names: Vocabulary) -> Iterator[Finding]:
    """Report an attribute that a rule reads from a word, when no word of that category has it."""
    if grammar.dialect.words_unify:
        return
    words = _words_by_category(grammar, names)
    seen: dict[Span, Finding | None] = {}
    for rule in grammar.rules:
        for node in tree.walk(rule.body):
            match node:
                case tree.Match(pattern, tree.ChildSynthesized(at, ())):
                    symbols = rule.terms[at - 1].symbols if 1 <= at <= len(rule.terms) else ()
                case _:
                    continue
            if not (symbols and all(symbol in words for symbol in symbols)):
                continue
            entries = [entry for symbol in symbols for entry in words[symbol]]
            offered = {str(item.name) for entry in entries for item in entry.features}
            for feature in _demands(pattern):
                if feature.name in offered or feature.name in _SELECTORS:
                    seen[feature.span] = None
                else:
                    message = f"no word of {'|'.join(symbols)} has the attribute {feature.name}"
                    fix = _offer(str(feature.name), offered)
                    finding = Finding("one-sided-attribute", feature.span, message, fix)
                    seen.setdefault(feature.span, finding)
    yield from filter(None, seen.values())


def _demands(pattern: Structure) -> Iterable[Feature]:
    return (f for f in pattern.features if isinstance(f.name, str) and f.value != Constant("NIL"))


def _guards(grammar: tree.GrammarTree, starts: Collection[str]) -> Iterator[Finding]:
    """Report what a guard needs and no caller gives, where callers write out all of ``↑``."""
    requests: dict[str, list[Expression]] = {}
    for rule in grammar.rules:
        for node in tree.walk(rule.body):
            match node:
                case tree.Assign(tree.ChildInherited(at), value) if 1 <= at <= len(rule.terms):
                    for symbol in rule.terms[at - 1].symbols:
                        requests.setdefault(symbol, []).append(value)
    for rule in grammar.rules:
        guards = [item for item in rule.body.statements if isinstance(item, tree.Guard)]
        values = requests.get(rule.symbol, [])
        closed = [value for value in values if isinstance(value, Structure) and not value.rests]
        if rule.symbol in starts or not (guards and closed) or len(closed) < len(values):
            continue
        given = [item for value in closed for item in value.features]
        if not all(isinstance(item.name, str) for item in given):
            continue
        for feature in _demands(guards[-1].pattern):
            offers = [item.value for item in given if item.name == feature.name]
            if not offers:
                message = f"no rule gives {rule.symbol} the attribute {feature.name}"
                fix = suggestion(near_names(str(feature.name), {str(x.name) for x in given}))
                yield Finding("one-sided-attribute", feature.span, message, fix)
            elif isinstance(feature.value, Atoms) and all(isinstance(x, Atoms) for x in offers):
                offered = {name for x in offers if isinstance(x, Atoms) for name in x.names}
                if offered.isdisjoint(feature.value.names):
                    wanted = "|".join(feature.value.names)
                    message = f"no rule gives {rule.symbol} {feature.name}:{wanted}"
                    fix = did_you_mean(wanted, offered)
                    severity = "warning" if fix else "note"
                    yield Finding("one-sided-value", feature.span, message, fix, severity)
