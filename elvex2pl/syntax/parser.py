"""Drive lark's LALR parser with our scanner, deciding what each doubtful token is."""

import contextlib
import sys
from functools import cache
from pathlib import Path
from typing import Any

import lark
from lark.parsers.lalr_analysis import Shift

from elvex2pl.locks import ForkSafeLock
from elvex2pl.storage.cache import digest, folder
from elvex2pl.storage.output_files import replace_file, scratch_file
from elvex2pl.syntax import bounds
from elvex2pl.syntax.build_rules import RuleBuilder
from elvex2pl.syntax.mistakes import describe, in_declaration
from elvex2pl.syntax.morphology.building import MorphologyBuilder
from elvex2pl.syntax.reading import Reading
from elvex2pl.syntax.scanner import SYNONYMS, Scanner, Token, section_tag

_STARTS = ["rules", "lexicon", "macros", "input", "cell"]
_TAGS = {"rules": "grammar", "lexicon": "lexicon", "input": "input"}
_OPENING = frozenset("[({")
_CLOSING = frozenset("])}")
_CLASSIC_WORDS = frozenset({"sort", "reverse"})
_EARLY_WORDS = {
    "wait": "deferred",
    "printLn": "println",
    **dict.fromkeys(["printstderr", "printStderr"], "eprint"),
    **dict.fromkeys([f"print{ln}{s}tderr" for ln in ("ln", "Ln") for s in "sS"], "eprintln"),
}
_DECLARED = ("NAME", "VARIABLE", "NUMBER", "STRING", "FUNCTION", "SEARCH_CALL", "OTHER")
_RULE_STARTS = frozenset({("NAME", "→"), ("@", "class"), ("@", "type")})
_LOCK = ForkSafeLock()


class _Builder(RuleBuilder, MorphologyBuilder):
    """Has a method for each rule of ``elvex.lark``."""


_BUILDER = _Builder()


@cache
def _lark() -> tuple[lark.Lark, dict[str, str]]:
    """Return the parser, and its name for each kind of token."""
    grammar = Path(__file__).with_name("elvex.lark").read_text(encoding="utf-8")
    options: dict[str, Any] = {"parser": "lalr", "lexer": "basic", "start": _STARTS}
    options |= {"keep_all_tokens": True, "maybe_placeholders": False, "transformer": _BUILDER}
    parser = _cached_lark(grammar, options)
    types = {terminal.pattern.value: terminal.name for terminal in parser.terminals}
    types |= {kind: kind for kind in _DECLARED}
    return parser, types | {"END": "$END"}


def _cached_lark(grammar: str, options: dict[str, Any]) -> lark.Lark:
    """The tables are pickled, so they are kept only in the user's own cache folder."""
    key = f"{grammar}{lark.__version__}{sys.version_info[:2]}"
    path = folder() / f"syntax-{digest(key.encode())}.lark"
    with contextlib.suppress(OSError):
        if path.exists():
            return lark.Lark(grammar, cache=str(path), **options)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with scratch_file(path.parent) as fresh:
            parser = lark.Lark(grammar, cache=str(fresh), **options)
            with contextlib.suppress(OSError):
                replace_file(path, fresh.read_bytes())
        return parser
    return lark.Lark(grammar, **options)


def parse(reading: Reading, name: str, start: str) -> Any:
    """Read ``reading.files[name]``, recording mistakes in the reading.

    An ``input`` or a ``cell`` gives its node, or None. A file gives the list of its items.
    """
    with _LOCK.current:
        return _Run(reading, name, start).result()


class _Run:
    def __init__(self, reading: Reading, name: str, start: str) -> None:
        self.parser, self.types = _lark()
        self.reading, self.start = reading, start
        self.is_file = start not in ("input", "cell")
        self.scanner = Scanner(reading, name, self.types.__getitem__, self.is_file)
        self.most_nesting = bounds.nesting_limit(reading.limits)
        _BUILDER.begin(reading, start)
        self._restart()
        if start != "cell" and (tag := section_tag(reading.files[name])):
            self._take_tag(*tag)

    def _take_tag(self, tag: str, end: int) -> None:
        source, reading = self.scanner.sources[0], self.reading
        source.position = end
        span = source.span(end - len(tag) - 1, len(tag) + 1)
        if tag != _TAGS.get(self.start):
            reading.error(span, f"@{tag} opens this text, but it was given as the {self.start}")
        elif not reading.classic and self.is_file:
            message = f"@{tag} opens a file of Elvex 2.10, but this is read as"
            reading.error(span, f"{message} {reading.dialect.name}", "Give --dialect 2.10.")
        else:
            return
        reading.finish()

    def _restart(self) -> None:
        self.state: Any = self.parser.parse_interactive(start=self.start).parser_state
        self.states = self.state.parse_conf.states
        self.open: list[Token] = []
        self.taken: list[Token] = []
        """The tokens of the current rule, entry or macro."""
        _BUILDER.depth = 0

    def accepts(self, kind: str) -> bool:
        """Try a token on a copy of the stack: an LALR state alone promises too much."""
        name = self.types[kind]
        stack = self.state.state_stack
        size, pushed = len(stack), list[Any]()
        while found := self.states[pushed[-1] if pushed else stack[size - 1]].get(name):
            action, rule = found
            if action is Shift:
                return True
            kept = len(pushed) - len(rule.expansion)
            size += min(kept, 0)
            del pushed[max(kept, 0) :]
            pushed.append(
                self.states[pushed[-1] if pushed else stack[size - 1]][rule.origin.name][1]
            )
            if kind == "END" and pushed[-1] == self.state.parse_conf.end_state:
                return True
        return False

    def result(self) -> Any:
        token = self.scanner.next()
        while True:
            token = self._decided(token)
            try:
                if token.kind == "END":
                    value = self.state.feed_token(token, is_end=True)
                    return _BUILDER.items if self.is_file else value
                self._feed(token)
            except lark.UnexpectedToken:
                expected = {kind for kind in self.types if self.accepts(kind)} - {"SEARCH_CALL"}
                self.reading.error(
                    *describe(self.reading, self.start, token, self.taken, self.open, expected)
                )
                if not self.is_file:
                    return None
                token = self._recover(token)
                continue
            if self.start == "input" and self._ends_first_input(token):
                token = token._replace(type="$END", kind="END")
            else:
                token = self.scanner.next()

    def _ends_first_input(self, token: Token) -> bool:
        return token.kind == "]" and not self.open and self.reading.dialect.spelling.tagged

    def _feed(self, token: Token) -> None:
        kind = token.kind
        self.state.feed_token(token)
        # Only the "<" of a list can be followed by ">".
        if kind in _OPENING or (kind == "<" and self.accepts(">")):
            self.open.append(token)
            if len(self.open) > self.most_nesting:
                line = self.reading.source_line(token.span)
                raise bounds.too_deep(token.span, self.reading.limits, line)
            bounds.make_room(2 * len(self.open))
        elif kind in _CLOSING or (kind == ">" and self.open and self.open[-1].kind == "<"):
            self.open.pop()
        _BUILDER.depth = len(self.open)
        _BUILDER.latest = token
        if not self.open and kind in (";", "}"):
            self.taken.clear()
        else:
            self.taken.append(token)

    def _decided(self, token: Token) -> Token:
        kind, text = token.kind, token.text
        if kind == "NAME":
            if text in ("U", "u"):
                if self.accepts("∪") and (self.reading.classic or not self.accepts("NAME")):
                    self.reading.older |= text == "u"
                    return self._as(token, "∪")
            elif text == "search" and self._is_search_call():
                return self._as(token, "SEARCH_CALL")
            elif text in _EARLY_WORDS and self._is_statement(_EARLY_WORDS[text]):
                self.reading.early = True
                return self._as(token, _EARLY_WORDS[text])
            elif text in self.types and self._is_keyword(text):
                return self._as(token, text)
            elif self.start == "rules" and self.open and self._is_call():
                return self._as(token, "FUNCTION")
        elif len(text) > 1 and text[0] in "<>" and not self.accepts(kind):
            if text == "<<" and self.accepts("⊂"):
                self.reading.older = True
                return self._as(token, "⊂")
            if self.accepts(text[0]):
                self.reading.older |= text == ">>"
                return self.scanner.shortened(token)
        elif kind == "VARIABLE" and self._is_symbol():
            message = f"{text} is not a variable here: Elvex reads it as the symbol {text[1:]}"
            self.reading.warn(token.span, message, "Drop the $.")
            return self._as(token._replace(text=text[1:]), "NAME")
        elif text == "<<<":
            self.reading.newer = True
        return token

    def _is_call(self) -> bool:
        return self.scanner.upcoming() == "(" and self.accepts("FUNCTION")

    def _is_search_call(self) -> bool:
        return self.scanner.upcoming() == "(" and self.accepts("SEARCH_CALL")

    def _is_statement(self, keyword: str) -> bool:
        return self.accepts(keyword) and not self.accepts("NAME")

    def _is_symbol(self) -> bool:
        in_block = bool(self.open) and self.open[0].kind == "{"
        if self.start != "rules" or in_block or self.accepts("VARIABLE"):
            return False
        if in_declaration(self.taken):
            return False
        return self.accepts("NAME") and self.scanner.upcoming() != "="

    def _as(self, token: Token, kind: str) -> Token:
        return Token(self.types[kind], kind, token.text, token.span, token.offset)

    def _is_keyword(self, word: str) -> bool:
        if word == "TRUE":
            return self.reading.classic and self.accepts(word)
        if word.isupper():
            return False
        if (word in _CLASSIC_WORDS and not self.reading.classic) or not self.accepts(word):
            return False
        if not self.accepts("NAME"):
            return True
        following = self.scanner.upcoming()
        if word in ("search", "sort", "reverse"):
            return following[:1] in tuple("$[(↑⇓\\" if word == "search" else "$<")
        if word == "prolog":
            # The atom prolog can be followed by a name too: U, or the body of a foreach.
            is_name = following[:1].isidentifier() and following not in ("U", "u")
            return is_name and self.taken[-1].kind != "in"
        return word in ("class", "type", "start", "letters", "spelling", "paradigm")

    def _recover(self, token: Token) -> Token:
        """Skip to where the next rule, entry or macro starts, and return the token to read."""
        before = self.taken[-1] if len(self.taken) > 1 else None
        end = "}" if any(sign.kind == "{" for sign in self.open) else ";"
        self._restart()
        while token.kind != "END":
            if self.start != "rules":
                end = "}" if token.kind == "{" else end
                if token.kind == end:
                    return self.scanner.next()
            elif before and (before.kind, SYNONYMS.get(token.text, token.text)) in _RULE_STARTS:
                self._feed(before)
                return token
            before = token
            token = self.scanner.next()
        return token
