"""Find where two values disagree. Prolog decided that they do; this only says where."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from elvex2pl.syntax import tree
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    ListValue,
    Node,
    Structure,
    Variable,
)

ANY, NIL = Constant("_"), Constant("NIL")

Path = tuple[str, ...]


class Difference(NamedTuple):
    attribute: str
    wanted: Expression
    found: Expression | None
    """None if the attribute is missing."""
    holder: Structure
    """The structure that has, or lacks, what was found."""
    written: Feature


def shown(node: Node, width: int = 48) -> str:
    text = " ".join(to_source(node).split()).rstrip(";")
    return text if len(text) <= width else text[: width - 1] + "…"


def shown_feature(name: str, value: Expression) -> str:
    return f"{name}:{shown(value, 36)}"


def value_of(structure: Expression, attribute: object) -> Expression | None:
    features = structure.features if isinstance(structure, Structure) else ()
    return next((item.value for item in features if item.name == attribute), None)


def differences(wanted: Expression, found: Expression, strict: bool = False) -> list[Difference]:
    """Compare a pattern or structure with another. ``strict`` counts missing attributes too."""
    if isinstance(wanted, Structure) and isinstance(found, Structure):
        return list(_in_structure(wanted, found, strict))
    return []


def _in_structure(wanted: Structure, found: Structure, strict: bool) -> Iterator[Difference]:
    for feature in wanted.features:
        if not isinstance(feature.name, str):
            continue
        other = value_of(found, feature.name)
        here = Difference(feature.name, feature.value, other, found, feature)
        if other is not None:
            yield from _in_value(feature.value, other, strict, here)
        elif strict and feature.value != NIL:
            yield here


def _in_value(
    wanted: Expression, found: Expression, strict: bool, here: Difference
) -> Iterator[Difference]:
    if isinstance(wanted, Variable) or ANY in (wanted, found):
        if strict and isinstance(wanted, ListValue) and wanted.items:
            yield here
    elif isinstance(wanted, Structure) and isinstance(found, Structure):
        yield from _in_structure(wanted, found, strict)
    elif isinstance(wanted, ListValue) and isinstance(found, ListValue):
        extra = len(found.items) - len(wanted.items)
        if extra < 0 or (extra and wanted.tail in (None, NIL)):
            yield here
        else:
            for left, right in zip(wanted.items, found.items, strict=False):
                yield from _in_value(left, right, strict, here)
            if isinstance(wanted.tail, ListValue):
                rest = ListValue(found.items[len(wanted.items) :])
                yield from _in_value(wanted.tail, rest, strict, here)
    elif isinstance(wanted, Atoms) and isinstance(found, Atoms):
        if set(wanted.names).isdisjoint(found.names):
            yield here
    elif wanted != found:
        yield here


def agreement(wanted: Expression, found: Expression | None) -> float:
    """Weigh the features that fit, by how much their fitting says."""
    if not isinstance(wanted, Structure) or not isinstance(found, Structure):
        return 0
    total = 0.0
    for feature in wanted.features:
        other = value_of(found, feature.name)
        if other is None or other == ANY:
            continue
        if isinstance(feature.value, Structure):
            total += 0.5 + agreement(feature.value, other)
        elif isinstance(feature.value, Variable | Constant | ListValue):
            total += 0.5
        elif not differences(Structure((feature,)), found):
            total += 2 if feature.name in ("HEAD", "PRED") else 1
    return total


def holds(value: Expression, attribute: str, target: Expression | None) -> bool:
    """Whether a value has the feature at any depth. A target of None stands for any value."""
    if isinstance(value, ListValue):
        return any(holds(item, attribute, target) for item in value.items)
    return isinstance(value, Structure) and any(
        (item.name == attribute and (target is None or same(item.value, target)))
        or holds(item.value, attribute, target)
        for item in value.features
    )


def same(left: Expression, right: Expression) -> bool:
    """Equal, but for the order of attributes and the narrowing of alternatives."""
    if isinstance(left, Atoms) and isinstance(right, Atoms):
        return set(right.names) <= set(left.names)
    if isinstance(left, Structure) and isinstance(right, Structure):
        return not differences(left, right, strict=True)
    if isinstance(left, ListValue) and isinstance(right, ListValue):
        return True
    return left == right


def union_operands(value: Expression) -> list[Expression]:
    if isinstance(value, tree.Operation) and value.operator == "∪":
        return [item for operand in value.operands for item in union_operands(operand)]
    return [value]


def slot_of(expression: Expression) -> str:
    match expression:
        case Variable(name):
            return f"${name}"
        case tree.Inherited():
            return "↑"
        case tree.Synthesized():
            return "⇑"
        case tree.ChildSynthesized(position):
            return f"⇓{position}"
        case tree.ChildInherited(position):
            return f"↓{position}"
        case Structure(_, (rest, *_)):
            return f"${rest.name}"
    return "?"


def evaluated(expression: Expression, slots: Mapping[str, Expression]) -> Expression:
    """Put the logged values in place of an expression's variables and arrows."""
    if isinstance(expression, Structure):
        own = [tree.changed(f, value=evaluated(f.value, slots)) for f in expression.features]
        rests = [slots.get(f"${rest.name}") for rest in expression.rests]
        more = [f for rest in rests if isinstance(rest, Structure) for f in rest.features]
        return Structure((*own, *more))
    value = slots.get(slot_of(expression), expression)
    for attribute in getattr(expression, "path", ()):
        value = value_of(value, attribute) or NIL
    return value


def at_path(value: Expression, path: Path) -> Expression | None:
    found: Expression | None = value
    for attribute in path:
        found = found and value_of(found, attribute)
    return found


def path_to(value: Expression, is_sought: Callable[[Expression], bool]) -> Path | None:
    """Give the attributes that lead to some part of a value. Lists are passed through."""
    if is_sought(value):
        return ()
    parts: list[tuple[Path, Expression]] = []
    if isinstance(value, Structure):
        parts = [((str(item.name),), item.value) for item in value.features]
    elif isinstance(value, ListValue):
        parts = [((), item) for item in (*value.items, value.tail) if item]
    for step, part in parts:
        if (rest := path_to(part, is_sought)) is not None:
            return (*step, *rest)
    return None


def first_bindings(pattern: Expression, value: Expression) -> dict[str, Expression]:
    """Give each variable of a pattern the value that its first occurrence meets."""
    if isinstance(pattern, Variable):
        return {f"${pattern.name}": value}
    found: dict[str, Expression] = {}
    for feature in pattern.features if isinstance(pattern, Structure) else ():
        if (inner := value_of(value, feature.name)) is not None:
            found = first_bindings(feature.value, inner) | found
    return found
