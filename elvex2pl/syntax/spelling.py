"""How names and strings are spelled, for the readers and the printer alike."""

import re
from functools import lru_cache

NAME_ATTRIBUTES = frozenset({"HEAD", "PRED", "LEMMA"})
"""The attributes that hold one name, in one dialect or another."""

CONSTANTS = frozenset({"NIL", "TRUE", "FALSE", "_"})
"""Words that cannot be atoms."""

ESCAPES = {'"': '"', "\\": "\\", "n": "\n", "t": "\t", "r": "\r"}


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Tell whether text is a name: letters of any script, digits, ``_`` and inner hyphens."""
    if "-" not in text:
        return text.isidentifier() and text != "_"
    first, *others = text.split("-")
    return is_name(first) and all(part and f"_{part}".isidentifier() for part in others)


def holds_name(attribute: str, head: str) -> bool:
    """Tell whether an attribute holds one name, in the dialect whose head attribute is given."""
    return attribute == head or (attribute == "LEMMA" and head == "HEAD")


def unescaped(body: str) -> str:
    """Replace the escapes of a string. An unknown letter raises ``ValueError(offset)``."""

    def meaning(found: re.Match[str]) -> str:
        char = found[1]
        if char.isalnum() and char not in ESCAPES:
            raise ValueError(found.start())
        return ESCAPES.get(char, char)

    return re.sub(r"(?s)\\(.)", meaning, body) if "\\" in body else body


def escaped(text: str) -> str:
    for letter in '\\"ntr':
        text = text.replace(ESCAPES[letter], "\\" + letter)
    return text
