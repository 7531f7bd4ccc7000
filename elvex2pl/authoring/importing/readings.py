"""Read Lefff (.mlex) and UniMorph files into one description of inflected forms."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.files import read_text


class Cell(NamedTuple):
    """A place in a paradigm. What the source does not say is empty."""

    form: str = ""
    person: str = ""
    number: str = ""
    gender: str = ""


Paradigm = dict[Cell, list[str]]
"""The spellings of each cell, in the order of the source."""


class Row(NamedTuple):
    """A row of a pattern table, where ``first`` is the head, or of a morpho table."""

    first: str
    category: str
    lemma: str
    features: str


class Lemma(NamedTuple):
    """A lemma as the tables hold it."""

    patterns: list[Row]
    forms: list[Row]
    doubt: str = ""
    """What the user should know of this lemma and its like, worded for all of them."""


class Source:
    """The paradigms of one or more files, by part of speech and lemma."""

    def __init__(self) -> None:
        self.paradigms: dict[tuple[str, str], Paradigm] = defaultdict(lambda: defaultdict(list))
        self.languages: set[str] = set()
        """The shipped grammars that the tags point to."""
        self.unused = 0
        """Rows of other parts of speech or forms, or whose spelling a table cannot hold."""
        self.invalid: list[Diagnostic] = []

    def add(self, kind: str, lemma: str, text: str, cells: Iterable[Cell]) -> None:
        used = False
        if _SPELLING.fullmatch(text) and _SPELLING.fullmatch(lemma):
            for cell in cells:
                used = True
                if text not in (spellings := self.paradigms[kind, lemma][cell]):
                    spellings.append(text)
        self.unused += not used


_SPELLING = re.compile(r"[^\W_](?:[^\W_]|[-' .’&+])*")
_PERSONS = {"1": "one", "2": "two", "3": "three"}

_LEFFF_KINDS = {"v": "verb", "nc": "noun", "np": "name", "adj": "adjective", "adv": "adverb"}
_LEFFF_TAG = re.compile(r"([PFIJCYSTKGW]*)([123]*)([mf]?)([sp]?)")
_LEFFF_FORMS = {
    "P": "present",
    "F": "future",
    "I": "imperfect",
    "J": "simple_past",
    "C": "conditional",
    "Y": "imperative",
    "S": "subjunctive",
    "K": "participle",
    "W": "infinitive",
}

_UNIMORPH_KINDS = {
    "V": "verb",
    "V.PTCP": "verb",
    "N": "noun",
    "PROPN": "name",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_UNIMORPH_FORMS = (
    ({"V.PTCP", "PST"}, "participle"),
    ({"V.PTCP", "PRS"}, "present_participle"),
    ({"V.CVB"}, ""),
    ({"NFIN"}, "infinitive"),
    ({"IMP"}, "imperative"),
    ({"SBJV", "PRS"}, "subjunctive"),
    ({"SBJV"}, ""),
    ({"COND"}, "conditional"),
    ({"FUT"}, "future"),
    ({"IPFV"}, "imperfect"),
    ({"PST"}, "simple_past"),
    ({"PRS"}, "present"),
)
_FRENCH_TAGS = frozenset({"COND", "FUT", "IPFV", "PFV", "MASC", "FEM"})


def read_sources(paths: Iterable[Path], encoding: str | None = None) -> Source:
    """Read files of either format, which most of a file's lines decide."""
    source = Source()
    for path in paths:
        rows = [
            (number, line, [cell.strip() for cell in line.split("\t")])
            for number, line in enumerate(read_text(path, encoding=encoding).split("\n"), 1)
            if line.strip() and (not line.startswith("#") or "\t" in line)
        ]
        sample = [cells for _, _, cells in rows[:: len(rows) // 500 + 1]]
        lefff, unimorph = sum(map(_is_lefff, sample)), sum(map(_is_unimorph, sample))
        if max(lefff, unimorph) * 2 < max(len(sample), 1):
            fix = f"A Lefff row has {_COLUMNS[True]}, and a UniMorph row {_COLUMNS[False]}."
            message = "this is neither a Lefff (.mlex) nor a UniMorph file"
            raise ElvexError(Diagnostic(Span(str(path)), message, fix=fix))
        is_lefff = lefff > unimorph
        is_valid, add = (_fits_lefff, _add_lefff) if is_lefff else (_is_unimorph, _add_unimorph)
        for number, line, cells in rows:
            if is_valid(cells):
                add(source, cells)
            else:
                message = f"this row is ignored: a row has {_COLUMNS[is_lefff]}"
                span = Span(str(path), number)
                source.invalid.append(Diagnostic(span, message, "warning", source_line=line))
    _name_participles(source)
    _settle_feminines(source)
    return source


_COLUMNS = {
    True: "form, category, lemma and tags, separated by tabs",
    False: "lemma, form and tags such as V;PST, separated by tabs",
}


def _is_lefff(cells: list[str]) -> bool:
    if not _fits_lefff(cells):
        return False
    if cells[1] in _LEFFF_KINDS:
        return len(cells) == 3 or bool(_LEFFF_TAG.fullmatch(cells[3]))
    return len(cells) == 4 and not _is_unimorph(cells)


def _fits_lefff(cells: list[str]) -> bool:
    """An editor may have cut the last tab of a row that has no tags."""
    return len(cells) in (3, 4) and all(cells[:3])


def _is_unimorph(cells: list[str]) -> bool:
    return len(cells) >= 3 and bool(cells[0] and cells[1]) and _are_unimorph_tags(cells[2])


@cache
def _are_unimorph_tags(tags: str) -> bool:
    return tags[:1].isupper() and bool(re.fullmatch(r"[A-Z\d.+/|(),; ]+", tags))


def _add_lefff(source: Source, cells: list[str]) -> None:
    text, category, lemma, tag = (*cells, "")[:4]
    source.languages.add("french")
    kind = _LEFFF_KINDS.get(category, "")
    if kind == "adjective" and tag.startswith("K"):
        kind = "participle"
    source.add(kind, text if kind == "name" else lemma, text, _lefff_cells(kind, tag))


@cache
def _lefff_cells(kind: str, tag: str) -> tuple[Cell, ...]:
    """In the Lefff, a tag that is left out means every value, or for a noun an unknown gender."""
    found = _LEFFF_TAG.fullmatch(tag)
    if not kind or not found:
        return ()
    letters, persons, gender, number = found.groups()
    numbers = {"s": ["sg"], "p": ["pl"], "": ["sg", "pl"]}[number]
    genders = {"m": ["ms"], "f": ["fm"], "": ["ms", "fm"]}[gender]
    if kind == "noun" and not gender:
        genders = [""]
    if kind != "verb":
        return tuple(Cell("", "", *pair) for pair in product(numbers, genders))
    cells: list[Cell] = []
    for form in (_LEFFF_FORMS[letter] for letter in letters if letter in _LEFFF_FORMS):
        if form == "infinitive":
            cells.append(Cell(form))
        elif form == "participle":
            cells += [Cell(form, "", *pair) for pair in product(numbers, genders)]
        else:
            cells += [Cell(form, _PERSONS[p], n) for p, n in product(persons, numbers)]
    return tuple(cells)


def _name_participles(source: Source) -> None:
    """The Lefff files the adjective *cassé* under *casser*."""
    for key in [key for key in source.paradigms if key[0] == "participle"]:
        paradigm = source.paradigms.pop(key)
        if masculine := paradigm.get(Cell(number="sg", gender="ms")):
            source.paradigms.setdefault(("adjective", masculine[0]), paradigm)


def _settle_feminines(source: Source) -> None:
    """*Princesse* is listed with no gender, and also as the feminine of *prince*."""
    for (kind, lemma), paradigm in source.paradigms.items():
        feminines = paradigm.get(Cell(number="sg", gender="fm"), ())
        for text in feminines if kind == "noun" and lemma not in feminines else ():
            own = source.paradigms.get((kind, text), {})
            if not any(cell.gender for cell in own):
                for cell in list(own):
                    own[cell._replace(gender="fm")] = own.pop(cell)


def _add_unimorph(source: Source, cells: list[str]) -> None:
    lemma, text, tags = cells[:3]
    kind, found, language = _unimorph_cells(tags)
    if language:
        source.languages.add(language)
    source.add(kind, lemma, text, found)


@cache
def _unimorph_cells(written: str) -> tuple[str, tuple[Cell, ...], str]:
    """Give the part of speech, the cells, and the language that the tags point to."""
    first, *others = re.split(r"[;|(),+/ ]+", written)
    tags = {first, *others}
    kind = _UNIMORPH_KINDS.get(first, "")
    language = "french" if tags & _FRENCH_TAGS else "english" if tags == {"V", "PST"} else ""
    form = ""
    if kind == "verb":
        form = next((name for needed, name in _UNIMORPH_FORMS if needed <= tags), "")
    if not kind or (kind == "verb" and not form) or tags & {"CMPR", "SPRL"}:
        return "", (), language

    def values(names: dict[str, str]) -> list[str]:
        return [value for tag, value in names.items() if tag in tags] or [""]

    numbers, genders = values({"SG": "sg", "PL": "pl"}), values({"MASC": "ms", "FEM": "fm"})
    cells = product([form], values(_PERSONS), numbers, genders)
    return kind, tuple(Cell(*cell) for cell in cells), language
