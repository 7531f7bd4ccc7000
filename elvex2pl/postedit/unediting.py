"""List the words that post-editing may have turned into each stretch of a text.

The lists may hold too much: a reading counts only if editing its words gives the text back.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from elvex2pl.postedit import english, french_guesses
from elvex2pl.postedit.editor import Editor

Spelling = tuple[str, ...]
_Undo = Callable[[str], Iterator[Spelling]]

_MOST_SPELLINGS = 48
_OPENING = re.compile(r"[(\[{“«¿¡]")
_CLOSING = re.compile(r"(?:\.\.\.|\?!|!\?|[,;:.!?…)\]}”»])$")
_SENTENCE_END = re.compile(r"[.!?…:«“\"(]\W*$")

_FRENCH_WORDS: dict[str, list[Spelling]] = {
    "au": [("à", "le"), ("à", "Le")],
    "aux": [("à", "les"), ("à", "Les")],
    "du": [("de", "le"), ("de", "Le")],
    "des": [("de", "les"), ("de", "Les")],
    "de": [("de", "des"), ("de", "du")],
    "auquel": [("à", "lequel")],
    "auxquels": [("à", "lesquels")],
    "auxquelles": [("à", "lesquelles")],
    "duquel": [("de", "lequel")],
    "desquels": [("de", "lesquels")],
    "desquelles": [("de", "lesquelles")],
    "mon": [("ma",)],
    "ton": [("ta",)],
    "son": [("sa",)],
    "cet": [("ce",)],
    "bel": [("beau",)],
    "nouvel": [("nouveau",)],
    "vieil": [("vieux",)],
    "fol": [("fou",)],
    "mol": [("mou",)],
}
_FRENCH_ELIDED = {"l": ["le", "la"], "s": ["se", "si"], "ç": ["ce"]}
_FRENCH_ENCLITICS = {"m": ["-moi"], "t": ["-toi"], "l": ["-le", "-la"]}
_ENGLISH_CLITIC = re.compile(r"(.+?)(n't|['’](?:s|ll|re|ve|d|m)?)")


def chunks_of(text: str, editor: Editor) -> list[tuple[str, list[Spelling]]]:
    """Give each stretch between spaces, with its possible words."""
    written = text.split()
    if not editor.language and editor.rules is None:
        return [(chunk, [(chunk,)]) for chunk in written]
    undo = _UNDO.get(editor.language or "") or _undoing_rules(editor.rules or "")
    chunks = []
    for index, chunk in enumerate(written):
        opens = not index or editor.rules is not None or _SENTENCE_END.search(written[index - 1])
        found = list(islice(_spellings(chunk, bool(opens), undo), _MOST_SPELLINGS))
        found += _date_spellings(editor.language, written[index : index + 5])
        # Of two commas round a phrase, the second goes before another mark.
        if "," in text:
            found += [(*words[:-1], ",", words[-1]) for words in found if _ends_in_mark(words)]
        chunks.append((chunk, list(dict.fromkeys(found))))
    return chunks


def _date_spellings(language: str | None, chunks: list[str]) -> Iterator[Spelling]:
    """The word before a date is adapted to it, or dropped."""
    words = [chunk.rstrip(",;:.!?") for chunk in chunks]
    dates = [" ".join(words[1:end]) for end in range(2, len(words) + 1)]
    opener = words[0].lower()
    if language == "fr" and opener in ("à", "en"):
        if any(french_guesses.date_opener(date) == opener for date in dates):
            yield ("le",)
    elif language == "en":
        if opener in ("in", "at") and any(english.date_opener(date) == opener for date in dates):
            yield ("on",)
        elif opener in ("next", "last", "this", "every") or "ago" in words[1:3]:
            yield ("on", chunks[0])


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
    if opens and (lower := chunk[0].lower() + chunk[1:]) != chunk:
        forms.append(lower)
    for form in forms:
        yield (form,)
        if not (closing and closing.start()):
            yield from undo(form)


def _french(word: str, depth: int = 0) -> Iterator[Spelling]:
    yield from _FRENCH_WORDS.get(word, ())
    if re.fullmatch(r"-?\d+,\d+", word):
        yield (word.replace(",", "."),)
    if depth > 4:
        return
    if elided := re.fullmatch(r"([^\W\d_]+)'(.+)", word):
        start, rest = elided.groups()
        fulls = [*_FRENCH_ELIDED.get(start, [start + "e"]), start + "'"]
        starts: list[Spelling] = [(full,) for full in fulls]
        if start == "d":
            starts += _FRENCH_WORDS["de"]
        for after in ((rest,), *_french(rest, depth + 1)):
            yield from ((*first, *after) for first in starts)
        if rest in ("au", "aux"):
            yield from ((f"{start}'à", article) for _, article in _FRENCH_WORDS[rest])
    if joined := re.fullmatch(r"(.+)-([mtl])'(y|en)", word):
        host, pronoun, last = joined.groups()
        for full in _FRENCH_ENCLITICS[pronoun]:
            yield from ((*before, "-" + last) for before in _french(host + full, depth + 1))
    elif joined := re.fullmatch(r"(.+?)(-t)?(-[^\W\d_]+)", word):
        host, _, clitic = joined.groups()
        hosts = [host, host[:-1]] if clitic in ("-y", "-en") and host[-1] == "s" else [host]
        for host in filter(None, hosts):
            yield from ((*before, clitic) for before in ((host,), *_french(host, depth + 1)))


def _english(word: str) -> Iterator[Spelling]:
    if word in ("a", "an"):
        yield ("an" if word == "a" else "a",)
    if joined := _ENGLISH_CLITIC.fullmatch(word):
        host, clitic = joined.groups()
        yield (host, clitic)
        if len(clitic) == 1:
            yield (host, clitic + "s")


_UNDO: dict[str, _Undo] = {"fr": _french, "en": _english}


def _undoing_rules(source: str) -> _Undo:
    """Undo the rules that replace plain words by one word, and try what both languages do."""
    plain: dict[str, list[Spelling]] = {}
    for line in source.split("\n"):
        pattern, _, replacement = re.sub(r"\\s\+?", " ", line.replace(r"\b", "")).partition("=>")
        if re.fullmatch(r"[\w\s'’-]+", pattern) and pattern.strip():
            plain.setdefault(replacement.strip(), []).append(tuple(pattern.split()))

    def undo(word: str) -> Iterator[Spelling]:
        yield from plain.get(word, ())
        yield from _french(word)
        yield from _english(word)

    return undo
