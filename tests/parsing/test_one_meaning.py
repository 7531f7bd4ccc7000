"""Parsing gives a rule the meaning that generation gives it, in every dialect."""

import pytest
from inversion import outcomes
from random_grammars import random_sample

from elvex2pl import LimitError
from elvex2pl.dialects import DIALECTS

BLANK = "A → { [a:$y] ⊂ ↑; ⇑ = [a:$y]; }"


@pytest.mark.filterwarnings("ignore::elvex2pl.ElvexWarning")
@pytest.mark.parametrize("dialect", DIALECTS)
def test_no_text_of_a_random_grammar_is_denied(dialect, tmp_path):
    found = [row for seed in range(12) for row in outcomes(random_sample(seed, dialect), tmp_path)]
    assert [row for row in found if row[2] == "denied"] == []
    assert sum(row[2] == "read" for row in found) > 10


def test_a_child_gets_the_value_that_is_assigned_last_before_it(parser):
    parse = parser(
        """S → (a) (B) { [a:$x] ⊂ ↑; ↓2 = [a:$x]; if (#1) ↓2 = ↑; ↓1 = [HEAD:big]; }
           B → n { [c:_]; ↓1 = [HEAD:dog, number:sg]; }"""
    )
    assert parse("big dog") == ["S [c:yes]"]
    assert parse("dog") == []


def test_the_order_may_depend_on_a_term_and_on_being_the_first_rule(parser):
    parse = parser(
        """T → S { ↓1 = ↑; }
           S → (a) n { $n = sg; if (#1) $n = pl; ↓1 = [HEAD:big]; ↓2 = [HEAD:dog, number:$n]; }"""
    )
    assert (parse("big dog", "S"), parse("big dogs", "S")) == (["S []"], [])
    assert (parse("big dog", "T"), parse("big dogs", "T")) == ([], ["T []"])


def test_an_order_that_no_fork_settles_is_not_called_no_parse(parser):
    parse = parser(
        """S → a n { [l:<$h::$x>] ⊂ ↑; ↓1 = [HEAD:big]; [HEAD:$x] ⊂ ⇓1;
                     ↓2 = [HEAD:dog, number:pl, x:$x]; }"""
    )
    with pytest.raises(LimitError, match="cannot invert the order of the statements in the rule S"):
        parse("big dog")


def test_an_input_may_need_nil(parser):
    parse = parser(
        """S → N { [HEAD:$h, of:$o]; ↓1 = [HEAD:$h, of:$o]; }
           N → n { [HEAD:$h, of:NIL]; ↓1 = [HEAD:$h, number:sg]; }"""
    )
    assert parse("dog") == ["S [HEAD:dog, of:NIL]"]


def test_a_set_is_sought_only_by_an_exhaustive_search(parser, cli):
    rules = "S → n n { ↓1 = [HEAD:dog, number:↑.number]; ↓2 = [HEAD:cat, number:↑.number]; }"
    parse = parser(rules)
    assert parse("dog cats") == []
    assert parse("dog cats", exhaustive=True) == ["S [number:pl|sg]"]
    assert parse("cat dog", exhaustive=True) == []
    done = cli("parse", "-g", "french", "--start", "sentence", "Marie dorment.")
    assert "--exhaustive also tries" in done.stderr


@pytest.mark.parametrize(
    ("test", "reading"),
    [
        ("[l:$X, r:$X];", "S [l:[HEAD:dog], r:[HEAD:dog]]"),
        ("[l:$X, r:$Y]; attest $X == $Y;", "S [l:[HEAD:dog], r:[HEAD:dog]]"),
        (
            "[l:$X, r:$Y]; attest ↑.r.HEAD == dog ∧ $X ≠ $Y;",
            "S [l:[HEAD:dog], r:[HEAD:dog, id:2]]",
        ),
    ],
)
def test_structures_are_equal_if_their_features_are(parser, test, reading):
    assert reading in parser(f"S → n {{ {test} ↓1 = $X ∪ [number:sg]; }}")("dog")


@pytest.mark.parametrize(("dialect", "text"), [("2.27", "cat"), ("2.28", "dog")])
def test_a_variable_that_meets_a_blank_follows_the_dialect(parser, dialect, text):
    parse = parser(
        f"""S → A n {{ ↓1 = []; $x = p; [a:$x] ⊂ ⇓1;
                       deferred (⇓1) {{ if ($x) $h = cat; else $h = dog; }}
                       ↓2 = [HEAD:$h, number:sg]; }} {BLANK}""",
        dialect=dialect,
    )
    assert [other for other in ("cat", "dog") if parse(other)] == [text]


def test_a_path_to_a_blank_is_not_nil(parser):
    parse = parser(f"S → A n {{ ↓1 = []; ↓2 = [HEAD:dog, number:⇓1.a]; }} {BLANK}")
    assert parse("dogs") == ["S []"]


def test_a_blank_hides_a_later_feature_from_a_word(parser):
    parse = parser(
        "S → n { [n:$n] ⊂ ↑; attest ¬$n; $R = [number:sg]; ↓1 = [HEAD:dog, number:$n, $R]; }"
    )
    assert parse("dogs") == ["S []"]


def test_a_missing_list_leaves_its_tail_unbound(parser):
    parse = parser("S → n { [l:<$h::$t>] ⊂ ↑; attest ¬$h; attest $t; ↓1 = [HEAD:dog, number:sg]; }")
    assert parse("dog") == ["S []"]


def test_a_feature_of_the_input_may_show_again(parser):
    parse = parser(
        """S → N { $R = ↑; ↓1 = [HEAD:cat, $R]; }
           N → n { [HEAD:_, $R]; ↓1 = $R ∪ [number:sg]; }"""
    )
    assert parse("dog") == ["S [HEAD:dog]"]


def test_arithmetic_on_known_values_is_that_of_generation(parser):
    rules = "S → w { $x = 1 / 0; $y = min($x, 7 % 4); ↓1 = [v:$y]; }"
    assert parser(rules, '"$v" w [v:$v];')("3") == ["S []"]


def test_a_failure_in_a_loop_ends_only_its_iteration(parser):
    parse = parser(
        """S → n { $L = <[HEAD:dog], [HEAD:cat]>;
                   foreach $X in $L { [HEAD:dog] ⊂ $X; ↓1 = $X ∪ [number:sg]; } }"""
    )
    assert parse("dog") == ["S []"]
