import json
import pickle

import pytest

import elvex2pl
from elvex2pl.postedit import english
from elvex2pl.postedit.rule_files import read_rules
from elvex2pl.postedit.words import Word, split_words

RULES = "S → det noun (stop) { ↓1 = []; ↓2 = ↑; ↓3 = []; attest #3 ⇔ ↑.whole; }"
LEXICON = """a det; @weight(90) an det; "." stop;
owl noun [HEAD:bird]; @weight(50) hen noun [HEAD:bird]; @weight(10) emu noun [HEAD:bird];
herb noun [HEAD:herb, onset:vowel]; FORM noun;"""
BIRDS = ["an owl", "a hen", "an emu"]
VOWELS = """apple hour honest heir umbrella unusual uninformed unidentified unimportant uncle
onerous urgent upper utter usher élan FBI MBA HIV SOS MP3 x-ray X 8 80 800 11 18 18,000 11000 1840
11th 8.5 (old)"""
CONSONANTS = """car house university uniform unicorn unanimous user useful usual European ewe one
one-off once Ukrainian utility U-turn UFO UN NATO NASA BBC xylophone year 1 110 180 1,100 118 7"""


def finish(line):
    return english.finish(split_words(line))


@pytest.fixture
def folder(write_grammar):
    folder = write_grammar(RULES, LEXICON)
    with open(folder / "grammar.toml", "a") as manifest:
        manifest.write('postedit = "en"\n')
    return folder


@pytest.mark.parametrize("word", VOWELS.split())
def test_an_comes_before_a_vowel_sound(word):
    assert finish(f"a {word}") == f"an {word}"


@pytest.mark.parametrize("word", CONSONANTS.split())
def test_a_comes_before_a_consonant_sound(word):
    assert finish(f"an {word}") == f"a {word}"


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("yes , ( it is ) .", "Yes, (it is)."),
        ("Mary , who sings , .", "Mary, who sings."),
        ("Mary , who sings , , leaves !", "Mary, who sings, leaves!"),
        ("élodie sings . iPhones ring . do they ?", "Élodie sings. iPhones ring. Do they?"),
        ("a old car", "an old car"),
        ("vitamin A is good . A owl knows .", "Vitamin A is good. An owl knows."),
        ("it costs 3.50, e.g. at example.org .", "It costs 3.50, e.g. at example.org."),
        ('he said "go." then left .', 'He said "go." then left.'),
        ("it is Smith & Co. .", "It is Smith & Co."),
        ("James 's car", "James's car"),
        (", a", "a"),
        ("", ""),
    ],
)
def test_punctuation_and_capitals(line, text):
    assert finish(line) == text


@pytest.mark.parametrize(("noun", "text"), [("boys", "boys' car"), ("men", "men's car")])
def test_a_plural_in_s_takes_a_bare_apostrophe(noun, text):
    assert english.finish([Word(noun, "noun", {"number": "pl"}), Word("'s"), Word("car")]) == text


def test_an_entry_overrules_the_spelling(folder):
    assert list(elvex2pl.load(folder).generate("S [HEAD:herb, whole:yes]")) == ["An herb."]


def test_the_inside_of_a_name_is_not_edited(folder):
    texts = elvex2pl.load(folder).generate('S [FORM:"Plan a idea , b"]')
    assert list(texts) == ["a Plan a idea , b"]


def test_texts_are_distinct_after_editing_in_every_mode(folder):
    grammar = elvex2pl.load(folder)
    assert sorted(grammar.generate("S [HEAD:bird]")) == sorted(BIRDS)
    assert len(set(grammar.generate("S [HEAD:bird]", limit=2))) == 2
    assert grammar.best("S [HEAD:bird]", n=2) == BIRDS[:2]
    assert grammar.best("S [HEAD:bird]", n=9) == BIRDS
    draws = grammar.sample("S [HEAD:bird]", n=200, seed=1)
    assert len(draws) == 200 and set(draws) == set(BIRDS)
    assert len(next(grammar.generate_many(["S [HEAD:bird]"])).texts) == 3


def test_raw_turns_it_off_and_survives_pickling(folder):
    edited, raw = (pickle.dumps(elvex2pl.load(folder, raw=raw)) for raw in (False, True))
    assert list(pickle.loads(edited).generate("S [HEAD:herb]")) == ["an herb"]
    assert sorted(pickle.loads(raw).generate("S [HEAD:herb]")) == ["a herb", "an herb"]


def test_a_rule_file_travels_in_a_pickle(folder, tmp_path):
    (tmp_path / "loud").write_text(r"an? (\w+) => upper(\1)")
    saved = pickle.dumps(elvex2pl.load(folder, postedit=tmp_path / "loud"))
    (tmp_path / "loud").unlink()
    assert list(pickle.loads(saved).generate("S [HEAD:herb]")) == ["HERB"]


def test_workers_edit_too(folder, command):
    run = command("generate", "-g", folder, "--jobs=2", "--format=jsonl", "S [HEAD:herb]")
    assert json.loads(run.stdout)["texts"] == ["an herb"]


def test_the_manifest_names_a_rule_file_from_its_folder(folder, cli):
    manifest = folder / "grammar.toml"
    manifest.write_text(manifest.read_text().replace('"en"', '"../outside"'))
    (folder.parent / "outside").write_text("an? => one")
    assert cli("generate", "-g", folder, "S [HEAD:herb]").stdout == "one herb\n"
    confined = cli("generate", "-g", folder, "--confine", "S [HEAD:herb]")
    assert confined.exit_code == 2 and "outside the grammar's folder" in confined.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--postedit=de"], "neither en nor fr nor a file"), (["--postedit=en", "--raw"], "together")],
)
def test_a_bad_choice_is_a_mistake(folder, cli, options, message):
    result = cli("generate", "-g", folder, *options, "S [HEAD:herb]")
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ("a => b\nb => c", "c c ."),
        (r"\s+\. => ." "\n# note\n\n" r"^(.)=>upper(\1)", "A b."),
        (r"(x)?b => \1[\0]\s\\", "a [b] \\ ."),
        (r"\s =>", "ab."),
    ],
)
def test_rules_apply_in_order(rules, text):
    assert read_rules(rules, "f")("a b .") == text


def test_every_bad_rule_is_reported_with_its_line():
    with pytest.raises(elvex2pl.ElvexError) as caught:
        read_rules("no arrow\nfine => ok\n( => x\na => \\2\n[[:alpha:]] => x", "f")
    assert [found.span.line for found in caught.value.diagnostics] == [1, 3, 4, 5]


def test_the_filter_finishes_each_line(cli):
    result = cli("elvexpostedition_en", input="a hour will not do\n\nit is not a egg .\n")
    assert result.stdout == "An hour won't do\n\nIt isn't an egg.\n"


@pytest.mark.parametrize("name", ["elvexpostedition", "elvexpostedition_fr"])
def test_the_french_filter_has_two_names(cli, name):
    assert cli(name, input="je parle de le ami .\n").stdout == "Je parle de l'ami.\n"


@pytest.mark.parametrize(
    ("time", "said"),
    [
        ("Monday 18 March 2019", "on Monday 18 March 2019"),
        ("March 18", "on March 18"),
        ("March 2019", "in March 2019"),
        ("2019", "in 2019"),
        ("10:30", "at 10:30"),
        ("5 pm", "at 5 pm"),
        ("noon", "at noon"),
        ("next week", "next week"),
        ("two days ago", "two days ago"),
        ("on Friday", "on Friday"),
    ],
)
def test_a_time_chooses_its_preposition(time, said):
    assert english.finish([Word("on", "date_prep"), Word(time, "name")]) == said


def test_any_other_on_stays():
    assert finish("on tomorrow") == "on tomorrow"
