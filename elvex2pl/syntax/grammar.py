"""Read the files of a grammar into one tree, finding out their dialect if it is not given."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.storage.files import read_source
from elvex2pl.syntax.declarations.nodes import Declaration
from elvex2pl.syntax.declarations.resolving import resolve_declarations
from elvex2pl.syntax.doubts import warn_of_doubts
from elvex2pl.syntax.layers import Layer, Merge, SourceFile, required_text
from elvex2pl.syntax.morphology.validation import validate_morphology
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import section_tag
from elvex2pl.syntax.tree import GrammarTree, Rule, changed
from elvex2pl.syntax.values import Structure


def read_grammar(
    rules: Path,
    lexicon: Path | None = None,
    macros: Path | None = None,
    dialect: str | None = None,
    confine: Path | None = None,
    **options: Any,
) -> GrammarTree:
    """Read a grammar that has one file of each kind. The options are those of ``read_layers``."""
    given = {"macros": macros, "lexicon": lexicon, "rules": rules}
    files = [SourceFile(start, Path(path), confine) for start, path in given.items() if path]
    return read_layers([Layer(files)], dialect, **options)


def read_layers(
    layers: Sequence[Layer],
    dialect: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    hint_210: bool = False,
    read: Callable[[Path], str | None] | None = None,
    hint_227: bool = False,
    tables_show: Callable[[], str | None] = lambda: None,
) -> GrammarTree:
    """Read a grammar, or raise an ``ElvexError`` with the mistakes found.

    The first layer alone shows the dialect, so no extension changes what its base means.
    ``hint_210`` and ``hint_227`` give the dialect of files that show none from 2.12 to 2.26, and
    ``tables_show`` tells whether the lexicon's tables do.
    ``read`` replaces ``files.read_source``, and is asked for every file that is sought.
    """
    if dialect is not None and dialect not in DIALECTS:
        raise ElvexError(f"there is no dialect {dialect}: choose from {', '.join(DIALECTS)}")
    files: dict[str, str] = {}

    def reading(name: str) -> Reading:
        return Reading(DIALECTS[name], limits, {}, None, files, read)

    texts = [required_text(reading("2.28"), file.path) for file in layers[0].files]
    if dialect is not None:
        merge = _attempt(reading(dialect), layers[0])
    else:
        is_210 = hint_210 or any(map(section_tag, texts))
        presumed = "2.10" if is_210 else "2.27" if hint_227 else "2.28"
        merge = _in_shown_dialect(layers[0], reading, presumed, tables_show)
    if isinstance(merge, ElvexError):
        raise merge
    for layer in layers[1:]:
        merge.add(layer)
    return _tree(merge)


def _in_shown_dialect(
    layer: Layer,
    reading: Callable[[str], Reading],
    presumed: str,
    tables_show: Callable[[], str | None],
) -> Merge | ElvexError:
    met = reading(presumed)
    first = _attempt(met, layer)
    if name := _early_dialect(met, tables_show()):
        early = reading(name)
        second = _attempt(early, layer)
        if name == "2.17" or not early.newer:
            return second
    if presumed == "2.28" and (met.older and not met.newer or isinstance(first, ElvexError)):
        older = reading("2.27")
        second = _attempt(older, layer)
        if isinstance(second, Merge) and not older.newer:
            return second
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
    layer = Layer([SourceFile("macros", Path(path))])
    return read_layers(
        [layer], dialect, limits, read=lambda x: read_source(x, limits, encoding)
    ).macros


def _attempt(reading: Reading, layer: Layer) -> Merge | ElvexError:
    merge = Merge(reading)
    try:
        merge.add(layer)
    except LimitError:
        raise
    except ElvexError as error:
        return error
    return merge


def _with_spacing(items: list[Any], reading: Reading) -> list[Any]:
    """From September 2023 to February 2024, only a rule marked ``@withspaces`` had spaces."""
    if set(reading.spacings.values()) != {"withspaces"}:
        return items

    def is_unmarked(item: Any) -> bool:
        return isinstance(item, Rule) and len(item.terms) > 1 and item.span not in reading.spacings

    if reading.dialect.spelling.marks_spaces:
        return [changed(item, spaced=False) if is_unmarked(item) else item for item in items]
    if rule := next(filter(is_unmarked, items), None):
        message = "this rule has spaces, although it lacks the @withspaces of others"
        reading.warn(rule.span, message, "For the Elvex of late 2023, give --dialect 2.26.")
    return items


def _tree(merge: Merge) -> GrammarTree:
    reading, entries = merge.reading, merge.entries
    inputs = resolve_declarations([x for x in merge.rules if isinstance(x, Declaration)], reading)
    reading.finish()
    written = [item for item in merge.rules if not isinstance(item, Declaration)]
    rules = _with_spacing(written, reading)
    if not all(isinstance(item, Rule) for item in rules):
        from elvex2pl.syntax.classes.expansion import expand_classes

        rules = expand_classes(rules, reading, merge.inherited)
        reading.finish()
    validate_morphology(reading, entries)
    reading.finish()
    warn_of_doubts(reading, written, entries)
    return GrammarTree(
        reading.dialect,
        tuple(rules),
        tuple(entries),
        reading.macros,
        reading.files,
        tuple(dict.fromkeys(reading.notes)),
        inputs,
        inherited=merge.inherited,
        replaced_rows=tuple(merge.replaced_rows),
        morphology=reading.morphology,
    )
