"""Words from tables, through Prolog, with the tables inline and indexed."""

import gzip
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest

import elvex2pl
from elvex2pl import engine
from elvex2pl.loading.program import Program
from elvex2pl.storage.sources import find_sources

pytestmark = pytest.mark.usefixtures("storage")

PATTERN = """\
CAR\tn\tvoiture\t[gen:f] // the usual word
CAR\tn\tvéhicule\t[gen:m]
RAM\tn\tmouton\t[gen:m]
GHOST\tn\tfantôme\t[]
GO\tv\taller\t[]
"""
MORPHO = """\
voiture\tn\tvoiture\t[@sg]
véhicule\tn\tvéhicule\t[@sg]
mouton\tn\tmouton\t[gen:m|n]
voitures\tn\tvoiture\t[num:pl]
brebis\tn\tmouton\t[gen:f]
voiture\tv\taller\t[]
"""
MACROS = "@sg = [num:sg];"


@pytest.fixture
def folder(noun_grammar):
    return noun_grammar(pattern=PATTERN, morpho=MORPHO, macros=MACROS)


def texts(folder, features):
    return sorted(elvex2pl.load(folder).generate(f"S [{features}]"))


def solutions(folder, goal, template):
    module = Program(find_sources(folder)).module
    return list(
        engine.stream(f"M = {module}, {engine.require('lexicon/tables')}:({goal})", template)
    )


def test_a_head_has_the_forms_of_its_lemmas(folder):
    assert texts(folder, "HEAD:CAR") == ["voiture", "voitures", "véhicule"]
    assert texts(folder, "HEAD:CAR, gen:f, num:sg") == ["voiture"]


def test_rows_that_clash_or_have_no_partner_give_no_word(folder):
    assert texts(folder, "HEAD:RAM") == ["mouton"]
    assert texts(folder, "HEAD:GHOST") == texts(folder, "HEAD:GO") == []


def test_joined_rows_share_variables_and_fill_their_text(noun_grammar):
    morpho = "$N items\tn\tl\t[b:$N]\nitems\tn\tl\t[b:none]\n"
    folder = noun_grammar(pattern="H\tn\tl\t[a:$N]\n", morpho=morpho)
    assert texts(folder, "HEAD:H, a:3, b:3") == ["3 items"]
    assert texts(folder, "HEAD:H, a:4, b:5") == []
    assert solutions(folder, "table_template(M, C, H, _)", "[C,H]") == [["n", "H"]]


def test_entries_keep_duplicates_and_need_not_be_sorted(noun_grammar):
    folder = noun_grammar(entries="n#a\tx#[]\nn#b\ty#[PRED:b]\nn#c\nn#a\tz#[]\nn#a\tx#[]\n")
    goal = "table_entries(M, n, a, Es), member(entry(T, _, _:Line), Es)"
    assert solutions(folder, goal, "[T,Line]") == [["x", 1], ["z", 4], ["x", 5]]
    assert (texts(folder, "PRED:b"), texts(folder, "PRED:c")) == (["y"], [])


def test_a_form_gives_its_categories_and_heads(folder):
    goal = 'table_form(M, "voiture", C, H, entry(_, _-F, _))'
    assert solutions(folder, goal, "[C,H,F]") == [
        ["n", "CAR", {"gen": "f", "num": "sg"}],
        ["v", "GO", {}],
    ]
    assert solutions(folder, 'table_form(M, "brebis", _, H, _)', "H") == []


def test_keys_are_listed_once(folder):
    assert solutions(folder, "table_key(M, n, H)", "H") == ["CAR", "GHOST", "RAM"]
    assert solutions(folder, "table_key(M, C, 'GO')", "C") == ["v"]
    assert solutions(folder, "table_key(M, C, _)", "C") == ["n", "n", "n", "v"]


def test_text_stays_text(noun_grammar):
    words = ["it's", 'a"b', "back\\n", "100% ~w", "<script>", "x). :- halt. y(", "5$", "кошка 😀"]
    morpho = "".join(f"{word}\tn\t{word}\t[]\n" for word in words)
    pattern = "".join(f"{head}\tn\t{word}\t[]\n" for word in words for head in ("is", "a'b"))
    grammar = elvex2pl.load(noun_grammar(pattern=pattern, morpho=morpho))
    for head in ("is", "a'b"):
        assert sorted(grammar.generate("S", {"HEAD": head})) == sorted(words)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").replace("\t", ";").encode("cp1252"),
        lambda text: unicodedata.normalize("NFD", text).rstrip().encode(),
        lambda text: gzip.compress(text.encode("latin-1")),
    ],
    ids=["bom", "utf-16", "windows", "decomposed", "gzip"],
)
def test_any_encoding_gives_the_same_words(folder, saved):
    (folder / "g.morpho").write_bytes(saved(MORPHO))
    assert texts(folder, "HEAD:CAR, gen:m") == ["véhicule"]


def test_an_invalid_row_is_a_warning_and_the_rest_works(noun_grammar, cli):
    folder = noun_grammar(entries="n#a\tx#[]\nn#a\ty#[PRED:de,e]\nno row\n")
    for run in ("cold", "warm"):
        result = cli("generate", "-g", folder, "S [PRED:a]")
        assert (result.stdout, result.exit_code) == ("x\n", 0)
        assert "g.entries:3: warning: this row is ignored" in result.stderr
        assert run == "warm" or "g.entries:2:" in result.stderr


def test_many_invalid_rows_are_reported_when_they_matter(noun_grammar, cli):
    rows = "".join(f"n#w{number}\tw#[PRED:de,e]\n" for number in range(1, 301))
    folder = noun_grammar(entries=rows + "n#a\tx#[]\n")
    first = cli("generate", "-g", folder, "S [PRED:a]").stderr
    assert first.count("warning:") == 4
    assert "297 more rows" in first
    assert cli("generate", "-g", folder, "S [PRED:a]").stderr == ""
    result = cli("generate", "-g", folder, "S [PRED:w200]", "S [PRED:w200]")
    assert result.stderr.count("g.entries:200: warning: this row is ignored") == 1
    assert len(Program(find_sources(folder)).tables().problems()) == 300


def test_swapped_columns_and_an_empty_table_are_pointed_out(noun_grammar, cli):
    folder = noun_grammar(pattern="H\tl\tn\t[]\n", morpho="x\tn\tl\t[]\n")
    assert "seem to be swapped" in cli("generate", "-g", folder, "S [HEAD:H]").stderr
    (folder / "g.morpho").write_text("")
    assert "this table is empty" in cli("generate", "-g", folder, "S [HEAD:H]").stderr


@pytest.mark.parametrize(
    ("tables", "message", "status"),
    [
        ({"entries": "x\tn\tl\t[]\n"}, "g.entries:1: error: no row of this entries table", 2),
        ({"pattern": "H\tn\tl\t[]\n"}, "morpho", 2),
        ({"entries": f"n#a\tx#{'[f:' * 5000}v{']' * 5000}\n"}, "g.entries:1: error:", 3),
    ],
    ids=["wrong-kind", "half-a-pair", "too-deep"],
)
def test_a_table_that_cannot_serve_is_an_error(noun_grammar, cli, tables, message, status):
    result = cli("generate", "-g", noun_grammar(**tables), "S")
    assert message in result.stderr
    assert result.exit_code == status


def test_threads_read_at_once(noun_grammar):
    entries = "".join(f"n#h{number}\tw{number}#[]\n" for number in range(200))
    grammar = elvex2pl.load(noun_grammar(entries=entries))
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda number: list(grammar.generate(f"S [PRED:h{number}]")), range(200))
    assert list(found) == [[f"w{number}"] for number in range(200)]
