:- module(elvex_symbolic_values,
          [ value_now/2,                % +Value, -Simplest
            value_else/3,               % +Value, +Default, -Either
            value_if/4,                 % +Condition, +Then, +Else, -Value
            value_meet/3,               % +Left, +Right, -Both
            value_among/5,              % +Value, +IfMissing, +IfNil, +Constants, -Truth
            impose_among/5,             % +Value, +IfMissing, +IfNil, +Constants, +Bit
            require_among/6,            % +Condition, and those of impose_among/5
            value_missing/2,            % +Value, -Truth
            value_feature/3,            % +Value, +Name, -Feature
            value_part/3,               % +Value, +Name, -Part
            known_answer/2,             % +Value, ?Answer
            remember_answer/2,          % +Value, +Answer
            plain_constants/2,          % +Value, -Constants
            value_constant/2,           % +Value, -Constant
            symbolic_value/2            % +Data, -Value
          ]).
:- use_module(library(lists), [intersection/3, member/2]).
:- use_module('../../core/records').
:- use_module(propagation,
              [impose_unknown/4, input_range/1, require_truth/3, set_truth/2, unknown_part/4]).
:- use_module(circuit).
:- use_module(input_variables, [unknown_among/4, wide_among/5]).
:- set_prolog_flag(optimise, true).

/** <module> Values that depend on an unknown input

| Value                 | Meaning                                                        |
|-----------------------|----------------------------------------------------------------|
| a constant, set(List) | as in generation; `'$none'` is both `_` and a missing feature  |
| an `unknown` record   | a place of the input: see propagation.pl                       |
| fs(Dict, Base, Under) | a structure: see symbolic_structures.pl                        |
| cons(Head, Tail)      | a list, which ends in `'NIL'`                                  |
| if(Memo, Truth, A, B) | A where Truth holds, and otherwise B                           |
| else(Value, Default)  | Value, or Default where Value is missing                       |
| meet(Memo, A, B)      | the unification of two values that are known to agree          |
| plus(Value, Number)   | a sum                                                          |
| wild(Memo, Id)        | any value at all, whose tests are independent of each other    |

A Memo keeps the answers so far: values are shared, and would otherwise be walked as trees.

Nothing here leaves a choice, and a question never fails: its answer is a truth of circuit.pl.
*/

%!  value_now(+Value, -Simplest) is det.

value_now(Value, Now) :-
    (   atomic(Value)
    ->  Now = Value
    ;   Value = unknown{value:Known}
    ->  ( nonvar(Known) -> Now = Known ; Now = Value )
    ;   Value = if(_, truth{bit:Bit}, Then, Else),
        nonvar(Bit)
    ->  ( Bit == 1 -> value_now(Then, Now) ; value_now(Else, Now) )
    ;   Value = else(First, Default)
    ->  (   First = unknown{missing:truth{bit:Missing}},
            var(Missing)
        ->  Now = Value
        ;   value_else(First, Default, Now)
        )
    ;   Now = Value
    ).

%!  value_else(+Value, +Default, -Either) is det.

value_else(Value, Default, Either) :-
    (   atomic(Value)
    ->  (   Value \== '$none' -> Either = Value
        ;   atomic(Default) -> Either = Default
        ;   value_now(Default, Either)
        )
    ;   Value = unknown{value:Known, missing:Missing},
        var(Known)
    ->  (   Missing = truth{bit:Bit},
            var(Bit),
            Default \== '$none'
        ->  Either = else(Value, Default)
        ;   Either = Value
        )
    ;   Value = fs(_, _, _)
    ->  Either = Value
    ;   value_now(Value, Now),
        (   Now == '$none'
        ->  value_now(Default, Either)
        ;   Default \== '$none',
            may_be_missing(Now)
        ->  Either = else(Now, Default)
        ;   Either = Now
        )
    ).

may_be_missing('$none').
may_be_missing(unknown{missing:truth{bit:Bit}}) :-
    Bit \== 0.
may_be_missing(if(_, _, _, _)).
may_be_missing(wild(_, _)).
may_be_missing(else(_, Default)) :-
    may_be_missing(Default).
may_be_missing(meet(_, Left, Right)) :-
    may_be_missing(Left),
    may_be_missing(Right).

%!  value_if(+Condition, +Then, +Else, -Value) is det.

value_if(Condition, Then0, Else0, Value) :-
    (   Condition = truth(Bit, Opposite, gate{bit:Own, definition:Definition})
    ->  true
    ;   Bit = Condition
    ),
    (   Bit == 1
    ->  value_now(Then0, Value)
    ;   Bit == 0
    ->  value_now(Else0, Value)
    ;   ( atomic(Then0) -> Then = Then0 ; value_given(Then0, Bit, Opposite, Then) ),
        ( atomic(Else0) -> Else = Else0 ; value_given(Else0, Opposite, Bit, Else) ),
        (   Then == Else
        ->  Value = Then
        ;   Definition = missing(Unknown),
            ( Own == Bit -> Given = Else, Default = Then ; Given = Then, Default = Else ),
            ( Given = else(First, _) -> First == Unknown ; Given == Unknown )
        ->  ( Default == '$none' -> Value = Unknown ; Value = else(Unknown, Default) )
        ;   Value = if([], Condition, Then, Else)
        )
    ).

%   What Value is where the bit True is 1, and False is 0.

value_given(Value, True, False, Given) :-
    (   (   Value = fs(_, _, _)
        ;   Value = unknown{value:Open}, var(Open)
        ;   Value = if(_, truth{bit:Open}, _, _), var(Open)
        )
    ->  Now = Value
    ;   value_now(Value, Now)
    ),
    (   Now = if(_, truth{bit:Bit}, Then, Else),
        ( Bit == True -> Branch = Then ; Bit == False, Branch = Else )
    ->  value_now(Branch, Given)
    ;   Given = Now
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
    ;   Both = meet([], Left, Right)
    ).

%!  known_answer(+Value, ?Answer) is semidet.
%!  remember_answer(+Value, +Answer) is det.
%
%   Value has a memo. An Answer is a term whose last argument is the result.

known_answer(Value, Answer) :-
    ( Value = if(Memo, _, _, _) -> true ; arg(1, Value, Memo) ),
    Memo \== [],
    listed_answer(Memo, Answer).

listed_answer([Known|Memo], Answer) :-
    ( Known = Answer -> true ; listed_answer(Memo, Answer) ).

remember_answer(Value, Answer) :-
    ( Value = if(Memo, _, _, _) -> true ; arg(1, Value, Memo) ),
    setarg(1, Value, [Answer|Memo]).

%!  value_missing(+Value, -Truth) is det.

value_missing(Value, Truth) :-
    value_among(Value, 1, 0, [], Truth).

%!  value_among(+Value, +IfMissing, +IfNil, +Constants, -Truth) is det.
%
%   Truth is one of the two bits if Value is missing or NIL. Otherwise it says that Value is, or as
%   a set overlaps, one of the Constants of a domain (see propagation.pl).

value_among(Value, IfMissing, IfNil, Constants, Truth) :-
    (   atomic(Value)
    ->  (   Value == '$none' -> Truth = IfMissing
        ;   Value == 'NIL' -> Truth = IfNil
        ;   Constants == [] -> Truth = 0
        ;   listed_bit(Constants, Value, Truth)
        )
    ;   Value = unknown{value:Known, range:Range}
    ->  (   nonvar(Known)
        ->  (   Known == '$none' -> Truth = IfMissing
            ;   Known == 'NIL' -> Truth = IfNil
            ;   listed_bit(Constants, Known, Truth)
            )
        ;   Range \== plain
        ->  wide_among(Value, IfMissing, IfNil, Constants, Truth)
        ;   Constants = ['$false']
        ->  unknown_among(Value, IfMissing, [], Truth)
        ;   unknown_among(Value, IfMissing, Constants, Truth)
        )
    ;   compound_among(Value, Value, IfMissing, IfNil, Constants, Truth)
    ).

compound_among(fs(_, _, _), _, _, _, Constants, Truth) :-
    listed_bit(Constants, '$struct', Truth).
compound_among(else(First, Default), _, IfMissing, IfNil, Constants, Truth) :-
    (   Default == 'NIL'
    ->  ByDefault = IfNil
    ;   value_among(Default, IfMissing, IfNil, Constants, ByDefault)
    ),
    (   integer(ByDefault)
    ->  value_among(First, ByDefault, IfNil, Constants, Truth)
    ;   value_among(First, 0, IfNil, Constants, Given),
        value_missing(First, Missing),
        truth_if(Missing, ByDefault, Given, Truth)
    ).
compound_among(if(Memo, Condition, Then, Else), Value, IfMissing, IfNil, Constants, Truth) :-
    Condition = truth{bit:Bit},
    (   Bit == 1
    ->  value_among(Then, IfMissing, IfNil, Constants, Truth)
    ;   Bit == 0
    ->  value_among(Else, IfMissing, IfNil, Constants, Truth)
    ;   Memo \== [],
        listed_answer(Memo, among(IfMissing, IfNil, Constants, Found))
    ->  ( Found = truth{bit:Known}, nonvar(Known) -> Truth = Known ; Truth = Found )
    ;   value_among(Then, IfMissing, IfNil, Constants, IfSo),
        value_among(Else, IfMissing, IfNil, Constants, IfNot),
        ( IfSo == IfNot -> Found = IfSo ; truth_if(Condition, IfSo, IfNot, Found) ),
        setarg(1, Value, [among(IfMissing, IfNil, Constants, Found)|Memo]),
        Truth = Found
    ).
compound_among(set(Atoms), _, _, _, Constants, Truth) :-
    overlap_bit(Atoms, Constants, Truth).
compound_among(cons(_, _), _, _, _, Constants, Truth) :-
    listed_bit(Constants, '$cons', Truth).
compound_among('$fresh'(_), Value, _, _, Constants, Truth) :-
    listed_bit(Constants, Value, Truth).
compound_among(plus(Base, Added), _, _, _, Constants, Truth) :-
    findall(Before, ( member(Sum, Constants), number(Sum), Before is Sum - Added ), Numbers),
    value_among(Base, 0, 0, Numbers, Truth).
compound_among(meet(_, _, _), Value, IfMissing, IfNil, Constants, Truth) :-
    remembered_among(Value, IfMissing, IfNil, Constants, Truth).
compound_among(wild(_, _), Value, IfMissing, IfNil, Constants, Truth) :-
    remembered_among(Value, IfMissing, IfNil, Constants, Truth).

remembered_among(Value, IfMissing, IfNil, Constants, Truth) :-
    Answer = among(IfMissing, IfNil, Constants, Found),
    (   known_answer(Value, Answer)
    ->  truth_now(Found, Truth)
    ;   built_among(Value, IfMissing, IfNil, Constants, Found),
        remember_answer(Value, Answer),
        Truth = Found
    ).

built_among(meet(Memo, Left, Right), IfMissing, IfNil, [First, Second|Others], Truth) :-
    may_be_set(Left),
    may_be_set(Right),
    !,
    % Each set may overlap the constants where their intersection does not.
    built_among(meet(Memo, Left, Right), IfMissing, IfNil, [First], One),
    built_among(meet(Memo, Left, Right), 0, 0, [Second|Others], Another),
    truth_or(One, Another, Truth).
built_among(meet(_, Left, Right), IfMissing, IfNil, Constants, Truth) :-
    value_among(Left, 1, IfNil, Constants, LeftFits),
    value_among(Right, 1, IfNil, Constants, RightFits),
    truth_and(LeftFits, RightFits, Fits),
    (   ( Fits == 0 ; IfMissing == 1 )
    ->  Truth = Fits
    ;   value_missing(Left, NoLeft),
        value_missing(Right, NoRight),
        truth_and(NoLeft, NoRight, Missing),
        truth_if(Missing, 0, Fits, Truth)
    ).
built_among(wild(_, _), _, _, _, Truth) :-
    new_gate(free, Truth).

may_be_set(Value) :-
    (   ( Value = set(_) ; Value = unknown{range:sets} )
    ->  true
    ;   ( Value = if(_, _, One, Other) ; Value = else(One, Other) ; Value = meet(_, One, Other) )
    ->  input_range(sets),
        once(( may_be_set(One) ; may_be_set(Other) ))
    ).

listed_bit([], _, 0).
listed_bit([First|Others], Constant, Bit) :-
    (   First == Constant -> Bit = 1
    ;   Others == [] -> Bit = 0
    ;   listed_bit(Others, Constant, Bit)
    ).

overlap_bit([], _, 0).
overlap_bit([Atom|Atoms], Constants, Bit) :-
    listed_bit(Constants, Atom, Listed),
    ( Listed == 1 -> Bit = 1 ; overlap_bit(Atoms, Constants, Bit) ).

%!  impose_among(+Value, +IfMissing, +IfNil, +Constants, +Bit) is semidet.
%
%   The truth of value_among/5 is Bit.

impose_among(Value, IfMissing, IfNil, Constants, Bit) :-
    (   Value = unknown{value:Known, range:plain},
        var(Known)
    ->  (   Constants = ['$false']
        ->  impose_unknown(Value, IfMissing, [], Bit)
        ;   impose_unknown(Value, IfMissing, Constants, Bit)
        )
    ;   Value = else(First, 'NIL')
    ->  impose_among(First, IfNil, IfNil, Constants, Bit)
    ;   Value = if(_, Condition, Then, Else),
        Condition = truth{bit:Taken},
        (   nonvar(Taken)
        ->  Side = Taken
        ;   atomic(Then),
            \+ value_among(Then, IfMissing, IfNil, Constants, Bit)
        ->  Side = 0
        ;   atomic(Else),
            \+ value_among(Else, IfMissing, IfNil, Constants, Bit),
            Side = 1
        )
    ->  ( var(Taken) -> set_truth(Condition, Side) ; true ),
        ( Side == 1 -> Branch = Then ; Branch = Else ),
        impose_among(Branch, IfMissing, IfNil, Constants, Bit)
    ;   value_among(Value, IfMissing, IfNil, Constants, Truth),
        ( integer(Truth) -> Truth == Bit ; set_truth(Truth, Bit) )
    ).

%!  require_among(+Condition, +Value, +IfMissing, +IfNil, +Constants, +Bit) is semidet.

require_among(Condition, Value, IfMissing, IfNil, Constants, Bit) :-
    (   ( Condition = truth{bit:Holds} -> Holds == 1 ; Condition == 1 )
    ->  impose_among(Value, IfMissing, IfNil, Constants, Bit)
    ;   value_among(Value, IfMissing, IfNil, Constants, Truth),
        ( Truth == Bit -> true ; require_truth(Condition, Truth, Bit) )
    ).

%!  value_feature(+Value, +Name, -Feature) is det.
%
%   Feature is missing if Value is no structure.

value_feature(Value, Name, Feature) :-
    (   Value = fs(Dict, Base, _)
    ->  (   get_dict(Name, Dict, Own) -> Feature = Own
        ;   Base == '$none' -> Feature = Base
        ;   Base = unknown{} -> unknown_part(Base, '$struct', Name, Feature)
        ;   value_feature(Base, Name, Feature)
        )
    ;   Value = unknown{}
    ->  unknown_part(Value, '$struct', Name, Feature)
    ;   atomic(Value)
    ->  Feature = '$none'
    ;   Value = else(First, Default),
        atomic(Default)
    ->  value_feature(First, Name, Feature)
    ;   Value = if(_, truth{bit:Bit}, Then, Else),
        nonvar(Bit)
    ->  ( Bit == 1 -> value_feature(Then, Name, Feature) ; value_feature(Else, Name, Feature) )
    ;   inner_value(Value, '$struct', Name, Feature)
    ).

%!  value_part(+Value, +Name, -Part) is det.
%
%   Part is the `'$head'` or `'$tail'` of a list. A tail that is missing is the end too.

value_part(Value, Name, Part) :-
    inner_value(Value, '$cons', Name, Part).

inner_value(Value, Kind, Name, Inner) :-
    ( ( atomic(Value) ; Value = fs(_, _, _) ) -> Now = Value ; value_now(Value, Now) ),
    (   Now = fs(_, _, _)
    ->  ( Kind == '$struct' -> value_feature(Now, Name, Inner) ; Inner = '$none' )
    ;   Now = unknown{}
    ->  unknown_part(Now, Kind, Name, Inner)
    ;   ( Now = if(_, _, _, _) ; Now = meet(_, _, _) ; Now = wild(_, _) )
    ->  (   known_answer(Now, inner(Name, Known))
        ->  Inner = Known
        ;   built_inner(Now, Kind, Name, Inner),
            remember_answer(Now, inner(Name, Inner))
        )
    ;   Now = else(First, Default)
    ->  inner_value(First, Kind, Name, Given),
        inner_value(Default, Kind, Name, ByDefault),
        (   ByDefault == '$none'
        ->  Inner = Given
        ;   value_missing(First, Missing),
            value_if(Missing, ByDefault, Given, Inner)
        )
    ;   Now = cons(Head, Tail),
        Kind == '$cons'
    ->  ( Name == '$head' -> Inner = Head ; Inner = Tail )
    ;   Inner = '$none'
    ).

built_inner(if(_, Condition, Then, Else), Kind, Name, Inner) :-
    inner_value(Then, Kind, Name, IfSo),
    inner_value(Else, Kind, Name, IfNot),
    value_if(Condition, IfSo, IfNot, Inner).
built_inner(meet(_, Left, Right), Kind, Name, Inner) :-
    (   Kind == '$struct'
    ->  value_feature(Left, Name, OnLeft),
        value_feature(Right, Name, OnRight),
        value_meet(OnLeft, OnRight, Inner)
    ;   inner_value(else(Left, Right), Kind, Name, Inner)
    ).
built_inner(wild(_, _), _, _, wild([], _)).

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
    (   ( plain_constants(Now, Constants) ; Now = unknown{domain:in(Constants)} )
    ->  member(Constant, Constants)
    ;   ( Now = if(_, _, One, Other) ; Now = else(One, Other) ; Now = meet(_, One, Other) )
    ->  ( value_constant(One, Constant) ; value_constant(Other, Constant) )
    ).

%!  symbolic_value(+Data, -Value) is det.
%
%   Value stands for a value of feature_structures.pl. Open variables stay: bind them before use.

symbolic_value(Data, Value) :-
    (   var(Data)
    ->  Value = Data
    ;   is_dict(Data)
    ->  dict_pairs(Data, _, Pairs0),
        symbolic_pairs(Pairs0, Pairs),
        findall(Name-cons('$none', 'NIL'),
                ( member(Name-Any, Pairs0), subsumes_term(any(_), Any) ),
                Blanks),
        (   Blanks == []
        ->  dict_pairs(Dict, fs, Pairs)
        ;   dict_pairs(Listed, fs, Blanks),
            dict_pairs(Dict, fs, ['$blanks'-fs(Listed, '$none', '$none')|Pairs])
        ),
        Value = fs(Dict, '$none', '$none')
    ;   Data = [Head0|Tail0]
    ->  symbolic_value(Head0, Head),
        ( Tail0 == [] -> Tail = 'NIL' ; symbolic_value(Tail0, Tail) ),
        Value = cons(Head, Tail)
    ;   Data = any(_)
    ->  Value = '$none'
    ;   Value = Data
    ).

symbolic_pairs([], []).
symbolic_pairs([Name-Data|Pairs0], Pairs) :-
    (   Name == '$under'
    ->  Pairs = More
    ;   ( atomic(Data) -> Value = Data ; symbolic_value(Data, Value) ),
        Pairs = [Name-Value|More]
    ),
    symbolic_pairs(Pairs0, More).
