"""Compare the time that checking an input takes with that of generating it.

python benchmarks/declared_inputs.py
"""

from statistics import median

import elvex2pl
from elvex2pl import engine
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.syntax.prolog_text import tag_options

_SHIPPED = ("tutorial", "english", "french", "restaurants")
_FIRST_TEXT = "findall(T,once({texts}:input_text({module},Symbol,Named,{growing},{options},T)),[_])"


def _seconds(given: str, goal: str, times: int) -> float:
    """Give the processor time of one run in Prolog. The goal must succeed."""
    repeated = f"forall(between(1,{times},_),({goal}))"
    timed = f"statistics(cputime,Start),{repeated},statistics(cputime,End),Time is End-Start"
    return float(engine.call(f"(Symbol,Named)=({given}),Named=_-Given,{timed}", "Time")) / times


def _shares(name: str) -> list[float]:
    grammar = elvex2pl.load(name)
    program = grammar._program
    check = f"{engine.require('generator/declared_inputs')}:admitted_input"
    check += f"({program.module},Symbol,Given,_)"
    generate = _FIRST_TEXT.format(
        texts=engine.require("forest/texts"),
        module=program.module,
        growing=program.forest_options(),
        options=f"[{','.join(['limit(1)', *tag_options(grammar._editor.prepared()[0])])}]",
    )
    assert program.sources.folder
    examples = read_examples(program.sources.folder / f"{name}.examples")
    inputs = (program.read_input(item.input) for item in examples if item.needs_text)
    terms = [program.input_term(given) for given in inputs if given.symbol in program.declared]
    return [100 * _seconds(term, check, 500) / _seconds(term, generate, 32) for term in terms]


def measure() -> dict[str, float]:
    """Check each shipped example, against finding its first text in Prolog."""
    figures = {}
    for name in _SHIPPED:
        shares = _shares(name)
        figures[f"{name}: median, per cent"] = median(shares)
        figures[f"{name}: greatest, per cent"] = max(shares)
    return figures


if __name__ == "__main__":
    for label, value in measure().items():
        print(f"{label:35} {value:5.1f}")
