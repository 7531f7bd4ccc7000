"""``elvex2pl compile``."""

import sys
from pathlib import Path

import click

from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.export.compiled_files import grammar_name, standalone_text, write_split
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.reporting.notices import warn
from elvex2pl.storage.output_files import is_among, write_output
from elvex2pl.storage.sources import Sources


@click.command("compile", short_help="Write a grammar as one Prolog module.")
@click.option("-o", "--output", type=click.Path(readable=False), help="Default: standard output.")
@click.option(
    "--split",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write DIR/NAME.pl with the grammar alone, beside a runtime that grammars can share.",
)
@grammar_options
def compile_(sources: Sources, limits: Limits, output: str | None, split: Path | None) -> None:
    """Write one self-contained module that plain swipl runs, without Python.

    A big lexicon goes into a companion file, FILE.index, which must stay beside FILE.pl.
    """
    if output is not None and split is not None:
        raise click.UsageError("--split names its own files, so it does not go with --output")
    if sources.prolog:
        message = "a compiled file takes its predicates from the program that loads it"
        fix = "Drop --prolog, and list them there in facts of MODULE:prolog_predicate(Name/Arity)."
        raise ElvexError(Diagnostic(Span(), message, fix=fix))
    files = GrammarFiles(sources, limits)
    tables = files.tables()
    for warning in (*files.warnings(), *tables.notes):
        warn(warning)
    if output in (None, "-") and split is None:
        sys.stdout.write(standalone_text(files, None))
        return
    target = split / f"{grammar_name(files)}.pl" if split else Path(output or ".")
    read = [*map(Path, files.texts), *tables.files, *sources.manifests()]
    if is_among(target, read):
        raise ElvexError(Diagnostic(Span(str(target)), "this is one of the grammar's own files"))
    if split:
        write_split(files, target)
        return
    # A device or a pipe has no folder for a companion.
    is_stream = target.exists() and not (target.is_file() or target.is_dir())
    write_output(target, standalone_text(files, None if is_stream else target))
