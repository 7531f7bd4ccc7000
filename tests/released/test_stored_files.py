"""Files that the first release wrote still open. Add to these; never change or remove one."""

import gzip
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import elvex2pl

V1 = Path(__file__).parent / "v1"


def test_a_pickled_grammar_opens_in_a_new_process_without_its_files(tmp_path):
    script = "import pickle, sys; print(*pickle.load(sys.stdin.buffer).generate('NP [HEAD:OWL]'))"
    stored = (V1 / "grammar.pickle").read_bytes()
    done = subprocess.run(
        [sys.executable, "-c", script], input=stored, capture_output=True, cwd=tmp_path
    )
    assert (done.stdout, done.stderr) == (b"an owl\n", b"")


def test_pickled_results_open():
    stored = pickle.loads((V1 / "results.pickle").read_bytes())
    good, bad = stored["answers"]
    assert good == elvex2pl.Answer("NP [HEAD:OWL]", ["an owl"])
    assert type(bad.error) is elvex2pl.ElvexError
    assert bad.error.diagnostics[0].message == "this [ is never closed"
    assert type(stored["derivation"]) is elvex2pl.Derivation
    assert [node.text for node in stored["derivation"].subtrees()] == ["an owl", "a", "owl"]
    assert type(stored["explanation"]) is elvex2pl.Explanation
    assert "no n has HEAD:OWLS" in str(stored["explanation"])
    assert stored["limits"] == elvex2pl.Limits(depth=500)
    assert type(stored["warning"]) is elvex2pl.ElvexWarning
    assert type(stored["limit_error"]) is elvex2pl.LimitError


def test_a_compiled_file_runs_beside_a_new_one(tmp_path, cli):
    (tmp_path / "owls.pl").write_bytes(gzip.decompress((V1 / "owls.pl.gz").read_bytes()))
    assert cli("compile", "-g", V1, "-o", tmp_path / "new.pl").exit_code == 0
    goal = """use_module(owls, []), use_module(new, []),
              forall(member(M, [elvex2pl_owls, elvex2pl_new]),
                     ( M:generate('NP', ['HEAD':'OWL'], Text), M:parse('NP', ['HEAD':H|_], Text),
                       writeln(Text-H) ))"""
    done = subprocess.run(
        ["swipl", "-f", "none", "-g", goal, "-t", "halt"],
        capture_output=True,
        text=True,
        cwd=tmp_path,
    )
    assert (done.stdout, done.stderr) == ("a owl-OWL\na owl-OWL\n", "")


def test_a_folder_of_imported_words_opens_and_passes_its_examples(tmp_path, cli):
    shutil.unpack_archive(V1 / "imported.tar.gz", tmp_path)
    folder = tmp_path / "imported"
    given = "sentence [HEAD:grignoter, i:[HEAD:hérisson], ii:[HEAD:pomme]]"
    assert list(elvex2pl.load(folder).generate(given)) == ["Le hérisson grignote la pomme."]
    assert cli("test", "-g", folder).exit_code == 0
