"""Parse what random grammars generate, and count the texts that are wrongly denied.

    python benchmarks/inversion.py [--grammars N] [--seed FIRST] [--dialect VERSION]

Each text must have a reading under ``exhaustive``, or the parser must say why it cannot tell. A
denied text is shown with its grammar, shrunk, and makes the status 1.
"""

import argparse
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from random_grammars import Sample, random_sample

import elvex2pl
from elvex2pl.dialects import DIALECTS

TEXTS_OF_AN_INPUT = 3
LONGEST_TEXT = 8
"""In words. The grammars are so ambiguous that longer texts only reach the time limit."""


def outcomes(sample: Sample, folder: Path, seconds: float = 5) -> Iterator[tuple[str, str, str]]:
    """Yield each input, a text of it, and ``read``, ``denied``, ``not inverted`` or ``limit``."""
    rules, lexicon = folder / "g.rules", folder / "g.lexicon"
    rules.write_text(sample.rules_text(), encoding="utf-8")
    lexicon.write_text(sample.lexicon_text(), encoding="utf-8")
    limits = elvex2pl.Limits(seconds=seconds, depth=200)
    try:
        grammar = elvex2pl.load(rules=rules, lexicon=lexicon, dialect=sample.dialect, limits=limits)
    except elvex2pl.ElvexError:
        return
    texts: dict[str, str] = {}
    for answer in grammar.generate_many(sample.inputs, limit=20):
        short = (text for text in answer.texts if len(text.split()) <= LONGEST_TEXT)
        texts |= {text: str(answer.input) for text in islice(short, TEXTS_OF_AN_INPUT)}
    for text, given in texts.items():
        yield given, text, _outcome(grammar, text)


def _outcome(grammar: elvex2pl.Grammar, text: str) -> str:
    try:
        reading = next(grammar.parse(text, "S", exhaustive=True), None)
    except elvex2pl.LimitError as error:
        return "not inverted" if "cannot invert" in str(error) else "limit"
    if reading is None:
        return "denied"
    # The texts may never end, and parsing ignores the width of spaces.
    assert any(grammar.derivations(reading, text=text)) or text.split() in (
        again.split() for again in grammar.generate(reading)
    ), reading
    return "read"


def shrunk(sample: Sample, folder: Path, outcome: str) -> Sample:
    for smaller in sample.smaller():
        if any(found == outcome for *_, found in outcomes(smaller, folder)):
            return shrunk(smaller, folder, outcome)
    return sample


def main() -> None:
    parser = argparse.ArgumentParser(description="Parse what random grammars generate.")
    parser.add_argument("--grammars", type=int, default=300, help="How many, for each dialect.")
    parser.add_argument("--seed", type=int, default=0, help="That of the first grammar.")
    parser.add_argument("--dialect", action="append", choices=DIALECTS)
    parser.add_argument("--show", default="denied", help="The outcome whose grammars are shown.")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(options.seed, options.seed + options.grammars):
            for dialect in options.dialect or DIALECTS:
                sample, folder = random_sample(seed, dialect), Path(scratch)
                found = [outcome for *_, outcome in outcomes(sample, folder)]
                counts.update(found)
                if options.show in found:
                    sample = shrunk(sample, folder, options.show)
                    shown = [row for row in outcomes(sample, folder) if row[2] == options.show]
                    print(f"Seed {seed}, dialect {dialect}: {shown[:1]}")
                    print(sample.rules_text(), sample.lexicon_text(), sep="", flush=True)
    print(f"{counts.total()} texts: {dict(counts)}")
    raise SystemExit(bool(counts["denied"]))


if __name__ == "__main__":
    main()
