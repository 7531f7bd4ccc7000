"""Finding rows and columns, in tables as they are typed and as spreadsheets save them."""

import csv
import io

import pytest

from elvex2pl.tables.rows import read_rows

MORPHO = [
    ["chat", "n", "chat", "[num:sg, gen:m]"],
    ['l\'"arc", en; ciel', "n", "arc-en-ciel", '[note:"a, b"]'],
    ["", "det", "zéro", "[]"],
    [";", "punct", ",", "[]"],
]
ENTRIES = [["n#chat", "chat#[num:sg,gen:m]"], ["n#arc", 'l\'"arc", en; ciel#[note:"a"]']]
CLEAN = {
    "morpho": [(category, lemma, text, features) for text, category, lemma, features in MORPHO],
    "entries": [
        ("n", "chat", "chat", "[num:sg,gen:m]"),
        ("n", "arc", 'l\'"arc", en; ciel', '[note:"a"]'),
    ],
}
HEADINGS = {"morpho": ["Form", "Part of speech", "Lemma", "Features"], "entries": ["key", "entry"]}


def read(text, kind="morpho"):
    problems = []
    rows = [row[1:] for row in read_rows(text, kind, problems.append)]
    return rows, [(problem.line, problem.message) for problem in problems]


def exported(rows, **options):
    output = io.StringIO()
    csv.writer(output, lineterminator="\n", **options).writerows(rows)
    return output.getvalue()


@pytest.mark.parametrize("kind", CLEAN)
@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("dressed", [False, True])
def test_an_export_gives_the_clean_rows(kind, separator, quoting, dressed):
    rows = MORPHO if kind == "morpho" else ENTRIES
    if dressed:
        rows = [["My words, 2nd draft"], [], HEADINGS[kind], ["// nouns, first"], *rows, []]
        rows = [row + [""] * (6 - len(row)) for row in rows]
    assert read(exported(rows, delimiter=separator, quoting=quoting), kind) == (CLEAN[kind], [])


def test_typed_rows_are_raw():
    text = "\n".join("\t".join(row) for row in MORPHO) + '\n"\tpunct\t"\t[]\n"hi"\tn\thi\t[]'
    extra = [("punct", '"', '"', "[]"), ("n", "hi", '"hi"', "[]")]
    assert read(text) == (CLEAN["morpho"] + extra, [])


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("a\tn\tl", ("n", "l", "a", "[]")),
        ("a\tn\tl\t\t[f:v]\t\t", ("n", "l", "a", "[f:v]")),
        ("a\t\tn\t\tl\t[f:v]", ("n", "l", "a", "[f:v]")),
        ("a\tn\tl // why", ("n", "l", "a", "[]")),
        ("a\tn\tl\t// why", ("n", "l", "a", "[]")),
        ("a\t n\xa0\t l \t [f:v] ", ("n", "l", "a", "[f:v]")),
        ("http://a/b\tn\tand/or\t[]", ("n", "and/or", "http://a/b", "[]")),
        ("C#\tn\t[\t[]", ("n", "[", "C#", "[]")),
        ("form\tpos\tlemma\t[]", ("pos", "lemma", "form", "[]")),
        ('a, n, l, [f:v, s:"x,y"],,', ("n", "l", "a", '[f:v, s:"x,y"]')),
        ('"two\nlines"\tn\tl\t[]', ("n", "l", "two\nlines", "[]")),
    ],
)
def test_one_row(line, row):
    assert read(f"// comment\n# comment\n#a\tn\tl\t[]\n\n{line}\n") == ([row], [])


def test_a_heading_gives_the_order_of_columns():
    text = "notes;features;lemma;category;head\nrare;[f:v];chat;n;CAT\n"
    assert read(text, "pattern") == ([("n", "CAT", "chat", "[f:v]")], [])


def test_a_heading_without_the_texts_does_not_make_them_empty():
    rows, problems = read("category\tlemma\tfeatures\nn\tchat\t[f:v]\n")
    assert (rows, problems) == ([], [(2, "this row is ignored: its lemma is missing")])


def test_lines_are_counted_through_a_cell_of_two_lines():
    text = 'a,n,l,"[f:v,\ng:w]"\nb,n,l,[]\n'
    assert [row[0] for row in read_rows(text, "morpho", print)] == [1, 3]


@pytest.mark.parametrize(
    ("kind", "line", "cause"),
    [
        ("morpho", "a n l [f:v]", "it has 1 of the 4 columns"),
        ("morpho", "a\tn\t[f:v]\t", "its lemma is missing"),
        ("morpho", "a\tn\tl [f:v]", "its features are in the column of the lemma"),
        ("morpho", "a\t[f:v]\tn\tl", "its second column is not a category"),
        ("morpho", '"a, b"\tn\tl\t[]', "the quotes are taken as part of the word"),
        ("pattern", "\tn\tl\t[]", "its head is missing"),
        ("entries", "cat\tcat#[]", "it does not start with category#head"),
        ("entries", "n#cat\tcat[f:v]", "no #[features] follows its text"),
        ("entries", "n#cat cats", "it has one column"),
        ("entries", "n#cat\tx\tcat#[]", "it has more than two columns"),
    ],
)
def test_a_doubtful_row_is_reported_with_its_line(kind, line, cause):
    good = "n#a\ta#[]" if kind == "entries" else "a\tn\tl\t[]"
    _, [(number, message)] = read(f"{good}\n\n{line}\n{good}\n", kind)
    assert number == 3
    assert message.endswith(cause)


def test_a_lone_key_takes_the_entry_before_it():
    rows, problems = read("n#ox\tox#[n:sg]\n\nn#bull\t\nbroken\nn#cow\n", "entries")
    assert rows == [("n", "ox", "ox", "[n:sg]"), ("n", "bull", "ox", "[n:sg]")]
    assert [line for line, _ in problems] == [4, 5]


def test_entries_may_be_spaced_as_in_the_manual_and_hold_any_sign():
    rows, problems = read('n#cat big cat#[]\nn#sharp\tC##[]\np#_\t"#[]\n', "entries")
    assert ([row[2] for row in rows], problems) == (["big cat", "C#", '"'], [])
