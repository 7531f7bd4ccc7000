"""The shipped grammars refuse their inner features, and take all that they document."""

import subprocess

import english_sample
import french_sample
import pytest

import elvex2pl
from elvex2pl.folders import SHIPPED

TRAIN = "HEAD:arrive, i:[HEAD:train], tense:past"


@pytest.mark.parametrize(
    ("name", "given", "culprit"),
    [
        ("english", f"sentence [{TRAIN}, negated:yes]", "negated"),
        ("english", "sentence [HEAD:attack, i:[HEAD:dog], ii:[HEAD:man], passive:yes]", "passive"),
        ("english", "sentence [HEAD:wash, i:[HEAD:Mary], ii:[absent:yes]]", "ii.absent"),
        ("english", 'sentence [HEAD:arrive, i:[FORM:""]]', "i.FORM"),
        ("english", "np [HEAD:car, count:warm]", "count"),
        ("french", "np [HEAD:livre, count:chaud]", "count"),
        ("french", "np [HEAD:livre, def:reduced]", "def"),
        ("french", "np [HEAD:maisno]", "HEAD"),
        ("tutorial", "NP [HEAD:dog, nubmer:pl]", "nubmer"),
        ("restaurants", 'paragraph [name:[text:"Okra", tone:good]]', "name.tone"),
    ],
)
def test_an_inner_feature_or_a_wrong_value_has_no_text(name, given, culprit):
    grammar = elvex2pl.load(name)
    assert list(grammar.generate(given)) == []
    assert grammar.reason(given).startswith(f"at {culprit}: ")


def test_rules_that_include_shipped_ones_take_features_of_their_own(make_grammar):
    rules, lexicon = (f'#include "{SHIPPED}/tutorial/tutorial.{x}"\n' for x in ("rules", "lexicon"))
    grammar = make_grammar(rules + "NP → w { [pronoun:yes]; ↓1 = []; }", lexicon + "cela w;")
    assert list(grammar.generate("NP [pronoun:yes]")) == ["cela"]


def test_truth_values_and_null(english):
    features = {"HEAD": "arrive", "i": {"HEAD": "train", "def": False}, "loc": None, "neg": True}
    assert list(english.generate("sentence", features)) == ["A train does not arrive."]


def test_a_quoted_count_keeps_its_spelling(english):
    assert list(english.generate('np [HEAD:car, count:"twelve"]')) == ["twelve cars"]


def test_the_inputs_of_the_samples_are_declared(english, french):
    in_english, in_french = english_sample.Sampler(1), french_sample.Sampler(1)
    for _ in range(400):
        assert english.reason("sentence", in_english.sentence()) is None
        assert french.reason(in_french.sentence()) is None


def test_a_discourse_checks_a_mention_before_it_becomes_a_pronoun(english):
    story = elvex2pl.Discourse(english)
    car = {"HEAD": "car", "def": False, "id": 1}
    assert story.best("sentence", {"HEAD": "arrive", "i": car}) == ["A car arrives."]
    assert story.best("sentence", {"HEAD": "arrive", "i": car | {"def": "perhaps"}}) == []
    seen = {"HEAD": "arrive", "i": {"HEAD": "Mary"}, "loc": car | {"prep": None}}
    assert story.best("sentence", seen)[0].endswith(" the car.")


def test_what_an_extension_adds_is_a_legal_head(tmp_path):
    (tmp_path / "more.lexicon").write_text(
        "zebu noun [HEAD:zebu, @thing, @sg]; each det [HEAD:each]; amid prep [HEAD:amid];"
    )
    grammar = elvex2pl.load("english", add_lexicon=tmp_path / "more.lexicon")
    given = "np [HEAD:car, loc:[HEAD:zebu, def:each, prep:amid]]"
    assert list(grammar.generate(given)) == ["the car amid each zebu"]


def test_a_compiled_file_is_checked(cli, tmp_path):
    cli("compile", "-g", "english", "--split", tmp_path)
    train = "'HEAD':arrive, i:['HEAD':train], tense:past"
    goal = (
        f"\\+ generate(sentence, [{train}, negated:yes], _),"
        f"\\+ phrase(elvex2pl_english:sentence([{train}, negated:yes], _), _),"
        f"finished_text(sentence, [{train}, neg:true], T), writeln(T)"
    )
    words = ["swipl", "-q", "-g", goal, "-t", "halt", tmp_path / "english.pl"]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=120)
    assert (done.stdout, done.stderr) == ("The train did not arrive.\n", "")
