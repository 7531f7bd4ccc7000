"""Write a grammar as a Prolog module that needs no Python: alone, or beside a shared runtime.

``prolog/compiled_file.pl`` describes the modules that such a file loads into.
"""

import os
from pathlib import Path

from elvex2pl import __version__
from elvex2pl.compiler import compile_grammar
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.export.places import Places
from elvex2pl.export.postedit_facts import postedit_facts
from elvex2pl.export.runtime import Runtime
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.parsing.facts import parsing_facts
from elvex2pl.storage.manifests import MANIFEST
from elvex2pl.storage.output_files import write_output, writing
from elvex2pl.syntax.prolog_text import quote_atom

RUNTIME_FOLDER = "elvex2pl_runtime"


def grammar_name(files: GrammarFiles) -> str:
    return Path(os.path.abspath(files.sources.home())).name.partition(".")[0] or "grammar"


def standalone_text(files: GrammarFiles, target: Path | None) -> str:
    """Give the text of the file ``target``, and write any index that it needs beside it."""
    public, runtime = f"elvex2pl_{target.stem if target else grammar_name(files)}", Runtime()
    own = quote_atom(f"{public} runtime")
    grammar = _grammar(files, target, public, own)
    return (
        f"{_header(files, public, runtime)}"
        '% The runtime comes first. The grammar starts at "% Grammar".\n\n'
        f":- '$set_source_module'({own}).\n{runtime.whole()}\n% Grammar\n\n{grammar}"
    )


def write_split(files: GrammarFiles, target: Path) -> None:
    """Write ``target`` with the grammar alone, and the runtime in a folder beside it.

    Each version of the runtime has its own subfolder and module, so older files keep theirs.
    """
    public, runtime = f"elvex2pl_{target.stem}", Runtime()
    place = f"{RUNTIME_FOLDER}/{runtime.version}"
    shared = f"{RUNTIME_FOLDER}_{runtime.version}"
    with writing(target.parent, "in this folder"):
        (target.parent / place).mkdir(parents=True, exist_ok=True)
    grammar = _grammar(files, target, public, f"{shared}_parser")
    for name, text in runtime.modules(shared).items():
        write_output(target.parent / place / name, text)
    loading = (
        f":- if(\\+ current_module({shared})).\n:- use_module('{place}/runtime', []).\n:- endif.\n"
    )
    write_output(target, f"{_header(files, public, runtime)}{loading}{grammar}")


def _header(files: GrammarFiles, public: str, runtime: Runtime) -> str:
    exports = _listed(runtime.exports, " " * 10)
    source = (files.sources.rules or files.sources.lexicon or Path(MANIFEST)).name
    return (
        f":- encoding(utf8).\n:- module({quote_atom(public)},\n{exports}).\n\n"
        f"% Compiled by elvex2pl {__version__} from {quote_atom(source)}.\n"
    )


def _grammar(files: GrammarFiles, target: Path | None, public: str, runtime: str) -> str:
    places, tables = Places(files), files.tables()
    if target is None and tables.index is not None:
        fix = "Name the output with -o FILE.pl."
        message = "this lexicon is big enough to need a companion file"
        raise ElvexError(Diagnostic(Span(), message, fix=fix))
    grammar = places.tree()
    rules, module = quote_atom(f"{public} rules"), quote_atom(public)
    symbols = [quote_atom(name) for name in dict.fromkeys(rule.symbol for rule in grammar.rules)]
    return "".join(
        [
            f":- add_import_module({rules}, {runtime}, start).\n",
            f":- '$set_source_module'({rules}).\n\n",
            ":- discontiguous term_expansion/4.\n",
            f"term_expansion(Term, _, Terms, _) :- expand_file_term({module}, Term, Terms).\n\n",
            f"% Each can be called: phrase({module}:Symbol(Features, Synthesized), Words).\n",
            f":- nonterminals(\n{_listed(symbols, ' ' * 7)}).\n",
            compile_grammar(grammar, templated=tables.templated, limits=files.limits),
            tables.export(target or Path(), places.name),
            "\n% What finished_text/3 applies\n\n",
            postedit_facts(files.sources.editing_layer().postedit),
            "\n% What parse/3 needs of the rules\n\n",
            parsing_facts(grammar, files.limits),
        ]
    )


def _listed(items: list[str], indent: str) -> str:
    """A Prolog list, on as many lines as it takes. No item is broken."""
    lines = [f"{indent}["]
    for index, item in enumerate(items):
        if len(lines[-1]) + len(item) > 96:
            lines.append(f"{indent} ")
        lines[-1] += f" {item}{',' * (index + 1 < len(items))}"
    return "\n".join([*lines, f"{indent}]"])
