"""The progress of long work, on one line of a terminal."""

import sys
from time import monotonic

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 30


class Progress:
    """Shows nothing unless standard error is a terminal.

    With a ``label`` and a ``total`` it is a bar. Otherwise it counts inputs, after a second.
    """

    def __init__(self, total: int | None = None, wanted: bool = True, label: str = "") -> None:
        self._on = wanted and sys.stderr is not None and sys.stderr.isatty()
        self._total, self._label = total, label
        self._done = 0
        self._line = ""
        self._start = monotonic()
        self._due = self._start + _QUIET_SECONDS

    def advance(self) -> None:
        self.reach(self._done + 1)

    def reach(self, done: int) -> None:
        self._done = done
        if not self._on:
            return
        if self._label:
            percent = min(100, 100 * done // (self._total or 1))
            bar = ("#" * (percent * _BAR_WIDTH // 100)).ljust(_BAR_WIDTH, "-")
            self._draw(f"{self._label} [{bar}] {percent:3}%")
        elif (now := monotonic()) >= self._due:
            self._due = now + _REDRAW_SECONDS
            total = f" of {self._total:,}" if self._total else ""
            self._draw(f"{done:,}{total} inputs, {done / (now - self._start):,.1f} a second")

    def close(self) -> None:
        """Erase the line. Further progress draws it again."""
        self._draw("")

    def _draw(self, line: str) -> None:
        if line != self._line:
            print(line.ljust(len(self._line)), end="\r", file=sys.stderr, flush=True)
            self._line = line
