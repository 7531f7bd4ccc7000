"""``explain``: the first cause for each kind of failure."""

import re

import pytest

import elvex2pl
from elvex2pl.authoring.explaining import log
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import find_sources

WORDS = """le det [gender:m];
chat noun [HEAD:cat, gender:m];
maison noun [HEAD:house, gender:f];
"""
NP = """NP → det N {
  ↓2 = ↑;
  [gender:$g] ⊂ ⇓2;
  ↓1 = [gender:$g];
}
N → noun { ↓1 = ↑; ⇑ = ⇓1; }
"""


def short(text):
    return re.sub(r"/\S*/", "", text)


@pytest.fixture(scope="module")
def tutorial():
    return elvex2pl.load("tutorial")


@pytest.mark.parametrize(
    ("rules", "given", "words"),
    [
        (NP, "NP [HEAD:house]", ['g.lexicon:1: the det "le" has gender:m, but gender:f']),
        (NP, "NP [HEAD:house]", ['gender:f comes from "maison" at g.lexicon:3']),
        (NP, "NP [HEAD:huose]", ["no noun has HEAD:huose", "the input", "did you mean house"]),
        (NP, "NP [HEAD:chat]", ['"chat" at g.lexicon:2 has HEAD:cat']),
        (NP, "Np [HEAD:cat]", ["no rule for Np. Did you mean NP?"]),
        ("S → nuon { ↓1 = ↑; }", "S []", ["g.rules:1: nuon has no rule", "Did you mean noun?"]),
        ("S → det { [tense:past]; ↓1 = []; }", "S [tense:psat]", ["did you mean past, not psat"]),
        ("S → det { [tense:past]; ↓1 = []; }", "S [tesne:past]", ["did you mean tense, not tesne"]),
        ("S → det { [n:$n]; attest $n > 2; ↓1 = []; }", "S [n:1]", ["is false, with $n = 1"]),
        ("S → det {\n↓1 = ↑ ∪ [a:b]; }", "S [a:c]", ["g.rules:2: in ↓1, a:c clashes with a:b"]),
        ("S → det det { ↓1 = []; }", "S []", ["det needs ↓2, which no statement assigns"]),
        ("S → det { [a:$one]; ↓1 = $oen; }", "S [a:[]]", ["waits for $oen", "Did you mean $one"]),
        ("S → det { [a:<$h::$t>] ⊂ ↑; ↓1 = [b:$t]; }", "S []", ["waits for $t", "leaves unbound"]),
        ("S → det { [a:$a]; if ($a == b) ↓1 = []; }", "S [a:c]", ["not taken", "$a = c"]),
        ("S → det det { ↓1 = ⇓2; ↓2 = ⇓1; }", "S []", ["they wait for each other"]),
        ("S → det { [a:$a] ⊂ ↑; ↓1 = $a; }", "S []", ["↓1 must be a structure", "finds no a"]),
        (
            "S → T { [a:$a]; ↓1 = [b:$a]; }\nT → { [b:[c:_]]; }",
            "S [a:[]]",
            ["↑.b has no c; c is missing from the input"],
        ),
        ("S → T { [c:_, $R];\n↓1 = $R; }\nT → { [c:_]; }", "S [c:d]", ["missing from g.rules:1"]),
        ("S → det { if (↑.shown) ↓1 = []; }", "S [shwon:a]", ["did you mean shown, not shwon"]),
        ("S → { [mood:_, $R]; attest $R == []; }", "S [mood:a, moood:b]", ["did you mean mood"]),
        ("S → { [a:$x, b:$x]; }", "S [a:one, b:two]", ["needs b:one, but ↑ has b:two"]),
        ("S → { [a:<$x::<$y::$z>>]; }", "S [a:<one>]", ["but ↑ has a:<one>"]),
        ("S → S det { ↓1 = ↑; ↓2 = []; }", "S []", ["none ends the recursion"]),
    ],
)
def test_the_first_cause(make_grammar, rules, given, words):
    explanation = make_grammar(rules, WORDS).explain(given)
    assert not explanation.found
    for part in words:
        assert part in short(explanation.causes[0])


def test_the_furthest_failure_comes_first_with_its_path(make_grammar):
    rules = "S → det { [kind:other]; ↓1 = []; }\nS → NP { [kind:np]; ↓1 = ↑; }\n" + NP
    explanation = make_grammar(rules, WORDS).explain("S", {"kind": "np", "HEAD": "house"})
    assert '"le"' in explanation.causes[0] and "kind:other" in explanation.causes[1]
    assert [short(step).split(",")[0] for step in explanation.path] == [
        "g.rules:2: S → NP",
        "g.rules:3: NP → det N",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("un chat noire", 'the adj "noire" has gender:f, but gender:m is asked for'),
        ("le chat noir", "def:no comes from the input"),
        ("un noir chat", 'puts "chat" before "noir"'),
        ("un chat", 'adds "noir"'),
        ("un chat nior", 'no entry has the word "nior". Did you mean noir?'),
        ("un chien noir", 'nothing asks for "chien", which is noun with HEAD:dog'),
        ("Un chat noir", "capitals or spaces differ"),
    ],
)
def test_why_a_text_does_not_come(tutorial, text, words):
    given = "NP [HEAD:cat, def:no, number:sg, mod:<[HEAD:black]>]"
    explanation = tutorial.explain(given, text=text)
    assert words in explanation.causes[0]
    assert explanation.remarks == ["The nearest text is: un chat noir"]


def test_the_text_is_compared_after_post_editing(cli, write_grammar):
    folder = write_grammar("S → det n { ↓1 = []; ↓2 = []; }", "a det;\nowl n;")
    arguments = ("explain", "-g", folder, "--postedit", "en", "S []", "--text")
    assert cli(*arguments, "an owl").exit_code == 0
    result = cli(*arguments, "a owl")
    assert result.exit_code == 1 and "post-editing changes it" in result.stdout


def test_nothing_is_explained_when_a_text_comes(tutorial):
    explanation = tutorial.explain("NP [HEAD:dog, def:yes, number:sg]")
    assert explanation.found and str(explanation) == "This input has a text: le chien"


def test_a_long_path_is_shortened(tutorial):
    adjectives = ", ".join(["[HEAD:black]"] * 40)
    lines = str(tutorial.explain(f"Nominal [HEAD:dgo, mod:<{adjectives}>]")).split("\n")
    assert "did you mean dog" in lines[0] and len(lines) <= 10


def test_a_full_log_is_admitted(tutorial, monkeypatch):
    monkeypatch.setattr(log, "MOST_RECORDS", 12)
    assert "too large to log" in str(tutorial.explain("NP [HEAD:house, gender:m]"))


def test_ordinary_rules_have_no_probe():
    assert "probe(" not in GrammarFiles(find_sources("tutorial")).clauses()


def test_a_glued_word_is_explained_by_its_ending(make_grammar):
    rules = "@withoutSpaces V → stem end { ↓1 = []; ↓2 = ↑; }"
    grammar = make_grammar(rules, "chant stem;\ne end [n:sg];\nent end [n:pl];")
    assert 'the end "ent" has n:pl' in grammar.explain("V [n:sg]", text="chantent").causes[0]


def test_a_cause_in_a_class_has_the_line_of_that_class(make_grammar):
    rules = "@class Word → w:det { ↓w = []; }\n@class Past → { [tense:past]; }\nS = Word & Past;"
    cause = short(make_grammar(rules, WORDS).explain("S [tense:now]").causes[0])
    assert cause.startswith("g.rules:2: the guard needs tense:past")
    assert "(in Word & Past)" in cause


@pytest.mark.parametrize("text", ["kedi i", "kedii"])
def test_the_word_that_the_text_names_comes_first_with_all_its_clashes(make_grammar, text):
    rules = "N → stem suf { ↓1 = []; ↓2 = [case:↑.case, back:⇓1.back, round:⇓1.round]; }"
    lexicon = 'kedi stem;\n"" suf [case:nom];\ni suf [case:acc, back:no, round:no];'
    first = make_grammar(rules, lexicon).explain("N [case:acc]", text=text).causes[0]
    assert 'the suf "i" has back:no and round:no, but back:NIL and round:NIL are asked' in first
