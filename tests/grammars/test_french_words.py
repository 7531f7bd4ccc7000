"""The paradigms that the grammar builds from stems and endings."""

import re

import pytest

import elvex2pl
from elvex2pl.folders import SHIPPED

PERSONS = [f"person:{p}, number:{n}" for n in ("sg", "pl") for p in ("one", "two", "three")]
FORMS = ["present", "imperfect", "future", "conditional", "simple_past", "subjunctive"]
PATTERN = (SHIPPED / "french" / "verbs.pattern").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def words(private_cache):
    grammar = elvex2pl.load("french", raw=True)
    return lambda text: list(grammar.generate(text))


@pytest.mark.parametrize(
    "row",
    [
        "être present suis es est sommes êtes sont",
        "avoir subjunctive aie aies ait ayons ayez aient",
        "aller present vais vas va allons allez vont",
        "faire present fais fais fait faisons faites font",
        "dire present dis dis dit disons dites disent",
        "pouvoir present peux peux peut pouvons pouvez peuvent",
        "vouloir subjunctive veuille veuilles veuille voulions vouliez veuillent",
        "venir simple_past vins vins vint vînmes vîntes vinrent",
        "prendre present prends prends prend prenons prenez prennent",
        "finir imperfect finissais finissais finissait finissions finissiez finissaient",
        "manger imperfect mangeais mangeais mangeait mangions mangiez mangeaient",
        "commencer present commence commences commence commençons commencez commencent",
        "acheter present achète achètes achète achetons achetez achètent",
        "envoyer future enverrai enverras enverra enverrons enverrez enverront",
        "boire subjunctive boive boives boive buvions buviez boivent",
        "connaître present connais connais connaît connaissons connaissez connaissent",
        "ouvrir conditional ouvrirais ouvrirais ouvrirait ouvririons ouvririez ouvriraient",
    ],
)
def test_conjugation(words, row):
    head, form, *expected = row.split()
    found = [words(f"Verb [HEAD:{head}, form:{form}, agr:[{who}]]") for who in PERSONS]
    assert found == [[text] for text in expected]


def test_every_verb_has_one_spelling_in_every_cell(words):
    heads = set(re.findall(r"(?m)^(\S+)\tverb\t\1\t(?!.*@impersonal)", PATTERN))
    assert len(heads) > 100
    cells = [(form, who) for form in FORMS for who in PERSONS]
    cells += [("infinitive", PERSONS[0]), ("participle", "gender:fm, number:pl")]
    wrong = [
        (head, form, who)
        for head in heads
        for form, who in cells
        if len(words(f"Verb [HEAD:{head}, form:{form}, agr:[{who}]]")) != 1
    ]
    assert wrong == []


def test_every_adjective_has_four_forms(words):
    lexicon = (SHIPPED / "french" / "modifiers.lexicon").read_text(encoding="utf-8")
    heads = set(re.findall(r"adjective \[HEAD:(\w+)", lexicon))
    assert len(heads) > 60
    wrong = [
        (head, gender, number)
        for head in heads
        for gender in ("ms", "fm")
        for number in ("sg", "pl")
        if len(words(f"Adjective [HEAD:{head}, gender:{gender}, number:{number}]")) != 1
    ]
    assert wrong == []


@pytest.mark.parametrize(
    ("features", "text"),
    [
        ("HEAD:cheval, number:pl", "les chevaux"),
        ("HEAD:oeil, number:pl, mod:<[HEAD:beau]>", "les beaux yeux"),
        ("HEAD:prix, number:pl", "les prix"),
        ("HEAD:menuisier, gender:fm", "la menuisière"),
        (
            "HEAD:acteur, gender:fm, mod:<[HEAD:vieux], [HEAD:italien]>",
            "la vieille actrice italienne",
        ),
        ("HEAD:héros", "le héros"),
        ("HEAD:héros, gender:fm", "l'héroïne"),
    ],
)
def test_nouns_and_adjectives(say, features, text):
    assert say(features, "np") == {text}
