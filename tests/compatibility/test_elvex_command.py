"""``elvex`` and ``elvexdebug``: the lines, streams and exit status of the original programs."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

from elvex2pl.cli.elvex import elvex as elvex_command
from elvex2pl.limits import LIMIT_OPTIONS

RULES = """
S → NP (adverb) Verb|Other { ↓1 = ↑; ↓2 = []; ↓3 = []; }
NP → article noun { ↓1 = []; ↓2 = ↑; }
Verb → verb { ↓1 = []; }
Other → verb { ↓1 = []; }
Stuck → Verb noun { ↓1 = []; ↓2 = [HEAD:unicorn]; }
@unordered Free → article verb { ↓1 = []; ↓2 = []; }
@withoutSpaces Glued → article Nothing verb { ↓1 = []; ↓2 = []; ↓3 = []; }
Nothing → (verb) { attest ¬#1; }
Noisy → verb { print "a"; println 1; eprintln "aside"; ↓1 = []; }
Unended → verb { print "open"; ↓1 = [HEAD:none, kind:none]; }
Broken → verb { [n:$n]; $m = $n * 2; ↓1 = [m:$m]; }
Missing → mark { [k:$k] ⊂ ↑; if ($k == x) ↓1 = [FORM:"equal"]; else ↓1 = [FORM:"differs"]; }
Mark → mark { ↓1 = ↑; }
Count → verb Count { [n:$n]; attest $n > 0; $m = $n - 1; ↓1 = []; ↓2 = [n:$m]; }
Count → verb { [n:0]; ↓1 = []; }
Wide → article Wide { [n:$n]; attest $n > 0; $m = $n - 1; ↓1 = []; ↓2 = [n:$m]; }
Wide → { [n:0]; ⇑ = []; }
Endless → verb { ↓1 = []; }
Endless → Endless verb { ↓1 = []; ↓2 = []; }
Lucky → verb { attest rand() % 50 == 0; ↓1 = []; }
Dice → die { $n = rand(); ↓1 = [n:$n]; }
"""
LEXICON = """
the article; a article; dog noun [HEAD:dog]; often adverb; runs verb [kind:verb];
FORM mark; "$n" die [n:$n];
"""
DOG = "S [HEAD:dog]"
SENTENCES = ["the dog runs", "a dog runs", "the dog often runs", "a dog often runs"]
OLD = ("-rulesFile", "g.rules", "-lexiconFile", "g.lexicon")
NEW = ("--rules-file", "g.rules", "--lexicon-file", "g.lexicon")
CLASSIC = ("-grammarFile", "c.grammar", "-lexiconFile", "c.lexicon")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    files = {
        "g.rules": RULES,
        "g.lexicon": LEXICON,
        "g.input": "// one input\nNP\n  [HEAD:dog]\n",
        "empty.input": "// nothing\n",
        "c.grammar": "@grammar\nS → word [word] { ↓1 = ↑; ↓2 = ↑; }\n",
        "c.lexicon": "@lexicon\nho word [PRED:laugh];\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    for name in ("elvex", "elvexdebug"):
        (folder / name).symlink_to(os.path.join(os.path.dirname(sys.executable), "elvex2pl"))
    return folder


@pytest.fixture
def elvex(cli, folder, monkeypatch):
    monkeypatch.chdir(folder)
    return lambda *arguments, input=None: cli("elvex", *arguments, input=input)


@pytest.fixture
def lines(elvex):
    def run(*arguments, input=None):
        done = elvex(*arguments, input=input)
        assert done.exit_code == 0, done.stderr
        return done.stdout.splitlines()

    return run


@pytest.fixture
def forest(lines, tmp_path):
    def run(*arguments):
        printed = lines(*arguments, "--xml", tmp_path / "out.xml")
        return printed, ElementTree.parse(tmp_path / "out.xml").getroot()

    return run


def page_texts(page):
    data = json.loads(re.search('type="application/json">(.*?)</script>', page, re.DOTALL)[1])
    return [sorted(found["text"] for found in given["texts"]) for given in data["inputs"]]


@pytest.mark.parametrize("files", [OLD, NEW])
def test_one_line_is_printed_for_each_derivation(lines, files):
    assert sorted(lines(*files, DOG)) == sorted(SENTENCES * 2)


def test_no_text_is_silent_and_no_error(elvex):
    done = elvex(*OLD, "S [HEAD:cat]", "Unknown", "")
    assert (done.exit_code, done.stdout, done.stderr) == (0, "", "")


def test_the_spelling_of_the_rules_flag_tells_the_dialect(lines):
    assert lines(*OLD, "Missing", "Nothing") == ["equal"]
    assert lines(*NEW, "Missing", "Nothing") == ["differs", ""]
    assert lines(*OLD, "--dialect", "2.28", "Missing") == ["differs"]


def test_standard_input_follows_the_arguments(lines):
    assert lines(*OLD, "Verb", input='\n// skipped\nMark [FORM:"x"]\n') == ["runs", "x"]


def test_an_input_file_comes_first_and_replaces_standard_input(lines):
    assert lines(*OLD, "Verb", "-inputFile", "g.input", input="Verb") == [
        "the dog",
        "a dog",
        "runs",
    ]


def test_2_10_does_not_read_standard_input(lines):
    assert sorted(lines(*CLASSIC, "S [PRED:laugh]", input="S [PRED:laugh]")) == ["ho", "ho ho"]


def test_print_goes_to_standard_output_before_the_texts(elvex):
    done = elvex(*OLD, "Noisy")
    assert (done.stdout, done.stderr) == ("a1\nruns\n", "aside\n")


@pytest.mark.parametrize("bad", ["S [", "Broken [n:x]", "Endless"])
def test_the_first_error_ends_the_run(elvex, bad):
    done = elvex(*OLD, "Verb", bad, "Verb")
    assert (done.exit_code, done.stdout) == (1, "runs\n")
    assert "error: " in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "name the rules once"),
        ((*OLD, *NEW), "name the rules once"),
        (OLD[:2], "name a lexicon"),
        ((*OLD, "-trace"), "'-trace'"),
        ((*OLD, "-seed"), "requires an argument"),
        ((*OLD, "-strategy", "best"), "exhaustive"),
        ((*OLD, "-inputFile", "absent"), "absent: error"),
        ((*OLD, "-inputFile", "empty.input"), "holds no input"),
        ((*OLD, "-clf", "absent"), "no such lexicon"),
        ((*OLD, "-xml", "g.rules", DOG), "files being read"),
        ((*OLD, "-xml", "absent/out.xml", DOG), "cannot write"),
        ((*NEW, "--server-stdio", DOG), "standard input only"),
    ],
)
def test_a_bad_call_has_status_1(elvex, arguments, message):
    done = elvex(*arguments)
    assert done.exit_code == 1
    assert message in done.stderr


def test_a_built_lexicon_is_named_in_either_spelling(cli, lines, tmp_path):
    (tmp_path / "p").write_text("cat\tnoun\tcat\t[]\n")
    (tmp_path / "m").write_text("cats\tnoun\tcat\t[]\n")
    tables = ("-patternFile", tmp_path / "p", "-morphoFile", tmp_path / "m")
    cli("elvexlexicon", "-cld", tmp_path, "-clf", "big", *tables, "build")
    assert lines(*OLD, "-cld", tmp_path, "-clf", "big", "NP [HEAD:cat]") == ["the cats", "a cats"]
    assert lines(*NEW, "--clf", tmp_path / "big", "NP [HEAD:cat]") == ["the cats", "a cats"]


@pytest.mark.parametrize("flag", ["--first", "--random"])
def test_one_derivation_is_printed_in_all_its_orders(lines, flag):
    (only,) = lines(*OLD, flag, DOG)
    assert only in SENTENCES
    one, other = lines(*OLD, flag, "Free")
    assert one.split() == other.split()[::-1]
    assert len(lines(*OLD, flag, "Wide [n:80]")[0].split()) == 80


def test_first_gives_the_shortest_of_endless_texts(lines):
    assert lines(*OLD, "-f", "Endless") == ["runs"]


def test_a_seed_repeats_the_run_while_its_inputs_draw_afresh(lines):
    drawn = lines(*OLD, "-r", "-seed", 7, *[DOG] * 60)
    assert set(drawn) == set(SENTENCES)
    assert drawn == lines(*NEW, "--random", "--seed", 7, *[DOG] * 60)
    assert drawn != lines(*OLD, "-r", "-seed", 8, *[DOG] * 60)
    dice = lines(*OLD, "-seed", 1, "Dice", "Dice")
    assert dice == lines(*OLD, "-seed", 1, "Dice", "Dice")
    assert dice[0] != dice[1]


def test_random_tries_again_while_rand_gives_no_text(lines):
    assert lines(*OLD, "-r", "-seed", 1, *["Lucky"] * 10) == ["runs"] * 10
    assert len(lines(*OLD, "-r", "-seed", 1, "-maxAttemps", 1, *["Lucky"] * 10)) < 10


@pytest.mark.parametrize("strategy", ["sample", "beam"])
def test_a_strategy_bounds_the_lines_of_a_huge_answer(lines, strategy):
    chosen = ("-strategy", strategy, "-maxRuleChoices", 3)
    assert sorted(lines(*OLD, *chosen, DOG)) == sorted(SENTENCES * 2)
    some = lines(*OLD, *chosen, "-beamWidth", 9, "Wide [n:80]")
    assert len(set(some)) == 9
    assert all(re.fullmatch("(the|a)( the| a){79}", line) for line in some)


def test_reduce_all_prints_phrases_that_no_text_uses(lines):
    assert lines(*OLD, "-a", "Stuck") == ["runs"]
    phrases = ["runs", "runs", "the dog", "a dog"]
    assert sorted(lines(*NEW, "--reduce-all", DOG)) == sorted(SENTENCES * 2 + phrases)


@pytest.mark.parametrize(("flag", "enough"), [("-maxLength", 7), ("-maxUsages", 6)])
def test_a_limit_stops_where_elvex_does(elvex, lines, flag, enough):
    assert lines(*OLD, flag, enough, "Count [n:5]") == [" ".join(["runs"] * 6)]
    done = elvex(*OLD, flag, enough - 1, "Count [n:5]")
    assert (done.exit_code, done.stdout) == (1, "")
    assert flag in done.stderr


def test_the_time_limit_is_an_error(elvex):
    done = elvex(*OLD, "-maxTime", 0.05, "-maxItems", 1, "Wide [n:80]")
    assert done.exit_code == 1
    assert "time limit" in done.stderr


def test_xml_spans_add_up_and_hold_the_printed_lines(forest):
    printed, root = forest(*OLD, DOG, "Free", "Glued", "Unknown")
    forests = {each.get("id"): each for each in root.findall("FOREST")}

    def texts(element):
        return [text.text for text in element.findall("OUTPUT/TEXT")]

    tops = root.findall("NODE")
    assert len(tops) == 4
    held = [text for top in tops for son in top for text in texts(forests[son.get("idref")])]
    assert Counter(held) == Counter(printed)
    assert "theruns" in held
    for each in forests.values():
        nodes = each.findall("NODE")
        assert int(each.get("size")) == len(nodes)
        assert not nodes or texts(each) == [text for node in nodes for text in texts(node)]
        for node in nodes:
            position = each.get("from")
            for son in node.findall("SON"):
                below = forests[son.get("idref")]
                assert son.get("from") == below.get("from") == position
                position = son.get("to")
                assert below.get("to") == position
            assert position == each.get("to")


def test_text_stays_text_in_xml(forest):
    _, root = forest(*NEW, 'Mark [FORM:"<a> &amp; ]]> \x01"]')
    assert {text.text for text in root.iter("TEXT")} == {"<a> &amp; ]]> \ufffd"}


def test_xml_of_2_10_has_its_own_elements(forest):
    _, root = forest(*CLASSIC, "S [PRED:laugh]")
    assert {text.text for text in root.iter("S")} == {"ho", "ho ho"}
    entries = {(entry.get("code"), entry.get("form")) for entry in root.iter("ENTRY")}
    assert entries == {("S", None), ("word", "ho")}


def test_a_huge_forest_is_written_without_its_texts(forest):
    printed, root = forest(*NEW, "--forest-only", "Wide [n:80]")
    assert printed == []
    assert {text.text for text in root.iter("TEXT")} == {"NONE"}
    assert root.find("NODE/SON").get("to") == "80"
    printed, root = forest(*NEW, "--first", "Wide [n:80]")
    assert [text.text for text in root.findall("NODE/OUTPUT/TEXT")] == printed


def test_an_endless_forest_has_no_xml(elvex, tmp_path):
    done = elvex(*NEW, "--forest-only", "--xml", tmp_path / "out.xml", "Endless")
    assert done.exit_code == 1
    assert "infinite" in done.stderr


@pytest.mark.parametrize(
    ("flags", "last"), [((), "done"), (("--forest-only",), "forest-only-done")]
)
def test_progress_is_told_on_standard_error(elvex, flags, last):
    done = elvex(*NEW, "--progress", *flags, "Verb")
    events = [line.split("\t")[:3] for line in done.stderr.splitlines()]
    assert events == [
        ["ELVEX_PROGRESS", name, "input=1"] for name in ("start", "forest-done", last)
    ]
    assert done.stdout == ("" if flags else "runs\n")


def test_the_server_ends_each_answer_and_survives_errors(elvex):
    done = elvex(*NEW, "--server-stdio", input="Verb\n\n// no\nS [\nBroken [n:x]\nUnended\nVerb\n")
    first, parser, fatal, unended, last, after = done.stdout.split("\x1e\n")
    assert (done.exit_code, first, unended, last, after) == (0, "runs\n", "open\n", "runs\n", "")
    assert re.fullmatch("ERROR\tparser\t[^\t\n]+\n", parser)
    assert re.fullmatch("ERROR\tfatal\t[^\t\n]+\n", fatal)


def test_the_server_answers_through_a_link_before_its_input_ends(folder):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(["./elvex", *NEW, "--stdio-server"], cwd=folder, **pipes) as server:
        print("Verb", file=server.stdin, flush=True)
        assert [server.stdout.readline() for _ in range(2)] == ["runs\n", "\x1e\n"]
    assert server.returncode == 0


@pytest.mark.parametrize("flag", ["-t", "--traceAll", "--trace-reduce"])
def test_a_trace_is_one_page_for_all_inputs(elvex, flag):
    page = elvex(*OLD, flag, DOG, "Noisy", 'Mark [FORM:"</noscript>"]').stdout
    assert page.startswith("<!DOCTYPE html>")
    assert page.count("</html>") == page.count("</noscript>") - 1 == 1
    assert page_texts(page) == [sorted(SENTENCES), ["runs"], ["</noscript>"]]
    assert page.count("<li>\nthe dog runs\n</li>") == 2


def test_a_trace_shows_the_derivation_that_was_drawn(elvex, lines):
    call = (*OLD, "-r", "-seed", 3, DOG, "Dice", "Lucky")
    assert page_texts(elvex(*call, "-t").stdout) == [[line] for line in lines(*call)]


def test_the_trace_of_2_10_is_text_on_standard_error(elvex):
    done = elvex(*CLASSIC, "-t", "S [PRED:laugh]")
    assert sorted(done.stdout.splitlines()) == ["ho", "ho ho"]
    assert "c.grammar:2" in done.stderr


def test_elvexdebug_writes_its_page_where_the_call_expects_it(folder, tmp_path):
    call = ["./elvexdebug", *CLASSIC, "S [PRED:laugh]"]
    options = {"cwd": folder, "stdout": subprocess.PIPE, "encoding": "utf-8", "check": True}
    assert page_texts(subprocess.run(call, stderr=subprocess.PIPE, **options).stdout) == [
        ["ho", "ho ho"]
    ]
    with open(tmp_path / "page.html", "w") as saved:
        done = subprocess.run(call, stderr=saved, **options)
    assert sorted(done.stdout.splitlines()) == ["ho", "ho ho"]
    assert page_texts((tmp_path / "page.html").read_text(encoding="utf-8")) == [["ho", "ho ho"]]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_output_that_cannot_be_written_has_status_1(folder):
    with open("/dev/full", "w") as full:
        streams = {"stdin": subprocess.DEVNULL, "stdout": full, "stderr": subprocess.PIPE}
        done = subprocess.run(["./elvex", *OLD, DOG], cwd=folder, **streams)
    assert done.returncode == 1
    assert b"cannot write the output" in done.stderr


def test_the_compatibility_page_names_every_flag():
    page = (Path(__file__).parents[2] / "docs" / "compatibility.md").read_text(encoding="utf-8")
    flags = {flag for param in elvex_command.params for flag in param.opts if flag[0] == "-"}
    assert {flag for flag in flags if f"`{flag}" not in page} <= set(LIMIT_OPTIONS.values())
