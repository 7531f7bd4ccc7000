"""The one Prolog of this process: its lock, its spare engines, and the watch on a running goal.

Python cannot act while Prolog runs. So a watching thread signals the running engine a few times
a second, and the engine calls back into Python, on the caller's thread. There the budget is
checked, and Python runs its pending signal handlers, which is how Ctrl-C gets through.
(Prolog's ``heartbeat`` flag would be simpler, but in 9.0 some loops never beat.)
"""

import _thread
import importlib.util
import os
from collections import deque
from collections.abc import Iterator
from typing import Any

from elvex2pl.engine.budget import Budget
from elvex2pl.engine.foreign import Engine, Library

_CHECK_SECONDS = 0.03
_SPARE_ENGINES = 4


def _native_threads() -> Any:
    """Make a fresh ``_thread``: the green threads of gevent cannot run while Prolog does."""
    spec = _thread.__spec__
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Query:
    """One request to ``elvex_bridge:serve/2``. Without a budget, nothing can stop it."""

    def __init__(self, request: bytes, budget: Budget | None) -> None:
        self.request = request
        self.budget = budget
        self.engine: Engine | None = None
        self.stopped_by: BaseException | None = None


class Machine:
    """Runs queries one step at a time. Steps never overlap, so the runtime needs no locks."""

    def __init__(self) -> None:
        self.library = Library()
        self._threads = _native_threads()
        self._spare = [Engine(self.library)]
        self._abandoned: deque[Engine] = deque()
        with self._spare[0]:
            self.library.register(b"elvex_host", b"may_continue", self._verdicts().__next__)
            self._serve = self.library.predicate(b"serve", 2, b"elvex_bridge")
        # Prolog's collecting thread would be missing from a forked child.
        self._spare[0].succeeds("set_prolog_gc_thread(false)")
        self._reset()
        if hasattr(os, "register_at_fork"):
            # A fork waits for the running step, which may be half way through filling an index.
            os.register_at_fork(
                before=lambda: self._lock.acquire() and self._watch_lock.acquire(),
                after_in_parent=self._release,
                after_in_child=self._forked,
            )

    def _reset(self) -> None:
        new_lock = self._threads.allocate_lock
        self._lock, self._watch_lock, self._idle = new_lock(), new_lock(), new_lock()
        self._running: Query | None = None
        self._watched = False

    def _forked(self) -> None:
        """An engine has its own random state, which a child must not share with its siblings."""
        self._reset()
        self._abandoned += self._spare
        self._spare = []

    def _release(self) -> None:
        self._watch_lock.release()
        self._lock.release()

    def succeeds(self, goal: str) -> bool:
        with self._lock:
            self._spare = self._spare or [Engine(self.library)]
            return self._spare[-1].succeeds(goal)

    def step(self, query: Query) -> str | None:
        """Return the query's next reply, or None if Prolog gave up on it."""
        with self._lock:
            while self._abandoned:
                self._abandoned.pop().destroy()
            starting = query.engine is None
            if query.engine is None:
                query.engine = self._spare.pop() if self._spare else Engine(self.library)
            with query.engine:
                if starting:
                    query.engine.open(self._serve, query.request)
                if query.budget is None:
                    return query.engine.next_reply()
                query.budget.resume()
                try:
                    self._running = query
                    self._wake_watcher()
                    reply = query.engine.next_reply()
                finally:
                    self._running = None
                query.budget.pause()
                return reply

    def finish(self, query: Query) -> None:
        """Keep, for another query, the engine of one that ended well."""
        with self._lock:
            if query.engine and len(self._spare) < _SPARE_ENGINES:
                engine, query.engine = query.engine, None
                with engine:
                    engine.close()
                self._spare.append(engine)

    def abandon(self, query: Query) -> None:
        """Free a query at the next step. This takes no lock, so a finaliser may call it."""
        if query.engine:
            self._abandoned.append(query.engine)
            query.engine = None

    def _wake_watcher(self) -> None:
        if not self._watched:
            self._threads.start_new_thread(self._watch, (Engine(self.library),))
            self._watched = True
        if self._idle.locked():
            self._idle.release()

    def _watch(self, own: Engine) -> None:
        timer = self._threads.allocate_lock()
        timer.acquire()
        while self._idle.acquire():
            while not timer.acquire(timeout=_CHECK_SECONDS) and (query := self._running):
                if engine := query.engine:
                    with self._watch_lock:
                        own.succeeds(f"elvex_bridge:ask_to_check({engine.number})")

    def _verdicts(self) -> Iterator[int]:
        """Tell Prolog, each time it asks, whether to go on.

        A function would not do: a pending ``KeyboardInterrupt`` is raised as it is entered,
        before its ``try``. A generator resumes inside one.
        """

        def verdicts() -> Iterator[int]:
            verdict = 1
            while True:
                try:
                    while True:
                        yield verdict
                        query = self._running
                        verdict = int(not (query and query.stopped_by))
                        if verdict and query and query.budget:
                            query.budget.check()
                except GeneratorExit:
                    return
                except BaseException as error:
                    verdict = 0
                    if self._running:
                        self._running.stopped_by = error

        started = verdicts()
        next(started)
        return started
