"""Grammars, tables and command lines of Elvex 2.12 to 2.26."""

import gzip
import struct
import subprocess

import pytest

import elvex2pl

WORDS = "red a; wine b; here c;"
ALL = "{ ↓1 = []; ↓2 = []; ↓3 = []; }"
NOUN = "S → n { ↓1 = ↑; }"
PATTERN = "DOG\tn\tdog\tPRED:DOG, kind:pet\nPUP\tn\tDOG\tage:young\nLOOP\tn\tLOOP\tage:old\n"
MORPHO = "@s\tnumber:sg\n@ms\t@s,sex:m\ndog\tn\tdog\t@ms\ndogs\tn\tdog\tnumber:pl // many\n"


@pytest.mark.parametrize(
    ("rules", "lexicon", "dialect"),
    [
        ("S → [a];", "x a [PRED:x];", "2.17"),
        ("S → a;", "@m:[k:v]; x a [PRED:x, @m];", "2.17"),
        ("S → a { [k:$k] ⊂ search(a, ↑); }", "x a;", "2.17"),
        ("S → a { wait (⇓1) print(1, 2); }", "x a [PRED:x];", "2.17"),
        ('S → [a] { ⇑ = ⇓ u [t:TRUE, s:"\\d"]; }', "x a [PRED:x];", "2.17"),
        ("@grammar S → [a];", "@lexicon @m:[k:v]; x a [@m];", "2.17"),
        ("S → [a];", "x a [HEAD:x, PRED:y];", "2.26"),
        ("S → [a] { $n = 2; $m = $n-1; }", "x a;", "2.26"),
        ("S → a;", "@m = [k:v]; x a [HEAD:x, @m];", "2.26"),
        ("@permutable S → a a a;", "x a;", "2.26"),
        ("@bidirectional S → a a;", "x a;", "2.26"),
        ("S → a { printLnStderr 1; }", "x a;", "2.26"),
        ("S → a;", "x a [PRED:x];", "2.28"),
        ("S → [a] (a);", "x a;", "2.28"),
        ("S → [a] a { order 2 < 1; }", "x a;", "2.28"),
        ("S → wait { ↓1 = [printstderr:wait]; }", "x wait;", "2.28"),
        ("S → a { $x = search (↑) on a; }", "x a;", "2.27"),
        ("@grammar S → [a];", "x a [PRED:x];", "2.10"),
    ],
)
def test_the_files_show_the_dialect(make_grammar, rules, lexicon, dialect):
    assert make_grammar(rules, lexicon).dialect == dialect


def test_a_mistake_is_reported_in_the_dialect_that_the_files_show(make_grammar):
    with pytest.raises(elvex2pl.ElvexError) as caught:
        make_grammar("S → [a] { ⇑ = ⇓; ↓1 = [@none]; }", "x a [PRED:x];")
    assert [each.message for each in caught.value.diagnostics] == ["there is no macro @none"]


def test_a_bidirectional_rule_works_in_every_command(write_grammar, cli, tmp_path):
    folder = write_grammar(f"@bidirectional S → a [b] c {ALL}", WORDS)
    texts = {"red wine here", "here wine red", "red here", "here red"}
    grammar = elvex2pl.load(folder)
    assert set(grammar.generate("S []")) == texts
    assert cli("parse", "-g", folder, "--start", "S", "here wine red").stdout == "S []\n"
    assert cli("parse", "-g", folder, "--start", "S", "wine here red").exit_code == 1
    assert "warning" not in cli("check", "-g", folder).stdout
    assert cli("explain", "-g", folder, "S []", "--text", "here wine red").exit_code == 0
    plain = write_grammar(cli("expand", "-g", folder).stdout, WORDS, dialect="2.28")
    assert set(elvex2pl.load(plain).generate("S []")) == texts
    assert cli("compile", "-g", folder, "-o", tmp_path / "g.pl").exit_code == 0
    goal = "forall(generate('S', [], T), writeln(T))"
    command = ["swipl", "-g", goal, "-t", "halt", tmp_path / "g.pl"]
    assert set(subprocess.check_output(command, text=True).splitlines()) == texts


def test_withspaces_leaves_other_rules_without_them_in_226(make_grammar):
    rules = f"@withspaces S → a T c {ALL} T → b b b {ALL}"
    assert list(make_grammar(rules, WORDS, dialect="2.26").generate("S []")) == [
        "red winewinewine here"
    ]
    with pytest.warns(elvex2pl.ElvexWarning, match="--dialect 2.26"):
        assert list(make_grammar(rules, WORDS).generate("T []")) == ["wine wine wine"]


def test_old_print_statements_keep_their_streams(write_grammar, cli):
    body = 'printstderr "a"; printlnstderr "b"; println("c", 1); print (2) + 1; ↓1 = [];'
    folder = write_grammar(f"S → a {{ {body} }}", WORDS)
    files = ["-rulesFile", folder / "g.rules", "-lexiconFile", folder / "g.lexicon"]
    done = cli("elvex", *files, "S []", input="")
    assert (done.stdout, done.stderr) == ("c1\n3red\n", "ab\n")


@pytest.mark.filterwarnings("ignore::elvex2pl.ElvexWarning")
@pytest.mark.parametrize(
    ("dialect", "text"), [("2.26", "2 or 1.23457 at ?"), ("2.27", "? or ? at ?")]
)
def test_a_bound_variable_of_the_input_fills_its_strings(make_grammar, dialect, text):
    rules = "S → M { [n:2, m:d1.234567]; ↓1 = ↑; } M → w { [l:<$x>]; ↓1 = $x; }"
    grammar = make_grammar(rules, "FORM w;", dialect=dialect)
    assert list(grammar.generate('S [l:<[FORM:"$N or $M at $P"]>, n:$N, m:$M]')) == [text]


@pytest.mark.parametrize(("dialect", "count"), [("2.17", 2), ("2.26", 2), ("2.27", 4)])
def test_sibling_words_agree_on_a_variable_of_the_input(make_grammar, dialect, count):
    grammar = make_grammar("S → w w { ↓1 = ↑; ↓2 = ↑; }", "x w [n:x]; y w [n:y];", dialect=dialect)
    assert len(list(grammar.generate("S [n:$N]"))) == count


def test_a_word_of_226_returns_its_variables_filled(make_grammar):
    rules = "S → v w { ↓1 = [n:x]; ↓2 = ⇓1; }"
    grammar = make_grammar(rules, "v v [n:$n]; x w [n:x]; y w [n:y];", dialect="2.26")
    assert list(grammar.generate("S []")) == ["v x"]
    assert [len(list(grammar.parse(text, "S"))) for text in ("v x", "v y")] == [1, 0]


def test_217_takes_entries_then_tables_then_headless_entries(make_grammar):
    lexicon = "cur n [PRED:PUP]; thing n; FORM n;"
    grammar = make_grammar(NOUN, lexicon, pattern=PATTERN, morpho=MORPHO)
    asked = ["PRED:PUP", "PRED:DOG, number:sg", "PRED:CAT", 'FORM:"x"', 'PRED:PUP, FORM:"x"']
    texts = [list(grammar.generate(f"S [{features}]")) for features in asked]
    assert texts == [["cur"], ["dog"], ["thing"], ["x"], ["cur"]]


@pytest.mark.parametrize("padding", [0, 6000], ids=["inline", "indexed"])
def test_a_lemma_may_name_another_pattern_row(make_grammar, padding):
    pattern = PATTERN.replace("PRED:DOG, ", "") + "A\tn\tB\t\nB\tn\tA\t\n" + "\n" * padding
    grammar = make_grammar(NOUN, "x x [PRED:x];", pattern=pattern, morpho=MORPHO)
    assert set(grammar.generate("S [PRED:PUP, age:young, kind:pet]")) == {"dog", "dogs"}
    for features in ("PRED:PUP, age:old", "PRED:PUP, kind:wild", "PRED:LOOP", "PRED:A"):
        assert list(grammar.generate(f"S [{features}]")) == []
    assert "PUP" in str(list(grammar.parse("dogs", "S")))


@pytest.mark.parametrize("call", ["search(n, ↑)", "search(↑)"])
def test_search_matches_the_last_row_of_the_tables(make_grammar, cli, call):
    rules = f"S → w {{ [number:$n] ⊂ {call}; ↓1 = [number:$n]; }}"
    lexicon = "one w [number:sg]; many w [number:pl]; cur n [PRED:DOG, number:sg];"
    grammar = make_grammar(rules, lexicon, pattern=PATTERN, morpho=MORPHO)
    assert list(grammar.generate("S [PRED:DOG]")) == ["many"]
    assert list(grammar.generate("S [PRED:CAT]")) == []


def test_parsing_follows_a_search(write_grammar, cli):
    rules = "S → n w { [kind:$k] ⊂ search(n, ↑); ↓1 = ↑; ↓2 = [kind:$k]; }"
    lexicon = "sits w [kind:pet]; roars w [kind:wild];"
    folder = write_grammar(rules, lexicon, pattern=PATTERN.partition("\n")[0], morpho=MORPHO)
    assert "PRED:DOG" in cli("parse", "-g", folder, "--start", "S", "dogs sits").stdout
    assert cli("parse", "-g", folder, "--start", "S", "dogs roars").stdout == ""
    assert "nothing to report" in cli("check", "-g", folder).output
    assert "search ↑ on n finds no entry" in cli("explain", "-g", folder, "S [PRED:CAT]").stdout


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"r": NOUN, "l": "x x;", "p": PATTERN, "m": MORPHO}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


BUILD = ["-compactLexiconDirectory", ".", "-compactLexiconFile", "lex"]
TABLES = ["-patternFile", "p", "-morphoFile", "m"]
RUN = ["elvex", "-cld", ".", "-clf", "lex", "-grammarFile", "r", "-lexiconFile", "l"]


@pytest.mark.parametrize("packed", [False, True])
def test_the_commands_of_217(files, cli, packed):
    if packed:
        for name in "pm":
            (files / name).write_bytes(gzip.compress((files / name).read_bytes()))
    assert cli("elvexbuildlexicon", *BUILD, *TABLES, "build").stderr == ""
    done = cli(*RUN, "-V", "-o", "S [PRED:DOG, sex:m, number:sg]", input="S [PRED:DOG]\n")
    assert (done.stdout, "dialect 2.17" in done.stderr) == ("dog\n", True)
    young = "age:young, PRED:DOG, kind:pet"
    entries = f"dogs#[{young}, number:pl]|dog#[{young}, number:sg, sex:m]\n"
    assert cli("elvexbuildlexicon", *BUILD, "consult", input="PUP#n\nn#PUP").stdout == entries * 2
    assert cli("elvexbuildlexicon", *BUILD, "list").stdout.startswith("DOG#n\t")


def test_rules_that_show_no_version_draw_a_warning(files, cli):
    (files / "l").write_text("FORM n;")
    call = ["elvex", "-grammarFile", "r", "-lexiconFile", "l", 'S [FORM:"x"];']
    assert "Give --dialect 2.17 if" in cli(*call).stderr
    assert cli(*call, "--dialect", "2.17").output == "x\n"


def test_macro_rows_with_head_show_226(files, cli):
    (files / "p").write_text("@it\tHEAD:DOG,@s\nDOG\tn\tdog\t[@it]\n")
    assert cli("elvexlexicon", *BUILD, *TABLES, "build").exit_code == 0
    done = cli("elvex", "-clf", "lex", "-rulesFile", "r", "-V", input="S [HEAD:DOG]\n")
    assert (done.stdout, "dialect 2.26" in done.stderr) == ("dog\n", True)


def test_a_broken_macro_row_is_an_error_with_its_line(files, cli):
    (files / "m").write_text(MORPHO + "@p\t@nowhere\n")
    done = cli("elvexlexicon", *BUILD, *TABLES, "build")
    assert (done.exit_code, done.stderr.split("\n")[0]) == (
        1,
        "m:5: error: there is no macro @nowhere",
    )


@pytest.mark.parametrize(
    ("key", "dialect"), [(b"DOG#n", "2.17"), (b"n#DOG", "2.10")], ids=["head", "category"]
)
def test_the_keys_of_an_fsa_may_start_with_either_part(files, cli, key, dialect):
    """The tree is one chain of nodes, whose last has the only entry."""
    nodes = [(at + 1, -1, -1, byte) for at, byte in enumerate(b"\0" + key)]
    nodes[-1] = (-1, -1, 0, key[-1])
    numbers = [-1, len(nodes), 1, *[number for node in nodes for number in node], -1, 0, 0]
    (files / "lex.fsa").write_bytes(struct.pack(f"<i{len(numbers)}q", 8, *numbers))
    (files / "lex.tbl").write_bytes(b"dog#[PRED:DOG]\0")
    done = cli(*RUN, "-V", "S [PRED:DOG]")
    assert (done.stdout, f"dialect {dialect}" in done.stderr) == ("dog\n", True)
    assert cli("elvexbuildlexicon", *BUILD, "consult", input=key).stdout == "dog#[PRED:DOG]\n"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("m", "dog\tn\tdog\t[number:]\n", "no row of this table can be used"),
        ("p", "DOG\tn\tdog\t@none\n", "there is no macro @none"),
        ("p", "DOG\tnoun\tdog\t[]\n", "the category and the lemma of a morpho row"),
        ("m", "@s\tnumber:sg\n", "the category and the lemma of a morpho row"),
    ],
)
def test_a_build_without_a_word_is_an_error_and_keeps_the_lexicon(files, cli, name, text, cause):
    cli("elvexlexicon", *BUILD, *TABLES, "build")
    before = (files / "lex.idx").read_bytes()
    (files / name).write_text(text)
    done = cli("elvexlexicon", *BUILD, *TABLES, "build")
    assert (done.exit_code, cause in done.stderr) == (1, True), done.stderr
    assert (files / "lex.idx").read_bytes() == before


def test_check_notes_the_rows_that_join_no_other(files, cli):
    (files / "m").write_text(MORPHO + "doggy\tn\tDog\t\n")
    done = cli("check", "--rules", "r", "--pattern", "p", "--morpho", "m")
    notes = [line for line in done.stdout.splitlines() if "gives no word" in line]
    assert [note.partition(" this")[0] for note in notes] == ["m:5: note:", "p:3: note:"]
    assert ("spells it dog" in done.stdout, done.exit_code) == (True, 0)
