"""``elvexlexicon`` and ``elvexbuildlexicon``, and grammars that use what they build."""

import os
import struct
from pathlib import Path

import pytest

from elvex2pl import engine
from elvex2pl.errors import ElvexError
from elvex2pl.loading.program import Program
from elvex2pl.storage.sources import Sources

LISTED = (
    "n#CAT\t=>\tchats#[HEAD:CAT, z:b|a, s:[y:$V, x:2], num:pl, l:<[k:v, a:w],b>]"
    '|chat#[HEAD:CAT, z:a, s:[y:$V], num:sg, note:"le chat"]\n'
)


@pytest.fixture(autouse=True)
def sources(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "m": "@sg = [num:sg];",
        "p": "CAT\tn\tchat\t[z:b|a, s:[y:$V], HEAD:CAT]\nGHOST\tn\tnone\t[]\n",
        "f": 'chat\tn\tchat\t[@sg, z:a, note:"le chat"]\nclash\tn\tchat\t[z:c]\n'
        "chats\tn\tchat\t[num:pl, s:[x:2], l:<[k:v, a:w], b>]\n",
        "e": "n#cat\tcat#[PRED:cat,n:sg]\nn#cat\tcats#[PRED:cat,n:pl]\nn#pet\nn#de\tde#[de,e]\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "out").mkdir()


def words(prefix, given, dialect="2.28"):
    Path("rules").write_text("@grammar " * (dialect == "2.10") + "S → n { ↓1 = ↑; }", "utf-8")
    program = Program(Sources(Path("rules"), built=Path(prefix), dialect=dialect))
    walk = f"{engine.require('forest/texts')}:forest_text(Forest, [], Text)"
    goal = f"{program.forest_goal(program.read_input(given))}, {walk}"
    return sorted(engine.stream(goal, "Text"))


def write_as_elvex(prefix, width):
    """Write the keys n#a, with two entries, and n#b, in the layout of Elvex's own files."""
    nodes = [(1, -1, -1, 0), (2, -1, -1, 110), (3, -1, -1, 35), (-1, 4, 0, 97), (-1, -1, 2, 98)]
    links = [(1, 8), (-1, 0), (-1, 16)]
    numbers = [-1, len(nodes), len(links), *sum(nodes, ()), *sum(links, ()), 0]
    code = "i" if width == 4 else "q"
    with open(f"{prefix}.fsa", "wb") as tree, open(f"{prefix}.tbl", "wb") as strings:
        tree.write(struct.pack(f"<i{len(numbers)}{code}", width, *numbers))
        strings.write("x#[f:v]\0y#[f:w]\0é#[]\0".encode())


@pytest.mark.parametrize(
    "flags",
    [
        "-cld out -clf w -macrosFile m -patternFile p -morphoFile f",
        "-compactedLexiconDirectory out -compactedLexiconFile w -macrosFile m -patternFile p"
        " -morphoFile f",
        "--clf out/w --macros-file m --pattern-file p --morpho-file f",
        "--compacted-lexicon-file out/w --macros-file m --pattern-file p --morpho-file f",
    ],
)
def test_a_built_lexicon_needs_its_sources_no_more(cli, flags):
    built = cli("elvexlexicon", *flags.split(), "build")
    assert (built.output, built.exit_code, os.listdir("out")) == ("", 0, ["w.idx"])
    for name in "mpf":
        os.remove(name)
    assert cli("elvexlexicon", "--clf", "out/w", "list").stdout == LISTED
    assert words("out/w", "S [HEAD:CAT, num:sg]") == ["chat"]
    consulted = cli("elvexlexicon", "--clf", "out/w", "consult", input="n#GHOST n#CAT\n\n")
    assert consulted.stdout == "UNKNOWN\n" + LISTED.split("\t")[2]


def test_the_entries_of_2_10_are_built_consulted_and_tested(cli):
    place = ["elvexbuildlexicon", "-d", "out", "-f", "w"]
    built = cli(*place, "build", "e")
    assert (built.exit_code, built.stderr.count("e:4:")) == (0, 1)
    assert cli(*place, "consult", input="n#cat\nn#pet\n\nn#ca\n").stdout.splitlines() == [
        "cats#[PRED:cat,n:pl]|cat#[PRED:cat,n:sg]",
        "cats#[PRED:cat,n:pl]",
        "UNKNOWN",
        "UNKNOWN",
    ]
    assert cli(*place, "test").stderr == built.stderr
    assert words("out/w", "S [PRED:cat, n:pl]", "2.10") == ["cats"]


def test_a_grammar_sees_the_latest_build(cli):
    def build(word):
        with open("f", "w") as morpho:
            morpho.write(f"{word}\tn\tnone\t[]\n")
        cli("elvexlexicon", "--clf", "w", "--pattern-file", "p", "--morpho-file", "f", "build")

    build("ghost")
    assert words("w", "S [HEAD:GHOST]") == ["ghost"]
    build("spectre")
    assert words("w", "S [HEAD:GHOST]") == ["spectre"]
    os.utime("w.idx", (0, 0))
    write_as_elvex("w", 4)
    assert words("w", "S [HEAD:b]") == ["é"]


@pytest.mark.parametrize("width", [4, 8])
def test_elvex_s_own_files_are_read(cli, width, storage):
    write_as_elvex("w", width)
    listed = cli("elvexlexicon", "--clf", "w", "list").stdout
    assert listed == "n#a\t=>\ty#[f:w]|x#[f:v]\nn#b\t=>\té#[]\n"
    assert words("w", "S [HEAD:a, f:w]") == ["y"]


@pytest.mark.parametrize("suffix", ["fsa", "tbl"])
def test_damaged_files_of_elvex_say_how_to_rebuild(suffix):
    write_as_elvex("w", 4)
    os.truncate(f"w.{suffix}", 12)
    with pytest.raises(ElvexError, match="damaged.*\n.*elvexlexicon --clf PREFIX"):
        words("w", "S [HEAD:a]")


def test_the_action_test_notices_damage(cli):
    cli("elvexbuildlexicon", "-f", "w", "build", "e")
    os.truncate("w.idx", 300)
    result = cli("elvexbuildlexicon", "-f", "w", "test")
    assert (result.exit_code, "truncated or damaged" in result.stderr) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("list", "Missing option"),
        ("--clf w make", "'make' is not one of"),
        ("--clf w list", "there is no such lexicon"),
        ("--clf w list e", "e has no use"),
        ("--clf w build", "build needs --pattern-file"),
        ("--clf w --pattern-file p build", "morpho is missing"),
        ("--clf w build absent", "absent: error: cannot read"),
        ("--clf absent/w build e", "cannot write the lexicon index"),
    ],
)
def test_a_mistake_has_the_original_s_status(cli, arguments, message):
    result = cli("elvexlexicon", *arguments.split())
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
