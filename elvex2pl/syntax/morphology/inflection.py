"""Inflect declared words for the commands that run without Prolog.

Generation and parsing use ``prolog/lexicon/inflection.pl``, which a property test holds equal.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from elvex2pl.errors import Diagnostic, ElvexError
from elvex2pl.syntax.morphology.declarations import (
    Cell,
    Formula,
    Morphology,
    Paradigm,
    Pattern,
    Reference,
)
from elvex2pl.syntax.prolog_text import guarded, unguarded
from elvex2pl.syntax.tree import Entry, GrammarTree, changed
from elvex2pl.syntax.values import Atoms, Structure

LONGEST_FORM = 200
"""Matching a pattern takes a power of the length, and each definition may double the length."""

Texts = Mapping[str, str | None]


def plain_entries(grammar: GrammarTree) -> Iterator[Entry]:
    """Yield the entries with each declared word as its forms. A FORM entry stays as it is."""
    for entry in grammar.entries:
        if entry.inflection is None or entry.text is None:
            yield entry
            continue
        for cell, text in word_forms(grammar.morphology, entry):
            features = joined_features(entry.features, cell.features)
            yield changed(entry, text=guarded(text), features=features, inflection=None)


def chosen_paradigm(named: Paradigm, lemma: str) -> Paradigm | None:
    """Go down to the first subclass whose pattern fits, and so on. None if the lemma is unfit."""
    patterns = (item.pattern for item in named.lineage() if item.pattern)
    if not lemma or not all(_expression(pattern).fullmatch(lemma) for pattern in patterns):
        return None
    while True:
        for subclass in named.subclasses:
            if subclass.pattern and _expression(subclass.pattern).fullmatch(lemma):
                named = subclass
                break
        else:
            return named


def word_paradigm(morphology: Morphology, word: Entry) -> Paradigm | None:
    assert word.inflection and word.text is not None
    lemma = _bounded(unguarded(word.text), word)
    return chosen_paradigm(morphology.paradigms[word.inflection.paradigm], lemma)


def word_forms(morphology: Morphology, word: Entry) -> Iterator[tuple[Cell, str]]:
    """Yield each cell that has a text and agrees with the word's features, with that text."""
    for cell, text in spelt_cells(morphology, word):
        if all(_shared_atoms(word.features, cell.features).values()):
            yield cell, text


def spelt_cells(morphology: Morphology, word: Entry) -> Iterator[tuple[Cell, str]]:
    assert word.inflection and word.text is not None
    paradigm = word_paradigm(morphology, word)
    if paradigm is None:
        return
    lemma, irregular = unguarded(word.text), dict(word.inflection.irregular)
    texts: dict[str, str | None] = {"lemma": lemma}
    for item in reversed(list(paradigm.lineage())):
        if item.pattern:
            texts |= _bindings(item.pattern, lemma) or {}

    def spelt(formula: Formula, known: Texts) -> str | None:
        whole = ""
        for part in formula:
            if isinstance(part, str):
                text: str | None = part
            elif isinstance(part, Reference):
                text = known[part.name]
            else:
                text = respelt(part.spelling, spelt(part.argument, known))
            if text is None:
                return None
            whole += text
        return _bounded(whole, word) if formula else None

    def respelt(spelling: str, text: str | None) -> str | None:
        for pattern, result in morphology.spellings[spelling]:
            if text is not None and (bound := _bindings(pattern, text)) is not None:
                return spelt(result, bound)
        return None

    for name, regular in paradigm.formulas.items():
        if (formula := irregular.get(name, regular)) is not None:
            texts[name] = spelt(formula, texts)
    for cell in paradigm.cells:
        if (text := spelt(cell.formula, texts)) is not None:
            yield cell, text


def joined_features(word: Structure, cell: Structure) -> Structure:
    shared = _shared_atoms(word, cell)
    named = {feature.name for feature in word.features}
    own = [
        changed(item, value=Atoms(shared[item.name])) if item.name in shared else item
        for item in word.features
    ]
    added = [feature for feature in cell.features if feature.name not in named]
    return changed(word, features=(*own, *added))


def _shared_atoms(word: Structure, cell: Structure) -> dict[object, tuple[str, ...]]:
    return {
        own.name: tuple(name for name in own.value.names if name in other.value.names)
        for other in cell.features
        for own in word.features
        if own.name == other.name and isinstance(own.value, Atoms)
        if isinstance(other.value, Atoms)
    }


def _bounded(text: str, word: Entry) -> str:
    if len(text) > LONGEST_FORM:
        message = f"a word that is inflected may have at most {LONGEST_FORM} characters"
        raise ElvexError(Diagnostic(word.span, message))
    return text


def _bindings(pattern: Pattern, text: str) -> dict[str, str] | None:
    found = _expression(pattern).fullmatch(text)
    return found and {x.name: y for x, y in zip(pattern, found.groups(), strict=True) if x.name}


@lru_cache(maxsize=4096)
def _expression(pattern: Pattern) -> re.Pattern[str]:
    groups = [
        "(.*?)" if texts is None else f"((?:{'|'.join(map(re.escape, texts))}){'*?' * repeated})"
        for _, texts, repeated in pattern
    ]
    return re.compile("".join(groups), re.DOTALL)
