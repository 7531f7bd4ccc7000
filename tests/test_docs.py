"""Run the examples of README.md and docs/.

Each page runs from top to bottom in an empty folder of its own, in which ``grammars/`` is a copy
of the shipped grammars. The info string of a fenced block says what happens to it:

``console``
    Each ``$ command`` runs in bash, and must print the lines that follow it (standard output and
    standard error together). A command goes on over lines that end in a backslash or start with
    ``> ``. The working directory lasts from one command to the next. A failing status is an
    error unless the command is expected to print something; ``$ echo $?`` shows it.
``pycon``
    A doctest. The blocks of a page share their names.
``prolog``, starting with ``?-``
    Each query goes to the top level of plain ``swipl``, and all its solutions must print as the
    lines that follow it, spacing aside. Load a compiled file with the info string ``prolog
    load=FILE.pl``, which holds for the page's later blocks too. A final ``; false.`` may be left
    out. A query that is followed by nothing must not print an error.
any language with ``file=NAME``
    The block is written to that file.
anything else, or with ``skip``
    Not run. Use ``sh`` for commands such as installation.

In expected output, ``...`` stands for any text.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r"^(`{3,})(.*)\n((?s:.*?))^\1$", re.MULTILINE)
TOP_LEVEL = ROOT / "tests" / "prolog" / "top_level.pl"


def matches(expected, got):
    pattern = ".*".join(map(re.escape, re.sub(r"(?m)^\.\.\.\n", "...", expected).split("...")))
    return re.fullmatch(pattern, got, re.DOTALL) is not None


def trimmed(text):
    return "\n".join(line.rstrip() for line in text.strip("\n").split("\n"))


class Page:
    def __init__(self, name, folder):
        self.name = name
        self.folder = folder
        self.status = 0
        self.names = {}
        self.loaded = []
        self.environment = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "LC_ALL": "C.UTF-8",
            "COLUMNS": "100",
            "PYTHONUNBUFFERED": "1",
        }

    def run(self, words, input=""):
        return subprocess.run(
            words,
            input=input,
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )

    def console(self, text, line):
        for step in re.split(r"(?m)^\$ ", text)[1:]:
            typed = re.match(r"(?:.*\\\n)*.*\n(?:>(?: .*)?\n)*", step)[0]
            expected, command = step[len(typed) :], re.sub(r"(?m)^> ?", "", typed)
            script = f'(exit {self.status})\n{command}s=$?; printf "\\0%s" "$PWD"; exit $s'
            done = self.run(["bash", "-c", script])
            got, _, folder = done.stdout.rpartition("\0")
            self.status, self.folder = done.returncode, Path(folder)
            report = f"{self.name}:{line}: $ {command}printed:\n{got}"
            assert matches(trimmed(expected), trimmed(got)), report
            assert expected.strip() or not self.status, f"{report}and gave status {self.status}"

    def pycon(self, text, line):
        example = doctest.DocTestParser().get_doctest(text, self.names, self.name, self.name, line)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        report = []
        os.chdir(self.folder)
        outcome = runner.run(example, out=report.append, clear_globs=False)
        self.names = example.globs
        assert not outcome.failed, "".join(report)

    def prolog(self, text, line):
        def squeezed(answers):
            answers = re.sub(r"\s*;\s*false\.\s*$", ".", answers)
            return re.sub(r"\s+", "", re.sub(r"\b_G?\d+\b", "_", answers))

        for step in re.split(r"(?m)^\?- ", text)[1:]:
            query = re.match(r"(?s:.*?)\.[ \t]*(?:%.*)?\n", step)[0]
            expected = step[len(query) :]
            words = ["swipl", "-q", "-f", "none", "-g", "top_level:answer", "-t", "halt"]
            got = self.run([*words, TOP_LEVEL, *self.loaded], query).stdout
            report = f"{self.name}:{line}: ?- {query}printed:\n{got}"
            if expected.strip():
                assert matches(squeezed(expected), squeezed(got)), report
            else:
                assert not re.search(r"(?m)^(ERROR|Warning|false\.)", got), report


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_examples_of_a_page_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "grammars", tmp_path / "grammars")
    page, text = Page(path.name, tmp_path), path.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        language, *words = block[2].split() or [""]
        options = dict(word.partition("=")[::2] for word in words)
        body, line = block[3], text.count("\n", 0, block.start()) + 1
        if "load" in options:
            page.loaded = [options["load"]]
        if "file" in options:
            target = page.folder / options["file"]
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(body, encoding="utf-8")
        elif "skip" in options:
            continue
        elif language in ("console", "pycon") or (language == "prolog" and body.startswith("?-")):
            getattr(page, language)(body, line)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_links_of_a_page_lead_to_files(path):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", path.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_dots_stand_for_any_text_and_nothing_else_does():
    assert matches("a\n...\nd", "a\nb\nc\nd")
    assert matches("a\n...\nd", "a\nd")
    assert not matches("a.c", "abc")
    assert not matches("a", "a\nb")
