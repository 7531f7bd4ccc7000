"""Word paradigms as rows for the ``english`` grammar."""

from collections.abc import Iterator

from elvex2pl.authoring.importing.readings import Lemma, Paradigm, Row

_PATTERNS = {
    "noun": ("noun", "human:no"),
    "name": ("noun", "proper:yes"),
    "verb": ("verb", "frame:none|np, prep3:to"),
    "adjective": ("adj", "rank:2, frame:none"),
    "adverb": ("adv", "place:end"),
}
_VERB_FORMS = {"simple_past": "@past", "participle": "@participle", "present_participle": "@ing"}


def lemmas(kind: str, lemma: str, paradigm: Paradigm) -> Iterator[Lemma]:
    """The lemma is the base form. Of several spellings of another form, the first is kept."""
    forms: dict[str, str] = {}
    if kind == "verb":
        forms = {"@base": lemma, "@present": lemma}
        for cell, texts in paradigm.items():
            if cell[:3] == ("present", "three", "sg"):
                forms.setdefault("@s", texts[0])
            elif cell.form in _VERB_FORMS:
                forms.setdefault(_VERB_FORMS[cell.form], texts[0])
    elif kind in ("noun", "name"):
        forms = {"@sg": lemma}
        for cell, texts in paradigm.items():
            if cell.number == "pl":
                forms.setdefault("@pl", texts[0])
    else:
        forms = {"": lemma}
    category, frame = _PATTERNS[kind]
    rows = [Row(text, category, lemma, features) for features, text in forms.items()]
    yield Lemma([Row(lemma, category, lemma, frame)], rows)
