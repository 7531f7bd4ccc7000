:- module(elvex_edited_words,
          [ tagged_words/3,             % +Module, +Tagged, -Words
            spelt_word/4,               % +Module, +Word, +Text, -Spelt
            glued_word/2,               % +Word, -Glued
            lower_text/3,               % +Module, +Text, -Lower
            with_capital/3              % +Module, +Text, -Capitalised
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').

/** <module> The words that post-editing works on, and their case

A `edited_word` is the Word of `elvex2pl/postedit/words.py`. Its texts are strings, its `features`
are pairs of strings, and `glued` and `verbatim` are `true` or `false`. Case comes from a table in
the grammar's Module, since Prolog's own depends on the locale.
*/

:- record(edited_word(text, lower, category, features, glued, verbatim)).

%!  tagged_words(+Module, +Tagged, -Words) is det.
%
%   Reads the format of forest/word_tags.pl.

tagged_words(Module, Tagged, Words) :-
    split_string(Tagged, "\uFDD1\uFDD4\uFDD5", "", Pieces),
    pieces_words(Pieces, Module, Words).

pieces_words([Gap|Pieces], Module, Words) :-
    (   Pieces = [Tag, Text|Others]
    ->  split_string(Tag, "\uFDD2", "", [Symbol|Written]),
        findall(Name-Value,
                ( member(Feature, Written),
                  split_string(Feature, "\uFDD3", "", [Name, Value])
                ),
                Features),
        lower_text(Module, Text, Lower),
        lower_text(Module, Symbol, Category),
        ( Gap == "" -> Glued = true ; Glued = false ),
        ( memberchk("FORM"-_, Features) -> Verbatim = true ; Verbatim = false ),
        Words = [edited_word(Text, Lower, Category, Features, Glued, Verbatim)|More],
        pieces_words(Others, Module, More)
    ;   Words = []
    ).

%!  spelt_word(+Module, +Word, +Text, -Spelt) is det.
%!  glued_word(+Word, -Glued) is det.

spelt_word(Module, edited_word(_, _, Category, Features, Glued, Verbatim), Text,
           edited_word(Text, Lower, Category, Features, Glued, Verbatim)) :-
    lower_text(Module, Text, Lower).

glued_word(edited_word(Text, Lower, Category, Features, _, Verbatim),
           edited_word(Text, Lower, Category, Features, true, Verbatim)).

%!  lower_text(+Module, +Text, -Lower) is det.

lower_text(Module, Text, Lower) :-
    string_codes(Text, Codes),
    lower_codes(Codes, Module, Small),
    string_codes(Lower, Small).

lower_codes([], _, []).
lower_codes([Code|Codes], Module, [Small|More]) :-
    (   Code < 0x80
    ->  ( between(0'A, 0'Z, Code) -> Small is Code + 32 ; Small = Code )
    ;   once(Module:postediting(letters(Letters, Capitals))),
        paired_code(Capitals, Letters, Code, Small)
    ),
    lower_codes(Codes, Module, More).

%!  with_capital(+Module, +Text, -Capitalised) is det.

with_capital(Module, Text, Capitalised) :-
    (   string_codes(Text, [Code|Codes])
    ->  once(Module:postediting(letters(Letters, Capitals))),
        paired_code(Letters, Capitals, Code, Capital),
        string_codes(Capitalised, [Capital|Codes])
    ;   Capitalised = Text
    ).

paired_code(From, To, Code, Paired) :-
    string_codes(Character, [Code]),
    (   sub_string(From, Before, 1, _, Character)
    ->  Index is Before + 1,
        string_code(Index, To, Paired)
    ;   Paired = Code
    ).
