"""The flags of ``elvex``. Each lists its spellings from the newest version to the oldest."""

from pathlib import Path
from typing import Any

import click

from elvex2pl import __version__
from elvex2pl.cli.options import Bounded, encoding_option
from elvex2pl.compatibility.answering import ATTEMPTS, BEAM_WIDTH
from elvex2pl.dialects import DIALECTS
from elvex2pl.limits import LIMIT_OPTIONS

_STEPS = ("all", "init", "stage", "close", "shift", "reduce", "action")
_TRACES = [f"--trace-{step}" for step in _STEPS] + [f"--trace{step.title()}" for step in _STEPS]


def _switch(spellings: str, name: str, summary: str) -> Any:
    return click.option(*spellings.split(), name, is_flag=True, help=summary)


def _file(spellings: str, name: str, summary: str) -> Any:
    kind = click.Path(path_type=Path, readable=False)
    return click.option(*spellings.split(), name, type=kind, metavar="FILE", help=summary)


def _number(spellings: str, name: str, summary: str) -> Any:
    kind = click.IntRange(0)
    return click.option(*spellings.split(), name, type=kind, metavar="N", help=summary)


FLAGS = [
    click.argument("inputs", metavar="[INPUT]...", nargs=-1),
    click.version_option(__version__, "-v", "--version", message="elvex2pl %(version)s"),
    _switch("-V --verbose", "verbose", "Name the files that were read, and the dialect."),
    _file("--rules-file", "rules_228", "The rules, for Elvex 2.28."),
    _file("-rulesFile", "rules_227", "The rules, for Elvex 2.18 to 2.27."),
    _file("-grammarFile", "rules_210", "The rules, for Elvex 2.10 to 2.17."),
    _file("--lexicon-file -lexiconFile", "lexicon", "The hand-written lexicon."),
    _file("--macros-file -macrosFile", "macros", "The macros."),
    click.option("--input-file", "-inputFile", "input_file", metavar="FILE", help="An input."),
    click.option(
        *("--compacted-lexicon-file", "--clf", "-compactedLexiconFile", "-clf"),
        "-compactLexiconFile",
        "prefix",
        metavar="PREFIX",
        help="A lexicon that elvexlexicon or elvexbuildlexicon built.",
    ),
    click.option(
        *("-compactedLexiconDirectory", "-cld", "-compactLexiconDirectory", "-compactDirectory"),
        "folder",
        metavar="FOLDER",
        help="The folder that PREFIX is in.",
    ),
    _switch("-a --reduce-all --reduceAll", "reduce_all", "Print every phrase that is completed."),
    _switch("-f --first -o --one", "first", "Print one derivation."),
    _switch("-r --random", "random", "Print one derivation, drawn at random."),
    _number("--seed -seed", "seed", "Fix the draws, and rand()."),
    click.option(
        *("--strategy", "-strategy", "strategy"),
        type=click.Choice(["exhaustive", "sample", "beam"]),
        default="exhaustive",
        help="All the lines, a random part of them, or the first ones.",
    ),
    _number("--beam-width -beamWidth", "beam_width", f"Lines of sample or beam: {BEAM_WIDTH}."),
    _number("--max-rule-choices -maxRuleChoices", "rule_choices", "Has no effect."),
    _number("--max-length -maxLength", "max_length", "Fail on a text of N words or more."),
    _number("--max-usages -maxUsages", "max_usages", "Fail if a rule is used over N times."),
    _number("--max-items -maxItems -maxCardinal", "max_items", "Has no effect."),
    _number("--max-attempts -maxAttemps", "attempts", f"Tries of --random: {ATTEMPTS}."),
    click.option(
        *("--max-time", "-maxTime", "--max-seconds", "max_seconds"),
        type=Bounded(0),
        metavar="SECONDS",
        help="Time for one input. Default: no limit.",
    ),
    _switch("-t --trace", "trace", "Show the derivations: as HTML, or as text in 2.10."),
    _switch(" ".join(_TRACES), "trace_steps", "Show the derivations as HTML."),
    _file("--xml -xml", "xml", "Write the forests as XML."),
    _switch("--forest-only", "forest_only", "Build the forests, and print no text."),
    _switch("--progress", "progress", "Report each stage on standard error."),
    _switch("--server-stdio --stdio-server", "server", "End each answer with U+001E, and go on."),
    click.option("--dialect", type=click.Choice(DIALECTS), help="Overrule the flags' spelling."),
    encoding_option,
    *(
        click.option(flag, type=click.IntRange(1), metavar="N", help="As in generate.")
        for name, flag in LIMIT_OPTIONS.items()
        if name != "seconds"
    ),
]
