"""What is said beside the texts: warnings, and the output of a grammar's ``print``."""

import sys
import warnings
from collections.abc import Callable

Printer = Callable[[str, str], None]
"""Receives a channel and a text. A grammar prints on ``out`` and ``err``; Prolog's own
warnings come on ``warning``."""


class ElvexWarning(UserWarning):
    """Something is wrong, such as one row of a table, and the work goes on without it."""


def warn(message: object) -> None:
    warnings.warn(str(message), ElvexWarning, stacklevel=2)


def print_aside(channel: str, text: str) -> None:
    """The default ``Printer``, which leaves standard output to the texts."""
    if channel == "warning":
        warn(text)
    else:
        sys.stderr.write(text)


def keep_quiet(channel: str, text: str) -> None:
    """The ``Printer`` of a search that repeats another, or that the user did not ask for."""
