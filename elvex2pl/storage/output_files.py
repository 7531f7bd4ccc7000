"""Write files so that a reader sees the old one or the whole new one, never a part."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from elvex2pl.errors import Diagnostic, ElvexError, Span


@contextmanager
def scratch_file(folder: Path, suffix: str = "") -> Iterator[Path]:
    """Give an unused name in a folder, and remove whatever is left under it afterwards."""
    path = folder / f".scratch-{os.urandom(8).hex()}{suffix}"
    try:
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


@contextmanager
def replacing(path: Path, *, durable: bool = False) -> Iterator[BinaryIO]:
    """Give a stream whose content takes the place of ``path`` if the block ends normally.

    Raises ``OSError``.
    """
    with scratch_file(path.parent) as scratch:
        with scratch.open("xb", buffering=1 << 20) as stream:
            yield stream
            if durable:
                stream.flush()
                os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            scratch.chmod(path.stat().st_mode)
        scratch.replace(path)


def replace_file(path: Path, data: bytes, *, durable: bool = False) -> None:
    with replacing(path, durable=durable) as stream:
        stream.write(data)


@contextmanager
def writing(path: Path, what: str) -> Iterator[None]:
    """Turn the ``OSError`` of a block that writes ``path`` into a message about ``what``."""
    try:
        yield
    except OSError as error:
        message = f"cannot write {what}: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(path)), message)) from None


def write_output(path: Path, text: str) -> None:
    """Write a file that the user named. Links are followed; a device or pipe is not replaced."""
    data = text.encode(errors="replace")
    with writing(path, "this file"):
        if path.exists() and not path.is_file():
            path.write_bytes(data)
        else:
            replace_file(Path(os.path.realpath(path)), data, durable=True)


def is_among(path: Path, others: Iterable[Path | str]) -> bool:
    """Whether writing to ``path`` would replace one of ``others``, by whatever name."""
    return os.path.realpath(path) in map(os.path.realpath, others)
