"""Compare elvex2pl with the original Elvex on random grammars, and shrink each difference.

    python benchmarks/differential.py --elvex PATH/TO/elvex --dialect 2.27 --grammars 500

An input on which the original stops with an error compares nothing, and is counted apart.
"""

import re
import subprocess
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import click
from random_grammars import Sample, random_sample

import elvex2pl
from elvex2pl.dialects import DIALECTS

Texts = frozenset[str] | None
"""None stands for an error."""


def comparable(text: str) -> str:
    """Undo two deliberate differences: spaces for empty phrases, and the order within a set."""
    ordered = re.sub(r"\w(\|\w)+", lambda found: "|".join(sorted(found[0].split("|"))), text)
    return " ".join(ordered.split())


def write_files(sample: Sample, folder: Path) -> tuple[Path, Path]:
    rules, lexicon = folder / "g.rules", folder / "g.lexicon"
    rules.write_text(sample.rules_text(), encoding="utf-8")
    lexicon.write_text(sample.lexicon_text(), encoding="utf-8")
    return rules, lexicon


def their_texts(elvex: Path, dialect: str, rules: Path, lexicon: Path, given: str) -> Texts:
    classic = DIALECTS[dialect].spelling.classic
    option = "-grammarFile" if classic else "-rulesFile"
    command = [str(elvex), option, str(rules), "-lexiconFile", str(lexicon), given]
    try:
        done = subprocess.run(command, input="", capture_output=True, text=True, timeout=5)
    except subprocess.TimeoutExpired:
        return None
    complaints = [line for line in done.stderr.splitlines() if "warning" not in line.lower()]
    if done.returncode or (classic and any(complaints)):
        return None
    return frozenset(map(comparable, done.stdout.splitlines()))


def our_texts(grammar: elvex2pl.Grammar, given: str) -> Texts:
    try:
        return frozenset(map(comparable, grammar.generate(given)))
    except elvex2pl.ElvexError:
        return None


def answers(sample: Sample, elvex: Path, folder: Path) -> list[tuple[Texts, Texts]]:
    rules, lexicon = write_files(sample, folder)
    grammar = elvex2pl.load(rules=rules, lexicon=lexicon, dialect=sample.dialect)
    pairs: list[tuple[Texts, Texts]] = []
    for given in sample.inputs:
        theirs = their_texts(elvex, sample.dialect, rules, lexicon, given)
        # Where the original gives up there may be billions of texts.
        pairs.append((theirs, None if theirs is None else our_texts(grammar, given)))
    return pairs


def differs(theirs: Texts, ours: Texts) -> bool:
    return theirs is not None and theirs != ours


def shrunk(sample: Sample, elvex: Path, folder: Path) -> Sample:
    """Remove rules, statements and entries for as long as the one input still differs."""
    while True:
        smaller = (s for s in sample.smaller() if differs(*answers(s, elvex, folder)[0]))
        if (found := next(smaller, None)) is None:
            return sample
        sample = found


@click.command(help=__doc__)
@click.option("--elvex", required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--dialect", type=click.Choice(["2.10", "2.17", "2.26", "2.27"]), default="2.27")
@click.option("--grammars", default=300, help="How many to try.")
@click.option("--seed", default=0, help="The first grammar's seed.")
def main(elvex: Path, dialect: str, grammars: int, seed: int) -> None:
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(seed, seed + grammars):
            sample = random_sample(number, dialect)
            different = []
            results = answers(sample, elvex, folder)
            for given, (theirs, ours) in zip(sample.inputs, results, strict=True):
                if differs(theirs, ours):
                    different.append(given)
                    counts["differ"] += 1
                elif theirs is None:
                    counts["error in the original"] += 1
                else:
                    counts["same texts" if ours else "no text in both"] += 1
            if different:
                counts["grammars with a difference"] += 1
                small = shrunk(replace(sample, inputs=(different[0],)), elvex, folder)
                theirs, ours = answers(small, elvex, folder)[0]
                click.echo(
                    f"// seed {number}\n{small.rules_text()}{small.lexicon_text()}", nl=False
                )
                click.echo(f"// {different[0]}\n//   original: {sorted(theirs or ())[:6]}")
                click.echo(f"//   elvex2pl: {'an error' if ours is None else sorted(ours)[:6]}\n")
    click.echo(f"{grammars} grammars; " + "; ".join(f"{n} {what}" for what, n in counts.items()))
    raise SystemExit(bool(counts["differ"]))


if __name__ == "__main__":
    main()
