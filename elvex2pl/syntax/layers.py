"""Read a grammar's layers in order: its deepest base first, then each extension."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.syntax.parser import parse
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.replacements import WordKey, merged_entries, merged_rules


class SourceFile(NamedTuple):
    start: str
    """``macros``, ``lexicon`` or ``rules``."""
    path: Path
    confine: Path | None = None
    """The folder outside which it may include nothing."""


class Layer(NamedTuple):
    """The files of one grammar, in the order of reading, without those of its bases."""

    files: Sequence[SourceFile]
    tabled: Callable[[], Collection[WordKey]] = tuple
    """Give the words of its tables."""


class Merge:
    """What the layers that were added so far say together. Classes are not expanded yet."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.rules: list[Any] = []
        self.entries: list[Any] = []
        self.inherited: dict[str, int] = {}
        self.replaced_rows: list[frozenset[WordKey]] = []
        self._layers: list[Layer] = []

    def add(self, layer: Layer) -> None:
        """Raise an ``ElvexError`` with the layer's mistakes."""
        reading = self.reading
        if self._layers:
            self.inherited = dict.fromkeys(reading.files, len(self._layers) - 1) | self.inherited
        items: dict[str, list[Any]] = {"macros": [], "lexicon": [], "rules": []}
        for start, path, confine in layer.files:
            required_text(reading, path)
            reading.confine = confine
            items[start] += parse(reading, str(path), start)
            if start == "macros":
                # A broken macro would be reported again at each of its uses.
                reading.finish()
        reading.finish()
        self.entries, rows = merged_entries(reading, self.entries, items["lexicon"], self._tabled)
        self.rules = merged_rules(reading, self.rules, items["rules"])
        reading.finish()
        self.replaced_rows.append(frozenset(rows))
        self._layers.append(layer)

    def _tabled(self) -> set[WordKey]:
        return {word for layer in self._layers for word in layer.tabled()}


def required_text(reading: Reading, path: Path) -> str:
    text = reading.load(path)
    if text is None:
        raise ElvexError(Diagnostic(Span(str(path)), "there is no such file"))
    return text
