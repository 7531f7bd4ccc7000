"""The words that post-editing works on."""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

NO_FEATURES: Mapping[str, str] = MappingProxyType({})


class Word(NamedTuple):
    """What one lexicon entry contributed to a text. It is never empty, and may hold spaces."""

    text: str
    category: str = ""
    """Empty for a word that was read from plain text."""
    features: Mapping[str, str] = NO_FEATURES
    """Those of the entry's features that the language asked for."""
    glued: bool = False
    """No space separates it from the word before."""


_TOKEN = re.compile(r"""(\s*)([(\[{“«¿¡]|[,;:.!?…)\]}”»]+(?!\w)|\S*[^\s,;:.!?…)\]}”»]|\S)""")


def split_words(line: str) -> list[Word]:
    """Cut plain text at spaces, and before or after the punctuation that touches a word."""
    return [Word(text, glued=not space) for space, text in _TOKEN.findall(" " + line)]
