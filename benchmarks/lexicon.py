"""Big lexicons: the Lefff against Elvex 2.10, against a tiny lexicon, and at ten times its size."""

import gzip
import re
import shutil
import statistics
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from processes import OURS, Run, Runner, in_turn, median

Figures = dict[str, float]

_GRAMMAR = "conformance/classic/fr-1.0.3"
_RULES, _LEXICON = "fr-1.0.3.grammar", "fr-1.0.3.local-lexicon"
_INPUT = "text [PRED:marcher, i:[PRED:Léon], tense:past]"
_TEXT = "Léon a marché ."
_NEEDED = re.compile(rb"(?:v#marcher|pn#L\xc3\xa9on|auxAvoir#avoir)\t")


class _Bench:
    """Runs both programs on the French grammar, with files and caches in a scratch folder."""

    def __init__(self, runner: Runner, elvex_210: Path, shared: Path) -> None:
        self.runner, scratch = runner, runner.scratch
        self.programs = elvex_210.resolve()
        self.grammar = shared.resolve() / _GRAMMAR
        self.scratch = scratch
        self.lefff = scratch / "lefff.elvex"
        with gzip.open(self.grammar / "lefff.elvex.gz") as packed, self.lefff.open("wb") as plain:
            shutil.copyfileobj(packed, plain)

    def _run(self, command: Sequence[object], expected: str) -> Run:
        run = self.runner.run(command, self.grammar)
        if (text := "\n".join(self.runner.output()).strip()) != expected:
            raise RuntimeError(f"{command} gave {text!r}")
        return run

    def ours(self, entries: Path) -> Run:
        files = ["--rules", _RULES, "--lexicon", _LEXICON, "--entries", entries]
        return self._run([*OURS, *files, _INPUT], _TEXT)

    def first_use(self, entries: Path) -> Run:
        """Run with neither the rules compiled nor the lexicon indexed."""
        shutil.rmtree(self.runner.cache, ignore_errors=True)
        # The runtime is compiled once per installation, which is no part of using a lexicon.
        self._run([*OURS, "-g", "tutorial", "NP [HEAD:dog, def:yes, number:sg]"], "le chien")
        return self.ours(entries)

    def elvex_build_and_load(self) -> float:
        place = ["-d", self.scratch, "-f", "lefff"]
        build = self._run([self.programs / "elvexbuildlexicon", *place, "build", self.lefff], "")
        files = ["-grammarFile", _RULES, "-lexiconFile", _LEXICON]
        compact = ["-compactDirectory", self.scratch, "-compactLexiconFile", "lefff"]
        load = self._run([self.programs / "elvex", *files, *compact, _INPUT], _TEXT)
        return build.seconds + load.seconds

    def tiny_lexicon(self) -> Path:
        """Write 100 rows of the Lefff, among them those that the sentence needs."""
        needed: list[bytes] = []
        others: list[bytes] = []
        with self.lefff.open("rb") as rows:
            for row in rows:
                if _NEEDED.match(row):
                    needed.append(row)
                elif len(others) < 100:
                    others.append(row)
        path = self.scratch / "tiny.elvex"
        path.write_bytes(b"".join([*needed, *others][:100]))
        return path

    def tenfold_lexicon(self) -> Path:
        """Write the Lefff, and nine copies of it with other heads and forms."""
        row_parts = re.compile(rb"([^#]*#)(.*)\t(.*)#\[(PRED:)?")
        path = self.scratch / "tenfold.elvex"
        shutil.copyfile(self.lefff, path)
        with path.open("ab") as output:
            for letter in "abcdefghi":
                mark = f"zq{letter}".encode()
                with self.lefff.open("rb") as rows:
                    for row in rows:
                        if found := row_parts.match(row):
                            category, head, form, pred = found.groups()
                            opening = pred + mark if pred else b""
                            parts = (category, mark, head, mark, form, opening, row[found.end() :])
                            output.write(b"%b%b%b\t%b%b#[%b%b" % parts)
        return path

    def warm_pair(self, first: Path, second: Path, runs: int) -> list[Run]:
        return in_turn(runs, partial(self.ours, first), partial(self.ours, second))


def first_use(runner: Runner, elvex_210: Path, shared: Path, runs: int = 3) -> Figures:
    """Index the Lefff, compile the rules and give a sentence; Elvex builds, loads and gives it."""
    bench = _Bench(runner, elvex_210, shared)
    pairs = [(bench.first_use(bench.lefff), bench.elvex_build_and_load()) for _ in range(runs)]
    ours = median([pair[0] for pair in pairs])
    theirs = statistics.median(pair[1] for pair in pairs)
    return {
        "seconds": ours.seconds,
        "megabytes": ours.megabytes,
        "elvex build and load seconds": theirs,
        "ratio": ours.seconds / theirs,
    }


def warm_sentence(runner: Runner, elvex_210: Path, shared: Path, runs: int = 15) -> Figures:
    """Give one sentence with the indexed Lefff, and with 100 of its rows."""
    bench = _Bench(runner, elvex_210, shared)
    big, tiny = bench.warm_pair(bench.lefff, bench.tiny_lexicon(), runs)
    return {
        "seconds": big.seconds,
        "megabytes": big.megabytes,
        "tiny seconds": tiny.seconds,
        "ratio": big.seconds / tiny.seconds,
    }


def tenfold(runner: Runner, elvex_210: Path, shared: Path, runs: int = 15) -> Figures:
    """Compare ten times the Lefff with the Lefff: linear indexing gives a ratio of about 10."""
    bench = _Bench(runner, elvex_210, shared)
    lexicon = bench.tenfold_lexicon()
    indexing = bench.first_use(lexicon), bench.first_use(bench.lefff)
    big, usual = bench.warm_pair(lexicon, bench.lefff, runs)
    return {
        "first use seconds": indexing[0].seconds,
        "first use megabytes": indexing[0].megabytes,
        "first use ratio": indexing[0].seconds / indexing[1].seconds,
        "warm seconds": big.seconds,
        "warm megabytes": big.megabytes,
        "warm ratio": big.seconds / usual.seconds,
    }
