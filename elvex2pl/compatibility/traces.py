"""The views of ``tree`` that stand in for Elvex's traces."""

from collections.abc import Sequence
from html import escape

from elvex2pl.authoring.trees.reading import InputTrees, Search, input_trees
from elvex2pl.authoring.trees.views import PER_TEXT, TEXT_LIMITS, rendered
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import RAW
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.syntax.values import Input

_MOST_SEARCHES = 250


def traced(
    program: Program, given: Input, seed: int, format_: str, only: Sequence[str] | None
) -> InputTrees:
    """Give the trees of the texts ``only``, or of all, in the forest that ``seed`` grows."""

    def trees(text: str | None) -> InputTrees:
        search, limit = Search(RAW, text, seed), TEXT_LIMITS[format_]
        # What the grammar prints was shown with its lines.
        return input_trees(program, given, search, limit, PER_TEXT, keep_quiet)

    if not only:
        return trees(None)
    texts, most = list(dict.fromkeys(only)), min(TEXT_LIMITS[format_], _MOST_SEARCHES)
    results = [trees(text) for text in texts[:most]]
    found = [each for result in results for each in result.texts]
    return InputTrees(results[0].input, found, more=len(texts) > most)


def terminal_trace(result: InputTrees) -> str:
    note = f"(only the first {len(result.texts)} texts are traced)\n" if result.more else ""
    return rendered([result], "text", features=True) + note


def page(results: Sequence[InputTrees], lines: Sequence[Sequence[str]]) -> str:
    """Give the page of ``tree``, with each input's lines listed as on Elvex's page."""
    lists = "".join(
        "<ul>\n"
        + "".join(f"<li>\n{escape(line, quote=False)}\n</li>\n" for line in own)
        + "</ul>\n"
        for own in lines
    )
    before, end, after = rendered(results, "html").rpartition("</body>")
    return f"{before}<noscript>\n{lists}</noscript>\n{end}{after}"
