"""What a declaration admits, what the rules then receive, and the reasons for the rest."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import elvex2pl

ECHO = """
@start S "Shows its v." = [v:@Value, other:@any];
S → w { ↓1 = [v:↑.v, shown:↑]; }
Free → w { ↓1 = [shown:↑]; }
"""
WORDS = '"$shown" w [shown:$shown]; cat noun [HEAD:cat]; house noun [HEAD:house]; on p [HEAD:on];'


@pytest.fixture
def echo(make_grammar):
    return lambda choices, **more: make_grammar(f"{ECHO}@type Value = {choices};", WORDS, **more)


@pytest.mark.parametrize(
    ("choices", "admitted", "refused"),
    [
        ("sg|pl", {"sg": "sg", '"pl"': "pl", "sg|pl": "pl|sg"}, ["du", "sg|du", "1", "[]", "<>"]),
        ("@boolean", {"true": "yes", "false": "no", "true|no": "no|yes"}, ["maybe", "0"]),
        ("true|yes", {"true": "true"}, ["false"]),
        ('1|-2.5|"a b"|"c"', {"1.0": "1", "-2.5": "-2.5", "c": '"c"'}, ["2", '"1"']),
        ("@number", {"2.5": "2.5"}, ['"2"', "two", "true"]),
        ("@integer", {"-3": "-3"}, ["2.5"]),
        ("@text", {"Okra": '"Okra"', "true": '"true"', "null": '"null"'}, ['""', '" "', "3"]),
        ("@name", {"x": "x", '"x"': "x", '"NIL"': '"NIL"'}, ['""', "3"]),
        ("@quoted", {'"x"': '"x"'}, ["x", "x|y", '""']),
        ("@date", {'"2024-02-29"': '"2024-02-29"'}, ['"2023-02-29"', '"2024-03-01 10:00"', "2024"]),
        ("@head", {"cat": "cat", "on": "on"}, ["dog", "noun", "[]"]),
        ("@head(p)", {"on": "on"}, ["cat"]),
        ("@any", {"[a:<true>]": "[a:<true>]", "<1>": "<1>"}, []),
        ("<@boolean>", {"<>": "<>", "<true, null, no>": "<yes, no>"}, ["yes", "<yes, 1>", "[]"]),
        ("<<@number>>", {"< <1>, <> >": "<<1>, <>>"}, ["<1>"]),
        ("[next:@Value]|end", {"[next:[next:end]]": "[next:[next:end]]"}, ["[next:[nxt:end]]"]),
        ("[a:x]|[a:y, b:z]", {"[a:x, b:z]": "[a:x, b:z]", "[a:y]": "[a:y]"}, ["[b:x]"]),
        ("[a:x|y]", {"[a:x, a:y]": "[a:x, a:y]", "[a:null, b:NIL]": "[]"}, ["[a:x, a:z]", "[b:_]"]),
        ("[HEAD:@text]", {'[HEAD:"a b"]': "[HEAD:a b]"}, ['[HEAD:""]']),
    ],
)
def test_the_rules_receive_what_is_declared(echo, choices, admitted, refused):
    grammar = echo(choices)
    for given, received in admitted.items():
        assert list(grammar.generate(f"S [v:{given}]")) == [f"[v:{received}]"]
        assert grammar.reason(f"S [v:{given}]") is None
    for given in refused:
        assert list(grammar.generate(f"S [v:{given}]")) == []
        assert grammar.reason(f"S [v:{given}]").startswith("at v")
        assert list(grammar.generate(f"Free [v:{given}]"))


@pytest.mark.parametrize("value", ["$x", "_", "NIL", "<a::$x>", "<$x, _, NIL>"])
def test_open_values_pass_as_they_are(echo, value):
    grammar = echo("<a>")
    assert list(grammar.generate(f"S [v:{value}]")) == list(grammar.generate(f"Free [v:{value}]"))
    assert grammar.reason(f"S [v:{value}]") is None


def test_null_is_absent_only_under_a_declaration(echo):
    grammar = echo("<@text>")
    features = {"v": ["a", None], "other": None, "unknown": None}
    assert list(grammar.generate("S", features)) == ['[v:<"a">]']
    assert list(grammar.generate("Free", features)) == ["[other:NIL, unknown:NIL, v:<a, NIL>]"]


def test_every_walk_finds_nothing(echo):
    grammar, given = echo("a"), "S [v:b]"
    assert grammar.count(given) == 0
    assert grammar.best(given) == grammar.sample(given) == list(grammar.derivations(given)) == []


def test_a_later_declaration_adds_to_an_earlier_one(make_grammar):
    rules = """
    @type T = [a:x, inner:@T];  @start S = @T;  S → w { ↓1 = []; }
    @type T = [a:y, b:@number];  @start S = [top:@boolean];  @type number = none;
    """
    grammar = make_grammar(rules, "ok w;")
    assert list(grammar.generate("S [a:x, top:no, inner:[a:y, b:none]]")) == ["ok"]
    assert grammar.reason("S [inner:[top:no]]") == (
        "at inner.top: top is not a declared feature. The features here are a, inner, b."
    )


def test_a_reason_has_the_path_the_culprit_and_the_nearest_name(echo):
    grammar = echo("<[HEAD:@head, number:sg|plural, voice:active|passive]>")
    given = "S [v:<[HEAD:huose, passive:yes], [nubmer:sg], [number:plurel]>]"
    assert sorted(grammar.reason(given).split("\n")) == [
        "at v.0.HEAD: no word has the head huose. Did you mean house?",
        "at v.0.passive: passive is not a declared feature, but a value of voice."
        " The features here are HEAD, number, voice.",
        "at v.1.nubmer: nubmer is not a declared feature. Did you mean number?",
        "at v.2.number: expected sg or plural, but found plurel. Did you mean plural?",
    ]
    many = grammar.reason("S", {"v": [1] * 9}).split("\n")
    assert many[4:] == ["at v.4: expected a structure, but found 1.", "There are more faults."]


def test_a_fault_stays_on_one_short_line(echo):
    grammar = echo("[negation:a, HEAD:@head]")
    assert grammar.reason("S", {"v": {"neg": "a"}}).endswith("Did you mean negation?")
    assert grammar.reason("S", {"v": {"HEAD": "a\nb"}}) == "at v.HEAD: no word has the head a\\nb."
    assert len(grammar.reason("S", {"v": {"x" * 10_000: 1}})) < 300


@pytest.mark.parametrize("rows", [3, 30_000], ids=["inline", "indexed"])
def test_the_heads_of_tables_and_of_rules_are_known(make_grammar, rows):
    table = "".join(f"word{n}\tnoun\tmeaning{n}\t[]\n" for n in range(rows))
    rules = "@start S = [HEAD:@head]; S → noun { ↓1 = ↑; } S → w { [HEAD:special]; ↓1 = []; }"
    morpho = table + "giraffe\tnoun\tgiraffe\t[]\n"
    pattern = "".join(f"meaning{n}\tnoun\tmeaning{n}\t[]\n" for n in range(rows))
    grammar = make_grammar(
        rules, "ok w;", morpho=morpho, pattern=pattern + "tall\tnoun\tgiraffe\t[]"
    )
    assert (grammar._program.tables().index is not None) == (rows > 3)
    assert list(grammar.generate("S [HEAD:tall]")) == ["giraffe"]
    assert list(grammar.generate("S [HEAD:special]")) == ["ok"]
    assert grammar.reason("S [HEAD:tal]") == "at HEAD: no word has the head tal. Did you mean tall?"


def test_strict_makes_an_error_of_it_even_after_pickling(write_grammar):
    folder = write_grammar(f"{ECHO}@type Value = a;", WORDS)
    grammar = pickle.loads(pickle.dumps(elvex2pl.load(folder, strict=True)))
    for method in (grammar.generate, grammar.count, grammar.best, grammar.derivations):
        with pytest.raises(elvex2pl.ElvexError, match="at v: expected a, but found b"):
            method("S [v:b]")
    assert grammar.reason("S [v:b]") == "at v: expected a, but found b."
    with ThreadPoolExecutor(1) as pool:
        for executor in (None, pool):
            bad, good = grammar.generate_many(["S [v:b]", ("S", {"v": "a"})], executor=executor)
            assert "found b" in str(bad.error)
            assert good[1:] == (["[v:a]"], None)
    assert list(elvex2pl.load(folder).generate_many(["S [v:b]"])) == [("S [v:b]", [], None)]


@pytest.mark.parametrize("options", [[], ["--jobs", 2], ["--count"], ["--strict"]])
def test_the_command_gives_the_reason(command, write_grammar, options):
    folder = write_grammar(f"{ECHO}@type Value = @boolean;", WORDS)
    lines = 'S [v:b]\n{"symbol": "S", "features": {"v": true, "other": null}}\n'
    done = command("generate", "-g", folder, "--format", "jsonl", *options, input=lines)
    bad, good = map(json.loads, done.stdout.splitlines())
    reason = "at v: expected yes or no, but found b."
    assert bad["reason"] == reason and "reason" not in good
    assert good.get("texts") == ["[v:yes]"] or good["count"] == 1
    strict = "--strict" in options
    assert ("error" in bad, done.returncode) == (strict, 1 + strict)
    assert done.stderr == f"<stdin>:1: {'error' if strict else 'no text'}: {reason}\n"


def test_a_query_is_checked(ask, write_grammar):
    folder = write_grammar(f"{ECHO}@type Value = @boolean;", WORDS)
    assert ask(folder, "generate('S', [v:true], T)") == [{"T": "[v:yes]"}]
    assert ask(folder, "generate('S', [v:b], T)") == []
    reason = "at v: expected yes or no, but found b."
    assert ask(folder, "input_fault('S', [v:b], M)") == [{"M": reason}]
