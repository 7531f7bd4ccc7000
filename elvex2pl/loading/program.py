"""One grammar, compiled and loaded into Prolog. Every command works through a ``Program``.

A command that walks the forest needs only this::

    program = Program(find_sources("tutorial"))
    walk = f"{engine.require('forest/texts')}:forest_text(Forest, [], Text)"
    goal = f"{program.forest_goal(program.read_input('NP [HEAD:dog]'))}, {walk}"
    for text in engine.stream(goal, "Text", limits=program.limits): ...

With a warm cache nothing here imports the parser or the compiler.
"""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from elvex2pl.dialects import DIALECTS
from elvex2pl.engine import modules
from elvex2pl.engine.runtime_files import RULE_GOALS
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import PACKAGE
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.loading.prolog_file import PrologFile
from elvex2pl.locks import ForkSafeLock
from elvex2pl.reporting.notices import warn
from elvex2pl.storage import cache
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.inputs import input_from_data, read_input
from elvex2pl.syntax.plain_data import without_nulls
from elvex2pl.syntax.prolog_text import named_text, number_text, quote_atom
from elvex2pl.syntax.values import Input, Structure

if TYPE_CHECKING:
    from elvex2pl.syntax.tree import GrammarTree
    from elvex2pl.tables import Tables

InputLike = str | tuple[str, Mapping[str, object]] | Input
"""Elvex text, a start symbol with plain data, or an input that was already read."""

_PARTS_LOCK = ForkSafeLock()


class Program:
    """A grammar in Prolog. Making one raises ``ElvexError`` if the grammar has a mistake."""

    def __init__(self, files: GrammarFiles | Sources, limits: Limits = DEFAULT_LIMITS) -> None:
        self.files = files if isinstance(files, GrammarFiles) else GrammarFiles(files, limits)
        self.sources = self.files.sources
        self.limits = self.files.limits
        self._key = self._cache_key()
        self._parts: dict[str, str] = {}
        runtime = modules.runtime_key(RULE_GOALS)
        entry = cache.read_entry(self._key)
        if not (entry and self._is_current(entry) and _loads(entry, runtime)):
            entry = self._compile(runtime)
        self._entry = entry
        self.module: str = entry["module"]
        """The Prolog module of the rules, entries and tables. It needs no quotes."""
        self.dialect = DIALECTS[entry["dialect"]]
        self.symbols: list[str] = entry["symbols"]
        """The symbols that have a rule or a hand-written entry."""
        self.declared: list[str] = entry["declared"]
        """The start symbols whose inputs are declared."""
        self.macros: Mapping[str, Structure] = _Macros(self.files, entry["macros"])
        self.version = cache.key_of(self._key, entry["texts"], entry["tables"])
        """Equal for programs made from the same files."""
        self.warnings: list[str] = entry["warnings"]
        """What ``show_warnings`` says."""
        self.prolog = self.sources.prolog and PrologFile(self.files, self.sources.prolog)
        if self.prolog:
            self.version = cache.key_of(self.version, self.prolog.version)
            self.warnings = [*self.warnings, *self.prolog.warnings]
        self._false_heads = {"HEAD", "Head", "head", "PRED", "Pred", "pred"} - {self.dialect.head}
        self._forest = modules.require("generator/generate")

    def show_warnings(self) -> None:
        """Warn of doubtful lines and of unusable table rows. A command does this once."""
        for warning in self.warnings:
            warn(warning)

    def tree(self) -> "GrammarTree":
        return self.files.tree()

    def tables(self) -> "Tables":
        return self.files.tables()

    def read_input(self, given: InputLike, file: str = "<input>", line: int = 1) -> Input:
        """Read an input. ``file`` and ``line`` place its mistakes."""
        if isinstance(given, str):
            read = read_input(given, self.dialect, self.macros, file, line, limits=self.limits)
        elif isinstance(given, Input):
            read = given
        elif isinstance(given, tuple | list) and len(given) == 2:
            read = input_from_data(*given, limits=self.limits)
        else:
            raise ElvexError("an input is Elvex text, or a pair of a symbol and its features")
        if read.symbol in self.declared and not isinstance(given, str):
            read = Input(read.symbol, without_nulls(read.features), span=read.span)
        if any(feature.name in self._false_heads for feature in read.features.features):
            self._doubt_head(read, Span(file, line))
        return read

    def _doubt_head(self, given: Input, place: Span) -> None:
        """Warn once of a name like the head's, unless the grammar uses it or the head is there."""
        from elvex2pl.syntax.doubts import head_doubt

        if doubt := head_doubt(given.features.features, self.dialect.head):
            feature, message, fix = doubt
            self._false_heads.discard(str(feature.name))
            use = re.compile(rf"(?<![\w$]){feature.name}\s*:|\.{feature.name}\b")
            if not any(text and use.search(text) for text in self.files.texts.values()):
                warn(Diagnostic(place, message, "warning", fix=fix))

    def input_term(self, given: Input) -> str:
        """Write ``Symbol, Names-Features``. Its variables are named ``V0``, ``V1``…"""
        return f"{quote_atom(given.symbol)},{named_text(given.features)}"

    def forest_options(self, seed: int | None = None, min_weight: float | None = None) -> str:
        """Write the options of ``grow_forest/5``, which send ``print`` to the call's printer."""
        options = f"print(elvex_bridge:tell),max_depth({int(self.limits.depth)})"
        if self.prolog:
            options += f",{self.prolog.option}"
        if seed is not None:
            options += f",seed({seed:d})"
        if min_weight is not None:
            options += f",min_weight({number_text(min_weight)})"
        return f"[{options}]"

    def forest_goal(
        self,
        given: Input,
        seed: int | None = None,
        min_weight: float | None = None,
        module: str | None = None,
    ) -> str:
        """Write the goal that binds ``Forest``, by this program's rules or those of a part."""
        term, options = self.input_term(given), self.forest_options(seed, min_weight)
        return f"{self._forest}:grow_forest({module or self.module},{term},{options},Forest)"

    def load_part(
        self,
        name: str,
        build: Callable[["GrammarTree"], str],
        imports: Iterable[str] = (RULE_GOALS,),
    ) -> str:
        """Load more clauses made from this grammar as a module of their own, and return its name.

        ``build`` gives the clauses, without a header, and runs only when the cache lacks them:
        import the heavy modules inside it. The module imports the named runtime modules.
        """
        with _PARTS_LOCK.current:
            if name not in self._parts:
                imports = tuple(imports)
                runtime = cache.key_of(self.version, [modules.runtime_key(x) for x in imports])
                key = cache.key_of(self._key, name)
                entry = cache.read_entry(key)
                if not (entry and _loads(entry, runtime)):
                    entry = _load_new(build(self.tree()), imports, runtime)
                    _keep(key, entry)
                self._parts[name] = entry["module"]
            return self._parts[name]

    def _cache_key(self) -> str:
        limits, origin = self.limits, self.files.origin
        paths = [x for layer in self.sources.layers() for x in (*layer, *chain(*layer.more))]
        places = [os.path.join(origin, path) for path in paths if isinstance(path, Path)]
        compiling = (limits.nesting, limits.input_size, limits.states)
        return cache.key_of("grammar", str(PACKAGE), self.sources, places, compiling)

    def _is_current(self, entry: cache.Entry) -> bool:
        try:
            return cache.unchanged(entry["tables"]) and all(
                _text_digest(self.files.read(Path(name))) == digest
                for name, digest in entry["texts"].items()
            )
        except ElvexError:
            return False

    def _compile(self, runtime: str) -> cache.Entry:
        import pickle

        files = self.files
        # Stamped before they are read, so that an edit made meanwhile is seen next time.
        before = cache.stamps(map(os.path.abspath, files.table_paths()))
        tree, tables = files.tree(), files.tables()
        stamps = cache.stamps(map(os.path.abspath, tables.files)) | before
        entry = _load_new(files.clauses() + tables.text, [RULE_GOALS], runtime)
        macros = None
        with suppress(OSError, RecursionError):
            macros = cache.keep_blob(pickle.dumps(dict(tree.macros)), ".macros").name
        symbols = {rule.symbol for rule in tree.rules} | {word.category for word in tree.entries}
        entry |= {
            "texts": {name: _text_digest(text) for name, text in files.texts.items()},
            "tables": stamps,
            "dialect": tree.dialect.name,
            "symbols": sorted(symbols),
            "declared": list(tree.inputs.starts),
            "macros": macros,
            "warnings": files.warnings(),
        }
        _keep(self._key, entry)
        for note in tables.notes:
            warn(note)
        return entry


class _Macros(Mapping[str, Structure]):
    """The grammar's macros, fetched when an input first uses one."""

    def __init__(self, files: GrammarFiles, blob: str | None) -> None:
        self._files, self._blob = files, blob
        self._table: Mapping[str, Structure] | None = None

    def _fetched(self) -> Mapping[str, Structure]:
        if self._table is None:
            import pickle

            path = cache.find_blob(self._blob) if self._blob else None
            self._table = pickle.loads(path.read_bytes()) if path else self._files.tree().macros
        return self._table

    def __getitem__(self, name: str) -> Structure:
        return self._fetched()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fetched())

    def __len__(self) -> int:
        return len(self._fetched())


def _text_digest(text: str | None) -> str | None:
    return None if text is None else cache.digest(text.encode(errors="replace"))


def _loads(entry: cache.Entry, runtime: str) -> bool:
    """Load an entry's module, unless the compiler or the runtime has changed since."""
    return (
        entry["runtime"] == runtime
        and cache.unchanged(entry["code"])
        and modules.load_compiled(entry["module"], entry["qlf"])
    )


def _load_new(clauses: str, imports: Iterable[str], runtime: str) -> cache.Entry:
    module, blob = modules.load_clauses(clauses, imports)
    # Whichever of this package's modules are loaded by now include all that made the clauses.
    code = [
        file
        for name, loaded in list(sys.modules.items())
        if name.startswith("elvex2pl.") and not name.startswith("elvex2pl.cli")
        if (file := getattr(loaded, "__file__", None))
    ]
    code += map(str, PACKAGE.glob("syntax/*.lark"))
    return {"module": module, "qlf": blob, "runtime": runtime, "code": cache.stamps(code)}


def _keep(key: str, entry: cache.Entry) -> None:
    if entry["qlf"]:
        cache.write_entry(key, entry)
    cache.prune()
