"""Write a grammar's post-editing as the facts that ``prolog/postedit/finished_texts.pl`` reads."""

import textwrap
from collections.abc import Iterator, Mapping
from pathlib import PurePath
from types import ModuleType

from elvex2pl.postedit import LANGUAGES, sentences
from elvex2pl.postedit.conditions import Condition
from elvex2pl.postedit.editor import language_module
from elvex2pl.postedit.letters import case_pairs
from elvex2pl.postedit.rules import Rule
from elvex2pl.syntax.prolog_text import quote_atom, quote_string

_BREAK = "\0"
"""Where a line may end. Quoting escapes any other."""


def postedit_facts(postedit: str | None) -> str:
    """Give the facts for what ``grammar.toml`` names: a language, a rule file, or nothing."""
    if postedit in LANGUAGES:
        facts = list(_Facts(language_module(postedit)))
    else:
        facts = [f"file({quote_string(PurePath(postedit).name)})" if postedit else "none"]
    return "".join(_wrapped(f"postediting({fact}).") for fact in facts)


class _Facts:
    """A condition that has a public name in Python is written once, under that name."""

    def __init__(self, module: ModuleType) -> None:
        self._module = module
        modules = [module, *(x for x in vars(module).values() if isinstance(x, ModuleType))]
        self._names = {
            value: name.lower()
            for named in modules
            for name, value in vars(named).items()
            if isinstance(value, Condition) and value.arguments and name[0] != "_"
        }

    def __iter__(self) -> Iterator[str]:
        language = self._module.LANGUAGE
        yield f"features([{', '.join(map(quote_atom, self._module.FEATURES))}])"
        for stage in language.stages:
            rules = ",\n".join(map(self._rule, stage))
            yield f"stage([\n{rules}])"
        named = [(name, condition) for condition, name in self._names.items()]
        for name, condition in (*named, *sentences.ROLES.items(), ("spaced", language.spaced)):
            yield f"condition({quote_atom(name)},{_BREAK}{self._condition(condition)})"
        yield f"quotes({quote_string(sentences.QUOTES)})"
        small, capitals = (textwrap.wrap(letters, 80) for letters in case_pairs())
        yield 'letters(\n"{}",\n"{}")'.format("\\c\n".join(small), "\\c\n".join(capitals))

    def _rule(self, rule: Rule) -> str:
        arguments = (
            quote_atom(str(value)) if field == "pattern" else self._term(value)
            for field, value in rule._asdict().items()
        )
        return f"{type(rule).__name__.lower()}({f',{_BREAK}'.join(arguments)})"

    def _condition(self, condition: Condition) -> str:
        kind, arguments = condition
        if kind in ("all", "any"):
            return f"{kind}({self._term(arguments)})"
        if kind == "matches":
            return f"matches({self._term(arguments[0])},{_BREAK}{quote_atom(arguments[1])})"
        return f"{kind}({f',{_BREAK}'.join(map(self._term, arguments))})" if arguments else kind

    def _term(self, value: object) -> str:
        if isinstance(value, Condition):
            name = self._names.get(value)
            return f"named({quote_atom(name)})" if name else self._condition(value)
        if isinstance(value, Mapping):
            items = [f"{self._term(key)}-{self._term(new)}" for key, new in value.items()]
        elif isinstance(value, tuple):
            items = list(map(self._term, value))
        else:
            return quote_string(str(value))
        return f"[{f',{_BREAK}'.join(items)}]"


def _wrapped(fact: str) -> str:
    lines: list[str] = []
    for part in fact.split("\n"):
        first, *others = part.split(_BREAK)
        lines.append(f"    {first}" if lines else first)
        for piece in others:
            if len(lines[-1]) + len(piece) < 100:
                lines[-1] += f" {piece}"
            else:
                lines.append(f"        {piece}")
    return "\n".join(lines) + "\n"
