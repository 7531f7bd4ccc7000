"""Rules that are long, that explode, or that never end."""

import pytest

import elvex2pl
from elvex2pl import LimitError, Limits


def rule_of(count, term, statement, extra=""):
    statements = " ".join(statement.format(at) for at in range(1, count + 1))
    return f"S → {f'{term} ' * count}{extra} {{ {statements} }}"


@pytest.mark.parametrize(
    "statement",
    [
        "↓{0} = [];",
        "if (#{0}) ↓{0} = ↑; else attest ¬↑.k{0};",
        "[k{0}:$k{0}] ⊂ ↑; if (#{0}) {{ if (¬$k{0}) $k{0} = x; ↓{0} = [k:$k{0}]; }}",
    ],
)
def test_forty_optional_terms_are_not_multiplied_out(make_grammar, statement):
    grammar = make_grammar(rule_of(40, "(w)", statement), "a w;")
    assert grammar.count("S []") == 2**40


@pytest.mark.parametrize("statement", ["↓{0} = ⇓41;", "if (#{0}) ↓{0} = ⇓41;"])
def test_optional_terms_that_wait_for_the_last_child(make_grammar, statement):
    rules = rule_of(40, "(w)", statement, "v")[:-1] + " ↓41 = []; }"
    assert make_grammar(rules, "a w; b v;").count("S []") == 2**40


def test_forty_children_whose_results_are_read(make_grammar):
    grammar = make_grammar(rule_of(40, "w", "↓{0} = []; attest ⇓{0}.k;"), "a w [k:a]; b w [k:b];")
    assert grammar.count("S []") == 2**40


def test_a_long_chain_of_else_if(make_grammar):
    chain = " else ".join(f"if (↑.n == {n}) ↓1 = [v:w{n}];" for n in range(300))
    grammar = make_grammar(f"S → w {{ {chain} }}", '"$v" w [v:$v];')
    assert list(grammar.generate("S [n:299]")) == ["w299"]


def test_a_schedule_that_explodes_is_a_limit(make_grammar):
    statement = "if (↑.k{0}) ↓{0} = []; deferred (⇓{1}) if (↑.j{0}) ↓{0} = [];"
    statements = " ".join(statement.format(at, at % 16 + 1) for at in range(1, 17))
    with pytest.raises(LimitError, match=r"g.rules:1.*too many orders"):
        make_grammar(f"S → {'w ' * 16} {{ {statements} }}", "a w;", limits=Limits(states=100))


@pytest.mark.parametrize(
    ("rules", "limits", "cause"),
    [
        ("$n = ↑.n + 1; ↓1 = [n:$n];", Limits(depth=300), "more than 300 deep"),
        ("$n = ↑.n + 1; ↓1 = [n:$n, inner:↑];", Limits(memory=64), "memory runs out"),
        ("↓1 = [left:↑, right:↑];", Limits(depth=300), "uses nothing up"),
    ],
)
def test_runaway_recursion_names_the_rules_of_its_loop(make_grammar, rules, limits, cause):
    grammar = make_grammar(
        f"Top → S {{ ↓1 = ↑; }}\nS → T {{ {rules} }}\nT → S {{ ↓1 = ↑; }}\nOk → w {{ ↓1 = []; }}",
        "a w;",
        limits=limits,
    )
    with pytest.raises(LimitError, match=rf"{cause}.*S → T \(.*:2\), T → S \(.*:3\)") as caught:
        list(grammar.generate("Top [n:0]"))
    assert "Top" not in str(caught.value)
    assert list(grammar.generate("Ok []")) == ["a"]


def test_a_cycle_with_ever_new_results_is_a_limit(make_grammar):
    grammar = make_grammar(
        "S → S { ↓1 = ↑; $n = ⇓1.n + 1; ⇑ = [n:$n]; } S → w { ↓1 = []; ⇑ = [n:0]; }",
        "a w;",
        limits=elvex2pl.Limits(depth=1000),
    )
    with pytest.raises(LimitError, match="still gives new ⇑.*S → S"):
        list(grammar.generate("S []"))


def test_a_long_rule_uses_up_its_states_sooner(make_grammar):
    rules, limits = rule_of(40, "(w)", "if (#{0}) ↓{0} = ↑;"), Limits(states=400)
    assert make_grammar(rules, "a w;", limits=limits._replace(states=2000)).count("S") == 2**40
    with pytest.raises(LimitError, match="limit of 400 states"):
        make_grammar(rules, "a w;", limits=limits)


def test_nested_equivalences_do_not_double(make_grammar):
    condition = "".join(f"↑.k{at} ⇔ (" for at in range(40)) + "↑.k40" + ")" * 40
    grammar = make_grammar(f"S → w {{ ↓1 = []; attest {condition}; }}", "a w;")
    inputs = ["S []", "S [k7:a]", "S [k7:a, k40:a]", "S [k0:a, k7:a, k39:a]"]
    assert [grammar.count(given) for given in inputs] == [0, 1, 0, 1]


def test_branches_without_braces_count_as_nesting(make_grammar):
    with pytest.raises(LimitError, match="over 200 levels"):
        make_grammar(f"S → w {{ {'if (↑.a) ' * 201} ↓1 = []; }}", "a w;")


def test_macros_are_bounded_over_all_the_rules(make_grammar):
    options = {"macros": "@m = [a:b, c:d, e:f, g:h];", "limits": Limits(input_size=1000)}
    assert make_grammar("S → w { ↓1 = [@m]; }" * 9, "a w;", **options).count("S") == 9
    with pytest.raises(LimitError, match="macros stand for in the whole file"):
        make_grammar("S → w { ↓1 = [@m]; }" * 11, "a w;", **options)


def test_a_memory_limit_too_low_to_start_is_a_limit(command):
    done = command("generate", "-g", "tutorial", "--max-memory", "1", "NP [HEAD:cat]")
    assert (done.returncode, "the memory limit of 1 MB" in done.stderr) == (3, True)


def test_repeats_of_an_attribute_are_bounded(make_grammar):
    rules = "S → w { [a:$x, $R]; [a:$y] ⊂ $R; ↓1 = [a:$y]; }"
    grammar = make_grammar(rules, "one w [a:p]; two w [a:q];")
    assert list(grammar.generate(f"S [a:p{', a:q' * 1000}]")) == ["two"]
    many, half = "a:p, " * 1001, "a:p, " * 501
    for given in (f"S [{many}a:p]", f"S [{half}a:[{half}a:p]]"):
        with pytest.raises(LimitError, match="repeated over 1,000 times"):
            list(grammar.generate(given))
    with pytest.raises(LimitError, match=r"g.rules:1.*repeated over 1,000 times"):
        make_grammar(f"S → w {{ ↓1 = [{many}a:p]; }}")


def test_repeats_piled_up_by_recursion_come_back_in_order(make_grammar):
    grammar = make_grammar(
        """S → S { [n:$n, $R]; attest $n > 0; $m = $n - 1; ↓1 = [n:$m, a:$n, $R]; }
        S → Out { [n:0, $R]; ↓1 = $R; }
        Out → w Out { [a:$a, $R]; ↓1 = [v:$a]; ↓2 = $R; }
        Out → w Out { [a:NIL, b:$b, $R]; ↓1 = [v:$b]; ↓2 = $R; }
        Out → { [a:NIL, b:NIL]; }""",
        '"$v" w [v:$v];',
    )
    assert list(grammar.generate("S [n:5, a:x]")) == ["1 2 3 4 5 x"]
    assert list(grammar.generate("S [n:5, b:p, b:q, b:r]")) == ["1 2 3 4 5 p q r"]
