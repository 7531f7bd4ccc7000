"""Calls of Prolog, against the predicates of the caller's file."""

from collections.abc import Iterator

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.loading.prolog_file import PrologFile
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.syntax import tree

_KIND = "prolog-call"


def check_prolog_calls(files: GrammarFiles) -> Iterator[Finding]:
    nodes = (node for rule in files.tree().rules for node in tree.walk(rule.body))
    calls = [node for node in nodes if isinstance(node, tree.PrologCall)]
    path = files.sources.prolog
    if path is None:
        for call in calls:
            message = f"this calls the Prolog predicate {call.indicator}"
            yield Finding(_KIND, call.span, message, "Name its file with --prolog.", "note")
        return
    try:
        defined = PrologFile(files, path).predicates()
    except LimitError:
        raise
    except ElvexError as error:
        yield from (Finding(_KIND, x.span, x.message, x.fix, "error") for x in error.diagnostics)
        return
    for call in calls:
        if call.indicator not in defined:
            namesakes = [other for other in defined if other.rpartition("/")[0] == call.name]
            if namesakes:
                fix = f"It has {' and '.join(namesakes)}. The result is one more argument."
            else:
                fix = did_you_mean(call.indicator, defined)
            message = f"{path} does not define {call.indicator}"
            yield Finding(_KIND, call.span, message, fix, "error")
