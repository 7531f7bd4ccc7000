"""A stored extension still opens. Add to these files; never change or remove one."""

import subprocess
import sys
from pathlib import Path

import elvex2pl

FOLDER = Path(__file__).parent / "extension"
INPUTS = ["NP [HEAD:OWL]", "NP [HEAD:BIRD]"]
TEXTS = "an old hooter\nan old owl\n"


def test_a_grammar_toml_with_extends_and_lists_opens(cli):
    assert cli("generate", "-g", FOLDER, *INPUTS).stdout == TEXTS


def test_the_options_and_keywords_remain(cli):
    base, rules, words = FOLDER.parent / "v1", FOLDER / "x.rules", FOLDER / "y.lexicon"
    adding = ["--add-rules", rules, "--add-lexicon", words]
    assert cli("generate", "-g", base, *adding, INPUTS[0]).stdout == "an old owl\n"
    grammar = elvex2pl.load(base, add_rules=rules, add_lexicon=[words])
    assert list(grammar.generate(INPUTS[0])) == ["an old owl"]


def test_a_pickled_extension_opens_without_its_files(tmp_path):
    script = """import pickle, sys
grammar = pickle.load(sys.stdin.buffer)
for given in sys.argv[1:]: print(*grammar.generate(given))"""
    stored = (FOLDER / "grammar.pickle").read_bytes()
    words = [sys.executable, "-c", script, *INPUTS]
    done = subprocess.run(words, input=stored, capture_output=True, cwd=tmp_path)
    assert (done.stdout.decode(), done.stderr) == (TEXTS, b"")
