"""What rules mean, one point of the language a case."""

import pytest

import elvex2pl

LEXICON = """
"$v" show [v:$v];
one one; two two; "" blank; FORM form;
she pronoun [gender:f]; he pronoun [gender:m];
oak tree [HEAD:oak, size:big]; sapling tree [HEAD:oak, size:small]; plant tree;
"""


def says(condition, before=""):
    return f"S → show {{ {before} if ({condition}) ↓1 = [v:yes]; else ↓1 = [v:no]; }}"


def shows(expression, before=""):
    return f"S → show {{ {before} $r = {expression}; ↓1 = [v:$r]; }}"


V = "V → show { ↓1 = ↑; }"
EACH = "S → show S { [l:<$h::$t>]; ↓1 = [v:$h]; ↓2 = [l:$t]; } S → { [l:NIL]; }"

CASES = {
    "a guard needs the feature": ("S → one { [a:x]; ↓1 = []; }", "[]", []),
    "⊂ does not": ("S → one { [a:x] ⊂ ↑; ↓1 = []; }", "[]", ["one"]),
    "sets need only overlap": ("S → one { [a:x|y]; ↓1 = []; }", "[a:y|z]", ["one"]),
    "NIL asks for absence": ("S → one { [a:NIL]; ↓1 = []; }", "[a:[]]", []),
    "only the last guard counts": ("S → one { [a:x]; [b:y]; ↓1 = []; }", "[b:y]", ["one"]),
    "a guard runs first": ("S → show { ↓1 = [v:$a]; [a:$a]; }", "[a:x]", ["x"]),
    "a repeated variable is compared": ("S → one { [a:$x, b:$x]; ↓1 = []; }", "[a:p, b:q]", []),
    "a pattern can bind FORM": ("S → show { [FORM:$f]; ↓1 = [v:$f]; }", '[FORM:"hi"]', ["hi"]),
    "a short list does not match": ("S → one { [l:<$a, $b>]; ↓1 = []; }", "[l:<x>]", []),
    "a list ends in NIL": (EACH, "[l:<a, b, c>]", ["a b c"]),
    "a written feature hides the rest's": (
        "S → show { [k:_, $R]; ↓1 = [v:new, $R]; }",
        "[k:x, v:old]",
        ["new"],
    ),
    "a hidden feature comes back": (
        "S → T { [k:_, $R]; ↓1 = [v:new, $R]; } T → show { [v:_, $R]; ↓1 = $R; }",
        "[k:x, v:old]",
        ["old"],
    ),
    "a variable names an attribute": ("S → show { [k:$k]; ↓1 = [$k:x]; }", "[k:v]", ["x"]),
    "∪ narrows sets": ("S → show { ↓1 = ↑ ∪ [v:b|c]; }", "[v:a|b]", ["b"]),
    "a clash only forbids an optional term": (
        "S → (one) two { ↓1 = ↑ ∪ [a:x]; ↓2 = []; }",
        "[a:y]",
        ["two"],
    ),
    "a clash goes through a chain": (shows("[a:x] ∪ [a:y] ∪ [b:z]"), "[]", ["NIL"]),
    "_ does not reach a phrase": (f"S → V {{ [v:$v] ⊂ ↑; ↓1 = [v:$v]; }} {V}", "[]", ["?"]),
    "a default in time": (
        "S → show { [t:$t] ⊂ ↑; if (¬$t) $t = now; ↓1 = [v:$t]; }",
        "[]",
        ["now"],
    ),
    "a default too late": (
        "S → show { [t:$t] ⊂ ↑; ↓1 = [v:$t]; if (¬$t) $t = now; }",
        "[]",
        ["_"],
    ),
    "a statement never ready is dropped": ("S → one { attest $no; ↓1 = []; }", "[]", ["one"]),
    "a term needs its ↓": ("S → one;", "[]", []),
    "children are generated in data order": (
        "S → show pronoun { ↓1 = [v:⇓2.gender]; ↓2 = []; }",
        "[]",
        ["f she", "m he"],
    ),
    "the data chooses that order": (
        "S → pronoun pronoun { if (↑.from == left) { ↓1 = [gender:f]; ↓2 = ⇓1; }"
        " else { ↓2 = [gender:m]; ↓1 = ⇓2; } }",
        "[from:right]",
        ["he he"],
    ),
    "a branch is chosen once": (
        "S → pronoun show { $x = a; if ($x == a) { $x = b; ↓2 = [v:⇓1.gender]; }"
        " else ↓2 = [v:wrong]; ↓1 = [gender:f]; }",
        "[]",
        ["she f"],
    ),
    "#i.j names the choice": (
        "S → (one|two) show { ↓1 = []; if (#1 . 2) ↓2 = [v:second]; else ↓2 = [v:other]; }",
        "[]",
        ["one other", "two second", "other"],
    ),
    "a loop carries its variables": (
        "S → show { [l:$l]; $s = 0; foreach $e in $l { [n:$n] ⊂ $e; $s = $s + $n; } ↓1 = [v:$s]; }",
        "[l:<[n:1], [n:2], [n:4]>]",
        ["7"],
    ),
    "a loop decides which terms have a ↓": (
        "S → (show) (show) { [l:$l]; foreach $e in $l { [at:$at] ⊂ $e;"
        " if ($at == left) $to = 1; else $to = 2; } foreach $e in $l ↓2 = $e;"
        " attest ↓2 ⇒ #2; }",
        "[l:<[at:right, v:x]>]",
        ["x"],
    ),
    "search lists entries, last first": (
        "S → show { <$h::$t> = search ↑ on tree; [size:$s] ⊂ $h; ↓1 = [v:$s]; }",
        "[HEAD:oak]",
        ["small"],
    ),
    "entries without a head are the fallback": ("S → tree { ↓1 = ↑; }", "[HEAD:elm]", ["plant"]),
    "there is no fallback after filtering": ("S → tree { ↓1 = ↑; }", "[HEAD:oak, size:odd]", []),
    "a FORM reads the rule's variables": (
        'S → form { [who:$who]; ↓1 = [FORM:"hi $who, $ 5"]; }',
        "[who:Ada]",
        ["hi Ada, $ 5"],
    ),
    "a guard fixes an open variable": ("S → show { [a:x]; ↓1 = ↑; }", "[a:$q, v:$q]", ["x"]),
    "a copy already given stays open": (
        "S → pronoun pronoun { ↓1 = ↑; ↓2 = ↑; }",
        "[gender:$g]",
        ["she she", "she he", "he she", "he he"],
    ),
    "a later read sees the word's binding": (
        "S → pronoun pronoun { ↓1 = ↑; deferred (⇓1) ↓2 = ↑; }",
        "[gender:$g]",
        ["she she", "he he"],
    ),
    "a cycle bounded by ⇓": (
        "S → S two { ↓1 = ↑; ↓2 = []; attest ⇓1.n < 3; $n = ⇓1.n + 1; ⇑ = [n:$n]; }"
        " S → one { ↓1 = []; ⇑ = [n:1]; }",
        "[]",
        ["one", "one two", "one two two"],
    ),
    "a cycle through two phrases": (
        "S → A { ↓1 = []; } A → B two { ↓1 = ↑; ↓2 = []; [n:$n] ⊂ ⇓1; attest $n < 2;"
        " $m = $n + 1; ⇑ = [n:$m]; } A → one { ↓1 = []; ⇑ = [n:0]; } B → A { ↓1 = ↑; ⇑ = ⇓1; }",
        "[]",
        ["one", "one two", "one two two"],
    ),
    "a cycle without a way out": ("S → S one { ↓1 = ↑; ↓2 = []; }", "[]", []),
    "whole quotients are whole": (says("4 / 2 == 2"), "[]", ["yes"]),
    "% has the sign of its left side": (shows("-7 % 4"), "[]", ["-3"]),
    "fractions have six digits": (shows("2 / 3"), "[]", ["0.666667"]),
    "tiny numbers have an exponent": (shows("1 / 80000"), "[]", ["1.25e-05"]),
    "a million is written out": (shows("1000 * 1000"), "[]", ["1000000"]),
    "division by zero": (shows("-1 / 0"), "[]", ["-inf"]),
    "+ joins strings": (shows('"ab" + "cd"'), "[]", ["abcd"]),
    "min and floor": (shows("min(floor(2.7), 5)"), "[]", ["2"]),
    "a test is a value": (shows("1 > 2"), "[]", ["FALSE"]),
    "⇔": (says("$a ⇔ $b", "[a:$a, b:$b] ⊂ ↑;"), "[]", ["yes"]),
    "⊂ as a condition is strict": (says("[a:x] ⊂ ↑"), "[]", ["no"]),
    "structures are equal in any order": (
        says("↑.a == ↑.b"),
        "[a:[x:p, y:q], b:[y:q, x:p]]",
        ["yes"],
    ),
    "empty words add no space": (
        "S → one blank two { ↓1 = []; ↓2 = []; ↓3 = []; }",
        "[]",
        ["one two"],
    ),
}


@pytest.mark.parametrize(("rules", "features", "texts"), CASES.values(), ids=CASES)
def test_meaning(make_grammar, rules, features, texts):
    grammar = make_grammar(rules, LEXICON, dialect="2.28")
    assert sorted(grammar.generate(f"S {features}")) == sorted(texts)


DIFFERENCES = {
    "a missing value equals an atom": (says("$a == x", "[a:$a] ⊂ ↑;"), "[]", "no", "yes", "no"),
    "a reader between two assignments": (
        "S → show { $x = first; ↓1 = [v:$x]; $x = second; }",
        "[]",
        "first",
        "second",
        "second",
    ),
    "a bound variable in a pattern": (
        "S → show { [a:$x] ⊂ ↑; [b:$x] ⊂ ↑; ↓1 = [v:$x]; }",
        "[a:p, b:q]",
        None,
        "q",
        "q",
    ),
    "a nested pattern without its feature": (says("$x", "[a:[b:$x]] ⊂ ↑;"), "[]", None, "no", "no"),
    "a variable that meets _": (says("$x", "[a:$x] ⊂ ↑;"), "[a:_]", "no", None, "no"),
    "a longer list": ("S → show { [l:<$h>]; ↓1 = [v:$h]; }", "[l:<a, b>]", "a", None, None),
    "what a word returns": (
        "S → one show { ↓1 = ↑; ↓2 = ⇓1; }",
        "[v:x]",
        "one x",
        "one ?",
        "one ?",
    ),
    "a derivation without a word": ("S → { attest 1; }", "[]", None, None, ""),
}


@pytest.mark.parametrize("case", DIFFERENCES.values(), ids=DIFFERENCES)
def test_dialects_differ(make_grammar, case):
    rules, features, *texts = case
    lexicon = '"$v" show [v:$v]; one one;'
    for dialect, text in zip(("2.10", "2.27", "2.28"), texts, strict=True):
        tags = ("@grammar\n", "@lexicon\n") if dialect == "2.10" else ("", "")
        grammar = make_grammar(tags[0] + rules, tags[1] + lexicon, dialect=dialect)
        assert list(grammar.generate(f"S {features}")) == ([] if text is None else [text]), dialect


def test_the_first_term_is_decided_late_only_at_the_root(make_grammar):
    grammar = make_grammar(
        "S → (one) show { ↓1 = []; $x = early; deferred ($x) ↓2 = [v:$x]; if (#1) $x = late; }"
        "T → S { ↓1 = []; }",
        LEXICON,
    )
    assert set(grammar.generate("S []")) == {"one early", "early"}
    assert set(grammar.generate("T []")) == {"one late", "early"}


MISTAKES = {
    "`+` needs numbers, but got _ (a missing feature)": "[n:$n] ⊂ ↑; $m = $n + 1;",
    "`<` needs numbers, but got x": "attest x < 1;",
    "⇑ is assigned a second time": "⇑ = []; ⇑ = [];",
    "only a list with an item can be split, but this is <>": "<$h::$t> = <>;",
    "`foreach` needs a list, but got NIL": "foreach $e in ↑.l attest $e;",
    "↓4 does not exist: the rule has 1 term": "↓4 = [];",
}


@pytest.mark.parametrize(("message", "statements"), MISTAKES.items())
def test_a_mistake_names_its_line(make_grammar, message, statements):
    grammar = make_grammar(f"S → one {{\n ↓1 = [];\n {statements}\n}}", LEXICON)
    with pytest.raises(elvex2pl.ElvexError) as caught:
        list(grammar.generate("S []"))
    assert f"g.rules:3: error: {message}" in str(caught.value)


def test_a_text_that_contains_itself_is_a_mistake(make_grammar):
    grammar = make_grammar('S → show { ↓1 = [v:"<$v>"]; }', LEXICON)
    with pytest.raises(elvex2pl.ElvexError, match="contains .v itself"):
        list(grammar.generate("S []"))


def test_a_rule_with_rand_is_not_shared(make_grammar):
    grammar = make_grammar(
        "S → T T { ↓1 = []; ↓2 = []; } T → R { ↓1 = []; }R → show { $r = rand(); ↓1 = [v:$r]; }",
        LEXICON,
    )
    [text] = grammar.generate("S []", seed=7)
    first, second = text.split()
    assert first != second
    assert list(grammar.generate("S []", seed=7)) == [text]


def test_long_lists_keep_their_items_and_their_equality(make_grammar):
    grammar = make_grammar(
        EACH + "Rev → Rev { [l:<$h::$t>, acc:$a, $R]; ↓1 = [l:$t, acc:<$h::$a>, $R]; }"
        "Rev → S { [l:NIL, acc:$a, same:$same]; attest $a == $same; ↓1 = [l:$a]; }",
        LEXICON,
    )
    items = [f"x{number}" for number in range(300)]
    [text] = grammar.generate("Rev", {"l": items, "acc": None, "same": items[::-1]})
    assert text.split() == items[::-1]


def test_symbols_may_be_prolog_builtins(make_grammar):
    grammar = make_grammar(
        "halt → call is { [mod:$true, table:$dynamic]; ↓1 = [xor:$true]; ↓2 = [rem:$dynamic]; }"
        "call → true { ↓1 = ↑; }",
        '"a\'b\\"c\\\\ ~w %d" true [xor:is]; ":- halt." is [rem:-1];',
    )
    assert list(grammar.generate("halt [mod:is, table:-1]")) == ["a'b\"c\\ ~w %d :- halt."]


def test_a_printed_structure_keeps_the_order_of_its_entry(write_grammar, cli):
    folder = write_grammar(
        "S → w { ↓1 = []; println ⇓1; println ↑; }", 'a w [size:big, age:old, form:"x"];'
    )
    printed = cli("generate", "-g", folder, "S [z:1, HEAD:h, a:p|q]").stderr
    assert printed == '[HEAD:h, a:p|q, z:1]\n[size:big, age:old, form:"x"]\n'
