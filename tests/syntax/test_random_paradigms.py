"""On random paradigms, Python and Prolog give the same forms, and the parser finds their lemmas."""

import os
import random

import pytest

from elvex2pl import engine
from elvex2pl.loading.program import Program
from elvex2pl.storage.sources import find_sources
from elvex2pl.syntax.morphology.declarations import Inflection
from elvex2pl.syntax.morphology.inflection import plain_entries, word_forms
from elvex2pl.syntax.prolog_text import quote_string
from elvex2pl.syntax.tree import Entry

SEEDS = range(12 * int(os.environ.get("ELVEX2PL_FUZZ", 1)))
LETTERS = "aé.𐐷"


class Author:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def text(self, least=0, most=2):
        return "".join(self.random.choices(LETTERS, k=self.random.randint(least, most)))

    def pattern(self, names):
        shapes = [f'"{self.text()}"', "v", "v*", f'("{self.text()}"|v|"{self.text()}")', "", ""]
        chosen = [self.pick(shapes) for _ in range(self.random.randint(1, 3))]
        chosen.insert(self.pick([0, 0, len(chosen)]), "")
        segments, bound = [], []
        for shape, name in zip(chosen, names, strict=False):
            if self.random.random() < 0.85:
                bound.append(name)
                segments.append(f"{name}:{shape}".rstrip(":"))
            else:
                segments.append(shape or "_")
        return " + ".join(segments), bound

    def formula(self, names, depth):
        parts = []
        for _ in range(self.random.randint(1, 2)):
            if depth and self.random.random() < 0.4:
                parts.append(f"{self.pick('st')}({self.formula(names, depth - 1)})")
            else:
                parts.append(self.pick([f'"{self.text()}"', *names, *names]))
        return " + ".join(parts)

    def spelling(self, name):
        cases = []
        for _ in range(3):
            pattern, bound = self.pattern(["$w", "$x", "$y", "$z"])
            result = self.pick([self.formula(bound, 0), " + ".join([*bound, '"a"']), "NIL"])
            cases.append(f"{pattern} → {result};")
        return f"@spelling {name} {{ {' '.join(cases)} {self.pick(['$x → $x;', ''])} }}\n"

    def subclass(self, index):
        parent = self.pick(["w", *(f"c{other}" for other in range(index))])
        pattern, bound = self.pattern(["$x", "$p", "$y", "$z"])
        known = ["$lemma", *bound]
        forms = [
            f"$q = {self.pick([self.formula([*known, '$p'], 1), 'NIL'])};",
            f"$r = {self.formula([*known, '$q'], 1)} [n:d];",
            f"{self.formula([*known, '$r'], 1)} [n:a|e];",
        ]
        return f"@paradigm c{index}: {parent} if {pattern} {{ {' '.join(forms[index % 3 :])} }}\n"

    def lexicon(self):
        root = (
            f"@paradigm w($q) {{ $lemma [n:a, k:z]; $r = {self.formula(['$q', '$p'], 2)} [n:b|c];"
            f" $q = {self.formula(['$p'], 2)} [n:c, m:x]; $p = {self.formula(['$lemma'], 1)}; }}\n"
        )
        words = [
            f'"{self.text(1, 4)}": w{self.pick(["", "", "(NIL)", "(o)", "($p = o)"])}'
            f" [HEAD:h{index}{self.pick(['', ', n:a|c|e', ', m:y'])}];\n"
            for index in range(20)
        ]
        declarations = [self.spelling("s"), self.spelling("t"), root, *map(self.subclass, range(4))]
        return "".join(['@letters v = "aé";\n', *declarations, *words, "FORM: w;"])


@pytest.fixture(params=SEEDS)
def program(request, write_grammar):
    return Program(find_sources(write_grammar("S → w;", Author(request.param).lexicon())))


def answers(program, goal, template):
    return list(engine.stream(goal, template, limits=program.limits))


def test_declared_words_have_the_same_entries(program, write_grammar, cli):
    plain = cli("expand", "-g", program.sources.folder, "--part", "lexicon").stdout
    expanded = Program(find_sources(write_grammar("S → w;", plain)))

    def entries(module):
        lookup = f"candidate_entry({module},w,fs{{'HEAD':H}},entry(T,_,F,_,_))"
        goal = f"between(0,19,I),atom_concat(h,I,H),{engine.require('lexicon/lookup')}:{lookup}"
        return answers(program, f"{goal},dict_pairs(F,_,P),term_string(P,S)", "[T,S]")

    assert entries(program.module) == entries(expanded.module)
    assert len(entries(program.module)) == len(list(plain_entries(program.tree()))) - 1 >= 20


def test_supplied_lemmas_have_the_same_forms_and_are_found_again(program):
    author = Author(0)
    inflect, invert = engine.require("lexicon/inflection"), engine.require("parser/words/lemmas")
    for lemma in {author.text(1, 4) for _ in range(8)}:
        word = Entry(lemma, "w", inflection=Inflection("w"))
        texts = [text for _, text in word_forms(program.tree().morphology, word)]
        goal = f"{inflect}:lemma_forms({program.module},w,[],{quote_string(lemma)},none,Fs)"
        assert answers(program, f"{goal},member(form(_,T,_),Fs)", "T") == texts
        for text in {text for text in texts if len(text) < 12}:
            goal = f"{invert}:supplied_lemma({program.module},{quote_string(text)},_,L,_)"
            assert {lemma, "unknown"} & {*answers(program, f"{goal},atom_string(L,S)", "S")}
