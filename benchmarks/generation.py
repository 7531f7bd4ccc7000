"""Generation against the original Elvex and pyrealb, and against its own small cases.

Every figure is for whole processes. Each measure checks the texts before it reports a time.
"""

import gzip
import json
import shutil
import sys
from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import clauses
from processes import OURS, Run, Runner, in_turn, median

Figures = dict[str, float]

_FILES = ("dialect", "rules", "lexicon", "macros", "pattern", "morpho", "entries")
_TINY = ("-g", "tutorial", "NP [HEAD:dog, def:yes, number:sg]")


def _agree(ours: Collection[str], theirs: Collection[str]) -> None:
    if not ours or set(ours) != set(theirs):
        raise RuntimeError(f"the texts differ: {sorted(set(ours) ^ set(theirs))[:3]}")


def _compared(ours: Run, theirs: Run) -> Figures:
    return {
        "seconds": ours.seconds,
        "their seconds": theirs.seconds,
        "times faster": theirs.seconds / ours.seconds,
        "megabytes": ours.megabytes,
        "their megabytes": theirs.megabytes,
        "times less memory": theirs.megabytes / ours.megabytes,
    }


class Suite:
    """A folder of the conformance suites."""

    def __init__(self, shared: Path, name: str) -> None:
        self.folder = shared / "conformance" / name
        self.files = json.loads((self.folder / "grammar.json").read_text(encoding="utf-8"))
        lines = (self.folder / "cases.jsonl").read_text(encoding="utf-8").splitlines()
        self.cases: list[dict[str, Any]] = list(map(json.loads, lines))
        self.inputs: list[str] = [case["input"] for case in self.cases]
        options = [(f"--{key}", self.files[key]) for key in _FILES if key in self.files]
        self.ours = [*OURS, *(word for option in options for word in option)]
        self.theirs = ["-lexiconFile", self.files["lexicon"]]


class Bench:
    def __init__(self, runner: Runner, elvex_227: Path, elvex_210: Path, shared: Path) -> None:
        self.runner, self.shared = runner, shared
        self.elvex_227, self.elvex_210 = elvex_227, elvex_210
        self.here = runner.scratch

    def _warm(self, run: Callable[[], Run], count: int = 7) -> Run:
        return in_turn(count, run)[0]

    def _cold(self, run: Callable[[], Run]) -> Figures:
        """With an empty cache, and then with only the runtime compiled."""
        shutil.rmtree(self.runner.cache)
        empty = run()
        shutil.rmtree(self.runner.cache)
        self.runner.run([*OURS, *_TINY], self.here)
        return {
            "seconds with an empty cache": empty.seconds,
            "seconds of a first use": run().seconds,
        }

    def english(self) -> Figures:
        """upstream/En, 24 inputs, against Elvex 2.27."""
        runner, suite = self.runner, Suite(self.shared, "upstream/En")
        built = ["-cld", self.here, "-clf", "En", "-macrosFile", suite.files["macros"]]
        tables = ["-patternFile", suite.files["pattern"], "-morphoFile", suite.files["morpho"]]
        runner.run([self.elvex_227 / "elvexlexicon", *built, *tables, "build"], suite.folder)
        command = [self.elvex_227 / "elvex", *built, "-rulesFile", suite.files["rules"]]
        theirs = median(
            [runner.run(command + suite.theirs, suite.folder, suite.inputs) for _ in range(3)]
        )
        texts = runner.output()
        run = partial(runner.run, suite.ours, suite.folder, suite.inputs)
        ours = self._warm(run)
        _agree(runner.output(), texts)
        return _compared(ours, theirs) | self._cold(run)

    def support_verbs(self) -> Figures:
        """support-verb T8, 65,536 texts, against Elvex 2.27; and T10, 1,048,576 texts."""
        runner, suite = self.runner, Suite(self.shared, "examples/support-verb-no-context")
        features = suite.inputs[0].removeprefix("T1")
        command = [self.elvex_227 / "elvex", "-rulesFile", suite.files["rules"], *suite.theirs]
        unlimited = [word for name in ("Items", "Usages") for word in (f"-max{name}", 10**7)]
        theirs = runner.run(command + unlimited, suite.folder, [f"T8{features}"])
        texts = runner.output()
        ours = self._warm(partial(runner.run, suite.ours, suite.folder, [f"T8{features}"]))
        _agree(runner.output(), texts)
        more = self._warm(partial(runner.run, suite.ours, suite.folder, [f"T10{features}"]), 3)
        if len(set(runner.output())) != 4**10:
            raise RuntimeError("T10 does not give all its texts")
        return _compared(ours, theirs) | {
            "T10 seconds": more.seconds,
            "T10 megabytes": more.megabytes,
            "T10 time per text against T8": more.seconds / 16 / ours.seconds,
        }

    def french(self) -> Figures:
        """classic/fr-1.0.3, 91 inputs, against the sum of Elvex 2.10's 91 runs."""
        runner, suite = self.runner, Suite(self.shared, "classic/fr-1.0.3")
        lefff = self.here / "lefff.elvex"
        lefff.write_bytes(gzip.decompress((suite.folder / suite.files["entries"]).read_bytes()))
        build = [self.elvex_210 / "elvexbuildlexicon", "-d", self.here, "-f", "lefff", "build"]
        runner.run([*build, lefff], self.here)
        command = [self.elvex_210 / "elvex", "-grammarFile", suite.files["rules"], *suite.theirs]
        command += ["-compactDirectory", self.here, "-compactLexiconFile", "lefff"]
        command += [word for n in ("Length", "Usages", "Cardinal") for word in (f"-max{n}", 10**5)]
        runs, texts = [], []
        for case in suite.cases:
            runs.append(runner.run([*command, case["input"]], suite.folder))
            texts += [*runner.output(), *case.get("complete", ())]
        theirs = Run(sum(run.seconds for run in runs), max(run.megabytes for run in runs))
        run = partial(runner.run, suite.ours, suite.folder, suite.inputs)
        ours = self._warm(run)
        _agree(runner.output(), texts)
        return _compared(ours, theirs) | self._cold(run)

    def tiny_input(self) -> Figures:
        """One tiny input, against importing click and pyswip, and against Elvex 2.27."""
        run = partial(self.runner.run, folder=self.here)
        tutorial = Path(__file__).resolve().parents[1] / "grammars" / "tutorial"
        files = ["-rulesFile", tutorial / "tutorial.rules"]
        files += ["-lexiconFile", tutorial / "tutorial.lexicon"]
        elvex = self._warm(partial(run, [self.elvex_227 / "elvex", *files, _TINY[-1]]))
        texts = self.runner.output()
        imports = partial(run, [sys.executable, "-c", "import click, pyswip"])
        floor, ours = in_turn(25, imports, partial(run, [*OURS, *_TINY]))
        _agree(self.runner.output(), texts)
        return {
            "seconds": ours.seconds,
            "seconds of the imports": floor.seconds,
            "against the imports": ours.seconds / floor.seconds,
            "seconds of Elvex": elvex.seconds,
        }

    def simple_clauses(self) -> Figures:
        """10,000 distinct English clauses in one process, against pyrealb."""
        run = partial(self.runner.run, folder=self.here, lines=clauses.inputs(10_000))
        pyrealb = partial(run, [sys.executable, clauses.__file__])
        pyrealb()
        texts = self.runner.output()
        theirs, ours = in_turn(3, pyrealb, partial(run, [*OURS, "-g", "english"]))
        _agree(self.runner.output(), texts)
        return {
            "sentences a second": 10_000 / ours.seconds,
            "pyrealb's sentences a second": 10_000 / theirs.seconds,
            "against pyrealb": theirs.seconds / ours.seconds,
        }

    def long_batches(self) -> Figures:
        """10,000 and 100,000 English clauses: memory, and --jobs 2 on the longer batch."""
        command, inputs = [*OURS, "-g", "english"], clauses.inputs(100_000)
        self.runner.run(command, self.here, inputs[:1])
        short = self.runner.run(command, self.here, inputs[:10_000])
        long = self.runner.run(command, self.here, inputs)
        texts = self.runner.output()
        parallel = self.runner.run([*command, "--jobs", 2], self.here, inputs)
        _agree(self.runner.output(), texts)
        return {
            "megabytes for 10,000": short.megabytes,
            "megabytes for 100,000": long.megabytes,
            "times faster with --jobs 2": long.seconds / parallel.seconds,
        }

    def _own_grammar(self, rules: str, lexicon: str) -> Sequence[object]:
        (self.here / "own.rules").write_text(rules, encoding="utf-8")
        (self.here / "own.lexicon").write_text(lexicon, encoding="utf-8")
        return [*OURS, "--rules", "own.rules", "--lexicon", "own.lexicon"]

    def long_lists(self) -> Figures:
        """Recursion down lists, 100 inputs a run, less the time of a run on one-item lists."""
        rules = "L → w (L) { [l:<$h::$t>]; ↓1 = $h; attest #2 ⇔ $t; ↓2 = [l:$t]; }"
        command = self._own_grammar(rules, '"$v" w [v:$v];')

        def run(length: int) -> Run:
            items = ", ".join(f"[v:w{number}]" for number in range(length))
            done = self.runner.run(command, self.here, [f"L [l:<{items}>]"] * 100)
            _agree(self.runner.output(), [" ".join(f"w{number}" for number in range(length))])
            return done

        one, short, long = in_turn(3, *(partial(run, length) for length in (1, 100, 1000)))
        return {
            "1,000 items against 100": (long.seconds - one.seconds) / (short.seconds - one.seconds)
        }

    def huge_forests(self) -> Figures:
        """10^40 derivations, and 40 optional terms, against a grammar of one word."""
        given = " ".join(f"↓{position} = [];" for position in range(1, 41))
        rules = f"Huge → {'d ' * 40}{{ {given} }} Optional → {'(d) ' * 40}{{ {given} }}"
        lexicon = "".join(f'"{digit}" d;' for digit in range(10)) + "one w;"
        command = self._own_grammar(rules + "Tiny → w { ↓1 = []; }", lexicon)
        figures = {}
        for option in ("--count", "--first", "--limit 10", "--random 10 --seed 1"):
            runs = [
                partial(self.runner.run, [*command, *option.split(), symbol], self.here)
                for symbol in ("Tiny", "Optional", "Huge")
            ]
            tiny, optional, huge = in_turn(7, *runs)
            if option == "--count":
                _agree(self.runner.output(), [str(10**40)])
            figures[f"{option}, 10^40"] = huge.seconds / tiny.seconds
            figures[f"{option}, 40 optional"] = optional.seconds / tiny.seconds
        return figures
