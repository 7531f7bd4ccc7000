import math
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from elvex2pl import ElvexError, ElvexWarning, LimitError, Limits, engine
from elvex2pl.engine import modules
from elvex2pl.syntax.prolog_text import quote_string

NUMBERS = "between(1, inf, X)"


def test_answers_come_as_plain_data():
    answer = engine.call("X is inf", '_{a:[1, 2.5, X, b, "c", null, true], d:f(x), e:[]}')
    assert answer == {"a": [1, 2.5, math.inf, "b", "c", None, True], "d": "f(x)", "e": []}
    assert engine.call("fail") is None


def test_an_integer_may_have_any_length():
    assert engine.call("X is 10**5000", "X") == 10**5000


@pytest.mark.parametrize(
    "text", ["", '"', "\\", '","', "a\nb\0c", "été ↑ 🙂", '"), halt, ("', "~w%p"]
)
def test_text_crosses_unchanged(text):
    quoted = quote_string(text)
    assert list(engine.batches(f'(X = {quoted} ; X = "z")', "X")) == [[text, "z"]]
    assert engine.call(f"X = {quoted}", "[X]") == [text]


@pytest.mark.parametrize("count", [0, 1, 15, 16, 17, 80, 5000])
def test_batches_lose_and_repeat_nothing(count):
    for goal, limit in [(f"between(1, {count}, X)", None), (NUMBERS, count)]:
        found = [item for batch in engine.batches(goal, "X", limit=limit) for item in batch]
        assert found == list(range(1, count + 1))


def test_long_texts_come_in_short_batches():
    goal = 'format(string(X), "~*c", [200000, 0\'a]), between(1, 400, _)'
    assert sum(map(len, engine.batches(goal, "X", limits=Limits(memory=40)))) == 400


def test_a_stream_seeks_no_answer_before_it_is_wanted():
    assert next(engine.stream("(X = 1 ; repeat, fail)", "X", limits=Limits(seconds=0))) == 1


def test_streams_interleave_and_may_be_abandoned():
    streams = [engine.stream(NUMBERS, "X") for _ in range(20)]
    assert [next(stream) for _ in range(2) for stream in streams] == [1] * 20 + [2] * 20
    del streams
    assert engine.call("aggregate_all(count, thread_property(_, status(_)), N)", "N") < 12


def test_threads_share_the_engine_and_even_a_stream():
    stream = engine.stream(NUMBERS, "X")
    next(stream)
    with ThreadPoolExecutor(4) as pool:
        squares = list(pool.map(lambda n: engine.call(f"X is {n} * {n}", "X"), range(400)))
        assert pool.submit(next, stream).result() == 2
    assert squares == [n * n for n in range(400)]


def test_an_error_comes_after_the_answers_before_it():
    batches = engine.batches('(X = 1 ; throw(elvex2pl(mistake, "g.rules":3, "wrong")))', "X")
    assert next(batches) == [1]
    with pytest.raises(ElvexError, match="^g.rules:3: error: wrong$"):
        next(batches)


def test_a_warning_of_prolog_is_a_warning_of_python():
    with pytest.warns(ElvexWarning, match="odd row"):
        engine.call('print_message(warning, format("odd row", []))')


@pytest.mark.parametrize(
    "goal", ["repeat, fail", "repeat, catch(forall(repeat, true), error(_, _), true)"]
)
def test_the_time_limit_stops_any_loop(goal):
    with pytest.raises(LimitError, match="time limit(?s:.*)--max-seconds"):
        engine.call(goal, limits=Limits(seconds=0.05))
    assert engine.call("true")


def test_a_goal_that_swallows_the_stop_does_not_hide_the_limit():
    with pytest.raises(LimitError):
        engine.call("catch((repeat, fail), _, true)", limits=Limits(seconds=0.05))


def test_a_load_can_be_stopped_and_is_then_not_kept(monkeypatch):
    monkeypatch.setattr(modules, "_INTERRUPTIBLE", Limits(seconds=1e-6))
    clauses = "fact(1).\n" * 100 + ":- flag(load_went_on, _, 1).\n"
    with pytest.raises(LimitError):
        modules.load_clauses(clauses, [])
    assert engine.call("get_flag(load_went_on, X)", "X") == 0


def test_the_time_limit_counts_all_the_batches_of_a_stream():
    with pytest.raises(LimitError, match="time limit"):
        for _ in engine.batches(NUMBERS, "X", limits=Limits(seconds=0.05)):
            pass


@pytest.mark.parametrize(
    "goal", ["length(L, 100000000)", f"trie_new(T), {NUMBERS}, trie_insert(T, f(X)), fail"]
)
def test_the_memory_limit_covers_stacks_and_heap(goal):
    with pytest.raises(LimitError, match="memory limit of 20 MB"):
        engine.call(goal, limits=Limits(memory=20))
    assert engine.call("length(L, 2000000)")


def test_ctrl_c_stops_a_search_and_leaves_prolog_usable():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            engine.call("repeat, fail")
    finally:
        signal.signal(signal.SIGINT, before)
    assert engine.call("true")


def test_exit_is_clean_with_a_stream_still_open(python):
    done = python(
        "import sys; from elvex2pl import engine\n"
        f"stream = engine.stream('{NUMBERS}', 'X'); next(stream); sys.exit('bye')"
    )
    assert (done.returncode, done.stderr) == (1, "bye\n")


@pytest.mark.parametrize("first", ["import pyswip", "pass"])
def test_a_program_may_use_pyswip_too(python, first):
    done = python(
        f"{first}; from elvex2pl import engine; print(engine.call('X = 1', 'X'))\n"
        "from pyswip import Prolog; print(list(Prolog.query('X = 2')), engine.call('true'))"
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "1\n[{'X': 2}] True\n", "")


def test_the_users_init_file_is_not_run(python, tmp_path):
    (tmp_path / "swi-prolog").mkdir()
    (tmp_path / "swi-prolog" / "init.pl").write_text(":- writeln(greeting), flush_output.\n")
    assert "greeting" in python("import pyswip", XDG_CONFIG_HOME=str(tmp_path)).stdout
    code = "from elvex2pl import engine; print(engine.call('true'))"
    assert python(code, XDG_CONFIG_HOME=str(tmp_path)).stdout == "True\n"


def test_calls_leave_no_memory_behind(python):
    done = python(
        "import resource; from elvex2pl import engine\n"
        "def peak_after(calls):\n"
        "    for _ in range(calls): engine.call('X = \"%s\"' % ('é' * 2000), 'X')\n"
        "    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss\n"
        "print(peak_after(100), peak_after(3000))"
    )
    before, after = map(int, done.stdout.split())
    assert after < 1.1 * before
