"""Read the files of a grammar into one tree, finding out their dialect if it is not given."""

from collections.abc import Callable, Mapping
from pathlib import Path

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.storage.files import read_source
from elvex2pl.syntax.declarations.nodes import Declaration
from elvex2pl.syntax.declarations.resolving import resolve_declarations
from elvex2pl.syntax.doubts import warn_of_doubts
from elvex2pl.syntax.parser import parse
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import section_tag
from elvex2pl.syntax.tree import GrammarTree, Rule
from elvex2pl.syntax.values import Structure


def read_grammar(
    rules: Path,
    lexicon: Path | None = None,
    macros: Path | None = None,
    dialect: str | None = None,
    confine: Path | None = None,
    limits: Limits = DEFAULT_LIMITS,
    hint_210: bool = False,
    read: Callable[[Path], str | None] | None = None,
    hint_227: bool = False,
    tables_show: Callable[[], str | None] = lambda: None,
) -> GrammarTree:
    """Read a grammar, or raise an ``ElvexError`` with the mistakes found.

    ``confine`` is a folder outside which nothing may be included. ``hint_210`` and
    ``hint_227`` give the dialect of files that show none from 2.12 to 2.26, and ``tables_show``
    tells whether the lexicon's tables do.
    ``read`` replaces ``files.read_source``, and is asked for every file that is sought.
    """
    if dialect is not None and dialect not in DIALECTS:
        raise ElvexError(f"there is no dialect {dialect}: choose from {', '.join(DIALECTS)}")
    given = {"macros": macros, "lexicon": lexicon, "rules": rules}
    paths = {start: Path(path) for start, path in given.items() if path is not None}
    files: dict[str, str] = {}

    def reading(name: str) -> Reading:
        return Reading(DIALECTS[name], limits, {}, confine, files, read)

    newest = reading("2.28")
    texts = [_text(newest, path) for path in paths.values()]
    if dialect is not None:
        return _read(reading(dialect), paths)
    is_210 = hint_210 or any(map(section_tag, texts))
    presumed = reading("2.10") if is_210 else reading("2.27") if hint_227 else newest
    first = _attempt(presumed, paths)
    if name := _early_dialect(presumed, tables_show()):
        early = reading(name)
        second = _attempt(early, paths)
        if name == "2.17" or not early.newer:
            first, presumed = second, early
    if presumed is newest and (newest.older and not newest.newer or isinstance(first, ElvexError)):
        older = reading("2.27")
        second = _attempt(older, paths)
        if isinstance(second, GrammarTree) and not older.newer:
            return second
    if isinstance(first, ElvexError):
        raise first
    return first


def _early_dialect(met: Reading, tables: str | None) -> str | None:
    """Name the dialect of a grammar with a spelling that was dropped in 2026, or came after 2.10.

    ``PRED`` alone shows nothing, since it is an ordinary attribute in later versions.
    """
    tagged = met.dialect.spelling.tagged
    if "(" in met.optionals or not (met.early or tables or (met.optionals and not tagged)):
        return None
    lead = met.heads["PRED"] - met.heads["HEAD"] + (tables == "2.17")
    return "2.17" if tagged or lead > 0 else "2.26"


def read_macros(
    path: Path, dialect: str = "2.28", limits: Limits = DEFAULT_LIMITS, encoding: str | None = None
) -> Mapping[str, Structure]:
    """Read a macros file alone, for the tools that work on tables without a grammar."""
    reading = Reading(
        DIALECTS[dialect], limits, {}, read=lambda file: read_source(file, limits, encoding)
    )
    return _read(reading, {"macros": Path(path)}).macros


def _text(reading: Reading, path: Path) -> str:
    text = reading.load(path)
    if text is None:
        raise ElvexError(Diagnostic(Span(str(path)), "there is no such file"))
    return text


def _attempt(reading: Reading, paths: dict[str, Path]) -> GrammarTree | ElvexError:
    try:
        return _read(reading, paths)
    except LimitError:
        raise
    except ElvexError as error:
        return error


def _read(reading: Reading, paths: dict[str, Path]) -> GrammarTree:
    items = {}
    for start, path in paths.items():
        _text(reading, path)
        items[start] = parse(reading, str(path), start)
        if start == "macros":
            # A broken macro would be reported again at each of its uses.
            reading.finish()
    reading.finish()
    written = items.get("rules", [])
    inputs = resolve_declarations([x for x in written if isinstance(x, Declaration)], reading)
    reading.finish()
    rules = written = [item for item in written if not isinstance(item, Declaration)]
    if not all(isinstance(item, Rule) for item in rules):
        from elvex2pl.syntax.classes.expansion import expand_classes

        rules = expand_classes(rules, reading)
        reading.finish()
    entries = items.get("lexicon", [])
    warn_of_doubts(reading, written, entries)
    notes = tuple(dict.fromkeys(reading.notes))
    return GrammarTree(
        reading.dialect, tuple(rules), tuple(entries), reading.macros, reading.files, notes, inputs
    )
