import gzip
import re

import pytest

import elvex2pl
from elvex2pl.authoring.importing.english_usage import usual_spelling
from elvex2pl.folders import SHIPPED


def table(text):
    return "".join("\t".join(line.strip().split("|")) + "\n" for line in text.strip().split("\n"))


LEFFF = table("""
    expédie|v|expédier|PS13s
    expédier|v|expédier|W
    expédié|v|expédier|Kms
    expédiées|v|expédier|Kfp
    expédiée|v|expédier|Kfs
    expédiée|adj|expédier|Kfs
    expédié|adj|expédier|Kms
    rentré|v|rentrer|Kms
    rentrée|v|rentrer|Kfs
    nuit|v|nuire|P3s
    rase|v|raser|PS13s
    pose|v|poser|PS13s
    parle|v|parler|PS13s
    hérisson|nc|hérisson|ms
    hérissons|nc|hérisson|mp
    prince|nc|prince|ms
    princesse|nc|prince|fs
    princesse|nc|princesse|s
    dentiste|nc|dentiste|s
    période|nc|période|s
    faune|nc|faune|ms
    faune|nc|faune|fs
    auteur|nc|auteur|s
    auteure|nc|auteur|fs
    rouge|nc|rouge|ms
    arc-en-ciel|nc|arc-en-ciel|ms
    fol|adj|fou|ms
    fou|adj|fou|ms
    Toulouse|np|Toulouse|s
    gaiement|adv|gaiement|
    $x|nc|$x|ms
    !|poncts|!|
""")
UNIMORPH_FRENCH = table("""
    grignoter|grignote|V;IND;PRS;3;SG
    grignoter|grignotait|V;IND;PST;3;SG;IPFV
    grignoter|grignota|V;IND;PST;3;SG;PFV
    grignoter|grignotât|V;SBJV;PST;3;SG
    grignoter|grignoté|V.PTCP;PST
    s'évanouir|s'évanouit|V;IND;PRS;3;SG
    noisette|noisettes|N;FEM;PL
    tiroir|tiroirs|N;PL
    ourson|oursons|N;MASC;PL
    ourson|oursonnes|N;FEM;PL
""")
UNIMORPH_ENGLISH = table("""
    forsake|forsakes|V;PRS;3;SG
    forsake|forsook|V;PST
    forsake|forsaken|V;V.PTCP;PST
    forsake|forsaking|V;V.PTCP;PRS
    ox|oxen|N;PL
    sleepy|sleepier|ADJ;CMPR
    sleepy|sleepy|ADJ
    see|seed|V;PST
    mislead|misleaded|V;PST
    mislead|misled|V;PST
""")


@pytest.fixture(scope="module")
def imported(tmp_path_factory, private_cache):
    from click.testing import CliRunner

    from elvex2pl.cli import main

    def load(*texts):
        folder = tmp_path_factory.mktemp("import")
        files = [folder / f"{index}.gz" for index in range(len(texts))]
        for file, text in zip(files, texts, strict=True):
            file.write_bytes(gzip.compress(text.encode()))
        arguments = ["import-lexicon", *map(str, files), "-o", str(folder / "out")]
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert (result.exit_code, result.stdout) == (0, "")
        assert "warning" not in result.stderr
        return elvex2pl.load(folder / "out")

    return load


@pytest.fixture(scope="module")
def bigger_french(imported):
    return imported(LEFFF, UNIMORPH_FRENCH)


@pytest.mark.parametrize(
    ("features", "text"),
    [
        ("HEAD:expédier, ii:[HEAD:hérisson], iii:[HEAD:Jean]", "Marie expédie le hérisson à Jean."),
        (
            "HEAD:expédier, ii:[HEAD:pro, gender:fm, number:pl], tense:perfect",
            "Marie les a expédiées.",
        ),
        ("HEAD:rentrer, loc:[HEAD:Toulouse], tense:perfect", "Marie est rentrée à Toulouse."),
        ("HEAD:nuire, ii:[HEAD:prince]", "Marie nuit au prince."),
        ("HEAD:se_raser, modV:<[HEAD:gaiement]>", "Marie se rase gaiement."),
        ("HEAD:poser, ii:[HEAD:arc-en-ciel, mod:<[HEAD:fou]>]", "Marie pose l'arc-en-ciel fou."),
        ("HEAD:parler, ii:[HEAD:prince, gender:fm]", "Marie parle de la princesse."),
        ("HEAD:aimer, ii:[HEAD:princesse]", "Marie aime la princesse."),
        ("HEAD:aimer, ii:[HEAD:dentiste, gender:fm]", "Marie aime la dentiste."),
        ("HEAD:aimer, ii:[HEAD:période, gender:fm]", "Marie aime la période."),
        ("HEAD:aimer, ii:[HEAD:auteur]", "Marie aime l'auteur."),
        ("HEAD:aimer, ii:[HEAD:ourson]", "Marie aime l'ourson."),
        ("HEAD:rouge", "Marie est rouge."),
        ("HEAD:aimer, ii:[HEAD:rouge_noun]", "Marie aime le rouge."),
        ("HEAD:expédié", "Marie est expédiée."),
        ("HEAD:grignoter, ii:[HEAD:noisette], tense:imperfect", "Marie grignotait la noisette."),
        ("HEAD:grignoter, ii:[HEAD:pro, gender:fm], tense:perfect", "Marie l'a grignotée."),
        ("HEAD:se_évanouir", "Marie s'évanouit."),
        ("HEAD:ouvrir, ii:[HEAD:tiroir, gender:ms]", "Marie ouvre le tiroir."),
    ],
)
def test_french_words_combine_with_the_shipped_ones(bigger_french, features, text):
    given = f"sentence [i:[HEAD:Marie], {features}]"
    assert list(bigger_french.generate(given)) == [text]
    assert bigger_french.count(given) == 1


@pytest.mark.parametrize("head", ["tiroir", "période", "faune"])
def test_a_gender_that_the_source_lacks_is_not_guessed(bigger_french, head):
    assert list(bigger_french.generate(f"np [HEAD:{head}]")) == []
    assert list(bigger_french.generate(f"np [HEAD:{head}, gender:fm]")) == [f"la {head}"]


def test_doubts_are_told_and_marked_in_the_table(cli, tmp_path):
    (tmp_path / "a.mlex").write_text(LEFFF, encoding="utf-8")
    said = cli("import-lexicon", tmp_path / "a.mlex", "-o", tmp_path / "out").stderr
    assert "input gives a gender: 3, such as dentiste, période, faune\n" in said
    assert re.search("masculine unless.*: 1, such as Toulouse\n", said)
    assert ": 1, such as rouge_noun\n" in said
    assert "gender:fm.\nToulouse\t" in (tmp_path / "out" / "words.pattern").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("french", "{0}|nc|{0}|ms {0}|adj|{0}| {0}|adv|{0}| {0}|v|{0}|PS13s"),
        ("english", "{0}|{0}s|N;PL {0}|{0}|ADJ {0}|{0}|ADV {0}|{0}ed|V;PST {0}|{0}s|V;PRS;3;SG"),
    ],
)
def test_no_import_changes_the_texts_of_known_words(cli, tmp_path, name, rows):
    text = "".join(path.read_text("utf-8") for path in (SHIPPED / name).glob("*.*"))
    lines = [
        row for word in set(re.findall(r"HEAD:(\w+)", text)) for row in rows.format(word).split()
    ]
    (tmp_path / "words").write_text(table("\n".join(sorted(lines))), encoding="utf-8")
    assert cli("import-lexicon", tmp_path / "words", "-o", tmp_path / "out").exit_code == 0
    tested = cli("test", "-g", tmp_path / "out")
    assert tested.exit_code == 0, tested.output


@pytest.mark.parametrize(
    "case",
    [
        "lead @past led leaded",
        "hide @past hid hided",
        "hide @participle hidden hid hided",
        "set @participle set setted setten",
        "uphold @participle upheld upholden",
        "help @past helped holp",
        "plead @past pleaded pled",
        "belie @past belied belay",
        "scram @past scrammed scramed",
        "label @ing labelling labeling",
        "plummet @past plummeted plummetted",
        "panic @past panicked paniced",
        "dare @s dares dare",
        "cow @pl cows kine",
        "grandchild @pl grandchildren grandchilds",
        "thesis @pl theses thesises",
    ],
)
def test_the_usual_english_spelling_wins_in_any_order(case):
    lemma, form, *spellings = case.split()
    for order in (spellings, spellings[::-1]):
        assert usual_spelling(lemma, form, order) == spellings[0]


def test_english_words_combine_with_the_shipped_ones(imported):
    grammar = imported(UNIMORPH_ENGLISH)
    oxen = "[HEAD:ox, number:pl, mod:<[HEAD:sleepy]>]"
    for features, text in {
        f"HEAD:forsake, i:[HEAD:Mary], ii:{oxen}": "Mary forsakes the sleepy oxen.",
        f"HEAD:forsake, i:{oxen}, neg:yes": "The sleepy oxen do not forsake.",
        "HEAD:forsake, ii:[HEAD:ox, def:no], diathesis:passive": "An ox is forsaken.",
        "HEAD:forsake, i:[HEAD:ox], ii:[HEAD:car], iii:[HEAD:Mary], tense:past": (
            "The ox forsook the car to Mary."
        ),
        "HEAD:mislead, i:[HEAD:ox], ii:[HEAD:Mary], tense:past": "The ox misled Mary.",
        "HEAD:see, i:[HEAD:ox], ii:[HEAD:Mary], tense:past": "The ox saw Mary.",
    }.items():
        assert list(grammar.generate(f"sentence [{features}]")) == [text]


def test_a_bad_row_is_a_warning_with_its_line(cli, tmp_path):
    (tmp_path / "a.mlex").write_text(LEFFF + "stray\n", encoding="utf-8")
    result = cli("import-lexicon", tmp_path / "a.mlex", "-o", tmp_path / "out")
    assert result.exit_code == 0
    assert f"a.mlex:{LEFFF.count(chr(10)) + 1}: warning: this row is ignored" in result.stderr


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", [], "neither a Lefff (.mlex) nor a UniMorph file"),
        ("a,b,c\n", [], "neither a Lefff (.mlex) nor a UniMorph file"),
        ("ox\toxen\tN;PL\n", [], "Give -g french or -g english"),
        ("de\tprep\tde\t\n", [], "no noun, verb, adjective or adverb"),
        (LEFFF, ["-g", "english"], "a lexicon for french, not english"),
        (None, [], "words.txt"),
    ],
)
def test_a_wrong_file_writes_nothing(cli, tmp_path, text, options, message):
    if text is not None:
        (tmp_path / "words.txt").write_text(text, encoding="utf-8")
    result = cli("import-lexicon", tmp_path / "words.txt", "-o", tmp_path / "out", *options)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_folder_in_use_needs_force(cli, tmp_path):
    source = tmp_path / "a.mlex"
    source.write_text(LEFFF, encoding="utf-8")
    refused = cli("import-lexicon", source, "-o", tmp_path)
    assert (refused.exit_code, list(tmp_path.iterdir())) == (2, [source])
    assert cli("import-lexicon", source, "-o", tmp_path, "--force").exit_code == 0
    assert source.read_text(encoding="utf-8") == LEFFF
    assert (tmp_path / "words.morpho").exists()
