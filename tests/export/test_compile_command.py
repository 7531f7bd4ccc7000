import os
import re
import resource
import shutil
import subprocess

import pytest

RULES = "S → halt call { ↓1 = []; ↓2 = ↑; }"
LEXICON = '"été \\"~w\\"" halt; un call [n:1]; deux call [n:2];'
PRINT_ALL = "set_stream(user_output, encoding(utf8)), forall({}, writeln(T))"


def swipl(goal, *files):
    options = ["-f", "none", "--on-error=status", "--on-warning=status"]
    done = subprocess.run(
        ["swipl", *options, "-g", goal, "-t", "halt", *files],
        env=os.environ | {"LC_ALL": "C"},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_plain_swipl_runs_the_file_alone_and_without_a_warning(cli, write_grammar, tmp_path):
    folder = write_grammar(RULES, LEXICON)
    assert cli("compile", "-g", folder, "-o", tmp_path / "lists.pl").exit_code == 0
    shutil.rmtree(folder)
    goal = PRINT_ALL.format("generate('S', [n:2], T)")
    assert swipl(f"{goal}, list_undefined", "-q", tmp_path / "lists.pl") == 'été "~w" deux\n'
    assert os.listdir(tmp_path) == ["lists.pl"]


def test_two_compiled_grammars_load_together(cli, write_grammar, tmp_path):
    for word in "ab":
        cli(
            "compile",
            "-g",
            write_grammar("S → w { ↓1 = []; }", f"{word} w;"),
            "-o",
            tmp_path / f"{word}.pl",
        )
    loading = f"use_module('{tmp_path}/a', []), use_module('{tmp_path}/b', [])"
    both = "(member(M, [elvex2pl_a, elvex2pl_b]), M:generate('S', [], T))"
    assert swipl(f"{loading}, {PRINT_ALL.format(both)}") == "a\nb\n"


def test_the_output_is_the_same_every_time(cli, write_grammar):
    folder = write_grammar(RULES, LEXICON)
    first, second = (cli("compile", "-g", folder).stdout for _ in "12")
    assert first == second and ":- module(" in first


@pytest.mark.parametrize("trouble", ["a mistake", "a full disk"])
def test_the_old_output_stays_until_the_new_is_whole(command, write_grammar, tmp_path, trouble):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    target = tmp_path / "out.pl"
    target.write_text("old")
    folder = write_grammar("S → {{" if trouble == "a mistake" else RULES, LEXICON)
    done = command("compile", "-g", folder, "-o", target, preexec_fn=fill)
    assert (done.returncode, "error: " in done.stderr) == (2, True)
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["out.pl"])


def test_a_source_is_never_overwritten(cli, write_grammar):
    folder = write_grammar(RULES, LEXICON)
    for name in ("g.rules", "grammar.toml"):
        before = (folder / name).read_bytes()
        assert cli("compile", "-g", folder, "-o", folder / name).exit_code == 2
        assert (folder / name).read_bytes() == before


def test_a_link_is_followed_and_the_permissions_are_kept(cli, write_grammar, tmp_path):
    real, link = tmp_path / "real.pl", tmp_path / "link.pl"
    real.touch(0o600)
    link.symlink_to(real)
    cli("compile", "-g", write_grammar(RULES, LEXICON), "-o", link)
    assert link.is_symlink() and real.stat().st_size and real.stat().st_mode & 0o777 == 0o600


def test_no_companion_is_written_beside_a_device(cli, write_grammar, tmp_path):
    rows = "".join(f"w{n}\tw\tl{n}\t[]\n" for n in range(3000))
    folder = write_grammar("S → w { ↓1 = ↑; }", pattern=rows, morpho=rows)
    (tmp_path / "out").symlink_to(os.devnull)
    done = cli("compile", "-g", folder, "-o", tmp_path / "out")
    assert (done.exit_code, os.listdir(tmp_path)) == (2, ["out"])
    assert "need a companion file" in done.stderr


@pytest.fixture(params=["--output", "--split"])
def compiled(request, cli, tmp_path):
    """``compiled(grammar, name)`` gives the file of a grammar, in each form."""

    def compile_(grammar, name, folder=tmp_path):
        folder.mkdir(exist_ok=True)
        target = folder if request.param == "--split" else folder / f"{name}.pl"
        assert cli("compile", "-g", grammar, request.param, target).exit_code == 0
        return folder / f"{name}.pl"

    return compile_


def test_a_symbol_is_a_nonterminal_that_composes_with_the_users_own(compiled, tmp_path):
    own = tmp_path / "own.pl"
    own.write_text(
        """s(N) --> ["voici"],
           elvex2pl_tutorial:'NP'(['HEAD':dog, def:no, number:N|_], _), ["!"]."""
    )
    goal = """forall(phrase(s(N), W), (print(N-W), nl)),
              phrase(s(M), ["voici", "un", "chien", "!"]), writeln(M),
              phrase(elvex2pl_tutorial:'Nominal'(['HEAD':car, number:sg], [gender:G|_]), _),
              writeln(G),
              elvex2pl_tutorial:entry(det, T, [def:yes, number:pl], Where, []), print(T-Where)"""
    assert swipl(goal, "-q", compiled("tutorial", "tutorial"), own).splitlines() == [
        'pl-["voici","des","chiens","!"]',
        'sg-["voici","un","chien","!"]',
        "sg",
        "f",
        """"les"-('tutorial.lexicon':4)""",
    ]


def test_left_recursion_ends_and_a_symbol_may_be_named_like_a_built_in(compiled, write_grammar):
    names = ["length", "format", "sort", "findall", "compute", "dynamic"]
    rules = "".join(f"{name} → {name} {{ ↓1 = ↑; }} {name} → w {{ ↓1 = []; }}" for name in names)
    folder = write_grammar(rules + "call → w { ↓1 = []; } derivation → w { ↓1 = []; }", "a w;")
    module = f"'elvex2pl_{folder.name}'"
    calls = [f"{module}:'{name}'([], _)" for name in names]
    calls += [f"{module}:realise({name}, [], _)" for name in ("call", "derivation")]
    goal = f"forall((member(G, [{', '.join(calls)}]), phrase(G, W)), print(W))"
    assert swipl(goal, "-q", compiled(folder, folder.name)) == '["a"]' * 8


def test_a_rule_can_be_copied_changed_and_called(compiled, tmp_path):
    file = compiled("tutorial", "tutorial")
    clause = re.search(r"(?ms)^'Nominal'\(Up, Syn\) -->\n    rule\(2\).*?\.$", file.read_text())[0]
    (tmp_path / "own.pl").write_text(f"{clause}\n{clause.replace('before', 'after')}\n")
    goal = """forall(( member(A, [small, black]),
                       phrase('Nominal'(['HEAD':cat, number:sg, mod:[['HEAD':A]]], _), W)
                     ), print(W))"""
    assert swipl(goal, "-q", file, tmp_path / "own.pl") == '["petit","chat"]["noir","chat"]'


@pytest.mark.parametrize("rows", [3, 3000])
def test_the_same_sources_give_the_same_bytes_anywhere(compiled, write_grammar, tmp_path, rows):
    table = "".join(f"w{n}\tw\tw{n}\t[]\n" for n in range(rows))
    rules = "#include more.rules\nT → S { $x = ↑.n + 1; ↓1 = ↑; }"
    source = write_grammar(rules, "a v;", pattern=table, morpho=table)
    (source / "more.rules").write_text("S → w { ↓1 = ↑; }", encoding="utf-8")
    written = []
    for place in ("here", "far/away"):
        folder = shutil.copytree(source, tmp_path / place / "g")
        file = compiled(folder, "g", folder.parent / "out")
        files = sorted(path for path in file.parent.rglob("*") if path.is_file())
        written.append([path.read_bytes() for path in files])
    assert written[0] == written[1]
    assert not any(os.fsencode(tmp_path) in data for data in written[0])
    assert swipl("generate('S', ['HEAD':w2], T), write(T)", "-q", file) == "w2"


def test_split_grammars_share_a_runtime_whose_parser_loads_on_demand(cli, write_grammar, tmp_path):
    other = write_grammar("S → w { ↓1 = []; }", "a w;")
    for grammar, folder in [("tutorial", "one"), (other, "one"), ("restaurants", "two")]:
        assert cli("compile", "-g", grammar, "--split", tmp_path / folder).exit_code == 0
    assert len((tmp_path / "one" / "tutorial.pl").read_text().splitlines()) < 300
    assert len(list(tmp_path.glob("one/elvex2pl_runtime/*"))) == 1
    files = [f"'{path}'" for path in tmp_path.glob("*/*.pl")]
    goal = f"""forall(member(F, [{", ".join(files)}]), use_module(F, [])),
               'elvex2pl_{other.name}':generate('S', [], A), writeln(A),
               \\+ ( source_file(File), file_base_name(File, 'parser.pl') ),
               elvex2pl_tutorial:parse('NP', ['HEAD':H|_], "des chats"), writeln(H),
               'elvex2pl_{other.name}':parse('S', _, "a")"""
    assert swipl(goal, "-q") == "a\ncat\n"


def test_query_has_the_nonterminals_too(ask):
    found = ask("tutorial", "phrase('NP'(['HEAD':dog, def:yes, number:sg], _), Words)")
    assert found == [{"Words": ["le", "chien"]}]
