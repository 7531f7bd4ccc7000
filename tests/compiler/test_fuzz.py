"""Odd grammars, from source to text. ``ELVEX2PL_FUZZ=40`` tries forty times as many."""

import os
import warnings
from collections import Counter
from itertools import islice

import pytest

import elvex2pl
from elvex2pl import ElvexError, LimitError

from .odd_grammars import OddGrammar

SCALE = int(os.environ.get("ELVEX2PL_FUZZ", "1"))
LIMITS = elvex2pl.Limits(depth=12, seconds=2, memory=200)
MANY = 200


def diagnosed(error):
    """An error of Prolog's own has no place in the user's files."""
    assert isinstance(error, LimitError) or all(x.span.line for x in error.diagnostics), error
    return "limit" if isinstance(error, LimitError) else "mistake"


def answer(grammar, given):
    try:
        texts = list(grammar.generate(given, limit=MANY, seed=1))
        assert len(texts) == len(set(texts))
        best = grammar.best(given, n=MANY, seed=1)
        assert len(texts) == MANY or sorted(best) == sorted(texts)
        trees = list(islice(grammar.derivations(given, seed=1), 2))
        assert bool(trees) == bool(texts)
        count = grammar.count(given, seed=1)
        assert count >= len(texts) and bool(count) == bool(texts)
        if texts:
            grammar.sample(given, n=2, seed=1)
    except ElvexError as error:
        return diagnosed(error)
    return "texts" if texts else "no text"


def outcomes(load, seed, dialect):
    odd = OddGrammar(seed, dialect)
    rules, lexicon, macros = odd.files()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            grammar = load(rules, lexicon, macros=macros, dialect=dialect, limits=LIMITS)
        except ElvexError as error:
            return [f"{diagnosed(error)} on loading"]
        found = [answer(grammar, given) for given in odd.inputs()]
    for item in caught:
        assert ": warning: " in str(item.message), item.message
    return found


@pytest.mark.parametrize("dialect", ["2.10", "2.27", "2.28"])
def test_an_odd_grammar_gives_results_or_diagnostics(make_grammar, dialect):
    seen = Counter()
    for seed in range(20 * SCALE):
        try:
            seen.update(outcomes(make_grammar, seed, dialect))
        except Exception as error:
            error.add_note("\n".join([f"Seed {seed}:", *OddGrammar(seed, dialect).files()]))
            raise
    assert {"texts", "no text", "mistake"} <= set(seen)
