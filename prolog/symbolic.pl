:- module(elvex_symbolic,
          [ value_now/2,                % +Value, -Simplest
            value_among/3,              % +Value, +Constants, -Truth
            value_truth/2,              % +Value, -Truth
            value_feature/3,            % +Value, +Name, -Feature
            value_part/3,               % +Value, +Name, -Part
            value_else/3,               % +Value, +Default, -Either
            value_if/4,                 % +Condition, +Then, +Else, -Value
            value_without/3,            % +Value, +Names, -Rest
            value_union/3,              % +Left, +Right, -Structure
            value_memo/3,               % +Value, -Index, -Memo
            remember_answer/3,          % +Index, +Value, +Answer
            plain_constants/2,          % +Value, -Constants
            value_constant/2,           % +Value, -Constant
            symbolic_value/2            % +Data, -Value
          ]).
:- use_module(library(lists), [append/3, intersection/3, member/2]).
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

Nothing here fails or leaves a choice: a question gets a truth of gates.pl for its answer.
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

%!  value_memo(+Value, -Index, -Memo) is semidet.
%!  remember_answer(+Index, +Value, +Answer) is det.
%
%   Memo is the argument of Value at Index.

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
    ->  intersection(Lefts, Rights, Common),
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

%!  plain_constants(+Value, -Constants) is semidet.

plain_constants(Value, Constants) :-
    (   Value = set(Constants)
    ->  true
    ;   ( atomic(Value) ; Value = '$fresh'(_) )
    ->  Constants = [Value]
    ).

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
