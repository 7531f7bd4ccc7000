"""Apply the ``@replace`` and ``@remove`` of an extension to what its bases say."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from typing import TypeVar

from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax.description import Definition, Fragment
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.tree import Entry, Replacement, Rule, heading
from elvex2pl.syntax.values import Atoms, Node

Item = TypeVar("Item", bound=Node)
WordKey = tuple[str, str]
"""A category and a head."""

_NO_HEAD, _FORM = "\0none", "\0form"
_NO_BASE = "Only a grammar that extends another, or a file that is added to one, has a base."
_MOST_LISTED = 12


def word_key(entry: Entry, head: str) -> WordKey:
    """Entries are selected by their head, or else as ``FORM`` entries, or for having neither."""
    if entry.text is None:
        return entry.category, _FORM
    for feature in entry.features.features:
        if feature.name == head and isinstance(feature.value, Atoms):
            return entry.category, feature.value.names[0]
    return entry.category, _NO_HEAD


def merged_entries(
    reading: Reading,
    base: Sequence[Entry],
    own: Sequence[Entry],
    tabled: Callable[[], Collection[WordKey]],
) -> tuple[list[Entry], set[WordKey]]:
    """Give the entries of both, and the words of the base's tables that are replaced."""
    head = reading.dialect.head
    marks = {word_key(item, head): item.replaces for item in reversed(own) if item.replaces}
    if not marks:
        return [*base, *own], set()
    rows = tabled()
    known = {*rows, *(word_key(item, head) for item in base)}
    for key, mark in reversed(marks.items()):
        if key not in known:
            _no_word(reading, mark, key, known)
    kept = [item for item in base if word_key(item, head) not in marks]
    return [*kept, *own], {key for key in marks if key in rows}


def _no_word(reading: Reading, mark: Replacement, key: WordKey, known: set[WordKey]) -> None:
    category, name = key
    head = reading.dialect.head
    selected = {_NO_HEAD: f"without a {head}", _FORM: "that is a FORM entry"}
    heads = {other for of, other in known if of == category} - selected.keys()
    if not known:
        fix = _NO_BASE
    elif name in selected:
        fix = f"Give the {head} of the word to replace." if heads else ""
    elif others := sorted(of for of, other in known if other == name):
        fix = f"The base has that {head} as {' and '.join(others)}."
    else:
        fix = did_you_mean(name, heads)
    lack = f"no {category} {selected.get(name, f'with {head}:{name}')}"
    _nothing(reading, mark, lack, fix or "To add a word, drop @replace.")


def _nothing(reading: Reading, mark: Replacement, lack: str, fix: str) -> None:
    reading.error(mark.span, f"there is nothing to {mark.verb}: the base has {lack}", fix)


def merged_rules(reading: Reading, base: Sequence[Item], own: Sequence[Item]) -> list[Item]:
    """Give the rules and classes of both. One that replaces another takes its place."""
    places = [[item] for item in base]
    added = []
    for item in own:
        mark = item.flags.replaces if isinstance(item, Fragment | Definition) else None
        mark = item.replaces if isinstance(item, Rule) else mark
        if mark is None:
            added.append(item)
            continue
        found = _replaced(reading, base, item, mark)
        for index in found:
            places[index] = [other for other in places[index] if other is not base[index]]
        if found and mark.verb == "replace":
            places[found[0]].append(item)
    return [*(item for place in places for item in place), *added]


def _replaced(reading: Reading, base: Sequence[Node], item: Node, mark: Replacement) -> list[int]:
    """Find the places in the base of what a marked item stands for."""
    name, wording = _name(item), _wording(item)
    if mark.verb == "remove" and not (isinstance(item, Rule) and not item.body.statements):
        fix = "Write @remove S → NP VP; to remove a rule, or use @replace."
        reading.error(
            mark.span, "@remove takes the left and right side of a rule, and no block", fix
        )
        return []
    namesakes = [index for index, other in enumerate(base) if _name(other) == name]
    found = [i for i in namesakes if mark.which == "all" or _shape(base[i]) == _shape(item)]
    if not namesakes:
        near = did_you_mean(name, {_name(other) for other in base})
        fix = (near or f"To add it, drop @{mark.verb}.") if base else _NO_BASE
        _nothing(reading, mark, f"no {name}" if " " in name else f"no rule for {name}", fix)
    elif not found:
        fix = _listed("It has:", [base[index] for index in namesakes], False)
        _nothing(reading, mark, f"no {wording}", fix)
    elif isinstance(mark.which, int) and mark.which <= len(found):
        return [found[mark.which - 1]]
    elif mark.which == "all" or _is_class(item) or (mark.which is None and len(found) == 1):
        return found
    else:
        times = {1: "once", 2: "twice"}.get(len(found), f"{len(found)} times")
        fix = _listed(f"Say which, as in @{mark.verb}(1):", [base[i] for i in found], True)
        reading.error(mark.span, f"the base has the {wording} {times}", fix)
    return []


def _is_class(item: Node) -> bool:
    return isinstance(item, Fragment) or (isinstance(item, Definition) and item.is_class)


def _name(item: Node) -> str:
    if isinstance(item, Fragment | Definition):
        return f"class {item.name}" if _is_class(item) else item.name
    return item.symbol if isinstance(item, Rule) else ""


def _shape(item: Node) -> Hashable:
    if isinstance(item, Rule):
        return tuple((frozenset(term.symbols), term.optional) for term in item.terms)
    return None


def _wording(item: Node) -> str:
    if isinstance(item, Rule):
        return f"rule {heading(item)}"
    return _name(item) if _is_class(item) else f"definition {_name(item)} = …"


def _listed(opening: str, items: Iterable[Node], numbered: bool) -> str:
    lines = [
        f"{f'{number}. ' * numbered}{_wording(item).partition(' ')[2]}, "
        f"at {item.span.file}:{item.span.line}"
        for number, item in enumerate(items, 1)
    ]
    if not numbered and len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [f"and {len(lines) - _MOST_LISTED} more"]
    return "\n  ".join([opening, *lines])
