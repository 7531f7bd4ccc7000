"""What the compiler knows at one place in a rule, and how two places become one.

Where only the data can tell whether a slot is set, the slot is *unsure*: its Prolog variable may
hold ``'$unbound'``. Since "this step is pending" and "this term remains" are slots as well, any
two states can be joined, and a rule's code does not grow with the number of its paths.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from elvex2pl.compiler.terms import UNBOUND, Var


class Slot(NamedTuple):
    term: str | Var
    sure: bool = True


SET = Slot("yes")

_HINTS = {"↑": "Up", "⇑": "Syn", "↓": "Down", "⇓": "Syn", "#": "Choice", "?": "Step", "@": "Term"}


def variable_for(slot: str) -> Var:
    return Var(_HINTS.get(slot[0], "") + slot[1:])


@dataclass
class State:
    slots: dict[str, Slot] = field(default_factory=dict)
    stalled: set[str] = field(default_factory=set)
    """Flags of steps that cannot be ready until one of the slots they wait for is newly set."""
    noted: set[str] = field(default_factory=set)
    """Flags of steps for which no such slot has been set since their readiness was noted."""
    undecided: frozenset[int] = frozenset()
    earlier: frozenset[str] = frozenset()
    """The events of ``precedence.py`` that have happened on some path to here."""

    def copy(self) -> "State":
        return State(
            dict(self.slots), set(self.stalled), set(self.noted), self.undecided, self.earlier
        )

    def become(self, other: "State") -> None:
        self.slots, self.stalled, self.noted = other.slots, other.stalled, other.noted
        self.earlier = other.earlier

    def is_sure(self, slot: str) -> bool:
        return slot in self.slots and self.slots[slot].sure

    def assure(self, slot: str) -> None:
        self.slots[slot] = Slot(self.slots[slot].term)

    def remaining(self) -> list[int]:
        """The terms that are, or may be, still to generate."""
        return sorted(int(slot[1:]) for slot in self.slots if slot[0] == "@")

    def shape(self) -> object:
        """Equal for states that lose no knowledge of control by being joined."""
        return frozenset(
            (name, slot.sure, slot.term if name[0] == "#" and isinstance(slot.term, str) else "")
            for name, slot in self.slots.items()
        ), frozenset(self.stalled)


def join(
    states: Sequence[State], *, new_clause: bool = False
) -> tuple[State, dict[Var, tuple[str | Var, ...]]]:
    """Return one state for all, and for each of its new variables the value in each state.

    In a ``new_clause`` the old variables are out of reach, so all are replaced.
    """
    slots: dict[str, Slot] = {}
    made: dict[tuple[str | Var, ...], Var] = {}
    for name in dict.fromkeys(name for state in states for name in state.slots):
        known = [state.slots.get(name, Slot(UNBOUND, False)) for state in states]
        terms = tuple(slot.term for slot in known)
        term = terms[0]
        if len(set(terms)) > 1 or (new_clause and isinstance(term, Var)):
            term = made.setdefault(terms, variable_for(name))
        slots[name] = Slot(term, all(slot.sure for slot in known))
    stalled = {
        flag
        for state in states
        for flag in state.stalled
        if flag in slots and all(flag in s.stalled or flag not in s.slots for s in states)
    }
    noted = set.intersection(*(state.noted for state in states))
    earlier = frozenset[str]().union(*(state.earlier for state in states))
    joined = State(slots, stalled, noted, states[0].undecided, earlier)
    return joined, {var: terms for terms, var in made.items()}
