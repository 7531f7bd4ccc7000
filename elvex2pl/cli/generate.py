"""``elvex2pl generate``."""

import sys
from collections.abc import Iterable, Iterator

import click

from elvex2pl.cli.answers import JsonAnswers, PlainAnswers
from elvex2pl.cli.inputs import Question, questions
from elvex2pl.cli.options import Bounded, grammar_options
from elvex2pl.errors import ElvexError
from elvex2pl.generation.texts import Request, count_derivations, text_batches
from elvex2pl.limits import Limits
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import choose_editor
from elvex2pl.reporting.progress import Progress
from elvex2pl.storage.sources import Sources

_FORMATS = {"text": PlainAnswers, "jsonl": JsonAnswers}
_POSITIVE = click.IntRange(1)


@click.command(short_help="Print the texts of each input.")
@click.argument("inputs", metavar="[INPUT]...", nargs=-1)
@click.option("--input-file", type=click.Path(readable=False), help="Read inputs from a file.")
@click.option("--format", "format_", type=click.Choice(_FORMATS), default="text")
@click.option("--first", is_flag=True, help="Print only the first text.")
@click.option("--limit", type=_POSITIVE, metavar="N", help="Print at most N texts.")
@click.option("--count", is_flag=True, help="Print the number of derivations.")
@click.option("--random", type=_POSITIVE, metavar="N", help="Print N independent draws.")
@click.option("--best", type=_POSITIVE, metavar="N", help="Print the N texts of highest score.")
@click.option("--seed", type=int, metavar="S", help="Fix the draws, and rand().")
@click.option(
    "--min-weight",
    type=Bounded(0, 100),
    metavar="N",
    help="Leave out rules and entries below this weight.",
)
@click.option("--jobs", type=_POSITIVE, default=1, metavar="N", help="Use N processes.")
@click.option("--postedit", metavar="en|fr|FILE", help="Finish the texts by a language, or rules.")
@click.option("--raw", is_flag=True, help="Do not post-edit.")
@click.option("--discourse", is_flag=True, help="Remember entities, and use pronouns for them.")
@click.option("--strict", is_flag=True, help="An input that breaks its declaration is an error.")
@grammar_options
def generate(
    sources: Sources,
    limits: Limits,
    inputs: tuple[str, ...],
    input_file: str | None,
    format_: str,
    seed: int | None,
    min_weight: float | None,
    jobs: int,
    postedit: str | None,
    raw: bool,
    discourse: bool,
    strict: bool,
    **walks: int | None,
) -> None:
    """Print each distinct text of each INPUT once, in a repeatable order.

    An INPUT is a start symbol and its features, such as 'NP [HEAD:dog]', or a JSON object.
    Without INPUT or --input-file, each line of standard input is answered as it arrives.
    """
    if raw and postedit is not None:
        raise click.UsageError("--postedit and --raw cannot be used together")
    editor = choose_editor(sources, postedit, raw)
    request = Request(*_walk(walks), seed=seed, min_weight=min_weight, editor=editor)
    program = Program(sources, limits)
    program.show_warnings()
    typed = not inputs and input_file in (None, "-") and bool(sys.stdin and sys.stdin.isatty())
    if typed:
        print("Type one input a line, and Ctrl-D to end.", file=sys.stderr)
    progress = Progress(None if input_file else len(inputs), wanted=not typed)
    answers = _FORMATS[format_](program, progress, strict)
    asked = questions(inputs, input_file, limits, sources.encoding)
    if discourse:
        asked = _in_discourse(program, asked, min_weight)
    try:
        if jobs > 1:
            from elvex2pl.cli.jobs import answer_in_processes

            answer_in_processes(program, request, asked, answers, jobs)
        else:
            _answer_here(program, request, asked, answers)
    finally:
        progress.close()
    click.get_current_context().exit(answers.status)


def _walk(options: dict[str, int | None]) -> tuple[str, int | None]:
    """Give the walk and the limit that the options ask for."""
    chosen = sorted(name for name, value in options.items() if value)
    if len(chosen) > 1:
        raise click.UsageError(f"--{chosen[0]} and --{chosen[1]} cannot be used together")
    if options["count"]:
        return "count", None
    if options["random"]:
        return "sample", options["random"]
    if options["best"]:
        return "best", options["best"]
    return "texts", 1 if options["first"] else options["limit"]


def _in_discourse(
    program: Program, asked: Iterable[Question], min_weight: float | None
) -> Iterator[Question]:
    from elvex2pl.documents.discourse.history import History

    history = History(program)

    def rewritten(question: Question) -> Question:
        try:
            given = history.advance(question.task.read(program), min_weight)
        except ElvexError as error:
            return question._replace(task=question.task._replace(given=error))
        return question._replace(task=question.task._replace(given=given))

    return map(rewritten, asked)


def _answer_here(
    program: Program, request: Request, asked: Iterable[Question], answers: PlainAnswers
) -> None:
    for question in asked:
        answers.begin(question)
        try:
            given = question.task.read(program)
            if request.walk == "count":
                answers.count(count_derivations(program, given, request))
            else:
                for batch in text_batches(program, given, request):
                    answers.texts(batch)
        except ElvexError as error:
            answers.end(question, error)
        else:
            answers.end(question, None)
