"""Compile Elvex grammars to Prolog, and generate text from them.

``load`` gives a ``Grammar``. Names are imported when first used, so that the command line
starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from elvex2pl import moved

if TYPE_CHECKING:
    from elvex2pl.authoring.explaining.report import Explanation
    from elvex2pl.authoring.trees.derivation import Derivation
    from elvex2pl.documents.discourse.texts import Discourse
    from elvex2pl.errors import Diagnostic, ElvexError, LimitError
    from elvex2pl.grammar import Answer, Grammar, load
    from elvex2pl.limits import Limits
    from elvex2pl.reporting.notices import ElvexWarning

__version__ = "0.1.0"

__all__ = [
    "Answer",
    "Derivation",
    "Diagnostic",
    "Discourse",
    "ElvexError",
    "ElvexWarning",
    "Explanation",
    "Grammar",
    "LimitError",
    "Limits",
    "load",
]

_HOMES = {
    "Answer": "grammar",
    "Derivation": "authoring.trees.derivation",
    "Diagnostic": "errors",
    "Discourse": "documents.discourse.texts",
    "ElvexError": "errors",
    "ElvexWarning": "reporting.notices",
    "Explanation": "authoring.explaining.report",
    "Grammar": "grammar",
    "LimitError": "errors",
    "Limits": "limits",
    "load": "grammar",
}

moved.register()


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
