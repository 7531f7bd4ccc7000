import random
import unicodedata

import pytest

import elvex2pl
from elvex2pl import ElvexError
from elvex2pl.storage.sources import find_sources

MANIFEST = 'format = 1\nrules = "règles.txt"\ndialect = "2.27"'


@pytest.mark.parametrize(
    "data",
    [
        *(MANIFEST.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        MANIFEST.replace("\n", "\r\n").encode(),
        MANIFEST.replace("\n", "\r").encode(),
        MANIFEST.replace(" ", "\xa0").encode(),
        unicodedata.normalize("NFD", MANIFEST).encode(),
    ],
)
def test_a_manifest_reads_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "grammar.toml").write_bytes(data)
    sources = find_sources(tmp_path)
    assert (sources.rules, sources.dialect) == (tmp_path / "règles.txt", "2.27")


@pytest.mark.parametrize("on_disk", ["NFC", "NFD"])
def test_a_manifest_finds_a_file_whichever_way_its_accents_are_stored(tmp_path, on_disk):
    (tmp_path / "grammar.toml").write_text('rules = "règles"\nlexicon = "mots"', encoding="utf-8")
    (tmp_path / unicodedata.normalize(on_disk, "règles")).write_bytes("S → w { ↓1 = []; }".encode())
    (tmp_path / "mots").write_text("oui w;")
    assert list(elvex2pl.load(tmp_path).generate("S")) == ["oui"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('rules = "a"\nlexikon = "b"', r"toml:2: error: lexikon is not a key(?s:.*)mean lexicon"),
        ('lexicon = "b"', "rules = .* is missing"),
        ('format = 2\nrules = ["a"]', "format 2(?s:.*)Upgrade"),
        ("rules = “a”", r"toml:1:9: error: (?s:.*)straight quotes"),
        ('rules = "a"\ndialect = 2.10', "dialect must be one text, in quotes"),
        ('rules = "a"\ndialect = "3"', "toml:2: error: there is no dialect 3"),
        ('rules = "a', "toml:1: error: this is not TOML"),
        ("rules = " + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_in_a_manifest_is_placed_and_named(tmp_path, text, message):
    (tmp_path / "grammar.toml").write_text(text, encoding="utf-8")
    with pytest.raises(ElvexError, match=message):
        find_sources(tmp_path)


def test_a_mutated_manifest_gives_sources_or_a_message(tmp_path):
    chance, refused = random.Random(1), 0
    pieces = [b"", *(char.encode() for char in "\"'=[]{}.#\\\n\r\0 0é“\xa0"), b"\xff", b"\\u0000"]
    for _ in range(1000):
        data = bytearray(MANIFEST.encode())
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 3)] = chance.choice(pieces)
        (tmp_path / "grammar.toml").write_bytes(data)
        try:
            find_sources(tmp_path, confine=True)
        except ElvexError as error:
            assert str(error).startswith(str(tmp_path / "grammar.toml"))
            refused += 1
    assert 500 < refused < 1000


def test_a_misspelt_shipped_name_gets_the_right_one():
    with pytest.raises(ElvexError, match="Did you mean tutorial"):
        find_sources("tutoriel")


def test_the_working_directory_is_the_default_grammar(write_grammar, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ElvexError, match="no grammar was named"):
        find_sources()
    monkeypatch.chdir(write_grammar("S → ;"))
    assert str(find_sources().rules) == "g.rules"


def test_a_single_file_takes_the_place_of_the_folders_own(write_grammar, tmp_path):
    (tmp_path / "other").write_text("new w;")
    grammar = elvex2pl.load(
        write_grammar("S → w { ↓1 = []; }", "old w;"), lexicon=tmp_path / "other"
    )
    assert list(grammar.generate("S")) == ["new"]


@pytest.mark.parametrize("route", ["include", "manifest", "link"])
def test_a_confined_grammar_reads_nothing_outside_its_folder(write_grammar, tmp_path, route):
    outside = tmp_path / "outside.rules"
    outside.write_text("S → w { ↓1 = []; }", encoding="utf-8")
    folder = write_grammar(f"#include {outside}\n", "word w;")
    if route == "manifest":
        (folder / "grammar.toml").write_text(f'rules = "{outside}"\nlexicon = "g.lexicon"')
    if route == "link":
        (folder / "g.rules").unlink()
        (folder / "g.rules").symlink_to(outside)
    assert list(elvex2pl.load(folder).generate("S")) == ["word"]
    with pytest.raises(ElvexError, match="outside"):
        elvex2pl.load(folder, confine=True)


def test_a_file_that_replaces_the_grammars_own_says_how_to_add(cli, tmp_path):
    mine = tmp_path / "my.lexicon"
    entry = "zog noun [HEAD:zog, gender:m, number:sg];\n"
    mine.write_text(entry)
    inputs = ["NP [HEAD:zog, def:yes]", "NP [HEAD:cat, def:yes, number:sg]"]
    warning = cli("generate", "-g", "tutorial", "--lexicon", mine, *inputs).stderr
    assert "replaces the grammar's tutorial.lexicon" in warning
    assert "give it as --add-lexicon" in warning
    done = cli("generate", "-g", "tutorial", "--add-lexicon", mine, *inputs)
    assert (done.stdout, done.stderr) == ("le zog\nle chat\n", "")
    mine.write_text(f'#include "{find_sources("tutorial").lexicon}" // the shipped words\n{entry}')
    done = cli("generate", "-g", "tutorial", "--lexicon", mine, *inputs)
    assert (done.stdout, done.stderr) == ("le zog\nle chat\n", "")


def test_a_table_that_holds_the_grammars_rows_draws_no_warning(write_grammar, tmp_path, recwarn):
    folder = write_grammar("S → w;", pattern="a\tw\ta\n", morpho="a\tw\ta\n")
    mine = tmp_path / "my.morpho"
    mine.write_text("a\tw\ta\nb\tw\ta\n")
    find_sources(folder, morpho=mine, rules=folder / "g.rules", lexicon=mine)
    assert not recwarn
    mine.write_text("b\tw\ta\n")
    find_sources(folder, morpho=mine)
    assert "a grammar.toml that extends it" in str(recwarn.pop().message)


@pytest.mark.parametrize("option", ["--lexicon", "--input-file", "-g"])
def test_a_file_option_given_twice_is_reported(cli, option):
    done = cli("generate", option, "first", option, "second")
    assert "is given 2 times, and only second is used" in done.stderr
