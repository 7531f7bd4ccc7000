"""Decode text that is not Unicode: by the encoding that the user named, or as Western text."""

import codecs
import re

from elvex2pl.errors import NOWHERE, Diagnostic, ElvexError, Span
from elvex2pl.reporting.notices import warn

RESAVE = "Save the file as plain text in UTF-8."
_NAME_IT = "Save the file in UTF-8, or name its encoding, as in --encoding cp1250."

# Signs that a line which is not UTF-8 is not Western text either.
_NOT_WESTERN = (
    rb"[\x81\x8d\x8f\x90\x9d]"  # bytes that Windows-1252 lacks
    rb"|[\xc0-\xff]{4}"  # a whole word of accented letters
    rb"|[a-z][\x8e\x82]"  # the e acute of Mac Roman and of DOS
    rb"|[\xc2-\xc5\xd0\xd1][\x80-\xbf]|\xe2[\x80-\x8a][\x80-\xbf]"  # the commonest UTF-8
    rb"|[a-z][\xc2\xc3]|\xe2[\x80\x86-\x88]"  # the same, cut short
)
# Any other character of UTF-8 is such a sign too, unless it can be a letter and its punctuation.
_PUNCTUATION = frozenset(b"\x85\x91\x92\x93\x94\x96\x97\xa0\xab\xae\xbb")

_ALPHABETS = tuple(
    map(
        frozenset,
        (
            "àâæçéèêëîïôœùûüÿ",  # French
            "äöüßéëïèó",  # German and Dutch
            "áéíóúüñ",  # Spanish
            "áâãàçéêíóôõúü",  # Portuguese
            "àçèéìíïòóùúü",  # Italian and Catalan
            "åæøäöéüóòô",  # Scandinavian
            "áðéíóúýþæö",  # Icelandic
            "äöõüšž",  # Finnish and Estonian
        ),
    )
)
_SIGNS = "£¥¦¨¬¯±¶¼½¾×÷¤§¢¸¡¿³¹ªºµ"
_WORD = rf"(?:[^\W\d_]|[{_SIGNS}])+"
# What the letters of other code pages become, in places where Western words do not have them.
_ODD_SPELLING = (
    rf"\w[a-zà-ÿ][{_SIGNS}]+[a-zà-ÿ]|[£¥¦¯¼¾³¹ª][a-zà-ÿ]{{2}}|[a-zà-ÿ]{{3}}[³¹¶¼¾±¿]"
    r"|[a-zà-ÿ][ŸŒ]|^Ÿ|[œŒ](?:[ræwpk]|ci|$)|ñ[b-df-hj-np-tv-z]"  # Polish
    r"|ì[b-df-hj-np-tv-z]|[Øø]í|^È[aeiou]|è[aou]"  # Czech and its neighbours
    r"|^Ý[lnsz]|þ[klt]|ý.*ý|[a-z]{3}ý$|õ$"  # Turkish and Hungarian
    r"|^[À-ÿ]{3}$"  # other scripts
)


def known_encoding(name: str) -> str | None:
    """Give Python's name for an encoding, or None for those that are recognised anyway."""
    try:
        found = codecs.lookup(name).name
        if found.startswith(("utf-16", "utf-32")):
            return None
        if all(chr(code) == bytes([code]).decode(found) for code in (*b"\n\x1b+\\~", *b"az09")):
            return found
    except (LookupError, ValueError):
        pass
    fix = "Name one that extends ASCII, such as cp1250, iso-8859-7, koi8-r, mac-roman or shift-jis."
    raise ElvexError(Diagnostic(NOWHERE, f"the encoding {name!r} cannot be read", fix=fix))


def named_text(data: bytes, encoding: str, span: Span) -> str:
    """Decode lines, the first of which is at ``span``."""
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = span.line + len((data[: error.start] + b".").splitlines()) - 1
        message = f"this line is not in {encoding}"
        raise ElvexError(Diagnostic(Span(span.file, line), message, fix=_NAME_IT)) from None


class NarrowLines:
    """Decodes line by line, since files that were joined or edited mix encodings."""

    def __init__(self, name: str, encoding: str | None = None) -> None:
        self._name, self._encoding = name, encoding
        self._has_utf8 = self._warned_of_mixture = self._warned_of_guess = False
        self._first_other: tuple[int, str] | None = None

    def decoded(self, line: bytes, number: int) -> str:
        try:
            text = line.decode()
            self._has_utf8 |= not text.isascii()
        except UnicodeDecodeError:
            span = Span(self._name, number)
            if self._encoding:
                text = named_text(line, self._encoding, span)
            else:
                text = self._guessed(line.removeprefix(codecs.BOM_UTF8), span)
            self._first_other = self._first_other or (number, text.rstrip("\r\n"))
        if self._has_utf8 and self._first_other and not self._warned_of_mixture:
            self._warned_of_mixture = True
            number, shown = self._first_other
            encoding = self._encoding or "Windows-1252"
            message = f"this line is read as {encoding}, although others are in UTF-8"
            warn(Diagnostic(Span(self._name, number), message, "warning", shown, RESAVE))
        return text

    def _guessed(self, line: bytes, span: Span) -> str:
        signs = (sign.encode() for sign in line.decode(errors="ignore"))
        if re.search(_NOT_WESTERN, line) or any(set(sign[1:]) - _PUNCTUATION for sign in signs):
            message = "this line is not in UTF-8, UTF-16, Windows-1252 or Latin-1"
            raise ElvexError(Diagnostic(span, message, fix=_NAME_IT)) from None
        text = line.decode("cp1252")
        if not self._warned_of_guess and (word := _implausible_word(text)):
            self._warned_of_guess = True
            message = f"this file is read as Windows-1252, which gives the unlikely word {word}"
            warn(Diagnostic(span, message, "warning", fix=_NAME_IT))
        return text


def _implausible_word(text: str) -> str | None:
    """Find a word that no Western language would spell so."""
    for word in re.findall(_WORD, text):
        if not word.isascii():
            accented = set(re.findall("[ß-öø-ÿœšž]", word.lower()))
            if re.search(_ODD_SPELLING, word) or not any(map(accented.issubset, _ALPHABETS)):
                return str(word)
    return None
