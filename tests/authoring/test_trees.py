"""``Grammar.derivations``, and ``tree`` in every format but HTML."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import elvex2pl
from elvex2pl.authoring.trees.reading import Search, input_trees
from elvex2pl.authoring.trees.views import rendered
from elvex2pl.postedit.editor import RAW

DOG = "NP [HEAD:dog, def:yes, number:sg]"
NASTY = '</text>"\\N &amp; <b>\x1b[2J'
NASTY_LEXICON = '"</text>\\"\\\\N &amp; <b>\x1b[2J" w;'
ONE_WORD = "S → w { ↓1 = []; }"


def test_a_tree_is_typed():
    (tree,) = elvex2pl.load("tutorial").derivations("NP", {"HEAD": "dog"}, text="le chien")
    assert isinstance(tree, elvex2pl.Derivation)
    assert [(node.category, node.rule, node.line) for node in tree.subtrees()] == [
        ("NP", "NP → det Nominal", 3),
        ("det", None, 2),
        ("Nominal", "Nominal → noun", 26),
        ("noun", None, 9),
    ]
    assert tree.inherited == {"HEAD": "dog"}
    assert tree.children[1].synthesized == {"gender": "m", "number": "sg"}


def test_every_kind_of_value_is_shown_as_written(make_grammar):
    given = 'S [HEAD:h, a:x|y, b:"s", c:NIL, d:<1, [e:2.5]>, f:$open, g:<>, a:again]'
    program = make_grammar(ONE_WORD, "a w;", dialect="2.27")._program
    trees = input_trees(program, program.read_input(given), Search(RAW), 20, 5)
    assert f"↑ {given[2:]}" in rendered([trees], "text", features=True)


def test_the_root_has_the_finished_text_and_is_found_by_it():
    english, given = elvex2pl.load("english"), "np [HEAD:car, def:no, mod:<[HEAD:old]>]"
    for text in (None, "an old car", "a old car"):
        (tree,) = english.derivations(given, text=text)
        assert (tree.text, tree.children[0].text) == ("an old car", "a old car")
    assert list(english.derivations(given, text="the old car")) == []


def test_a_rule_made_of_classes_names_them_and_its_own_line(cli, write_grammar):
    folder = write_grammar("@class Plain → word:w { ↓word = []; }\n\nS = Plain;", "a w;")
    assert "S → w  g.rules:3 (Plain)" in cli("tree", "-g", folder, "S []").stdout


def test_ambiguity_does_not_hide_later_texts(cli, write_grammar):
    rules = "S → " + "e " * 60 + "w {" + "".join(f"↓{n} = [];" for n in range(1, 62)) + "}"
    folder = write_grammar(rules, "x e [n:1]; x e [n:2]; a w; b w; c w;")
    done = cli("tree", "-g", folder, "S []", "--format", "json", "--per-text", 2, "--limit", 2)
    (result,) = json.loads(done.stdout)["inputs"]
    assert [(x["text"][-1], len(x["trees"]), x["more"]) for x in result["texts"]] == [
        ("a", 2, True),
        ("b", 2, True),
    ]
    assert result["more"] and "--limit" in done.stderr and "--per-text" in done.stderr


def test_equal_subtrees_stand_once_in_json(cli, write_grammar, ten_words):
    folder = write_grammar("S → w w { ↓1 = []; ↓2 = []; }", ten_words)
    data = json.loads(cli("tree", "-g", folder, "S []", "--format", "json").stdout)
    nodes = data["nodes"]
    assert (len(nodes), len(data["rules"]), data["features"]) == (110, 1, [{}])
    for found in data["inputs"][0]["texts"]:
        words = [nodes[child]["text"] for child in nodes[found["trees"][0]]["children"]]
        assert " ".join(words) == found["text"]


@pytest.mark.parametrize("format_", ["text", "json", "dot", "svg", "html"])
def test_a_deep_tree_is_shown(cli, write_grammar, format_):
    rules = """S → w S { [n:$n]; attest $n > 1; $m = $n - 1; ↓1 = []; ↓2 = [n:$m]; }
               S → w { [n:1]; ↓1 = []; }"""
    done = cli("tree", "-g", write_grammar(rules, "zz w;"), "S [n:1200]", "--format", format_)
    assert done.exit_code == 0 and done.stdout.count("zz") >= 1200


def test_text_stays_text_in_the_terminal_and_in_svg(cli, write_grammar):
    folder, shown = write_grammar(ONE_WORD, NASTY_LEXICON), NASTY.replace("\x1b", "\\u001b")
    assert cli("tree", "-g", folder, "S []").stdout.startswith(shown + "\n")
    picture = ElementTree.fromstring(cli("tree", "-g", folder, "S []", "--format", "svg").stdout)
    assert [x.text for x in picture.findall(".//{*}text")] == [shown, "S", "w", shown]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_the_text_as_it_is(cli, write_grammar):
    folder = write_grammar(ONE_WORD, NASTY_LEXICON)
    given = f'S [long:"{"é" * 20_000}"]'
    source = cli("tree", "-g", folder, given, "--format", "dot").stdout
    drawn = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    texts = [x.text for x in ElementTree.fromstring(drawn.stdout).findall(".//{*}text")]
    assert texts.count(NASTY.replace("\x1b", "\\u001b")) == 2


def test_the_suffix_chooses_the_format(cli, tmp_path):
    assert cli("tree", "-g", "tutorial", DOG, "-o", tmp_path / "t.svg").stdout == ""
    assert (tmp_path / "t.svg").read_text(encoding="utf-8").startswith("<svg")


def test_a_source_is_never_overwritten(cli, write_grammar):
    folder = write_grammar(ONE_WORD, "a w;")
    assert cli("tree", "-g", folder, "S []", "-o", folder / "g.rules").exit_code == 2
    assert (folder / "g.rules").read_text(encoding="utf-8") == ONE_WORD


def test_no_text_points_to_explain(cli):
    done = cli("tree", "-g", "tutorial", DOG, "NP [HEAD:house, gender:m]")
    assert done.exit_code == 1 and "le chien" in done.stdout
    assert "explain -g tutorial 'NP [HEAD:house, gender:m]'" in done.stderr


def test_the_trees_found_before_a_limit_are_kept(cli, write_grammar, ten_words):
    rules = "S → " + "w " * 9 + "{" + "".join(f"↓{n} = [];" for n in range(1, 10)) + "}"
    options = ["--format", "json", "--limit", 10**8, "--max-seconds", 1]
    done = cli("tree", "-g", write_grammar(rules, ten_words), "S []", *options)
    (result,) = json.loads(done.stdout)["inputs"]
    assert done.exit_code == 3 and result["texts"] and result["more"]
