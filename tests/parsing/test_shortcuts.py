"""What the search leaves out to save time must cost no reading, and add no feature."""

import itertools

import pytest

GAPS = """
S → Owner NP { [owner:$o, $R] ⊂ ↑; ↓1 = [case:gen, $o]; ↓2 = [case:nom, $R]; }
S → v NP { [verb:$v, $R]; ↓1 = [HEAD:$v]; ↓2 = [case:silent, $R]; }
Owner → NP { ↓1 = ↑; }
NP → n { [HEAD:$h, case:nom|gen]; ↓1 = [HEAD:$h, number:sg]; }
NP → Gap { ↓1 = ↑; }
Gap → { [case:silent, depth:NIL]; }
Gap → Gap { [depth:<_::$less>, $R]; if ($less) ↓1 = [depth:$less, $R]; else ↓1 = $R; }
"""

TENSES = """
S → Tense Verb { [HEAD:$h, tense:$t] ⊂ ↑; ↓1 = [tense:$t]; ↓2 = [HEAD:$h] ∪ ⇓1; }
Tense → { [tense:NIL]; ⇑ = [form:base]; }
Tense → { [tense:past|future]; ⇑ = [form:↑.tense]; }
@weight(50) Tense → { [tense:perfect]; ⇑ = [form:past, have:yes]; }
Verb → (aux) v { [HEAD:$h, form:$f]; attest #1 ⇔ ↑.have; ↓1 = []; ↓2 = [HEAD:$h, form:$f]; }
"""
VERBS = """has aux; walk v [HEAD:walk, form:base]; walked v [HEAD:walk, form:past];
           walks v [HEAD:walk, form:future];"""

SYNONYMS = """
dog n [HEAD:dog]; dog n [HEAD:hound]; dog n [HEAD:cur];
big a [HEAD:big]; big a [HEAD:large]; loud b [HEAD:loud];
"""


def test_a_phrase_is_silent_only_where_its_rule_allows(parser):
    parse = parser(GAPS, more="run v [HEAD:run];")
    assert parse("run") == ["S [verb:run]"]
    assert parse("cat dog") == ["S [HEAD:dog, owner:[HEAD:cat]]"]
    assert parse("dog") == []


def test_a_silent_phrase_may_need_to_repeat_itself(parser):
    parse = parser(
        """S → Skip n { ↓1 = [left:<a, b, c>]; ↓2 = ↑ ∪ [number:sg]; }
           Skip → { [left:<c>]; }
           Skip → Skip { [left:<a|b::$T>]; ↓1 = [left:$T]; }"""
    )
    assert parse("dog") == ["S [HEAD:dog]"]


def test_a_choice_of_features_is_settled_by_the_words_after_it(parser):
    parse = parser(TENSES, VERBS)
    assert parse("walk") == ["S [HEAD:walk]"]
    assert parse("walked") == ["S [HEAD:walk, tense:past]"]
    assert parse("walks") == ["S [HEAD:walk, tense:future]"]
    assert parse("has walked") == ["S [HEAD:walk, tense:perfect]"]
    assert parse("has walked", min_weight=60) == []
    assert parse("has walk") == []


def test_a_choice_that_gives_structures_is_not_put_off(parser):
    parse = parser(
        """S → Pick N { ↓1 = ↑; ↓2 = ⇓1.chosen; }
           Pick → { [first:$x]; ⇑ = [chosen:$x]; }
           Pick → { [second:$x, first:NIL]; ⇑ = [chosen:$x]; }
           N → n { ↓1 = ↑ ∪ [number:sg]; }"""
    )
    assert parse("dog") == ["S [first:[HEAD:dog]]", "S [second:[HEAD:dog]]"]


def test_every_choice_of_synonyms_is_a_reading(parser):
    parse = parser("S → a n { [mod:$m, $R]; ↓1 = $m; ↓2 = $R; }", SYNONYMS)
    heads = itertools.product(["cur", "dog", "hound"], ["big", "large"])
    assert set(parse("big dog")) == {f"S [HEAD:{n}, mod:[HEAD:{a}]]" for n, a in heads}


@pytest.mark.parametrize(
    "test", ["attest ↑.HEAD ≠ hound;", "attest ⇓1.HEAD ≠ hound;", "attest ⇓1.HEAD ≠ ⇓2.not;"]
)
def test_a_synonym_that_the_grammar_tells_apart_is_left_out(parser, test):
    parse = parser(f"S → n c {{ ↓1 = ↑; ↓2 = []; {test} }}", SYNONYMS, more="barks c [not:hound];")
    assert parse("dog barks") == ["S [HEAD:cur]", "S [HEAD:dog]"]


def test_two_heads_that_must_differ_may_be_synonyms(parser):
    parse = parser(
        "S → a a { [x:$x, y:$y]; attest $x ≠ $y; ↓1 = [HEAD:$x]; ↓2 = [HEAD:$y]; }", SYNONYMS
    )
    assert sorted(parse("big big")) == ["S [x:big, y:large]", "S [x:large, y:big]"]


def test_a_feature_that_narrows_one_synonym_is_not_given_to_another(parser):
    parse = parser(
        "S → n { ↓1 = ↑; }",
        "dog n [HEAD:animal, kind:dog]; cat n [HEAD:animal, kind:cat]; dog n [HEAD:dog, kind:dog];",
    )
    assert sorted(parse("dog")) == ["S [HEAD:animal, kind:dog]", "S [HEAD:dog]"]


def test_a_feature_is_needless_if_a_silent_phrase_does_without_it(parser):
    parse = parser(
        """S → (Subject) n { attest #1 ⇔ ¬↑.order; ↓1 = []; ↓2 = [HEAD:dog, number:sg]; }
           Subject → { }"""
    )
    assert parse("dog") == ["S []"]


def test_a_value_is_needless_if_its_absence_is_written_alike(parser):
    parse = parser("S → shown { [x:$x] ⊂ ↑; ↓1 = [x:$x]; }", '"x=$x" shown [x:$x];')
    assert parse("x=_") == ["S []"]


def test_a_number_is_not_needed_for_a_comparison_behind_a_test(parser):
    parse = parser(
        """S → n { [count:_, $R] ⊂ ↑;
                   if (↑.count ∧ ↑.count > 1) $n = pl; else $n = sg; ↓1 = [number:$n, $R]; }"""
    )
    assert parse("dog") == ["S [HEAD:dog]"]
    assert parse("dogs") == ["S [HEAD:dog, count:2]"]


def test_a_token_in_lower_case_fills_a_placeholder_from_a_rule(parser):
    parse = parser("S → n shown { ↓1 = ↑ ∪ [number:sg]; ↓2 = [x:cat]; }", more='"$x" shown [x:$x];')
    assert parse("dog cat") == ["S [HEAD:dog]"]


def test_a_word_may_touch_on_either_side_or_in_a_stated_order(parser):
    parse = parser(
        """@withoutSpaces S → Stem affix {
             [before:_, $R] ⊂ ↑; ↓1 = $R; ↓2 = [];
             if (↑.before) order 2 < 1;
           }
           Stem → a n { ↓1 = [HEAD:big]; ↓2 = ↑ ∪ [number:sg]; }""",
        more="o affix;",
    )
    assert parse("big dogo") == ["S [HEAD:dog]"]
    assert parse("obig dog") == ["S [HEAD:dog, before:yes]"]


def test_many_optional_silent_children_are_not_multiplied_in_advance(parser):
    terms = " ".join(["(Nothing)"] * 30)
    parse = parser(f"S → n {{ ↓1 = ↑; }}  Unused → {terms} {{ attest ↑.x; }}  Nothing → {{ }}")
    assert parse("cats") == ["S [HEAD:cat, number:pl]"]
