"""The former homes of classes that users' pickles name.

A pickle holds the module of each class, so a class that a release could pickle needs a row here
when it moves. The stand-ins import nothing until one of their names is asked for.
"""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

_MOVED: dict[str, tuple[str, set[str]]] = {
    "explaining": ("authoring.explaining", set()),
    "explaining.report": ("authoring.explaining.report", {"Explanation"}),
    "notices": ("reporting.notices", {"ElvexWarning"}),
    "snapshots": ("loading.snapshots", {"Snapshot", "TableFile"}),
    "sources": ("storage.sources", {"Sources"}),
    "trees": ("authoring.trees", set()),
    "trees.derivation": ("authoring.trees.derivation", {"Derivation"}),
}


def register() -> None:
    """Put a stand-in for each former module in ``sys.modules``."""
    for former in _MOVED:
        module = ModuleType(f"elvex2pl.{former}")
        vars(module)["__getattr__"] = partial(_moved_class, former)
        sys.modules[module.__name__] = module


def _moved_class(former: str, name: str) -> object:
    home, names = _MOVED[former]
    if name not in names:
        raise AttributeError(f"elvex2pl.{former} has moved, and has no attribute {name!r}")
    return getattr(import_module(f"elvex2pl.{home}"), name)
