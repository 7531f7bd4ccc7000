:- module(elvex_token_graph,
          [ chunk_tokens/5,             % +Chunks, +Number, +From, -End, -Tokens
            text_piece/6,               % +Text, +Reach, +From, -To, -Piece, -Cut
            token_offset/3,             % +Token, +From, -Offset
            token_piece/9,              % as text_piece/6, from an offset in one token
            template_piece/7            % +Text, +Parts, +From, -To, -Cut, -Exact, -Holes
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(form_index,
              [spelling_goes_on/2, template_match/4, template_opening/2, template_reach/2]).
:- use_module('../constraints/thresholds').
:- set_prolog_flag(optimise, true).

/** <module> The graph of a text's tokens, and the pieces that can be read along it */

:- record(token(from, base, to, string, chunk)).
:- record(tokens(module, glued, list)).

%   A `token` goes between two positions. The one after N of its characters is `base` + N.
%   `tokens` holds the `list` of them all, and the symbols that may be `glued` to a neighbour.

chunk_tokens([], _, End, End, []).
chunk_tokens([chunk(_, Spellings)|Chunks], Number, From, End, Tokens) :-
    spelling_tokens(Spellings, Number, From, From, To, Tokens, More),
    Next is Number + 1,
    chunk_tokens(Chunks, Next, To, End, More).

spelling_tokens([], _, _, Base, Base, Tokens, Tokens).
spelling_tokens([Strings|Spellings], Chunk, From, Base0, To, Tokens0, Tokens) :-
    string_tokens(Strings, Chunk, From, Base0, Base, To, Tokens0, Tokens1),
    spelling_tokens(Spellings, Chunk, From, Base, To, Tokens1, Tokens).

string_tokens([String|Strings], Chunk, From, Base0, Base, To,
              [token{from:From, base:Base0, to:End, string:String, chunk:Chunk}|Tokens0], Tokens) :-
    string_length(String, Length),
    Base1 is Base0 + Length,
    (   Strings == []
    ->  End = To,
        Base = Base1,
        Tokens0 = Tokens
    ;   End = Base1,
        string_tokens(Strings, Chunk, End, Base1, Base, To, Tokens0, Tokens)
    ).

%   Reach is `entries`, to go on while an entry starts so, or the number of further tokens.

text_piece(Text, Reach, From, To, Piece, Cut) :-
    Text = tokens{list:Tokens},
    member(Token, Tokens),
    token_offset(Token, From, Offset),
    (   Offset =:= 0
    ->  Cut0 = whole
    ;   Cut0 = cut
    ),
    token_piece(Text, Reach, Token, Offset, "", To, Piece, Cut0, Cut).

token_offset(token{from:Start, base:Base, string:String}, From, Offset) :-
    (   Start == From
    ->  Offset = 0
    ;   From > Base,
        Offset is From - Base,
        string_length(String, Length),
        Offset < Length
    ).

token_piece(Text, Reach, token{base:Base, to:End, string:String}, Offset, Before, To, Piece, Cut0,
            Cut) :-
    Text = tokens(Module, Glued, Tokens),
    (   sub_string(String, Offset, _, 0, Rest),
        string_concat(Before, Rest, Whole),
        (   To = End,
            Piece = Whole,
            Cut = Cut0
        ;   (   Reach == entries
            ->  spelling_goes_on(Module, Whole),
                Further = Reach
            ;   succ(Further, Reach)
            ),
            string_concat(Whole, " ", Spaced),
            Next = token{from:End},
            member(Next, Tokens),
            token_piece(Text, Further, Next, 0, Spaced, To, Piece, Cut0, Cut)
        )
    ;   Glued \== [],
        string_length(String, Size),
        threshold(letters_of_a_piece, Most),
        Longest is min(Size - Offset - 1, Most),
        between(1, Longest, Length),
        sub_string(String, Offset, Length, _, Part),
        string_concat(Before, Part, Piece),
        To is Base + Offset + Length,
        Cut = cut
    ).

template_piece(Text, Parts, From, To, Cut, Exact, Holes) :-
    template_opening(Parts, Opening),
    Text = tokens{list:Tokens},
    \+ \+ ( member(Token, Tokens),
            token_offset(Token, From, Offset),
            Token = token{string:String},
            sub_string(String, Offset, _, _, Opening)
          ),
    template_reach(Parts, Reach),
    text_piece(Text, Reach, From, To, Piece, Cut),
    template_match(Parts, Piece, Exact, Holes).
