:- module(elvex_lookup,
          [ fitting_word/6,             % +Run, +Category, +Request, +Bindings, -Named, -Word
            candidate_entry/4,          % +Module, +Category, +Request, -Entry
            tabled_entry/4,             % +Module, +Head, +Category, -Entry
            entry_form/5,               % +Module, +Category, +Request, +Written, -Entry
            searched_entry/4,           % +Module, +Category, +Request, -Structure
            search_entries/3            % +Request, +Category, -Structures
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../core/records').
:- use_module('../values/value_text', [fill_text/4, inserted_text/3, is_template/1]).
:- use_module('../values/feature_structures', [compatible/2, unify/3]).
:- use_module('../core/run_state', [current_run/1]).
:- use_module(inflection, [inflected_entry/6]).
:- use_module(tables, [table_entries/4, table_key/3]).

/** <module> Choosing words

The hand-written entries of a grammar's module are facts

    lexical_entry(Key, Category, Text, Names, Structure, Where, Weight)

whose Key is the head, `[]` for an entry without one, or "FORM". Entries of tables are fetched by
key on first use, and kept in the same form as table_entry/6. A compound Text is a word that
inflection.pl turns into its forms.
*/

:- dynamic
    table_entry/6,                      % Head, Category, Module, Text, Named, Where
    table_fetched/3.                    % Head, Category, Module

%!  fitting_word(+Run, +Category, +Request, +Bindings, -Named, -Word) is nondet.
%
%   Word is word(Text, Where, Weight) for an entry that fits the structure Request, and Named is
%   its synthesized structure with the entry's open variables. Placeholders in the text are filled
%   from the entry's variables and then from Bindings, unless that is `none`.

fitting_word(Run, Category, Request, Bindings, Named, word(Text, Where, Weight)) :-
    Run = run{module:Module, min_weight:MinWeight},
    (   Module:dialect_switch(words_unify)
    ->  Unify = true
    ;   Unify = false
    ),
    (   ground(Request)
    ->  Closed = true
    ;   Closed = false
    ),
    selected_entry(Module, Category, Request, Selected),
    (   Selected = entry(inflected(_, _, _), _, _, _, _)
    ->  inflected_entry(Module, Category, Request, Request, Selected, Entry)
    ;   Entry = Selected
    ),
    Entry = entry(Written, Names, Structure, Where, Weight),
    (   Written == form,
        Unify == false
    ->  unnamed_copy(Names, Structure, Named)
    ;   Names == [],
        Closed == true
    ->  \+ features_disagree(Structure, Request),
        entry_result(Unify, []-Structure, Request, Named)
    ;   (   Module:dialect_switch(words_share_variables)
        ->  unnamed(Names, Unnamed),
            Kept = Unnamed-Structure
        ;   unnamed_copy(Names, Structure, Kept)
        ),
        compatible(Structure, Request),
        entry_result(Unify, Kept, Request, Named)
    ),
    Weight >= MinWeight,
    word_text(Written, Request, Names, Bindings, Where, Text).

features_disagree(Structure, Request) :-
    get_dict(Name, Structure, Value),
    get_dict(Name, Request, Other),
    Value \== Other,
    (   atomic(Value),
        atomic(Other)
    ->  true
    ;   Name \== '$under',
        \+ compatible(Value, Other)
    ).

entry_result(false, Named, _, Named).
entry_result(true, Names-Structure, Request, Names-Both) :-
    unify(Structure, Request, Both).

unnamed_copy(Names, Structure, Copy) :-
    unnamed(Names, Unnamed),
    copy_term(Unnamed-Structure, Copy).

unnamed([], []).
unnamed([_-Variable|Names], [[]-Variable|Unnamed]) :-
    unnamed(Names, Unnamed).

word_text(Written, Request, Names, Bindings, Where, Text) :-
    (   Written == form
    ->  get_dict('FORM', Request, Form),
        (   string(Form)
        ->  Template = Form
        ;   inserted_text(Form, Where, Template)
        )
    ;   Template = Written
    ),
    (   Bindings \== none,
        is_template(Template)
    ->  append(Names, Bindings, Visible),
        fill_text(Template, Visible, Where, Text)
    ;   Text = Template
    ).

%!  candidate_entry(+Module, +Category, +Request, -Entry) is nondet.
%
%   Entry is entry(Text, Names, Structure, Where, Weight) for one of the entries that the head or
%   the FORM of Request selects, before any feature is compared. A FORM entry's Text is `form`.

candidate_entry(Module, Category, Request, Entry) :-
    selected_entry(Module, Category, Request, Selected),
    entry_form(Module, Category, Request, Selected, Entry).

%!  entry_form(+Module, +Category, +Request, +Written, -Entry) is nondet.
%
%   Entry is each form of Written if that is a declared word, and otherwise Written itself.

entry_form(Module, Category, Request, Written, Entry) :-
    (   Written = entry(inflected(_, _, _), _, _, _, _)
    ->  inflected_entry(Module, Category, Request, fs{}, Written, Entry)
    ;   Entry = Written
    ).

selected_entry(Module, Category, Request, Entry) :-
    Module:head_attribute(Attribute),
    (   Module:dialect_switch(plain_entries_first)
    ->  (   written_entry(Module, [], Category, Entry)
        *-> true
        ;   requests_form(Request, Form),
            Form \== "",
            written_entry(Module, "FORM", Category, Entry)
        *-> true
        ;   requested_head(Attribute, Request, Head),
            (   written_entry(Module, Head, Category, Entry)
            *-> true
            ;   tabled_entry(Module, Head, Category, Entry)
            )
        )
    ;   Module:dialect_switch(tables_before_plain),
        requested_head(Attribute, Request, _)
    ->  (   requested_head(Attribute, Request, Head),
            (   written_entry(Module, Head, Category, Entry)
            *-> true
            ;   tabled_entry(Module, Head, Category, Entry)
            )
        *-> true
        ;   written_entry(Module, [], Category, Entry)
        )
    ;   requested_head(Attribute, Request, _)
    ->  (   (   requested_head(Attribute, Request, Head),
                written_entry(Module, Head, Category, Entry)
            *-> true
            ;   written_entry(Module, [], Category, Entry)
            )
        ;   requested_head(Attribute, Request, Head),
            tabled_entry(Module, Head, Category, Entry)
        )
    ;   requests_form(Request, _)
    ->  written_entry(Module, "FORM", Category, Entry)
    ;   written_entry(Module, [], Category, Entry)
    ).

requested_head(Attribute, Request, Head) :-
    get_dict(Attribute, Request, Value),
    (   atom(Value)
    ->  Value \== 'NIL',
        Head = Value
    ;   nonvar(Value),
        Value = set(Heads),
        member(Head, Heads)
    ).

requests_form(Request, Form) :-
    get_dict('FORM', Request, Form),
    atomic(Form),
    Form \== 'NIL'.

written_entry(Module, Key, Category, entry(Text, Names, Structure, Where, Weight)) :-
    Module:lexical_entry(Key, Category, Text, Names, Structure, Where, Weight).

%!  tabled_entry(+Module, +Head, +Category, -Entry) is nondet.

tabled_entry(Module, Head, Category, entry(Text, Names, Structure, Where, 100)) :-
    (   table_fetched(Head, Category, Module)
    ->  true
    ;   with_mutex(elvex_lexicon, fetch_entries(Module, Head, Category))
    ),
    table_entry(Head, Category, Module, Text, Names-Structure, Where).

fetch_entries(Module, Head, Category) :-
    (   table_fetched(Head, Category, Module)
    ->  true
    ;   table_entries(Module, Category, Head, Entries),
        count_fetch(Entries),
        retractall(table_entry(Head, Category, Module, _, _, _)),
        forall(member(entry(Text, Named, Where), Entries),
               assertz(table_entry(Head, Category, Module, Text, Named, Where))),
        assertz(table_fetched(Head, Category, Module))
    ).

%   Heads that no table has are forgotten now and then: inputs can bring any number of them.

count_fetch(Entries) :-
    (   Entries == [],
        flag(elvex_missing_heads, Count, (Count + 1) mod 5000),
        Count == 4999
    ->  forall(( table_fetched(Head, Category, Module),
                 \+ table_entry(Head, Category, Module, _, _, _)
               ),
               retract(table_fetched(Head, Category, Module)))
    ;   true
    ).

%!  search_entries(+Request, +Category, -Structures) is det.
%
%   The expression `search Request on Category`: the candidates for its head, last first.

search_entries(Request, Category, Structures) :-
    current_run(Run),
    Run = run{module:Module},
    Module:head_attribute(Attribute),
    (   is_dict(Request),
        get_dict(Attribute, Request, Head)
    ->  dict_pairs(Key, fs, [Attribute-Head])
    ;   Key = fs{}
    ),
    findall(Structure, searched_entry(Module, Category, Key, Structure), Found),
    reverse(Found, Structures).

%!  searched_entry(+Module, +Category, +Request, -Structure) is nondet.
%
%   Structure is that of an entry that `search` finds. In 2.17 it asks the tables first, and the
%   Category '' stands for all of theirs.

searched_entry(Module, Category, Request, Structure) :-
    Entry = entry(_, _, Structure, _, _),
    (   ( Category == '' -> true ; Module:dialect_switch(tables_before_plain) ),
        Module:head_attribute(Attribute),
        requested_head(Attribute, Request, Head),
        ( Category == '' -> table_key(Module, Sought, Head) ; Sought = Category ),
        tabled_entry(Module, Head, Sought, Entry)
    *-> true
    ;   candidate_entry(Module, Category, Request, Entry)
    ).
