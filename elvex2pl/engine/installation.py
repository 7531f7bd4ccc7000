"""Find the SWI-Prolog that the user asks for: by the environment, or else by ``swipl`` on PATH."""

import os
import re
import shutil
import sys
from pathlib import Path

from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError
from elvex2pl.storage import cache

LIBRARY, HOME = "LIBSWIPL_PATH", "SWI_HOME_DIR"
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


def find_installation() -> dict[str, str]:
    """Give both variables that point pyswip to a Prolog, or neither, to let it search."""
    library, home = os.environ.get(LIBRARY), os.environ.get(HOME)
    if home and not _is_home(Path(home)):
        raise ElvexError(f"{HOME} is {home}, which is not SWI-Prolog's folder: unset it")
    if not library:
        return _on_path()
    if os.path.dirname(library) and not os.path.isfile(library):
        raise ElvexError(f"{LIBRARY} is {library}, which is not a file: correct it or unset it")
    return {LIBRARY: library, HOME: home or _home_of(library)}


def not_installed(cause: str) -> ElvexError:
    found = (command for tool, command in _PACKAGE_MANAGERS.items() if shutil.which(tool))
    command = next(found, _INSTALL.get(sys.platform, "your system's package manager"))
    return ElvexError(Diagnostic(NOWHERE, cause, fix=f"Install it with: {command}"))


def _is_home(folder: Path) -> bool:
    return any(os.path.exists(folder / name) for name in ("boot.prc", "library/lists.pl"))


def _home_of(library: str) -> str:
    """Prolog aborts the process on another version's folder, so this never guesses."""
    real = Path(library).resolve()
    if home := next(filter(_is_home, real.parents), None):
        return str(home)
    usual = _on_path()
    if usual and Path(usual[LIBRARY]).resolve() == real:
        return usual[HOME]
    message = f"{LIBRARY} is {library}, and that SWI-Prolog's own folder was not found"
    raise ElvexError(Diagnostic(NOWHERE, message, fix=f"Set {HOME} to the folder of its boot.prc."))


def _on_path() -> dict[str, str]:
    program = shutil.which("swipl")
    if program is None:
        return {}
    key = cache.key_of("installation", program, cache.stamp(program), os.environ.get(HOME))
    known = cache.read_entry(key)
    if known and cache.unchanged(known["stamps"]):
        return dict(known["place"])
    place = _ask(program)
    # A program outside the installation may be a version manager's, whose choice can change.
    if place and Path(program).resolve().is_relative_to(Path(place[HOME]).resolve()):
        cache.write_entry(key, {"place": place, "stamps": cache.stamps(place.values())})
    return place


def _ask(program: str) -> dict[str, str]:
    import subprocess

    question = [program, "--dump-runtime-variables"]
    try:
        done = subprocess.run(question, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError as error:
        raise ElvexError(f"{program} cannot be run: {error.strerror}") from None
    told = dict(re.findall(r'(PL\w+)="(.*)"', os.fsdecode(done.stdout)))
    if "PLBASE" not in told:
        said = (done.stderr or done.stdout).decode(errors="replace").strip()
        cause = said or f"it ended with status {done.returncode}"
        raise ElvexError(f"{program} does not say where SWI-Prolog is: {cause}")
    if told.get("PLSHARED") == "no":
        raise not_installed(f"{program} is a SWI-Prolog that was built without its shared library")
    # Before 9.0.1 the library is not named.
    library = told.get("PLLIBSWIPL")
    return {LIBRARY: library, HOME: told["PLBASE"]} if library else {}
