"""The forests of a run, in the elements of Elvex's XML."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from elvex2pl.compatibility.answering import Record

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNSPELT = ("NONE",)


class ForestXml:
    """Call ``add`` for each input, then ``text``.

    ``classic`` asks for the elements of 2.10. ``wordless`` leaves out the texts of words too.
    """

    def __init__(self, classic: bool, wordless: bool) -> None:
        self._root = Element("ROOT")
        self._classic, self._wordless = classic, wordless
        self._numbers = count(1)

    def add(self, records: Iterable[Record], lines: Sequence[str]) -> None:
        """Add an input's top node, with the ``lines`` that were printed, and its forests."""
        spans = {(record["node"], record["length"]): record for record in records}
        ids: dict[tuple[int, int, int], str] = {}
        agenda: list[tuple[int, int, int]] = []

        def add_sons(parent: Element, sons: Iterable[Sequence[int]], start: int) -> None:
            for node, length in sons:
                if (key := (node, length, start)) not in ids:
                    ids[key] = self._new_id()
                    agenda.append(key)
                SubElement(parent, "SON", _place(start, length), idref=ids[key])
                start += length

        top = SubElement(self._root, "NODE", id=self._new_id())
        for key, span in spans.items():
            if span["root"]:
                add_sons(top, [key], 0)
        self._output(top, lines)
        for node, length, start in agenda:
            span, name = spans[node, length], ids[node, length, start]
            texts = [text for way in span["ways"] for text in way["texts"]]
            if span["word"]:
                self._add_words(name, start, span["symbol"], texts)
                continue
            forest = self._forest(name, start, length, len(span["ways"]), span["symbol"], texts)
            for way in span["ways"]:
                element = SubElement(forest, "NODE", id=self._new_id())
                add_sons(element, way["sons"], start)
                self._output(element, way["texts"])

    def text(self) -> str:
        indent(self._root)
        # A parser would turn a bare carriage return into a newline.
        body = tostring(self._root, encoding="unicode").replace("\r", "&#13;")
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + _FORBIDDEN.sub("\ufffd", body) + "\n"

    def _add_words(self, name: str, start: int, category: str, words: Sequence[str]) -> None:
        """Several entries are the alternatives of one forest, so that they do not multiply."""
        shown = () if self._wordless else words
        if len(words) == 1:
            forest = self._forest(name, start, 1, 0, category, shown)
            if self._classic:
                forest[0].set("form", words[0])
            return
        forest = self._forest(name, start, 1, len(words), category, shown)
        for word in words:
            node, leaf = SubElement(forest, "NODE", id=self._new_id()), self._new_id()
            SubElement(node, "SON", _place(start, 1), idref=leaf)
            self._output(node, () if self._wordless else [word])
            self._add_words(leaf, start, category, [word])

    def _forest(
        self, name: str, start: int, length: int, size: int, symbol: str, texts: Sequence[str]
    ) -> Element:
        attributes = {"id": name, **_place(start, length), "size": str(size)}
        forest = SubElement(self._root, "FOREST", attributes, empty="no" if length else "yes")
        if self._classic:
            SubElement(forest, "ENTRY", code=symbol, codeStr=symbol)
        self._output(forest, texts or _UNSPELT)
        return forest

    def _output(self, parent: Element, texts: Sequence[str]) -> None:
        if texts:
            output = SubElement(parent, "OUTPUT")
            for text in texts:
                SubElement(output, "S" if self._classic else "TEXT").text = text

    def _new_id(self) -> str:
        return f"{next(self._numbers):x}"


def _place(start: int, length: int) -> dict[str, str]:
    return {"from": str(start), "to": str(start + length)}
