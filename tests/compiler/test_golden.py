"""The emitted clauses, against files that were read and approved.

After a deliberate change, run with ``UPDATE_GOLDEN=1`` and review the difference.
"""

import os
from pathlib import Path

import pytest

from elvex2pl.compiler import compile_grammar
from elvex2pl.syntax.grammar import read_grammar

GOLDEN = Path(__file__).parent / "golden"
TUTORIAL = Path(__file__).parents[2] / "grammars" / "tutorial"


@pytest.mark.parametrize(("folder", "name"), [(GOLDEN, "agreement"), (TUTORIAL, "tutorial")])
def test_emitted_clauses(monkeypatch, folder, name):
    monkeypatch.chdir(folder)
    grammar = read_grammar(Path(f"{name}.rules"), Path(f"{name}.lexicon"), None, "2.28")
    clauses, golden = compile_grammar(grammar), GOLDEN / f"{name}.pl"
    if os.environ.get("UPDATE_GOLDEN"):
        golden.write_text(clauses, encoding="utf-8")
    assert clauses == golden.read_text(encoding="utf-8")
