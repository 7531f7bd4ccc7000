"""``check``: each finding, and the sound grammars that look like it."""

import json

import pytest

WORDS = "dog noun [HEAD:dog, number:single];\ndogs noun [HEAD:dog, number:plural];\n"
CLOSED = "S → N { ↓1 = [kind:common]; }\nN → noun { %s; ↓1 = []; }"


@pytest.fixture
def check(cli, write_grammar):
    def check(rules, *options, lexicon=WORDS, **files):
        folder = write_grammar(rules, lexicon, **files)
        return json.loads(cli("check", "-g", folder, "--format", "json", *options).stdout)

    return check


@pytest.mark.parametrize(
    ("rules", "kind", "words"),
    [
        ("S → nuon { ↓1 = ↑; }", "undefined-symbol", "Did you mean noun?"),
        ("S → noun { ↓1 = ↑; }\nT → noun { ↓1 = ↑; }", "unreachable-symbol", "T cannot be reached"),
        ("S → S noun { ↓1 = ↑; ↓2 = ↑; }", "unproductive-symbol", "ends the recursion"),
        ("S → noun { ↓1 = ↑; ↓2 = ↑; }", "out-of-range", "↓2 does not exist"),
        ("S → noun noun { ↓1 = ↑; }", "never-assigned", "↓2 (noun)"),
        ("S → noun { [a:$Agent]; ↓1 = $Agnet ∪ $Agent; }", "never-bound", "Did you mean $Agent?"),
        ("S → noun noun { ↓1 = ⇓2; ↓2 = ⇓1; }", "never-runs", "waits for ⇓2, which needs ↓2"),
        ("S → noun { ↓1 = ↑; if (#1) ⇑ = ⇓1; else ⇑ = ⇓1; }", "never-runs", "is never false"),
        ("S → noun { [a:$x]; ↓1 = ↑; }", "used-once", "$x is bound but never used"),
        ("S → noun { [a:b]; [c:d]; ↓1 = ↑; }", "hidden-guard", "hidden by"),
        ("S → noun { ↓1 = [nubmer:single]; }", "one-sided-attribute", "Did you mean number?"),
        ("S → noun { ↓1 = [number:plurall]; }", "one-sided-value", "Did you mean plural?"),
        ("S → noun { ↓1 = [HEAD:dgo]; }", "one-sided-value", "Did you mean dog?"),
        ("S → noun { ↓1 = ↑; [g:m] ⊂ ⇓1; }", "one-sided-attribute", "no word of noun has"),
        (CLOSED % "[kind:comon]", "one-sided-value", "Did you mean common?"),
        (CLOSED % "[kind:_, sort:_]", "one-sided-attribute", "no rule gives N the attribute sort"),
        ("S → noun { [a:$x, b:$x] ⊂ ↑; ↓1 = $x; }", "accident", "does not compare"),
        ("S → { [a:$l]; foreach $x in $l { attest $x; } }", "accident", "only that iteration"),
        ("S → { [a:$l]; foreach $x in $l { [k:y] ⊂ $x; } }", "accident", "only that iteration"),
        ("S → { [a:$l]; foreach $e in $l { print $x; [n:$x] ⊂ $e; } }", "accident", "previous"),
        ("S → noun { ↓1 = ; }", "syntax", "expected"),
    ],
)
def test_one_mistake_gives_one_finding(check, rules, kind, words):
    (finding,) = check(rules)["findings"]
    assert finding["kind"] == kind
    assert words in f"{finding['message']} {finding['fix']}"
    assert finding["file"].endswith("g.rules") and finding["line"]


@pytest.mark.parametrize(
    "rules",
    [
        "S → noun { [mood:calm, $Rest]; ↓1 = ↑; }",
        "S → noun { [arg1:$a, arg2:$b]; ↓1 = $a ∪ $b; }",
        'S → noun { [name:$name, all:<$h::$t>]; ↓1 = $h; print "$name"; }',
        CLOSED % "[kind:common, sort:NIL]",
    ],
)
def test_what_an_input_may_supply_is_no_mistake(check, rules):
    assert check(rules) == {"format": 1, "dialect": "2.28", "findings": []}


def test_examples_and_the_option_name_start_symbols(check):
    rules = "S → noun { ↓1 = ↑; }\nT → noun { ↓1 = ↑; }"
    assert check(rules, "--start", "T", examples="S []")["findings"] == []
    (finding,) = check(rules, "--start", "T")["findings"]
    assert (finding["severity"], finding["line"]) == ("warning", 1)


def test_an_accident_depends_on_the_dialect(check):
    rules = "S → noun { [n:$n]; attest $n ≤ 2; ↓1 = ↑; }"
    assert [item["kind"] for item in check(rules, dialect="2.27")["findings"]] == ["accident"]
    assert check(rules)["findings"] == []


def test_like_findings_are_folded(check):
    rules, entries = "S → noun { ↓1 = ↑; }", "".join(f"noun#h{n}\tw#[a:]\n" for n in range(9))
    files = {"lexicon": None, "entries": entries + "noun#h\tw#[]\n", "dialect": "2.10"}
    (finding,) = check("@grammar\n" + rules, **files)["findings"]
    assert finding["kind"] == "table" and "8 more like it" in finding["message"]
    assert len(check("@grammar\n" + rules, "--all", **files)["findings"]) == 9


def test_the_text_shows_every_finding_and_the_dialect(cli, write_grammar):
    result = cli("check", "-g", write_grammar("S → nuon noun { ↓1 = ↑; }", WORDS))
    assert result.exit_code == 2
    assert "g.rules:1:5: error: nuon has no rule and no word [undefined-symbol]" in result.stdout
    assert result.stdout.endswith("Read as Elvex 2.28: 2 errors.\n")


def test_a_category_without_words_is_an_error_only_where_it_is_needed(check):
    rules = "S → noun { ↓1 = ↑; }\nT → adverb { ↓1 = ↑; }\nV → V { ↓1 = ↑; }"

    def severities(*options):
        findings = check(rules, *options)["findings"]
        return [x["severity"] for x in findings if x["kind"].startswith(("undefined", "unprod"))]

    assert severities() == severities("--start", "S") == ["warning", "warning"]
    assert severities("--start", "T", "--start", "V") == ["error", "error"]


def test_a_name_that_nothing_fills(check):
    rules = 'S → w { [n:$n]; ↓1 = [v:"Ca$h $n"]; println "$free"; }\nT → x { [u:$u]; ↓1 = []; }'
    lexicon = '"$v $n US\\$price" w [v:$v];\n"$u" w [];\n"$nmae" x [name:$name];'
    tables = {"pattern": "p\tw\tp\t[k:$k]\n", "morpho": "$k\\$a\tw\tp\t[]\nUS$b\tw\tp\t[]\n"}
    findings = [
        x for x in check(rules, lexicon=lexicon, **tables)["findings"] if x["kind"] == "unfilled"
    ]
    places = [(x["file"].rpartition(".")[2], x["line"], x["message"].split()[2]) for x in findings]
    assert places == [
        ("lexicon", 2, "$u,"),
        ("lexicon", 3, "$nmae,"),
        ("morpho", 2, "$b,"),
        ("rules", 1, "$h,"),
    ]
    assert findings[1]["fix"] == "Did you mean $name? For a plain $, write \\$nmae."
