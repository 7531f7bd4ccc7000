"""The examples file, ``test`` and ``new``."""

import pytest

from elvex2pl import ElvexError
from elvex2pl.authoring.examples.reading import read_examples, written_text
from elvex2pl.storage.manifests import shipped_names

RULES = "S → w { ↓1 = ↑; }\nT → w { ↓1 = ↑; }\n"
WORDS = "a w [n:sg];\nb w [n:pl];\n"


@pytest.fixture
def run(cli, write_grammar):
    def run(examples, rules=RULES, lexicon=WORDS, *options):
        return cli("test", "-g", write_grammar(rules, lexicon, examples=examples), *options)

    return run


@pytest.mark.parametrize("name", shipped_names())
def test_a_shipped_grammar_passes_its_examples(cli, name):
    result = cli("test", "-g", name)
    assert (result.exit_code, result.stderr) == (0, ""), result.stdout


@pytest.mark.parametrize("name", shipped_names())
def test_check_is_silent_on_a_shipped_grammar(cli, name):
    result = cli("check", "-g", name)
    assert (result.exit_code, result.stdout) == (0, "")


def test_the_reader_joins_lines_and_reads_marks(tmp_path):
    path = tmp_path / "x"
    path.write_text('format 1\nS [a:b,\n  // why\n  c:d]\n  + one\n  * " two"\nT []\n  no text\n')
    first, second = read_examples(path)
    assert (first.input, first.line) == ("S [a:b,\n\n  c:d]", 2)
    assert (first.required, first.forbidden, first.exact) == (["one"], [" two"], False)
    assert (second.required, second.exact) == ([], True)


@pytest.mark.parametrize("text", ["", " a", "a\nb", '"a"', '"a" or "b"', "* a", "a // b"])
def test_any_text_can_be_written(tmp_path, text):
    path = tmp_path / "x"
    path.write_text(f"S []\n  + {written_text(text)}\n")
    assert read_examples(path)[0].required == [text]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format 2\nS []", "x:1: error: this file has format 2"),
        ("+ a", "x:1: error: no input comes before"),
        ("S []\n  a", "x:2: error: this line is neither"),
        ("S []\n  + a\n  * a", "x:3: error: this line contradicts"),
        ("S []\n  no text\n  + a", "x:3: error: this line contradicts"),
        ('S []\n  + "\\q"', "x:2: error: this quoted text has an unknown escape"),
    ],
)
def test_a_mistake_of_layout_has_its_line(tmp_path, text, message):
    (tmp_path / "x").write_text(text)
    with pytest.raises(ElvexError, match=message):
        read_examples(tmp_path / "x")


@pytest.mark.parametrize(
    ("examples", "message"),
    [
        ("S [n:sg]\n + b", "g.examples:2: did not come: b"),
        ("S []\n * b", "g.examples:2: came, but must not: b"),
        ("S []\n = a", "g.examples:1: came, but is not listed: b"),
        ("S [n:sg]\n no text", "g.examples:1: came, but is not listed: a"),
        ("S [n:du]", "g.examples:1: no text came"),
    ],
)
def test_each_kind_of_expectation_can_fail(run, examples, message):
    result = run(examples)
    assert result.exit_code == 1
    assert message in result.stdout


def test_unused_rules_are_listed(run):
    result = run("S [n:sg]\n = a")
    assert result.exit_code == 0
    assert "g.rules:2: T → w\n1 of 1 examples passed, using 1 of 2 rules." in result.stdout


def test_a_bad_input_does_not_stop_the_others(run):
    result = run("S [n:]\nS [n:sg]\n = a")
    assert result.exit_code == 2
    assert "g.examples:1" in result.stderr
    assert "1 of 2 examples passed" in result.stdout


def test_a_text_is_found_among_too_many_to_list(run):
    rules = "S → " + "w " * 6 + "{ " + "".join(f"↓{n} = [];" for n in range(1, 7)) + " }"
    words = "".join(f"w{letter} w;\n" for letter in "abcdefghijklmnopqrstuvwxyz")
    assert run("S []\n + wz wa wz wa wz wz\n * wz wa wz", rules, words).exit_code == 0
    assert run("S []\n * wz wz wz wa wz wz", rules, words).exit_code == 1


def test_a_text_is_found_among_endless_ones(run):
    rules = "S → w (S) { ↓1 = []; ↓2 = []; }"
    assert run("S []\n + b a b a b b\n * b  a", rules).exit_code == 0
    assert run("S []\n = a\n = b", rules).exit_code == 1


def test_a_new_grammar_works(cli, tmp_path):
    folder = tmp_path / "my pets"
    assert cli("new", folder).exit_code == 0
    assert cli("test", "-g", folder).stdout == "3 of 3 examples passed, using 2 of 2 rules.\n"
    assert cli("test", "-g", folder, "--raw").exit_code == 1
    assert cli("check", "-g", folder).stdout == ""


def test_new_replaces_nothing(cli, tmp_path):
    (tmp_path / "grammar.toml").write_text("mine")
    assert cli("new", tmp_path).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
