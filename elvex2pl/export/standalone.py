"""Write a grammar and the runtime as one Prolog module, which needs no Python.

The runtime's files are joined without their module headers and their imports of each other.
That is why no two of them define the same predicate.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from elvex2pl import __version__
from elvex2pl.engine.runtime_files import RULE_GOALS, runtime_imports, runtime_path
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.parsing.facts import parsing_facts
from elvex2pl.syntax.prolog_text import quote_atom

_DIRECTIVE_END = r"\)\.[ \t]*(?:%.*)?\n"
_HEADER = re.compile(rf"^:- *module\(\w+,\s*((?s:.*?)\])\s*{_DIRECTIVE_END}", re.MULTILINE)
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


def standalone_text(files: GrammarFiles, target: Path | None) -> str:
    """Give the text of the file ``target``, and write any index that it needs beside it."""
    clauses, tables = files.clauses(), files.tables()
    if target is None and tables.index is not None:
        fix = "Name the output with -o FILE.pl."
        message = "this lexicon is big enough to need a companion file"
        raise ElvexError(Diagnostic(Span(), message, fix=fix))
    runtime: dict[str, str] = {}
    for name in (RULE_GOALS, "interface"):
        _gather(name, runtime, ())
    grammar = (files.sources.folder or files.sources.rules).absolute().name
    module = quote_atom(f"elvex2pl_{target.stem if target else grammar.partition('.')[0]}")
    return "".join(
        [
            ":- encoding(utf8).\n",
            f":- module({module},\n          {_exports('interface', runtime)}).\n\n",
            f"% Compiled by elvex2pl {__version__} from {quote_atom(grammar)}.\n",
            '% The runtime comes first. The grammar starts at "% Grammar".\n\n',
            *_library_imports("".join(runtime.values())),
            *(_flattened(name, text) for name, text in runtime.items()),
            "\n% The grammar has no records, and a term expansion of its own.\n",
            ":- abolish(term_expansion/2).\n",
            "\n% Grammar\n\n",
            clauses,
            "\n% What parse/3 needs of the rules\n\n",
            parsing_facts(files.tree(), files.limits),
            tables.export(target) if target else tables.text,
        ]
    )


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


def _exports(name: str, runtime: dict[str, str]) -> str:
    header = _HEADER.search(runtime[name])
    assert header, f"{name}.pl has no module header"
    return header[1]


def _flattened(name: str, text: str) -> str:
    for pattern in (_HEADER, _LIBRARY, _DROPPED):
        text = pattern.sub("", text)
    # A file has one module comment, and a flag lasts to its end.
    text = text.replace("/** <module> ", "/* ").strip()
    return f"\n% Runtime: {name}.pl\n\n{text}\n{_PLAIN if _OPTIMISED in text else ''}"
