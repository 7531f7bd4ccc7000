"""Run the traced rules on one input, and read the log of ``prolog/commands/trace_log.pl``."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from elvex2pl import engine
from elvex2pl.authoring.explaining.probes import traced_clauses
from elvex2pl.compiler.context import RuleContext
from elvex2pl.compiler.grammar import grammar_context
from elvex2pl.compiler.steps import Step
from elvex2pl.engine.runtime_files import RULE_GOALS
from elvex2pl.errors import Span
from elvex2pl.generation.text_search import SEED
from elvex2pl.loading.program import Program
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.syntax.prolog_text import PLACEHOLDER_MARK, tree_string, unguarded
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

MOST_RECORDS = 400_000


class Word(NamedTuple):
    """An entry that a request's head selected, whether or not it fits."""

    text: str
    features: Expression
    span: Span


@dataclass(eq=False)
class Call:
    symbol: str
    request: Expression
    is_word: bool = False
    uses: list["Event"] = field(default_factory=list)
    """The first event of each use of a rule."""
    successes: list["Event"] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    succeeded: bool = False


@dataclass(eq=False, slots=True)
class Event:
    kind: str
    """``rule``, ``open``, ``try``, ``ok``, ``choose``, ``child``, ``back`` or ``done``."""
    call: Call
    context: RuleContext
    before: "Event | None"
    slots: dict[str, Expression]
    after: list["Event"] = field(default_factory=list)
    step: Step | None = None
    position: int = 0
    choice: int = 0
    child: Call | None = None

    def history(self) -> Iterator["Event"]:
        """Yield this event and the earlier ones of its rule, latest first."""
        event: Event | None = self
        while event:
            yield event
            event = event.before


class Log:
    def __init__(self, program: Program, given: Input) -> None:
        module = program.load_part(
            "traced", lambda _: traced_clauses(program.files), (RULE_GOALS, "commands/trace_log")
        )
        arguments = f"{module},{program.input_term(given)},{program.forest_options(SEED)}"
        goal = (
            f"{engine.require('commands/trace_log')}:probed_search({arguments},{MOST_RECORDS},Log)"
        )
        grammar = program.tree()
        whole = grammar_context(grammar, frozenset(), program.limits)
        self._contexts = [RuleContext(whole, rule, n) for n, rule in enumerate(grammar.rules, 1)]
        self._values: dict[int, Expression] = {}
        self._events: dict[int, Event] = {}
        self.calls: dict[tuple[str, int], Call] = {}
        self.is_cut = False
        for kind, *record in engine.call(goal, "Log", limits=program.limits, printer=keep_quiet):
            if kind == "value":
                self._values[record[0]] = self._value(*record[1:])
            elif kind == "event":
                self._add_event(*record)
            elif kind == "entry":
                self._add_word(*record)
            else:
                self.is_cut = True
        self.size = len(self._events)
        self.root = next(iter(self.calls.values()), Call(given.symbol, given.features))

    def _value(self, kind: str, content: Any) -> Expression:
        values = self._values
        match kind:
            case "structure":
                return Structure(tuple(Feature(name, values[inner]) for name, inner in content))
            case "list":
                return ListValue(tuple(values[item] for item in content))
            case "atoms":
                return Atoms(tuple(content))
            case "number":
                return Number(float(content.replace("1.0Inf", "inf").replace("1.5NaN", "nan")))
            case "text":
                return Text(tree_string(content))
        return Constant(content)

    def _call(self, symbol: str, request: int, is_word: bool = False) -> Call:
        if (symbol, request) not in self.calls:
            self.calls[symbol, request] = Call(symbol, self._values[request], is_word)
        return self.calls[symbol, request]

    def _add_event(self, number: int, previous: int, what: list[Any], pairs: list[Any]) -> None:
        kind, *details = what
        slots = {name: self._values[value] for name, value in pairs}
        if kind == "rule":
            context = self._contexts[details[0] - 1]
            call = self._call(context.rule.symbol, pairs[0][1])
            self._events[number] = event = Event(kind, call, context, None, slots)
            call.uses.append(event)
            return
        before = self._events[previous]
        self._events[number] = event = Event(kind, before.call, before.context, before, slots)
        before.after.append(event)
        if kind in ("try", "ok", "open"):
            flag = f"?{details[0]}"
            event.step = next(step for step in event.context.all_steps if step.flag == flag)
            event.choice = details[-1] if kind == "open" else 0
        elif kind == "choose":
            event.position, event.choice = details
        elif kind in ("phrase", "word"):
            event.kind, event.position = "child", details[0]
            event.child = self._call(details[1], pairs[0][1], kind == "word")
        elif kind == "back":
            assert before.child
            event.position, event.child = before.position, before.child
            event.child.succeeded = True
        else:
            event.call.successes.append(event)
            event.call.succeeded = True

    def _add_word(self, event: int, text: str | None, features: int, file: str, line: int) -> None:
        call = self._events[event].child
        assert call and isinstance(call.request, Structure)
        if text is None:
            form = next((f.value for f in call.request.features if f.name == "FORM"), None)
            text = unguarded(form.value) if isinstance(form, Text) else "FORM"
        text = text.replace(PLACEHOLDER_MARK, "$")
        call.words.append(Word(text, self._values[features], Span(file, line)))
