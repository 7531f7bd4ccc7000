"""The bounds that keep a mistaken grammar or input from exhausting the machine."""

from typing import NamedTuple


class Limits(NamedTuple):
    """Passing any of these raises ``LimitError``. ``docs/limits.md`` describes each."""

    nesting: int = 200
    """Levels of structures, lists, expressions and blocks written one inside another."""
    input_size: int = 10_000_000
    """Characters of one input; also the values that a structure holds once macros are replaced."""
    depth: int = 10_000
    """Calls of rules that are open at once."""
    memory: int = 1024
    """Megabytes that Prolog may take for one input."""
    seconds: float = 60
    """Time that Prolog may spend on one input. 0 means no limit."""
    states: int = 20_000
    """States in the compiler's schedule of one rule."""


DEFAULT_LIMITS = Limits()

LIMIT_OPTIONS = {name: "--max-" + name.replace("_", "-") for name in Limits._fields}
"""The command-line option that adjusts each limit."""
