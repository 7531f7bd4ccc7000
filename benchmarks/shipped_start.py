"""Measure what a shipped grammar costs a command that says or reads one sentence.

Usage: python benchmarks/shipped_start.py english|french

Times are seconds of processor. Warm runs alternate with those of `tutorial`, and the least counts.
"""

import os
import resource
import subprocess
import sys
import tempfile

SENTENCES = {
    "english": ("sentence [HEAD:rise, i:[HEAD:price]]", "The price rises."),
    "french": ("sentence [HEAD:augmenter, i:[HEAD:prix]]", "Le prix augmente."),
}
TUTORIAL = ["generate", "-g", "tutorial", "NP [HEAD:bicycle]"]
RUNS = 11


def seconds(arguments: list[str], cache: str) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before, variables = spent(), os.environ | {"ELVEX2PL_CACHE": cache}
    subprocess.run(["elvex2pl", *arguments], env=variables, check=True, capture_output=True)
    return spent() - before


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1] not in SENTENCES:
        sys.exit(__doc__)
    given, text = SENTENCES[sys.argv[1]]
    generate = ["generate", "-g", sys.argv[1], given]
    parse = ["parse", "-g", sys.argv[1], "--start", "sentence", text]
    with tempfile.TemporaryDirectory() as cache:
        seconds(TUTORIAL, cache)
        print(f"generate, cold: {seconds(generate, cache):.2f} s")
        pairs = [(seconds(generate, cache), seconds(TUTORIAL, cache)) for _ in range(RUNS)]
        own, tutorial = map(min, zip(*pairs, strict=True))
        print(f"generate, warm: {own:.3f} s, or {own / tutorial:.2f} times tutorial")
        print(f"parse, cold: {seconds(parse, cache):.2f} s")
        print(f"parse, warm: {min(seconds(parse, cache) for _ in range(3)):.2f} s")


if __name__ == "__main__":
    main()
