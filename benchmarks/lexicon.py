"""Big lexicons: the Lefff against Elvex 2.10, against a tiny lexicon, and at ten times its size.

Each function takes the folder that holds the Elvex 2.10 programs and the shared folder, and
returns figures by name: wall seconds of whole processes, megabytes, and ratios. Run alone::

    python benchmarks/lexicon.py ELVEX_210_FOLDER SHARED_FOLDER
"""

import gzip
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

Figures = dict[str, float]

TARGETS = {
    "first_use_ratio": 10,
    "warm_ratio": 1.3,
    "warm_megabytes": 120,
}
"""The most that each of these figures may be."""

_GRAMMAR = "conformance/classic/fr-1.0.3"
_RULES, _LEXICON = "fr-1.0.3.grammar", "fr-1.0.3.local-lexicon"
_INPUT = "text [PRED:marcher, i:[PRED:Léon], tense:past]"
_TEXT = "Léon a marché ."
_NEEDED = re.compile(rb"(?:v#marcher|pn#L\xc3\xa9on|auxAvoir#avoir)\t")


class _Run(NamedTuple):
    seconds: float
    megabytes: float


class _Bench:
    """Runs both programs on the French grammar, with files and caches in a scratch folder."""

    def __init__(self, elvex_210: Path, shared: Path, scratch: Path) -> None:
        self.programs = elvex_210.resolve()
        self.grammar = shared.resolve() / _GRAMMAR
        self.scratch = scratch
        self.lefff = scratch / "lefff.elvex"
        with gzip.open(self.grammar / "lefff.elvex.gz") as packed, self.lefff.open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        # The runtime is compiled once per installation, which is no part of using a lexicon.
        rules = scratch / "warm-up.rules"
        rules.write_text("S → w { ↓1 = []; }", encoding="utf-8")
        words = scratch / "warm-up.lexicon"
        words.write_text("ready w;", encoding="utf-8")
        self._run([*_OURS, "--rules", rules, "--lexicon", words, "S"], "ready")

    def _run(self, command: Sequence[object], expected: str) -> _Run:
        environment = os.environ | {"ELVEX2PL_CACHE": str(self.scratch / "cache")}
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            process = subprocess.Popen(
                list(map(str, command)),
                cwd=self.grammar,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=errors,
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            errors.seek(0)
            text = output.read().decode().strip()
            if process.returncode or text != expected:
                raise RuntimeError(f"{command} gave {text!r}: {errors.read()[-2000:]!r}")
        return _Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))

    def ours(self, entries: Path) -> _Run:
        files = ["--rules", _RULES, "--lexicon", _LEXICON, "--entries", entries]
        return self._run([*_OURS, *files, _INPUT], _TEXT)

    def first_use(self, entries: Path) -> _Run:
        """Run with neither the rules compiled nor the lexicon indexed."""
        for index in (self.scratch / "cache").rglob("tables-*.index"):
            index.unlink()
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

    def warm_pair(self, first: Path, second: Path, runs: int) -> tuple[_Run, _Run]:
        """Run with two lexicons in turn, and give the medians of each."""
        pairs = [(self.ours(first), self.ours(second)) for _ in range(runs + 1)][1:]
        return _median([pair[0] for pair in pairs]), _median([pair[1] for pair in pairs])


_OURS = (sys.executable, "-m", "elvex2pl", "generate")


def _median(runs: Sequence[_Run]) -> _Run:
    return _Run(*map(statistics.median, zip(*runs, strict=True)))


@contextmanager
def _bench(elvex_210: Path, shared: Path) -> Iterator[_Bench]:
    with tempfile.TemporaryDirectory(prefix="elvex2pl-benchmark-") as scratch:
        yield _Bench(elvex_210, shared, Path(scratch))


def first_use(elvex_210: Path, shared: Path, runs: int = 3) -> Figures:
    """Index the Lefff, compile the rules and give a sentence; Elvex builds, loads and gives it."""
    with _bench(elvex_210, shared) as bench:
        pairs = [(bench.first_use(bench.lefff), bench.elvex_build_and_load()) for _ in range(runs)]
    ours = _median([pair[0] for pair in pairs])
    theirs = statistics.median(pair[1] for pair in pairs)
    return {
        "first_use_seconds": ours.seconds,
        "first_use_megabytes": ours.megabytes,
        "elvex_build_and_load_seconds": theirs,
        "first_use_ratio": ours.seconds / theirs,
    }


def warm_sentence(elvex_210: Path, shared: Path, runs: int = 15) -> Figures:
    """Give one sentence with the indexed Lefff, and with 100 of its rows."""
    with _bench(elvex_210, shared) as bench:
        big, tiny = bench.warm_pair(bench.lefff, bench.tiny_lexicon(), runs)
    return {
        "warm_seconds": big.seconds,
        "warm_megabytes": big.megabytes,
        "warm_tiny_seconds": tiny.seconds,
        "warm_ratio": big.seconds / tiny.seconds,
    }


def tenfold(elvex_210: Path, shared: Path, runs: int = 15) -> Figures:
    """Compare ten times the Lefff with the Lefff: linear indexing gives a ratio of about 10."""
    with _bench(elvex_210, shared) as bench:
        lexicon = bench.tenfold_lexicon()
        indexing = bench.ours(lexicon), bench.ours(bench.lefff)
        big, usual = bench.warm_pair(lexicon, bench.lefff, runs)
    return {
        "tenfold_first_use_seconds": indexing[0].seconds,
        "tenfold_first_use_megabytes": indexing[0].megabytes,
        "tenfold_first_use_ratio": indexing[0].seconds / indexing[1].seconds,
        "tenfold_warm_seconds": big.seconds,
        "tenfold_warm_megabytes": big.megabytes,
        "tenfold_warm_ratio": big.seconds / usual.seconds,
    }


MEASURES = (first_use, warm_sentence, tenfold)


def main(arguments: Sequence[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    for measure in MEASURES:
        for name, value in measure(Path(arguments[0]), Path(arguments[1])).items():
            target = f"  (at most {TARGETS[name]})" if name in TARGETS else ""
            print(f"{name:30} {value:8.2f}{target}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
