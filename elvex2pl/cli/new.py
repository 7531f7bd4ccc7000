"""``elvex2pl new``."""

import json
import os
import re
import shlex
from pathlib import Path

import click

from elvex2pl.authoring.examples.reading import Example, read_examples, written_text
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.folders import PACKAGE, SHIPPED
from elvex2pl.storage.manifests import MANIFEST, find_manifest
from elvex2pl.storage.sources import find_sources

_TEMPLATES = PACKAGE / "authoring" / "examples"


@click.command(short_help="Start a grammar folder that already works.")
@click.argument("name", type=click.Path(readable=False))
@click.option("--extends", metavar="BASE", help="Build on a shipped grammar, or on a folder.")
def new(name: str, extends: str | None) -> None:
    """Make the folder NAME, with a few rules, a lexicon and examples to build on.

    With --extends, the rules and the lexicon start empty, and the one example is the base's.
    The folder may exist already, but no file in it is ever replaced.
    """
    if not name:
        raise click.UsageError("NAME cannot be empty")
    folder = Path(name)
    stem = re.sub(r"[^\w.-]+", "-", folder.resolve().name).strip(".-") or "grammar"
    files = {
        folder / path.name.replace("NAME", stem): path.read_text("utf-8").replace("NAME", stem)
        for path in sorted((_TEMPLATES / ("starter" if extends is None else "extension")).iterdir())
    }
    trial = "S [HEAD:sleep, agent:[HEAD:cat]]"
    if extends is not None:
        example = _first_example(extends)
        trial = example.input if example else "INPUT"
        line = f"extends = {json.dumps(_way_to(extends, folder), ensure_ascii=False)}"
        files[folder / MANIFEST] = files[folder / MANIFEST].replace("extends = BASE", line)
        if example:
            files[folder / f"{stem}.examples"] += (
                f"\n{example.input}\n  + {written_text(example.required[0])}\n"
            )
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
    print(f"Try: elvex2pl generate -g {shlex.quote(name)} {shlex.quote(trial)}")


def _first_example(base: str) -> Example | None:
    examples = (x for path in find_sources(base).example_files() for x in read_examples(path))
    return next((example for example in examples if example.required), None)


def _way_to(base: str, folder: Path) -> str:
    """Name a base as the ``grammar.toml`` in ``folder`` must."""
    manifest = find_manifest(base)
    place = manifest.parent if manifest.name == MANIFEST else manifest
    if place.parent == SHIPPED:
        return place.name
    if os.path.isabs(base):
        return place.as_posix()
    return Path(os.path.relpath(place.resolve(), folder.resolve())).as_posix()
