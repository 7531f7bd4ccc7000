"""Read an examples file. ``docs/debugging.md`` describes the format."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.storage.files import read_text

FORMAT = 1

_MARKS = "Start a text with + if it must come, * if it must not, or = to list all the texts."


class Expectation(NamedTuple):
    """A text with its mark: ``+``, ``=`` or ``*``."""

    mark: str
    text: str
    line: int


@dataclass
class Example:
    """An input, as written, and what it must give."""

    input: str
    file: str
    line: int
    expectations: list[Expectation] = field(default_factory=list)
    exact: bool = False
    """No text may come but the required ones."""

    @property
    def required(self) -> list[str]:
        return [item.text for item in self.expectations if item.mark != "*"]

    @property
    def needs_text(self) -> bool:
        return bool(self.required) or not (self.exact or self.forbidden)

    @property
    def forbidden(self) -> list[str]:
        return [item.text for item in self.expectations if item.mark == "*"]


def read_examples(path: Path, encoding: str | None = None) -> list[Example]:
    """Raise ``ElvexError`` with every mistake of layout. The inputs are not read yet."""
    examples: list[Example] = []
    mistakes: list[Diagnostic] = []
    for number, line in enumerate(read_text(path, encoding=encoding).split("\n"), 1):
        content = line.strip()
        if not content or content.startswith("//"):
            continue
        span = Span(str(path), number)
        if not examples and (version := re.fullmatch(r"format\s*=?\s*([0-9]{1,9})", content)):
            if int(version[1]) > FORMAT:
                message = f"this file has format {version[1]}, and this elvex2pl reads {FORMAT}"
                raise ElvexError(Diagnostic(span, message, fix="Upgrade elvex2pl."))
            continue
        try:
            _add_line(examples, line.rstrip(), span)
        except _LayoutError as error:
            message, fix = error.args
            mistakes.append(Diagnostic(span, message, source_line=line, fix=fix))
    if mistakes:
        raise ElvexError(*mistakes)
    return examples


def written_text(text: str) -> str:
    """Write a text so that the reader gives it back."""
    plain = text and text == text.strip() and "\n" not in text and not _is_quoted(text)
    return text if plain else json.dumps(text, ensure_ascii=False)


class _LayoutError(Exception):
    """Its arguments are a message and a fix."""


def _add_line(examples: list[Example], line: str, span: Span) -> None:
    content = line.lstrip()
    last = examples[-1] if examples else None
    if content[0] in "+=*" or content == "no text":
        if last is None:
            raise _LayoutError("no input comes before this line", "Write the input first.")
        _expect(last, content, span.line)
    elif line == content and content[0] not in "]>":
        examples.append(Example(content, span.file, span.line))
    elif last and not (last.expectations or last.exact) and _goes_on(last.input, content):
        # Skipped lines are kept as blank ones, so that a mistake's line number is right.
        gap = span.line - last.line - last.input.count("\n")
        last.input += "\n" * gap + line
    else:
        fix = f"{_MARKS} An input starts in the first column."
        raise _LayoutError("this line is neither an input nor a marked text", fix)


def _goes_on(start: str, line: str) -> bool:
    bare = re.sub(r'"(?:[^"\\]|\\.)*"', "", start)
    return bare.count("[") > bare.count("]") or line[0] in "[/"


def _expect(example: Example, content: str, line: int) -> None:
    empty = example.exact and not example.required
    if content == "no text":
        contradicts = bool(example.required)
        example.exact = True
    else:
        mark, text = content[0], _text(content[1:].strip())
        if mark == "*":
            contradicts = text in example.required
        else:
            contradicts = empty or text in example.forbidden
        example.expectations.append(Expectation(mark, text, line))
        example.exact |= mark == "="
    if contradicts:
        raise _LayoutError("this line contradicts an earlier one", "Remove one of them.")


def _is_quoted(text: str) -> bool:
    return re.fullmatch(r'"(?:[^"\\]|\\.)*"', text) is not None


def _text(written: str) -> str:
    if not written:
        raise _LayoutError("a text must follow the mark", 'Write "" for the empty text.')
    if not _is_quoted(written):
        return written
    try:
        return str(json.loads(written, strict=False))
    except ValueError:
        fix = r"The escapes are those of JSON: \" \\ \n \t \u00a0."
        raise _LayoutError("this quoted text has an unknown escape", fix) from None
