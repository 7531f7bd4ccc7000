"""Turn declarations into numbered types, each with at most one structure and one list.

Everything unites: the choices of a type, the declarations of one name, and the fields of one
attribute. So a value is checked in one pass, and a fault has one place.
"""

from collections.abc import Iterable, Sequence

from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import tree
from elvex2pl.syntax.declarations.nodes import (
    KINDS,
    Choice,
    Declaration,
    DeclaredInputs,
    Field,
    InputType,
    ListType,
    Reference,
    Slot,
    StructureType,
)
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.spelling import NAME_ATTRIBUTES, holds_name
from elvex2pl.syntax.values import Atoms, Number, Text


def resolve_declarations(declarations: Sequence[Declaration], reading: Reading) -> DeclaredInputs:
    """Record the mistakes in ``reading``."""
    resolver = _Resolver(declarations, reading)
    for declaration in declarations:
        resolver.check(declaration)
    starts = {
        symbol: resolver.slot(group, "")
        for symbol, group in _by_name(item for item in declarations if item.is_start).items()
    }
    return DeclaredInputs(tuple(declarations), starts, resolver.filled_types())


def _by_name(items: Iterable[Declaration | Field]) -> dict[str, list[Declaration | Field]]:
    groups: dict[str, list[Declaration | Field]] = {}
    for item in items:
        groups.setdefault(item.name, []).append(item)
    return groups


def _described(items: Iterable[Declaration | Field]) -> str:
    return " ".join(dict.fromkeys(item.description for item in items if item.description))


class _Resolver:
    def __init__(self, declarations: Sequence[Declaration], reading: Reading) -> None:
        self._reading = reading
        self._named = _by_name(item for item in declarations if not item.is_start)
        self._numbers: dict[frozenset[Choice], int] = {}
        self._types: list[tuple[InputType, list[Choice]]] = []

    def check(self, declaration: Declaration) -> None:
        error, name = self._reading.error, declaration.name
        for node in tree.walk(declaration):
            if isinstance(node, Reference):
                self._check_reference(node)
            for included in node.included if isinstance(node, StructureType) else ():
                if not self._only_structures([included]):
                    error(included.span, f"@{included.name} is no structure, so it has no features")
        if declaration.is_start and not self._only_structures(declaration.choices):
            fix = f"Write @start {name} = [feature:value, …];"
            error(declaration.span, "a start symbol takes a structure and nothing else", fix)
        if not (declaration.is_start or self._expanded([Reference(name)]) or self._reading.errors):
            error(declaration.span, f"@{name} stands only for itself, so nothing is of this type")

    def _check_reference(self, node: Reference) -> None:
        if node.name not in self._named and node.name not in KINDS:
            kinds = ", ".join(f"@{kind}" for kind in KINDS)
            fix = did_you_mean(node.name, [*self._named, *KINDS], "@") or (
                f"Declare it as @type {node.name} = …; or use one of {kinds}."
            )
            self._reading.error(node.span, f"there is no type @{node.name}", fix)
        elif node.category and node.name != "head":
            self._reading.error(node.span, "only @head takes a category in parentheses")

    def _only_structures(self, choices: Iterable[Choice]) -> bool:
        return all(isinstance(choice, StructureType) for choice in self._expanded(choices))

    def _expanded(self, choices: Iterable[Choice]) -> list[Choice]:
        """Replace the references to declared types, and keep the written order."""
        found: list[Choice] = []
        seen: set[Choice] = set()
        stack = list(choices)[::-1]
        while stack:
            if (choice := stack.pop()) in seen:
                continue
            seen.add(choice)
            if isinstance(choice, Reference):
                group = self._named.get(choice.name, ())
                stack += [inner for item in group for inner in item.choices][::-1]
                if choice.name == "boolean":
                    stack += [Atoms(("no",)), Atoms(("yes",))]
                elif choice.name in KINDS:
                    found.append(choice)
            else:
                found.append(choice)
                stack += choice.included[::-1] if isinstance(choice, StructureType) else ()
        return found

    def slot(self, group: Sequence[Declaration | Field], attribute: str) -> Slot:
        choices = [choice for item in group for choice in item.choices]
        return Slot(self._number(choices, attribute), _described(group))

    def _number(self, written: Sequence[Choice], attribute: str) -> int:
        choices = list(dict.fromkeys(self._held(x, attribute) for x in self._expanded(written)))
        number = self._numbers.setdefault(frozenset(choices), len(self._types))
        if number == len(self._types):
            if number > self._reading.limits.states:
                message = "the states limit was reached: these types unite in too many ways"
                raise self._reading.limit(written[0].span, message, "--max-states raises it.")
            self._types.append((InputType(), choices))
        found = self._types[number][0]
        names = list(dict.fromkeys(x.name if isinstance(x, Reference) else "" for x in written))
        if not found.name and self._named.keys() >= set(names):
            found.name = "_or_".join(names)
            found.description = _described(item for name in names for item in self._named[name])
        return number

    def _held(self, choice: Choice, attribute: str) -> Choice:
        """Under some attributes, an input cannot tell a name from a string."""
        if holds_name(attribute, self._reading.dialect.head):
            if isinstance(choice, Text):
                return Atoms((choice.value,))
            if choice in (Reference("text"), Reference("quoted")):
                return Reference("name")
        if choice == Reference("quoted") and attribute in NAME_ATTRIBUTES | {"FORM"}:
            return Reference("text")
        return choice

    def filled_types(self) -> tuple[InputType, ...]:
        # The list grows as the types of features and items are met.
        for found, choices in self._types:
            found.values = [x for x in choices if isinstance(x, Atoms | Number | Text)]
            kinds = (x for x in choices if isinstance(x, Reference))
            found.kinds = sorted(kinds, key=lambda kind: KINDS.index(kind.name))
            if structures := [x for x in choices if isinstance(x, StructureType)]:
                fields = _by_name(item for structure in structures for item in structure.fields)
                found.features = {name: self.slot(group, name) for name, group in fields.items()}
            if items := [item for x in choices if isinstance(x, ListType) for item in x.choices]:
                found.item = self._number(items, "")
        return tuple(found for found, _ in self._types)
