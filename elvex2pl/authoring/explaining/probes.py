"""Compile the variant of a grammar that calls the probes of ``prolog/commands/trace_log.pl``."""

from collections.abc import Iterable

from elvex2pl.compiler import compile_grammar
from elvex2pl.compiler.context import Probes
from elvex2pl.compiler.state import State
from elvex2pl.compiler.steps import Scope, Step
from elvex2pl.compiler.terms import Compound, Do, Goals, Infix, Listing, compound, do
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.syntax.prolog_text import quote_string


def traced_clauses(files: GrammarFiles) -> str:
    tables = files.tables()
    rules = compile_grammar(
        files.tree(), templated=tables.templated, limits=files.limits, probes=_Logging
    )
    return rules + tables.text


class _Logging(Probes):
    def rule_starts(self, state: State, out: Goals) -> None:
        out.append(do("probe_rule", state.slots["↑"].term))

    def block_opens(self, scope: Scope, out: Goals) -> None:
        if scope.inside and scope.inside[0].path:
            flag, index = scope.inside[0].path[-1]
            out.append(_probe(("open", flag[1:], str(index))))

    def step_starts(self, step: Step, state: State, out: Goals) -> None:
        out.append(_probe(("try", step.flag[1:]), step.reads, state))

    def step_ends(self, step: Step, state: State, out: Goals) -> None:
        # A pattern is followed by early tests of its variables, whose failure is not its own.
        end = len(out)
        while (
            isinstance(last := out[end - 1], Do)
            and isinstance(last.term, Compound)
            and last.term.name == "bound"
        ):
            end -= 1
        out.insert(end, _probe(("ok", step.flag[1:]), step.writes, state))

    def term_decided(self, position: int, choice: int, out: Goals) -> None:
        out.append(_probe(("choose", str(position), str(choice))))

    def rule_ends(self, state: State, out: Goals) -> None:
        out.append(_probe(("done",), ["⇑"], state))

    def child(self, call: Compound) -> Compound:
        return compound("probed_child", call)


def _probe(event: tuple[str, ...], slots: Iterable[str] = (), state: State | None = None) -> Do:
    known = state.slots if state else {}
    values = [Infix(quote_string(x), "-", known[x].term) for x in sorted(slots) if x in known]
    return do("probe", Listing(event), Listing(tuple(values)))
