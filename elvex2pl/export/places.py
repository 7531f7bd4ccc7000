"""Name a grammar's files from its own folder, so that its compiled file is the same anywhere."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax import tree
from elvex2pl.syntax.tree import AnyNode, GrammarTree


class Places:
    def __init__(self, files: GrammarFiles) -> None:
        self._files = files
        self._inherited = files.inherited()
        self._roots = [Path(files.origin, _root(layer)) for layer in files.sources.layers()]
        self._marks: list[str] = []
        for root in self._roots[:-1]:
            name = Path(os.path.abspath(root)).name
            is_taken = f"<{name}>/" in self._marks
            self._marks.append(f"<{name} {len(self._marks) + 1}>/" if is_taken else f"<{name}>/")
        self._marks.append("")
        self.name = cache(self._name)

    def _name(self, file: str) -> str:
        """A base's files start with its name, as in ``<english>/nouns.rules``.

        A file outside the folder keeps only its own name: the way to it may differ.
        """
        layer = self._inherited.get(file, -1)
        relative = Path(os.path.relpath(Path(self._files.origin, file), self._roots[layer]))
        name = relative.name if ".." in relative.parts else relative.as_posix()
        return self._marks[layer] + name

    def tree(self) -> GrammarTree:
        grammar = self._files.tree()
        rules = tuple(tree.rewritten(rule, self._placed) for rule in grammar.rules)
        return replace(grammar, rules=rules, entries=tuple(map(self._placed, grammar.entries)))

    def _placed(self, node: AnyNode) -> AnyNode:
        span = node.span
        return (
            tree.changed(node, span=span._replace(file=self.name(span.file))) if span.file else node
        )


def _root(layer: Sources) -> Path:
    return layer.folder or (layer.rules or layer.lexicon or Path()).parent
