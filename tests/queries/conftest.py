import json

import pytest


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
