"""Write the answers of ``generate``, as plain lines or as JSON Lines, while they are found."""

import json
import shlex
import sys
from contextlib import suppress

from elvex2pl.cli import NO_TEXT, status_of
from elvex2pl.cli.inputs import Question
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED
from elvex2pl.generation.reasons import indented, reason_of, refusal
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import keep_quiet, warnings_to
from elvex2pl.reporting.progress import Progress
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.storage.sources import ADDED_FILES, FILES

_HINTS = 3
_SHOWN_INPUT = 300
_encode = json.JSONEncoder(ensure_ascii=False).encode


class PlainAnswers:
    """Texts go to standard output, and all else to standard error.

    For each input, call ``begin``, then ``texts`` any number of times or ``count``, then ``end``.
    """

    def __init__(self, program: Program, progress: Progress, strict: bool = False) -> None:
        self.status = 0
        self._strict = strict
        self._program = program
        self._progress = progress
        self._shares_screen = sys.stdout.isatty()
        self._hints = _HINTS
        self._found = False

    def begin(self, asked: Question) -> None:
        self._found = False

    def texts(self, texts: list[str]) -> None:
        self._found = True
        self._write("\n".join(texts) + "\n")
        sys.stdout.flush()

    def count(self, number: int) -> None:
        self._found = number > 0
        self._write(f"{_digits(number)}\n")

    def end(self, asked: Question, error: ElvexError | None) -> None:
        reason = None
        if not (error or self._found) and self._program.declared:
            try:
                with warnings_to(keep_quiet):
                    reason = reason_of(self._program, asked.task.read(self._program))
            except ElvexError as failure:
                error = failure
        if reason and self._strict:
            error = refusal(reason, Span(asked.task.file, asked.task.line))
        self._finish(asked, error, reason)

    def _finish(self, asked: Question, error: ElvexError | None, reason: str | None) -> None:
        sys.stdout.flush()
        if error:
            self.status = max(self.status, status_of(error))
            self._say(_placed(error, asked))
        elif not self._found:
            self.status = max(self.status, NO_TEXT)
            self._say(self._no_text(asked, reason))
        self._progress.advance()

    def _write(self, text: str) -> None:
        if self._shares_screen:
            self._progress.close()
        sys.stdout.write(text)

    def _say(self, message: str) -> None:
        self._progress.close()
        print(message, file=sys.stderr)

    def _no_text(self, asked: Question, reason: str | None) -> str:
        from elvex2pl.syntax.doubts import head_doubt

        place = Span(asked.task.file, asked.task.line)
        if reason:
            return f"{place}: no text: {indented(reason)}"
        program = self._program
        read = asked.task.read(program)
        if read.symbol not in program.symbols:
            message = f"{place}: no text: the grammar has no rule for {read.symbol}."
            return f"{message} {did_you_mean(read.symbol, program.symbols)}".rstrip()
        if doubt := head_doubt(read.features.features, program.dialect.head):
            return f"{place}: no text: {doubt[1]}. {doubt[2]}"
        self._hints -= 1
        if self._hints < 0:
            return f"{place}: no text"
        given = asked.echo["input"]
        text = given if isinstance(given, str) else _json(given)
        words = [*_naming(self._program), text if len(text) <= _SHOWN_INPUT else "INPUT"]
        return f"{place}: no text. To see why: elvex2pl explain {shlex.join(words)}"


class JsonAnswers(PlainAnswers):
    """One line for each input. An error that interrupts the texts follows them in that line."""

    def begin(self, asked: Question) -> None:
        super().begin(asked)
        self._open_list = self._counted = False
        self._opening = _json(asked.echo)[:-1]

    def texts(self, texts: list[str]) -> None:
        before = ", " if self._open_list else f'{self._opening}, "texts": ['
        self._found = self._open_list = True
        self._write(before + _json(texts)[1:-1])

    def count(self, number: int) -> None:
        self._found, self._counted = number > 0, True
        self._write(f'{self._opening}, "count": {_digits(number)}')

    def _finish(self, asked: Question, error: ElvexError | None, reason: str | None) -> None:
        if self._open_list or self._counted:
            rest = "]" if self._open_list else ""
        else:
            rest = self._opening if error else f'{self._opening}, "texts": []'
        if error:
            rest += f', "error": {_json(_placed(error, asked))}'
        if reason:
            rest += f', "reason": {_json(reason)}'
        self._write(rest + "}\n")
        super()._finish(asked, error, reason)


def _json(value: object) -> str:
    """Write JSON that no reader can take for several lines."""
    text = _encode(value)
    if not text.isascii():
        for separator in "\x85\u2028\u2029":
            text = text.replace(separator, f"\\u{ord(separator):04x}")
    return text


def _digits(number: int) -> str:
    with suppress(ValueError):
        return str(number)
    from decimal import Decimal

    return str(Decimal(number))


def _placed(error: ElvexError, asked: Question) -> str:
    """Word an error so that it tells which input of a batch met it."""
    place = Span(asked.task.file, asked.task.line)
    first: Diagnostic = error.diagnostics[0]
    if not first.span.file:
        return str(ElvexError(first._replace(span=place), *error.diagnostics[1:]))
    return str(error) if first.span.file == place.file else f"{error}\n  for the input at {place}"


def _naming(program: Program) -> list[str]:
    """Give options that name the program's grammar."""
    sources = program.sources
    words, added = [], []
    if sources.bases and not sources.folder:
        added = [w for x in ADDED_FILES for p in sources.own(x) for w in (f"--add-{x}", str(p))]
        sources = sources.base()
    if folder := sources.folder:
        words += ["-g", folder.name if folder.parent == SHIPPED else str(folder)]
    for name in FILES:
        path = getattr(sources, name)
        if len(sources.own(name)) == 1 and not (folder and path.is_relative_to(folder)):
            words += [f"--{name}", str(path)]
    if sources.dialect and not folder:
        words += ["--dialect", sources.dialect]
    if sources.encoding:
        words += ["--encoding", sources.encoding]
    if program.sources.prolog:
        words += ["--prolog", str(program.sources.prolog)]
    return words + added
