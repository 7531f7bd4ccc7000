"""Check that every record of an E2E file gives a paragraph that expresses each of its slots.

Usage: python benchmarks/restaurants.py FILE.csv [SEEDS]

The check knows nothing of the grammar. It looks in the printed text for a wording of each value,
and also for facts that the record does not hold. The status is 1 if any paragraph fails.
"""

import csv
import re
import subprocess
import sys
import time

FAMILY = r"(?:family|child)-friendly|families"
NO_FAMILY = rf"not (?:\w+ )*?(?:{FAMILY})"
SIGNS = {
    "familyFriendly": FAMILY,
    "customer rating": r"\brat(?:ed|ing)",
    "priceRange": r"price|cheap|expensive",
    "near": r"\bnear\b|\bclose to\b",
    "food": r"\b(?:serv|offer)(?:es|s|ing)\b",
}
"""What shows that a text speaks of a slot."""


def wording(slot: str, value: str) -> str:
    """Give a pattern that ties the value to its slot: "high" may be a price or a rating."""
    text = re.escape(value)
    match slot, value:
        case "familyFriendly", "yes":
            return rf"^(?!.*{NO_FAMILY}).*(?:{FAMILY})"
        case "familyFriendly", "no":
            return NO_FAMILY
        case "customer rating", _:
            return rf"\b{text}(?:ly)? (?:customer )?rat|(?:rated|rating of) {text}"
        case "priceRange", "cheap":
            return r"\bcheap\b"
        case "priceRange", "high":
            return r"high[ -]price|expensive"
        case "priceRange", _:
            return rf"{text}(?:ly)?[ -](?:price|range)|(?:prices|price range) of {text}"
        case "near", _:
            return rf"(?:near|close to) {text}"
    return text


def faults(slots: dict[str, str], text: str) -> list[str]:
    found = [
        f"{slot} is missing"
        for slot, value in slots.items()
        if not re.search(wording(slot, value), text, re.IGNORECASE)
    ]
    for slot in ("name", "near"):
        text = text.replace(slots.get(slot, "\0"), "X")
    return found + [
        f"{slot} is invented"
        for slot, sign in SIGNS.items()
        if slot not in slots and re.search(sign, text, re.IGNORECASE)
    ]


def main(file: str, seeds: str = "5") -> int:
    with open(file, encoding="utf-8", newline="") as stream:
        cells = [row["mr"] for row in csv.DictReader(stream)]
    records = [dict(re.findall(r"(\w[\w ]*)\[(.*?)\]", cell)) for cell in cells]
    failed, seconds, texts = 0, [], set()
    for seed in range(int(seeds)):
        command = [sys.executable, "-m", "elvex2pl", "describe", "-g", "restaurants", file]
        start = time.perf_counter()
        run = subprocess.run([*command, f"--seed={seed}"], stdout=subprocess.PIPE, encoding="utf-8")
        seconds.append(time.perf_counter() - start)
        for slots, text in zip(records, run.stdout.splitlines(), strict=True):
            texts.add(text)
            if found := faults(slots, text):
                failed += 1
                print(f"{', '.join(found)}: {slots}\n  {text}")
    total = len(records) * int(seeds)
    print(f"{len(records)} records, {sum(map(len, records))} slots, {seeds} seeds")
    print(f"{total - failed} of {total} paragraphs express every slot and no other")
    print(f"{len(texts)} distinct paragraphs; {min(seconds):.1f} s for one pass over the file")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if 2 <= len(sys.argv) <= 3 else __doc__)
