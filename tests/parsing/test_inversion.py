"""Each idiom of the language, read backwards."""

import pytest

import elvex2pl
from elvex2pl.errors import ElvexError, LimitError


def test_a_default_is_left_out_and_another_value_is_given(parser):
    parse = parser("S → n { [number:$n, $R] ⊂ ↑; if (¬$n) $n = sg; ↓1 = [number:$n, $R]; }")
    assert parse("dog") == ["S [HEAD:dog]"]
    assert parse("dogs") == ["S [HEAD:dog, number:pl]"]


def test_a_feature_stays_if_it_rules_out_other_texts(parser):
    assert parser("S → n { ↓1 = ↑; }")("dog") == ["S [HEAD:dog, number:sg]"]


def test_a_value_that_comes_up_and_goes_down_must_agree(parser):
    parse = parser(
        "S → d n { ↓2 = ↑; [number:$n] ⊂ ⇓2; ↓1 = [number:$n]; }",
        more="this d [number:sg]; these d [number:pl];",
    )
    assert parse("these cats") == ["S [HEAD:cat, number:pl]"]
    assert parse("this cats") == []


def test_a_recursion_builds_a_list(parser):
    parse = parser(
        """S → a S { [mod:<$H::$T>, $R]; ↓1 = $H; ↓2 = [mod:$T, $R]; }
           S → n { [mod:NIL]; ↓1 = ↑ ∪ [number:sg]; }"""
    )
    assert parse("old big dog") == ["S [HEAD:dog, mod:<[HEAD:old], [HEAD:big]>]"]


def test_foreach_and_search_build_a_list(parser):
    parse = parser(
        """S → (a) (c) n {
             [mod:$List, $R];
             foreach $X in $List {
               $A = search $X on a; if ($A ≠ <>) ↓1 = $X;
               $C = search $X on c; if ($C ≠ <>) ↓2 = $X;
             }
             attest ↓1 ⇒ #1; attest ↓2 ⇒ #2;
             ↓3 = [number:sg, $R];
           }""",
        dialect="2.27",
    )
    assert set(parse("big red dog")) == {
        "S [HEAD:dog, mod:<[HEAD:big], [HEAD:red]>]",
        "S [HEAD:dog, mod:<[HEAD:red], [HEAD:big]>]",
    }


def test_every_attachment_is_a_reading(parser):
    parse = parser(
        """S → n { [HEAD:$h, of:NIL]; ↓1 = [HEAD:$h, number:sg]; }
           S → S of S { [HEAD:link, a:$a, b:$b]; ↓1 = $a; ↓2 = []; ↓3 = $b; }""",
        more="of of;",
    )
    assert [len(parse(" of ".join(["dog"] * count))) for count in (2, 3, 4, 5)] == [1, 2, 5, 14]


def test_the_order_of_the_children_may_depend_on_the_input(parser):
    parse = parser(
        """S → n n {
             if (↑.flip) { ↓2 = ↑.b; ↓1 = [HEAD:cat, number:⇓2.number]; }
             else { ↓1 = ↑.a; ↓2 = [HEAD:cat, number:⇓1.number]; }
           }"""
    )
    assert parse("dogs cats") == ["S [a:[HEAD:dog, number:pl]]"]
    assert parse("cats dogs") == ["S [b:[HEAD:dog, number:pl], flip:yes]"]


def test_a_stated_order_tells_its_condition(parser):
    parse = parser("S → a n { ↓1 = [HEAD:big]; ↓2 = [HEAD:dog]; if (↑.late == yes) order 2 < 1; }")
    assert parse("big dog") == ["S []"]
    assert parse("dog big") == ["S [late:yes]"]


def test_unordered_children_come_in_any_order(parser):
    parse = parser("@unordered S → a (c) n { ↓1 = ↑.a; ↓2 = [HEAD:red]; ↓3 = [HEAD:dog]; }")
    assert parse("dog red old") == parse("old dog") == ["S [a:[HEAD:old]]"]
    assert parse("dog dog") == []


def test_glued_and_empty_words(parser):
    parse = parser(
        "@withoutSpaces S → stem end { ↓1 = ↑; ↓2 = [number:↑.number]; }",
        'cat stem [HEAD:cat]; s end [number:pl]; "" end [number:sg];',
    )
    assert parse("cats") == ["S [HEAD:cat, number:pl]"]
    assert parse("cat") == ["S [HEAD:cat, number:sg]"]
    assert parse("cat s") == []


def test_an_unknown_name_fills_a_form(parser):
    parse = parser("S → name v { ↓1 = ↑.who; ↓2 = []; }", "FORM name; sleeps v;")
    assert parse("Ada de Lovelace sleeps") == ['S [who:[FORM:"Ada de Lovelace"]]']
    assert parse("zed sleeps") == ['S [who:[FORM:"zed"]]']


def test_placeholders_give_their_values(parser):
    parse = parser(
        "S → count n { [n:$n]; ↓1 = [n:$n]; if ($n > 1) ↓2 = [HEAD:dog, number:pl];"
        " else ↓2 = [HEAD:dog, number:sg]; }",
        more='"no. $n" count [n:$n];',
    )
    assert parse("no. 27 dogs") == ["S [n:27]"]
    assert parse("no. 1 dog") == ["S [n:1]"]


def test_a_number_that_is_only_compared_gets_a_value(parser):
    parse = parser(
        "S → w { if (↑.score ≥ 10 ∨ ↑.pass) ↓1 = [ok:yes]; else ↓1 = [ok:no]; }",
        "good w [ok:yes]; bad w [ok:no];",
    )
    assert parse("good")[0] == "S [score:10]"
    assert parse("bad") == ["S [score:1]"]


def test_counting_down_is_inverted(parser):
    parse = parser(
        """S → a S { [n:$n]; attest $n ≠ 0; $m = $n - 1; ↓1 = [HEAD:big]; ↓2 = [n:$m]; }
           S → n { [n:0]; ↓1 = [HEAD:dog, number:sg]; }"""
    )
    assert parse("big big big dog") == ["S [n:3]"]


def test_equal_values_get_one_number(parser):
    parse = parser(
        "S → w { [a:[id:$x], b:[id:$y]]; if ($x == $y) ↓1 = [same:yes]; else ↓1 = [same:no]; }",
        "self w [same:yes]; other w [same:no];",
    )
    assert parse("self") == ["S [a:[id:1], b:[id:1]]"]
    assert parse("other") == ["S [a:[id:1], b:[id:2]]"]


def test_rules_that_rewrite_their_own_input(parser):
    parse = parser(
        """S → S { [a:$x]; ↓1 = [b:$x]; }
           S → S { [b:$x]; ↓1 = [c:$x]; }
           S → n { [c:$x]; ↓1 = [HEAD:$x, number:sg]; }"""
    )
    assert set(parse("dog")) >= {"S [b:dog]", "S [c:dog]"}


def test_heavier_readings_come_first_and_light_ones_can_be_left_out(parser):
    parse = parser(
        """@weight(30) S → n { [a:$x]; ↓1 = [HEAD:$x, number:sg]; }
           S → n { [z:[y:$x]]; ↓1 = [HEAD:$x, number:sg]; }"""
    )
    assert parse("dog") == ["S [z:[y:dog]]", "S [a:dog]"]
    assert parse("dog", min_weight=50) == ["S [z:[y:dog]]"]


def test_the_dialect_of_2019(parser):
    parse = parser(
        "@grammar\nS → [a] n { [mod:$M, $R] ⊂ ↑; if (#1) ↓1 = $M; else attest ¬$M; ↓2 = $R; }\n",
        "@lexicon\ndog n [PRED:dog]; big a [PRED:big];\n",
    )
    assert parse("big dog") == ["S [PRED:dog, mod:[PRED:big]]"]


def test_words_from_tables(parser):
    parse = parser(
        "S → n { ↓1 = ↑; }",
        "x x;",
        pattern="potato\tn\tpdt\t[]\n",
        morpho="pomme de terre\tn\tpdt\t[number:sg]\npommes de terre\tn\tpdt\t[number:pl]\n",
    )
    assert parse("pommes de terre") == ["S [HEAD:potato, number:pl]"]


@pytest.mark.parametrize(
    ("value", "named"), [("$n * $n", r"the arithmetic \(\*\)"), ("rand()", r"rand\(\)")]
)
def test_what_cannot_be_inverted_is_named_with_its_rule(parser, value, named):
    parse = parser(f"\nS → w {{ [n:$n]; $m = {value}; ↓1 = [m:$m]; }}", '"$m" w [m:$m];')
    with pytest.raises(LimitError, match=f"g.rules:2: .*cannot invert {named} in the rule S → w"):
        parse("49")


def test_an_endless_cycle_is_a_limit_and_not_a_failure(parser):
    parse = parser(
        """S → S { [in:$x]; ↓1 = $x; }
           S → n n { [HEAD:$h]; ↓1 = [HEAD:$h]; ↓2 = [HEAD:$h]; }"""
    )
    with pytest.raises(LimitError, match="the rule S → S would apply to the same words"):
        parse("cat dog")


def test_an_unknown_start_is_reported_at_once():
    with pytest.raises(ElvexError, match="Did you mean NP"):
        elvex2pl.load("tutorial").parse("le chien", "np")


def test_a_clash_anywhere_in_a_chain_of_unions_makes_it_nil(parser):
    parse = parser(
        """S → n { $x = ↑ ∪ [number:sg] ∪ [HEAD:dog]; attest ¬$x; ↓1 = [HEAD:cat, number:↑.number];
                   attest ↑.number == sg|pl ∧ ¬↑.HEAD; }"""
    )
    assert parse("cats") == ["S [number:pl]"]
    assert parse("cat") == ["S [HEAD:NIL, number:sg]"]


@pytest.mark.parametrize("right", ["[mod:NIL]", "⇓1"])
def test_a_list_on_the_left_of_a_union_is_kept_against_nil(parser, right):
    parse = parser(
        f"""S → N {{ ↓1 = ↑; ⇑ = ↑ ∪ {right} ∪ [det:no]; }}
            N → a n {{ [mod:<$First::$Others>, $Rest]; attest ¬$Others;
                       ↓1 = $First; ↓2 = $Rest; ⇑ = [mod:$Others]; }}"""
    )
    assert parse("big dogs") == ["S [HEAD:dog, mod:<[HEAD:big]>, number:pl]"]
