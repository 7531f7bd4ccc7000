"""Bytes to text: the one place that knows about gzip, encodings and newlines.

The text that comes out has ``\\n`` newlines, composed accents and no byte-order mark. An
``encoding`` is that of whatever is not Unicode, since a user's files meet a shipped grammar's.
"""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from io import BufferedIOBase
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.limits import DEFAULT_LIMITS, LIMIT_OPTIONS, Limits
from elvex2pl.storage.encodings import RESAVE, NarrowLines, named_text

FILE_SIZE = 2_000_000_000
"""The most bytes that a file may hold, once unpacked, unless the caller sets another bound."""

_CHUNK = 1 << 16
_DENSE_RATIO, _DENSE_SIZE = 200, 100_000_000
"""Gzip data may unpack to that many times its size for at most that many bytes on end."""
_GZIP = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive, such as a workbook or a Word document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich-text document",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
}


def read_text(
    path: str | os.PathLike[str],
    size: int = FILE_SIZE,
    limit: str = "",
    encoding: str | None = None,
) -> str:
    """Read a file of at most ``size`` bytes. ``limit`` names the option that sets the size."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as stream:
            data = _at_most(stream, name, size, limit)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise ElvexError(Diagnostic(Span(name), f"cannot read the file: {reason}")) from None
    return decode(data, name, size, limit, encoding)


def read_source(
    path: Path, limits: Limits = DEFAULT_LIMITS, encoding: str | None = None
) -> str | None:
    """Read a file of rules, entries or macros. Return None if there is no such file."""
    if not os.path.exists(path):
        return None
    return read_text(path, 10 * limits.input_size, LIMIT_OPTIONS["input_size"], encoding)


def decode(
    data: bytes, name: str, size: int = FILE_SIZE, limit: str = "", encoding: str | None = None
) -> str:
    """Turn the bytes of a whole file, gzipped or not, into text."""
    if data.startswith(_GZIP):
        data = _unpacked(data, name, size, limit)
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise ElvexError(Diagnostic(Span(name), f"this is {kind}, not text", fix=RESAVE))
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(wide, "replace").count("\n") + 1
            raise _damaged(name, line, wide) from None
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            if encoding:
                text = named_text(data, encoding, Span(name, 1))
            else:
                lines, narrow = enumerate(data.splitlines(keepends=True), 1), NarrowLines(name)
                text = "".join([narrow.decoded(line, number) for number, line in lines])
    text = tidy(text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ElvexError(Diagnostic(Span(name, line), "this is binary data, not text", fix=RESAVE))
    return text


def tidy(text: str) -> str:
    """Normalise the newlines and accents of decoded text, and drop byte-order marks."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    if "\ufeff" in text:
        text = text.lstrip("\ufeff").replace("\n\ufeff", "\n")
    return unicodedata.normalize("NFC", text)


def argument_text(argument: str, name: str = "<argument>") -> str:
    """Decode a command-line argument, whatever the locale made of its bytes."""
    if not argument.isascii() and re.search("[\ud800-\udfff]", argument):
        try:
            data = argument.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError:
            raise ElvexError("the text holds half of a surrogate pair") from None
        return decode(data, name)
    return tidy(argument)


def stream_lines(
    stream: BinaryIO | BufferedIOBase,
    name: str = "<stdin>",
    size: int = FILE_SIZE,
    encoding: str | None = None,
) -> Iterator[str | ElvexError]:
    """Yield each line of a stream as soon as it is whole, without its newline.

    A line that cannot be decoded, or has more than ``size`` characters, is yielded as its
    error, so that later lines are still read.
    """
    chunks = _utf8_chunks(stream, name)
    narrow = NarrowLines(name, encoding)
    pending = bytearray()
    number = 0
    too_long = after_return = False
    for chunk in chunks:
        if after_return and chunk.startswith(b"\n"):
            chunk = chunk[1:]
        after_return = chunk.endswith(b"\r")
        for piece in chunk.splitlines(keepends=True):
            if not too_long:
                pending += piece
            if len(pending) > 4 * size:
                too_long = True
                pending.clear()
                yield _long_line(Span(name, number + 1), size)
            if piece.endswith((b"\n", b"\r")):
                number += 1
                if not too_long:
                    yield _stream_line(narrow, bytes(pending), Span(name, number), size)
                pending.clear()
                too_long = False
    if pending:
        yield _stream_line(narrow, bytes(pending), Span(name, number + 1), size)


def _stream_line(narrow: NarrowLines, data: bytes, span: Span, size: int) -> str | ElvexError:
    try:
        text = tidy(narrow.decoded(data.rstrip(b"\r\n"), span.line))
    except ElvexError as error:
        return error
    return text if len(text) <= size else _long_line(span, size)


def _long_line(span: Span, size: int) -> LimitError:
    message = f"the input size limit was reached: this line has over {size:,} characters"
    return LimitError(Diagnostic(span, message, fix="Raise it with --max-input-size."))


def _utf8_chunks(stream: BinaryIO | BufferedIOBase, name: str) -> Iterator[bytes]:
    """Yield what has arrived, unpacked, with UTF-16 and UTF-32 turned into UTF-8."""
    read = getattr(stream, "read1", stream.read)
    first, chunks = _opening(iter(lambda: read(_CHUNK), b""))
    if first.startswith(_GZIP):
        first, chunks = _opening(_inflated(chunks, name))
    encoding = _wide_encoding(first)
    if not encoding:
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            if text := decoder.decode(chunk):
                yield text.encode()
        decoder.decode(b"", True)
    except UnicodeDecodeError:
        raise _damaged(name, 0, encoding) from None


def _opening(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Look at enough bytes to tell the encoding, but never wait beyond the end of a line."""
    first = b""
    for chunk in chunks:
        first += chunk
        if len(first) >= 4 or b"\n" in first or b"\r" in first:
            return first, chain([first], chunks)
    return first, iter([first])


def _inflated(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Data that is denser than any text is held back, so that no time is spent on its lines."""
    import zlib

    member = zlib.decompressobj(wbits=31)
    held: list[bytes] = []
    held_size = 0
    try:
        for chunk in chunks:
            dense_from = held_size + _DENSE_RATIO * len(chunk)
            while chunk:
                if member.eof:
                    if not (chunk := chunk.lstrip(b"\0")):
                        break
                    member = zlib.decompressobj(wbits=31)
                if data := member.decompress(chunk, 16 * _CHUNK):
                    held.append(data)
                    held_size += len(data)
                if held_size > _DENSE_SIZE:
                    raise _too_dense(name)
                chunk = member.unused_data if member.eof else member.unconsumed_tail
            if held_size <= dense_from:
                yield from held
                held, held_size = [], 0
        held += filter(None, [member.flush()])
        if not member.eof:
            raise zlib.error
    except zlib.error:
        yield from held
        raise ElvexError(Diagnostic(Span(name), "the gzip data is damaged or cut short")) from None
    yield from held


def _too_dense(name: str) -> LimitError:
    message = (
        f"the file size limit was reached: over {_DENSE_SIZE:,} bytes are packed"
        f" more than {_DENSE_RATIO} to 1"
    )
    return LimitError(Diagnostic(Span(name), message, fix="If that is right, unpack it first."))


def _unpacked(data: bytes, name: str, size: int, limit: str) -> bytes:
    def pieces() -> Iterator[bytes]:
        chunks = (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
        return _inflated(chunks, name)

    # Deflate expands at most 1,032 times. Text packs far less well than that, so a file that
    # claims to is measured before any of it is kept.
    kept: list[bytes] = []
    total = 0
    for piece in pieces():
        total += len(piece)
        if total > size:
            raise _too_big(name, size, limit)
        if total <= 40 * len(data):
            kept.append(piece)
    return b"".join(kept if total <= 40 * len(data) else pieces())


def _at_most(stream: BinaryIO, name: str, size: int, limit: str) -> bytes:
    pieces: list[bytes] = []
    total = 0
    if os.fstat(stream.fileno()).st_size > size:
        raise _too_big(name, size, limit)
    while piece := stream.read(64 * _CHUNK):
        total += len(piece)
        if total > size:
            raise _too_big(name, size, limit)
        pieces.append(piece)
    return b"".join(pieces)


def _too_big(name: str, size: int, limit: str) -> LimitError:
    message = f"the file size limit was reached: the file holds over {size:,} bytes"
    return LimitError(Diagnostic(Span(name), message, fix=limit and f"Raise it with {limit}."))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 8 > len(start) > 3 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _damaged(name: str, line: int, encoding: str) -> ElvexError:
    message = f"the {encoding[:6].upper()} text is damaged or cut short"
    return ElvexError(Diagnostic(Span(name, line), message, fix=RESAVE))


def is_within(path: Path, folder: Path) -> bool:
    """Whether ``path`` lies in ``folder`` once links are followed."""
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
