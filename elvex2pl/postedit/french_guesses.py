"""What post-editing must know of a French word: from its entry if that tells, else by spelling."""

from elvex2pl.postedit.conditions import (
    ALWAYS,
    LOWER_CASE,
    VERBATIM,
    among,
    expression,
    following,
    has,
    matches,
    preceding,
)
from elvex2pl.postedit.letters import SIGN

_VOWELS = "aàâäæeéèêëiîïoôöœuùûü"
_END = r"(?:$|[\s'])"

# How the words with an aspirated h begin; $ marks the end of a word. Any other h is mute.
_ASPIRATED_STARTS = """
    hâ hach hack hadd hadj hagard hai haï(?!t) hal(?!ein|lu|lali|tè|té|ieu|og|oph) ham(?!eç) han
    happ haqu har(?!mo|pagon) hasard hasch hau hav hay heaume hein$ hél(?:er|é|a|ant)s?$ hèl henn
    héraut hère hériss herni héron héros$ hers hertz hêtr heurt hibou hic$ hick hide hiérar hippie
    hip- hiss hit hobb hobereau hoch hock hol[dàl] homard hong honni hont hool hoqu horde horion
    hormis hors hot(?!e) hou hu(?:a|é|er$|e$|es$|ent$) hub huch huguenot huit hul
    hum(?:er|e|é|ait|ent)$ hun[es]?$ hupp hure$ hurl hurra huron husk huss hutt"""
_ASPIRATED = "|".join(_ASPIRATED_STARTS.split()).replace("$", _END)

SPELT_WITH_VOWEL = (
    matches("lower", f"h[{_VOWELS}y]") & ~matches("lower", _ASPIRATED)
    | matches("lower", f"y(?:{_END}|eux{_END}|euse|[^aeiouéèâ])")
    | matches("lower", f"(?!(?:onze|onzièmes?|ouis?|ouistitis?|uhlans?){_END}|ulul)[{_VOWELS}]")
)
VOWEL = ~among("h", "aspirated") & (has("h") & matches("lower", "[hy]") | SPELT_WITH_VOWEL)
"""The word before this one is elided or linked to it."""

# Categories, as this project's grammar and others name them.
NAME = among("category", "name literal np propn proper proper_noun propernoun")
DETERMINER = matches("category", "det|art|d$|rel|date_article")
PRONOUN = matches("category", "cl|pro(?!p)|.*clitic")
VERB = matches("category", "v$|v_|verb|aux")
NOUN = matches("category", "n$|nc$|noun|nom|.*_noun|adj|a$")

# In plain text, only spelling tells "de le scier" from "du menuisier".
INFINITIVE = LOWER_CASE & matches(
    "text",
    r"""(?: .+[^i]er | .*[^ao][iï]r | .*(?:[cdlr]ev|[lu]?v|[ae]l+|se)oir
          | .*(?:fier|plier|blier|(?:cop|[cpt]r|tud|péd|préc|soc|merc|grac|env|var|mar|rel)ier)
          | .*(?:faire|traire|plaire|uire|[dl]ire|crire|ndre|[eo]rdre|oudre|ttre|[aî]ître|vivre)
          | .*(?:suivre|rompre|vaincre|clure|clore|phier|[cs]ilier|dédier|gocier|encier|gédier)
          | boire | croire | taire | rire | frire
          | (?:re|ma)?nier | scier | (?:ral|dé)?lier | vouloir )$""",
)
NOUN_LIKE_INFINITIVE = among(
    "text",
    """berger boucher boulanger cancer cher clocher cuir danger déjeuner délire désir désordre
    devoir dîner foyer gendre goûter laser lavoir leader léger loisir loyer maître meurtrier
    moindre passager plaisir plancher poster potager pouvoir reporter réservoir rocher sablier
    saphir scanner soupir souvenir tablier tir traître verger baiser bûcher cocher conseiller
    contraire contremaître designer gangster greffier joker lever manager méandre noyer peuplier
    plaidoyer poker revolver savoir scooter souper sucrier super supporter""",
)
NOT_NOUN = among(
    "text",
    """a à ai as au aux avait avant avec aussi alors après aujourd'hui autant elle elles en encore
    entre est et était étaient hier ici il ils on ont ou où un une y""",
)

_OPENS_NOUN_PHRASE = (
    (~matches("text", SIGN) | among("text", '« " (')) & ~VERB & ~among("text", "lui leur y en")
)

# The article of "de le chien", and not the pronoun of "de le regarder". A noun after "les" would
# end in s, so only the singular needs the list of nouns.
ARTICLE = (
    LOWER_CASE
    & ~(VERBATIM | NAME | matches("text", r".*\s") | PRONOUN & matches("text", ".{0,3}$"))
    & (
        DETERMINER
        | ~among("text", "le les")
        | following(_OPENS_NOUN_PHRASE & (NOUN | ~INFINITIVE))
        | among("text", "le") & following(_OPENS_NOUN_PHRASE & NOUN_LIKE_INFINITIVE)
    )
)

COPULA = matches("text", "(?:est|était|étaient|eût|en)(?:$|-)")
AUXILIARY = among("text", "a avait aura aurait allait")

_DEGREE = among("text", "très si plus moins trop assez aussi bien")
AFTER_PLURAL = preceding(
    among("lower", "les des aux ces mes tes ses nos vos leurs quelques plusieurs"), _DEGREE
)
AFTER_SINGULAR = preceding(
    among("lower", "le un ce du au mon ton son notre votre leur quel chaque"), _DEGREE
)
_LOOKS_PLURAL = matches("text", ".*[sx]$")

# "Un bel arbre", but "beau à voir" and "de vieux arbres".
BEFORE_SINGULAR_NOUN = (
    following(~NOT_NOUN & ~among("number", "pl"))
    & ~AFTER_PLURAL
    & (
        AFTER_SINGULAR
        | following(NAME | NOUN & (among("number", "sg") | ~_LOOKS_PLURAL))
        | ~preceding(ALWAYS, _DEGREE) & following(~has("category") & ~_LOOKS_PLURAL)
    )
)


def has_aspirated_h(word: str) -> bool:
    return bool(expression(_ASPIRATED).match(word.lower()))
