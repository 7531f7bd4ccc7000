:- module(elvex_backward_patterns,
          [ match_pattern/8,            % +Pattern, +Value, +Mode, +Use, +Fit0, -Fit, +In, -Out
            choose_sources/1            % +Structure
          ]).
:- use_module(gates).
:- use_module(likeness, [values_agree/3]).
:- use_module(models, [decide_truth/1]).
:- use_module(searches, [search_part/3]).
:- use_module(symbolic).
:- set_prolog_flag(optimise, true).

/** <module> Patterns over unknown values

elvex2pl/parsing/terms.py writes the patterns. Use is as in backward_values.pl.
*/

%!  match_pattern(+Pattern, +Value, +Mode, +Use, +Fit0, -Fit, +Slots0, -Slots) is nondet.
%
%   Mode is `guard`, `subsume` or `condition`. A fit is required(Condition), under which each test
%   is imposed at once, or gathered(Truth), their conjunction.

match_pattern(bind(Slot), Value, Mode, Use, Fit0, Fit, Slots0, Slots) :-
    (   get_dict(Slot, Slots0, _),
        arg(1, Use, Search),
        search_part(bound_variables_test, Search, true)
    ->  match_pattern(again(Slot), Value, Mode, Use, Fit0, Fit, Slots0, Slots)
    ;   match_pattern(any, Value, Mode, Use, Fit0, Fit, Slots0, _),
        put_dict(Slot, Slots0, b(1, Value), Slots)
    ).
match_pattern(again(Slot), Value, Mode, Use, Fit0, Fit, Slots0, Slots) :-
    match_pattern(any, Value, Mode, Use, Fit0, Fit1, Slots0, Slots),
    get_dict(Slot, Slots, b(_, Wanted)),
    values_agree(Value, Wanted, Truth),
    add_fit(Fit1, Truth, Fit).
match_pattern(any, Value, Mode, _, Fit0, Fit, Slots, Slots) :-
    (   Mode == subsume
    ->  Fit = Fit0
    ;   value_among(Value, ['$none'], Missing),
        truth_not(Missing, Truth),
        add_fit(Fit0, Truth, Fit)
    ).
match_pattern(nil, Value, _, _, Fit0, Fit, Slots, Slots) :-
    value_among(Value, ['$none', 'NIL'], Truth),
    add_fit(Fit0, Truth, Fit).
match_pattern(end, Value, _, Use, Fit0, Fit, Slots, Slots) :-
    (   arg(1, Use, Search),
        search_part(list_end_checked, Search, true)
    ->  match_pattern(nil, Value, guard, Use, Fit0, Fit, Slots, _)
    ;   Fit = Fit0
    ).
match_pattern(among(Constants), Value, Mode, _, Fit0, Fit, Slots, Slots) :-
    (   Mode == subsume
    ->  value_among(Value, ['$none'|Constants], Truth)
    ;   value_among(Value, Constants, Truth)
    ),
    add_fit(Fit0, Truth, Fit).
match_pattern(cons(First, Others), Value, Mode, Use, Fit0, Fit, Slots0, Slots) :-
    match_pattern(among(['$cons']), Value, Mode, Use, Fit0, Fit1, Slots0, _),
    list_part(First, Value, '$head', Head),
    match_pattern(First, Head, Mode, Use, Fit1, Fit2, Slots0, Slots1),
    list_part(Others, Value, '$tail', Tail),
    match_pattern(Others, Tail, Mode, Use, Fit2, Fit, Slots1, Slots).
match_pattern(structure(Features, Names, Rests), Value, Mode, Use, Fit0, Fit, Slots0, Slots) :-
    (   Fit0 == required(1)
    ->  choose_source(Value)
    ;   true
    ),
    match_features(Features, Value, Mode, Use, Fit0, Fit, Slots0, Slots1),
    (   Rests = [Slot|_]
    ->  value_without(Value, Names, Rest),
        put_dict(Slot, Slots1, b(1, Rest), Slots)
    ;   Slots = Slots1
    ).

%!  choose_sources(+Structure) is nondet.
%
%   Settles which parts of the input Structure and its own features come from.

choose_sources(Structure) :-
    choose_source(Structure),
    value_now(Structure, Now),
    (   Now = fs(Dict, _)
    ->  dict_pairs(Dict, _, Pairs),
        choose_feature_sources(Pairs)
    ;   true
    ).

choose_feature_sources([]).
choose_feature_sources([_-Value|Pairs]) :-
    (   value_now(Value, if(_, Then, Else, _)),
        rests_on_input(Then),
        rests_on_input(Else),
        \+ input_source_shared(Then, Else)
    ->  choose_source(Value)
    ;   true
    ),
    choose_feature_sources(Pairs).

input_source_shared(One, Other) :-
    input_source(One, Unknown),
    input_source(Other, Same),
    Unknown == Same.

%   A structure that is one part of the input or another, as a subject is in the active or the
%   passive, would make every later test conditional. It is cheaper to try each part.

choose_source(Value) :-
    value_now(Value, Now),
    (   Now = fs(_, Rest)
    ->  choose_source(Rest)
    ;   Now = meet(Left, Right, _)
    ->  choose_source(Left),
        choose_source(Right)
    ;   Now = if(Condition, _, _, _),
        rests_on_input(Now)
    ->  decide_truth(Condition),
        choose_source(Now)
    ;   true
    ).

rests_on_input(Value) :-
    once(input_source(Value, _)).

input_source(Value, Unknown) :-
    value_now(Value, Now),
    (   Now = u(_, _, _, _, _, _, _)
    ->  Unknown = Now
    ;   Now = minus(_, Whole)
    ->  Unknown = Whole
    ;   Now = fs(_, Rest)
    ->  input_source(Rest, Unknown)
    ;   ( Now = if(_, One, Other, _) ; Now = else(One, Other) ; Now = meet(One, Other, _) )
    ->  ( input_source(One, Unknown) ; input_source(Other, Unknown) )
    ).

list_part(Pattern, List, Name, Value) :-
    value_part(List, Name, Part),
    (   Pattern = bind(_)
    ->  value_else(Part, 'NIL', Value)
    ;   Value = Part
    ).

match_features([], _, _, _, Fit, Fit, Slots, Slots).
match_features([Name-Pattern|Features], Whole, Mode, Use, Fit0, Fit, Slots0, Slots) :-
    (   Pattern == any,
        Mode == subsume
    ->  Fit2 = Fit0,
        Slots1 = Slots0
    ;   value_feature(Whole, Name, Value),
        (   Pattern = structure(_, _, _)
        ->  match_pattern(among(['$struct']), Value, Mode, Use, Fit0, Fit1, Slots0, _)
        ;   Fit1 = Fit0
        ),
        match_pattern(Pattern, Value, Mode, Use, Fit1, Fit2, Slots0, Slots1)
    ),
    match_features(Features, Whole, Mode, Use, Fit2, Fit, Slots1, Slots).

add_fit(required(Condition), Truth, required(Condition)) :-
    require_truth(Condition, Truth).
add_fit(gathered(Before), Truth, gathered(Both)) :-
    truth_and(Before, Truth, Both).
