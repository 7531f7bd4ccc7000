"""``finished_text/3``, and that Prolog and Python finish every text alike."""

import json
import os
import random
import subprocess
from itertools import islice

import pytest

import elvex2pl
from elvex2pl import engine
from elvex2pl.authoring.examples.reading import read_examples
from elvex2pl.export.postedit_facts import postedit_facts
from elvex2pl.folders import SHIPPED
from elvex2pl.postedit import LANGUAGES
from elvex2pl.postedit.conditions import Condition
from elvex2pl.postedit.editor import Editor, language_module
from elvex2pl.postedit.sentences import ROLES
from elvex2pl.syntax.prolog_text import quote_atom, quote_string

BIRDS = "S → det noun stop { ↓1 = []; ↓2 = ↑; ↓3 = []; }"
WORDS = 'a det; an det; "." stop; owl noun [HEAD:bird]; hen noun [HEAD:bird]; FORM noun;'

ODD = """jo@example.com https://x.org/a 's-Hertogenbosch example.org iPhone élodie Élodie œuf Œdipe
ßa ǆa ırmak İzmir σοφός Σοφός жук Жук 東京 🍎 "go" «non» (old) ' '' ’ 8 80 11 18,000 1,100 1840 110
3.5 10:30 5_pm 8_h 2019 March_2019 18_mars two_days_ago next_week lundi_prochain FBI NATO UFO MP3
x-ray U-turn hour university unusual one-off European apple héros homme haïr yeux yaourt onze Yves
Le_Havre Les_Halles le_ parce_que de_le _ _a a_ Co. regarder scier voir dîner menuisier
arbres auquel -il -elle -y -en -moi -le -là -5 parle va 's n't 'll dogs !! ?) .» \\ $x"""
CATEGORIES = """,det,Det,noun,verb,clitic,name,literal,numeral,adj,prep,date_prep,date_article"""
FEATURES = {
    "FORM": [""],
    "number": ["sg", "pl", "pl|sg"],
    "onset": ["vowel", "consonant"],
    "h": ["aspirated", "mute"],
    "article": ["contracts"],
}


def postedited(folder, postedit):
    with open(folder / "grammar.toml", "a") as manifest:
        manifest.write(f'postedit = "{postedit}"\n')
    return folder


def swipl(file, goal, locale="C", input=""):
    """Run a goal in which ``say/1`` prints a text, and give the texts."""
    say = "assertz((say(X) :- string_codes(X, Cs), writeln(Cs)))"
    done = subprocess.run(
        ["swipl", "-f", "none", "--on-error=status", "--on-warning=status", "-t", "halt"]
        + ["-g", f"set_stream(user_input, encoding(utf8)), prompt(_, ''), {say}", "-g", goal, file],
        input=input,
        env=os.environ | {"LC_ALL": locale},
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return ["".join(map(chr, json.loads(line))) for line in done.stdout.splitlines()]


def listed_words(data):
    """Yield the words of a language's tables and conditions."""
    if isinstance(data, Condition) and data.kind == "among":
        yield from data.arguments[1] if data.arguments[0] in ("text", "lower") else ()
    elif isinstance(data, dict):
        for key in data:
            yield from [key] if isinstance(key, str) else key
    elif isinstance(data, tuple):
        for part in data:
            yield from listed_words(part)


def random_text(draw, pools):
    """Give words in the format of prolog/forest/word_tags.pl."""
    words = []
    for _ in range(draw.randint(0, 7)):
        text = draw.choice(draw.choice(pools))
        text = draw.choices([text, text.title(), text.upper()], [20, 2, 1])[0]
        features = "".join(
            f"\ufdd2{name}\ufdd3{draw.choice(values)}"
            for name, values in FEATURES.items()
            if draw.random() < 0.1
        )
        gap, category = " " * (draw.random() < 0.9), draw.choice(CATEGORIES.split(","))
        words.append(f"{gap}\ufdd1{category}{features}\ufdd4{text}\ufdd5")
    return "".join(words)


@pytest.mark.parametrize("code", LANGUAGES)
def test_both_sides_finish_random_words_alike(code):
    language = language_module(code).LANGUAGE
    rules = [rule for stage in language.stages for rule in stage]
    pools = [
        list(listed_words((*(getattr(rule, "table", ()) for rule in rules),))),
        list(listed_words(language.stages)),
        list(listed_words((*ROLES.values(), language.spaced))),
        [*(word.replace("_", " ") for word in ODD.split()), "a\tb", "a\nb", "a\n"],
    ]
    draw, count = random.Random(code), 3000 * int(os.environ.get("ELVEX2PL_FUZZ", "1"))
    texts = [random_text(draw, [*pools, pools[0], pools[3]]) for _ in range(count)]
    facts = quote_string(f":- module(only_{code}, []).\n{postedit_facts(code)}")
    engine.call(f"elvex_bridge:load_text(only_{code},{facts})")
    finishing = f"{engine.require('postedit/finished_texts')}:finished_words(only_{code},Raw,Text)"
    finish = Editor(code).prepared()[1]
    for start in range(0, count, 500):
        batch = texts[start : start + 500]
        goal = f"member(Raw,[{','.join(map(quote_string, batch))}]),{finishing}"
        for text, found in zip(batch, engine.stream(goal, "Text"), strict=True):
            assert found == finish(text), text


def term(value):
    """Write an example's features as docs/prolog.md does."""
    kind = type(value).__name__
    if kind == "Structure":
        return f"[{','.join(f'{quote_atom(f.name)}:({term(f.value)})' for f in value.features)}]"
    if kind == "ListValue":
        return f"list([{','.join(map(term, value.items))}])"
    if kind == "Atoms":
        return f"set([{','.join(map(quote_atom, value.names))}])"
    if kind == "Constant":
        return "any(_)" if value.name == "_" else quote_atom(value.name)
    return quote_string(value.value) if kind == "Text" else repr(value.value)


@pytest.mark.parametrize("name", sorted(path.parent.name for path in SHIPPED.glob("*/*.examples")))
def test_a_compiled_file_finishes_the_examples_as_generate_does(cli, tmp_path, name):
    grammar = elvex2pl.load(name)
    inputs = [example.input for example in read_examples(SHIPPED / name / f"{name}.examples")]
    if name in ("english", "french"):
        forms = [json.dumps(form, ensure_ascii=False) for form in ODD.split()[:30]]
        verb = "see" if name == "english" else "regarder"
        inputs += [f"sentence [HEAD:{verb}, i:[FORM:{form}], ii:[FORM:{form}]]" for form in forms]
    expected = [text for given in inputs for text in (*islice(grammar.generate(given), 50), "--")]
    assert len(expected) > len(inputs) * 1.5
    read = map(grammar._program.read_input, inputs)
    questions = "".join(f"{quote_atom(i.symbol)}-{term(i.features)}.\n" for i in read)
    assert cli("compile", "-g", name, "-o", tmp_path / "g.pl").exit_code == 0
    goal = (
        "repeat, read(Input), ( Input = S-F -> "
        'forall(limit(50, finished_text(S, F, T)), say(T)), say("--"), fail ; ! )'
    )
    assert swipl(tmp_path / "g.pl", goal, input=questions) == expected


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_grammars_that_share_a_runtime_keep_their_languages(cli, write_grammar, tmp_path, locale):
    for code in LANGUAGES:
        folder = write_grammar(BIRDS, 'éa det; "!" stop; "le ami" noun; œuf noun;')
        folder = postedited(folder, code).rename(tmp_path / code)
        assert cli("compile", "-g", folder, "--split", tmp_path).exit_code == 0
    (tmp_path / "both.pl").write_text(":- use_module(en, []), use_module(fr, []).\n")
    goal = "forall((member(M, [elvex2pl_en, elvex2pl_fr]), M:finished_text('S', [], T)), say(T))"
    texts = swipl(tmp_path / "both.pl", goal, locale)
    assert sorted(texts) == ["Éa l'ami !", "Éa le ami!", "Éa œuf !", "Éa œuf!"]


def test_query_gives_distinct_finished_texts_and_generate_stays_raw(ask, write_grammar):
    folder = postedited(write_grammar(BIRDS, WORDS), "en")
    texts = [found["T"] for found in ask(folder, "finished_text('S', ['HEAD':bird], T)")]
    assert texts == list(elvex2pl.load(folder).generate("S [HEAD:bird]"))
    assert sorted(texts) == ["A hen.", "An owl."]
    assert {"T": "a owl ."} in ask(folder, "generate('S', ['HEAD':bird], T)")


def test_a_given_text_is_tested(ask, write_grammar):
    folder = postedited(write_grammar(BIRDS, WORDS), "en")
    assert ask(folder, "finished_text('S', ['HEAD':H], 'An owl.')") == [{"H": "bird"}]
    assert ask(folder, "finished_text('S', ['HEAD':bird], \"an owl .\")") == []


def test_endless_texts_come_lazily_and_a_missing_one_is_a_limit(ask, cli, write_grammar):
    folder = write_grammar("S → w (S) { ↓1 = []; ↓2 = []; }", "a w;")
    postedited(folder, "en")
    assert ask(folder, "finished_text('S', [], T)", "--limit=2") == [{"T": "a"}, {"T": "an a"}]
    assert ask(folder, "finished_text('S', [], 'an an a')") == [{}]
    done = cli("query", "-g", folder, "finished_text('S', [], b)")
    assert done.exit_code == 3 and "infinite in number" in done.stderr


def test_without_postediting_the_text_is_raw(ask, write_grammar):
    folder = write_grammar(BIRDS, WORDS)
    goal = "{}('S', ['HEAD':bird], T)"
    assert ask(folder, goal.format("finished_text")) == ask(folder, goal.format("generate")) != []


def test_a_file_of_regular_expressions_is_an_error(cli, write_grammar, tmp_path):
    folder = postedited(write_grammar(BIRDS, WORDS), "tidy.txt")
    (folder / "tidy.txt").write_text("a => b")
    done = cli("query", "-g", folder, "finished_text('S', ['HEAD':bird], T)")
    assert (done.exit_code, done.stdout) == (2, "") and "cannot apply tidy.txt" in done.stderr
    cli("compile", "-g", folder, "-o", tmp_path / "g.pl")
    goal = "catch(finished_text('S', [], _), elvex2pl(mistake, _, Message), say(Message))"
    assert "cannot apply tidy.txt" in swipl(tmp_path / "g.pl", goal)[0]


def test_the_top_level_has_it(command):
    goal = "finished_text(sentence, ['HEAD':raining, neg:yes], T), writeln(T), fail.\n"
    assert "Il n'y a pas de pluie.\n" in command("repl", "-g", "french", input=goal).stdout


@pytest.mark.parametrize(
    "goal", ["generate('NP', _, {})", "derivation('NP', _, {}, _)", "finished_text(_, _, {})"]
)
@pytest.mark.parametrize("edited", [False, True])
def test_unbound_features_with_a_text_point_to_parse(cli, write_grammar, goal, edited):
    folder = write_grammar("NP → w { ↓1 = ↑; }", "chien w [HEAD:dog]; rien w;")
    if edited:
        postedited(folder, "fr")
    done = cli("query", "-g", folder, goal.format("chien"))
    assert done.exit_code == 2 and "parse(Symbol, Features, Text)" in done.stderr
    assert cli("query", "-g", folder, goal.format("rien")).stdout == "true\n"
