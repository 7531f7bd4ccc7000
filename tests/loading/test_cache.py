"""Whatever happens to the cache, the answer is right."""

import os
import resource
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import elvex2pl
from elvex2pl import engine
from elvex2pl.loading.program import Program
from elvex2pl.storage import cache
from elvex2pl.storage.sources import find_sources


@pytest.fixture
def folder(write_grammar):
    return write_grammar("S → w { ↓1 = ↑; }", "one w [n:1];", macros="@one = [n:1];")


@pytest.fixture
def answer(command, folder):
    def run(place, **options):
        environment = os.environ | {"ELVEX2PL_CACHE": str(place)}
        done = command("generate", "-g", folder, "S [@one]", env=environment, **options)
        return done.returncode, done.stdout, done.stderr

    return run


RIGHT = (0, "one\n", "")


def texts(folder):
    return list(elvex2pl.load(folder).generate("S"))


def test_a_warm_start_imports_neither_parser_nor_compiler(folder, command):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    cold, warm = (command("generate", "-g", folder, "S [@one]", env=environment) for _ in "12")
    assert cold.stdout == warm.stdout == "one\n"
    for module in ("lark", "elvex2pl.compiler", "elvex2pl.syntax.tree", "elvex2pl.tables"):
        assert f" {module}\n" in cold.stderr
        assert f" {module}\n" not in warm.stderr
    assert len(list(folder.iterdir())) == 4


def test_an_edit_to_an_included_file_is_seen_even_at_the_same_size_and_time(write_grammar):
    folder = write_grammar("#include part.rules\n", "a a; b b;")
    part = folder / "part.rules"
    for word in "ab":
        part.write_text(f"S → {word} {{ ↓1 = []; }}", encoding="utf-8")
        os.utime(part, (1, 1))
        assert texts(folder) == [word]


def test_a_new_file_that_hides_an_included_one_is_seen(write_grammar, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = write_grammar("#include part.rules\n", "a a; b b;")
    for place, word in [(tmp_path, "a"), (folder, "b")]:
        (place / "part.rules").write_text(f"S → {word} {{ ↓1 = []; }}", encoding="utf-8")
        assert texts(folder) == [word]


def test_an_edit_to_a_table_is_seen(write_grammar):
    folder = write_grammar("S → n { ↓1 = [HEAD:x]; }", pattern="x\tn\ty\t[]\n", morpho="\n")
    for word in ("cat", "dog"):
        (folder / "g.morpho").write_text(f"{word}\tn\ty\t[]\n")
        assert texts(folder) == [word]


def test_a_loaded_grammar_keeps_its_tree_when_its_files_change(folder):
    Program(find_sources(folder))
    program = Program(find_sources(folder))
    (folder / "g.rules").write_text("T → w { ↓1 = []; }", encoding="utf-8")
    assert [rule.symbol for rule in program.tree().rules] == ["S"]


def test_a_part_is_built_once_for_each_version_of_the_grammar(folder):
    built = []

    def build(tree):
        built.append(tree.rules[0].symbol)
        return f"start('{built[-1]}').\n"

    def start():
        return engine.call(f"{Program(find_sources(folder)).load_part('p', build)}:start(X)", "X")

    assert [start(), start()] == ["S", "S"]
    (folder / "g.rules").write_text("T → w { ↓1 = []; }", encoding="utf-8")
    assert (start(), built) == ("T", ["S", "T"])


@pytest.mark.parametrize("damaged", ["*.qlf", "*.entry", "*.macros"])
def test_truncated_files_are_rebuilt(answer, private_cache, tmp_path, damaged):
    assert answer(private_cache) == RIGHT
    shutil.copytree(private_cache, tmp_path / "copy")
    files = list((tmp_path / "copy").rglob(damaged))
    assert files
    for file in files:
        os.truncate(file, file.stat().st_size // 2)
    assert answer(tmp_path / "copy") == RIGHT


def test_a_cache_that_cannot_be_written_is_done_without(answer, tmp_path):
    (tmp_path / "file").touch()
    assert answer(tmp_path / "file" / "cache") == RIGHT


@pytest.mark.parametrize("room", [0, 3000])
def test_a_full_disk_leaves_nothing_half_written(answer, tmp_path, room):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    assert answer(tmp_path, preexec_fn=fill) == RIGHT
    assert not list(tmp_path.rglob(".scratch*"))
    assert answer(tmp_path) == RIGHT


def test_processes_may_fill_one_cache_together(answer, tmp_path):
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(answer, [tmp_path] * 3)) == [RIGHT] * 3
    assert answer(tmp_path) == RIGHT


def test_a_kill_during_compilation_harms_nothing(answer, folder, tmp_path):
    words = [sys.executable, "-m", "elvex2pl", "generate", "-g", folder]
    environment = os.environ | {"ELVEX2PL_CACHE": str(tmp_path)}
    with subprocess.Popen(words, env=environment, stdin=subprocess.PIPE) as process:
        while process.poll() is None and not list(tmp_path.glob("*/.scratch*.qlf")):
            time.sleep(0.001)
        process.kill()
    assert answer(tmp_path) == RIGHT


def test_only_our_own_long_unused_files_are_pruned(tmp_path, monkeypatch):
    monkeypatch.setenv("ELVEX2PL_CACHE", str(tmp_path))
    old, fresh = cache.keep_blob(b"old", ".qlf"), cache.keep_blob(b"fresh", ".qlf")
    foreign = cache.folder() / "notes.txt"
    foreign.touch()
    for file in (old, foreign):
        os.utime(file, (1, 1))
    cache.prune()
    assert [file.exists() for file in (old, fresh, foreign)] == [False, True, True]
