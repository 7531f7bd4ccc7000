"""Write a big file so that no reader ever sees a part of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.output_files import scratch_file


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give a stream whose content takes the place of ``path`` if the block ends normally."""
    try:
        with scratch_file(path.parent) as draft:
            with draft.open("xb", buffering=1 << 20) as stream:
                yield stream
            draft.replace(path)
    except OSError as error:
        message = f"cannot write the lexicon index: {error.strerror}"
        raise ElvexError(Diagnostic(Span(str(path)), message)) from error
