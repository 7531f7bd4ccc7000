"""Time whole processes, and measure their peak memory."""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

OURS = (sys.executable, "-m", "elvex2pl", "generate")

# A child's peak memory starts at its parent's size, so a small process stands in between.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Runner:
    """Runs commands with their output, and our cache, in a scratch folder."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.cache = scratch / "cache"

    def run(self, command: Sequence[object], folder: Path, lines: Sequence[str] = ()) -> Run:
        """Run in ``folder`` with ``lines`` as standard input. Status 1, "no text", is allowed."""
        given, report = self.scratch / "input", self.scratch / "report"
        given.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        environment = os.environ | {"ELVEX2PL_CACHE": str(self.cache)}
        for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED"):
            environment.pop(name, None)
        with given.open("rb") as stdin, (self.scratch / "output").open("wb") as stdout:
            done = subprocess.run(
                [sys.executable, "-SE", "-c", _LAUNCHER, report, *map(str, command)],
                cwd=folder,
                env=environment,
                stdin=stdin,
                stdout=stdout,
                stderr=subprocess.PIPE,
            )
        if done.returncode not in (0, 1):
            raise RuntimeError(f"{command} failed: {done.stderr[-2000:]!r}")
        seconds, peak = map(float, report.read_text().split())
        return Run(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))

    def output(self) -> list[str]:
        """The lines that the last command printed."""
        return (self.scratch / "output").read_text(encoding="utf-8").splitlines()


def median(runs: Sequence[Run]) -> Run:
    return Run(*map(statistics.median, zip(*runs, strict=True)))


def in_turn(count: int, *sides: Callable[[], Run]) -> list[Run]:
    """Run each side once to warm it, then all of them in turn. Give each side's median."""
    rounds = [[side() for side in sides] for _ in range(count + 1)][1:]
    return [median(runs) for runs in zip(*rounds, strict=True)]
