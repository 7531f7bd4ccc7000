"""Settle the order of a combination's children at compile time, as far as it can be."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from elvex2pl.errors import Span
from elvex2pl.syntax.classes.principles import Discarded, Family, label
from elvex2pl.syntax.description import Fragment
from elvex2pl.syntax.tree import Order


class Plan(NamedTuple):
    sequence: list[int]
    """The family's children, as the rule's right side lists them."""
    constraints: tuple[Order, ...]
    """Statements that say all that is known, for when the written order is forgotten."""
    free: bool
    """Some children move freely, so the constraints always apply."""
    unordered: bool


def arrange(family: Family, unordered: bool) -> Plan:
    count = len(family.children)
    edges: dict[tuple[int, int], Span] = {}
    for fragment, places in family.places.items():
        for edge, span in _fragment_edges(fragment, places, family, unordered):
            edges.setdefault(edge, span)
    ranked = [
        (child.rank, at) for at, child in enumerate(family.children) if child.rank is not None
    ]
    for (low, early), (high, late) in combinations(sorted(ranked), 2):
        if low < high:
            edges.setdefault((early, late), family.children[late].span)
    sequence, earlier = _sorted(family, edges)
    stated = unordered or any(fragment.fixed_orders for fragment in family.places)
    free = stated and any(
        first not in earlier[second] and not _exclusive(family, first, second)
        for first, second in combinations(sequence, 2)
    )
    varies = any(fragment.varying_orders for fragment in family.places)
    if unordered and not edges and not varies:
        return Plan(sequence, (), False, count > 1)
    constraints = tuple(_chains(sequence, earlier, edges)) if free or varies else ()
    return Plan(sequence, constraints, free, False)


def _exclusive(family: Family, *children: int) -> bool:
    pair = tuple(sorted(children))
    return any(absent in family.exclusions for absent in (pair, pair[:1], pair[1:]))


def _fragment_edges(
    fragment: Fragment, places: list[int], family: Family, unordered: bool
) -> Iterator[tuple[tuple[int, int], Span]]:
    if not (unordered or fragment.fixed_orders or fragment.varying_orders):
        for first, second in combinations(places[: len(fragment.children)], 2):
            if family.children[first].rank is None or family.children[second].rank is None:
                yield (first, second), fragment.span
    for order in fragment.fixed_orders:
        named = [places[position - 1] for position in order.positions]
        if order.kind == "chain":
            yield from ((pair, order.span) for pair in pairwise(named))
            continue
        for other in range(len(family.children)):
            if other != named[0] and not _exclusive(family, other, named[0]):
                yield (named[0], other) if order.kind == "first" else (other, named[0]), order.span


def _sorted(
    family: Family, edges: dict[tuple[int, int], Span]
) -> tuple[list[int], dict[int, set[int]]]:
    """Keep the children as they were met, but for those that have to come sooner.

    Also return all that must precede each child.
    """
    direct: dict[int, list[int]] = {index: [] for index in range(len(family.children))}
    for first, second in sorted(edges):
        direct[second].append(first)
    earlier: dict[int, set[int]] = {}
    path: list[int] = []
    pending = [iter(direct)]
    while pending:
        child = next(pending[-1], None)
        if child is None:
            pending.pop()
            if path:
                done = path.pop()
                earlier[done] = set(direct[done]).union(*[earlier[x] for x in direct[done]])
        elif child in path:
            circle = [child, *reversed(path[path.index(child) :])]
            names = " < ".join([label(family.children[index]) for index in circle])
            raise Discarded(f"its order is contradictory: {names}")
        elif child not in earlier:
            path.append(child)
            pending.append(iter(direct[child]))
    return list(earlier), earlier


def _chains(
    sequence: list[int], earlier: dict[int, set[int]], edges: dict[tuple[int, int], Span]
) -> Iterator[Order]:
    """Cover every ordered pair by a chain, since only a chain closes up round an absent child."""
    covered: set[tuple[int, int]] = set()
    for pair in combinations(sequence, 2):
        if pair in covered or pair[0] not in earlier[pair[1]]:
            continue
        members = set(pair)
        for child in sequence:
            if all(child in earlier[other] or other in earlier[child] for other in members):
                members.add(child)
        chain = [child for child in sequence if child in members]
        covered.update(combinations(chain, 2))
        span = next(edges[link] for link in pairwise(chain) if link in edges)
        yield Order("chain", tuple([sequence.index(child) + 1 for child in chain]), span=span)
