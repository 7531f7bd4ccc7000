"""Grammars that extend others: their files, what they inherit, and every command on them."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import elvex2pl
from elvex2pl.folders import SHIPPED
from elvex2pl.tables import prepare

BASE = {
    "base/grammar.toml": 'rules = "r"\nlexicon = "l"\nmacros = "m"\nexamples = "e"\n'
    'pattern = "p"\nmorpho = "f"\npostedit = "en"',
    "base/r": "NP → det n { ↓1 = []; ↓2 = ↑; }\n#include more",
    "base/more": "Unused → n { ↓1 = ↑; }",
    "base/l": "a det; cat n [HEAD:cat, @sg];",
    "base/m": "@sg = [number:sg];",
    "base/e": "NP [HEAD:cat]\n  = a cat",
    "base/p": "OWL\tn\towl\t[]\n",
    "base/f": "owl\tn\towl\t[@sg]\n",
}
MINE = {
    "mine/grammar.toml": 'extends = "../base"\nrules = "r"\nlexicon = ["l", "l2"]\nmacros = ["m"]\n'
    'pattern = ["p", "p2"]\nmorpho = "f"\nexamples = ["e", "e2"]',
    "mine/r": "Pair → NP and NP { [i:$a, ii:$b]; ↓1 = $a; ↓2 = []; ↓3 = $b; }",
    "mine/l": "emu n [HEAD:emu, @bird];",
    "mine/l2": "and and;",
    "mine/m": "@bird = [flies:no, @sg];",
    "mine/p": "BIRD\tn\towl\t[]\n",
    "mine/p2": "ANT\tn\tant\t[]\n",
    "mine/f": "// ants\nant\tn\tant\t[@sg]\n",
    "mine/e": "NP [HEAD:emu]\n  = an emu",
    "mine/e2": "Pair [i:[HEAD:cat], ii:[HEAD:ANT]]\n  = a cat and an ant",
}
PAIR = "Pair [i:[HEAD:emu], ii:[HEAD:ANT]]"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n", encoding="utf-8")


def texts(grammar, given, **options):
    return list(elvex2pl.load(grammar, **options).generate(given))


def refusal(grammar, **options):
    with pytest.raises(elvex2pl.ElvexError) as caught:
        elvex2pl.load(grammar, **options)
    return str(caught.value)


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(BASE | MINE)


@pytest.fixture(params=["inline", "indexed"])
def either_store(request, monkeypatch):
    if request.param == "indexed":
        monkeypatch.setattr(prepare, "INLINE_LINES", 0)


def test_files_of_every_kind_add_to_those_of_the_base(either_store):
    grammar = elvex2pl.load("mine")
    assert list(grammar.generate(PAIR)) == ["an emu and an ant"]
    assert list(grammar.generate("NP [HEAD:OWL]")) == ["an owl"]
    assert list(grammar.generate("NP [HEAD:BIRD]")) == ["an owl"]
    assert set(grammar.parse("an owl", "NP")) == {"NP [HEAD:OWL]", "NP [HEAD:BIRD]"}
    for head, place in ("OWL", ("base/f", 1)), ("ANT", ("mine/f", 2)):
        word = next(grammar.derivations(f"NP [HEAD:{head}]")).children[1]
        assert (word.file, word.line) == place


def test_a_bad_row_is_reported_in_its_own_table(either_store, cli):
    write({"mine/p2": "ANT\tn\tant\t[]\nBEE\tn\tbee\t[a:\nnonsense"})
    report = cli("check", "-g", "mine").stdout
    assert "mine/p2:2:" in report and "mine/p2:3:" in report


def test_a_word_of_a_table_is_replaced(either_store, cli):
    write({"mine/l": "@replace hooter n [HEAD:OWL];"})
    grammar = elvex2pl.load("mine")
    assert list(grammar.generate("NP [HEAD:OWL]")) == ["a hooter"]
    assert list(grammar.parse("an owl", "NP")) == ["NP [HEAD:BIRD]"]
    assert texts("base", "NP [HEAD:OWL]") == ["an owl"]
    assert "the n OWL is replaced in the base's tables" in cli("expand", "-g", "mine").stderr


def test_a_chain_may_be_of_any_depth_and_have_no_files():
    write({f"g{n + 1}/grammar.toml": f'extends = "../g{n}"' for n in range(1200)})
    write({"g0/grammar.toml": 'extends = "../mine"'})
    assert list(pickle.loads(pickle.dumps(elvex2pl.load("g1200"))).generate(PAIR))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('extends = "../mine"', "extend each other in a circle: mine → base → mine"),
        ('extends = "."', "extend each other in a circle: base → base"),
        ('extends = "englsh"', "Did you mean english?"),
        ('extends = ""', "cannot extend an empty name"),
        ('extends = "r"', "cannot extend r: this is a file"),
        ('extends = ["english"]', "the value of extends must be one text"),
        ('rules = ["r", 1]', "or a list of such"),
    ],
)
def test_a_mistake_in_a_base_is_placed(line, message):
    write({"base/grammar.toml": line})
    assert message in refusal("mine")
    assert refusal("mine").startswith("base/grammar.toml:1: error:")


def test_post_editing_is_inherited_from_its_own_folder_or_turned_off():
    write({"base/grammar.toml": BASE["base/grammar.toml"].replace('"en"', '"edits"')})
    write({"base/edits": "^a => one"})
    assert texts("mine", "NP [HEAD:emu]") == ["one emu"]
    write({"mine/grammar.toml": MINE["mine/grammar.toml"] + '\npostedit = ""'})
    assert texts("mine", "NP [HEAD:emu]") == ["a emu"]


def test_the_base_alone_shows_the_dialect():
    write({"mine/l2": "and and; order n [HEAD:order];"})
    assert elvex2pl.load("mine").dialect == "2.28"
    write({"base/l": "a det; order n [HEAD:order];", "mine/l2": "and and; x n [HEAD:well-known];"})
    assert elvex2pl.load("mine").dialect == "2.27"
    write({"fr/grammar.toml": 'extends = "french"\ndialect = "2.27"'})
    assert "An extension has the dialect of its base" in refusal("fr")


def test_an_edit_of_a_base_is_seen(cli):
    def said(head):
        return cli("generate", "-g", "mine", f"NP [HEAD:{head}]").stdout

    assert (said("cat"), said("OWL")) == ("a cat\n", "an owl\n")
    write({"base/l": "the det; cat n [HEAD:cat];"})
    assert said("cat") == "the cat\n"
    write({"base/f": "Owl\tn\towl\t[]\n"})
    assert said("OWL") == "the Owl\n"
    write({"base/l3": "my det;", "base/grammar.toml": 'rules = "r"\nlexicon = "l3"\nmacros = "m"'})
    assert said("emu") == "my emu\n"


def test_a_pickle_is_whole_without_the_files(tmp_path):
    write({"x": "@replace hooter n [HEAD:OWL];"})
    stored = pickle.dumps(elvex2pl.load("mine", add_lexicon="x"))
    for folder in ("base", "mine"):
        shutil.rmtree(folder)
    Path("x").unlink()
    script = """import pickle, sys
g = pickle.load(sys.stdin.buffer)
for head in "OWL", "BIRD", "ANT": print(*g.generate(f"NP [HEAD:{head}]"))"""
    done = subprocess.run([sys.executable, "-c", script], input=stored, capture_output=True)
    assert (done.stdout, done.stderr) == (b"a hooter\nan owl\nan ant\n", b"")


def test_confinement_allows_a_shipped_base_and_one_inside():
    assert "../base is outside the grammar's folder" in refusal("mine", confine=True)
    write({"grammar.toml": 'extends = "mine"'})
    assert texts(".", PAIR, confine=True) == ["an emu and an ant"]
    write({"en/grammar.toml": 'extends = "english"\nrules = "r"', "en/r": ""})
    assert texts("en", "np [HEAD:dog, number:pl, def:yes]", confine=True) == ["the dogs"]
    write({"en/r": f'#include "{SHIPPED / "tutorial" / "tutorial.rules"}"'})
    assert "to which #include is confined" in refusal("en", confine=True)
    Path("en/english").symlink_to("../base")
    assert "english is outside the grammar's folder" in refusal("en", confine=True)


def test_a_confined_added_file_includes_only_from_its_own_folder():
    write({"x/l": "#include words", "x/words": "dog n [HEAD:dog];", "y/l": "#include ../x/words"})
    assert texts("base", "NP [HEAD:dog]", add_lexicon="x/l", confine=True) == ["a dog"]
    assert "confined" in refusal("base", add_lexicon=["x/l", "y/l"], confine=True)


def test_added_files_extend_the_named_grammar(cli):
    write({"w": "emu n [HEAD:emu, @sg];"})
    adding = ["--add-rules", "mine/r", "--add-lexicon", "w", "--add-lexicon", "mine/l2"]
    given = "Pair [i:[HEAD:emu], ii:[HEAD:cat]]"
    done = cli("generate", "-g", "base", *adding, given)
    assert (done.stdout, done.stderr) == ("an emu and a cat\n", "")
    assert " ".join(adding) in cli("generate", "-g", "base", *adding, "NP [HEAD:yak]").stderr
    assert cli("test", "-g", "base", *adding).stdout.startswith("Rules that no example used:")
    assert texts("base", given, add_rules=Path("mine/r"), add_lexicon=["w", "mine/l2"])
    assert "--add-lexicon" in cli("generate", "-g", "base", "--lexicon", "w", given).stderr


def test_check_and_test_speak_of_the_extension_alone(cli):
    assert "base/more:1:1: warning" in cli("check", "-g", "base").stdout
    assert cli("check", "-g", "mine").stdout == ""
    assert cli("test", "-g", "mine").stdout == "2 of 2 examples passed, using 1 of 1 rules.\n"
    write({"mine/r": MINE["mine/r"] + "\ndet → Missing { ↓1 = []; }"})
    report = cli("check", "-g", "mine").stdout
    assert "mine/r:2:7: error: Missing has no rule" in report
    assert "base/l:1:1: warning: det has rules, so its words are never used" in report
    assert "base/more" not in report
    write({"base/more": "Broken →"})
    assert "base/" in cli("check", "-g", "mine").stdout


def test_expand_prints_the_merged_grammar(cli):
    write({"mine/l2": "and and; @replace kitten n [HEAD:cat];"})
    for part in ("rules", "lexicon"):
        write({part: cli("expand", "-g", "mine", "--part", part).stdout})
    given = "Pair [i:[HEAD:emu], ii:[HEAD:cat]]"
    assert texts(None, given, rules="rules", lexicon="lexicon") == ["a emu and a kitten"]


@pytest.mark.parametrize("form", [("-o", "out/mine.pl"), ("--split", "out")])
def test_a_compiled_file_is_the_same_anywhere(either_store, form, cli, tmp_path, monkeypatch):
    for folder in ("base", "mine"):
        shutil.copytree(folder, f"far/away/{folder}")
    Path("out").mkdir()
    assert cli("compile", "-g", "mine", *form).exit_code == 0
    first = {path: path.read_bytes() for path in Path("out").glob("mine.*")}
    assert cli("compile", "-g", tmp_path / "far/away/mine", *form).exit_code == 0
    assert first == {path: path.read_bytes() for path in first}
    text = Path("out/mine.pl").read_text(encoding="utf-8")
    assert all(name in text for name in ("'<base>/r':1", " r:1", "'<base>/f'"))
    goal = "finished_text('Pair', [i:['HEAD':'OWL'], ii:['HEAD':'ANT']], Text), writeln(Text)"
    words = ["swipl", "-f", "none", "-g", goal, "-t", "halt", "out/mine.pl"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("an owl and an ant\n", "")


def test_compile_spares_the_files_of_a_base(cli):
    for name in ("base/grammar.toml", "base/more", "base/f"):
        assert "own files" in cli("compile", "-g", "mine", "-o", name).stderr


@pytest.mark.parametrize(("base", "written"), [("english", "english"), ("mine", "../../mine")])
def test_new_starts_an_extension_that_works(cli, base, written):
    assert cli("new", "deep/fresh", "--extends", base).exit_code == 0
    assert f'extends = "{written}"' in Path("deep/fresh/grammar.toml").read_text(encoding="utf-8")
    assert cli("test", "-g", "deep/fresh").stdout == "1 of 1 examples passed.\n"
    assert "nothing to report" in cli("check", "-g", "deep/fresh").stderr


def test_new_writes_nothing_for_an_unknown_base(cli):
    assert "Did you mean english?" in cli("new", "fresh", "--extends", "englsh").stderr
    assert not Path("fresh").exists()


def test_a_query_finishes_texts_as_the_base_does(ask):
    assert ask("mine", "finished_text('NP', ['HEAD':emu], Text)") == [{"Text": "an emu"}]
