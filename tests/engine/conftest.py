import os
import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def python():
    """``python(code, *arguments, NAME=value)`` runs the code in a process of its own."""

    def run(code, *arguments, **environment):
        return subprocess.run(
            [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)],
            env=os.environ | {name: str(value) for name, value in environment.items()},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )

    return run
