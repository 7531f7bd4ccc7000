"""The life of an index: built once, rebuilt when it must be, and never misread."""

import os
import pty
import random
import subprocess

import pytest

from elvex2pl import engine
from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import find_sources
from elvex2pl.syntax.prolog_text import quote_atom
from elvex2pl.tables import TableSources, prepare, prepare_tables
from elvex2pl.tables.index import open_index

BIG = "".join(f"n#h{n}\tw{n}#[PRED:h{n},num:sg]\n" for n in range(prepare.INLINE_LINES + 1))


@pytest.fixture
def index(tmp_path, indexed):
    source = tmp_path / "words"
    source.write_text("".join(f"n#h{n}\tw{n}#[PRED:h{n},num:sg]\n" for n in range(100)))
    return prepare_tables(TableSources(entries=source), DIALECTS["2.10"], {}, cache=tmp_path).index


def index_of(folder):
    return GrammarFiles(find_sources(folder)).tables().index.path


def lookups(index):
    """Ask for every key, and give the records found or the error's message."""
    records = f"index_records({quote_atom(str(index.path))}, {index.header}, Key, Records)"
    goal = f"""between(0, 99, N), format(string(Key), "n\\th~d\\tentries", [N]),
        catch({engine.require("lexicon/table_index")}:{records},
              elvex2pl(mistake, _, Records), true)"""
    return list(engine.stream(goal, "Records"))


def test_a_change_of_rules_keeps_the_index_and_a_change_of_rows_is_seen(noun_grammar, cli):
    folder = noun_grammar(entries=BIG)
    assert cli("generate", "-g", folder, "S [PRED:h7]").stdout == "w7\n"
    before = index_of(folder).stat()
    (folder / "g.rules").write_text("@grammar\nS → n n { ↓1 = ↑; ↓2 = ↑; }", encoding="utf-8")
    assert cli("generate", "-g", folder, "S [PRED:h7]").stdout == "w7 w7\n"
    after = index_of(folder).stat()
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    (folder / "g.entries").write_text(BIG.replace("w7#", "v7#"))
    assert cli("generate", "-g", folder, "S [PRED:h7]").stdout == "v7 v7\n"


def test_a_change_of_macros_is_seen(noun_grammar, cli, indexed):
    folder = noun_grammar(pattern="H\tn\tl\t[@m]\n", morpho="x\tn\tl\t[]\n", macros="@m = [f:a];")
    assert cli("generate", "-g", folder, "S [HEAD:H, f:b]").stdout == ""
    (folder / "g.macros").write_text("@m = [f:b];")
    assert cli("generate", "-g", folder, "S [HEAD:H, f:b]").stdout == "x\n"


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.unlink(),
        lambda path: os.truncate(path, 200),
        lambda path: path.write_bytes(path.read_bytes().replace(b'"y"', b'"z"')),
    ],
    ids=["deleted", "truncated", "altered"],
)
def test_a_damaged_index_in_the_cache_is_built_again(noun_grammar, cli, indexed, damage):
    folder = noun_grammar(entries="n#a\tx#[]\nn#b\ty#[]\n")
    assert cli("generate", "-g", folder, "S [PRED:a]").stdout == "x\n"
    damage(index_of(folder))
    assert cli("generate", "-g", folder, "S [PRED:b]").stdout == "y\n"


def test_prolog_never_believes_a_damaged_byte(index):
    whole, right = index.path.read_bytes(), lookups(index)
    assert all(f'"w{n}"' in "".join(records) for n, records in enumerate(right))
    chance = random.Random(1)
    refused = 0
    for _ in range(40):
        place, size = chance.randrange(len(whole) - 16), chance.choice([1, 1, 16])
        patch = chance.choice([bytes(size), chance.randbytes(size)])
        index.path.write_bytes(whole[:place] + patch + whole[place + size :])
        for found, expected in zip(lookups(index), right, strict=True):
            assert found == expected or found.startswith("the lexicon index")
            refused += found != expected
    assert refused


def test_an_index_of_a_newer_format_says_so(index):
    index.path.write_bytes(index.path.read_bytes().replace(b"index(1,", b"index(2,"))
    assert "newer elvex2pl" in lookups(index)[0]
    with pytest.raises(ElvexError, match="format 2, from a newer elvex2pl"):
        open_index(index.path)


def test_a_failed_build_leaves_the_old_index_and_no_draft(index, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("elvex2pl.tables.index.IndexWriter.finish", full_disk)
    (tmp_path / "words").write_text("n#a\tx#[]\n")
    with pytest.raises(ElvexError, match="cannot write the lexicon index: No space left"):
        sources = TableSources(entries=tmp_path / "words")
        prepare_tables(sources, DIALECTS["2.10"], {}, cache=tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"words", index.path.name}


def test_old_versions_do_not_pile_up(index, tmp_path):
    for number in range(6):
        (tmp_path / "words").write_text(f"n#a\tx{number}#[]\n")
        sources = TableSources(entries=tmp_path / "words")
        prepare_tables(sources, DIALECTS["2.10"], {}, cache=tmp_path)
    assert len(list(tmp_path.glob("*.index"))) == 3


def test_plain_swipl_finds_the_companion_beside_the_program(noun_grammar, cli, tmp_path):
    def run():
        goal = "generate('S', ['PRED':h42], Text), writeln(Text)"
        words = ["swipl", "-q", "-f", "none", "-g", goal, "-t", "halt", moved / "g.pl"]
        done = subprocess.run(words, capture_output=True, text=True, timeout=60, cwd="/")
        return done.stdout + done.stderr

    (tmp_path / "first").mkdir()
    result = cli("compile", "-g", noun_grammar(entries=BIG), "-o", tmp_path / "first" / "g.pl")
    assert result.exit_code == 0
    moved = (tmp_path / "first").rename(tmp_path / "it's moved")
    assert run() == "w42\n"
    os.truncate(moved / "g.index", 5000)
    assert "g.index is truncated or damaged" in run()
    (moved / "g.index").unlink()
    assert "needs it in the same folder" in run()


def test_small_tables_compile_to_one_file(noun_grammar, cli, tmp_path):
    cli("compile", "-g", noun_grammar(entries="n#a\tx#[f:v]\n"), "-o", tmp_path / "g.pl")
    assert [path.name for path in tmp_path.iterdir()] == ["g.pl"]
    assert 'table_row(entries, n, a, "x", []-fs{f: v}' in (tmp_path / "g.pl").read_text("utf-8")


def test_the_progress_bar_is_drawn_only_on_a_terminal(tmp_path, cli, command):
    (tmp_path / "words").write_text("n#a\tx#[]\nn#b\ty#[]\n")
    build = ["elvexbuildlexicon", "-d", tmp_path, "-f", "w", "build", tmp_path / "words"]
    assert cli(*build).stderr == ""
    ours, theirs = pty.openpty()
    command(*build, capture_output=False, stderr=theirs)
    drawn = os.read(ours, 10_000).decode()
    os.close(ours)
    os.close(theirs)
    assert "Indexing the lexicon [###############---------------]  50%" in drawn
    assert drawn.endswith(" \r")
