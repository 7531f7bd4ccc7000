"""What the examples file cannot say: inputs with no text, and properties of many inputs."""

import importlib.util
import re
from pathlib import Path

import pytest

import elvex2pl

MARIE = "i:[HEAD:Marie]"


@pytest.mark.parametrize(
    "features",
    [
        f"HEAD:partir, {MARIE}, ii:[HEAD:livre]",
        f"HEAD:aimer, {MARIE}, iii:[HEAD:Pierre]",
        f"HEAD:raining, {MARIE}",
        "HEAD:foggy, ii:[HEAD:pluie]",
        f"HEAD:partir, {MARIE}, colour:red",
        "HEAD:partir, i:[HEAD:Marie, colour:red]",
        "HEAD:partir, i:[HEAD:pro, mod:<[HEAD:little]>]",
        "HEAD:partir, i:[HEAD:carafe, gender:ms]",
        "HEAD:partir, i:[HEAD:carafe, mod:<[HEAD:white, colour:red]>]",
        "HEAD:partir, i:[HEAD:carafe, lexFct:Oper1]",
        "HEAD:partir, i:[HEAD:carafe, def:yes, quantity:much]",
        "HEAD:partir, i:[idref:4]",
        "HEAD:partir, i:[HEAD:unknown]",
        f"HEAD:partir, {MARIE}, diathesis:passive",
        f"HEAD:partir, {MARIE}, fct:much",
        f"HEAD:partir, {MARIE}, value:3",
        f"HEAD:partir, {MARIE}, lexFct:Oper1",
        f"HEAD:partir, {MARIE}, objC:[lexFct:Magn]",
        f"HEAD:partir, {MARIE}, tense:someday",
        f"HEAD:partir, {MARIE}, aspect:odd",
        f"HEAD:partir, {MARIE}, neg:maybe",
        f"HEAD:partir, {MARIE}, modality:chanter",
        f"HEAD:partir, {MARIE}, diathesis:middle",
        f"HEAD:partir, {MARIE}, illocution:order",
        f"HEAD:partir, {MARIE}, illocution:shout",
        f"HEAD:partir, {MARIE}, modV:<[HEAD:très]>",
        f"HEAD:avoir, {MARIE}",
        f"HEAD:white, {MARIE}, diathesis:passive",
        f"HEAD:vouloir, {MARIE}, ii:[HEAD:partir, tense:conditional]",
        "HEAD:cause, i:[HEAD:raining], ii:[HEAD:foggy], diathesis:passive",
        "HEAD:foggy, modV:<[HEAD:beaucoup]>",
        "HEAD:partir, i:[HEAD:homme, id:1, rel:[HEAD:raining]]",
    ],
)
def test_what_cannot_be_said_is_not_dropped(say, features):
    assert say(features) == set()


def test_si_never_takes_the_future_or_the_conditional(say):
    for tense in ("future", "conditional"):
        texts = say(f"HEAD:cause, i:[HEAD:pleuvoir], ii:[HEAD:partir, {MARIE}], tense:{tense}")
        assert texts
        assert not any("s'il" in text.lower() for text in texts)


def test_the_best_past_is_the_perfect(french):
    assert list(french.best(f"sentence [HEAD:partir, {MARIE}, tense:past]", n=3)) == [
        "Marie est partie.",
        "Marie partait.",
        "Marie était partie.",
    ]


def test_later_mentions_become_pronouns_unless_ambiguous(french):
    discourse = elvex2pl.Discourse(french)
    inputs = [
        "[HEAD:donner, i:[HEAD:Marie, id:1], ii:[HEAD:livre, def:no, id:2]]",
        "[HEAD:regarder, i:[idref:1], ii:[idref:2]]",
        "[HEAD:casser, i:[idref:1], ii:[HEAD:carafe, def:no, id:3]]",
        "[HEAD:tomber, i:[idref:3]]",
    ]
    assert [next(iter(discourse.generate(f"sentence {text}"))) for text in inputs] == [
        "Marie donne un livre.",
        "Elle le regarde.",
        "Elle casse une carafe.",
        "La carafe tombe.",
    ]


UNFINISHED = re.compile(
    r"\b(?:[jmtsldn]e|la|que|ce|[mts]a) [aeéèêiîoôu]|\b(?:à|de) (?:du|des) (?<!à du )(?<!à des )"
    r"|\bsi ils?\b| [,.-]|' |[ae]-(?:il|elle|on)\b|^[^A-ZÀ-ÖŒ]"
)


def test_random_combinations_have_finished_texts(french):
    path = Path(__file__).parents[2] / "benchmarks" / "french_sample.py"
    spec = importlib.util.spec_from_file_location("french_sample", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    sampler = module.Sampler(0)
    answers = [list(french.generate(sampler.sentence())) for _ in range(200)]
    assert sum(not texts for texts in answers) <= 4
    unfinished = [text for texts in answers for text in texts if UNFINISHED.search(text)]
    assert [text for text in unfinished if not re.search("-l[ea] |-ce ", text)] == []
