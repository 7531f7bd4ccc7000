"""The progress of a long batch, on one line of a terminal."""

import sys
from time import monotonic

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1


class BatchProgress:
    """Shows nothing in the first second, or when standard error is not a terminal."""

    def __init__(self, total: int | None = None, wanted: bool = True) -> None:
        self._on = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._total = total
        self._done = self._width = 0
        self._start = monotonic()
        self._due = self._start + _QUIET_SECONDS

    def advance(self) -> None:
        self._done += 1
        if self._on and (now := monotonic()) >= self._due:
            self._due = now + _REDRAW_SECONDS
            total = f" of {self._total:,}" if self._total else ""
            line = f"{self._done:,}{total} inputs, {self._done / (now - self._start):,.1f} a second"
            print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
            self._width = len(line)

    def erase(self) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0
