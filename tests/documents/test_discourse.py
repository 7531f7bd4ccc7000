import pytest

import elvex2pl

MARY_SINGS = "HEAD:sing, i:[HEAD:Mary, id:1]"
BUYS_CAR = "HEAD:buy, i:[HEAD:Mary, id:1], ii:[HEAD:car, def:no, id:2]"
RAIN = "HEAD:raining"


def last(grammar, *clauses, **options):
    story = elvex2pl.Discourse(grammar, **options)
    return [story.best(f"sentence [{clause}]") for clause in clauses][-1]


@pytest.mark.parametrize(
    ("clauses", "text"),
    [
        ([BUYS_CAR, "HEAD:wash, i:[HEAD:Mary, id:1], ii:[idref:2]"], "She washes it."),
        ([MARY_SINGS, "HEAD:see, i:[HEAD:John], ii:[idref:1]"], "John sees her."),
        ([MARY_SINGS, "HEAD:see, i:[idref:1], ii:[HEAD:Alice]"], "She sees Alice."),
        ([MARY_SINGS, "HEAD:sleep, i:[HEAD:cat, owner:[idref:1]]"], "Her cat sleeps."),
        ([MARY_SINGS, "HEAD:see, i:[idref:1], ii:[idref:1]"], "She sees herself."),
        (
            [MARY_SINGS, "HEAD:want, i:[idref:1], ii:[HEAD:leave, i:[HEAD:Mary, id:1]]"],
            "She wants to leave.",
        ),
        ([MARY_SINGS, RAIN, "HEAD:leave, i:[idref:1]"], "She leaves."),
        (
            ["HEAD:be, i:[HEAD:Mary, id:1], ii:[HEAD:doctor, def:no]", "HEAD:work, i:[idref:1]"],
            "She works.",
        ),
        (
            [
                "HEAD:sing, i:[HEAD:and, id:3, items:<[HEAD:Mary], [HEAD:John]>]",
                "HEAD:leave, i:[idref:3]",
            ],
            "They leave.",
        ),
        (
            [BUYS_CAR, "HEAD:sleep, i:[HEAD:John], loc:[idref:2, prep:under]"],
            "John sleeps under it.",
        ),
        (['HEAD:sing, i:[FORM:"Zoë", gender:fm, id:z]', "HEAD:leave, i:[idref:z]"], "She leaves."),
    ],
)
def test_an_unambiguous_mention_is_a_pronoun(english, clauses, text):
    assert last(english, *clauses) == [text]


@pytest.mark.parametrize(
    ("clauses", "text"),
    [
        (["HEAD:meet, i:[HEAD:Mary, id:1], ii:[HEAD:Alice]", MARY_SINGS], "Mary sings."),
        (["HEAD:meet, i:[HEAD:Mary, id:1], ii:[HEAD:doctor]", MARY_SINGS], "Mary sings."),
        (['HEAD:meet, i:[HEAD:Mary, id:1], ii:[FORM:"Kim"]', MARY_SINGS], "Mary sings."),
        ([MARY_SINGS, "HEAD:see, i:[HEAD:Alice], ii:[idref:1]"], "Alice sees Mary."),
        ([MARY_SINGS, RAIN, RAIN, "HEAD:leave, i:[idref:1]"], "Mary leaves."),
        (
            [BUYS_CAR, "HEAD:fall, i:[HEAD:tree]", "HEAD:stop, i:[HEAD:car, def:no, id:2]"],
            "The car stops.",
        ),
        ([BUYS_CAR, "HEAD:stop, i:[HEAD:car, id:2, mod:<[HEAD:red]>]"], "The red car stops."),
        ([BUYS_CAR, "HEAD:sleep, i:[HEAD:John], loc:[idref:2]"], "John sleeps in the car."),
        (
            ["HEAD:sing, i:[HEAD:doctor, def:no, id:1]", "HEAD:leave, i:[idref:1]"],
            "The doctor leaves.",
        ),
        ([MARY_SINGS, "HEAD:leave, i:[HEAD:Alice, id:1]"], "Alice leaves."),
        (["HEAD:sing, i:[HEAD:pro, person:one, id:1]", "HEAD:leave, i:[idref:1]"], "I leave."),
    ],
)
def test_any_other_mention_keeps_its_words(english, clauses, text):
    assert last(english, *clauses) == [text]


@pytest.mark.parametrize(("hearer", "again"), [("John", "she"), ("Alice", "Mary")])
def test_a_mention_repeated_in_one_input_has_rivals_too(english, hearer, again):
    mary = "i:[HEAD:Mary, id:1]"
    clause = f"HEAD:tell, {mary}, iii:[HEAD:{hearer}], ii:[HEAD:win, {mary}, tense:past]"
    assert last(english, clause) == [f"Mary tells {hearer} that {again} won."]


def test_a_relative_clause_comes_back_only_to_tell_two_entities_apart(english):
    singer = "HEAD:smile, i:[HEAD:doctor, id:1, rel:[HEAD:sing, i:[idref:1]]]"
    other, again = "HEAD:eat, i:[HEAD:doctor, def:no, id:2]", "HEAD:leave, i:[idref:1]"
    assert last(english, singer, again) == ["The doctor leaves."]
    assert last(english, singer, other, again) == ["The doctor who sings leaves."]


def test_entities_that_own_each_other_do_not_loop(english):
    first = "HEAD:sing, i:[HEAD:friend, id:1, owner:[HEAD:doctor, id:2]]"
    second = "HEAD:sing, i:[HEAD:doctor, id:2, owner:[HEAD:friend, id:1]]"
    assert last(english, first, second, "HEAD:eat, i:[idref:1]") == ["The doctor's friend eats."]


def test_french_judges_by_the_gender_of_its_nouns():
    french = elvex2pl.load("french")
    gives = "HEAD:regarder, i:[HEAD:Marie, id:1], ii:[HEAD:%s, def:no]"
    leaves = "HEAD:partir, i:[idref:1]"
    assert last(french, gives % "livre", leaves) == ["Elle part."]
    assert last(french, gives % "carafe", leaves) == ["Marie part."]


def test_the_window_can_be_widened(english):
    assert last(english, MARY_SINGS, RAIN, RAIN, MARY_SINGS, window=3) == ["She sings."]


def test_an_input_without_text_is_not_remembered(english):
    assert last(english, "HEAD:xyzzy, i:[HEAD:Mary, id:1]", MARY_SINGS) == ["Mary sings."]


def test_reset_forgets(english):
    story = elvex2pl.Discourse(english)
    assert list(story.generate(f"sentence [{MARY_SINGS}]")) == ["Mary sings."]
    assert story.sample(f"sentence [{MARY_SINGS}]", n=2) == ["She sings."] * 2
    story.reset()
    assert story.best("sentence [HEAD:sing, i:[idref:1]]") == []


def test_the_command_goes_on_after_a_bad_input(cli):
    lines = f"sentence [{MARY_SINGS}]\nsentence [\nsentence [{MARY_SINGS}]\n"
    result = cli("generate", "-g", "english", "--discourse", input=lines)
    assert (result.stdout, result.exit_code) == ("Mary sings.\nShe sings.\n", 2)


def test_a_grammar_without_referents_is_refused(cli):
    result = cli("generate", "-g", "tutorial", "--discourse", "NP [HEAD:dog]")
    assert result.exit_code == 2 and "referent" in result.stderr
