"""The words that post-editing works on."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any

from elvex2pl.postedit.letters import lower

NO_FEATURES: Mapping[str, str] = MappingProxyType({})


class Word(dict[Callable[["Word"], Any], Any]):
    """What one lexicon entry contributed to a text. It is never empty, and may hold spaces.

    It does not change, and recurs in many texts. So ``word[f]`` is ``f(word)``, computed once.
    """

    __slots__ = ("text", "lower", "category", "features", "glued", "verbatim")
    __eq__, __ne__ = object.__eq__, object.__ne__

    def __init__(
        self,
        text: str,
        category: str = "",
        features: Mapping[str, str] = NO_FEATURES,
        glued: bool = False,
        verbatim: bool = False,
    ) -> None:
        self.text = text
        self.lower = lower(text)
        self.category = lower(category)
        """Empty for a word that was read from plain text."""
        self.features = features
        """Those of the entry's features that the language asked for."""
        self.glued = glued
        """No space separates it from the word before."""
        self.verbatim = verbatim
        """It is the user's own text, such as a FORM."""

    def __missing__(self, function: Callable[["Word"], Any]) -> Any:
        value = self[function] = function(self)
        return value

    def spelt(self, text: str, glue: bool = False) -> "Word":
        return Word(text, self.category, self.features, glue or self.glued, self.verbatim)


_TOKEN = re.compile(r"""(\s*)([(\[{“«¿¡]|[,;:.!?…)\]}”»]+(?!\w)|\S*[^\s,;:.!?…)\]}”»]|\S)""")


def split_words(line: str) -> list[Word]:
    """Cut plain text at spaces, and before or after the punctuation that touches a word."""
    return list(map(_plain_word, _TOKEN.findall(" " + line)))


@lru_cache(maxsize=8192)
def _plain_word(token: tuple[str, str]) -> Word:
    return Word(token[1], glued=not token[0])
