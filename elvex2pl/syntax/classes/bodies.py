"""Join the blocks of a combination's fragments into the block of one rule.

    { first guard; { second guard; } { third guard; } { all the other statements } }

Only the last guard of a block counts in Elvex, hence the small blocks. All guards run before
any statement, as in a rule written by hand.
"""

import re
from collections import Counter
from collections.abc import Mapping

from elvex2pl.errors import Span
from elvex2pl.syntax import tree
from elvex2pl.syntax.classes.assignments import unify_assignments
from elvex2pl.syntax.classes.ordering import Plan
from elvex2pl.syntax.classes.principles import Family
from elvex2pl.syntax.description import Fragment
from elvex2pl.syntax.prolog_text import PLACEHOLDER
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.spelling import fresh_name
from elvex2pl.syntax.values import Expression, Node, Text, Variable


class Bodies:
    """Renumbers and renames each fragment once for each way in which it is placed."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.placed: dict[object, tuple[tree.Statement, ...]] = {}

    def combined(self, family: Family, plan: Plan, span: Span) -> tree.Block:
        position = {child: place for place, child in enumerate(plan.sequence, 1)}
        terms = [family.children[child].term for child in plan.sequence]
        renamings, taken = _private_names(list(family.places))
        guards: list[tree.Statement] = []
        groups = []
        for fragment, places in family.places.items():
            positions = tuple([position[child] for child in places])
            symbols = tuple([terms[place - 1].symbols for place in positions])
            attached = plan.constraints if fragment.varying_orders and not plan.free else ()
            key = (fragment, positions, symbols, renamings[fragment], attached)
            if key not in self.placed:
                placing = _Placing(
                    fragment, positions, symbols, dict(renamings[fragment]), attached
                )
                self.placed[key] = placing.statements()
            own = self.placed[key]
            guards += [item for item in own if isinstance(item, tree.Guard)]
            others: list[tree.Statement] = [x for x in own if not isinstance(x, tree.Guard)]
            groups.append((fragment, positions, others))
        statements = [
            _absence([position[child] for child in children], where)
            for children, where in family.exclusions.items()
        ]
        statements += unify_assignments(groups, terms, guards, taken, self.reading)
        if plan.free:
            statements += plan.constraints
        if len(guards) > 1:
            others = [tree.Block((guard,), span=guard.span) for guard in guards[1:]]
            statements = [*others, tree.Block(tuple(statements), span=span)]
        return tree.Block((*guards[:1], *statements), span=span)


def _absence(positions: list[int], span: Span) -> tree.Statement:
    present = tuple([tree.Present(position, span=span) for position in positions])
    together = tree.Operation("∧", present, span=span) if present[1:] else present[0]
    return tree.Attest(tree.Operation("¬", (together,), span=span), span=span)


def _private_names(
    fragments: list[Fragment],
) -> tuple[dict[Fragment, tuple[tuple[str, str], ...]], set[str]]:
    """Rename a private variable only where another class of the combination has its name."""
    uses = Counter(name for fragment in fragments for name in fragment.variables)
    taken = set(uses)
    claimed = {name for fragment in fragments for name in fragment.exports if name in taken}
    renamings = {}
    for fragment in fragments:
        pairs = []
        for name in fragment.variables:
            if name in claimed and name not in fragment.exports:
                own = f"{name}_{fragment.name}".replace("-", "_")
                pairs.append((name, fresh_name(own, taken)))
            claimed.add(name)
        renamings[fragment] = tuple(pairs)
    return renamings, taken


class _Placing:
    def __init__(
        self,
        fragment: Fragment,
        positions: tuple[int, ...],
        symbols: tuple[tuple[str, ...], ...],
        names: Mapping[str, str],
        constraints: tuple[tree.Order, ...],
    ) -> None:
        self.fragment, self.positions, self.symbols = fragment, positions, symbols
        self.names, self.constraints = names, constraints

    def statements(self) -> tuple[tree.Statement, ...]:
        return tuple([tree.rewritten(item, self.change) for item in self.fragment.statements])

    def change(self, node: Node) -> Node:
        match node:
            case Variable(name) if name in self.names:
                return tree.changed(node, name=self.names[name])
            case Text(value) if self.names and "$" in value:
                return tree.changed(node, value=PLACEHOLDER.sub(self.placeholder, value))
            case tree.Present():
                return self.presence(node)
            case tree.ChildInherited(position) | tree.ChildSynthesized(position):
                return tree.changed(node, position=self.positions[position - 1])
            case tree.Order(_, positions):
                order = tree.changed(
                    node, positions=tuple(self.positions[at - 1] for at in positions)
                )
                if self.constraints:
                    return tree.Block((order, *self.constraints), span=node.span)
                return order
        return node

    def placeholder(self, found: re.Match[str]) -> str:
        return "$" + self.names.get(found[1], found[1])

    def presence(self, node: tree.Present) -> Expression:
        """Follow a class's own choice into what the other classes have left of it."""
        index, choice = node.position - 1, node.choice
        present = tree.Present(self.positions[index], span=node.span)
        if choice is None or index >= len(self.fragment.children):
            return tree.changed(present, choice=choice)
        written, left = self.fragment.children[index].term.symbols, self.symbols[index]
        if written == left:
            return tree.changed(present, choice=choice)
        if 1 <= choice <= len(written) and written[choice - 1] in left:
            return tree.changed(present, choice=left.index(written[choice - 1]) + 1)
        absent = tree.Operation("¬", (present,), span=node.span)
        return tree.Operation("∧", (present, absent), span=node.span)
