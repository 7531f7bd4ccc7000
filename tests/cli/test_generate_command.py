import json
import os
import pty
import resource
import select
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

RULES = """
S → w { ↓1 = ↑; }
Loud → w { println "said"; ↓1 = ↑; }
Grow → Grow { ↓1 = [a:↑]; }
Ten → d d d d d { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; ↓5 = []; }
Huge → Ten Ten Ten Ten { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; }
"""
LEXICON = """
un w [n:1]; été w [n:2]; deux w [n:2];
a d; b d; c d; d d; e d;
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("l'été à Paris")
    (folder / "règles").write_text(RULES, encoding="utf-8")
    (folder / "mots").write_text(LEXICON, encoding="utf-8")
    (folder / "grammar.toml").write_text('rules = "règles"\nlexicon = "mots"', encoding="utf-8")
    return folder


@pytest.fixture
def generate(cli, folder):
    return lambda *words, **options: cli("generate", "-g", folder, *words, **options)


@contextmanager
def running(folder, *words, **options):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    words = [sys.executable, "-m", "elvex2pl", "generate", "-g", folder, *words]
    with subprocess.Popen(words, encoding="utf-8", **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def ask(process, line):
    process.stdin.write(line + "\n")
    process.stdin.flush()
    assert select.select([process.stdout], [], [], 60)[0]
    return process.stdout.readline()


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def test_texts_go_to_standard_output_and_printing_to_standard_error(generate):
    done = generate("S [n:2]", "Loud [n:1]")
    assert (done.exit_code, done.stdout, done.stderr) == (0, "été\ndeux\nun\n", "said\n")


def test_no_text_is_status_1_and_points_to_explain(generate):
    done = generate("S [n:3]", "S [n:1]")
    assert (done.exit_code, done.stdout) == (1, "un\n")
    assert "elvex2pl explain -g " in done.stderr and done.stderr.endswith(" 'S [n:3]'\n")


def test_an_unknown_symbol_is_no_text_and_gets_a_near_spelling(generate):
    done = generate("--format", "jsonl", "Lound")
    assert (done.exit_code, records(done.stdout)) == (1, [{"input": "Lound", "texts": []}])
    assert "Did you mean Loud?" in done.stderr


def test_each_input_gets_one_line_and_a_bad_one_does_not_stop_the_rest(generate):
    lines = b"S [n:\n\n// a comment\nS [n:1]" + b"\n\x81\x8d\nS [n:1]\n"
    done = generate("--format", "jsonl", input=lines)
    bad, good, undecodable, last = records(done.stdout)
    assert (done.exit_code, bad.keys()) == (2, {"input", "error"})
    assert bad["error"].startswith("<stdin>:1:") and undecodable["error"].startswith("<stdin>:5")
    assert good == last == {"input": "S [n:1]", "texts": ["un"]}


def test_a_json_input_has_its_id_echoed_even_when_it_is_wrong(generate):
    lines = [
        {"id": 7, "symbol": "S", "features": {"n": 1}},
        {"id": "x\u2028", "input": "S [n:1]"},
        {"id": None, "features": {}},
    ]
    done = generate("--format", "jsonl", input="\n".join(map(json.dumps, lines)))
    data, text, wrong = records(done.stdout)
    assert data == {"id": 7, "input": {"symbol": "S", "features": {"n": 1}}, "texts": ["un"]}
    assert text == {"id": "x\u2028", "input": "S [n:1]", "texts": ["un"]}
    assert (wrong["id"], "symbol" in wrong["error"]) == (None, True)


def test_the_inputs_of_a_long_file_may_span_lines(generate, tmp_path):
    text = "/* two\nlines */ S\n[n:\n1]\n" * 1500 + "S [n:]"
    (tmp_path / "inputs").write_text(text, encoding="utf-16")
    done = generate("--input-file", tmp_path / "inputs")
    assert done.stdout == "un\n" * 1500
    assert "inputs:6001:" in done.stderr


def test_many_texts_make_one_valid_json_line(generate):
    (answer,) = records(generate("--format", "jsonl", "Ten").stdout)
    assert len(set(answer["texts"])) == len(answer["texts"]) == 5**5


def test_a_count_is_exact_and_zero_is_no_text(generate):
    assert generate("--count", "Huge").stdout == f"{5**20}\n"
    done = generate("--count", "--format", "jsonl", "S [n:3]")
    assert (done.exit_code, records(done.stdout)) == (1, [{"input": "S [n:3]", "count": 0}])


def test_first_and_limit_are_lazy(generate):
    assert len(generate("--first", "Huge").stdout.splitlines()) == 1
    assert len(set(generate("--limit", 100, "Huge").stdout.splitlines())) == 100


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--first", "--count"], "cannot be used together"),
        (["--input-file", "absent"], "absent: error: cannot read"),
        (["--lexicon", "absent"], "absent: error: "),
        (["--max-seconds", "nan"], "--max-seconds"),
    ],
)
def test_a_mistake_in_the_call_is_status_2(generate, words, message):
    done = generate(*words)
    assert (done.exit_code, done.stdout, message in done.stderr) == (2, "", True)


@pytest.mark.parametrize(
    ("option", "value", "given"),
    [
        ("--max-depth", 50, "Grow"),
        ("--max-seconds", 0.2, "Huge"),
        ("--max-memory", 2, "Grow"),
        ("--max-nesting", 5, "S " + "[a:" * 9 + "b" + "]" * 9),
        ("--max-input-size", 200, f"S [a:{'b' * 200}]"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_limit_is_named_and_later_inputs_are_answered(generate, option, value, given):
    done = generate("--format", "jsonl", option, value, given, "S [n:1]")
    stopped, later = records(done.stdout)
    assert (done.exit_code, later["texts"]) == (3, ["un"])
    assert option in stopped["error"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
def test_limits_hold_in_a_small_address_space(command, folder):
    def shrink():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    inputs = ["S " + "[a:" * 100_000 + "b" + "]" * 100_000, "Grow", "S [n:1]"]
    done = command("generate", "-g", folder, input="\n".join(inputs), preexec_fn=shrink)
    assert (done.returncode, done.stdout) == (3, "un\n")
    assert "nesting" in done.stderr and "Grow → Grow" in done.stderr


def test_paths_and_texts_survive_the_c_locale(command, folder, tmp_path):
    plain = os.environ | {"LC_ALL": "C", "ELVEX2PL_CACHE": str(tmp_path / "l'été")}
    for utf8_mode in "10":
        done = command(
            "generate", "-g", folder, "S [n:2, é:è]", env=plain | {"PYTHONUTF8": utf8_mode}
        )
        assert (done.returncode, done.stdout, done.stderr) == (0, "été\ndeux\n", "")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_lines_are_answered_as_they_arrive_and_ctrl_c_ends_the_run(folder, jobs):
    def as_at_a_terminal():
        signal.signal(signal.SIGINT, signal.default_int_handler)

    options = {"stdout": subprocess.PIPE, "preexec_fn": as_at_a_terminal}
    with running(folder, "--jobs", jobs, "--max-seconds", "0", **options) as process:
        assert [ask(process, "S [n:1]"), ask(process, "S [n:1]")] == ["un\n", "un\n"]
        process.stdin.write("Huge\n")
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        _, said = process.communicate(timeout=60)
        assert (process.returncode, said) == (130, "interrupted\n")


def test_a_closed_pipe_ends_the_run_quietly(folder):
    with running(folder, "Huge") as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_under_the_output_is_reported(folder):
    with open("/dev/full", "w") as full, running(folder, "S", stdout=full) as process:
        assert process.wait(60) == 2
        assert process.stderr.read() == "error: cannot write the output: No space left on device\n"


def test_jobs_change_nothing_in_what_is_written(command, folder):
    lines = "".join(f"{symbol} [n:{n % 4}]\n" for n in range(150) for symbol in ("S", "Loud", "["))
    words = ["generate", "-g", folder, "--format", "jsonl", "--jobs"]
    alone, together = (command(*words, jobs, input=lines) for jobs in (1, 3))
    assert len(records(alone.stdout)) == 450
    assert (together.returncode, together.stdout) == (2, alone.stdout)
    assert together.stderr == alone.stderr


def test_a_long_batch_shows_progress_on_a_terminal(folder):
    screen, terminal = pty.openpty()
    with running(folder, stderr=terminal) as process:
        for _ in range(600):
            ask(process, "S [n:1]")
            if select.select([screen], [], [], 0.1)[0]:
                break
        assert b" inputs, " in os.read(screen, 100)
    os.close(screen)
    os.close(terminal)


def test_a_link_named_after_an_original_program_runs_that_subcommand(tmp_path):
    program = shutil.which("elvex2pl", path=Path(sys.executable).parent)
    (tmp_path / "elvexlexicon").symlink_to(program)
    linked, named = (
        subprocess.run([*words, "--help"], capture_output=True, check=True).stdout
        for words in ([tmp_path / "elvexlexicon"], [program, "elvexlexicon"])
    )
    assert linked == named


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("S [\udc81]", "<argument 1>:1: error: this line is not in UTF-8"),
        ('{"id": 1e999, "input": "S"}', "too large to be echoed"),
        ('{"symbol": "S", "features": {"v": "\\ufdd0v"}}', "U+FDD0, which is not a character"),
    ],
)
def test_an_unusable_argument_gets_valid_json_and_stops_nothing(cli, write_grammar, bad, cause):
    folder = write_grammar("S → w { ↓1 = ↑; }", "a w;")
    done = cli("generate", "-g", folder, "--format", "jsonl", bad, "S")
    first, second = (json.loads(x, parse_constant=pytest.fail) for x in done.stdout.splitlines())
    assert cause in first["error"]
    assert (second["texts"], done.exit_code) == (["a"], 2)
