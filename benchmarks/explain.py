"""Measure how often ``explain`` names the real cause among its first three lines.

    python benchmarks/explain.py SHARED [--seed N]... [--breaks 50] [--verbose]

SHARED is the folder that holds ``conformance/``. Each break is one seeded change to a suite's
grammar or input, kept only if the grammar still loads and the input loses all its texts. A break
counts as found when one of the first three lines has all of its marks:

    change to a grammar's line    that line's file:line, and the changed name
    deleted statement             a file:line of its rule, and the arrow or variable that it set
    deleted entry                 its category and its head
    change to the input           the changed name, and "the input" (or "no rule", for the symbol)
"""

import argparse
import json
import os
import random
import re
import shutil
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import elvex2pl
from elvex2pl.generation.text_search import TextSearch
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import FILES, find_sources
from elvex2pl.syntax import tree
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Atoms, Feature

SUITES = ("upstream", "regression", "examples")
KINDS = (
    "input-value",
    "input-other-value",
    "input-attribute",
    "input-drop",
    "rule-symbol",
    "rule-value",
    "rule-other-value",
    "rule-attribute",
    "rule-variable",
    "rule-drop",
    "entry-value",
    "entry-other-value",
    "entry-drop",
)
LIMITS = elvex2pl.Limits(seconds=10)


class Subject:
    """One folder of a suite, copied so that it can be broken."""

    def __init__(self, folder, scratch):
        self.name = folder.name
        self.folder = Path(
            shutil.copytree(folder, scratch / folder.name, copy_function=shutil.copyfile)
        )
        self.folder.chmod(0o755)
        options = json.loads((folder / "grammar.json").read_text())
        self.options = {kind: self.folder / options[kind] for kind in FILES if kind in options}
        self.options["dialect"] = options.get("dialect")
        cases = map(json.loads, (folder / "cases.jsonl").read_text().splitlines())
        self.inputs = [case["input"] for case in cases if case.get("expected")]
        self.tree = GrammarFiles(find_sources(**self.options)).tree()
        self.values = {}
        for node in (*self.tree.rules, *self.tree.entries):
            for feature in atom_features(node):
                self.values.setdefault(feature.name, set()).update(feature.value.names)
        self._used = {}

    def load(self):
        return elvex2pl.load(**self.options, limits=LIMITS)

    def used(self, given):
        """The rules and entries that the input's derivations use."""
        if given not in self._used:
            grammar = self.load()
            search = TextSearch(
                grammar._program, grammar._program.read_input(given), grammar._editor
            )
            words = set(search.words())
            self._used[given] = (
                [self.tree.rules[number - 1] for number in search.rules()],
                [entry for entry in self.tree.entries if entry.text in words],
            )
        return self._used[given]


def atom_features(node):
    return [x for x in tree.walk(node) if isinstance(x, Feature) and isinstance(x.value, Atoms)]


def misspelt(name, rng):
    at = rng.randrange(1, len(name) + 1)
    spellings = [name[:at] + name[at - 1] + name[at:], name[:at] + rng.choice("aeinrs") + name[at:]]
    if len(name) > 3 and at < len(name):
        spellings.append(name[:at] + name[at + 1 :])
        spellings.append(name[: at - 1] + name[at] + name[at - 1] + name[at + 1 :])
    return rng.choice([spelling for spelling in spellings if spelling != name])


def other_value(subject, attribute, value, rng):
    return rng.choice(sorted(subject.values.get(attribute, set()) - {value}))


def break_input(kind, subject, given, rng):
    """Give the new input and the marks. Raises IndexError where the kind does not apply."""
    found = rng.choice(list(re.finditer(r"(\w+)\s*:\s*([^\W\d]\w*)\s*(,\s*)?", given)))
    attribute, value = found[1], found[2]
    if kind == "drop":
        changed = re.sub(r",\s*\]", "]", given[: found.start()] + given[found.end() :])
        return changed, [attribute, "the input"]
    group = 1 if kind == "attribute" else 2
    new = (
        other_value(subject, attribute, value, rng)
        if kind == "other-value"
        else misspelt(found[group], rng)
    )
    return given[: found.start(group)] + new + given[found.end(group) :], [new, "the input"]


def break_grammar(kind, subject, given, rng):
    """Give a span, a pattern to replace at or after it in its line, the new text, and the marks."""
    rules, entries = subject.used(given)
    side, _, change = kind.partition("-")
    node = rng.choice(rules if side == "rule" else entries)

    def at(span):
        return f"{span.file}:{span.line}"

    if kind == "entry-drop":
        head = rng.choice([x for x in atom_features(node) if x.name == subject.tree.dialect.head])
        if head.span.line != node.span.line:
            raise IndexError
        return node.span._replace(column=1), r"^[^;|]*;", "", [node.category, head.value.names[0]]
    if kind == "rule-drop":
        statement = rng.choice([x for x in node.body.statements if isinstance(x, tree.Assign)])
        lines = range(node.span.line, node.span.line + node.source.count("\n") + 1)
        places = tuple(f"{node.span.file}:{line}" for line in lines)
        return statement.span, r"[^;]*;", "", [places, to_source(statement.target)]
    if change == "symbol":
        term = rng.choice(node.terms)
        old = rng.choice(term.symbols)
        new = misspelt(old, rng)
        return term.span, rf"\b{old}\b", new, [at(term.span), new]
    if change == "variable":
        variable = rng.choice([x for x in tree.walk(node.body) if isinstance(x, tree.Variable)])
        new = "$" + misspelt(variable.name, rng)
        # Either end of the broken link is its place.
        ends = tuple(at(x.span) for x in tree.walk(node.body) if x == variable)
        return variable.span, rf"\${variable.name}\b", new, [ends, new]
    if change == "attribute":
        feature = rng.choice([x for x in tree.walk(node) if isinstance(x, Feature)])
        new = misspelt(str(feature.name), rng)
        return feature.span, rf"\b{feature.name}\b", new, [at(feature.span), new]
    feature = rng.choice(atom_features(node))
    old = feature.value.names[0]
    new = misspelt(old, rng) if change == "value" else other_value(subject, feature.name, old, rng)
    return feature.value.span, rf"\b{old}\b", new, [at(feature.value.span), new]


def try_break(kind, subject, rng):
    """Give a description, the marks and the explanation, or None if nothing was broken."""
    given = rng.choice(subject.inputs)
    path = original = None
    try:
        if kind.startswith("input"):
            given, marks = break_input(kind.removeprefix("input-"), subject, given, rng)
            description = given
        else:
            span, pattern, new, marks = break_grammar(kind, subject, given, rng)
            lines = subject.tree.files[span.file].split("\n")
            line = lines[span.line - 1]
            start, end = line[: span.column - 1], line[span.column - 1 :]
            lines[span.line - 1] = start + re.sub(pattern, lambda _: new, end, count=1)
            description = f"{span}: {line.strip()}  =>  {lines[span.line - 1].strip()}\n    {given}"
            path = Path(span.file)
            original = path.read_bytes()
            path.write_text("\n".join(lines), encoding="utf-8")
        grammar = subject.load()
        if list(grammar.generate(given, limit=1)):
            return None
    except (IndexError, elvex2pl.ElvexError):
        return None
    else:
        return description, marks, str(grammar.explain(given))
    finally:
        if original is not None:
            path.write_bytes(original)


def has_marks(line, marks):
    def has(mark):
        return re.search(rf"(?<!\w){re.escape(mark)}(?!\w)", line)

    return all(any(map(has, mark if isinstance(mark, tuple) else [mark])) for mark in marks)


def measure(subjects, seed, breaks, verbose):
    rng = random.Random(seed)
    # Larger grammars are harder, so they are drawn more often.
    weights = [len(subject.tree.rules) for subject in subjects]
    ranks, missed = Counter(), Counter()
    for number in range(breaks):
        kind = KINDS[number % len(KINDS)]
        while not (outcome := try_break(kind, rng.choices(subjects, weights)[0], rng)):
            pass
        description, marks, explanation = outcome
        lines = explanation.split("\n")[:3]
        rank = next((at for at, line in enumerate(lines, 1) if has_marks(line, marks)), None)
        ranks[rank] += 1
        if rank is None:
            missed[kind] += 1
            if verbose:
                print(f"--- {kind}: {description}", *lines, sep="\n", flush=True)
    print(
        f"seed {seed}: {breaks - ranks[None]} of {breaks} in the first three lines, "
        f"{ranks[1]} in the first; missed {dict(missed)}",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shared", type=Path)
    parser.add_argument("--seed", type=int, action="append")
    parser.add_argument("--breaks", type=int, default=50)
    parser.add_argument("--verbose", action="store_true", help="show each miss")
    options = parser.parse_args()
    warnings.simplefilter("ignore", elvex2pl.ElvexWarning)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["ELVEX2PL_CACHE"] = f"{scratch}/cache"
        folders = [
            x for s in SUITES for x in sorted((options.shared / "conformance" / s).iterdir())
        ]
        subjects = [Subject(folder, Path(scratch)) for folder in folders if folder.is_dir()]
        for seed in options.seed or [1]:
            measure([x for x in subjects if x.inputs], seed, options.breaks, options.verbose)


if __name__ == "__main__":
    main()
