"""Multiply out each definition, and make a rule of each combination that the principles allow.

    S = (Before | After) & Verb;

becomes two rules for ``S``, at the place of the definition.
"""

import math
from collections.abc import Container, Iterable, Sequence
from itertools import chain, product

from elvex2pl.limits import LIMIT_OPTIONS
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import bounds
from elvex2pl.syntax.classes.bodies import Bodies
from elvex2pl.syntax.classes.ordering import arrange
from elvex2pl.syntax.classes.principles import Discarded, gather
from elvex2pl.syntax.description import ClassReference, Combination, Definition, Flags, Fragment
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.tree import Rule

Member = Fragment | Definition
"""A definition is a member of a combination only to pass on its flags."""

_COMBINATIONS_PER_STATE = 5
_MOST_LISTED = 30


def expand_classes(
    items: Sequence[Rule | Member], reading: Reading, inherited: Container[str]
) -> list[Rule]:
    """Return the ordinary rules of a file. Mistakes and notes go to the reading.

    An extension need not use the classes of the ``inherited`` files.
    """
    classes = _Classes(items, reading)
    bodies = Bodies(reading)
    rules: list[Rule] = []
    for item in items:
        if isinstance(item, Rule):
            rules.append(item)
        elif isinstance(item, Definition) and not item.is_class:
            rules += _rules(item, classes.alternatives(item.combination, ()), bodies, reading)
    for name, unused in classes.defined.items():
        if name not in classes.known and unused.span.file not in inherited:
            reading.warn(unused.span, f"no rule is made of the class {name}")
    return rules


class _Classes:
    def __init__(self, items: Iterable[Rule | Member], reading: Reading) -> None:
        self.reading = reading
        self.defined: dict[str, Member] = {}
        self.known: dict[str, list[tuple[Member, ...]]] = {}
        self.budget = reading.limits.states * _COMBINATIONS_PER_STATE
        for item in items:
            if isinstance(item, Fragment) or (isinstance(item, Definition) and item.is_class):
                first = self.defined.setdefault(item.name, item)
                # The same file may be included twice.
                if first.span != item.span:
                    message = f"the class {item.name} is already defined at {first.span}"
                    reading.error(item.span, message, "For a choice, write @class C = A | B;")

    def alternatives(
        self, formula: ClassReference | Combination, within: tuple[str, ...]
    ) -> list[tuple[Member, ...]]:
        """List the ways to satisfy a formula. A mistake leaves none."""
        if isinstance(formula, ClassReference):
            return self._named(formula, within)
        parts = [self.alternatives(part, within) for part in formula.parts]
        count = (sum if formula.operator == "|" else math.prod)(map(len, parts))
        self.budget -= count if formula.operator == "&" else 0
        if self.budget < 0:
            most = self.reading.limits.states * _COMBINATIONS_PER_STATE
            raise self.reading.limit(
                formula.span,
                f"the limit of {most:,} combinations of classes was reached",
                f"Use optional children, or raise {LIMIT_OPTIONS['states']}.",
            )
        found: Iterable[tuple[Member, ...]] = chain.from_iterable(parts)
        if formula.operator == "&":
            found = (tuple(dict.fromkeys(chain.from_iterable(way))) for way in product(*parts))
        distinct: dict[frozenset[Member], tuple[Member, ...]] = {}
        for members in found:
            distinct.setdefault(frozenset(members), members)
        return list(distinct.values())

    def _named(self, use: ClassReference, within: tuple[str, ...]) -> list[tuple[Member, ...]]:
        name, reading = use.name, self.reading
        item = self.defined.get(name)
        if item is None:
            fix = did_you_mean(name, self.defined) or "Only what follows @class can be combined."
            reading.error(use.span, f"there is no class {name}", fix)
            return []
        if name in within:
            circle = " → ".join([*within[within.index(name) :], name])
            reading.error(use.span, f"these classes are defined in a circle: {circle}")
            return []
        if name not in self.known:
            if len(within) >= bounds.nesting_limit(reading.limits):
                raise bounds.too_deep(use.span, reading.limits, reading.source_line(use.span))
            if isinstance(item, Fragment):
                self.known[name] = [(item,)]
            else:
                bounds.make_room(len(within) * 4)
                own = () if item.flags == Flags() else (item,)
                ways = self.alternatives(item.combination, (*within, name))
                self.known[name] = [(*members, *own) for members in ways]
        return self.known[name]


def _rules(
    definition: Definition, ways: list[tuple[Member, ...]], bodies: Bodies, reading: Reading
) -> list[Rule]:
    rules = []
    discarded: dict[str, list[str]] = {}
    for members in ways:
        try:
            rules.append(_rule(definition, members, bodies))
        except Discarded as reason:
            discarded.setdefault(str(reason), []).append(_formula(members))
    reports = [_report(reason, formulas) for reason, formulas in discarded.items()]
    if discarded and not rules:
        message = f"every combination of {definition.name} is discarded"
        reading.error(definition.span, message, "\n  ".join(reports[:_MOST_LISTED]))
    else:
        for report in reports:
            message, _, listing = report.partition("\n  ")
            message = f"{definition.name}: discarded {message}"
            reading.notes.append(reading.diagnostic(definition.span, message, listing, "note"))
    return rules


def _report(reason: str, formulas: list[str]) -> str:
    if len(formulas) == 1:
        return f"{formulas[0]}, because {reason}"
    lines = [f"{len(formulas)} combinations, because {reason}:", *formulas[:_MOST_LISTED]]
    if len(formulas) > _MOST_LISTED:
        lines.append(f"and {len(formulas) - _MOST_LISTED} more")
    return "\n  ".join(lines)


def _formula(members: Iterable[Member]) -> str:
    return " & ".join([item.name for item in members if isinstance(item, Fragment)]) or "no class"


def _rule(definition: Definition, members: tuple[Member, ...], bodies: Bodies) -> Rule:
    fragments = [item for item in members if isinstance(item, Fragment)]
    flags = [item.flags for item in (definition, *members)]
    family = gather(members)
    plan = arrange(family, any(item.unordered for item in flags))
    heading = f"{definition.name} = {_formula(fragments)};"
    return Rule(
        definition.name,
        tuple([family.children[index].term for index in plan.sequence]),
        bodies.combined(family, plan, definition.span),
        spaced=all(item.spaced for item in flags),
        unordered=plan.unordered,
        trace=any(item.trace for item in flags),
        weight=round(100 * math.prod(item.weight / 100 for item in flags), 12),
        source="\n".join([heading, *[item.source for item in fragments]]),
        classes=tuple([item.name for item in fragments]),
        span=definition.span,
    )
