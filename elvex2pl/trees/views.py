"""From a program and its inputs to what ``tree`` writes."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from elvex2pl.notices import Printer, print_aside
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.program import InputLike, Program
from elvex2pl.trees.document import document, json_text
from elvex2pl.trees.pictures import dot_text, svg_text
from elvex2pl.trees.reading import InputTrees, Search, input_trees
from elvex2pl.trees.terminal import terminal_text

TEXT_LIMITS = {"text": 20, "json": 10_000, "dot": 20, "svg": 20, "html": 10_000}
"""The formats, and the number of texts of an input that each shows unless told."""

PER_TEXT = 5


def show_trees(
    program: Program,
    inputs: Iterable[InputLike],
    format_: str = "text",
    *,
    search: Search | None = None,
    limit: int | None = None,
    per_text: int = PER_TEXT,
    features: bool = False,
    printer: Printer = print_aside,
) -> str:
    """Give the trees of the inputs as terminal text, an HTML page, or another format.

    Without ``search``, texts are post-edited as the grammar asks.
    """
    search = search or Search(choose_editor(program.sources))
    limit = limit or TEXT_LIMITS[format_]
    read = map(program.read_input, inputs)
    results = [input_trees(program, given, search, limit, per_text, printer) for given in read]
    raise_any_limit(results)
    return rendered(results, format_, features)


def raise_any_limit(results: Sequence[InputTrees]) -> None:
    for result in results:
        if result.stopped_by:
            raise result.stopped_by


def rendered(
    results: Sequence[InputTrees], format_: str, features: bool = False, colour: bool = False
) -> str:
    match format_:
        case "text":
            return terminal_text(results, features, colour)
        case "json":
            return json_text(document(results)) + "\n"
        case "dot":
            return dot_text(results, features)
        case "svg":
            return svg_text(results)
        case "html":
            return _page(results)
    raise ValueError(f"there is no format {format_!r}")


def _page(results: Sequence[InputTrees]) -> str:
    def part(suffix: str) -> str:
        return Path(__file__).with_name(f"page.{suffix}").read_text(encoding="utf-8")

    page = part("html").replace("/*STYLE*/", part("css")).replace("/*SCRIPT*/", part("js"))
    # Without any "<", no text can close the element that holds the data.
    return page.replace("/*DATA*/", json_text(document(results)).replace("<", "\\u003c"))
