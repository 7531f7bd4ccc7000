"""Map JSON and Python values to inputs and back, as ``docs/inputs.md`` describes."""

import math
import re
from collections.abc import Mapping
from typing import Any, cast
from unicodedata import normalize

from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.limits import DEFAULT_LIMITS, Limits
from elvex2pl.reporting.notices import warn_of
from elvex2pl.storage.files import argument_text
from elvex2pl.syntax import bounds
from elvex2pl.syntax.numbers import TOO_LONG, loses_digits, lost_digits
from elvex2pl.syntax.prolog_text import DOLLAR_GUARD, PLACEHOLDER_MARK, unguarded
from elvex2pl.syntax.spelling import CONSTANTS, NAME_ATTRIBUTES, is_name
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    Input,
    ListValue,
    Number,
    Structure,
    Text,
    Variable,
)

_TAGS = ("$string", "$set", "$variable")
_DECIMAL = re.compile(r"-?[0-9.]+(?:[eE][-+]?[0-9]+)?")
_SHAPE = 'A JSON input looks like: {"symbol": "NP", "features": {"HEAD": "cat"}, "id": 1}'


def input_from_data(
    symbol: str,
    features: Mapping[str, Any] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    span: Span = NOWHERE,
) -> Input:
    """Make an input of a start symbol and plain dicts, lists, sets, strings and numbers."""
    if not isinstance(symbol, str) or not symbol:
        raise ElvexError(Diagnostic(span, "the start symbol must be a name"))
    value = _Mapper(limits, span).value({} if features is None else features, "", ())
    if not isinstance(value, Structure):
        raise ElvexError(Diagnostic(span, "the features of an input must be a dict or object"))
    return Input(argument_text(symbol), value, span=span)


def input_from_json(
    text: str, file: str = "<input>", line: int = 1, limits: Limits = DEFAULT_LIMITS
) -> tuple[dict[str, Any], Input | str | ElvexError]:
    """Read one JSON input. Return what the answer echoes (its ``id``, if any), and the input.

    The input is still text if the object gave it in Elvex's notation. A mistake is returned,
    not raised, so that its answer can carry the ``id`` too.
    """
    span = Span(file, line)
    echo: dict[str, Any] = {}
    try:
        record = _json_object(text, span, limits)
        if "id" in record:
            echo["id"] = record.pop("id")
        if record.keys() == {"input"} and isinstance(record["input"], str):
            return echo, record["input"]
        if unknown := sorted(record.keys() - {"symbol", "features"}):
            message = f'a JSON input cannot have the key "{unknown[0]}" here'
            raise ElvexError(Diagnostic(span, message, fix=_SHAPE))
        if "symbol" not in record:
            raise ElvexError(Diagnostic(span, 'this JSON input has no "symbol"', fix=_SHAPE))
        return echo, input_from_data(record["symbol"], record.get("features"), limits, span)
    except ElvexError as error:
        return echo, error


class _LongFloat(float):
    """A number of JSON that remembers the digits which it could not keep."""

    written: str

    def __str__(self) -> str:
        return self.written


def _json_float(written: str) -> float:
    if not loses_digits(written):
        return float(written)
    number = _LongFloat(written)
    number.written = written
    return number


def _json_object(text: str, span: Span, limits: Limits) -> dict[str, Any]:
    import json

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        if len(record) < len(pairs):
            seen: set[str] = set()
            twice = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
            raise ValueError(f'the key "{twice}" occurs twice in one object')
        return record

    def refuse(word: str) -> None:
        raise ValueError(f"{word} is not a number")

    if len(text) > limits.input_size:
        raise bounds.too_big(span, "the length of this input", limits)
    if text.count("[") + text.count("{") > 20:
        depth = 0
        for sign in re.findall(r'"(?:[^"\\]+|\\.)*+"?|[][{}]', text):
            depth += (sign in ("[", "{")) - (sign in ("]", "}"))
            if depth > bounds.nesting_limit(limits) + 3:
                raise bounds.too_deep(span, limits)
            bounds.make_room(depth)
    try:
        record = json.loads(
            text, object_pairs_hook=once_each, parse_constant=refuse, parse_float=_json_float
        )
    except json.JSONDecodeError as error:
        where = Span(span.file, span.line + error.lineno - 1, error.colno)
        shown = text.split("\n")[error.lineno - 1]
        curly = (
            'Use straight double quotes: "…".'
            if shown[error.colno - 1 :][:1] in tuple("“”'")
            else ""
        )
        message = f"this is not valid JSON: {error.msg[0].lower()}{error.msg[1:]}"
        raise ElvexError(Diagnostic(where, message, source_line=shown, fix=curly)) from None
    except ValueError as error:
        raise ElvexError(Diagnostic(span, f"this is not valid JSON: {error}")) from None
    if not isinstance(record, dict):
        raise ElvexError(Diagnostic(span, "a JSON input must be an object", fix=_SHAPE))
    try:
        if not isinstance(record.get("id", 0), str | int):
            json.dumps(record["id"], allow_nan=False)
    except ValueError:
        raise ElvexError(Diagnostic(span, "the id has a number too large to be echoed")) from None
    return record


def _is_atom(text: str, attribute: str) -> bool:
    if attribute in NAME_ATTRIBUTES:
        return True
    return attribute != "FORM" and is_name(text) and text not in CONSTANTS


class _Mapper:
    def __init__(self, limits: Limits, span: Span) -> None:
        self.limits, self.span = limits, span
        self.most = bounds.nesting_limit(limits)
        self.size = 0

    def mistake(self, path: tuple[str, ...], message: str) -> ElvexError:
        where = f"at {'.'.join(path)}: " if path else ""
        return ElvexError(Diagnostic(self.span, where + message))

    def text(self, text: str, path: tuple[str, ...]) -> str:
        if text.isascii():
            return text
        if re.search("[\ud800-\udfff]", text):
            raise self.mistake(path, "the text holds half of a surrogate pair")
        for mark in (PLACEHOLDER_MARK, DOLLAR_GUARD):
            if mark in text:
                message = f"the text holds U+{ord(mark):X}, which is not a character"
                raise self.mistake(path, message)
        return normalize("NFC", text)

    def value(self, data: Any, attribute: str, path: tuple[str, ...]) -> Expression:
        self.size += len(data) + 1 if isinstance(data, str) else bounds.MACRO_COST
        if self.size > self.limits.input_size:
            raise bounds.too_big(self.span, "the values of this input", self.limits)
        if isinstance(data, str):
            text = self.text(data, path)
            return Atoms((text,)) if _is_atom(text, attribute) else Text(text, True)
        if data is None:
            return Constant("NIL", null=True)
        if isinstance(data, bool):
            return Atoms(("true" if data else "false",))
        if isinstance(data, set | frozenset):
            return self.atom_set(sorted(data, key=str), path)
        if isinstance(data, Mapping) and len(data) == 1 and next(iter(data)) in _TAGS:
            return self.tagged(*next(iter(data.items())), path)
        if isinstance(data, Mapping | list | tuple):
            return self.nested(data, path)
        if hasattr(data, "__float__"):
            try:
                if math.isfinite(number := float(data)):
                    self.check_digits(data)
                    return Number(number)
            except (OverflowError, TypeError, ValueError):
                pass
            raise self.mistake(path, "a number must be finite")
        raise self.mistake(path, f"a {type(data).__name__} cannot be a value")

    def check_digits(self, number: object) -> None:
        if (
            type(number) is not float
            and _DECIMAL.fullmatch(text := str(number))
            and loses_digits(text)
        ):
            message, fix = lost_digits(text)
            warn_of(TOO_LONG, Diagnostic(self.span, message, "warning", fix=fix))

    def nested(self, data: Any, path: tuple[str, ...]) -> Expression:
        if len(path) >= self.most:
            raise bounds.too_deep(self.span, self.limits)
        bounds.make_room(2 * len(path))
        if not isinstance(data, Mapping):
            items = [self.value(item, "", (*path, str(at))) for at, item in enumerate(data)]
            return ListValue(tuple(items))
        features = []
        for key, item in data.items():
            if not isinstance(key, str) or not key or key[0] in "$@":
                message = f"{key!r} cannot be an attribute; {', '.join(_TAGS)} stand alone"
                raise self.mistake(path, message if str(key)[:1] == "$" else message.split(";")[0])
            name = self.text(key, path)
            features.append(Feature(name, self.value(item, name, (*path, name))))
        return Structure(tuple(features))

    def atom_set(self, names: Any, path: tuple[str, ...]) -> Atoms:
        if isinstance(names, list | tuple) and names and all(isinstance(n, str) for n in names):
            atoms = tuple(self.text(name, path) for name in names)
            if CONSTANTS.isdisjoint(atoms):
                return Atoms(atoms)
        raise self.mistake(path, "a set holds one name or more")

    def tagged(self, tag: str, data: Any, path: tuple[str, ...]) -> Expression:
        if tag == "$set":
            return self.atom_set(data, path)
        if not isinstance(data, str):
            raise self.mistake(path, f"{tag} takes a string")
        text = self.text(data, path)
        if tag == "$string":
            return Text(text, True)
        if text == "_":
            return Constant("_")
        if not is_name(text):
            raise self.mistake(path, f"{text!r} is not the name of a variable")
        return Variable(text)


def without_nulls(value: Structure) -> Structure:
    """Leave out the features and items that were ``null``, as a declared symbol has it."""

    def kept(value: Any) -> Any:
        if isinstance(value, ListValue):
            return ListValue(tuple([kept(x) for x in value.items if not _is_null(x)]), value.tail)
        if isinstance(value, Structure):
            given = [item for item in value.features if not _is_null(item.value)]
            return Structure(tuple([Feature(item.name, kept(item.value)) for item in given]))
        return value

    return cast(Structure, kept(value)) if _holds_null(value) else value


def _is_null(value: Expression) -> bool:
    return isinstance(value, Constant) and value.null


def _holds_null(structure: Structure) -> bool:
    values: list[Any] = [structure]
    for value in values:
        if (kind := type(value)) is Structure:
            values += [item.value for item in value.features]
        elif kind is ListValue:
            values += value.items
        elif kind is Constant and value.null:
            return True
    return False


def input_to_data(given: Input) -> dict[str, Any]:
    """Give the JSON object of an input. Of a repeated attribute, only the first is kept."""
    return {"symbol": given.symbol, "features": value_to_data(given.features)}


def value_to_data(value: Expression, attribute: str = "") -> Any:
    """Give the JSON value of a value that stands under ``attribute``."""
    match value:
        case Atoms((name,)) if _is_atom(name, attribute):
            return name
        case Atoms(names):
            return {"$set": list(names)}
        case Text(text):
            return {"$string": text} if _is_atom(text, attribute) else unguarded(text)
        case Number(number):
            return int(number) if float(number).is_integer() else number
        case Constant(name):
            return {"NIL": None, "TRUE": True, "_": {"$variable": "_"}}[name]
        case Variable(name):
            return {"$variable": name}
        case Structure(features) if all(isinstance(item.name, str) for item in features):
            data: dict[str, Any] = {}
            for feature in features:
                if (name := str(feature.name)) not in data:
                    data[name] = value_to_data(feature.value, name)
            return data
        case ListValue(items, tail):
            rest = None if tail is None else value_to_data(tail)
            if isinstance(rest, list | None):
                return [value_to_data(item) for item in items] + (rest or [])
    raise ElvexError(Diagnostic(value.span, "this value has no JSON form"))
