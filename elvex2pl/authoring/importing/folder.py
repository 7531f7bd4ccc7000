"""Write a copy of a shipped grammar with imported words in tables."""

import tomllib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from elvex2pl.authoring.importing import english, french
from elvex2pl.authoring.importing.readings import Lemma, Paradigm, Row, Source
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.files import read_text
from elvex2pl.storage.output_files import write_output
from elvex2pl.storage.sources import MANIFEST, Sources, find_sources
from elvex2pl.syntax.tree import walk
from elvex2pl.syntax.values import Atoms, Feature

GRAMMARS: dict[str, Callable[[str, str, Paradigm], Iterator[Lemma]]] = {
    "french": french.lemmas,
    "english": english.lemmas,
}
TABLES = {"pattern": "words.pattern", "morpho": "words.morpho"}
_RENAMED = "words whose head has another use in the grammar, and so ends in their category"


class Summary(NamedTuple):
    added: Counter[str]
    """New lemmas, by category."""
    known: int
    """Lemmas that the grammar has already, and keeps as they are."""
    doubts: dict[str, list[str]]
    """The heads that each doubt is about."""


def write_grammar(source: Source, grammar: str, folder: Path) -> Summary:
    """Files of other names in the folder are left alone."""
    shipped = find_sources(SHIPPED / grammar)
    own_heads = _written_heads(shipped)
    taken = {head for _, head in own_heads}
    heads = set(own_heads)
    inflected: set[tuple[str, str]] = set()
    patterns: dict[str, list[Row]] = defaultdict(list)
    forms: list[Row] = []
    added: Counter[str] = Counter()
    known = 0
    for lemma in _lemmas(source, grammar):
        new = [row for row in lemma.patterns if (row.category, row.first) not in heads]
        heads.update((row.category, row.first) for row in new)
        for row in new:
            doubts = [lemma.doubt] if lemma.doubt else []
            if row.first in taken:
                # A head is sought in every category, so the noun rouge would give "est le rouge".
                row = row._replace(first=f"{row.first}_{row.category}")
                doubts.append(_RENAMED)
            patterns["\n".join(doubts)].append(row)
        head, category, name, _ = lemma.patterns[0]
        if (category, head) in own_heads:
            known += 1
        elif new:
            added[category] += 1
        if new and (category, name) not in inflected:
            inflected.add((category, name))
            forms += lemma.forms
    if not patterns and not known:
        raise ElvexError("no noun, verb, adjective or adverb was found")

    _copy_files(SHIPPED / grammar, folder)
    for kind, sections in (("pattern", patterns), ("morpho", {"": forms})):
        lines = "".join(_section(*section) for section in sorted(sections.items()))
        write_output(folder / TABLES[kind], lines.lstrip())
    write_output(folder / MANIFEST, _manifest(SHIPPED / grammar / MANIFEST))
    doubted: dict[str, list[str]] = defaultdict(list)
    for title, rows in patterns.items():
        for doubt in title.splitlines():
            doubted[doubt] += (row.first for row in rows)
    return Summary(added, known, doubted)


def _copy_files(shipped: Path, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"cannot make this folder: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(folder)), message)) from None
    for path in sorted(shipped.iterdir()):
        if path.is_dir():
            _copy_files(path, folder / path.name)
        elif path.name != MANIFEST:
            write_output(folder / path.name, read_text(path))


def _section(title: str, rows: list[Row]) -> str:
    heading = "".join(f"// Imported {line}.\n" for line in title.splitlines() or ["words"])
    return f"\n{heading}" + "".join(f"{a}\t{b}\t{c}\t[{features}]\n" for a, b, c, features in rows)


def _lemmas(source: Source, grammar: str) -> Iterable[Lemma]:
    """A lemma of the source comes before one derived from another, so that it keeps its head."""
    derived = []
    for (kind, name), paradigm in source.paradigms.items():
        for index, lemma in enumerate(GRAMMARS[grammar](kind, name, paradigm)):
            if index:
                derived.append(lemma)
            elif lemma.forms:
                yield lemma
    yield from derived


def _written_heads(shipped: Sources) -> set[tuple[str, str]]:
    """Pair each head with its entry's category, or with "" if it is named in another place."""
    tree = GrammarFiles(shipped).tree()
    named = [(entry.category, each) for entry in tree.entries for each in entry.features.features]
    for node in (*tree.rules, *tree.entries, *tree.macros.values()):
        named += (("", each) for each in walk(node) if isinstance(each, Feature))
    return {
        (category, name)
        for category, feature in named
        if feature.name == "HEAD" and isinstance(feature.value, Atoms)
        for name in feature.value.names
    }


def _manifest(path: Path) -> str:
    settings = tomllib.loads(read_text(path)) | TABLES
    settings["description"] += ", with imported words"
    return "".join(
        f'{key} = "{value}"\n' if isinstance(value, str) else f"{key} = {value}\n"
        for key, value in settings.items()
    )
