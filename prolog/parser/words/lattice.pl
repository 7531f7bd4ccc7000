:- encoding(utf8).
:- module(elvex_lattice,
          [ word_lattice/5,             % +Module, +Facts, +Chunks, -Text, -Unknown
            empty_word/3                % +Module, +Strings, -Word
          ]).
:- use_module(library(lists), [append/2, append/3, last/2, member/2, nth0/3]).
:- use_module('../../core/records').
:- use_module('../../values/value_text', [is_template/1]).
:- use_module(proper_names).
:- use_module(form_index).
:- use_module(lemmas, [supplied_lemma/5]).
:- use_module('../constraints/symbolic_values', [symbolic_value/2]).
:- use_module(token_graph).
:- use_module(unknown_words, [unknown_tokens/3]).
:- set_prolog_flag(optimise, true).

/** <module> Finding the entries that a text may contain

A text is a list of chunk(Written, Spellings), one for each stretch between spaces. Each spelling is
a list of tokens that post-editing may have turned into Written. The tokens form a graph over
numbered positions, with a position between any two characters too.

A `word` goes `from` one position `to` another. Its `entry` has a `key`, as in spelt_words/3, and a
`spelling`:

  - plain(Text);
  - filled(Text, Holes, Source): Text has `$name` placeholders, and Holes lists each Name-String;
  - form(Template, Text, Holes, Source), for a FORM entry;
  - inflected(Text, Lemma, Source), for a FORM entry with a paradigm, whose key is "LEMMA".

Source is `input` if the input may supply the text, and `grammar` if a rule or an entry must. Any
stretch could be a name that the input supplies, which would make every text parse. So these come in
levels, and a level is tried only if the lower ones gave no reading:

  1. numbers, and capitalised words of which one is unknown;
  2. a comma that post-editing may have dropped;
  3. any capitalised words, and short known words between them;
  4. unknown words in lower case too, but as a FORM not with a known word, nor one alone if some
     entry has a capital;
  5. a name that an entry has already, which would excuse a wrong agreement, and any known word as
     the form of a lemma that the input supplies.
*/

:- record(lattice(last, gaps, words, places)).

%!  word_lattice(+Module, +Facts, +Chunks, -Text, -Unknown) is det.
%
%   Text is lattice(Last, Gaps, Words, Places): positions run from 0 to Last, Gaps has the bit of
%   each position between two tokens, and Places has the chunk that follows each position, from 0.
%   An empty word has `any` for its positions. Unknown has the tokens that no entry accounts for.

word_lattice(Module, Facts, Chunks, lattice(Last, Gaps, Words, Places), Unknown) :-
    Facts:backward_grammar(_, glued(Suffixes, Prefixes), Strings, _, _),
    append(Suffixes, Prefixes, Touching),
    sort(Touching, Glued),
    index_spellings(Module, Facts),
    chunk_tokens(Chunks, 0, 0, End, Tokens),
    Text = tokens(Module, Glued, Tokens),
    findall(Start, member(token{from:Start}, Tokens), Repeated),
    sort(Repeated, Starts),
    listed_pieces(Starts, Starts, Text-sides([End|Starts], Suffixes, Prefixes), Pieces),
    useful_pieces(Pieces, Text, [End|Starts], Useful),
    piece_words(Useful, Tokens, Chunks, Listed),
    findall(Word, constant_word(Text, Strings, Listed, Word), Constant),
    append(Listed, Constant, Known),
    unknown_tokens(Tokens, Known, OutOfVocabulary),
    findall(Word, open_word(Text, Facts, OutOfVocabulary, Known, Word), Open),
    findall(Word, empty_word(Module, Strings, Word), Empty),
    findall(Chunk-Written, member(token{string:Written, chunk:Chunk}, OutOfVocabulary), Unknown),
    append(Open, Empty, Others),
    append(Known, Others, Sparse),
    findall(At, ( member(word{to:At}, Sparse), At \== any ; member(At, [End|Starts]) ),
            Used),
    sort([0|Used], Positions),
    length(Positions, Count),
    Last is Count - 1,
    findall(At-Dense, nth0(Dense, Positions, At), Pairs),
    dict_pairs(Numbers, at, [any-any|Pairs]),
    dense_words(Sparse, Numbers, Words),
    gap_bits([End|Starts], Numbers, 0, Gaps),
    findall(Chunk, ( member(At, Positions), position_chunk(Tokens, At, Chunk) ), Places).

piece_words([], _, _, []).
piece_words([piece(From, To, Entries)|Pieces], Tokens, Chunks, Words0) :-
    (   memberchk(token{from:From, to:To, string:",", chunk:Chunk}, Tokens),
        nth0(Chunk, Chunks, chunk(Written, _)),
        \+ sub_string(Written, _, _, _, ",")
    ->  Level = 2
    ;   Level = 1
    ),
    entry_words(Entries, From, To, Level, Words0, Words),
    piece_words(Pieces, Tokens, Chunks, Words).

entry_words([], _, _, _, Words, Words).
entry_words([Category-Entry|Entries], From, To, Level,
            [word{from:From, to:To, category:Category, level:Level, entry:Entry}|Words0], Words) :-
    entry_words(Entries, From, To, Level, Words0, Words).

dense_words([], _, []).
dense_words([word{from:From0, to:To0, category:Category, level:Level, entry:Entry}|Sparse], Numbers,
            Words) :-
    (   get_dict(From0, Numbers, From)
    ->  get_dict(To0, Numbers, To),
        Words = [word{from:From, to:To, category:Category, level:Level, entry:Entry}|More]
    ;   Words = More
    ),
    dense_words(Sparse, Numbers, More).

gap_bits([], _, Bits, Bits).
gap_bits([At|Starts], Numbers, Bits0, Bits) :-
    get_dict(At, Numbers, Dense),
    Bits1 is Bits0 \/ 1 << Dense,
    gap_bits(Starts, Numbers, Bits1, Bits).

position_chunk(Tokens, At, Chunk) :-
    (   member(token{to:To, chunk:Chunk}, Tokens),
        To > At
    ->  true
    ;   Chunk = end
    ).

%   Suffixes and Prefixes are the symbols that may touch the word before them, and the word after.
%   A piece starts inside a token only where another ended.

listed_pieces([], _, _, []).
listed_pieces([From|Agenda], Seen, Text, Pieces) :-
    findall(Piece, listed_piece(Text, From, Piece), Repeated),
    sort(Repeated, Found),
    findall(To, ( member(piece(_, To, _), Found), \+ memberchk(To, Seen) ), Ends0),
    sort(Ends0, Ends),
    append(Ends, Seen, Known),
    append(Ends, Agenda, Later),
    append(Found, More, Pieces),
    listed_pieces(Later, Known, Text, More).

listed_piece(Text-sides(Gaps, Suffixes, Prefixes), From, piece(From, To, Entries)) :-
    Text = tokens{module:Module},
    (   text_piece(Text, entries, From, To, Piece, _),
        spelt_words(Module, Piece, All)
    ;   ( memberchk(From, Gaps) -> true ; member(Category, Suffixes) ),
        template_entry(Module, Category, Parts,
                       entry{key:Head, names:Names, features:Features, weight:Weight}),
        Parts \= [hole(_)],
        template_piece(Text, Parts, From, To, _, Exact, Holes),
        entry_key(Head, Key),
        symbolic_value(Features, Value),
        All = [Category-entry{key:Key, spelling:filled(Exact, Holes, input), names:Names,
                              features:Value, weight:Weight}]
    ),
    ( memberchk(From, Gaps) -> Fitting = All ; glued_entries(All, Suffixes, Fitting) ),
    ( memberchk(To, Gaps) -> Entries = Fitting ; glued_entries(Fitting, Prefixes, Entries) ),
    Entries \== [].

glued_entries([], _, []).
glued_entries([Category-Entry|All], Glued, Entries) :-
    ( memberchk(Category, Glued) -> Entries = [Category-Entry|More] ; Entries = More ),
    glued_entries(All, Glued, More).

%   A piece that ends inside a token needs another to go on, unless any text could.

useful_pieces(Pieces, tokens{module:Module, glued:Glued}, Gaps, Useful) :-
    (   member(Category, Glued),
        open_entry(Module, Category, _, _, _, _, _)
    ->  Useful = Pieces
    ;   sort(1, @>=, Pieces, LastFirst),
        continued_pieces(LastFirst, Gaps, [], Useful)
    ).

continued_pieces([], _, Useful, Useful).
continued_pieces([Piece|Pieces], Starts, Kept, Useful) :-
    Piece = piece(From, To, _),
    (   memberchk(To, Starts)
    ->  continued_pieces(Pieces, [From|Starts], [Piece|Kept], Useful)
    ;   continued_pieces(Pieces, Starts, Kept, Useful)
    ).

%   The Strings of the rules, and of the entries that were found, may be given to FORM or `$name`.

constant_word(Text, Strings, Listed, word{from:From, to:To, category:Category, level:1,
                                          entry:Entry}) :-
    Text = tokens(Module, Glued, Tokens),
    \+ \+ open_entry(Module, _, _, _, _, _, _),
    findall(String,
            ( member(String, Strings)
            ; member(word{entry:entry{features:Value}}, Listed),
              arg(1, Value, Dict),
              get_dict(_, Dict, Feature),
              ( compound(Feature) -> \+ Feature = set(_) ; string(Feature) ),
              inner_string(Feature, String)
            ),
            Repeated),
    sort(Repeated, Offered),
    findall(At, ( member(token{from:At}, Tokens) ; member(word{to:At}, Listed) ),
            Ends),
    sort(Ends, Starts),
    member(String, Offered),
    template_parts(String, Parts),
    (   Glued == []
    ->  member(From, Starts)
    ;   member(token{from:Start, base:Base, string:Token}, Tokens),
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
           entry{key:Key, spelling:Spelling, names:Names, features:Value, weight:Weight}) :-
    (   Module:lexical_entry("FORM", Category, form, Names, Features, _, Weight),
        Key = "FORM",
        Spelling = form(Template, Exact, Holes, Source)
    ;   Key = "LEMMA",
        Spelling = inflected(Exact, Lemma, Source),
        Holes = [],
        (   var(Exact)
        ->  Module:lexical_entry("FORM", Category, inflected(_, _, _), Names, Features, _, Weight)
        ;   supplied_lemma(Module, Exact, Category, Lemma, entry(_, Names, Features, _, Weight))
        )
    ;   template_entry(Module, Category, [hole(Name)],
                       entry{key:Head, names:Names, features:Features, weight:Weight}),
        entry_key(Head, Key),
        Spelling = filled(Exact, [Name-Exact], Source)
    ),
    symbolic_value(Features, Value).

%!  empty_word(+Module, +Strings, -Word) is nondet.

empty_word(Module, Strings, word{from:any, to:any, category:Category, level:1, entry:Entry}) :-
    (   spelt_words(Module, "", Entries),
        member(Category-Entry, Entries)
    ;   member(String, Strings),
        normalize_space(string(""), String),
        open_entry(Module, Category, String, String, [], grammar, Entry)
    ).

open_word(Text, Facts, OutOfVocabulary, Known, word{from:From, to:To, category:Category,
                                                    level:Level, entry:Entry}) :-
    Text = tokens(Module, Glued, Tokens),
    \+ \+ open_entry(Module, _, _, _, _, _, _),
    findall(Own, member(word{entry:entry{key:heads(Own)}}, Known), Lists),
    sort(Lists, Distinct),
    append(Distinct, Heads),
    member(Token, Tokens),
    (   Token = token{from:From},
        name_span(Tokens, OutOfVocabulary, [Token], Span, Piece, Named),
        last(Span, token{to:To}),
        (   Named == 3,
            memberchk(word{from:From, to:To, entry:entry{spelling:plain(Piece)}}, Known)
        ->  Level = 5
        ;   Level = Named
        ),
        open_entry(Module, Category, Piece, Piece, [], input, Entry),
        \+ ( Entry = entry{key:Key},
             string(Key),
             (   Key == "FORM",
                 lower_case_word(Piece),
                 capitals_matter(Module)
             ;   Level == 4,
                 swallows_word(Span, OutOfVocabulary),
                 \+ after_dropped_word(Token, Tokens)
             )
           )
    ;   Token = token{from:From, to:To, string:Piece},
        may_be_offered(Module, Facts, Heads, Piece),
        open_entry(Module, Category, Piece, Piece, [], grammar, Entry),
        \+ Entry = entry{key:"FORM"},
        Level = 1
    ;   Token = token{from:From, to:To, string:Piece},
        \+ memberchk(Token, OutOfVocabulary),
        Entry = entry{key:"LEMMA"},
        open_entry(Module, Category, Piece, Piece, [], input, Entry),
        Level = 5
    ;   once(( member(Touching, Glued), open_entry(Module, Touching, _, _, _, _, _) )),
        Token = token{from:Start},
        findall(At, ( At = Start ; member(word{to:At}, Known) ), Repeated),
        sort(Repeated, Starts),
        member(From, Starts),
        token_offset(Token, From, Offset),
        token_piece(Text, 0, Token, Offset, "", To, Piece, whole, Cut),
        ( Cut == cut -> true ; Offset > 0 ),
        open_entry(Module, Category, Piece, Piece, [], Source, Entry),
        memberchk(Category, Glued),
        (   name_level([token{from:0, base:0, to:0, string:Piece, chunk:0}], [], Named)
        ->  Source = input,
            ( memberchk(Token, OutOfVocabulary) -> Level = 1 ; Level = Named )
        ;   memberchk(Token, OutOfVocabulary)
        ->  Source = input,
            Level = 4
        ;   Source = grammar,
            Level = 1,
            \+ Entry = entry{key:"FORM"}
        )
    ),
    \+ is_template(Piece).

%   Some value that does not come straight from the input may be written as this token.

may_be_offered(Module, Facts, Heads, Token) :-
    (   lower_case_word(Token)
    ->  atom_string(Atom, Token),
        once(( Facts:backward_atom(Atom) ; named_by_entry(Atom, Module) ; memberchk(Atom, Heads) ))
    ;   true
    ).
