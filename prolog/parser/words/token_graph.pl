:- module(elvex_token_graph,
          [ chunk_tokens/5,             % +Chunks, +Number, +From, -End, -Tokens
            text_piece/6,               % +Text, +Reach, +From, -To, -Piece, -Cut
            token_offset/3,             % +Token, +From, -Offset
            token_piece/9,              % as text_piece/6, from an offset in one token
            template_piece/7            % +Text, +Parts, +From, -To, -Cut, -Exact, -Holes
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(form_index,
              [spelling_goes_on/2, template_match/4, template_opening/2, template_reach/2]).
:- set_prolog_flag(optimise, true).

/** <module> The graph of a text's tokens, and the pieces that can be read along it */

%   In token(From, Base, To, String, Chunk), the position after N characters is Base + N.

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
              [token(From, Base0, End, String, Chunk)|Tokens0], Tokens) :-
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
    arg(3, Text, Tokens),
    member(Token, Tokens),
    token_offset(Token, From, Offset),
    (   Offset =:= 0
    ->  Cut0 = whole
    ;   Cut0 = cut
    ),
    token_piece(Text, Reach, Token, Offset, "", To, Piece, Cut0, Cut).

token_offset(token(Start, Base, _, String, _), From, Offset) :-
    (   Start == From
    ->  Offset = 0
    ;   From > Base,
        Offset is From - Base,
        string_length(String, Length),
        Offset < Length
    ).

token_piece(Text, Reach, token(_, Base, End, String, _), Offset, Before, To, Piece, Cut0, Cut) :-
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
            Next = token(End, _, _, _, _),
            member(Next, Tokens),
            token_piece(Text, Further, Next, 0, Spaced, To, Piece, Cut0, Cut)
        )
    ;   Glued \== [],
        string_length(String, Size),
        Longest is min(Size - Offset - 1, 60),
        between(1, Longest, Length),
        sub_string(String, Offset, Length, _, Part),
        string_concat(Before, Part, Piece),
        To is Base + Offset + Length,
        Cut = cut
    ).

template_piece(Text, Parts, From, To, Cut, Exact, Holes) :-
    template_opening(Parts, Opening),
    arg(3, Text, Tokens),
    \+ \+ ( member(Token, Tokens),
            token_offset(Token, From, Offset),
            arg(4, Token, String),
            sub_string(String, Offset, _, _, Opening)
          ),
    template_reach(Parts, Reach),
    text_piece(Text, Reach, From, To, Piece, Cut),
    template_match(Parts, Piece, Exact, Holes).
