"""Ask a program for the texts of one input, or for their number."""

from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from elvex2pl import engine
from elvex2pl.errors import ElvexError
from elvex2pl.notices import Printer, print_aside
from elvex2pl.program import InputLike, Program
from elvex2pl.syntax.values import Input


class Request(NamedTuple):
    """What is wanted of each input."""

    walk: str = "texts"
    """``count``, ``sample``, or a key of ``_WALKS``."""
    limit: int | None = None
    """The most texts to give. None asks for all."""
    seed: int | None = None
    min_weight: float | None = None
    lazy: bool = False
    """The caller may stop at any text, so an endless supply is no error."""


class Task(NamedTuple):
    """An input, or the mistake that was found in its place, and where it was written."""

    given: InputLike | ElvexError
    file: str = "<input>"
    line: int = 1

    def read(self, program: Program) -> Input:
        if isinstance(self.given, ElvexError):
            raise self.given
        return program.read_input(self.given, self.file, self.line)


_WALKS = {
    "texts": ("texts", "forest_text(Forest,{options},Text)"),
    "derivations": ("counts", "derivation_text(Forest,{options},Text)"),
    "best": ("ranking", "forest_best(Forest,{options},Text)"),
}
"""For each walk, its runtime module and the goal that gives each ``Text``."""


def text_batches(
    program: Program, given: Input, request: Request, printer: Printer = print_aside
) -> Generator[list[str], None, None]:
    """Yield the finished texts of an input, lazily, in lists that are never empty."""
    goal = _text_goal(program, given, request, _walk_options(request))
    found = engine.batches(
        goal, "Text", limits=program.limits, printer=printer, limit=request.limit
    )
    yield from _finished(program, request, found)


def _text_goal(program: Program, given: Input, request: Request, options: str) -> str:
    if request.walk == "sample":
        # Drawing grows its own forests: one for each draw if the grammar calls rand().
        growing = program.forest_options(request.seed, request.min_weight)
        arguments = f"{program.module},{program.input_term(given)},Options,Text"
        joined = f"'$append'({growing},{options},Options)"
        return f"{joined},{engine.require('samples')}:input_sample({arguments})"
    module, walk = _WALKS[request.walk]
    forest = program.forest_goal(given, request.seed, request.min_weight)
    return f"{forest},{engine.require(module)}:{walk.format(options=options)}"


def _finished(
    program: Program, request: Request, batches: Iterable[list[str]]
) -> Iterator[list[str]]:
    """Every text passes here between Prolog and the caller."""
    return iter(batches)


def _walk_options(request: Request) -> str:
    options = [] if request.seed is None else [f"seed({request.seed:d})"]
    if request.limit is not None:
        options.append(f"limit({request.limit:d})")
    elif not request.lazy:
        options.append("all(true)")
    return f"[{','.join(options)}]"


def count_derivations(
    program: Program, given: Input, request: Request, printer: Printer = print_aside
) -> int:
    forest = program.forest_goal(given, request.seed, request.min_weight)
    goal = f"{forest},{engine.require('counts')}:forest_count(Forest,Count)"
    count: int = engine.call(goal, "Count", limits=program.limits, printer=printer)
    return count
