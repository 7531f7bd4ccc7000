"""Time the expansion of a description as large as the XMG paper's: 250 classes, 5,000 rules.

Run it as ``python benchmarks/classes.py``.
"""

import time
from pathlib import Path

from elvex2pl.syntax.grammar import read_grammar


def description(families: int = 5) -> str:
    """Write about 50 classes for each family of verbs. They make 1,000 rules a family.

    Another 450 combinations are discarded, for their order or for two extractions.
    """
    lines: list[str] = []
    for family in range(families):

        def choice(name: str, count: int, shape: str, family: int = family) -> str:
            names = [f"{name}{family}_{n}" for n in range(count)]
            for n, own in enumerate(names):
                lines.append(f"@class {own} → {shape.replace('%', str(n))}")
            lines.append(f"@class {name}{family} = {' | '.join(names)};")
            return f"{name}{family}"

        verb = choice("Verb", 5, "verb:v { [voice:v%, $R]; ↓verb = $R; ⇑ = ⇓verb; }")
        subject = choice(
            "Subject",
            10,
            "subj:NP @unique(subject) { [i:$x, s:s%]; ↓subj = $x ∪ [case:nom];"
            " [number:$n] ⊂ ⇓subj; ↓verb = [number:$n]; order subj < verb; }",
        )
        canonical = choice("Object", 8, "obj:NP { [ii:$x, o:o%]; ↓obj = $x; order verb < obj; }")
        clitic = choice(
            "Clitic",
            6,
            "(cl:clitic @rank(%)) { [ii:$x]; ↓cl = $x;"
            " if (#cl) ↓verb = [gender:⇓cl.gender]; order subj < cl < verb; }",
        )
        extracted = choice(
            "Extracted",
            6,
            "wh:pro @unique(extraction) { [ii:$x, w:w%]; ↓wh = $x; ⇑ = [wh:yes]; order << wh; }",
        )
        cleft = choice("Cleft", 5, "it:pro @unique(extraction) { ↓it = [k:k%]; }")
        inverted = choice("Inverted", 3, "{ [inversion:i%]; order verb < subj; }")
        objects = f"({canonical} | {clitic} | {extracted})"
        invalid = f"{extracted} & {cleft} & Verb{family}_0 | {inverted} & {verb}"
        lines.append(f"S{family} = {subject} & ({verb} & {objects} | {invalid});")
    return "\n".join(lines)


def measure() -> dict[str, float]:
    """Read and expand the description. Return its size, and the seconds of processor time."""
    text = description()
    start = time.process_time()
    grammar = read_grammar(Path("classes.rules"), read=lambda path: text)
    seconds = time.process_time() - start
    return {"classes": text.count("@class"), "rules": len(grammar.rules), "seconds": seconds}


if __name__ == "__main__":
    print("{classes} classes expand to {rules} rules in {seconds:.2f} s".format(**measure()))
