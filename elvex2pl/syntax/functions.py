"""Each function of the language has a row here, and a clause in ``prolog/rules/functions.pl``."""

from typing import NamedTuple


class Function(NamedTuple):
    arity: int
    since: str | None = None
    """The first dialect that has it. None is for a function that no Elvex has."""


FUNCTIONS = {
    "floor": Function(1, "2.10"),
    "max": Function(2, "2.28"),
    "min": Function(2, "2.28"),
    "rand": Function(0, "2.10"),
}
