"""Mistakes inside one rule: its arrows, its variables, and statements that never run."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.compiler.context import RuleContext
from elvex2pl.compiler.steps import Step
from elvex2pl.reporting.suggestions import near_names, suggestion
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import PLACEHOLDER
from elvex2pl.syntax.values import ListValue, Structure, Text, Variable

_ARROWS = {tree.ChildInherited: "↓", tree.ChildSynthesized: "⇓", tree.Present: "#"}


def check_rule(context: RuleContext, idle: Sequence[tree.Statement]) -> Iterator[Finding]:
    """``idle`` has the rule's statements that never run. Those with a reported cause are left."""
    causes = [*_strays(context.rule), *_unassigned(context), *_unbound(context)]
    yield from causes
    yield from _hidden_guards(context.rule)
    if not any(finding.severity == "error" for finding in causes):
        yield from _idle(context, idle)


def _strays(rule: tree.Rule) -> Iterator[Finding]:
    count = len(rule.terms)
    for node in tree.walk(rule.body):
        if not isinstance(node, tree.ChildInherited | tree.ChildSynthesized | tree.Present):
            continue
        name = f"{_ARROWS[type(node)]}{node.position}"
        if not 1 <= node.position <= count:
            message = f"{name} does not exist: the rule has {count} term{'s' * (count != 1)}"
            yield Finding("out-of-range", node.span, message, severity="error")
        elif isinstance(node, tree.Present) and node.choice is not None:
            symbols = rule.terms[node.position - 1].symbols
            if not 1 <= node.choice <= len(symbols):
                message = f"{name}.{node.choice} is never true: the term is {'|'.join(symbols)}"
                yield Finding("out-of-range", node.span, message)


def _unassigned(context: RuleContext) -> Iterator[Finding]:
    for position, term in enumerate(context.rule.terms, 1):
        if not context.writers.get(f"↓{position}"):
            name = "|".join(term.symbols)
            effect = f"{name} never appears" if term.optional else "this rule never gives a text"
            yield Finding(
                "never-assigned",
                term.span,
                f"↓{position} ({name}) is never assigned, so {effect}",
                f"Add ↓{position} = …; a term that needs no feature takes [].",
                "warning" if term.optional else "error",
            )


def _unbound(context: RuleContext) -> Iterator[Finding]:
    bound = {slot[1:] for step in context.all_steps for slot in step.writes if slot[0] == "$"}
    hidden = {
        node.name
        for guard, _ in _hidden(context.rule)
        for node in tree.walk(guard)
        if isinstance(node, Variable)
    }
    told = set(bound)
    for step in context.all_steps:
        for node in tree.walk(step.statement):
            if isinstance(node, Variable) and node.name not in told:
                if f"${node.name}" not in step.waits:
                    continue
                told.add(node.name)
                fix = suggestion(f"${name}" for name in near_names(node.name, bound))
                if node.name in hidden:
                    fix = "Only a hidden guard binds it."
                message = f"${node.name} is never bound, so this statement never runs"
                yield Finding("never-bound", node.span, message, fix, "error")


def _hidden(rule: tree.Rule) -> Iterator[tuple[tree.Guard, tree.Guard]]:
    for block in tree.walk(rule.body):
        if isinstance(block, tree.Block):
            guards = [item for item in block.statements if isinstance(item, tree.Guard)]
            yield from ((guard, guards[-1]) for guard in guards[:-1])


def _hidden_guards(rule: tree.Rule) -> Iterator[Finding]:
    for guard, last in _hidden(rule):
        message = f"this guard is hidden by the one on line {last.span.line}"
        fix = "Only the last guard of a block counts: merge them."
        yield Finding("hidden-guard", guard.span, message, fix)


def _idle(context: RuleContext, idle: Sequence[tree.Statement]) -> Iterator[Finding]:
    """Report each cause once, at the first statement that it stops."""
    steps = [step for step in context.all_steps if any(step.statement is item for item in idle)]
    silent: set[Step] = set()
    for step in steps:
        if step in silent:
            continue
        chain, cause = _waiting_chain(context, step, set(steps))
        if not silent.isdisjoint(chain[1:]) or not cause:
            silent.add(step)
            continue
        silent.update(chain)
        message = f"this statement never runs: {cause}"
        severity = "note" if cause.startswith("the condition") else "warning"
        yield Finding("never-runs", step.statement.span, message, severity=severity)


def _waiting_chain(context: RuleContext, first: Step, idle: set[Step]) -> tuple[list[Step], str]:
    """Follow what a step waits for. The cause is empty where another finding gives it."""
    dead = {step.flag for step in idle}

    def is_dead(step: Step) -> bool:
        return step in idle or any(flag in dead for flag, _ in step.path)

    def sources(slot: str) -> list[Step]:
        name = f"↓{slot[1:]}" if slot[0] == "⇓" else slot
        return [step for step in context.all_steps if name in step.writes]

    chain = [first]
    links: list[str] = []
    while True:
        step = chain[-1]
        lacking = [
            slot
            for slot in sorted(step.waits)
            if slot[0] != "#" and all(is_dead(s) or s.excludes(step) for s in sources(slot))
        ]
        if not lacking:
            break
        slot = lacking[0]
        if not sources(slot):
            return chain, ""
        source = sources(slot)[0]
        line = source.statement.span.line
        waiter = "which" if links else "it"
        if source.excludes(step):
            links.append(f"{waiter} waits for {slot}, set only in another branch (line {line})")
            return chain, ", ".join(links)
        origin = f"↓{slot[1:]}" if slot[0] == "⇓" else "the statement"
        source = next((s for s in idle if s.flag in dict(source.path)), source)
        if source in chain:
            links.append(f"{waiter} waits for {slot}, which needs {origin} on line {line} in turn")
            return chain, ", ".join(links)
        links.append(f"{waiter} waits for {slot}, which needs {origin} on line {line}")
        chain.append(source)
    if links:
        return chain, ", ".join([*links, "which never runs"])
    by_flag = {step.flag: step for step in context.all_steps}
    if first.path and isinstance(outer := by_flag[first.path[-1][0]].statement, tree.If):
        siblings = by_flag[first.path[-1][0]].scopes[first.path[-1][1]].inside
        if all(map(is_dead, siblings)):
            never = "false" if first.path[-1][1] else "true"
            if first.waits <= {slot for step in context.executed for slot in step.waits}:
                return siblings, f"the condition on line {outer.span.line} is never {never}"
    if first.waits:
        return chain, f"the rule ends or fails before it has {' and '.join(sorted(first.waits))}"
    return chain, "the rule always fails before it"


def single_uses(rules: Sequence[tree.Rule], placeholders: Collection[str]) -> Iterator[Finding]:
    """Report variables that are bound and never read, one finding for each statement.

    A rest and the parts of a list are exempt, since a pattern has to name them. So is a variable
    of a class that some combination reads.
    """
    spared: set[tuple[object, str]] = set()
    found: dict[object, dict[str, Variable]] = {}
    for rule in rules:
        nodes = list(tree.walk(rule.body))
        uses = Counter(node.name for node in nodes if isinstance(node, Variable))
        for node in nodes:
            match node:
                case Text(value):
                    uses.update(PLACEHOLDER.findall(value))
                case Structure(_, rests):
                    uses.update(rest.name for rest in rests)
                case ListValue(items, tail):
                    uses.update(x.name for x in (*items, tail) if isinstance(x, Variable))
        for node in nodes:
            if not isinstance(node, tree.Guard | tree.Match | tree.Assign):
                continue
            binder = node.target if isinstance(node, tree.Assign) else node.pattern
            for variable in tree.walk(binder):
                if not isinstance(variable, Variable):
                    continue
                name = variable.name
                if uses[name] > 1 or name[0] == "_" or f"${name}" in placeholders:
                    spared.add((node.span, name))
                else:
                    found.setdefault(node.span, {})[name] = variable
    for span, variables in found.items():
        if names := [name for name in variables if (span, name) not in spared]:
            listed = ", ".join(f"${name}" for name in names)
            message = f"{listed} {'is' if len(names) == 1 else 'are'} bound but never used"
            fix = "Write _ if any value will do."
            yield Finding("used-once", variables[names[0]].span, message, fix, "note")
