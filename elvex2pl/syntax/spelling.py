"""How names, strings and comments are spelled, for the readers and the printer alike."""

import re
from functools import lru_cache

NAME_ATTRIBUTES = frozenset({"HEAD", "PRED", "LEMMA"})
"""The attributes that hold one name, in one dialect or another."""

CONSTANTS = frozenset({"NIL", "TRUE", "FALSE", "_"})
"""Words that cannot be atoms."""

KEYWORDS = (
    "attest|by|combination|deferred|else|eprint|eprintln|floor|foreach|if|in|max|min|on|order"
    "|print|println|rand|reverse|search|sort|u|with"
)
"""The lower-case words that some version of Elvex reserves, as a regular expression."""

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


def comment_end(text: str, start: int) -> int:
    """Return the offset after a nesting comment; beyond the text if it is never closed."""
    depth = 0
    for edge in re.compile(r"/\*|\*/").finditer(text, start):
        depth += 1 if edge[0] == "/*" else -1
        if not depth:
            return edge.end()
    return len(text) + 1
