"""The few functions of SWI-Prolog's C interface that are used, and engines made of them.

pyswip's own queries allow one open query per process and convert terms slowly. Here every query
has an engine to itself, which any thread may resume, and only strings cross the boundary.
"""

import ctypes
from collections.abc import Callable
from ctypes import byref, c_bool, c_char_p, c_int, c_size_t, c_uint, c_void_p
from typing import Any

from elvex2pl.engine.boot import start_prolog
from elvex2pl.engine.locales import thread_locale
from elvex2pl.engine.low_stack import run_on_low_stack
from elvex2pl.errors import LimitError
from elvex2pl.storage.cache import stamp

_Callback = ctypes.CFUNCTYPE(c_size_t)


class Library:
    """libswipl, started."""

    def __init__(self) -> None:
        core = start_prolog()

        def function(name: str, result: Any, *arguments: Any) -> Any:
            return ctypes.CFUNCTYPE(result, *arguments)((f"PL_{name}", core._lib))

        # A truth value is a C bool from 9.3.11, and an int before. Its low byte is right in both.
        word, pointer = c_size_t, c_void_p
        self.create_engine = function("create_engine", pointer, pointer)
        self.set_engine = function("set_engine", c_int, pointer, pointer)
        self.destroy_engine = function("destroy_engine", c_bool, pointer)
        self.thread_self = function("thread_self", c_int)
        self.predicate = function("predicate", pointer, c_char_p, c_int, c_char_p)
        self.open_frame = function("open_foreign_frame", word)
        self.discard_frame = function("discard_foreign_frame", None, word)
        self.new_terms = function("new_term_refs", word, c_int)
        self.put_chars = function("put_chars", c_bool, word, c_int, c_size_t, c_char_p)
        self.put_term = function("put_term_from_chars", c_bool, word, c_int, c_size_t, c_char_p)
        self.get_chars = function("get_nchars", c_bool, word, pointer, pointer, c_uint)
        self.get_wide_chars = function("get_wchars", c_bool, word, pointer, pointer, c_uint)
        self.mark_buffers = function("mark_string_buffers", None, pointer)
        self.release_buffers = function("release_string_buffers_from_mark", None, word)
        self.open_query = function("open_query", word, pointer, c_int, pointer, word)
        self.next_solution = function("next_solution", c_bool, word)
        self.close_query = function("close_query", c_bool, word)
        self._register = function(
            "register_foreign_in_module", c_bool, c_char_p, c_char_p, c_int, _Callback, c_int
        )
        self.utf8: int = core.REP_UTF8
        self.string_in: int = core.PL_STRING | core.REP_UTF8
        self.string_out: int = core.CVT_STRING | core.BUF_STACK
        self.query_flags: int = core.PL_Q_NODEBUG | core.PL_Q_CATCH_EXCEPTION
        self.build = f"{core.PL_VERSION} {stamp(core._path)}"
        self.home: str = core.SWI_HOME_DIR or ""
        self.use_locale, self.locale = thread_locale()
        self._callbacks: list[object] = []

    def register(self, module: bytes, name: bytes, test: Callable[[], int]) -> None:
        """Define a predicate without arguments that succeeds when ``test`` gives 1."""
        self._callbacks.append(_Callback(test))
        self._register(module, name, 0, self._callbacks[-1], 0)


class Engine:
    """Prolog stacks with at most one open query. Use it inside ``with``, on one thread at once."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._outer, self._data, self._size = c_void_p(), c_void_p(), c_size_t()
        self._mark = c_size_t()
        self._outer_locale: int | None = None
        self._handle = self._frame = self._terms = self._query = 0
        run_on_low_stack(self._create)
        if not self._handle:
            raise LimitError("the memory limit was reached: Prolog cannot start another search")
        with self:
            self.number: int = library.thread_self()
            library.mark_buffers(byref(self._mark))

    def _create(self) -> None:
        self._handle = self._library.create_engine(None)
        if self._handle:
            self.succeeds("sig_atomic(true)")

    def __enter__(self) -> None:
        self._library.set_engine(self._handle, byref(self._outer))
        self._outer_locale = self._library.use_locale(self._library.locale)

    def __exit__(self, *_: object) -> None:
        self._library.use_locale(self._outer_locale)
        self._library.set_engine(self._outer, None)

    def open(self, predicate: int, request: bytes) -> None:
        """Start ``predicate(Request, Reply)``, where both are strings."""
        library = self._library
        self._frame = library.open_frame()
        self._terms = library.new_terms(2)
        library.put_chars(self._terms, library.string_in, len(request), request)
        self._query = library.open_query(None, library.query_flags, predicate, self._terms)

    def next_reply(self) -> str | None:
        """Run to the next solution. None stands for failure and for an exception."""
        library = self._library
        if not library.next_solution(self._query):
            return None
        # Prolog holds a string as Latin-1 or as wide characters; asking for UTF-8 is far slower.
        place = self._terms + 1, byref(self._size), byref(self._data), library.string_out
        if library.get_chars(*place):
            reply = ctypes.string_at(self._data, self._size.value).decode("latin-1")
        elif library.get_wide_chars(*place):
            reply = ctypes.wstring_at(self._data, self._size.value)
        else:
            return None
        # Converting text, in either direction, takes a buffer that only this gives back.
        library.release_buffers(self._mark)
        return reply

    def close(self) -> None:
        query, self._query = self._query, 0
        if query:
            self._library.close_query(query)
            self._library.discard_frame(self._frame)

    def succeeds(self, goal: str) -> bool:
        """Run a goal once, unguarded: for what must happen before or beside the bridge."""
        library, text = self._library, goal.encode(errors="replace")
        with self:
            self._frame = library.open_frame()
            term = library.new_terms(1)
            library.put_term(term, library.utf8, len(text), text)
            once = library.predicate(b"once", 1, b"user")
            self._query = library.open_query(None, library.query_flags, once, term)
            try:
                return bool(library.next_solution(self._query))
            finally:
                self.close()

    def destroy(self) -> None:
        with self:
            self.close()
        self._library.destroy_engine(self._handle)
