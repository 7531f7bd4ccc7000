"""``elvex2pl repl``."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import click

from elvex2pl.cli.options import grammar_options
from elvex2pl.engine.runtime_files import runtime_path
from elvex2pl.errors import ElvexError
from elvex2pl.export.compiled_files import standalone_text
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.loading.prolog_file import prolog_source
from elvex2pl.reporting.notices import warn
from elvex2pl.storage.output_files import write_output
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.prolog_text import quote_atom


@click.command(short_help="Open Prolog's top level on a grammar.")
@grammar_options
def repl(sources: Sources, limits: Limits) -> None:
    """Open SWI-Prolog's top level with the compiled grammar loaded. Ctrl-D leaves it."""
    swipl = shutil.which("swipl")
    if swipl is None:
        raise ElvexError("the top level needs the program swipl, which is not on the PATH")
    files = GrammarFiles(sources, limits)
    for warning in files.warnings():
        warn(warning)
    with tempfile.TemporaryDirectory(prefix="elvex2pl-") as folder:
        target = Path(folder, "grammar.pl")
        write_output(target, standalone_text(files, target))
        opening = f"elvex_repl:open_session(elvex2pl_grammar,[max_depth({limits.depth:d})])"
        options = [f"--stack-limit={limits.memory:d}m", "--no-packs", "-g", opening]
        if sources.prolog:
            copy = Path(folder, "predicates")
            write_output(copy, prolog_source(files, sources.prolog))
            places = (quote_atom(os.path.abspath(path)) for path in (sources.prolog, copy))
            options += ["-g", f"elvex_repl:load_predicates(elvex2pl_grammar,{','.join(places)})"]
        status = _run(
            [swipl, *options, os.fspath(target), os.fspath(runtime_path("commands/repl"))]
        )
    click.get_current_context().exit(status if status >= 0 else 128 - status)


def _run(command: list[str]) -> int:
    """Ctrl-C is for the top level, which interrupts its goal and goes on."""
    before = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.run(command).returncode
    finally:
        signal.signal(signal.SIGINT, before)
