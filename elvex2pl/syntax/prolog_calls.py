"""Where a call of Prolog may stand."""

from collections.abc import Iterator

from elvex2pl.errors import Span
from elvex2pl.syntax import tree
from elvex2pl.syntax.values import Variable


def misplaced_calls(body: tree.Block) -> Iterator[tuple[Span, str, str]]:
    """Each solution of a call is a derivation, so it must be a step that the rule can redo."""
    assigned: set[int] = set()
    looping: set[int] = set()
    for node in tree.walk(body):
        match node:
            case tree.Assign(Variable(), value):
                assigned.add(id(value))
            case tree.Foreach() if id(node) not in looping:
                looping.update(map(id, tree.walk(node)))
            case tree.PrologCall() if id(node) in looping:
                message = "a foreach cannot call Prolog, since only one solution could count"
                yield node.span, message, "Pass the whole list, or let a rule take each item."
            case tree.PrologCall(name) if id(node) not in assigned:
                message = "a call of Prolog must be all that a variable is given"
                yield node.span, message, f"Write $x = prolog {name}(…); and use $x here."
