"""Fixtures for every test. The cache is private to the run, and shared by its tests."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

import elvex2pl
from elvex2pl.cli import main


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ELVEX2PL_CACHE", str(folder))
        yield folder


@pytest.fixture
def write_grammar(tmp_path_factory):
    """``write_grammar(rules, lexicon, macros=…, pattern=…, …)`` gives a folder for ``-g``.

    Its files are named ``g.rules``, ``g.lexicon`` and so on.
    """

    def write(rules, lexicon=None, *, dialect=None, **others):
        folder = tmp_path_factory.mktemp("grammar")
        lines = [f'dialect = "{dialect}"\n'] if dialect else []
        for kind, text in {"rules": rules, "lexicon": lexicon, **others}.items():
            if text:
                (folder / f"g.{kind}").write_text(text, encoding="utf-8")
                lines.append(f'{kind} = "g.{kind}"\n')
        (folder / "grammar.toml").write_text("".join(lines), encoding="utf-8")
        return folder

    return write


@pytest.fixture
def make_grammar(write_grammar):
    """``make_grammar(rules, lexicon, …, limits=…)`` gives a loaded ``Grammar``."""

    def make(*texts, limits=None, **options):
        return elvex2pl.load(write_grammar(*texts, **options), limits=limits or elvex2pl.Limits())

    return make


@pytest.fixture
def cli():
    """``cli("generate", …, input=…)`` runs the command in this process.

    The result has ``stdout``, ``stderr`` and ``exit_code``. A traceback fails the test.
    """

    def run(*arguments, input=None):
        return CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)

    return run


@pytest.fixture
def command():
    """``command("generate", …, **options)`` is ``subprocess.run`` on the command."""

    def run(*arguments, **options):
        words = [sys.executable, "-m", "elvex2pl", *map(str, arguments)]
        defaults = {"capture_output": True, "encoding": "utf-8", "timeout": 120}
        return subprocess.run(words, **defaults | options)

    return run


@pytest.fixture(scope="session")
def english(private_cache):
    return elvex2pl.load("english")


@pytest.fixture(scope="session")
def french(private_cache):
    return elvex2pl.load("french")


@pytest.fixture(scope="session")
def say(french):
    """``say("HEAD:partir, …")`` gives the set of sentences."""
    return lambda features, symbol="sentence": set(french.generate(f"{symbol} [{features}]"))


@pytest.fixture
def ask(cli):
    """``ask(grammar, goal, *options)`` gives the solutions, as dicts."""

    def run(grammar, goal, *options):
        done = cli("query", "-g", grammar, "--format", "json", *options, goal)
        assert done.exit_code in (0, 1), done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def ten_words():
    """A lexicon whose category ``w`` has the words 0 to 9."""
    return "".join(f'"{n}" w [];' for n in range(10))
