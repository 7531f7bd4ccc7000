"""Simple English clauses, as inputs of the shipped grammar and as pyrealb expressions.

``python benchmarks/clauses.py`` reads inputs of that form and prints what pyrealb makes of them.
"""

import itertools
import random
import re
import sys

_SUBJECTS = (
    "artist baby carpenter child customer doctor driver engineer farmer friend"
    " nurse parent student teacher user worker writer"
)
_VERBS = "attack carry catch describe destroy hit hold keep push repair see steal take use visit"
_OBJECTS = (
    "animal bird cat cow dog elephant fox goose horse mouse owl wolf apple bag ball bed bicycle"
    " boat book bottle box cake car chair computer cup door egg flower"
)
_INPUT = (
    "sentence [HEAD:{}, i:[HEAD:{}, def:yes, number:{}], ii:[HEAD:{}, def:{}, number:{}], tense:{}]"
)


def inputs(count: int) -> list[str]:
    """Distinct inputs, the same ones at every call."""
    numbers = ("sg", "pl")
    choices = (_VERBS.split(), _SUBJECTS.split(), numbers, _OBJECTS.split(), ("yes", "no"), numbers)
    clauses = list(itertools.product(*choices, ("present", "past", "future")))
    return [_INPUT.format(*clause) for clause in random.Random(0).sample(clauses, count)]


def main() -> None:
    from pyrealb import NP, VP, D, N, S, V, loadEn

    loadEn()
    tenses = {"present": "p", "past": "ps", "future": "f"}
    for line in sys.stdin:
        verb, who, _, many, what, known, number, tense = re.findall(r":(\w+)", line)
        subject = NP(D("the"), N(who).n(many[0]))
        thing = NP(D("the" if known == "yes" else "a"), N(what).n(number[0]))
        print(S(subject, VP(V(verb).t(tenses[tense]), thing)).realize().strip())


if __name__ == "__main__":
    main()
