"""What a text leaves out of its input is warned of, once, and only if the text is given."""

import subprocess
import warnings
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from multiprocessing import get_context

import pytest

from elvex2pl import ElvexWarning
from elvex2pl.reporting import notices

RULES = "S → w { ↓1 = ↑; } F → name { ↓1 = ↑; }"
LEXICON = '"$v" w [v:$v];\nFORM name;'


@pytest.fixture(autouse=True)
def nothing_listed_yet(monkeypatch):
    monkeypatch.setattr(notices, "_listed", {})


def said(texts):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ElvexWarning)
        return list(texts()), [str(item.message) for item in caught]


@pytest.mark.parametrize(
    ("given", "text", "warning"),
    [
        ('F [FORM:"Ca$h"]', "Ca?", "g.lexicon:2: warning: nothing fills $h"),
        ("S [v:12345.67]", "12345.7", "g.lexicon:1: warning: digits are lost: 12345.67 is"),
        ("S [v:-0.001234567]", "-0.00123457", "-0.001234567 is written as -0.00123457"),
        ("S [v:1000000000000001]", "1e+15", "1000000000000001 is written as 1e+15"),
        ("S [v:<1, [a:12345.67]>]", "<1, [a:12345.7]>", "12345.67 is written as 12345.7"),
        ("F [FORM:12345.67]", "12345.7", "12345.67 is written as 12345.7"),
    ],
)
def test_the_text_stays_and_a_warning_comes(make_grammar, given, text, warning):
    grammar = make_grammar(RULES, LEXICON)
    for walk in (grammar.generate, grammar.sample, grammar.best):
        texts, messages = said(lambda walk=walk: walk(given))
        assert texts == [text]
        assert len(messages) == 1
        assert warning in messages[0]


@pytest.mark.parametrize(
    "number", ["12345.6", "123456789", "1e20", "2.5e-7", "0.30000000000000004"]
)
def test_a_number_that_loses_nothing_draws_no_warning(make_grammar, number):
    texts, messages = said(lambda: make_grammar(RULES, LEXICON).generate(f"S [v:{number}]"))
    assert (float(texts[0]), messages) == (pytest.approx(float(number)), [])


def test_elvex_210_also_rounds_whole_numbers(make_grammar):
    grammar = make_grammar(f"@grammar {RULES}", '@lexicon "$Num" w [v:$Num];')
    texts, (message,) = said(lambda: grammar.generate("S [v:1234567]"))
    assert texts == ["1.23457e+06"]
    assert "1234567 is written as 1.23457e+06" in message


def test_a_word_in_a_dead_end_draws_no_warning(make_grammar):
    rules = "S → w x { ↓1 = ↑; ↓2 = [k:no]; } S → x { ↓1 = []; }"
    grammar = make_grammar(rules, '"$v $u" w [v:$v]; fine x [k:yes];')
    assert said(lambda: grammar.generate("S [v:12345.67]")) == (["fine"], [])


@pytest.mark.parametrize(
    "given",
    [
        ("S [n:12345678901234567891, v:a]",),
        ("S [n:1e-400, v:a]",),
        ("S", {"n": 2**53 + 1, "v": "a"}),
        ("S", {"n": Decimal("0.12345678901234567891"), "v": "a"}),
    ],
)
def test_a_long_number_of_an_input(make_grammar, given):
    texts, (message,) = said(lambda: make_grammar(RULES, LEXICON).generate(*given))
    assert texts == ["a"]
    assert "keeps only about 16 digits" in message


def test_a_long_number_of_json_or_of_a_grammar(write_grammar, cli):
    folder = write_grammar(RULES, "a w [n:9007199254740993];")
    line = '{"symbol": "S", "features": {"x": 1.00000000000000000001, "y": 0.10000000000000001}}'
    first, second = cli("generate", "-g", folder, line).stderr.split("warning: ")[1:]
    assert "9007199254740993 is read as 9007199254740992" in first
    assert "1.00000000000000000001 is read as 1\n" in second


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_long_batch_lists_a_few_cases(write_grammar, command, jobs):
    lines = "".join(f"S [v:{n}.67, id:{10**20 + n}]\n" for n in range(12345, 12545))
    done = command("generate", "-g", write_grammar(RULES, LEXICON), "--jobs", jobs, input=lines)
    assert (done.returncode, len(done.stdout.split())) == (0, 200)
    assert done.stderr.count("warning: ") == 8
    assert done.stderr.count("further cases are not listed") == 2


def test_the_warnings_of_workers_reach_the_caller(make_grammar):
    grammar = make_grammar(RULES, LEXICON)
    inputs = ['F [FORM:"Ca$h"]', "S [v:a, n:12345678901234567891]"]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        _, (first, second) = said(lambda: grammar.generate_many(inputs, executor=pool))
    assert "nothing fills $h" in first
    assert "12345678901234567891 is read as" in second


def test_a_compiled_file_warns_once(write_grammar, cli, tmp_path):
    folder = write_grammar(RULES, r'"US\$price $v" w [v:$v];')
    assert cli("compile", "-g", folder, "-o", tmp_path / "g.pl").exit_code == 0
    goal = "forall((member(N, [12345.67, 22345.67]), generate('S', [v:N], T)), writeln(T))"
    words = ["swipl", "-q", "-g", goal, "-t", "halt", tmp_path / "g.pl"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.stdout == "US$price 12345.7\nUS$price 22345.7\n"
    assert done.stderr.count("digits are lost") == 1
