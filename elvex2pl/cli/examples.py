"""``elvex2pl test``."""

import sys
from pathlib import Path

import click

from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.authoring.examples.running import run_example
from elvex2pl.cli import NO_TEXT, status_of
from elvex2pl.cli.hints import explain_command
from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.reporting.progress import Progress
from elvex2pl.storage.sources import MANIFEST, Sources
from elvex2pl.syntax.tree import Rule, heading


@click.command("test", short_help="Run a grammar's examples.")
@click.argument("file", type=click.Path(readable=False), required=False)
@click.option("--postedit", metavar="en|fr|FILE", help="Finish the texts by a language, or rules.")
@click.option("--raw", is_flag=True, help="Do not post-edit.")
@grammar_options
def run_examples(
    sources: Sources, limits: Limits, file: str | None, postedit: str | None, raw: bool
) -> None:
    """Run the examples of FILE, or those that grammar.toml names, and list the unused rules.

    Under each input, a text marked + must come and one marked * must not. Texts marked = are
    all that may come. The exit status is 1 if an example fails. The rules of a base are left out.
    """
    paths = [Path(file)] if file else sources.example_files()
    if not paths:
        fix = f'Give a FILE, or add examples = "FILE" to {MANIFEST}.'
        raise ElvexError(Diagnostic(NOWHERE, "the grammar has no examples file", fix=fix))
    examples = [example for path in paths for example in read_examples(path, sources.encoding)]
    if not examples:
        raise ElvexError(Diagnostic(Span(str(paths[0])), "this file has no example"))
    editor = choose_editor(sources, postedit, raw)
    program = Program(sources, limits)
    program.show_warnings()
    status = passed = 0
    used: set[int] = set()
    progress = Progress(len(examples), wanted=True)
    for example in examples:
        try:
            failures, rules = run_example(program, example, editor)
        except ElvexError as error:
            progress.close()
            status = max(status, status_of(error))
            if error.diagnostics[0].span.file != example.file:
                print(f"{Span(example.file, example.line)}: this example stopped:", file=sys.stderr)
            print(error, file=sys.stderr)
        else:
            used.update(rules)
            passed += not failures
            if failures:
                progress.close()
                status = max(status, NO_TEXT)
            for span, message, missing in failures:
                print(f"{span}: {message}")
                if missing is not None or message == "no text came":
                    print(f"  To see why: {explain_command(example.input, missing)}")
        progress.advance()
    progress.close()
    tree = program.tree()
    own = {n: rule for n, rule in enumerate(tree.rules, 1) if rule.span.file not in tree.inherited}
    unused = [_named(rule) for number, rule in own.items() if number not in used]
    if unused:
        print("Rules that no example used:", *unused, sep="\n  ")
    using = f", using {len(own) - len(unused)} of {len(own)} rules" if own else ""
    print(f"{passed} of {len(examples)} examples passed{using}.")
    click.get_current_context().exit(status)


def _named(rule: Rule) -> str:
    classes = f" ({' & '.join(rule.classes)})" if rule.classes else ""
    return f"{Span(rule.span.file, rule.span.line)}: {heading(rule)}{classes}"
