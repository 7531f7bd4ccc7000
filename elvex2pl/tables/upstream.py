"""Read the ``.fsa`` and ``.tbl`` files that Elvex's own programs write.

The layout was learnt from such files. The ``.tbl`` file is a run of ``text#[features]`` strings,
each ended by a zero byte. The ``.fsa`` file is a tree of the keys' bytes. It starts with the width
of its numbers, 4 or 8, in four bytes. Then come, little-endian, with -1 for none:

- -1, the number of nodes, and the number of links;
- for each node: its first child, its next sibling, its first link, and its byte
  (0 at the root);
- for each link: the next link of the same key, and an offset in the ``.tbl`` file;
- the root.
"""

import sys
from array import array
from collections.abc import Iterator

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.files import decode

REBUILD = (
    "build it from its sources: `elvexlexicon --clf PREFIX --macros-file M --pattern-file P "
    "--morpho-file F build`, or for Elvex 2.10 `elvexbuildlexicon -d DIR -f NAME build SOURCE`"
)


def entries_text(tree: bytes, strings: bytes, name: str) -> str:
    """Give the lexicon as the text of an entries table."""
    try:
        lines = b"".join(_lines(_numbers(tree), strings))
    except (ValueError, IndexError) as error:
        message = "this compiled Elvex lexicon is damaged, or of an unknown kind"
        raise ElvexError(Diagnostic(Span(name), message, fix=REBUILD)) from error
    return decode(lines, name)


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


def _lines(numbers: "array[int]", strings: bytes) -> Iterator[bytes]:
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
            yield b"%b\t%b\n" % (key, strings[offset : strings.index(0, offset)])
        pending += [step for step in ((sibling, prefix), (child, key)) if step[0] != -1]
