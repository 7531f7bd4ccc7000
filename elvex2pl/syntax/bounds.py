"""The front end's limits, which keep later passes within Python's stack and memory."""

import sys
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, LimitError, Span
from elvex2pl.limits import LIMIT_OPTIONS, Limits
from elvex2pl.syntax.values import ListValue, Structure

DEEPEST = 2500
"""No tree is deeper, whatever the limits say: the C stack has to hold passes over it."""

_FRAMES_PER_LEVEL = 12
_SAFE_DEPTH = 20


def nesting_limit(limits: Limits) -> int:
    # A structure and its feature are two nodes.
    return min(limits.nesting, DEEPEST // 2 - 50)


def make_room(depth: int) -> None:
    """Let recursive passes descend a tree of this depth. Nothing else raises Python's limit."""
    if depth > _SAFE_DEPTH:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + depth * _FRAMES_PER_LEVEL))


def too_deep(span: Span, limits: Limits, source_line: str = "") -> LimitError:
    most = nesting_limit(limits)
    message = f"the nesting limit was reached: this is over {most:,} levels deep"
    fix = f"Raise it with {LIMIT_OPTIONS['nesting']}." if most == limits.nesting else ""
    return LimitError(Diagnostic(span, message, source_line=source_line, fix=fix))


def too_big(span: Span, what: str, limits: Limits, source_line: str = "") -> LimitError:
    message = f"the input size limit of {limits.input_size:,} was reached by {what}"
    fix = f"Raise it with {LIMIT_OPTIONS['input_size']}."
    return LimitError(Diagnostic(span, message, source_line=source_line, fix=fix))


MACRO_COST = 20
"""What each value of a macro counts towards the input size, each time the macro is used."""


class Extent(NamedTuple):
    size: int
    """What one use of the macro counts towards the input size."""
    depth: int
    is_data: bool
    """It has no attribute named by a variable, so inputs and entries can use it."""


def extent(macro: Structure) -> Extent:
    """Measure a macro. The result is kept with it, since inputs ask again and again."""
    known: Extent | None = macro.__dict__.get("_extent")
    if known is None:
        size = depth = 0
        is_data = True
        level: list[object] = [macro]
        while level:
            size += len(level)
            depth += any(isinstance(value, Structure | ListValue) for value in level)
            below: list[object] = []
            for value in level:
                if isinstance(value, Structure):
                    below += [feature.value for feature in value.features]
                    below += value.rests
                    is_data &= all(isinstance(feature.name, str) for feature in value.features)
                elif isinstance(value, ListValue):
                    below += (*value.items, value.tail)
            level = below
        known = macro.__dict__["_extent"] = Extent(size * MACRO_COST, depth, is_data)
    return known
