:- module(elvex_backward_words,
          [ parse_word/7                % +Use, +Slots, +Category, +From, +To, +Request, -Syn
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(backbone, [backbone_word/5]).
:- use_module(backward_values, [require_among/3]).
:- use_module(gates).
:- use_module(likeness, [values_agree/3]).
:- use_module(searches).
:- use_module(spelt_entries, [spelt_number/2, written_heads/3]).
:- use_module(symbolic).

/** <module> What a word of the text tells about the request that chose it

This is lexicon.pl read backwards.
*/

%!  parse_word(+Use, +Slots, +Category, +From, +To, +Request, -Synthesized) is nondet.
%
%   An entry of Category spans these positions and fits Request. Slots are the calling rule's.

parse_word(use(Search, Rule, _, _, _, _, _), Slots, Category, From, To, Request, Synthesized) :-
    (   From < To
    ->  note_attempt(Search, Rule, From)
    ;   true
    ),
    search_part(backbone, Search, Backbone),
    search_part(head, Search, Attribute),
    value_feature(Request, Attribute, Head),
    backbone_word(Backbone, Category, From, To, entry(Key, Spelling, Names0, Features0, Weight)),
    selected_by(Key, Head, Search, Category, Request),
    search_part(barred, Search, bars(ForRules, ForWords)),
    bar_attributes(ForWords),
    (   Names0 == []
    ->  Names = [],
        Features = Features0
    ;   copy_term(Names0-Features0, Names-Features),
        fill_variables(Features, Request)
    ),
    (   search_part(words_unify, Search, true)
    ->  entry_fits(Features, Request),
        Synthesized = fs(fs{}, meet(Features, Request, []))
    ;   (   Key == "FORM"
        ->  true
        ;   entry_fits(Features, Request)
        ),
        Synthesized = Features
    ),
    bar_attributes(ForRules),
    spelling_fits(Spelling, Request, Names, Slots, Text),
    (   Text == ""
    ->  true
    ;   note_said(Search, word(From, Text))
    ),
    (   Weight == 100
    ->  true
    ;   note_said(Search, weight(Weight))
    ).

selected_by(Key, Head, Search, Category, Request) :-
    (   atom(Key)
    ->  require_among(1, Head, [Key])
    ;   search_part(plain_entries_first, Search, true)
    ->  true
    ;   Key == "FORM"
    ->  require_among(1, Head, ['$none', 'NIL'])
    ;   search_part(module, Search, Module),
        written_heads(Module, Category, Heads),
        value_among(Head, Heads, Hidden),
        set_truth(Hidden, 0),
        value_among(Head, ['$none', 'NIL'], Headless),
        value_feature(Request, 'FORM', Form),
        require_among(Headless, Form, ['$none', 'NIL'])
    ).

fill_variables(Value, Request) :-
    (   var(Value)
    ->  Value = Request
    ;   Value = fs(Dict, '$none'),
        \+ ground(Dict)
    ->  dict_pairs(Dict, _, Pairs),
        fill_features(Pairs, Request)
    ;   Value = cons(Head, Tail)
    ->  value_part(Request, '$head', First),
        fill_variables(Head, First),
        value_part(Request, '$tail', Others),
        fill_variables(Tail, Others)
    ;   true
    ).

fill_features([], _).
fill_features([Name-Value|Pairs], Request) :-
    value_feature(Request, Name, Asked),
    (   Asked == '$none',
        var(Value),
        member(_-Later, Pairs),
        Later == Value
    ->  true
    ;   fill_variables(Value, Asked)
    ),
    fill_features(Pairs, Request).

entry_fits(fs(Dict, _), Request) :-
    dict_pairs(Dict, _, Pairs),
    features_fit(Pairs, Request).

features_fit([], _).
features_fit([Name-Value|Pairs], Request) :-
    value_feature(Request, Name, Asked),
    values_agree(Asked, Value, Truth),
    set_truth(Truth, 1),
    features_fit(Pairs, Request).

spelling_fits(plain(Text), _, _, _, Text).
spelling_fits(filled(Text, Holes, Source), _, Names, Slots, Text) :-
    holes_fit(Holes, Source, Names, Slots).
spelling_fits(form(Template, Text, Holes, Source), Request, Names, Slots, Text) :-
    value_feature(Request, 'FORM', Form),
    (   Source == input,
        spelt_number(Template, Number)
    ->  offered_as(Form, [Template, Number], Source)
    ;   offered_as(Form, [Template], Source)
    ),
    holes_fit(Holes, input, Names, Slots).

holes_fit([], _, _, _).
holes_fit([Name-String|Holes], Source, Names, Slots) :-
    (   memberchk(Name-Value, Names),
        Value \== '$none'
    ->  true
    ;   atom_concat($, Name, Slot),
        get_dict(Slot, Slots, b(_, Value))
    ),
    (   spelt_number(String, Number)
    ->  offered_as(Value, [Number, String], Source)
    ;   atom_string(Atom, String),
        offered_as(Value, [Atom, String], Source)
    ),
    holes_fit(Holes, Source, Names, Slots).

offered_as(Value, Constants, Source) :-
    (   value_constant(Value, Constant),
        memberchk(Constant, Constants)
    ->  require_among(1, Value, Constants)
    ;   Source == input,
        (   Constants = [First, Second],
            ( number(First) ; number(Second) )
        ->  require_among(1, Value, [First])
        ;   require_among(1, Value, Constants)
        )
    ).
