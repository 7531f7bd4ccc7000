"""Account for the time and memory that one query takes.

Prolog bounds its stacks itself. Tries, atoms and clauses are outside them, so the growth of the
whole process is watched too.
"""

import mmap
import sys
from time import monotonic

from elvex2pl.errors import NOWHERE, Diagnostic, LimitError, Span
from elvex2pl.limits import LIMIT_OPTIONS, Limits

if sys.platform != "win32":
    import resource

MEGABYTE = 1 << 20
_RESERVE = 96 * MEGABYTE
"""Address space kept free under ``ulimit -v``: Prolog aborts when ``malloc`` fails."""


def limit_error(name: str, message: str, span: Span = NOWHERE) -> LimitError:
    option = LIMIT_OPTIONS.get(name)
    fix = f"If this is meant, raise {option}." if option and option not in message else ""
    return LimitError(Diagnostic(span, message, fix=fix))


def _process_size() -> tuple[int, int]:
    """Return the bytes of address space and of resident memory. 0 means unknown."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            mapped, resident = file.read(100).split()[:2]
        return int(mapped) * mmap.PAGESIZE, int(resident) * mmap.PAGESIZE
    except OSError:
        if sys.platform == "win32":
            return 0, 0
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return 0, peak if sys.platform == "darwin" else peak * 1024


def _address_space() -> int | None:
    if sys.platform == "win32":
        return None
    allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if allowed == resource.RLIM_INFINITY else allowed


class Budget:
    """Counts only what is spent between ``resume`` and ``pause``, while Prolog runs."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._seconds = self._since = 0.0
        self._grown = 0
        self._resident: int | None = None
        self._ceiling = _address_space()
        allowed = int(limits.memory * MEGABYTE)
        if self._ceiling:
            allowed = min(allowed, (self._ceiling - _process_size()[0] - _RESERVE) // 2)
        self.stack_bytes = min(max(allowed, MEGABYTE), 1 << 46)

    def resume(self) -> None:
        # A first step is measured from its first check, which spares small inputs the cost.
        self._resident = _process_size()[1] if self._since else None
        self._since = monotonic()

    def pause(self) -> None:
        self._seconds += monotonic() - self._since
        if self._resident is not None:
            self._grown += _process_size()[1] - self._resident

    def check(self) -> None:
        """Raise ``LimitError`` if a limit has been passed."""
        allowed = self._limits.seconds
        if allowed and self._seconds + monotonic() - self._since > allowed:
            unit = "second" if allowed == 1 else "seconds"
            raise limit_error("seconds", f"the time limit of {allowed:g} {unit} was reached")
        mapped, resident = _process_size()
        if self._resident is None:
            self._resident = resident
        if self._grown + resident - self._resident > self.stack_bytes:
            raise self.memory_error()
        if self._ceiling and mapped > self._ceiling - _RESERVE // 2:
            raise self.memory_error()

    def memory_error(self) -> LimitError:
        megabytes = self.stack_bytes // MEGABYTE
        message = f"the memory limit of {megabytes} MB was reached"
        if megabytes < self._limits.memory:
            return LimitError(f"{message}; the process is allowed no more (ulimit -v)")
        return limit_error("memory", message)
