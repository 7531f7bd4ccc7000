"""Read the ``.fsa`` and ``.tbl`` files that Elvex's own programs write.

The layout was learnt from such files. The ``.tbl`` file is a run of ``text#[features]`` strings,
each ended by a zero byte. The ``.fsa`` file is a tree of the keys' bytes. It starts with the width
of its numbers, 4 or 8, in four bytes. Then come, little-endian, with -1 for none:

- -1, the number of nodes, and the number of links;
- for each node: its first child, its next sibling, its first link, and its byte
  (0 at the root);
- for each link: the next link of the same key, and an offset in the ``.tbl`` file;
- the root.

A key is ``category#head``, except from 2020 to October 2022, when it was ``head#category``.
"""

import re
import sys
from array import array
from collections.abc import Iterator
from itertools import chain, islice

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.files import decode

REBUILD = (
    "build it from its sources: `elvexlexicon --clf PREFIX --macros-file M --pattern-file P "
    "--morpho-file F build`, or for Elvex 2.10 `elvexbuildlexicon -d DIR -f NAME build SOURCE`"
)
_SAMPLE_ROWS = 2000
_PRED = re.compile(rb"#\[PRED:([^],]+)")

_Row = tuple[bytes, bytes]


def entries_text(tree: bytes, strings: bytes, name: str, encoding: str | None = None) -> str:
    """Give the lexicon as the text of an entries table."""
    rows = _checked_rows(tree, strings, name)
    sample = list(islice(rows, _SAMPLE_ROWS))
    rows = chain(sample, rows)
    if _is_head_first(sample):
        rows = ((b"#".join(key.rpartition(b"#")[::-2]), entry) for key, entry in rows)
    return decode(b"".join([b"%b\t%b\n" % row for row in rows]), name, encoding=encoding)


def has_heads_first(tree: bytes, strings: bytes, name: str) -> bool:
    return _is_head_first(list(islice(_checked_rows(tree, strings, name), _SAMPLE_ROWS)))


def _is_head_first(rows: list[_Row]) -> bool:
    """Entries mostly repeat their head. Failing that, heads are many, and in capitals."""
    repeated = 0
    firsts, seconds = set(), set()
    for key, entry in rows:
        first, _, second = key.partition(b"#")
        firsts.add(first)
        seconds.add(second)
        if head := _PRED.search(entry):
            repeated += (head[1] == first) - (head[1] == second)
    if repeated:
        return repeated > 0
    capitals = all(map(bytes.isupper, firsts)) and not any(map(bytes.isupper, seconds))
    return len(firsts) > len(seconds) and capitals


def _checked_rows(tree: bytes, strings: bytes, name: str) -> Iterator[_Row]:
    try:
        yield from _rows(_numbers(tree), strings)
    except (ValueError, IndexError) as error:
        message = "this compiled Elvex lexicon is damaged, or of an unknown kind"
        raise ElvexError(Diagnostic(Span(name), message, fix=REBUILD)) from error


def _numbers(tree: bytes) -> "array[int]":
    width = int.from_bytes(tree[:4], "little")
    if width not in (4, 8):
        raise ValueError("unknown width")
    numbers = array("i" if width == 4 else "q", tree[4:])
    if sys.byteorder == "big":
        numbers.byteswap()
    if numbers[0] != -1 or len(numbers) != 4 + 4 * numbers[1] + 2 * numbers[2]:
        raise ValueError("wrong size")
    return numbers


def _rows(numbers: "array[int]", strings: bytes) -> Iterator[_Row]:
    nodes, links = numbers[1:3]
    first_link = 3 + 4 * nodes
    steps_left = nodes + links
    pending = [(numbers[-1], b"")] if nodes else []
    while pending:
        node, prefix = pending.pop()
        if not 0 <= node < nodes:
            raise ValueError("no such node")
        child, sibling, link, byte = numbers[3 + 4 * node : 7 + 4 * node]
        key = prefix + bytes([byte & 0xFF]).strip(b"\0")
        offsets: list[int] = []
        while link != -1 and len(offsets) <= links:
            if not 0 <= link < links:
                raise ValueError("no such link")
            link, offset = numbers[first_link + 2 * link : first_link + 2 * link + 2]
            offsets.append(offset)
        steps_left -= 1 + len(offsets)
        if steps_left < 0:
            raise ValueError("a cycle")
        for offset in reversed(offsets):
            if offset < 0 or (offset and strings[offset - 1]):
                raise ValueError("not the start of a string")
            yield key, strings[offset : strings.index(0, offset)]
        pending += [step for step in ((sibling, prefix), (child, key)) if step[0] != -1]
