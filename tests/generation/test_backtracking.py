"""Plain backtracking and the forest run the same clauses, and give the same texts in one order."""

import pytest
from backtracking import both_ways
from random_grammars import random_sample

import elvex2pl
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.dialects import DIALECTS
from elvex2pl.folders import SHIPPED


@pytest.mark.filterwarnings("ignore::elvex2pl.ElvexWarning")
@pytest.mark.parametrize("dialect", DIALECTS)
def test_on_random_grammars(make_grammar, dialect):
    answers = []
    for sample in (random_sample(seed, dialect) for seed in range(25)):
        grammar = make_grammar(sample.rules_text(), sample.lexicon_text(), dialect=dialect)
        answers += [both_ways(grammar, given) for given in sample.inputs]
    assert [answer for answer in answers if answer.differs] == []
    assert any(answer.backtracked is not None for answer in answers)


@pytest.mark.parametrize("name", ["tutorial", "english", "french"])
def test_on_the_shipped_examples(name):
    grammar = elvex2pl.load(name)
    examples = read_examples(SHIPPED / name / f"{name}.examples")
    answers = [both_ways(grammar, example.input) for example in examples]
    assert [answer for answer in answers if answer.differs] == []
    assert sum(bool(answer.backtracked) for answer in answers) > len(answers) / 3


@pytest.mark.parametrize(
    "rules",
    [
        "S → S { ↓1 = ↑; }  S → w { ↓1 = []; }",
        "S → (w) w { ↓1 = []; ↓2 = []; }",
        "S → T { ↓1 = []; }  T → w { ↓1 = []; print 1; }",
        "S → w { ↓1 = []; attest rand() ≥ 0; }",
    ],
)
def test_cycles_ambiguity_and_effects_are_left_to_the_forest(make_grammar, rules):
    answer = both_ways(make_grammar(rules, "a w;"), "S")
    assert answer.backtracked is None and "a" in answer.from_forest


def test_an_open_variable_that_a_child_binds_stays_open_for_its_sibling(make_grammar):
    rules = """S → A B { ↓1 = ↑; ↓2 = ↑; }
               A → w { [n:sg]; ↓1 = [n:sg]; }  B → w { [n:pl]; ↓1 = [n:pl]; }"""
    answer = both_ways(make_grammar(rules, "a w [n:sg]; b w [n:pl];"), "S [n:$x]")
    assert answer.backtracked == answer.from_forest == ["a b"]
