"""Say how an input breaks the declaration of its start symbol."""

import re
from collections.abc import Collection
from functools import lru_cache

from elvex2pl import engine
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.loading.program import Program
from elvex2pl.reporting.suggestions import near_names, suggestion
from elvex2pl.syntax.prolog_text import quote_atom
from elvex2pl.syntax.values import Input

_MOST_FAULTS = 5
_LISTED_FEATURES = 50


def reason_of(program: Program, given: Input) -> str | None:
    """Give a line for each fault, or None if the input has none or its symbol is not declared."""
    if given.symbol not in program.declared:
        return None
    term = f"{program.module},Symbol,Given,Message,Doubt"
    goal = (
        f"(Symbol,_-Given)=({program.input_term(given)}),"
        f"{engine.require('api/input_reasons')}:input_reason({term})"
    )
    found = engine.batches(goal, "[Message|Doubt]", limits=program.limits, limit=_MOST_FAULTS + 1)
    faults = [fault for batch in found for fault in batch]
    lines = [
        f"{_printable(message)} {_offer(program, *doubt)}".rstrip()
        for message, *doubt in faults[:_MOST_FAULTS]
    ]
    return "\n".join(lines + ["There are more faults."] * (len(faults) > _MOST_FAULTS)) or None


def refusal(reason: str, place: Span) -> ElvexError:
    """Give the error that a strict caller gets in place of no text."""
    return ElvexError(*(Diagnostic(place, line) for line in reason.split("\n")))


def indented(reason: str) -> str:
    """Word a reason that follows other words on its first line."""
    return reason.replace("\n", "\n  ")


@lru_cache(maxsize=8)
def known_heads(module: str, category: str) -> Collection[str]:
    """Give the heads that ``@head(category)`` stands for, or ``@head`` if ``category`` is empty."""
    sought = f"{module},{quote_atom(category) if category else '_'},Head"
    each = f"{engine.require('generator/declared_inputs')}:known_head({sought})"
    goal = f"findall(Head,{each},All),sort(All,Heads),'$member'(One,Heads),atom_string(One,Text)"
    return [head for batch in engine.batches(goal, "Text") for head in batch]


def _printable(message: str) -> str:
    """Keep a fault on one line, whatever the input's names hold."""
    short = re.sub(r"([^\s.:]{80})[^\s.:]+", r"\1…", message)
    return re.sub("[\x00-\x1f\x7f-\x9f\u2028\u2029]", lambda found: ascii(found[0])[1:-1], short)


def _offer(program: Program, culprit: str, names: list[str], categories: list[str] | None) -> str:
    if not culprit:
        return ""
    heads = (head for item in categories or () for head in known_heads(program.module, item))
    near = near_names(culprit, [*names, *heads]) or _abbreviations(culprit, names)
    if not near and categories is None and 0 < len(names) <= _LISTED_FEATURES:
        return f"The features here are {', '.join(names)}."
    return suggestion(near)


def _abbreviations(culprit: str, names: list[str]) -> list[str]:
    """Find ``neg`` for ``negated``, and ``passive`` for ``pass``."""
    pairs = ((name, *sorted([name.lower(), culprit.lower()], key=len)) for name in names)
    return [name for name, short, long in pairs if len(short) > 1 and long.startswith(short)][:3]
