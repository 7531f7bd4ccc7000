"""``elvex2pl new``."""

import re
import shlex
from pathlib import Path

import click

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import PACKAGE

_STARTER = PACKAGE / "authoring" / "examples" / "starter"


@click.command(short_help="Start a grammar folder that already works.")
@click.argument("name", type=click.Path(readable=False))
def new(name: str) -> None:
    """Make the folder NAME, with a few rules, a lexicon and examples to build on.

    The folder may exist already, but no file in it is ever replaced.
    """
    if not name:
        raise click.UsageError("NAME cannot be empty")
    folder = Path(name)
    stem = re.sub(r"[^\w.-]+", "-", folder.resolve().name).strip(".-") or "grammar"
    files = {
        folder / path.name.replace("NAME", stem): path.read_text("utf-8").replace("NAME", stem)
        for path in sorted(_STARTER.iterdir())
    }
    taken = [path for path in files if path.exists() or path.is_symlink()]
    if folder.is_file():
        taken = [folder]
    if taken:
        fix = "Choose another name. Nothing was written."
        raise ElvexError(Diagnostic(Span(str(taken[0])), "this file exists already", fix=fix))
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
        print(path)
    print(f"Try: elvex2pl generate -g {shlex.quote(name)} 'S [HEAD:sleep, agent:[HEAD:cat]]'")
