"""How ``generate --jobs`` ends when it is cut short with work in flight."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest


@pytest.mark.parametrize("read", [1, 200_000, 500_000, 900_000, 1_400_000, 2_000_000])
@pytest.mark.parametrize("ending", [(130, b"interrupted\n"), (0, b"")], ids=["ctrl-c", "pipe"])
def test_busy_workers_stop_without_a_traceback_or_a_hang(write_grammar, read, ending):
    # Each result is bigger than a pipe, so workers are often half way through writing one.
    folder = write_grammar(
        "S → d d d d { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; }",
        "".join(f"{letter * 100} d;" for letter in "abcde"),
    )
    (folder / "inputs").write_text("S\n" * 5000)
    options = ["-g", folder, "--jobs", "2", "--input-file", folder / "inputs"]
    with subprocess.Popen(
        [sys.executable, "-m", "elvex2pl", "generate", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stdout.read(read)
            if ending[0]:
                os.killpg(process.pid, signal.SIGINT)
            else:
                process.stdout.close()
            _, said = process.communicate(timeout=60)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, said) == ending
