"""How a text may be spelt, and what is taken for a name."""

from unicodedata import normalize

import pytest

NAMED = "S → name v { ↓1 = ↑.who; ↓2 = []; }"


@pytest.mark.parametrize("apostrophe", "’ʼ")
def test_a_typographic_apostrophe_has_the_readings_of_the_straight_one(english, french, apostrophe):
    for grammar, text in ((english, "Mary's dog sleeps."), (french, "Je ne l'aime pas.")):
        straight = list(grammar.parse(text, "sentence"))
        assert straight
        assert list(grammar.parse(text.replace("'", apostrophe), "sentence")) == straight


def test_a_name_keeps_its_own_apostrophe(english):
    assert list(english.parse("O’Brien’s dog sleeps.", "sentence")) == [
        'sentence [HEAD:sleep, i:[HEAD:dog, owner:[FORM:"O’Brien"]]]'
    ]


@pytest.mark.parametrize("entry", ["aujourd'hui", "aujourd’hui"])
def test_an_entry_may_have_either_apostrophe(make_grammar, entry):
    grammar = make_grammar("S → w { ↓1 = ↑; }", f'"{entry}" w [HEAD:today];')
    assert list(grammar.parse("aujourd’hui", "S")) == ["S [HEAD:today]"]


def test_decomposed_accents_are_composed(make_grammar, cli):
    grammar = make_grammar("S → w { ↓1 = ↑; }", "été w [HEAD:summer];")
    assert list(grammar.parse(normalize("NFD", "été"), "S")) == ["S [HEAD:summer]"]
    done = cli("parse", "-g", "tutorial", "--start", "NP", normalize("NFD", "le vélo"))
    assert "HEAD:bicycle" in done.stdout


@pytest.mark.parametrize(
    "text", ["Zork cat laughed.", "The cat sees zork dog.", "Zoe sees Kim sings."]
)
def test_a_name_swallows_no_known_word(english, text):
    assert list(english.parse(text, "sentence")) == []


def test_no_is_not_part_of_a_name(english):
    assert not any("FORM" in reading for reading in english.parse("No cat laughed.", "sentence"))


def test_a_word_that_was_taken_for_a_name_is_pointed_out(cli):
    done = cli("parse", "-g", "english", "--start", "sentence", "Zork cat laughed.")
    assert done.exit_code == 1 and 'No entry has "Zork"' in done.stderr


def test_a_short_known_word_is_inside_a_name_only_as_a_last_resort(english, parser):
    readings = list(english.parse("Mary sees Zoe and Kim.", "sentence"))
    assert readings and all("HEAD:and" in reading for reading in readings)
    parse = parser(NAMED, "FORM name; sleeps v; of p;")
    assert parse("Zoe of Rome sleeps") == ['S [who:[FORM:"Zoe of Rome"]]']


def test_a_time_may_have_a_known_word(english):
    assert any("next" in found for found in english.parse("Mary sings next week.", "sentence"))


@pytest.mark.parametrize("name", ["jo@example.com", "https://x.org/a", "'s-Hertogenbosch", "eBay"])
def test_a_name_need_not_start_with_a_capital(english, name):
    reading = f'sentence [HEAD:sing, i:[FORM:"{name}"]]'
    assert list(english.parse(f"{name} sings.", "sentence")) == [reading]


def test_an_elided_word_is_not_part_of_a_name(french):
    readings = list(french.parse("Marie parle d'Ygor.", "sentence"))
    assert readings and all('FORM:"Ygor"' in reading for reading in readings)
