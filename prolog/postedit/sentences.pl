:- module(elvex_sentences,
          [ assembled_text/3            % +Module, +Words, -Text
          ]).
:- use_module(library(lists), [reverse/2]).
:- use_module('../core/records').
:- use_module(edited_words, [with_capital/3]).
:- use_module(word_conditions, [word_meets/3]).

/** <module> Spaces, punctuation and capitals

This joins words as `elvex2pl/postedit/sentences.py` does. An `assembly` has the `pieces` so far,
last first, of which start(Word) opens a sentence. It tells whether a sentence is `starting`,
whether the next word is `tight` against the `last`, and whether a sentence has `ended`.
*/

:- record(assembly(pieces, starting, tight, last, ended)).

%!  assembled_text(+Module, +Words, -Text) is det.

assembled_text(Module, Words, Text) :-
    assemble_words(Words, Module, assembly([], true, true, none, false),
                   assembly{pieces:Reversed, last:Last, ended:Ended}),
    ( has_role(Module, Last, stopped) -> Capitals = true ; Capitals = Ended ),
    reverse(Reversed, Pieces),
    piece_strings(Pieces, Module, Capitals, Strings),
    atomics_to_string(Strings, Text).

assemble_words([], _, Assembly, Assembly).
assemble_words([Word|Words], Module, Assembly0, Assembly) :-
    (   \+ has_role(Module, Word, mark)
    ->  add_plain_word(Module, Word, Assembly0, Assembly1)
    ;   has_role(Module, Word, opener)
    ->  add_opener(Module, Word, Assembly0, Assembly1)
    ;   has_role(Module, Word, comma),
        Assembly0 = assembly{tight:Tight, last:Last},
        ( Tight == true ; has_role(Module, Last, pause) )
    ->  Assembly1 = Assembly0
    ;   add_mark(Module, Word, Assembly0, Assembly1)
    ),
    assemble_words(Words, Module, Assembly1, Assembly).

add_plain_word(Module, Word, assembly(Pieces0, Starting, Tight, Last, Ended),
               assembly([Piece|Pieces], false, false, Word, Ended)) :-
    space_before(Word, Tight, Pieces0, Pieces),
    (   Starting == true,
        \+ ( Word = edited_word{glued:true}, has_role(Module, Last, full_stop) )
    ->  Piece = start(Word)
    ;   Word = edited_word{text:Piece}
    ).

add_opener(Module, Word, assembly(Pieces0, Starting, Tight0, _, Ended),
           assembly([Text|Pieces], Starting, Tight, Word, Ended)) :-
    Word = edited_word{text:Text},
    space_before(Word, Tight0, Pieces0, Pieces),
    ( has_role(Module, Word, spaced) -> Tight = false ; Tight = true ).

add_mark(Module, Word, assembly(Pieces0, Starting0, _, Last0, Ended0),
         assembly(Pieces, Starting, false, Last, Ended)) :-
    Word = edited_word{text:Text, glued:Glued},
    ( has_role(Module, Last0, comma) -> Pieces0 = [_|Pieces1] ; Pieces1 = Pieces0 ),
    (   Pieces1 \== [],
        has_role(Module, Word, spaced)
    ->  Pieces2 = [" "|Pieces1]
    ;   Pieces2 = Pieces1
    ),
    (   has_role(Module, Word, ending)
    ->  Ended = true,
        ( Glued == true, has_role(Module, Last0, abbreviation) -> Starting = false
        ; Starting = true
        )
    ;   Ended = Ended0,
        Starting = Starting0
    ),
    (   has_role(Module, Word, full_stop),
        has_role(Module, Last0, stopped)
    ->  Pieces = Pieces2,
        Last = Last0
    ;   Pieces = [Text|Pieces2],
        Last = Word
    ).

space_before(edited_word{glued:Glued}, Tight, Pieces0, Pieces) :-
    (   Glued == false,
        Tight == false
    ->  Pieces = [" "|Pieces0]
    ;   Pieces = Pieces0
    ).

has_role(Module, Word, Role) :-
    Word \== none,
    word_meets(Module, Word, named(Role)).

piece_strings([], _, _, []).
piece_strings([Piece|Pieces], Module, Capitals, [String|Strings]) :-
    (   Piece = start(Word)
    ->  Word = edited_word{text:Text},
        (   Capitals == true,
            has_role(Module, Word, capitalisable)
        ->  once(Module:postediting(quotes(Quotes))),
            capital_after(Module, Quotes, Text, String)
        ;   String = Text
        )
    ;   String = Piece
    ),
    piece_strings(Pieces, Module, Capitals, Strings).

capital_after(Module, Quotes, Text, Capitalised) :-
    (   sub_string(Text, Before, 1, _, Character),
        \+ sub_string(Quotes, _, _, _, Character)
    ->  sub_string(Text, 0, Before, _, Opening),
        sub_string(Text, Before, _, 0, Bare),
        with_capital(Module, Bare, Rest),
        string_concat(Opening, Rest, Capitalised)
    ;   Capitalised = Text
    ).
