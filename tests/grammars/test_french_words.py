"""The forms that the grammar's paradigms give."""

import pytest
from declared_words import senses

import elvex2pl

PERSONS = [f"person:{p}, number:{n}" for n in ("sg", "pl") for p in ("one", "two", "three")]
FORMS = ["present", "imperfect", "future", "conditional", "simple_past", "subjunctive"]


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
    verbs = senses("french/verbs.lexicon")
    heads = {x.head for x in verbs if "HEAD" not in x.features and "@impersonal" not in x.features}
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
    heads = {x.head for x in senses("french/modifiers.lexicon") if x.inflection != "adverb"}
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


@pytest.mark.parametrize(
    "row",
    [
        "valoir vaux vaille vaudrai",
        "acquérir acquiers acquièrent acquis",
        "cueillir cueille cueillerai",
        "résoudre résous résolvons résolu",
        "vaincre vainc vainquons",
        "battre bat battu",
        "interdire interdisez interdit",
    ],
)
def test_a_new_irregular_verb_finds_its_class(cli, row):
    lemma, *forms = row.split()
    assert set(forms) <= set(cli("inflect", "-g", "french", "--as", "verb", lemma).stdout.split())
