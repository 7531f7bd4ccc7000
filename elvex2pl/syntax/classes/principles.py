"""Gather the children of a combination, and apply the principles of resource, unicity and rank."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from elvex2pl.errors import Span
from elvex2pl.syntax.description import Child, Definition, Fragment
from elvex2pl.syntax.tree import changed


class Discarded(Exception):
    """A combination is not valid. The text is a clause that can follow "because"."""


class Family(NamedTuple):
    """The children of one combination, indexed from 0 in the order in which they were met."""

    children: list[Child]
    places: dict[Fragment, list[int]]
    """For each fragment, the index of each child that its body numbers."""
    exclusions: dict[tuple[int, ...], Span]
    """Optional children, alone or in pairs, that must not be all present."""


def label(child: Child) -> str:
    return child.name or "|".join(child.term.symbols)


def gather(members: Sequence[Fragment | Definition]) -> Family:
    children: list[Child] = []
    providers: list[str] = []
    indexes: dict[str, int] = {}
    places: dict[Fragment, list[int]] = {}
    for fragment in members:
        if not isinstance(fragment, Fragment):
            continue
        own = places[fragment] = []
        for child in fragment.children:
            index = indexes.setdefault(child.name, len(children)) if child.name else len(children)
            if index == len(children):
                children.append(child)
                providers.append(fragment.name)
            else:
                classes = f"{providers[index]} and {fragment.name}"
                children[index] = _shared(children[index], child, classes)
            own.append(index)
    for fragment, own in places.items():
        for name in fragment.needs:
            if name not in indexes:
                raise Discarded(f"{fragment.name} refers to {name}, which no class provides")
            own.append(indexes[name])
    return Family(children, places, _exclusions(children, members))


def _shared(first: Child, second: Child, classes: str) -> Child:
    """Join two descriptions of one child."""
    symbols = tuple([symbol for symbol in first.term.symbols if symbol in second.term.symbols])
    if not symbols:
        both = " and ".join("|".join(child.term.symbols) for child in (first, second))
        raise Discarded(f"{classes} give {first.name} the categories {both}")
    ranks = [child.rank for child in (first, second) if child.rank is not None]
    if len(set(ranks)) > 1:
        raise Discarded(f"{classes} give {first.name} the ranks {ranks[0]:g} and {ranks[1]:g}")
    optional = first.term.optional and second.term.optional
    return changed(
        first,
        term=changed(first.term, symbols=symbols, optional=optional),
        rank=ranks[0] if ranks else None,
        unique=first.unique + second.unique,
    )


def _exclusions(
    children: list[Child], members: Sequence[Fragment | Definition]
) -> dict[tuple[int, ...], Span]:
    """Two holders of one rank or unique property discard the combination, unless one can go."""
    holders: dict[str, list[tuple[str, int | None]]] = {}
    for index, child in enumerate(children):
        claims = [f"@unique({name})" for name in dict.fromkeys(child.unique)]
        if child.rank is not None:
            claims.append(f"@rank({child.rank:g})")
        for claim in claims:
            holder = (label(child), index if child.term.optional else None)
            holders.setdefault(claim, []).append(holder)
    for member in members:
        for name in dict.fromkeys(member.flags.unique):
            holders.setdefault(f"@unique({name})", []).append((member.name, None))
    exclusions = {}
    for claim, claimants in holders.items():
        for (one, first), (other, second) in combinations(claimants, 2):
            optional = tuple(index for index in (first, second) if index is not None)
            if not optional:
                raise Discarded(f"{one} and {other} are both {claim}")
            exclusions[optional] = children[optional[-1]].span
    return exclusions
