"""Name a grammar's files from its own folder, so that its compiled file is the same anywhere."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.syntax import tree
from elvex2pl.syntax.tree import AnyNode, GrammarTree


class Places:
    def __init__(self, files: GrammarFiles) -> None:
        self._files = files
        self._root = Path(files.origin, files.sources.folder or files.sources.rules.parent)
        self.name = cache(self._name)

    def _name(self, file: str) -> str:
        """A file outside the folder keeps only its own name: the way to it may differ."""
        relative = Path(os.path.relpath(Path(self._files.origin, file), self._root))
        return relative.name if ".." in relative.parts else relative.as_posix()

    def tree(self) -> GrammarTree:
        grammar = self._files.tree()
        rules = tuple(tree.rewritten(rule, self._placed) for rule in grammar.rules)
        return replace(grammar, rules=rules, entries=tuple(map(self._placed, grammar.entries)))

    def _placed(self, node: AnyNode) -> AnyNode:
        span = node.span
        return (
            tree.changed(node, span=span._replace(file=self.name(span.file))) if span.file else node
        )
