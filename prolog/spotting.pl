:- encoding(utf8).
:- module(elvex_spotting,
          [ spot_words/6,               % +Module, +Glued, +Strings, +Chunks, -Text, -Unknown
            empty_word/3                % +Module, +Strings, -Word
          ]).
:- use_module(library(lists), [append/3, last/2, member/2, nth0/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(display, [is_template/1]).
:- use_module(name_spans).
:- use_module(spelt_entries).
:- use_module(symbolic, [symbolic_value/2]).
:- use_module(text_pieces).
:- set_prolog_flag(optimise, true).

/** <module> Finding the entries that a text may contain

A text is a list of chunk(Written, Spellings), one for each stretch between spaces. Each spelling is
a list of tokens that post-editing may have turned into Written. The tokens form a graph over
numbered positions, with a position between any two characters too.

A word is word(From, To, Category, Level, Entry), where Entry is
entry(Key, Spelling, Names, Features, Weight). Key is `[]` or "FORM", as in lexicon.pl, or else
heads(Heads): entries that differ in nothing else are one word. Spelling is

  - plain(Text);
  - filled(Text, Holes, Source): Text has `$name` placeholders, and Holes lists each Name-String;
  - form(Template, Text, Holes, Source), for a FORM entry.

Source is `input` if the input may supply the text, and `grammar` if a rule or an entry must. Any
stretch could be a name that the input supplies, which would make every text parse. So these come in
levels, and a level is tried only if the lower ones gave no reading:

  1. numbers, and capitalised words of which one is unknown;
  2. a comma that post-editing may have dropped;
  3. any capitalised words;
  4. unknown words in lower case too, but not one alone as a FORM if some entry has a capital;
  5. a name that an entry has already, which would excuse a wrong agreement.
*/

%!  spot_words(+Module, +Glued, +Strings, +Chunks, -Text, -Unknown) is det.
%
%   Text is text(Last, Gaps, Words, Places): positions run from 0 to Last, Gaps has the bit of each
%   position between two tokens, and Places has the chunk that follows each position, from 0. An
%   empty word has `any` for its positions. Glued lists the symbols that may touch a neighbour,
%   and Strings those of the rules. Unknown has the tokens that no entry accounts for.

spot_words(Module, Glued, Strings, Chunks, text(Last, Gaps, Words, Places), Unknown) :-
    index_spellings(Module),
    chunk_tokens(Chunks, 0, 0, End, Tokens),
    Text = tokens(Module, Glued, Tokens),
    findall(Start, member(token(Start, _, _, _, _), Tokens), Repeated),
    sort(Repeated, Starts),
    listed_words(Starts, Starts, Text, Spelt),
    demote_commas(Spelt, Tokens, Chunks, Listed),
    findall(Word, constant_word(Text, Strings, Listed, Word), Constant),
    append(Listed, Constant, Known),
    findall(Token, unknown_token(Tokens, Known, Token), Strange),
    findall(Word, open_word(Text, Strange, Known, Word), Open),
    findall(Word, empty_word(Module, Strings, Word), Empty),
    findall(Chunk-Written, member(token(_, _, _, Written, Chunk), Strange), Unknown),
    append(Open, Empty, Others),
    append(Known, Others, Sparse),
    findall(At, ( member(word(_, At, _, _, _), Sparse), At \== any ; member(At, [End|Starts]) ),
            Used),
    sort([0|Used], Positions),
    length(Positions, Count),
    Last is Count - 1,
    findall(At-Dense, nth0(Dense, Positions, At), Pairs),
    dict_pairs(Numbers, at, [any-any|Pairs]),
    dense_words(Sparse, Numbers, Separate),
    merge_synonyms(Separate, Words),
    gap_bits([End|Starts], Numbers, 0, Gaps),
    findall(Chunk, ( member(At, Positions), position_chunk(Tokens, At, Chunk) ), Places).

demote_commas([], _, _, []).
demote_commas([Word0|Words0], Tokens, Chunks, [Word|Words]) :-
    Word0 = word(From, To, Category, _, Entry),
    (   memberchk(token(From, _, To, ",", Chunk), Tokens),
        nth0(Chunk, Chunks, chunk(Written, _)),
        \+ sub_string(Written, _, _, _, ",")
    ->  Word = word(From, To, Category, 2, Entry)
    ;   Word = Word0
    ),
    demote_commas(Words0, Tokens, Chunks, Words).

dense_words([], _, []).
dense_words([word(From0, To0, Category, Level, Entry)|Sparse], Numbers, Words) :-
    (   get_dict(From0, Numbers, From)
    ->  get_dict(To0, Numbers, To),
        Words = [word(From, To, Category, Level, Entry)|More]
    ;   Words = More
    ),
    dense_words(Sparse, Numbers, More).

merge_synonyms(Separate, Words) :-
    keyed_words(Separate, 0, Keyed),
    msort(Keyed, Sorted),
    grouped_words(Sorted, Numbered),
    keysort(Numbered, InOrder),
    pairs_values(InOrder, Words).

keyed_words([], _, []).
keyed_words([word(From, To, Category, Level, Entry)|Words], Number, [Same-Head-Number|Keyed]) :-
    Entry = entry(Head, Spelling, Names, Features, Weight),
    Same = same(word(From, To, Category, Level), Spelling, Names, Features, Weight, Kind),
    ( atom(Head) -> Kind = heads ; Kind = Head ),
    Next is Number + 1,
    keyed_words(Words, Next, Keyed).

grouped_words([], []).
grouped_words([Same-Head-Number|Sorted], [Number-word(From, To, Category, Level, Entry)|Words]) :-
    Same = same(word(From, To, Category, Level), Spelling, Names, Features, Weight, Kind),
    Entry = entry(Key, Spelling, Names, Features, Weight),
    other_heads(Sorted, Same, Repeated, Others),
    sort([Head|Repeated], Heads),
    ( Kind == heads -> Key = heads(Heads) ; Key = Kind ),
    grouped_words(Others, Words).

other_heads(Sorted, Same, Heads, Others) :-
    (   Sorted = [Next-Head-_|Later],
        Next == Same
    ->  Heads = [Head|More],
        other_heads(Later, Same, More, Others)
    ;   Heads = [],
        Others = Sorted
    ).

gap_bits([], _, Bits, Bits).
gap_bits([At|Starts], Numbers, Bits0, Bits) :-
    get_dict(At, Numbers, Dense),
    Bits1 is Bits0 \/ 1 << Dense,
    gap_bits(Starts, Numbers, Bits1, Bits).

position_chunk(Tokens, At, Chunk) :-
    (   member(token(_, _, To, _, Chunk), Tokens),
        To > At
    ->  true
    ;   Chunk = end
    ).

%   A piece starts inside a token only where another word ended.

listed_words([], _, _, []).
listed_words([From|Agenda], Seen, Text, Words) :-
    findall(Word, listed_word(Text, From, Word), Found0),
    sort(Found0, Found),
    findall(To, ( member(word(_, To, _, _, _), Found), \+ memberchk(To, Seen) ), Ends0),
    sort(Ends0, Ends),
    append(Ends, Seen, Known),
    append(Ends, Agenda, Later),
    append(Found, More, Words),
    listed_words(Later, Known, Text, More).

listed_word(Text, From, word(From, To, Category, 1, entry(Key, Spelling, Names, Value, Weight))) :-
    Text = tokens(Module, Glued, _),
    (   text_piece(Text, entries, From, To, Piece, Cut),
        spelt_entry(Module, Piece, Category, entry(Key, Exact, Names, Features, Weight)),
        Spelling = plain(Exact)
    ;   template_entry(Module, Category, Parts, entry(Key, _, Names, Features, Weight)),
        Parts \= [hole(_)],
        template_piece(Text, Parts, From, To, Cut, Exact, Holes),
        Spelling = filled(Exact, Holes, input)
    ),
    (   Cut == whole
    ->  true
    ;   memberchk(Category, Glued)
    ),
    symbolic_value(Features, Value).

%   The strings of the rules, and of the entries that were found, may be given to FORM or `$name`.

constant_word(Text, Strings, Listed, word(From, To, Category, 1, Entry)) :-
    Text = tokens(Module, Glued, Tokens),
    \+ \+ open_entry(Module, _, _, _, _, _, _),
    findall(String,
            ( member(String, Strings)
            ; member(word(_, _, _, _, entry(_, _, _, Value, _)), Listed),
              inner_string(Value, String)
            ),
            Repeated),
    sort(Repeated, Offered),
    findall(At, ( member(token(At, _, _, _, _), Tokens) ; member(word(_, At, _, _, _), Listed) ),
            Ends),
    sort(Ends, Starts),
    member(String, Offered),
    template_parts(String, Parts),
    (   Glued == []
    ->  member(From, Starts)
    ;   member(token(Start, Base, _, Token, _), Tokens),
        string_length(Token, Length),
        ( From = Start ; succ(Inside, Length), between(1, Inside, At), From is Base + At )
    ),
    template_piece(Text, Parts, From, To, Cut, Exact, Holes),
    open_entry(Module, Category, String, Exact, Holes, grammar, Entry),
    (   Cut == whole
    ->  true
    ;   memberchk(Category, Glued)
    ).

inner_string(Value, String) :-
    (   string(Value)
    ->  String = Value
    ;   compound(Value),
        arg(_, Value, Inner),
        inner_string(Inner, String)
    ).

open_entry(Module, Category, Template, Exact, Holes, Source,
           entry(Key, Spelling, Names, Value, Weight)) :-
    (   Module:lexical_entry("FORM", Category, _, Names, Features, _, Weight),
        Key = "FORM",
        Spelling = form(Template, Exact, Holes, Source)
    ;   template_entry(Module, Category, [hole(Name)], entry(Key, _, Names, Features, Weight)),
        Spelling = filled(Exact, [Name-Exact], Source)
    ),
    symbolic_value(Features, Value).

%!  empty_word(+Module, +Strings, -Word) is nondet.

empty_word(Module, Strings, word(any, any, Category, 1, Entry)) :-
    (   spelt_entry(Module, "", Category, entry(Key, Exact, Names, Features, Weight)),
        symbolic_value(Features, Value),
        Entry = entry(Key, plain(Exact), Names, Value, Weight)
    ;   member(String, Strings),
        normalize_space(string(""), String),
        open_entry(Module, Category, String, String, [], grammar, Entry)
    ).

unknown_token(Tokens, Known, Token) :-
    member(Token, Tokens),
    \+ covered_token(Tokens, Known, Token),
    arg(5, Token, Chunk),
    once(member(token(From, _, _, _, Chunk), Tokens)),
    \+ covered_chunk(Tokens, Known, Chunk, From).

covered_chunk(Tokens, Known, Chunk, From) :-
    (   memberchk(token(From, _, _, _, Chunk), Tokens)
    ->  Token = token(From, _, To, _, Chunk),
        member(Token, Tokens),
        covered_token(Tokens, Known, Token),
        covered_chunk(Tokens, Known, Chunk, To)
    ;   true
    ).

covered_token(Tokens, Known, token(From, Base, To, String, _)) :-
    member(word(Start, End, _, _, entry(_, Spelling, _, _, _)), Known),
    (   Start == From,
        End == To
    ->  spelling_has(Spelling, String)
    ;   Start =< From,
        End >= To
    ->  spelling_has(Spelling, String)
    ;   Start == From,
        End > Base,
        string_length(String, Length),
        End < Base + Length
    ->  chained_to(Tokens, Known, [End], To)
    ),
    !.

spelling_has(Spelling, String) :-
    (   Spelling = form(_, Exact, _, _)
    ->  true
    ;   arg(1, Spelling, Exact)
    ),
    sub_string(Exact, _, _, _, String).

chained_to(Tokens, Known, Froms, To) :-
    findall(End, ( member(From, Froms), member(word(From, End, _, _, _), Known) ), Repeated),
    sort(Repeated, Ends),
    (   last(Ends, Furthest),
        Furthest >= To
    ->  true
    ;   Ends \== [],
        chained_to(Tokens, Known, Ends, To)
    ).

open_word(Text, Strange, Known, word(From, To, Category, Level, Entry)) :-
    Text = tokens(Module, Glued, Tokens),
    \+ \+ open_entry(Module, _, _, _, _, _, _),
    member(Token, Tokens),
    (   arg(1, Token, From),
        name_span(Tokens, Strange, [Token], To, Piece, Named),
        (   Named == 3,
            memberchk(word(From, To, _, _, entry(_, plain(Piece), _, _, _)), Known)
        ->  Level = 5
        ;   Level = Named
        ),
        open_entry(Module, Category, Piece, Piece, [], input, Entry),
        \+ ( arg(1, Entry, "FORM"),
             lower_case_word(Piece),
             capitals_matter(Module)
           )
    ;   Token = token(From, _, To, Piece, _),
        open_entry(Module, Category, Piece, Piece, [], grammar, Entry),
        \+ arg(1, Entry, "FORM"),
        Level = 1
    ;   once(( member(Touching, Glued), open_entry(Module, Touching, _, _, _, _, _) )),
        Token = token(Start, _, _, _, _),
        setof(At, A^B^C^D^( At = Start ; member(word(A, At, B, C, D), Known) ), Starts),
        member(From, Starts),
        token_offset(Token, From, Offset),
        token_piece(Text, 0, Token, Offset, "", To, Piece, whole, Cut),
        ( Cut == cut -> true ; Offset > 0 ),
        open_entry(Module, Category, Piece, Piece, [], Source, Entry),
        memberchk(Category, Glued),
        (   name_level([token(0, 0, 0, Piece, 0)], [], Named)
        ->  Source = input,
            ( memberchk(Token, Strange) -> Level = 1 ; Level = Named )
        ;   memberchk(Token, Strange)
        ->  Source = input,
            Level = 4
        ;   Source = grammar,
            Level = 1,
            \+ arg(1, Entry, "FORM")
        )
    ),
    \+ is_template(Piece).
