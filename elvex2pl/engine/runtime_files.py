"""The files of ``prolog/``, named like ``forest/texts``, and what each imports."""

import posixpath
import re
from pathlib import Path

from elvex2pl.folders import RUNTIME

RULE_GOALS = "rules/goal_expansion"
"""The module that compiled rules import."""

_IMPORT = re.compile(r"\n:- *(?:use_module|reexport)\(\s*(?:library\(([\w/]+)\)|([^\s,)]+))")


def runtime_path(name: str) -> Path:
    return RUNTIME / f"{name}.pl"


def runtime_imports(name: str, text: str) -> list[str]:
    """Name the runtime files that the file ``name``, whose content is ``text``, imports."""
    folder = posixpath.dirname(name)
    paths = (path.strip("'") for _, path in _IMPORT.findall(text) if path)
    return [posixpath.normpath(posixpath.join(folder, path)) for path in paths]


def library_imports(text: str) -> list[str]:
    return [library for library, _ in _IMPORT.findall(text) if library]
