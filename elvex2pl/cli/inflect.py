"""``elvex2pl inflect``."""

from collections.abc import Iterator

import click

from elvex2pl.cli import NO_TEXT
from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.storage.files import argument_text
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.morphology.declarations import Cell, Inflection, references
from elvex2pl.syntax.morphology.inflection import word_forms, word_paradigm
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.prolog_text import guarded, unguarded
from elvex2pl.syntax.tree import Entry, GrammarTree
from elvex2pl.syntax.values import Atoms


@click.command(short_help="Print the table of a word's forms.")
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@click.option(
    "--as",
    "paradigm",
    metavar="PARADIGM",
    help="Inflect each WORD as a new lemma of this paradigm, whatever the lexicon says.",
)
@grammar_options
def inflect(words: tuple[str, ...], paradigm: str | None, sources: Sources, limits: Limits) -> None:
    """Print the forms of each WORD, which is the lemma or the head of a declared word.

    The status is 1 if some WORD has none.
    """
    grammar = GrammarFiles(sources, limits).tree()
    paradigms = grammar.morphology.paradigms
    if not paradigms:
        raise ElvexError("this grammar declares no @paradigm")
    if paradigm is not None and paradigm not in paradigms:
        fix = did_you_mean(paradigm, paradigms) or f"There are {', '.join(paradigms)}."
        raise ElvexError(Diagnostic(NOWHERE, f"there is no paradigm {paradigm}", fix=fix))
    declared = _declared_words(grammar)
    status, gap = 0, ""
    for word in map(argument_text, words):
        if paradigm is None:
            entries = declared.get(word, [])
            fix = did_you_mean(word, declared) or "--as PARADIGM inflects any lemma."
            lack = f"no declared word has the lemma or head {word}. {fix}"
        else:
            category = paradigms[paradigm].category
            entries = [Entry(guarded(word), category, inflection=Inflection(paradigm))]
            lack = f"{word} has no form in the paradigm {paradigm}"
        tables = list(_tables(grammar, entries))
        if not tables:
            click.echo(lack, err=True)
            status = NO_TEXT
        for table in tables:
            print(gap + table)
            gap = "\n"
    click.get_current_context().exit(status)


def _declared_words(grammar: GrammarTree) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry in grammar.entries:
        if entry.inflection and entry.text:
            names = {unguarded(entry.text)}
            for feature in entry.features.features:
                if feature.name == grammar.dialect.head and isinstance(feature.value, Atoms):
                    names.update(feature.value.names)
            for name in names:
                found.setdefault(name, []).append(entry)
    return found


def _tables(grammar: GrammarTree, entries: list[Entry]) -> Iterator[str]:
    """Senses that have the same forms share a table."""
    seen = set()
    for entry in entries:
        forms = list(word_forms(grammar.morphology, entry))
        paradigm = word_paradigm(grammar.morphology, entry)
        if not (forms and paradigm):
            continue
        cells = [to_source(cell.features) for cell, _ in forms]
        widths = max(len(text) for _, text in forms), max(map(len, cells))
        rows = [
            f"  {text:{widths[0]}}  {features:{widths[1]}}  {_source(cell)}".rstrip()
            for (cell, text), features in zip(forms, cells, strict=True)
        ]
        lineage = " > ".join(reversed([item.name for item in paradigm.lineage()]))
        table = "\n".join([f"{unguarded(entry.text or '')}: {lineage}", *rows])
        if table not in seen:
            seen.add(table)
            yield table


def _source(cell: Cell) -> str:
    """Name the variable that a word would give, to change this form."""
    return next((f"${name}" for name, _ in references(cell.formula) if name != "lemma"), "")
