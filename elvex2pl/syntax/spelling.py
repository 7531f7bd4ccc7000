"""How names, strings and comments are spelled, for the readers and the printer alike."""

import re
from functools import lru_cache
from unicodedata import normalize

from elvex2pl.syntax.prolog_text import DOLLAR_GUARD, PLACEHOLDER, runtime_string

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

_LATIN_TWINS = str.maketrans(
    "\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0425"
    "\u0430\u0435\u043e\u0440\u0441\u0443\u0445"
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf",
    "ABEKMHOPCTXaeopcyxABEZHIKMNOPTYXo",
)
"""The Cyrillic and Greek letters that are drawn like Latin ones."""


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Tell whether text is a name: letters of any script, digits, ``_`` and inner hyphens."""
    if "-" not in text:
        return text.isidentifier() and text != "_"
    first, *others = text.split("-")
    return is_name(first) and all(part and f"_{part}".isidentifier() for part in others)


def disguised_name(name: str) -> str | None:
    """Give the name that this one is mistaken for, if a PDF or a change of keyboard made it."""
    plain = re.sub("[\ufb00-\ufb06]", lambda found: normalize("NFKC", found[0]), name)
    latin = plain.translate(_LATIN_TWINS)
    if latin.isascii() and re.search("[A-Za-z]", plain):
        plain = latin
    return plain if plain != name else None


def holds_name(attribute: str, head: str) -> bool:
    """Tell whether an attribute holds one name, in the dialect whose head attribute is given."""
    return attribute == head or (attribute == "LEMMA" and head == "HEAD")


def unescaped(body: str, raw: bool = False) -> str:
    """Replace the escapes of a string. An unknown letter raises ``ValueError(offset)``.

    A ``raw`` string keeps every backslash but that of ``\\$name``.
    """

    def meaning(found: re.Match[str]) -> str:
        char = found[1]
        if PLACEHOLDER.match(body, found.start(1)):
            return char + DOLLAR_GUARD
        if raw:
            return found[0]
        if char.isalnum() and char not in ESCAPES:
            raise ValueError(found.start())
        return ESCAPES.get(char, char)

    return re.sub(r"(?s)\\(.)", meaning, body) if "\\" in body else body


def escaped(text: str, raw: bool = False) -> str:
    """The inverse of ``unescaped``."""
    for letter in "" if raw else '\\"ntr':
        text = text.replace(ESCAPES[letter], "\\" + letter)
    return text.replace("$" + DOLLAR_GUARD, "\\$")


def table_word(cell: str) -> str:
    """Give the word of a table as Prolog holds it. Its only escape is ``\\$``."""
    return runtime_string(cell.replace("\\$", "$" + DOLLAR_GUARD)) if "$" in cell else cell


def comment_end(text: str, start: int) -> int:
    """Return the offset after a nesting comment; beyond the text if it is never closed."""
    depth = 0
    for edge in re.compile(r"/\*|\*/").finditer(text, start):
        depth += 1 if edge[0] == "/*" else -1
        if not depth:
            return edge.end()
    return len(text) + 1


def fresh_name(name: str, taken: set[str]) -> str:
    """Lengthen ``name`` until it is not among ``taken``, and take it."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name
