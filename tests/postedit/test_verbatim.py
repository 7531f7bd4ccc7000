"""The user's own text comes out as it went in."""

import json

import pytest

import elvex2pl
from elvex2pl.postedit import english, french
from elvex2pl.postedit.words import Word

FORMS = [
    *("jo@example.com", "https://example.org/a", "'s-Hertogenbosch", "example.org", "e. e. c"),
    *("a", "A", "An", "'s", "n't", "van Gogh", "jean-luc", "iPhone", "r2d2", '"quoted"'),
    *(",", ";", "(", ")", "-il", "l'", "de le ami", "parce que il", "3.5", "à", "two  spaces"),
]


@pytest.mark.parametrize("form", FORMS)
def test_a_form_that_opens_a_sentence_is_unchanged(form):
    subject = {"FORM": form}
    texts = elvex2pl.load("english").generate(("sentence", {"HEAD": "arrive", "i": subject}))
    assert list(texts) == [f"{form} arrives."]
    texts = elvex2pl.load("french").generate(("sentence", {"HEAD": "arriver", "i": subject}))
    assert list(texts) == [f"{form} arrive."]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("form", [*FORMS, "le", "les", "des", "ce", "ma", "an", "on", ".", "?"])
def test_a_form_of_any_category_is_unchanged_between_words(write_grammar, language, form):
    folder = write_grammar(
        "S → before det after { ↓1 = []; ↓2 = ↑; ↓3 = []; }", "chez before; FORM det; ami after;"
    )
    grammar = elvex2pl.load(folder, postedit=language)
    [text] = grammar.generate(("S", {"FORM": form}))
    assert text.lower() == f"chez {form} ami".lower() and f" {form} " in text


def test_a_form_is_not_contracted_or_lengthened():
    def own(text):
        return Word(text, "det", verbatim=True)

    assert french.finish([Word("de"), own("le"), Word("chien")]) == "de le chien"
    assert french.finish([own("parle"), Word("-en")]) == "parle-en"
    assert french.finish([own(","), Word(".")]) == ",."


def test_neighbours_adapt_to_a_form():
    assert english.finish([Word("a"), Word("in", verbatim=True)]) == "an in"
    assert french.finish([Word("de"), Word("Yves", verbatim=True)]) == "d'Yves"


def test_one_plain_word_takes_the_capital_of_its_sentence(say):
    assert say('HEAD:partir, i:[FORM:"élodie"]') == {"Élodie part."}


def test_a_contracting_name_keeps_the_rest_of_the_preposition():
    name = Word("Le Havre", "name", {"article": "contracts"}, verbatim=True)
    assert french.finish([Word("jusqu'à"), name]) == "jusqu'au Havre"


def test_an_entry_that_is_an_address_gets_no_capital():
    assert english.finish([Word("example.org"), Word("works"), Word(".")]) == "example.org works."


@pytest.mark.parametrize("name", ["jo@example.com", "a", "the old mill"])
def test_a_name_in_a_placeholder_is_unchanged(write_grammar, name):
    folder = write_grammar(
        "S → name verb stop { ↓1 = ↑; ↓2 = []; ↓3 = []; }",
        '"$text" name [text:$text]; opens verb; "." stop;',
    )
    texts = elvex2pl.load(folder, postedit="en").generate(f"S [text:{json.dumps(name)}]")
    assert list(texts) == [f"{name} opens."]
