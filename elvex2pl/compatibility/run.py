"""One run of the ``elvex`` command: what goes to which stream, input after input."""

import sys
from pathlib import Path
from random import Random
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple, TextIO

from elvex2pl.compatibility.answering import Listener, Mode, Record, answer
from elvex2pl.generation.reasons import indented, reason_of
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import print_aside
from elvex2pl.storage.output_files import write_output
from elvex2pl.syntax.values import Input

if TYPE_CHECKING:
    from elvex2pl.authoring.trees.reading import InputTrees

_PAGE_LINES = 10_000


class Outputs(NamedTuple):
    """What is written besides the lines."""

    xml: Path | None = None
    progress: bool = False
    trees: bool = False
    """Each input's trees go to standard error, as text."""
    page: TextIO | None = None
    """Where the HTML page goes. On standard output, it takes the place of the lines."""


class Run:
    """Call ``answer`` for each input, ``write_page`` to end a page, and ``write_xml`` last."""

    def __init__(self, program: Program, mode: Mode, outputs: Outputs, seed: int | None) -> None:
        self._program, self._mode, self._outputs = program, mode, outputs
        self._seeds = Random(seed)
        self._started = monotonic()
        self._number = 0
        self._printing = outputs.page is not sys.stdout
        self._in_line = False
        self._traced: list[InputTrees] = []
        self._listed: list[list[str]] = []
        self._xml = None
        if outputs.xml:
            from elvex2pl.compatibility.forest_xml import ForestXml

            self._xml = ForestXml(program.dialect.spelling.classic, mode.forest_only)

    def answer(self, given: Input) -> None:
        mode, outputs = self._mode, self._outputs
        tracing = outputs.trees or outputs.page is not None
        seed = self._seeds.getrandbits(61)
        spans: list[Record] = []
        kept: list[str] = []
        total = 0
        self._number += 1

        def grown(nodes: int, used_seed: int) -> None:
            nonlocal seed
            seed = used_seed
            self._report("forest-done", nodes=nodes)

        def lines(batch: list[str]) -> None:
            nonlocal total
            total += len(batch)
            if self._xml or (tracing and len(kept) < _PAGE_LINES):
                kept.extend(batch)
            if self._printing:
                sys.stdout.write("\n".join(batch) + "\n")
                sys.stdout.flush()
                self._in_line = False

        self._report("start")
        listener = Listener(
            self._print if self._printing else print_aside,
            grown if tracing or outputs.progress else None,
            lines,
            spans.append if self._xml else None,
        )
        asked = mode
        if mode.exhaustive and not (self._printing or self._xml):
            asked = mode._replace(most_lines=_PAGE_LINES)
        answer(self._program, given, asked, seed, listener)
        if not total and (reason := reason_of(self._program, given)):
            print(f"no text: {indented(reason)}", file=sys.stderr)
        if self._xml:
            self._xml.add(spans, () if mode.exhaustive or mode.reduce_all else kept)
        if tracing:
            self._trace(given, seed, kept)
        sys.stdout.flush()
        self._report("forest-only-done" if mode.forest_only else "done", lines=total)

    def end_line(self) -> None:
        """End a line that the grammar's ``print`` left open."""
        if self._in_line:
            sys.stdout.write("\n")
            self._in_line = False

    def write_page(self) -> None:
        if self._outputs.page:
            from elvex2pl.compatibility.traces import page

            self._outputs.page.write(page(self._traced, self._listed))
            self._traced, self._listed = [], []

    def write_xml(self) -> None:
        if self._xml and self._outputs.xml:
            write_output(self._outputs.xml, self._xml.text())

    def _trace(self, given: Input, seed: int, lines: list[str]) -> None:
        from elvex2pl.compatibility.traces import terminal_trace, traced

        mode = self._mode
        only = None if mode.exhaustive or mode.reduce_all or mode.forest_only else lines
        if self._outputs.page:
            self._traced.append(traced(self._program, given, seed, "html", only))
            self._listed.append(lines[:_PAGE_LINES])
        else:
            sys.stderr.write(terminal_trace(traced(self._program, given, seed, "text", only)))

    def _print(self, channel: str, text: str) -> None:
        if channel == "out":
            sys.stdout.write(text)
            self._in_line = not text.endswith("\n") if text else self._in_line
        else:
            sys.stdout.flush()
            print_aside(channel, text)

    def _report(self, event: str, **counts: int) -> None:
        if self._outputs.progress:
            seconds = f"{monotonic() - self._started:.3f}"
            fields = {"input": self._number, **counts, "seconds": seconds}
            pairs = (f"{name}={value}" for name, value in fields.items())
            print("ELVEX_PROGRESS", event, *pairs, sep="\t", file=sys.stderr, flush=True)
