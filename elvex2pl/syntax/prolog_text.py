"""Quote names, strings and data for Prolog. All users' text reaches Prolog through here.

Data is written in the runtime's own form, which ``prolog/values/feature_structures.pl`` describes.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    ListValue,
    Number,
    Structure,
    Text,
    Variable,
)

PLACEHOLDER = re.compile(r"\$((?:[^\W\d_]|_\w)\w*)")
"""A ``$name`` inside a string."""

PLACEHOLDER_MARK = "\ufdd0"
"""A noncharacter that stands for the ``$`` of a placeholder, so that any other ``$`` is text."""

DOLLAR_GUARD = "\ufdef"
"""A noncharacter that parts a plain ``$`` from a name, in the strings of the syntax tree."""

MOST_REPEATS = 1000
"""Each repeat of an attribute makes the term one level deeper, and Prolog reads on the C stack."""

_BARE_ATOM = re.compile(r"[a-z][a-zA-Z0-9_]*")
_OPERATOR_NAMES = re.compile(
    "as|discontiguous|div|divmod|dynamic|initialization|is|meta_predicate|mod|module_transparent"
    "|multifile|public|rdiv|rem|table|tdiv|thread_initialization|thread_local|tnot|volatile|xor"
)
_UNSAFE = re.compile("[\\\\'\"\x00-\x1f\x7f-\xa0\u2028\u2029\ufdd0-\ufdef\ufeff\ufffe\uffff]")
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\t": "\\t"}
_CONSTANTS = {"NIL": "'NIL'", "TRUE": "'TRUE'", "_": "any(_)"}


def _quoted(text: str, quote: str) -> str:
    def escape(found: re.Match[str]) -> str:
        char = found[0]
        if char in "'\"":
            return "\\" + char if char == quote else char
        return _ESCAPES.get(char) or f"\\x{ord(char):x}\\"

    return quote + _UNSAFE.sub(escape, text) + quote


@lru_cache(maxsize=4096)
def quote_atom(name: str) -> str:
    if _BARE_ATOM.fullmatch(name) and not _OPERATOR_NAMES.fullmatch(name):
        return name
    return _quoted(name, "'")


def quote_string(text: str) -> str:
    return _quoted(text, '"')


def guarded(text: str) -> str:
    """Give the string of the syntax tree in which each ``$`` of ``text`` is plain."""
    return PLACEHOLDER.sub(rf"${DOLLAR_GUARD}\1", text) if "$" in text else text


def unguarded(text: str) -> str:
    """Give a string of the syntax tree as it is shown, or used as a name."""
    return text.replace(DOLLAR_GUARD, "")


def runtime_string(text: str) -> str:
    """Give a string of the syntax tree, in which ``$name`` is a placeholder, as Prolog holds it."""
    return unguarded(PLACEHOLDER.sub(PLACEHOLDER_MARK + r"\1", text)) if "$" in text else text


def tree_string(text: str) -> str:
    """The inverse of ``runtime_string``."""
    return guarded(text).replace(PLACEHOLDER_MARK, "$")


def number_text(value: float) -> str:
    """Write whole numbers as integers, so that equal numbers are identical terms."""
    if math.isnan(value):
        return "1.5NaN"
    if math.isinf(value):
        return "1.0Inf" if value > 0 else "-1.0Inf"
    return str(int(value)) if value == int(value) else repr(float(value))


def too_many_repeats(span: Span) -> LimitError:
    message = f"the nesting limit was reached: attributes are repeated over {MOST_REPEATS:,} times"
    return LimitError(Diagnostic(span, message))


def data_text(value: Expression, variables: dict[str, str], below: int = 0) -> str:
    """Write a value of an input or entry. ``variables`` gathers its open variables.

    The value lies ``below`` that many repeats of attributes.
    """
    if isinstance(value, Atoms):
        if len(value.names) == 1:
            return quote_atom(value.names[0])
        names = [quote_atom(name) for name in sorted(set(value.names))]
        return names[0] if len(names) == 1 else f"set([{','.join(names)}])"
    if isinstance(value, Structure):
        return _structure_text(value, variables, below)
    if isinstance(value, Text):
        return quote_string(value.value if value.literal else runtime_string(value.value))
    if isinstance(value, Number):
        return number_text(value.value)
    if isinstance(value, Constant):
        return _CONSTANTS[value.name]
    if isinstance(value, Variable):
        return variables.setdefault(value.name, f"V{len(variables)}")
    if isinstance(value, ListValue):
        items = ",".join([data_text(item, variables, below) for item in value.items])
        if value.tail is None or value.tail == Constant("NIL"):
            return f"[{items}]"
        return f"[{items}|{data_text(value.tail, variables, below)}]"
    raise ElvexError(Diagnostic(value.span, "an arrow has a value only inside a rule"))


def _structure_text(structure: Structure, variables: dict[str, str], below: int) -> str:
    layers: list[dict[str, str]] = [{}]
    repeats: dict[str, int] = {}
    for feature in structure.features:
        name = feature.name
        if not isinstance(name, str):
            raise ElvexError(Diagnostic(name.span, "only a rule can name an attribute by variable"))
        at = 0
        if name in layers[0]:
            at = repeats[name] = repeats.get(name, 0) + 1
            if below + at > MOST_REPEATS:
                raise too_many_repeats(structure.span)
            if at == len(layers):
                layers.append({})
        layers[at][name] = f"{quote_atom(name)}: {data_text(feature.value, variables, below + at)}"
    text = ""
    for layer in reversed(layers):
        under = [f"'$under':{text}"] if text else []
        text = f"fs{{{','.join([*layer.values(), *under])}}}"
    return text


def names_text(variables: dict[str, str]) -> str:
    """Write the ``Name-Variable`` list of what ``data_text`` gathered."""
    return f"[{','.join([f'{quote_atom(name)}-{text}' for name, text in variables.items()])}]"


def named_text(structure: Structure) -> str:
    """Write a structure with the names of its open variables: ``Names-Structure``."""
    variables: dict[str, str] = {}
    text = data_text(structure, variables)
    return f"{names_text(variables)}-{text}"


def tag_options(tags: Sequence[str] | None) -> list[str]:
    """Write the option by which a walk tags words with these features, or none for plain text."""
    return [] if tags is None else [f"tags([{','.join(map(quote_atom, tags))}])"]
