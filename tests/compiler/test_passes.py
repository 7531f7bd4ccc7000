"""Each pass of the compiler on its own."""

import pytest

from elvex2pl.compiler import idle_statements
from elvex2pl.compiler.outlook import outlook, timeless_steps
from elvex2pl.compiler.state import SET, Slot, State, join
from elvex2pl.compiler.steps import scope_of
from elvex2pl.compiler.terms import (
    FAIL,
    UNBOUND,
    Bind,
    Branch,
    Clause,
    Describe,
    Gap,
    Var,
    compound,
    do,
)
from elvex2pl.compiler.writer import clause_text
from elvex2pl.syntax.grammar import read_grammar
from elvex2pl.syntax.prolog_text import quote_atom, quote_string, runtime_string


@pytest.fixture
def parse(write_grammar):
    return lambda rules: read_grammar(write_grammar(rules) / "g.rules", None, None, "2.28")


@pytest.fixture
def opened(parse):
    """A rule with its steps, and the state in which they are all pending."""

    def open_rule(rules):
        grammar = parse(rules)
        rule = grammar.rules[0]
        body = scope_of(rule, grammar.dialect)
        names = [step.flag for step in body.steps] + [f"@{n + 1}" for n in range(len(rule.terms))]
        optional = frozenset(n for n, term in enumerate(rule.terms, 1) if term.optional)
        return rule, body, State(dict.fromkeys(names, SET), undecided=optional)

    return open_rule


def test_a_step_waits_for_what_it_reads_except_arrows_down(opened):
    _, body, _ = opened("S → (a) b { attest (↓1 ⇒ #1) ∧ #2 ∧ ⇓2.k == $x ∧ ↑.k; }")
    assert body.steps[0].waits == {"#1", "⇓2", "$x"}
    assert body.steps[0].reads == {"#1", "⇓2", "$x", "↓1", "↑"}


def test_branches_of_one_if_exclude_each_other(opened):
    _, body, _ = opened("S → a { if (x) $a = p; else $a = q; $a = r; }")
    _, then, otherwise, after = body.inside
    assert then.excludes(otherwise)
    assert not then.excludes(after)


def test_a_join_keeps_what_is_common_and_doubts_the_rest():
    shared = Var("x")
    left = State({"$x": Slot(shared), "$y": Slot("p"), "$z": Slot("p")})
    right = State({"$x": Slot(shared), "$y": Slot("q")})
    joined, made = join([left, right])
    assert joined.slots["$x"] == Slot(shared)
    assert (joined.is_sure("$y"), joined.is_sure("$z")) == (True, False)
    assert list(made.values()) == [("p", "q"), ("p", UNBOUND)]


@pytest.mark.parametrize(
    ("rule", "viable"),
    [
        ("S → a b { ↓1 = ⇓2; ↓2 = []; }", True),
        ("S → a b { ↓1 = ⇓2; ↓2 = ⇓1; }", False),
        ("S → (a) b { ↓2 = []; }", True),
        ("S → a { if (x) ↓1 = [k:$never]; }", False),
    ],
)
def test_the_outlook_knows_a_doomed_rule(opened, rule, viable):
    rule, body, state = opened(rule)
    assert outlook(rule.terms, body, state).viable == viable


def test_only_overwriting_makes_the_time_of_a_decision_matter(opened):
    rule, body, state = opened("S → (a) b { $x = p; if (#1) $x = q; if (#1) ↓1 = []; ↓2 = []; }")
    able = outlook(rule.terms, body, state).steps
    assert timeless_steps(body, able, state) == body.steps[2:]


def test_idle_statements_are_the_outermost_that_never_run(parse):
    grammar = parse("S → a {\n↓1 = [];\nif ($no) {\nattest x; }\nif (x) {\nattest $no; } }")
    assert [item.span.line for _, idle in idle_statements(grammar) for item in idle] == [3, 6]


def test_tidying_drops_dead_flags_and_aliases():
    up, syn, child, flag = Var("up"), Var("syn"), Var("syn1"), Var("flag")
    body = [
        Branch([do("truthy", up)], [Bind(flag, "yes")], [Bind(flag, UNBOUND)]),
        Branch([do("equal", up, "a")], [FAIL], []),
        Gap([Describe(compound("word_child", "1", "n", up), child), Bind(syn, child)]),
    ]
    assert clause_text(Clause(compound("r", up, syn), body)) == (
        "r(Up, Syn) -->\n    { \\+ equal(Up, a) },\n    word_child(1, n, Up, Syn).\n"
    )


def test_any_name_becomes_a_distinct_prolog_variable():
    variables = [Var(hint) for hint in ("été", "ete", "кот", "_3s", "a-b")]
    text = clause_text(Clause(compound("r", *variables, Var("once")), [do("use", *variables)]))
    assert text.startswith("r(Ete, Ete_1, V, V3s, A_b, _) -->")


def test_quoting():
    assert quote_atom("it's") == r"'it\'s'"
    assert quote_atom("Été") == "'Été'"
    assert quote_string('a"\\\n\0') == r'"a\"\\\n\x0\"'
    assert quote_string(runtime_string("$x $ $9")) == r'"\xfdd0\x $ $9"'
