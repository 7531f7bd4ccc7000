"""Where parsing must tell a feature whose value is ``_``, a *blank*, from a missing one.

Both are ``'$none'`` to the parser, and a phrase's ``↑`` has no blanks. But ``⇑ = [a:$x]`` may give
one, and then ``⇓1.a`` is not NIL, and a pattern of 2.27 leaves its variable untouched. So a
structure lists its blanks, for the attributes that one rule may write so and another may notice.
"""

from collections.abc import Iterator

from elvex2pl.dialects import Dialect
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Constant, Feature, Node, Variable

CONNECTIVES = {"∧": "and", "∨": "or", "⇒": "implies", "⇔": "iff", "¬": "not"}


def blank_attributes(grammar: tree.GrammarTree, phrases: frozenset[str]) -> frozenset[str]:
    written = {
        feature.name for feature in lexical_features(grammar) if feature.value == Constant("_")
    }
    noticed: set[str | Variable] = set()
    for rule in grammar.rules:
        variables = blank_variables(rule)
        for node in tree.walk(rule.body):
            noticed.update(noticed_attributes(node, grammar.dialect))
            if isinstance(node, tree.Assign) and not drops_blanks(rule, node, phrases):
                found = features_in(node.value)
                written.update(f.name for f in found if may_be_blank(f.value, variables))
    return frozenset(name for name in written & noticed if isinstance(name, str))


def noticed_attributes(node: Node, dialect: Dialect) -> Iterator[str | Variable]:
    """The attributes for which this node itself tells a blank from a missing feature."""
    # A test cannot: both NIL and a blank are false.
    tests = isinstance(node, tree.Attest | tree.If) or (
        isinstance(node, tree.Operation) and node.operator in CONNECTIVES
    )
    for child in () if tests else tree.children(node):
        if isinstance(child, tree.ChildSynthesized):
            yield from child.path[-1:]
    match node:
        case tree.Operation("⊂", (pattern, subject)) if subject != tree.Inherited():
            yield from (feature.name for feature in features_in(pattern))
        case tree.Match(pattern, subject) if subject != tree.Inherited():
            for feature in features_in(pattern):
                if not isinstance(feature.value, Variable):
                    if any(isinstance(inner, Variable) for inner in tree.walk(feature.value)):
                        yield feature.name
                elif not dialect.any_binds:
                    yield feature.name


def blank_variables(rule: tree.Rule) -> set[str]:
    """The variables that may hold ``_``: a guard gives none, since ``↑`` has none."""
    names = set()
    for node in tree.walk(rule.body):
        if isinstance(node, tree.Match):
            values = (feature.value for feature in features_in(node.pattern))
            names |= {value.name for value in values if isinstance(value, Variable)}
        elif (
            isinstance(node, tree.Assign)
            and isinstance(node.target, Variable)
            and isinstance(node.value, Variable | tree.ChildSynthesized)
        ):
            names.add(node.target.name)
    return names


def may_be_blank(value: Node, variables: set[str]) -> bool:
    if isinstance(value, Variable):
        return value.name in variables
    return bool(value.path) if isinstance(value, tree.ChildSynthesized) else value == Constant("_")


def drops_blanks(rule: tree.Rule, assignment: tree.Assign, phrases: frozenset[str]) -> bool:
    """Whether a structure is written straight into the ``↓`` of a phrase."""
    target = assignment.target
    return isinstance(target, tree.ChildInherited) and any(
        not phrases.isdisjoint(term.symbols)
        for term in rule.terms[target.position - 1 : target.position]
    )


def lexical_features(grammar: tree.GrammarTree) -> list[Feature]:
    written = [entry.features for entry in grammar.entries] + grammar.morphology.cell_features()
    return [feature for structure in written for feature in features_in(structure)]


def features_in(node: Node) -> list[Feature]:
    return [inner for inner in tree.walk(node) if isinstance(inner, Feature)]
