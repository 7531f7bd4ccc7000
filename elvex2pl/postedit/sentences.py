"""Spaces, punctuation and capitals, which the languages share.

``prolog/postedit/sentences.pl`` joins words in the same way, by the same ``ROLES``.
"""

from collections.abc import Iterable

from elvex2pl.postedit.conditions import (
    GLUED,
    LOWER_CASE,
    VERBATIM,
    WordTest,
    among,
    matches,
    word_test,
)
from elvex2pl.postedit.letters import LETTER, with_capital
from elvex2pl.postedit.words import Word

QUOTES = "\"'‘“«("
"""A sentence's capital goes to what follows these."""

_OPENERS = "( [ { “ « ¿ ¡"
_OWN_SPELLING = matches(
    "text", rf"[{QUOTES}]* (?: [a-z]+[A-Z] | \S*(?:@|://) | [\w-]+\.[a-z]{{2}} ) | ['’][st][-\s]"
)
_ONE_WORD = LOWER_CASE & matches("text", LETTER + "{2,}$")

ROLES = {
    "mark": ~VERBATIM
    & (
        among("text", f"{_OPENERS} . ! ? … ... ?! !? ) ] }} ” » , ; :")
        | ~GLUED & matches("text", "[,;:.!?)][,;:.!?)”»]*$")
    ),
    "opener": among("text", _OPENERS),
    "comma": ~VERBATIM & among("text", ","),
    "pause": ~VERBATIM & among("text", ", ; :"),
    "full_stop": ~VERBATIM & among("text", "."),
    "ending": matches("text", "…$|.*[.!?]$"),
    "stopped": matches("text", ".*[.!?]$"),
    "abbreviation": among("text", "e.g i.e etc cf vs p pp ex approx"),
    "capitalisable": VERBATIM & _ONE_WORD | ~VERBATIM & ~_OWN_SPELLING,
}

_MARK, _OPENER, _COMMA, _PAUSE, _FULL_STOP, _ENDING, _STOPPED, _ABBREVIATION, _CAPITALISABLE = map(
    word_test, ROLES.values()
)
_NOTHING = Word(" ")


def assemble(words: Iterable[Word], spaced: WordTest, capital: bool = False) -> str:
    """Join words into text. The ``spaced`` marks keep a space on their inner side.

    Every sentence gets a capital. Words that no full stop or similar mark ends or precedes are a
    mere phrase, which gets one only if ``capital`` is set. A comma goes when another mark follows.
    """
    pieces: list[str] = []
    starts: list[tuple[int, Word]] = []
    starting, tight, last = True, True, _NOTHING
    for word in words:
        if not word[_MARK]:
            if not (tight or word.glued):
                pieces.append(" ")
            if starting and not (word.glued and last[_FULL_STOP]):
                starts.append((len(pieces), word))
            starting = tight = False
        elif word[_OPENER]:
            if not (tight or word.glued):
                pieces.append(" ")
            tight = not word[spaced]
        elif word[_COMMA] and (tight or last[_PAUSE]):
            continue
        else:
            if last[_COMMA]:
                pieces.pop()
            if word[spaced] and pieces:
                pieces.append(" ")
            tight = False
            if word[_ENDING]:
                capital = True
                starting = not (word.glued and last[_ABBREVIATION])
                if word[_FULL_STOP] and last[_STOPPED]:
                    continue
        pieces.append(word.text)
        last = word
    if capital or last[_STOPPED]:
        for start, word in starts:
            pieces[start] = word[_capitalised]
    return "".join(pieces)


def _capitalised(word: Word) -> str:
    if not _CAPITALISABLE(word):
        return word.text
    bare = word.text.lstrip(QUOTES)
    return word.text.removesuffix(bare) + with_capital(bare)
