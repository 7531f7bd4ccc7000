"""Judge whether a difference between two values looks like a slip of the pen."""

from elvex2pl.authoring.checks.vocabulary import Vocabulary
from elvex2pl.authoring.explaining.differences import Difference, shown_feature
from elvex2pl.authoring.explaining.origins import place
from elvex2pl.reporting.suggestions import near_names
from elvex2pl.syntax.values import Atoms

SURE, ODD = 40.0, 12.0
"""What a likely misspelling, or a name that nothing else has, adds to a dead end's score."""


class Doubts:
    def __init__(self, names: Vocabulary, head: str) -> None:
        self._names, self._head = names, head
        self._misspelt: dict[str, list[str]] = {}

    def oddness(self, difference: Difference) -> tuple[float, str, str]:
        """Give a score, a question, and the attribute that stands in place of a missing one."""
        names, (attribute, wanted, found, holder, _) = self._names, difference
        if found is None:
            present = [str(item.name) for item in holder.features]
            near = near_names(attribute, present)
            typed = near and names.attribute_uses(near[0]) == len(
                names.inputs.attributes.get(near[0], ())
            )
            if near and not typed and names.attribute_uses(attribute) == 1:
                return SURE, f"did you mean {near[0]}, not {attribute}?", ""
            for other in self._misspellings(attribute):
                if other in present or near_names(other, [attribute], sure=True):
                    score = SURE if other in present else ODD
                    return score, f"did you mean {attribute}, not {other}?", other
            if names.attribute_uses(attribute) <= 1:
                near = near_names(attribute, self._names.attributes, sure=True)
                if near:
                    return ODD, f"did you mean {near[0]}, not {attribute}?", ""
            return 0, "", ""
        for other in near_names(attribute, self._misspellings(attribute), sure=True):
            if places := names.read.attributes.get(other) or names.given.attributes.get(other):
                return ODD, f"{place(min(places))} has {other}: did you mean {attribute}?", ""
        if not (isinstance(wanted, Atoms) and isinstance(found, Atoms)):
            return 0, "", ""
        for rare, common in ((found, wanted), (wanted, found)):
            for name in rare.names:
                if names.value_uses(attribute, name) <= 1 and name not in names.loose:
                    near = near_names(name, common.names)
                    if near and max(len(name), len(near[0])) > 2:
                        return SURE, f"did you mean {near[0]}, not {name}?", ""
        name = found.names[0]
        lone = names.value_uses(attribute, name) == 1 and name not in names.loose
        if lone and attribute != self._head:
            return ODD / 4, f"nothing else has {shown_feature(attribute, found)}", ""
        return 0, "", ""

    def _misspellings(self, attribute: str) -> list[str]:
        if attribute not in self._misspelt:
            rare = [x for x in self._names.attributes if self._names.attribute_uses(x) == 1]
            self._misspelt[attribute] = near_names(attribute, rare)
        return self._misspelt[attribute]
