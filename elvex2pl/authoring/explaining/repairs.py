"""Confirm a cause by trying the small change to the input that it suggests."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from elvex2pl import engine
from elvex2pl.authoring.checks.vocabulary import Vocabulary
from elvex2pl.authoring.explaining.differences import ANY, NIL, same, shown, value_of
from elvex2pl.errors import ElvexError, LimitError
from elvex2pl.generation.text_search import SEED
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import Editor
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.reporting.suggestions import near_names
from elvex2pl.syntax import tree
from elvex2pl.syntax.prolog_text import tag_options
from elvex2pl.syntax.values import Atoms, Expression, Feature, Input, ListValue, Structure, Variable

_EDITS = 12
"""The most edits that are tried for one suspect."""

_SECONDS = 2.0
"""A trial that takes longer ends all trials."""


class Suspect(NamedTuple):
    """A feature that a dead end blames on the input. An empty attribute is one not known."""

    attribute: str
    found: Expression | None
    """None if the input lacks the attribute."""
    wanted: tuple[Expression, ...] = ()


class Edit(NamedTuple):
    """In one structure of the input, ``new`` takes the place of ``old``."""

    holder: Structure
    old: Feature | None
    new: Feature | None
    respelling: bool = False

    @property
    def feature(self) -> Feature:
        feature = self.old or self.new
        assert feature
        return feature

    def overlaps(self, other: "Edit") -> bool:
        """Whether this changes the feature that the other does, or a phrase around it."""
        if self.holder is other.holder:
            return self.feature.name == other.feature.name
        return self.old is not None and any(x is other.holder for x in tree.walk(self.old))


class Repair(NamedTuple):
    edit: Edit
    text: str

    def __str__(self) -> str:
        old, new = self.edit.old, self.edit.new
        if new is None:
            change = f"Without {shown(self.edit.feature, 36)}"
        else:
            change = f"With {shown(new, 36)} {'instead' if old else 'added'}"
        text = " ".join(self.text.split())
        return f'{change}, it gives "{text if len(text) <= 48 else text[:47] + "…"}"'


class Trials:
    """Runs the ordinary rules on at most ``most`` edited copies of an input.

    The ``expressed`` heads are left alone: to swap one would only ask for another sentence.
    """

    def __init__(
        self,
        program: Program,
        given: Input,
        editor: Editor,
        names: Vocabulary,
        expressed: set[str],
        most: int,
    ) -> None:
        self._program, self._given, self._editor, self._names = program, given, editor, names
        self._expressed, self._left = expressed, most
        self._head = program.dialect.head
        self._holders = [x for x in tree.walk(given.features) if isinstance(x, Structure)]
        self._texts: dict[tuple[int, Feature | None, Feature | None], str | None] = {}

    def repair(self, suspect: Suspect) -> Repair | None:
        if not self._left:
            return None
        edits = self._additions(suspect) if suspect.found is None else self._changes(suspect)
        return self._first(islice(edits, _EDITS))

    def is_unknown(self, feature: Feature) -> bool:
        """Whether the grammar nowhere has the attribute of a feature of the input, or its atom."""
        if not self._has_attribute(name := str(feature.name)):
            return True
        atoms = feature.value.names if isinstance(feature.value, Atoms) else ()
        return bool(atoms) and {*self._values(name), *self._names.loose}.isdisjoint(atoms)

    def _has_attribute(self, name: str) -> bool:
        return self._names.attribute_uses(name) > len(self._names.inputs.attributes.get(name, ()))

    def _changes(self, suspect: Suspect) -> Iterator[Edit]:
        assert suspect.found is not None
        places = [
            (holder, feature)
            for holder in self._holders
            for feature in holder.features
            if suspect.attribute in ("", feature.name) and same(feature.value, suspect.found)
            if feature.name != self._head or not self._is_expressed(feature.value)
        ]
        for holder, old in places:
            yield from self._respellings(holder, old, suspect.wanted)
        for holder, old in places:
            for value in islice(_constants(suspect.wanted), _EDITS // 2):
                yield Edit(holder, old, Feature(old.name, value))
        for holder, old in places:
            if old.name != self._head:
                yield Edit(holder, old, None)

    def _is_expressed(self, head: Expression) -> bool:
        return isinstance(head, Atoms) and not self._expressed.isdisjoint(head.names)

    def _respellings(
        self, holder: Structure, old: Feature, wanted: Sequence[Expression]
    ) -> Iterator[Edit]:
        names, name = self._names, str(old.name)
        if not self._has_attribute(name):
            for near in near_names(name, names.attributes):
                if value_of(holder, near) is None:
                    yield Edit(holder, old, Feature(near, old.value), True)
        elif isinstance(old.value, Atoms) and self.is_unknown(old):
            atom, known = old.value.names[0], set(self._values(name))
            known.update(x for value in wanted if isinstance(value, Atoms) for x in value.names)
            for near in near_names(atom, known) if len(atom) > 2 else ():
                yield Edit(holder, old, Feature(name, Atoms((near,))), True)

    def _additions(self, suspect: Suspect) -> Iterator[Edit]:
        name = suspect.attribute
        holders = [holder for holder in self._holders if value_of(holder, name) is None]
        values: Iterable[Expression] = list(_constants(suspect.wanted))
        if not values:
            values = [Atoms((atom,)) for atom in islice(self._values(name), _EDITS)]
        for value in values or self._phrases():
            for holder in holders:
                yield Edit(holder, None, Feature(name, value))

    def _values(self, attribute: str) -> Iterator[str]:
        """Yield the atoms that the grammar has for an attribute."""
        names = self._names
        for side in (names.read, names.given, names.words):
            yield from (atom for name, atom in side.values if name == attribute)
        if attribute == self._head:
            yield from filter(None, chain.from_iterable(map(sorted, names.heads.values())))

    def _phrases(self) -> list[Expression]:
        """Stand-ins for a missing argument: a word of a large class, or a phrase of the input."""
        classes = sorted(self._names.heads.values(), key=len, reverse=True)[:3]
        heads = [min(heads - {""}, key=str.swapcase) for heads in classes if heads - {""}]
        made = (Structure((Feature(self._head, Atoms((head,))),)) for head in heads)
        return [*made, *self._holders[1:2]]

    def _first(self, edits: Iterable[Edit]) -> Repair | None:
        for edit in edits:
            key = (id(edit.holder), edit.old, edit.new)
            if key not in self._texts:
                if not self._left:
                    break
                self._left -= 1
                self._texts[key] = self._text(_edited(self._given, edit))
            if text := self._texts[key]:
                return Repair(edit, text)
        return None

    def _text(self, given: Input) -> str | None:
        program = self._program
        tags, finish = self._editor.prepared()
        options = ",".join(["limit(1)", *tag_options(tags)])
        walk = f"{engine.require('forest/texts')}:forest_text(Forest,[{options}],Text)"
        limits = program.limits._replace(seconds=min(program.limits.seconds or _SECONDS, _SECONDS))
        try:
            goal = f"{program.forest_goal(given, SEED)},{walk}"
            text: str | None = engine.call(goal, "Text", limits=limits, printer=keep_quiet)
        except LimitError:
            self._left = 0
            return None
        except ElvexError:
            # The edit led a rule into an error, so it repairs nothing.
            return None
        return finish(text) if finish and text else text


def _constants(values: Iterable[Expression]) -> Iterator[Expression]:
    """Yield each atom by itself, and the other values that could stand in an input."""
    for value in values:
        if isinstance(value, Atoms):
            yield from (Atoms((name,)) for name in value.names)
        elif value not in (ANY, NIL) and not any(
            isinstance(node, Variable) for node in tree.walk(value)
        ):
            yield value


def _edited(given: Input, edit: Edit) -> Input:
    def rebuilt(value: Expression) -> Expression:
        if value is edit.holder:
            kept = [feature for feature in edit.holder.features if feature is not edit.old]
            return tree.changed(value, features=(*kept, *filter(None, [edit.new])))
        if isinstance(value, Structure):
            features = (Feature(item.name, rebuilt(item.value)) for item in value.features)
            return tree.changed(value, features=tuple(features))
        if isinstance(value, ListValue):
            items, tail = tuple(map(rebuilt, value.items)), value.tail and rebuilt(value.tail)
            return tree.changed(value, items=items, tail=tail)
        return value

    return tree.changed(given, features=rebuilt(given.features))
