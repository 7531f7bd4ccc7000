"""Find and start SWI-Prolog through pyswip. No other module imports pyswip."""

import atexit
import ctypes
import importlib
import importlib.util
import locale
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError
from elvex2pl.storage import cache

_OLDEST = 90000
_LIBRARY, _HOME = "LIBSWIPL_PATH", "SWI_HOME_DIR"
_FLAGS = ["-q", "--no-signals", "--no-packs", "--no-tty", "-f", "none"]
_PACKAGE_MANAGERS = {
    "brew": "brew install swi-prolog",
    "apt-get": "sudo apt-get install swi-prolog-nox",
    "dnf": "sudo dnf install swi-prolog-nox",
    "pacman": "sudo pacman -S swi-prolog",
    "zypper": "sudo zypper install swipl",
}
_INSTALL = {
    "darwin": _PACKAGE_MANAGERS["brew"],
    "win32": "winget install SWI-Prolog.SWI-Prolog",
    "linux": _PACKAGE_MANAGERS["apt-get"],
}

_kept: list[object] = []
"""Prolog keeps pointers into its arguments."""


def start_prolog() -> Any:
    """Start Prolog, unless the host program has, and return the module ``pyswip.core``."""
    if "pyswip.prolog" in sys.modules:
        atexit.unregister(sys.modules["pyswip.core"].cleanupProlog)
        return sys.modules["pyswip.core"]
    _check_home()
    key = _installation_key()
    known = cache.read_entry(key) if key else None
    place = known["place"] if known and cache.unchanged(known["stamps"]) else {}
    with _environment(place | _utf8_locale()):
        core = _import_pyswip()
    if key and not place and core.SWI_HOME_DIR and os.path.isabs(core._path):
        place = {_LIBRARY: core._path, _HOME: core.SWI_HOME_DIR}
        cache.write_entry(key, {"place": place, "stamps": cache.stamps(place.values())})
    return core


def _installation_key() -> str | None:
    """Name the entry that spares pyswip from running ``swipl`` to ask where its library is."""
    program = shutil.which("swipl")
    if program is None or _HOME in os.environ:
        return None
    return cache.key_of("swipl", program, cache.stamp(program))


def _check_home() -> None:
    home = os.environ.get(_HOME)
    if home and not any(os.path.exists(f"{home}/{name}") for name in ("boot.prc", "library")):
        raise ElvexError(f"{_HOME} is {home}, which is not SWI-Prolog's folder: unset it")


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
        detail = "" if type(error).__name__ == "SwiPrologNotFoundError" else f" ({error})"
        raise _not_installed(f"SWI-Prolog was not found{detail}") from None
    finally:
        sys.argv = arguments
    sys.exit = exit_function
    atexit.unregister(core.cleanupProlog)
    if core.PL_VERSION < _OLDEST:
        raise _not_installed("SWI-Prolog 9 or later is needed, and an older one was found")
    home = [f"--home={core.SWI_HOME_DIR}"] if core.SWI_HOME_DIR else []
    words = [os.fsencode(word) for word in ["elvex2pl", *home, *_FLAGS]]
    _kept.append((ctypes.c_char_p * (len(words) + 1))(*words, None))
    if not core._lib.PL_initialise(len(words), _kept[-1]):
        raise _not_installed("SWI-Prolog could not start")
    spec.loader.exec_module(package)
    return core


def _not_installed(cause: str) -> ElvexError:
    found = (command for tool, command in _PACKAGE_MANAGERS.items() if shutil.which(tool))
    command = next(found, _INSTALL.get(sys.platform, "your system's package manager"))
    return ElvexError(Diagnostic(NOWHERE, cause, fix=f"Install it with: {command}"))


def _utf8_locale() -> dict[str, str]:
    """In the C locale Python takes file names as UTF-8, and Prolog must do the same."""
    agreed = locale.getencoding().lower().replace("-", "") == "utf8"
    return {} if agreed or sys.getfilesystemencoding() != "utf-8" else {"LC_ALL": "C.UTF-8"}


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
