"""``elvex2pl check``."""

import json
import sys
from collections import Counter

import click

from elvex2pl.authoring.checks.findings import Finding
from elvex2pl.authoring.checks.run import Report, check_grammar, folded
from elvex2pl.cli import MISTAKE
from elvex2pl.cli.options import grammar_options
from elvex2pl.errors import Diagnostic
from elvex2pl.limits import Limits
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import Sources

_JSON_FORMAT = 1


@click.command(short_help="Find the mistakes of a grammar without running it.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text")
@click.option("--start", multiple=True, metavar="SYMBOL", help="A symbol that inputs start with.")
@click.option("--all", "all_", is_flag=True, help="List like findings one by one.")
@grammar_options
def check(
    sources: Sources, limits: Limits, format_: str, start: tuple[str, ...], all_: bool
) -> None:
    """Report undefined symbols, statements that never run, misspelt names and other mistakes.

    The symbols of the grammar's examples are start symbols too. The exit status is 2 if some
    finding is an error, and 0 if all are warnings or notes.
    """
    report = check_grammar(GrammarFiles(sources, limits), start)
    if not all_:
        report = report._replace(findings=folded(report.findings))
    if format_ == "json":
        findings = list(map(_as_data, report.findings))
        data = {"format": _JSON_FORMAT, "dialect": report.dialect, "findings": findings}
        print(json.dumps(data, ensure_ascii=False, indent=2))
    else:
        for kind, span, message, fix, severity, source_line in report.findings:
            print(Diagnostic(span, f"{message} [{kind}]", severity, source_line, fix))
        print(_summary(report), file=sys.stdout if report.findings else sys.stderr)
    if any(finding.severity == "error" for finding in report.findings):
        click.get_current_context().exit(MISTAKE)


def _as_data(finding: Finding) -> dict[str, object]:
    return {
        "kind": finding.kind,
        "severity": finding.severity,
        "file": finding.span.file or None,
        "line": finding.span.line or None,
        "column": finding.span.column or None,
        "message": finding.message,
        "fix": finding.fix or None,
    }


def _summary(report: Report) -> str:
    counts = Counter(finding.severity for finding in report.findings)
    parts = [
        f"{counts[name]} {name}{'s' * (counts[name] > 1)}"
        for name in ("error", "warning", "note")
        if counts[name]
    ]
    reading = f"Read as Elvex {report.dialect}" if report.dialect else "The grammar cannot be read"
    return f"{reading}: {', '.join(parts) or 'nothing to report'}."
