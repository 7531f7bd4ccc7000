"""What a release promised keeps working. Add to these files and lists; never change or remove."""

import re
from pathlib import Path

import elvex2pl
from elvex2pl.cli import COMMANDS
from elvex2pl.folders import RUNTIME

V1 = Path(__file__).parent / "v1"


def test_a_grammar_toml_of_format_1_opens():
    assert list(elvex2pl.load(V1).generate("NP [HEAD:OWL]")) == ["an owl"]


def test_a_built_lexicon_of_version_1_opens(cli):
    files = ["--rules-file", V1 / "g.rules", "--lexicon-file", V1 / "g.lexicon"]
    assert cli("elvex", *files, "--clf", V1 / "built", "NP [HEAD:OWL]").stdout == "a owl\n"
    assert (
        "owl#[animal:yes, number:sg]" in cli("elvexlexicon", "--clf", V1 / "built", "list").stdout
    )


def test_the_python_names_remain():
    names = "Answer Derivation Diagnostic Discourse ElvexError ElvexWarning Grammar LimitError"
    methods = "generate generate_many count sample best derivations explain parse"
    assert {*names.split(), "Limits", "load"} <= set(elvex2pl.__all__)
    assert set(methods.split()) <= set(dir(elvex2pl.Grammar))


def test_the_commands_remain():
    ours = "generate parse describe new check explain test tree query repl compile expand"
    originals = "elvex elvexdebug elvexlexicon elvexbuildlexicon elvexpostedition"
    others = "import-lexicon elvexpostedition_en elvexpostedition_fr"
    assert set(f"{ours} {originals} {others}".split()) <= set(COMMANDS)


def test_the_exported_predicates_remain():
    header = (RUNTIME / "interface.pl").read_text(encoding="utf-8").partition("]).")[0]
    released = (V1 / "predicates.txt").read_text(encoding="utf-8").split()
    assert set(released) <= set(re.findall(r"\w+//?\d+", header))
