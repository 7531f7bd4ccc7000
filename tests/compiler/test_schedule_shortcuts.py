"""The scheduler's shortcuts must never show in the texts."""

import pytest
from random_grammars import random_sample

from elvex2pl.compiler import blocks, schedule


def texts_of(make_grammar, sample):
    grammar = make_grammar(sample.rules_text(), sample.lexicon_text(), dialect=sample.dialect)
    return [(set(grammar.generate(given)), grammar.count(given)) for given in sample.inputs]


@pytest.mark.parametrize("dialect", ["2.10", "2.27", "2.28"])
def test_early_steps_joins_and_memos_leave_the_texts_alone(make_grammar, monkeypatch, dialect):
    samples = [random_sample(seed, dialect) for seed in range(12)]
    usual = [texts_of(make_grammar, sample) for sample in samples]
    assert any(texts for answers in usual for texts, _ in answers)

    monkeypatch.setattr(schedule, "timeless_steps", lambda *_: [])
    monkeypatch.setattr(blocks.BlockRunner, "_can_wait", lambda *_: False)
    monkeypatch.setattr(schedule, "_CONCISE_VERSIONS", 0)
    monkeypatch.setattr(schedule, "_LONG_RULE", 0)
    monkeypatch.setattr(schedule, "_PATHS_BETWEEN_MEMOS", 1)
    assert [texts_of(make_grammar, sample) for sample in samples] == usual
