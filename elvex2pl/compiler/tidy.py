"""Take the scheduler's scaffolding out of a clause.

Before::

    { ( truthy(X) -> Flag = yes ; Flag = '$unbound' ) }, Gap(word_child(1, n, Up, Syn1)),
    { Syn = Syn1 }

After, since nothing reads ``Flag`` and ``Syn`` is only another name for ``Syn1``::

    word_child(1, n, Up, Syn)
"""

from elvex2pl.compiler.terms import (
    FAIL,
    Bind,
    Branch,
    Clause,
    Compound,
    Describe,
    Do,
    Either,
    Gap,
    Goal,
    Goals,
    Infix,
    Listing,
    Not,
    Term,
    Var,
    variables_in,
    variables_of,
)

_PURE_TESTS = frozenset({"bound", "unbound", "truthy", "equal", "alike"})


def tidy(clause: Clause) -> tuple[Clause, dict[Var, Var]]:
    """Return the clause without gaps and dead goals, and the variables that are merely aliases."""
    body = _live_goals(clause.body, set(variables_of(clause.head)))
    aliases: dict[Var, Var] = {}
    given = set(variables_of(clause.head))
    return Clause(clause.head, _without_aliases(body, given, aliases), clause.comment), aliases


def _without_aliases(goals: Goals, seen: set[Var], aliases: dict[Var, Var]) -> Goals:
    """Drop ``New = Old`` where ``Old`` was made in the same branch, which can name it ``New``.

    ``seen`` holds the variables that come before the goals, and gains theirs.
    """
    kept: Goals = []
    older = set(seen)
    for goal in goals:
        if isinstance(goal, Bind) and isinstance(goal.value, Var):
            if goal.value not in older and goal.value not in aliases:
                aliases[goal.value] = goal.variable
                seen.update((goal.variable, goal.value))
                continue
        elif isinstance(goal, Branch):
            seen.update(variables_in(goal.condition))
            seen_in_then = set(seen)
            then = _without_aliases(goal.then, seen_in_then, aliases)
            otherwise = _without_aliases(goal.otherwise, seen, aliases)
            kept.append(Branch(goal.condition, then, otherwise))
            seen |= seen_in_then
            continue
        seen.update(variables_in([goal]))
        kept.append(goal)
    return kept


def _without_gaps(goals: Goals) -> Goals:
    flat: Goals = []
    stack = goals[::-1]
    while stack:
        goal = stack.pop()
        if isinstance(goal, Gap):
            stack.extend(reversed(goal.goals))
        else:
            flat.append(goal)
    return flat


def _live_goals(goals: Goals, live: set[Var]) -> Goals:
    """Walk backwards. ``live`` holds the variables that are read later, and gains the new ones."""
    kept: Goals = []
    for goal in reversed(_without_gaps(goals)):
        kept.extend(reversed(_live_goal(goal, live)))
    return kept[::-1]


def _live_goal(goal: Goal, live: set[Var]) -> Goals:
    if isinstance(goal, Bind):
        if goal.variable not in live:
            return []
        live.update(variables_of(goal.value))
    elif isinstance(goal, Do):
        if _builds_unread(goal.term, live):
            return []
        live.update(variables_of(goal.term))
    elif isinstance(goal, Describe):
        term = goal.term
        if isinstance(term, Compound) and goal.result and goal.result in live:
            term = Compound(term.name, (*term.arguments, goal.result))
        live.update(variables_of(term))
        return [Describe(term)]
    elif isinstance(goal, Not):
        return [Not(_live_goals(goal.goals, live))]
    elif isinstance(goal, Either):
        return [Either(_live_alternatives(goal.alternatives, live))]
    elif isinstance(goal, Branch):
        return _live_branch(goal, live)
    return [goal]


def _builds_unread(goal: Term, live: set[Var]) -> bool:
    """Whether the goal only writes out a structure, which cannot fail, that nothing reads."""
    if not (isinstance(goal, Compound) and goal.name in ("inherit", "value")):
        return False
    built, result = goal.arguments
    return result not in live and isinstance(built, Listing) and _has_fixed_names(built)


def _has_fixed_names(term: Term) -> bool:
    if isinstance(term, Listing):
        return all(map(_has_fixed_names, term.items)) and _has_fixed_names(term.tail or "")
    if isinstance(term, Infix) and term.operator == ":":
        return isinstance(term.left, str) and _has_fixed_names(term.right)
    return True


def _live_alternatives(alternatives: list[Goals], live: set[Var]) -> list[Goals]:
    reads = [set(live) for _ in alternatives]
    kept = [_live_goals(goals, read) for goals, read in zip(alternatives, reads, strict=True)]
    live.update(*reads)
    return kept


def _live_branch(branch: Branch, live: set[Var]) -> Goals:
    then, otherwise = _live_alternatives([branch.then, branch.otherwise], live)
    if not then and not otherwise and all(map(_is_pure, branch.condition)):
        return []
    condition = _live_goals(branch.condition, live)
    if otherwise == [FAIL]:
        return [*condition, *then]
    if then == [FAIL]:
        return [Not(condition), *otherwise]
    return [Branch(condition, then, otherwise)]


def _is_pure(goal: Goal) -> bool:
    if isinstance(goal, Not):
        return all(map(_is_pure, goal.goals))
    if isinstance(goal, Branch):
        return all(map(_is_pure, [*goal.condition, *goal.then, *goal.otherwise]))
    term = goal.term if isinstance(goal, Do) else None
    return isinstance(term, Compound) and term.name in _PURE_TESTS
