"""Small grammars that are legal but that nobody would write, and mutations of them.

Any operand may meet any operator, so most rules fail or report a mistake. To keep the others
reachable, each grammar starts from rules that give texts, and odd statements are added to those.
"""

import random
import re

PHRASES = ["S", "A", "halt"]
CATEGORIES = ["n", "w", "call"]
VARIABLES = ["$x", "$y", "$l", "$s", "$R", "$Up", "$_a", "$é"]
ATTRIBUTES = ["a", "b", "l", "s", "n", "FORM", "LEMMA"]
ATOMS = ["p", "q", "p|q", "a", "true", "is", "list", "É"]
STRINGS = ['""', '"t"', '"$x"', '"$l $nope"', '"~w % \'"', '"a" + "$s"']
NUMBERS = ["0", "1", "2", "-1", "3", "99999999999999999999", "1e308"]
OPERATORS = "⇒ ⇔ ∨ ∧ ∪ ∪ == == ≠ < ≤ > ≥ + + - * / %"


class OddGrammar(random.Random):
    def __init__(self, seed, dialect):
        super().__init__(f"{seed} {dialect}")
        self.classic, self.latest = dialect == "2.10", dialect == "2.28"
        self.head = "PRED" if self.classic else "HEAD"
        self.terms = 0

    def maybe(self, chance):
        return self.random() < chance

    def one_of(self, *makers):
        return self.choice([maker for maker in makers if maker])()

    def some(self, maker, most, separator=", "):
        return separator.join(maker() for _ in range(self.randint(0, most)))

    def variable(self):
        return self.choice(VARIABLES[: self.choice([5, 5, 8])])

    def position(self):
        return self.terms + 1 if self.maybe(0.02) else self.randint(1, max(1, self.terms))

    def source(self):
        arrow = self.choice(["↑", "↑", f"⇓{self.position()}"])
        steps = self.choice([0, 0, 1, 2]) if self.latest else 0
        return arrow + "".join(f".{self.choice(ATTRIBUTES)}" for _ in range(steps))

    def datum(self, depth, arrows=False):
        return self.one_of(
            self.variable,
            self.variable,
            lambda: self.choice(ATOMS),
            lambda: self.choice([*NUMBERS, *STRINGS]),
            lambda: self.choice(["NIL", "_", "TRUE" if self.classic else "<>"]),
            depth and (lambda: self.structure(depth - 1, arrows)),
            depth and (lambda: self.items(depth - 1, arrows)),
            arrows and self.latest and self.source,
        )

    def items(self, depth, arrows=False):
        items = self.some(lambda: self.datum(depth, arrows), 2)
        tail = self.choice([self.variable(), self.variable(), "NIL", "<p>"])
        return f"<{items}::{tail} >" if items and self.maybe(0.5) else f"<{items} >"

    def structure(self, depth=2, arrows=False):
        def feature():
            if self.maybe(0.1):
                return f"{self.head}:{self.choice(['h', 'k', self.variable()])}"
            if self.maybe(0.15):
                return self.choice([self.variable(), self.variable(), "@m"])
            name = self.choice(ATTRIBUTES)
            if name in ("FORM", "LEMMA"):
                return f"FORM:{self.choice([self.variable(), *STRINGS])}"
            if not self.classic and self.terms >= 0 and self.maybe(0.1):
                name = self.variable()
            return f"{name}:{self.datum(depth, arrows)}"

        return f"[{self.some(feature, 3)}]"

    def operand(self):
        return self.one_of(
            self.variable,
            self.source,
            lambda: self.datum(1, True),
            lambda: self.datum(1, True),
            lambda: self.choice(["⇑", f"↓{self.position()}", f"#{self.position()}", "rand()"]),
            lambda: f"#{self.position()}{' . ' if self.latest else ':' if self.classic else '.'}2",
        )

    def expression(self, depth=2):
        def inner():
            return f"({self.expression(depth - 1)})" if depth > 1 else self.operand()

        return self.one_of(
            self.operand,
            lambda: f"{inner()} {self.choice(OPERATORS.split())} {inner()}",
            lambda: f"{self.operand()} {self.choice(OPERATORS.split())} {self.operand()}",
            lambda: f"{self.choice(['¬', '¬', '- ', 'floor'])}({inner()})",
            self.latest and (lambda: f"{self.choice(['min', 'max'])}({inner()}, {inner()})"),
            self.latest and (lambda: f"{self.structure()} ⊂ {self.source()}"),
            self.listing,
        )

    def listing(self):
        subject = self.choice(["$l", self.variable(), self.items(1)])
        if self.classic:
            return self.choice([subject, f"reverse {subject}", f"sort {subject} with n"])
        request = self.choice(["[HEAD:h]", self.variable(), self.structure(1)])
        return self.choice([subject, f"search {request} on {self.choice(CATEGORIES)}"])

    def features(self):
        return self.one_of(
            self.variable,
            self.source,
            lambda: self.structure(2, True),
            lambda: self.structure(1, True),
            lambda: f"{self.operand()} ∪ {self.operand()}",
            lambda: f"({self.expression(1)}) ∪ ↑",
        )

    def order(self):
        at = list(map(str, self.sample(range(1, self.terms + 1), self.randint(2, self.terms))))
        by = f"{', '.join(at)} by {self.choice('↓⇓')}.{self.choice('nna')}"
        return f"order {self.choice([' < '.join(at), f'<< {at[0]}', f'>> {at[0]}', by])};"

    def statement(self, depth=2):
        def body():
            if self.maybe(0.3):
                return self.statement(depth - 1)
            return f"{{ {self.some(lambda: self.statement(depth - 1), 3, ' ')} }}"

        def value():
            text = self.expression()
            return "p" if re.fullmatch(r"NIL|_|⇑|[↓#][\d .:]+", text) else text

        return self.one_of(
            lambda: f"{self.structure(2, self.maybe(0.1))};",
            lambda: f"{self.structure()} ⊂ {self.choice([self.source(), self.variable()])};",
            lambda: f"{self.variable()} = {value()};",
            lambda: f"{self.choice(['⇑', f'↓{self.position()}'])} = {self.features()};",
            lambda: f"<{self.variable()}::{self.variable()}> = {self.listing()};",
            lambda: f"{self.choice(['attest', 'print', 'eprintln'])} {self.expression()};",
            self.latest and self.terms > 1 and self.order,
            depth and (lambda: f"if ({self.expression()}) {body()}"),
            depth and (lambda: f"if ({self.expression()}) {body()} else {body()}"),
            depth and (lambda: f"deferred ({self.expression(1)}) {body()}"),
            depth
            and not self.classic
            and (lambda: f"foreach {self.variable()} in {self.listing()} {{ {body()} }}"),
        )

    def rule(self, symbol):
        def term():
            lower = PHRASES if self.maybe(0.15) else PHRASES[PHRASES.index(symbol) + 1 :]
            names = "|".join(self.sample([*CATEGORIES, *lower], self.choice([1, 1, 2])))
            return ("[{}]" if self.classic else "({})").format(names) if self.maybe(0.3) else names

        self.terms = self.choice([0, 1, 1, 2, 2, 3])
        statements = ["[a:$x, b:$y, l:$l, s:$s, $R] ⊂ ↑;"] * self.maybe(0.9)
        statements += [self.statement() for _ in range(self.randint(0, 3))]
        for at in range(1, self.terms + 1):
            given = self.choice(["[]", "↑", "↑", self.features()])
            statements.insert(self.randint(0, len(statements)), f"↓{at} = {given};")
        flags = ["@withoutSpaces", "@unordered", "@weight(0)", "@weight(50)"]
        flag = self.choice(flags[: 4 if self.latest else 1]) if self.maybe(0.2) else ""
        right = " ".join(term() for _ in range(self.terms))
        return f"{flag} {symbol} → {right} {{\n  " + "\n  ".join(statements) + "\n}\n"

    def mutated(self, text):
        """Replace a few tokens by others of the text, mostly of the same kind."""
        tokens = re.findall(r'(?s)"[^"]*"|\$\w+|\w+|\s+|.', text)
        for _ in range(self.randint(1, 3)):
            at = self.randrange(len(tokens))
            alike = [
                x
                for x in tokens
                if (x[0].isalnum(), x[0] == "$") == (tokens[at][0].isalnum(), tokens[at][0] == "$")
            ]
            tokens[at] = self.choice(alike) if not tokens[at].isspace() else tokens[at]
        return "".join(tokens)

    def files(self):
        """The rules, the lexicon and the macros."""
        rules = "".join(self.rule(name) for name in PHRASES for _ in range(self.randint(1, 2)))
        self.terms = -1
        lexicon = f'one n [n:1]; two n [{self.head}:h, n:2, a:p]; "<$x>" w [a:$x]; "" w; FORM call;'
        lexicon += f" c call [n:0]; odd {self.choice(CATEGORIES)} {self.structure()};"
        return self.mutated(rules) if self.maybe(0.2) else rules, lexicon, "@m = [b:$y];"

    def inputs(self):
        full = f"[{self.head}:h, a:p, b:q, n:2, l:<[n:2], [n:1, a:p]>, s:[a:p, n:1]]"
        for symbol in PHRASES:
            yield f"{symbol} {self.choice([full, full, '[]'])}"
            yield f"{symbol} {self.structure()}"
