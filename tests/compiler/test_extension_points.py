"""What CONTRIBUTING.md says of adding a function or a statement."""

from dataclasses import dataclass

import pytest

from elvex2pl import ElvexError, engine
from elvex2pl.compiler.steps import scope_of
from elvex2pl.dialects import DIALECTS
from elvex2pl.syntax import tree
from elvex2pl.syntax.functions import FUNCTIONS
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Node


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_its_clause(name):
    head = f"{engine.require('rules/functions')}:function({name},Operands,_)"
    goal = f"findall(N,(clause({head},_),length(Operands,N)),All)"
    assert set(engine.call(goal, "All")) == set(FUNCTIONS[name].arities)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("flor(2)", "unknown function flor(?s:.*)Did you mean floor"),
        ("max(2)", "max takes 2 arguments, but has 1"),
        ('max(2, "a")', '`max` needs numbers, but got "a"'),
    ],
)
def test_a_wrong_call_is_named(make_grammar, call, message):
    with pytest.raises(ElvexError, match=message):
        list(make_grammar(f"S → {{ $x = {call}; }}").generate("S"))


def test_an_unknown_statement_is_never_skipped():
    @dataclass(frozen=True)
    class Novel(Node):
        pass

    rule = tree.Rule("S", (), tree.Block((Novel(),)))
    with pytest.raises(AssertionError, match="Novel"):
        scope_of(rule, DIALECTS["2.28"])
    with pytest.raises(AssertionError, match="Novel"):
        to_source(rule, DIALECTS["2.28"])
