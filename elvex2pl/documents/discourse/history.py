"""Rewrite the later mentions of an input, and remember those that were said."""

from collections import deque
from functools import lru_cache
from typing import NamedTuple, cast

from elvex2pl.documents.discourse.mentions import (
    Path,
    Values,
    atom,
    replaced,
    slot_rank,
    structure_of,
    structures,
    values_of,
)
from elvex2pl.errors import ElvexError
from elvex2pl.generation.reasons import reason_of
from elvex2pl.generation.texts import Request, text_batches
from elvex2pl.loading.program import Program
from elvex2pl.postedit.editor import RAW
from elvex2pl.reporting.notices import keep_quiet
from elvex2pl.syntax.values import Expression, Input, Structure

_SYMBOL = "referent"
_OF_POSITION = ("prep", "type")
"""Features that belong to the place of a mention, and not to its entity."""
_ADVERBIALS = frozenset({"loc", "time", "modS"})
_COPULAS = (atom("be"), atom("être"))


class _Traits(NamedTuple):
    """What the grammar says of the pronoun for an entity."""

    shown: dict[str, str]
    """The features that a reader can tell from the pronoun."""
    features: dict[str, str] | None
    """All its features. None if the entity is never a pronoun."""

    def could_be(self, other: "_Traits") -> bool:
        return all(other.shown.get(name, value) == value for name, value in self.shown.items())


class _Mention(NamedTuple):
    id: Expression | None
    traits: _Traits


class History:
    """``window`` is the number of earlier inputs whose entities count as recent."""

    def __init__(self, program: Program, window: int = 2) -> None:
        if _SYMBOL not in program.symbols:
            raise ElvexError(
                f"a discourse needs the grammar's rules for the symbol {_SYMBOL}, which tell the"
                " pronoun for an entity, and this grammar has none"
            )
        self._program = program
        self._descriptions: dict[Expression, Values] = {}
        self._recent: deque[list[_Mention]] = deque(maxlen=window)
        self._traits = lru_cache(maxsize=1024)(self._ask_traits)

    def clear(self) -> None:
        self._descriptions.clear()
        self._recent.clear()

    def advance(self, given: Input, min_weight: float | None = None) -> Input:
        """Return the input to generate from. One that has no text leaves no trace."""
        # A pronoun in place of a mention would hide its faults.
        if reason_of(self._program, given):
            return given
        if given.symbol in self._program.declared:
            given = Input(given.symbol, cast(Structure, replaced(given.features, _false_as_no)))
        full = self._restored(given.features)
        mentions = self._mentions(full)
        linked = self._linked(full, mentions)
        for features in dict.fromkeys([self._shortened(linked, mentions), linked, full]):
            candidate = Input(given.symbol, features)
            if self._first_text(candidate, min_weight) is not None:
                self._remember(full, mentions)
                return candidate
        return Input(given.symbol, full)

    def _restored(self, features: Structure) -> Structure:
        """Put a definite noun phrase in place of each entity of an earlier input."""
        defined = [values_of(found) for _, found in structures(features) if _named(found)]
        reused = {
            values["id"]
            for values in defined
            if "id" in values and not _alike(values, self._descriptions.get(values["id"], {}))
        }
        ids: dict[Path, Expression] = {}

        def restore(path: Path, structure: Structure) -> Structure:
            values, key = values_of(structure), _key(structure)
            if key is None or key in reused or key not in self._descriptions:
                return structure
            # Within its own phrase, an entity is the gap of a relative clause.
            around = [ids[path[:length]] for length in range(len(path)) if path[:length] in ids]
            if key in around:
                return structure
            ids[path] = key
            if _named(structure):
                return structure_of(_definite(values))
            known = self._descriptions[key]
            others = (other for name, other in self._descriptions.items() if name != key)
            if "rel" in known and not any(_alike(known, other) for other in others):
                known = _without(known, "rel")
            if _key(known.get("owner")) in (key, *around):
                known = _without(known, "owner")
            return structure_of({**_definite(known), **_without(values, "idref")})

        return cast(Structure, replaced(features, restore))

    def _mentions(self, features: Structure) -> dict[Path, _Mention]:
        """Find the entities, with or without an id. A predicate, after *be*, is none."""
        found = dict(structures(features))
        mentions = {}
        for path, structure in found.items():
            if path[-1:] == ("ii",) and values_of(found[path[:-1]]).get("HEAD") in _COPULAS:
                continue
            values = values_of(structure)
            if _named(structure) and (traits := self._traits(_alone(values))):
                mentions[path] = _Mention(values.get("id"), traits)
        return mentions

    def _linked(self, features: Structure, mentions: dict[Path, _Mention]) -> Structure:
        """Make an ``idref`` of an entity repeated within the input, for the grammar to word."""
        everyone = [*mentions.values(), *(x for said in self._recent for x in said)]
        found = dict(structures(features))
        latest: dict[Expression, Path] = {}

        def link(path: Path, structure: Structure) -> Structure:
            values = values_of(structure)
            if (key := values.get("id")) is None:
                return structure
            first, latest[key] = latest.get(key), path
            if first is None:
                return structure
            known = values_of(found[first])
            said = _without(values, "def", *_OF_POSITION)
            if any(known.get(name) != value for name, value in said.items()):
                return structure
            if path in mentions and not _is_bound(first, path, found):
                traits = mentions[path].traits
                rivals = (x for x in everyone if x.id != key and traits.could_be(x.traits))
                if traits.features is None or any(rivals) or _is_adverbial(path, values):
                    return structure
            kept = {name: values[name] for name in _OF_POSITION if name in values}
            return structure_of({"idref": key} | kept)

        return cast(Structure, replaced(features, link))

    def _shortened(self, features: Structure, mentions: dict[Path, _Mention]) -> Structure:
        recent = [mention for said in self._recent for mention in said]
        found = dict(structures(features))

        def follows(other: Path, path: Path) -> bool:
            """Tell that ``other`` is sure to be said after ``path``, or is part of one phrase."""
            pairs = zip(path, other, strict=False)
            fork = next((index for index, (a, b) in enumerate(pairs) if a != b), None)
            if fork is None:
                return True
            if path[: fork + 1] not in mentions or other[: fork + 1] not in mentions:
                return False
            clause = values_of(found.get(path[:fork], Structure()))
            return slot_rank(clause, path[fork]) < slot_rank(clause, other[fork])

        def shorten(path: Path, structure: Structure) -> Structure:
            key, traits = mentions.get(path, (None, None))
            if key is None or not traits or traits.features is None:
                return structure
            if all(mention.id != key for mention in recent):
                return structure
            values = values_of(structure)
            rivals = recent + [x for at, x in mentions.items() if not follows(at, path)]
            if (
                any(x.id != key and traits.could_be(x.traits) for x in rivals)
                or not self._says_nothing_new(values, key)
                or _is_adverbial(path, values)
            ):
                return structure
            pronoun = {"HEAD": "pro", "person": "three", **traits.features}
            kept = {name: values[name] for name in ("id", *_OF_POSITION) if name in values}
            return structure_of({name: atom(value) for name, value in pronoun.items()} | kept)

        return cast(Structure, replaced(features, shorten))

    def _says_nothing_new(self, values: Values, key: Expression) -> bool:
        known = {"number": atom("sg"), **self._descriptions.get(key, {})}
        return all(
            name in known and _same(value, known[name])
            for name, value in _without(values, "def", *_OF_POSITION).items()
        )

    def _remember(self, features: Structure, mentions: dict[Path, _Mention]) -> None:
        self._recent.append(list(mentions.values()))
        for _, structure in structures(features):
            values = _without(values_of(structure), *_OF_POSITION)
            if "id" not in values or not _named(structure):
                continue
            known = self._descriptions.get(values["id"])
            if known and _alike(values, known):
                self._descriptions[values["id"]] = {**known, **values}
            elif not known or values.get("HEAD") != atom("pro"):
                self._descriptions[values["id"]] = values

    def _ask_traits(self, entity: Structure) -> _Traits | None:
        text = self._first_text(Input(_SYMBOL, entity))
        if text is None:
            return None
        # The noun phrase comes first, and a name in it may have a colon too.
        words: list[str] = []
        for word in reversed(text.split()):
            if not word.lstrip("+").replace(":", "_", 1).isidentifier() or ":" not in word:
                break
            words.append(word)
        pairs = [word.split(":") for word in words if word != "pronoun:none"]
        shown = {name: value for name, value in pairs if name[0] != "+"}
        features = {name.lstrip("+"): value for name, value in reversed(pairs)}
        return _Traits(shown, None if "pronoun:none" in words else features)

    def _first_text(self, given: Input, min_weight: float | None = None) -> str | None:
        request = Request(limit=1, min_weight=min_weight, editor=RAW)
        found = list(text_batches(self._program, given, request, keep_quiet))
        return found[0][0] if found else None


def _named(structure: Structure) -> bool:
    return any(feature.name in ("HEAD", "FORM") for feature in structure.features)


def _alike(one: Values, other: Values) -> bool:
    return all(one.get(name) == other.get(name) for name in ("HEAD", "FORM"))


def _key(value: Expression | None) -> Expression | None:
    values = values_of(value) if isinstance(value, Structure) else {}
    return values.get("id", values.get("idref"))


def _same(one: Expression, other: Expression) -> bool:
    """Two mentions of an entity are the same, however each is worded."""
    return one == other or (_key(one) is not None and _key(one) == _key(other))


def _without(values: Values, *names: str) -> dict[str, Expression]:
    return {name: value for name, value in values.items() if name not in names}


def _false_as_no(_: Path, structure: Structure) -> Structure:
    values = values_of(structure)
    is_false = values.get("def") == atom("false")
    return structure_of(values | {"def": atom("no")}) if is_false else structure


def _definite(values: Values) -> Values:
    indefinite = values.get("def") == atom("no") or ("count" in values and "def" not in values)
    return {**values, "def": atom("yes")} if indefinite else values


def _alone(values: Values) -> Structure:
    """Leave out what may refer to the rest of the input, and has no bearing on the pronoun."""
    kept = _without(values, "owner", "rel", "loc", "id", *_OF_POSITION)
    if "items" not in kept:
        return structure_of(kept)

    def strip(path: Path, structure: Structure) -> Structure:
        return _alone(values_of(structure)) if len(path) == 2 else structure

    return cast(Structure, replaced(structure_of(kept), strip))


def _is_adverbial(path: Path, values: Values) -> bool:
    slot = path[-2:-1] if path and isinstance(path[-1], int) else path[-1:]
    return "prep" not in values and not _ADVERBIALS.isdisjoint(slot)


def _is_bound(first: Path, later: Path, found: dict[Path, Structure]) -> bool:
    """Tell a reflexive, or the subject of an infinitive, where a noun would mean someone else."""
    clause = first[:-1]
    if later[:-1] == clause:
        return later[-1] in ("i", "ii", "iii")
    complement = values_of(found.get((*clause, "ii"), Structure()))
    return later == (*clause, "ii", "i") and "tense" not in complement
