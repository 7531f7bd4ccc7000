"""Find and replace the structures of an input that may stand for an entity."""

from collections.abc import Callable, Iterator, Mapping

from elvex2pl.syntax.values import Atoms, Expression, Feature, ListValue, Structure

Path = tuple[str | int, ...]
"""The attributes and list positions that lead from the top of an input to a structure."""

Values = Mapping[str, Expression]

_ACTIVE = {"i": 0, "ii": 1, "iii": 1}
_PASSIVE = {"ii": 0, "iii": 1}
_OTHER = 2


def values_of(structure: Structure) -> dict[str, Expression]:
    found: dict[str, Expression] = {}
    for feature in structure.features:
        found.setdefault(str(feature.name), feature.value)
    return found


def structure_of(values: Values) -> Structure:
    return Structure(tuple(Feature(name, value) for name, value in values.items()))


def atom(name: str) -> Atoms:
    return Atoms((name,))


def slot_rank(clause: Values, name: str | int) -> int:
    """Order the slots of a clause as they are said. Equal ranks may come in either order."""
    ranks = _PASSIVE if clause.get("diathesis") == atom("passive") else _ACTIVE
    return ranks.get(name, _OTHER) if isinstance(name, str) else name


def structures(value: Expression, path: Path = ()) -> Iterator[tuple[Path, Structure]]:
    if isinstance(value, Structure):
        yield path, value
        for name, inner in values_of(value).items():
            yield from structures(inner, (*path, name))
    elif isinstance(value, ListValue):
        for index, item in enumerate(value.items):
            yield from structures(item, (*path, index))


def replaced(
    value: Expression, replace: Callable[[Path, Structure], Structure], path: Path = ()
) -> Expression:
    """Replace each structure, then those within what took its place, as they would be said."""
    if isinstance(value, ListValue):
        items = (replaced(item, replace, (*path, index)) for index, item in enumerate(value.items))
        return ListValue(tuple(items), value.tail)
    if not isinstance(value, Structure):
        return value
    values = values_of(replace(path, value))
    for name in sorted(values, key=lambda name: slot_rank(values, name)):
        values[name] = replaced(values[name], replace, (*path, name))
    return structure_of(values)
