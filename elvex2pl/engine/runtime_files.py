"""What a file of ``prolog/`` imports."""

import re

_IMPORT = re.compile(r"\n:- *(?:use_module|reexport)\(\s*(?:(\w+)\s*[,)]|library\(([\w/]+)\))")


def sibling_imports(text: str) -> list[str]:
    return [sibling for sibling, _ in _IMPORT.findall(text) if sibling]


def library_imports(text: str) -> list[str]:
    return [library for _, library in _IMPORT.findall(text) if library]
