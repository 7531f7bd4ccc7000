"""Print the ``french`` grammar's texts for random combinations of its vocabulary, to be read.

    python benchmarks/french_sample.py --seed 1 --count 200 [--inputs] [--all]

The inputs respect each verb's frame, and ignore meaning: a table may well sing.
"""

import argparse
import random
import re

from declared_words import senses

import elvex2pl

TENSES = ["present", "past", "future", "imperfect", "conditional"]
TENSES += ["perfect", "pluperfect", "simple_past"]


class Sampler:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.ids = 0
        nouns, modifiers = (list(senses(f"french/{x}.lexicon")) for x in ("nouns", "modifiers"))
        places = [x.head for x in nouns if re.search("@city|@thing|@mass", x.features)]
        self.names = [x.head for x in nouns if "@name" in x.features]
        self.cities = [head for head in places if head[0].isupper()]
        self.people = [x.head for x in nouns if "@person" in x.features]
        self.things = [head for head in places if not head[0].isupper()]
        self.adjectives = [x.head for x in modifiers if x.inflection != "adverb"]
        self.adverbs = [x.head for x in modifiers if "kind:" in x.features]
        self.verbs = [(x.head, x.features) for x in senses("french/verbs.lexicon")]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def new_id(self) -> int:
        self.ids += 1
        return self.ids

    def pronoun(self, human: bool) -> list[str]:
        person = self.pick("one", "two", "three", "three") if human else "three"
        number, gender = self.pick("sg", "sg", "pl"), self.pick("ms", "fm")
        features = ["HEAD:pro", f"person:{person}", f"number:{number}", f"gender:{gender}"]
        return features if human else [*features, "human:no"]

    def entity(self, human: bool, depth: int) -> list[str]:
        if self.chance(0.3):
            return self.pronoun(human)
        if human and self.chance(0.3):
            return [f"HEAD:{self.pick(*self.names)}"]
        if depth and self.chance(0.08):
            items = [_structure(self.entity(human, 0)) for _ in range(self.random.randint(2, 3))]
            return [f"HEAD:{self.pick('and', 'or')}", f"items:<{', '.join(items)}>"]
        features = [f"HEAD:{self.pick(*(self.people if human else self.things))}"]
        features += [f"number:{self.pick('sg', 'sg', 'pl')}"]
        features += [f"def:{self.pick('yes', 'yes', 'no', 'no', 'dem')}"]
        if self.chance(0.3):
            heads = self.random.sample(self.adjectives, self.random.randint(1, 2))
            features.append(f"mod:<{', '.join(f'[HEAD:{head}]' for head in heads)}>")
        if self.chance(0.15):
            features.append(f"owner:{_structure(self.entity(True, 0))}")
        elif depth and self.chance(0.12):
            number = self.new_id()
            clause = self.clause(0, hole=f"[idref:{number}]")
            features += [f"id:{number}", f"rel:{_structure(clause)}"]
        return features

    def identified(self, human: bool, depth: int) -> tuple[str, str]:
        features = self.entity(human, depth)
        if not features[-1].startswith("rel:"):
            features.append(f"id:{self.new_id()}")
        return _structure(features), next(part[3:] for part in features if part[:3] == "id:")

    def clause(self, depth: int, hole: str = "", subject: str = "") -> list[str]:
        """``hole`` replaces one argument, and ``subject`` is the subject if it is given."""
        head, frame = self.random.choice(self.verbs)
        fixed = re.search("subject:|@impersonal|@il_y_a|@measure", frame)
        if fixed and (hole or subject):
            return self.clause(depth, hole, subject)
        arguments = self.arguments(frame, depth, subject) if not fixed or "needs" in frame else {}
        if fixed:
            arguments.pop("i", None)
        if "needs:loc" in frame or self.chance(0.12):
            place = [f"HEAD:{self.pick(*self.cities)}"] if self.chance(0.3) else None
            arguments["loc"] = _structure(place or self.entity(self.chance(0.2), 0))
        features = [f"HEAD:{head}", *re.findall(r"fct:(?!NIL)\w+", frame)]
        features += ["lexFct:Oper1"] * ("@light" in frame) + ["value:12"] * ("measure" in frame)
        simple = [role for role, value in arguments.items() if "tense:" not in value]
        if "attribute" in frame and "ii" in simple:
            simple.remove("ii")
        transitive = re.search("@(?:di)?transitive|@light", frame) and "passive:no" not in frame
        if transitive and ("ii" in simple or "@light" in frame) and not subject:
            reflexive = arguments.get("ii", "").startswith("[idref")
            features += ["diathesis:passive"] * (self.chance(0.25) and not reflexive)
        if hole and not simple:
            return self.clause(depth, hole, subject)
        if hole:
            role = self.pick(*simple)
            old = re.findall(r"\bid:(\d+)", arguments[role])
            if any(f"[idref:{n}]" in v for n in old for r, v in arguments.items() if r != role):
                return self.clause(depth, hole, subject)
            arguments[role] = hole
        features += [f"{role}:{value}" for role, value in arguments.items()]
        features.append(f"tense:{self.pick(*TENSES[: 2 if subject else None])}")
        for probability, choices in (
            (0.3, ("neg:yes", "neg:yes", "neg:never", "neg:no_longer")),
            (0.15, ("modality:devoir", "modality:pouvoir")),
            (0.12, ("aspect:progressive", "aspect:perfect")),
            (0.2, [f"modV:<[HEAD:{adverb}]>" for adverb in self.adverbs]),
        ):
            if self.chance(probability):
                features.append(self.pick(*choices))
        return features

    def arguments(self, frame: str, depth: int, subject: str) -> dict[str, str]:
        agent, own = self.identified(self.chance(0.8), depth)
        recipient, other = self.identified(True, depth)
        found = {"i": subject or agent}
        if re.search("iii:|@ditransitive", frame) and self.chance(0.7):
            found["iii"] = recipient
        takes_clause = re.search(r"clause:ii\b|@wish|@belief|@request", frame)
        takes_phrase = re.search(r"\bii:|@(?:di)?transitive", frame) and "object:" not in frame
        if takes_clause and (not takes_phrase or depth and self.chance(0.7)):
            controller = other if re.search("@request|control:other", frame) else own
            finite = re.search("that:|@wish|@belief|@request", frame)
            controlled = not subject and (controller == own or "iii" in found)
            only_finite = not re.search("infinitive:|@wish|@belief|@request", frame)
            if finite and (self.chance(0.5) or not controlled or only_finite):
                inner = self.clause(0)
                if re.search("subjunctive|@wish|@request", frame):
                    inner = [part.replace("tense:conditional", "tense:present") for part in inner]
            else:
                inner = self.clause(0, subject=f"[idref:{controller}]" if controlled else "NIL")
            found["ii"] = _structure([part for part in inner if part != "i:NIL"])
        elif "attribute" in frame:
            found["ii"] = f"[HEAD:{self.pick(*self.adjectives)}]"
        elif takes_phrase and not subject and "@impersonal" not in frame and self.chance(0.1):
            found["ii"] = f"[idref:{own}]"
        elif takes_phrase and ("needs:ii" in frame or self.chance(0.9)):
            found["ii"] = _structure(self.entity(self.chance(0.4), depth))
        return found

    def sentence(self) -> str:
        kind = self.random.random()
        if kind < 0.12:
            features = [*self.clause(1, hole="[HEAD:unknown]"), "illocution:ask"]
        elif kind < 0.27:
            features = [*self.clause(1), "illocution:ask"]
        elif kind < 0.34:
            addressee = self.pick("[HEAD:you]", "[HEAD:you, number:pl]")
            clause = self.clause(1, subject=addressee)
            features = [part for part in clause if not re.match("tense|modality|aspect", part)]
            features.append("illocution:order")
        elif kind < 0.39:
            cause, effect = ([p for p in self.clause(0) if p[:6] != "tense:"] for _ in range(2))
            features = ["HEAD:cause", f"i:{_structure(cause)}", f"ii:{_structure(effect)}"]
        else:
            features = self.clause(1)
        return f"sentence {_structure(features)}"


def _structure(features: list[str]) -> str:
    return f"[{', '.join(features)}]"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--inputs", action="store_true", help="print only the inputs")
    parser.add_argument("--all", action="store_true", help="print every text, not one drawn")
    options = parser.parse_args()
    sampler = Sampler(options.seed)
    inputs = [sampler.sentence() for _ in range(options.count)]
    if options.inputs:
        print("\n".join(inputs))
        return
    grammar = elvex2pl.load("french")
    for number, text in enumerate(inputs, 1):
        found = sorted(grammar.generate(text))
        shown = found if options.all or not found else [sampler.pick(*found)]
        print(number, " | ".join(shown) or f"NO TEXT {text}")


if __name__ == "__main__":
    main()
