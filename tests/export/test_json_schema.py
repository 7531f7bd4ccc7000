"""The schema and the grammar accept the same inputs."""

import json
import random
from datetime import date

import pytest
from jsonschema import Draft202012Validator

import elvex2pl

EVERY_KIND = """
@start S "Of each kind." = [
  @Inner, HEAD:@text|"a b", FORM:@quoted, flag:@boolean "A flag.", odd:true|1|2.5|"a b"|null,
  n:@number, i:@integer|none, t:@text, m:@name, q:@quoted|sg, d:@date, free:@any,
  h:@head, v:@head(verb)|no, rows:<<@integer|@Inner>>, deep:@Lists
];
@start T = @Inner;
@type Inner = [next:@Inner|end, items:<@Inner|@boolean>, HEAD:@head(noun)];
@type Lists = <@Lists>|é;
@type Inner = [next:[extra:@date]];
S → noun { ↓1 = []; }
T → noun { [HEAD:ruled]; ↓1 = []; }
"""
WORDS = "cat noun [HEAD:cat]; go verb [HEAD:go]; lie verb [HEAD:false]; x noun [HEAD:été];"
ODD = [None, True, False, 0, 1, 2.0, 2.5, -1e30, "", " ", "\n", "a b", "true", "false", "null"]
ODD += ["yes", "no", "sg", "cat", "go", "ruled", "huose", "3", "é", "x-y", "x\n", "$x", "_", [], {}]
ODD += ["2024-02-29", "2023-02-29", "2024-3-1", "2024-03-01T10:00", "2024-03-01\n", "FALSE"]


class Inputs:
    """Draw from the declared types, and now and then put anything in a value's place."""

    def __init__(self, grammar, seed):
        self.declared = grammar._program.tree().inputs
        self.random = random.Random(seed)
        self.names = sorted({name for x in self.declared.types for name in x.features or ()})
        self.heads = {}
        for entry in grammar._program.tree().entries:
            for head in (x.value.names[0] for x in entry.features.features if x.name == "HEAD"):
                for category in (None, entry.category):
                    self.heads.setdefault(category, []).append(head)

    def whole(self, noise):
        symbol, slot = self.random.choice([*self.declared.starts.items()])
        return {"symbol": symbol, "features": self.structure(slot.type, 0, noise)}

    def structure(self, number, depth, noise):
        slots = self.declared.types[number].features
        chosen = self.random.sample([*slots], min(len(slots), self.random.randrange(5 - depth)))
        found = {name: self.value(slots[name].type, depth + 1, noise) for name in chosen}
        if self.random.random() < noise:
            found[self.random.choice([*self.names, "tpyo", "$x", ""])] = self.random.choice(ODD)
        return found

    def value(self, number, depth, noise):
        pick, found = self.random.choice, self.declared.types[number]
        if self.random.random() < noise:
            near = pick([pick(ODD), self.value(number, depth, 0)])
            tagged = [{"$string": near}, {"$set": [near, pick(ODD)]}, {"$set": [near]}]
            other = self.value(self.random.randrange(len(self.declared.types)), depth, 0)
            return pick([pick(ODD), pick(ODD), other, [near], {"$variable": near}, pick(tagged)])
        choices = [x.names[0] if hasattr(x, "names") else x.value for x in found.values]
        samples = {"number": -2.5, "integer": 7, "date": "2000-02-29", "any": {"a": [1]}}
        for kind in found.kinds:
            heads = self.heads.get(kind.category) if kind.name == "head" else None
            choices.append(pick(heads) if heads else samples.get(kind.name, "some text"))
        if found.features is not None:
            choices.append(self.structure(number, min(depth, 4), noise))
        if found.item is not None:
            length = self.random.randrange(3) * (depth < 4)
            choices.append([self.value(found.item, depth + 1, noise) for _ in range(length)])
        return pick(choices)


@pytest.fixture
def validator(cli):
    def make(grammar, *words):
        schema = json.loads(cli("schema", "-g", grammar, *words).stdout)
        Draft202012Validator.check_schema(schema)
        return Draft202012Validator(schema)

    return make


def admits(grammar, given):
    try:
        return grammar.reason(given["symbol"], given["features"]) is None
    except elvex2pl.ElvexError:
        return False


@pytest.mark.parametrize("name", ["english", "french", "restaurants", "tutorial", None])
def test_both_accept_the_same_inputs(validator, write_grammar, name):
    folder = name or write_grammar(EVERY_KIND, WORDS)
    grammar, exact, plain = elvex2pl.load(folder), validator(folder), validator(folder, "--plain")
    inputs, verdicts = Inputs(grammar, 1), []
    for noise in [0, 0.05, 0.15, 0.4] * (150 if name else 1000):
        given = inputs.whole(noise)
        verdicts.append(admitted := admits(grammar, given))
        assert exact.is_valid(given) == admitted, given
        assert admitted if plain.is_valid(given) else noise, given
    assert 0.15 < verdicts.count(False) / len(verdicts) < 0.6


def test_the_pattern_of_a_date_knows_the_calendar(validator, write_grammar):
    folder = write_grammar(EVERY_KIND, WORDS)
    grammar, schema = elvex2pl.load(folder), validator(folder, "S")
    days = [(2023, month, day) for month in range(14) for day in (0, 1, 28, 29, 30, 31, 32)]
    for day in days + [(year, 2, 29) for year in (0, 4, 400, *range(1896, 2005), 2100)]:
        try:
            exists = bool(date(*day))
        except ValueError:
            exists = False
        features = {"d": "{:04}-{:02}-{:02}".format(*day)}
        assert schema.is_valid(features) == (grammar.reason("S", features) is None) == exists


def test_descriptions_are_kept(validator, write_grammar):
    schema = validator(write_grammar(EVERY_KIND, WORDS), "--plain", "S").schema
    assert schema["description"] == "Of each kind."
    flag = {"type": "string", "enum": ["yes", "no"], "description": "A flag."}
    assert schema["properties"]["flag"] == flag


def test_what_is_not_declared_has_no_schema(cli, write_grammar):
    done = cli("schema", "-g", write_grammar("S → w;", "a w;"))
    assert done.exit_code == 2 and "does not declare its inputs" in done.stderr
    done = cli("schema", "-g", "tutorial", "Nominal")
    assert done.exit_code == 2 and "It declares NP." in done.stderr
