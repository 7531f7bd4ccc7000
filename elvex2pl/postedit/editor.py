"""Choose a grammar's post-editing, and apply it to the texts that Prolog gives."""

import os
from collections.abc import Callable, Sequence
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from elvex2pl.errors import Diagnostic, ElvexError, Span
from elvex2pl.postedit import LANGUAGES
from elvex2pl.postedit.words import Word
from elvex2pl.storage.files import is_within, read_text
from elvex2pl.storage.sources import MANIFEST, PathLike, Sources

_Prepared = tuple[Sequence[str] | None, Callable[[str], str] | None]


class Editor(NamedTuple):
    """A language, or the content of a rule file, or neither. It can be pickled."""

    language: str | None = None
    rules: str | None = None
    file: str = ""

    def prepared(self) -> _Prepared:
        """Give the features to tag words with (None for plain text), and the editing, if any."""
        return _prepared(self)


RAW = Editor()


def choose_editor(sources: Sources, postedit: PathLike | None = None, raw: bool = False) -> Editor:
    """Give the editor that the call names or, failing that, the grammar's own or inherited one."""
    if raw and postedit is not None:
        raise ElvexError("raw and postedit cannot be used together")
    if postedit is not None:
        return _named(os.fspath(postedit), Path(), Span(), sources.encoding)
    sources = sources.editing_layer()
    if raw or not sources.postedit:
        return RAW
    folder = sources.folder or Path()
    place = Span(str(folder / MANIFEST))
    is_file = sources.postedit not in LANGUAGES
    if sources.confine and is_file and not is_within(folder / sources.postedit, sources.confine):
        raise ElvexError(Diagnostic(place, f"{sources.postedit} is outside the grammar's folder"))
    return _named(sources.postedit, folder, place, sources.encoding)


def _named(name: str, folder: Path, place: Span, encoding: str | None) -> Editor:
    if name in LANGUAGES:
        return Editor(name)
    path = folder / name
    if not name or not os.path.exists(path):
        message = f"the post-editing {name!r} is neither {' nor '.join(LANGUAGES)} nor a file"
        raise ElvexError(Diagnostic(place, message))
    editor = Editor(rules=read_text(path, encoding=encoding), file=str(path))
    _prepared(editor)  # Its mistakes are reported now, before any input.
    return editor


def language_module(code: str) -> ModuleType:
    return import_module(f"{__package__}.{LANGUAGES[code]}")


@lru_cache(maxsize=32)
def _prepared(editor: Editor) -> _Prepared:
    if editor.language:
        module = language_module(editor.language)
        finish = module.finish
        return module.FEATURES, lambda text: finish(tagged_words(text))
    if editor.rules is None:
        return None, None
    from elvex2pl.postedit.rule_files import read_rules

    return None, read_rules(editor.rules, editor.file)


def tagged_words(text: str) -> list[Word]:
    """Read the format of ``prolog/forest/word_tags.pl``."""
    return list(map(_word, text.split("\ufdd5")[:-1]))


@lru_cache(maxsize=8192)
def _word(piece: str) -> Word:
    gap, _, tagged = piece.partition("\ufdd1")
    tag, _, text = tagged.partition("\ufdd4")
    category, *features = tag.split("\ufdd2")
    named = dict(feature.split("\ufdd3") for feature in features)
    return Word(text, category, named, not gap, "FORM" in named)
