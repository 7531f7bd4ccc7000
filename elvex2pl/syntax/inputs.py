"""Read inputs and table cells.

Plain data is read here, quickly and without importing lark. Anything else, and every mistake,
is left to the full parser, which also gives each node its span.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from elvex2pl.dialects import Dialect
from elvex2pl.errors import ElvexError, Span
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.reporting.notices import warn_of
from elvex2pl.storage.files import argument_text
from elvex2pl.syntax import bounds
from elvex2pl.syntax.input_files import split_inputs
from elvex2pl.syntax.numbers import TOO_LONG, loses_digits
from elvex2pl.syntax.plain_data import input_from_data, input_from_json, input_to_data
from elvex2pl.syntax.prolog_text import unguarded
from elvex2pl.syntax.spelling import CONSTANTS, holds_name, is_name, unescaped
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    Input,
    ListValue,
    Number,
    Structure,
    Text,
    Variable,
)

__all__ = [
    "input_from_data",
    "input_from_json",
    "input_to_data",
    "parse_fully",
    "read_input",
    "read_structure",
    "split_inputs",
    "try_structure",
]

_TOKEN = re.compile(r'[^][\s<>,:"]+|"(?:[^"\\]+|\\.)*+"?|::|\S', re.DOTALL)
_STRAY = re.compile(r"""[^"/]*?['!?&%=;()]""")
_EMPTY = Structure()


class _Unusual(Exception):
    """The text is not plain data."""


def read_input(
    text: str,
    dialect: Dialect,
    macros: Mapping[str, Structure],
    file: str = "<input>",
    line: int = 1,
    limits: Limits = DEFAULT_LIMITS,
) -> Input:
    """Read ``Symbol [features]``. ``file`` and ``line`` say where the text starts."""
    text = _prepared(text, file, line, limits)
    tokens = _TOKEN.findall(text)
    if tokens and _is_plain_name(tokens[0]):
        features = _plain(tokens[1:], dialect, macros, limits) if len(tokens) > 1 else _EMPTY
        if features is not None:
            return Input(tokens[0], features, span=Span(file, line))
    found: Input = parse_fully(text, "input", dialect, macros, file, line, limits)
    return found


def read_structure(
    text: str,
    dialect: Dialect,
    macros: Mapping[str, Structure],
    file: str = "<input>",
    line: int = 1,
    limits: Limits = DEFAULT_LIMITS,
) -> Structure:
    """Read ``[features]``."""
    text = _prepared(text, file, line, limits)
    found = _plain(_TOKEN.findall(text), dialect, macros, limits)
    return found or parse_fully(text, "cell", dialect, macros, file, line, limits)


def try_structure(
    text: str, dialect: Dialect, macros: Mapping[str, Structure], limits: Limits = DEFAULT_LIMITS
) -> Structure | None:
    """Read ``[features]`` of decoded text, or give None, without the cost of a message."""
    if len(text) <= limits.input_size:
        if found := _plain(_TOKEN.findall(text), dialect, macros, limits):
            return found
        if not _STRAY.match(text):
            with suppress(ElvexError):
                return read_structure(text, dialect, macros, limits=limits)
    return None


def parse_fully(
    text: str,
    start: str,
    dialect: Dialect,
    macros: Mapping[str, Structure],
    file: str = "<input>",
    line: int = 1,
    limits: Limits = DEFAULT_LIMITS,
) -> Any:
    """Read an ``input`` or a ``cell`` with the full parser, so that every node has a span."""
    from elvex2pl.syntax.parser import parse
    from elvex2pl.syntax.reading import Reading

    reading = Reading(dialect, limits, macros, files={file: text}, first_line=line)
    result = parse(reading, file, start)
    reading.finish()
    for note in reading.notes:
        if note.message.startswith(TOO_LONG):
            # A table's cell is read without its place.
            warn_of(TOO_LONG, note if start == "input" else note._replace(span=Span()))
    return result


def _prepared(text: str, file: str, line: int, limits: Limits) -> str:
    if len(text) > limits.input_size:
        raise bounds.too_big(Span(file, line), "the length of this input", limits)
    return text if text.isascii() and "\r" not in text else argument_text(text)


def _plain(
    tokens: list[str], dialect: Dialect, macros: Mapping[str, Structure], limits: Limits
) -> Structure | None:
    if not tokens or tokens[0] != "[":
        return None
    rest = iter(tokens)
    next(rest)
    try:
        structure = _Reader(rest.__next__, dialect, macros, limits).structure(1)
    except (_Unusual, StopIteration):
        return None
    return structure if next(rest, None) is None else None


def _is_plain_name(word: str) -> bool:
    """Leave out the words that are constants, strings or, in some dialect, numbers."""
    if word.isascii():
        special = word in CONSTANTS or word.startswith(("__", "d-", "_-"))
        return not special and is_name(word)
    return is_name(word) and word.replace("-", "").replace("_", "").isalnum() and word[:2] != "d-"


@lru_cache(maxsize=1 << 14)
def _word_value(word: str) -> Expression:
    if word in ("NIL", "_"):
        return Constant(word)
    names = word.split("|")
    if all(map(_is_plain_name, names)):
        return Atoms(tuple(names))
    if word[0] == "$" and "-" not in word and _is_plain_name(word[1:]):
        return Variable(word[1:])
    if re.fullmatch(r"-?[0-9]{1,20}(?:\.[0-9]+)?", word) and not loses_digits(word):
        return Number(float(word))
    raise _Unusual


@lru_cache(maxsize=1 << 14)
def _word_feature(name: str, word: str, head: str) -> Feature:
    return _feature(name, _word_value(word), head)


def _feature(name: str, value: Expression, head: str) -> Feature:
    if not _is_plain_name(name):
        raise _Unusual
    if holds_name(name, head):
        if isinstance(value, Text):
            value = Atoms((unguarded(value.value),))
        elif not isinstance(value, Variable) and len(getattr(value, "names", ())) != 1:
            raise _Unusual
    return Feature(name, value)


class _Reader:
    __slots__ = ("classic", "expanded", "head", "limits", "macros", "most", "take")

    def __init__(
        self,
        take: Callable[[], str],
        dialect: Dialect,
        macros: Mapping[str, Structure],
        limits: Limits,
    ) -> None:
        self.take, self.macros, self.limits = take, macros, limits
        self.head, self.classic = dialect.head, dialect.spelling.classic
        self.most = min(limits.nesting, 100)
        self.expanded = 0

    def structure(self, depth: int) -> Structure:
        take = self.take
        name = take()
        if name == "]":
            return _EMPTY
        features: list[Feature] = []
        while True:
            if name[0] == "@":
                features += self.macro(name[1:], depth)
            elif take() != ":":
                raise _Unusual
            elif (token := take())[0] in '[<"':
                features.append(_feature(name, self.value(token, depth), self.head))
            else:
                features.append(_word_feature(name, token, self.head))
            token = take()
            if token == "]":
                return Structure(tuple(features))
            if token != ",":
                raise _Unusual
            name = take()

    def macro(self, name: str, depth: int) -> tuple[Feature, ...]:
        macro = self.macros.get(name)
        if macro is None or macro.rests or name[:2] == "d-":
            raise _Unusual
        size, own_depth, is_data = bounds.extent(macro)
        self.expanded += size
        if not is_data or self.expanded > self.limits.input_size or depth + own_depth > self.most:
            raise _Unusual
        bounds.make_room(2 * (depth + own_depth))
        return macro.features

    def value(self, token: str, depth: int) -> Expression:
        if token[0] == '"':
            # An unclosed string runs to the end, so no bracket can follow it.
            try:
                return Text(unescaped(token[1:-1], self.classic))
            except ValueError:
                raise _Unusual from None
        if token not in ("[", "<"):
            return _word_value(token)
        if depth >= self.most:
            raise _Unusual
        bounds.make_room(2 * depth)
        return self.structure(depth + 1) if token == "[" else self.list_value(depth + 1)

    def list_value(self, depth: int) -> ListValue:
        token = self.take()
        if token == ">":
            return ListValue(())
        items = [self.value(token, depth)]
        while (token := self.take()) == ",":
            items.append(self.value(self.take(), depth))
        tail = None
        if token == "::" and len(items) == 1:
            tail = self.value(self.take(), depth)
            token = self.take()
        if token != ">" or not isinstance(tail, ListValue | Variable | Constant | None):
            raise _Unusual
        return ListValue(tuple(items), tail)
