"""Put an explanation together, in about ten lines."""

from itertools import islice
from typing import NamedTuple

from elvex2pl import engine
from elvex2pl.checks.findings import near_names, suggestion
from elvex2pl.checks.vocabulary import Vocabulary, heads_of
from elvex2pl.compiler.facts import heading
from elvex2pl.compiler.grammar import room_to_recurse
from elvex2pl.explaining.causes import Cause, Examiner
from elvex2pl.explaining.differences import shown
from elvex2pl.explaining.log import MOST_RECORDS, Event, Log
from elvex2pl.explaining.origins import place
from elvex2pl.explaining.ranking import Paths, best_first, failure_causes
from elvex2pl.explaining.wanted_text import Comparison, entries_with, nearest_text, tokens, unasked
from elvex2pl.postedit.editor import RAW, Editor
from elvex2pl.program import Program
from elvex2pl.prolog_text import quote_string
from elvex2pl.syntax.values import Input
from elvex2pl.text_search import LISTED, TextSearch

_CAUSES, _PATH = 3, 5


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
    grammar = program.tree()
    symbols = {rule.symbol for rule in grammar.rules}
    if given.symbol not in symbols:
        fix = suggestion(near_names(given.symbol, symbols))
        if given.symbol in program.symbols:
            fix = "It is a category of words, and an input starts with a phrase."
        return Explanation(
            False, [f"the grammar has no rule for {given.symbol}. {fix}".strip()], [], []
        )
    log = Log(program, given)
    remarks = []
    if log.is_cut:
        remarks.append(
            f"The search is too large to log: only its first {MOST_RECORDS:,} steps count."
        )
    with room_to_recurse():
        paths = Paths(log.root)
        examiner = Examiner(
            grammar, Vocabulary(program.files, [given.features]), given, paths.callers
        )
        lines: list[str] = []
        if text is not None and search.listed:
            nearest = nearest_text(text, [*search.listed, *islice(search.resembling(text), LISTED)])
            remarks.insert(0, f"The nearest text is: {nearest}")
            comparison = Comparison(text, nearest, paths, examiner)
            if editor != RAW and TextSearch(program, given, RAW).gives(text):
                return Explanation(
                    False, ["the rules give this text, but post-editing changes it"], [], remarks
                )
            if tokens(text) == tokens(nearest):
                return Explanation(
                    False, ["the words are right, but the capitals or spaces differ"], [], remarks
                )
            categories, first, last = _about_words(program, comparison, editor)
            causes = best_first(comparison.causes(grammar, categories, log.root))
            lines = first[:2]
            causes = (
                [] if first and not categories else causes[: _CAUSES - len(lines) - len(last[:1])]
            )
            lines += [*map(_line, causes), *last[:1]]
            lines = lines or ["each word can come, but no derivation has them in this arrangement"]
        elif log.root.succeeded:
            causes, lines = (
                [],
                ["the rules succeed, but with no word, or in no order that they allow"],
            )
        else:
            causes = best_first(failure_causes(paths, examiner))[:_CAUSES]
            lines = list(map(_line, causes))
            lines = lines or [
                f"every rule for {given.symbol} needs itself, and none ends the recursion"
            ]
    leading = causes and lines[0] == _line(causes[0])
    path = list(map(_step, paths.path_to(causes[0].event))) if leading else []
    return Explanation(False, lines, path, remarks)


def _about_words(
    program: Program, comparison: Comparison, editor: Editor
) -> tuple[set[str], list[str], list[str]]:
    """Give the missing words' categories, and lines to stand before and after the other causes."""
    grammar = program.tree()
    categories: set[str] = set()
    first, last = [], []
    for token in comparison.missing:
        rows = [
            (entry.category, heads_of(entry.features, grammar.dialect.head)[0], where)
            for entry, where in entries_with(token, grammar)
        ]
        for form in dict.fromkeys([token, token.capitalize()]):
            lookup = f"table_form({program.module},{quote_string(form)},C,H,entry(_,_,F:L))"
            goal = f"{engine.require('tables')}:{lookup},atom_string(C,C1),atom_string(H,H1)"
            found = engine.stream(goal, "[C1,H1,F,L]", limits=program.limits, limit=20)
            rows += [(category, head, f"{file}:{line}") for category, head, file, line in found]
        categories.update(category for category, _, _ in rows)
        if comparison.is_candidate(token):
            continue
        label = f" with {grammar.dialect.head}:"
        entries = [(category, head and label + head, where) for category, head, where in rows]
        known = {word for entry in grammar.entries for word in tokens(entry.text or "")}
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
    return "; ".join([f"{place(cause.span)}: {cause.message}", *cause.details]) + within


def _step(event: Event) -> str:
    rule = event.context.rule
    return f"{place(rule.span)}: {heading(rule)}, with ↑ = {shown(event.call.request, 60)}"
