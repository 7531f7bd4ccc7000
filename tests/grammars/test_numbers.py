"""Numbers, dates and times in english and french. The examples files have the constructions."""

from itertools import islice

import pytest
from numerals import cases, faults

import elvex2pl


@pytest.mark.parametrize("name", ["english", "french"])
def test_a_sample_agrees_with_babel_and_num2words(name):
    assert list(faults(name, list(cases(name, 40, seed=7)), parsed=11)) == []


@pytest.mark.parametrize(
    ("name", "text", "features"),
    [
        ("english", "2,500,000 cars", "HEAD:car, count:2500000"),
        ("english", "19.90 cars", "HEAD:car, count:19.9, decimals:2"),
        ("english", "more than €2.5 million", "approx:over, compact:yes, unit:EUR, value:2500000"),
        ("english", "minus two point zero five", "spell:yes, value:-2.05"),
        ("english", "the 112th car", "HEAD:car, ordinal:112"),
        ("english", "June third", 'american:yes, date:"--06-03", spell:yes'),
        ("english", "12:05 am", 'am_pm:yes, clock:"00:05"'),
        ("french", "1 234 567 890,5 km", "unit:km, value:1234567890.5"),
        ("french", "quatre-vingt mille deux cent un", "spell:yes, value:80201"),
        ("french", "le 1er mai 2024", 'date:"2024-05-01"'),
        ("french", "17 h", 'clock:"17:00"'),
    ],
)
def test_numbers_are_parsed_as_numbers(name, text, features):
    readings = list(islice(elvex2pl.load(name).parse(text, "np"), 5))
    assert f"np [{features}]" in readings
    assert not any("FORM" in reading for reading in readings)


@pytest.mark.parametrize("name", ["english", "french"])
@pytest.mark.parametrize(
    "features",
    [
        'date:"2023-02-29"',
        'date:"2024-03", weekday:yes',
        'date:"--03-01", weekday:yes',
        'clock:"24:00"',
        'clock:"09:00", unit:km',
        'value:"12", decimals:2',
        'value:"12", spell:yes',
        "value:1e15, spell:yes",
        "value:3, unit:furlong",
        "value:3, ordinal:2",
        "HEAD:book, approx:about",
        "HEAD:book, ordinal:-1",
        "HEAD:book, ordinal:2, decimals:1",
        "HEAD:book, count:2, unit:kg",
        "count:2, of:[HEAD:book]",
    ],
)
def test_what_cannot_be_said_has_no_text(name, features):
    assert list(elvex2pl.load(name).generate(f"np [{features}]")) == []
