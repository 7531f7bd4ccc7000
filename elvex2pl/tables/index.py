"""The index file of a big lexicon, which ``prolog/lexicon/table_index.pl`` reads by key.

The file is a header line, numbered blocks, and a table of slots that gives each block's
offset, length and checksum. The blocks are, in order:

- records: Prolog lists, in UTF-8;
- buckets: sorted pairs of a key's fingerprint and the number of a record that has the key;
- an attachment, perhaps empty, and one JSON object, which only Python reads.

A fingerprint is the key's UTF-8 bytes, as one number, modulo a prime. A checksum is the block's
Adler-32, xor its number from 1. Numbers are big-endian. A reader checks each block that it reads,
and so needs no pass over the whole file.
"""

import hashlib
import json
import re
import struct
import sys
import zlib
from array import array
from bisect import bisect_left
from collections.abc import Iterable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span

VERSION = 1

_PRIME = 1073741789
"""Below 2**30, so that Python and Prolog both compute remainders in machine words."""
_HEADER_SIZE = 160
_HEADER = re.compile(rb"elvex2pl_index\(1,'([0-9a-f]{32})',(\d+),(\d+),(\d+),(\d+)\)\. *\n")
_SLOT = struct.Struct(">QII")
_PAIRS_PER_BUCKET = 32
_RECORD_LENGTH = 1500
"""Small terms share a record until it has this many characters."""


class Header(NamedTuple):
    digest: str
    records: int
    buckets: int
    slots: int
    """The offset of the table of slots."""
    size: int

    def __str__(self) -> str:
        return "elvex2pl_index({},'{}',{},{},{},{})".format(VERSION, *self)


class Index(NamedTuple):
    """An index file that was just written or verified."""

    path: Path
    header: Header
    about: dict[str, Any]

    def attachment(self) -> bytes:
        with self.path.open("rb") as stream:
            return _late_block(stream, self.header, 2)


def _late_block(stream: BinaryIO, header: Header, from_end: int) -> bytes:
    stream.seek(header.size - from_end * _SLOT.size)
    offset, length, _ = _SLOT.unpack(stream.read(_SLOT.size))
    stream.seek(offset)
    return stream.read(length)


class IndexWriter:
    """Write records to a seekable stream as they come, keeping only numbers in memory."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._digest = hashlib.sha256()
        self._slots = bytearray()
        self._pairs = array("Q")
        self._offset = _HEADER_SIZE
        self._blocks = 0
        self._terms: list[str] = []
        self._keys: list[str] = []
        self._length = 0
        stream.write(b" " * _HEADER_SIZE)

    def add(self, term: str, keys: Iterable[str]) -> None:
        """Store the text of a Prolog term, to be found under each of the keys."""
        self._terms.append(term)
        self._keys += keys
        self._length += len(term)
        if self._length >= _RECORD_LENGTH:
            self._write_record()

    def _write_record(self) -> None:
        numbers = map(int.from_bytes, map(str.encode, set(self._keys)))
        record = self._blocks
        self._pairs.fromlist([number % _PRIME << 32 | record for number in numbers])
        self._write_block(f"[{','.join(self._terms)}]".encode())
        self._terms, self._keys, self._length = [], [], 0

    def finish(self, about: dict[str, Any], attachment: bytes = b"") -> Header:
        self._write_record()
        records = self._blocks
        buckets = self._write_buckets()
        self._write_block(attachment)
        return self._seal(records, buckets, about)

    def _seal(self, records: int, buckets: int, about: dict[str, Any]) -> Header:
        self._write_block(json.dumps(about).encode())
        self._stream.write(self._slots)
        self._digest.update(self._slots)
        header = Header("", records, buckets, self._offset, self._offset + len(self._slots))
        header = _sealed(header, self._digest)
        self._stream.seek(0)
        self._stream.write(f"{header}.".ljust(_HEADER_SIZE - 1).encode() + b"\n")
        return header

    def _write_buckets(self) -> int:
        pairs = array("Q", sorted(self._pairs))
        count = len(pairs) // _PAIRS_PER_BUCKET + 1
        width = _PRIME // count + 1
        ends = [bisect_left(pairs, bucket * width << 32) for bucket in range(1, count + 1)]
        if sys.byteorder == "little":
            pairs.byteswap()
        for start, end in zip([0, *ends], ends, strict=False):
            self._write_block(pairs[start:end].tobytes())
        return count

    def _write_block(self, data: bytes) -> None:
        self._blocks += 1
        checksum = zlib.adler32(data) ^ self._blocks
        self._slots += _SLOT.pack(self._offset, len(data), checksum)
        self._offset += len(data)
        self._stream.write(data)
        self._digest.update(data)


def copy_index(index: Index, stream: BinaryIO, about: dict[str, Any]) -> Header:
    """Write the same index with another description."""
    writer = IndexWriter(stream)
    with index.path.open("rb") as original:
        original.seek(index.header.slots)
        for offset, length, _ in list(_SLOT.iter_unpack(original.read()))[:-1]:
            original.seek(offset)
            writer._write_block(original.read(length))
    return writer._seal(index.header.records, index.header.buckets, about)


def _sealed(header: Header, body: "hashlib._Hash") -> Header:
    body.update(repr(header[1:]).encode())
    return header._replace(digest=body.hexdigest()[:32])


def open_index(path: Path) -> Index:
    """Verify a whole index file. Raise ElvexError if it cannot be trusted."""

    def refuse(cause: str, fix: str = "build the lexicon again from its sources") -> ElvexError:
        return ElvexError(Diagnostic(Span(str(path)), cause, fix=fix))

    try:
        with path.open("rb") as stream:
            line = stream.read(_HEADER_SIZE)
            version = re.match(rb"elvex2pl_index\((\d+),", line)
            if version and int(version[1]) > VERSION:
                raise refuse(
                    f"this index has format {int(version[1])}, from a newer elvex2pl",
                    "upgrade elvex2pl, or build the lexicon again from its sources",
                )
            found = _HEADER.fullmatch(line)
            if not found:
                raise refuse("this is not a lexicon index, or it is damaged")
            header = Header(found[1].decode(), *map(int, found.groups()[1:]))
            if _sealed(header, hashlib.file_digest(stream, "sha256")) != header:
                raise refuse("this lexicon index is truncated or damaged")
            return Index(path, header, json.loads(_late_block(stream, header, 1)))
    except OSError as error:
        raise refuse(f"cannot read this lexicon index: {error.strerror}") from error
