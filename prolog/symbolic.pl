:- module(elvex_symbolic,
          [ value_now/2,                % +Value, -Simplest
            value_among/3,              % +Value, +Constants, -Truth
            value_truth/2,              % +Value, -Truth
            value_feature/3,            % +Value, +Name, -Feature
            value_part/3,               % +Value, +Name, -Part
            value_else/3,               % +Value, +Default, -Either
            value_if/4,                 % +Condition, +Then, +Else, -Value
            value_without/3,            % +Value, +Names, -Rest
            value_meet/3,               % +Left, +Right, -Both
            value_union/3,              % +Left, +Right, -Structure
            values_equal/4,             % +Left, +Right, +Missing, -Truth
            values_agree/3,             % +Left, +Right, -Truth
            features_agree/3,           % +Left, +Right, -Truth
            value_constant/2,           % +Value, -Constant
            symbolic_value/2            % +Data, -Value
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(gates).
:- set_prolog_flag(optimise, true).

/** <module> Values that depend on an unknown input

| Value                 | Meaning                                                         |
|-----------------------|-----------------------------------------------------------------|
| a constant, set(List) | as in features.pl; `'$none'` is both `_` and a missing feature  |
| u(…)                  | an unknown of gates.pl                                          |
| fs(Dict, Rest)        | a structure: these features, then those of the value Rest       |
| minus(Names, Unknown) | a structure: the other features of Unknown                      |
| cons(Head, Tail)      | a list, which ends in `'NIL'`                                   |
| if(Truth, A, B, Memo) | one of two values                                               |
| else(Value, Default)  | Value unless it is missing                                      |
| meet(A, B, Memo)      | the unification of two values that are known to agree           |
| plus(Value, Number)   | a sum                                                           |

A Memo lists the Question-Answer pairs so far, lest shared values be walked as trees.

Nothing here fails or leaves a choice: a question gets a truth of gates.pl for its answer. Where
the exact answer would be costly the truth is free, since generation has the last word.
*/

%!  value_now(+Value, -Simplest) is det.

value_now(Value, Now) :-
    (   atomic(Value)
    ->  Now = Value
    ;   Value = u(_, Domain, _, _, _, _, _)
    ->  (   Domain = in([Only]),
            Only \== '$struct',
            Only \== '$cons'
        ->  Now = Only
        ;   Now = Value
        )
    ;   Value = if(Condition, Then, Else, _)
    ->  truth_now(Condition, Truth),
        (   Truth == 1
        ->  value_now(Then, Now)
        ;   Truth == 0
        ->  value_now(Else, Now)
        ;   Now = Value
        )
    ;   Value = else(First, Default)
    ->  value_else(First, Default, Now)
    ;   Now = Value
    ).

%!  value_else(+Value, +Default, -Either) is det.

value_else(Value, Default, Either) :-
    value_now(Value, Now),
    (   Now == '$none'
    ->  value_now(Default, Either)
    ;   Default \== '$none',
        may_be_missing(Now)
    ->  Either = else(Now, Default)
    ;   Either = Now
    ).

may_be_missing('$none').
may_be_missing(u(_, Domain, _, _, _, _, _)) :-
    domain_allows(Domain, '$none').
may_be_missing(if(_, _, _, _)).
may_be_missing(else(_, Default)) :-
    may_be_missing(Default).
may_be_missing(meet(Left, Right, _)) :-
    may_be_missing(Left),
    may_be_missing(Right).

%!  value_if(+Condition, +Then, +Else, -Value) is det.

value_if(Condition0, Then0, Else0, Value) :-
    truth_now(Condition0, Condition),
    value_now(Then0, Then),
    value_now(Else0, Else),
    (   ( Condition == 1 ; Then == Else )
    ->  Value = Then
    ;   Condition == 0
    ->  Value = Else
    ;   Condition = n(Gate)
    ->  value_if(Gate, Else, Then, Value)
    ;   Then = if(Inner, IfSo, _, _),
        Inner == Condition
    ->  value_if(Condition, IfSo, Else, Value)
    ;   Else = if(Inner, _, IfNot, _),
        Inner == Condition
    ->  value_if(Condition, Then, IfNot, Value)
    ;   Condition = g(_, _, among(Unknown, ['$none']), _),
        (   Else == Unknown
        ;   Else = else(First, _),
            First == Unknown
        )
    ->  value_else(Unknown, Then, Value)
    ;   common_rest(Then, Else, Thens, Elses, Rest)
    ->  put_dict(Thens, Elses, All),
        dict_pairs(All, _, Keys),
        features_if(Keys, Condition, Thens, Elses, Pairs),
        dict_pairs(Dict, fs, Pairs),
        Value = fs(Dict, Rest)
    ;   Value = if(Condition, Then, Else, [])
    ).

%   Two structures as features of their own before one Rest, so that only features are conditional.

common_rest(Then, Else, Thens, Elses, Rest) :-
    flat_structure(Then, Thens0, ThenRest),
    flat_structure(Else, Elses0, ElseRest),
    (   ThenRest == ElseRest
    ->  Thens = Thens0,
        Elses = Elses0,
        Rest = ThenRest
    ;   ThenRest = minus(ThenNames, Unknown),
        ElseRest = minus(ElseNames, Other),
        Unknown == Other,
        append(ThenNames, ElseNames, Both),
        sort(Both, Names),
        Rest = minus(Names, Unknown),
        lift_features(Names, ThenNames, Unknown, Thens0, Thens),
        lift_features(Names, ElseNames, Unknown, Elses0, Elses)
    ).

flat_structure(Unknown, fs{}, minus([], Unknown)) :-
    Unknown = u(_, in(['$struct']), _, _, _, _, _).
flat_structure(minus(Names, Unknown), fs{}, minus(Names, Unknown)).
flat_structure(fs(Own, Others), Dict, Rest) :-
    (   Others = fs(Inner, Further),
        \+ ( get_dict(Name, Own, _), get_dict(Name, Inner, _) )
    ->  put_dict(Own, Inner, Both),
        flat_structure(fs(Both, Further), Dict, Rest)
    ;   Dict = Own,
        (   ( Others = u(_, _, _, _, _, _, _) -> Unknown = Others
            ; Others = else(Unknown, 'NIL'), Unknown = u(_, _, _, _, _, _, _)
            )
        ->  Rest = minus([], Unknown)
        ;   Rest = Others
        )
    ).

lift_features([], _, _, Dict, Dict).
lift_features([Name|Names], Gone, Unknown, Dict0, Dict) :-
    (   memberchk(Name, Gone)
    ->  Dict1 = Dict0
    ;   value_feature(fs(Dict0, Unknown), Name, Value),
        put_dict(Name, Dict0, Value, Dict1)
    ),
    lift_features(Names, Gone, Unknown, Dict1, Dict).

features_if([], _, _, _, []).
features_if([Name-_|Keys], Condition, Thens, Elses, [Name-Value|Pairs]) :-
    own_feature(Name, Thens, Then),
    own_feature(Name, Elses, Else),
    value_if(Condition, Then, Else, Value),
    features_if(Keys, Condition, Thens, Elses, Pairs).

own_feature(Name, Dict, Value) :-
    (   get_dict(Name, Dict, Found)
    ->  Value = Found
    ;   Value = '$none'
    ).

%!  value_truth(+Value, -Truth) is det.

value_truth(Value, Truth) :-
    value_among(Value, ['$false', '$none', 'NIL'], False),
    truth_not(False, Truth).

%!  value_among(+Value, +Constants, -Truth) is det.
%
%   Value is, or as a set overlaps, one of the Constants of a domain (see gates.pl).

value_among(Value, Constants, Truth) :-
    value_now(Value, Now),
    (   atomic(Now)
    ->  listed_bit(Now, Constants, Truth)
    ;   value_memo(Now, Index, Memo)
    ->  (   memberchk(Constants-Known, Memo)
        ->  truth_now(Known, Truth)
        ;   compound_among(Now, Now, Constants, Truth),
            remember_answer(Index, Now, Constants-Truth)
        )
    ;   compound_among(Now, Now, Constants, Truth)
    ).

value_memo(if(_, _, _, Memo), 4, Memo).
value_memo(meet(_, _, Memo), 3, Memo).

remember_answer(Index, Value, Answer) :-
    arg(Index, Value, Memo),
    setarg(Index, Value, [Answer|Memo]).

listed_bit(Constant, Constants, Bit) :-
    (   memberchk(Constant, Constants)
    ->  Bit = 1
    ;   Bit = 0
    ).

compound_among(u(_, _, _, _, _, _, _), Unknown, Constants, Truth) :-
    input_constants(Constants, Possible),
    unknown_among(Unknown, Possible, Truth).
compound_among('$fresh'(_), Value, Constants, Truth) :-
    listed_bit(Value, Constants, Truth).
compound_among(set(Atoms), _, Constants, Truth) :-
    (   member(Atom, Atoms),
        memberchk(Atom, Constants)
    ->  Truth = 1
    ;   Truth = 0
    ).
compound_among(fs(_, _), _, Constants, Truth) :-
    listed_bit('$struct', Constants, Truth).
compound_among(minus(_, _), _, Constants, Truth) :-
    listed_bit('$struct', Constants, Truth).
compound_among(cons(_, _), _, Constants, Truth) :-
    listed_bit('$cons', Constants, Truth).
compound_among(if(Condition, Then, Else, _), _, Constants, Truth) :-
    value_among(Then, Constants, IfSo),
    value_among(Else, Constants, IfNot),
    truth_if(Condition, IfSo, IfNot, Truth).
compound_among(else(First, Default), _, Constants, Truth) :-
    value_among(Default, Constants, ByDefault),
    (   ByDefault == 1
    ->  sort(['$none'|Constants], OrMissing),
        value_among(First, OrMissing, Truth)
    ;   present_constants(Constants, Present),
        value_among(First, Present, Given),
        (   ByDefault == 0
        ->  Truth = Given
        ;   value_among(First, ['$none'], Missing),
            truth_if(Missing, ByDefault, Given, Truth)
        )
    ).
compound_among(meet(Left, Right, _), _, Constants, Truth) :-
    sort(['$none'|Constants], OrMissing),
    value_among(Left, OrMissing, LeftFits),
    value_among(Right, OrMissing, RightFits),
    truth_and(LeftFits, RightFits, Fits),
    (   ( Fits == 0 ; memberchk('$none', Constants) )
    ->  Truth = Fits
    ;   value_among(Left, ['$none'], NoLeft),
        value_among(Right, ['$none'], NoRight),
        truth_and(NoLeft, NoRight, Missing),
        truth_if(Missing, 0, Fits, Truth)
    ).
compound_among(plus(Value, Added), _, Constants, Truth) :-
    findall(Before, ( member(Sum, Constants), number(Sum), Before is Sum - Added ), Numbers),
    value_among(Value, Numbers, Truth).

present_constants([], []).
present_constants([Constant|Constants], Present) :-
    (   Constant == '$none'
    ->  Present = Constants
    ;   Present = [Constant|More],
        present_constants(Constants, More)
    ).

input_constants([], []).
input_constants([Constant|Constants], Possible) :-
    (   ( Constant == 'NIL' ; Constant == '$false' )
    ->  Possible = More
    ;   Possible = [Constant|More]
    ),
    input_constants(Constants, More).

%!  value_feature(+Value, +Name, -Feature) is det.
%
%   Feature is missing if Value is no structure.

value_feature(Value, Name, Feature) :-
    (   Value = fs(Dict, Rest)
    ->  (   get_dict(Name, Dict, Own0)
        ->  value_now(Own0, Own),
            (   Rest \== '$none',
                may_be_missing(Own)
            ->  value_feature(Rest, Name, Hidden),
                value_else(Own, Hidden, Feature)
            ;   Feature = Own
            )
        ;   value_feature(Rest, Name, Feature)
        )
    ;   Value = minus(Names, Unknown)
    ->  (   memberchk(Name, Names)
        ->  Feature = '$none'
        ;   unknown_part(Unknown, '$struct', Name, Feature)
        )
    ;   inner_value(Value, '$struct', Name, Feature)
    ).

%!  value_part(+Value, +Name, -Part) is det.
%
%   Part is the `'$head'` or `'$tail'` of a list. A tail that is missing is the end too.

value_part(Value, Name, Part) :-
    inner_value(Value, '$cons', Name, Part).

inner_value(Value, Kind, Name, Inner) :-
    value_now(Value, Now),
    (   atomic(Now)
    ->  Inner = '$none'
    ;   Now = u(_, _, _, _, _, _, _)
    ->  unknown_part(Now, Kind, Name, Inner)
    ;   value_memo(Now, Index, Memo)
    ->  (   memberchk(Name-Known, Memo)
        ->  Inner = Known
        ;   built_inner(Now, Kind, Name, Inner),
            remember_answer(Index, Now, Name-Inner)
        )
    ;   built_inner(Now, Kind, Name, Inner)
    ).

built_inner(Now, Kind, Name, Inner) :-
    (   Now = if(Condition, Then, Else, _)
    ->  inner_value(Then, Kind, Name, IfSo),
        inner_value(Else, Kind, Name, IfNot),
        value_if(Condition, IfSo, IfNot, Inner)
    ;   Now = else(First, Default)
    ->  inner_value(First, Kind, Name, Given),
        inner_value(Default, Kind, Name, ByDefault),
        (   ByDefault == '$none'
        ->  Inner = Given
        ;   value_among(First, ['$none'], Missing),
            value_if(Missing, ByDefault, Given, Inner)
        )
    ;   Now = meet(Left, Right, _)
    ->  (   Kind == '$struct'
        ->  value_feature(Left, Name, OnLeft),
            value_feature(Right, Name, OnRight),
            value_meet(OnLeft, OnRight, Inner)
        ;   inner_value(else(Left, Right), Kind, Name, Inner)
        )
    ;   Kind == '$struct',
        ( Now = fs(_, _) ; Now = minus(_, _) )
    ->  value_feature(Now, Name, Inner)
    ;   Kind == '$cons',
        Now = cons(Head, Tail)
    ->  (   Name == '$head'
        ->  Inner = Head
        ;   Inner = Tail
        )
    ;   Inner = '$none'
    ).

%!  value_meet(+Left, +Right, -Both) is det.

value_meet(Left0, Right0, Both) :-
    value_now(Left0, Left),
    value_now(Right0, Right),
    (   Left == '$none'
    ->  Both = Right
    ;   ( Right == '$none' ; atomic(Left) ; Left == Right ; Left = cons(_, _) )
    ->  Both = Left
    ;   atomic(Right)
    ->  Both = Right
    ;   Left = set(Lefts),
        Right = set(Rights)
    ->  findall(Atom, ( member(Atom, Lefts), memberchk(Atom, Rights) ), Common),
        Both = set(Common)
    ;   Both = meet(Left, Right, [])
    ).

%!  value_union(+Left, +Right, -Structure) is det.

value_union(Left0, Right0, Structure) :-
    value_now(Left0, Left),
    value_now(Right0, Right),
    (   Left = fs(Lefts, '$none'),
        Right = fs(Rights, '$none')
    ->  dict_pairs(Rights, _, Pairs0),
        meet_features(Pairs0, Lefts, Pairs),
        put_dict(Pairs, Lefts, Dict),
        Structure = fs(Dict, '$none')
    ;   Structure = fs(fs{}, meet(Left, Right, []))
    ).

meet_features([], _, []).
meet_features([Name-Right|Pairs0], Lefts, [Name-Both|Pairs]) :-
    own_feature(Name, Lefts, Left),
    value_meet(Left, Right, Both),
    meet_features(Pairs0, Lefts, Pairs).

%!  value_without(+Value, +Names, -Rest) is det.
%
%   Rest is a structure that lacks the first occurrence of each of the ordered Names. No reading
%   counts on a feature of the input that was hidden by a rule's, and shows again once that is gone.

value_without(Value, Names, Rest) :-
    value_without(Value, Names, Names, Rest).

value_without(Value, Names, Hidden, Rest) :-
    value_now(Value, Now),
    (   value_memo(Now, Index, Memo)
    ->  (   memberchk(without(Names, Hidden)-Known, Memo)
        ->  Rest = Known
        ;   built_without(Now, Names, Hidden, Rest),
            remember_answer(Index, Now, without(Names, Hidden)-Rest)
        )
    ;   built_without(Now, Names, Hidden, Rest)
    ).

built_without(Now, Names, Hidden, Rest) :-
    (   Now = fs(Dict, Others)
    ->  remove_own(Names, Dict, Kept, Deeper),
        (   Others == '$none'
        ->  Rest = fs(Kept, Others)
        ;   value_without(Others, Deeper, Hidden, Fewer),
            (   Kept == fs{}
            ->  Rest = Fewer
            ;   Rest = fs(Kept, Fewer)
            )
        )
    ;   Now = u(_, _, _, _, _, _, _)
    ->  Rest = minus(Hidden, Now)
    ;   Now = minus(Earlier, Unknown)
    ->  append(Hidden, Earlier, Both),
        sort(Both, All),
        Rest = minus(All, Unknown)
    ;   Now = if(Condition, Then, Else, _)
    ->  value_without(Then, Names, Hidden, IfSo),
        value_without(Else, Names, Hidden, IfNot),
        value_if(Condition, IfSo, IfNot, Rest)
    ;   Now = else(First, Default)
    ->  (   atomic(Default)
        ->  value_without(First, Names, Hidden, Rest)
        ;   value_among(First, ['$none'], Missing),
            value_without(if(Missing, Default, First, []), Names, Hidden, Rest)
        )
    ;   Now = meet(Left, Right, _)
    ->  value_without(Left, Names, Hidden, OnLeft),
        value_without(Right, Names, Hidden, OnRight),
        Rest = fs(fs{}, meet(OnLeft, OnRight, []))
    ;   Rest = fs(fs{}, '$none')
    ).

remove_own([], Dict, Dict, []).
remove_own([Name|Names], Dict0, Dict, Deeper) :-
    (   del_dict(Name, Dict0, _, Dict1)
    ->  remove_own(Names, Dict1, Dict, Deeper)
    ;   Deeper = [Name|More],
        remove_own(Names, Dict0, Dict, More)
    ).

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

plain_constants(Value, Constants) :-
    (   Value = set(Constants)
    ->  true
    ;   ( atomic(Value) ; Value = '$fresh'(_) )
    ->  Constants = [Value]
    ).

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

%!  value_constant(+Value, -Constant) is nondet.
%
%   Constant is one that the grammar itself offers for Value.

value_constant(Value, Constant) :-
    value_now(Value, Now),
    (   ( plain_constants(Now, Constants) ; Now = u(_, in(Constants), _, _, _, _, _) )
    ->  member(Constant, Constants)
    ;   ( Now = if(_, One, Other, _) ; Now = else(One, Other) ; Now = meet(One, Other, _) )
    ->  ( value_constant(One, Constant) ; value_constant(Other, Constant) )
    ).

%!  symbolic_value(+Data, -Value) is det.
%
%   Value stands for a value of features.pl. Open variables stay: bind them before use.

symbolic_value(Data, Value) :-
    (   var(Data)
    ->  Value = Data
    ;   is_dict(Data)
    ->  dict_pairs(Data, _, Pairs0),
        symbolic_pairs(Pairs0, Pairs),
        dict_pairs(Dict, fs, Pairs),
        Value = fs(Dict, '$none')
    ;   Data = [Head0|Tail0]
    ->  symbolic_value(Head0, Head),
        (   Tail0 == []
        ->  Tail = 'NIL'
        ;   symbolic_value(Tail0, Tail)
        ),
        Value = cons(Head, Tail)
    ;   Data = any(_)
    ->  Value = '$none'
    ;   Value = Data
    ).

symbolic_pairs([], []).
symbolic_pairs([Name-Data|Pairs0], Pairs) :-
    (   Name == '$under'
    ->  Pairs = More
    ;   symbolic_value(Data, Value),
        Pairs = [Name-Value|More]
    ),
    symbolic_pairs(Pairs0, More).
