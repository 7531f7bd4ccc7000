"""Find the mistakes that show only once every paradigm and word has been read."""

from collections.abc import Iterable
from functools import cache

from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax.morphology.declarations import Paradigm, references
from elvex2pl.syntax.morphology.inflection import word_forms, word_paradigm
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.tree import Entry
from elvex2pl.syntax.values import Atoms, Expression, Feature


def validate_morphology(reading: Reading, entries: Iterable[Entry]) -> None:
    morphology = reading.morphology
    used, cell_values = cache(_used_names), cache(_cell_values)
    for paradigm in morphology.paradigms.values():
        for name in paradigm.definitions:
            if not any(name in used(member) for member in paradigm.family()):
                message = f"no form of the paradigm {paradigm.name} uses its ${name}"
                reading.warn(paradigm.span, message, did_you_mean(name, used(paradigm), "$"))
    for word in entries:
        if word.inflection is None:
            continue
        named = morphology.paradigms[word.inflection.paradigm]
        _check_shared_features(reading, word, cell_values(named))
        if word.text is None:
            continue
        chosen = word_paradigm(morphology, word)
        if chosen is None:
            message = f"this lemma does not fit the paradigm {named.name}"
            reading.error(word.span, message, f"It is declared at {named.span}.")
        elif next(word_forms(morphology, word), None) is None:
            message = f"this word has no form in the paradigm {chosen.name}"
            reading.error(word.span, message, "Each form is NIL, or clashes with its features.")
        else:
            for name, _ in word.inflection.irregular:
                if name not in used(chosen):
                    message = f"no form of this word's paradigm, {chosen.name}, uses ${name}"
                    reading.warn(word.span, message)


def _used_names(paradigm: Paradigm) -> set[str]:
    used = {part.name for cell in paradigm.cells for part in references(cell.formula)}
    for name, formula in reversed(list(paradigm.formulas.items())):
        if name in used:
            used.update(part.name for part in references(formula))
    return used


def _cell_values(paradigm: Paradigm) -> dict[object, set[Expression]]:
    values: dict[object, set[Expression]] = {}
    for cell in (cell for member in paradigm.family() for cell in member.cells):
        for feature in cell.features.features:
            values.setdefault(feature.name, set()).add(feature.value)
    return values


def _check_shared_features(
    reading: Reading, word: Entry, cell_values: dict[object, set[Expression]]
) -> None:
    """A word and a cell meet only on atoms, so that joining them needs no unification."""
    first: dict[object, Feature] = {}
    for feature in word.features.features:
        if values := cell_values.get(feature.name):
            if first.setdefault(feature.name, feature).value != feature.value:
                reading.error(word.span, f"this word has two values of {feature.name}")
            elif not all(
                value == feature.value or isinstance(value, Atoms) and type(feature.value) is Atoms
                for value in values
            ):
                message = f"both this word and its paradigm give {feature.name}"
                reading.error(word.span, message, "They may do so only with atoms, as in sg|pl.")
