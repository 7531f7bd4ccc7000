"""Finish English text: *a* or *an* by sound, the possessive, punctuation and capitals."""

import re
from collections.abc import Sequence

from elvex2pl.postedit.conditions import GLUED, VERBATIM, among, following, has, matches, preceding
from elvex2pl.postedit.letters import SIGN
from elvex2pl.postedit.rewriting import Finisher
from elvex2pl.postedit.rules import Attach, Language, Respell, Time, Times
from elvex2pl.postedit.words import Word

FEATURES = ("onset", "number")
"""``onset:vowel`` or ``onset:consonant`` on an entry overrules the guess from its spelling."""

_END = "(?![A-Za-zÀ-ÖØ-öø-ɏ])"
_VOWEL = "[aeiouà-æè-ïò-öø-üāăąēĕėęěĩīĭįōŏőœũūŭůűų]"

_SPELLED_OUT = "FAQ | H(?:IV|OA) | L(?:ED|SE) | M(?:IT|OT) | NYU | R(?:AF|OI) | S(?:EO|OS|UV)"
_SAID_AS_WORD = "(?:[B-DF-HJ-NP-TV-Z]|[FS]L|FR|S[CHKMNPTW]R?)? [AEIOUY]+[A-Z]+ | [A-Z]{6,}"
SAID_AS_LETTERS = matches(
    "text",
    rf"""{SIGN}* (?=[A-Za-z]+{_END})
         (?: (?=[A-Z]+{_END}) (?! (?:{_SAID_AS_WORD}){_END} ) | [a-z][A-Z]
           | (?:{_SPELLED_OUT} | U[A-Z]{{0,3}} | [a-z] | mp | nth){_END} )""",
)

# Eight, eleven and eighteen open with a vowel. Four digits without a comma are read as a year is.
VOWEL_SOUND = matches(
    "lower",
    rf"""{SIGN}*
         (?: 8 | 1[18] (?:(?:,?\d\d\d)*|\d\d) (?!,?\d)
           | h(?:our|onest|onou?r|eir|ors\sd) | x(?:{_END}|mas|box) | yt
           | un(?:in|im|id(?!i)|ir|iss|ill|ign)
           | (?! e[uw] | onc?e{_END} | one(?:s|self|ness|time){_END} | oui | u{_END}
               | u(?:ni|nanim|[bcfgklrstv]{_VOWEL}|kr) ) {_VOWEL} )""",
)
BEFORE_VOWEL = following(
    among("onset", "vowel")
    | ~has("onset") & SAID_AS_LETTERS & matches("lower", SIGN + "*[aefhilmnorsx]")
    | ~has("onset") & ~SAID_AS_LETTERS & VOWEL_SOUND,
    skipping=~has("onset") & matches("text", SIGN + "*$"),
)

# The article, and not the letter in "vitamin A is" and "from a to z".
ARTICLE = following(
    ~GLUED & (VERBATIM | ~among("text", "and or is are as at of if in on , ; : . ! ? ) !?"))
) & (
    among("text", "a an")
    | among("text", "A An")
    & matches("category", "(?:det|d|art|article)?$")
    & ~preceding(~among("text", '. ! ? : “ " ('))
)

_TIMES = Times(
    "on",
    "date_prep",
    (
        Time("", r"(?:next|last|this|every)\s | .*\sago$"),
        Time(
            "",
            rf"""(?: today|tonight|tomorrow|yesterday|now|soon|later|next|last|this|every|all
                   | on|in|at|by|before|after|during|until|since|from ){_END}""",
            parsed=False,
        ),
        Time(
            "at",
            rf"""\d\d? (?: :\d\d | (?:\.\d\d)? \s? (?:[ap]\.?m{_END}|o'clock) )
               | (?:noon|midnight|night|dawn){_END}""",
        ),
        Time(
            "in",
            r"""(?: (?: january|february|march|april|may|june|july|august|\w+[mo]ber
                      | spring|summer|autumn|winter ) (?:\s\d{4})?
                  | \d{4} | the\s(?:morning|afternoon|evening) )$""",
        ),
    ),
)

_ENDS_IN_S = matches("text", ".*s$")
_RULES = (
    *_TIMES.rules(),
    # The teachers' car, but James's car.
    Respell({"'s": "'", "’s": "’"}, preceding(_ENDS_IN_S & among("number", "pl")), "preceding"),
    Attach("(?:['’]s|n't|'(?:ll|re|ve|d|m))$"),
    Attach("'$", preceding(_ENDS_IN_S)),
    Respell({"a": "an"}, BEFORE_VOWEL & ARTICLE),
    Respell({"an": "a"}, ~BEFORE_VOWEL & ARTICLE),
)

LANGUAGE = Language((_RULES,), _TIMES)
finish = Finisher(LANGUAGE).finish

_CONTRACTS = re.compile("do|does|did|is|are|was|were|has|have|had|will", re.IGNORECASE)


def contracted(words: Sequence[Word]) -> list[Word]:
    """Write *does not* as *doesn't*, which users of Elvex's filter expect."""
    edited: list[Word] = []
    for word in words:
        if word.text == "not" and edited and _CONTRACTS.fullmatch(edited[-1].text):
            auxiliary = edited.pop()
            word = auxiliary.spelt(auxiliary.text.replace("ill", "o") + "n't")
        edited.append(word)
    return edited
