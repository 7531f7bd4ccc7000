"""The progress bar of indexing, drawn only on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

_WIDTH = 30


class Progress:
    def __init__(self, label: str, total: int) -> None:
        self._label = label
        self._total = max(total, 1)
        self._percent = -1
        self._length = 0

    def show(self, done: int) -> None:
        percent = min(100, 100 * done // self._total)
        if percent > self._percent:
            bar = ("#" * (percent * _WIDTH // 100)).ljust(_WIDTH, "-")
            line = f"{self._label} [{bar}] {percent:3}%"
            self._percent, self._length = percent, len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        print(f"\r{' ' * self._length}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Progress | None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    progress = Progress(label, total)
    try:
        progress.show(0)
        yield progress
    finally:
        progress.erase()
