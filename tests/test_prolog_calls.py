"""``$x = prolog name(…);`` in the library, the commands and compiled files."""

import os
import pickle
import re
import signal
import subprocess
import sys

import pytest

import elvex2pl
from elvex2pl import ElvexError, LimitError, Limits

RULES = """
S → w w { [country:$c];
  $river = prolog river_of($c); ↓1 = [HEAD:$river]; ↓2 = [HEAD:$c]; }
"""
LEXICON = """
Seine w [HEAD:seine]; Loire w [HEAD:loire]; Po w [HEAD:po];
France w [HEAD:france]; Italy w [HEAD:italy]; "$v" shown [v:$v];
"""
RIVERS = "river_of(france, seine).\nriver_of(france, loire).\nriver_of(italy, po).\n"
FRANCE = "S [country:france]"


def showing(call):
    return f"\nS → shown {{ [x:$x] ⊂ ↑; $v = prolog {call}; ↓1 = [v:$v]; }}"


@pytest.fixture
def files(write_grammar):
    """``files(rules, prolog)`` gives the grammar's folder and the Prolog file."""

    def write(rules=RULES, prolog=RIVERS):
        folder = write_grammar(rules, LEXICON)
        (folder / "facts.pl").write_text(prolog, encoding="utf-8")
        return folder, folder / "facts.pl"

    return write


@pytest.fixture
def loaded(files):
    def load(*texts, **options):
        folder, prolog = files(*texts)
        return elvex2pl.load(folder, prolog=prolog, **options)

    return load


@pytest.fixture
def run(files, cli):
    folder, prolog = files()
    return lambda name, *words: cli(name, "-g", folder, "--prolog", prolog, *words)


@pytest.mark.parametrize("header", ["", ":- module(lists, [river_of/2]).\n"])
def test_each_solution_is_a_derivation_and_none_a_failure(loaded, header):
    grammar = loaded(RULES, header + RIVERS)
    assert list(grammar.generate(FRANCE)) == ["Seine France", "Loire France"]
    assert grammar.count(FRANCE) == 2
    assert list(grammar.generate("S [country:malta]")) == []


def test_solutions_count_even_where_they_give_one_text(loaded):
    grammar = loaded(
        """S → w (S) { [n:$n]; $a = prolog two(); $b = prolog two(); ↓1 = [HEAD:po];
                       attest #2 ⇔ $n > 1; $m = $n - 1; ↓2 = [n:$m]; }""",
        "two(1). two(2).",
    )
    assert (grammar.count("S [n:3]"), list(grammar.generate("S [n:3]"))) == (64, ["Po Po Po"])


def test_a_call_waits_for_its_arguments_and_its_branch(loaded):
    grammar = loaded(
        """S → w w { if (↑.wet) { $r = prolog river_of(⇓2.HEAD); } else $r = po;
                     ↓1 = [HEAD:$r]; ↓2 = [HEAD:france]; }"""
    )
    assert set(grammar.generate("S [wet:yes]")) == {"Seine France", "Loire France"}
    assert list(grammar.generate("S")) == ["Po France"]


def test_values_cross_as_open_terms(loaded):
    value = '[HEAD:a, e:<>, l:<1, 2.5, "é">, n:NIL, s:pl|sg, t:[]]'
    text = """['HEAD':a,e:list([]),l:[1,2.5,"é"],n:'NIL',s:set([pl,sg]),t:[]|A]"""
    prolog = 'same(X, X).\nspelt(X, T) :- numbervars(X), format(string(T), "~q", [X]).'
    assert list(loaded(showing("spelt($x)"), prolog).generate(f"S [x:{value}]")) == [text]
    assert list(loaded(showing("same($x)"), prolog).generate(f"S [x:{value}]")) == [value]
    falsehood = "S → w { $v = prolog same(1 > 2); attest ¬$v; ↓1 = [HEAD:po]; }"
    assert list(loaded(falsehood, prolog).generate("S")) == ["Po"]
    assert list(loaded(showing("price()"), 'price("US$x").').generate("S [x:1]")) == ["US$x"]


@pytest.mark.parametrize(
    ("call", "prolog", "message"),
    [
        ("p(1)", "p(1).", "the rule calls p/2, but .*facts.pl does not define it"),
        ('shell("true")', "", "the rule calls shell/2, but"),
        ("last(<1>)", ":- use_module(library(lists)).", "the rule calls last/2, but"),
        ("sumlist(<1>)", ":- sumlist([], _).", "the rule calls sumlist/2, but"),
        ("p(a)", "p(X, Y) :- Y is X + 1.", r"p\(a, _\) raised an exception: .*Arithmetic"),
        ("p()", "p(_) :- throw(oops(1)).", r"p\(_\) raised an exception: oops\(1\)"),
        ("p()", "p(X) :- q(X).", r"p\(_\) raised an exception: .*Unknown procedure.*q/1"),
        ("p()", "p(_).", r"p\(_\) gave _, but"),
        ("p()", "p([a:_]).", r"p\(_\) gave \[a:_\], but"),
        ("p()", "p(1). p(f(x)).", r"p\(_\) gave f\(x\), but"),
        ("p()", "p(X) :- X = [X].", r"p\(_\) gave .*, but"),
        ("p($x)", "p(_, 1).", "an argument of p has an open variable"),
    ],
)
def test_a_faulty_call_is_an_error_at_the_rules_line(loaded, call, prolog, message):
    with pytest.raises(ElvexError, match=f"g.rules:2: error: {message}") as caught:
        list(loaded(showing(call), prolog).generate("S [x:$open]"))
    assert not isinstance(caught.value, LimitError)


def test_a_grammar_alone_reaches_no_predicate(files, loaded):
    loaded()
    folder, _ = files()
    with pytest.raises(ElvexError, match=r"g.rules:3: .*no Prolog file was given"):
        list(elvex2pl.load(folder).generate(FRANCE))
    with (folder / "grammar.toml").open("a") as manifest:
        manifest.write('prolog = "facts.pl"\n')
    with pytest.raises(ElvexError, match="prolog is not a key"):
        elvex2pl.load(folder)


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("attest prolog p();", "must be all that a variable is given"),
        ("$x = 1 + prolog p();", "must be all that a variable is given"),
        ("$x = prolog p(prolog q());", "must be all that a variable is given"),
        ("↓1 = prolog p();", "must be all that a variable is given"),
        ("$x = prolog p;", "expected a call such as river_of"),
        ("foreach $e in <a> { $x = prolog p($e); }", "a foreach cannot call Prolog"),
    ],
)
def test_a_misplaced_call_is_refused(make_grammar, statement, message):
    with pytest.raises(ElvexError, match=f"g.rules:1:.*{message}"):
        make_grammar(f"S → w {{ {statement} }}")


def test_an_extension_calls_the_callers_file(files, tmp_path):
    folder, prolog = files()
    (tmp_path / "more.rules").write_text("T → S { ↓1 = ↑; }", encoding="utf-8")
    grammar = elvex2pl.load(folder, add_rules=tmp_path / "more.rules", prolog=prolog, confine=True)
    assert list(grammar.generate("T [country:italy]")) == ["Po Italy"]


def test_prolog_stays_a_name(make_grammar):
    grammar = make_grammar(
        """prolog → prolog:w { $p = prolog; $q = prolog U (prolog); attest $p == prolog;
                               ↓prolog = [prolog:prolog]; }""",
        "prolog w [prolog:prolog];",
    )
    assert list(grammar.generate("prolog")) == ["prolog"]


@pytest.mark.parametrize(
    ("prolog", "message"),
    [
        ("p(1).\n\np(a b).\n", "facts.pl:3: error: Syntax error"),
        ("p(1).\n:- use_module(absent).\n", "facts.pl:2: error: .*absent"),
        ("p(1).\n:- X is foo + 1, p(X).\n", "facts.pl:2: error: .*foo"),
        (":- initialization(halt).\n", "facts.pl.*: error: this file calls halt"),
        ("atom_length(a, 1).\n", "facts.pl:1: error: No permission"),
    ],
)
def test_a_mistake_in_the_file_has_its_line(loaded, prolog, message):
    with pytest.raises(ElvexError, match=message):
        loaded(RULES, prolog)


def test_the_file_loads_as_prolog_would_load_it(files, command):
    folder, prolog = files(
        showing("p()"),
        """:- encoding(utf8).
           :- include(more).
           :- dynamic p/1.
           :- initialization((q(X), string_concat("é", X, Y), assertz(p(Y)))).""",
    )
    (folder / "more.pl").write_text('q("ç").', encoding="utf-8")
    for _ in range(2):
        assert list(elvex2pl.load(folder, prolog=prolog).generate("S")) == ["éç"]
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "1"}
    assert command("generate", "-g", folder, "--prolog", prolog, "S", env=plain).stdout == "éç\n"


def test_a_missing_file_is_named(files):
    with pytest.raises(ElvexError, match=r"absent.pl: error: there is no such Prolog file"):
        elvex2pl.load(files()[0], prolog="absent.pl")


def test_each_load_reads_the_files_anew_and_spares_earlier_grammars(files):
    folder, prolog = files(RULES, ":- ensure_loaded(more).\n:- ensure_loaded(more).\n")
    grammars = []
    for river in ("seine", "loire", "po"):
        (folder / "more.pl").write_text(f"river_of(france, {river}).")
        grammars.append(elvex2pl.load(folder, prolog=prolog))
    texts = [grammar.sample(FRANCE) * grammar.count(FRANCE) for grammar in grammars]
    assert texts == [["Seine France"], ["Loire France"], ["Po France"]]


@pytest.mark.parametrize(
    ("prolog", "limits", "message"),
    [
        ("p(_) :- repeat, fail.", Limits(seconds=0.5), "time limit"),
        ("p(_) :- repeat, catch(sleep(0.001), _, true), fail.", Limits(seconds=0.5), "time limit"),
        (":- repeat, fail.", Limits(seconds=0.5), "time limit"),
        ("p(X) :- between(1, inf, X).", Limits(memory=50), "memory limit"),
        ("p(X) :- p(Y), X is Y + 1.", Limits(memory=50), "memory limit"),
    ],
)
def test_limits_come_through_as_limits(loaded, prolog, limits, message):
    with pytest.raises(LimitError, match=message):
        list(loaded(showing("p()"), prolog, limits=limits).generate("S"))


def test_ctrl_c_ends_a_call(files):
    folder, prolog = files(showing("p()"), "p(_) :- writeln(begun), flush_output, repeat, fail.")
    words = [sys.executable, "-m", "elvex2pl", "generate", "-g", folder, "--prolog", prolog, "S"]
    with subprocess.Popen(
        words,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A background job inherits a SIGINT that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"begun\n"
        process.send_signal(signal.SIGINT)
        assert b"exception" not in process.communicate(timeout=60)[1]
    assert process.returncode in (130, -signal.SIGINT)


def test_a_pickle_carries_its_own_file(files):
    folder, prolog = files()
    first = elvex2pl.load(folder, prolog=prolog)
    prolog.write_text("river_of(france, po).")
    data = pickle.dumps([first, elvex2pl.load(folder, prolog=prolog)])
    prolog.unlink()
    script = "import pickle, sys\nfor g in pickle.load(sys.stdin.buffer):"
    script += f" print(*g.generate({FRANCE!r}))"
    done = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert (done.stdout, done.stderr) == (b"Seine France Loire France\nPo France\n", b"")


def test_jobs_share_the_file(files, command):
    folder, prolog = files()
    inputs = "S [country:italy]\n" * 50
    done = command("generate", "-g", folder, "--prolog", prolog, "--jobs", 2, input=inputs)
    assert (done.stdout.count("Po Italy"), done.returncode) == (50, 0)


def test_check_compares_the_calls_with_the_file(files, cli, run):
    assert run("check").stdout == ""
    folder, prolog = files(RULES, "river_of(a, b, c).")
    alone = cli("check", "-g", folder)
    assert "note: this calls the Prolog predicate river_of/2" in alone.stdout
    done = cli("check", "-g", folder, "--prolog", prolog)
    assert re.search(r"(?s)g.rules:3:.*does not define river_of/2.*It has river_of/3", done.stdout)
    assert (alone.exit_code, done.exit_code) == (0, 2)


def test_check_takes_the_features_of_an_argument_as_read(files, cli):
    folder, prolog = files(RULES.replace("river_of($c)", "river_of([place:$c])"))
    assert cli("check", "-g", folder, "--prolog", prolog).stdout == ""


def test_explain_names_the_call_without_a_solution(run):
    first = run("explain", "S [country:malta]").stdout.partition("\n")[0]
    assert re.search(r"g.rules:3: prolog river_of\(\$c\) has no solution.*malta", first)


def test_tree_and_query_run_the_calls(run):
    assert "Po" in run("tree", "S [country:italy]").stdout
    goal = "river_of(C, po), generate('S', [country:C], T)"
    assert run("query", goal).stdout == 'C = italy, T = "Po Italy"\n'


def test_the_top_level_runs_the_calls(files, command):
    folder, prolog = files()
    goal = "river_of(C, po), once(generate('S', [country:C], T)).\n"
    assert '"Po Italy"' in command("repl", "-g", folder, "--prolog", prolog, input=goal).stdout


def test_expand_says_that_elvex_lacks_the_call(run):
    done = run("expand")
    assert "$river = prolog river_of($c);" in done.stdout
    assert "a call of Prolog" in done.stderr


@pytest.mark.parametrize(
    ("text", "readings", "status"),
    [("Po Italy", "S [country:italy]\n", 0), ("Po France", "", 3), ("some other words", "", 3)],
)
def test_parse_says_that_it_cannot_invert_the_call(run, text, readings, status):
    done = run("parse", "--start", "S", text)
    assert (done.stdout, done.exit_code) == (readings, status)
    assert "parsing cannot invert the call of river_of/2 in the rule S" in done.stderr


def test_compile_refuses_the_option(run):
    done = run("compile")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "prolog_predicate" in done.stderr


@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize(
    ("call", "listed", "printed"),
    [
        ("own(1)", "user:own/2", "2"),
        ("own(1)", "own/2", "2"),
        ("own(1)", "own/3", ":2: the rule calls own/2, but no fact of elvex2pl_g:prolog_predicate"),
        ("gone(1)", "gone/2", ":2: the rule calls gone/2, which your own code does not define"),
        ("succ(1)", "_", ":2: the rule calls succ/2, which your own code does not define"),
        ("last(<1>)", "lists:last/2", ":2: the rule calls last/2, which your own code does not"),
    ],
)
def test_a_compiled_file_calls_what_its_hook_lists(files, cli, split, call, listed, printed):
    folder, prolog = files(
        showing(call),
        f""":- use_module(g).
            elvex2pl_g:prolog_predicate({listed}).
            own(X, Y) :- Y is X + 1.
            main :- catch((phrase(elvex2pl_g:'S'([], _), [T]), generate('S', [], T), writeln(T)),
                          elvex2pl(mistake, Where, Message), format("~w: ~w", [Where, Message])).
        """,
    )
    output = ["--split", folder] if split else ["-o", folder / "g.pl"]
    cli("compile", "--rules", folder / "g.rules", "--lexicon", folder / "g.lexicon", *output)
    words = ["swipl", "-q", "-f", "none", "-g", "main", "-t", "halt", prolog]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=120)
    assert done.stdout.removeprefix("g.rules").startswith(printed)
    assert done.stderr == ""
