"""Write imported words as the tables of an extension of a shipped grammar."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from elvex2pl.authoring.importing import english, french
from elvex2pl.authoring.importing.known_words import KnownWords
from elvex2pl.authoring.importing.readings import Lemma, Paradigm, Row, Source
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED
from elvex2pl.storage.files import read_text
from elvex2pl.storage.output_files import write_output, writing
from elvex2pl.storage.sources import MANIFEST, Sources, find_sources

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
    """A grammar that is in the folder already gains the words, and keeps all that it has."""
    is_new = not (folder / MANIFEST).exists()
    sources = find_sources(SHIPPED / grammar if is_new else folder)
    if is_new:
        manifest = _manifest(grammar)
    else:
        _check_grammar(sources, grammar, folder)
        manifest = read_text(folder / MANIFEST)
    before = KnownWords(sources)
    taken = {head for _, head in before.heads}
    # A word that an earlier import renamed is known by its lemma too.
    own_heads = before.heads | {
        (category, head.removesuffix(f"_{category}")) for category, head in before.heads
    }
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
        if (new or (category, name) in before.forms) and (category, name) not in inflected:
            inflected.add((category, name))
            forms += filter(before.lacks, lemma.forms)
    if not patterns and not known:
        raise ElvexError("no noun, verb, adjective or adverb was found")

    with writing(folder, "this folder"):
        folder.mkdir(parents=True, exist_ok=True)
    unnamed = [kind for kind in TABLES if not sources.own(kind)]
    # The forms come first, so that an interrupted import leaves no head without them.
    for kind, sections in (("morpho", {"": forms}), ("pattern", patterns)):
        path = folder / TABLES[kind]
        kept = "" if kind in unnamed else read_text(path).removesuffix("\n") + "\n"
        lines = "".join(_section(title, rows) for title, rows in sorted(sections.items()) if rows)
        if lines or not kept:
            write_output(path, kept + lines if kept else lines.lstrip())
    if unnamed:
        keys = "".join(f'{kind} = "{TABLES[kind]}"\n' for kind in unnamed)
        write_output(folder / MANIFEST, manifest.removesuffix("\n") + "\n" + keys)
    doubted: dict[str, list[str]] = defaultdict(list)
    for title, rows in patterns.items():
        for doubt in title.splitlines():
            doubted[doubt] += (row.first for row in rows)
    return Summary(added, known, doubted)


def _check_grammar(sources: Sources, grammar: str, folder: Path) -> None:
    """The first release wrote a copy of the grammar, which is known by the name of its rules."""
    span = Span(str(folder / MANIFEST))
    if f"{grammar}.rules" not in (path.name for path in sources.layers()[0].own("rules")):
        message = f"this grammar is neither an extension nor a copy of {grammar}"
        raise ElvexError(Diagnostic(span, message, fix="Name a new folder."))
    for kind, name in TABLES.items():
        named = [path.resolve() for path in sources.own(kind)]
        if named and (folder / name).resolve() not in named:
            message = f"the imported words go into {name}, which the key {kind} does not name"
            fix = "Make that file and add it to the key, or name a new folder."
            raise ElvexError(Diagnostic(span, message, fix=fix))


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


def _manifest(grammar: str) -> str:
    description = f"{grammar.capitalize()}, with imported words"
    return f'format = 1\ndescription = "{description}"\nextends = "{grammar}"\n'
