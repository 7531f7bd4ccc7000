"""``explain``: causes that a trial confirms, and causes that share a line."""

import re

import pytest

import elvex2pl
from elvex2pl.authoring.explaining import report

WORDS = "cat noun [HEAD:cat];\nbig adj [HEAD:big];\nsang verb [HEAD:sing];\nthe det;"
TENSED = "S → verb { [tense:$t, $R]; attest $t == past|now; attest $R == []; ↓1 = [HEAD:sing]; }"


def causes(grammar, given, **options):
    return [re.sub(r"/\S*/", "", line) for line in grammar.explain(given, **options).causes]


@pytest.mark.parametrize(
    ("rules", "given", "ending"),
    [
        (TENSED, "S [tense:nwo]", 'With tense:now instead, it gives "sang"'),
        (TENSED, "S [tense:aorist]", 'With tense:past instead, it gives "sang"'),
        (TENSED, "S [tesne:now]", 'With tense:now instead, it gives "sang"'),
        (TENSED, "S [tense:now, voice:middle]", 'Without voice:middle, it gives "sang"'),
        ("S → noun { ↓1 = ↑; }", "S [HEAD:big]", 'With HEAD:cat instead, it gives "cat"'),
        ("S → noun { ↓1 = ↑; }", "S []", 'With HEAD:cat added, it gives "cat"'),
        ("S → noun { [i:$i]; ↓1 = $i; }", "S []", 'With i:[HEAD:cat] added, it gives "cat"'),
        ("S → noun { [l:<$h::$t>]; ↓1 = $h; }", "S [l:<[HEAD:cta]>]", 'it gives "cat"'),
    ],
)
def test_a_repair_is_shown_with_its_text(make_grammar, rules, given, ending):
    assert causes(make_grammar(rules, WORDS), given)[0].endswith(ending)


def test_a_confirmed_cause_passes_one_that_got_further(make_grammar, monkeypatch):
    rules = """S → noun T { ↓1 = [HEAD:cat]; ↓2 = ⇓1; }
    T → det { [never:given]; ↓1 = []; }
    S → det { [kind:a]; ↓1 = []; }"""
    grammar = make_grammar(rules, WORDS)
    assert causes(grammar, "S []")[0].startswith("g.rules:3")
    monkeypatch.setattr(report, "_TRIALS", 0)
    assert causes(grammar, "S []")[0].startswith("g.rules:2")


def test_a_slip_in_the_grammar_stays_before_a_way_around_it(make_grammar):
    rules = "S → nuon { [kind:a]; ↓1 = []; }\nS → det { [kind:b]; ↓1 = []; }"
    first, second = causes(make_grammar(rules, WORDS), "S [kind:a]")
    assert "Did you mean noun?" in first and "With kind:b instead" in second


def test_a_repair_that_does_not_work_is_not_offered(make_grammar):
    grammar = make_grammar("S → noun { [kind:a]; ↓1 = [HEAD:unicorn]; }", WORDS)
    assert "it gives" not in causes(grammar, "S [kind:b]")[0]


def test_a_trial_that_reaches_a_limit_spoils_nothing(write_grammar):
    folder = write_grammar("S → T { [kind:a]; ↓1 = []; }\nT → T { ↓1 = [more:↑]; }", WORDS)
    grammar = elvex2pl.load(folder, limits=elvex2pl.Limits(depth=20))
    (line,) = causes(grammar, "S [kind:b]")
    assert "the guard needs kind:a" in line and "it gives" not in line


def test_an_unknown_head_names_each_category_that_was_asked(make_grammar):
    grammar = make_grammar("S → noun { ↓1 = ↑; }\nS → name { ↓1 = ↑; }", WORDS)
    assert any("no noun or name has HEAD:rex" in x for x in causes(grammar, "S [HEAD:rex]"))


def test_words_that_one_value_rules_out_share_a_line(make_grammar):
    rules = "S → one { ↓1 = ↑; }\nS → two { ↓1 = ↑; }"
    (line,) = causes(make_grammar(rules, "x one [f:a];\ny two [f:b];"), "S [f:c]")
    assert '"x" has f:a' in line and '"y" (g.lexicon:2) has f:b' in line


def test_a_word_that_two_rules_reject_names_both(make_grammar):
    rules = "S → one { ↓1 = [f:b]; }\nS → one { ↓1 = [f:c]; }"
    (line,) = causes(make_grammar(rules, "x one [f:a];"), "S []")
    assert "f:b comes from g.rules:1" in line and "f:c comes from g.rules:2" in line


def test_a_misspelt_variable_in_a_deferred_block(make_grammar):
    rules = "S → det noun { ↓2 = ↑; deferred(⇓2) { [HEAD:$head] ⊂ ⇓2; ↓1 = [of:$haed]; } }"
    assert "Did you mean $head?" in causes(make_grammar(rules, WORDS), "S [HEAD:cat]")[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Marie est parti.", 'gender:ms comes from "parti" at french/verbs.lexicon'),
        ("Marie a partie.", 'the verb is "est", as HEAD:être is asked for'),
    ],
)
def test_a_french_participle_and_its_auxiliary(text, words):
    given = "sentence [HEAD:partir, i:[HEAD:Marie], tense:perfect]"
    assert words in "\n".join(causes(elvex2pl.load("french"), given, text=text)[:2])


def test_a_variable_that_is_misspelt_where_it_is_bound(make_grammar):
    rules = "S → det { [kind:$kindd];\nif (¬$kind) $kind = a;\n↓1 = [kind:$kind]; }"
    line = causes(make_grammar(rules, WORDS), "S [kind:a]")[0]
    assert line.endswith("line 1 binds $kindd, which nothing reads. Did you mean $kind?")


def test_a_long_entry_is_cited_by_the_line_of_its_feature(make_grammar):
    words = "he pro [HEAD:it,\ng:m];\nshe pro [HEAD:it,\ng:f];"
    (line,) = causes(make_grammar("S → pro { ↓1 = ↑; }", words), "S [HEAD:it, g:n]")
    assert line.startswith("g.lexicon:2: no pro with HEAD:it fits")
