"""A lock that does not stay held, in a forked child, by a thread that the child lacks."""

import os
import threading


class ForkSafeLock:
    """Re-entrant. It is never freed, so make one for a module and not for an object."""

    def __init__(self) -> None:
        self._renew()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._renew)

    def _renew(self) -> None:
        self.current = threading.RLock()
        """The lock to take, in ``with``."""
