"""Print random inputs of the English grammar with all their texts, for a reader to judge.

Usage: python benchmarks/english_sample.py [COUNT [SEED]] [--inputs]

Words are combined with no regard to sense. Each verb gets the arguments of one of its frames.
Inputs without a text are listed with the others, and counted at the end.
"""

import random
import re
import sys
from typing import Any

from declared_words import senses

import elvex2pl

FRAMES = {
    "@intransitive": "none",
    "@transitive": "np",
    "@either": "none|np",
    "@dative": "np|np_np",
    "@benefactive": "np|np_np",
}
TENSES = ["present", "past", "past", "future", "conditional", "pluperfect"]

Data = dict[str, Any]


def vocabulary() -> dict[str, dict[str, str]]:
    """Give, for each category and head, the features of all its entries as one string."""
    words: dict[str, dict[str, str]] = {}
    for head, inflection, features in senses("english/vocabulary.lexicon"):
        entries = words.setdefault(inflection.partition("(")[0].removeprefix("proper_"), {})
        plural = inflection.startswith("noun") and "NIL" not in inflection
        entries[head] = entries.get(head, "") + features + " @pl" * plural
    return words


class Sampler:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.words = vocabulary()
        self.ids = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def head(self, category: str, having: str = "", lacking: str = "$^") -> str:
        entries = self.words[category].items()
        return self.random.choice(
            [h for h, text in entries if re.search(having, text) and not re.search(lacking, text)]
        )

    def new_id(self) -> int:
        self.ids += 1
        return self.ids

    def pronoun(self) -> Data:
        pick = self.random.choice
        person = pick(["one", "two", "three", "three"])
        kind = pick([{"gender": "ms"}, {"gender": "fm"}, {"human": "no"}])
        pronoun = {"HEAD": "pro", "person": person, "number": pick(["sg", "sg", "pl"])}
        return pronoun | kind if person == "three" else pronoun

    def noun_phrase(self, depth: int, animate: bool = False) -> Data:
        kind = "@male|@female|@person" if animate else ""
        if self.chance(0.2):
            return self.pronoun()
        if self.chance(0.15):
            return {"HEAD": self.head("noun", "@name, @(fe)?male")}
        if depth and self.chance(0.08):
            items = [self.noun_phrase(0, animate) for _ in range(self.random.choice([2, 2, 3]))]
            return {"HEAD": self.random.choice(["and", "and", "or"]), "items": items}
        head = self.head("noun", kind, "@name|@event")
        phrase: Data = {"HEAD": head}
        if "@pl" in self.words["noun"][head] and self.chance(0.3):
            phrase["number"] = "pl"
        if self.chance(0.8):
            phrase["def"] = self.random.choice(["yes", "yes", "no", "no", "dem"])
        if self.chance(0.25):
            phrase["mod"] = [{"HEAD": self.head("adj")} for _ in range(self.random.randint(1, 3))]
        if depth and self.chance(0.12):
            phrase["owner"] = self.noun_phrase(depth - 1, animate=True)
        if depth and self.chance(0.1):
            phrase["id"] = self.new_id()
            relative = self.clause(0)
            slot = self.random.choice([key for key in ("i", "ii", "iii") if key in relative])
            phrase["rel"] = relative | {slot: {"idref": phrase["id"]}}
        return phrase

    def predicate(self, depth: int, subject: Data) -> Data:
        if self.chance(0.1):
            return {"HEAD": self.head("adj"), "i": subject}
        head = self.head("verb", lacking="weather")
        if depth and self.chance(0.2):
            head = self.head("verb", r"frame:[\w|]*(to|that|ing)")
        entry = self.words["verb"][head]
        written = re.search(r"frame:([\w|]+)", entry)
        frames = written[1] if written else next(FRAMES[key] for key in FRAMES if key in entry)
        simple = [name for name in frames.split("|") if name in ("none", "np", "np_np", "adj")]
        if not (depth or simple):
            return self.predicate(depth, subject)
        frame = self.random.choice(frames.split("|") if depth else simple)
        clause = {"HEAD": head, "i": subject} | self.arguments(frame, depth - 1, subject)
        if "prep3" in entry and frame == "np" and self.chance(0.6):
            clause["iii"] = self.noun_phrase(0, animate=True)
        if "needs:loc" in entry or "needs:complement" in entry or self.chance(0.12):
            clause["loc"] = {"HEAD": self.head("noun", "at:")}
        if frame in ("np", "np_np") and "passive:no" not in entry and self.chance(0.25):
            clause["diathesis"] = "passive"
        return clause

    def arguments(self, frame: str, depth: int, subject: Data) -> Data:
        person = self.noun_phrase(0, animate=True)

        def controlled(by: Data) -> Data:
            inner = self.predicate(0, {"idref": by.setdefault("id", self.new_id())})
            inner.pop("diathesis", None)
            return inner | ({"neg": "yes"} if self.chance(0.15) else {})

        match frame:
            case "np":
                return {"ii": self.noun_phrase(max(depth + 1, 0))}
            case "np_np":
                return {"ii": self.noun_phrase(max(depth, 0)), "iii": person}
            case "adj":
                return {"ii": {"HEAD": self.head("adj")}}
            case "to" | "ing":
                return {"ii": subject if "idref" in subject else controlled(subject)}
            case "np_to":
                return {"ii": self.predicate(0, person)}
            case "np_adj":
                return {"ii": {"HEAD": self.head("adj"), "i": self.noun_phrase(0)}}
            case "iii":
                return {"iii": person}
            case "iii_to":
                return {"ii": controlled(person), "iii": person}
            case "that":
                return {"ii": self.clause(0)}
            case "question":
                return {"ii": self.questioned(self.clause(0))}
        return {}

    def clause(self, depth: int) -> Data:
        pick = self.random.choice
        if depth and self.chance(0.05):
            clause: Data = {"HEAD": pick(["raining", "snowing", "foggy", "sunny", "cold"])}
        else:
            clause = self.predicate(depth, self.noun_phrase(depth, animate=self.chance(0.8)))
        options = [
            (0.7, "tense", pick(TENSES)),
            (0.3, "neg", "yes"),
            (0.25, "aspect", pick(["progressive", "perfect", "perfect_progressive"])),
            (0.2, "modality", pick(["must", "can", "may", "should"])),
            (0.15, "modV", [{"HEAD": self.head("adv", lacking="place:end(?!, grad)")}]),
        ]
        return clause | {name: value for odds, name, value in options if self.chance(odds)}

    def questioned(self, clause: Data) -> Data:
        slots = [key for key in ("i", "iii") if key in clause and "id" not in clause[key]]
        if "ii" in clause and "i" not in clause["ii"] and clause["ii"].get("HEAD") != "pro":
            slots.append("ii")
        slot = self.random.choice([*slots, *slots, None, None, "loc", "time", "reason"])
        human = {"human": "yes"} if slot in ("i", "iii") else {}
        return (
            clause | {"illocution": "ask"} | ({slot: {"HEAD": "unknown"} | human} if slot else {})
        )

    def sentence(self) -> Data:
        self.ids = 0
        if self.chance(0.06):
            link = self.random.choice(["cause", "condition"])
            return {"HEAD": link, "i": self.clause(0), "ii": self.clause(0)}
        if self.chance(0.04):
            return {"HEAD": "and", "items": [self.clause(0), self.clause(0)]}
        if self.chance(0.06):
            order = self.predicate(1, {"HEAD": "pro", "person": "two", "number": "sg"})
            order.pop("diathesis", None)
            negation = {"neg": "yes"} if self.chance(0.4) else {}
            return order | negation | {"illocution": self.random.choice(["order", "advice"])}
        clause = self.clause(1)
        return self.questioned(clause) if self.chance(0.25) else clause


def written(value: Any) -> str:
    if isinstance(value, dict):
        return f"[{', '.join(f'{name}:{written(inner)}' for name, inner in value.items())}]"
    return f"<{', '.join(map(written, value))}>" if isinstance(value, list) else str(value)


def main() -> None:
    numbers = [int(word) for word in sys.argv[1:] if word != "--inputs"]
    count, seed = [*numbers, *(200, 1)[len(numbers) :]]
    grammar, sampler, silent = elvex2pl.load("english"), Sampler(seed), 0
    for number in range(1, count + 1):
        given = f"sentence {written(sampler.sentence())}"
        texts = list(grammar.generate(given))
        silent += not texts
        if "--inputs" in sys.argv or not texts:
            print(number, given)
        print(number, " | ".join(texts) or "NO TEXT")
    print(f"{silent} of {count} inputs have no text")


if __name__ == "__main__":
    main()
