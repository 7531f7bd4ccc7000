"""Run the plunit files of tests/prolog, and check that the runtime loads without a warning."""

import subprocess
from pathlib import Path

import pytest

from elvex2pl.folders import RUNTIME

UNITS = Path(__file__).parent


def swipl(goal, *files, cwd=None):
    options = ["-q", "-f", "none", "--on-error=status", "--on-warning=status"]
    done = subprocess.run(
        ["swipl", *options, "-g", goal, "-t", "halt", *files],
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("unit", sorted(UNITS.rglob("*.plt")), ids=lambda path: path.stem)
def test_plunit(unit):
    swipl("current_test(_, _, _, _, _), run_tests", unit)


def test_the_runtime_loads_without_a_warning():
    files = ", ".join(f"'{path.relative_to(RUNTIME)}'" for path in sorted(RUNTIME.rglob("*.pl")))
    swipl(f"load_files([{files}], [imports([]), if(not_loaded)])", cwd=RUNTIME)
