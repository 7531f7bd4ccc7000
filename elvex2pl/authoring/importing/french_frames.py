"""The frame of a French verb, which neither the Lefff's .mlex nor UniMorph gives."""

DEFAULT = "@ditransitive"
"""``ii`` is a direct object and ``iii`` takes *à*. Either may be left out."""

_INFINITIVE = "clause:ii, control:subject, infinitive"
_VERBS = {
    "@motion": """advenir décéder éclore intervenir renaître repartir retomber survenir
        provenir""",
    "@motion, ii:attribute, needs:ii": "redevenir",
    f"@motion, ii:à, {_INFINITIVE}:à": "parvenir",
    "@intransitive, ii:attribute": "demeurer paraître",
    "@intransitive, ii:dat": """appartenir convenir déplaire désobéir échapper mentir nuire
        résister ressembler succéder suffire survivre""",
    "@intransitive, ii:à": """accéder adhérer assister collaborer correspondre participer
        procéder réagir recourir réfléchir remédier""",
    f"@intransitive, ii:à, {_INFINITIVE}:à": """aspirer consentir contribuer hésiter renoncer
        songer veiller""",
    "@intransitive, ii:de": """abuser bénéficier découler dépendre disposer douter hériter jouir
        manquer profiter raffoler résulter souffrir témoigner triompher""",
    "@impersonal": "bruiner grêler venter verglacer",
    "@pronominal": """agenouiller accroupir écrier écrouler effondrer enfuir envoler évanouir
        suicider taire""",
    "@pronominal, ii:de": """abstenir emparer évader méfier moquer repentir soucier souvenir""",
    f"@pronominal, {_INFINITIVE}:de": "efforcer empresser",
    "@transitive, @wish": "adorer désirer souhaiter",
    f"@transitive, {_INFINITIVE}:bare": "compter daigner oser",
    "@ditransitive, @belief": "affirmer avouer déclarer estimer imaginer prétendre reconnaître",
    "@ditransitive, clause:ii, that:indicative": """ajouter annoncer confirmer constater découvrir
        expliquer indiquer prouver raconter rappeler remarquer répéter sentir signaler supposer""",
    "@ditransitive, @request": """commander conseiller défendre interdire ordonner proposer
        recommander suggérer""",
    f"@ditransitive, {_INFINITIVE}:de, that:subjunctive": """accepter craindre éviter exiger
        mériter refuser regretter""",
    f"@transitive, {_INFINITIVE}:de": "achever arrêter cesser décider risquer tenter",
    f"@transitive, {_INFINITIVE}:à": "continuer recommencer réussir",
    "@transitive, iii:à, clause:iii, control:other, infinitive:à": """autoriser condamner
        contraindre encourager forcer habituer inciter obliger pousser""",
    "@transitive, iii:de, clause:iii, control:other, infinitive:de": """accuser charger convaincre
        dispenser empêcher féliciter persuader prier remercier supplier""",
    "@transitive, iii:de": "avertir équiper prévenir priver protéger remplir séparer",
}
_FRAMES = {verb: frame for frame, verbs in _VERBS.items() for verb in verbs.split()}

# Être without an object, avoir with one.
_BOTH_AUXILIARIES = {"passer", "redescendre", "remonter", "rentrer", "ressortir", "retourner"}


def frames(verb: str) -> list[str]:
    if verb in _BOTH_AUXILIARIES:
        return ["@motion", "@ditransitive, needs:ii"]
    return [_FRAMES.get(verb, DEFAULT)]
