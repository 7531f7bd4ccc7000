:- module(elvex_proper_names,
          [ name_span/6,                % +Tokens, +OutOfVocabulary, +Reversed, -Span, -Piece,
                                        % -Level
            name_level/3,               % +Span, +OutOfVocabulary, -Level
            swallows_word/2,            % +Span, +OutOfVocabulary
            after_dropped_word/2,       % +Token, +Tokens
            lower_case_word/1           % +String
          ]).
:- use_module(library(lists), [append/3, last/2, member/2, reverse/2]).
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
    \+ sub_string(String, _, _, _, " "),
    \+ own_spelling(String).

%   An address, iPhone and 's-Hertogenbosch are names, though they start without a capital.

own_spelling(String) :-
    (   member(Sign, ["@", "://", "www."]),
        sub_string(String, _, _, _, Sign)
    ;   string_codes(String, Codes),
        append(Opening, [Code|_], Codes),
        code_type(Code, upper),
        (   Opening = [0'\', _, 0'-]
        ;   forall(member(Letter, Opening), code_type(Letter, lower))
        )
    ),
    !.

%!  swallows_word(+Span, +OutOfVocabulary) is semidet.
%
%   Span has a known word in lower case, and no number to make it a date or an address.

swallows_word(Span, OutOfVocabulary) :-
    \+ ( member(token{string:String}, Span),
         string_code(1, String, Code),
         code_type(Code, digit)
       ),
    member(Token, Span),
    Token = token{string:Word},
    lower_case_word(Word),
    \+ memberchk(Token, OutOfVocabulary),
    !.

%!  after_dropped_word(+Token, +Tokens) is semidet.
%
%   Post-editing may have dropped a word before Token, as it does before the time "next week".

after_dropped_word(token{from:From, to:To, string:String, chunk:Chunk}, Tokens) :-
    memberchk(token{from:Start, to:From, chunk:Chunk}, Tokens),
    memberchk(token{from:Start, to:To, string:String}, Tokens).

name_span(Tokens, OutOfVocabulary, Reversed, Span, Piece, Level) :-
    Reversed = [token{to:End}|_],
    (   reverse(Reversed, Span),
        name_level(Span, OutOfVocabulary, Level),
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
        name_span(Tokens, OutOfVocabulary, [Next|Reversed], Span, Piece, Level)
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
        (   own_spelling(String),
            \+ ends_in_mark(String)
        ->  Level = 1
        ;   Level = 4
        )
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
    ;   swallows_word(Span, OutOfVocabulary)
    ->  Inside = 3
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
