"""Ask Prolog for all that the ``elvex`` command shows of one input, from a single forest."""

from collections.abc import Callable
from contextlib import closing
from typing import Any, NamedTuple

from elvex2pl import engine
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import Printer
from elvex2pl.syntax.values import Input

BEAM_WIDTH = 250
ATTEMPTS = 3000

Record = dict[str, Any]


class Mode(NamedTuple):
    """The flags that decide which lines an input gives."""

    first: bool = False
    random: bool = False
    reduce_all: bool = False
    forest_only: bool = False
    strategy: str = "exhaustive"
    beam_width: int = BEAM_WIDTH
    attempts: int = ATTEMPTS
    max_length: int | None = None
    max_usages: int | None = None
    most_lines: int | None = None
    """Cuts an exhaustive answer short, for a page that could not show it all."""

    @property
    def exhaustive(self) -> bool:
        return self.strategy == "exhaustive" and not (self.first or self.random)

    def pick(self) -> str:
        """Write the choice of derivations, for ``original_line/4``."""
        if self.random:
            return "drawn(Seed)"
        if self.first:
            return "first"
        if self.strategy == "sample":
            return f"sample({self.beam_width:d},Seed)"
        most = self.beam_width if self.strategy == "beam" else self.most_lines
        return "all" if most is None else f"leading({most:d})"


class Listener(NamedTuple):
    """Receives the answer, in the order of the fields. What has no receiver is not computed."""

    printer: Printer
    grown: Callable[[int, int], None] | None
    """Gets the number of the forest's nodes, and the seed that it grew from."""
    lines: Callable[[list[str]], None]
    span: Callable[[Record], None] | None
    """Gets each record of ``prolog/commands/elvex_xml_spans.pl``."""


def answer(program: Program, given: Input, mode: Mode, seed: int, listener: Listener) -> None:
    goal = _goal(program, given, mode, seed, listener)
    sizes = (1 if listener.grown else 16, 2048)
    found = engine.batches(
        goal, "Answer", limits=program.limits, printer=listener.printer, sizes=sizes
    )
    with closing(found):
        for batch in found:
            if listener.grown and isinstance(batch[0], list):
                listener.grown(*batch.pop())
                continue
            if listener.span:
                for record in batch:
                    if isinstance(record, dict):
                        listener.span(record)
                batch = [line for line in batch if isinstance(line, str)]
            if batch:
                listener.lines(batch)


def _goal(program: Program, given: Input, mode: Mode, seed: int, listener: Listener) -> str:
    original = engine.require("commands/elvex_output")
    last = seed + (min(mode.attempts - 1, 1 << 60) if mode.random else 0)
    call = f"{program.module},{program.input_term(given)},{program.forest_options()}"
    steps = [f"{original}:fruitful_forest({call},{seed:d}-{last:d},Seed,Forest)"]
    # In other modes Elvex explores only part of the forest, and that part may be within a limit.
    if mode.strategy == "exhaustive" and not mode.random:
        if mode.max_usages is not None:
            steps.append(f"{original}:check_usages(Forest,{mode.max_usages:d})")
        if mode.max_length is not None:
            steps.append(f"{original}:check_length(Forest,{mode.max_length:d})")
    answers = []
    if listener.grown:
        answers.append(f"{original}:forest_size(Forest,Size),Answer=[Size,Seed]")
    if not mode.forest_only:
        scope = "phrases" if mode.reduce_all else "root"
        answers.append(f"{original}:original_line(Forest,{scope},{mode.pick()},Answer)")
    if listener.span:
        spelt = "true" if mode.exhaustive and not mode.forest_only else "false"
        answers.append(
            f"{engine.require('commands/elvex_xml_spans')}:forest_span(Forest,{spelt},Answer)"
        )
    return f"{','.join(steps)},({';'.join(answers) or 'fail'})"
