"""``query`` and ``repl``."""

import json
import os
import pty
import select
import subprocess
import sys

import pytest

DOG = "generate('NP', ['HEAD':dog, def:yes, number:N], T)"


@pytest.mark.parametrize(
    ("goal", "output", "status"),
    [
        (DOG, 'N = pl, T = "les chiens"\nN = sg, T = "le chien"\n', 0),
        (f"?- once({DOG}). % a comment", 'N = pl, T = "les chiens"\n', 0),
        ("X = [mod:Y|_], _Hidden = 1", "X = [mod:Y|_]\n", 0),
        ("true", "true\n", 0),
        ("fail", "false\n", 1),
    ],
)
def test_bindings_are_readable(cli, goal, output, status):
    done = cli("query", "-g", "tutorial", goal)
    assert (done.stdout, done.exit_code) == (output, status)


def test_terms_become_json(ask):
    goal = 'A = [f:[true, 1], g:"x"|_], B = f(_), C is inf, D = list([])'
    compound = {"$functor": "f", "$arguments": [None]}
    assert ask("tutorial", goal) == [
        {"A": {"f": ["true", 1], "g": "x"}, "B": compound, "C": "inf", "D": []}
    ]


def test_what_a_goal_prints_stays_out_of_the_json(command):
    done = command("query", "-g", "tutorial", "--format", "jsonl", "member(X, [1, 2]), write(é)")
    assert (done.stdout, done.stderr) == ('{"X":1}\n{"X":2}\n', "éé")


def test_the_json_is_whole_after_an_error(cli):
    done = cli("query", "-g", "tutorial", "--format", "json", "member(X, [1, a]), Y is X")
    assert (json.loads(done.stdout), done.exit_code) == ([{"X": 1, "Y": 1}], 2)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("generate('NP', [", "not valid Prolog"),
        ("true)), halt, ((true", "not valid Prolog"),
        ("true. fail.", "give one goal"),
        ("", "not valid Prolog"),
        ("3", "not a goal"),
        ("generate(a, b)", "Did you mean generate/3?"),
        ("subtre(a, b)", "Did you mean subtree/2?"),
    ],
)
def test_a_bad_goal_is_explained(cli, goal, message):
    done = cli("query", "-g", "tutorial", goal)
    assert done.exit_code == 2 and message in done.stderr


def test_an_endless_goal_meets_the_time_limit(cli):
    done = cli("query", "-g", "tutorial", "--max-seconds", 0.2, "repeat, fail")
    assert (done.exit_code, done.stdout) == (3, "")


def test_the_top_level_answers_in_a_terminal_and_survives_ctrl_c():
    keyboard, terminal = pty.openpty()
    take_terminal = "import fcntl, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0)"
    start = f"{take_terminal}; import elvex2pl.cli as c; c.main(['repl', '-g', 'tutorial'])"
    process = subprocess.Popen(
        [sys.executable, "-c", start],
        stdin=terminal,
        stdout=terminal,
        stderr=terminal,
        start_new_session=True,
        env=os.environ | {"TERM": "dumb", "LC_ALL": "C.UTF-8"},
    )

    def exchange(typed, awaited):
        os.write(keyboard, typed.encode())
        seen = b""
        while awaited.encode() not in seen:
            assert select.select([keyboard], [], [], 60)[0], seen
            seen += os.read(keyboard, 4096)

    try:
        exchange("", "?- ")
        exchange(
            "derivation('NP', ['HEAD':bicycle, def:yes], \"le vélo\", T), !.\n", '<NP "le vélo">'
        )
        exchange("X is 6 * 7, print(X), nl, repeat, fail.\n", "42")
        exchange("\x03", "Action")
        exchange("a", "Aborted")
        exchange("generate('NP', [x], T).\n", "malformed features")
        os.write(keyboard, b"halt.\n")
        assert process.wait(60) == 0
    finally:
        if process.poll() is None:
            os.killpg(process.pid, 9)
        os.close(keyboard)
        os.close(terminal)
