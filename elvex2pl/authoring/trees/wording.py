"""Features, words and places as the views of a tree write them."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from elvex2pl.authoring.trees.derivation import Derivation

_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """Escape what would move a terminal's cursor, or that XML forbids."""
    return _UNSHOWABLE.sub(
        lambda found: json.dumps(found[0])[1:-1].replace("\x7f", "\\u007f"), text
    )


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def place(node: Derivation) -> str:
    return f"{os.path.basename(node.file)}:{node.line}"


def origin(node: Derivation) -> str:
    """The node's file and line, and the classes of its rule."""
    return f"{place(node)} ({', '.join(node.classes)})" if node.classes else place(node)


def value_text(value: Any) -> str:
    """Write the JSON form of a value in Elvex's notation."""
    match value:
        case None:
            return "NIL"
        case {"$string": text}:
            return quoted(text)
        case {"$set": names}:
            return "|".join(names)
        case {"$variable": name}:
            return "_" if name == "_" else f"${name}"
        case [*items, {"$tail": tail}]:
            return f"<{', '.join(map(value_text, items))}::{value_text(tail)}>"
        case list():
            return f"<{', '.join(map(value_text, value))}>"
        case Mapping():
            return f"[{', '.join(f'{name}:{value_text(x)}' for name, x in _features(value))}]"
    return str(value)


def _features(structure: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name in sorted(structure, key=lambda name: (name not in ("HEAD", "PRED"), name)):
        if name != "$repeated":
            yield name, structure[name]
    if "$repeated" in structure:
        yield from _features(structure["$repeated"])
