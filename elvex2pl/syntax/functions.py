"""Each function of the language has a row here, and a clause in ``prolog/rules/functions.pl``."""

from typing import Literal, NamedTuple

Kind = Literal["number", "text", "list", "truth"]


class Function(NamedTuple):
    takes: tuple[Kind, ...]
    gives: Kind = "number"
    optional: int = 0
    """How many of the last arguments may be left out."""
    since: str | None = None
    """The first dialect that has it. None is for a function that no Elvex has."""

    @property
    def arities(self) -> range:
        return range(len(self.takes) - self.optional, len(self.takes) + 1)


FUNCTIONS = {
    "abs": Function(("number",)),
    "contains": Function(("text", "text"), "truth"),
    "day": Function(("text",)),
    "decimal": Function(("number", "number", "text", "text"), "text", optional=2),
    "ends_with": Function(("text", "text"), "truth"),
    "floor": Function(("number",), since="2.10"),
    "length": Function(("list",)),
    "max": Function(("number", "number"), since="2.28"),
    "min": Function(("number", "number"), since="2.28"),
    "month": Function(("text",)),
    "number": Function(("text",)),
    "rand": Function((), since="2.10"),
    "round": Function(("number", "number"), optional=1),
    "starts_with": Function(("text", "text"), "truth"),
    "weekday": Function(("text",)),
    "year": Function(("text",)),
}
