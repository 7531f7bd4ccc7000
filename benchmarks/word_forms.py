"""Check the forms of a shipped vocabulary against independent dictionaries.

Usage: python benchmarks/word_forms.py english|french [--missing] [--lefff FILE.mlex]

The sources are pyrealb and, for English, lemminflect. For French, name a copy of the Lefff 3.4.
In French, genders, auxiliaries and the aspirated h are compared too. A disagreement is settled by
mending the word, or by listing it under its reason in settled/LANGUAGE.txt. The status is 1 if one
is open, or is listed and has gone.

It also tells how many of wordfreq's 2,000 commonest words the grammar knows, and with --missing,
which it lacks. The three packages are in the extra `benchmark`.
"""

import argparse
import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from importlib.resources import files
from itertools import product
from pathlib import Path
from typing import Any

import lemminflect
import wordfreq

from elvex2pl.folders import SHIPPED
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.morphology.inflection import joined_features, plain_entries, word_forms
from elvex2pl.syntax.prolog_text import unguarded
from elvex2pl.syntax.tree import GrammarTree
from elvex2pl.syntax.values import Atoms, Structure

CODES = {"english": "en", "french": "fr"}
CLASSES = {"noun": "N", "verb": "V", "adj": "A", "adjective": "A"}
ENGLISH_TENSES = {"past": "ps", "participle": "pp", "ing": "pr"}
FRENCH_TENSES = {
    "present": "p",
    "imperfect": "i",
    "future": "f",
    "conditional": "c",
    "subjunctive": "s",
    "simple_past": "ps",
    "imperative": "ip",
}
PENN_TAGS = {
    "NNS": "p",
    "VBZ": "p2",
    "VBD": "ps",
    "VBN": "pp",
    "VBG": "pr",
    "JJR": "co",
    "JJS": "su",
}
LEFFF_TENSES = dict(zip("PIFCSJY", FRENCH_TENSES.values(), strict=True))
COMMONEST = 2000

Table = dict[str, set[str]]
"""The forms in each cell, which is named as in pyrealb: p is a plural, p2 a third person."""
Source = Callable[[str, str, str], Table]


def atoms(structure: Structure) -> dict[object, str]:
    features = structure.features
    return {x.name: "|".join(x.value.names) for x in features if isinstance(x.value, Atoms)}


def english_cells(kind: str, form: str, has: dict[object, str]) -> Iterator[tuple[str, str]]:
    if kind == "N" and has.get("number") == "pl" and "plural" not in has:
        yield "p", form
    elif has.get("grade") in ("more", "most"):
        yield "co" if has["grade"] == "more" else "su", form
    elif has.get("form") in ENGLISH_TENSES:
        yield ENGLISH_TENSES[has["form"]], form
    elif kind == "V" and has.get("agr") == "third":
        yield "p2", form


def french_cells(kind: str, form: str, has: dict[object, str]) -> Iterator[tuple[str, str]]:
    gender, number = has.get("gender", "")[:1], has.get("number", "")[:1]
    if form[0] == "h":
        yield "h", has.get("h", "mute")
    if kind != "V":
        yield gender + number, form
        if kind == "N" and "derived" not in has and "|" not in has.get("gender", "|"):
            yield "gender", gender
        return
    if "aux" in has and "reflexive" not in has:
        yield "aux", has["aux"]
    if has.get("form") in FRENCH_TENSES and "person" in has:
        person = ["one", "two", "three"].index(has["person"]) + 3 * (number == "p")
        yield f"{FRENCH_TENSES[has['form']]}{person}", form
    elif has.get("form") == "participle":
        yield f"pp{(gender == 'f') + 2 * (number == 'p')}", form
    elif form.endswith("ant"):
        yield "pr", form


def our_tables(tree: GrammarTree, code: str) -> dict[tuple[str, str], Table]:
    cells = english_cells if code == "en" else french_cells
    tables: dict[tuple[str, str], Table] = {}
    for entry in tree.entries:
        if entry.inflection and entry.text and (kind := CLASSES.get(entry.category)):
            table = tables.setdefault((unguarded(entry.text), kind), defaultdict(set))
            for cell, text in word_forms(tree.morphology, entry):
                has = atoms(joined_features(entry.features, cell.features))
                for name, form in cells(kind, text, has):
                    table[name].add(form)
    return tables


@cache
def pyrealb_data(name: str) -> Any:
    return json.loads((files("pyrealb") / "data" / f"{name}.json").read_text(encoding="utf-8"))


def pyrealb_table(lemma: str, kind: str, code: str) -> Table:
    word = pyrealb_data(f"lexicon-{code}").get(lemma, {}).get(kind)
    rules = pyrealb_data(f"rules-{code}")["conjugation" if kind == "V" else "declension"]
    if not word or word["tab"] not in rules:
        return {}
    model = rules[word["tab"]]
    stem = lemma.removesuffix(model["ending"])
    table: Table = defaultdict(set)
    for tense, endings in model.get("t", {}).items():
        for person, ending in enumerate(endings) if isinstance(endings, list) else [("", endings)]:
            if ending is not None:
                table[f"{tense}{person}"].add(stem + ending)
    for row in model.get("declension", []):
        gender = row.get("g", "") if code == "fr" else ""
        table[row.get("f", gender + row.get("n", ""))].add(stem + row["val"])
    if code == "fr":
        table["h"] = {"aspirated" if word.get("h") else "mute"}
        if "g" in word:
            table["gender"] = {"m", "f"} if word["g"] == "x" else {word["g"]}
        if "aux" in word:
            table["aux"] = {"av": {"avoir"}, "êt": {"être"}}.get(word["aux"], {"avoir", "être"})
    elif kind == "A" and "co" not in table:
        table |= {"co": {f"more {lemma}"}, "su": {f"most {lemma}"}}
    return table


def lemminflect_table(lemma: str, kind: str, code: str) -> Table:
    if code != "en":
        return {}
    found = lemminflect.getAllInflections(lemma, {"N": "NOUN", "V": "VERB", "A": "ADJ"}[kind])
    table = {PENN_TAGS[tag]: set(forms) for tag, forms in found.items() if tag in PENN_TAGS}
    return {"pp": table["ps"]} | table if "ps" in table else table


def lefff_cells(kind: str, tag: str) -> Iterator[str]:
    """A tag such as PS13s has every value that the form can have, and omits those that are free."""
    genders, numbers = (re.findall(f"[{both}]", tag) or both for both in ("mf", "sp"))
    pairs = [(gender, number) for gender in genders for number in numbers]
    if kind != "V":
        yield from map("".join, pairs)
    elif "K" in tag:
        yield from (f"pp{(gender == 'f') + 2 * (number == 'p')}" for gender, number in pairs)
    else:
        for tense, person in product(re.findall("[PIFCSJY]", tag), re.findall(r"\d", tag)):
            yield f"{LEFFF_TENSES[tense]}{int(person) - 1 + 3 * ('p' in tag)}"


def lefff_source(path: Path) -> Source:
    tables: dict[tuple[str, str], Table] = defaultdict(lambda: defaultdict(set))
    for line in path.read_text(encoding="utf-8").splitlines():
        form, category, lemma, tag = line.split("\t")
        if kind := {"nc": "N", "v": "V", "adj": "A"}.get(category):
            for cell in lefff_cells(kind, tag):
                tables[lemma, kind][cell].add(form)
                if kind == "N":
                    tables[lemma, kind]["gender"].add(cell[0])
    return lambda lemma, kind, code: tables.get((lemma, kind), {})


def disagreements(tree: GrammarTree, code: str, sources: dict[str, Source]) -> dict[str, set[str]]:
    """Give, for each "lemma: our forms" that some source denies, what the sources have instead."""
    ours = our_tables(tree, code)
    denied: dict[str, set[str]] = defaultdict(set)
    instead: dict[str, set[str]] = defaultdict(set)
    lemmas = {lemma for lemma, _ in ours}
    print(f"{len(ours):,} nouns, verbs and adjectives, with {len(lemmas):,} distinct lemmas")
    for name, source in sources.items():
        words = compared = agreed = 0
        for (lemma, kind), table in ours.items():
            theirs = source(lemma, kind, code)
            shared = table.keys() & theirs.keys()
            words += bool(shared)
            for cell in shared:
                compared += len(table[cell])
                agreed += len(table[cell] & theirs[cell])
                if others := table[cell] - theirs[cell]:
                    denied[lemma] |= others
                    instead[lemma] |= {f"{form} ({name})" for form in theirs[cell]}
        if compared:
            print(f"{name}: {agreed:,} of {compared:,} forms agree, in {words:,} words")
    return {f"{x}: {', '.join(sorted(forms))}": instead[x] for x, forms in denied.items()}


def settled(language: str) -> set[str]:
    path = Path(__file__).with_name("settled") / f"{language}.txt"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {line for line in lines if line and not line.startswith("#")}


def unknown_words(tree: GrammarTree, code: str) -> list[str]:
    """Contractions, elided words, digits and single letters are not counted as words."""
    texts = (unguarded(entry.text).lower() for entry in plain_entries(tree) if entry.text)
    known = {word for text in texts for word in re.findall(r"\w+", text)}
    words = [x for x in wordfreq.top_n_list(code, 2 * COMMONEST) if x.isalpha() and len(x) > 1]
    return [word for word in words[:COMMONEST] if word not in known]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("language", choices=CODES)
    parser.add_argument("--missing", action="store_true")
    parser.add_argument("--lefff", type=Path)
    options = parser.parse_args()
    language = options.language
    sources: dict[str, Source] = {"pyrealb": pyrealb_table, "lemminflect": lemminflect_table}
    if options.lefff:
        sources["Lefff"] = lefff_source(options.lefff)
    elif language == "french":
        parser.error("french needs --lefff")
    paths = (SHIPPED / language / f"{language}.{x}" for x in ("rules", "lexicon", "macros"))
    tree, code = GrammarFiles(Sources(*paths)).tree(), CODES[language]
    found, listed = disagreements(tree, code, sources), settled(language)
    for word in sorted(found.keys() - listed):
        print(f"open  {word}  against  {', '.join(sorted(found[word]))}")
    for word in sorted(listed - found.keys()):
        print(f"gone  {word}")
    print(f"{len(found)} words disagree, of which {len(found.keys() & listed)} are settled")
    unknown = unknown_words(tree, code)
    print(f"{1 - len(unknown) / COMMONEST:.1%} of the {COMMONEST:,} commonest words are known")
    if options.missing:
        print(*unknown)
    return int(found.keys() != listed)


if __name__ == "__main__":
    sys.exit(main())
