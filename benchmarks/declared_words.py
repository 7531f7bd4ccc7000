"""Read the declared words of a shipped lexicon as they are written, macros included."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from elvex2pl.folders import SHIPPED

_WORD = re.compile(r'(?m)^"?([^"/:\n]+)"?: (\w+(?:\(.*?\))?)([^;]*);')


class Sense(NamedTuple):
    head: str
    inflection: str
    features: str


def senses(file: str) -> Iterator[Sense]:
    for lemma, inflection, rest in _WORD.findall((SHIPPED / file).read_text(encoding="utf-8")):
        for features in re.split(r"\s\|\s", rest):
            head = re.match(r"\s*\[HEAD:([\w-]+)", features)
            yield Sense(head[1] if head else lemma, inflection, " ".join(features.split()))
