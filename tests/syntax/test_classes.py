"""Named children, classes, the three principles and ``expand``."""

import itertools
import random
import runpy
from pathlib import Path

import pytest

from elvex2pl.errors import LimitError
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.tree import Order, walk

WORDS = """
a a [g:f]; b b; c c; d d;
x1 x [p:1, q:1]; x2 x [p:1, q:2]; x3 x [p:2, q:1]; x4 x [p:2, q:2];
"$v" show [v:$v]; FORM form;
"""
# The transitive verb of the XMG paper, whose subject is canonical or relative.
TRANSITIVE = """
@class Active → verb:v { [HEAD:$h]; ↓verb = [HEAD:$h]; }
@class Canonical → subj:n @unique(subject) { [i:$i]; ↓subj = $i; order subj < verb; }
@class Relative → noun:n subj:rel @unique(subject) {
  [i:$i]; ↓noun = $i; ↓subj = []; order noun < subj < verb;
}
@class Object → obj:n { [ii:$i]; ↓obj = $i; order verb < obj; }
@class Subject = Canonical | Relative;
Transitive = Subject & Active & Object;
"""


@pytest.fixture
def texts(make_grammar):
    def run(rules, *inputs):
        grammar = make_grammar(rules, WORDS)
        found = [sorted(grammar.generate(given)) for given in inputs or ["S"]]
        return found if inputs else found[0]

    return run


def word(name, marks="", body=""):
    return f"@class {name.upper()} → {name}:{name} {marks} {{ ↓{name} = []; {body} }}\n"


def sides(grammar):
    return [" ".join(map(to_source, rule.terms)) for rule in grammar.rules]


def test_names_stand_for_numbers(read):
    named = "S → s:a (o:b|c) { ↓s = ⇓o.f; attest #o.2 ∧ #s; [] ⊂ ⇓s; order o < s; }"
    numbered = "S → a (b|c) { ↓1 = ⇓2.f; attest #2 . 2 ∧ #1; [] ⊂ ⇓1; order 2 < 1; }"
    assert read(named).rules == read(numbered).rules


def test_the_transitive_verb_has_two_constructions(read, make_grammar):
    grammar = read(TRANSITIVE)
    assert sides(grammar) == ["n v n", "n rel v n"]
    assert grammar.rules[1].classes == ("Relative", "Active", "Object")
    assert grammar.notes == ()
    assert not any(isinstance(node, Order) for rule in grammar.rules for node in walk(rule))
    lexicon = "voit v [HEAD:see]; qui rel; Jean n [HEAD:j]; Marie n [HEAD:m];"
    found = make_grammar(TRANSITIVE, lexicon).generate(
        "Transitive [HEAD:see, i:[HEAD:j], ii:[HEAD:m]]"
    )
    assert sorted(found) == ["Jean qui voit Marie", "Jean voit Marie"]


def test_statements_keep_the_lines_of_their_classes(read):
    rule = read(TRANSITIVE).rules[1]
    assigned = [node.span.line for node in walk(rule) if type(node).__name__ == "Assign"]
    assert (rule.span.line, assigned) == (9, [5, 5, 2, 7])
    assert "@class Relative" in rule.source


def test_formulas_multiply_without_repeats(read):
    classes = word("a") + word("b") + word("c")
    assert sides(read(classes + "S = A & (B | C)? | B & A & B;")) == ["a b", "a c", "a"]


def test_flags_pass_to_the_rules(read):
    rules = "@weight(50) @class A → a; @withoutSpaces @weight(20) @class B = A; @trace S = A | B;"
    flags = [(rule.weight, rule.spaced, rule.trace) for rule in read(rules).rules]
    assert flags == [(50, True, True), (10, False, True)]


def test_every_guard_counts_and_runs_before_any_statement(texts):
    rules = word("a", body="[l:$l]; <$h::$t> = $l;") + "@class G → { [f:x]; [g:y]; } S = A & G;"
    inputs = ["S [l:<a>, f:x, g:y]", "S [l:<>, g:y]", "S [l:<>, f:x]", "S [f:x, g:y]"]
    assert texts(rules, *inputs) == [["a"], [], [], []]


def test_variables_are_private_unless_exported(texts):
    rules = """
        @class Own → form { $x = own; ↓1 = [FORM:"$x"]; }
        @class Other → form { $x = other; ↓1 = [FORM:"$x"]; }
        @class Giver export $x → { $x = shared; }
        @class Taker export $x → show { ↓1 = [v:$x]; }
        S = Own & Other & Taker & Giver;"""
    assert texts(rules) == ["own other shared"]


def test_a_shared_child_keeps_what_all_classes_allow(read, texts):
    rules = """
        @class P → (w:a|b|c) { ↓w = []; attest ¬#w.2; attest #w.1 ∨ #w.3; }
        @class Q → w:b|c|d;
        S = P & Q;"""
    assert (sides(read(rules)), texts(rules)) == (["b|c"], ["c"])


@pytest.mark.parametrize(
    ("first", "second", "given", "expected"),
    [
        ("↓x = [p:1];", "↓x = [q:2];", "", ["x2"]),
        ("↓x = [p:1];", "↓x = [p:2];", "", []),
        ("↓x = [p:1];", "if (↑.f) ↓x = [q:2];", "", ["x1", "x2"]),
        ("↓x = [p:1];", "if (↑.f) ↓x = [q:2];", "f:y", ["x2"]),
        ("↓x = [p:1];", "if (↑.f) ↓x = [q:2]; else { ↓x = [q:1]; }", "", ["x1"]),
        ("↓x = [p:1];", "if (↑.f) ↓x = [q:2] ∪ ↑;", "f:y, q:1", []),
        ("↓x = [p:1];", "[f:$f] ⊂ ↑; ↓x = $f;", "", []),
        ("↓x = [p:1];", "[q:$q] ⊂ ↑; if (¬$q) $q = 2; ↓x = [q:$q];", "", ["x2"]),
        ("if (↑.g) ↓x = [p:1];", "if (↑.f) ↓x = [q:2];", "", []),
        ("if (↑.g) ↓x = [p:1];", "if (↑.f) ↓x = [q:2];", "f:y", ["x2", "x4"]),
        ("if (↑.g) ↓x = [p:1];", "if (↑.f) ↓x = [q:2];", "f:y, g:y", ["x2"]),
    ],
)
def test_assignments_of_several_classes_are_unified(texts, first, second, given, expected):
    rules = f"@class A → x:x {{ {first} }} @class B → {{ {second} }} S = A & B;"
    assert texts(rules, f"S [{given}]") == [expected]


def test_structures_with_no_attribute_in_common_are_written_as_one(read):
    rules = "@class A → x:x { ↓x = [p:1]; } @class B → { ↓x = [q:2]; } S = A & B;"
    assert "↓1 = [p:1, q:2];" in to_source(read(rules))


def test_an_absent_child_adds_nothing_to_a_union(texts):
    rules = """
        @class X → x:x { ↓x = [p:1]; }
        @class A → (a:a) { ↓a = []; [g:$g] ⊂ ⇓a; if ($g == f) ↓x = [q:2]; }
        S = X & A;"""
    assert texts(rules) == ["x1", "x2", "x2 a"]


def test_synthesized_features_are_unified(texts):
    rules = """
        @class P → { ⇑ = [p:2]; }
        @class Q → { if (↑.q) ⇑ = ↑ ∪ [r:1]; }
        T = P & Q;
        S → T x { ↓1 = ↑; ↓2 = ⇓1; }"""
    inputs = ["S", "S [q:1]", "S [q:1, p:1]", "S [q:1, r:2]"]
    assert texts(rules, *inputs) == [["x3", "x4"], ["x3"], [], []]


def test_ranks_order_children_and_leave_the_others_in_place(read):
    rules = word("a", "@rank(3)") + word("b", "@rank(1)") + word("c") + "S = A & B & C;"
    assert sides(read(rules)) == ["b a c"]


def test_order_statements_free_what_they_do_not_constrain(texts):
    rules = word("a", body="order a < b;") + word("b") + word("c") + "S = A & B & C;"
    assert texts(rules) == ["a b c", "a c b", "c a b"]


def test_a_conditional_order_keeps_the_other_constraints(texts):
    rules = word("a", "@rank(1)") + word("b", "@rank(2)") + word("c", body="if (↑.f) order << c;")
    assert texts(rules + "S = B & A & C;", "S", "S [f:y]") == [["a b c"], ["c a b"]]


def test_random_constraints_give_exactly_the_orders_that_satisfy_them(make_grammar):
    chance = random.Random(1)
    rules = "@class A → a:a { ↓a = []; } @class B → (b:b) { ↓b = []; }" + word("c") + word("d")
    expected = {}
    for number in range(25):
        pairs = chance.sample(
            list(itertools.combinations(chance.sample("abcd", 4), 2)), number % 4 + 1
        )
        orders = "".join(f"order {early} < {late};" for early, late in pairs)
        rules += f"@class O{number} → {{ {orders} }} S{number} = A & B & C & D & O{number};"
        valid = [
            x
            for x in itertools.permutations("abcd")
            if all(x.index(a) < x.index(b) for a, b in pairs)
        ]
        expected[f"S{number}"] = {
            " ".join(y for y in x if y != gone) for x in valid for gone in "b_"
        }
    grammar = make_grammar(rules, WORDS)
    assert {symbol: set(grammar.generate(symbol)) for symbol in expected} == expected


@pytest.mark.parametrize("mark", ["@rank(1)", "@unique(clitic)"])
def test_optional_rivals_are_never_both_present(texts, mark):
    rivals = [f"@class {x.upper()} → ({x}:{x} {mark}) {{ ↓1 = []; }}" for x in "ab"]
    assert texts("".join(rivals) + word("c") + "S = A & B & C;") == ["a c", "b c", "c"]


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        ("@class B → { ↓z = []; }", "B refers to z, which no class provides"),
        ("@class B → b @unique(s);", "a and b are both @unique(s)"),
        ("@unique(s) @class B → ;", "a and B are both @unique(s)"),
        ("@class B → b @rank(1);", "a and b are both @rank(1)"),
        ("@class B → a:a @rank(2);", "A and B give a the ranks 1 and 2"),
        ("@class B → a:b;", "A and B give a the categories a and b"),
        ("@class B → b:b @rank(2) { order b < a; }", "its order is contradictory: a < b < a"),
    ],
)
def test_an_invalid_combination_is_discarded_with_its_reason(read, mistakes, bad, reason):
    classes = word("a", "@rank(1) @unique(s)") + bad
    grammar = read(classes + "S = A & B?;")
    (note,) = grammar.notes
    assert sides(grammar) == ["a"]
    assert (note.severity, note.message) == ("note", f"S: discarded A & B, because {reason}")
    (error,) = mistakes(classes + "S = A & B;")
    assert (error.message, error.fix) == (
        "every combination of S is discarded",
        f"A & B, because {reason}",
    )


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("@class Verb → v; S = Vreb;", "Did you mean Verb?"),
        ("@class A = B; @class B = A; S = A;", "A → B → A"),
        ("@class A → a; @class A → b; S = A;", "already defined"),
        ("@class A → a { ↓2 = []; } S = A;", "no child 2"),
        (
            "@class A → a:a { ↓a = []; } @class B → { foreach $x in $l ↓a = $x; } S = A & B;",
            "foreach",
        ),
    ],
)
def test_a_mistake_in_classes(mistakes, rules, words):
    assert words in str(mistakes(rules)[0])


def test_an_unused_class_draws_a_warning(read):
    assert read("@class A → a;").notes[0].message == "no rule is made of the class A"


def test_an_explosion_of_combinations_reaches_a_limit(read):
    classes = "".join(f"@class C{n} → c;" for n in range(60))
    with pytest.raises(LimitError, match="combinations of classes"):
        read(classes + f"S = {' & '.join(f'C{n}?' for n in range(60))};")


def test_the_benchmark_has_the_size_of_the_paper(read):
    benchmark = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "classes.py")
    text = benchmark["description"](families=1)
    assert len(read(text).rules) == 1000
    assert 240 <= benchmark["description"]().count("@class") <= 260


def test_expand_gives_plain_rules_with_the_same_texts(cli, write_grammar, make_grammar):
    rules = """
        @class X → x:x { [@p]; ↓x = [p:$p]; }
        @weight(5) @class A → (a:a|b) { ↓a = []; if (#a.1) ↓x = [q:2]; order a < x; }
        S = X & A;"""
    folder = write_grammar(rules, "@weight(1) e b;" + WORDS, macros="@p = [p:$p];")
    done, lexicon = cli("expand", "-g", folder), cli("expand", "-g", folder, "--part", "lexicon")
    assert "weight of 1 rule" in done.stderr and "weight of 1 entry" in done.stderr
    assert "@" not in done.stdout + lexicon.stdout and "↓x" not in done.stdout
    expected = cli("generate", "-g", folder, "S [p:1]").stdout.splitlines()
    assert sorted(make_grammar(done.stdout, lexicon.stdout).generate("S [p:1]")) == sorted(expected)
    assert len(expected) == 7


def test_expand_keeps_the_meaning_of_227(cli, write_grammar, make_grammar):
    rules = """
        S → show { [m:$m] ⊂ ↑; if ($m == x) ↓1 = [v:same]; else ↓1 = [v:other]; }
        T → show { [a:$v, b:$v]; ↓1 = [v:$v]; }"""
    done = cli("expand", "-g", write_grammar(rules, WORDS, dialect="2.27"))
    plain = make_grammar(done.stdout, WORDS, dialect="2.28")
    found = [list(plain.generate(x)) for x in ("S", "S [m:NIL]", "S [m:y]", "T [a:x, b:y]")]
    assert found == [["same"], ["other"], ["other"], ["y"]]
    assert "an explicit _" in done.stderr


@pytest.mark.parametrize(
    ("rules", "status", "words"),
    [
        ("S → { foreach $x in $l print $x; }", 0, "1:7: warning: kept foreach"),
        ("@grammar S → a;", 2, "2.10 grammar cannot be restated"),
        ("S → cœur;", 0, "kept the name cœur"),
    ],
)
def test_expand_says_what_228_cannot_carry(cli, write_grammar, rules, status, words):
    done = cli("expand", "-g", write_grammar(rules))
    assert done.exit_code == status and words in done.stderr
