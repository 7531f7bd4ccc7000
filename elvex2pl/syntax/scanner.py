"""Text to tokens: comments, ``#include``, the ASCII spellings, names in any script."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from elvex2pl.errors import Span
from elvex2pl.storage.files import is_within
from elvex2pl.syntax.bounds import too_big, too_deep
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.spelling import comment_end

SYNONYMS = {
    "->": "→",
    "<<<": "⊂",
    "!": "¬",
    "&&": "∧",
    "||": "∨",
    "=>": "⇒",
    "<=>": "⇔",
    "!=": "≠",
    "<=": "≤",
    ">=": "≥",
    "\\up": "↑",
    "\\down": "↓",
    "\\Up": "⇑",
    "\\Down": "⇓",
}

_SPACE = r"[\s\u200b\u2060\ufeff\x1a]"
_LETTER = r"[\w\u0300-\u1fff\u200c\u200d\u20d0-\u20ff\u3099\u309a\xb7]"
_TOKEN = re.compile(
    rf"""(?:{_SPACE}+|//[^\n]*)*+(?:
      (?P<DECIMAL>d[-+]?[0-9]+\.[0-9]+(?:[eE][-+]?[0-9]+)?)
    | (?P<WORD>\$?[^\W\d]{_LETTER}*(?:-{_LETTER}+)*)
    | (?P<NUMBER>[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)
    | (?P<STRING>"(?:[^"\\]+|\\.)*+")
    | (?P<UNCLOSED>".*)
    | (?P<COMMENT>/\*)
    | (?P<INCLUDE>\#include(?=[^\S\n]|["<]))
    | (?P<SIGN><<<|<=>|->|&&|\|\||[=!<>]=|=>|<<|>>|::|\\(?:[uU]p|[dD]own)(?![^\W\d])
        |[][(){{}}<>,;:.|&?@\#=+*/%!→↑↓⇑⇓∪⊂¬∧∨⇒⇔≠≤≥-])
    | (?P<END>\Z)
    | (?P<OTHER>.))""",
    re.VERBOSE | re.DOTALL,
)
_SIGNED_D = re.compile(r"d[-+][0-9]+(?![\w-])")
_INCLUDED_NAME = re.compile(r'\s*(?:"([^"]*)"|(.*?))\s*(?:\s//.*|/\*.*\*/\s*)?')
_INCLUDE_COST = 1000


class Token(NamedTuple):
    """The kind is a sign's canonical spelling, or one of NAME, VARIABLE, NUMBER, STRING and END.

    Text that makes no token has the kind OTHER. ``type`` is the parser's name for the kind.
    """

    type: str
    kind: str
    text: str
    span: Span
    offset: int


@dataclass
class _Source:
    name: str
    text: str
    line: int
    path: str = ""
    """The file's real path, or nothing for text that is not a file."""
    position: int = 0
    counted: int = 0
    """Newlines have been counted up to here."""
    line_start: int = 0

    def span(self, start: int, length: int) -> Span:
        if newlines := self.text.count("\n", self.counted, start):
            self.line += newlines
            self.line_start = self.text.rindex("\n", 0, start) + 1
        self.counted = start
        return Span(self.name, self.line, start - self.line_start + 1, length)


class Scanner:
    """The tokens of one text of ``reading.files``, and of the files that it includes."""

    def __init__(
        self, reading: Reading, name: str, type_of: Callable[[str], str], is_file: bool
    ) -> None:
        self.reading = reading
        self.type_of = type_of
        path = os.path.realpath(name) if is_file else ""
        self.sources = [_Source(name, reading.files[name], reading.first_line, path)]
        self.previous = ""
        self.seen: set[str] = set()
        self.newest = reading.dialect.name == "2.28"

    def next(self) -> Token:
        while True:
            source = self.sources[-1]
            found = _TOKEN.match(source.text, source.position)
            assert found is not None and found.lastgroup is not None
            kind = found.lastgroup
            text, start = found[kind], found.start(kind)
            if kind == "SIGN":
                kind = SYNONYMS.get(text, text)
            elif kind == "WORD":
                kind, text = self._word(text, source, start)
            elif kind == "DECIMAL":
                kind = "NUMBER"
            elif kind == "COMMENT":
                self._skip_comment(source, start)
                continue
            elif kind == "INCLUDE":
                if not _starts_line(source.text, start):
                    kind = text = "#"
                else:
                    self._include(source, start)
                    continue
            elif kind == "END" and len(self.sources) > 1:
                self.sources.pop()
                continue
            source.position = start + len(text)
            if kind == "UNCLOSED":
                kind, text = "OTHER", '"'
            self.previous = kind
            return Token(self.type_of(kind), kind, text, source.span(start, len(text)), start)

    def shortened(self, token: Token) -> Token:
        """Keep the first character of the latest token, and scan the others again."""
        self.sources[-1].position = token.offset + 1
        sign = token.text[0]
        return Token(self.type_of(sign), sign, sign, token.span._replace(length=1), token.offset)

    def upcoming(self) -> str:
        """Return the text of the next token of the same file, leaving it unread."""
        source = self.sources[-1]
        found = _peek(source.text, source.position)
        return found[found.lastgroup or 0] if found else ""

    def _word(self, text: str, source: _Source, start: int) -> tuple[str, str]:
        if not self.newest:
            if text[0] == "d" and self.reading.dialect.spelling.decimal:
                signed = _SIGNED_D.match(source.text, start)
                if signed:
                    return "NUMBER", signed[0]
            if "-" in text and (text[0] == "$" or self.previous == "."):
                text = text.partition("-")[0]
        if not text.isascii():
            text = _valid_start(text) or text[0]
            if text == "$" or not (text[0] == "$" or text[0].isidentifier()):
                return "OTHER", text
        if text[0] == "$":
            return "VARIABLE", text
        if text in ("__FILE__", "__LINE__"):
            return "STRING", text
        return (text if text in ("NIL", "_") else "NAME"), text

    def _skip_comment(self, source: _Source, start: int) -> None:
        source.position = comment_end(source.text, start)
        if source.position > len(source.text):
            source.position = len(source.text)
            fix = "Comments nest: each /* needs its own */."
            self.reading.error(source.span(start, 2), "this comment is never closed", fix)

    def _include(self, source: _Source, start: int) -> None:
        reading = self.reading
        end = source.text.find("\n", start)
        source.position = end = len(source.text) if end < 0 else end
        span = source.span(start, end - start)
        written = _INCLUDED_NAME.fullmatch(source.text[start + len("#include") : end][:4096])
        name = (written[1] or written[2]) if written else ""
        if not source.path:
            return reading.error(span, "an input cannot include a file")
        if not name:
            return reading.error(span, "#include needs the name of a file")
        path = self._included_path(name, Path(source.name).parent, span)
        if path is None:
            return None
        text = reading.files[str(path)]
        real = os.path.realpath(path)
        open_paths = [other.path for other in self.sources]
        if real in open_paths:
            names = [other.name for other in self.sources[open_paths.index(real) :]]
            circle = " → ".join([*names, str(path)])
            return reading.error(span, f"these files include each other in a circle: {circle}")
        if len(self.sources) > reading.limits.nesting:
            raise too_deep(span, reading.limits, reading.source_line(span))
        again = real in self.seen
        reading.included += (len(text) + _INCLUDE_COST) * again
        if reading.included > reading.limits.input_size:
            what = "files that are included again and again"
            raise too_big(span, what, reading.limits, reading.source_line(span))
        self.seen.add(real)
        self.sources.append(_Source(str(path), text, 1, real))
        return None

    def _included_path(self, name: str, folder: Path, span: Span) -> Path | None:
        spellings = dict.fromkeys([name, name.replace("\\", "/"), normalize("NFD", name)])
        paths = [base / spelling for base in (folder, Path()) for spelling in spellings]
        if confine := self.reading.confine:
            paths = [path for path in paths if is_within(path, confine)]
            if not paths:
                message = f"{name} is outside {confine}, to which #include is confined"
                self.reading.error(span, message)
                return None
        for path in dict.fromkeys(paths):
            if self.reading.load(path) is not None:
                return path
        fix = "It is sought beside the including file, then in the working directory."
        self.reading.error(span, f"cannot find the included file {name}", fix)
        return None


def _starts_line(text: str, start: int) -> bool:
    while start and text[start - 1] != "\n" and text[start - 1].isspace():
        start -= 1
    return not start or text[start - 1] == "\n"


def _valid_start(word: str) -> str:
    """Cut a word at the first character that no name may hold."""
    for index, char in enumerate(word):
        if not (char in "$-\u200c\u200d" or f"_{char}".isidentifier()):
            return word[:index].rstrip("-")
    return word


def _peek(text: str, position: int) -> re.Match[str] | None:
    """Match the next token that is no comment."""
    found = _TOKEN.match(text, position)
    while found and found.lastgroup == "COMMENT":
        found = _TOKEN.match(text, comment_end(text, found.end() - 2))
    return found


def section_tag(text: str) -> tuple[str, int] | None:
    """Return the 2.10 tag that opens a text, and the offset after it."""
    found = _peek(text, 0)
    if found and found["SIGN"] == "@":
        tag = re.compile(r"(grammar|lexicon|input)\b(?!\s*=)").match(text, found.end())
        if tag:
            return tag[1], tag.end()
    return None
