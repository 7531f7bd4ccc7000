"""Finish French text: elision, contraction, forms before a vowel, hyphens and capitals.

The words are edited from right to left, so that each sees its neighbour's final form: *de le arbre*
becomes *de l'arbre*, and leaves nothing to contract.
"""

import re
from collections.abc import Sequence

from elvex2pl.postedit import french_guesses as guess
from elvex2pl.postedit.sentences import assemble
from elvex2pl.postedit.words import Word

FEATURES = ("h", "number", "article")
"""``h:aspirated`` or ``h:mute`` on an entry overrules the guess from its spelling. A name with
``article:contracts`` lets its *Le* or *Les* contract."""

_SPACED = frozenset({"?", "!", ":", ";", "«", "»"})
_ELIDED = guess.word_set("de je la le me ne que se te jusque lorsque puisque quoique")
_BEFORE_VOWEL = {
    "ma": "mon",
    "ta": "ton",
    "sa": "son",
    "beau": "bel",
    "nouveau": "nouvel",
    "vieux": "vieil",
    "fou": "fol",
    "mou": "mol",
}
_POSSESSIVES = frozenset({"ma", "ta", "sa"})
_CONTRACTED = {
    "à": {"le": "au", "les": "aux", "lequel": "auquel"}
    | {"lesquels": "auxquels", "lesquelles": "auxquelles"},
    "de": {"le": "du", "les": "des", "lequel": "duquel", "des": "de", "du": "de"}
    | {"lesquels": "desquels", "lesquelles": "desquelles"},
}
_SUBJECTS = frozenset({"-il", "-ils", "-elle", "-elles", "-on"})
_ADVERBIAL = frozenset({"-y", "-en"})
_BEFORE_ADVERBIAL = {"-moi": "-m'", "-toi": "-t'", "-le": "-l'", "-la": "-l'"}
_EDITED = _ELIDED | {"à", "ce", "si", "quelque", *_BEFORE_VOWEL}
_VERBATIM = frozenset({"name", "literal"})
_ENCLITIC = re.compile(r"-[^\W\d_]")


def finish(words: Sequence[Word], capital: bool = False) -> str:
    tokens = _tokens(words)
    edited: list[Word] = []
    for index in range(len(tokens) - 1, -1, -1):
        word = tokens[index]
        if edited:
            if edited[-1].text[0] == "-" and _ENCLITIC.match(edited[-1].text):
                word = _join_enclitic(word, edited)
            elif word.text.lower() in _EDITED or word.text.endswith("'à"):
                word = _join(word, edited, tokens[max(index - 4, 0) : index])
            elif word.text[-1] in "'’" and word.text[:-1].lower() in guess.ELIDED_FORMS:
                edited[-1] = edited[-1]._replace(glued=True)
        edited.append(word)
    edited.reverse()
    return assemble(edited, spaced=_SPACED, capital=capital)


def _tokens(words: Sequence[Word]) -> list[Word]:
    """Join each stem to its ending, and cut *parce que* and its like at their spaces."""
    tokens: list[Word] = []
    for index, word in enumerate(words):
        text, category, features, glued = word
        if glued and tokens and text[0].isalpha() and tokens[-1].text[-1].isalpha():
            stem = tokens[-1]
            both = {**features, **stem.features} if features else stem.features
            tokens[-1] = Word(stem.text + text, stem.category, both, stem.glued)
        elif category == "numeral":
            tokens.append(word._replace(text=text.replace(".", ",")))
        elif category == "date_article":
            following = words[index + 1].text if index + 1 < len(words) else ""
            if opener := guess.date_opener(following):
                tokens.append(word._replace(text=opener))
        elif " " in text.strip() and category not in _VERBATIM and text.islower():
            first, *others = text.split()
            tokens.append(word._replace(text=first))
            tokens.extend(Word(other, category) for other in others)
        else:
            tokens.append(word)
    return tokens


def _join_enclitic(word: Word, edited: list[Word]) -> Word:
    """*parle-t-il*, *parles-en*, *donne-m'en*."""
    clitic = edited[-1].text
    text = word.text
    if clitic in _SUBJECTS and text[-1] in "aec":
        clitic = "-t" + clitic
    elif clitic in _ADVERBIAL and text in _BEFORE_ADVERBIAL:
        text, clitic = _BEFORE_ADVERBIAL[text], clitic[1:]
    elif clitic in _ADVERBIAL and text[-1] in "ae":
        text += "s"
    edited[-1] = edited[-1]._replace(text=clitic, glued=True)
    return word._replace(text=text)


def _join(word: Word, edited: list[Word], before: Sequence[Word]) -> Word:
    """Adapt a word to the next, which is the last of ``edited`` and may change or go."""
    following = edited[-1]
    if following.glued or guess.is_name(word, first=not before or before[-1].text in ".!?:«"):
        return word
    text = word.text.lower()
    contractions = _CONTRACTED.get(text.rpartition("'")[2], {})
    if contractions and following.features.get("article") == "contracts":
        article, _, name = following.text.partition(" ")
        if name and article.lower() in ("le", "les"):
            edited[-1] = following._replace(text=name)
            return word._replace(text=contractions[article.lower()])
    if following.text in contractions and guess.is_article(edited[:-4:-1]):
        kept = word.text[: word.text.rfind("'") + 1]
        edited.pop()
        if following.text in ("des", "du"):
            return _join(word, edited, before) if edited else word
        return word._replace(text=_cased(kept + contractions[following.text], word))
    if not guess.opens_with_vowel(following):
        return word
    new = _before_vowel(text, word, following, before)
    if new is None:
        return word
    if new[-1] == "'":
        edited[-1] = following._replace(glued=True)
    return word._replace(text=_cased(new, word))


def _before_vowel(text: str, word: Word, following: Word, before: Sequence[Word]) -> str | None:
    if text in _ELIDED:
        return None if word.glued and before and before[-1].text == "-" else text[:-1] + "'"
    if text == "si":
        return "s'" if following.text in ("il", "ils") else None
    if text == "quelque":
        return "quelqu'" if following.text in ("un", "une") else None
    if text == "ce":
        return guess.ce_before_vowel(word, following)
    if text in _POSSESSIVES:
        return _BEFORE_VOWEL[text]
    if text in _BEFORE_VOWEL and guess.precedes_singular_noun(following, before):
        return _BEFORE_VOWEL[text]
    return None


def _cased(text: str, model: Word) -> str:
    return text[0].upper() + text[1:] if model.text[0].isupper() else text
