:- module(elvex_table_index,
          [ index_records/4             % +File, +Header, +Key, -Records
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../core/errors', [mistake/3]).

:- set_prolog_flag(optimise, true).

/** <module> Read the index of a big lexicon by key

The layout is described in elvex2pl/tables/index.py, which writes it. A
lookup opens the file, reads a bucket and the records that it points to,
and closes the file. So it shares nothing with other threads, and its cost
does not depend on the size of the lexicon. Every block is compared with
its checksum before it is believed.
*/

%!  index_records(+File, +Header, +Key, -Records) is det.
%
%   Records holds, in written order, every term stored under the text
%   Key, and by chance perhaps others. Header is the first term of the
%   index that the grammar was compiled with.
%
%   @error a mistake if File is missing, damaged or another index.

index_records(File, Header, Key, Records) :-
    setup_call_cleanup(
        open_lexicon_index(File, In),
        checked_index_records(In, File, Header, Key, Records),
        close(In)).

open_lexicon_index(File, In) :-
    catch(open(File, read, In, [type(binary), buffer(full)]), error(_, _), fail),
    !.
open_lexicon_index(File, _) :-
    mistake(none,
            "cannot read the lexicon index ~w: a compiled grammar needs it in the \c
             same folder; put it back, or compile the grammar again",
            [File]).

checked_index_records(In, File, Header, Key, Records) :-
    read_string(In, 160, Line),
    (   index_matches_header(In, Line, Header),
        stored_index_records(In, Header, Key, Records)
    ->  true
    ;   index_fault(Line, Header, Fault),
        mistake(none, "the lexicon index ~w ~w", [File, Fault])
    ).

index_matches_header(In, Line, Header) :-
    index_line_header(Line, Header),
    arg(6, Header, Size),
    seek(In, 0, eof, Size).

index_line_header(Line, Header) :-
    sub_string(Line, 0, _, _, "elvex2pl_index("),
    catch(term_string(Written, Line), error(_, _), fail),
    ground(Written),
    Header = Written.

index_fault(Line, Header, Fault) :-
    (   index_line_header(Line, Other),
        Other \== Header
    ->  (   arg(1, Other, Version),
            integer(Version),
            Version > 1
        ->  Fault = "comes from a newer elvex2pl: compile the grammar again"
        ;   Fault = "is not the one that this grammar was compiled with: \c
                     compile the grammar again"
        )
    ;   Fault = "is truncated or damaged: delete it and compile the grammar again"
    ).

stored_index_records(In, elvex2pl_index(1, _, RecordCount, Buckets, Slots, _), Key, Records) :-
    string_bytes(Key, KeyBytes, utf8),
    index_remainder(KeyBytes, 0, Fingerprint),
    Bucket is RecordCount + Fingerprint // (1073741789 // Buckets + 1),
    index_block(In, Slots, Bucket, Pairs),
    bucket_record_numbers(Pairs, Fingerprint, Found),
    sort(Found, Numbers),
    numbered_index_records(Numbers, In, Slots, Records).

bucket_record_numbers([], _, []).
bucket_record_numbers([A, B, C, D, E, F, G, H|Pairs], Fingerprint, Numbers0) :-
    (   Fingerprint =:= A << 24 + B << 16 + C << 8 + D
    ->  Number is E << 24 + F << 16 + G << 8 + H,
        Numbers0 = [Number|Numbers]
    ;   Numbers0 = Numbers
    ),
    bucket_record_numbers(Pairs, Fingerprint, Numbers).

numbered_index_records([], _, _, []).
numbered_index_records([Number|Numbers], In, Slots, Records0) :-
    index_block(In, Slots, Number, Bytes),
    string_bytes(Text, Bytes, utf8),
    term_string(Terms, Text, [double_quotes(string), module(system)]),
    append(Terms, Records, Records0),
    numbered_index_records(Numbers, In, Slots, Records).

%   Fails on damage. The checksum covers the block's number, so
%   that a slot that was zeroed or moved is noticed too.

index_block(In, Slots, Number, Bytes) :-
    Slot is Slots + 16 * Number,
    index_bytes(In, Slot, 24, SlotBytes),
    index_offset(SlotBytes, Offset, [L1, L2, L3, L4, C1, C2, C3, C4|NextSlot]),
    index_offset(NextSlot, End, []),
    Length is L1 << 24 + L2 << 16 + L3 << 8 + L4,
    End =:= Offset + Length,
    End =< Slots,
    index_bytes(In, Offset, Length, Bytes),
    index_adler(Bytes, 1, 0, Checksum),
    Checksum xor (Number + 1) =:= C1 << 24 + C2 << 16 + C3 << 8 + C4.

index_offset([0, 0, A, B, C, D, E, F|Rest], Offset, Rest) :-
    Offset is A << 40 + B << 32 + C << 24 + D << 16 + E << 8 + F.

index_bytes(In, Offset, Length, Bytes) :-
    seek(In, Offset, bof, _),
    read_string(In, Length, String),
    string_length(String, Length),
    string_codes(String, Bytes).

%   The bytes, as one big-endian number, modulo a prime.

index_remainder([], Remainder, Remainder).
index_remainder([Byte|Bytes], Remainder0, Remainder) :-
    Remainder1 is (Remainder0 << 8 + Byte) mod 1073741789,
    index_remainder(Bytes, Remainder1, Remainder).

index_adler([A, B, C, D|Bytes], Low0, High0, Checksum) :-
    !,
    Low is Low0 + A + B + C + D,
    High is High0 + 4 * (Low0 + A) + 3 * B + 2 * C + D,
    index_adler(Bytes, Low, High, Checksum).
index_adler([Byte|Bytes], Low0, High0, Checksum) :-
    !,
    Low is Low0 + Byte,
    High is High0 + Low,
    index_adler(Bytes, Low, High, Checksum).
index_adler([], Low, High, Checksum) :-
    Checksum is (High mod 65521) << 16 + Low mod 65521.
