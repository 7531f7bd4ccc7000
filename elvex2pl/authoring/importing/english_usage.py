"""Choose the usual one of an English form's spellings.

A source may list *led* beside *leaded*, and *helped* beside *holp*, with nothing to tell them
apart. So the words whose usual forms are irregular are named here, and any other is regular.
"""

import re

_VERBS = """
    abide abided, arise arose arisen, awake awoke awoken, bear bore borne, beat beat beaten,
    beget begot begotten, begin began begun, bend bent, beseech besought, bet bet, bid bid,
    bind bound, bite bit bitten, bleed bled, blow blew blown, break broke broken, breed bred,
    bring brought, build built, burst burst, buy bought, cast cast, catch caught,
    choose chose chosen, cling clung, come came come, cost cost, creep crept, cut cut, deal dealt,
    dig dug, do did done, draw drew drawn, drink drank drunk, drive drove driven, dwell dwelt,
    eat ate eaten, fall fell fallen, feed fed, feel felt, fight fought, find found, flee fled,
    fling flung, fly flew flown, forbid forbade forbidden, forget forgot forgotten,
    forsake forsook forsaken, freeze froze frozen, get got, give gave given, go went gone,
    grind ground, grow grew grown, hang hung, have had, hear heard, hew hewed hewn,
    hide hid hidden, hit hit, hold held, hurt hurt, keep kept, kneel knelt, know knew known,
    lay laid, lead led, leave left, lend lent, let let, lie lay lain, light lit, lose lost,
    make made, mean meant, meet met, mow mowed mown, pay paid, put put, quit quit, read read,
    rend rent, rid rid, ride rode ridden, ring rang rung, rise rose risen, run ran run,
    saw sawed sawn, say said, see saw seen, seek sought, sell sold, send sent, set set,
    sew sewed sewn, shake shook shaken, shear sheared shorn, shed shed, shine shone, shoe shod,
    shoot shot, show showed shown, shrink shrank shrunk, shut shut, sing sang sung, sink sank sunk,
    sit sat, slay slew slain, sleep slept, slide slid, sling slung, slink slunk, slit slit,
    smite smote smitten, sow sowed sown, speak spoke spoken, speed sped, spend spent, spin spun,
    spit spat, split split, spread spread, spring sprang sprung, stand stood, steal stole stolen,
    stick stuck, sting stung, stink stank stunk, strew strewed strewn, stride strode stridden,
    strike struck, string strung, strive strove striven, swear swore sworn, sweep swept,
    swell swelled swollen, swim swam swum, swing swung, take took taken, teach taught,
    tear tore torn, tell told, think thought, throw threw thrown, thrust thrust,
    tread trod trodden, wake woke woken, wear wore worn, weave wove woven, weep wept, win won,
    wind wound, wring wrung, write wrote written, belie belied, belay belayed, relay relayed,
    highlight highlighted
"""
_NOUNS = """
    man men, woman women, child children, person people, foot feet, tooth teeth, goose geese,
    mouse mice, louse lice, ox oxen, sheep sheep, deer deer, fish fish, moose moose, swine swine,
    bison bison, salmon salmon, trout trout, cod cod, aircraft aircraft, spacecraft spacecraft,
    offspring offspring, series series, species species, calf calves, elf elves, half halves,
    hoof hooves, knife knives, leaf leaves, life lives, loaf loaves, scarf scarves, self selves,
    sheaf sheaves, shelf shelves, thief thieves, wife wives, wolf wolves, echo echoes, hero heroes,
    potato potatoes, tomato tomatoes, torpedo torpedoes, veto vetoes, volcano volcanoes,
    embargo embargoes, mosquito mosquitoes, alga algae, larva larvae, vertebra vertebrae,
    alumnus alumni, cactus cacti, fungus fungi, locus loci, nucleus nuclei, radius radii,
    stimulus stimuli, corpus corpora, genus genera, bacterium bacteria, curriculum curricula,
    datum data, medium media, stratum strata, criterion criteria, phenomenon phenomena,
    appendix appendices, matrix matrices, vertex vertices, axis axes, quiz quizzes, human humans
"""
_ROWS = [row.split() for row in _VERBS.split(",")]
_IRREGULAR = {
    "@past": {row[0]: row[1] for row in _ROWS},
    "@participle": {row[0]: row[-1] for row in _ROWS},
    "@s": {"have": "has", "do": "does", "go": "goes"},
    "@ing": {"singe": "singeing", "age": "ageing"},
    "@pl": dict(row.split() for row in _NOUNS.split(",")),
}
_DOUBLING = re.compile(
    r"^[^aeiou]*(?:qu)?[aeiou][^aeiouwxy]$|(?:[^aeiou]|u)[aeiou]l$|(?:gram|[cn]ap|ship|mat|mit)$"
)
"""One short syllable, an *l* as the British spell it, or an ending that keeps some stress."""


def usual_spelling(lemma: str, form: str, spellings: list[str]) -> str:
    """Give one of ``spellings``. ``form`` is a macro of the grammar, such as ``@past``."""
    irregular = _IRREGULAR[form]
    # A compound follows its last part, as mislead does. One letter is no prefix: plead, slight.
    cuts = (0, *range(2, len(lemma) - 1))
    wanted = [lemma[:at] + irregular[lemma[at:]] for at in cuts if lemma[at:] in irregular]
    wanted += _regular(lemma, form)
    return next((text for text in wanted if text in spellings), spellings[0])


def _regular(lemma: str, form: str) -> list[str]:
    """Give the regular spellings, the likeliest first."""
    softened = re.sub("(?<=[^aeiou])y$", "ie", lemma)
    if form in ("@s", "@pl"):
        hissing = re.search("(?:[sxz]|[cs]h)$", lemma)
        endings = ("es", "s") if hissing else ("s", "es")
        greek = [lemma[:-2] + "es"] if form == "@pl" and lemma.endswith("sis") else []
        return greek + [stem + ending for stem in (softened, lemma) for ending in endings]
    if form == "@ing":
        ending, stem = "ing", re.sub("(?<=[^eoy])e$", "", re.sub("ie$", "y", lemma))
    else:
        ending, stem = "ed", softened.removesuffix("e")
    doubled = lemma + ("k" if lemma.endswith("c") else lemma[-1])
    stems = (doubled, stem) if _DOUBLING.search(lemma) or lemma.endswith("c") else (stem, doubled)
    return [each + ending for each in (*stems, lemma)]
