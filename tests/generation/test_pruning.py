"""Trees and given texts agree with brute force on seeded random grammars."""

from collections import Counter
from functools import partial
from itertools import islice, product

import pytest

from .brute_force import best_scores, derivations, random_toy, wide_toy
from .test_random_grammars import SEEDS, START, small_toy


@pytest.mark.parametrize("seed", SEEDS[1::2])
@pytest.mark.parametrize("make", [random_toy, wide_toy])
def test_each_derivation_has_one_tree(make_grammar, seed, make):
    toy, found = small_toy(seed, lambda toy: derivations(toy, 3000), make)
    lines = Counter()
    for (text, _), number in found.items():
        lines[text or ""] += number
    grammar = make_grammar(*toy.sources())

    trees = Counter(tree.text for tree in islice(grammar.derivations(START), 2000))
    assert trees == lines if lines.total() <= 2000 else trees < lines
    for text in sorted(lines)[:: len(lines) // 8 + 1]:
        for asked in (text, text + " a", text.replace(" ", "", 1), text[::-1]):
            texts = [tree.text for tree in islice(grammar.derivations(START, text=asked), 200)]
            assert texts == [asked] * min(lines[asked], 200)


@pytest.mark.parametrize("seed", SEEDS[1::2])
def test_a_cyclic_forest_has_trees_for_its_texts_only(make_grammar, seed):
    toy, found = small_toy(
        seed, lambda toy: best_scores(toy, 5, 400), partial(random_toy, cyclic=True)
    )
    texts = {text or "" for text in found}
    grammar = make_grammar(*toy.sources())

    others = {"".join(letters) for letters in product("ab ", repeat=3)}
    for text in sorted(texts)[:20] + sorted(others):
        given = {tree.text for tree in islice(grammar.derivations(START, text=text), 3)}
        assert given == {text} & texts
    assert {t.text for t in islice(grammar.derivations(START), 50) if len(t.text) <= 5} <= texts
