"""Gather inputs from arguments, a file or standard input, as Elvex text or JSON Lines."""

import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO, NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.generation.texts import Task
from elvex2pl.limits import Limits
from elvex2pl.storage.files import argument_text, stream_lines
from elvex2pl.syntax.inputs import input_from_json, split_inputs

_BLOCK_LINES = 2000


class Question(NamedTuple):
    task: Task
    echo: dict[str, Any]
    """What a JSON answer repeats: ``input``, and the ``id`` if one was given."""


def questions(
    arguments: Iterable[str], file: str | None, limits: Limits, encoding: str | None = None
) -> Iterator[Question]:
    """Yield the arguments, then the file's inputs. With neither, read standard input."""
    number = 0
    for number, argument in enumerate(arguments, 1):
        name = f"<argument {number}>"
        text: str | ElvexError
        try:
            text = argument_text(argument, name)
        except ElvexError as error:
            text = error
        yield question(text, name, 1, limits)
    if file == "-" or (file is None and not number):
        yield from _from_standard_input(limits, encoding)
    elif file is not None:
        try:
            with open(file, "rb") as stream:
                yield from _from_file(stream, file, limits, encoding)
        except OSError as error:
            message = f"cannot read the file: {error.strerror}"
            raise ElvexError(Diagnostic(Span(file), message)) from None


def question(text: str | ElvexError, file: str, line: int, limits: Limits) -> Question:
    """Take text that starts with a brace as JSON, and any other as Elvex's notation."""
    if isinstance(text, ElvexError):
        return Question(Task(text, file, line), {"input": None})
    if not text.lstrip().startswith("{"):
        return Question(Task(text, file, line), {"input": text})
    echo, given = input_from_json(text, file, line, limits)
    if isinstance(given, str | ElvexError):
        echo["input"] = given if isinstance(given, str) else text
    else:
        echo["input"] = {key: value for key, value in json.loads(text).items() if key != "id"}
    return Question(Task(given, file, line), echo)


def _from_standard_input(limits: Limits, encoding: str | None) -> Iterator[Question]:
    if sys.stdin is None:
        return
    # Unbuffered, since Python cannot exit while a thread waits inside the buffer.
    stream = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
    for number, line in enumerate(stream_lines(stream, "<stdin>", limits.input_size, encoding), 1):
        if isinstance(line, ElvexError) or not _is_blank(line):
            yield question(line, "<stdin>", number, limits)


def _is_blank(line: str) -> bool:
    line = line.lstrip()
    return not line or line.startswith("//") or (line[0] in "/@" and not any(split_inputs(line)))


def _from_file(
    stream: BinaryIO, name: str, limits: Limits, encoding: str | None
) -> Iterator[Question]:
    """Split a block of lines at a time. Its last input may go on, so it opens the next block."""
    block: list[str] = []
    first, due = 1, _BLOCK_LINES

    def asked(inputs: Iterable[tuple[int, str]]) -> Iterator[Question]:
        return (question(text, name, first + line - 1, limits) for line, text in inputs)

    for number, line in enumerate(stream_lines(stream, name, limits.input_size, encoding), 1):
        if isinstance(line, ElvexError):
            yield from asked(split_inputs("\n".join(block)))
            yield question(line, name, number, limits)
            block, first = [], number + 1
            continue
        block.append(line)
        if len(block) >= due:
            if found := list(split_inputs("\n".join(block))):
                yield from asked(found[:-1])
                start, text = found[-1]
                rest = "\n".join(block[start - 1 :])
                block, first = rest[rest.index(text) :].split("\n"), first + start - 1
            due = 2 * len(block) + _BLOCK_LINES
    yield from asked(split_inputs("\n".join(block)))
