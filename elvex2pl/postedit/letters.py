"""Letters and their case, defined so that no locale or version of Unicode changes them."""

from functools import cache

_NOT_LETTERS = r"\s!-/:-@\[-`{-¿×÷" "\u2000-\u2bff\u3000-\u303f\ufe0f\U0001f000-\U0001faff"

LETTER = f"[^0-9{_NOT_LETTERS}]"
SIGN = f"[{_NOT_LETTERS}]"
"""Patterns for one character. A sign is neither a letter nor a digit."""


@cache
def case_pairs() -> tuple[str, str]:
    """Give the small letters of Latin, Greek, Cyrillic and Armenian, and their capitals."""
    letters = dict.fromkeys(map(chr, (*range(0x41, 0x590), *range(0x1E00, 0x2000))))
    small = [c for c in letters if c != c.title() in letters and c.title().lower() == c]
    return "".join(small), "".join(map(str.title, small))


@cache
def _tables() -> tuple[dict[int, int], dict[int, int]]:
    small, capitals = case_pairs()
    return str.maketrans(capitals, small), str.maketrans(small, capitals)


def lower(text: str) -> str:
    return text.lower() if text.isascii() or text.islower() else text.translate(_tables()[0])


def with_capital(text: str) -> str:
    first = text[:1]
    return (first.upper() if first.isascii() else first.translate(_tables()[1])) + text[1:]
