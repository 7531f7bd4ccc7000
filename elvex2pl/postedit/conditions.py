"""Conditions on a word and its neighbours, as data. They combine with ``&``, ``|`` and ``~``.

A field is ``text``, ``lower`` (the text in lower case), ``category`` (in lower case too), or the
name of a feature, which is empty if the word lacks it. ``prolog/postedit/word_conditions.pl``
evaluates the same terms.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from elvex2pl.postedit.words import Word

WordTest = Callable[[Word], object]
PlaceTest = Callable[[Sequence[Word], int], object]


class Condition(NamedTuple):
    kind: str
    arguments: tuple[Any, ...] = ()

    def __and__(self, other: "Condition") -> "Condition":
        return Condition("all", (*self.parts("all"), *other.parts("all")))

    def __or__(self, other: "Condition") -> "Condition":
        return Condition("any", (*self.parts("any"), *other.parts("any")))

    def __invert__(self) -> "Condition":
        return Condition("not", (self,))

    def parts(self, kind: str) -> tuple["Condition", ...]:
        return self.arguments if self.kind == kind else (self,)


ALWAYS, NEVER = Condition("all"), Condition("any")
GLUED, VERBATIM = Condition("glued"), Condition("verbatim")
CAPITALISED, LOWER_CASE = Condition("capitalised"), Condition("lower_case")


def among(field: str, words: str) -> Condition:
    return Condition("among", (field, tuple(words.split())))


def matches(field: str, pattern: str) -> Condition:
    """The field starts with a match. Blanks in the pattern are layout: ``\\s`` is a space.

    ``prolog/postedit/regular_expressions.pl`` lists the syntax that a pattern may use.
    """
    return Condition("matches", (field, pattern.replace(" ", "").replace("\n", "")))


def has(field: str) -> Condition:
    return matches(field, ".")


def following(condition: Condition, skipping: Condition = NEVER) -> Condition:
    """There is a next word, not counting those that meet ``skipping``, and it meets this."""
    return Condition("following", (condition, skipping))


def preceding(condition: Condition, skipping: Condition = NEVER) -> Condition:
    return Condition("preceding", (condition, skipping))


@cache
def expression(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.replace("$", r"\Z"), re.ASCII | re.DOTALL)


def is_local(condition: Condition) -> bool:
    """Tell whether the word alone decides it."""
    if condition.kind in ("all", "any", "not"):
        return all(map(is_local, condition.arguments))
    return condition.kind not in ("following", "preceding")


_FLAGS: dict[str, WordTest] = {
    "glued": attrgetter("glued"),
    "verbatim": attrgetter("verbatim"),
    "capitalised": lambda word: word.text[0] != word.lower[0],
    "lower_case": lambda word: word.text == word.lower,
}


@cache
def word_test(condition: Condition) -> WordTest:
    """Compile a local condition."""
    kind, arguments = condition
    if kind in _FLAGS:
        return _FLAGS[kind]
    if kind == "among":
        read, words = _reader(arguments[0]), frozenset(arguments[1])
        return lambda word: read(word) in words
    if kind == "matches":
        read, pattern = _reader(arguments[0]), arguments[1]
        return lambda word: expression(pattern).match(read(word))
    if not arguments:
        return lambda word: kind == "all"
    first = word_test(arguments[0])
    if kind == "not":
        return lambda word: not first(word)
    if len(arguments) == 1:
        return first
    others = word_test(Condition(kind, arguments[1:]))
    if kind == "all":
        return lambda word: first(word) and others(word)
    return lambda word: first(word) or others(word)


def _reader(field: str) -> Callable[[Word], str]:
    if field in ("text", "lower", "category"):
        return attrgetter(field)
    return lambda word: word.features.get(field, "")


@cache
def place_test(condition: Condition) -> PlaceTest:
    """Compile a condition on the word at an index."""
    kind, arguments = condition
    if is_local(condition):
        test = word_test(condition)
        return lambda words, index: words[index][test]
    if kind in ("following", "preceding"):
        return _neighbour_test(1 if kind == "following" else -1, *arguments)
    first = place_test(arguments[0])
    if kind == "not":
        return lambda words, index: not first(words, index)
    if len(arguments) == 1:
        return first
    others = place_test(Condition(kind, arguments[1:]))
    if kind == "all":
        return lambda words, index: first(words, index) and others(words, index)
    return lambda words, index: first(words, index) or others(words, index)


def _neighbour_test(step: int, condition: Condition, skipping: Condition) -> PlaceTest:
    if skipping == NEVER and is_local(condition):
        local = word_test(condition)
        return lambda words, index: 0 <= index + step < len(words) and words[index + step][local]
    test, skipped = place_test(condition), word_test(skipping)

    def holds(words: Sequence[Word], index: int) -> object:
        while 0 <= (index := index + step) < len(words):
            if not words[index][skipped]:
                return test(words, index)
        return False

    return holds
