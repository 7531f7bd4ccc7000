import gc
import itertools
import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from types import MappingProxyType

import pytest

import elvex2pl
from elvex2pl import Answer, ElvexError, engine

ECHO = "S → w { ↓1 = ↑; }", "FORM w;"
MANY = (
    "S → T T T { ↓1 = []; ↓2 = []; ↓3 = []; }"
    "T → d d d d d { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; ↓5 = []; }",
    "a d; b d; c d; d d;",
)


def said(number):
    return f'S [FORM:"text {number}"]'


@pytest.fixture
def scattered(write_grammar):
    """A grammar that needs an included file, macros and tables."""
    folder = write_grammar(
        "#include more.rules\n",
        "FORM w;",
        macros="@cat = [HEAD:cat];",
        pattern="cat\tn\tchat\t[]\n",
        morpho="chat\tn\tchat\t[]\n",
    )
    (folder / "more.rules").write_text(ECHO[0] + "N → n { ↓1 = ↑; }", encoding="utf-8")
    return folder


def test_an_input_is_text_or_a_symbol_with_plain_data(make_grammar):
    grammar = make_grammar(*ECHO)
    text = 'it costs $x, "halt". \\ ~w %\n<script>'
    assert list(grammar.generate(said(1))) == ["text 1"]
    assert list(grammar.generate("S", {"FORM": text})) == [text]
    assert list(grammar.generate(("S", {"FORM": text}))) == [text]


def test_a_mistake_in_an_input_is_raised_by_the_call_itself(make_grammar):
    with pytest.raises(ElvexError, match="<input>:1:"):
        make_grammar(*ECHO).generate("S [")


def test_a_negative_limit_does_not_pass_for_no_text(make_grammar):
    with pytest.raises(ValueError, match="-1"):
        list(make_grammar(*ECHO).generate(said(1), limit=-1))


def test_count_sample_and_best_ask_the_same_forest(make_grammar):
    grammar = make_grammar("S → w { ↓1 = ↑; }", "@weight(10) rare w; usual w [a:1]; usual w [a:2];")
    assert (grammar.count("S"), grammar.count("S", {"a": 1}, min_weight=50)) == (3, 1)
    assert grammar.best("S", n=5) == ["usual", "rare"]
    draws = grammar.sample("S", n=200, seed=1)
    assert (len(draws), set(draws)) == (200, {"usual", "rare"})
    assert draws == grammar.sample("S", n=200, seed=1) != grammar.sample("S", n=200, seed=2)


def test_grammars_with_the_same_symbols_live_side_by_side(make_grammar):
    first, second = (
        make_grammar("S → w { ↓1 = []; }", "one w;"),
        make_grammar("S → w { ↓1 = []; }", "two w;"),
    )
    assert [*first.generate("S"), *second.generate("S"), *first.generate("S")] == [
        "one",
        "two",
        "one",
    ]


def test_iterators_are_lazy_and_may_be_interleaved(make_grammar):
    grammar = make_grammar(*MANY)
    pairs = list(itertools.islice(zip(*(grammar.generate("S") for _ in "12"), strict=True), 300))
    assert pairs == [(text, text) for text in grammar.generate("S", limit=300)]
    assert len(set(pairs)) == 300


def test_threads_may_load_and_use_grammars_at_once(write_grammar):
    folder = write_grammar(*ECHO)

    def work(number):
        grammar = elvex2pl.load(folder)
        return {text for _ in range(20) for text in grammar.generate(said(number))}

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, range(12))) == [{f"text {n}"} for n in range(12)]


def test_answering_inputs_leaves_nothing_behind_in_prolog(make_grammar):
    def held(numbers):
        for number in numbers:
            assert next(grammar.generate(f'S [FORM:"x", id:name{number}]')) == "x"
        gc.collect()
        goal = "garbage_collect, garbage_collect_atoms, statistics(atoms,A), statistics(clauses,P)"
        return engine.call(goal, "[A, P]")

    grammar = make_grammar(*ECHO)
    (atoms, clauses), (later_atoms, later_clauses) = held(range(100)), held(range(100, 2100))
    # A leak would keep an atom for each input. Garbage on idle stacks may still hold some.
    assert later_atoms - atoms < 1000 and later_clauses - clauses < 200


def test_a_grammar_outlives_a_change_of_directory(scattered, monkeypatch, tmp_path):
    monkeypatch.chdir(scattered)
    grammar = elvex2pl.load(".")
    monkeypatch.chdir(tmp_path)
    assert list(pickle.loads(pickle.dumps(grammar)).generate("N [@cat]")) == ["chat"]


@pytest.mark.parametrize("more_rows", [0, 6000])
def test_a_pickled_grammar_works_without_its_files_or_cache(scattered, tmp_path, more_rows):
    with (scattered / "g.morpho").open("a") as table:
        table.writelines(f"{'x' * 200}{n}\tn\tl{n}\t[]\n" for n in range(more_rows))
    grammar = elvex2pl.load(scattered)
    shutil.rmtree(scattered)
    pickled = pickle.dumps(grammar)
    code = (
        "import pickle, sys; grammar = pickle.load(sys.stdin.buffer)\n"
        "print(*grammar.generate('N [@cat]'))\n"
        "print(*pickle.loads(pickle.dumps(grammar)).generate('N [@cat]'))"
    )
    environment = os.environ | {"ELVEX2PL_CACHE": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", code], input=pickled, env=environment, capture_output=True
    )
    assert (done.stdout, done.stderr) == (b"chat\nchat\n", b"")


def test_a_grammar_pickled_by_a_newer_version_is_refused(make_grammar):
    function, (version, *rest) = make_grammar(*ECHO).__reduce__()
    with pytest.raises(ElvexError, match="newer elvex2pl"):
        function(version + 1, *rest)


@pytest.fixture(params=["none", "threads", "spawn"])
def executor(request):
    if request.param == "none":
        yield None
        return
    spawning = multiprocessing.get_context("spawn")
    threads = request.param == "threads"
    with ThreadPoolExecutor(3) if threads else ProcessPoolExecutor(2, spawning) as pool:
        yield pool


def test_a_batch_is_answered_in_order_as_it_is_read(make_grammar, executor):
    inputs = itertools.chain(["S [", ("S", {"FORM": "a b"}), "T"], map(said, itertools.count()))
    answers = make_grammar(*ECHO).generate_many(inputs, executor=executor)
    bad, data, empty, *rest = itertools.islice(answers, 303)
    assert (bad.input, bad.texts, "never closed" in str(bad.error)) == ("S [", [], True)
    assert (data.texts, empty) == (["a b"], Answer("T", [], None))
    assert rest == [Answer(said(n), [f"text {n}"]) for n in range(300)]


def test_inputs_before_a_failure_of_their_source_are_answered(make_grammar):
    def inputs():
        yield from map(said, range(50))
        raise OSError("gone")

    found = []
    with ThreadPoolExecutor(2) as pool, pytest.raises(OSError, match="gone"):
        for answer in make_grammar(*ECHO).generate_many(inputs(), executor=pool):
            found += answer.texts
    assert found == [f"text {n}" for n in range(50)]


def test_dask_loses_nothing_when_a_worker_dies_and_needs_no_files(scattered, tmp_path):
    distributed = pytest.importorskip("distributed")
    grammar = elvex2pl.load(scattered)
    shutil.rmtree(scattered)
    inputs = ["N [@cat]" if n % 100 == 0 else said(n) for n in range(3000)]
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
        env={"ELVEX2PL_CACHE": str(tmp_path / "cache")},
    )
    found = []
    with cluster, distributed.Client(cluster) as client:
        victim = min(client.run(os.getpid).values())
        for answer in grammar.generate_many(inputs, executor=client.get_executor()):
            found += answer.texts
            if len(found) == 20:
                os.kill(victim, signal.SIGKILL)
    assert found == ["chat" if n % 100 == 0 else f"text {n}" for n in range(3000)]


def test_data_that_cannot_be_pickled_spoils_only_its_own_answer(make_grammar):
    grammar = make_grammar("S → w { ↓1 = ↑; }", '"$v" w [v:$v];')

    def inputs():
        yield "S", {"v": lambda: 1}
        yield "S", MappingProxyType({"v": "proxy"})
        reused = {}
        for reused["v"] in ("a", "nul\0b"):
            yield "S", reused

    with ProcessPoolExecutor(1) as pool:
        bad, *good = grammar.generate_many(inputs(), executor=pool)
    assert "a function cannot be a value" in str(bad.error)
    assert [answer.texts for answer in good] == [["proxy"], ["a"], ["nul\0b"]]
