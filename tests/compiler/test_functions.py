"""The functions that Elvex lacks: their values, their errors, and parsing."""

import datetime
import random
import re
from decimal import ROUND_HALF_UP, Context, Decimal

import pytest

from elvex2pl import ElvexError, LimitError

SHOWN = '"$v" w [v:$v];'


def showing(expression):
    return f"\nS → w {{ [x:$x, n:$n] ⊂ ↑; $v = {expression}; ↓1 = [v:$v]; }}"


def said(grammar, **features):
    (text,) = grammar.generate(("S", features))
    return text


VALUES = {
    "abs(-2.5)": "2.5",
    "abs(-0.0)": "0",
    "round(2.675, 2)": "2.68",
    "round(-2.5)": "-3",
    "round(0.49999999999999994)": "0",
    "round(-0.004, 2)": "0",
    "round(1250, -2)": "1300",
    "round(7, -1e9)": "0",
    "round(0.25, 1e9)": "0.25",
    "round(0.1 + 0.2, 2) == 0.3": "TRUE",
    "decimal(1.005, 2)": "1.01",
    "decimal(-0.004, 2)": "0.00",
    'decimal(999.995, 2, ".", ",")': "1,000.00",
    'decimal(-1234567.5, 2, ",", " ")': "-1 234 567,50",
    'decimal(0.5, 0, ",")': "1",
    "decimal(1e23, 0)": "100000000000000000000000",
    "decimal(1152921504606846976, 0)": "1152921504606846976",
    "decimal(1e-7, 20)": "0.00000010000000000000",
    "decimal(1.7e308, 0)": "17" + "0" * 307,
    'number(" 007 ") + 1': "8",
    'number("-2.50e1")': "-25",
    'number("-0.0")': "0",
    'number("0.30000000000000004") == 0.1 + 0.2': "TRUE",
    "number(4)": "4",
    'day("2024-02-29T23:30:00.5-05:00")': "29",
    'month("2024-11-03 08:15")': "11",
    "length(<a, <b, c>>)": "2",
    "length(<>)": "0",
    "length(↑.absent)": "0",
    'starts_with(apple, "a")': "TRUE",
    'starts_with("a", apple)': "FALSE",
    'ends_with("çocuğu", "ğu")': "TRUE",
    'ends_with("yes", y)': "FALSE",
    'contains("a b", " ")': "TRUE",
    'contains("ab", "B")': "FALSE",
}


def test_values(make_grammar):
    rules = "".join(f"S{n} → w {{ $v = {x}; ↓1 = [v:$v]; }}" for n, x in enumerate(VALUES))
    grammar = make_grammar(rules, SHOWN)
    assert {x: " ".join(grammar.generate(f"S{n}")) for n, x in enumerate(VALUES)} == VALUES


def test_rounding_agrees_with_decimal_arithmetic(make_grammar):
    text = make_grammar(showing('decimal($x, $n, ".", ",")'), SHOWN)
    same = make_grammar(showing("round($x, $n) == number(decimal($x, $n))"), SHOWN)
    draw = random.Random(1)
    for _ in range(300):
        digits = draw.randrange(-(10 ** draw.randrange(15)), 10 ** draw.randrange(15)) * 5
        x, places = Decimal(digits).scaleb(draw.randrange(-12, 12)), draw.randrange(12)
        exact = x.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=60))
        assert said(text, x=float(x), n=places) == f"{exact or abs(exact):,f}"
        assert said(same, x=float(x), n=places) == "TRUE"


def test_dates_agree_with_the_calendar(make_grammar):
    parts = "((year($x) * 100 + month($x)) * 100 + day($x)) * 10 + weekday($x)"
    grammar = make_grammar(showing(parts), SHOWN)
    days = [datetime.date.fromordinal(n) for n in range(1, 3_652_059, 12_007)]
    for day in [*days, datetime.date(2000, 2, 29), datetime.date(1900, 3, 1)]:
        wanted = int(f"{day.isoformat().replace('-', '')}{day.isoweekday()}")
        assert said(grammar, x=day.isoformat()) == str(wanted)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('abs("3")', '`abs` needs numbers, but got "3" (a string)'),
        ("round($x, 1)", "but got _ (a missing feature)"),
        ("round(1, 0.5)", "`round` needs a whole number of decimals, but got 0.5"),
        ("round(0 / 0)", "`round` needs a finite number, but got nan"),
        ("decimal(1 / 0, 2)", "`decimal` needs a finite number, but got inf"),
        ("decimal(1, -1)", "from 0 to 100, but got -1"),
        ("decimal(1, 2, 3)", "`decimal` needs a text, but got 3 (a number)"),
        ("decimal(1)", "decimal takes 2 or 3 or 4 arguments"),
        ("length(abc)", "`length` needs a list, but got abc (an atom)"),
        ("year(2024)", "`year` needs a text, but got 2024 (a number)"),
        ("number(<1>)", "but got <1> (a list)"),
        ("contains([a:b], b)", "but got [a:b] (a structure)"),
        ("contains(a|b, b)", "but got a|b (a set of atoms)"),
        ('ends_with("$x", x)', 'filled only in a word, but got "$x"'),
    ],
)
def test_a_wrong_argument_is_an_error_at_its_line(make_grammar, call, message):
    with pytest.raises(ElvexError, match=f"g.rules:2:.*{re.escape(message)}"):
        list(make_grammar(showing(call), SHOWN).generate("S"))


@pytest.mark.parametrize(
    ("function", "texts"),
    [
        ("number", ["", "1,5", "0x1A", "0'a", "1_000", "inf", "1e999", "1e-999", "1" * 20, "٣"]),
        ("day", ["2023-02-29", "1900-02-29", "2024-13-01", "2024-3-9", "2024-03-09T25:00", "9/3"]),
    ],
)
def test_a_text_that_does_not_read_is_an_error(make_grammar, function, texts):
    grammar = make_grammar(showing(f"{function}($x)"), SHOWN)
    for text in texts:
        with pytest.raises(ElvexError, match=f'`{function}` needs .* but got "?{text}'):
            said(grammar, x=text)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        ("abs($x)", "49"),
        ("number($x)", "49"),
        ("weekday($x)", "3"),
        ("length($x)", "3"),
        ('starts_with($x, "a")', "TRUE"),
        ("decimal($x, 2)", "0.50"),
        ('decimal($x, 2, ",", " ")', "-1 234,50"),
        ('decimal($x, 0, ",", " and then ")', "1 and then 234 and then 567 and then 890"),
    ],
)
def test_parsing_names_the_function_that_it_cannot_invert(make_grammar, call, text):
    name = call.partition("(")[0]
    with pytest.raises(LimitError, match=f"g.rules:2: .*cannot invert {name}\\(\\) in the rule S"):
        list(make_grammar(showing(call), SHOWN).parse(text, "S"))


def test_parsing_finds_a_reading_that_the_other_words_determine(make_grammar):
    grammar = make_grammar(
        """S → d n { [HEAD:$h]; ↓2 = [HEAD:$h];
                     if (starts_with($h, a)) ↓1 = [vowel:yes]; else ↓1 = [vowel:no]; }
           C → w L { [l:$l]; $v = length($l); ↓1 = [v:$v]; ↓2 = [l:$l]; }
           L → n (L) { [l:<$h::$t>]; ↓1 = [HEAD:$h]; attest #2 ⇔ length($t) > 0; ↓2 = [l:$t]; }""",
        f"a d [vowel:no]; an d [vowel:yes]; ant n [HEAD:ant]; bee n [HEAD:bee]; {SHOWN}",
    )
    assert list(grammar.parse("an ant", "S")) == ["S [HEAD:ant]"]
    assert list(grammar.parse("a bee", "S")) == ["S [HEAD:bee]"]
    assert list(grammar.parse("2 ant bee", "C")) == ["C [l:<ant, bee>]"]
