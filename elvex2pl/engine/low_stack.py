"""Run a function on a C stack that lies below every thread's.

On Linux, a Prolog engine notes where the C stack ends when it first needs to know, and aborts
the process if it later finds itself below that address, as it may on another thread. An engine
that is made here, and calls Prolog from C here, can go anywhere.
"""

import ctypes
import mmap
import sys
from collections.abc import Callable
from ctypes import byref, c_int, c_long, c_size_t, c_void_p
from functools import cache

_ADDRESS = 1 << 28
_BYTES = 1 << 20
_Start = ctypes.CFUNCTYPE(c_void_p, c_void_p)


@cache
def _stack() -> int:
    kinds = (c_void_p, c_size_t, c_int, c_int, c_int, c_long)
    map_memory = ctypes.CFUNCTYPE(c_long, *kinds)(("mmap", ctypes.CDLL(None)))
    access, flags = mmap.PROT_READ | mmap.PROT_WRITE, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS
    for hint in range(_ADDRESS, 8 * _ADDRESS, _ADDRESS):
        address: int = map_memory(hint, _BYTES, access, flags, -1, 0)
        if address == hint:
            break
    if address == -1:
        raise MemoryError
    return address


def run_on_low_stack(function: Callable[[], object]) -> None:
    """Calls must not overlap. Other systems need only a plain call."""
    if sys.platform != "linux":
        function()
        return

    def start(_: object) -> None:
        function()

    libc, routine = ctypes.CDLL(None), _Start(start)
    attributes, thread = (c_long * 16)(), c_void_p()
    libc.pthread_attr_init(attributes)
    libc.pthread_attr_setstack(attributes, c_void_p(_stack()), c_size_t(_BYTES))
    try:
        if libc.pthread_create(byref(thread), attributes, routine, None):
            thread.value = None
            raise MemoryError
    finally:
        if thread:
            libc.pthread_join(thread, None)
        libc.pthread_attr_destroy(attributes)
