:- encoding(utf8).
:- module(elvex_evaluate_words,
          [ parse_word/7                % +Use, +Variables, +Category, +From, +To, +Request, -Syn
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(rule_use, []).
:- use_module('../chart/recogniser', [backbone_word/5]).
:- use_module('../constraints/propagation', [bar_attributes/1]).
:- use_module('../constraints/symbolic_unification', [impose_agreement/2]).
:- use_module('../constraints/search_budget').
:- use_module('../words/form_index', [spelt_number/2, written_heads/3]).
:- use_module('../constraints/symbolic_values').
:- set_prolog_flag(optimise, true).

/** <module> What a word of the text tells about the request that chose it

This is lookup.pl read backwards.
*/

%!  parse_word(+Use, +Variables, +Category, +From, +To, +Request, -Synthesized) is nondet.
%
%   An entry of Category spans these positions and fits Request. Variables has a Name-Value for
%   each of the calling rule's.

parse_word(Use, Variables, Category, From, To, Request, Synthesized) :-
    Use = use{search:Search},
    Use = use{rule:Rule},
    (   From < To
    ->  note_attempt(Search, Rule, From)
    ;   true
    ),
    get_dict(backbone, Search, Backbone),
    get_dict(head, Search, Attribute),
    value_feature(Request, Attribute, Head),
    backbone_word(Backbone, Category, From, To,
                  entry{key:Key, spelling:Spelling, names:Names0, features:Listed, weight:Weight}),
    selected_by(Key, Head, Search, Category, Request),
    get_dict(barred, Search, bars(ForRules, ForWords)),
    bar_attributes(ForWords),
    (   Names0 == []
    ->  Names = [],
        Filled = Listed
    ;   copy_term(Names0-Listed, Names-Filled),
        fill_variables(Filled, Request)
    ),
    headed_features(Filled, Attribute, Key, Head, Features),
    (   get_dict(words_unify, Search, true)
    ->  entry_fits(Features, Request),
        Synthesized = meet([], Features, Request)
    ;   (   Key == "FORM"
        ->  true
        ;   entry_fits(Features, Request)
        ),
        (   ( Names == [] ; get_dict(words_share_variables, Search, true) )
        ->  Synthesized = Features
        ;   % The entry's variables are still open in its ⇓, where they pass any test.
            copy_term(Listed, Open),
            term_variables(Open, Unbound),
            maplist(wild_value, Unbound),
            headed_features(Open, Attribute, Key, Head, Synthesized)
        )
    ),
    bar_attributes(ForRules),
    (   Spelling = inflected(_, unknown, _)
    ->  note_doubt(Search, Rule, opaque("the inflection of a FORM")),
        fail
    ;   spelling_fits(Spelling, Request, Names, Variables, Text)
    ),
    (   ( Spelling = filled(_, _, _) ; Spelling = form(_, _, [_|_], _) )
    ->  note_said(Search, filled)
    ;   true
    ),
    (   Text == ""
    ->  true
    ;   note_said(Search, word(From, Text))
    ),
    (   Weight == 100
    ->  true
    ;   note_said(Search, weight(Weight))
    ).

wild_value(wild([], _)).

selected_by(Key, Head, Search, Category, Request) :-
    (   Key = heads(Keys)
    ->  Head \== '$none',
        impose_among(Head, 0, 0, Keys, 1)
    ;   get_dict(plain_entries_first, Search, true)
    ->  true
    ;   ( Key == "FORM" ; Key == "LEMMA" )
    ->  impose_among(Head, 1, 1, [], 1)
    ;   get_dict(module, Search, Module),
        written_heads(Module, Category, Heads),
        impose_among(Head, 0, 0, Heads, 0),
        value_among(Head, 1, 1, [], Headless),
        value_feature(Request, 'FORM', Form),
        require_among(Headless, Form, 1, 1, [], 1)
    ).

headed_features(Filled, Attribute, Key, Head, Features) :-
    Filled = fs(Dict, Base, Under),
    (   get_dict(Attribute, Dict, Own),
        Own == '$own'
    ->  Key = heads(Keys),
        (   Keys = [Chosen]
        ->  true
        ;   value_now(Head, set(Asked))
        ->  member(Chosen, Keys),
            memberchk(Chosen, Asked)
        ;   Chosen = Head
        ),
        put_dict(Attribute, Dict, Chosen, Headed),
        Features = fs(Headed, Base, Under)
    ;   Features = Filled
    ).

fill_variables(Value, Request) :-
    (   var(Value)
    ->  Value = Request
    ;   Value = fs(Dict, _, _),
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

entry_fits(fs(Dict, _, _), Request) :-
    dict_pairs(Dict, _, Pairs),
    features_fit(Pairs, Request).

features_fit([], _).
features_fit([Name-Value|Pairs], Request) :-
    (   Request = fs(Dict, '$none', _)
    ->  ( get_dict(Name, Dict, Own) -> Asked = Own ; Asked = '$none' )
    ;   value_feature(Request, Name, Asked)
    ),
    (   ( Asked == '$none' ; Asked == Value ; Name == '$blanks' )
    ->  true
    ;   impose_agreement(Asked, Value)
    ),
    features_fit(Pairs, Request).

spelling_fits(plain(Text), _, _, _, Text).
spelling_fits(filled(Text, Holes, Source), _, Names, Variables, Text) :-
    holes_fit(Holes, Source, Names, Variables).
spelling_fits(inflected(Text, Lemma, Source), Request, Names, Variables, Text) :-
    spelling_fits(form(Lemma, Text, [], Source), Request, Names, Variables, Text).
spelling_fits(form(Template, Text, Holes, Source), Request, Names, Variables, Text) :-
    value_feature(Request, 'FORM', Form),
    (   Source == input,
        spelt_number(Template, Number)
    ->  offered_as(Form, [Template, Number], Source)
    ;   offered_as(Form, [Template], Source)
    ),
    holes_fit(Holes, input, Names, Variables).

holes_fit([], _, _, _).
holes_fit([Name-String|Holes], Source, Names, Variables) :-
    ( memberchk(Name-Own, Names) -> true ; Own = '$none' ),
    ( memberchk(Name-Outer, Variables) -> true ; Outer = '$none' ),
    value_else(Own, Outer, Value),
    written_as(String, Value, Source),
    holes_fit(Holes, Source, Names, Variables).

%   This is value_text.pl read backwards.

written_as(String, Value, Source) :-
    (   spelt_number(String, Number)
    ->  offered_as(Value, [Number, String], Source)
    ;   memberchk(String, ["_", "?"])
    ->  ( impose_among(Value, 1, 0, [], 1) ; offered_as(Value, [String], Source) )
    ;   String == "NIL"
    ->  ( impose_among(Value, 0, 1, [], 1) ; offered_as(Value, [String], Source) )
    ;   String == "FALSE"
    ->  offered_as(Value, ['$false', String], Source)
    ;   split_string(String, "|", "", [First, Second|Others])
    ->  ( maplist(has_atom(Value), [First, Second|Others]) ; offered_as(Value, [String], Source) )
    ;   atom_string(Atom, String),
        offered_as(Value, [Atom, String], Source)
    ).

has_atom(Value, String) :-
    atom_string(Atom, String),
    impose_among(Value, 0, 0, [Atom], 1).

offered_as(Value, Constants, Source) :-
    (   value_constant(Value, Constant),
        memberchk(Constant, Constants)
    ->  impose_among(Value, 0, 0, Constants, 1)
    ;   Source == input,
        (   Constants = [First, Second],
            ( number(First) ; number(Second) )
        ->  impose_among(Value, 0, 0, [First], 1)
        ;   impose_among(Value, 0, 0, Constants, 1)
        )
    ).
