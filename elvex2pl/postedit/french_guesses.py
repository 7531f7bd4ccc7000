"""What post-editing must know of a French word: from its entry if that tells, else by spelling."""

import re
from collections.abc import Sequence
from functools import lru_cache

from elvex2pl.postedit.words import Word

ELIDED_FORMS = frozenset("c ç d j l m n s t qu jusqu lorsqu puisqu quoiqu quelqu".split())

_VOWELS = frozenset("aàâäæeéèêëiîïoôöœuùûü")

# The beginnings of words whose h is aspirated. Any other h is taken to be mute.
_ASPIRATED = re.compile(
    r"""h(?:
      [aâ](?: ble | ch | ck | dd | gard | i(?!ku) | ï(?!t) | ll(?!u|a) | l(?:te(?!r)|o$|os$|er$|et|age) | m(?!e[çc]|am)
            | n | pp | qu | r(?!m|pag) | sard | sch | [tv](?!an) | ub | u[st] | yon | ik | le$ | lé )
    | e(?: aume | in$ | nn | nri(?=ette)x | rn(?:ie) | rs | tr | ur(?:t) | avy )
    | é(?: ler | le | raut | riss | ron | ros$ )
    | è(?: le ) | ê(?: tr )
    | i(?: bou | c$ | de[u] | érarch | ndi | p[p-] | ss | t )
    | o(?: bb | ch | ck | l[dàl] | mard | ng | nn[i] | nt | o | qu | rde | rmis | rs | t | u | ckey )
    | u(?: ard | bl | ch | e$ | ée | er$ | gue?no | it(?!r) | l[uo] | mer$ | n[es]?$ | pp | rl | ron | ss | tt )
    )""",
    re.VERBOSE,
)
_NO_ELISION = re.compile(r"onz(?:e|ièmes?)$|ouis?$|ouistitis?$|uhlans?$|ulul")
_VOWEL_Y = re.compile(r"y(?:$|eux$|euse|[^aeiouéèâ])")

_NAMES = frozenset({"name", "literal", "np", "propn", "proper", "proper_noun", "propernoun"})
_ARTICLES = re.compile(r"det|art|d$|rel|date_article", re.IGNORECASE)
_PRONOUNS = re.compile(r"cl|pro(?!p)|.*clitic", re.IGNORECASE)
_VERBS = re.compile(r"v$|v_|verb|aux", re.IGNORECASE)
_NOUNS = re.compile(r"n$|nc$|noun|nom|.*_noun|adj|a$", re.IGNORECASE)

_INFINITIVE = re.compile(
    r".{2,}er$|.+[iï]r$|.*(?:[aoeu]ire|[^aeiou]ire|dre|ttre|[aîo]?[îê]tre|ivre|pre|cre|clure)$"
)
_NOT_INFINITIVE = re.compile(
    r""".*(?:[^cdfilnprtvy]ier|[cnstv]ier|aire|oire|mètre)$
    | (?:boucher|boulanger|berger|cahier|calendrier|cancer|caractère|cidre|clocher|cadre|cuir|danger
       |dernier|désir|déjeuner|dîner|devoir|fer|foyer|gendre|goûter|laser|livre|loisir|loyer|maître
       |meurtrier|miroir|mouchoir|couloir|comptoir|tiroir|trottoir|rasoir|manoir|noir|soir|nôtre
       |navire|ouvrier|papier|pompier|pilier|soulier|collier|plaisir|plancher|poster|potager|pouvoir
       |prêtre|propre|rocher|saladier|soupir|sourire|souvenir|sucre|tablier|tir|traître|vampire|ver
       |verger|cuivre|désordre|léger|cher|passager|leader|reporter|délire|pire|moindre)$""",
    re.VERBOSE,
)
_INFINITIVES = re.compile(
    r""".*(?:faire|traire|plaire|[^s]cier(?<!sorcier)(?<!policier)(?<!financier)(?<!glacier))$
    | (?:boire|croire|taire|nier|renier|manier|scier|convier|dévier|châtier|rassasier)$""",
    re.VERBOSE,
)
_OBJECT_CLITICS = frozenset({"lui", "leur", "y", "en"})
_COPULAS = re.compile(r"est$|étai(?:t|ent)$|eût$|en$|est-|était-")
_AUXILIARIES = frozenset({"a", "avait", "aura", "aurait", "allait"})
_NOT_NOUNS = frozenset(
    """a à ai as au aux avait avant avec aussi alors après aujourd'hui autant elle elles en encore
    entre est et était étaient hier ici il ils on ont ou où un une y""".split()
)
_PLURAL_DETERMINERS = frozenset(
    "les des aux ces mes tes ses nos vos leurs quelques plusieurs deux trois".split()
)
_SINGULAR_DETERMINERS = frozenset("le un ce du au mon ton son notre votre leur quel chaque".split())
_DEGREES = frozenset("très si plus moins trop assez aussi bien".split())

_DAY = re.compile(
    r"(?:(?:lun|mar|mercre|jeu|vendre|same)di|dimanche)(?! (?:prochain|dernier))|\d\d?(?:er)?[ /.]"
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
    return plural or bool(_INFINITIVES.match(text)) or not _NOT_INFINITIVE.match(text)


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
