"""Every walk agrees with brute force on seeded random grammars.

Set ELVEX2PL_TOYS to try more of them.
"""

import math
import os
from collections import Counter
from functools import partial

import pytest

from elvex2pl import LimitError
from elvex2pl.generation.texts import Request, text_batches

from .brute_force import TooManyError, best_scores, derivations, random_toy, wide_toy

SEEDS = range(int(os.environ.get("ELVEX2PL_TOYS", "12")))
START = "P0 []"


def small_toy(seed, solve, make):
    for attempt in range(1000):
        toy = make(seed * 1000 + attempt)
        try:
            if len(solution := solve(toy)) > 1:
                return toy, solution
        except TooManyError:
            pass
    raise AssertionError("no grammar of this shape is small enough")


def each_derivation(grammar):
    program = grammar._program
    batches = text_batches(program, program.read_input(START), Request("derivations"))
    return [text for batch in batches for text in batch]


def assert_proportional(drawn, masses):
    """Pearson's test, at about one false alarm in a million. Rare texts are pooled."""
    assert set(drawn) <= set(masses)
    total, seen = sum(masses.values()), Counter(drawn)
    cells, expected, observed = [], 0, 0
    for text in sorted(masses):
        expected += float(masses[text] / total) * len(drawn)
        observed += seen[text]
        if expected >= 20:
            cells.append((observed - expected) ** 2 / expected)
            expected = observed = 0
    assert sum(cells) < len(cells) + 7 * math.sqrt(len(cells)) + 20


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [random_toy, wide_toy])
def test_finite_forests(make_grammar, seed, make):
    toy, found = small_toy(seed, lambda toy: derivations(toy, 3000), make)
    lines, masses, best = Counter(), Counter(), Counter()
    for (text, score), number in found.items():
        lines[text or ""] += number
        masses[text or ""] += number * score
        best[text or ""] = max(best[text or ""], score)
    grammar = make_grammar(*toy.sources())

    texts = list(grammar.generate(START))
    assert sorted(texts) == sorted(lines)
    assert list(grammar.generate(START, limit=1)) == texts[:1]
    assert grammar.count(START) == lines.total()
    if lines.total() < 50_000:
        assert Counter(each_derivation(grammar)) == lines
    ranked = grammar.best(START, n=300)
    assert len(set(ranked)) == len(ranked)
    assert [best[text] for text in ranked] == sorted(best.values(), reverse=True)[:300]
    assert_proportional(grammar.sample(START, n=1000, seed=seed), masses)


@pytest.mark.parametrize("seed", SEEDS)
def test_cyclic_forests(make_grammar, seed):
    longest = 5
    toy, found = small_toy(
        seed, lambda toy: best_scores(toy, longest, 400), partial(random_toy, cyclic=True)
    )
    best = Counter()
    for text, score in found.items():
        best[text or ""] = max(best[text or ""], score)
    grammar = make_grammar(*toy.sources())

    texts = list(grammar.generate(START, limit=len(best) + 20))
    assert len(set(texts)) == len(texts)
    try:
        program = grammar._program
        next(text_batches(program, program.read_input(START), Request()))
    except LimitError:
        assert len(texts) == len(best) + 20
        assert list(map(len, texts)) == sorted(map(len, texts))
    else:
        texts = list(grammar.generate(START))
    assert sorted(text for text in texts if len(text) <= longest) == sorted(best)

    ranked = grammar.best(START, n=60)
    assert len(set(ranked)) == len(ranked) == min(60, len(list(grammar.generate(START, limit=60))))
    scores = [best[text] for text in ranked if len(text) <= longest]
    assert scores == sorted(best.values(), reverse=True)[: len(scores)]
