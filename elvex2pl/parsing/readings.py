"""Ask a program for the inputs that generate a text."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cache, lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any

from elvex2pl import engine
from elvex2pl.engine.budget import limit_error
from elvex2pl.errors import Diagnostic, ElvexError, LimitError, Span
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import Editor
from elvex2pl.postedit.unediting import Spelling, chunks_of, straightened
from elvex2pl.reporting.notices import warn
from elvex2pl.reporting.suggestions import did_you_mean
from elvex2pl.storage.files import argument_text
from elvex2pl.syntax.prolog_text import quote_atom, quote_string, tag_options, tree_string
from elvex2pl.syntax.values import (
    Atoms,
    Constant,
    Expression,
    Feature,
    Input,
    ListValue,
    Number,
    Structure,
    Text,
)

if TYPE_CHECKING:
    from elvex2pl.syntax.tree import GrammarTree

_SEARCH_SHARE = 0.6
"""Of the time allowed. The rest confirms what was found by then."""

_UNFINISHED = Diagnostic(Span(), "there may be more readings: --exhaustive seeks them all", "note")

_UNSOUGHT = "--exhaustive also tries unlikely inputs, such as one with a set like sg|pl."

_Chunks = list[tuple[str, list[Spelling]]]


def readings_of(
    program: Program,
    text: str,
    symbol: str,
    editor: Editor,
    min_weight: float | None = None,
    exhaustive: bool = False,
) -> Generator[Input, None, Diagnostic | None]:
    """Yield each reading, best first. Return why there is none, or a note that there may be more.

    A mistake in the call is raised at once. ``LimitError`` follows the readings that were found.
    """
    check_start(program, symbol)
    if len(text) > program.limits.input_size:
        raise limit_error("input_size", f"the text has {len(text):,} characters")
    text = argument_text(text, "<text>")
    readings = _search(program, text, symbol, editor, min_weight, exhaustive)
    return readings if straightened(text) == text else _as_written(readings, text)


def _as_written(
    readings: Generator[Input, None, Diagnostic | None], text: str
) -> Generator[Input, None, Diagnostic | None]:
    """Of readings that differ only in their apostrophes, keep the one that has the text's own."""
    exact: set[str] = set()
    respelt: dict[str, Input] = {}
    written = " ".join(text.split()).lower()
    plain = straightened(written)
    try:
        with closing(readings):
            while True:
                reading = next(readings)
                strings = [string.lower() for string in _strings(reading.features)]
                key = straightened(repr(reading).replace('"', "'"))
                if any(straightened(s) in plain and s not in written for s in strings):
                    respelt.setdefault(key, reading)
                else:
                    exact.add(key)
                    yield reading
    except StopIteration as end:
        yield from (reading for key, reading in respelt.items() if key not in exact)
        remark: Diagnostic | None = end.value
        return remark


def _strings(value: Expression) -> Iterator[str]:
    if isinstance(value, Text):
        yield value.value
    elif isinstance(value, Structure):
        yield from chain.from_iterable(_strings(feature.value) for feature in value.features)
    elif isinstance(value, ListValue):
        yield from chain.from_iterable(map(_strings, value.items))


def facts_module(program: Program) -> str:
    """Load what parsing needs of the grammar, and give its module."""

    def build(tree: "GrammarTree") -> str:
        from elvex2pl.parsing.facts import parsing_facts

        # Prepared while they load, so that the cache keeps the clauses that come of the facts.
        storing = f"prolog_load_context(module,M),store_parsing({program.module},M,Store)"
        expansion = f"term_expansion(prepare(Store),[]) :- {storing}.\n"
        return f"{parsing_facts(tree, program.limits)}{expansion}prepare(compile_aux_clauses).\n"

    return program.load_part("parsing", build, ("parser/precompile",))


@lru_cache(maxsize=256)
def _has_rules(facts: str, symbol: str) -> bool:
    return bool(engine.call(f"{facts}:backward_rules({quote_atom(symbol)},_)"))


def check_start(program: Program, symbol: str) -> None:
    if not _has_rules(facts_module(program), symbol):
        fix = did_you_mean(symbol, {rule.symbol for rule in program.tree().rules})
        raise ElvexError(Diagnostic(Span(), f"the grammar has no rule for {symbol}", fix=fix))


def _search(
    program: Program,
    text: str,
    symbol: str,
    editor: Editor,
    min_weight: float | None,
    exhaustive: bool,
) -> Generator[Input, None, Diagnostic | None]:
    tags, edit = editor.prepared()
    finish: Callable[[str], str] = cache(edit) if edit else str
    chunks, wanted = chunks_of(text, editor), straightened(text).split()
    options = f"seconds({float(program.limits.seconds * _SEARCH_SHARE):f})"
    if exhaustive:
        options += ",exhaustive(true)"
    options = ",".join([options, *tag_options(tags)])
    module = engine.require("parser/parse")
    goal = (
        f"{module}:parse_outcome({program.module},{facts_module(program)},{quote_atom(symbol)},"
        f"{_term(chunks)},[{options}|{program.forest_options(None, min_weight)}],Outcome),"
        f"{engine.require('parser/failure_reports')}:outcome_data(Outcome,Data)"
    )
    found: set[str] = set()
    reason = ending = None
    outcomes = engine.batches(goal, "Data", limits=program.limits, sizes=(1, 16))
    with closing(outcomes):
        for kind, *fields in chain.from_iterable(outcomes):
            if kind == "reading":
                said = list(map(finish, fields[1]))
                if not any(straightened(finished).split() == wanted for finished in said):
                    reason = reason or _near_miss(said[0])
                elif (key := repr(fields[0])) not in found:
                    found.add(key)
                    features = _value(fields[0])
                    assert isinstance(features, Structure)
                    yield Input(symbol, features)
            elif kind == "unfinished":
                ending = _UNFINISHED
            elif kind == "unsought" and reason:
                reason = reason._replace(fix=f"{reason.fix or ''}\n  {_UNSOUGHT}".lstrip())
            elif kind == "failed":
                reason = _failure(chunks, symbol, *fields)
            elif kind == "stopped":
                raise limit_error(fields[0], fields[2], Span(*fields[1]))
            elif found:
                message = f"{fields[2]}: a reading may be missing"
                warn(Diagnostic(Span(*fields[1]), message, "warning"))
            else:
                raise LimitError(Diagnostic(Span(*fields[1]), fields[2]))
    return ending if found else reason


def _term(chunks: _Chunks) -> str:
    def strings(words: Spelling) -> str:
        return f"[{','.join(map(quote_string, words))}]"

    terms = (f"chunk({quote_string(c)},[{','.join(map(strings, ways))}])" for c, ways in chunks)
    return f"[{','.join(terms)}]"


def _value(data: Any) -> Expression:
    kind, content = data
    if kind == "structure":
        pairs = sorted(content, key=lambda pair: (pair[0] not in ("HEAD", "PRED", "FORM"), pair[0]))
        return Structure(tuple(Feature(name, _value(inner)) for name, inner in pairs))
    if kind == "list":
        return ListValue(tuple(map(_value, content)))
    if kind == "atoms":
        return Atoms(tuple(content))
    if kind == "nil":
        return Constant("NIL")
    if isinstance(content, str):
        return Text(tree_string(content))
    return Number(content)


def _near_miss(finished: str) -> Diagnostic:
    return Diagnostic(Span(), f'the grammar writes these words as "{finished}"', "no parse")


def _failure(
    chunks: _Chunks,
    symbol: str,
    unknown: list[tuple[int, str]],
    reached: int | str,
    place: tuple[str, int],
    rule: str,
) -> Diagnostic:
    written = [chunk for chunk, _ in chunks]
    words: dict[int, str] = {}
    for index, word in unknown:
        if word in written[index] and len(word) < len(words.get(index, word + " ")):
            words[index] = word
    # A capitalised word may have been taken for a name.
    suspects = [index for index, word in words.items() if word[0].islower()]
    if not suspects and reached in words and not rule:
        suspects = [int(reached)]
    fix = ""
    if suspects:
        at = suspects[0]
        named = ", ".join(f'"{words[index]}"' for index in suspects)
        message = f"unknown word{'s' * (len(suspects) > 1)} {named}"
    elif isinstance(reached, str):
        at = len(written)
        message = f"the text ends before {symbol} is complete"
    elif rule:
        at = reached
        message = f'the words are in a possible order, but the features clash at "{written[at]}"'
        fix = f"The furthest attempt was in the rule {rule} ({Span(*place)})."
        if name := words.get(int(at)) or words.get(int(at) - 1):
            fix = f'No entry has "{name}", so it was taken for a name.\n  {fix}'
    else:
        at = reached
        message = f'no rule can go on with "{written[at]}", word {at + 1}'
    column = len(" ".join([*written[:at], ""])) + 1
    span = Span("<text>", 0, column, len(written[at]) if at < len(written) else 1)
    return Diagnostic(span._replace(line=1), message, "no parse", " ".join(written), fix)
