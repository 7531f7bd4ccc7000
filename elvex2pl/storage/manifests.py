"""Find and read a ``grammar.toml``, and those of the grammars that it extends."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.storage.files import is_within, read_text

MANIFEST = "grammar.toml"
MANIFEST_FORMAT = 1
"""It rises only when a key changes its meaning: a release refuses the keys that it lacks."""
TABLE_FILES = ("pattern", "morpho", "entries")
FILES = ("rules", "lexicon", "macros", *TABLE_FILES)

_PATH_KEYS = (*FILES, "examples")
_TEXT_KEYS = ("extends", "dialect", "postedit")
_KEYS = ("format", "description", *_PATH_KEYS, *_TEXT_KEYS)


class Manifest(NamedTuple):
    path: Path
    lines: list[str]
    files: dict[str, list[Path]]
    settings: dict[str, str]
    confine: Path | None
    """The folder that its files may not leave."""

    def mistake(self, key: str, message: str, fix: str = "") -> Diagnostic:
        line = next((row for row in self.lines if row.lstrip(' \t["').startswith(key)), "")
        span = Span(str(self.path), self.lines.index(line) + 1 if line else 0)
        return Diagnostic(span, message, source_line=line, fix=fix)


def shipped_names() -> list[str]:
    return sorted(path.parent.name for path in SHIPPED.glob(f"*/{MANIFEST}"))


def find_manifest(name: str, folder: Path = Path()) -> Path:
    """Seek a grammar from ``folder``, and then among the shipped ones."""
    place = folder / name
    if os.path.isfile(place) and name.endswith(".toml"):
        return place
    if name and os.path.isfile(place / MANIFEST):
        return place / MANIFEST
    names = shipped_names()
    if os.path.normpath(name) in names:
        return SHIPPED / os.path.normpath(name) / MANIFEST
    if name and os.path.isdir(place):
        message, fix = f"this folder has no {MANIFEST}", "Name its files with --rules, --lexicon…"
    elif name and os.path.exists(place):
        message, fix = "this is a file, not a grammar's folder", "Name a file with --rules."
    else:
        message = "there is no such folder or shipped grammar"
        fix = did_you_mean(name, names) or f"The shipped grammars are {', '.join(names)}."
    raise ElvexError(Diagnostic(Span(name), message, fix=fix))


def known_dialect(name: str, span: Span) -> str:
    if name not in DIALECTS:
        message = f"there is no dialect {name}: the dialects are {', '.join(DIALECTS)}"
        raise ElvexError(Diagnostic(span, message))
    return name


def read_chain(path: Path, confine: bool, encoding: str | None) -> list[Manifest]:
    """Give the manifest at ``path`` last, after those of its bases."""
    chain = [_read_manifest(path, path.parent if confine else None, encoding)]
    seen = [os.path.realpath(path)]
    while "extends" in chain[-1].settings:
        base, folder = _base_of(chain[-1])
        if (real := os.path.realpath(base)) in seen:
            members = [each.path for each in chain[seen.index(real) :]]
            circle = " → ".join(str(member.parent) for member in (*members, members[0]))
            message = f"these grammars extend each other in a circle: {circle}"
            raise ElvexError(chain[-1].mistake("extends", message))
        seen.append(real)
        chain.append(_read_manifest(base, folder, encoding))
    return chain[::-1]


def _base_of(manifest: Manifest) -> tuple[Path, Path | None]:
    """Give the manifest of the base, and the folder to which that is confined."""
    name, confine = manifest.settings["extends"], manifest.confine
    place = manifest.path.parent / name
    is_shipped = os.path.normpath(name) in shipped_names()
    fix = "A confined grammar can extend a shipped one, or a folder inside its own."
    outside = manifest.mistake("extends", f"{name} is outside the grammar's folder", fix)
    if confine and not is_shipped and not is_within(place, confine):
        raise ElvexError(outside)
    try:
        path = find_manifest(name, manifest.path.parent)
    except ElvexError as error:
        cause = error.diagnostics[0]
        fix = "" if name and os.path.exists(place) else cause.fix
        message = f"cannot extend {name or 'an empty name'}: {cause.message}"
        raise ElvexError(manifest.mistake("extends", message, fix)) from None
    if is_shipped and path.parent.parent == SHIPPED:
        return path, confine and path.parent
    if confine and not is_within(path, confine):
        raise ElvexError(outside)
    # Dropping a .. is wrong where it follows a link.
    short = Path(os.path.normpath(path))
    is_same = os.path.realpath(short.parent) == os.path.realpath(path.parent)
    return short if is_same else path, confine


def _read_manifest(path: Path, confine: Path | None, encoding: str | None) -> Manifest:
    text = read_text(path, encoding=encoding)
    table = _parse_toml(text, str(path))
    manifest = Manifest(path, text.split("\n"), {}, {}, confine)
    mistake = manifest.mistake
    version = table.pop("format", MANIFEST_FORMAT)
    if type(version) is not int or version < 1:
        raise ElvexError(mistake("format", "the format is a whole number", "Write format = 1."))
    if version > MANIFEST_FORMAT:
        message = f"this file has format {version}, and this elvex2pl reads only {MANIFEST_FORMAT}"
        raise ElvexError(mistake("format", message, "Upgrade elvex2pl."))
    mistakes = []
    for key, value in table.items():
        values = value if key in _PATH_KEYS and isinstance(value, list) else [value]
        if key not in _KEYS:
            fix = did_you_mean(key, _KEYS) or f"The keys are {', '.join(_KEYS)}."
            mistakes.append(mistake(key, f"{key} is not a key of {MANIFEST}", fix))
        elif not all(isinstance(each, str) and "\0" not in each for each in values):
            several = ", or a list of such" * (key in _PATH_KEYS)
            message = f"the value of {key} must be one text, in quotes{several}"
            mistakes.append(mistake(key, message))
        elif key in _PATH_KEYS:
            manifest.files[key] = [_as_stored(path.parent, name) for name in values]
            for name, file in zip(values, manifest.files[key], strict=True):
                if confine and not is_within(file, confine):
                    mistakes.append(mistake(key, f"{name} is outside the grammar's folder"))
        elif key in _TEXT_KEYS:
            manifest.settings[key] = value
    if table.get("rules", []) == [] and "extends" not in table:
        fix = 'Only a grammar that has extends = "NAME" can do without rules.'
        mistakes.append(Diagnostic(Span(str(path)), 'the line rules = "FILE" is missing', fix=fix))
    if mistakes:
        raise ElvexError(*mistakes)
    if "dialect" in manifest.settings:
        known_dialect(manifest.settings["dialect"], mistake("dialect", "").span)
    return manifest


def _as_stored(folder: Path, name: str) -> Path:
    """Text is read with composed accents, and a file from macOS may be named with the others."""
    if not name.isascii() and not os.path.exists(folder / name):
        decomposed = folder / normalize("NFD", name)
        if os.path.exists(decomposed):
            return decomposed
    return folder / name


def _parse_toml(text: str, name: str) -> dict[str, Any]:
    import tomllib

    # TOML knows no no-break space, so those outside strings become plain ones.
    plain = text
    if not text.isascii():
        outside = r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)|[^\S\n\t ]"""
        plain = re.sub(outside, lambda found: found[1] or " ", text)
    try:
        return tomllib.loads(plain)
    except RecursionError:
        raise ElvexError(Diagnostic(Span(name), "the values are nested too deeply")) from None
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        lines = text.split("\n")
        number, column = [int(part) for part in re.findall(r"\d+", place)] or (len(lines), 0)
        line = lines[number - 1]
        fix = 'Each line reads key = "value".'
        if re.search("[“”‘’«»]", line):
            fix = 'Use straight quotes ("), not curly ones.'
        elif "\\" in line:
            fix = "Write / between folders, on every system."
        message = f"this is not TOML: {cause[0].lower()}{cause[1:]}"
        span = Span(name, number, column)
        raise ElvexError(Diagnostic(span, message, source_line=line, fix=fix)) from None
