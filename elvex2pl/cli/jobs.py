"""``generate --jobs``: answer in worker processes, and write in order."""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

from elvex2pl.cli.answers import PlainAnswers
from elvex2pl.cli.inputs import Question
from elvex2pl.errors import LimitError
from elvex2pl.generation.batches import outcomes_from
from elvex2pl.generation.texts import Request, Task
from elvex2pl.loading import snapshots
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import print_aside

_PAUSE_SECONDS = 0.05
_READ_AHEAD = 2000


def answer_in_processes(
    program: Program, request: Request, asked: Iterable[Question], answers: PlainAnswers, jobs: int
) -> None:
    waiting: deque[Question] = deque()

    def tasks() -> Iterator[Task | None]:
        for question in _with_pauses(asked):
            if question:
                waiting.append(question)
            yield question.task if question else None

    # Forked workers start with Prolog running and the grammar loaded. Elsewhere fork is unsafe.
    snapshots.offer(program)
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, context, _prepare_worker) as pool:
        try:
            _start_workers(pool)  # Forks now, before the reading thread exists.
            for outcome in outcomes_from(pool, program, tasks(), request, jobs, cancel=False):
                question = waiting.popleft()
                for channel, text in outcome.printed:
                    print_aside(channel, text)
                answers.begin(question)
                if outcome.texts:
                    answers.texts(outcome.texts)
                if outcome.derivations is not None:
                    answers.count(outcome.derivations)
                answers.end(question, outcome.error)
        except BrokenProcessPool:
            raise LimitError("a worker process was killed, perhaps for lack of memory") from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            # The pool would wait for ever for the rest of a result that was half written.
            pool._result_queue._writer.close()  # type: ignore[attr-defined]
            raise


def _start_workers(pool: ProcessPoolExecutor) -> None:
    """Hold Ctrl-C back meanwhile, so that no worker gets it before it can ignore it."""
    held = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        started = pool.submit(int)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, held)
    started.result()


def _prepare_worker() -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _with_pauses(asked: Iterable[Question]) -> Iterator[Question | None]:
    """Yield None whenever the next question is slow to come."""
    arrived: queue.Queue[Question | Exception | None] = queue.Queue(_READ_AHEAD)

    def read() -> None:
        try:
            for question in asked:
                arrived.put(question)
            arrived.put(None)
        except Exception as error:
            arrived.put(error)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            item = arrived.get(timeout=_PAUSE_SECONDS)
        except queue.Empty:
            yield None
            item = arrived.get()
        if isinstance(item, Exception):
            raise item
        if item is None:
            return
        yield item
