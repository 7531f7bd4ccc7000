"""``elvex2pl expand``."""

import click

from elvex2pl.cli.options import grammar_options
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.classes.plain import plain_grammar
from elvex2pl.syntax.printer import lexicon_text, to_source


@click.command()
@click.option(
    "--part",
    type=click.Choice(["rules", "lexicon"]),
    default="rules",
    show_default=True,
    help="The file to print.",
)
@grammar_options
def expand(part: str, sources: Sources, limits: Limits) -> None:
    """Print the grammar as plain Elvex 2.28.

    Classes, names of children, declared words, macros and includes are expanded, and an extension
    is merged with its base. What had to be dropped is said on standard error.
    """
    tree = GrammarFiles(sources, limits).tree()
    grammar, losses = plain_grammar(tree)
    for loss in losses:
        click.echo(str(loss), err=True)
    for category, head in sorted(frozenset().union(*tree.replaced_rows)):
        warning = f"cannot print that the {category} {head} is replaced in the base's tables"
        click.echo(f"warning: {warning}: delete its rows there", err=True)
    if sources.editing_layer().postedit:
        click.echo("warning: dropped the post-editing, so the texts are those of --raw", err=True)
    if part == "lexicon":
        # Elvex rejects an empty lexicon, but not an empty entry.
        print(lexicon_text(grammar.entries, grammar.dialect) or ";\n", end="")
        return
    for index, rule in enumerate(grammar.rules):
        origin = f"// {' & '.join(rule.classes)}\n" if rule.classes else ""
        print("\n" * bool(index) + origin + to_source(rule))
