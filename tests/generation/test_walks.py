"""What each walk promises on huge, ambiguous, reordered and endless forests."""

import math
import re
from collections import Counter

import pytest

from elvex2pl import ElvexError, LimitError, Limits, engine

WORDS = 'a x []; b x []; a y []; "" e []; a e []; "" blank [];' + "".join(
    f"w{n} c{n} [];" for n in range(40)
)
C = [f"c{n}" for n in range(40)]
S = "S []"


def rule(symbol, terms, marks="", statements=""):
    given = " ".join(f"↓{n} = [];" for n in range(1, len(terms) + 1))
    return f"{marks} {symbol} → {' '.join(terms)} {{ {given} {statements} }}\n"


def walk(grammar, module, goal, template="Text"):
    program = grammar._program
    forest = program.forest_goal(program.read_input(S))
    return list(engine.stream(f"{forest},{engine.require(module)}:{goal}", template))


@pytest.mark.parametrize(
    ("rules", "count"),
    [
        (rule("S", ["T"] * 14) + rule("T", ["x"] * 10), 2**140),
        (rule("S", [f"({c})" for c in C]), 2**40),
        (rule("S", C[:36], "@unordered"), math.factorial(36)),
        (rule("S", C[:30], "", "order >> 1; order 3 < 2 < 7;"), math.factorial(29) // 6),
    ],
    ids=["product", "optional", "unordered", "order"],
)
def test_no_walk_lists_a_huge_forest(make_grammar, rules, count):
    grammar = make_grammar(rules, WORDS)
    assert grammar.count(S) == count
    assert len(set(grammar.generate(S, limit=50))) == 50
    assert len(set(grammar.best(S, n=50))) == 50
    assert len(set(grammar.sample(S, n=20, seed=1))) == 20


@pytest.mark.parametrize("term", ["(y)", "e"])
def test_ambiguity_is_not_listed(make_grammar, term):
    grammar = make_grammar(rule("S", [term] * 40), WORDS)
    texts = {" ".join("a" * n) for n in range(41)}
    assert grammar.count(S) == 2**40
    assert Counter(grammar.generate(S)) == Counter(grammar.best(S, n=99)) == Counter(texts)


def test_every_bracketing_gives_the_same_texts(make_grammar):
    rules = "S → x { [n:1]; ↓1 = []; }" + "".join(
        f"S → S S {{ [n:$n]; attest $n > {k}; $m = $n - {k}; ↓1 = [n:{k}]; ↓2 = [n:$m]; }}"
        for k in range(1, 12)
    )
    grammar = make_grammar(rules, WORDS)
    texts = list(grammar.generate("S [n:12]"))
    assert len(texts) == len(set(texts)) == 2**12
    assert grammar.count("S [n:12]") == 58786 * 2**12


def test_children_that_say_the_same_are_not_permuted(make_grammar):
    grammar = make_grammar(rule("S", C[:30], "@unordered"), "".join(f"a {c} [];" for c in C))
    assert list(grammar.generate(S)) == grammar.best(S, n=2) == [" ".join("a" * 30)]


def test_a_tree_of_empty_phrases_is_not_walked(make_grammar):
    rules = """S → E y { ↓1 = [n:80]; ↓2 = []; }   E → { [n:0]; }
        E → E E { [n:$n]; attest $n > 0; $m = $n - 1; ↓1 = [n:$m]; ↓2 = [n:$m]; }"""
    assert list(make_grammar(rules, WORDS).generate(S)) == ["a"]


@pytest.mark.parametrize(("terms", "word", "tail"), [("x S", 1, 2), ("S x", 2, 1)])
def test_long_lists(make_grammar, terms, word, tail):
    rules = f"""S → x {{ [n:1]; ↓1 = []; }}
        S → {terms} {{ [n:$n]; attest $n > 1; $m = $n - 1; ↓{word} = []; ↓{tail} = [n:$m]; }}"""
    grammar, given = make_grammar(rules, WORDS), "S [n:3000]"
    assert grammar.count(given) == 2**3000
    for texts in (list(grammar.generate(given, limit=3)), grammar.best(given, n=3)):
        assert texts[0] == " ".join("a" * 3000)
        assert len(set(texts)) == 3


def test_the_first_text_takes_the_first_rule_and_entry(make_grammar):
    grammar = make_grammar(rule("S", ["n"] * 9) + rule("S", ["n"]), "z n []; a n []; za n [];")
    first = " ".join("z" * 9)
    assert next(grammar.generate(S)) == first
    assert list(grammar.generate(S, limit=1)) == grammar.best(S) == [first]


@pytest.mark.parametrize(
    ("dialect", "texts", "count"), [("2.28", ["a", ""], 4), ("2.27", ["a", ""], 3)]
)
def test_only_lines_that_the_dialect_prints_are_counted(make_grammar, dialect, texts, count):
    grammar = make_grammar(rule("S", ["(blank)", "(y)"]), WORDS, dialect=dialect)
    assert list(grammar.generate(S)) == texts
    assert grammar.count(S) == count


@pytest.mark.parametrize(
    ("marks", "statements", "message"),
    [
        ("", "order 1 < 2; order 2 < 3 < 1;", "contradict each other"),
        ("", "order << 1; order << 2;", "contradict each other"),
        ("", "order << 1; order >> 1;", "contradict each other"),
        ("@unordered", "order 1 < 2;", "is @unordered"),
    ],
)
@pytest.mark.parametrize("mode", [[], ["--count"], ["--random", 1], ["--best", 1]])
def test_an_impossible_order_is_a_mistake(cli, write_grammar, marks, statements, message, mode):
    folder = write_grammar("\n" + rule("S", C[:3], marks, statements), WORDS)
    result = cli("generate", "-g", folder, *mode, S)
    assert (result.exit_code, result.stdout) == (2, "")
    assert re.search(f"g.rules:2: .*S → c0 c1 c2 .*{message}", result.stderr)


def test_a_wordless_child_breaks_a_circle_of_orders(make_grammar):
    rules = rule("S", ["c0", "E", "c1"], "", "order 1 < 2; order 2 < 3; order 3 < 1;")
    assert list(make_grammar(rules + rule("E", []), WORDS).generate(S)) == ["w1 w0"]


ENDLESS = rule("S", ["T"]) + rule("T", ["S"]) + rule("T", ["T", "c0"]) + rule("T", ["x"])


def test_infinitely_many_texts_come_shortest_first(cli, write_grammar):
    result = cli("generate", "-g", write_grammar(ENDLESS, WORDS), "--limit", 5, S)
    assert result.stdout.splitlines() == ["a", "b", "a w0", "b w0", "a w0 w0"]


def test_asking_for_all_of_them_names_the_rule_that_adds_text(cli, write_grammar):
    result = cli("generate", "-g", write_grammar(ENDLESS, WORDS), S)
    assert (result.exit_code, result.stdout) == (3, "")
    assert "g.rules:3: error: the texts are infinite in number: T → T c0 " in result.stderr


@pytest.mark.parametrize("terms", [["S"], ["blank", "S"], ["E", "S", "E"]])
def test_a_cycle_that_adds_no_text_is_listed_but_not_counted(make_grammar, terms):
    rules = rule("S", ["x"]) + rule("S", terms) + rule("E", []) + rule("E", ["E", "E"])
    grammar = make_grammar(rules, WORDS)
    assert [answer.texts for answer in grammar.generate_many([S])] == [["a", "b"]]
    assert grammar.best(S, n=5) == ["a", "b"]
    for ask in (grammar.count, grammar.sample):
        with pytest.raises(LimitError, match="derivations are infinite"):
            ask(S)


def test_weights_make_an_endless_grammar_drawable(make_grammar):
    grammar = make_grammar(rule("S", ["y"]) + rule("S", ["y", "S"], "@weight(50)"), WORDS)
    lengths = Counter(len(text.split()) for text in grammar.sample(S, n=8000, seed=1))
    assert [lengths[n] / 8000 for n in (1, 2, 3)] == pytest.approx([0.5, 0.25, 0.125], abs=0.025)


@pytest.mark.parametrize("terms", [["S", "S"], ["S", "x"]])
def test_weights_that_are_too_high_do_not(make_grammar, terms):
    grammar = make_grammar(rule("S", ["y"]) + rule("S", terms, "@weight(50)"), WORDS)
    with pytest.raises(LimitError, match="no draw is fair"):
        grammar.sample(S)


def test_draws_are_uniform_over_derivations_not_over_choices(make_grammar):
    grammar = make_grammar(rule("S", ["y"] + ["x"] * 133) + rule("S", ["c0"] + ["x"] * 135), WORDS)
    drawn = Counter(text.split()[0] for text in grammar.sample(S, n=1000, seed=1))
    assert drawn["a"] == pytest.approx(200, abs=55)


def test_a_seed_fixes_the_draws(make_grammar):
    grammar = make_grammar(rule("S", ["x"] * 8, "@withoutSpaces"), WORDS)
    # The top bits of SplitMix64's first numbers for seed 0: e220…, 6e78…, 06c4…, f88b… and so on.
    assert grammar.sample(S, n=2, seed=0) == ["baabaaab", "ababbbbb"]
    assert grammar.sample(S, n=9, seed=-(10**30)) != grammar.sample(S, n=9, seed=0)
    assert grammar.sample(S, n=9) != grammar.sample(S, n=9)


def test_each_draw_sees_fresh_random_numbers(make_grammar):
    rules = "S → n { $r = rand() % 6; attest $r < 4; ↓1 = [FORM:$r]; }"
    grammar = make_grammar(rules, "FORM n;")
    drawn = grammar.sample(S, n=200, seed=5)
    assert len(drawn) == 200
    assert set(drawn) == set("0123")
    assert grammar.sample(S, n=200, seed=5) == drawn != grammar.sample(S, n=200, seed=6)


def test_random_numbers_that_never_succeed_give_no_text(make_grammar):
    assert make_grammar(rule("S", ["x"], "", "attest rand() < 0;"), WORDS).sample(S) == []


def test_weight_zero_comes_last_and_is_drawn_only_for_lack_of_better(make_grammar):
    lexicon = "@weight(0) never x []; @weight(0.001) rare x [];"
    grammar = make_grammar(rule("S", ["x"]) + rule("T", ["x"], "@weight(0)"), lexicon)
    assert grammar.best(S, n=2) == ["rare", "never"]
    assert set(grammar.sample(S, n=50, seed=1)) == {"rare"}
    assert set(grammar.sample("T []", n=50, seed=1)) == {"rare", "never"}


def test_a_text_ranks_by_its_best_derivation(make_grammar):
    lexicon = "@weight(40) a x []; @weight(50) b x []; @weight(40) a y [];"
    grammar = make_grammar(rule("S", ["x"]) + rule("S", ["y"]), lexicon)
    assert grammar.best(S, n=3) == ["b", "a"]
    assert grammar.best(S, n=3, min_weight=45) == ["b"]
    assert grammar.count(S, min_weight=45) == 1


def test_ranking_an_endless_grammar_that_scores_each_text_in_many_ways(make_grammar):
    rules = rule("S", ["y"]) + rule("S", ["S", "S"], "@weight(80)")
    rules += rule("S", ["y", "S"], "@weight(79)") + rule("S", ["S", "y"], "@weight(78)")
    rules += rule("S", ["S", "y", "S"], "@weight(63)") + rule("S", ["S"], "@weight(99)")
    assert make_grammar(rules, WORDS).best(S, n=40) == [" ".join("a" * n) for n in range(1, 41)]


def test_a_time_limit_stops_an_endless_listing(make_grammar):
    grammar = make_grammar(ENDLESS, WORDS, limits=Limits(seconds=0.2))
    with pytest.raises(ElvexError, match="time limit"):
        sum(1 for _ in grammar.generate(S))


def test_any_node_can_be_the_start(make_grammar):
    grammar = make_grammar(rule("S", ["T", "c0"]) + rule("T", ["x", "c1"]), WORDS)
    child = "forest_root(Forest,R),forest_node(Forest,R,phrase([_-[1-Id|_]]))"
    goal = "forest_text(Forest,[node(Id)],Text)"
    found = walk(grammar, "forest/nodes", f"({child}),{engine.require('forest/texts')}:{goal}")
    assert found == ["a w1", "b w1"]


@pytest.mark.parametrize("extra", ["", "cat n [HEAD:dog, g:m];"], ids=["one text", "two"])
@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("forest/texts", "forest_text"),
        ("forest/sampling", "forest_sample"),
        ("forest/k_best", "forest_best"),
    ],
)
def test_tagged_words(make_grammar, module, name, extra):
    rules = """S → d blank N { ↓1 = [num:pl, g:f]; ↓2 = []; ↓3 = []; }
        @withoutSpaces N → n s { ↓1 = [HEAD:dog, num:2]; ↓2 = [num:NIL]; }"""
    lexicon = '"a\ufdd5 b" d [g:f|m]; "" blank []; dog n [HEAD:dog, g:m]; s s [g:f|m];' + extra
    grammar = make_grammar(rules, lexicon)
    goal = f"once({name}(Forest,[seed(1),tags([num,g])],Text))"
    [text] = walk(grammar, module, goal)
    readable = text.translate(str.maketrans("\ufdd1\ufdd2\ufdd3\ufdd4\ufdd5", "<,=:>"))
    expected = "<d,num=pl,g=f:a\ufffd b> <n,num=2,g=m:dog><s,g=f|m:s>"
    assert readable.replace("cat", "dog") == expected
