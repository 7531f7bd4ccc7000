"""Word paradigms as rows for the ``french`` grammar."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from os.path import commonprefix

from elvex2pl.authoring.importing.french_frames import frames
from elvex2pl.authoring.importing.readings import Cell, Lemma, Paradigm, Row
from elvex2pl.postedit.french_guesses import has_aspirated_h

_REFLEXIVE = re.compile(r"se |s['’]")
_CLITIC = re.compile(r"^(?:[mts]e |[mts]['’]|[nv]ous )|-(?:toi|nous|vous)$")
_BEFORE_VOWEL = frozenset({"bel", "fol", "mol", "nouvel", "vieil"})
_AGREEMENTS = {
    "": "gender:ms, number:sg",
    "e": "gender:fm, number:sg",
    "s": "gender:ms, number:pl",
    "es": "gender:fm, number:pl",
}
_RANKS = {"même": 1, "prochain": 3, "meilleur": 7, "moindre": 7, "pire": 8, "vilain": 8}
_NO_GENDER = "nouns without one known gender, which give a text only if the input gives a gender"
_MASCULINE = "names without one known gender, which are masculine unless the input gives gender:fm"


def lemmas(kind: str, lemma: str, paradigm: Paradigm) -> Iterator[Lemma]:
    if kind == "verb":
        yield from _verb(lemma, paradigm)
    elif kind == "adverb":
        manner = "kind:manner, degree:yes" if lemma.endswith("ment") else "kind:setting"
        yield Lemma([_pattern(lemma, kind, lemma, manner)], [Row(lemma, kind, lemma, "")])
    elif kind == "adjective":
        rank = f"rank:{_RANKS[lemma]}" if lemma in _RANKS else ""
        forms = _nominal_forms(lemma, paradigm)
        yield Lemma([_pattern(lemma, kind, lemma, rank)], _nominal_rows(kind, lemma, forms))
    else:
        yield from _noun(kind, lemma, paradigm)


def _pattern(head: str, category: str, lemma: str, features: str) -> Row:
    h = "h:aspirated" if lemma[0] in "hH" and has_aspirated_h(lemma) else ""
    return Row(head, category, lemma, ", ".join(filter(None, (features, h))))


def _verb(written: str, paradigm: Paradigm) -> Iterator[Lemma]:
    """Every verb also gets a pronominal head, as *laver* gets ``se_laver``."""
    reflexive = _REFLEXIVE.match(written)
    lemma = written[reflexive.end() :] if reflexive else written
    if " " in lemma:
        return
    own = frames(lemma)
    pronominal = own[0] if own[0].startswith("@pronominal") else "@pronominal"
    patterns = [] if reflexive else [_pattern(lemma, "verb", lemma, frame) for frame in own]
    if own != ["@impersonal"]:
        patterns.append(_pattern(f"se_{lemma}", "verb", lemma, pronominal))

    persons: dict[tuple[str, Cell], list[str]] = defaultdict(list)
    for cell, texts in ({Cell("infinitive"): [lemma]} | paradigm).items():
        # A second participle, such as résous beside résolu, has a sense of its own.
        texts = texts[:1] if cell.form == "participle" else texts
        for text in (_CLITIC.sub("", text) if reflexive else text for text in texts):
            # Parlé and dussé exist only before an inverted je.
            if " " not in text and not (cell.person and text.endswith("é")):
                persons[text, cell._replace(person="")].append(cell.person)
    agreeing = Cell("participle", "", "sg", "fm") in paradigm
    forms = []
    for (text, cell), found in persons.items():
        if cell.form == "participle" and not agreeing and cell.number != "pl":
            for ending, agreement in _AGREEMENTS.items():
                whole = text if ending == "s" == text[-1] else text + ending
                forms.append(Row(whole, "verb", lemma, f"form:participle, {agreement}"))
        elif cell.form != "present_participle" and (cell.form != "participle" or agreeing):
            cell = cell._replace(person="|".join(found))
            features = ", ".join(f"{k}:{v}" for k, v in zip(Cell._fields, cell, strict=True) if v)
            forms.append(Row(text, "verb", lemma, features))
    yield Lemma(patterns, forms)


def _noun(kind: str, lemma: str, paradigm: Paradigm) -> Iterator[Lemma]:
    """A feminine form is chosen by ``gender:fm``, and is a head of its own too."""
    features = "proper:yes, place:à" if kind == "name" else ""
    patterns = [_pattern(lemma, "noun", lemma, features)]
    forms = _nominal_forms(lemma, paradigm)
    genders = {gender for gender, _ in forms}
    stated = {cell.gender for cell, texts in paradigm.items() if lemma in texts} - {""}
    stated = stated or {gender for (gender, _), text in forms.items() if text == lemma}
    # Auteur is masculine since the source gives it the feminine auteure.
    has_feminine = set(paradigm.get(Cell(number="sg", gender="fm"), ())) - {lemma}
    if len(genders) == 1:
        yield Lemma(patterns, _nominal_rows("noun", lemma, forms))
    elif stated == {"fm"}:
        yield Lemma(patterns, _nominal_rows("noun", lemma, forms, derived={"ms"}))
    elif kind == "name" and len(stated) == 2:
        yield Lemma(patterns, _nominal_rows("noun", lemma, forms, derived={"fm"}), _MASCULINE)
    elif stated != {"ms"} and not has_feminine:
        yield Lemma(patterns, _nominal_rows("noun", lemma, forms, derived=genders), _NO_GENDER)
    else:
        yield Lemma(patterns, _nominal_rows("noun", lemma, forms, derived={"fm"}))
        own = forms.get(("fm", "sg"), lemma)
        if own != lemma:
            feminine = {key: text for key, text in forms.items() if key[0] == "fm"}
            rows = _nominal_rows("noun", own, feminine)
            yield Lemma([_pattern(own, "noun", own, features)], rows)


def _nominal_forms(lemma: str, paradigm: Paradigm) -> dict[tuple[str, str], str]:
    """Keep one spelling for each gender and number: the one most like the lemma."""
    found: dict[tuple[str, str], list[str]] = defaultdict(list)
    for cell, texts in paradigm.items():
        for gender in [cell.gender] if cell.gender else ["ms", "fm"]:
            found[gender, cell.number or "sg"] += [t for t in texts if t not in _BEFORE_VOWEL]
    for gender in {gender for gender, _ in found}:
        # UniMorph may list only the plural, and leave the singular to the lemma.
        is_main = gender == "ms" or found.get(("ms", "pl")) in (None, found.get(("fm", "pl")))
        if is_main and lemma not in found.get((gender, "pl"), [lemma]):
            found[gender, "sg"] = found[gender, "sg"] or [lemma]

    def likeness(text: str) -> tuple[int, int]:
        return len(commonprefix([text, lemma])), -len(text)

    forms = {}
    for (gender, number), texts in found.items():
        if number == "pl":
            texts = [text for text in texts if text[-1] in "sx"] or texts
        if texts:
            forms[gender, number] = max(texts, key=likeness)
    return forms


def _nominal_rows(
    category: str, lemma: str, forms: dict[tuple[str, str], str], derived: Container[str] = ()
) -> list[Row]:
    return [
        Row(
            text,
            category,
            lemma,
            f"gender:{gender}, number:{number}" + ", derived:yes" * (gender in derived),
        )
        for (gender, number), text in forms.items()
    ]
