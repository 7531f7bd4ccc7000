"""Reading declarations, and their mistakes."""

import pytest

import elvex2pl

RULE = "S → w { ↓1 = []; }\n"


@pytest.mark.parametrize(
    ("declaration", "said"),
    [
        ("@start S = [a:@nubmer];", ":2:15: error: there is no type @nubmer"),
        ("@start S = [a:@nubmer];", "Did you mean @number?"),
        ("@start S = a|[b:c];", "a start symbol takes a structure"),
        ("@type A = @B; @type B = @A;", "@A stands only for itself"),
        ("@type A = x; @start S = [@A];", "@A is no structure"),
        ("@start S = [a:@text(noun)];", "only @head takes a category"),
        ("@start S = [a:TRUE];", "TRUE is a reserved word"),
        ("@start S = [a:b c:d];", "a comma is missing"),
        ("@start S = [a:$x];", ":2:15: error"),
    ],
)
def test_a_mistake_has_its_place_and_cause(make_grammar, declaration, said):
    with pytest.raises(elvex2pl.ElvexError) as raised:
        make_grammar(RULE + declaration, "ok w;")
    assert said in str(raised.value)


def test_no_word_is_reserved(make_grammar):
    rules = """
    @start start = [type:start|type|class|in|u];
    start → type { [type:start]; ↓1 = [@start, @type]; }
    """
    macros = "@start = [a:b]; @type = [c:d];"
    assert list(make_grammar(rules, "ok type;", macros=macros).generate("start [type:start]")) == [
        "ok"
    ]


@pytest.mark.parametrize(("body", "dialect"), [("↓1 = [];", "2.28"), ("↓1 = [] u [];", "2.27")])
def test_a_declaration_leaves_the_dialect_as_it_was(make_grammar, body, dialect):
    rules = f"@start S = [a:<<by|on|well-known|2.5>>]; S → w {{ {body} }}"
    assert make_grammar(rules, "ok w;").dialect == dialect


def test_types_that_unite_in_too_many_ways_reach_a_limit(make_grammar):
    types = "".join(f"@type T{n} = [a:@T{n + 1}, b:@T{n + 1}];" for n in range(1, 30))
    rules = f"{RULE}@start S = @T0; @type T0 = [a:@T0|@T1, b:@T0]; {types} @type T30 = [];"
    with pytest.raises(elvex2pl.LimitError, match="unite in too many ways"):
        make_grammar(rules, "ok w;", limits=elvex2pl.Limits(states=500))


def test_expand_says_that_it_drops_the_declaration(cli, write_grammar):
    done = cli("expand", "-g", write_grammar(f"{RULE}@start S = [];", "ok w;"))
    assert "g.rules:2:8: warning: dropped the declaration of inputs" in done.stderr
    assert "@start" not in done.stdout and "S → w" in done.stdout
