"""Name a grammar: by its files, by a folder with a ``grammar.toml``, or by a shipped name."""

import os
import re
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.folders import SHIPPED
from elvex2pl.reporting.notices import warn
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.storage.encodings import known_encoding
from elvex2pl.storage.files import is_within, read_text

MANIFEST = "grammar.toml"
MANIFEST_FORMAT = 1
TABLE_FILES = ("pattern", "morpho", "entries")
FILES = ("rules", "lexicon", "macros", *TABLE_FILES)

_PATH_KEYS = (*FILES, "examples")
_TEXT_KEYS = ("dialect", "postedit")
_KEYS = ("format", "description", *_PATH_KEYS, *_TEXT_KEYS)

PathLike = str | os.PathLike[str]


class Sources(NamedTuple):
    """Where a grammar is, and how to read it. Messages show the paths as they stand here."""

    rules: Path
    lexicon: Path | None = None
    macros: Path | None = None
    pattern: Path | None = None
    morpho: Path | None = None
    entries: Path | None = None
    built: Path | None = None
    """The prefix of a lexicon that ``elvexlexicon`` or ``elvexbuildlexicon`` made."""
    dialect: str | None = None
    """None lets the files decide."""
    hint_210: bool = False
    """The call suggests 2.10, which holds unless the files show 2.17."""
    confine: Path | None = None
    """The folder that no ``#include`` may leave."""
    folder: Path | None = None
    """The folder of the ``grammar.toml``, if there is one."""
    examples: Path | None = None
    postedit: str | None = None
    hint_227: bool = False
    """The call suggests 2.27, which holds unless the files show an earlier version."""
    encoding: str | None = None
    """That of the files which are not Unicode. None has them read as Western text."""


def shipped_names() -> list[str]:
    return sorted(path.parent.name for path in SHIPPED.glob(f"*/{MANIFEST}"))


def find_sources(
    grammar: PathLike | None = None,
    *,
    dialect: str | None = None,
    confine: bool = False,
    encoding: str | None = None,
    **files: PathLike | None,
) -> Sources:
    """Combine a named grammar with single files, which take the place of its own.

    With neither, the working directory is the grammar if it has a ``grammar.toml``.
    """
    given: dict[str, Any] = {name: Path(path) for name, path in files.items() if path is not None}
    if dialect is not None:
        given["dialect"] = _known_dialect(str(dialect), NOWHERE)
    if encoding is not None:
        given["encoding"] = known_encoding(encoding)
    if grammar is None and "rules" not in given:
        if not os.path.isfile(MANIFEST):
            fix = f"Give -g with a folder or a name ({', '.join(shipped_names())}), or --rules."
            raise ElvexError(Diagnostic(NOWHERE, "no grammar was named", fix=fix))
        grammar = "."
    if grammar is not None:
        own = _read_manifest(_find_manifest(os.fspath(grammar)), confine, given.get("encoding"))
        for kind in FILES:
            if kind in own and kind in given and _drops(given[kind], own[kind]):
                warn(_replacement(kind, given[kind], own[kind]))
        given = own | given
    sources = Sources(**given)
    if confine:
        sources = sources._replace(confine=sources.folder or sources.rules.parent)
    return sources._replace(hint_210=sources.entries is not None)


def _drops(given: Path, own: Path) -> bool:
    """Tell whether a file neither is, holds nor includes the one whose place it takes."""
    if not (os.path.isfile(own) and os.path.exists(given)):
        return False
    if not os.path.isfile(given):
        return True  # A pipe can be read only once.
    try:
        new, old = given.read_bytes(), own.read_bytes()
    except OSError:
        return False
    named = re.findall(rb'(?m)^\W*#include[ \t]*(?:"(.*?)"|(.*?)\s*(?:\s//.*)?$)', new)
    paths = (base / os.fsdecode(a or b) for a, b in named for base in (given.parent, Path()))
    if any(os.path.exists(path) and path.samefile(own) for path in paths):
        return False
    return not set(old.splitlines()) <= set(new.splitlines())


def _replacement(kind: str, given: Path, own: Path) -> Diagnostic:
    message = f"this file replaces the grammar's {own.name}, and does not add to it"
    if kind in TABLE_FILES:
        fix = f"To add rows, put them at the end of a copy of {own.absolute()}"
    else:
        fix = f'To add to it, start this file with: #include "{own.absolute()}"'
    return Diagnostic(Span(str(given)), message, "warning", fix=fix)


def _find_manifest(name: str) -> Path:
    if os.path.isfile(name) and name.endswith(".toml"):
        return Path(name)
    for folder in (Path(name), SHIPPED / name):
        if name and os.path.isfile(folder / MANIFEST):
            return folder / MANIFEST
    names = shipped_names()
    if os.path.isdir(name):
        message, fix = f"this folder has no {MANIFEST}", "Name its files with --rules, --lexicon…"
    elif os.path.exists(name):
        message, fix = "this is a file, not a grammar's folder", "Name a file with --rules."
    else:
        message = "there is no such folder or shipped grammar"
        fix = did_you_mean(name, names) or f"The shipped grammars are {', '.join(names)}."
    raise ElvexError(Diagnostic(Span(name), message, fix=fix))


def _known_dialect(name: str, span: Span) -> str:
    if name not in DIALECTS:
        message = f"there is no dialect {name}: the dialects are {', '.join(DIALECTS)}"
        raise ElvexError(Diagnostic(span, message))
    return name


def _read_manifest(path: Path, confine: bool, encoding: str | None) -> dict[str, Any]:
    text = read_text(path, encoding=encoding)
    table = _parse_toml(text, str(path))
    lines = text.split("\n")

    def mistake(key: str, message: str, fix: str = "") -> Diagnostic:
        line = next((row for row in lines if row.lstrip(' \t["').startswith(key)), "")
        span = Span(str(path), lines.index(line) + 1 if line else 0)
        return Diagnostic(span, message, source_line=line, fix=fix)

    version = table.pop("format", MANIFEST_FORMAT)
    if type(version) is not int or version < 1:
        raise ElvexError(mistake("format", "the format is a whole number", "Write format = 1."))
    if version > MANIFEST_FORMAT:
        message = f"this file has format {version}, and this elvex2pl reads only {MANIFEST_FORMAT}"
        raise ElvexError(mistake("format", message, "Upgrade elvex2pl."))
    mistakes = []
    found: dict[str, Any] = {"folder": path.parent}
    for key, value in table.items():
        if key not in _KEYS:
            fix = did_you_mean(key, _KEYS) or f"The keys are {', '.join(_KEYS)}."
            mistakes.append(mistake(key, f"{key} is not a key of {MANIFEST}", fix))
        elif not isinstance(value, str) or "\0" in value:
            mistakes.append(mistake(key, f"the value of {key} must be one text, in quotes"))
        elif key in _PATH_KEYS:
            found[key] = _as_stored(path.parent, value)
            if confine and not is_within(found[key], path.parent):
                mistakes.append(mistake(key, f"{value} is outside the grammar's folder"))
        elif key in _TEXT_KEYS:
            found[key] = value
    if "rules" not in table:
        mistakes.append(Diagnostic(Span(str(path)), 'the line rules = "FILE" is missing'))
    if mistakes:
        raise ElvexError(*mistakes)
    if "dialect" in found:
        _known_dialect(found["dialect"], mistake("dialect", "").span)
    return found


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
