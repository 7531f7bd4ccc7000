"""Small random grammars, for comparing two implementations of Elvex.

They are dense in what is easy to get wrong: statements in any order, variables that are set
twice or never, optional terms, waiting branches, repeated attributes, sets and lists. They keep
clear of constructs on which the original stops with an error, since those compare nothing.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from elvex2pl.dialects import DIALECTS

PHRASES = ("S", "A", "B")
CATEGORIES = ("n", "v", "w")
ATOMS = ("p", "q", "r")
ATTRIBUTES = ("a", "b", "c")


@dataclass(frozen=True)
class Block:
    """An opening such as ``if (#1)``, its statements, and perhaps an ``else`` block."""

    opening: str
    statements: tuple["str | Block", ...]
    otherwise: "Block | None" = None

    def text(self, last: str = "") -> str:
        """``last`` is one more statement for this block."""
        inside = [s if isinstance(s, str) else s.text() for s in self.statements]
        after = f" {self.otherwise.text()}" if self.otherwise else ""
        return f"{self.opening} {{ {' '.join([*inside, last])} }}{after}"

    def smaller(self) -> Iterator["Block"]:
        """Yield this block with one statement less, at any depth."""
        for index, statement in enumerate(self.statements):
            before, after = self.statements[:index], self.statements[index + 1 :]
            yield replace(self, statements=before + after)
            if isinstance(statement, Block):
                for inner in statement.smaller():
                    yield replace(self, statements=(*before, inner, *after))
        if self.otherwise:
            yield replace(self, otherwise=None)
            for inner in self.otherwise.smaller():
                yield replace(self, otherwise=inner)


@dataclass(frozen=True)
class Sample:
    dialect: str
    rules: tuple[Block, ...]
    entries: tuple[str, ...]
    inputs: tuple[str, ...]

    def rules_text(self) -> str:
        # Elvex 2.27 forgets a waiting branch unless a statement beside it is waiting too.
        last = "attest $never;" if self.dialect in ("2.26", "2.27") else ""
        return self._tag("grammar") + "".join(f"{rule.text(last)}\n" for rule in self.rules)

    def lexicon_text(self) -> str:
        return self._tag("lexicon") + "".join(f"{entry}\n" for entry in self.entries)

    def _tag(self, name: str) -> str:
        return f"@{name}\n" if DIALECTS[self.dialect].spelling.tagged else ""

    def smaller(self) -> Iterator["Sample"]:
        for index, rule in enumerate(self.rules):
            before, after = self.rules[:index], self.rules[index + 1 :]
            if before or after:
                yield replace(self, rules=before + after)
            for inner in rule.smaller():
                yield replace(self, rules=(*before, inner, *after))
        for index in range(1, len(self.entries)):
            yield replace(self, entries=self.entries[:index] + self.entries[index + 1 :])


def random_sample(seed: int, dialect: str) -> Sample:
    return _Writer(random.Random(seed), dialect).sample()


class _Writer:
    def __init__(self, chance: random.Random, dialect: str) -> None:
        self.chance, self.dialect = chance, DIALECTS[dialect]
        self.pick = chance.choice
        self.head = self.dialect.head
        self.terms: list[tuple[list[str], bool]] = []

    def maybe(self, probability: float) -> bool:
        return self.chance.random() < probability

    def sample(self) -> Sample:
        rules = [
            self.rule(symbol, PHRASES[index + 1 :])
            for index, symbol in enumerate(PHRASES)
            for _ in range(self.chance.randint(1, 2))
        ]
        rules.append(self.list_rule())
        entries = ['"<$aa.$bb>" w [a:$aa, b:$bb];']
        for category in CATEGORIES[:2]:
            for number in range(3):
                headed = number == 2 and not self.dialect.plain_entries_first
                head = [f"{self.head}:h"] if headed else []
                entries.append(f"{category}{number} {category} [{', '.join(head + self.data())}];")
        return Sample(self.dialect.name, tuple(rules), tuple(entries), tuple(self.inputs()))

    def inputs(self) -> Iterator[str]:
        for _ in range(4):
            features = self.data(0.7)
            features += [f"s:[{', '.join(self.data())}]"] if self.maybe(0.6) else []
            features += [f"{self.head}:h"] if self.maybe(0.2) else []
            if self.maybe(0.4):
                items = [f"[{', '.join(self.data())}]" for _ in range(self.chance.randint(1, 2))]
                features.append(f"l:<{', '.join(items)}>")
            yield f"S [{', '.join(features)}]"

    def data(self, density: float = 0.4) -> list[str]:
        return [f"{name}:{self.atoms()}" for name in ATTRIBUTES if self.maybe(density)]

    def atoms(self) -> str:
        return "|".join(sorted(self.chance.sample(ATOMS, 2 if self.maybe(0.2) else 1)))

    def list_rule(self) -> Block:
        steps = ("[l:<$hh::$tt>, $RR];", "↓1 = $hh;", "↓2 = [l:$tt, $RR];", "⇑ = ⇓2;")
        return Block(f"{self.pick(PHRASES)} → n {self.pick(PHRASES)}", steps)

    def rule(self, symbol: str, lower: tuple[str, ...]) -> Block:
        symbols = [*CATEGORIES, *lower, *lower]
        self.terms = []
        for _ in range(self.chance.randint(1, 3)):
            names = list(dict.fromkeys(self.chance.sample(symbols, 1 + self.maybe(0.2))))
            self.terms.append((names, self.maybe(0.3)))
            # In the original, the variables of one `w` would fill the text of the next.
            symbols = [name for name in symbols if name != "w" or "w" not in names]
        brackets = self.dialect.spelling.optional
        right = [(brackets if may else "{}").format("|".join(names)) for names, may in self.terms]
        statements = [self.statement(0) for _ in range(self.chance.randint(1, 4))]
        statements += [f"↓{at + 1} = {self.structure()};" for at in range(len(self.terms))]
        statements += [f"⇑ = {self.structure()};"] if self.maybe(0.7) else []
        self.chance.shuffle(statements)
        if self.maybe(0.9):
            statements.insert(0, "[a:$xx, b:$yy, $RR] ⊂ ↑;")
        if self.maybe(0.25):
            statements.insert(self.chance.randint(0, len(statements)), f"{self.pattern()};")
        return Block(f"{symbol} → {' '.join(right)}", tuple(statements))

    def position(self) -> int:
        return self.chance.randint(1, len(self.terms))

    def variable(self) -> str:
        return self.pick(("$xx", "$xx", "$yy", "$yy", "$zz"))

    def source(self) -> str:
        return self.pick(("↑", "↑", "$RR", f"⇓{self.position()}"))

    def features(self, constant: float) -> list[str]:
        variables = self.chance.sample(("$xx", "$yy", "$zz"), 2)
        if self.maybe(0.6):
            variables = ["$xx", "$yy"]
        names = self.chance.sample(ATTRIBUTES, self.chance.randint(1, 2))
        return [
            f"{name}:{self.atoms() if self.maybe(constant) else variable}"
            for name, variable in zip(names, variables, strict=False)
        ]

    def pattern(self) -> str:
        features = self.features(0.25)
        if self.maybe(0.15):
            features = [f"s:[{', '.join(features)}]"]
        elif self.maybe(0.1):
            features = [f"{self.pick(ATTRIBUTES)}:{self.pick(('NIL', '_'))}"]
        return f"[{', '.join(features + ['$RR'] * self.maybe(0.3))}]"

    def structure(self) -> str:
        written = f"[{', '.join(self.features(0.4) + ['$RR'] * self.maybe(0.3))}]"
        return self.pick(("[]", self.source(), written, written, f"{self.source()} ∪ {written}"))

    def condition(self, depth: int = 0) -> str:
        open_terms = [at for at, (names, may) in enumerate(self.terms, 1) if may or names[1:]]
        if depth == 0 and self.maybe(0.25):
            return f"({self.condition(1)}) {self.pick('∧∨∨⇒')} ({self.condition(1)})"
        if open_terms and self.maybe(0.45):
            return f"{self.pick(('', '¬'))}#{self.pick(open_terms)}"
        variable = self.variable()
        tests = [variable, f"¬{variable}", f"{variable} == {self.atoms()}"]
        return self.pick([*tests, f"{variable} ≠ {self.pick(ATOMS)}", f"{variable} ≠ NIL"])

    def block(self, opening: str, depth: int) -> Block:
        count = self.chance.randint(1, 2)
        return Block(opening, tuple(self.statement(depth + 1) for _ in range(count)))

    def statement(self, depth: int) -> str | Block:
        roll = self.chance.random()
        if roll < 0.3 and depth < 2:
            block = self.block(f"if ({self.condition()})", depth)
            return replace(block, otherwise=self.block("else", depth)) if self.maybe(0.5) else block
        if roll < 0.38 and depth < 2 and not self.dialect.spelling.classic:
            return self.block(f"deferred (⇓{self.position()})", depth)
        if roll < 0.6:
            return f"{self.pattern()} ⊂ {self.source()};"
        if roll < 0.82:
            return f"{self.variable()} = {self.pick((self.atoms(), self.variable()))};"
        if roll < 0.9:
            return f"attest {self.condition()};"
        return f"↓{self.position()} = {self.structure()};"
