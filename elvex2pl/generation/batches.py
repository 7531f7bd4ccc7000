"""Answer many inputs in order, here or on the workers of a ``concurrent.futures`` executor."""

import os
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from time import monotonic
from typing import NamedTuple

from elvex2pl.errors import ElvexError
from elvex2pl.generation.reasons import reason_of, refusal
from elvex2pl.generation.texts import Request, Task, count_derivations, text_batches
from elvex2pl.loading import snapshots
from elvex2pl.loading.program import InputLike, Program
from elvex2pl.reporting.notices import warnings_to

_CHUNK_SECONDS = 0.05
_LARGEST_CHUNK = 1000


class Outcome(NamedTuple):
    texts: list[str]
    derivations: int | None
    error: ElvexError | None
    printed: list[tuple[str, str]]
    """The arguments for a ``Printer``."""


def outcome_of(program: Program, task: Task, request: Request) -> Outcome:
    texts: list[str] = []
    printed: list[tuple[str, str]] = []

    def keep(channel: str, text: str) -> None:
        printed.append((channel, text))

    try:
        with warnings_to(keep):
            given = task.read(program)
        if request.walk == "count":
            return Outcome(texts, count_derivations(program, given, request, keep), None, printed)
        for batch in text_batches(program, given, request, keep):
            texts += batch
        if request.strict and not texts and (reason := reason_of(program, given)):
            raise refusal(reason, given.span)
    except ElvexError as error:
        return Outcome(texts, None, error.with_traceback(None), printed)
    return Outcome(texts, None, None, printed)


def portable_task(program: Program, given: InputLike) -> Task:
    """Read plain data here and now: it may be impossible to pickle, or be changed afterwards."""
    try:
        return Task(given if type(given) is str else program.read_input(given))
    except ElvexError as error:
        return Task(error.with_traceback(None))


_Answered = tuple[list[Outcome], float] | None


def _answer_chunk(
    name: str, snapshot: snapshots.Snapshot | None, tasks: list[Task], request: Request, _: bytes
) -> _Answered:
    """Run on a worker. None asks for the chunk again, with the grammar."""
    program = snapshots.restore(snapshot) if snapshot else snapshots.find(name)
    if program is None:
        return None
    start = monotonic()
    return [outcome_of(program, task, request) for task in tasks], monotonic() - start


class _Pipeline:
    """Chunks in flight, oldest first. The grammar travels only when a worker lacks it."""

    def __init__(self, program: Program, request: Request, executor: Executor, ahead: int) -> None:
        self._program, self._request, self._executor = program, request, executor
        self._name = snapshots.offer(program)
        self._snapshot: snapshots.Snapshot | None = None
        self._ahead = ahead
        self._with_grammar = 0
        self.pending: deque[tuple[list[Task], Future[_Answered]]] = deque()
        self.chunk_size = 1

    def add(self, tasks: list[Task]) -> None:
        self.pending.append((tasks, self._submit(tasks)))

    def is_due(self) -> bool:
        return len(self.pending) >= self._ahead or bool(self.pending and self.pending[0][1].done())

    def oldest(self) -> list[Outcome]:
        while (answered := self.pending[0][1].result()) is None:
            self._send_again()
        self.pending.popleft()
        outcomes, seconds = answered
        fitting = int(_CHUNK_SECONDS * len(outcomes) / max(seconds, 1e-6))
        self.chunk_size = max(1, min(fitting, 4 * len(outcomes), _LARGEST_CHUNK))
        return outcomes

    def _submit(self, tasks: list[Task]) -> Future[_Answered]:
        snapshot = self._snapshot if self._with_grammar else None
        self._with_grammar = max(0, self._with_grammar - 1)
        # Dask runs calls with equal arguments only once, but each input needs its own draws.
        arguments = self._name, snapshot, tasks, self._request, os.urandom(16)
        return self._executor.submit(_answer_chunk, *arguments)

    def _send_again(self) -> None:
        self._snapshot = self._snapshot or snapshots.take(self._program)
        self._with_grammar = self._ahead
        for index, (tasks, future) in enumerate(list(self.pending)):
            if index == 0 or (future.done() and future.result() is None):
                self.pending[index] = (tasks, self._submit(tasks))


def outcomes_from(
    executor: Executor,
    program: Program,
    tasks: Iterable[Task | None],
    request: Request,
    workers: int | None = None,
    cancel: bool = True,
) -> Generator[Outcome, None, None]:
    """Yield each task's outcome in order, reading only a bounded way ahead.

    A None among the tasks says that the next may be long in coming, so all before it are
    answered first. With ``cancel``, an early end withdraws the chunks that have not begun.
    """
    pipeline = _Pipeline(program, request, executor, 4 * (workers or os.cpu_count() or 1))
    try:
        for chunk, pause in _chunks(tasks, pipeline):
            if chunk:
                pipeline.add(chunk)
            while pipeline.is_due() or (pause and pipeline.pending):
                yield from pipeline.oldest()
    except BrokenExecutor:
        cancel = False  # The pool is failing them, and in Python 3.11 trips on a cancelled one.
        raise
    finally:
        for _, future in pipeline.pending if cancel else ():
            future.cancel()


def _chunks(tasks: Iterable[Task | None], pipeline: _Pipeline) -> Iterator[tuple[list[Task], bool]]:
    chunk: list[Task] = []
    try:
        for task in tasks:
            if task is not None:
                chunk.append(task)
            if task is None or len(chunk) >= pipeline.chunk_size:
                yield chunk, task is None
                chunk = []
    except Exception:
        # The inputs that came before a failing source are still answered.
        yield chunk, True
        raise
    yield chunk, True
