"""Write declared inputs as JSON Schema, for the JSON that ``syntax/plain_data.py`` reads."""

from collections.abc import Callable, Collection
from typing import Any

from elvex2pl.syntax.declarations.nodes import DeclaredInputs, InputType, Slot
from elvex2pl.syntax.spelling import CONSTANTS
from elvex2pl.syntax.values import Atoms, Number, Text

Schema = dict[str, Any]

_DRAFT = "https://json-schema.org/draft/2020-12/schema"
_LEAP_YEAR = "(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)"
_DAY = "(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)"
_DAY += "|(?:0[13578]|1[02])-31)"
_TEXT: Schema = {"type": "string", "pattern": r"[^ \t\r\n]"}
_NAME = rf"^(?!(?:{'|'.join(sorted(CONSTANTS))})$)[^\W\d]\w*(?:-\w+)*$(?!\n)"
_SPELLINGS: dict[str, Schema] = {
    "date": {
        "type": "string",
        "format": "date",
        "maxLength": 10,
        "pattern": f"^(?:[0-9]{{4}}-{_DAY}|{_LEAP_YEAR}-02-29)$",
        "not": {"pattern": "^0000"},
    },
    "name": _TEXT,
    "text": _TEXT,
}
_ATTRIBUTE = {"pattern": "^[^$@]"}
_TRUTHS = {"true": "yes", "false": "no"}


def input_schema(
    declared: DeclaredInputs,
    heads: Callable[[str], Collection[str]],
    symbol: str | None = None,
    plain: bool = False,
) -> Schema:
    """Describe a whole JSON input or, given a ``symbol``, its features.

    ``heads`` gives those of a category, or all for an empty one. A ``plain`` schema has one way
    to write each value; the other accepts all that the grammar does.
    """
    writer = _Writer(declared, heads, plain)
    if symbol is not None:
        root = writer.features(declared.starts[symbol])
    else:
        root = {
            "type": "object",
            "anyOf": [writer.whole_input(name, slot) for name, slot in declared.starts.items()],
        }
    definitions = writer.definitions()
    return {"$schema": _DRAFT, **root, **({"$defs": definitions} if definitions else {})}


def _either(schemas: list[Schema]) -> Schema:
    return schemas[0] if len(schemas) == 1 else {"anyOf": schemas}


def _described(schema: Schema, description: str) -> Schema:
    return schema | {"description": description} if description else schema


def _tagged(tag: str, schema: Schema) -> Schema:
    closed = {"required": [tag], "additionalProperties": False}
    return {"type": "object", "properties": {tag: schema}, **closed}


def _set(spelling: Schema) -> Schema:
    member = {"allOf": [spelling, {"not": {"enum": sorted(CONSTANTS)}}]}
    return _tagged("$set", {"type": "array", "minItems": 1, "items": member})


class _Writer:
    def __init__(
        self, declared: DeclaredInputs, heads: Callable[[str], Collection[str]], plain: bool
    ) -> None:
        self._types, self._heads, self._plain = declared.types, heads, plain
        self._names: dict[object, str] = {}
        self._agenda: list[tuple[str, Callable[[], Schema]]] = []

    def definitions(self) -> Schema:
        # The agenda grows as definitions refer to others.
        return {name: write() for name, write in self._agenda}

    def whole_input(self, symbol: str, slot: Slot) -> Schema:
        features = self._structure(slot.type)
        properties = {"symbol": {"const": symbol}, "features": features}
        if not self._plain:
            properties |= {"features": _either([features, {"type": "null"}]), "id": {}}
        schema = {
            "type": "object",
            "properties": properties,
            "required": ["symbol", "features"] if self._plain else ["symbol"],
            "additionalProperties": False,
        }
        return _described(schema, slot.description)

    def features(self, slot: Slot) -> Schema:
        return _described(self._object(self._types[slot.type]), slot.description)

    def _defined(self, key: object, name: str, write: Callable[[], Schema]) -> Schema:
        if key not in self._names:
            from urllib.parse import quote

            name += f"-{len(self._names)}" if any(name == x for x, _ in self._agenda) else ""
            self._names[key] = quote(name)
            self._agenda.append((name, write))
        return {"$ref": f"#/$defs/{self._names[key]}"}

    def _structure(self, number: int) -> Schema:
        found = self._types[number]
        return self._defined(number, found.name or "structure", lambda: self._object(found))

    def _object(self, found: InputType) -> Schema:
        properties = {
            name: _described(self._value(slot.type), slot.description)
            for name, slot in (found.features or {}).items()
        }
        schema = {"type": "object", "properties": properties, "additionalProperties": False}
        if not self._plain:
            schema["additionalProperties"] = self._absent()
            schema["propertyNames"] = _ATTRIBUTE
        return _described(schema, found.description)

    def _absent(self) -> Schema:
        spellings = [None, "null", {"$string": "null"}, {"$set": ["null"]}]
        return self._defined("absent", "absent", lambda: {"enum": spellings})

    def _value(self, number: int) -> Schema:
        found = self._types[number]
        kinds = {kind.name for kind in found.kinds}
        if "any" in kinds:
            return self._anything()
        spellings = self._spellings(found)
        choices = list(spellings)
        if "quoted" in kinds:
            choices.append(_TEXT | {"not": {"pattern": _NAME}})
        if numbers := [x.value for x in found.values if isinstance(x, Number)]:
            choices.append({"enum": [int(x) if x.is_integer() else x for x in numbers]})
        choices += ({"type": kind} for kind in ("integer", "number") if kind in kinds)
        if found.features is not None:
            choices.append(self._structure(number))
        if (item := found.item) is not None:
            choices.append(
                self._defined(
                    ("list", item), "list", lambda: {"type": "array", "items": self._value(item)}
                )
            )
        if not self._plain:
            choices += self._other_ways(found, spellings, "quoted" in kinds)
        return _described(_either(choices), "" if found.features else found.description)

    def _spellings(self, found: InputType) -> list[Schema]:
        """What is taken by its spelling, whether it comes as a name or as a string."""
        words = _words(found)
        if not self._plain:
            words += [x for x, means in _TRUTHS.items() if means in words and x not in words]
        choices: list[Schema] = [{"type": "string", "enum": words}] if words else []
        for kind in found.kinds:
            if kind.name == "head":
                choices.append(self._head(kind.category or ""))
            elif kind.name in _SPELLINGS and _SPELLINGS[kind.name] not in choices:
                choices.append(_SPELLINGS[kind.name])
        return choices

    def _head(self, category: str) -> Schema:
        name = f"head_of_{category}" if category else "head"
        return self._defined(
            ("head", category), name, lambda: {"type": "string", "enum": [*self._heads(category)]}
        )

    def _other_ways(self, found: InputType, spellings: list[Schema], quoted: bool) -> list[Schema]:
        """Truth values, tagged values, and null."""
        words = set(_words(found))
        for kind in found.kinds:
            if kind.name == "head":
                words.update(_TRUTHS.keys() & self._heads(kind.category or ""))
        truths = [
            word == "true"
            for word, means in _TRUTHS.items()
            if _TEXT in spellings or word in words or means in words
        ]
        choices: list[Schema] = [{"enum": truths}] if truths else []
        if strings := spellings + [_TEXT] * quoted:
            choices.append(_tagged("$string", _either(strings)))
        if spellings:
            choices.append(_set(_either(spellings)))
        return [*choices, self._absent(), self._variable()]

    def _variable(self) -> Schema:
        name = {"type": "string", "anyOf": [{"pattern": _NAME}, {"enum": sorted(CONSTANTS)}]}
        return self._defined("variable", "variable", lambda: _tagged("$variable", name))

    def _anything(self) -> Schema:
        def write() -> Schema:
            inner, string = self._anything(), {"type": "string"}
            nested = {"items": inner, "additionalProperties": inner, "propertyNames": _ATTRIBUTE}
            if self._plain:
                return nested
            return _either([nested, _tagged("$string", string), _set(string), self._variable()])

        return self._defined("any", "any", write)


def _words(found: InputType) -> list[str]:
    spelt = (x for x in found.values if isinstance(x, Atoms | Text))
    return list(dict.fromkeys(x.names[0] if isinstance(x, Atoms) else x.value for x in spelt))
