"""Finish French text: elision, contraction, forms before a vowel, hyphens and capitals.

Each word sees its neighbour's final form: *de le arbre* becomes *de l'arbre*, and leaves nothing
to contract.
"""

from elvex2pl.postedit import french_guesses as guess
from elvex2pl.postedit.conditions import (
    CAPITALISED,
    GLUED,
    LOWER_CASE,
    VERBATIM,
    among,
    following,
    matches,
    preceding,
)
from elvex2pl.postedit.letters import LETTER
from elvex2pl.postedit.rewriting import Finisher
from elvex2pl.postedit.rules import (
    Attach,
    Contract,
    Fuse,
    Language,
    Respell,
    Split,
    Substitute,
    Time,
    Times,
)

FEATURES = ("h", "number", "article")
"""``h:aspirated`` or ``h:mute`` on an entry overrules the guess from its spelling. A name with
``article:contracts`` lets its *Le* or *Les* contract."""

_TIMES = Times(
    "le",
    "date_article",
    (
        Time("à", r"\d\d?\s?[h:] | midi | minuit"),
        Time(
            "le",
            r"""(?:(?:lun|mar|mercre|jeu|vendre|same)di|dimanche) (?!\sprochain|\sdernier)
              | \d\d?(?:er)?[\s/.]""",
        ),
        Time(
            "en",
            rf"""\d{{4}}$
               | (?:janvier|février|mars|avril|mai|juin|juillet|août|[a-zé]+[mo]bre)(?!{LETTER})""",
        ),
        Time("", "", parsed=False),
    ),
)

_WORDS = (
    Fuse(GLUED & matches("text", LETTER) & preceding(matches("text", f".*{LETTER}$"))),
    Substitute(r".*\d\.\d", ".", ",", among("category", "numeral")),
    *_TIMES.rules(),
    # "Parce que" and its like are edited at their spaces too.
    Split(
        LOWER_CASE
        & matches("text", r"\s*\S+\s+\S")
        & ~among("category", "name literal numeral")
        & ~preceding(among("category", _TIMES.category))
    ),
)

_ELISIONS = {
    word: word[:-1] + "'"
    for word in ("de", "je", "la", "le", "me", "ne", "que", "se", "te")
    + ("jusque", "lorsque", "puisque", "quoique")
}
_ELIDED = [*dict.fromkeys(_ELISIONS.values()), "c'", "ç'", "quelqu'"]
_AFTER_A = {"le": "au", "les": "aux", "lequel": "auquel"} | {
    "lesquels": "auxquels",
    "lesquelles": "auxquelles",
}
_AFTER_DE = {"le": "du", "les": "des", "lequel": "duquel", "des": "de", "du": "de"} | {
    "lesquels": "desquels",
    "lesquelles": "desquelles",
}
_CONTRACTIONS = {("de", article): new for article, new in _AFTER_DE.items()} | {
    (start + "à", article): start + new
    for start in ("", "qu'", "jusqu'")
    for article, new in _AFTER_A.items()
}

# A capital inside a sentence marks a name, as in "La Haye".
ADAPTS = ~guess.NAME & ~(CAPITALISED & preceding(~among("text", ". ! ? : «")))
BEFORE_VOWEL = following(~GLUED & guess.VOWEL) & ADAPTS
CONTRACTING_NAME = among("article", "contracts") & matches("lower", r"les?\s.")

_JOINS = (
    # Parle-t-il, parles-en, donne-m'en.
    Attach("-(?:ils?|elles?|on)$", preceding(matches("text", ".*[aec]$")), link="-t"),
    Attach(
        "-(?:y|en)$",
        preceding(~VERBATIM & matches("text", ".*[ae]$") & ~among("text", "-le -la")),
        link="s",
    ),
    Contract(
        {
            (pronoun, "-" + adverb): f"{pronoun[:2]}'{adverb}"
            for pronoun in ("-moi", "-toi", "-le", "-la")
            for adverb in ("y", "en")
        },
        following(~VERBATIM & among("text", "-y -en")),
    ),
    Attach("-" + LETTER),
    Contract(_CONTRACTIONS, following(~GLUED & (CONTRACTING_NAME | guess.ARTICLE)) & ADAPTS),
    Respell(_ELISIONS, BEFORE_VOWEL & ~(GLUED & preceding(among("text", "-"))), "following"),
    Respell({"si": "s'"}, following(among("text", "il ils")) & BEFORE_VOWEL, "following"),
    Respell({"quelque": "quelqu'"}, following(among("text", "un une")) & BEFORE_VOWEL, "following"),
    # Cet arbre, c'est, ç'a été, and "ce à quoi" unchanged.
    Respell({"ce": "cet"}, guess.DETERMINER & BEFORE_VOWEL),
    Respell({"ce": "c'"}, following(guess.COPULA) & BEFORE_VOWEL, "following"),
    Respell({"ce": "ç'"}, following(guess.AUXILIARY) & BEFORE_VOWEL, "following"),
    Respell({"ce": "cet"}, BEFORE_VOWEL & following(~guess.NOT_NOUN & ~matches("text", "aux?q"))),
    Respell({"ma": "mon", "ta": "ton", "sa": "son"}, BEFORE_VOWEL),
    Respell(
        {"beau": "bel", "nouveau": "nouvel", "vieux": "vieil", "fou": "fol", "mou": "mol"},
        BEFORE_VOWEL & guess.BEFORE_SINGULAR_NOUN,
    ),
    Respell(
        {form: form for word in _ELIDED for form in (word, word[:-1] + "’")}, touching="following"
    ),
)

LANGUAGE = Language((_WORDS, _JOINS), _TIMES, spaced=among("text", "? ! : ; « »"))
finish = Finisher(LANGUAGE).finish
