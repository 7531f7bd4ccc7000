"""``elvex2pl query``."""

import sys
import textwrap

import click

from elvex2pl import engine
from elvex2pl.cli import NO_TEXT
from elvex2pl.cli.options import grammar_options
from elvex2pl.export.postedit_facts import postedit_facts
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.storage.files import argument_text
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.prolog_text import quote_string


@click.command(short_help="Run a Prolog goal on a grammar.")
@click.argument("goal")
@click.option("--format", "format_", type=click.Choice(["text", "json", "jsonl"]), default="text")
@click.option("--limit", type=click.IntRange(1), metavar="N", help="Print at most N solutions.")
@click.option("--seed", type=int, metavar="S", help="Fix rand().")
@grammar_options
def query(
    sources: Sources, limits: Limits, goal: str, format_: str, limit: int | None, seed: int | None
) -> None:
    """Print the bindings of each solution of GOAL, such as "generate('NP', ['HEAD':H], Text)".

    Variables whose names start with _ are left out. The status is 1 if there is no solution.
    JSON is one array of objects, and JSONL one object a line.
    """
    program = Program(sources, limits)
    program.show_warnings()
    _load_postediting(program)
    if program.prolog:
        program.prolog.share("query")
    options = program.forest_options(seed)
    if "parse" in goal:
        from elvex2pl.parsing.readings import facts_module

        options = f"[facts({facts_module(program)})|{options}]"
    choice = f"{engine.require('api/queried_grammar')}:choose_grammar({program.module},{options})"
    kind = "text" if format_ == "text" else "json"
    asking = f"goal_answer({quote_string(argument_text(goal))},{kind},Answer)"
    whole = f"{choice},{engine.require('commands/query')}:{asking}"
    found = 0
    try:
        for bindings in engine.stream(whole, "Answer", limits=limits, limit=limit):
            if format_ == "json":
                sys.stdout.write((",\n " if found else "[") + _json(bindings))
            else:
                sys.stdout.write(
                    (_readable(bindings) if kind == "text" else _json(bindings)) + "\n"
                )
            sys.stdout.flush()
            found += 1
    finally:
        if found and format_ == "json":
            print("]")
    if not found:
        sys.stdout.write({"text": "false\n", "json": "[]\n", "jsonl": ""}[format_])
        click.get_current_context().exit(NO_TEXT)


def _load_postediting(program: Program) -> None:
    facts = postedit_facts(program.sources.editing_layer().postedit)
    source = quote_string(f":- '$set_source_module'({program.module}).\n{facts}")
    engine.call(f"elvex_bridge:load_text({program.module}_postediting,{source})")


def _json(bindings: list[tuple[str, object]]) -> str:
    from elvex2pl.authoring.trees.document import finite, json_text

    return json_text(finite(dict(bindings)))


def _readable(bindings: list[tuple[str, str]]) -> str:
    """A tree comes as lines that follow a line break, and goes below the other bindings."""
    short = ", ".join(f"{name} = {text}" for name, text in bindings if text[0] != "\n")
    trees = [
        f"{name} ={textwrap.indent(text.rstrip(), '  ')}"
        for name, text in bindings
        if text[0] == "\n"
    ]
    return "\n".join(filter(None, [short, *trees])) or "true"
