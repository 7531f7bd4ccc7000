:- module(elvex_proper_names,
          [ name_span/6,                % +Tokens, +Strange, +Reversed, -To, -Piece, -Level
            name_level/3,               % +Span, +Strange, -Level
            lower_case_word/1           % +String
          ]).
:- use_module(library(lists), [last/2, member/2, reverse/2]).
:- use_module(form_index, [spelt_number/2]).
:- set_prolog_flag(optimise, true).

/** <module> Which stretches of a text look like names

Strange has the tokens that no entry spells. The levels are those of lattice.pl.
*/

ends_in_mark(String) :-
    sub_string(String, _, 1, 0, End),
    sub_string(".,;:!?", _, _, _, End).

lower_case_word(String) :-
    string_code(1, String, Code),
    code_type(Code, lower),
    \+ sub_string(String, _, _, _, " ").

name_span(Tokens, Strange, Reversed, To, Piece, Level) :-
    Reversed = [token(_, _, End, _, _)|_],
    (   reverse(Reversed, Span),
        name_level(Span, Strange, Level),
        To = End,
        findall(String, member(token(_, _, _, String, _), Span), Strings),
        atomic_list_concat(Strings, ' ', Atom),
        atom_string(Atom, Piece)
    ;   length(Reversed, Length),
        Length < 8,
        last(Reversed, First),
        name_edge(First, Strange, _),
        \+ ( Reversed = [One, Two, Three|_],
             \+ ( member(Token, [One, Two, Three]), name_edge(Token, Strange, _) )
           ),
        Next = token(End, _, _, _, _),
        member(Next, Tokens),
        name_span(Tokens, Strange, [Next|Reversed], To, Piece, Level)
    ).

name_edge(Token, Strange, Level) :-
    arg(4, Token, String),
    string_code(1, String, Code),
    (   ( code_type(Code, upper) ; spelt_number(String, _) ; code_type(Code, digit) )
    ->  (   ends_in_mark(String)
        ->  Level = 4
        ;   Level = 1
        )
    ;   memberchk(Token, Strange),
        Level = 4
    ).

name_level(Span, Strange, Level) :-
    Span = [First|_],
    last(Span, Last),
    name_edge(First, Strange, Opens),
    \+ ( arg(4, Last, Ending), lower_case_word(Ending), ends_in_mark(Ending) ),
    (   name_edge(Last, Strange, Closes)
    ->  true
    ;   Span = [_, _],
        name_edge(First, Strange, 4),
        arg(4, Last, Noun),
        lower_case_word(Noun),
        Closes = 4
    ),
    (   member(Token, Span),
        \+ name_edge(Token, Strange, 1),
        arg(4, Token, String),
        \+ ( string_length(String, Length), Length =< 3, string_code(1, String, Code),
             code_type(Code, alpha)
           )
    ->  Inside = 4
    ;   ( member(Token, Span), memberchk(Token, Strange)
        ; Span = [token(_, _, _, String, _)], spelt_number(String, _)
        )
    ->  Inside = 1
    ;   Inside = 3
    ),
    Level is max(Inside, max(Opens, Closes)),
    (   Level == 4,
        Span = [_, _|_],
        \+ memberchk(First, Strange)
    ->  arg(4, First, Opening),
        string_code(1, Opening, Digit),
        code_type(Digit, digit)
    ;   true
    ).
