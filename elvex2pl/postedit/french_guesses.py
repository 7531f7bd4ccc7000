"""What post-editing must know of a French word: from its entry if that tells, else by spelling."""

import re
from collections.abc import Sequence
from functools import lru_cache

from elvex2pl.postedit.words import Word


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


ELIDED_FORMS = word_set("c ç d j l m n s t qu jusqu lorsqu puisqu quoiqu quelqu")

_VOWELS = frozenset("aàâäæeéèêëiîïoôöœuùûü")

# How the words with an aspirated h begin; $ marks the end of a word. Any other h is mute.
_ASPIRATED_STARTS = """
    hâ hach hack hadd hadj hagard hai haï(?!t) hal(?!ein|lu|lali|tè|té|ieu|og|oph) ham(?!eç) han
    happ haqu har(?!mo|pagon) hasard hasch hau hav hay heaume hein$ hél(?:er|é|a|ant)s?$ hèl henn
    héraut hère hériss herni héron héros$ hers hertz hêtr heurt hibou hic$ hick hide hiérar hippie
    hip- hiss hit hobb hobereau hoch hock hol[dàl] homard hong honni hont hool hoqu horde horion
    hormis hors hot(?!e) hou hu(?:a|é|er$|e$|es$|ent$) hub huch huguenot huit hul
    hum(?:er|e|é|ait|ent)$ hun[es]?$ hupp hure$ hurl hurra huron husk huss hutt"""
_ASPIRATED = re.compile("|".join(_ASPIRATED_STARTS.split()))
_NO_ELISION = re.compile(r"onz(?:e|ièmes?)$|ouis?$|ouistitis?$|uhlans?$|ulul")
_VOWEL_Y = re.compile(r"y(?:$|eux$|euse|[^aeiouéèâ])")

# Categories, as this project's grammar and others name them.
_NAMES = word_set("name literal np propn proper proper_noun propernoun")
_ARTICLES = re.compile(r"det|art|d$|rel|date_article", re.IGNORECASE)
_PRONOUNS = re.compile(r"cl|pro(?!p)|.*clitic", re.IGNORECASE)
_VERBS = re.compile(r"v$|v_|verb|aux", re.IGNORECASE)
_NOUNS = re.compile(r"n$|nc$|noun|nom|.*_noun|adj|a$", re.IGNORECASE)

# In plain text, only spelling tells "de le scier" from "du menuisier".
_INFINITIVE = re.compile(
    r"""(?: .{2,}(?<!i)er | .+(?<![ao])[iï]r | .*(?:[cdlr]ev|[lu]?v|[ae]l+|se)oir
          | .*(?:fier|plier|blier|(?:cop|[cpt]r|tud|péd|préc|soc|merc|grac|env|var|mar|rel)ier)
          | .*(?:faire|traire|plaire|uire|[dl]ire|crire|ndre|[eo]rdre|oudre|ttre|[aî]ître|vivre)
          | .*(?:suivre|rompre|vaincre|clure|clore|phier|[cs]ilier|dédier|gocier|encier|gédier)
          | boire | croire | taire | rire | frire
          | (?:re|ma)?nier | scier | (?:ral|dé)?lier | vouloir )$""",
    re.VERBOSE,
)
_LIKE_INFINITIVES = word_set(
    """berger boucher boulanger cancer cher clocher cuir danger déjeuner délire désir désordre
    devoir dîner foyer gendre goûter laser lavoir leader léger loisir loyer maître meurtrier
    moindre passager plaisir plancher poster potager pouvoir reporter réservoir rocher sablier
    saphir scanner soupir souvenir tablier tir traître verger baiser bûcher cocher conseiller
    contraire contremaître designer gangster greffier joker lever manager méandre noyer peuplier
    plaidoyer poker revolver savoir scooter souper sucrier super supporter"""
)
_OBJECT_CLITICS = word_set("lui leur y en")
_COPULAS = re.compile(r"(?:est|était|étaient|eût|en)(?:$|-)")
_AUXILIARIES = word_set("a avait aura aurait allait")
_NOT_NOUNS = word_set(
    """a à ai as au aux avait avant avec aussi alors après aujourd'hui autant elle elles en encore
    entre est et était étaient hier ici il ils on ont ou où un une y"""
)
_PLURAL_DETERMINERS = word_set("les des aux ces mes tes ses nos vos leurs quelques plusieurs")
_SINGULAR_DETERMINERS = word_set("le un ce du au mon ton son notre votre leur quel chaque")
_DEGREES = word_set("très si plus moins trop assez aussi bien")

_DAY = re.compile(
    r"(?:(?:lun|mar|mercre|jeu|vendre|same)di|dimanche)(?! prochain| dernier)|\d\d?(?:er)?[ /.]"
)
_HOUR = re.compile(r"\d\d? ?(?:h|:)|midi|minuit")
_PERIOD = re.compile(r"\d{4}$|(?:janvier|février|mars|avril|mai|juin|juillet|août|\w+[mo]bre)\b")


def opens_with_vowel(word: Word) -> bool:
    """Tell whether the word before this one is elided or linked to it."""
    if h := word.features.get("h"):
        return h != "aspirated" and (word.text[0] in "hHyY" or _vowel_by_spelling(word.text))
    return _vowel_by_spelling(word.text)


@lru_cache(maxsize=4096)
def _vowel_by_spelling(text: str) -> bool:
    word = re.split(r"[\s']", text.lower(), maxsplit=1)[0]
    if word[:1] == "h":
        return len(word) > 1 and word[1] in _VOWELS | {"y"} and not has_aspirated_h(word)
    if word[:1] == "y":
        return bool(_VOWEL_Y.match(word))
    return word[:1] in _VOWELS and not _NO_ELISION.match(word)


def has_aspirated_h(word: str) -> bool:
    return bool(_ASPIRATED.match(word.lower()))


def is_name(word: Word, first: bool) -> bool:
    """A capital inside a sentence marks a name, as in *La Haye*."""
    return word.category.lower() in _NAMES or (word.text[0].isupper() and not first)


def is_article(words: Sequence[Word]) -> bool:
    """Tell the article of *de le chien* from the pronoun of *de le regarder*.

    ``words`` are the *le* or *les* and what follows it.
    """
    word, *after = words
    if word.category.lower() in _NAMES or _PRONOUNS.match(word.category) and len(word.text) < 4:
        return False
    if _ARTICLES.match(word.category) or word.text not in ("le", "les"):
        return True
    if not after or not after[0].text[0].isalnum() and after[0].text not in '«"(':
        return False
    following = after[0]
    if _VERBS.match(following.category) or following.text in _OBJECT_CLITICS:
        return False
    if _NOUNS.match(following.category):
        return True
    return not _is_infinitive(following.text, plural=word.text == "les")


def _is_infinitive(text: str, plural: bool) -> bool:
    """A noun after *les* would end in *s*, so only the singular needs the list of nouns."""
    if not text.islower() or not _INFINITIVE.match(text):
        return False
    return plural or text not in _LIKE_INFINITIVES


def ce_before_vowel(word: Word, following: Word) -> str | None:
    """*cet arbre*, *c'est*, *ç'a été*, and *ce à quoi* unchanged."""
    if _ARTICLES.match(word.category):
        return "cet"
    if _COPULAS.match(following.text):
        return "c'"
    if following.text in _AUXILIARIES:
        return "ç'"
    return None if following.text in _NOT_NOUNS or following.text.startswith("auq") else "cet"


def precedes_singular_noun(following: Word, before: Sequence[Word]) -> bool:
    """*un bel arbre*, but *beau à voir* and *de vieux arbres*."""
    if following.text in _NOT_NOUNS or following.features.get("number") == "pl":
        return False
    previous = next((w.text.lower() for w in reversed(before) if w.text not in _DEGREES), "")
    if previous in _PLURAL_DETERMINERS:
        return False
    if _NOUNS.match(following.category):
        return following.features.get("number") == "sg" or not _looks_plural(following, previous)
    if following.category.lower() in _NAMES:
        return True
    opens = previous in _SINGULAR_DETERMINERS or not following.category and not previous
    return opens and not _looks_plural(following, previous)


def _looks_plural(word: Word, previous: str) -> bool:
    return word.text[-1] in "sx" and previous not in _SINGULAR_DETERMINERS


def date_opener(text: str) -> str:
    """The word before a time: *le 18 mars*, *à midi*, *en 2019*, and none for *demain*."""
    text = text.lower()
    for pattern, opener in ((_HOUR, "à"), (_DAY, "le"), (_PERIOD, "en")):
        if pattern.match(text):
            return opener
    return ""
