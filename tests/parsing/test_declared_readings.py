"""Parsing offers only what is declared, and loses no text by that."""

import pytest


@pytest.mark.parametrize(
    ("declared", "test", "readings"),
    [
        ("a:yes", "attest ↑.a ∨ ↑.inner;", {"a:yes"}),
        ("a:x|y", "[a:x|y|z];", {"a:x", "a:y"}),
        ("a:low|high", "attest ↑.a;", {"a:low", "a:high"}),
        ("a:@number", "attest ↑.a;", {"a:1"}),
        ("a:@date", "attest ↑.a;", {'a:"2000-01-01"'}),
        ("a:[b:c]", "attest ↑.a;", {"a:[]"}),
        ("a:[b:c], d:c", "attest ↑.a.b == c ∨ ↑.a.d == c ∨ ↑.b == c;", {"a:[b:c]"}),
        ("a:<x>", "[a:<x|y>];", {"a:<x>"}),
        ("a:yes", "[inner:yes];", set()),
    ],
)
def test_readings_are_declared(make_grammar, declared, test, readings):
    grammar = make_grammar(f"@start S = [{declared}]; S → w {{ {test} ↓1 = []; }}", "ok w;")
    assert set(grammar.parse("ok", "S")) == {f"S [{reading}]" for reading in readings}


def test_only_the_declared_ones_of_some_synonyms_are_offered(make_grammar):
    words = "cat n [HEAD:a]; cat n [HEAD:b]; cat n [HEAD:c];"
    grammar = make_grammar("@start S = [HEAD:a|c]; S → n { ↓1 = ↑; }", words)
    assert set(grammar.parse("cat", "S")) == {"S [HEAD:a]", "S [HEAD:c]"}
