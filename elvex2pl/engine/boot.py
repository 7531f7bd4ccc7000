"""Start SWI-Prolog through pyswip. No other module imports pyswip."""

import atexit
import ctypes
import importlib
import importlib.util
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from elvex2pl.engine.installation import LIBRARY, find_installation, not_installed
from elvex2pl.engine.locales import locale_variables
from elvex2pl.errors import ElvexError

_OLDEST = 90000
# Without --sigalert=0, Prolog takes SIGUSR2 from the host.
_FLAGS = ["-q", "--no-signals", "--sigalert=0", "--no-packs", "--no-tty", "-f", "none"]

_kept: list[object] = []
"""Prolog keeps pointers into its arguments."""


def start_prolog() -> Any:
    """Start Prolog, unless the host program has, and return the module ``pyswip.core``."""
    if "pyswip.prolog" in sys.modules:
        atexit.unregister(sys.modules["pyswip.core"].cleanupProlog)
        return sys.modules["pyswip.core"]
    hosts_locale = locale.setlocale(locale.LC_ALL)
    try:
        with _environment(find_installation() | locale_variables()):
            return _import_pyswip()
    finally:
        locale.setlocale(locale.LC_ALL, hosts_locale)


def _import_pyswip() -> Any:
    """Import pyswip in two halves, and start Prolog between them.

    Left alone, pyswip starts Prolog with arguments that run the user's ``init.pl``. It also
    replaces ``sys.exit``, and cleans up at exit in a way that crashes on an open query.
    """
    spec = importlib.util.find_spec("pyswip")
    if spec is None or spec.loader is None:
        raise ElvexError("the Python package pyswip is missing: pip install pyswip")
    package = sys.modules["pyswip"] = importlib.util.module_from_spec(spec)
    exit_function, arguments = sys.exit, sys.argv
    sys.argv = ["elvex2pl"]  # pyswip encodes these as it loads, and fails on any but UTF-8.
    try:
        core = importlib.import_module("pyswip.core")
    except Exception as error:
        del sys.modules["pyswip"]
        if type(error).__name__ == "SwiPrologNotFoundError":
            raise not_installed("SWI-Prolog was not found") from None
        library = os.environ.get(LIBRARY, "")
        cause = str(error) if library in str(error) else f"{library}: {error}"
        raise ElvexError(f"SWI-Prolog's library cannot be loaded: {cause}") from None
    finally:
        sys.argv = arguments
    sys.exit = exit_function
    atexit.unregister(core.cleanupProlog)
    if core.PL_VERSION < _OLDEST:
        raise not_installed(f"SWI-Prolog 9 or later is needed, and {core._path} is older")
    home = [f"--home={core.SWI_HOME_DIR}"] if core.SWI_HOME_DIR else []
    words = [os.fsencode(word) for word in ["elvex2pl", *home, *_FLAGS]]
    _kept.append((ctypes.c_char_p * (len(words) + 1))(*words, None))
    initialise = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_int, ctypes.c_void_p)
    if not initialise(("PL_initialise", core._lib))(len(words), _kept[-1]):
        raise ElvexError(f"SWI-Prolog could not start from {core._path}")
    spec.loader.exec_module(package)
    return core


@contextmanager
def _environment(values: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in values if name in os.environ}
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            del os.environ[name]
        os.environ.update(before)
