"""Spellings and paradigms as the facts that ``prolog/lexicon/inflection.pl`` describes."""

from collections.abc import Iterable, Iterator
from os.path import commonprefix

from elvex2pl.syntax.morphology.declarations import (
    Formula,
    Morphology,
    Paradigm,
    Pattern,
    Reference,
)
from elvex2pl.syntax.morphology.inflection import LONGEST_FORM, spelt_cells, word_paradigm
from elvex2pl.syntax.prolog_text import data_text, quote_atom, quote_string, unguarded
from elvex2pl.syntax.tree import Entry, GrammarTree
from elvex2pl.syntax.values import Atoms, Structure

_DECLARATIONS = f"""\
:- dynamic inflected_word/4, inflected_form/4.
:- retractall(inflected_word(_, _, _, _)), retractall(inflected_form(_, _, _, _)).
:- discontiguous spelling_case/3, paradigm/5, paradigm_cell/4.
longest_form({LONGEST_FORM}).
"""


def morphology_facts(morphology: Morphology) -> str:
    if not morphology.paradigms:
        return ""
    lines = [
        f"spelling_case({quote_atom(name)}, {_pattern(pattern)}, {_formula(result)}).\n"
        for name, cases in morphology.spellings.items()
        for pattern, result in cases
    ]
    roots = [paradigm for paradigm in morphology.paradigms.values() if paradigm.parent is None]
    keys = {root.name: _key_attributes(root) for root in roots}
    for paradigm in morphology.paradigms.values():
        lines += _paradigm_facts(paradigm, keys[paradigm.category])
    for category, names in keys.items():
        lines.append(f"cell_keys({quote_atom(category)}, {_list(map(quote_atom, names))}).\n")
    return _DECLARATIONS + "".join(lines)


def inflection_property(morphology: Morphology, word: Entry) -> str:
    """A lemma that is known comes with the subclass that its spelling chooses."""
    assert word.inflection
    chosen = None if word.text is None else word_paradigm(morphology, word)
    name = quote_atom(chosen.name if chosen else word.inflection.paradigm)
    return f"paradigm({name}, {_definitions(word.inflection.irregular)})"


def opening_facts(grammar: GrammarTree) -> str:
    """Tell the parser how all the forms of a lemma start, so that it inflects only a few words.

    A lemma with a form of several words has the empty opening, and is inflected at once.
    """
    forms: dict[str, set[str]] = {}
    for word in grammar.entries:
        if word.inflection and word.text:
            texts = (text for _, text in spelt_cells(grammar.morphology, word))
            forms.setdefault(unguarded(word.text), set()).update(texts)
    lines = []
    for lemma, spelt in forms.items():
        opening = commonprefix([*spelt]) if all(text.split() == [text] for text in spelt) else ""
        lines.append(f"backward_opening({quote_atom(opening)},{quote_atom(lemma)}).\n")
    return "".join(lines)


def _paradigm_facts(paradigm: Paradigm, keys: list[str]) -> Iterator[str]:
    name = quote_atom(paradigm.name)
    *_, owner = (item for item in paradigm.lineage() if item.cells is paradigm.cells)
    arguments = [
        name,
        quote_atom(paradigm.parent.name) if paradigm.parent else "[]",
        _pattern(paradigm.pattern) if paradigm.pattern else "none",
        _definitions(paradigm.definitions.items()),
        quote_atom(owner.name),
    ]
    yield f"paradigm({', '.join(arguments)}).\n"
    for _, formula, features in paradigm.cells if owner is paradigm else ():
        atoms = _single_atoms(features)
        key = _list(quote_atom(atoms[name]) if name in atoms else "_" for name in keys)
        yield f"paradigm_cell({name}, {_formula(formula)}, {key}, {data_text(features, {})}).\n"


def _key_attributes(root: Paradigm) -> list[str]:
    cells = (cell for paradigm in root.family() for cell in paradigm.cells)
    return list({name: None for cell in cells for name in _single_atoms(cell.features)})


def _single_atoms(features: Structure) -> dict[str, str]:
    return {
        str(item.name): item.value.names[0]
        for item in features.features
        if isinstance(item.value, Atoms) and len(item.value.names) == 1
    }


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _definitions(definitions: Iterable[tuple[str, Formula]]) -> str:
    return _list(f"{quote_atom(name)}-{_formula(formula)}" for name, formula in definitions)


def _formula(formula: Formula) -> str:
    return _list(
        quote_string(part)
        if isinstance(part, str)
        else quote_atom(part.name)
        if isinstance(part, Reference)
        else f"respelt({quote_atom(part.spelling)}, {_formula(part.argument)})"
        for part in formula
    )


def _pattern(pattern: Pattern) -> str:
    segments: list[str] = []
    after = 0
    for name, texts, repeated in reversed(pattern):
        if texts is None:
            shape = f"stretch({min(after, LONGEST_FORM)})"
        else:
            shape = f"{'run' if repeated else 'among'}({_list(map(quote_string, texts))})"
        after += LONGEST_FORM if texts is None or repeated else max(map(len, texts))
        segments.append(f"{quote_atom(name) if name else '[]'}-{shape}")
    return _list(reversed(segments))
