"""Load Prolog modules, from the cache's ``.qlf`` files when they are there and whole."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from elvex2pl.engine.calls import call
from elvex2pl.engine.machine import Machine
from elvex2pl.engine.runtime_files import library_imports, runtime_imports, runtime_path
from elvex2pl.errors import ElvexError
from elvex2pl.limits import Limits
from elvex2pl.locks import ForkSafeLock
from elvex2pl.reporting.notices import warn
from elvex2pl.storage import cache
from elvex2pl.storage.output_files import scratch_file
from elvex2pl.syntax.prolog_text import quote_atom, quote_string

_INTERRUPTIBLE = Limits(memory=1 << 16, seconds=0)

Loader = Callable[[str], bool]
"""Runs a goal that loads a file, and tells whether it did so without a warning."""

_lock = ForkSafeLock()
_machine: Machine | None = None
_bridged = False
_runtime_keys: dict[str, str] = {}
_loaded: set[str] = set()


def running_machine() -> Machine:
    """Return the machine, starting it the first time."""
    global _machine, _bridged
    if not (_machine and _bridged):
        with _lock.current:
            _machine = _machine or Machine()
            if not _bridged:
                path = runtime_path("commands/bridge")
                _load_file(path, _file_key(_machine, path), _machine.succeeds)
                _bridged = True
    return _machine


def require(name: str) -> str:
    """Load ``prolog/NAME.pl`` and what it imports, once. Return the name of its module."""
    if name not in _runtime_keys:
        runtime_key(name)
    return f"elvex_{name.rpartition('/')[2]}"


def runtime_key(name: str) -> str:
    """Load a runtime module, and return a key that covers it, its imports and the engine."""
    with _lock.current:
        if name not in _runtime_keys:
            _require(running_machine(), name, ())
        return _runtime_keys[name]


def _require(machine: Machine, name: str, importers: tuple[str, ...]) -> str:
    if name in _runtime_keys or name in importers:
        return _runtime_keys.get(name, "")
    path = runtime_path(name)
    text = path.read_text(encoding="utf-8")
    for library in library_imports(text):
        _require_library(machine, library)
    # Imports are part of the key because they may expand this module's goals.
    below = [_require(machine, each, (*importers, name)) for each in runtime_imports(name, text)]
    version = cache.key_of(_file_key(machine, path), below)
    _load_file(path, version, _load_quietly)
    _runtime_keys[name] = version
    return version


def _require_library(machine: Machine, name: str) -> None:
    """Cache a library too, where the installation has only its slow source."""
    if name not in _loaded:
        _loaded.add(name)
        path = Path(machine.library.home, "library", f"{name}.pl")
        if path.exists() and not path.with_suffix(".qlf").exists():
            _load_file(path, _file_key(machine, path), _load_quietly)


def _file_key(machine: Machine, path: Path) -> str:
    return f"{machine.library.build} {cache.stamp(path)}"


def _load_file(path: Path, version: str, load: Loader) -> None:
    """Load a module that has a lasting source file, importing nothing from it."""
    source = quote_atom(str(path))
    key = cache.key_of("module", str(path))
    entry = cache.read_entry(key)
    if entry and entry["version"] == version and (qlf := cache.find_blob(entry["qlf"])):
        with suppress(ElvexError):
            if load(f"(source_file({source}) -> true ; {_loading(qlf)})"):
                return
    if name := _compile(path, load):
        cache.write_entry(key, {"version": version, "qlf": name})
    else:
        load(_loading(path, "if(not_loaded)"))


def _loading(path: Path, *options: str) -> str:
    listed = ",".join(["imports([])", "silent(true)", "encoding(utf8)", *options])
    return f"load_files(user:{quote_atom(str(path))},[{listed}])"


def _compile(path: Path, load: Loader) -> str | None:
    """Load a source file and keep its compiled form. Return that blob's name if all went well."""
    with suppress(OSError, _DiskError), scratch_file(cache.writable_folder(), ".qlf") as qlf:
        if load(_loading(path, "if(true)", f"'$qlf'({quote_atom(str(qlf))})")):
            return cache.keep_blob(qlf.read_bytes(), ".qlf").name
    return None


class _DiskError(ElvexError):
    """Prolog could not read or write a file of the cache."""


def _load_quietly(goal: str, limits: Limits | None = None) -> bool:
    messages: list[str] = []
    outcome = call(
        f"elvex_bridge:load_outcome({goal}, Outcome)",
        "Outcome",
        limits=limits,
        printer=lambda _, text: messages.append(text),
    )
    if outcome == "disk":
        raise _DiskError("a file of the cache could not be read or written")
    if outcome == "errors":
        raise ElvexError("\n".join(["Prolog could not load the program:", *messages[:5]]))
    for message in messages:
        warn(message)
    return not messages


def _load_interruptibly(goal: str) -> bool:
    return _load_quietly(goal, _INTERRUPTIBLE)


def load_clauses(clauses: str, imports: Iterable[str]) -> tuple[str, str | None]:
    """Load generated clauses as a new module that imports the named runtime modules.

    Returns the module's name, and its blob for ``load_compiled`` if the cache could keep one.
    """
    header = ""
    for name in imports:
        require(name)
        header += f":- use_module({quote_atom(str(runtime_path(name)))}).\n"

    def new_module() -> tuple[str, str]:
        # A name is never used twice: an interrupted load leaves half a module behind.
        module = f"elvex_grammar_{os.urandom(8).hex()}"
        return module, f":- module({module}, []).\n{header}{clauses}"

    with _lock.current:
        module, text = new_module()
        with suppress(OSError), scratch_file(cache.writable_folder(), ".pl") as source:
            source.write_text(text, encoding="utf-8", errors="replace")
            if blob := _compile(source, _load_interruptibly):
                _loaded.add(module)
                return module, blob
        module, text = new_module()
        _load_interruptibly(f"elvex_bridge:load_text({module}, {quote_string(text)})")
        return module, None


def load_compiled(module: str, blob: str | None) -> bool:
    """Load what ``load_clauses`` once made. False means that it has to be made again."""
    with _lock.current:
        if module not in _loaded and blob and (qlf := cache.find_blob(blob)):
            with suppress(ElvexError):
                if _load_quietly(_loading(qlf)):
                    _loaded.add(module)
        return module in _loaded
