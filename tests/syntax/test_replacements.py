"""``@replace`` and ``@remove``."""

from pathlib import Path

import pytest

from elvex2pl.errors import ElvexError
from elvex2pl.syntax.grammar import read_layers
from elvex2pl.syntax.layers import Layer, SourceFile
from elvex2pl.syntax.tree import heading

RULES = "S → a;\nS → a (b);\nS → a;\nT → c;"
CLASSES = "@class C → x:a;\n@class D → y:b;\nS = C & D;\nS → c;"
WORDS = 'cat n [HEAD:cat]; cats n [HEAD:cat]; cat v [HEAD:cat]; "." stop; FORM n;'


def merged(start, *texts):
    layers = [Layer([SourceFile(start, Path(str(number)))]) for number in range(len(texts))]
    return read_layers(layers, read=lambda path: texts[int(str(path))])


@pytest.mark.parametrize(
    ("base", "own", "expected"),
    [
        (RULES, "S → a;", "0 S → a, 0 S → a (b), 0 S → a, 0 T → c, 1 S → a"),
        (RULES, "@replace S → a (x:b);", "0 S → a, 1 S → a (b), 0 S → a, 0 T → c"),
        (RULES, "@replace(2) S → a;", "0 S → a, 0 S → a (b), 1 S → a, 0 T → c"),
        (RULES, "S → e; @replace(all) S → d;", "1 S → d, 0 T → c, 1 S → e"),
        (RULES, "@remove(1) S → a; @replace(2) S → a;", "0 S → a (b), 1 S → a, 0 T → c"),
        (RULES, "@replace T → c; @replace T → c; @remove(all) S → ;", "1 T → c, 1 T → c"),
        (CLASSES, "@replace @class C → x:z;", "0 S → z b, 0 S → c"),
        (CLASSES, "@replace @class C = D;", "0 S → b, 0 S → c"),
        (CLASSES, "@replace S = C; T = D;", "1 S → a, 0 S → c, 1 T → b"),
        (CLASSES, "@replace(all) S = C | D;", "1 S → a, 1 S → b"),
    ],
)
def test_rules(base, own, expected):
    rules = merged("rules", base, own).rules
    assert ", ".join(f"{rule.span.file} {heading(rule)}" for rule in rules) == expected


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (["puss n [HEAD:cat];"], "cat cats cat . None puss"),
        (["pusses n [HEAD:cat]; @replace puss n [HEAD:cat];"], "cat . None pusses puss"),
        (['@replace "!" stop;'], "cat cats cat None !"),
        (["@replace FORM n [name:yes];"], "cat cats cat . None"),
        (["@replace x n [HEAD:cat] | v [HEAD:cat];"], ". None x x"),
        (["x n [HEAD:cat] | @replace v [HEAD:cat];"], "cat cats . None x x"),
        (["@replace x n [HEAD:cat];", "@replace y n [HEAD:cat];"], "cat . None y"),
    ],
)
def test_words(own, expected):
    entries = merged("lexicon", WORDS, *own).entries
    assert " ".join(str(entry.text) for entry in entries) == expected


@pytest.mark.parametrize(
    ("start", "texts", "message"),
    [
        ("rules", [RULES, "@replace S → a;"], "rule S → a twice"),
        ("rules", [RULES, "@replace(3) S → a;"], "2. S → a, at 0:3"),
        ("rules", [RULES, "@replace S → a b;"], "the base has no rule S → a b"),
        (
            "rules",
            [RULES, "U → a; @remove U → a;"],
            "nothing to remove: the base has no rule for U",
        ),
        ("rules", [RULES, "@remove T → c { ↓1 = []; }"], "and no block"),
        ("rules", [RULES, "@replace(0) T → c;"], "or a number"),
        ("rules", [CLASSES, "@replace @class E → a;"], "the base has no class E"),
        ("rules", [CLASSES, "@class C → a;"], "already defined"),
        ("rules", ["S → a; @replace S → a;"], "Only a grammar that extends another"),
        ("lexicon", [WORDS, "@replace x n [HEAD:cta];"], "Did you mean cat?"),
        ("lexicon", [WORDS, "@replace x adj [HEAD:cat];"], "has that HEAD as n and v"),
        ("lexicon", [WORDS, "@replace x n;"], "no n without a HEAD"),
        ("lexicon", [WORDS, "@replace(1) x stop;"], "takes no argument"),
        ("lexicon", [WORDS, "@remove x stop;"], "cannot stand before an entry"),
    ],
)
def test_a_replacement_must_name_one_thing_of_the_base(start, texts, message):
    with pytest.raises(ElvexError) as caught:
        merged(start, *texts)
    assert message in str(caught.value)
    assert caught.value.diagnostics[0].span.file == str(len(texts) - 1)


def test_only_an_extensions_own_unused_class_draws_a_warning():
    notes = merged("rules", CLASSES, "@replace(all) S → z; @class E → e;").notes
    assert [note.message for note in notes] == ["no rule is made of the class E"]


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("@replace cat: n(kine);", ["ox", "ox", "cat"]),
        ("@replace puss n [HEAD:cat];", ["ox", "ox", "puss"]),
        ("@replace ox: n(oxen);", ["cat", "ox"]),
    ],
)
def test_words_of_one_line(own, expected):
    base = '@paradigm n($pl) { $lemma [n:sg]; $pl = $lemma + "s" [n:pl]; }\ncat: n;'
    entries = merged("lexicon", base + "ox n [HEAD:ox]; ox n [HEAD:ox, n:pl];", own).entries
    assert [entry.text for entry in entries] == expected
    assert entries[-1].span.file == "1"
