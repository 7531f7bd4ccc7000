"""What each example of the Elvex 2.10 manual shows, on grammars of our own in that dialect.

The expected texts are those that Elvex 2.10 prints for these grammars. The examples (3) to (9) of
section 2.4 need a whole grammar of French. They are in grammars/french/french.examples, and on
upstream's grammar they are the cases ``manual-3`` to ``manual-9`` of the ``classic`` suite.
"""

from itertools import combinations
from typing import NamedTuple

import pytest


class Example(NamedTuple):
    rules: str
    lexicon: str
    texts: dict[str, list[str]]


EXAMPLES = {}

EXAMPLES["2: gender rises from the noun, and number descends from the input"] = Example(
    """
    Group → article Nominal { ↓2 = ↑; ↓1 = ⇓2; }
    Nominal → epithet Nominal {
      [mod:<$First::$Others>, $Core];
      [number:$Asked] ⊂ ↑;
      ↓1 = $First ∪ [number:$Asked, gender:$Found];
      ↓2 = [$Core, mod:$Others];
      [gender:$Found] ⊂ ⇓2;
      ⇑ = ⇓2 ∪ [modified:yes];
    }
    Nominal → noun { [mod:NIL]; ↓1 = ↑; ⇑ = ⇓1; }
    """,
    """
    un article [gender:m, number:sg]; une article [gender:f, number:sg];
    barque noun [PRED:boat, gender:f, number:sg]; canot noun [PRED:boat, gender:m, number:sg];
    vieille epithet [PRED:old, gender:f, number:sg]; vieux epithet [PRED:old, gender:m];
    jolie epithet [PRED:pretty, gender:f, number:sg]; joli epithet [PRED:pretty, gender:m];
    """,
    {
        "Group [PRED:boat, number:sg]": ["un canot", "une barque"],
        "Group [PRED:boat, number:sg, mod:<[PRED:pretty], [PRED:old]>]": [
            "un joli vieux canot",
            "une jolie vieille barque",
        ],
        "Group [PRED:boat, number:pl]": [],
    },
)

EXAMPLES["2.1: six optional terms stand for 64 rules, an empty one included"] = Example(
    """
    Framed → edge Slots edge { ↓1 = []; ↓2 = []; ↓3 = []; }
    Slots → [a] [b] [c] [d] [e] [f] { ↓1 = []; ↓2 = []; ↓3 = []; ↓4 = []; ↓5 = []; ↓6 = []; }
    """,
    '"|" edge; a a; b b; c c; d d; e e; f f;',
    {
        "Framed []": [
            " ".join(["|", *chosen, "|"]) for n in range(7) for chosen in combinations("abcdef", n)
        ]
    },
)

EXAMPLES["2.1 (1): the dative clitic's place depends on its person"] = Example(
    """
    Clause → name Clitics verb { ↓1 = []; ↓2 = ↑; ↓3 = []; }
    Clitics → [dative] [accusative] [dative] {
      [to:$To, what:$What] ⊂ ↑;
      if ($What) { attest #2; ↓2 = $What; }
      if ($To) {
        [person:$Person] ⊂ $To;
        if ($Person == third) { attest #3; ↓3 = $To; } else { attest #1; ↓1 = $To; }
      }
    }
    """,
    """
    Zoé name; prête verb; la accusative [gender:f];
    te dative [person:second]; leur dative [person:third];
    """,
    {
        "Clause [what:[gender:f], to:[person:second]]": ["Zoé te la prête"],
        "Clause [what:[gender:f], to:[person:third]]": ["Zoé la leur prête"],
        "Clause []": ["Zoé prête"],
    },
)

EXAMPLES["2.1: a term is a choice, and optional too"] = Example(
    """
    Clause → [pronoun|Group] verb { ↓1 = []; ↓2 = []; }
    Group → article noun { ↓1 = []; ↓2 = []; }
    """,
    "elle pronoun; la article; cloche noun; sonne verb;",
    {"Clause []": ["sonne", "elle sonne", "la cloche sonne"]},
)

_SHOWN = '"$Shown" show [v:$Shown];'

EXAMPLES["2.2: what each kind of target can be assigned"] = Example(
    """
    Lists → show show {
      [l:$List]; <$One::$More> = $List; <$Two::$End> = $More; ↓1 = $Two; ↓2 = $One;
    }
    Downwards → show show show show show {
      ↓1 = [v:fixed]; ↓2 = ↑; ↓3 = ↑ ∪ [v:p|r]; ↓4 = ⇓1; $Kept = ⇓3; ↓5 = $Kept;
    }
    Upwards → Returns show { ↓1 = ↑; ↓2 = ⇓1; }
    Returns → { [by:variable]; $Own = [v:variable]; ⇑ = $Own; }
    Returns → { [by:structure]; ⇑ = [v:structure]; }
    Returns → { [by:inherited]; ⇑ = ↑; }
    Returns → { [by:union]; ⇑ = [v:p|q] ∪ [v:q|r]; }
    Returns → show { [by:child]; ↓1 = [v:child]; ⇑ = ⇓1; }
    Variables → show show show {
      $Atom = red; $Copy = $Atom; ↓1 = [v:$Copy];
      $Whole = ↑; $Joined = $Whole ∪ [w:2]; [w:$Two] ⊂ $Joined; $Sum = $Two + 5; ↓2 = [v:$Sum];
      $List = <[v:listed]>; <$Item::$End> = $List; ↓3 = $Item;
    }
    """,
    _SHOWN,
    {
        "Lists [l:<[v:p], [v:q]>]": ["q p"],
        "Downwards [v:p]": ["fixed p p fixed p"],
        "Upwards [by:variable]": ["variable"],
        "Upwards [by:structure]": ["structure"],
        "Upwards [by:inherited, v:given]": ["given"],
        "Upwards [by:union]": ["q"],
        "Upwards [by:child]": ["child child"],
        "Variables []": ["red 7 listed"],
    },
)

_TRUTHS = {
    "$Six == 6 ∨ $Six == 7": True,
    "$Six == 6 ∧ $Six == 7": False,
    "¬ $Six == 7": True,
    "$Six == 7 ⇒ $Six == 8": True,
    "$Six == 6 ⇒ $Six == 8": False,
    "$Six == 7 ⇔ $Six == 8": True,
    "$Six ≠ 6": False,
    "[k:p] ∪ [k:q]": False,
    "[k:p] ∪ [j:q]": True,
    "$Six < 6.5": True,
    "$Six ≤ 5": False,
    "$Six > 6": False,
    "$Six ≥ 6": True,
}
_SUMS = {
    "$Six + 1": "7",
    "$Six - 8": "-2",
    "$Six * 1.5": "9",
    "$Six % 4": "2",
    "$Six / 4": "1.5",
    "- $Six": "-6",
}

EXAMPLES["2.2: conditions, logic and arithmetic"] = Example(
    "".join(
        f"Test → show {{ [case:c{n}, six:$Six]; if ({test}) ↓1 = [v:yes]; else ↓1 = [v:no]; }}\n"
        for n, test in enumerate(_TRUTHS)
    )
    + "".join(
        f"Sum → show {{ [case:c{n}, six:$Six]; $Result = {formula}; ↓1 = [v:$Result]; }}\n"
        for n, formula in enumerate(_SUMS)
    )
    + "Small → show { [n:$Count]; attest $Count < 10; ↓1 = [v:$Count]; }",
    _SHOWN,
    {
        f"Test [case:c{n}, six:6]": ["yes" if holds else "no"]
        for n, holds in enumerate(_TRUTHS.values())
    }
    | {f"Sum [case:c{n}, six:6]": [value] for n, value in enumerate(_SUMS.values())}
    | {"Small [n:3]": ["3"], "Small [n:30]": []},
)

EXAMPLES["2.2: print and println come before the texts"] = Example(
    'Noisy → show { [n:$Count]; print "count "; println $Count; ↓1 = [v:done]; }',
    _SHOWN,
    {"Noisy [n:3]": ["count 3", "done"]},
)

EXAMPLES["2.2: a default, in a rule that rewrites its own symbol"] = Example(
    """
    Clause → Clause {
      [ready:NIL];
      [time:$Time, PRED:$Verb] ⊂ ↑;
      if (! $Time) $Time = now;
      ↓1 = [PRED:$Verb, ready:yes, time:$Time];
    }
    Clause → verb { [ready:yes]; ↓1 = ↑; }
    """,
    "rows verb [PRED:row, time:now]; rowed verb [PRED:row, time:before];",
    {"Clause [PRED:row]": ["rows"], "Clause [PRED:row, time:before]": ["rowed"]},
)

EXAMPLES["2.2: a guard's variables meet those taken from a child"] = Example(
    """
    Clause → noun verb {
      [subject:$Given, $Others];
      [subject:$Demanded] ⊂ ⇓2;
      ↓1 = $Given ∪ $Demanded;
      ↓2 = $Others;
    }
    """,
    """
    gull noun [PRED:gull, number:sg]; gulls noun [PRED:gull, number:pl];
    dives verb [PRED:dive, subject:[number:sg]]; dive verb [PRED:dive, subject:[number:pl]];
    """,
    {
        "Clause [PRED:dive, subject:[PRED:gull]]": ["gull dives", "gulls dive"],
        "Clause [PRED:dive, subject:[PRED:gull, number:pl]]": ["gulls dive"],
        "Clause [PRED:dive]": [],
    },
)

EXAMPLES["2.2 (2): an entry's variable passes negation on to its complement"] = Example(
    """
    Clause → [before] verb [after] article noun {
      [negative:$Negative] ⊂ ↑;
      ↓2 = ↑;
      if ($Negative == yes) { attest #1; attest #3; ↓1 = []; ↓3 = []; }
      [object:$Object] ⊂ ⇓2;
      [negative:$Passed] ⊂ $Object;
      ↓4 = [negative:$Passed];
      ↓5 = $Object;
    }
    """,
    """
    ne before; pas after; du article [negative:no]; de article [negative:yes];
    bruit noun [PRED:noise];
    fait verb [PRED:noisy, negative:$Sign, object:[PRED:noise, negative:$Sign]];
    """,
    {
        "Clause [PRED:noisy, negative:no]": ["fait du bruit"],
        "Clause [PRED:noisy, negative:yes]": ["ne fait pas de bruit"],
    },
)

EXAMPLES["2.3: quoted, empty, filled, literal and bare forms"] = Example(
    """
    Mark → mark { ↓1 = []; }
    Gap → mark nothing mark { ↓1 = []; ↓2 = []; ↓3 = []; }
    Label → label { ↓1 = ↑; }
    Heading → heading { ↓1 = ↑; }
    Emphatic → emphatic { ↓1 = ↑; }
    Auxiliary → aux_être { ↓1 = ↑; }
    """,
    """
    "!" mark; "" nothing; "page-$Page" label [page:$Page]; FORM heading;
    "eux-mêmes" emphatic [gender:m, number:pl];
    étions aux_être [time:before, subject:[person:first, number:pl]];
    """,
    {
        "Mark []": ["!"],
        "Gap []": ["! !"],
        "Label [page:12]": ["page-12"],
        'Heading [FORM:"Tides and winds"]': ["Tides and winds"],
        "Emphatic [number:pl]": ["eux-mêmes"],
        "Emphatic [number:sg]": [],
        "Auxiliary [subject:[person:first]]": ["étions"],
        "Auxiliary [subject:[person:third]]": [],
    },
)

EXAMPLES["2.3: the readings of one verb supply its whole phrase, as for the weather"] = Example(
    """
    Report → Part verb Part {
      ↓2 = ↑;
      [left:$Left, right:$Right] ⊂ ⇓2;
      ↓1 = $Left;
      ↓3 = $Right;
    }
    Part → literal { [literal:yes]; ↓1 = ↑; }
    Part → word { [PRED:$Word, mod:NIL, amount:NIL]; ↓1 = [PRED:$Word]; }
    Part → Part Part { [mod:<$Mod::$None>, $Core]; ↓1 = $Mod; ↓2 = $Core; }
    Part → Part Part { [amount:$Amount, $Core]; ↓1 = $Amount; ↓2 = $Core; }
    Part → numeral { [count:$Count]; ↓1 = ↑; }
    """,
    """
    FORM literal; "$Count" numeral [count:$Count];
    wind word [PRED:wind]; knots word [PRED:knot]; calm word [PRED:calm]; very word [PRED:very];
    gusts word [PRED:gust]; violent word [PRED:violent];
    is verb [PRED:windy, level:exact, speed:$Speed, left:[PRED:wind],
             right:[PRED:knot, amount:[count:$Speed]]]
     | verb [PRED:windy, level:low, left:[FORM:"it", literal:yes], right:[PRED:calm]]
     | verb [PRED:windy, level:none, left:[FORM:"it", literal:yes],
             right:[PRED:calm, mod:<[PRED:very]>]];
    brings verb [PRED:windy, level:high, left:[FORM:"it", literal:yes],
                 right:[PRED:wind, amount:[FORM:"a lot of", literal:yes]]]
         | verb [PRED:windy, level:high, left:[FORM:"it", literal:yes],
                 right:[PRED:gust, mod:<[PRED:violent]>]];
    """,
    {
        "Report [PRED:windy, level:exact, speed:14]": ["wind is 14 knots"],
        "Report [PRED:windy, level:low]": ["it is calm"],
        "Report [PRED:windy, level:none]": ["it is very calm"],
        "Report [PRED:windy, level:high]": ["it brings a lot of wind", "it brings violent gusts"],
    },
)

EXAMPLES["3 A: the result tells which feature the input's value becomes"] = Example(
    """
    Outer → Inner { [place:$Place, $Others]; [wants:inside] ⊂ ⇓1; ↓1 = [inside:$Place, $Others]; }
    Outer → Inner { [place:$Place, $Others]; [wants:onto] ⊂ ⇓1; ↓1 = [onto:$Place, $Others]; }
    Inner → verb in noun { [inside:$Noun, $Verb]; ↓1 = $Verb; ↓2 = []; ↓3 = $Noun; ⇑ = ⇓1; }
    Inner → verb on noun { [onto:$Noun, $Verb]; ↓1 = $Verb; ↓2 = []; ↓3 = $Noun; ⇑ = ⇓1; }
    """,
    """
    into in; onto on; boats noun [PRED:boat];
    climb verb [PRED:board, wants:inside]; step verb [PRED:board, wants:onto];
    """,
    {"Outer [PRED:board, place:[PRED:boat]]": ["climb into boats", "step onto boats"]},
)

EXAMPLES["3 A, example 1: an idiom's verb brings its fixed noun"] = Example(
    """
    Predicate → verb [Phrase] Phrase {
      [about:$About];
      ↓1 = ↑;
      ↓3 = $About;
      [fixed:$Fixed] ⊂ ⇓1;
      if (#2) { attest $Fixed; ↓2 = $Fixed; } else { attest ¬ $Fixed; }
    }
    Phrase → preposition noun { [case:$Case, $Noun]; ↓1 = [case:$Case]; ↓2 = $Noun; }
    """,
    """
    kept verb [PRED:uninformed, fixed:[PRED:dark, case:within]]; misled verb [PRED:uninformed];
    in preposition [case:within]; about preposition [case:topic];
    "the dark" noun [PRED:dark]; "the sale" noun [PRED:sale];
    """,
    {
        "Predicate [PRED:uninformed, about:[PRED:sale, case:topic]]": [
            "kept in the dark about the sale",
            "misled about the sale",
        ]
    },
)

EXAMPLES["3 A, example 2: the voice decides the functions of agent and patient"] = Example(
    """
    Clause → Clause { [doer:$Doer, $More]; [doerAs:first] ⊂ ⇓1; ↓1 = [first:$Doer, $More]; ⇑ = ⇓1; }
    Clause → Clause { [doer:$Doer, $More]; [doerAs:by] ⊂ ⇓1; ↓1 = [by:$Doer, $More]; ⇑ = ⇓1; }
    Clause → Clause {
      [goal:$Goal, doer:NIL, $More]; [goalAs:second] ⊂ ⇓1; ↓1 = [second:$Goal, $More]; ⇑ = ⇓1;
    }
    Clause → Clause {
      [goal:$Goal, doer:NIL, $More]; [goalAs:first] ⊂ ⇓1; ↓1 = [first:$Goal, $More]; ⇑ = ⇓1;
    }
    Clause → noun verb by noun {
      [first:$First, by:$By, $Verb];
      ↓1 = $First; ↓2 = $Verb ∪ [voice:passive]; ↓3 = []; ↓4 = $By;
      ⇑ = [doerAs:by, goalAs:first];
    }
    Clause → noun verb noun {
      [first:$First, second:$Second, $Verb];
      ↓1 = $First; ↓2 = $Verb ∪ [voice:active]; ↓3 = $Second;
      ⇑ = [doerAs:first, goalAs:second];
    }
    """,
    """
    tugs noun [PRED:tug]; barges noun [PRED:barge]; by by;
    tow verb [PRED:tow, voice:active]; "are towed" verb [PRED:tow, voice:passive];
    """,
    {
        "Clause [PRED:tow, doer:[PRED:tug], goal:[PRED:barge]]": [
            "tugs tow barges",
            "barges are towed by tugs",
        ],
        "Clause [PRED:tow, doer:[PRED:tug], goal:[PRED:barge], voice:passive]": [
            "barges are towed by tugs"
        ],
    },
)

EXAMPLES["3 B: a feature becomes a new head, with the old one as its argument"] = Example(
    """
    Verbs → Verbs {
      [duty:yes];
      [PRED:$Head, duty:yes, $More] ⊂ ↑;
      ↓1 = [PRED:must, next:[PRED:$Head, $More]];
    }
    Verbs → verb Verbs { [next:$Next, $Own]; ↓1 = $Own; ↓2 = $Next; }
    Verbs → verb { [next:NIL, duty:NIL]; ↓1 = ↑; }
    """,
    "must verb [PRED:must]; row verb [PRED:row];",
    {"Verbs [PRED:row, duty:yes]": ["must row"], "Verbs [PRED:row]": ["row"]},
)

EXAMPLES["3 B, example: an aspect becomes a periphrasis"] = Example(
    """
    Clause → Clause {
      [aspect:imminent];
      [PRED:$Head, aspect:imminent, i:$Who, $More] ⊂ ↑;
      ↓1 = [PRED:être_sur_le_point_de, i:[PRED:$Head, i:$Who, $More]];
      ⇑ = ⇓1;
    }
    Clause → name verb verb {
      [PRED:$Head, i:[PRED:$Inner, i:$Who]];
      ↓1 = $Who; ↓2 = [PRED:$Head, finite:yes]; ↓3 = [PRED:$Inner, finite:no];
    }
    Clause → name verb {
      [PRED:$Head, i:$Who, aspect:NIL]; ↓1 = $Who; ↓2 = [PRED:$Head, finite:yes];
    }
    """,
    """
    Zoé name [PRED:zoe]; rame verb [PRED:row, finite:yes]; ramer verb [PRED:row, finite:no];
    "est sur le point de" verb [PRED:être_sur_le_point_de, finite:yes];
    """,
    {
        "Clause [PRED:row, i:[PRED:zoe]]": ["Zoé rame"],
        "Clause [PRED:row, i:[PRED:zoe], aspect:imminent]": ["Zoé est sur le point de ramer"],
    },
)


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(name, cli, tmp_path):
    example = EXAMPLES[name]
    rules, lexicon = tmp_path / "g.grammar", tmp_path / "g.lexicon"
    rules.write_text(f"@grammar\n{example.rules}\n", encoding="utf-8")
    lexicon.write_text(f"@lexicon\n{example.lexicon}\n", encoding="utf-8")
    for given, texts in example.texts.items():
        done = cli("elvex", "-grammarFile", rules, "-lexiconFile", lexicon, given)
        assert (done.exit_code, sorted(done.stdout.splitlines())) == (0, sorted(texts)), given


def test_a_compact_lexicon_is_built_tested_consulted_and_used(cli, tmp_path, monkeypatch):
    """Sections 1.1 and 1.3."""
    monkeypatch.chdir(tmp_path)
    files = {
        "words": "noun#oar\toars#[PRED:oar, number:pl]\nnoun#oar\toar#[PRED:oar, number:sg]\n",
        "g": "@grammar\nGroup → article noun { ↓1 = []; ↓2 = ↑; }\n",
        "l": "@lexicon\nthe article;\n",
        "i": "@input\nGroup [PRED:oar, number:pl]\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    lexicon = ("elvexbuildlexicon", "-d", ".", "-f", "big")
    assert cli(*lexicon, "build", "words").exit_code == 0
    assert cli(*lexicon, "test").exit_code == 0
    assert "oars#[PRED:oar" in cli(*lexicon, "consult", input="noun#oar\n").stdout
    flags = "-grammarFile g -lexiconFile l -inputFile i -compactDirectory . -compactLexiconFile big"
    assert cli("elvex", *flags.split()).stdout == "the oars\n"
