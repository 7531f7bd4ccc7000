"""Data as open feature terms: ``[mod:<$h::$t>, $R]`` is ``[mod:[H|T] | R]``."""

from collections.abc import Callable, Sequence

from elvex2pl.compiler.terms import Compound, Infix, Listing, Term, Var
from elvex2pl.syntax.prolog_text import data_text, quote_atom, quote_string
from elvex2pl.syntax.values import Expression, ListValue, Structure, Text, Variable


def open_term(
    value: Expression,
    inner: Callable[[Expression], Term],
    attribute: Callable[[Variable], Term],
    rests: Callable[[Structure], Sequence[Term]],
) -> Term:
    """Write one level of a value. The callers say what stands inside it."""
    if isinstance(value, Structure):
        features = tuple(
            Infix(
                quote_atom(item.name) if isinstance(item.name, str) else attribute(item.name),
                ":",
                inner(item.value),
            )
            for item in value.features
        )
        tails = tuple(rests(value))
        if not tails:
            return Listing(features)
        if features and len(tails) == 1 and isinstance(tails[0], Var):
            return Listing(features, tails[0])
        tail = Compound("rests", (Listing(tails),))
        return Listing(features, tail) if features else tail
    if isinstance(value, ListValue):
        if not value.items:
            return "list([])"
        items = tuple(map(inner, value.items))
        return Listing(items, None if value.tail is None else inner(value.tail))
    if isinstance(value, Text):
        return quote_string(value.value)
    return data_text(value, {})
