:- encoding(utf8).
:- module(elvex_form_index,
          [ index_spellings/2,          % +Module, +Facts
            spelt_words/3,              % +Module, +Piece, -Entries
            entry_key/2,                % +Head, -Key
            unheaded_features/4,        % +Module, +Head, +Features, -Unheaded
            named_by_entry/2,           % ?Atom, ?Module
            spelling_goes_on/2,         % +Module, +Piece
            capitals_matter/1,          % +Module
            template_entry/4,           % +Module, ?Category, ?Parts, -Entry
            written_heads/3,            % +Module, +Category, -Heads
            template_parts/2,           % +Template, -Parts
            template_opening/2,         % +Parts, -Opening
            template_reach/2,           % +Parts, -Reach
            template_match/4,           % +Parts, +Piece, -Text, -Holes
            spelt_number/2              % +String, -Number
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../core/records').
:- use_module('../../values/value_text', [is_template/1, name_codes/3, value_text/2]).
:- use_module('../constraints/symbolic_values', [symbolic_value/2]).
:- use_module('../../lexicon/inflection', [lemma_forms/6]).
:- use_module('../../lexicon/lookup', [entry_form/5]).
:- use_module('../../lexicon/tables', [table_form/5, table_template/4]).

/** <module> The index from a form to its entries

It is made at the first parse of a grammar. An indexed table is never read whole. A piece of text
has single spaces, and none at its ends. An entry is entry(Key, Text, Names, Features, Weight).
*/

:- record(word(from, to, category, level, entry)).
:- record(entry(key, spelling, names, features, weight)).

:- dynamic
    spellings_indexed/1,                % Module
    openings_of/2,                      % Module, Facts
    opening_indexed/2,                  % Opening, Module
    indexed_spelling/4,                 % Piece, Module, Category, Entry
    indexed_form/4,                     % Piece, Module, Key, Text
    indexed_words/3,                    % Piece, Module, Entries
    named_by_entry/2,                   % Atom, Module
    respaced_form/3,                    % Piece, Module, Text
    spelling_start/2,                   % Piece, Module
    indexed_template/4,                 % Module, Category, Parts, Entry
    indexed_heads/3.                    % Category, Module, Heads

%!  index_spellings(+Module, +Facts) is det.

index_spellings(Module, Facts) :-
    (   spellings_indexed(Module)
    ->  true
    ;   with_mutex(elvex_spellings, build_spellings(Module, Facts))
    ).

build_spellings(Module, _) :-
    spellings_indexed(Module),
    !.
build_spellings(Module, Facts) :-
    retractall(indexed_spelling(_, Module, _, _)),
    retractall(openings_of(Module, _)),
    retractall(respaced_form(_, Module, _)),
    retractall(indexed_template(Module, _, _, _)),
    forall(( Module:lexical_entry(Key, Category, Text, Names, Features, _, Weight),
             string(Text)
           ; table_template(Module, Category, Key, entry(Text, Names-Features, _)),
             Weight = 100
           ),
           index_spelling(Module, Category, entry(Key, Text, Names, Features, Weight))),
    (   current_predicate(Facts:backward_opening/2)
    ->  assertz(openings_of(Module, Facts)),
        index_opening(Module, Facts, '')
    ;   true
    ),
    forall(( once(Module:lexical_entry("FORM", _, inflected(_, _, _), _, _, _, _)),
             Module:paradigm_cell(_, _, _, Cell)
           ),
           index_atoms(Module, Cell)),
    forall(( current_predicate(Module:table_row/6),
             Module:table_row(_, _, _, Text, _, _),
             string(Text)
           ),
           index_table_text(Module, Text)),
    forall(Module:lexical_entry("FORM", _, _, _, Features, _, _), index_atoms(Module, Features)),
    assertz(spellings_indexed(Module)).

index_spelling(Module, Category, Entry) :-
    Entry = entry{spelling:Text, features:Features},
    (   is_template(Text)
    ->  template_parts(Text, Parts),
        index_atoms(Module, Features),
        assertz(indexed_template(Module, Category, Parts, Entry))
    ;   index_piece(Module, Text, Piece),
        assertz(indexed_spelling(Piece, Module, Category, Entry))
    ).

%   A declared word is inflected once a piece starts as all its forms do, which the fact
%   backward_opening(Opening, Lemma) says. Only its texts are kept.

index_openings(Module, Piece) :-
    forall(( openings_of(Module, Facts),
             sub_atom(Piece, 0, _, _, Opening),
             once(Facts:backward_opening(Opening, _)),
             \+ opening_indexed(Opening, Module)
           ),
           with_mutex(elvex_spellings, index_opening(Module, Facts, Opening))).

index_opening(Module, Facts, Opening) :-
    forall(( \+ opening_indexed(Opening, Module),
             Facts:backward_opening(Opening, Lemma),
             Module:lexical_entry(Key, _, inflected(Lemma, Paradigm, Irregular), _, _, Where, _),
             atom_string(Lemma, String),
             lemma_forms(Module, Paradigm, Irregular, String, Where, Forms),
             member(form(_, Text, _), Forms),
             index_piece(Module, Text, Piece),
             \+ indexed_form(Piece, Module, Key, Text)
           ),
           assertz(indexed_form(Piece, Module, Key, Text))),
    assertz(opening_indexed(Opening, Module)).

%!  named_by_entry(?Atom, ?Module) is nondet.
%
%   Atom is in the features of an entry that has been found_words, or that has no fixed text.

index_atoms(Module, Features) :-
    forall(( get_dict(_, Features, Value),
             sub_term(Atom, Value),
             atom(Atom),
             \+ named_by_entry(Atom, Module)
           ),
           assertz(named_by_entry(Atom, Module))).

index_table_text(Module, Text) :-
    index_piece(Module, Text, Piece),
    (   ( atom_string(Piece, Text) ; respaced_form(Piece, Module, Text) )
    ->  true
    ;   assertz(respaced_form(Piece, Module, Text))
    ).

index_piece(Module, Text, Piece) :-
    normalize_space(atom(Piece), Text),
    forall(( sub_atom(Piece, Before, 1, _, ' '),
             sub_atom(Piece, 0, Before, _, Start),
             \+ spelling_start(Start, Module)
           ),
           assertz(spelling_start(Start, Module))).

%!  spelt_words(+Module, +Piece, -Entries) is semidet.
%
%   Entries has a Category-Entry, as in lattice.pl, for each that reads as Piece. Those that only
%   differ in their head are one, whose key is heads(Heads). Any other has that of lookup.pl.

spelt_words(Module, Piece, Entries) :-
    atom_string(Atom, Piece),
    (   indexed_words(Atom, Module, Known)
    ->  Entries = Known
    ;   index_openings(Module, Atom),
        \+ \+ spelt_entry(Module, Atom, Piece, _, _),
        findall(same(Category, Kind, Text, Names, Features, Weight)-Head,
                ( spelt_entry(Module, Atom, Piece, Category,
                              entry(Head, Text, Names, Own, Weight)),
                  ( atom(Head) -> Kind = heads ; Kind = Head ),
                  unheaded_features(Module, Head, Own, Features)
                ),
                Repeated),
        sort(Repeated, Sorted),
        group_pairs_by_key(Sorted, Groups),
        findall(Category-entry(Key, plain(Text), Names, Value, Weight),
                ( member(same(Category, Kind, Text, Names, Features, Weight)-Heads, Groups),
                  ( Kind == heads -> Key = heads(Heads) ; Key = Kind ),
                  symbolic_value(Features, Value)
                ),
                Entries),
        forall(member(same(_, _, _, _, Features, _)-_, Groups), index_atoms(Module, Features)),
        assertz(indexed_words(Atom, Module, Entries))
    ).

%!  unheaded_features(+Module, +Head, +Features, -Unheaded) is det.
%
%   Unheaded has `'$own'` where Features repeat the entry's Head.

unheaded_features(Module, Head, Features, Unheaded) :-
    Module:head_attribute(Attribute),
    (   get_dict(Attribute, Features, Value),
        Value == Head
    ->  put_dict(Attribute, Features, '$own', Unheaded)
    ;   Unheaded = Features
    ).

%!  entry_key(+Head, -Key) is det.

entry_key(Head, Key) :-
    ( atom(Head) -> Key = heads([Head]) ; Key = Head ).

spelt_entry(Module, Atom, Piece, Category, Entry) :-
    (   indexed_spelling(Atom, Module, Category, Entry)
    ;   indexed_form(Atom, Module, Key, Text),
        Word = inflected(_, _, _),
        Module:lexical_entry(Key, Category, Word, Names, Own, Where, Weight),
        entry_form(Module, Category, fs{}, entry(Word, Names, Own, Where, Weight),
                   entry(Text, _, Features, _, _)),
        Entry = entry(Key, Text, Names, Features, Weight)
    ;   ( Text = Piece ; respaced_form(Atom, Module, Text) ),
        table_form(Module, Text, Category, Key, entry(_, Names-Features, _)),
        Entry = entry(Key, Text, Names, Features, 100)
    ).

%!  spelling_goes_on(+Module, +Piece) is semidet.
%
%   An entry may start with Piece and a space. In an indexed table, one has at most five words.

spelling_goes_on(Module, Piece) :-
    atom_string(Atom, Piece),
    (   spelling_start(Atom, Module)
    ->  true
    ;   current_predicate(Module:lexicon_table/1),
        \+ \+ Module:lexicon_table(index(_, _, _)),
        split_string(Piece, " ", "", Words),
        Words \= [_, _, _, _, _|_]
    ).

%!  capitals_matter(+Module) is semidet.
%
%   A hand-written entry starts with a capital, so the grammar's names presumably do.

capitals_matter(Module) :-
    (   indexed_spelling(Piece, Module, _, _)
    ;   openings_of(Module, Facts),
        Facts:backward_opening(_, Piece)
    ),
    sub_atom(Piece, 0, 1, _, First),
    char_type(First, upper),
    !.

%!  template_entry(+Module, ?Category, ?Parts, -Entry) is nondet.

template_entry(Module, Category, Parts, Entry) :-
    indexed_template(Module, Category, Parts, Entry).

%!  written_heads(+Module, +Category, -Heads) is det.
%
%   Heads are those of the hand-written entries of Category.

written_heads(Module, Category, Heads) :-
    (   indexed_heads(Category, Module, Known)
    ->  Heads = Known
    ;   findall(Head, ( Module:lexical_entry(Head, Category, _, _, _, _, _), atom(Head) ), Found),
        sort(Found, Heads),
        assertz(indexed_heads(Category, Module, Heads))
    ).

%!  template_parts(+Template, -Parts) is det.
%
%   Parts has a hole(Name) for each `$name`, and text(Exact, Codes) for what lies between. Codes
%   are spaced as in a piece.

template_parts(Template, Parts) :-
    normalize_space(string(Piece), Template),
    split_string(Template, "\uFDD0", "", [Exact|Exacts]),
    split_string(Piece, "\uFDD0", "", [First|Others]),
    string_codes(First, Codes),
    literal_part(Exact, Codes, Parts, More),
    hole_parts(Exacts, Others, More).

hole_parts([], [], []).
hole_parts([Whole|Exacts], [String|Strings], [hole(Name)|Parts]) :-
    string_codes(String, Codes),
    name_codes(Codes, NameCodes, After),
    atom_codes(Name, NameCodes),
    string_concat(Name, Exact, Whole),
    literal_part(Exact, After, Parts, More),
    hole_parts(Exacts, Strings, More).

literal_part(Exact, Codes, Parts0, Parts) :-
    (   Exact == ""
    ->  Parts0 = Parts
    ;   Parts0 = [text(Exact, Codes)|Parts]
    ).

%!  template_opening(+Parts, -Opening) is det.
%!  template_reach(+Parts, -Reach) is det.
%
%   A piece that matches starts with the string Opening, and has at most Reach spaces.

template_opening(Parts, Opening) :-
    (   Parts = [text(_, First)|_]
    ->  string_codes(String, First),
        split_string(String, " ", "", [Opening|_])
    ;   Opening = ""
    ).

template_reach(Parts, Reach) :-
    findall(x, ( member(Part, Parts), part_space(Part) ), Spaces),
    length(Spaces, Reach).

part_space(text(_, Codes)) :-
    member(0'\s, Codes).
part_space(hole(_)) :-
    between(1, 2, _).

%!  template_match(+Parts, +Piece, -Text, -Holes) is nondet.
%
%   Text is the template with the Name-String Holes filled in, and reads as Piece. Only a name,
%   which starts with a capital, fills a hole with several words.

template_match(Parts, Piece, Text, Holes) :-
    string_codes(Piece, Codes),
    matched_parts(Parts, Codes, Strings, Holes),
    atomics_to_string(Strings, Text).

matched_parts([], [], [], []).
matched_parts([text(Exact, Literal)|Parts], Codes, [Exact|Strings], Holes) :-
    append(Literal, Rest, Codes),
    matched_parts(Parts, Rest, Strings, Holes).
matched_parts([hole(Name)|Parts], Codes, [String|Strings], [Name-String|Holes]) :-
    Filling = [First|_],
    append(Filling, Rest, Codes),
    matched_parts(Parts, Rest, Strings, Holes),
    (   memberchk(0'\s, Filling)
    ->  code_type(First, upper)
    ;   true
    ),
    string_codes(String, Filling).

%!  spelt_number(+String, -Number) is semidet.
%
%   String is Number as a text shows it.

spelt_number(String, Number) :-
    split_string(String, "", "-.0123456789e+", [""]),
    catch(number_string(Number, String), error(_, _), fail),
    value_text(Number, String).
