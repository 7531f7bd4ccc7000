"""Build the nodes of data, macros, inputs and entries as the parser recognises them.

Each public method is named after a rule of ``elvex.lark``, and receives that rule's parts.
"""

import math
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import bounds
from elvex2pl.syntax.description import Flags
from elvex2pl.syntax.numbers import loses_digits, lost_digits
from elvex2pl.syntax.prolog_text import MOST_REPEATS, guarded, too_many_repeats, unguarded
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import Token
from elvex2pl.syntax.spelling import disguised_name, escaped, holds_name, unescaped
from elvex2pl.syntax.tree import Entry, Replacement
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

Parts = list[Any]

_NEW_WORDS = frozenset({"order", "by", "min", "max"})
_OLD_WORDS = frozenset({"in", "on", "foreach", "search", "u"})
_SWITCHES = {
    "withoutspaces": ("spaced", False),
    "withspaces": ("spaced", True),
    "unordered": ("unordered", True),
    "permutable": ("unordered", True),
    "trace": ("trace", True),
}
_REPLACING = ("replace", "remove")
_FLAG_NAMES = ("withoutSpaces", "withSpaces", "unordered", "trace", "weight", "unique", "class")
_FLAG_NAMES_TO_226 = ("permutable", "bidirectional")


class Flag(NamedTuple):
    name: str
    argument: str | float | None
    span: Span
    first: Token


def extent(parts: Parts) -> Span:
    """Span the parts of a construct, or as many of them as are on its first line."""
    first: Span = parts[0].span
    for part in reversed(parts):
        last = part.span
        if last.line == first.line and last.file == first.file and last.column >= first.column:
            length = last.column + last.length - first.column
            return Span(first.file, first.line, first.column, length)
    return first


class ValueBuilder:
    def begin(self, reading: Reading, start: str) -> None:
        self.reading = reading
        self.in_rules = start == "rules"
        self.in_data = start not in ("rules", "macros")
        self.items: list[Any] = []
        self.in_lexicon = start == "lexicon"
        self.defined: dict[str, Structure] = {}
        if start in ("macros", "lexicon"):
            self.defined.update(reading.macros)
            reading.macros = self.defined
        self.depth = 0
        """How many brackets are open; the parser keeps this up to date."""
        self.expanded = 0
        self._expanded_in_file = 0

    def name(self, token: Token) -> str:
        text = token.text
        if not text.isascii() and (plain := disguised_name(text)):
            message = f"this name only looks like {plain}: it has a ligature or mixes scripts"
            self.reading.warn(token.span, message, f"Type {plain} again.")
        if "-" in text:
            self.reading.newer = True
        elif text in _NEW_WORDS:
            self.reading.older = True
        elif text in _OLD_WORDS:
            self.reading.newer = True
        return text

    def atoms(self, parts: Parts) -> Atoms:
        for token in parts[::2]:
            if token.text == "TRUE" or (token.text == "FALSE" and not self.reading.classic):
                fix = f"Write the atom {token.text.lower()}."
                self.reading.error(token.span, f"{token.text} is a reserved word", fix)
        return Atoms(tuple([self.name(token) for token in parts[::2]]), span=extent(parts))

    def variable(self, parts: Parts) -> Variable:
        return Variable(parts[0].text[1:], span=parts[0].span)

    def constant(self, parts: Parts) -> Constant:
        return Constant(parts[0].text, span=parts[0].span)

    def number(self, parts: Parts) -> Number:
        text, span = parts[-1].text, extent(parts)
        if text[0] == "d" or parts[0].text == "+":
            self.reading.older = True
        elif not text.isdigit():
            self.reading.newer = True
        value = float(text.removeprefix("d"))
        if math.isinf(value):
            self.reading.error(span, "this number is too large")
        elif loses_digits(text.removeprefix("d")):
            self.reading.warn(span, *lost_digits(text.removeprefix("d")))
        return Number(-value if parts[0].text == "-" else value, span=span)

    def string(self, *tokens: Token) -> str:
        return unescaped("".join(map(self._body, tokens)), self.reading.classic)

    def _body(self, token: Token) -> str:
        if token.text[0] != '"':
            text = token.span.file if token.text == "__FILE__" else str(token.span.line)
            return escaped(guarded(text), self.reading.classic)
        body = token.text[1:-1]
        try:
            unescaped(body, self.reading.classic)
        except ValueError as error:
            at = error.args[0]
            span = token.span._replace(column=token.span.column + 1 + at, length=2)
            self.reading.error(
                token.span if "\n" in body[:at] else span,
                f"{body[at : at + 2]} is not an escape that a string may hold",
                'The escapes are \\" \\$ \\n \\t \\r, and \\\\ for a backslash.',
            )
            return ""
        return body

    def strings(self, parts: Parts) -> Text:
        return Text(self.string(*parts[::2]), span=extent(parts))

    def list_value(self, parts: Parts) -> ListValue:
        items, tail, span = tuple(parts[1:-1:2]), None, extent(parts)
        if len(parts) > 3 and parts[-3].kind == "::":
            items, tail = items[:-1], items[-1]
            if self.reading.classic and len(items) > 1:
                items = (ListValue(items, span=span),)
            if self.in_data and not isinstance(tail, ListValue | Variable | Constant):
                self.reading.error(tail.span, "what follows :: must be a list, NIL or a variable")
        return ListValue(items, tail, span=span)

    def feature(self, parts: Parts) -> Feature:
        key, _, value = parts
        if key.kind == "VARIABLE":
            self.reading.older = True
            if self.in_data:
                self.reading.error(key.span, "only a rule can name an attribute by a variable")
            return Feature(self.variable([key]), value, span=extent(parts))
        name = self.name(key)
        if name in ("PRED", "HEAD"):
            self.reading.heads[name] += 1
        if holds_name(name, self.reading.dialect.head):
            value = self._one_name(name, value)
        return Feature(name, value, span=extent(parts))

    def _one_name(self, attribute: str, value: Expression) -> Expression:
        if isinstance(value, Text):
            return Atoms((unguarded(value.value),), span=value.span)
        if isinstance(value, Number | Structure | ListValue) or (
            isinstance(value, Atoms) and len(value.names) > 1
        ):
            self.reading.error(value.span, f"{attribute} takes one name, or a variable")
        return value

    def rest(self, parts: Parts) -> Variable:
        return self.variable(parts)

    def macro_use(self, parts: Parts) -> Structure:
        reading, name, span = self.reading, parts[1].text, extent(parts)
        macro = reading.macros.get(name)
        if macro is None:
            fix = did_you_mean(name, reading.macros, "@") or (
                "A macro is defined in the macros file, before any that uses it."
            )
            reading.error(span, f"there is no macro @{name}", fix)
            return Structure(span=span)
        size, depth, is_data = bounds.extent(macro)
        self.expanded += size
        if self.expanded > reading.limits.input_size:
            what = "what the macros here stand for"
            raise bounds.too_big(span, what, reading.limits, reading.source_line(span))
        # A lexicon may be far longer than the rules, and its values cost less to compile.
        self._expanded_in_file += size if self.in_rules else size // 10
        if self._expanded_in_file > reading.limits.input_size:
            what = "what the macros stand for in the whole file"
            raise bounds.too_big(span, what, reading.limits, reading.source_line(span))
        if self.depth + depth - 1 > bounds.nesting_limit(reading.limits):
            raise bounds.too_deep(span, reading.limits, reading.source_line(span))
        bounds.make_room(2 * (self.depth + depth))
        if self.in_data and not is_data:
            reading.error(span, f"only a rule can use @{name}, which has a variable attribute")
        return replace(macro, span=span)

    def structure(self, parts: Parts) -> Structure:
        features: list[Feature] = []
        rests = []
        for part in parts[1:-1:2]:
            if isinstance(part, Feature):
                features.append(part)
            elif isinstance(part, Variable):
                rests.append(part)
            else:
                features += part.features
                rests += part.rests
        if len(features) > MOST_REPEATS:
            counts = Counter(feature.name for feature in features)
            if max(counts.values()) > MOST_REPEATS + 1:
                raise too_many_repeats(extent(parts))
        return Structure(tuple(features), tuple(rests), span=extent(parts))

    def macro(self, parts: Parts) -> None:
        name = parts[1].text
        self.expanded = 0
        self.reading.early |= self.in_lexicon
        if name not in self.defined:
            self.defined[name] = parts[3]
        elif self.defined[name] != parts[3]:
            first = self.defined[name].span
            message = f"@{name} is already defined at {first}, and the first definition wins"
            self.reading.warn(parts[1].span, message)

    def input(self, parts: Parts) -> Input:
        features = next((part for part in parts if isinstance(part, Structure)), Structure())
        return Input(parts[0].text, features, span=parts[0].span)

    def cell(self, parts: Parts) -> Any:
        return parts[0]

    def argument(self, parts: Parts) -> Any:
        value = parts[1]
        return Flag(
            "", value.value if isinstance(value, Number) else value.text, parts[2].span, parts[0]
        )

    def flag(self, parts: Parts) -> Flag:
        argument = parts[2].argument if len(parts) > 2 else None
        return Flag(parts[1].text, argument, extent(parts), parts[0])

    mark = flag

    def flags(self, parts: Parts) -> Parts:
        return parts

    def settled(self, flags: Parts, allowed: str, start: Flags = Flags()) -> Flags:  # noqa: B008
        """Check the flags before an ``entry``, ``rule``, ``definition`` or ``class``."""
        result: Any = start
        for name, argument, span, _ in flags:
            key = name.lower()
            self.reading.early |= key in _FLAG_NAMES_TO_226
            if key == "weight":
                if isinstance(argument, float) and 0 <= argument <= 100:
                    result = replace(result, weight=argument)
                else:
                    self.reading.error(span, "a weight is a number from 0 to 100: @weight(50)")
            elif key == "unique" and allowed == "class" and isinstance(argument, str):
                result = replace(result, unique=(*result.unique, argument))
            elif key == "bidirectional" and allowed == "rule" and argument is None:
                result = replace(result, bidirectional=True)
            elif key in _SWITCHES and allowed != "entry" and argument is None:
                result = replace(result, **dict([_SWITCHES[key]]))
            elif key == "replace" or (key == "remove" and allowed == "rule"):
                which = self._which(key, argument, span, allowed)
                result = replace(result, replaces=Replacement(key, which, span))
            elif key in ("grammar", "lexicon", "input"):
                self.reading.error(span, f"@{name} can only open a file that is not included")
            else:
                names = (*_FLAG_NAMES, *_REPLACING, *_FLAG_NAMES_TO_226)
                fix = "" if key in map(str.lower, names) else did_you_mean(name, names, "@")
                article = "an" if allowed == "entry" else "a"
                message = f"this @{name} cannot stand before {article} {allowed}"
                self.reading.error(span, message, fix)
        return result  # type: ignore[no-any-return]

    def _which(self, verb: str, argument: Any, span: Span, allowed: str) -> int | str | None:
        if argument is None:
            return None
        if allowed in ("entry", "class"):
            self.reading.error(span, f"before a word or a class, @{verb} takes no argument")
        elif argument == "all":
            return "all"
        elif isinstance(argument, float) and argument.is_integer() and argument >= 1:
            return int(argument)
        else:
            self.reading.error(span, f"write @{verb}, @{verb}(all), or a number: @{verb}(2)")
        return None

    def entry(self, parts: Parts) -> None:
        flags, word, *readings = parts
        self.expanded = 0
        shared = self.settled(flags, "entry")
        text: str | None
        if word.kind == "STRING":
            text = self.string(word)
        else:
            text = None if word.text == "FORM" else self.name(word)
        for index, (own, category, *features) in enumerate(readings[::2]):
            settled = self.settled(own, "entry", shared)
            span = category.span if index else word.span
            structure = features[0] if features else Structure()
            self.items.append(
                Entry(
                    text,
                    self.name(category),
                    structure,
                    settled.weight,
                    settled.replaces,
                    span=span,
                )
            )

    def word_reading(self, parts: Parts) -> Parts:
        return parts
