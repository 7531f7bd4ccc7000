"""Print clauses as Prolog source, with the author's variable names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import groupby

from elvex2pl.compiler.terms import (
    Bind,
    Branch,
    Clause,
    Compound,
    Describe,
    Do,
    Either,
    Goal,
    Goals,
    Infix,
    Not,
    Term,
    Var,
    parts_of,
    variables_in,
    variables_of,
)
from elvex2pl.compiler.tidy import tidy
from elvex2pl.syntax.prolog_text import quote_atom

_WIDTH = 100


def clause_text(clause: Clause) -> str:
    clause, aliases = tidy(clause)
    writer = _Writer([*variables_of(clause.head), *variables_in(clause.body)], aliases)
    lines = [comment_text(clause.comment)] if clause.comment else []
    lines.append(f"{writer.term(clause.head)} -->")
    lines += _indented("    ", writer.body(clause.body, 4))
    return "\n".join(lines) + ".\n"


def fact_text(fact: Compound) -> str:
    return _Writer(variables_of(fact), {}).term(fact) + ".\n"


def comment_text(text: str) -> str:
    return "% " + "".join(char if char.isprintable() else " " for char in text)


def _describes(goal: Goal) -> bool:
    return isinstance(goal, Describe) or any(
        _describes(inner) for part in parts_of(goal) for inner in part
    )


def _indented(opening: str, lines: list[str]) -> list[str]:
    return [opening + lines[0], *(" " * len(opening) + line for line in lines[1:])]


def _separated(blocks: list[list[str]]) -> list[str]:
    lines: list[str] = []
    for block in blocks:
        if lines:
            lines[-1] += ","
        lines += block
    return lines


def _variable_name(hint: str) -> str:
    plain = unicodedata.normalize("NFKD", hint).encode("ascii", "ignore").decode()
    name = re.sub(r"\W", "_", plain).lstrip("_")
    return name[0].upper() + name[1:] if name[:1].isalpha() else f"V{name}"


class _Writer:
    def __init__(self, variables: Iterable[Var], aliases: Mapping[Var, Var]) -> None:
        self._aliases = aliases
        uses = Counter(map(self._resolved, variables))
        self._names: dict[Var, str] = {}
        taken: set[str] = set()
        versions: Counter[str] = Counter()
        for variable, count in uses.items():
            name = base = _variable_name(variable.hint)
            while count > 1 and name in taken:
                versions[base] += 1
                name = f"{base}_{versions[base]}"
            self._names[variable] = name if count > 1 else "_"
            taken.add(self._names[variable])

    def _resolved(self, variable: Var) -> Var:
        while variable in self._aliases:
            variable = self._aliases[variable]
        return variable

    def term(self, term: Term) -> str:
        if isinstance(term, str):
            return term
        if isinstance(term, Var):
            return self._names[self._resolved(term)]
        if isinstance(term, Compound):
            arguments = ", ".join(map(self.term, term.arguments))
            return quote_atom(term.name) + (f"({arguments})" if arguments else "")
        if isinstance(term, Infix):
            return self._infix(term)
        items = ", ".join(map(self.term, term.items))
        if term.tail is None:
            return f"[{items}]"
        bar = " | " if isinstance(term.items[0], Infix) else "|"
        return f"[{items}{bar}{self.term(term.tail)}]"

    def _infix(self, term: Infix) -> str:
        left, right = self.term(term.left), self.term(term.right)
        if isinstance(term.right, Infix) and term.right.operator != "/":
            right = f"({right})"
        if term.operator in ":-/":
            return f"{left}{term.operator}{' ' if right.startswith('-') else ''}{right}"
        return f"{left} {term.operator} {right}"

    def body(self, goals: Goals, column: int) -> list[str]:
        """Lines of a DCG body: runs of ordinary goals stand in braces."""
        blocks: list[list[str]] = []
        for describes, run in groupby(goals, _describes):
            if describes:
                blocks += [self._goal(goal, column, in_body=True) for goal in run]
                continue
            lines = _indented("{ ", self._goals(list(run), column + 2))
            blocks.append([lines[0] + " }"] if len(lines) == 1 else [*lines, "}"])
        return _separated(blocks) or ["[]"]

    def _goals(self, goals: Goals, column: int) -> list[str]:
        return _separated([self._goal(goal, column, in_body=False) for goal in goals]) or ["true"]

    def _test(self, goals: Goals, column: int) -> list[str]:
        """A condition, or a row of assignments, is one line if it fits."""
        lines = self._goals(goals, column)
        return _one_line(lines, column) or lines if len(lines) == len(goals) else lines

    def _branch(self, goals: Goals, column: int) -> list[str]:
        short = all(isinstance(goal, Bind) for goal in goals)
        return self._test(goals, column) if short else self._goals(goals, column)

    def _goal(self, goal: Goal, column: int, *, in_body: bool) -> list[str]:
        if isinstance(goal, Do | Describe):
            return [self.term(goal.term)]
        if isinstance(goal, Bind):
            return [f"{self.term(goal.variable)} = {self.term(goal.value)}"]
        if isinstance(goal, Not):
            inner = self._test(goal.goals, column + 5)
            if len(goal.goals) > 1:
                inner = [*_indented("( ", inner), ")"]
                inner = _one_line(inner, column) or inner
            return _indented("\\+ ", inner)
        test, part = (self.body, self.body) if in_body else (self._test, self._branch)
        parts: list[tuple[str, list[str]]] = []
        if isinstance(goal, Either):
            parts = [(";", part(goals, column + 4)) for goals in goal.alternatives]
        else:
            rest: Goals = [goal]
            while len(rest) == 1 and isinstance(branch := rest[0], Branch):
                parts.append((";", test(branch.condition, column + 4)))
                parts.append(("->", part(branch.then, column + 4)))
                rest = branch.otherwise
            parts.append((";", part(rest, column + 4)))
        parts[0] = "(", parts[0][1]
        if len(parts) <= 3 and all(len(lines) == 1 for _, lines in parts):
            line = _one_line([*(f"{sign} {lines[0]}" for sign, lines in parts), ")"], column)
            if line:
                return line
        return [*(line for sign, lines in parts for line in _indented(sign.ljust(4), lines)), ")"]


def _one_line(lines: list[str], column: int) -> list[str]:
    """Join the lines, or give none if that would be too wide."""
    line = " ".join(line.strip() for line in lines)
    return [line] if column + len(line) < _WIDTH else []
