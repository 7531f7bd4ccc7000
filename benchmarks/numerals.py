"""Compare the numbers and dates of english and french with those of Babel and num2words.

Run it as ``python benchmarks/numerals.py [VALUES [SEED]]``. One text in 101 is parsed too.
"""

import datetime
import decimal
import random
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from babel.dates import format_date, format_skeleton, format_time
from babel.numbers import format_currency, format_decimal, format_percent
from num2words import num2words

import elvex2pl

LOCALES = {"english": "en_GB", "french": "fr_FR"}
FIRST_DAY, LAST_DAY = datetime.date(1000, 1, 1).toordinal(), datetime.date(2999, 1, 1).toordinal()


class Case(NamedTuple):
    kind: str
    features: str
    text: str


def digits(name: str, draw: random.Random) -> Iterator[Case]:
    locale, size = LOCALES[name], 10 ** draw.randrange(1, 16)
    exact = decimal.Decimal(draw.randrange(-size // 4, size)).scaleb(-draw.randrange(7))
    value, places = f"value:{exact:f}", draw.randrange(5)
    yield Case("digits", value, format_decimal(exact, locale=locale, decimal_quantization=False))
    rounded = exact.quantize(decimal.Decimal(1).scaleb(-places), decimal.ROUND_HALF_UP)
    pattern = ("#,##0." + "0" * places).rstrip(".")
    fixed = format_decimal(rounded or abs(rounded), pattern, locale)
    yield Case("decimals", f"{value}, decimals:{places}", fixed)
    share = format_percent(exact / 100, locale=locale, decimal_quantization=False)
    yield Case("percent", f"{value}, unit:percent", share)
    if (cents := draw.randrange(-size // 4, size)) % 100:
        money = decimal.Decimal(cents).scaleb(-2)
        yield Case(
            "money", f"value:{money}, unit:EUR", format_currency(money, "EUR", locale=locale)
        )


def words(name: str, number: int) -> Iterator[Case]:
    """num2words puts commas in English, and keeps the plural of a French ordinal's last word."""
    language = name[:2]
    cardinal = num2words(number, lang=language).replace(",", "")
    yield Case("cardinal", f"value:{number}, spell:yes", cardinal)
    ordinal = num2words(number, lang=language, to="ordinal").replace(",", "")
    if name == "english":
        yield Case("ordinal", f"ordinal:{number}, spell:yes", f"the {ordinal}")
        figures = num2words(number, to="ordinal_num")
        yield Case("ordinal digits", f"ordinal:{number}, spell:no, group:no", f"the {figures}")
    elif number % 1_000_000:
        ordinal = ordinal.replace("tsième", "tième")
        article = "l'" if ordinal.startswith("un") else "le "
        yield Case("ordinal", f"ordinal:{number}, spell:yes", article + ordinal)


def dates(name: str, draw: random.Random) -> Iterator[Case]:
    """Babel has no 1er, and puts a comma after a British weekday."""
    locale = LOCALES[name]
    day = datetime.date.fromordinal(draw.randrange(FIRST_DAY, LAST_DAY))
    text = format_date(day, "full", locale).replace(",", "")
    if name == "french":
        text = "le " + text.replace(" 1 ", " 1er ")
    else:
        american = format_date(day, "full", "en_US")
        yield Case("american date", f'date:"{day}", weekday:yes, american:yes', american)
    yield Case("date", f'date:"{day}", weekday:yes', text)
    yield Case("month", f'date:"{day:%Y-%m}"', format_skeleton("yMMMM", day, locale=locale))
    time = datetime.time(draw.randrange(24), draw.randrange(1, 60))
    clock = f'clock:"{time:%H:%M}"'
    yield Case("clock", clock, format_time(time, "H:mm" if name == "english" else "H 'h' mm"))
    if name == "english":
        half = format_time(time, "h:mm a", locale=locale)
        yield Case("am and pm", f"{clock}, am_pm:yes", half)


def cases(name: str, count: int, seed: int) -> Iterator[Case]:
    """Half of the numbers in words are the first ones, and the others are rich in zeros."""
    draw = random.Random(seed)
    for index in range(count):
        figures = draw.choices("0000112345678889", k=draw.randrange(2, 13))
        yield from words(name, int("".join(figures)) if index % 2 else index // 2)
        yield from digits(name, draw)
        yield from dates(name, draw)


def faults(name: str, sample: list[Case], parsed: int = 101) -> Iterator[str]:
    """Spaces of all widths count as one. A reading must give its text back, and quote nothing."""
    grammar = elvex2pl.load(name)

    def texts(source: str) -> list[list[str]]:
        return [text.split() for text in grammar.generate(source)]

    for index, (_, features, text) in enumerate(sample):
        if (found := texts(f"np [{features}]")) != [text.split()]:
            yield f"[{features}] gives {[' '.join(x) for x in found]}, not {text}"
        elif index % parsed == 0:
            readings = islice(grammar.parse(text, "np"), 5)
            if not any("FORM" not in x and text.split() in texts(x) for x in readings):
                yield f"{text} has no reading"


def main(count: int = 2000, seed: int = 1) -> int:
    wrong = 0
    for name in LOCALES:
        sample = list(cases(name, count, seed))
        found = list(faults(name, sample))
        wrong += len(found)
        print(f"{name}: {len(found)} faults in {len(sample)} texts", *found[:20], sep="\n  ")
        print(" ", ", ".join(f"{n} {kind}" for kind, n in Counter(x.kind for x in sample).items()))
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
