"""Random small grammars, and what listing every derivation by the manual's rules gives."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

SPELLINGS = ["a", "b", "ab", "a b", "b a", "aa", "aœ", "", ""]


class Rule(NamedTuple):
    symbol: str
    terms: list  # of (symbol, optional)
    weight: int
    glued: bool
    unordered: bool
    orders: list  # of chains, each a list of positions
    awaited: int | None  # the first term is generated only after this one


class Toy(NamedTuple):
    rules: list
    words: dict  # category: list of (text, weight)

    def sources(self):
        lexicon = "".join(
            f'@weight({weight}) "{text}" {category} [n:{n % 2}];\n'
            for category, entries in self.words.items()
            for n, (text, weight) in enumerate(entries)
        )
        return "".join(map(_rule_source, self.rules)), lexicon


def _rule_source(rule):
    marks = "@withoutSpaces " * rule.glued + "@unordered " * rule.unordered
    terms = " ".join(f"({name})" if optional else name for name, optional in rule.terms)
    body = [f"↓{n} = [];" for n in range(1, len(rule.terms) + 1)]
    if rule.awaited:
        body[0] = f"[$Seen] ⊂ ⇓{rule.awaited}; ↓1 = [seen:$Seen];"
    body += [f"order {' < '.join(map(str, chain))};" for chain in rule.orders]
    return f"@weight({rule.weight}) {marks}{rule.symbol} → {terms} {{ {' '.join(body)} }}\n"


def random_toy(seed, symbols=3, width=3, cyclic=False):
    """Unless ``cyclic``, each phrase uses only those after it. ``P0`` is the start."""
    rng = random.Random(seed)
    weighted = random.Random(-seed - 1).random() < 0.75

    def weight():
        chosen = rng.choice([100, 100, 100, 80, 50, 25, 3])
        return chosen if weighted else 100

    words = {
        f"w{n}": [(rng.choice(SPELLINGS), weight()) for _ in range(rng.randint(1, 3))]
        for n in range(4)
    }
    rules = []
    for n in range(symbols):
        usable = [*words, *[f"P{m}" for m in range(0 if cyclic else n + 1, symbols)] * 2]
        for _ in range(rng.randint(1, 2 + cyclic)):
            size = rng.choice([0, 1, 1, *range(1, width + 1), width])
            terms = [(rng.choice(usable), rng.random() < 0.3) for _ in range(size)]
            kind = rng.choice(["plain"] * 3 + ["free", "stated"] * (size > 1))
            ranking = rng.sample(range(1, size + 1), size)
            chains = [
                sorted(rng.sample(ranking, rng.randint(2, size)), key=ranking.index)
                for _ in range(rng.randint(1, 2) * (kind == "stated"))
            ]
            sure = [at for at, (_, omissible) in enumerate(terms, 1) if at > 1 and not omissible]
            awaited = rng.choice(sure) if sure and rng.random() < 0.3 else None
            glued = rng.random() < 0.25
            rules.append(Rule(f"P{n}", terms, weight(), glued, kind == "free", chains, awaited))
    return Toy(rules, words)


def wide_toy(seed):
    """One rule with enough optional terms for the search to share their combinations."""
    rng = random.Random(seed)
    toy = random_toy(seed, symbols=2, width=2)
    words = {f"v{n}": [(rng.choice(SPELLINGS), rng.choice([100, 50]))] for n in range(10)}
    terms = [(category, True) for category in words]
    middle = rng.randint(2, len(terms))
    terms[middle - 1] = ("P1", False)
    awaited = rng.choice([middle, middle, None])
    wide = Rule("P0", terms, 100, rng.random() < 0.25, False, [], awaited)
    return Toy([wide, *(rule for rule in toy.rules if rule.symbol != "P0")], toy.words | words)


class TooManyError(Exception):
    pass


def derivations(toy, most=20_000):
    """Count the derivations of ``P0`` by (text, score). The text None has no word."""
    found = _word_derivations(toy)
    for rule in reversed(toy.rules):
        own = found.setdefault(rule.symbol, Counter())
        for text, score, number in _rule_derivations(rule, found, most):
            own[text, score] += number
    return found["P0"]


def best_scores(toy, longest, most=20_000):
    """Give the best score of each text of ``P0`` up to a length, even in a cyclic grammar."""
    found = _word_derivations(toy)
    best = {rule.symbol: {} for rule in toy.rules}
    while True:
        before = {symbol: dict(scores) for symbol, scores in best.items()}
        found |= {symbol: Counter(scores.items()) for symbol, scores in best.items()}
        for rule in toy.rules:
            for text, score, _ in _rule_derivations(rule, found, most):
                if len(text or "") <= longest and score > best[rule.symbol].get(text, -1):
                    best[rule.symbol][text] = score
        if best == before:
            return best["P0"]


def _word_derivations(toy):
    return {
        category: Counter((text, Fraction(weight, 100)) for text, weight in entries)
        for category, entries in toy.words.items()
    }


def _rule_derivations(rule, found, most):
    choices = [
        [*found[name].items(), *[((None, 1), 1)] * optional] for name, optional in rule.terms
    ]
    if math.prod(map(len, choices)) > most:
        raise TooManyError
    for chosen in itertools.product(*choices):
        score = math.prod((own for (_, own), _ in chosen), start=Fraction(rule.weight, 100))
        number = math.prod(own for _, own in chosen)
        texts = {at: text for at, ((text, _), _) in enumerate(chosen, 1) if text is not None}
        for order in _orders(rule, list(texts)):
            text = ("" if rule.glued else " ").join(texts[at] for at in order if texts[at])
            yield text if texts else None, score, number


def _orders(rule, present):
    if not (rule.unordered or rule.orders):
        return [present]
    return [
        order
        for order in itertools.permutations(present)
        if all(
            [at for at in order if at in chain] == [at for at in chain if at in present]
            for chain in rule.orders
        )
    ]
