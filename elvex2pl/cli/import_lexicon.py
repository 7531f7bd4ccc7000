"""``elvex2pl import-lexicon``."""

import shlex
import sys
from pathlib import Path

import click

from elvex2pl.authoring.importing.folder import GRAMMARS, TABLES, write_grammar
from elvex2pl.authoring.importing.readings import Source, read_sources
from elvex2pl.cli.options import encoding_option
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED

_SHOWN_WARNINGS = 10


@click.command("import-lexicon", short_help="Add a Lefff or UniMorph file to a shipped grammar.")
@click.argument(
    "files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "-o",
    "--output",
    metavar="FOLDER",
    required=True,
    type=click.Path(path_type=Path),
    help="The folder to make.",
)
@click.option(
    "-g",
    "--grammar",
    type=click.Choice(list(GRAMMARS)),
    help="The grammar to extend. Default: the one that the tags point to.",
)
@click.option("--force", is_flag=True, help="Replace the grammar's files if FOLDER has them.")
@encoding_option
def import_lexicon(
    files: tuple[Path, ...], output: Path, grammar: str | None, force: bool, encoding: str | None
) -> None:
    """Copy french or english to FOLDER, and add the words of Lefff (.mlex) or UniMorph files.

    The words go into FOLDER/words.pattern and FOLDER/words.morpho. Use them with -g FOLDER.
    """
    _check_output(output, force)
    source = read_sources(files, encoding)
    for warning in source.invalid[:_SHOWN_WARNINGS]:
        print(warning, file=sys.stderr)
    if (more := len(source.invalid) - _SHOWN_WARNINGS) > 0:
        print(f"warning: {more:,} more rows are ignored for the same cause", file=sys.stderr)
    grammar = _chosen_grammar(source, grammar)
    added, known, doubts = write_grammar(source, grammar, output)
    for doubt, heads in doubts.items():
        some = ", ".join(heads[:: len(heads) // 4 + 1])
        note = f"{output / TABLES['pattern']}: note: {doubt}: {len(heads):,}, such as {some}"
        print(note, file=sys.stderr)
    counts = ", ".join(f"{category} {count:,}" for category, count in sorted(added.items()))
    print(
        f"New lemmas: {counts or 'none'}. Already in {grammar}: {known:,}.\n"
        f"Rows that the grammar has no use for: {source.unused:,}.\n"
        f"Use the words with: elvex2pl generate -g {shlex.quote(str(output))}",
        file=sys.stderr,
    )


def _check_output(output: Path, force: bool) -> None:
    span = Span(str(output))
    if output.resolve().is_relative_to(SHIPPED.resolve()):
        raise ElvexError(
            Diagnostic(span, "the shipped grammars are here", fix="Name a new folder.")
        )
    if output.exists() and not output.is_dir():
        raise ElvexError(Diagnostic(span, "this is a file", fix="Name a folder with -o."))
    if output.is_dir() and any(output.iterdir()) and not force:
        fix = "Name a new folder, or give --force to replace the grammar's files in it."
        raise ElvexError(Diagnostic(span, "this folder is not empty", fix=fix))


def _chosen_grammar(source: Source, named: str | None) -> str:
    if named and source.languages and named not in source.languages:
        (other,) = source.languages
        message = f"the tags are those of a lexicon for {other}, not {named}"
        raise ElvexError(Diagnostic(NOWHERE, message, fix=f"Give -g {other}."))
    if named:
        return named
    if len(source.languages) != 1:
        message = "the tags do not tell which language this is"
        raise ElvexError(Diagnostic(NOWHERE, message, fix="Give -g french or -g english."))
    return next(iter(source.languages))
