from pathlib import Path

import pytest

from elvex2pl.errors import ElvexError
from elvex2pl.syntax.grammar import read_grammar


@pytest.fixture(scope="session")
def read():
    """``read(rules, lexicon, macros, dialect, files={name: text}, …)`` reads texts in memory."""

    def run(rules, lexicon=None, macros=None, dialect=None, files=(), **options):
        texts = {"g.rules": rules, "g.lexicon": lexicon, "g.macros": macros}
        paths = [None if text is None else Path(name) for name, text in texts.items()]
        texts.update(files)
        return read_grammar(*paths, dialect, read=lambda path: texts.get(str(path)), **options)

    return run


@pytest.fixture(scope="session")
def mistakes(read):
    """Like ``read``, but gives the diagnostics of a grammar that must be rejected."""

    def run(*texts, **options):
        with pytest.raises(ElvexError) as caught:
            read(*texts, **options)
        return caught.value.diagnostics

    return run
