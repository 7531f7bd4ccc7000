"""Seeded properties and fuzzing of the readers. ``ELVEX2PL_FUZZ=100`` tries 100 times more."""

import gzip
import io
import json
import os
import random
import re
from contextlib import suppress

import pytest

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError
from elvex2pl.storage.files import decode, stream_lines
from elvex2pl.syntax import inputs, tree
from elvex2pl.syntax.printer import lexicon_text, to_source
from elvex2pl.syntax.prolog_text import named_text
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Feature,
    Input,
    ListValue,
    Number,
    Structure,
    Text,
    Variable,
)

SCALE = int(os.environ.get("ELVEX2PL_FUZZ", "1"))
NAMES = ["a", "sg", "été", "кошка", "_3s", "d12", "by", "in", "on", "min", "order", "if", "x-y"]
PIECES = [
    *"[]<>(){},;:|.\"\\#@$&?=+-_ \n\t↑↓⇑⇓→∪⊂¬“'\0\u00a0\u0301\u200d²",
    *("::", "<<", ">>", "/*", "*/", "//", "NIL", "TRUE", "HEAD:", "d-1", "d1.5", "1e9", "0", "U"),
    *("@m", "@class ", "if ", "else ", "order ", "\n#include g.rules\n", "__LINE__", "$x", "-a"),
]
CLASSES = """
@class V export $n → v:v|w @rank(2) { [n:$n]; ↓v = ↑; ⇑ = ⇓1; attest #v.2; }
@unique(s) @class A → (a:n @rank(1) @unique(p)) { [i:$n]; if (#a) ↓v = [g:⇓a.g]; order a < v; }
@weight(5) @class B → n v:v { deferred (⇓v) ⇑ = $n ∪ ↑; if ($n) order >> 1; }
@class C = (A | B)? & V;
S = C & (A | B);
"""


class Maker(random.Random):
    """Makes random trees that are valid in a dialect."""

    def __init__(self, seed, dialect):
        super().__init__(f"{seed} {dialect}")
        self.classic = dialect in DIALECTS and DIALECTS[dialect].spelling.classic

    def some(self, make, least=0):
        return tuple(make() for _ in range(self.randint(least, 3)))

    def name(self):
        return self.choice(NAMES)

    def variable(self):
        return Variable(self.choice(NAMES[:-1]))

    def text(self):
        return "".join(self.choices("a $/*]" + ("" if self.classic else '"\\\n\t'), k=3))

    def structure(self, depth):
        features = self.some(lambda: Feature(self.name(), self.value(depth - 1)))
        return Structure(features, (self.variable(),) * (self.random() < 0.1))

    def value(self, depth):
        makers = [
            lambda: Atoms(self.some(self.name, 1)),
            lambda: Number(self.choice([0, 7, -3, 0.25, -1e-7, 1e22])),
            lambda: Text(self.text()),
            lambda: Constant(self.choice(["NIL", "_"])),
            self.variable,
            lambda: self.structure(depth),
            lambda: ListValue(self.some(lambda: self.value(depth - 1))),
            lambda: ListValue((self.value(depth - 1),), self.variable()),
        ]
        return self.choice(makers if depth > 0 else makers[:5])()

    def expression(self, depth):
        def operation(operators, count):
            operands = tuple(self.expression(depth - 1) for _ in range(count))
            return tree.Operation(self.choice(operators.split()), operands)

        path = tuple(self.choices(NAMES[:-1], k=self.randint(0, 2)))
        makers = [
            lambda: self.value(1),
            lambda: self.choice([tree.Inherited(path), tree.ChildSynthesized(2, path)]),
            lambda: self.choice([tree.Synthesized(), tree.ChildInherited(1), tree.Present(1, 2)]),
            lambda: tree.Operation("-", (self.variable(),)),
            lambda: tree.Operation("⊂", (self.structure(0), tree.Inherited(path))),
            lambda: tree.Search(self.variable(), self.name()),
            lambda: tree.Sort(self.variable(), "k") if self.classic else operation("rand", 0),
            lambda: operation("¬ floor", 1),
            *[lambda: operation("⇒ ⇔ ∨ ∧ ∪ == ≠ < ≤ > ≥ + - * / % min max", 2)] * 8,
        ]
        return self.choice(makers if depth > 0 else makers[:7])()

    def statement(self, depth):
        def block():
            return tree.Block(self.some(lambda: self.statement(depth - 1)))

        makers = [
            lambda: tree.Guard(self.structure(1)),
            lambda: tree.Match(self.structure(1), self.variable()),
            lambda: tree.Attest(self.expression(3)),
            lambda: tree.Assign(tree.ChildInherited(2), self.structure(2)),
            lambda: tree.Assign(ListValue((self.variable(),), self.variable()), self.variable()),
            lambda: tree.Print("println", self.some(lambda: self.expression(1), 1)),
            lambda: self.choice([tree.Order("last", (1,)), tree.Order("by↓", (2, 1), ("k",))]),
            block,
            lambda: tree.If(self.expression(1), self.statement(depth - 1)),
            lambda: tree.If(self.expression(1), block(), self.statement(depth - 1)),
            lambda: tree.Deferred(self.expression(1), self.statement(depth - 1)),
            lambda: tree.Foreach(self.variable(), self.variable(), block()),
        ]
        return self.choice(makers if depth > 0 else makers[:7])()

    def rule(self):
        terms = self.some(lambda: tree.Term(self.some(self.name, 1), self.random() < 0.3), 2)
        body = tree.Block(self.some(lambda: self.statement(2)))
        flags = [self.random() < 0.5 for _ in range(3)]
        return tree.Rule(self.name(), terms, body, *flags, self.choice([100, 0, 12.5]))

    def entry(self):
        text = self.choice([None, self.name(), self.text(), "FORM"])
        return tree.Entry(text, self.name(), self.structure(2), self.choice([100, 3]))

    def mutated(self, text):
        tokens = re.findall(r"(?s)\w+|.", text)
        for _ in range(self.randint(1, 3)):
            at = self.randrange(len(tokens) + 1)
            inserted = self.choice([[], [self.choice(PIECES)], self.choices(tokens or PIECES)])
            tokens[at : at + self.randint(0, 1)] = inserted
        return "".join(tokens)


def makers(count, dialect):
    return (Maker(seed, dialect) for seed in range(count * SCALE))


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except ElvexError as error:
        check_wording(error)
        return None


def check_wording(error):
    assert not re.search(r"__ANON|LSQB|RSQB|LBRACE|SEMICOLON|\$END|Token\(", str(error))
    assert all(item.span.line for item in error.diagnostics[:25]), error


@pytest.mark.parametrize("dialect", DIALECTS)
def test_print_then_parse_gives_the_same_tree(read, dialect):
    for make in makers(100, dialect):
        rule, entry = make.rule(), make.entry()
        text = to_source(rule, DIALECTS[dialect])
        found = read(text, lexicon_text([entry], DIALECTS[dialect]), dialect=dialect)
        assert (found.rules, found.entries) == ((rule,), (entry,)), text


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_quick_reader_agrees_with_the_parser(read, dialect):
    row, macros = DIALECTS[dialect], read("", None, "@m = [a:$x, b:[c:d]];").macros
    accepted = 0
    for make in makers(300, dialect):
        given = Input(make.name(), make.structure(2))
        text = to_source(given, row)
        assert inputs.read_input(text, row, macros) == given, text
        for changed in (make.mutated(text), make.mutated("S [HEAD:a, @m, l:<b::$t>]")):
            quick = outcome(inputs.read_input, changed, row, macros)
            prepared = inputs.argument_text(changed)
            assert quick == outcome(inputs.parse_fully, prepared, "input", row, macros), changed
            if quick:
                accepted += bool(named_text(quick.features))
            for line, part in inputs.split_inputs(changed):
                assert part in changed.split("\n", line - 1)[-1]
    assert accepted > 30 * SCALE


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_mutated_grammar_gives_a_tree_or_a_diagnostic(read, dialect):
    row = DIALECTS[dialect]
    results = []
    for make in makers(150, dialect):
        texts = [
            make.choice([to_source(make.rule(), row) + to_source(make.rule(), row), CLASSES]),
            lexicon_text([make.entry(), make.entry()], row),
            "@m = [a:$x]; @n = [@m, b:[@m]];",
        ]
        at = make.choice([0, 0, 0, 1, 2])
        texts[at] = make.mutated(texts[at])
        found = outcome(read, *texts, make.choice([dialect, None]))
        results.append(found and bool(to_source(found)))
    assert {True, None} <= set(results)


def test_mutated_json_gives_an_input_or_a_diagnostic():
    features = {"HEAD": "a", "l": [1.5, None, {"$set": ["a"]}], "v": {"$variable": "x"}, "s": "é $"}
    text = json.dumps({"id": 1, "symbol": "S", "features": features})
    kinds = set()
    for make in makers(1000, "json"):
        given = inputs.input_from_json(make.mutated(text))[1]
        kinds.add(type(given))
        if isinstance(given, Input):
            assert inputs.input_from_data(**inputs.input_to_data(given)) == given
    assert {Input, ElvexError} <= kinds


@pytest.mark.filterwarnings("ignore:.*although others are in UTF-8")
def test_mutated_bytes_give_text_or_a_diagnostic():
    text = "S → été {\r\n ↓1 = ↑; }\n"
    forms = [text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")]
    decoded = 0
    for make in makers(1000, "bytes"):
        data = bytearray(make.choice([*forms, gzip.compress(forms[0], mtime=0)]))
        at = make.randrange(len(data))
        data[at : at + make.choice([0, 1, 99])] = make.randbytes(make.randint(0, 2))
        with suppress(ElvexError):
            decoded += "\r" not in decode(bytes(data), "f").encode().decode()
        with suppress(ElvexError):
            assert not any("\n" in x for x in stream_lines(io.BytesIO(data)) if isinstance(x, str))
    assert 0 < decoded < 1000 * SCALE
