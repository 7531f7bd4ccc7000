"""Round trips through the parser: generate a text, parse it, and generate it again.

    python benchmarks/parsing.py [SHARED_FOLDER] [--only NAME] [--seconds N] [--every N]

Without the shared folder, only the shipped grammars are measured. Texts that do not come back are
listed on standard error.
"""

import argparse
import json
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import elvex2pl
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.errors import ElvexError
from elvex2pl.limits import Limits
from elvex2pl.storage.sources import FILES, find_sources

SHIPPED = ("tutorial", "french", "english")
FOREIGN = ("upstream/En", "upstream/syntax-2", "examples/breton-morphology", "classic/fr-1.0.3")


class Case(NamedTuple):
    input: str
    text: str

    @property
    def symbol(self) -> str:
        return self.input.partition("[")[0].strip()


class Coverage(NamedTuple):
    returned: int
    texts: int


class Ratios(NamedTuple):
    """Medians of the CPU time to parse a text over that to generate every text of its input."""

    first_reading: float
    all_readings: float
    milliseconds: float
    """The median time for all readings."""


def shipped_cases(name: str) -> list[Case]:
    """The texts that the grammar's examples require."""
    path = find_sources(name).folder
    assert path is not None
    examples = read_examples(path / f"{name}.examples")
    return [Case(example.input, text) for example in examples for text in example.required]


def foreign_grammar(folder: Path, limits: Limits) -> tuple[elvex2pl.Grammar, list[Case]]:
    """A conformance folder's grammar, and every distinct text of its cases."""
    options = json.loads((folder / "grammar.json").read_text())
    files = {kind: folder / options[kind] for kind in FILES if kind in options}
    grammar = elvex2pl.load(**files, dialect=options.get("dialect"), limits=limits)
    cases: dict[str, Case] = {}
    for line in (folder / "cases.jsonl").read_text().splitlines():
        case = json.loads(line)
        for text in case.get("complete", case.get("expected", [])):
            cases.setdefault(text, Case(case["input"], text))
    return grammar, list(cases.values())


def round_trips(grammar: elvex2pl.Grammar, cases: list[Case]) -> Coverage:
    """Count the texts whose first reading generates them again."""
    returned = 0
    for case in cases:
        try:
            reading = next(grammar.parse(case.text, case.symbol), None)
            problem = "no parse"
        except ElvexError as error:
            reading, problem = None, str(error).partition("\n")[0]
        if reading is not None:
            if any(text.split() == case.text.split() for text in grammar.generate(reading)):
                returned += 1
                continue
            problem = f"{reading} does not give it"
        print(f"{case.text!r}: {problem}", file=sys.stderr)
    return Coverage(returned, len(cases))


def coverage(
    shared: Path | None,
    names: tuple[str, ...] = SHIPPED + FOREIGN,
    seconds: float = 60,
    every: int = 1,
) -> Iterator[tuple[str, Coverage]]:
    """Yield each grammar's round-trip coverage. ``seconds`` is the limit for one text.

    With ``every``, only each text of that rank is tried.
    """
    limits = Limits(seconds=seconds)
    for name in names:
        if name in SHIPPED:
            grammar, cases = elvex2pl.load(name, limits=limits), shipped_cases(name)
        elif shared is not None:
            grammar, cases = foreign_grammar(shared / "conformance" / name, limits)
        else:
            continue
        yield name, round_trips(grammar, cases[::every])


def _seconds(work: Callable[[], object]) -> float:
    start = process_time()
    try:
        work()
    except ElvexError:
        return float("inf")
    return process_time() - start


def time_ratios(names: tuple[str, ...] = SHIPPED, seconds: float = 60) -> Ratios:
    """Time every example of these shipped grammars, in one process and with a warm cache."""
    rows = []
    for name in names:
        grammar = elvex2pl.load(name, limits=Limits(seconds=seconds))
        cases = shipped_cases(name)
        next(grammar.parse(cases[0].text, cases[0].symbol))
        rows += [_timed(grammar, case) for case in cases]
    return Ratios(*map(median, zip(*rows, strict=True)))


def _timed(grammar: elvex2pl.Grammar, case: Case) -> Ratios:
    generating = median(_seconds(lambda: list(grammar.generate(case.input))) for _ in range(3))
    readings = grammar.parse(case.text, case.symbol)
    first = _seconds(lambda: next(readings, None))
    every = first + _seconds(lambda: list(readings))
    return Ratios(first / generating, every / generating, every * 1000)


def measure_coverage(shared: Path) -> dict[str, float]:
    """Round trips: the percentage of each grammar's texts that parse and come back."""
    whole = coverage(shared, SHIPPED + FOREIGN[:-1])
    sampled = coverage(shared, FOREIGN[-1:], seconds=30, every=5)
    return {f"{name}, %": 100 * found / texts for name, (found, texts) in (*whole, *sampled)}


def measure_time() -> dict[str, float]:
    """The median example of the shipped grammars: parsing over generation, in CPU time."""
    first, every, milliseconds = time_ratios()
    return {"ratio, first reading": first, "ratio, all readings": every, "ms": milliseconds}


def main() -> None:
    parser = argparse.ArgumentParser(description="Round trips through the parser.")
    parser.add_argument("shared", nargs="?", type=Path)
    parser.add_argument("--only", action="append", choices=SHIPPED + FOREIGN)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--every", type=int, default=1, help="Try one text in N.")
    options = parser.parse_args()
    names = tuple(options.only or SHIPPED + FOREIGN)
    warnings.simplefilter("ignore")
    for name, (returned, texts) in coverage(options.shared, names, options.seconds, options.every):
        print(f"{name}: {returned} of {texts} texts ({returned / texts:.0%})", flush=True)
    if timed := tuple(name for name in names if name in SHIPPED):
        first, every, milliseconds = time_ratios(timed, options.seconds)
        print(f"parse / generate: {first:.1f} to the first reading, {every:.1f} for all readings")
        print(f"median parse: {milliseconds:.0f} ms")


if __name__ == "__main__":
    main()
