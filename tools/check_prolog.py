"""Check the structure of prolog/: its layers, its records, and undefined or uncalled predicates.

Usage: python tools/check_prolog.py
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from elvex2pl.engine.runtime_files import runtime_imports
from elvex2pl.folders import PACKAGE, RUNTIME

LAYERS = (
    "core",
    "values",
    "lexicon",
    "generator",
    "rules",
    "forest",
    "postedit",
    "parser/constraints",
    "parser/words",
    "parser/compiler",
    "parser/chart",
    "parser/search",
    "parser/verify",
    "parser",
    "api",
    ".",
    "commands",
)
"""The folders, lowest first. A file imports from its own and from those before it."""

_COMMENT = re.compile(r"^/\*(?s:.*?)\*/$|(?:^|\s)%(?:[ !].*)?$", re.MULTILINE)
_CLAUSE_END = re.compile(r"(?<=\.)\n(?=\S)")
_NAME = re.compile(r"\b[a-z]\w*")
_HOOKS = {"term_expansion", "prolog", "user"}
"""What starts a clause that Prolog itself calls."""


class Runtime:
    def __init__(self, folder: Path, callers: str) -> None:
        """``callers`` is the text of the Python code, which calls predicates by name."""
        self._folder = folder
        self._code = {
            path.relative_to(folder).with_suffix("").as_posix(): _COMMENT.sub(
                "", path.read_text(encoding="utf-8")
            )
            for path in sorted(folder.rglob("*.pl"))
        }
        interface = self._code.get("interface", "").partition("]).")[0]
        self._called_outside = set(_NAME.findall(callers + interface))
        self._imports = {name: runtime_imports(name, code) for name, code in self._code.items()}
        self._used = {name: self._used_names(name) for name in self._code}

    def faults(self) -> Iterator[str]:
        for name in self._code:
            for check in (self._layer_faults, self._record_faults, self._uncalled):
                yield from (f"{name}.pl: {fault}" for fault in check(name))
        yield from self._undefined()

    def _layer_faults(self, name: str) -> Iterator[str]:
        if _folder_of(name) not in LAYERS:
            yield "its folder is not among the LAYERS"
            return
        allowed = LAYERS[: LAYERS.index(_folder_of(name)) + 1]
        for imported in self._imports[name]:
            if _folder_of(imported) not in allowed:
                yield f"imports {imported}.pl, which is in a higher layer"

    def _record_faults(self, name: str) -> Iterator[str]:
        """A record that is not declared when a file loads would stay a dict, and never match."""
        below = self._reached(name)
        for home, code in self._code.items():
            for record in re.findall(r"^:- record\((\w+)\(", code, re.MULTILINE):
                if re.search(rf"\b{record}\{{", self._code[name]) and not (
                    home in below and "core/records" in self._imports[name]
                ):
                    yield f"uses the record {record} without core/records.pl and {home}.pl"

    def _uncalled(self, name: str) -> Iterator[str]:
        clauses = self._clauses(name)
        declarations = "".join(c for c in clauses if c.startswith((":- module", ":- public")))
        exported = set(_NAME.findall(declarations))
        outside = self._called_outside.union(
            *(used for other, used in self._used.items() if other != name)
        )
        defined = {head[0] for clause in clauses if (head := _NAME.match(clause))} - _HOOKS
        for predicate in sorted(defined - self._used[name]):
            if predicate not in exported or predicate not in outside:
                yield f"nothing calls {predicate}"
        for clause in clauses:
            if clause.startswith(":- use_module"):
                for imported in re.findall(r"(\w+)//?\d", clause):
                    if imported not in self._used[name]:
                        yield f"imports {imported} and does not call it"

    def _undefined(self) -> Iterator[str]:
        files = ",".join(f"'{name}.pl'" for name in self._code)
        loading = f"load_files([{files}],[imports([]),if(not_loaded)])"
        goal = f"dynamic(elvex_host:may_continue/0),{loading},list_undefined"
        words = ["swipl", "-q", "-f", "none", "-g", goal, "-t", "halt"]
        done = subprocess.run(words, cwd=self._folder, capture_output=True, encoding="utf-8")
        if done.stderr or done.returncode:
            yield done.stderr

    def _clauses(self, name: str) -> list[str]:
        return _CLAUSE_END.split(re.sub(r"\s*\n\s*\n", "\n", self._code[name]))

    def _used_names(self, name: str) -> set[str]:
        """The names that clauses mention, other than that of their own predicate."""
        used: set[str] = set()
        for clause in self._clauses(name):
            if not re.match(r":- *(module|use_module|reexport|public|meta_predicate)", clause):
                names = _NAME.findall(clause)
                used |= set(names) - set(names[:1])
        return used

    def _reached(self, name: str) -> set[str]:
        reached = [name]
        for file in reached:
            reached += set(self._imports.get(file, ())) - set(reached)
        return set(reached)


def _folder_of(name: str) -> str:
    return str(PurePosixPath(name).parent)


if __name__ == "__main__":
    python = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    sys.exit("\n".join(Runtime(RUNTIME, python).faults()) or None)
