"""The kinds of rule that a language is written in. A rule applies to a word ``when`` it may.

A table's words are in lower case, and a word's capital passes to what replaces it. No rule applies
to a verbatim word, though its neighbours adapt to it.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from elvex2pl.postedit.conditions import ALWAYS, NEVER, Condition, among, following, matches


class Respell(NamedTuple):
    """Replace a word, or drop it if the table gives nothing. It may then touch a neighbour."""

    table: Mapping[str, str]
    when: Condition = ALWAYS
    touching: Literal["none", "preceding", "following"] = "none"


class Contract(NamedTuple):
    """Replace a word and the next, up to its first space, by one. The rules then apply to that."""

    table: Mapping[tuple[str, str], str]
    when: Condition = ALWAYS


class Attach(NamedTuple):
    """Join a word that matches the pattern to the word before it, which gains the ``link``."""

    pattern: str
    when: Condition = ALWAYS
    link: str = ""


class Substitute(NamedTuple):
    """Replace a character everywhere in a word that matches the pattern."""

    pattern: str
    old: str
    new: str
    when: Condition = ALWAYS


class Fuse(NamedTuple):
    """Make a word the ending of the word before it."""

    when: Condition


class Split(NamedTuple):
    """Cut a word at its spaces."""

    when: Condition


Rule = Respell | Contract | Attach | Substitute | Fuse | Split


class Time(NamedTuple):
    """The ``opener`` that suits a time whose lower case matches the pattern. It may be empty."""

    opener: str
    pattern: str
    parsed: bool = True
    """The parser tries it. It would otherwise take too much for a time."""


class Times(NamedTuple):
    """A word of a category, which gives way to the opener of the first ``Time`` that fits."""

    word: str
    category: str
    kinds: tuple[Time, ...]

    def rules(self) -> list[Rule]:
        marked = among("category", self.category)
        return [
            Respell(
                {self.word: opener},
                marked & following(matches("lower", pattern)) if pattern else marked,
            )
            for opener, pattern, _ in self.kinds
        ]


class Language(NamedTuple):
    stages: tuple[tuple[Rule, ...], ...]
    """Each goes through the words from right to left, so a word sees the final form of the next.
    The first rule that applies to a word is the only one."""
    times: Times
    spaced: Condition = NEVER
    """The marks that keep a space on their inner side."""
