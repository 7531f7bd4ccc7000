import pytest

from elvex2pl.tables import prepare

RULES = "S → n { ↓1 = ↑; }\n"


@pytest.fixture(params=["inline", "indexed"])
def storage(request, monkeypatch):
    """Run a test with its small tables kept inline, and again with them indexed."""
    if request.param == "indexed":
        monkeypatch.setattr(prepare, "INLINE_LINES", -1)
    return request.param


@pytest.fixture
def indexed(monkeypatch):
    monkeypatch.setattr(prepare, "INLINE_LINES", -1)


@pytest.fixture
def noun_grammar(write_grammar):
    """``noun_grammar(pattern=…, morpho=…)`` gives a folder in which ``S`` is one word ``n``."""

    def write(**tables):
        classic = "entries" in tables and "pattern" not in tables
        return write_grammar("@grammar\n" * classic + RULES, **tables)

    return write
