"""Run the benchmarks, and print their figures. docs/performance.md gives the method."""

import inspect
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import classes
import click
import declared_inputs
import lexicon
import parsing
from generation import Bench
from processes import Runner

Measure = Callable[[], Mapping[str, float]]

_FOLDER = click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path)


def measures(bench: Bench) -> dict[str, Measure]:
    places = (bench.runner, bench.elvex_210, bench.shared)
    return {
        "english": bench.english,
        "support-verbs": bench.support_verbs,
        "french": bench.french,
        "tiny-input": bench.tiny_input,
        "simple-clauses": bench.simple_clauses,
        "long-batches": bench.long_batches,
        "long-lists": bench.long_lists,
        "huge-forests": bench.huge_forests,
        "lexicon-first-use": partial(lexicon.first_use, *places),
        "lexicon-warm": partial(lexicon.warm_sentence, *places),
        "lexicon-tenfold": partial(lexicon.tenfold, *places),
        "classes": classes.measure,
        "declared-inputs": declared_inputs.measure,
        "parsing-coverage": partial(parsing.measure_coverage, bench.shared),
        "parsing-time": parsing.measure_time,
    }


@click.command(help=__doc__)
@click.option("--elvex-227", required=True, type=_FOLDER, help="The folder of 2.27's programs.")
@click.option("--elvex-210", required=True, type=_FOLDER, help="The folder of 2.10's programs.")
@click.option("--shared", required=True, type=_FOLDER, help="The folder that has conformance/.")
@click.argument("names", nargs=-1)
def main(elvex_227: Path, elvex_210: Path, shared: Path, names: tuple[str, ...]) -> None:
    with tempfile.TemporaryDirectory(prefix="elvex2pl-benchmark-") as scratch:
        known = measures(Bench(Runner(Path(scratch)), elvex_227, elvex_210, shared))
        if unknown := set(names) - set(known):
            raise click.UsageError(f"no benchmark {min(unknown)}; there are {', '.join(known)}")
        for name in names or known:
            measure = known[name]
            summary = inspect.getdoc(getattr(measure, "func", measure)) or ""
            click.echo(f"{name}: {summary.splitlines()[0]}")
            for label, value in measure().items():
                click.echo(f"  {label:45} {value:10,.2f}")


if __name__ == "__main__":
    main()
