"""Trees as Graphviz DOT, and as SVG, which needs no Graphviz."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import count
from unicodedata import east_asian_width

from elvex2pl.authoring.trees.derivation import Derivation
from elvex2pl.authoring.trees.reading import InputTrees
from elvex2pl.authoring.trees.wording import origin, value_text, visible

_LETTER, _ROW, _GAP, _MARGIN = 8.5, 52, 18, 20
_DOT_PIECE = 2000
_STYLE = (
    "text{font:14px ui-monospace,Menlo,Consolas,monospace;text-anchor:middle;fill:#1d4f91;"
    "white-space:pre}.title{font-weight:bold;text-anchor:start;fill:#1c2128}"
    ".category{fill:#59636e}.word{font-weight:bold;fill:#176339}path{stroke:#9aa4af;fill:none}"
)


def _titled(results: Sequence[InputTrees]) -> Iterator[tuple[str, Derivation]]:
    for result in results:
        for found in result.texts:
            for number, tree in enumerate(found.trees, 1):
                yield f"{found.text}  ({number})" if len(found.trees) > 1 else found.text, tree


def _details(node: Derivation) -> list[str]:
    return [
        f"{node.rule or node.category}  {origin(node)}",
        f"↑ {value_text(node.inherited)}",
        f"⇑ {value_text(node.synthesized)}",
    ]


def dot_text(results: Sequence[InputTrees], features: bool) -> str:
    lines = [
        "digraph derivations {",
        '  graph [ordering=out, fontname="Helvetica", labelloc=t, color="#d0d7de"];',
        '  node [shape=plaintext, fontname="Helvetica", fontcolor="#1d4f91"];',
        '  edge [arrowhead=none, color="#9aa4af"];',
    ]
    numbers = count()
    for index, (title, root) in enumerate(_titled(results)):
        lines += [f"  subgraph cluster_{index} {{", f"    label={_dot_string([title])};"]
        agenda: list[tuple[Derivation, int | None]] = [(root, None)]
        while agenda:
            node, parent = agenda.pop()
            number, details = next(numbers), _details(node)
            label = [node.category] if node.rule else [node.category, node.text or "∅"]
            shown = _dot_string(label + details[1:] if features else label)
            colour = "" if node.rule else ', fontcolor="#176339"'
            lines.append(f"    n{number} [label={shown}, tooltip={_dot_string(details)}{colour}];")
            if parent is not None:
                lines.append(f"    n{parent} -> n{number};")
            agenda += [(child, number) for child in reversed(node.children)]
        lines.append("  }")
    return "\n".join([*lines, "}\n"])


def _dot_string(lines: list[str]) -> str:
    """Graphviz reads entities in any label, and refuses a very long string unless it is split."""
    text = "\n".join(map(visible, lines))
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"})
    starts = range(0, len(text) or 1, _DOT_PIECE)
    return " + ".join(f'"{text[at : at + _DOT_PIECE].translate(escapes)}"' for at in starts)


@dataclass
class _Box:
    node: Derivation
    depth: int
    children: list["_Box"]
    width: float = 0
    left: float = 0
    x: float = 0


def svg_text(results: Sequence[InputTrees]) -> str:
    shapes: list[str] = []
    width, top = 0.0, _MARGIN
    for title, root in _titled(results):
        boxes = _laid_out(root)
        shapes.append(f'<text class="title" x="{_MARGIN}" y="{top + 14}">{_xml(title)}</text>')
        shapes += [_shape(box, top + 50) for box in boxes]
        width = max(width, boxes[0].width, _width(title))
        top += 50 + _ROW * (max(box.depth for box in boxes) + 1)
    size = f'width="{width + 2 * _MARGIN:.0f}" height="{top}"'
    view = f'viewBox="0 0 {width + 2 * _MARGIN:.0f} {top}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} {view}>\n<style>{_STYLE}</style>'
    return "\n".join([head, f'<rect {size} fill="white"/>', *shapes, "</svg>\n"])


def _laid_out(root: Derivation) -> list[_Box]:
    """Give each subtree a strip of its own, and put a parent midway between its outer children."""
    boxes = [_Box(root, 0, [], left=_MARGIN)]
    for box in boxes:
        box.children = [_Box(child, box.depth + 1, []) for child in box.node.children]
        boxes += box.children
    for box in reversed(boxes):
        box.width = max(_own_width(box.node), sum(child.width for child in box.children))
    for box in boxes:
        left = box.left + (box.width - sum(child.width for child in box.children)) / 2
        for child in box.children:
            child.left, left = left, left + child.width
    for box in reversed(boxes):
        half = _own_width(box.node) / 2
        middle = (box.children[0].x + box.children[-1].x) / 2 if box.children else 0
        box.x = min(max(middle, box.left + half), box.left + box.width - half)
    return boxes


def _own_width(node: Derivation) -> float:
    return max(_width(node.category), 0 if node.rule else _width(node.text)) + _GAP


def _width(text: str) -> float:
    return _LETTER * sum(2 if east_asian_width(char) in "WF" else 1 for char in visible(text))


def _shape(box: _Box, top: int) -> str:
    node, x, y = box.node, f"{box.x:.1f}", top + box.depth * _ROW
    parts = ["<title>" + "\n".join(map(_xml, _details(node))) + "</title>"]
    if edges := "".join(f"M{x} {y + 7}L{child.x:.1f} {y + _ROW - 16}" for child in box.children):
        parts.append(f'<path d="{edges}"/>')
    if node.rule:
        parts.append(f'<text x="{x}" y="{y}">{_xml(node.category)}</text>')
    else:
        parts.append(f'<text class="category" x="{x}" y="{y}">{_xml(node.category)}</text>')
        parts.append(f'<text class="word" x="{x}" y="{y + 20}">{_xml(node.text or "∅")}</text>')
    return f"<g>{''.join(parts)}</g>"


def _xml(text: str) -> str:
    return escape(visible(text), quote=False)
