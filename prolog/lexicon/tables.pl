:- module(elvex_tables,
          [ table_entries/4,            % +Module, +Category, +Head, -Entries
            table_form/5,               % +Module, +Text, -Category, -Head, -Entry
            table_template/4,           % +Module, ?Category, -Head, -Entry
            table_key/3,                % +Module, ?Category, ?Head
            table_structure/2,          % +Module, -Structure
            joined_row_features/3       % +Pattern, +Morpho, -Both
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../values/value_text', [is_template/1]).
:- use_module('../values/feature_structures', [unify/3]).
:- use_module(table_index, [index_records/4]).

/** <module> Words from pattern, morpho and entries tables

A grammar's module declares each of its tables by a fact:

  - lexicon_table(inline)
    The rows are its facts table_row/6.
  - lexicon_table(index(File, Header, Sources))
    The rows are in an index file. File is a path, or beside(Name) for a
    file in the folder of the module's own. Sources has a pair Label-Name
    for each source file. The label of a kind's first file is the kind, and
    the rows of the others have their label before their line.

A row is table_row(Kind, Category, Key, Value, Features, File:Line):

| Kind    | Key   | Value |
|---------|-------|-------|
| pattern | head  | lemma |
| morpho  | lemma | text  |
| entries | head  | text  |

Features is Names-Structure, or invalid(Message) for a row that could not
be read. Such a row gives no entry, and a warning when it is first needed.

An entry is entry(Text, Names-Structure, File:Line).
*/

:- dynamic invalid_row_reported/2.

%!  table_entries(+Module, +Category, +Head, -Entries) is det.
%
%   Entries are those of all the tables of Module for Category and Head,
%   in written order. A pattern row is joined with each morpho row of its
%   lemma whose features unify with its own. Under the switch
%   `patterns_chain`, a lemma that has none stands for the head of that name.

table_entries(Module, Category, Head, Entries) :-
    findall(Entry,
            ( module_table(Module, Table),
              keyed_table_entry(Table, Module, Category, Head, Entry)
            ),
            Entries).

keyed_table_entry(Table, _, Category, Head, entry(Text, Features, Where)) :-
    valid_table_row(Table, key, entries, Category, Head, Text, Features, Where).
keyed_table_entry(Table, Module, Category, Head, Entry) :-
    pattern_entry(Table, Module, Category, Head, [], Entry).

pattern_entry(Table, Module, Category, Head, Above, entry(Text, Features, Where)) :-
    valid_table_row(Table, key, pattern, Category, Head, Lemma, Pattern, _),
    (   chained_lemma(Table, Module, Category, Lemma)
    ->  \+ memberchk(Lemma, [Head|Above]),
        pattern_entry(Table, Module, Category, Lemma, [Head|Above], entry(Text, Below, Where))
    ;   valid_table_row(Table, key, morpho, Category, Lemma, Text, Below, Where)
    ),
    joined_row_features(Pattern, Below, Features).

chained_lemma(Table, Module, Category, Lemma) :-
    current_predicate(Module:dialect_switch/1),
    Module:dialect_switch(patterns_chain),
    \+ stored_table_row(Table, key, morpho, Category, Lemma, _, _, _).

%!  table_form(+Module, +Text, -Category, -Head, -Entry) is nondet.
%
%   Entry is one of the entries for Category and Head, and its text is the
%   string Text.

table_form(Module, Text, Category, Head, entry(Text, Features, Where)) :-
    module_table(Module, Table),
    valid_table_row(Table, text, Kind, Category, Key, Text, Own, Where),
    word_row_head(Kind, Table, Module, Category, Key, Own, Head, Features).

%!  table_template(+Module, ?Category, -Head, -Entry) is nondet.
%
%   Entry is an entry whose text has a `$name`, and so cannot be found by
%   the form that it takes in a sentence.

table_template(Module, Category, Head, entry(Text, Features, Where)) :-
    module_table(Module, Table),
    valid_table_row(Table, template, Kind, Category, Key, Text, Own, Where),
    string(Text),
    is_template(Text),
    word_row_head(Kind, Table, Module, Category, Key, Own, Head, Features).

word_row_head(entries, _, _, _, Head, Features, Head, Features).
word_row_head(morpho, Table, Module, Category, Lemma, Morpho, Head, Features) :-
    lemma_head(Table, Module, Category, Lemma, Morpho, [], Head, Features).

lemma_head(Table, Module, Category, Lemma, Below, Passed, Head, Features) :-
    valid_table_row(Table, lemma, pattern, Category, Key, Lemma, Pattern, _),
    \+ memberchk(Key, Passed),
    joined_row_features(Pattern, Below, Joined),
    (   Head = Key,
        Features = Joined
    ;   chained_lemma(Table, Module, Category, Key),
        lemma_head(Table, Module, Category, Key, Joined, [Key|Passed], Head, Features)
    ).

%!  table_key(+Module, ?Category, ?Head) is nondet.
%
%   A table of Module has a valid pattern or entries row for Category and
%   Head. Each table gives a pair once.

table_key(Module, Category, Head) :-
    module_table(Module, Table),
    (   nonvar(Category),
        nonvar(Head)
    ->  once(head_table_row(Table, Category, Head))
    ;   listed_table_key(Table, Category, Head)
    ).

head_table_row(Table, Category, Head) :-
    member(Kind, [entries, pattern]),
    stored_table_row(Table, key, Kind, Category, Head, _, _-_, _).

listed_table_key(inline(Module), Category, Head) :-
    findall(Category-Head, head_table_row(inline(Module), Category, Head), Found),
    sort(Found, Keys),
    member(Category-Head, Keys).
listed_table_key(index(File, Header, Sources), Category, Head) :-
    index_records(File, Header, "categories", Records),
    memberchk(categories(Pages), Records),
    member(Category-Count, Pages),
    (   nonvar(Head)
    ->  once(head_table_row(index(File, Header, Sources), Category, Head))
    ;   between(1, Count, Page),
        atomics_to_string([Category, "\t", Page, "\theads"], Key),
        index_records(File, Header, Key, Found),
        memberchk(heads(Category, Page, Heads), Found),
        member(Head, Heads)
    ).

%!  table_structure(+Module, -Structure) is nondet.
%
%   Structure has the features of a valid row of any table, perhaps without
%   its head. An index gives each once, and reads no row for it.

table_structure(Module, Structure) :-
    module_table(Module, Table),
    (   Table = index(File, Header, _)
    ->  index_records(File, Header, "structures", Records),
        member(structure(_-Structure), Records)
    ;   Module:table_row(_, _, _, _, _-Structure, _)
    ).

%!  joined_row_features(+Pattern, +Morpho, -Both) is semidet.
%
%   Both is the union of the features of two rows, each Names-Structure.
%   The rows share the variables that they name alike.

joined_row_features(PatternNames-Pattern, MorphoNames-Morpho, Names-Features) :-
    shared_row_names(MorphoNames, PatternNames, Names),
    unify(Pattern, Morpho, Features).

shared_row_names([], Names, Names).
shared_row_names([Name-Variable|More], Names0, Names) :-
    (   memberchk(Name-Variable, Names0)
    ->  shared_row_names(More, Names0, Names)
    ;   shared_row_names(More, [Name-Variable|Names0], Names)
    ).

module_table(Module, Table) :-
    current_predicate(Module:lexicon_table/1),
    Module:lexicon_table(Declared),
    located_table(Declared, Module, Table).

located_table(inline, Module, inline(Module)).
located_table(index(Place, Header, Sources), Module, index(File, Header, Sources)) :-
    (   Place = beside(Name)
    ->  Module:public_module(Public),
        module_property(Public, file(Program)),
        file_directory_name(Program, Folder),
        atomic_list_concat([Folder, Name], /, File)
    ;   File = Place
    ).

valid_table_row(Table, By, Kind, Category, Key, Value, Features, Where) :-
    stored_table_row(Table, By, Kind, Category, Key, Value, Stored, Where),
    (   Stored = invalid(Message)
    ->  By \== template,
        report_invalid_row(Where, Message),
        fail
    ;   Features = Stored
    ).

report_invalid_row(Where, Message) :-
    (   invalid_row_reported(Where, Message)
    ->  true
    ;   assertz(invalid_row_reported(Where, Message)),
        string_concat("warning: ", Message, Warning),
        print_message(warning, elvex2pl(warning, Where, Warning))
    ).

%   By tells which arguments are known, and so which key of an index serves.

stored_table_row(inline(Module), _, Kind, Category, Key, Value, Features, Where) :-
    Module:table_row(Kind, Category, Key, Value, Features, Where).
stored_table_row(index(File, Header, Sources), By, Kind, Category, Key, Value, Features,
                 Source:Line) :-
    \+ \+ memberchk(Kind-_, Sources),
    index_key_parts(By, Kind, Category, Key, Value, Parts),
    atomics_to_string(Parts, IndexKey),
    index_records(File, Header, IndexKey, Records),
    member(rows(Kind, Category, Key, Rows), Records),
    member(r(Value, Features, Place), Rows),
    (   Place = Label:Line
    ->  true
    ;   Label:Line = Kind:Place
    ),
    memberchk(Label-Source, Sources).

index_key_parts(key, Kind, Category, Key, _, [Category, "\t", Key, "\t", Kind]) :-
    atom(Key).
index_key_parts(lemma, _, Category, _, Lemma, [Category, "\t", Lemma, "\tlemma"]).
index_key_parts(text, _, _, _, Text, [Text, "\ttext"]).
index_key_parts(template, _, _, _, _, ["templates"]).
