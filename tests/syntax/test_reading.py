"""What the front end makes of valid grammars."""

import pytest

from elvex2pl.errors import ElvexError, LimitError, Span
from elvex2pl.limits import Limits
from elvex2pl.syntax import tree
from elvex2pl.syntax.grammar import read_grammar
from elvex2pl.syntax.printer import to_source
from elvex2pl.syntax.values import Atoms, Feature, ListValue, Number, Structure, Text, Variable


def shape(value):
    if isinstance(value, tree.Operation):
        return f"({value.operator} {' '.join(map(shape, value.operands))})"
    return to_source(value)


@pytest.fixture
def condition(read):
    def run(text, dialect=None):
        return (
            read(f"S → a b {{ attest {text}; }}", dialect=dialect)
            .rules[0]
            .body.statements[0]
            .condition
        )

    return run


def test_a_rule_has_its_terms_flags_and_source(read):
    source = "@weight(40) @withoutspaces @trace @unordered\nS → a (b|c) d|e { }"
    (rule,) = read(f"// one rule\n{source} // the end").rules
    terms = (tree.Term(("a",)), tree.Term(("b", "c"), True), tree.Term(("d", "e")))
    assert rule == tree.Rule("S", terms, tree.Block(), False, True, True, 40)
    assert (rule.source, rule.span) == (source, Span("g.rules", 3, 1, 1))


def test_a_statement_spans_its_text(read):
    (rule,) = read("S → a {\n  /* é */ ↓1 = [f:x];\n}").rules
    assert rule.body.statements[0].span == Span("g.rules", 2, 11, 11)


def test_entries_have_readings_and_weights(read):
    entries = read(
        "", '@weight(5) "a b" n [f:x] | @weight(7) v | w; ; FORM name; "FORM" n;'
    ).entries
    assert [(item.text, item.category, item.weight) for item in entries] == [
        ("a b", "n", 5),
        ("a b", "v", 7),
        ("a b", "w", 5),
        (None, "name", 100),
        ("FORM", "n", 100),
    ]


@pytest.mark.parametrize(
    ("text", "dialect", "expected"),
    [
        ("¬$a == p", None, "(¬ (== $a p))"),
        ("2 * 7 % 4", None, "(* 2 (% 7 4))"),
        ("1 - 2 - 3", None, "(- (- 1 2) 3)"),
        ("a || b && !c => d", None, "(⇒ (∨ a (∧ b (¬ c))) d)"),
        ("$a U $b != NIL", None, "(∪ $a (≠ $b NIL))"),
        ("$n-1", "2.27", "(- $n 1)"),
        ("$n+1", "2.27", "(+ $n 1)"),
        ("⇓1.n-1", "2.27", "(- ⇓1.n 1)"),
        ("$n-1", "2.28", "$n-1"),
        ("$n -1", "2.28", "(- $n 1)"),
        ("1.25 <= d1.5", "2.27", "(≤ 1.25 1.5)"),
        ("d-2", "2.27", "-2"),
        ("d-2", "2.28", "d-2"),
        ("d12", "2.27", "d12"),
        ("d-0.25", "2.28", "-0.25"),
        ("#2.1 <=> #2 . 1", "2.28", "(⇔ #2 . 1 #2 . 1)"),
        ("#2:1", "2.10", "#2 . 1"),
        ("⇓ u ↑", "2.10", "(∪ ⇓1 ↑)"),
        ("u u u", "2.28", "(∪ u u)"),
        ("min(min, max) < floor(order)", None, "(< (min min max) (floor order))"),
        ("search $s on on ≠ <>", None, "(≠ search $s on on <>)"),
        ("search == in", None, "(== search in)"),
        ("<<a>, <b>>==<>", None, "(== < <a>, <b> > <>)"),
        ("[f:x] << ↑.a.b", None, "(⊂ [f:x] ↑.a.b)"),
        ("sort $l with k", "2.10", "sort $l with k"),
        ("\\up.f == \\Down1.f ∧ \\down2 ∧ \\Up", None, "(∧ (∧ (== ↑.f ⇓1.f) ↓2) ⇑)"),
        ("cœur|кошка|ş|किताब|猫", None, "cœur|кошка|ş|किताब|猫"),
        ("$a\u00a0==\u202f$b", None, "(== $a $b)"),
    ],
)
def test_expressions(condition, text, dialect, expected):
    assert shape(condition(text, dialect)) == expected


def test_strings(condition):
    assert condition(r'[f:"a\"\\" + "\n"]').features[0].value == Text('a"\\\n')
    assert condition(r'"a\"\n"', "2.10") == Text(r"a\"\n")
    assert condition("[f:__FILE__ + __LINE__]").features[0].value == Text("g.rules1")


def test_a_quoted_head_is_a_name(condition):
    assert condition('[HEAD:"pomme de terre"]').features[0].value == Atoms(("pomme de terre",))


def test_the_items_before_a_tail_are_one_head_in_210(condition):
    x, y = Atoms(("x",)), Atoms(("y",))
    assert condition("<x, y::$T>", "2.10") == ListValue((ListValue((x, y)),), Variable("T"))


def test_else_goes_with_the_nearest_if(read):
    (outer,) = read("S → { if (a) if (b) print 1; else print 2; }").rules[0].body.statements
    assert outer.otherwise is None
    assert outer.then.otherwise == tree.Print("print", (Number(2),))


def test_the_forms_of_order(read):
    (rule,) = read(
        "S → a by:b { order 2<1; order << by; order >> 1; order 1, by by ⇓.a.by; }"
    ).rules
    assert rule.body.statements == (
        tree.Order("chain", (2, 1)),
        tree.Order("first", (2,)),
        tree.Order("last", (1,)),
        tree.Order("by⇓", (1, 2), ("a", "by")),
    )


def test_macros_are_replaced_and_the_first_definition_wins(read):
    grammar = read("S → { [@b, $R]; }", None, "@a = [n:$n]; @b = [@a, s:[@a]]; @a = [n:x];")
    assert to_source(grammar.rules[0].body.statements[0]) == "[n:$n, s:[n:$n], $R];"
    assert grammar.macros["a"] == Structure((Feature("n", Variable("n")),))
    assert "the first definition wins" in grammar.notes[0].message


@pytest.mark.parametrize(
    ("body", "dialect"),
    [
        ("↓1 = [];", "2.28"),
        ("attest #1.1;", "2.27"),
        ("[f:x] << ↑;", "2.27"),
        ("↓1 = ↑ u [];", "2.27"),
        ("$x = d0.5;", "2.27"),
        ("↓1 = [n:+3];", "2.27"),
        ("↓1 = [prep:by];", "2.27"),
        ("$x = <a, <b>>;", "2.27"),
        ("$x = $n-floor($m);", "2.27"),
        ("foreach $x in $l print $x;", "2.27"),
        ("attest $x == _;", "2.27"),
        ("↓1 = [$k:v];", "2.27"),
        ("attest #1.1; order << 1;", "2.28"),
        ("attest #1.1; $x = ↑.a.b;", "2.28"),
        ("attest #1.1; $x = well-known;", "2.28"),
    ],
)
def test_the_dialect_is_detected(read, body, dialect):
    assert read(f"S → a {{ {body} }}").dialect.name == dialect


def test_tags_or_a_table_show_210(read):
    assert read("/* x */ @grammar S → [a];").dialect.name == "2.10"
    assert read("S → [a];", "@lexicon a a;").dialect.name == "2.10"
    assert read("S → [a];", hint_210=True).rules[0].terms[0].optional


@pytest.mark.parametrize(
    ("rules", "lexicon", "dialect", "warning"),
    [
        ("S → $n;", None, None, "reads it as the symbol n"),
        ("", "cat n [head:cat];", None, "Write HEAD."),
        ("S → n { ↓1 = [Head:cat]; }", None, None, "Write HEAD."),
        ("", "cat n [PRED:cat];", None, "--dialect 2.17"),
        ("@grammar", "cat n [HEAD:cat];", None, "Write PRED"),
        ("S → { $n = 2; $m = $n-1; }", None, None, "Write $n - 1."),
        ("S → { $n = d-2; }", None, None, "write -2"),
        ("S → a b { order 2 < 1; }", None, "2.27", "came with 2.28"),
    ],
)
def test_doubtful_text_loads_with_a_warning(read, rules, lexicon, dialect, warning):
    (note,) = read(rules, lexicon, dialect=dialect).notes
    assert note.severity == "warning" and warning in str(note)


def test_a_deliberate_head_attribute_draws_no_warning(read):
    rules = "S → T { ↓1 = [head:x]; } T → n { ↓1 = [head:x]; }"
    assert read(rules, "cat n [HEAD:cat, head:x];").notes == ()


def test_includes_are_sought_beside_the_file_then_in_the_working_directory(tmp_path, monkeypatch):
    (tmp_path / "l'été/sub").mkdir(parents=True)
    for name, text in {
        "l'été/g": "#include sub/a b  // why\n#include far\nS → ;",
        "l'été/sub/a b": '#include "near"\n',
        "l'été/sub/near": "Near → ;",
        "near": "Wrong → ;",
        "far": "Far → ;",
    }.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    grammar = read_grammar(tmp_path / "l'été/g")
    assert [rule.symbol for rule in grammar.rules] == ["Near", "Far", "S"]
    assert grammar.rules[0].span.file == str(tmp_path / "l'été/sub/near")
    assert len(grammar.files) == 4


@pytest.mark.parametrize("name", ["../outside", "link", "{root}/outside"])
def test_a_confined_include_stays_in_its_folder(tmp_path, name):
    folder = tmp_path / "grammar"
    folder.mkdir()
    (tmp_path / "outside").write_text("Outside -> ;")
    (folder / "link").symlink_to(tmp_path / "outside")
    (folder / "g").write_text(f"#include {name.format(root=tmp_path)}")
    assert read_grammar(folder / "g").rules[0].symbol == "Outside"
    with pytest.raises(ElvexError, match="confined"):
        read_grammar(folder / "g", confine=folder)


def test_an_include_cycle_is_an_error(mistakes):
    (found,) = mistakes("#include a", files={"a": "#include b", "b": "\n#include a"})
    assert (found.span[:2], found.message[-9:]) == (("b", 2), "a → b → a")


@pytest.mark.parametrize(
    "body",
    [
        "↓1 = " + "[f:" * 100_000,
        "$x = " + "<" * 100_000,
        "$x = " + "(" * 100_000,
        "{" * 100_000,
        "$x = " + "¬" * 5000 + "a;",
        "if (a) " * 5000 + "{}",
        "$x = 1" + " + 1" * 5000 + ";",
    ],
    ids=["structures", "lists", "parentheses", "blocks", "negations", "ifs", "sums"],
)
def test_extreme_depth_reaches_the_nesting_limit(read, body):
    with pytest.raises(LimitError, match="nesting limit"):
        read(f"S → a {{ {body} }}")


def test_the_nesting_limit_is_adjustable_and_counts_macros(read):
    macros = "@m0 = [];" + "".join(f"@m{n + 1} = [f:[@m{n}]];" for n in range(300))
    with pytest.raises(LimitError, match="--max-nesting"):
        read("", None, macros)
    assert len(read("", None, macros, limits=Limits(nesting=400)).macros) == 301


def test_macros_that_double_reach_the_size_limit(read):
    macros = "@m0 = [];" + "".join(f"@m{n + 1} = [a:[@m{n}], b:[@m{n}]];" for n in range(60))
    with pytest.raises(LimitError, match="--max-input-size"):
        read("", None, macros)


def test_includes_that_double_reach_the_size_limit(read):
    files = {f"f{n}": f"#include f{n + 1}\n#include f{n + 1}\n" for n in range(60)} | {"f60": ""}
    with pytest.raises(LimitError, match="included again"):
        read("#include f0", files=files, limits=Limits(input_size=100_000))


def test_long_chains_and_lists_generate(make_grammar):
    branches = " else ".join(f"if ($n == {n}) $w = w{n};" for n in range(300))
    union = " ∪ ".join(f"[f{n}:x]" for n in range(1000))
    items = ", ".join(map(str, range(2000)))
    rules = f"S → w {{ [n:$n]; {branches} ↓1 = [v:$w, l:<{items}>] ∪ {union}; }}"
    assert list(make_grammar(rules, '"$v" w [v:$v];').generate("S [n:299]")) == ["w299"]


def test_the_deepest_nesting_allowed_generates(make_grammar):
    deep = "[f:" * 190 + "x" + "]" * 190
    grammar = make_grammar(f"S → w {{ {deep}; ↓1 = {deep}; }}", f"deep w {deep};")
    assert list(grammar.generate(f"S {deep}")) == ["deep"]


def test_a_damaged_parser_cache_is_rebuilt(command, write_grammar, tmp_path, monkeypatch):
    monkeypatch.setenv("ELVEX2PL_CACHE", str(tmp_path))
    folder = write_grammar("S → a;")
    assert command("expand", "-g", folder).stdout == "S → a {}\n"
    (cached,) = tmp_path.rglob("syntax-*")
    cached.write_bytes(cached.read_bytes()[:5000])
    assert command("expand", "-g", folder).stdout == "S → a {}\n"
