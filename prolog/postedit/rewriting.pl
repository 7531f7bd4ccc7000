:- module(elvex_rewriting,
          [ rewritten_words/3           % +Module, +Words, -Rewritten
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../core/records').
:- use_module(edited_words, [glued_word/2, lower_text/3, spelt_word/4, with_capital/3]).
:- use_module(word_conditions, [place_meets/3]).

/** <module> Applying a language's rules to words

`elvex2pl/postedit/rules.py` says what each kind of rule does.
*/

%!  rewritten_words(+Module, +Words, -Rewritten) is det.

rewritten_words(Module, Words, Rewritten) :-
    findall(Rules, Module:postediting(stage(Rules)), Stages),
    staged_words(Stages, Module, Words, Rewritten).

staged_words([], _, Words, Words).
staged_words([Rules|Stages], Module, Words0, Words) :-
    reverse(Words0, Before),
    rewrite_leftwards(Before, Module-Rules, [], Words1),
    staged_words(Stages, Module, Words1, Words).

rewrite_leftwards([], _, Words, Words).
rewrite_leftwards([Word|Before0], Stage, After0, Words) :-
    rewrite_place(Stage, place(Before0, Word, After0), Before, After),
    rewrite_leftwards(Before, Stage, After, Words).

%   Before has the words that are still to be rewritten, and After the others.

rewrite_place(Stage, Place, Before, After) :-
    Stage = _-Rules,
    Place = place(Before0, Word, After0),
    (   Word = edited_word{verbatim:false},
        member(Rule, Rules),
        rule_rewrites(Rule, Stage, Place, Before, After)
    ->  true
    ;   Before = Before0,
        After = [Word|After0]
    ).

rule_rewrites(respell(Table, When, Touching), Module-_, Place, Before, After) :-
    Place = place(Before, Word, After0),
    Word = edited_word{lower:Lower},
    memberchk(Lower-Text, Table),
    place_meets(Module, Place, When),
    (   Text == ""
    ->  After = After0
    ;   respelt_word(Module, Word, Text, New),
        touching_words(Touching, [New|After0], After)
    ).
rule_rewrites(contract(Table, When), Stage, Place, Before, After) :-
    Stage = Module-_,
    Place = place(Before0, Word, [Next|After0]),
    Word = edited_word{lower:Lower},
    memberchk([Lower, _]-_, Table),
    word_opening(Module, Next, Opening, After1, After0),
    memberchk([Lower, Opening]-Text, Table),
    place_meets(Module, Place, When),
    respelt_word(Module, Word, Text, New),
    rewrite_place(Stage, place(Before0, New, After1), Before, After).
rule_rewrites(attach(Pattern, When, Link), Module-_, Place, [Linked|Before], [Glued|After]) :-
    Place = place([Host|Before], Word, After),
    place_meets(Module, Place, all([matches("text", Pattern), When])),
    Host = edited_word{text:Text},
    string_concat(Text, Link, Longer),
    spelt_word(Module, Host, Longer, Linked),
    glued_word(Word, Glued).
rule_rewrites(substitute(Pattern, Old, New, When), Module-_, Place, Before, [Spelt|After]) :-
    Place = place(Before, Word, After),
    place_meets(Module, Place, all([When, matches("text", Pattern)])),
    Word = edited_word{text:Text},
    split_string(Text, Old, "", Parts),
    atomic_list_concat(Parts, New, Joined),
    atom_string(Joined, Substituted),
    spelt_word(Module, Word, Substituted, Spelt).
rule_rewrites(fuse(When), Module-_, Place, [Fused|Before], After) :-
    Place = place([edited_word(Stem, _, Category, Own, Glued, Verbatim)|Before],
                  edited_word{text:Ending, features:Added}, After),
    place_meets(Module, Place, When),
    string_concat(Stem, Ending, Text),
    append(Own, Added, Features),
    spelt_word(Module, edited_word(_, _, Category, Features, Glued, Verbatim), Text, Fused).
rule_rewrites(split(When), Module-_, Place, Before, [First|After]) :-
    Place = place(Before, Word, After0),
    place_meets(Module, Place, When),
    Word = edited_word{text:Text, category:Category},
    split_string(Text, " ", "", Parts),
    findall(Part, ( member(Part, Parts), Part \== "" ), [Opening|Others]),
    spelt_word(Module, Word, Opening, First),
    findall(Piece,
            ( member(Other, Others),
              spelt_word(Module, edited_word(_, _, Category, [], false, false), Other, Piece)
            ),
            After, After0).

touching_words("none", Words, Words).
touching_words("preceding", [Word|After], [Glued|After]) :-
    glued_word(Word, Glued).
touching_words("following", [Word, Next|After], [Word, Glued|After]) :-
    glued_word(Next, Glued).

respelt_word(Module, Word, Text, New) :-
    (   Word = edited_word{lower:Text}
    ->  New = Word
    ;   place_meets(Module, place([], Word, []), capitalised)
    ->  with_capital(Module, Text, Capitalised),
        spelt_word(Module, Word, Capitalised, New)
    ;   spelt_word(Module, Word, Text, New)
    ).

%   Opening is a word up to its first space, in lower case. What is left of it is a word too.

word_opening(Module, Word, Opening, Words0, Words) :-
    Word = edited_word{text:Text},
    split_string(Text, " ", "", [First|_]),
    lower_text(Module, First, Opening),
    (   string_concat(First, " ", Start),
        string_concat(Start, Rest, Text),
        Rest \== ""
    ->  spelt_word(Module, Word, Rest, Left),
        Words0 = [Left|Words]
    ;   Words0 = Words
    ).
