"""Elvex's post-editing filters, from standard input to standard output."""

import sys
from collections.abc import Callable

import click

from elvex2pl.cli.options import encoding_option
from elvex2pl.errors import ElvexError
from elvex2pl.postedit.words import Word, split_words
from elvex2pl.storage.files import stream_lines


def _filter(finish: Callable[[list[Word]], str], encoding: str | None) -> None:
    if sys.stdin is None:
        return
    for line in stream_lines(sys.stdin.buffer, "<stdin>", encoding=encoding):
        if isinstance(line, ElvexError):
            raise line
        print(finish(split_words(line)), flush=True)


@click.command("elvexpostedition_en", short_help="Finish English text, as a filter.")
@encoding_option
def elvexpostedition_en(encoding: str | None) -> None:
    """Mend a and an, punctuation and capitals in standard input, and contract "not"."""
    from elvex2pl.postedit import english

    _filter(lambda words: english.finish(english.contracted(words), capital=True), encoding)


@click.command("elvexpostedition_fr", short_help="Finish French text, as a filter.")
@encoding_option
def elvexpostedition_fr(encoding: str | None) -> None:
    """Mend elision, contraction, punctuation and capitals in each line of standard input."""
    from elvex2pl.postedit import french

    _filter(lambda words: french.finish(words, capital=True), encoding)


elvexpostedition = click.Command(
    "elvexpostedition",
    callback=elvexpostedition_fr.callback,
    params=elvexpostedition_fr.params,
    help="Elvex 2.10's name for elvexpostedition_fr.",
)
