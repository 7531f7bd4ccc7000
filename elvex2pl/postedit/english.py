"""Finish English text: *a* or *an* by sound, the possessive, punctuation and capitals."""

import re
from collections.abc import Sequence
from functools import lru_cache
from unicodedata import normalize

from elvex2pl.postedit.sentences import assemble
from elvex2pl.postedit.words import Word

FEATURES = ("onset", "number")
"""``onset:vowel`` or ``onset:consonant`` on an entry overrules the guess from its spelling."""

_ARTICLES = frozenset({"a", "an", "A", "An"})
_CLITICS = frozenset({"'s", "’s", "'", "n't", "'ll", "'re", "'ve", "'d", "'m"})
_EDITED = _ARTICLES | _CLITICS | {"on"}
_CONTRACTS = re.compile("do|does|did|is|are|was|were|has|have|had|will", re.IGNORECASE)
_BEFORE_SENTENCE = frozenset({".", "!", "?", ":", "“", '"', "("})
_NEVER_AFTER_ARTICLE = frozenset({"and", "or", "is", "are", "as", "at", "of", "if", "in", "on"})

_DATE_OPENERS = {
    "": r"(?:today|tonight|tomorrow|yesterday|now|soon|later|next|last|this|every|all"
    r"|on|in|at|by|before|after|during|until|since|from)\b|.* ago$",
    "at": r"\d\d?(?::\d\d|(?:\.\d\d)? ?(?:[ap]\.?m\b|o'clock))|(?:noon|midnight|night|dawn)\b",
    "in": r"(?:(?:january|february|march|april|may|june|july|august|\w+[mo]ber"
    r"|spring|summer|autumn|winter)(?: \d{4})?|\d{4}|the (?:morning|afternoon|evening))$",
}

_VOWEL_SOUND = re.compile(
    r"""
      h(?:our|onest|onou?r|eir|ors[ ]d)
    | x(?:-|\b|mas|box) | yt
    | un(?:in|im|id(?!i)|ir|iss|ill|ign)
    | (?! e[uw] | onc?e\b | one(?:s|self|ness|time)\b | oui | u\b
        | u(?:ni|nan(?:im)|[bcfgklrstv][aeiou]|kr) ) [aeiou]
    """,
    re.VERBOSE,
)
_VOWEL_LETTERS = frozenset("AEFHILMNORSX")
_SPELLED_OUT = re.compile(
    "FAQ|H(?:IV|OA)|L(?:ED|SE)|M(?:IT|OT)|NYU|R(?:AF|OI)|S(?:EO|OS|UV)|U.{,3}"
)
_FIRST_TOKEN = re.compile(r"\d[\d,]*|[^\W\d_]+")
_SAID_AS_WORD = re.compile(r"(?:[^AEIOU]|[FS]L|FR|S[CHKMNPTW]R?)?[AEIOUY]+[A-Z]+|[A-Z]{6,}")


def finish(words: Sequence[Word], capital: bool = False) -> str:
    edited = list(words)
    for index, word in enumerate(words):
        if word.text not in _EDITED:
            continue
        if word.text == "on":
            if word.category == "date_prep" and index + 1 < len(words):
                edited[index] = word._replace(text=date_opener(words[index + 1].text))
        elif word.text in _CLITICS:
            if index and (word.text != "'" or words[index - 1].text.endswith("s")):
                edited[index] = _attached(word, words[index - 1])
        elif _is_article(words, index):
            vowel = _opens_with_vowel(words[index + 1 : index + 4])
            edited[index] = word._replace(text=word.text[0] + "n" * vowel)
    return assemble([word for word in edited if word.text], capital=capital)


def contracted(words: Sequence[Word]) -> list[Word]:
    """Write *does not* as *doesn't*, which users of Elvex's filter expect."""
    edited: list[Word] = []
    for word in words:
        if word.text == "not" and edited and _CONTRACTS.fullmatch(edited[-1].text):
            auxiliary = edited.pop()
            word = auxiliary._replace(text=auxiliary.text.replace("ill", "o") + "n't")
        edited.append(word)
    return edited


def date_opener(text: str) -> str:
    """The word before a time: *on 18 March*, *at noon*, *in 2019*, and none for *tomorrow*."""
    for opener, pattern in _DATE_OPENERS.items():
        if re.match(pattern, text, re.IGNORECASE):
            return opener
    return "on"


def _attached(clitic: Word, host: Word) -> Word:
    """A plural in *s* takes the bare apostrophe: *the teachers' car*, but *James's car*."""
    bare = clitic.text[1:] == "s" and host.text[-1] == "s" and host.features.get("number") == "pl"
    return clitic._replace(text=clitic.text[0] if bare else clitic.text, glued=True)


def _is_article(words: Sequence[Word], index: int) -> bool:
    """Tell the article from the letter in *vitamin A is* and *from a to z*."""
    if index + 1 == len(words):
        return False
    following = words[index + 1]
    if following.glued or following.text in _NEVER_AFTER_ARTICLE or following.text in ",;:.!?)":
        return False
    if words[index].text[0] == "a":
        return True
    opens = index == 0 or words[index - 1].text in _BEFORE_SENTENCE
    return opens and words[index].category.lower() in ("", "det", "d", "art", "article")


def _opens_with_vowel(words: Sequence[Word]) -> bool:
    for word in words:
        if onset := word.features.get("onset"):
            return onset == "vowel"
        if (vowel := _sounds_like_vowel(word.text)) is not None:
            return vowel
    return False


@lru_cache(maxsize=4096)
def _sounds_like_vowel(text: str) -> bool | None:
    """None is for text with no letter or digit, such as an opening bracket."""
    found = _FIRST_TOKEN.search(text)
    if not found:
        return None
    token = found[0]
    if token[0].isdigit():
        return _number_opens_with_vowel(token)
    spelled = token.isupper() and (
        _SPELLED_OUT.fullmatch(token) or not _SAID_AS_WORD.fullmatch(token)
    )
    if token.isascii() and (spelled or len(token) == 1 or re.match("[a-z][A-Z]|mp$|nth$", token)):
        return token[0].upper() in _VOWEL_LETTERS
    plain = normalize("NFD", text[found.start() :].lower()).replace("œ", "e").replace("æ", "e")
    return bool(_VOWEL_SOUND.match(plain))


def _number_opens_with_vowel(token: str) -> bool:
    """Eight, eleven and eighteen do. Four digits without a comma are read as a year is."""
    digits = token.replace(",", "")
    if digits[0] == "8":
        return True
    return digits[:2] in ("11", "18") and (len(digits) % 3 == 2 or len(token) == len(digits) == 4)
