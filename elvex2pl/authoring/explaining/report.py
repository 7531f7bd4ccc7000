"""Put an explanation together, in about ten lines."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from elvex2pl import engine
from elvex2pl.authoring.checks.vocabulary import Vocabulary, heads_of
from elvex2pl.authoring.explaining.causes import Cause
from elvex2pl.authoring.explaining.differences import shown
from elvex2pl.authoring.explaining.log import MOST_RECORDS, Event, Log
from elvex2pl.authoring.explaining.origins import place
from elvex2pl.authoring.explaining.ranking import Paths, best_first, confirmed_first, failure_causes
from elvex2pl.authoring.explaining.repairs import Trials
from elvex2pl.authoring.explaining.wanted_text import Comparison, entries_with, unasked
from elvex2pl.authoring.explaining.word_causes import Examiner
from elvex2pl.errors import Span
from elvex2pl.generation.reasons import reason_of
from elvex2pl.generation.text_search import LISTED, TextSearch
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import RAW, Editor
from elvex2pl.reporting.suggestions import (
    did_you_mean,
    nearest_text,
    tokens,
)
from elvex2pl.syntax.morphology.inflection import plain_entries
from elvex2pl.syntax.prolog_text import quote_string, unguarded
from elvex2pl.syntax.tree import GrammarTree, heading
from elvex2pl.syntax.values import Input

_CAUSES, _PATH = 3, 5

_TRIALS = 120
"""The most repairs that are tried. A large search gets fewer."""

_FAR_BEHIND = 25.0
"""A reason for a missing text that scores this much under the best is not shown."""


class Explanation(NamedTuple):
    """Why an input has no text, or lacks a given one. ``str`` gives what the command prints."""

    found: bool
    """True if there is nothing to explain: the text, or some text, does come."""
    causes: list[str]
    """One line each, the most likely first."""
    path: list[str]
    """The rules from the start symbol to the first cause."""
    remarks: list[str]

    def __str__(self) -> str:
        lines = [f"{number}. {cause}" for number, cause in enumerate(self.causes, 1)]
        path = list(self.path)
        if len(path) > _PATH:
            path[1 : 2 - _PATH] = [f"… {len(path) - _PATH + 1} more rules"]
        if path:
            lines += ["The path to the first:", *(f"  {step}" for step in path)]
        return "\n".join([*lines, *self.remarks])


def explain(program: Program, given: Input, editor: Editor, text: str | None = None) -> Explanation:
    search = TextSearch(program, given, editor)
    if text is None and search.listed:
        return Explanation(True, [], [], [f"This input has a text: {search.listed[0]}"])
    if text is not None and search.gives(text):
        return Explanation(True, [], [], ["This text is among the results."])
    symbols = {rule.symbol for rule in program.tree().rules}
    if given.symbol not in symbols:
        fix = did_you_mean(given.symbol, symbols)
        if given.symbol in program.symbols:
            fix = "It is a category of words, and an input starts with a phrase."
        return _plain(f"the grammar has no rule for {given.symbol}. {fix}".strip())
    if reason := reason_of(program, given):
        return Explanation(False, reason.split("\n"), [], ["The input breaks the declaration."])
    if text is None or not search.listed:
        return _Inquiry(program, given).no_text(editor, text)
    nearest = nearest_text(text, [*search.listed, *islice(search.resembling(text), LISTED)])
    if editor != RAW and TextSearch(program, given, RAW).gives(text):
        found = _plain("the rules give this text, but post-editing changes it")
    elif tokens(text) == tokens(nearest):
        found = _plain("the words are right, but the capitals or spaces differ")
    else:
        found = _Inquiry(program, given).other_text(text, nearest, editor)
    return found._replace(remarks=[f"The nearest text is: {nearest}", *found.remarks])


def _plain(cause: str) -> Explanation:
    return Explanation(False, [cause], [], [])


class _Inquiry:
    """One traced search, and what can be said of it."""

    def __init__(self, program: Program, given: Input) -> None:
        self._program, self._given = program, given
        self._log = Log(program, given)
        self._paths = Paths(self._log.root)
        self._names = Vocabulary(program.files, [given.features])
        calls = self._log.calls.values()
        self._examiner = Examiner(program.tree(), self._names, self._paths.callers, calls)

    def no_text(self, editor: Editor, text: str | None) -> Explanation:
        root = self._log.root
        if text is not None:
            self._examiner.wanted = set(
                Comparison(text, "", (), self._paths, self._examiner).missing
            )
        if root.succeeded:
            return self._told([], "the rules succeed, but with no word, or in no allowed order")
        most = 0 if self._log.is_cut else min(_TRIALS, MOST_RECORDS // (self._log.size + 1))
        trials = Trials(
            self._program, self._given, editor, self._names, self._examiner.expressed, most
        )
        causes = confirmed_first(failure_causes(self._paths, self._examiner), trials)
        endless = (
            f"the rules for {root.symbol} lead back to themselves, and none ends the recursion"
        )
        return self._told(causes[:_CAUSES], endless)

    def other_text(self, text: str, nearest: str, editor: Editor) -> Explanation:
        written = self._program.tree()
        grammar = replace(written, entries=tuple(plain_entries(written)))
        known = {word for entry in grammar.entries for word in tokens(unguarded(entry.text or ""))}
        comparison = Comparison(text, nearest, known, self._paths, self._examiner)
        categories, first, last = _about_words(self._program, grammar, comparison, known, editor)
        causes = best_first(comparison.causes(grammar, categories, self._log.root))
        causes = [cause for cause in causes if cause.score > causes[0].score - _FAR_BEHIND]
        first, last = first[:2], last[:1]
        room = 0 if first and not categories else _CAUSES - len(first) - len(last)
        otherwise = "each word can come, but no derivation has them in this arrangement"
        return self._told([*first, *causes[:room], *last], otherwise)

    def _told(self, causes: Sequence[Cause | str], otherwise: str) -> Explanation:
        lines = [_line(cause) if isinstance(cause, Cause) else cause for cause in causes]
        path, remarks = [], []
        if causes and isinstance(causes[0], Cause):
            path = list(map(_step, self._paths.path_to(causes[0].event)))
        if self._log.is_cut:
            otherwise = "no cause was found"
            remarks = [f"The search is too large to log: only {MOST_RECORDS:,} steps were seen."]
        return Explanation(False, lines or [otherwise], path, remarks)


def _about_words(
    program: Program, grammar: GrammarTree, comparison: Comparison, known: set[str], editor: Editor
) -> tuple[set[str], list[str], list[str]]:
    """Give the missing words' categories, and lines to stand before and after the other causes."""
    categories: set[str] = set()
    first, last = [], []
    for token in comparison.missing:
        rows = [
            (entry.category, heads_of(entry.features, grammar.dialect.head)[0], where)
            for entry, where in entries_with(token, grammar)
        ]
        for form in dict.fromkeys([token, token.capitalize()]):
            lookup = f"table_form({program.module},{quote_string(form)},C,H,entry(_,_,F:L))"
            goal = (
                f"{engine.require('lexicon/tables')}:{lookup},atom_string(C,C1),atom_string(H,H1)"
            )
            found = engine.stream(goal, "[C1,H1,F,L]", limits=program.limits, limit=20)
            rows += [(category, head, place(Span(*where))) for category, head, *where in found]
        rows.sort(key=lambda row: row[0] not in comparison.replaced)
        categories.update(category for category, _, _ in rows)
        if token in comparison.selected:
            continue
        label = f" with {grammar.dialect.head}:"
        entries = [(category, head and label + head, where) for category, head, where in rows]
        line = unasked(token, entries, known | set(comparison.extra))
        # Post-editing makes short words that no entry has, such as "an", "du" or "l'".
        if not rows and editor != RAW and len(token) <= 3:
            last.append(f"{line} Post-editing did not make it either.")
        elif not rows or (comparison.extra and all(head for _, head, _ in rows)):
            first.append(line)
        else:
            last.append(line)
    return categories, first, last


def _line(cause: Cause) -> str:
    classes = cause.event.context.rule.classes
    within = f" (in {' & '.join(classes)})" if classes else ""
    line = "; ".join([f"{place(cause.span)}: {cause.message}", *cause.details]) + within
    stop = "" if line.endswith("?") else "."
    return f"{line}{stop} {cause.repair}" if cause.repair else line


def _step(event: Event) -> str:
    rule = event.context.rule
    return f"{place(rule.span)}: {heading(rule)}, with ↑ = {shown(event.call.request, 60)}"
