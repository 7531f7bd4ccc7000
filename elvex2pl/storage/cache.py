"""The user's cache folder, which holds compiled Prolog. Anything in it may vanish or be damaged.

An *entry* is a small JSON file named by a key. It names *blobs*, which are files named by the
digest of their content. Both are written by rename and checked when read, so processes need no
lock, and whatever fails a check is simply built again.
"""

import json
import os
import re
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any

from elvex2pl.storage.output_files import replace_file

FORMAT = 1
"""Part of the folder's name, so that no version ever reads the files of another."""

_UNUSED_DAYS = 30
_DAY = 86400
_RACE_SECONDS = 60
_OWN_FILE = re.compile(r"[0-9a-f]{32}\.\w+|tables-.*\.index|\.scratch-.*")

Entry = dict[str, Any]
_fallback: Path | None = None


def folder() -> Path:
    """Return the cache folder, which may not exist yet."""
    if chosen := os.environ.get("ELVEX2PL_CACHE"):
        root = chosen
    elif os.path.isabs(shared := os.environ.get("XDG_CACHE_HOME", "")):
        root = f"{shared}/elvex2pl"
    elif sys.platform == "darwin":
        root = os.path.expanduser("~/Library/Caches/elvex2pl")
    else:
        root = os.path.expanduser("~/.cache/elvex2pl")
    return Path(os.path.abspath(root), f"v{FORMAT}")


def writable_folder() -> Path:
    """Return the cache folder or, if it cannot be written, one that lasts for this process."""
    global _fallback
    place = folder()
    with suppress(OSError):
        place.mkdir(mode=0o700, parents=True, exist_ok=True)
        if os.access(place, os.W_OK | os.X_OK):
            return place
    if _fallback is None:
        import atexit
        import tempfile

        _fallback = Path(tempfile.mkdtemp(prefix="elvex2pl-"))
        atexit.register(_remove_fallback, _fallback, os.getpid())
    return _fallback


def _remove_fallback(place: Path, owner: int) -> None:
    import shutil

    if os.getpid() == owner:
        shutil.rmtree(place, ignore_errors=True)


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()


def key_of(*parts: object) -> str:
    """Digest values whose ``repr`` is the same in every process."""
    return digest(ascii(parts).encode())


def stamp(path: str | Path) -> list[int] | None:
    """Return something that changes whenever a file does, without reading it."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]


def stamps(paths: Iterable[str | Path]) -> dict[str, list[int] | None]:
    return {str(path): stamp(path) for path in paths}


def unchanged(recorded: dict[str, list[int] | None]) -> bool:
    return all(stamp(path) == then for path, then in recorded.items())


def read_entry(key: str) -> Entry | None:
    try:
        check, _, body = (folder() / f"{key}.entry").read_bytes().partition(b"\n")
    except OSError:
        return None
    return json.loads(body) if check == digest(body).encode() else None


def write_entry(key: str, entry: Entry) -> None:
    """Store an entry if the disk allows, and drop the blobs that only its forerunner named."""
    body = json.dumps(entry).encode()
    with suppress(OSError):
        place, old = writable_folder(), read_entry(key) or {}
        replace_file(place / f"{key}.entry", digest(body).encode() + b"\n" + body)
        if old.get("qlf") not in (None, entry.get("qlf")):
            replaced = place / old["qlf"]
            # A young one may come from a process that is racing this one, and be about to load.
            if time.time() - replaced.stat().st_mtime > _RACE_SECONDS:
                replaced.unlink()


def keep_blob(data: bytes, suffix: str) -> Path:
    """Store bytes under their digest. Raises ``OSError``."""
    path = writable_folder() / f"{digest(data)}{suffix}"
    if not _is_whole(path):
        replace_file(path, data)
    return path


def find_blob(name: str) -> Path | None:
    """Return the path of a blob, once its content has been checked."""
    path = folder() / name
    return path if _is_whole(path) else None


def _is_whole(path: Path) -> bool:
    try:
        return digest(path.read_bytes()) == path.name.partition(".")[0]
    except OSError:
        return False


def prune() -> None:
    """Remove, at most once a day, what has long been unused and what killed processes left."""
    now = time.time()
    with suppress(OSError):
        mark = folder() / "pruned"
        if mark.exists() and now - mark.stat().st_mtime < _DAY:
            return
        mark.touch()
        for file in os.scandir(mark.parent):
            with suppress(OSError):
                status = file.stat()
                days = (now - max(status.st_atime, status.st_mtime)) / _DAY
                allowed = 1 if file.name.startswith(".") else _UNUSED_DAYS
                if days > allowed and _OWN_FILE.fullmatch(file.name):
                    os.unlink(file)
