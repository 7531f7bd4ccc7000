"""Word paradigms as rows for the ``english`` grammar."""

from collections import defaultdict
from collections.abc import Iterator

from elvex2pl.authoring.importing.english_usage import usual_spelling
from elvex2pl.authoring.importing.readings import Lemma, Paradigm, Row

_PATTERNS = {
    "noun": ("noun", "human:no"),
    "name": ("noun", "proper:yes"),
    "verb": ("verb", "frame:none|np, prep3:to"),
    "adjective": ("adj", "rank:2, frame:none"),
    "adverb": ("adv", "place:end"),
}
_VERB_FORMS = {"simple_past": "@past", "participle": "@participle", "present_participle": "@ing"}
_BASE_FORMS = {"verb": ("@base", "@present"), "noun": ("@sg",)}
_CHOSEN = "words with several spellings of a form, of which the likeliest was kept"


def lemmas(kind: str, lemma: str, paradigm: Paradigm) -> Iterator[Lemma]:
    """The lemma is the base form. Of several spellings of another form, the usual one is kept."""
    category, frame = _PATTERNS[kind]
    spellings: dict[str, list[str]] = defaultdict(list)
    for cell, texts in paradigm.items():
        if category == "noun" and cell.number == "pl":
            spellings["@pl"] += texts
        elif cell[:3] == ("present", "three", "sg"):
            spellings["@s"] += texts
        elif cell.form in _VERB_FORMS:
            spellings[_VERB_FORMS[cell.form]] += texts
    forms = dict.fromkeys(_BASE_FORMS.get(category, [""]), lemma)
    forms |= {form: usual_spelling(lemma, form, texts) for form, texts in spellings.items()}
    rows = [Row(text, category, lemma, features) for features, text in forms.items()]
    chosen = any(len(set(texts)) > 1 for texts in spellings.values())
    yield Lemma([Row(lemma, category, lemma, frame)], rows, _CHOSEN if chosen else "")
