"""``elvex2pl compile``."""

import sys
from pathlib import Path

import click

from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.export.standalone import standalone_text
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.reporting.notices import warn
from elvex2pl.storage.output_files import is_among, write_output
from elvex2pl.storage.sources import MANIFEST, Sources


@click.command("compile", short_help="Write a grammar as one Prolog module.")
@click.option("-o", "--output", type=click.Path(readable=False), help="Default: standard output.")
@grammar_options
def compile_(sources: Sources, limits: Limits, output: str | None) -> None:
    """Write one self-contained module that plain swipl runs, without Python.

    A big lexicon goes into a companion file, FILE.index, which must stay beside FILE.pl.
    """
    files = GrammarFiles(sources, limits)
    tables = files.tables()
    for warning in (*files.warnings(), *tables.notes):
        warn(warning)
    if output in (None, "-"):
        sys.stdout.write(standalone_text(files, None))
        return
    target = Path(output or ".")
    read = [*map(Path, files.texts), *tables.files, Path(sources.folder or "", MANIFEST)]
    if is_among(target, read):
        raise ElvexError(Diagnostic(Span(output or ""), "this is one of the grammar's own files"))
    # A device or a pipe has no folder for a companion.
    is_stream = target.exists() and not (target.is_file() or target.is_dir())
    write_output(target, standalone_text(files, None if is_stream else target))
