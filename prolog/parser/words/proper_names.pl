:- module(elvex_proper_names,
          [ name_span/6,                % +Tokens, +OutOfVocabulary, +Reversed, -To, -Piece, -Level
            name_level/3,               % +Span, +OutOfVocabulary, -Level
            lower_case_word/1           % +String
          ]).
:- use_module(library(lists), [last/2, member/2, reverse/2]).
:- use_module('../../core/records').
:- use_module(form_index, [spelt_number/2]).
:- use_module('../constraints/thresholds').
:- use_module(token_graph, []).
:- set_prolog_flag(optimise, true).

/** <module> Which stretches of a text look like names

OutOfVocabulary lists the tokens that no entry accounts for. A Level says how unlikely a name is,
from 1 to 5, as lattice.pl lists them.
*/

ends_in_mark(String) :-
    sub_string(String, _, 1, 0, End),
    sub_string(".,;:!?", _, _, _, End).

lower_case_word(String) :-
    string_code(1, String, Code),
    code_type(Code, lower),
    \+ sub_string(String, _, _, _, " ").

name_span(Tokens, OutOfVocabulary, Reversed, To, Piece, Level) :-
    Reversed = [token{to:End}|_],
    (   reverse(Reversed, Span),
        name_level(Span, OutOfVocabulary, Level),
        To = End,
        findall(String, member(token{string:String}, Span), Strings),
        atomic_list_concat(Strings, ' ', Atom),
        atom_string(Atom, Piece)
    ;   length(Reversed, Length),
        threshold(words_of_a_name, Most),
        Length < Most,
        last(Reversed, First),
        name_edge(First, OutOfVocabulary, _),
        \+ ( Reversed = [One, Two, Three|_],
             \+ ( member(Token, [One, Two, Three]), name_edge(Token, OutOfVocabulary, _) )
           ),
        Next = token{from:End},
        member(Next, Tokens),
        name_span(Tokens, OutOfVocabulary, [Next|Reversed], To, Piece, Level)
    ).

name_edge(Token, OutOfVocabulary, Level) :-
    Token = token{string:String},
    string_code(1, String, Code),
    (   ( code_type(Code, upper) ; spelt_number(String, _) ; code_type(Code, digit) )
    ->  (   ends_in_mark(String)
        ->  Level = 4
        ;   Level = 1
        )
    ;   memberchk(Token, OutOfVocabulary),
        Level = 4
    ).

name_level(Span, OutOfVocabulary, Level) :-
    Span = [First|_],
    last(Span, Last),
    name_edge(First, OutOfVocabulary, Opens),
    \+ ( Last = token{string:Ending}, lower_case_word(Ending), ends_in_mark(Ending) ),
    (   name_edge(Last, OutOfVocabulary, Closes)
    ->  true
    ;   Span = [_, _],
        name_edge(First, OutOfVocabulary, 4),
        Last = token{string:Noun},
        lower_case_word(Noun),
        Closes = 4
    ),
    (   member(Token, Span),
        \+ name_edge(Token, OutOfVocabulary, 1),
        Token = token{string:String},
        \+ ( string_length(String, Length),
             threshold(letters_of_a_particle, Most),
             Length =< Most,
             string_code(1, String, Code),
             code_type(Code, alpha)
           )
    ->  Inside = 4
    ;   ( member(Token, Span), memberchk(Token, OutOfVocabulary)
        ; Span = [token{string:String}], spelt_number(String, _)
        )
    ->  Inside = 1
    ;   Inside = 3
    ),
    Level is max(Inside, max(Opens, Closes)),
    (   Level == 4,
        Span = [_, _|_],
        \+ memberchk(First, OutOfVocabulary)
    ->  First = token{string:Opening},
        string_code(1, Opening, Digit),
        code_type(Digit, digit)
    ;   true
    ).
