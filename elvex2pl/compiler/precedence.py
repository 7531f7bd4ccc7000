"""The part of a rule's schedule that decides its result, for whoever runs the rule in another way.

An *event* is the run of a step, named by its flag; the generation of a child, ``⇓i``; or the
decision on a term, ``#i``. Two events depend on each other if one writes a slot that the other
reads or writes. Any order of the events that keeps each such pair as ``schedule.py`` has it gives
the same values.
"""

from collections import defaultdict
from collections.abc import Mapping

from elvex2pl.compiler.context import GrammarContext, RuleContext
from elvex2pl.compiler.schedule import schedule_rule
from elvex2pl.compiler.steps import Step
from elvex2pl.syntax import tree

Precedence = dict[str, set[str]]
"""For each event that can happen, in the order of generation, the events that it must follow."""


def precedence(grammar: GrammarContext, rule: tree.Rule, assumed: Mapping[str, bool]) -> Precedence:
    """Schedule the rule, with the outcomes that ``RuleContext.assumed`` describes.

    The result has a cycle where the order depends on an outcome that is not assumed.
    """
    context = RuleContext(grammar, rule, 0, assumed=assumed)
    schedule_rule(context)
    steps = {step.flag: step for step in context.all_steps}
    follows: Precedence = {event: set() for event in context.earlier}
    writers: dict[str, list[str]] = defaultdict(list)
    accesses = {event: _access(context, event, steps.get(event)) for event in follows}
    for event, (_, _, writes) in accesses.items():
        for slot in writes:
            writers[slot].append(event)

    def together(one: str, other: str) -> bool:
        apart = one in steps and other in steps and steps[one].excludes(steps[other])
        return one != other and not apart

    for event, (reads, waits, writes) in accesses.items():
        for slot in reads | writes:
            for writer in (writer for writer in writers[slot] if together(writer, event)):
                if writer in context.earlier[event]:
                    follows[event].add(writer)
                # What waits for a slot can only come before a writer if another has set it.
                may_lead = slot not in waits or any(together(writer, x) for x in writers[slot])
                if may_lead and event in context.earlier[writer]:
                    follows[writer].add(event)
    return follows


def _access(
    context: RuleContext, event: str, step: Step | None
) -> tuple[frozenset[str], frozenset[str], frozenset[str]]:
    """The slots that an event reads, those of them that it waits for, and those that it writes."""
    if step:
        # A term's presence is the same whenever it is read, but a loop does not wait for it.
        reads = frozenset(slot for slot in step.reads if slot[0] != "#" or step.loop)
        return reads, step.waits, step.writes
    if event[0] == "#":
        return frozenset(), frozenset(), frozenset({event})
    down = frozenset({f"↓{event[1:]}"})
    filled = int(event[1:]) in context.templated_terms
    return down | context.grammar.placeholders if filled else down, down, frozenset({event})
