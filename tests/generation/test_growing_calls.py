"""A recursion that only grows is refused early. One that makes progress is left to finish."""

import re

import pytest

from elvex2pl import LimitError, Limits


@pytest.mark.parametrize(
    "statements",
    [
        "↓1 = [inner:↑];",
        "↓1 = [left:↑, right:↑];",
        "↓1 = [list:<↑>];",
        "[pile:$p, $R]; ↓1 = [pile:[under:$p], $R];",
        "[pile:$p, list:$l]; ↓1 = [pile:[under:$p], list:<b::$l>];",
        "if (↑.turn == a) ↓1 = [turn:b, inner:↑]; else ↓1 = [turn:a, inner:↑];",
    ],
)
def test_mere_growth_is_named_early_at_the_default_limits(make_grammar, statements):
    grammar = make_grammar(f"Top → Grow {{ ↓1 = ↑; }}\nGrow → Grow {{ {statements} }}")
    with pytest.raises(LimitError, match=r"uses nothing up.*: Grow → Grow \(.*:2\)\n") as caught:
        list(grammar.generate("Top [pile:[], list:<a>, turn:a]"))
    depth = re.search(r"([\d,]+) calls deep", str(caught.value))[1]
    assert int(depth.replace(",", "")) < 1200


@pytest.mark.parametrize(
    ("step", "end", "start"),
    [
        ("[left:<$h::$t>]; $next = $t;", "[left:NIL];", "<" + "a, " * 900 + "a>"),
        ("attest ↑.left > 0; $next = ↑.left - 1;", "[left:0];", "900"),
        ("attest ↑.left < 900; $next = ↑.left + 1;", "[left:900];", "0"),
        # The list gets longer at most turns, but its first item is used up.
        (
            "[left:<$h::$t>]; attest $h < 900; $n = $h + 1; $next = <$n::<0::$t>>;",
            "[left:<900::$t>];",
            "<0, 0>",
        ),
    ],
    ids=["list", "count down", "count up", "agenda"],
)
def test_growth_beside_progress_goes_on(make_grammar, step, end, start):
    rules = f"S → S {{ {step} ↓1 = [left:$next, pile:[under:↑.pile]]; }} S → w {{ {end} ↓1 = []; }}"
    grammar = make_grammar(rules, "done w;", limits=Limits(depth=1000))
    assert list(grammar.generate(f"S [left:{start}, pile:[]]")) == ["done"]


def test_a_deep_structure_may_be_built_and_taken_apart(make_grammar):
    rules = """
    Build → Build { attest ↑.n > 0; $n = ↑.n - 1; ↓1 = [n:$n, from:[s:↑.from]]; }
    Build → Move { [n:0]; ↓1 = [from:↑.from, to:[]]; }
    Move → Move { [from:[s:$rest], to:$to]; ↓1 = [from:$rest, to:[s:[s:$to]]]; }
    Move → w { [from:[end:yes]]; ↓1 = []; }
    """
    grammar = make_grammar(rules, "done w;", limits=Limits(depth=1000))
    assert grammar.count("Build [n:450, from:[end:yes]]") == 1
