"""Run the passes on each rule and entry, and lay out the result."""

from collections.abc import Callable, Iterator

from elvex2pl.compiler import facts
from elvex2pl.compiler.constants import constant_facts
from elvex2pl.compiler.context import GrammarContext, Probes, RuleContext
from elvex2pl.compiler.declared_types import declaration_facts
from elvex2pl.compiler.paradigms import morphology_facts
from elvex2pl.compiler.schedule import schedule_rule
from elvex2pl.compiler.writer import clause_text, comment_text
from elvex2pl.errors import LimitError
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import PLACEHOLDER, quote_atom
from elvex2pl.syntax.values import Text

# A rule may test what is already known, which is no concern of Prolog's. The expansion drops
# the source's layout, which no longer fits the clause and would draw warnings.
_DECLARATIONS = """\
:- style_check(-no_effect).
:- discontiguous
    rule//4, rule_info/5, rule_source/3, rule_terms/3, lexical_entry/7, random_symbol/1,
    backtracking_symbol/1, written_order/2.

term_expansion(Written, _, Clause, _) :- expand_clause(Written, Clause).
goal_expansion(Step, Goal) :- expand_step(Step, Goal).
"""


def compile_grammar(
    grammar: tree.GrammarTree,
    *,
    templated: frozenset[str] = frozenset(),
    limits: Limits = DEFAULT_LIMITS,
    probes: Callable[[], Probes] = Probes,
) -> str:
    """Return clauses for a module that has imported ``prolog/rules/goal_expansion.pl``.

    ``templated`` names the categories of tables in which some text has a placeholder.
    """
    context = grammar_context(grammar, templated, limits)
    numbered = list(enumerate(grammar.rules, 1))
    sections = [
        _DECLARATIONS,
        facts.dialect_facts(grammar.dialect),
        *(rule_text(context, rule, n, probes) for n, rule in numbered),
        morphology_facts(grammar.morphology),
        "".join(facts.entry_fact(entry, grammar.morphology) for entry in grammar.entries),
    ]
    for fact in (facts.rule_info, facts.rule_terms, facts.rule_source):
        sections.append("".join(fact(rule, number) for number, rule in numbered))
    sections.append("".join(f"random_symbol({quote_atom(s)}).\n" for s in sorted(context.random)))
    plain = sorted(context.phrases - with_callers(_forest_symbols(grammar.rules), grammar.rules))
    sections.append("".join(f"backtracking_symbol({quote_atom(s)}).\n" for s in plain))
    sections.append(facts.written_orders(grammar))
    sections.append(constant_facts(grammar.rules))
    sections.append(declaration_facts(grammar.inputs))
    return "\n".join(section for section in sections if section)


def rule_text(
    grammar: GrammarContext, rule: tree.Rule, number: int, probes: Callable[[], Probes]
) -> str:
    """The clauses of one rule, under a comment that says where it comes from."""
    context = RuleContext(grammar, rule, number, probes=probes(), concise=probes is Probes)
    try:
        first = schedule_rule(context)
    except LimitError:
        if not context.concise:
            raise
        context = RuleContext(grammar, rule, number)
        first = schedule_rule(context)
    clauses = [first, *context.clauses]
    comment = comment_text(f"{rule.span.file}:{rule.span.line}: {tree.heading(rule)}")
    return f"{comment}\n" + "".join(map(clause_text, clauses))


def idle_statements(
    grammar: tree.GrammarTree, limits: Limits = DEFAULT_LIMITS
) -> Iterator[tuple[RuleContext, list[tree.Statement]]]:
    """Yield each rule, scheduled, with its outermost statements that no input can make run."""
    whole = grammar_context(grammar, frozenset(), limits)
    for number, rule in enumerate(grammar.rules, 1):
        context = RuleContext(whole, rule, number)
        schedule_rule(context)
        ran = {step.flag for step in context.executed}
        idle = (step for step in context.all_steps if step.flag not in ran)
        yield context, [step.statement for step in idle if not step.path or step.path[-1][0] in ran]


def grammar_context(
    grammar: tree.GrammarTree, templated: frozenset[str], limits: Limits
) -> GrammarContext:
    phrases = frozenset(rule.symbol for rule in grammar.rules)
    filled = set(templated)
    texts = [entry.text for entry in grammar.entries if entry.text]
    random = set()
    for entry in grammar.entries:
        if entry.text is None or PLACEHOLDER.search(entry.text):
            filled.add(entry.category)
        texts += [node.value for node in tree.walk(entry.features) if isinstance(node, Text)]
    for rule in grammar.rules:
        for node in tree.walk(rule.body):
            if isinstance(node, Text):
                texts.append(node.value)
            elif isinstance(node, tree.Operation) and node.operator == "rand":
                random.add(rule.symbol)
    return GrammarContext(
        grammar.dialect,
        limits,
        phrases,
        frozenset(filled) - phrases,
        frozenset(f"${name}" for text in texts for name in PLACEHOLDER.findall(text)),
        with_callers(random, grammar.rules),
    )


def _forest_symbols(rules: tuple[tree.Rule, ...]) -> set[str]:
    """The phrases that backtracking must not run: it would repeat an effect, or try every order."""
    return {
        rule.symbol
        for rule in rules
        for node in tree.walk(rule.body)
        if rule.unordered
        or isinstance(node, tree.Print | tree.PrologCall)
        or (isinstance(node, tree.Operation) and node.operator == "rand")
    }


def with_callers(symbols: set[str], rules: tuple[tree.Rule, ...]) -> frozenset[str]:
    """Add the phrases that can reach one of ``symbols``."""
    callers: dict[str, set[str]] = {}
    for rule in rules:
        for term in rule.terms:
            for symbol in term.symbols:
                callers.setdefault(symbol, set()).add(rule.symbol)
    agenda = list(symbols)
    for symbol in agenda:
        new = callers.get(symbol, set()) - symbols
        symbols |= new
        agenda += new
    return frozenset(symbols)
