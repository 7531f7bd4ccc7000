"""Apply a language's rules to words, as ``prolog/postedit/rewriting.pl`` does."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple, assert_never

from elvex2pl.postedit.conditions import (
    Condition,
    PlaceTest,
    WordTest,
    is_local,
    matches,
    place_test,
    word_test,
)
from elvex2pl.postedit.letters import lower, with_capital
from elvex2pl.postedit.rules import (
    Attach,
    Contract,
    Fuse,
    Language,
    Respell,
    Rule,
    Split,
    Substitute,
)
from elvex2pl.postedit.sentences import assemble
from elvex2pl.postedit.words import Word

_Edit = Callable[[list[Word], int], bool]
"""Edits the words at an index, if the rest of its rule's condition holds, and says if it did."""


class Finisher:
    def __init__(self, language: Language) -> None:
        self._stages = [_Stage(rules).edits for rules in language.stages]
        self._spaced = word_test(language.spaced)

    def finish(self, words: Sequence[Word], capital: bool = False) -> str:
        edited = list(words)
        for edits in self._stages:
            index = len(edited)
            while index:
                index -= 1
                if found := edited[index][edits]:
                    for edit in found:
                        if edit(edited, index):
                            break
        return assemble(edited, self._spaced, capital)


class _Row(NamedTuple):
    rule: Rule
    local: WordTest
    """What the rule asks of the word itself."""
    context: Callable[[], PlaceTest]
    """The rest, which is compiled on first use."""


class _Stage:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._any: list[_Row] = []
        self._listed: dict[str, list[_Row]] = {}
        for rule in rules:
            parts = rule.when.parts("all")
            if isinstance(rule, Attach | Substitute):
                parts = (*parts, matches("text", rule.pattern))
            local = Condition("all", tuple(filter(is_local, parts)))
            context = Condition("all", tuple(part for part in parts if not is_local(part)))
            row = _Row(rule, word_test(local), cache(partial(place_test, context)))
            if isinstance(rule, Respell | Contract):
                for word in {key if isinstance(key, str) else key[0] for key in rule.table}:
                    self._listed.setdefault(word, self._any.copy()).append(row)
            else:
                for rows in (self._any, *self._listed.values()):
                    rows.append(row)

        def edits(word: Word) -> list[_Edit]:
            rows = () if word.verbatim else self._listed.get(word.lower, self._any)
            found = []
            for rule, local, context in rows:
                if local(word):
                    found.append(self._edit(rule, word, context()))
            return found

        self.edits = edits

    def _edit(self, rule: Rule, word: Word, holds: PlaceTest) -> _Edit:
        match rule:
            case Respell():
                return _respelling(rule, word, holds)
            case Contract():
                return self._contraction(rule, word, holds)
            case Attach():
                return _attachment(rule.link, holds)
            case Substitute():
                return _replacement([word.spelt(word.text.replace(rule.old, rule.new))], holds)
            case Fuse():
                return _fusion(holds)
            case Split():
                first, *others = filter(None, word.text.split(" "))
                pieces = [word.spelt(first), *(Word(other, word.category) for other in others)]
                return _replacement(pieces, holds)
            case _:
                assert_never(rule)

    def _contraction(self, rule: Contract, word: Word, holds: PlaceTest) -> _Edit:
        table = {
            second: _respelt(word, new)
            for (first, second), new in rule.table.items()
            if first == word.lower
        }

        def edit(words: list[Word], index: int) -> bool:
            if index + 1 == len(words):
                return False
            opening, rest = words[index + 1][_opening]
            if opening not in table or not holds(words, index):
                return False
            words[index : index + 2] = table[opening], *rest
            for again in words[index][self.edits]:
                if again(words, index):
                    break
            return True

        return edit


def _opening(word: Word) -> tuple[str, list[Word]]:
    opening, _, rest = word.text.partition(" ")
    return lower(opening), [word.spelt(rest)] if rest else []


def _respelt(word: Word, text: str, glue: bool = False) -> Word:
    if text == word.lower:
        return word.spelt(word.text, glue)
    return word.spelt(text if word.text[0] == word.lower[0] else with_capital(text), glue)


def _glued(word: Word) -> Word:
    return word.spelt(word.text, glue=True)


def _respelling(rule: Respell, word: Word, holds: PlaceTest) -> _Edit:
    text = rule.table[word.lower]
    new = _respelt(word, text, rule.touching == "preceding")
    if rule.touching != "following":
        return _replacement([new] if text else [], holds)

    def edit(words: list[Word], index: int) -> bool:
        if index + 1 == len(words) or not holds(words, index):
            return False
        words[index], words[index + 1] = new, words[index + 1][_glued]
        return True

    return edit


def _replacement(new: list[Word], holds: PlaceTest) -> _Edit:
    def edit(words: list[Word], index: int) -> bool:
        if not holds(words, index):
            return False
        words[index : index + 1] = new
        return True

    return edit


def _attachment(link: str, holds: PlaceTest) -> _Edit:
    def edit(words: list[Word], index: int) -> bool:
        if not (index and holds(words, index)):
            return False
        if link:
            words[index - 1] = words[index - 1].spelt(words[index - 1].text + link)
        words[index] = words[index][_glued]
        return True

    return edit


def _fusion(holds: PlaceTest) -> _Edit:
    def edit(words: list[Word], index: int) -> bool:
        if not (index and holds(words, index)):
            return False
        stem, ending = words[index - 1], words.pop(index)
        features = (*{**ending.features, **stem.features}.items(),)
        text = stem.text + ending.text
        words[index - 1] = _fused(text, stem.category, features, stem.glued, stem.verbatim)
        return True

    return edit


@lru_cache(maxsize=8192)
def _fused(text: str, category: str, features: tuple[tuple[str, str], ...], *flags: bool) -> Word:
    return Word(text, category, dict(features), *flags)
