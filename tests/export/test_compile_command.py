import os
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
