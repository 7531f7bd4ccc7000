"""Files of ``pattern => replacement`` lines, which edit a text as a string."""

import re
import warnings
from collections.abc import Callable

from elvex2pl.errors import Diagnostic, ElvexError, Span

_Part = Callable[[re.Match[str]], str]

_ARROW = re.compile(r"\s=>(?:\s|$)")
_PIECE = re.compile(r"(upper|lower)\(\s*\\(\d)\s*\)|\\(\d)|\\(.?)")
_ESCAPES = {"s": " ", "t": "\t"}
_CASES: dict[str | None, Callable[[str], str]] = {"upper": str.upper, "lower": str.lower}


def read_rules(source: str, file: str) -> Callable[[str], str]:
    """Return the function that applies each rule in turn, everywhere in a text."""
    rules, mistakes = [], []
    for number, line in enumerate(source.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith(("#", "//")):
            try:
                rules.append(_rule(line))
            except ValueError as error:
                mistakes.append(Diagnostic(Span(file, number), str(error), source_line=line))
    if mistakes:
        raise ElvexError(*mistakes)

    def apply(text: str) -> str:
        for pattern, replace in rules:
            text = pattern.sub(replace, text)
        return text

    return apply


def _rule(line: str) -> tuple[re.Pattern[str], _Part]:
    arrow = _ARROW.search(line) or re.search("=>", line)
    if not arrow or not line[: arrow.start()].strip():
        raise ValueError("a rule reads: pattern => replacement")
    try:
        with warnings.catch_warnings():
            # Python only warns of [[:alpha:]], and reads it as something else.
            warnings.simplefilter("error", FutureWarning)
            pattern = re.compile(line[: arrow.start()].strip())
    except (re.error, FutureWarning, OverflowError, RecursionError) as error:
        raise ValueError(f"this is not a regular expression of Python: {error}") from None
    parts = _replacement(line[arrow.end() :].strip(), pattern.groups)
    return pattern, lambda found: "".join([part(found) for part in parts])


def _replacement(text: str, groups: int) -> list[_Part]:
    parts, end = [], 0
    for piece in _PIECE.finditer(text):
        parts.append(_literal(text[end : piece.start()]))
        end = piece.end()
        case, cased, plain, escaped = piece.groups()
        if escaped is not None:
            parts.append(_literal(_ESCAPES.get(escaped, escaped or "\\")))
        elif (group := int(cased or plain)) > groups:
            raise ValueError(f"the replacement uses \\{group}, and the pattern has no such group")
        else:
            parts.append(_group(group, _CASES.get(case, str)))
    return [*parts, _literal(text[end:])]


def _literal(text: str) -> _Part:
    return lambda _: text


def _group(number: int, change: Callable[[str], str]) -> _Part:
    return lambda found: change(found[number] or "")
