"""The options that every subcommand shares: naming a grammar, and the limits."""

import functools
from collections.abc import Callable
from typing import Any

import click

from elvex2pl.dialects import DIALECTS
from elvex2pl.limits import DEFAULT_LIMITS, LIMIT_OPTIONS, Limits
from elvex2pl.storage.encodings import known_encoding
from elvex2pl.storage.sources import ADDED_FILES, FILES, find_sources

_ADDING = tuple(f"add_{name}" for name in ADDED_FILES)
_NAMING = ("grammar", "dialect", "confine", "prolog", "encoding", *FILES, *_ADDING)
_FILE_HELP = {
    "rules": "The rules.",
    "lexicon": "The hand-written lexicon.",
    "macros": "The macros.",
    "pattern": "The table of lemmas; goes with --morpho.",
    "morpho": "The table of inflected forms.",
    "entries": "A compact lexicon source of Elvex 2.10.",
}
_LIMIT_HELP = {
    "nesting": "Levels of brackets or blocks.",
    "input_size": "Characters or values in one input.",
    "depth": "Nested calls of rules.",
    "memory": "Megabytes for one input.",
    "seconds": "Seconds for one input; 0 for no limit.",
    "states": "States in one rule's schedule.",
}


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    callback=lambda _, __, name: None if name is None else known_encoding(name),
    help="That of files which are not Unicode. Default: Windows-1252.",
)


class Bounded(click.FloatRange):
    """A range of numbers. Unlike its parent, it rejects ``nan``."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return number if number == number else self.fail(f"{value} is not a number", param, ctx)


def grammar_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the shared options to a command, which receives them as ``sources`` and ``limits``.

    Put this last among the decorators. The command goes on with ``Program(sources,
    limits)``, or with ``GrammarFiles(sources, limits)`` if it needs no Prolog.
    """

    @functools.wraps(command)
    def run(**values: Any) -> None:
        naming = {name: values.pop(name) for name in _NAMING}
        limits = Limits(*(values.pop(f"max_{name}") for name in Limits._fields))
        command(sources=find_sources(**naming), limits=limits, **values)

    options = [
        click.option("-g", "--grammar", metavar="NAME", help="A shipped name, or a folder."),
        *(
            click.option(f"--{name}", type=click.Path(readable=False), help=_FILE_HELP[name])
            for name in FILES
        ),
        *(
            click.option(
                f"--add-{name}",
                type=click.Path(readable=False),
                multiple=True,
                help=f"Extend the grammar's {name}. Can be repeated.",
            )
            for name in ADDED_FILES
        ),
        click.option(
            "--prolog", type=click.Path(readable=False), help="The predicates that rules may call."
        ),
        click.option("--dialect", type=click.Choice(DIALECTS), help="Default: as the files show."),
        click.option("--confine", is_flag=True, help="Include no file from outside its folder."),
        encoding_option,
        *map(_limit_option, Limits._fields),
    ]
    for option in reversed(options):
        option(run)
    return run


def _limit_option(name: str) -> Any:
    return click.option(
        LIMIT_OPTIONS[name],
        type=Bounded(0) if name == "seconds" else click.IntRange(1),
        default=getattr(DEFAULT_LIMITS, name),
        metavar="N",
        show_default=True,
        help=_LIMIT_HELP[name],
    )
