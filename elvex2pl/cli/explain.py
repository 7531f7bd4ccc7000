"""``elvex2pl explain``."""

import click

from elvex2pl.authoring.explaining import report
from elvex2pl.cli import NO_TEXT
from elvex2pl.cli.inputs import question
from elvex2pl.cli.options import grammar_options
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.storage.files import argument_text, tidy
from elvex2pl.storage.sources import Sources


@click.command(short_help="Say why an input has no text, or lacks one.")
@click.argument("given", metavar="INPUT")
@click.option("--text", help="Say why this text is not among the results.")
@click.option("--postedit", metavar="en|fr|FILE", help="Finish the texts by a language, or rules.")
@click.option("--raw", is_flag=True, help="Do not post-edit.")
@grammar_options
def explain(
    sources: Sources, limits: Limits, given: str, text: str | None, postedit: str | None, raw: bool
) -> None:
    """Print the likely causes, the most likely first, and the path of rules to that one.

    The exit status is 0 if the text comes after all, and otherwise 1, as for generate.
    """
    editor = choose_editor(sources, postedit, raw)
    program = Program(sources, limits)
    program.show_warnings()
    read = question(argument_text(given), "<argument 1>", 1, limits).task.read(program)
    wanted = None if text is None else tidy(argument_text(text))
    explanation = report.explain(program, read, editor, wanted)
    print(explanation)
    if not explanation.found:
        click.get_current_context().exit(NO_TEXT)
