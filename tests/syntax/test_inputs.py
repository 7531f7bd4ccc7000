"""Inputs in Elvex's notation, in JSON and as Python data."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest

from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.limits import Limits
from elvex2pl.syntax.inputs import (
    input_from_data,
    input_from_json,
    input_to_data,
    read_input,
    split_inputs,
    try_structure,
)
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Text

NEWEST = DIALECTS["2.28"]


@pytest.mark.parametrize(
    ("text", "dialect", "expected"),
    [
        ("S", "2.28", "S []"),
        ("S[a:x | y,n:-1.50,l:<<a>,<>>,v:$v]", "2.28", "S [a:x|y, n:-1.5, l:< <a>, <> >, v:$v]"),
        ('S [/* no */ f:"a" + "b"] // none', "2.28", 'S [f:"ab"]'),
        ("S [n:d-2, h:well-known]", "2.27", "S [n:-2, h:well-known]"),
        ("S [f:e\u0301te\u0301,\u00a0g:NIL]", "2.28", "S [f:été, g:NIL]"),
        ("@input S [f:TRUE] ] junk “", "2.10", "S [f:TRUE]"),
    ],
)
def test_an_input_is_read(text, dialect, expected):
    assert to_source(read_input(text, DIALECTS[dialect], {})) == expected


def test_macros_with_variables_serve_in_inputs(read):
    macros = read("", None, "@m = [n:$n, s:[a:b]];").macros
    assert to_source(read_input("S [f:[@m]]", NEWEST, macros)) == "S [f:[n:$n, s:[a:b]]]"


def test_a_mistake_is_placed_in_its_file():
    with pytest.raises(ElvexError) as caught:
        read_input("S [a:b,\n c d]", NEWEST, {}, "inputs", 7)
    (found,) = caught.value.diagnostics
    assert (str(found.span), found.source_line) == ("inputs:8:4", " c d]")


def test_a_json_array_is_recognised():
    with pytest.raises(ElvexError, match="one JSON object on each line"):
        read_input('[{"symbol": "S"}]', NEWEST, {})


def test_an_input_cannot_include_a_file():
    with pytest.raises(ElvexError, match="cannot include"):
        read_input(f"#include {__file__}", NEWEST, {})


def test_a_cell_can_be_tried_without_an_error():
    assert (
        try_structure("[a:x | y]", NEWEST, {}) == try_structure("[a:x|y]", NEWEST, {}) is not None
    )
    assert try_structure("[PRED:de,e]", NEWEST, {}) is try_structure("[a:l'x]", NEWEST, {}) is None


def test_plain_inputs_do_not_import_the_parser():
    program = """if True:
        import sys
        from elvex2pl.dialects import DIALECTS
        from elvex2pl.syntax.inputs import read_input
        read_input('S [HEAD:été, n:1, s:"x", l:<[a:b|c], $v>]', DIALECTS["2.28"], {})
        print({"lark", "elvex2pl.syntax.tree"} & set(sys.modules))
    """
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_limits_are_named():
    with pytest.raises(LimitError, match="--max-nesting"):
        read_input("S " + "[f:" * 100_000 + "x" + "]" * 100_000, NEWEST, {})
    with pytest.raises(LimitError, match="--max-input-size"):
        read_input("S [f:long]", NEWEST, {}, limits=Limits(input_size=9))
    assert isinstance(input_from_json('{"f":' * 100_000)[1], LimitError)
    circle = {}
    circle["f"] = [circle]
    with pytest.raises(LimitError, match="--max-nesting"):
        input_from_data("S", circle)


def test_a_long_list_is_not_deep():
    given = read_input(f"S [l:<{', '.join(['[a:b]'] * 5000)}>]", NEWEST, {})
    assert given == input_from_data("S", {"l": [{"a": "b"}] * 5000})
    assert len(given.features.features[0].value.items) == 5000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A\n\nB [f:x]\n// c\nC", [(1, "A"), (3, "B [f:x]"), (5, "C")]),
        ("/* [ */\nA\n[f:x,\n g:y] // ]\nB", [(2, "A\n[f:x,\n g:y]"), (5, "B")]),
        ('A [f:"]\nB ["]\nC', [(1, 'A [f:"]\nB ["]'), (3, "C")]),
        ("A [f:x\nB [g:y]", [(1, "A [f:x"), (2, "B [g:y]")]),
        ('A [f:"x]\nB [g:"y"]', [(1, 'A [f:"x]'), (2, 'B [g:"y"]')]),
        ('{"a":\n {"b": "}"}}\n{}', [(1, '{"a":\n {"b": "}"}}'), (3, "{}")]),
        ("@input\nA [f:x]\nB", [(2, "A [f:x]")]),
        ("A\n/* B", [(1, "A"), (2, "/* B")]),
    ],
)
def test_a_file_is_split_into_inputs(text, expected):
    assert list(split_inputs(text)) == expected


@pytest.mark.parametrize(
    ("features", "expected"),
    [
        ({"n": "pl", "k": "well-known", "s": "two words"}, '[n:pl, k:well-known, s:"two words"]'),
        ({"FORM": "Ada", "HEAD": "ice cream"}, '[FORM:"Ada", HEAD:"ice cream"]'),
        ({"s": {"$string": "pl"}, "t": "NIL", "u": "", "v": "3"}, '[s:"pl", t:"NIL", u:"", v:"3"]'),
        ({"n": {"$set": ["sg", "pl"]}}, "[n:sg|pl]"),
        ({"a": None, "l": [1, 2.5, {"f": "x"}, []]}, "[a:NIL, l:<1, 2.5, [f:x], <> >]"),
        ({"v": {"$variable": "x"}, "w": {"$variable": "_"}}, "[v:$x, w:_]"),
    ],
)
def test_json_maps_to_values_and_back(features, expected):
    record = {"symbol": "S", "features": features}
    echo, given = input_from_json(json.dumps(record | {"id": [7]}))
    assert (echo, to_source(given.features)) == ({"id": [7]}, expected)
    assert input_to_data(given) == record


def test_python_has_more_types():
    given = input_from_data("S", {"n": {"sg", "pl"}, "b": True, "l": (Decimal("1.5"),)})
    assert to_source(given) == "S [n:pl|sg, b:true, l:<1.5>]"


def test_a_dollar_in_data_is_text(make_grammar):
    given = input_from_data("S", {"FORM": "$x"})
    assert given.features.features[0].value == Text("$x", literal=True)
    grammar = make_grammar("S → w { $x = no; ↓1 = ↑; }", "FORM w;")
    assert list(grammar.generate(given)) == ["$x"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"symbol": “S”}', "straight double quotes"),
        ('{"features": {}}', 'no "symbol"'),
        ('{"symbol": "S", "HEAD": "x"}', 'the key "HEAD"'),
        ('{"symbol": 1}', "start symbol"),
        ('{"symbol": "S", "features": []}', "must be a dict"),
        ('{"symbol": "S", "features": {"a": 1, "a": 2}}', "twice"),
        ('{"symbol": "S", "features": {"a": NaN}}', "not a number"),
        ('{"symbol": "S", "features": {"a": {"b": [1e999]}}}', "at a.b.0: a number must be finite"),
        ('{"symbol": "S", "features": {"a": {"$set": []}}}', "one name or more"),
        ('{"symbol": "S", "features": {"$under": 1}}', "cannot be an attribute"),
        ('{"symbol": "S", "features": {"a": "\\ud800"}}', "surrogate"),
    ],
)
def test_a_mistake_in_json(text, words):
    error = input_from_json(text, "f", 3)[1]
    assert isinstance(error, ElvexError) and str(error).startswith("f:3") and words in str(error)
