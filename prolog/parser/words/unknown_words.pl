:- module(elvex_unknown_words,
          [ unknown_tokens/3            % +Tokens, +Words, -Unknown
          ]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module('../../core/records').
:- use_module(form_index, []).
:- use_module(token_graph, []).
:- set_prolog_flag(optimise, true).

/** <module> The tokens that no entry accounts for, in any spelling of their chunk */

%!  unknown_tokens(+Tokens, +Words, -Unknown) is det.
%
%   Tokens are as in token_graph.pl, and Words as in lattice.pl.

unknown_tokens(Tokens, Words, Unknown) :-
    word_spans(Words, Repeated),
    sort(Repeated, Spans),
    findall(Token, unknown_token(Tokens, Spans, Token), Unknown).

word_spans([], []).
word_spans([word{from:From, to:To, entry:Entry}|Words], [span(From, To, Exact)|Spans]) :-
    Entry = entry{spelling:Spelling},
    ( Spelling = form(_, Exact, _, _) -> true ; arg(1, Spelling, Exact) ),
    word_spans(Words, Spans).

unknown_token(Tokens, Spans, Token) :-
    member(Token, Tokens),
    \+ covered_token(Spans, Token),
    Token = token{chunk:Chunk},
    once(member(token{from:From, chunk:Chunk}, Tokens)),
    \+ covered_chunk(Tokens, Spans, Chunk, From).

covered_chunk(Tokens, Spans, Chunk, From) :-
    (   memberchk(token{from:From, chunk:Chunk}, Tokens)
    ->  Token = token{from:From, to:To, chunk:Chunk},
        member(Token, Tokens),
        covered_token(Spans, Token),
        covered_chunk(Tokens, Spans, Chunk, To)
    ;   true
    ).

covered_token(Spans, token{from:From, base:Base, to:To, string:String}) :-
    member(span(Start, End, Exact), Spans),
    (   Start =< From,
        End >= To
    ->  sub_string(Exact, _, _, _, String)
    ;   Start == From,
        End > Base,
        string_length(String, Length),
        End < Base + Length
    ->  chained_to(Spans, [End], To)
    ),
    !.

chained_to(Spans, Froms, To) :-
    findall(End, ( member(From, Froms), member(span(From, End, _), Spans) ), Repeated),
    sort(Repeated, Ends),
    (   last(Ends, Furthest),
        Furthest >= To
    ->  true
    ;   Ends \== [],
        chained_to(Spans, Ends, To)
    ).
