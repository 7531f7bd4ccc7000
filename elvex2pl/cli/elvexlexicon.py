"""``elvexlexicon`` and ``elvexbuildlexicon``: the lexicon commands of Elvex, in all spellings."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from elvex2pl import __version__
from elvex2pl.cli.options import encoding_option
from elvex2pl.cli.original import OriginalCommand
from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError

if TYPE_CHECKING:
    from elvex2pl.tables.listing import Listing


def _lexicon_command(name: str, summary: str, keys_are_lines: bool) -> click.Command:
    file = click.Path(path_type=Path, readable=False)

    @click.command(name, OriginalCommand, short_help=summary)
    @click.version_option(__version__, "-v", "--version", message="elvex2pl %(version)s")
    @click.option("-V", "--verbose", is_flag=True, help="Say what was read and written.")
    @click.option(
        "--compacted-lexicon-file",
        "--clf",
        "-compactedLexiconFile",
        "-clf",
        "-compactLexiconFile",
        "-f",
        "prefix",
        metavar="PREFIX",
        required=True,
        help="The lexicon is PREFIX.idx, or Elvex's PREFIX.fsa and PREFIX.tbl.",
    )
    @click.option(
        "-compactedLexiconDirectory",
        "-cld",
        "-compactLexiconDirectory",
        "-d",
        "folder",
        metavar="FOLDER",
        help="The folder that PREFIX is in.",
    )
    @click.option("--macros-file", "-macrosFile", "macros", type=file, help="Macros, for build.")
    @click.option("--pattern-file", "-patternFile", "pattern", type=file, help="Heads, for build.")
    @click.option("--morpho-file", "-morphoFile", "morpho", type=file, help="Forms, for build.")
    @encoding_option
    @click.argument("action", type=click.Choice(["build", "consult", "list", "test"]))
    @click.argument("source", type=file, required=False)
    def command(
        verbose: bool,
        prefix: str,
        folder: str | None,
        macros: Path | None,
        pattern: Path | None,
        morpho: Path | None,
        encoding: str | None,
        action: str,
        source: Path | None,
    ) -> None:
        """Build a lexicon ahead of time, or look into one.

        \b
        build    index the pattern and morpho files, or the 2.10 entries file SOURCE
        consult  print the entries of each key category#head of SOURCE or standard input
        list     print every key with its entries
        test     verify the lexicon, and report each row that cannot be used
        """
        place = Path(f"{folder}/{prefix}" if folder else prefix)
        if action == "build":
            _build(place, macros, pattern, morpho, source, verbose, encoding)
        elif action == "consult":
            listing = _listing(place, encoding)
            for key in _keys(source, keys_are_lines, encoding):
                print("|".join(listing.entries(key)) or "UNKNOWN", flush=True)
        elif source is not None:
            raise ElvexError(f"{action} reads only the built lexicon, so {source} has no use")
        elif action == "list":
            _list(_listing(place, encoding))
        else:
            _test(place, verbose, encoding)

    return command


def _build(
    place: Path,
    macros: Path | None,
    pattern: Path | None,
    morpho: Path | None,
    entries: Path | None,
    verbose: bool,
    encoding: str | None,
) -> None:
    from elvex2pl.syntax.grammar import read_macros
    from elvex2pl.tables import TableSources
    from elvex2pl.tables.built import build_lexicon, shown_dialect
    from elvex2pl.tables.store import index_warnings

    sources = TableSources(pattern, morpho, entries)
    if not sources.paths():
        raise ElvexError("build needs --pattern-file and --morpho-file, or a 2.10 entries file")
    dialect = shown_dialect(sources) or ("2.28" if pattern or macros else "2.10")
    defined = read_macros(macros, dialect, encoding=encoding) if macros else {}
    index = build_lexicon(place, sources, DIALECTS[dialect], defined, encoding)
    for part in ("others", "keyed"):
        for warning in index_warnings(index, part, index.about["names"], "the action `test`"):
            click.echo(str(warning), err=True)
    if verbose:
        click.echo(f"{index.path}: {index.about['rows']:,} rows", err=True)


def _listing(place: Path, encoding: str | None) -> "Listing":
    from elvex2pl.tables.built import built_sources
    from elvex2pl.tables.listing import Listing

    return Listing(built_sources(place, encoding))


def _keys(source: Path | None, keys_are_lines: bool, encoding: str | None) -> Iterator[str]:
    from elvex2pl.storage.files import read_text, stream_lines

    lines = (
        read_text(source, encoding=encoding).splitlines()
        if source
        else stream_lines(sys.stdin.buffer, encoding=encoding)
    )
    for line in lines:
        if isinstance(line, ElvexError):
            raise line
        yield from [line.strip()] if keys_are_lines else line.split()


def _list(listing: "Listing") -> None:
    for key in listing:
        if entries := listing.entries(key):
            print(f"{key}\t=>\t{'|'.join(entries)}")


def _test(place: Path, verbose: bool, encoding: str | None) -> None:
    from elvex2pl.tables.built import built_sources

    warnings = [
        each for each in built_sources(place, encoding).problems() if each.severity == "warning"
    ]
    for warning in warnings:
        click.echo(str(warning), err=True)
    if verbose:
        click.echo(f"{place}: the lexicon is whole; {len(warnings):,} warnings", err=True)


elvexlexicon = _lexicon_command(
    "elvexlexicon", "The lexicon command of Elvex from September 2023.", keys_are_lines=False
)
elvexbuildlexicon = _lexicon_command(
    "elvexbuildlexicon", "Its name in earlier versions.", keys_are_lines=True
)
