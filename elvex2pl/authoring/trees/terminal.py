"""Trees as indented text."""

from collections.abc import Iterator, Sequence

import click

from elvex2pl.authoring.trees.derivation import Derivation
from elvex2pl.authoring.trees.reading import InputTrees
from elvex2pl.authoring.trees.wording import origin, quoted, value_text, visible

_DEEPEST_MARGIN = 240


def terminal_text(results: Sequence[InputTrees], features: bool, colour: bool = False) -> str:
    paragraphs = []
    for result in results:
        if len(results) > 1:
            paragraphs.append(click.style(visible(result.input), underline=True))
        for found in result.texts:
            for number, tree in enumerate(found.trees, 1):
                title = click.style(visible(found.text) or '""', bold=True)
                if len(found.trees) > 1 or found.more:
                    total = f"{'more than ' if found.more else ''}{len(found.trees)}"
                    title += click.style(f"  (derivation {number} of {total})", dim=True)
                paragraphs.append("\n".join([title, *_lines(tree, features)]))
    text = "\n".join(paragraph + "\n" for paragraph in paragraphs)
    return text if colour else click.unstyle(text)


def _lines(root: Derivation, features: bool) -> Iterator[str]:
    agenda = [(root, "", "")]
    while agenda:
        node, branch, margin = agenda.pop()
        if node.rule is None:
            word = click.style(visible(quoted(node.text)), "green")
            label = f"{visible(node.category)} {word}"
        else:
            label = click.style(visible(node.rule), "blue")
        yield f"{branch}{label}  {click.style(visible(origin(node)), dim=True)}"
        if features:
            bar = "│ " if node.children else "  "
            for arrow, structure in (("↑", node.inherited), ("⇑", node.synthesized)):
                yield f"{margin}{bar}{arrow} {visible(value_text(structure))}"
        if len(margin) > _DEEPEST_MARGIN:
            margin = "… " + margin[-_DEEPEST_MARGIN // 2 :]
        for index, child in enumerate(reversed(node.children)):
            fork, below = ("├─ ", "│  ") if index else ("└─ ", "   ")
            agenda.append((child, margin + fork, margin + below))
