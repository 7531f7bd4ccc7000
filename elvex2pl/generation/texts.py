"""Ask a program for the texts of one input, or for their number."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from elvex2pl import engine
from elvex2pl.errors import ElvexError
from elvex2pl.loading.program import InputLike, Program
from elvex2pl.postedit.editor import Editor, choose_editor
from elvex2pl.reporting.notices import Printer, print_aside
from elvex2pl.syntax.prolog_text import tag_options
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
    editor: Editor | None = None
    """None asks for the post-editing that the grammar's ``grammar.toml`` names."""
    strict: bool = False
    """In a batch, an input that breaks its declaration is an error."""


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
    "derivations": ("forest/counts", "derivation_text(Forest,{options},Text)"),
    "best": ("forest/k_best", "forest_best(Forest,{options},Text)"),
}
"""For each walk, its runtime module and the goal that gives each ``Text``."""

_BATCH_SIZES = (16, 2048)


def text_batches(
    program: Program, given: Input, request: Request, printer: Printer = print_aside
) -> Generator[list[str], None, None]:
    """Yield the finished texts of an input, lazily, in lists that are never empty."""
    editor = request.editor or choose_editor(program.sources)
    tags, edit = editor.prepared()
    goal = _text_goal(program, given, request, _walk_options(request, tags))
    limit, sizes = request.limit, _BATCH_SIZES
    merging = edit is not None and request.walk in ("texts", "best") and limit not in (0, 1)
    if merging and limit is not None and limit > 0:
        # Editing may make texts equal, so more than the limit may be needed.
        sizes = (min(limit, sizes[0]), min(limit, sizes[1]))
        limit = None
    found = engine.batches(
        goal, "Text", limits=program.limits, printer=printer, limit=limit, sizes=sizes
    )
    with closing(found):
        if edit is None:
            yield from found
        elif merging:
            yield from _distinct(found, edit, request.limit)
        else:
            yield from (list(map(edit, batch)) for batch in found)


def _text_goal(program: Program, given: Input, request: Request, options: str) -> str:
    if request.walk == "sample":
        # Drawing grows its own forests: one for each draw if the grammar calls rand().
        growing = program.forest_options(request.seed, request.min_weight)
        arguments = f"{program.module},{program.input_term(given)},Options,Text"
        joined = f"'$append'({growing},{options},Options)"
        return f"{joined},{engine.require('forest/sampling')}:input_sample({arguments})"
    if request.walk == "texts":
        growing = program.forest_options(request.seed, request.min_weight)
        arguments = f"{program.module},{program.input_term(given)},{growing},{options},Text"
        return f"{engine.require('forest/texts')}:input_text({arguments})"
    module, walk = _WALKS[request.walk]
    forest = program.forest_goal(given, request.seed, request.min_weight)
    return f"{forest},{engine.require(module)}:{walk.format(options=options)}"


def _distinct(
    batches: Iterable[list[str]], edit: Callable[[str], str], limit: int | None
) -> Iterator[list[str]]:
    seen: set[str] = set()
    for batch in batches:
        new = [text for text in dict.fromkeys(map(edit, batch)) if text not in seen]
        if limit is not None and len(seen) + len(new) >= limit:
            yield new[: limit - len(seen)]
            return
        if new:
            seen.update(new)
            yield new


def _walk_options(request: Request, tags: Sequence[str] | None) -> str:
    options = [] if request.seed is None else [f"seed({request.seed:d})"]
    options += tag_options(tags)
    if request.limit is not None:
        options.append(f"limit({request.limit:d})")
    elif not request.lazy:
        options.append("all(true)")
    return f"[{','.join(options)}]"


def count_derivations(
    program: Program, given: Input, request: Request, printer: Printer = print_aside
) -> int:
    forest = program.forest_goal(given, request.seed, request.min_weight)
    goal = f"{forest},{engine.require('forest/counts')}:forest_count(Forest,Count)"
    count: int = engine.call(goal, "Count", limits=program.limits, printer=printer)
    return count
