"""Inside other people's programs: their locale, signals, forks, green threads and servers."""

import random
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

import pytest

import elvex2pl

RULES = """
Draw → w { $n = rand(); $m = rand(); $a = $n % 99991; $b = $m % 99991; ↓1 = [v:$a, u:$b]; }
Half → w { $n = ↑.n / 2; ↓1 = [v:$n, u:é]; }
Deep → Deep { $n = ↑.n + 1; ↓1 = [n:$n]; }
"""


@pytest.fixture
def folder(write_grammar):
    return write_grammar(RULES, '"$v $u" w [v:$v, u:$u];')


@pytest.fixture(scope="module")
def in_france(tmp_path_factory):
    if sys.platform != "linux":
        return {"LC_ALL": "fr_FR.UTF-8"}
    place = tmp_path_factory.mktemp("locales")
    words = ["localedef", "-i", "fr_FR", "-f", "UTF-8", place / "fr_FR.UTF-8"]
    if subprocess.run(words).returncode:
        pytest.skip("needs the sources of locales: apt-get install locales")
    return {"LOCPATH": place, "LC_ALL": "fr_FR.UTF-8"}


@pytest.mark.parametrize(
    ("before", "after"),
    [("C", None), ("", None), ("C", "")],
    ids=["host in C", "host in French", "host turns French"],
)
def test_the_hosts_locale_and_prologs_stay_apart(python, folder, in_france, before, after):
    code = f"""
        import elvex2pl, locale, sys, time
        locale.setlocale(locale.LC_ALL, {before!r})
        def state(): return locale.setlocale(locale.LC_ALL), time.strftime("%a", time.gmtime(0))
        was = state()
        grammar = elvex2pl.load(sys.argv[1], limits=elvex2pl.Limits(depth=1000))
        print(state() == was)
        locale.setlocale(locale.LC_ALL, {after!r})
        print(ascii(next(grammar.generate("Half [n:2469]"))), state()[1])
        try: grammar.count("Deep [n:0]")
        except elvex2pl.LimitError as error: print("1,000 deep" in str(error))
    """
    done = python(code, folder, **in_france)
    day = "jeu." if "" in (before, after) else "Thu"
    assert (done.stdout, done.stderr) == (f"True\n'1234.5 \\xe9' {day}\nTrue\n", "")


def test_prolog_knows_accents_in_a_host_that_stays_in_the_c_locale(python):
    code = """
        import locale, os; from elvex2pl import engine
        was = dict(os.environ)
        print(ascii(engine.call('string_upper("\\xe9", X)', "X")))
        print(locale.setlocale(locale.LC_ALL), locale.getencoding() == "UTF-8", os.environ == was)
    """
    assert python(code, LC_ALL="C").stdout == "'\\xc9'\nC False True\n"


def test_the_hosts_signals_stay_its_own(python):
    code = """
        import signal; from elvex2pl import engine
        engine.call("true")
        signal.raise_signal(signal.SIGUSR2)
    """
    assert python(code).returncode == -signal.SIGUSR2


def test_the_hosts_random_numbers_stay_its_own(folder):
    grammar, before = elvex2pl.load(folder), random.getstate()
    assert grammar.sample("Draw") and list(grammar.derivations("Draw"))
    assert random.getstate() == before


def test_forked_children_draw_independently_unless_seeded(python, folder):
    code = """
        import elvex2pl, os, sys
        grammar = elvex2pl.load(sys.argv[1])
        grammar.sample("Draw")
        for _ in range(3):
            if os.fork() == 0:
                draws = [*grammar.sample("Draw"), *grammar.generate("Draw")]
                print(*draws, *grammar.sample("Draw", seed=1), sep="\\n", flush=True)
                os._exit(0)
            os.wait()
    """
    lines = python(code, folder).stdout.splitlines()
    assert (len(lines), len(set(lines)), len(set(lines[2::3]))) == (9, 7, 1)


def test_a_fork_during_another_threads_search_gives_a_child_that_works(python):
    code = """
        import os, threading; from elvex2pl import engine, Limits, LimitError
        from elvex2pl.engine.modules import running_machine
        def search(who):
            try: engine.call("repeat, fail", limits=Limits(seconds=0.2))
            except LimitError: print(who, flush=True)
        machine, thread = running_machine(), threading.Thread(target=search, args=["parent"])
        thread.start()
        while thread.is_alive() and not machine._running: pass
        if os.fork(): print(os.wait()[1])
        else: search("child"); os._exit(0)
    """
    assert sorted(python(code).stdout.split()) == ["0", "child", "parent"]


def test_a_fork_while_another_thread_reads_a_grammar_leaves_no_lock_held(python, folder):
    code = """
        import elvex2pl, os, signal, sys, threading; from elvex2pl.syntax import parser
        thread = threading.Thread(target=parser._LOCK.current.acquire)
        thread.start(); thread.join()
        if os.fork(): os.wait()
        else: signal.alarm(60); print(elvex2pl.load(sys.argv[1]).count("Draw"))
    """
    assert python(code, folder).stdout == "1\n"


@pytest.mark.parametrize("first", ["pass", "import elvex2pl.engine as early; early.call('true')"])
def test_limits_hold_under_gevent(python, first):
    pytest.importorskip("gevent")
    code = f"""
        {first}
        import gevent.monkey; gevent.monkey.patch_all()
        from elvex2pl import engine, Limits, LimitError
        def search():
            try: engine.call("repeat, fail", limits=Limits(seconds=0.05))
            except LimitError: return "stopped"
        jobs = [gevent.spawn(search), gevent.get_hub().threadpool.spawn(search)]
        print(*(job.get() for job in jobs), search())
    """
    done = python(code)
    assert (done.returncode, done.stdout, done.stderr) == (0, "stopped stopped stopped\n", "")


APPLICATION = """
import os, elvex2pl
grammar = elvex2pl.load(".")
grammar.sample("Draw")

def application(request, start_response):
    start_response("200 OK", [])
    try:
        if request["PATH_INFO"] == "/endless":
            elvex2pl.engine.call("repeat, fail", limits=elvex2pl.Limits(seconds=0.1))
        return [f"{os.getpid()}:{grammar.sample('Draw')[0]}".encode()]
    except elvex2pl.LimitError:
        return [b"stopped"]
"""


@pytest.mark.parametrize("worker", ["sync", "gthread", "gevent"])
def test_preloaded_gunicorn_workers_draw_apart_and_keep_limits(folder, worker):
    pytest.importorskip("gunicorn")
    pytest.importorskip("gevent")
    (folder / "served.py").write_text(APPLICATION)

    def get(path):
        connection = HTTPConnection(*listener.getsockname(), timeout=60)
        connection.request("GET", path)
        with connection.getresponse() as response:
            return response.read().decode()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = f"--preload -w 2 -k {worker} --no-control-socket -b fd://{listener.fileno()}"
        words = [sys.executable, "-m", "gunicorn", *options.split(), "served"]
        with subprocess.Popen(words, cwd=folder, pass_fds=[listener.fileno()]) as server:
            try:
                draws = {}
                for _ in range(100):
                    with ThreadPoolExecutor(4) as pool:
                        answers = list(pool.map(get, ["/endless", "/", "/", "/"]))
                    assert answers[0] == "stopped"
                    for process, text in (answer.split(":") for answer in answers[1:]):
                        draws.setdefault(process, []).append(text)
                    if len(draws) == 2:
                        break
            finally:
                server.send_signal(signal.SIGQUIT)
    one, other = draws.values()
    assert not set(one) & set(other)


def test_dask_answers_each_of_many_equal_inputs(folder, tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    )
    with cluster, distributed.Client(cluster) as client:
        answers = elvex2pl.load(folder).generate_many(
            ["Draw"] * 200, executor=client.get_executor()
        )
        assert len({answer.texts[0] for answer in answers}) == 200
