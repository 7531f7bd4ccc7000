"""Join the files of ``prolog/`` into the runtime of a compiled file.

They lose their module headers and their imports of each other. That is why no two of them define
the same predicate.
"""

import re
from collections.abc import Iterator, Mapping

from elvex2pl.engine.runtime_files import runtime_imports, runtime_path
from elvex2pl.storage.cache import digest

_DIRECTIVE_END = r"\)\.[ \t]*(?:%.*)?\n"
_HEADER = re.compile(rf"^:- *module\(\w+,\s*(?s:.*?)\]\s*{_DIRECTIVE_END}", re.MULTILINE)
_DROPPED = re.compile(
    r"^:- *(?:(?:use_module|reexport)\(\s*[\w'./]+\s*(?:,(?s:.*?))??|encoding\(utf8)"
    + _DIRECTIVE_END,
    re.MULTILINE,
)
_LIBRARY = re.compile(
    rf"^:- *(use_module|autoload)\(\s*library\(([\w/]+)\)\s*"
    rf"(?:,\s*\[([^]]*)\]\s*)?{_DIRECTIVE_END}",
    re.MULTILINE,
)
_OPTIMISED = ":- set_prolog_flag(optimise, true).\n"
_PLAIN = ":- set_prolog_flag(optimise, false).\n"


class Runtime:
    def __init__(self) -> None:
        self._files: dict[str, str] = {}
        _gather("compiled_file", self._files, ())
        self.version = digest(self.whole().encode())[:8]
        header = self._files["interface"].partition("]).")[0]
        self.exports: list[str] = re.findall(r"\w+//?\d+", header)
        """What a compiled file exports."""

    def whole(self) -> str:
        return _joined(self._files)

    def modules(self, name: str) -> dict[str, str]:
        """Give the text of each file of a shared runtime. Its parser is loaded on demand."""
        parser = {file: text for file, text in self._files.items() if file.startswith("parser/")}
        others = {file: text for file, text in self._files.items() if file not in parser}
        inheriting = f":- add_import_module({name}_parser, {name}, start).\n"
        return {
            "runtime.pl": f":- encoding(utf8).\n:- module({name}, []).\n{_joined(others)}\n"
            f"{inheriting}:- discontiguous '$autoload'/3.\n"
            ":- autoload(parser, [plain_reading/5]).\n",
            "parser.pl": f":- encoding(utf8).\n:- module({name}_parser, [plain_reading/5]).\n"
            f"{inheriting}{_joined(parser)}",
        }


def _joined(files: Mapping[str, str]) -> str:
    imports = _library_imports("".join(files.values()))
    return "".join([*imports, *(_flattened(name, text) for name, text in files.items())])


def _gather(name: str, runtime: dict[str, str], importers: tuple[str, ...]) -> None:
    """Add a runtime file after those that it imports."""
    if name not in runtime and name not in importers:
        text = runtime_path(name).read_text(encoding="utf-8")
        for imported in runtime_imports(name, text):
            _gather(imported, runtime, (*importers, name))
        runtime[name] = text


def _library_imports(text: str) -> Iterator[str]:
    """Import each library once, since autoloading a predicate twice is an error."""
    uses: dict[str, list[tuple[str, str]]] = {}
    for directive, library, names in _LIBRARY.findall(text):
        uses.setdefault(library, []).append((directive, names))
    for library, found in sorted(uses.items()):
        lazy = all(directive == "autoload" for directive, _ in found)
        wanted = sorted({name.strip() for _, names in found for name in names.split(",")})
        listed = "" if "" in wanted else f", [{', '.join(wanted)}]"
        yield f":- {'autoload' if lazy else 'use_module'}(library({library}){listed}).\n"


def _flattened(name: str, text: str) -> str:
    for pattern in (_HEADER, _LIBRARY, _DROPPED):
        text = pattern.sub("", text)
    # A file has one module comment, and a flag lasts to its end.
    text = text.replace("/** <module> ", "/* ").strip()
    return f"\n% Runtime: {name}.pl\n\n{text}\n{_PLAIN if _OPTIMISED in text else ''}"
