"""Generate by plain backtracking and through the forest, and compare the texts and the times.

    python benchmarks/backtracking.py [SHARED_FOLDER]

The texts are compared on every conformance folder, and the times on the shipped examples.
"""

import json
import sys
import warnings
from operator import itemgetter
from pathlib import Path
from statistics import median
from typing import NamedTuple

from parsing import SHIPPED, shipped_cases

import elvex2pl
from elvex2pl import engine
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.storage.sources import FILES
from elvex2pl.syntax.prolog_text import quote_atom, tag_options


class Answer(NamedTuple):
    backtracked: list[str] | None
    """None if backtracking gave way."""
    from_forest: list[str] | str
    """The first few texts, or an error."""

    @property
    def differs(self) -> bool:
        return self.backtracked not in (None, self.from_forest)


def _goals(grammar: elvex2pl.Grammar, given: str) -> tuple[str, str]:
    """Each goal binds ``Texts``."""
    program, texts = grammar._program, engine.require("forest/texts")
    is_json = given.startswith("{")
    read = program.read_input(
        itemgetter("symbol", "features")(json.loads(given)) if is_json else given
    )
    options = f"[{','.join(tag_options(grammar._editor.prepared()[0]))}]"
    safe = f"{program.module}:backtracking_symbol({quote_atom(read.symbol)})"
    arguments = f"{program.module},{program.input_term(read)},{program.forest_options()},{options}"
    walk = f"once(findnsols(3,T,{texts}:forest_text(Forest,{options},T),Texts))"
    return (
        f"{safe},{texts}:backtracked_texts({arguments},Texts)",
        f"{program.forest_goal(read)},{walk}",
    )


def both_ways(grammar: elvex2pl.Grammar, given: str) -> Answer:
    plain, forest = _goals(grammar, given)
    try:
        from_forest = engine.call(forest, "Texts", printer=keep_quiet)
    except elvex2pl.ElvexError as error:
        from_forest = str(error)
    return Answer(engine.call(plain, "Texts", printer=keep_quiet), from_forest)


def _seconds(goal: str) -> float:
    repeated = f"forall(between(1,20,_),ignore(({goal})))"
    timed = f"statistics(cputime,Start),{repeated},statistics(cputime,End),Time is End-Start"
    return float(engine.call(timed, "Time"))


def _suite_answers(folder: Path) -> list[Answer]:
    home, options = folder, json.loads((folder / "grammar.json").read_text())
    while "base" in options:
        home = home / options["base"]
        options = json.loads((home / "grammar.json").read_text())
    files = {kind: home / options[kind] for kind in FILES if kind in options}
    grammar = elvex2pl.load(options.get("grammar"), dialect=options.get("dialect"), **files)
    lines = (folder / "cases.jsonl").read_text().splitlines()
    return [both_ways(grammar, json.loads(line)["input"]) for line in lines if line]


def main() -> None:
    warnings.simplefilter("ignore")
    for name in SHIPPED:
        grammar = elvex2pl.load(name)
        ratios: dict[bool, list[float]] = {True: [], False: []}
        for given in dict.fromkeys(case.input for case in shipped_cases(name)):
            plain, forest = map(_seconds, _goals(grammar, given))
            ratios[both_ways(grammar, given).backtracked is not None].append(plain / forest)
        done, vain = ratios[True], ratios[False]
        print(f"{name}: {len(done)} inputs {1 / median(done):.1f} times faster; ", end="")
        print(f"{len(vain)} go to the forest, after {median(vain):.1f} of its time")
    answers: list[Answer] = []
    for shared in sys.argv[1:]:
        for cases in sorted(Path(shared, "conformance").rglob("cases.jsonl")):
            try:
                answers += _suite_answers(cases.parent)
            except elvex2pl.ElvexError as error:
                print(f"{cases.parent}: not compared: {str(error).splitlines()[0]}")
    backtracked = sum(answer.backtracked is not None for answer in answers)
    differing = [answer for answer in answers if answer.differs]
    print(
        f"{len(answers)} inputs, {backtracked} by backtracking, {len(differing)} differ", *differing
    )
    raise SystemExit(bool(differing))


if __name__ == "__main__":
    main()
