"""Whole paradigms. Single constructions are in the grammar's examples file."""

import itertools

import pytest
from declared_words import senses

SUBJECTS = {
    "I": "[HEAD:pro, person:one]",
    "you": "[HEAD:pro, person:two]",
    "she": "[HEAD:pro, gender:fm]",
    "we": "[HEAD:pro, person:one, number:pl]",
    "the men": "[HEAD:man, number:pl]",
}


def heads(category, having=""):
    found = senses("english/vocabulary.lexicon")
    return sorted({x.head for x in found if category in x.inflection and having in x.features})


def texts(english, features, symbol="sentence"):
    return list(english.generate(f"{symbol} [{features}]"))


@pytest.mark.parametrize(
    "forms",
    [
        "try tries tried tried trying",
        "play plays played played playing",
        "stop stops stopped stopped stopping",
        "agree agrees agreed agreed agreeing",
        "die dies died died dying",
        "watch watches watched watched watching",
        "go goes went gone going",
        "write writes wrote written writing",
        "sit_down sits_down sat_down sat_down sitting_down",
    ],
)
def test_verb_forms(english, forms):
    head = forms.split()[0]
    base, third, past, participle, ing = (form.replace("_", " ") for form in forms.split())
    expected = {
        "tense:future": f"will {base}",
        "tense:present": third,
        "tense:past": past,
        "aspect:perfect": f"has {participle}",
        "aspect:progressive": f"is {ing}",
    }
    for feature, words in expected.items():
        assert texts(english, f"HEAD:{head}, i:[HEAD:Tom], {feature}") == [f"Tom {words}."]


def verb_group(subject, tense, aspect, passive, supported):
    """The forms of *take*, by the textbook's rule: each verb fixes the form of the next."""
    third, single = subject == "she", subject in ("I", "she")
    present_be = "am" if subject == "I" else "is" if third else "are"
    forms = {
        "will": ["will", "would"],
        "do": ["does" if third else "do", "did"],
        "have": ["has" if third else "have", "had", "have"],
        "be": [present_be, "was" if single else "were", "be", "been", "being"],
        "take": ["takes" if third else "take", "took", "take", "taken", "taking"],
    }
    chain = [("will", 2)] * (tense in ("future", "conditional"))
    chain += [("have", 3)] * ("perfect" in aspect or tense == "pluperfect")
    chain += [("be", 4)] * ("progressive" in aspect) + [("be", 3)] * passive
    words, form = [], int(tense in ("past", "conditional", "pluperfect"))
    for verb, following in [*(chain or [("do", 2)] * supported), ("take", None)]:
        words.append(forms[verb][form])
        form = following
    return words


@pytest.mark.parametrize("subject", SUBJECTS)
def test_every_tense_aspect_voice_polarity_and_mood(english, subject):
    tenses = ["present", "past", "future", "conditional", "pluperfect"]
    aspects = ["simple", "progressive", "perfect", "perfect_progressive"]
    for tense, aspect, passive, neg, ask in itertools.product(tenses, aspects, *[(0, 1)] * 3):
        first, *others = verb_group(subject, tense, aspect, passive, neg or ask)
        words = [first, subject] if ask else [subject, first]
        text = " ".join(words + ["not"] * neg + others + ["Tom"] * (not passive)) + ".?"[ask]
        roles = "ii:%s, diathesis:passive" if passive else "i:%s, ii:[HEAD:Tom]"
        features = f"HEAD:take, {roles % SUBJECTS[subject]}, tense:{tense}, aspect:{aspect}"
        features += ", neg:yes" * neg + ", illocution:ask" * ask
        assert texts(english, features) == [text[0].upper() + text[1:]]


def test_every_modality_has_every_tense_and_polarity(english):
    tenses = ["present", "past", "future", "conditional", "pluperfect"]
    acts = ["assert", "ask"]
    for modality, tense, neg, act in itertools.product(
        ["must", "can", "may", "should"], tenses, ["yes", "no"], acts
    ):
        features = f"modality:{modality}, tense:{tense}, neg:{neg}, illocution:{act}"
        found = texts(english, f"HEAD:sing, i:[HEAD:Tom], {features}")
        assert found and all(("not" in text) == (neg == "yes") for text in found), features


def test_every_noun_and_adjective_has_a_text(english):
    assert len(heads("noun")) + len(heads("verb")) + len(heads("adj")) > 400
    for noun in heads("noun"):
        assert len(texts(english, f"HEAD:fall, i:[HEAD:{noun}]")) == 1, noun
    for adjective in heads("adj"):
        assert texts(english, f"HEAD:{adjective}, i:[HEAD:Tom]") == [f"Tom is {adjective}."]


def test_every_verb_has_a_text(english):
    shapes = ["", ", ii:[HEAD:key]", ", ii:[HEAD:sing]", ", loc:[HEAD:Paris]"]
    shapes.append(", ii:[HEAD:key], loc:[HEAD:Paris]")
    for verb in set(heads("verb")) - set(heads("verb", "weather")):
        assert any(texts(english, f"HEAD:{verb}, i:[HEAD:Tom]{x}") for x in shapes), verb


@pytest.mark.parametrize(
    "extra",
    [
        "tens:past",
        "tense:aorist",
        "aspect:habitual",
        "neg:maybe",
        "diathesis:middle",
        "modality:dare",
        "illocution:shout",
        "style:florid",
        "iii:[HEAD:Mary]",
        "modV:<[HEAD:xyzzy]>",
        "modV:<[HEAD:always, degree:very]>",
        "loc:[HEAD:Paris, colour:red]",
        "loc:[HEAD:unknown]",
        "time:[HEAD:car]",
    ],
)
@pytest.mark.parametrize("clause", ["HEAD:sleep, i:[HEAD:Tom]", "HEAD:ready, i:[HEAD:Tom]"])
def test_no_feature_of_a_clause_is_dropped(english, clause, extra):
    assert texts(english, clause) and not texts(english, f"{clause}, {extra}")


@pytest.mark.parametrize(
    "extra",
    ["colour:red", "def:some", "def:which", "number:dual", "gender:x", "ii:[HEAD:Tom]", "mod:red"],
)
@pytest.mark.parametrize("phrase", ["HEAD:car", "HEAD:Tom", "HEAD:pro", 'FORM:"Kim"'])
def test_no_feature_of_a_noun_phrase_is_dropped(english, phrase, extra):
    assert texts(english, phrase, "np") and not texts(english, f"{phrase}, {extra}", "np")
