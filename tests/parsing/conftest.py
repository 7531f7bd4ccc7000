import pytest

NOUNS = """
dog n [HEAD:dog, number:sg]; dogs n [HEAD:dog, number:pl];
cat n [HEAD:cat, number:sg]; cats n [HEAD:cat, number:pl];
big a [HEAD:big]; old a [HEAD:old]; red c [HEAD:red];
"""


@pytest.fixture
def parser(make_grammar):
    """Parse with a new grammar, and check that each reading gives the text back, once."""

    def make(rules, lexicon=NOUNS, more="", **options):
        grammar = make_grammar(rules, lexicon + more, **options)

        def parse(text, start="S", **how):
            readings = list(grammar.parse(text, start, **how))
            assert len(set(readings)) == len(readings)
            for reading in readings:
                assert text in grammar.generate(reading)
            return readings

        return parse

    return make
