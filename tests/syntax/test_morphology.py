"""Paradigms in every command, and their mistakes."""

import pickle
import shutil
import subprocess

import pytest

import elvex2pl
from elvex2pl.errors import ElvexError

RULES = "S → noun { ↓1 = ↑; }"
NOUNS = """
@letters consonant = "bcdfgklmnprstvz";
@spelling with_s { $x + $c:consonant + "y" → $x + $c + "ies";  $x → $x + "s"; }
@paradigm noun($plural) { $lemma [number:sg];  $plural = with_s($lemma) [number:pl]; }
@paradigm latin: noun if $x + "um" { $plural = $x + "a"; }
"""


@pytest.fixture
def forms(make_grammar):
    return lambda words, features: list(
        make_grammar(RULES, NOUNS + words).generate(f"S {features}")
    )


@pytest.mark.parametrize(
    ("words", "features", "texts"),
    [
        ("city: noun;", "[HEAD:city]", ["city", "cities"]),
        ("datum: noun;", "[HEAD:datum, number:pl]", ["data"]),
        ("album: noun(albums);", "[HEAD:album, number:pl]", ["albums"]),
        ("datum: latin($x = dett);", "[HEAD:datum, number:pl]", ["detta"]),
        ("milk: noun(NIL);", "[HEAD:milk]", ["milk"]),
        ("jean: noun [number:pl|du];", "[HEAD:jean]", ["jeans"]),
        ("man: noun(men) | [HEAD:guy];", "[HEAD:guy, number:sg|pl]", ["man", "men"]),
        ("ox: noun [HEAD:x, a:b] | noun(oxen) [HEAD:x];", "[HEAD:x, number:pl, a:c]", ["oxen"]),
        ("a noun [HEAD:b]; b: noun; c noun [HEAD:b, k:v];", "[HEAD:b]", ["a", "b", "bs", "c"]),
        ("it noun; cat: noun;", "[HEAD:cat, number:du]", []),
        ("cat noun [HEAD:cat];", "[HEAD:cat, number:pl]", ["cat"]),
        ("cat: noun [a:$v, b:$v];", "[HEAD:cat, number:pl, a:x, b:y]", []),
        (r'"\$us": noun [HEAD:usd];', "[HEAD:usd, number:pl]", ["$uss"]),
        ('"it\'s": noun("\\"a\\\\") [HEAD:h];', "[HEAD:h]", ["it's", '"a\\']),
        ("FORM: noun;", '[FORM:"pony", number:pl]', ["ponies"]),
        ("FORM: noun;", "[FORM:stratum, number:pl]", ["strata"]),
        ("FORM: noun;", '[FORM:""]', []),
        ("FORM: noun [human:no];", '[FORM:"pony", human:yes]', []),
        ("FORM: latin;", '[FORM:"pony"]', []),
        ("FORM: noun;", "[HEAD:pony]", []),
        (
            "@paradigm dual: noun { $plural = $lemma + $lemma [number:du]; } o: dual;",
            "[HEAD:o, number:pl|du]",
            ["oo"],
        ),
        ("paradigm: noun(letters); spelling noun [HEAD:paradigm];", "[HEAD:paradigm, number:pl]",
         ["letters", "spelling"]),
    ],
)  # fmt: skip
def test_the_forms_of_a_word(forms, words, features, texts):
    assert forms(words, features) == texts


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("cat: nuon;", "there is no @paradigm nuon(?s:.*)Did you mean noun"),
        ("cat: noun(a, b);", "one form too many: noun takes \\$plural"),
        ("cat: noun($plurl = a);", "no form \\$plurl(?s:.*)Did you mean \\$plural"),
        ("cat: noun(a, $plural = b);", "\\$plural is given twice"),
        ("cat noun(a);", "has a colon after its lemma"),
        ("cat: latin;", "does not fit the paradigm latin"),
        ('"": noun;', "does not fit the paradigm noun"),
        ("cat: noun [number:du];", "has no form in the paradigm noun"),
        ("cat: noun [number:$n];", "both this word and its paradigm give number"),
        ('"$x": noun;', "\\$x is not filled"),
        (f"{'a' * 201}: noun;", "at most 200 characters"),
        ("@paradigm noun {}", "@paradigm noun is already declared"),
        ("@paradigm p { $a = $b; $b = $a []; }", "made from each other: \\$. → \\$. → \\$."),
        ("@paradigm p { $lema []; }", "\\$lema is not defined(?s:.*)Did you mean \\$lemma"),
        ("@paradigm p { lemma []; }", "made of strings and variables"),
        ('@paradigm p { $lemma "s" []; }', "a \\+ is missing"),
        ('@paradigm p { $lemma = "a"; }', "\\$lemma already has a value"),
        ("@paradigm p { $lemma [a:$x]; }", "cannot hold a variable"),
        ("@paradigm p { $lemma [HEAD:x]; }", "HEAD belongs to a word"),
        ("@paradigm p { nope($lemma) []; }", "there is no @spelling nope"),
        ("@paradigms p { $lemma []; }", "Did you mean @paradigm"),
        ("@spelling s { $x + vowel → $x; }", "there is no @letters vowel"),
        ("@spelling s { $x + $x → $x; }", "has \\$x twice"),
        ("@spelling s { $x → with_s($x); }", "cannot use another"),
        ("@spelling s { _ + _ + _ + _ + $x → $x; }", "too many ways"),
    ],
)
def test_a_mistake_is_told_once_with_its_line(make_grammar, words, message):
    with pytest.raises(ElvexError, match=f"g.lexicon:6:(?s:.*){message}") as raised:
        make_grammar(RULES, NOUNS + words)
    assert str(raised.value).count("error:") == 1


def test_a_paradigm_among_the_rules(make_grammar):
    with pytest.raises(ElvexError, match="@paradigm belongs in the lexicon"):
        make_grammar("@paradigm noun { $lemma []; }")


def test_a_variable_that_no_form_uses_is_a_warning(cli, write_grammar):
    folder = write_grammar(RULES, NOUNS + '@paradigm p: noun { $plurel = "x"; } cat: p;')
    assert "Did you mean $plural?" in cli("generate", "-g", folder, "S [HEAD:cat]").stderr


@pytest.mark.parametrize(("lemma", "message"), [("a" * 200, "at most 200"), ("$x", "cannot hold")])
def test_a_lemma_that_cannot_be_inflected(forms, lemma, message):
    with pytest.raises(ElvexError, match=message):
        forms("FORM: noun;", f'[FORM:"{lemma}", number:pl]')


def readings(cli, folder, text):
    return cli("parse", "--start", "S", "-g", folder, text).stdout.splitlines()


def test_parsing_prefers_declared_words_to_supplied_lemmas(cli, write_grammar):
    rules = "S → noun { [number:_]; ↓1 = ↑; }"
    folder = write_grammar(rules, NOUNS + '"ice lolly": noun [HEAD:lolly]; FORM: noun [number:pl];')
    assert readings(cli, folder, "ice lollies") == ["S [HEAD:lolly, number:pl]"]
    assert readings(cli, folder, "strata") == ['S [FORM:"stratum", number:pl]']
    assert sorted(readings(cli, folder, "ponies")) == [
        'S [FORM:"ponie", number:pl]',
        'S [FORM:"pony", number:pl]',
    ]


def test_parsing_a_known_word_as_a_supplied_lemma(cli, write_grammar):
    folder = write_grammar("S → noun { ↓1 = ↑; }", NOUNS + "runs verb; FORM: noun [number:pl];")
    assert readings(cli, folder, "runs") == ['S [FORM:"run"]']


def test_parsing_says_when_a_form_has_lost_its_lemma(cli, write_grammar):
    words = '@spelling cut { $x + "-" + _ → $x; } @paradigm noun { cut($lemma) []; } FORM: noun;'
    done = cli("parse", "--start", "S", "-g", write_grammar(RULES, words), "ab")
    assert "cannot invert the inflection of a FORM" in done.stderr
    assert done.exit_code


def test_explain_names_a_lemma_that_its_paradigm_does_not_fit(cli, write_grammar):
    done = cli("explain", "-g", write_grammar(RULES, NOUNS + "FORM: latin;"), 'S [FORM:"pony"]')
    assert 'g.lexicon:6: the paradigm latin has no form for "pony"' in done.stdout


def test_expand_prints_plain_entries_and_what_it_drops(cli, write_grammar):
    folder = write_grammar(RULES, NOUNS + "city: noun [number:pl|du, a:b]; FORM: noun;")
    done = cli("expand", "-g", folder, "--part", "lexicon")
    assert done.stdout == "cities noun [HEAD:city, number:pl, a:b];\n"
    assert "g.lexicon:6:" in done.stderr
    assert "Elvex cannot inflect a FORM" in done.stderr


def test_inflect_names_what_it_does_not_know(cli):
    done = cli("inflect", "-g", "english", "mouse", "mousse")
    assert done.exit_code == 1
    assert "mice" in done.stdout
    assert "Did you mean mouse?" in done.stderr
    assert "Did you mean verb?" in cli("inflect", "-g", "english", "--as", "vreb", "x").stderr


def test_an_extension_replaces_a_word_and_survives_pickling(tmp_path):
    (tmp_path / "more.lexicon").write_text("@replace person: noun [@person];")
    grammar = pickle.loads(
        pickle.dumps(elvex2pl.load("english", add_lexicon=tmp_path / "more.lexicon"))
    )
    given = "sentence [HEAD:sleep, i:[HEAD:person, number:pl]]"
    assert list(grammar.generate(given)) == ["The persons sleep."]


@pytest.mark.parametrize("split", [False, True])
def test_a_compiled_file_inflects_in_plain_prolog(cli, write_grammar, tmp_path, split):
    folder = write_grammar(RULES, NOUNS + "city: noun; FORM: noun [number:pl];")
    file = tmp_path / f"{folder.name}.pl"
    assert (
        cli("compile", "-g", folder, *(["--split", tmp_path] if split else ["-o", file])).exit_code
        == 0
    )
    goal = """generate('S', ['HEAD':city, number:pl], A), generate('S', ['FORM':"pony"], B),
        parse('S', ['FORM':C], "strata"),
        findall(T, lexicon_entry(noun, ['HEAD':city], entry(T, _)), D), writeq([A, B, C, D])"""
    command = [shutil.which("swipl"), "-g", goal, "-t", "halt", file]
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.stderr == ""
    assert done.stdout == """["cities","ponies","stratum",["city","cities"]]"""
