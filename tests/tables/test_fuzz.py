"""Seeded fuzzing of the table readers. ``ELVEX2PL_FUZZ=100`` tries a hundred times as much."""

import os
import random
import struct

import pytest

from elvex2pl import engine
from elvex2pl.dialects import DIALECTS
from elvex2pl.errors import ElvexError
from elvex2pl.limits import DEFAULT_LIMITS
from elvex2pl.syntax.inputs import read_structure
from elvex2pl.syntax.prolog_text import named_text, quote_string
from elvex2pl.tables import TableSources, prepare, prepare_tables
from elvex2pl.tables.cells import CellReader
from elvex2pl.tables.upstream import entries_text

SCALE = int(os.environ.get("ELVEX2PL_FUZZ", "1"))
MACROS = {"sg": read_structure("[num:sg]", DIALECTS["2.28"], {})}
SEEDS = {
    "pattern": "head\tpos\tlemma\tfeatures\n"
    'CAT\tn\tchat\t[g:m, s:"a, b"] // c\nA\tn\tœuf\t[x:$V]\n',
    "morpho": "// words\nchat\tn\tchat\t[@sg]\n"
    "$V œufs\tn\tœuf\t[l:<a, [b:c|d]>, n:-1.5]\na\tn\tchat\n",
    "entries": 'n#cat\tcat#[PRED:cat,n:sg]\nn#pet\nn#cat\tbig cats#[PRED:cat,s:[t:"u"]]\n',
}
CELLS = [
    "[PRED:cat,n:sg,s:[a:b,c:d]]",
    '[HEAD:é-a, @sg, t:"x, ]y", l:<a, <b>, c>]',
    "[n:sg,g:m|f,k:-2,v:$V,z:NIL,LEMMA:d1]",
    "[g:m, n:sg]",
    '[g:m, // why\nurl:"a//b"] // and why',
]
PIECES = [
    *'\t\t\n\n,,;""#[]<>:|$@\\/\' -_.%~\r\0\xa0\u2028\ufdd0é😀²',
    *["//", "/*", '""', "#[", "[]", "::", "NIL", "TRUE", "d-1", "__LINE__", "n:sg,", "↑", "is"],
]


def mutated(chance, text):
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        start = chance.randrange(len(text) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 12])
        other = chance.randrange(len(text) + 1)
        middle = chance.choice([chance.choice(PIECES)] * 3 + ["", text[other : other + 9]])
        text = text[:start] + middle + text[end:]
    return text


def saved(chance, text):
    if chance.random() < 0.3:
        rows = [line.split("\t") for line in text.splitlines()]
        rows = [['"' + cell.replace('"', '""') + '"' for cell in row] for row in rows]
        text = "\n".join(map(chance.choice("\t,;").join, rows))
    encoding = chance.choice(["utf-8"] * 6 + ["utf-16", "cp1252"])
    return mutated(chance, text).encode(encoding, "replace")


def entries_in_prolog(tables):
    """Load the tables' facts, and give every entry of every key, each found by its form too."""
    module = engine.require("lexicon/tables")
    goal = f"""in_temporary_module(M, true, (
        open_string({quote_string(tables.text)}, In),
        forall((repeat, read(In, Fact), (Fact == end_of_file -> !, fail ; true)), assertz(M:Fact)),
        findall([C, H, T, Shown, Found], (
            {module}:table_key(M, C, H),
            {module}:table_entries(M, C, H, Entries),
            member(entry(T, Features, _), Entries),
            ({module}:table_form(M, T, C, H, _) -> Found = true ; Found = false),
            numbervars(Features, 0, _),
            term_string(Features, Shown)), All)))"""
    return engine.call(goal, "All", printer=lambda *_: None)


def test_a_mutated_table_gives_the_same_entries_inline_and_indexed(tmp_path, monkeypatch):
    chance = random.Random(1)
    read = 0
    for _ in range(200 * SCALE):
        changed = chance.choice(list(SEEDS))
        for kind, text in SEEDS.items():
            (tmp_path / kind).write_bytes(saved(chance, text) if kind == changed else text.encode())
        sources = TableSources(**{kind: tmp_path / kind for kind in SEEDS})
        dialect = chance.choice(list(DIALECTS.values()))
        found = []
        for lines in (5000, -1):
            monkeypatch.setattr(prepare, "INLINE_LINES", lines)
            try:
                tables = prepare_tables(sources, dialect, MACROS, cache=tmp_path)
            except ElvexError as error:
                assert str(tmp_path / changed) in str(error)
                break
            found.append(entries_in_prolog(tables))
        else:
            assert found[0] == found[1]
            assert all(entry[-1] for entry in found[0])
            read += bool(found[0])
    assert read > 150 * SCALE


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=list(DIALECTS))
def test_reading_a_cell_in_pieces_is_reading_it_whole(dialect):
    chance = random.Random(2)
    reader = CellReader(dialect, MACROS, DEFAULT_LIMITS)
    for cell in CELLS * 2 + [mutated(chance, chance.choice(CELLS)) for _ in range(1000 * SCALE)]:
        if not cell or "\r" in cell:
            continue
        try:
            whole = named_text(read_structure(cell, dialect, MACROS))
        except ElvexError:
            whole = None
        assert reader.term(cell) == whole, cell


def test_a_mutated_lexicon_of_elvex_is_read_or_refused():
    chance = random.Random(3)
    outcomes = set()
    for _ in range(2000 * SCALE):
        numbers = [4, -1, 3, 2, 1, -1, -1, 110, 2, -1, -1, 35, -1, -1, 0, 97, 1, 5, -1, 0, 0]
        for _ in range(chance.randint(1, 3)):
            numbers[chance.randrange(len(numbers))] = chance.choice([*range(-2, 9), 2**31 - 1])
        tree = struct.pack(f"<{len(numbers)}i", *numbers)[: chance.choice([None] * 9 + [-3])]
        try:
            outcomes.add(type(entries_text(tree, b"x#[]\0y#[]\0", "w.tbl")))
        except ElvexError as error:
            outcomes.add(type(error))
    assert outcomes == {str, ElvexError}
