:- module(elvex_case_splitting,
          [ choose_source/2,            % +Condition, +Value
            decided_value/2,            % +Value, -Simplest
            chosen_structure/2          % +Value, -Structure
          ]).
:- use_module('../../core/records').
:- use_module('../constraints/minimal_models', [decide_truth/1]).
:- use_module('../constraints/symbolic_structures', [flat_structure/2]).
:- use_module('../constraints/symbolic_values').
:- use_module('../constraints/circuit', [truth_now/2]).
:- set_prolog_flag(optimise, true).

/** <module> Settling which part of the input a structure comes from

A structure that is one part of the input or another, as a subject is in the active or the passive,
would make every later test conditional. It is cheaper to try each part.
*/

%!  choose_source(+Condition, +Value) is nondet.
%
%   Settles it, if the truth Condition is known to hold.

choose_source(Condition, Value) :-
    ( truth_now(Condition, 1) -> chosen_source(Value, _) ; true ).

%!  chosen_structure(+Value, -Structure) is nondet.
%
%   Settles it, and gives a flat structure.

chosen_structure(Value, Structure) :-
    (   Value = fs(_, Base, _),
        ( Base == '$none' ; Base = unknown{} )
    ->  Structure = Value
    ;   chosen_source(Value, Now),
        flat_structure(Now, Structure)
    ).

%!  decided_value(+Value, -Simplest) is nondet.
%
%   Also settles which of two structures Value is, when they come from the same part.

decided_value(Value, Decided) :-
    value_now(Value, Now),
    (   Now = if(_, Condition, _, _),
        input_source(Now, Source),
        Source \== none
    ->  decide_truth(Condition),
        decided_value(Now, Decided)
    ;   Decided = Now
    ).

chosen_source(Value, Chosen) :-
    (   Value = fs(Dict, Base, Under)
    ->  (   ( Base == '$none' ; Base = unknown{} )
        ->  Chosen = Value
        ;   chosen_source(Base, Source),
            Chosen = fs(Dict, Source, Under)
        )
    ;   value_now(Value, Now),
        (   Now = fs(_, _, _)
        ->  chosen_source(Now, Chosen)
        ;   Now = meet(_, Left, Right)
        ->  chosen_source(Left, _),
            chosen_source(Right, _),
            Chosen = Now
        ;   Now = if(_, Condition, _, _),
            input_source(Now, Source),
            Source == several
        ->  decide_truth(Condition),
            chosen_source(Now, Chosen)
        ;   Chosen = Now
        )
    ).

%   Source is an unknown, `none` or `several`.

input_source(Value, Source) :-
    value_now(Value, Now),
    (   Now = unknown{}
    ->  Source = Now
    ;   ( Now = fs(_, Inner, _) ; Now = else(Inner, Default), atomic(Default) )
    ->  input_source(Inner, Source)
    ;   Now = if(_, _, One, Other)
    ->  (   known_answer(Now, source(Known))
        ->  Source = Known
        ;   common_source(One, Other, Source),
            remember_answer(Now, source(Source))
        )
    ;   ( Now = else(One, Other) ; Now = meet(_, One, Other) )
    ->  common_source(One, Other, Source)
    ;   Source = none
    ).

common_source(One, Other, Source) :-
    input_source(One, First),
    input_source(Other, Second),
    ( First == Second -> Source = First ; Source = several ).
