"""Write a copy of a shipped grammar whose tables also hold imported words."""

import tomllib
from collections import Counter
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
from elvex2pl.syntax.values import Atoms
from elvex2pl.tables.rows import read_rows

GRAMMARS: dict[str, Callable[[str, str, Paradigm], Iterator[Lemma]]] = {
    "french": french.lemmas,
    "english": english.lemmas,
}
TABLES = {"pattern": "words.pattern", "morpho": "words.morpho"}


class Summary(NamedTuple):
    added: Counter[str]
    """New lemmas, by category."""
    known: int
    """Lemmas that the grammar has already, and keeps as they are."""


def write_grammar(source: Source, grammar: str, folder: Path) -> Summary:
    """Files of other names in the folder are left alone."""
    shipped = find_sources(SHIPPED / grammar)
    texts = {kind: read_text(path) if (path := getattr(shipped, kind)) else "" for kind in TABLES}
    own_heads = _written_heads(shipped) | _keys(texts["pattern"], "pattern")
    heads, inflected = set(own_heads), _keys(texts["morpho"], "morpho")
    patterns: list[Row] = []
    forms: list[Row] = []
    added: Counter[str] = Counter()
    known = 0
    for lemma in _lemmas(source, grammar):
        new = [row for row in lemma.patterns if (row.category, row.first) not in heads]
        heads.update((row.category, row.first) for row in new)
        patterns += new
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

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = f"cannot make this folder: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(folder)), message)) from None
    for path in sorted((SHIPPED / grammar).iterdir()):
        if (
            path.is_file()
            and path not in (shipped.pattern, shipped.morpho)
            and path.name != MANIFEST
        ):
            write_output(folder / path.name, read_text(path))
    for kind, rows in (("pattern", patterns), ("morpho", forms)):
        lines = "".join(f"{a}\t{b}\t{c}\t[{features}]\n" for a, b, c, features in rows)
        write_output(folder / TABLES[kind], f"{texts[kind]}\n// Imported words.\n{lines}".lstrip())
    write_output(folder / MANIFEST, _manifest(SHIPPED / grammar / MANIFEST))
    return Summary(added, known)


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
    return {
        (entry.category, name)
        for entry in GrammarFiles(shipped).tree().entries
        for feature in entry.features.features
        if feature.name == "HEAD" and isinstance(feature.value, Atoms)
        for name in feature.value.names
    }


def _keys(table: str, kind: str) -> set[tuple[str, str]]:
    return {(category, key) for _, category, key, _, _ in read_rows(table, kind, lambda _: None)}


def _manifest(path: Path) -> str:
    settings = tomllib.loads(read_text(path)) | TABLES
    settings["description"] += ", with imported words"
    return "".join(
        f'{key} = "{value}"\n' if isinstance(value, str) else f"{key} = {value}\n"
        for key, value in settings.items()
    )
