"""Places in source text, diagnostics, and the exceptions that carry them."""

from typing import NamedTuple


class Span(NamedTuple):
    """A stretch of one source line. Lines and columns count from 1; 0 means unknown."""

    file: str = ""
    line: int = 0
    column: int = 0
    length: int = 1

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


NOWHERE = Span()


class Diagnostic(NamedTuple):
    """One mistake or warning, with the line that shows it and a fix when one is known."""

    span: Span
    message: str
    severity: str = "error"
    source_line: str = ""
    fix: str = ""

    def __str__(self) -> str:
        place = f"{self.span}: " if str(self.span) else ""
        lines = [f"{place}{self.severity}: {self.message}"]
        if self.source_line:
            lines += self._excerpt()
        if self.fix:
            lines.append(f"  {self.fix}")
        return "\n".join(lines)

    def _excerpt(self, width: int = 160) -> list[str]:
        start = max(0, self.span.column - width * 3 // 4)
        shown = self.source_line[start : start + width].replace("\t", " ")
        if not self.span.column:
            return [f"  {shown}"]
        indent = self.span.column - 1 - start
        carets = "^" * max(1, min(self.span.length, len(shown) - indent))
        return [f"  {shown}", f"  {' ' * indent}{carets}"]


class ElvexError(Exception):
    """A mistake in a call, a grammar or an input. The root of this package's exceptions."""

    def __init__(self, *diagnostics: Diagnostic | str) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = tuple(
            Diagnostic(NOWHERE, item) if isinstance(item, str) else item for item in diagnostics
        )

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class LimitError(ElvexError):
    """A limit was reached, so the answer is unknown rather than empty."""
