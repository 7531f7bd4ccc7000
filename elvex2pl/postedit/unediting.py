"""List the words that post-editing may have turned into each stretch of a text.

The lists may hold too much: a reading counts only if editing its words gives the text back.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice, product

from elvex2pl.postedit import LANGUAGES
from elvex2pl.postedit.conditions import expression, matches, word_test
from elvex2pl.postedit.editor import Editor, language_module
from elvex2pl.postedit.letters import lower, with_capital
from elvex2pl.postedit.rules import Attach, Contract, Language, Respell, Substitute, Times
from elvex2pl.postedit.words import Word

Spelling = tuple[str, ...]
_Undo = Callable[[str], Iterator[Spelling]]

_MOST_SPELLINGS = 48
_APOSTROPHE = re.compile("[’ʼ]")
_OPENING = re.compile(r"[(\[{“«¿¡]")
_CLOSING = re.compile(r"(?:\.\.\.|\?!|!\?|[,;:.!?…)\]}”»])$")
_SENTENCE_END = re.compile(r"[.!?…:«“\"(]\W*$")


def straightened(text: str) -> str:
    """Write typographic apostrophes as the plain one."""
    return _APOSTROPHE.sub("'", text)


def chunks_of(text: str, editor: Editor) -> list[tuple[str, list[Spelling]]]:
    """Give each stretch between spaces, with its possible words."""
    written, plain = text.split(), straightened(text).split()
    edited = editor.language or editor.rules is not None
    ways: Iterable[list[Spelling]]
    ways = _edited_spellings(plain, editor) if edited else ([(chunk,)] for chunk in plain)
    return [
        (chunk, list(dict.fromkeys([*_as_written(found, chunk), *found])))
        for chunk, found in zip(written, ways, strict=True)
    ]


def _as_written(spellings: list[Spelling], chunk: str) -> Iterator[Spelling]:
    """An entry or a name may have the typographic apostrophe that the text has."""
    if typographic := _APOSTROPHE.search(chunk):
        for words in spellings:
            yield from product(*(dict.fromkeys((w.replace("'", typographic[0]), w)) for w in words))


def _edited_spellings(chunks: list[str], editor: Editor) -> Iterator[list[Spelling]]:
    undo = _inverse(editor.language) if editor.language else _undoing_rules(editor.rules or "")
    commas = any("," in chunk for chunk in chunks)
    for index, chunk in enumerate(chunks):
        opens = not index or editor.rules is not None or _SENTENCE_END.search(chunks[index - 1])
        found = list(islice(_spellings(chunk, bool(opens), undo), _MOST_SPELLINGS))
        if isinstance(undo, _Inverse):
            found += _time_spellings(undo.times, chunks[index : index + 5])
        # Of two commas round a phrase, the second goes before another mark.
        if commas:
            found += [(*words[:-1], ",", words[-1]) for words in found if _ends_in_mark(words)]
        yield found


def _time_spellings(times: Times, chunks: list[str]) -> Iterator[Spelling]:
    """The word before a time is adapted to it, or dropped."""
    words = [lower(chunk.rstrip(",;:.!?")) for chunk in chunks]
    for time in times.kinds:
        start = 1 if time.opener else 0
        if time.parsed and time.opener in ("", words[0]):
            spans = (" ".join(words[start:end]) for end in range(start + 1, len(words) + 1))
            if any(map(word_test(matches("lower", time.pattern)), map(Word, spans))):
                yield (times.word,) if time.opener else (times.word, chunks[0])


def _ends_in_mark(words: Spelling) -> bool:
    return len(words) > 1 and words[-1] != "," and bool(_CLOSING.fullmatch(words[-1]))


def _spellings(chunk: str, opens: bool, undo: _Undo, marks: int = 0) -> Iterator[Spelling]:
    closing = _CLOSING.search(chunk)
    if marks < 6 and len(chunk) > 1 and _OPENING.match(chunk):
        yield from ((chunk[0], *rest) for rest in _spellings(chunk[1:], opens, undo, marks + 1))
    elif marks < 6 and closing and closing.start():
        mark = closing[0]
        for word in _spellings(chunk[: closing.start()], opens, undo, marks + 1):
            yield (*word, mark)
        if mark in ".!?":
            yield (chunk, ".")
    forms = [chunk]
    if opens and (small := lower(chunk[0]) + chunk[1:]) != chunk:
        forms.append(small)
    for form in forms:
        yield (form,)
        if not (closing and closing.start()):
            yield from undo(form)


class _Inverse:
    """The rules of a language, read backwards and without their conditions."""

    def __init__(self, language: Language) -> None:
        self._whole: dict[str, list[Spelling]] = {}
        self._touching: dict[str, dict[str, list[Spelling]]] = {"preceding": {}, "following": {}}
        self.times = language.times
        timed = language.times.rules()
        self._rules = [rule for stage in language.stages for rule in stage if rule not in timed]
        for rule in self._rules:
            if isinstance(rule, Respell):
                olds = self._touching.get(rule.touching, self._whole)
                for old, new in rule.table.items():
                    olds.setdefault(new, []).append((old,))
            elif isinstance(rule, Contract):
                for (first, second), new in rule.table.items():
                    # The second word may open a name, as in "au Havre".
                    for form in dict.fromkeys((second, with_capital(second))):
                        self._whole.setdefault(new, []).append((first, form))

    def __call__(self, word: str, depth: int = 0) -> Iterator[Spelling]:
        yield from self._whole.get(word, ())
        if depth > 4:
            return
        for start, olds in self._touching["following"].items():
            if word.startswith(start) and word != start:
                firsts = [way for old in olds for way in (old, *self._whole.get(old[0], ()))]
                for after in self._ways(word[len(start) :], depth):
                    yield from ((*first, *after) for first in firsts)
        for host, endings in self._hosts(word):
            for before in self._ways(host, depth):
                yield from ((*before, *ending) for ending in endings)
        for rule in self._rules:
            if isinstance(rule, Substitute) and rule.new in word:
                old = word.replace(rule.new, rule.old)
                if expression(rule.pattern).match(old):
                    yield (old,)

    def _ways(self, word: str, depth: int) -> Iterator[Spelling]:
        yield (word,)
        yield from self(word, depth + 1)

    def _hosts(self, word: str) -> Iterator[tuple[str, list[Spelling]]]:
        """Yield what may precede the last word that was attached, and what that word may be."""
        for end, olds in self._touching["preceding"].items():
            if word.endswith(end) and word != end:
                yield word.removesuffix(end), olds
        for rule in self._rules:
            if isinstance(rule, Attach):
                cuts = range(len(word) - 1, len(rule.link), -1)
                cut = next((at for at in cuts if expression(rule.pattern).match(word, at)), 0)
                if cut and word.endswith(rule.link, 0, cut):
                    clitic = word[cut:]
                    yield word[: cut - len(rule.link)], [(clitic,), *self._whole.get(clitic, ())]


@cache
def _inverse(code: str) -> _Inverse:
    return _Inverse(language_module(code).LANGUAGE)


def _undoing_rules(source: str) -> _Undo:
    """Undo the rules that replace plain words by one word, and try what both languages do."""
    plain: dict[str, list[Spelling]] = {}
    for line in source.split("\n"):
        pattern, _, replacement = re.sub(r"\\s\+?", " ", line.replace(r"\b", "")).partition("=>")
        if re.fullmatch(r"[\w\s'’-]+", pattern) and pattern.strip():
            plain.setdefault(replacement.strip(), []).append(tuple(pattern.split()))

    def undo(word: str) -> Iterator[Spelling]:
        yield from plain.get(word, ())
        for code in LANGUAGES:
            yield from _inverse(code)(word)

    return undo
