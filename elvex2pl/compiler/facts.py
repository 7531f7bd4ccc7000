"""The facts of a compiled grammar: its dialect, what its rules are, and its lexicon entries."""

from elvex2pl.compiler.paradigms import inflection_property
from elvex2pl.compiler.terms import Infix, Listing, Term, Var, compound, place
from elvex2pl.compiler.values import open_term
from elvex2pl.compiler.writer import fact_text
from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, ElvexError
from elvex2pl.syntax import tree
from elvex2pl.syntax.morphology.declarations import Morphology
from elvex2pl.syntax.prolog_text import number_text, quote_atom, quote_string
from elvex2pl.syntax.values import Expression, Structure, Variable


def dialect_facts(dialect: Dialect) -> str:
    switches = [name for name, value in dialect._asdict().items() if value is True]
    return "".join(
        [
            f"dialect({quote_atom(dialect.name)}).\n",
            f"head_attribute({quote_atom(dialect.head)}).\n",
            *(f"dialect_switch({name}).\n" for name in switches),
        ]
    )


def rule_info(rule: tree.Rule, number: int) -> str:
    """See ``prolog/forest/nodes.pl`` for this fact and the next two."""
    if rule.unordered:
        order = "free"
    elif any(isinstance(node, tree.Order) for node in tree.walk(rule.body)):
        order = "stated"
    else:
        order = "written"
    layout = compound("layout", '" "' if rule.spaced else '""', order)
    arguments = (quote_atom(rule.symbol), layout, number_text(rule.weight), place(rule.span))
    return fact_text(compound("rule_info", str(number), *arguments))


def rule_source(rule: tree.Rule, number: int) -> str:
    texts = map(quote_string, (tree.heading(rule), rule.source))
    return fact_text(compound("rule_source", str(number), *texts))


def rule_terms(rule: tree.Rule, number: int) -> str:
    terms = tuple(
        compound("optional" if term.optional else "required", _atoms(term.symbols))
        for term in rule.terms
    )
    properties: list[Term] = ["trace"] if rule.trace else []
    if rule.classes:
        properties.append(compound("classes", _atoms(rule.classes)))
    return fact_text(
        compound("rule_terms", str(number), Listing(terms), Listing(tuple(properties)))
    )


def written_orders(grammar: tree.GrammarTree) -> str:
    """For ``print``: the order in which each set of attributes was first written.

    A dict has no order of its own, and a printed entry should look as it does in the lexicon.
    """
    nodes = [node for rule in grammar.rules for node in tree.walk(rule.body)]
    if not any(isinstance(node, tree.Print) for node in nodes):
        return ""
    orders: dict[tuple[str, ...], tuple[str, ...]] = {}
    for node in [*(n for entry in grammar.entries for n in tree.walk(entry.features)), *nodes]:
        if isinstance(node, Structure):
            names = tuple(item.name for item in node.features if isinstance(item.name, str))
            if len(set(names)) == len(names) > 1:
                orders.setdefault(tuple(sorted(names)), names)
    return "".join(
        fact_text(compound("written_order", _atoms(key), _atoms(names)))
        for key, names in orders.items()
    )


def _atoms(names: tuple[str, ...]) -> Listing:
    return Listing(tuple(map(quote_atom, names)))


def entry_fact(entry: tree.Entry, morphology: Morphology) -> str:
    variables: dict[str, Var] = {}

    def term(value: Expression) -> Term:
        if isinstance(value, Variable):
            return variables.setdefault(value.name, Var(value.name))
        return open_term(value, term, _refuse_attribute, lambda _: ())

    features = term(entry.features)
    properties: list[Term] = []
    if entry.inflection:
        properties.append(inflection_property(morphology, entry))
    if entry.weight != 100:
        properties.append(compound("weight", number_text(entry.weight)))
    if variables:
        names = tuple(Infix(quote_atom(name), "-", var) for name, var in variables.items())
        properties.append(compound("names", Listing(names)))
    text = "form" if entry.text is None else quote_string(entry.text)
    arguments = (text, features, place(entry.span), Listing(tuple(properties)))
    return fact_text(compound("entry", quote_atom(entry.category), *arguments))


def _refuse_attribute(name: Variable) -> Term:
    raise ElvexError(Diagnostic(name.span, "only a rule can name an attribute by variable"))
