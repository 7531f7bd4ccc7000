import itertools
import runpy
from pathlib import Path

import pytest

faults = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "restaurants.py")["faults"]

KNOWN = {
    "eatType": "pub",
    "food": "Italian",
    "priceRange": "high",
    "customer rating": "low",
    "area": "riverside",
    "near": "The Mint",
    "familyFriendly": "no",
}
UNSEEN = {
    "eatType": "ice cream parlour",
    "food": "Peruvian",
    "priceRange": "$10–15",
    "customer rating": "4.5",
    "area": "Soho",
    "near": "St. Mary's",
    "familyFriendly": "yes",
}


@pytest.fixture
def describe(cli):
    return lambda text, *options: cli("describe", "-g", "restaurants", "-", *options, input=text)


@pytest.mark.parametrize("values", [KNOWN, UNSEEN])
def test_every_set_of_slots_is_expressed(describe, values):
    subsets = itertools.chain(*(itertools.combinations(values, n) for n in range(8)))
    records = [{"name": "L'Œuf $name"} | {slot: values[slot] for slot in x} for x in subsets]
    columns = ["name", *values]
    rows = [columns, *([record.get(name, "") for name in columns] for record in records)]
    texts = describe("\n".join(map(";".join, rows))).stdout.splitlines()
    assert [faults(*pair) for pair in zip(records, texts, strict=True)] == [[]] * 128


def test_the_measure_notices_missing_swapped_and_invented_facts():
    slots = {"name": "X", "priceRange": "high", "familyFriendly": "yes"}
    assert faults(slots, "X has a high customer rating and is not family-friendly.") == [
        "priceRange is missing",
        "familyFriendly is missing",
        "customer rating is invented",
    ]


def test_wordings_vary_between_rows_and_seeds_but_repeat(describe):
    text = "mr\n" + '"name[X], eatType[pub], food[Thai], area[riverside], priceRange[cheap]"\n' * 20
    first = describe(text).stdout
    assert len(set(first.splitlines())) > 10
    assert describe(text).stdout == first != describe(text, "--seed=1").stdout


def test_an_unknown_column_is_named_and_can_be_skipped(describe):
    text = "Name,Eat type,Phone\nX,inn,1\n"
    result = describe(text)
    assert result.exit_code == 1 and "cannot express phone" in result.stderr
    assert describe(text, "--skip=Phone").stdout == "X is an inn.\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nX,Y\n", "<stdin>:2: error: this row has more cells"),
        ("mr\nname[X\n", "<stdin>:2: error: the column mr reads"),
        ("name,Name\nX,Y\n", "name has two values"),
        ("name,\nX,Y\n", "a column that has no name"),
        ('name\n"X\n', "<stdin>:2: error: this is not CSV"),
        ("", "the file is empty"),
    ],
)
def test_a_malformed_file_is_a_mistake(describe, text, message):
    result = describe(text)
    assert result.exit_code == 2 and message in result.stderr


def test_a_bad_row_keeps_its_line_and_the_rest_go_on(describe):
    assert describe("name,eat_type\nX,a,b\nY,inn\n").stdout == "\nY is an inn.\n"
