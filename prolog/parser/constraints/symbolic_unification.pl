:- encoding(utf8).
:- module(elvex_symbolic_unification,
          [ values_equal/4,             % +Left, +Right, +Missing, -Truth
            value_empty/3,              % +Value, +Missing, -Truth
            rest_empty/3,               % +Value, +Mask, -Truth
            constants_test/5,           % +Constants, +Missing, -IfMissing, -IfNil, -Others
            values_agree/3,             % +Left, +Right, -Truth
            impose_agreement/2,         % +Left, +Right
            value_union/2,              % +Operands, -Value
            required_union/2            % +Operands, -Structure
          ]).
:- use_module('../../core/records').
:- use_module(propagation, [set_truth/2]).
:- use_module(symbolic_structures).
:- use_module(symbolic_values).
:- use_module(circuit).
:- use_module(input_variables, [unknown_closed/3, unknowns_equal/3]).
:- set_prolog_flag(optimise, true).

/** <module> Whether two values of symbolic_values.pl are equal, or unify

Where the exact answer would be costly, the truth is a `free` gate. That only lets through more
candidates, and generation checks each one.
*/

%!  values_equal(+Left, +Right, +Missing, -Truth) is det.
%
%   The operator `==`. A missing value equals `all` but NIL, or only `itself`.

values_equal(Left0, Right0, Missing, Truth) :-
    value_now(Left0, Left),
    value_now(Right0, Right),
    (   Right == 'NIL'
    ->  value_among(Left, 0, 1, [], Truth)
    ;   Left == 'NIL'
    ->  value_among(Right, 0, 1, [], Truth)
    ;   plain_constants(Right, Constants)
    ->  equals_constant(Left, Constants, Missing, Truth)
    ;   plain_constants(Left, Constants)
    ->  equals_constant(Right, Constants, Missing, Truth)
    ;   Left == Right
    ->  Truth = 1
    ;   Right = fs(_, '$none', _)
    ->  equals_structure(Left, Right, Missing, Truth)
    ;   Left = fs(_, '$none', _)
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
    ;   Left = unknown{missing:NoLeft},
        Right = unknown{missing:NoRight}
    ->  unknowns_equal(Left, Right, Same),
        (   Missing == all
        ->  truth_or(NoLeft, NoRight, Vacant)
        ;   truth_and(NoLeft, NoRight, Vacant)
        ),
        truth_or(Vacant, Same, Truth)
    ;   new_gate(free, Truth)
    ).

equals_constant(Value, Constants, Missing, Truth) :-
    constants_test(Constants, Missing, IfMissing, IfNil, Others),
    (   IfMissing == but_nil
    ->  value_among(Value, 0, 1, [], Nil),
        truth_not(Nil, Truth)
    ;   value_among(Value, IfMissing, IfNil, Others, Truth)
    ).

%!  constants_test(+Constants, +Missing, -IfMissing, -IfNil, -Others) is det.
%
%   The arguments of value_among/5 that test `==` with plain constants. IfMissing is `but_nil` if
%   all is equal to them but NIL.

constants_test(Constants, Missing, IfMissing, IfNil, Others) :-
    (   Constants == ['NIL']
    ->  IfMissing = 0, IfNil = 1, Others = []
    ;   Constants == ['$none']
    ->  ( Missing == all -> IfMissing = but_nil ; IfMissing = 1 ),
        IfNil = 0, Others = []
    ;   ( Missing == all -> IfMissing = 1 ; IfMissing = 0 ),
        IfNil = 0, Others = Constants
    ).

%!  value_empty(+Value, +Missing, -Truth) is det.
%
%   Value is equal to `[]`.

value_empty(Given, Missing, Truth) :-
    value_now(Given, Value),
    (   Value = if(_, Condition, Then, Else),
        ( Then = fs(_, _, _) ; Else = fs(_, _, _) )
    ->  value_empty(Then, Missing, IfSo),
        value_empty(Else, Missing, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   whole_empty(Value, Missing, Truth)
    ).

whole_empty(Value, Missing, Truth) :-
    value_bare(Value, Bare),
    (   ( Bare == 0 ; Value = fs(_, _, _) )
    ->  Truth = Bare
    ;   equals_constant(Value, ['$struct'], Missing, Kind),
        truth_and(Kind, Bare, Truth)
    ).

%!  rest_empty(+Value, +Mask, -Truth) is det.
%
%   What value_without/3 would leave has no feature.

rest_empty(Value, Mask, Truth) :-
    (   Value = unknown{}
    ->  base_closed(Value, Mask, Truth)
    ;   value_without(Value, Mask, Rest),
        value_bare(Rest, Truth)
    ).

equals_structure(Value, fs(Dict, _, _), Missing, Truth) :-
    dict_pairs(Dict, _, Pairs),
    equal_features(Pairs, Value, Taken, 1, Named),
    dict_pairs(Mask, fs, Taken),
    rest_empty(Value, Mask, Bare),
    truth_and(Named, Bare, Same),
    equals_constant(Value, ['$struct'], Missing, Kind),
    truth_and(Kind, Same, Truth).

equal_features([], _, [], Truth, Truth).
equal_features([Name-Wanted|Pairs], Value, [Name-'$none'|Taken], Truth0, Truth) :-
    value_feature(Value, Name, Feature),
    ( Name == '$blanks' -> Same = 1 ; values_equal(Feature, Wanted, itself, Same) ),
    truth_and(Truth0, Same, Truth1),
    equal_features(Pairs, Value, Taken, Truth1, Truth).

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
%   The two values unify.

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
    ->  (   Constants == ['NIL']
        ->  value_among(Other, 1, 1, [], Truth)
        ;   value_among(Other, 1, 0, Constants, Truth)
        )
    ;   (   Left = fs(_, _, _)
        ->  Other = Right
        ;   Right = fs(_, _, _),
            Other = Left
        )
    ->  value_among(Other, 1, 0, ['$struct'], Kind),
        flat_structure(Left, One),
        flat_structure(Right, Two),
        meeting_features(One, Two, Triples),
        features_agree(Triples, Kind, Truth)
    ;   \+ ( conditional_value(Left), conditional_value(Right) ),
        (   value_cases(Left, Condition, Then, Else)
        ->  Other = Right
        ;   value_cases(Right, Condition, Then, Else),
            Other = Left
        )
    ->  values_agree(Then, Other, IfSo),
        values_agree(Else, Other, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   Left = unknown{},
        Right = unknown{}
    ->  values_equal(Left, Right, all, Truth)
    ;   new_gate(free, Truth)
    ).

conditional_value(if(_, _, _, _)).
conditional_value(meet(_, _, _)).

features_agree([], Truth, Truth).
features_agree([pair(_, Left, Right)|Triples], Truth0, Truth) :-
    (   ( Left == '$none' ; Right == '$none' )
    ->  features_agree(Triples, Truth0, Truth)
    ;   values_agree(Left, Right, Agree),
        truth_and(Truth0, Agree, Truth1),
        ( Truth1 == 0 -> Truth = 0 ; features_agree(Triples, Truth1, Truth) )
    ).

%!  impose_agreement(+Left, +Right) is semidet.

impose_agreement(Left, Right) :-
    (   ( Left == '$none' ; Right == '$none' ; Left == Right )
    ->  true
    ;   atomic(Right),
        Right \== 'NIL'
    ->  \+ atomic(Left),
        impose_among(Left, 1, 0, [Right], 1)
    ;   values_agree(Left, Right, Truth),
        set_truth(Truth, 1)
    ).

%!  required_union(+Operands, -Structure) is semidet.
%
%   As value_union/2, where a clash is not allowed.

required_union([First|Others], Structure) :-
    some_structure([First|Others], Some),
    set_truth(Some, 1),
    flat_structure(First, Left),
    required_union(Others, Left, Structure).

required_union([], Structure, Structure).
required_union([Operand|Others], Left, Structure) :-
    flat_structure(Operand, Right),
    meeting_features(Left, Right, Triples),
    impose_agreements(Triples),
    structures_met(Left, Right, Triples, Both),
    required_union(Others, Both, Structure).

impose_agreements([]).
impose_agreements([pair(_, Left, Right)|Triples]) :-
    impose_agreement(Left, Right),
    impose_agreements(Triples).

some_structure([], 0).
some_structure([Value|Others], Truth) :-
    value_among(Value, 0, 0, ['$struct'], Own),
    (   Own == 1
    ->  Truth = 1
    ;   some_structure(Others, Later),
        truth_or(Own, Later, Truth)
    ).

%!  value_union(+Operands, -Value) is det.
%
%   A chain of `∪`, which gives NIL for a clash anywhere in it.

value_union([First|Others], Value) :-
    some_structure([First|Others], Some),
    flat_structure(First, Left),
    united_operands(Others, Left, Some, Value).

united_operands([], Both, United, Value) :-
    value_if(United, Both, 'NIL', Value).
united_operands([Operand|Others], Left, United0, Value) :-
    flat_structure(Operand, Right),
    meeting_features(Left, Right, Triples),
    features_agree(Triples, United0, United),
    (   United == 0
    ->  Value = 'NIL'
    ;   structures_met(Left, Right, Triples, Both),
        united_operands(Others, Both, United, Value)
    ).

%   The value has no feature.

value_bare(Value, Truth) :-
    flat_structure(Value, fs(Dict, Base, _)),
    (   Dict = fs{}
    ->  Own = 1
    ;   dict_pairs(Dict, _, Pairs),
        all_missing(Pairs, 1, Own)
    ),
    (   ( Own == 0 ; Base == '$none' )
    ->  Truth = Own
    ;   base_closed(Base, Dict, Closed),
        truth_and(Own, Closed, Truth)
    ).

all_missing([], Truth, Truth).
all_missing([Name-Value|Pairs], Truth0, Truth) :-
    (   ( Value == '$none' ; Name == '$blanks' )
    ->  all_missing(Pairs, Truth0, Truth)
    ;   value_missing(Value, Missing),
        truth_and(Truth0, Missing, Truth1),
        ( Truth1 == 0 -> Truth = 0 ; all_missing(Pairs, Truth1, Truth) )
    ).

base_closed(Base, Names, Truth) :-
    value_now(Base, Now),
    (   Now = unknown{}
    ->  unknown_closed(Now, Names, Truth)
    ;   Now = meet(_, Left, Right)
    ->  base_closed(Left, Names, OnLeft),
        base_closed(Right, Names, OnRight),
        truth_and(OnLeft, OnRight, Truth)
    ;   value_cases(Now, Condition, Then, Else)
    ->  base_closed(Then, Names, IfSo),
        base_closed(Else, Names, IfNot),
        truth_if(Condition, IfSo, IfNot, Truth)
    ;   Now = wild(_, _)
    ->  new_gate(free, Truth)
    ;   Truth = 1
    ).

value_cases(if(_, Condition, Then, Else), Condition, Then, Else).
value_cases(else(First, Default), Missing, Default, First) :-
    value_missing(First, Missing).
value_cases(meet(_, Left, Right), Missing, Right, Left) :-
    value_missing(Left, Missing).
