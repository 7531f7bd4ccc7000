"""Every pair of object clitics, against tables written apart from the grammar."""

import pytest

PRONOUNS = {
    "1s": "[HEAD:pro, person:one]",
    "2s": "[HEAD:pro, person:two]",
    "1p": "[HEAD:pro, person:one, number:pl]",
    "2p": "[HEAD:pro, person:two, number:pl]",
    "3m": "[HEAD:pro]",
    "3f": "[HEAD:pro, gender:fm]",
    "3mp": "[HEAD:pro, number:pl]",
    "3fp": "[HEAD:pro, number:pl, gender:fm]",
    "self": "[idref:1]",
}
THING = "[HEAD:pro, human:no]"
MARIE = "i:[HEAD:Marie, id:1]"

STRESSED = ["moi", "toi", "nous", "vous", "lui", "elle", "eux", "elles", "elle-même"]
DIRECT = ["me", "te", "nous", "vous", "le", "la", "les", "les", "se"]
AGREEMENT = dict(zip(PRONOUNS, ["", "", "s", "s", "", "e", "s", "es", "e"], strict=True))

# A row for each direct object, a column for each indirect one, in the order of PRONOUNS.
BOTH = {
    "3m": "me le,te le,nous le,vous le,le lui,le lui,le leur,le leur,se le",
    "3f": "me la,te la,nous la,vous la,la lui,la lui,la leur,la leur,se la",
    "3mp": "me les,te les,nous les,vous les,les lui,les lui,les leur,les leur,se les",
    "3fp": "me les,te les,nous les,vous les,les lui,les lui,les leur,les leur,se les",
}


def column(cells, key):
    cells = cells.split(",") if isinstance(cells, str) else cells
    return cells[list(PRONOUNS).index(key)]


def before_vowel(clitics):
    return (
        clitics[:-1] + "'"
        if clitics.split()[-1] in ("me", "te", "se", "le", "la")
        else f"{clitics} "
    )


@pytest.mark.parametrize("direct", PRONOUNS)
@pytest.mark.parametrize("indirect", PRONOUNS)
def test_direct_with_indirect(say, direct, indirect):
    if direct in BOTH:
        clitics, tail = column(BOTH[direct], indirect), ""
    else:
        clitics, tail = column(DIRECT, direct), f" à {column(STRESSED, indirect)}"
    given = f"HEAD:présenter, {MARIE}, ii:{PRONOUNS[direct]}, iii:{PRONOUNS[indirect]}"
    auxiliary = "est" if "se" in clitics.split() else "a"
    perfect = f"{before_vowel(clitics)}{auxiliary} présenté{AGREEMENT[direct]}"
    assert say(given) == {f"Marie {clitics} présente{tail}."}
    assert say(f"{given}, neg:yes") == {f"Marie ne {clitics} présente pas{tail}."}
    assert say(f"{given}, tense:perfect") == {f"Marie {perfect}{tail}."}
    assert say(f"{given}, modality:devoir") == {f"Marie doit {clitics} présenter{tail}."}
    assert f"Marie {clitics} présente-t-elle{tail} ?" in say(f"{given}, illocution:ask")


@pytest.mark.parametrize("direct", PRONOUNS)
def test_direct_with_y_and_with_en(say, direct):
    clitic, given = before_vowel(column(DIRECT, direct)), f"{MARIE}, ii:{PRONOUNS[direct]}"
    assert say(f"HEAD:regarder, {given}, loc:{THING}") == {f"Marie {clitic}y regarde."}
    assert say(f"HEAD:informer, {given}, iii:{THING}") == {f"Marie {clitic}en informe."}


@pytest.mark.parametrize("indirect", PRONOUNS)
def test_indirect_with_y_and_with_en(say, indirect):
    given = f"HEAD:parler, {MARIE}, iii:{PRONOUNS[indirect]}"
    with_en = "m'en,t'en,nous en,vous en,lui en,lui en,leur en,leur en,s'en"
    with_y = (
        "m'y parle,t'y parle,nous y parle,vous y parle,lui parle là-bas,lui parle là-bas,"
        "leur parle là-bas,leur parle là-bas,s'y parle"
    )
    assert say(f"{given}, ii:{THING}") == {f"Marie {column(with_en, indirect)} parle."}
    assert say(f"{given}, loc:{THING}") == {f"Marie {column(with_y, indirect)}."}


@pytest.mark.parametrize("direct", BOTH)
@pytest.mark.parametrize("indirect", ["1s", "2s", "1p", "2p", "3m", "3f", "3mp", "3fp"])
def test_pairs_in_the_imperative(say, direct, indirect):
    given = f"HEAD:donner, ii:{PRONOUNS[direct]}, iii:{PRONOUNS[indirect]}, illocution:order"
    after = column("moi,toi,nous,vous,lui,lui,leur,leur", indirect)
    assert say(given) == {f"Donne-{column(DIRECT, direct)}-{after}."}
    assert say(f"{given}, neg:yes") == {f"Ne {column(BOTH[direct], indirect)} donne pas."}


@pytest.mark.parametrize(
    ("features", "text"),
    [
        (f"HEAD:parler, {MARIE}, ii:{THING}, loc:{THING}", "Marie y en parle."),
        (f"HEAD:penser, {MARIE}, ii:{THING}, loc:{THING}", "Marie y pense là-bas."),
        (f"HEAD:penser, {MARIE}, ii:[HEAD:pro]", "Marie pense à lui."),
        (f"HEAD:parler, {MARIE}, ii:[HEAD:you]", "Marie parle de toi."),
        (
            f"HEAD:parler, {MARIE}, ii:{THING}, iii:[HEAD:you], loc:{THING}",
            "Marie t'en parle là-bas.",
        ),
        (f"HEAD:donner, {MARIE}, ii:{THING}, iii:[HEAD:you], loc:{THING}", "Marie te l'y donne."),
        (f"HEAD:se_souvenir, {MARIE}, ii:{THING}, tense:perfect", "Marie s'en est souvenue."),
        (f"HEAD:téléphoner, {MARIE}, ii:[idref:1], tense:perfect", "Marie s'est téléphoné."),
        (f"HEAD:aller, {MARIE}, loc:{THING}, tense:conditional", "Marie irait là-bas."),
        (f"HEAD:dormir, {MARIE}, loc:[HEAD:you]", "Marie dort chez toi."),
        (f"HEAD:aller, loc:{THING}, illocution:order", "Vas-y."),
        (f"HEAD:parler, ii:{THING}, illocution:order", "Parles-en."),
        (f"HEAD:parler, ii:{THING}, iii:{PRONOUNS['1s']}, illocution:order", "Parle-m'en."),
        (f"HEAD:mettre, ii:{THING}, loc:{THING}, illocution:order", "Mets-l'y."),
        ("HEAD:présenter, ii:[HEAD:you], iii:[HEAD:pro], diathesis:passive", "Tu lui es présenté."),
    ],
)
def test_other_combinations(say, features, text):
    assert say(features) == {text}
