:- module(elvex_ropes,
          [ text_phrase/2,              % +Text, -Phrase
            joined_phrase/3,            % +Left, +Right, -Phrase
            same_rope/2,                % +Rope1, +Rope2
            rope_text/2                 % +Rope, -Text
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Texts that are joined and compared without being spelt out

A phrase is phrase(Hash, Shift, Rope), and joining two takes constant time. Hash is a polynomial in
the characters, and Shift the power that their number gives. Both are below 2^31 and depend only on
the text, so ropes need comparing only if they agree.
*/

%!  text_phrase(+Text, -Phrase) is det.

text_phrase(Text, phrase(Hash, Shift, Text)) :-
    string_codes(Text, Codes),
    codes_hash(Codes, 0, Hash, 1, Shift).

codes_hash([], Hash, Hash, Shift, Shift).
codes_hash([Code|Codes], Hash0, Hash, Shift0, Shift) :-
    Hash1 is (Hash0 * 950_706_376 + Code) mod 0x7fffffff,
    Shift1 is Shift0 * 950_706_376 mod 0x7fffffff,
    codes_hash(Codes, Hash1, Hash, Shift1, Shift).

%!  joined_phrase(+Left, +Right, -Phrase) is det.

joined_phrase(phrase(Hash1, Shift1, Rope1), phrase(Hash2, Shift2, Rope2),
              phrase(Hash, Shift, Rope1+Rope2)) :-
    Hash is (Hash1 * Shift2 + Hash2) mod 0x7fffffff,
    Shift is Shift1 * Shift2 mod 0x7fffffff.

%!  same_rope(+Rope1, +Rope2) is semidet.

same_rope(Rope1, Rope2) :-
    (   Rope1 == Rope2
    ->  true
    ;   rope_text(Rope1, Text),
        rope_text(Rope2, Text)
    ).

%!  rope_text(+Rope, -Text) is det.

rope_text(Rope, Text) :-
    rope_pieces(Rope, Pieces, []),
    atomics_to_string(Pieces, Text).

rope_pieces(Rope, Pieces0, Pieces) :-
    (   Rope = Left+Right
    ->  rope_pieces(Left, Pieces0, Pieces1),
        rope_pieces(Right, Pieces1, Pieces)
    ;   Pieces0 = [Rope|Pieces]
    ).
