:- module(elvex_likeness,
          [ values_equal/4,             % +Left, +Right, +Missing, -Truth
            values_agree/3,             % +Left, +Right, -Truth
            features_agree/3            % +Left, +Right, -Truth
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(gates).
:- use_module(symbolic).
:- set_prolog_flag(optimise, true).

/** <module> Whether two values of symbolic.pl are equal, or unify

Where the exact answer would be costly the truth is free or 1, since generation has the last word.
*/

%!  values_equal(+Left, +Right, +Missing, -Truth) is det.
%
%   The operator `==`. A missing value equals `all` but NIL, or only `itself`.

values_equal(Left0, Right0, Missing, Truth) :-
    value_now(Left0, Left),
    value_now(Right0, Right),
    (   plain_constants(Right, Constants)
    ->  equals_constant(Left, Constants, Missing, Truth)
    ;   plain_constants(Left, Constants)
    ->  equals_constant(Right, Constants, Missing, Truth)
    ;   Left == Right
    ->  Truth = 1
    ;   Right = fs(_, '$none')
    ->  equals_structure(Left, Right, Missing, Truth)
    ;   Left = fs(_, '$none')
    ->  equals_structure(Right, Left, Missing, Truth)
    ;   (   value_cases(Left, Condition, Then, Else)
        ->  Other = Right
        ;   value_cases(Right, Condition, Then, Else),
            Other = Left
        )
    ->  values_equal(Then, Other, Missing, IfSo),
        values_equal(Else, Other, Missing, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   ( Left = cons(_, _) ; Right = cons(_, _) )
    ->  equal_lists(Left, Right, Truth)
    ;   Left = u(_, _, _, _, _, _, _),
        Right = u(_, _, _, _, _, _, _)
    ->  unknowns_equal(Left, Right, Same),
        value_among(Left, ['$none'], NoLeft),
        value_among(Right, ['$none'], NoRight),
        (   Missing == all
        ->  truth_or(NoLeft, NoRight, Vacant)
        ;   truth_and(NoLeft, NoRight, Vacant)
        ),
        truth_or(Vacant, Same, Truth)
    ;   free_truth(Truth)
    ).

equals_constant(Value, Constants, Missing, Truth) :-
    (   ( Missing \== all ; Constants == ['NIL'] )
    ->  value_among(Value, Constants, Truth)
    ;   Constants == ['$none']
    ->  value_among(Value, ['NIL'], Nil),
        truth_not(Nil, Truth)
    ;   sort(['$none'|Constants], OrMissing),
        value_among(Value, OrMissing, Truth)
    ).

equals_structure(Value, fs(Dict, _), Missing, Truth) :-
    dict_pairs(Dict, _, Pairs),
    equal_features(Pairs, Value, Names, 1, Named),
    (   Names == []
    ->  Rest = Value
    ;   value_without(Value, Names, Rest)
    ),
    value_bare(Rest, Bare),
    truth_and(Named, Bare, Same),
    equals_constant(Value, ['$struct'], Missing, Kind),
    truth_and(Kind, Same, Truth).

equal_features([], _, [], Truth, Truth).
equal_features([Name-Wanted|Pairs], Value, [Name|Names], Truth0, Truth) :-
    value_feature(Value, Name, Feature),
    values_equal(Feature, Wanted, itself, Same),
    truth_and(Truth0, Same, Truth1),
    equal_features(Pairs, Value, Names, Truth1, Truth).

equal_lists(Left, Right, Truth) :-
    value_part(Left, '$head', LeftHead),
    value_part(Right, '$head', RightHead),
    values_equal(LeftHead, RightHead, itself, Heads),
    value_part(Left, '$tail', LeftTail),
    value_part(Right, '$tail', RightTail),
    values_equal(else(LeftTail, 'NIL'), else(RightTail, 'NIL'), itself, Tails),
    truth_and(Heads, Tails, Truth).

%!  values_agree(+Left, +Right, -Truth) is det.
%
%   The two values unify. Two that both depend on conditions are taken to.

values_agree(Left0, Right0, Truth) :-
    value_now(Left0, Left),
    value_now(Right0, Right),
    (   ( Left == '$none' ; Right == '$none' ; Left == Right )
    ->  Truth = 1
    ;   (   plain_constants(Right, Constants)
        ->  Other = Left
        ;   plain_constants(Left, Constants),
            Other = Right
        )
    ->  sort(['$none'|Constants], OrMissing),
        value_among(Other, OrMissing, Truth)
    ;   value_memo(Left, _, _),
        value_memo(Right, _, _)
    ->  Truth = 1
    ;   (   Left = fs(_, _)
        ->  Other = Right
        ;   Right = fs(_, _),
            Other = Left
        )
    ->  value_among(Other, ['$none', '$struct'], Kind),
        features_agree(Left, Right, Inside),
        truth_and(Kind, Inside, Truth)
    ;   (   value_cases(Left, Condition, Then, Else)
        ->  Other = Right
        ;   value_cases(Right, Condition, Then, Else),
            Other = Left
        )
    ->  values_agree(Then, Other, IfSo),
        values_agree(Else, Other, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   Left = u(_, _, _, _, _, _, _),
        Right = u(_, _, _, _, _, _, _)
    ->  values_equal(Left, Right, all, Truth)
    ;   Truth = 1
    ).

%!  features_agree(+Left, +Right, -Truth) is det.
%
%   The features that a rule or an entry wrote on either side agree with the other side's.

features_agree(Left, Right, Truth) :-
    written_names(Left, Found, More),
    written_names(Right, More, []),
    sort(Found, Names),
    named_features_agree(Names, Left, Right, 1, Truth).

named_features_agree([], _, _, Truth, Truth).
named_features_agree([Name|Names], Left, Right, Truth0, Truth) :-
    value_feature(Left, Name, OnLeft),
    (   OnLeft == '$none'
    ->  Truth1 = Truth0
    ;   value_feature(Right, Name, OnRight),
        values_agree(OnLeft, OnRight, Agree),
        truth_and(Truth0, Agree, Truth1)
    ),
    (   Truth1 == 0
    ->  Truth = 0
    ;   named_features_agree(Names, Left, Right, Truth1, Truth)
    ).

written_names(Value, Names0, Names) :-
    value_now(Value, Now),
    (   Now = fs(Dict, Rest)
    ->  dict_pairs(Dict, _, Pairs),
        pair_names(Pairs, Names0, Names1),
        written_names(Rest, Names1, Names)
    ;   ( Now = if(_, One, Other, _) ; Now = meet(One, Other, _) )
    ->  value_memo(Now, Index, Memo),
        (   memberchk(written(names)-Known, Memo)
        ->  true
        ;   written_names(One, Found, More),
            written_names(Other, More, []),
            sort(Found, Known),
            remember_answer(Index, Now, written(names)-Known)
        ),
        append(Known, Names, Names0)
    ;   Now = else(One, Other)
    ->  written_names(One, Names0, Names1),
        written_names(Other, Names1, Names)
    ;   Names = Names0
    ).

pair_names([], Names, Names).
pair_names([Name-_|Pairs], [Name|Names0], Names) :-
    pair_names(Pairs, Names0, Names).

%   The value has no feature. What is no structure has none.

value_bare(Value, Truth) :-
    value_now(Value, Now),
    (   value_memo(Now, Index, Memo)
    ->  (   memberchk(bare(value)-Known, Memo)
        ->  truth_now(Known, Truth)
        ;   built_bare(Now, Truth),
            remember_answer(Index, Now, bare(value)-Truth)
        )
    ;   built_bare(Now, Truth)
    ).

built_bare(Now, Truth) :-
    (   Now = fs(Dict, Rest)
    ->  dict_pairs(Dict, _, Pairs),
        all_missing(Pairs, 1, Own),
        (   Own == 0
        ->  Truth = 0
        ;   value_bare(Rest, Others),
            truth_and(Own, Others, Truth)
        )
    ;   Now = minus(Names, Unknown)
    ->  unknown_closed(Unknown, Names, Truth)
    ;   Now = u(_, _, _, _, _, _, _)
    ->  unknown_closed(Now, [], Truth)
    ;   Now = meet(Left, Right, _)
    ->  value_bare(Left, OnLeft),
        value_bare(Right, OnRight),
        truth_and(OnLeft, OnRight, Truth)
    ;   value_cases(Now, Condition, Then, Else)
    ->  value_bare(Then, IfSo),
        value_bare(Else, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   Truth = 1
    ).

all_missing([], Truth, Truth).
all_missing([_-Value|Pairs], Truth0, Truth) :-
    value_among(Value, ['$none'], Missing),
    truth_and(Truth0, Missing, Truth1),
    all_missing(Pairs, Truth1, Truth).

value_cases(if(Condition, Then, Else, _), Condition, Then, Else).
value_cases(else(First, Default), Missing, Default, First) :-
    value_among(First, ['$none'], Missing).
value_cases(meet(Left, Right, _), Missing, Right, Left) :-
    value_among(Left, ['$none'], Missing).
