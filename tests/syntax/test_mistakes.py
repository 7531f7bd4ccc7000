"""Syntax errors: their place, their words and their fixes."""

import pytest


def test_an_error_shows_the_line_a_caret_and_a_fix(mistakes):
    (found,) = mistakes("S → a {\n  if ($x = 1) {}\n}")
    assert str(found) == (
        "g.rules:2:10: error: = assigns, and cannot compare\n"
        "    if ($x = 1) {}\n"
        "           ^\n"
        "  Write ==."
    )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("S → a { ↓1 = [] }", "1:16", "a ; is missing"),
        ("S → a {\n↓1 = []\n⇑ = ⇓1; }", "2:8", "a ; is missing"),
        ("S → a {\nT → b {}", "1:7", "this { is never closed"),
        ("S → a {\n@trace\nT → b {}", "1:7", "this { is never closed"),
        ("S → a\nT → b;", "2:1", "does not end"),
        ("S → a {};", "1:9", "not with both"),
        ("S ⟶ a;", "1:3", "Write →, or ->"),
        ("S –> a;", "1:3", "Write →"),
        ("S => a;", "1:3", "→ or ->"),
        ("S → a { ⬇1 = ↑; }", "1:9", "Write ↓, or \\down"),
        ("S → a { [f:x] ⊆ ↑; }", "1:15", "Write ⊂"),
        ("S → a { ↓1 = [f：x]; }", "1:16", "Write :"),
        ("S ? a;", "1:3", "save the file as UTF-8"),
        ("S â†’ a;", "1:3", "read as Windows-1252"),
        ("Ã©tÃ© → a;", "1:2", "read as Windows-1252"),
        ("S → a { ↓1 = [f:“x”]; }", "1:17", "straight double quotes"),
        ('S → a { ↓1 = [f:"x]; }\nT → b { ↓1 = [f:"y"]; }', "1:17", "runs on past its line"),
        ('S → a { ↓1 = [f:"\\q"]; }', "1:18", "not an escape"),
        ("S → a; /* /* */", "1:8", "never closed"),
        ("# note\nS → a;", "1:1", "does not start a comment"),
        ("#include nothing", "1:1", "cannot find the included file nothing"),
        ("@bidirectional @unordered S → a b;", "1:27", "no other order"),
        ("@grammar S → (a);", "1:14", "as [a]"),
        ("S → a { $x = sort $l; }", "1:14", "only Elvex 2.10"),
        ("S → a { ↓1 = ⇓; }", "1:14", "Write ⇓1"),
        ("S → a { atest $x; }", "1:9", "Did you mean attest?"),
        ("S → a { ↓1 = [p:3sg]; }", "1:17", "_3sg"),
        ("S → a { ↓1 = [a:b c:d]; }", "1:19", "comma is missing"),
        ("S → a { ↓1 = [a:b,]; }", "1:18", "nothing follows this comma"),
        ("S → a { ↓1 = [a:TRUE]; }", "1:17", "reserved"),
        ("S → a { ↓1 = [a:1e999]; }", "1:17", "too large"),
        ("S → a { ↓1 = [HEAD:a|b]; }", "1:20", "one name"),
        ("S → a { ↓1 = [@sg]; }", "1:15", "no macro @sg"),
        ("S → a { attest 1 < 2 < 3; }", "1:22", "cannot be chained"),
        ("S → a { $x = $y.f; }", "1:16", "a path can start only"),
        ("S → a { ↑ = ⇓1; }", "1:9", "Did you mean ⇑?"),
        ("S → a { ⇓1 = ↑; }", "1:9", "Did you mean ↓?"),
        ("S → a { ↓1 = x; }", "1:14", "can only be given"),
        ("S → a { $x = NIL; }", "1:14", "bare NIL"),
        ("S → a { <$a, $b> = $l; }", "1:9", "<$head::$tail>"),
        ("S → a { [f:x] ⊂ ⇑; }", "1:17", "right side of ⊂"),
        ("S → a { order 1 < 2; }", "1:19", "no term 2"),
        ("S → a b { order 1 < 1; }", "1:21", "twice"),
        ("S → verb:v { ↓vreb = ↑; }", "1:15", "Did you mean verb?"),
        ("S → a:x a:y;", "1:9", "two children"),
        ("S → a:x @rank(1);", "1:5", "only in a class"),
        ("@weight(101) S → a;", "1:1", "from 0 to 100"),
        ("@unorderd S → a;", "1:1", "Did you mean @unordered?"),
        ("cat n [f:x];", "1:5", "looks like an entry"),
        ('S → "the" n;', "1:5", "symbols, not words"),
        ("@lexicon cat n;", "1:1", "given as the rules"),
    ],
)
def test_a_mistake_in_rules(mistakes, text, place, words):
    found = mistakes(text)[0]
    assert (str(found.span), words in str(found)) == (f"g.rules:{place}", True), found


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("l'eau n;", "apostrophe"),
        ("pomme de terre n;", "double quotes"),
        (". stop;", "double quotes"),
        ("cats\tn\tcat\t[n:pl]", "--morpho"),
        ("S → a;", "looks like a rule"),
        ("cat n [f:↑];", "only inside a rule"),
        ("cat n [$k:v];", "only a rule"),
        ("@trace cat n;", "cannot stand before an entry"),
    ],
)
def test_a_mistake_in_a_lexicon(mistakes, text, words):
    assert words in str(mistakes("", text)[0])


def test_a_tag_contradicts_a_stated_dialect(mistakes):
    assert mistakes("@grammar S → a;", dialect="2.28")[0].fix == "Give --dialect 2.10."


def test_each_broken_rule_and_entry_is_reported_in_one_run(mistakes):
    rules = "A → a { ↓1 = [f]; }\nB → b {}\nC → c { ↓1 = ; }\n@class D → { $x = NIL; }"
    found = mistakes(rules, "a a [f:];\nb b;\nc [];")
    assert [item.span[:2] for item in found] == [
        ("g.lexicon", 1),
        ("g.lexicon", 3),
        ("g.rules", 1),
        ("g.rules", 3),
        ("g.rules", 4),
    ]


def test_a_flood_of_errors_is_cut_short(mistakes):
    found = mistakes("S → a { ↓1 = ; }\n" * 1000)
    assert (len(found), found[-1].message) == (26, "stopped after 25 mistakes")


def test_signs_as_values_draw_one_message(mistakes):
    (found,) = mistakes("S → a { [back:-]; attest ↑.b == +; }", "a a [back:+];\nb a [r:+|-, s:-];")
    assert (str(found.span), found.message) == ("g.lexicon:1:11", "+ and - are not values")
    assert "yes and no" in found.fix


@pytest.mark.parametrize(
    ("call", "message"),
    [("frob(2)", "unknown function frob"), ("floor(2)", "cannot be called inside a structure")],
)
def test_a_call_inside_a_structure(mistakes, call, message):
    (found,) = mistakes(f"S → a {{ ↓1 = [n:{call}]; }}")
    assert message in found.message
