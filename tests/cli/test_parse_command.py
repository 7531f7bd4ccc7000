"""``elvex2pl parse`` on the shipped grammars."""

import json
from itertools import islice

import pytest

import elvex2pl
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.storage.sources import find_sources


@pytest.mark.parametrize(
    ("grammar", "text", "reading"),
    [
        ("french", "les chaussures vertes", "np [HEAD:chaussure, mod:<[HEAD:"),
        ("french", "Marie la lui a donnée.", "ii:[HEAD:pro, gender:fm], iii:[HEAD:pro]"),
        ("french", "Je ne l'aime pas.", "i:[HEAD:pro, person:one], ii:[HEAD:pro], neg:yes]"),
        ("french", "Le Corbusier dort.", 'i:[FORM:"Le Corbusier"]'),
        ("french", "Donne-le-moi.", "illocution:order"),
        ("english", "an old car", "np [HEAD:car, def:no, mod:<[HEAD:old]>]"),
        ("english", "the teachers' car", "owner:[HEAD:teacher, number:pl]"),
    ],
)
def test_finished_text_parses_and_comes_back(cli, grammar, text, reading):
    start = "sentence" if text.endswith(".") else "np"
    parsed = cli("parse", "-g", grammar, "--start", start, "--first", text)
    assert parsed.exit_code == 0 and reading in parsed.stdout
    assert text in cli("generate", "-g", grammar, input=parsed.stdout).stdout.splitlines()


@pytest.mark.parametrize(("name", "step"), [("tutorial", 1), ("french", 24), ("english", 24)])
def test_examples_make_the_round_trip(name, step):
    grammar = elvex2pl.load(name)
    examples = read_examples(find_sources(name).folder / f"{name}.examples")
    cases = [(example.input.split()[0], text) for example in examples for text in example.required]
    for start, text in cases[::step]:
        readings = list(islice(grammar.parse(text, start), 3))
        assert readings, text
        assert all(text in grammar.generate(reading) for reading in readings)


@pytest.mark.parametrize(
    ("grammar", "start", "text", "message"),
    [
        ("french", "np", "les chaussures verts", "the features clash"),
        ("french", "sentence", "Marie mange une zorglub.", 'unknown word "zorglub"'),
        ("french", "sentence", "Marie dorment.", 'the features clash at "dorment."'),
        ("french", "np", "le arbre", 'writes these words as "l\'arbre"'),
        ("tutorial", "NP", "le chien le chat", 'no rule can go on with "le", word 3'),
        ("tutorial", "NP", "le petit", "the text ends before NP is complete"),
        ("tutorial", "NP", "", "the text ends before NP is complete"),
        ("tutorial", "NP", "le chien'),halt,(\"", "unknown word"),
    ],
)
def test_a_failure_says_why(cli, grammar, start, text, message):
    result = cli("parse", "-g", grammar, "--start", start, text)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_json_readings_are_inputs_of_generate(cli):
    parsed = cli("parse", "-g", "tutorial", "--start", "NP", "--format", "jsonl", "des chats")
    features = {"HEAD": "cat", "def": "no", "number": "pl"}
    assert json.loads(parsed.stdout) == {"symbol": "NP", "features": features}
    assert cli("generate", "-g", "tutorial", input=parsed.stdout).stdout == "des chats\n"


def test_a_reading_that_elvex_cannot_write_comes_as_json(cli, write_grammar):
    folder = write_grammar("@grammar S → w { ↓1 = ↑; }", "@lexicon FORM w;")
    parsed = cli("parse", "-g", folder, "--start", "S", "--first", 'Ke"ha')
    assert json.loads(parsed.stdout)["features"] == {"FORM": 'Ke"ha'}
    assert cli("generate", "-g", folder, input=parsed.stdout).stdout == 'Ke"ha\n'


def test_a_bad_line_of_standard_input_does_not_stop_the_others(cli):
    result = cli("parse", "-g", "tutorial", "--start", "NP", input="le zog\n\nle chat\n")
    assert (result.exit_code, result.stdout) == (1, "NP [HEAD:cat, def:yes, number:sg]\n")


def test_running_out_of_time_is_a_limit(cli):
    text = "Marie dit que " * 12 + "Pierre dort dort."
    result = cli("parse", "-g", "french", "--start", "sentence", "--max-seconds", "0.01", text)
    assert result.exit_code == 3 and "--max-seconds" in result.stderr


def test_a_rule_file_of_post_editing_is_undone(cli, write_grammar, tmp_path):
    folder = write_grammar("S → p d { ↓1 = []; ↓2 = []; }", "in p; dem d;")
    (rules := tmp_path / "edits").write_text("\\bin dem\\b => im\n")
    assert cli("parse", "-g", folder, "--start", "S", "--postedit", rules, "im").stdout == "S []\n"


def test_query_offers_parse(cli):
    result = cli("query", "-g", "tutorial", "parse('NP', ['HEAD':H|_], \"un chat\")")
    assert result.stdout.strip() == "H = cat"
