"""What one reading of a grammar or an input has met so far."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from elvex2pl.dialects import Dialect
from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.limits import Limits
from elvex2pl.storage.files import read_source
from elvex2pl.syntax.morphology.declarations import Morphology
from elvex2pl.syntax.values import Structure

MOST_ERRORS = 25


@dataclass
class Reading:
    dialect: Dialect
    limits: Limits
    macros: Mapping[str, Structure]
    confine: Path | None = None
    files: dict[str, str] = field(default_factory=dict)
    read: Callable[[Path], str | None] | None = None
    first_line: int = 1
    """The number of each text's first line; an input may come from the middle of a file."""
    errors: list[Diagnostic] = field(default_factory=list)
    notes: list[Diagnostic] = field(default_factory=list)
    older: bool = False
    """A construct was met that 2.27 has and 2.28 lacks."""
    newer: bool = False
    """A construct was met that 2.28 has and 2.27 lacks."""
    early: bool = False
    """A spelling was met that only the versions from 2.12 to 2.26 have."""
    optionals: set[str] = field(default_factory=set)
    """The signs that opened optional terms."""
    heads: Counter[str] = field(default_factory=Counter)
    """How often ``PRED`` and ``HEAD`` were attributes."""
    spacings: dict[Span, str] = field(default_factory=dict)
    """The flag by which a rule, known by its span, states its spacing."""
    included: int = 0
    """Characters brought in by ``#include``, counting each time."""
    morphology: Morphology = field(default_factory=Morphology)
    _lines: dict[str, list[str]] = field(default_factory=dict)

    @property
    def classic(self) -> bool:
        return self.dialect.spelling.classic

    def load(self, path: Path) -> str | None:
        """Return the text of a file, or None if there is no such file."""
        name = str(path)
        if name not in self.files:
            text = self.read(path) if self.read else read_source(path, self.limits)
            if text is None:
                return None
            self.files[name] = text
        return self.files[name]

    def source_line(self, span: Span) -> str:
        if span.file not in self._lines:
            self._lines[span.file] = self.files.get(span.file, "").split("\n")
        lines = self._lines[span.file]
        index = span.line - self.first_line
        return lines[index] if 0 <= index < len(lines) else ""

    def diagnostic(
        self, span: Span, message: str, fix: str = "", severity: str = "error"
    ) -> Diagnostic:
        return Diagnostic(span, message, severity, self.source_line(span), fix)

    def error(self, span: Span, message: str, fix: str = "") -> None:
        """Record a mistake and go on, unless there are too many to be of use."""
        found = self.diagnostic(span, message, fix)
        if found not in self.errors:
            self.errors.append(found)
        if len(self.errors) >= MOST_ERRORS:
            raise ElvexError(*self.errors, f"stopped after {MOST_ERRORS} mistakes")

    def warn(self, span: Span, message: str, fix: str = "") -> None:
        self.notes.append(self.diagnostic(span, message, fix, "warning"))

    def limit(self, span: Span, message: str, fix: str = "") -> LimitError:
        return LimitError(self.diagnostic(span, message, fix))

    def needs_228(self, span: Span, what: str) -> None:
        """Note a construct of 2.28. Its meaning is plain in any dialect, so it is accepted."""
        self.newer = True
        if self.dialect.name != "2.28":
            self.warn(span, f"Elvex {self.dialect.name} does not have {what}, which came with 2.28")

    def finish(self) -> None:
        if self.errors:
            raise ElvexError(*self.errors)
