"""Put a syntax error in plain words, and name the common mistakes."""

import re
import unicodedata

from elvex2pl.errors import Span
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import Token

Mistake = tuple[Span, str, str]

_LOOK_ALIKES = {
    "→": "⟶➔➜➝➞➡⇾⭢↦⟼￫🡒🠒\uf0e0\uf0ae",
    "↑": "⬆⭡↥↟￪🡑^\uf0ad",
    "↓": "⬇⭣↧↡￬🡓\uf0af",
    "⇑": "⇧⟰⤊⇈\uf0dd",
    "⇓": "⇩⟱⤋⇊\uf0df",
    "⇒": "⟹⇨",
    "⇔": "⟺↔",
    "∪": "⋃⊔⨆⊍",
    "⊂": "⊆⊏⊑⊊⋐",
    "∧": "⋀",
    "∨": "⋁",
    "¬": "￢~",
    "≤": "⩽≦",
    "≥": "⩾≧",
    "<": "⟨〈‹˂",
    ">": "⟩〉›˃",
    "-": "−–—‐‑‒",
    "*": "×∗",
    "|": "∣│¦",
    ":": "∶꞉",
    "::": "∷",
}
_GARBLED = ("â†", "â‡", "âˆ", "âŠ", "â‰", "Â¬", "Ã©", "Ã¨", "Ã§", "Ã¢", "Ã®", "Ã´")
_UNCHAINED = ("==", "≠", "<", "≤", ">", "≥", "⇒", "⇔")
_BEFORE_A_VALUE = (":", "|", "=", "==", "≠", "<", ",")
_SIGN = "+ and - are not values"
_QUOTES = "“”„‟«»‘’‚″`'´"
_ASCII = {"→": "->", "↑": "\\up", "↓": "\\down", "⇑": "\\Up", "⇓": "\\Down", "∪": "U", "⊂": "<<<"}
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_STATEMENT_WORDS = ("if", "attest", "order", "print", "println", "deferred", "foreach")
_NOUNS = {"NAME": "a name", "VARIABLE": "a variable", "NUMBER": "a number", "STRING": "a string"}
_ITEMS = {"rules": "a rule", "lexicon": "an entry", "macros": "a macro", "input": "a start symbol"}
_LEXICAL = ("letters", "spelling", "paradigm")
_SHAPES = {
    "rules": "A rule looks like: NP → det noun { ↓1 = ↑; ↓2 = ↑; }",
    "lexicon": "An entry looks like: cats noun [HEAD:cat, number:pl];",
    "macros": "A macro looks like: @plural = [number:pl];",
    "input": "An input looks like: NP [HEAD:cat, number:pl]",
    "declaration": 'A declaration looks like: @start NP "Its use" = [number:sg|pl, count:@number];',
    "cell": "Features look like: [gender:f, number:pl]",
}


def describe(
    reading: Reading,
    start: str,
    token: Token,
    taken: list[Token],
    opened: list[Token],
    expected: set[str],
) -> Mistake:
    """Explain why ``token`` cannot follow the tokens ``taken`` of the current item."""
    start = "declaration" if in_declaration(taken) else start
    before = taken[-1] if taken else None
    touching = before is not None and before.offset + len(before.text) == token.offset
    if before and before.kind == "STRING" and "\n" in before.text:
        span = before.span._replace(length=1)
        return span, "this string runs on past its line", 'Is its closing " missing?'
    if reading.source_line(token.span).startswith(
        _GARBLED, max(0, token.span.column - 1 - touching)
    ):
        fix = "Open the original as UTF-8, and save it again."
        return token.span, "this is UTF-8 that was read as Windows-1252 and saved again", fix
    if token.kind == "OTHER":
        return _stray_character(reading, token, before if touching else None)
    if known := _common_mistake(reading, start, token, taken, expected):
        return known
    wanted = _wanted(start, expected, bool(taken))
    if before and (token.kind in ("END", "}") or token.span.line > before.span.line):
        after = before.span._replace(column=before.span.column + before.span.length, length=1)
        if ";" in expected and token.kind != "→":
            return after, "a ; is missing here", ""
        if token.kind == "END" and not opened:
            return after, f"the text ends where {wanted} should follow", _SHAPES[start]
    next_rule = start == "rules" and "→" in reading.source_line(token.span).replace("->", "→")
    next_rule |= start == "rules" and token.kind == "@" and "attest" in expected
    if opened and (token.kind == "END" or (next_rule and _opens_line(reading, token, opened))):
        sign = opened[-1].kind
        return opened[-1].span, f"this {sign} is never closed", f"A {_CLOSERS[sign]} is missing."
    fix = "" if opened else _SHAPES[start]
    if token.text == "else":
        fix = "An else follows the one statement or block of an if."
    elif token.kind == "NAME" and "attest" in expected:
        fix = did_you_mean(token.text.lower(), _STATEMENT_WORDS) or "A variable starts with $."
    elif opened and token.kind in ("]", ")", "}", ";") and _CLOSERS[opened[-1].kind] in expected:
        sign, where = opened[-1].kind, opened[-1].span
        fix = f"The {sign} at line {where.line}, column {where.column} is still open."
    found = "nothing" if token.kind == "END" else _shown(token.text)
    return token.span, f"expected {wanted}, but found {found}", fix


def in_declaration(taken: list[Token]) -> bool:
    return len(taken) > 1 and taken[1].kind in ("type", "start")


def _opens_line(reading: Reading, token: Token, opened: list[Token]) -> bool:
    before = reading.source_line(token.span)[: token.span.column - 1]
    return token.span.line > opened[-1].span.line and not before.strip()


def _shown(text: str) -> str:
    text = text.partition("\n")[0]
    return f"`{text if len(text) <= 40 else text[:39] + '…'}`"


def _wanted(start: str, expected: set[str], begun: bool) -> str:
    if not begun and start in _ITEMS:
        return _ITEMS[start]
    if "attest" in expected and "∪" not in expected:
        return "a statement" + (" or `}`" if "}" in expected else "")
    if expected == {"FUNCTION"}:
        return "a call such as river_of($country)"
    if "NIL" in expected:
        return "a value" + (" or `>`" if ">" in expected else "")
    if start == "declaration" and {"NAME", "[", "<"} <= expected:
        return "a value or a type, such as sg or @number"
    if {"NAME", "VARIABLE", "@"} <= expected:
        return "a feature such as number:sg"
    words = [noun for kind, noun in _NOUNS.items() if kind in expected]
    if "∪" in expected:
        expected = expected & {";", ")", ",", "on", "{"}
        words = ["an operator"]
    minor = {"@", "|", ".", "+", "END", *_NOUNS} if len(expected) > 1 else {"END", *_NOUNS}
    words += [f"`{kind}`" for kind in sorted(expected - minor)]
    if "END" in expected:
        words.append("nothing more")
    words = words or [f"`{kind}`" for kind in sorted(expected)]
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _stray_character(reading: Reading, token: Token, touched: Token | None) -> Mistake:
    char, span = token.text, token.span
    name = unicodedata.name(char, "").lower()
    called = (
        f"{char} ({name})" if name and char.isprintable() else f"the character U+{ord(char):04X}"
    )
    line = reading.source_line(span)
    if char == '"':
        return span, "this string is never closed", 'A " is missing.'
    if char in "'’" and touched and touched.kind == "NAME":
        return span, "a name cannot hold an apostrophe", 'Put the word in double quotes: "l\'".'
    if char in _QUOTES:
        return span, f"{called} does not quote a string", 'Use straight double quotes: "…".'
    if char == "$":
        return span, "$ must be followed by the name of a variable", ""
    if char == "\\":
        return span, "this is not an arrow", "The arrows are \\up, \\down, \\Up and \\Down."
    if char == "\ufffd":
        return span, "a character was lost here when the file was converted", "Type it again."
    plain = unicodedata.normalize("NFKC", char)
    meant = next((sign for sign, others in _LOOK_ALIKES.items() if char in others), "")
    if line[span.column - 1 :].startswith(("–>", "—>", "−>")):
        meant = "→"
    if meant := meant or (plain if plain != char and plain.isascii() else ""):
        ascii_form = f", or {_ASCII[meant]}" if meant in _ASCII else ""
        return span, f"{called} only looks like {meant}", f"Write {meant}{ascii_form}."
    return span, f"{called} cannot stand outside a string", ""


def _in_morphology(token: Token, taken: list[Token], expected: set[str]) -> Mistake | None:
    declares = len(taken) == 3 and taken[0].kind == "@" and token.kind in ("{", "=", "(")
    if declares and (fix := did_you_mean(taken[1].text, _LEXICAL, "@")):
        return taken[1].span, f"there is no @{taken[1].text}", fix
    if len(taken) == 2 and taken[0].kind in ("NAME", "STRING") and token.kind == "(":
        fix = f"Write {taken[0].text}: {taken[1].text}(…)."
        return token.span, "a word that is inflected has a colon after its lemma", fix
    if taken and taken[-1].kind == "NAME" and expected == {"("}:
        name = taken[-1].text
        return (
            taken[-1].span,
            "a form is made of strings and variables",
            f'Write "{name}" or ${name}.',
        )
    is_part = token.kind in ("STRING", "VARIABLE", "NAME")
    if (
        is_part
        and "+" in expected
        and "]" not in expected
        and taken[-1].span.line == token.span.line
    ):
        return token.span, "a + is missing before this", ""
    return None


def _common_mistake(
    reading: Reading, start: str, token: Token, taken: list[Token], expected: set[str]
) -> Mistake | None:
    kind, span = token.kind, token.span
    before = taken[-1] if taken else token._replace(kind="", text="")
    line = reading.source_line(span)
    if start == "input" and not taken and re.match(r"\s*\[\s*(\{|$)", line):
        return span, "this looks like a JSON array", "Write one JSON object on each line."
    if (
        before.kind in ("+", "-")
        and kind in (",", "]", "|", ";", ")", ">")
        and len(taken) > 1
        and taken[-2].kind in _BEFORE_A_VALUE
    ):
        # One notation runs through a whole grammar, so the first place stands for all.
        first = next((item.span for item in reading.errors if item.message == _SIGN), before.span)
        return first, _SIGN, "Use names, such as yes and no, here and in every such feature."
    if kind == "(" and before.kind == "NAME" and "]" in expected and start == "rules":
        if before.text in FUNCTIONS:
            fix = f"Assign it first: $x = {before.text}(…);"
            return before.span, "a function cannot be called inside a structure", fix
        fix = did_you_mean(before.text, FUNCTIONS) or "A structure holds values, not calls."
        return before.span, f"unknown function {before.text}", fix
    if kind == "?":
        fix = "If it was an arrow, save the file as UTF-8, or write -> \\up \\down \\Up \\Down."
        return span, "a ? cannot stand here", fix
    if "→" in expected and kind in ("⇒", "::", ":", "-", ">"):
        if start == "rules" and len(taken) == 2 and taken[0].kind == "@":
            return span, "macros are defined in the macros file, as @name = […];", ""
        return span, "a rule's arrow is written → or ->", ""
    if kind == "=" and len(taken) == 2 and taken[0].kind == "@":
        return span, "a macro cannot be defined here", "Put it in the file given as --macros."
    if kind == ":" and len(taken) == 2 and taken[0].kind == "@":
        return span, "this is how Elvex 2.17 defined a macro", _SHAPES["macros"]
    if start == "lexicon" and (known := _in_morphology(token, taken, expected)):
        return known
    if start == "rules" and len(taken) == 3 and taken[0].kind == "@" and taken[1].text in _LEXICAL:
        return taken[1].span, f"@{taken[1].text} belongs in the lexicon, not in the rules", ""
    if kind == "→" and start not in ("rules", "declaration"):
        return span, f"this looks like a rule, but the text was given as the {start}", ""
    if kind == "→" and len(taken) > 2 and "{" in expected:
        return taken[-1].span, "the rule before this one does not end", "End it with a block or ;."
    if kind == "=" and "==" in expected:
        return span, "= assigns, and cannot compare", "Write ==."
    if kind == "=" and ":" in expected:
        return span, "a feature is written with a colon", f"Write {before.text}:value."
    if kind == "==" and "=" in expected:
        return span, "== compares, and cannot assign", "Write =, or start the test with attest."
    if kind in _UNCHAINED and expected & {";", ")"} and any(x.kind in _UNCHAINED for x in taken):
        return span, f"{token.text} cannot be chained", "Use ∧, or add parentheses."
    if kind == "]" and before.kind == ",":
        return before.span, "nothing follows this comma", "Remove it."
    if kind == ";" and not taken and start == "rules":
        return span, "a rule ends with a block or with ;, not with both", "Remove the ;."
    if kind in ("#", "%") and not line[: span.column - 1].strip():
        if line.lstrip("# ").startswith("include"):
            return span, "a file is included by a line such as: #include verbs.rules", ""
        return span, f"{kind} does not start a comment", "Write // or /* … */."
    if kind == "." and before.kind == "VARIABLE":
        fix = f"Match it instead: [name:$value] ⊂ {before.text};"
        return span, "a path can start only at ↑ or at a ⇓", fix
    if before.kind == "NAME" and before.text in ("sort", "reverse") and kind == "VARIABLE":
        return before.span, f"only Elvex 2.10 has {before.text}", "Give --dialect 2.10."
    if (
        before.kind == "NUMBER"
        and kind == "NAME"
        and before.offset + len(before.text) == token.offset
    ):
        fix = f"Write _{before.text}{token.text}, or a string."
        return before.span, "a name cannot start with a digit", fix
    if start == "rules" and len(taken) == 1 and kind == "NAME" and re.search(r"\w \[.*\];", line):
        return span, "this looks like an entry, but the text was given as the rules", ""
    if start == "rules" and kind == "STRING" and "{" in expected and "(" in expected:
        return span, "a rule lists symbols, not words", "Give the word a category in the lexicon."
    if start == "lexicon" and len(taken) < 3 and "→" not in line:
        if ";" not in line and (line.count("\t") >= 2 or ("\t" in line and "#" in line)):
            fix = "Give it as --pattern, --morpho or --entries."
            return span, "this looks like a row of a table, not an entry", fix
        if kind not in ("[", ";", "END") and (not taken or before.span.line == span.line):
            return span, "a word that is not one plain name needs double quotes", _SHAPES[start]
    if "," in expected and kind in ("NAME", "@") and "]" in expected:
        fix = "A value that holds spaces needs double quotes." if before.kind == "NAME" else ""
        return span, "a comma is missing before this", fix
    return None
