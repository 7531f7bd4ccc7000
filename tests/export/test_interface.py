"""The predicates of prolog/interface.pl."""

import pytest

BOTH = "{ ↓1 = []; ↓2 = []; }"


def values(solutions):
    return [tuple(each.values()) if len(each) > 1 else [*each.values()][0] for each in solutions]


def test_features_come_in_any_order_with_or_without_a_tail(ask):
    for features in ("['HEAD':dog, def:yes, number:pl]", "[number:pl, def:yes, 'HEAD':dog|_]"):
        assert ask("tutorial", f"generate('NP', {features}, T)") == [{"T": "les chiens"}]


@pytest.mark.parametrize(
    ("term", "text"),
    [
        ("[]", "[]"),
        ("list([])", "<>"),
        ("[a, [f:b]]", "<a, [f:b]>"),
        ("set([b, a, b])", "a|b"),
        ("set([a])", "a"),
        ('"5 $v ~w"', "5 $v ~w"),
        ("2.0", "2"),
        ("5r2", "2.5"),
    ],
)
def test_each_kind_of_value_goes_in(ask, write_grammar, term, text):
    folder = write_grammar("S → w { [v:$v]; ↓1 = []; }", '"$v" w;')
    assert ask(folder, f"generate('S', [v:{term}], T)") == [{"T": text}]


def test_features_come_back_as_they_went_in(ask, write_grammar):
    folder = write_grammar("S → w { ↓1 = []; ⇑ = ↑; }", "a w;")
    given = f"[a:[], b:list([]), c:set([x,y]), d:'NIL', e:\"$x\", f:{list(range(50))}]"
    goal = f"phrase(realise('S', {given}, _Syn), _), _Syn = {given}"
    assert ask(folder, goal) == [{}]


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("generate('NP', dog, T)", "features are a list of Name:Value"),
        ("generate('NP', [HEAD:dog], T)", "needs quotes"),
        ("generate('NP', [def=yes], T)", "a feature is Name:Value; found def=yes"),
        ("generate('NP', [def:f(x)], T)", "found f(x)"),
        ("generate('NP', [def:set([])], T)", "found set([])"),
        ("generate('NP', [mod:[a|_]], T)", "a list of values ends with []"),
        ("F = [a:F], generate('NP', F, T)", "cannot contain themselves"),
        ("generate('NP', [mod:M], T)", "the value of mod is unbound"),
        ("generate('Np', [], T)", "'Np' has no rule"),
        ("generate(noun, [], T)", "a category of words"),
        ("generate('NP', [], [le])", "realise//3 takes a list"),
        ("sample_text('NP', [], x, T)", "a seed is an integer"),
        ("subtree(_, N)", "expected a tree"),
    ],
)
def test_a_malformed_question_is_an_error(cli, goal, message):
    done = cli("query", "-g", "tutorial", goal)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_unbound_values_range_over_rules_entries_and_tables(ask, write_grammar):
    folder = write_grammar(
        """S → w { [a:$a, own:$o]; ↓1 = [copy:$o];
                   if ($a == compared ∨ ↑.a == path) ↓1 = [x:[a:nested|or], list:<item>]; }
           T → w { [a:NIL]; ↓1 = []; ⇑ = [a:3]; }""",
        'x w [a:entry, copy:copied]; y w [a:"string"];',
        pattern="H\tn\tl\t[a:pattern]\n",
        morpho="z\tn\tl\t[a:morpho]\n",
    )
    found = values(ask(folder, "attribute_value(a, V)"))
    assert set(found) == {
        3,
        *["compared", "path", "nested", "or", "entry", "string", "pattern", "morpho"],
    }
    assert values(ask(folder, "attribute_value(own, V)")) == ["copied"]
    assert values(ask(folder, "attribute_value('HEAD', V)")) == ["H"]
    assert values(ask(folder, "distinct(I, generate('T', [list:[I]], _))")) == ["item"]


def test_an_indexed_table_gives_its_values(ask, write_grammar):
    rows = [f"h{n}\tn\tl{n}\t[HEAD:h{n}, kind:k{n % 3}]\n" for n in range(6000)]
    forms = [f"f{n}\tn\tl{n}\t[number:{'sg' if n else 'dual'}]\n" for n in range(6000)]
    folder = write_grammar("S → n { ↓1 = ↑; }", pattern="".join(rows), morpho="".join(forms))
    indexed = "elvex_interface:queried_grammar(_M, _), _M:lexicon_table(index(_, _, _))"
    assert ask(folder, indexed) == [{}]
    goal = "generate('S', ['HEAD':h0, kind:K, number:N], T)"
    assert values(ask(folder, goal)) == [("k0", "dual", "f0")]
    assert values(ask(folder, "aggregate_all(count, attribute_value('HEAD', _), N)")) == [6000]
    assert values(ask(folder, "lexicon_entry(C, ['HEAD':H], entry(f7, _))")) == [("n", "h7")]


def test_a_variable_used_twice_has_one_value(ask, write_grammar):
    folder = write_grammar("S → w { ↓1 = []; ⇑ = [a:x|y, b:y|z]; }", "a w;")
    assert values(ask(folder, "generate('S', [a:V, b:V], _)")) == ["y"]


def test_given_words_are_tested_in_a_forest_too_big_to_list(ask, write_grammar, ten_words):
    rules = "S → " + "w " * 40 + "{" + "".join(f"↓{n} = [];" for n in range(1, 41)) + "}"
    folder, nines = write_grammar(rules, ten_words), [9] * 39
    assert ask(folder, "derivation_count('S', [], N)") == [{"N": 10**40}]
    assert ask(folder, f"phrase(realise('S', [], _), {[*nines, 8]})") == [{}]
    assert ask(folder, f"phrase(realise('S', [], _), {[*nines, 'x']})") == []
    assert ask(folder, f"phrase(realise('S', [], _), {nines})") == []
    assert values(ask(folder, f"phrase(realise('S', [], _), [W|{nines}])")) == list("0123456789")
    assert len(ask(folder, f"append({nines}, T, _L), phrase(realise('S', [], _), _L)")) == 10


def test_given_words_are_tested_in_a_cyclic_forest(ask, write_grammar):
    rules = f"S → S S {BOTH} S → S {{ ↓1 = []; }} S → x y {BOTH}"
    folder = write_grammar(rules, "a x; b y;")
    assert ask(folder, f"phrase(realise('S', [], _), {['a', 'b'] * 12})") == [{}]
    assert ask(folder, f"generate('S', [], \"{'a b ' * 12}a\")") == []
    assert len(ask(folder, "derivation('S', [], \"a b\", T)", "--limit", 4)) == 4
    tails = values(ask(folder, "phrase(realise('S', [], _), [a|T])", "--limit", 2))
    assert tails == [["b"], ["b", "a", "b"]]


def test_realise_is_a_nonterminal_like_any_other(ask):
    dog, cat = (f"realise('NP', ['HEAD':{head}, number:N], _)" for head in ("dog", "cat"))
    goal = f"phrase(({dog}, [et], {cat}), [les, chiens, et, des, chats, x], Rest)"
    assert values(ask("tutorial", goal)) == [("pl", ["x"])]


def test_words_are_entries_and_texts_have_exact_spaces(ask, write_grammar):
    rules = f"S → G n {BOTH} @withoutSpaces G → x y {BOTH}"
    folder = write_grammar(rules, 'a x; b y; "c d" n;')
    assert values(ask(folder, "phrase(realise('S', [], _), W)")) == [["a", "b", "c d"]]
    assert ask(folder, "phrase(realise('S', [], _), [a, b, c, d])") == [{}]
    assert ask(folder, "generate('S', [], 'ab c d')") == [{}]
    assert ask(folder, "generate('S', [], 'a b c d')") == []


def test_the_synthesized_features_go_with_their_words(ask):
    goal = "phrase(realise('Nominal', ['HEAD':bicycle, number:sg], [gender:G]), W)"
    assert sorted(values(ask("tutorial", goal))) == [("f", ["bicyclette"]), ("m", ["vélo"])]


def test_subtree_gives_the_root_and_the_words(ask):
    goal = """derivation('NP', ['HEAD':dog], "le chien", _T), subtree(_T, _N),
              node_category(_N, C), node_text(_N, X), node_source(_N, _S), arg(2, _S, _:L)"""
    assert values(ask("tutorial", goal)) == [
        ("NP", "le chien", 3),
        ("det", "le", 2),
        ("Nominal", "chien", 26),
        ("noun", "chien", 9),
    ]


def test_symbols_named_like_prolog_predicates_work(ask, write_grammar):
    folder = write_grammar(f"halt → call is {BOTH} call → true {{ ↓1 = []; }}", "a true; null is;")
    goal = "derivation(halt, [], _T), subtree(_T, _N), node_category(_N, C), node_text(_N, X)"
    expected = [("halt", "a null"), ("call", "a"), ("true", "a"), ("is", "null")]
    assert values(ask(folder, goal)) == expected
    assert values(ask(folder, "generate(S, [], T)")) == [("call", "a"), ("halt", "a null")]


def test_a_seed_repeats_a_draw(ask):
    goal = "between(1, 40, _S), sample_text('NP', ['HEAD':dog], _S, T)"
    drawn = values(ask("tutorial", goal))
    assert drawn == values(ask("tutorial", goal)) and len(set(drawn)) == 4


def test_a_limit_is_not_a_failure(cli, write_grammar):
    folder = write_grammar("S → S { ↓1 = [a:↑]; } T → T { ↓1 = []; } T → w { ↓1 = []; }", "a w;")
    for goal, message in [
        ("generate('S', [], T)", "more than 50 deep"),
        ("derivation_count('T', [], N)", "infinite in number"),
    ]:
        done = cli("query", "-g", folder, "--max-depth", 50, goal)
        assert (done.exit_code, done.stdout) == (3, "") and message in done.stderr
