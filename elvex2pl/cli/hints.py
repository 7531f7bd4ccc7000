"""Commands to suggest, which name the grammar as the current one did."""

import re
import shlex

import click

from elvex2pl.storage.sources import ADDED_FILES, FILES


def explain_command(given: str, text: str | None) -> str:
    options = click.get_current_context().params
    words = ["elvex2pl", "explain"]
    for name in ("grammar", *FILES, "prolog", "dialect", "encoding", "postedit"):
        if options.get(name):
            words += ["-g" if name == "grammar" else f"--{name}", options[name]]
    for name in ADDED_FILES:
        words += [word for path in options[f"add_{name}"] for word in (f"--add-{name}", path)]
    if options.get("raw"):
        words.append("--raw")
    words.append(given if "//" in given else re.sub(r"\s*\n\s*", " ", given))
    return shlex.join(words if text is None else [*words, "--text", text])
