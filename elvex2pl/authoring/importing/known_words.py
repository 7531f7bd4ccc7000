"""What a grammar has before an import, which the import must leave as it is."""

import re
from collections import defaultdict

from elvex2pl.authoring.importing.readings import Row
from elvex2pl.loading.grammar_files import GrammarFiles
from elvex2pl.storage.sources import Sources
from elvex2pl.syntax.tree import walk
from elvex2pl.syntax.values import Atoms, Feature
from elvex2pl.tables.sources import read_tables


class KnownWords:
    def __init__(self, sources: Sources) -> None:
        tree = GrammarFiles(sources).tree()
        named = [(each.category, it) for each in tree.entries for it in each.features.features]
        for node in (*tree.rules, *tree.entries, *tree.macros.values()):
            named += (("", each) for each in walk(node) if isinstance(each, Feature))
        self.heads = {
            (category, name)
            for category, feature in named
            if feature.name == "HEAD" and isinstance(feature.value, Atoms)
            for name in feature.value.names
        }
        """Each head with its entry's category, or with "" if it is named in another place."""
        self.forms: dict[tuple[str, str], list[str]] = defaultdict(list)
        """The features of the morpho rows, by category and lemma."""
        for table in read_tables(sources.tables()):
            for _, category, key, _, features in table.rows(lambda _: None):
                if table.kind == "morpho":
                    self.forms[category, key].append(features)
                else:
                    self.heads.add((category, key))
        self._has_grades = any(feature.name == "grade" for _, feature in named)

    def lacks(self, form: Row) -> bool:
        """Whether a morpho row can be added without giving a second text where there was one."""
        if not self._has_grades and form.features in ("grade:more", "grade:most"):
            # An early copy of english asks for no grade, and would say sleepier for sleepy.
            return False
        rows = self.forms.get((form.category, form.lemma))
        if not rows:
            return True
        own = _values(form.features)
        if form.category == "noun":
            # The user may have deleted the rows of a wrong gender.
            own.pop("gender", None)
        return all(
            any(name in own and values.isdisjoint(own[name]) for name, values in row.items())
            for row in map(_values, rows)
        )


def _values(features: str) -> dict[str, set[str]]:
    """A macro counts as a value of ``@``: each English form has one of its own."""
    pairs = re.findall(r"(@|\w+(?=\s*:))\s*:?\s*([\w|]+)", features)
    return {name: set(values.split("|")) for name, values in pairs}
