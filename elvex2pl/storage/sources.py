"""Name a grammar: by its files, by a folder with a ``grammar.toml``, or by a shipped name."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.reporting.notices import warn
from elvex2pl.storage.encodings import known_encoding
from elvex2pl.storage.manifests import FILES as FILES
from elvex2pl.storage.manifests import MANIFEST as MANIFEST
from elvex2pl.storage.manifests import TABLE_FILES as TABLE_FILES
from elvex2pl.storage.manifests import (
    Manifest,
    find_manifest,
    known_dialect,
    read_chain,
    shipped_names,
)

ADDED_FILES = ("rules", "lexicon")
"""The kinds that a call can add to a grammar, by ``add_rules`` and its like."""

PathLike = str | os.PathLike[str]


class Sources(NamedTuple):
    """Where a grammar is, and how to read it. Messages show the paths as they stand here.

    The fields name the grammar's own files. Files that a call adds are a grammar without a
    folder, which extends the named one.
    """

    rules: Path | None = None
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
    more: tuple[tuple[str, Path], ...] = ()
    """Where a kind has several files, those after the first."""
    bases: tuple["Sources", ...] = ()
    """The grammars that this one extends, the deepest first. Their own ``bases`` are empty."""
    prolog: Path | None = None
    """The predicates that rules may call. Only the caller names it, never a grammar's own file."""

    def layers(self) -> tuple["Sources", ...]:
        return (*self.bases, self)

    def base(self, index: int = -1) -> "Sources":
        """Give one of the bases as a whole grammar."""
        return self.bases[index]._replace(bases=self.bases[:index])

    def own(self, kind: str) -> list[Path]:
        first = getattr(self, kind)
        return [first, *(path for of, path in self.more if of == kind)] if first else []

    def home(self) -> Path:
        """Give the folder or, failing that, the rules file by which the grammar is known."""
        named = self.bases[-1] if self.bases and not self.folder else self
        return named.folder or named.rules or Path()

    def manifests(self) -> list[Path]:
        return [Path(layer.folder or "", MANIFEST) for layer in self.layers()]

    def example_files(self) -> list[Path]:
        """Give the grammar's own or, failing that, those of the nearest base that has some."""
        return next((x.own("examples") for x in reversed(self.layers()) if x.examples), [])

    def editing_layer(self) -> "Sources":
        """Give the nearest layer that says how texts are post-edited."""
        return next((x for x in reversed(self.layers()) if x.postedit is not None), self)

    def tables(self) -> dict[str, Path]:
        """Give the tables of all layers by label: the kind, and from the second on its number."""
        counts: Counter[str] = Counter()
        tables = {}
        for layer in self.layers():
            for kind in TABLE_FILES:
                for path in layer.own(kind):
                    counts[kind] += 1
                    tables[f"{kind} {counts[kind]}" if counts[kind] > 1 else kind] = path
        return tables

    def with_tables(self, moved: Mapping[str, Path]) -> "Sources":
        """Give the same grammar with some of its tables, named by label, in other places."""
        paths = (moved.get(label, path) for label, path in self.tables().items())
        layers = []
        for layer in self.layers():
            files = {kind: layer.own(kind) for kind in (*FILES, "examples")}
            files |= {kind: [next(paths) for _ in files[kind]] for kind in TABLE_FILES}
            layers.append(layer._replace(**_file_fields(files)))
        return _stacked(layers)


def find_sources(
    grammar: PathLike | None = None,
    *,
    dialect: str | None = None,
    confine: bool = False,
    encoding: str | None = None,
    add_rules: PathLike | Iterable[PathLike] | None = None,
    add_lexicon: PathLike | Iterable[PathLike] | None = None,
    prolog: PathLike | None = None,
    **files: PathLike | None,
) -> Sources:
    """Combine a named grammar with single files, which take the place of its own or add to it.

    With neither name nor rules, the working directory is the grammar if it has a ``grammar.toml``.
    """
    given = {kind: [Path(path)] for kind, path in files.items() if path is not None}
    if dialect is not None:
        dialect = known_dialect(str(dialect), NOWHERE)
    if encoding is not None:
        encoding = known_encoding(encoding)
    if grammar is None and "rules" not in given:
        if not os.path.isfile(MANIFEST):
            fix = f"Give -g with a folder or a name ({', '.join(shipped_names())}), or --rules."
            raise ElvexError(Diagnostic(NOWHERE, "no grammar was named", fix=fix))
        grammar = "."
    if grammar is None:
        layers = [_loose_layer(given, confine)]
    else:
        *bases, named = chain = read_chain(find_manifest(os.fspath(grammar)), confine, encoding)
        for kind, (path,) in given.items():
            if dropped := [own for own in named.files.get(kind, ()) if _drops(path, own)]:
                warn(_replacement(kind, path, dropped[0]))
        layers = list(map(_layer, [*bases, named._replace(files=named.files | given)]))
        dialect = dialect or _stated_dialect(chain)
    added = {"rules": _paths(add_rules), "lexicon": _paths(add_lexicon)}
    if any(added.values()):
        layers.append(_loose_layer(added, confine))
    if prolog is not None:
        layers[-1] = layers[-1]._replace(prolog=Path(prolog))
    shared: dict[str, Any] = {"dialect": dialect, "encoding": encoding}
    shared["hint_210"] = layers[0].entries is not None
    return _stacked([layer._replace(**shared) for layer in layers])


def _paths(given: PathLike | Iterable[PathLike] | None) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else list(map(Path, given or ()))


def _file_fields(files: Mapping[str, Sequence[Path]]) -> dict[str, Any]:
    more = tuple((kind, path) for kind, paths in files.items() for path in paths[1:])
    return {kind: paths[0] for kind, paths in files.items() if paths} | {"more": more}


def _once_each(files: Mapping[str, Sequence[Path]]) -> dict[str, Any]:
    return _file_fields({kind: list(dict.fromkeys(paths)) for kind, paths in files.items()})


def _layer(manifest: Manifest) -> Sources:
    return Sources(
        confine=manifest.confine,
        folder=manifest.path.parent,
        postedit=manifest.settings.get("postedit"),
        **_once_each(manifest.files),
    )


def _loose_layer(files: Mapping[str, Sequence[Path]], confine: bool) -> Sources:
    first = (files["rules"] or files["lexicon"])[0]
    return Sources(confine=first.parent if confine else None, **_once_each(files))


def _stacked(layers: Sequence[Sources]) -> Sources:
    return layers[-1]._replace(bases=tuple(layers[:-1]))


def _stated_dialect(chain: Sequence[Manifest]) -> str | None:
    stating = [manifest for manifest in chain if "dialect" in manifest.settings]
    for manifest in stating[1:]:
        own, base = manifest.settings["dialect"], stating[0].settings["dialect"]
        if own != base:
            message = f"this grammar is in {own}, but extends {stating[0].path.parent}, in {base}"
            fix = "An extension has the dialect of its base: drop this line."
            raise ElvexError(manifest.mistake("dialect", message, fix))
    return stating[0].settings["dialect"] if stating else None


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
    if kind in ADDED_FILES:
        fix = f"To add to the grammar, give it as --add-{kind}, or in Python as add_{kind}."
    else:
        fix = f"To add to the grammar, name this file in a {MANIFEST} that extends it."
    return Diagnostic(Span(str(given)), message, "warning", fix=fix)
