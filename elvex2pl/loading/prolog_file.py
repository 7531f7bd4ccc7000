"""The caller's own Prolog file, whose predicates rules may call."""

import itertools
import os
import re
from pathlib import Path

from elvex2pl import engine
from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage import cache
from elvex2pl.syntax.prolog_text import quote_atom, quote_string

_PLACE = re.compile(r"(.+?):(\d+):(?:\d+:)?\s+")
_loads = itertools.count(1)


def prolog_source(files: GrammarFiles, path: Path) -> str:
    """Read the file with the grammar's, so that a pickle carries it too."""
    text = files.read(path)
    if text is None:
        raise ElvexError(Diagnostic(Span(str(path)), "there is no such Prolog file"))
    return text


class PrologFile:
    """Each is loaded anew, into a module of its own. A mistake in it raises ``ElvexError``."""

    def __init__(self, files: GrammarFiles, path: Path) -> None:
        text = prolog_source(files, path)
        self._shown, self._place = str(path), os.path.abspath(os.path.join(files.origin, path))
        self._loader = engine.require("commands/prolog_file")
        number = next(_loads)
        self._name = f"{path.stem}.pl" + f" {number}" * (number > 1)
        self._module = quote_atom(self._name)
        self.version = cache.key_of(self._place, text)
        arguments = f"{self._module},{quote_atom(self._place)},{quote_string(text)}"
        told: list[str] = []
        outcome = engine.call(
            f"elvex_bridge:load_outcome({self._loader}:load_prolog_file({arguments}),Outcome)",
            "Outcome",
            limits=files.limits,
            printer=lambda _, message: told.append(message),
        )
        if outcome != "loaded":
            told = told or ["Prolog could not read this file, or one that it loads"]
            raise ElvexError(*(self._diagnostic(message, "error") for message in told[:20]))
        self.warnings = [str(self._diagnostic(message, "warning")) for message in told]
        lack = quote_string(f"{path} does not define it")
        listing = f"{self._loader}:file_predicate({self._module})"
        self.option = f"prolog({engine.require('api/prolog_calls')}:call_values({listing},{lack}))"
        """The option of ``grow_forest/5`` that lets rules call the predicates."""

    def predicates(self) -> list[str]:
        """List what the file defines, as ``name/arity``."""
        listing = f"{self._loader}:file_predicate({self._module},_:Name/Arity)"
        return list(engine.stream(f"{listing},atomics_to_string([Name,/,Arity],Text)", "Text"))

    def share(self, module: str) -> None:
        """Let the goals of a Prolog module call the predicates too."""
        engine.call(f"{self._loader}:share_predicates({self._module},{module})")

    def _diagnostic(self, message: str, severity: str) -> Diagnostic:
        """A message may start with two places, of which the second is the more exact."""
        span, message = Span(self._shown), message.replace(f" (in {self._name})", "")
        while found := _PLACE.match(message):
            span = Span(self._shown if found[1] == self._place else found[1], int(found[2]))
            message = message[found.end() :]
        return Diagnostic(span, message.replace(self._place, self._shown), severity)
