"""``elvex2pl schema``."""

import json
from functools import partial

import click

from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError
from elvex2pl.export.json_schema import input_schema
from elvex2pl.generation.reasons import known_heads
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.storage.files import argument_text
from elvex2pl.storage.sources import Sources


@click.command(short_help="Print the declared inputs as JSON Schema.")
@click.argument("symbol", required=False)
@click.option("--plain", is_flag=True, help="Offer one way to write each value, as a form needs.")
@grammar_options
def schema(sources: Sources, limits: Limits, symbol: str | None, plain: bool) -> None:
    """Print a JSON Schema of the grammar's JSON inputs, or of the features of SYMBOL alone."""
    program = Program(sources, limits)
    program.show_warnings()
    declared = program.tree().inputs
    symbol = None if symbol is None else argument_text(symbol)
    if not declared.starts:
        fix = "Declare them in the rules, as in: @start NP = [HEAD:@head, number:sg|pl];"
        raise ElvexError(Diagnostic(NOWHERE, "the grammar does not declare its inputs", fix=fix))
    if symbol is not None and symbol not in declared.starts:
        fix = f"It declares {', '.join(declared.starts)}."
        raise ElvexError(Diagnostic(NOWHERE, f"the grammar does not declare {symbol}", fix=fix))
    found = input_schema(declared, partial(known_heads, program.module), symbol, plain)
    print(json.dumps(found, ensure_ascii=False, indent=2))
