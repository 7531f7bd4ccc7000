"""From the trees of inputs to what ``tree`` writes."""

from collections.abc import Sequence
from pathlib import Path

from elvex2pl.authoring.trees.document import document, json_text
from elvex2pl.authoring.trees.pictures import dot_text, svg_text
from elvex2pl.authoring.trees.reading import InputTrees
from elvex2pl.authoring.trees.terminal import terminal_text

TEXT_LIMITS = {"text": 20, "json": 10_000, "dot": 20, "svg": 20, "html": 10_000}
"""The formats, and the number of texts of an input that each shows unless told."""

PER_TEXT = 5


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
