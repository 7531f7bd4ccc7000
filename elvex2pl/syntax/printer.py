"""Write any node, or a whole grammar, as Elvex text that reads back as the same tree."""

import re
from collections.abc import Iterable
from typing import assert_never

from elvex2pl.dialects import DIALECTS, Dialect
from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.prolog_text import guarded
from elvex2pl.syntax.spelling import CONSTANTS, KEYWORDS, escaped, is_name
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    Input,
    ListValue,
    Node,
    Number,
    Structure,
    Text,
    Variable,
)

_LEVELS = ("⇒ ⇔", "∨", "∧", "¬", "∪", "== ≠ < ≤ > ≥ ⊂", "+ -", "* /", "%")
_LEVEL = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_UNCHAINED = (_LEVEL["⇒"], _LEVEL["=="])
_SIGNED = len(_LEVELS)
_INDENT = "  "


def to_source(node: Node | tree.GrammarTree, dialect: Dialect | None = None) -> str:
    """Write a node in a dialect, by default 2.28. A grammar gives its rules, in its dialect."""
    if isinstance(node, tree.GrammarTree):
        return rules_text(node.rules, dialect or node.dialect)
    return _Printer(dialect or DIALECTS["2.28"]).node(node)


def rules_text(rules: Iterable[tree.Rule], dialect: Dialect) -> str:
    tag = "@grammar\n" if dialect.spelling.tagged else ""
    return tag + "\n".join(to_source(rule, dialect) + "\n" for rule in rules)


def lexicon_text(entries: Iterable[tree.Entry], dialect: Dialect) -> str:
    tag = "@lexicon\n" if dialect.spelling.tagged else ""
    return tag + "".join(to_source(entry, dialect) + "\n" for entry in entries)


def _is_bare(name: str) -> bool:
    return is_name(name) and name not in CONSTANTS and name not in ("__FILE__", "__LINE__")


def _dangles(statement: tree.Statement) -> bool:
    """Tell whether a following ``else`` would attach itself inside this statement."""
    while True:
        if isinstance(statement, tree.Deferred | tree.Foreach):
            statement = statement.body
        elif isinstance(statement, tree.If) and statement.otherwise is not None:
            statement = statement.otherwise
        else:
            return isinstance(statement, tree.If)


class _Printer:
    def __init__(self, dialect: Dialect) -> None:
        self.spelling = dialect.spelling

    def node(self, node: Node) -> str:
        match node:
            case Expression():
                return self.expression(node)
            case _ if isinstance(node, tree.Statement):
                return self.statement(node, "")
            case Feature(name, value):
                key = name if isinstance(name, str) else self.expression(name)
                return f"{key}:{self.expression(value)}"
            case Input(symbol, features):
                return f"{symbol} {self.expression(features)}"
            case tree.Term(symbols, optional):
                shape = self.spelling.optional if optional else "{}"
                return shape.format("|".join(symbols))
            case tree.Rule():
                return self.rule(node)
            case tree.Entry(text, category, features, weight):
                word = "FORM" if text is None else self.word(text)
                written = f" {self.expression(features)}" if features != Structure() else ""
                return f"{self.weight(weight)}{word} {category}{written};"
        raise TypeError(f"not a node of the syntax tree: {node!r}")

    def word(self, text: str) -> str:
        plain = text.isascii() and text.isalpha() and text.islower()
        return text if plain and not re.fullmatch(KEYWORDS, text) else self.string(text)

    def string(self, text: str) -> str:
        body = escaped(text, raw=self.spelling.classic)
        return f'"{body}"'

    def number(self, value: float) -> str:
        if float(value).is_integer() and abs(value) < 1e15:
            return str(int(value))
        text = repr(float(value))
        if not self.spelling.decimal:
            return text
        return self.spelling.decimal + (text if "." in text else text.replace("e", ".0e"))

    def weight(self, weight: float) -> str:
        return "" if weight == 100 else f"@weight({self.number(weight)}) "

    def rule(self, rule: tree.Rule) -> str:
        flags = (
            self.weight(rule.weight)
            + "@trace " * rule.trace
            + "@unordered " * rule.unordered
            + "@withoutSpaces " * (not rule.spaced)
        )
        head = " ".join([f"{flags}{rule.symbol} →", *map(self.node, rule.terms)])
        return f"{head} {self.statement(rule.body, '')}"

    def statement(self, statement: tree.Statement, indent: str) -> str:
        write = self.expression
        match statement:
            case tree.Block(()):
                return "{}"
            case tree.Block(statements):
                inner = indent + _INDENT
                lines = [f"{inner}{self.statement(item, inner)}\n" for item in statements]
                return f"{{\n{''.join(lines)}{indent}}}"
            case tree.Guard(pattern):
                return f"{write(pattern)};"
            case tree.Match(pattern, subject):
                return f"{write(pattern)} ⊂ {write(subject)};"
            case tree.Attest(condition):
                return f"attest {write(condition)};"
            case tree.Assign(target, value):
                return f"{write(target)} = {write(value)};"
            case tree.If(condition, then, otherwise):
                if otherwise is not None and _dangles(then):
                    then = tree.Block((then,))
                text = f"if ({write(condition)}) {self.statement(then, indent)}"
                if otherwise is None:
                    return text
                gap = " " if isinstance(then, tree.Block) else f"\n{indent}"
                return f"{text}{gap}else {self.statement(otherwise, indent)}"
            case tree.Deferred(awaited, body):
                return f"deferred ({write(awaited)}) {self.statement(body, indent)}"
            case tree.Foreach(variable, items, body):
                return f"foreach {write(variable)} in {write(items)} {self.statement(body, indent)}"
            case tree.Print(command, arguments):
                return f"{command} {', '.join([write(item) for item in arguments])};"
            case tree.Order("chain", positions):
                return f"order {' < '.join(map(str, positions))};"
            case tree.Order("first" | "last" as kind, (position,)):
                return f"order {'<<' if kind == 'first' else '>>'} {position};"
            case tree.Order(kind, positions, path):
                return f"order {', '.join(map(str, positions))} by {'.'.join((kind[-1], *path))};"
        assert_never(statement)

    def expression(self, value: Expression, level: int = 0) -> str:
        """Write a value, in parentheses if it binds more loosely than ``level``."""
        match value:
            case Atoms(names):
                return "|".join([name if _is_bare(name) else self.string(name) for name in names])
            case Structure(features, rests):
                return f"[{', '.join([self.node(part) for part in (*features, *rests)])}]"
            case Variable(name):
                return f"${name}"
            case Number(number):
                return self.number(number)
            case Text(text, literal):
                return self.string(guarded(text) if literal else text)
            case Constant(name):
                return name
            case ListValue():
                return self.list_value(value)
            case tree.Inherited(path):
                return ".".join(("↑", *path))
            case tree.Synthesized():
                return "⇑"
            case tree.ChildInherited(position):
                return f"↓{position}"
            case tree.ChildSynthesized(position, path):
                return ".".join((f"⇓{position}", *path))
            case tree.Present(position, choice):
                between = self.spelling.choice
                return f"#{position}" if choice is None else f"#{position}{between}{choice}"
            case tree.Search(subject, ""):
                return f"search({self.expression(subject)})"
            case tree.Search(subject, category):
                return f"search {self.expression(subject)} on {category}"
            case tree.PrologCall(name, arguments):
                return f"prolog {name}({', '.join([self.expression(x) for x in arguments])})"
            case tree.Sort(subject, attribute):
                return f"sort {self.expression(subject)}" + (f" with {attribute}" * bool(attribute))
            case tree.Operation():
                text, own = self.operation(value)
                return f"({text})" if own < level else text
        raise TypeError(f"not an expression: {value!r}")

    def list_value(self, value: ListValue) -> str:
        items, tail = value.items, value.tail
        if tail is not None and len(items) > 1:
            items, tail = items[:1], ListValue(items[1:], tail)
        text = ", ".join([self.expression(item) for item in items])
        if tail is not None:
            text += f"::{self.expression(tail)}"
        return f"<{' ' * text.startswith('<')}{text}{' ' * text.endswith('>')}>"

    def operation(self, value: tree.Operation) -> tuple[str, int]:
        operator, operands = value.operator, value.operands
        if operator == "reverse":
            return f"reverse {self.expression(operands[0])}", _SIGNED
        if operator in FUNCTIONS:
            return f"{operator}({', '.join([self.expression(x) for x in operands])})", _SIGNED
        if len(operands) == 1:
            level = _SIGNED if operator == "-" else _LEVEL[operator]
            return operator + self.expression(operands[0], level), level
        level = _LEVEL[operator]
        left = self.expression(operands[0], level + (level in _UNCHAINED))
        return f"{left} {operator} {self.expression(operands[1], level + 1)}", level
