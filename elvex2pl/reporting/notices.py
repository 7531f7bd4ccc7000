"""What is said beside the texts: warnings, and the output of a grammar's ``print``."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Printer = Callable[[str, str], None]
"""Receives a channel and a text. A grammar prints on ``out`` and ``err``. Warnings come on
``warning``, and those that many inputs may draw on ``recurring``, after a line of summary."""

_LISTED = 3
_listed: dict[str, set[str]] = {}
_diversion: ContextVar[Printer | None] = ContextVar("diversion", default=None)


class ElvexWarning(UserWarning):
    """Something is wrong, such as one row of a table, and the work goes on without it."""


def warn(message: object) -> None:
    (_diversion.get() or print_aside)("warning", str(message))


def warn_of(summary: str, message: object) -> None:
    """Warn of something that every input of a batch may have.

    After the first few, the one line ``summary`` stands for the messages. Python shows an equal
    warning once, and a caller who asks for every warning still has one for each case.
    """
    (_diversion.get() or print_aside)("recurring", f"{summary}\n{message}")


@contextmanager
def warnings_to(printer: Printer) -> Iterator[None]:
    """Send this thread's warnings to a printer that keeps them, to be shown elsewhere."""
    token = _diversion.set(printer)
    try:
        yield
    finally:
        _diversion.reset(token)


def print_aside(channel: str, text: str) -> None:
    """The default ``Printer``, which leaves standard output to the texts."""
    if channel == "recurring":
        summary, _, text = text.partition("\n")
        listed = _listed.setdefault(summary, set())
        if len(listed) < _LISTED:
            listed.add(text)
        elif text not in listed:
            text = f"{summary}; further cases are not listed"
    elif channel != "warning":
        sys.stderr.write(text)
        return
    warnings.warn(text, ElvexWarning, stacklevel=2)


def keep_quiet(channel: str, text: str) -> None:
    """The ``Printer`` of a search that repeats another, or that the user did not ask for."""


class HeldWarnings:
    """The warnings of ``prolog/values/text_warnings.pl``, until an answer shows their piece."""

    def __init__(self) -> None:
        self._seen: set[str] = set()
        self._waiting: dict[str, list[str]] = {}

    def add(self, text: str) -> None:
        if text not in self._seen:
            self._seen.add(text)
            piece, _, warning = text.partition("\n")
            self._waiting.setdefault(piece, []).append(warning)

    def shown_in(self, answers: list[object]) -> list[str]:
        """Give each warning once, as a text of the channel ``recurring``."""
        if not self._waiting:
            return []
        said = str(answers)
        shown = [piece for piece in self._waiting if piece in said]
        return [warning for piece in shown for warning in self._waiting.pop(piece)]
