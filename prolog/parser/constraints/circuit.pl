:- module(elvex_circuit,
          [ new_gate/2,                 % +Definition, -Truth
            truth_now/2,                % +Truth, -Simplest
            truth_not/2,                % +Truth, -Opposite
            truth_and/3,                % +Left, +Right, -Both
            truth_or/3,                 % +Left, +Right, -Either
            truth_if/4                  % +Condition, +Then, +Else, -Truth
          ]).
:- use_module('../../core/records').
:- use_module(thresholds).
:- set_prolog_flag(optimise, true).

/** <module> A Boolean circuit over the unknown input

A truth is 0, 1, or a `truth` record: the output of a gate. Its `bit` and its `opposite` stay
unbound until propagation.pl decides them, so its negation is the same term with the two exchanged.

A `gate` has the same two bits, the `users` whose input it is, and a `definition`:

  - if(Condition, Then, Else), over three truths;
  - `free`, for a test that cannot be inverted, and so may give either bit;
  - a test of an unknown, as propagation.pl lists them.

These terms are cyclic: never copy them. The `id` is a variable, which ends a comparison by ==/2.
*/

:- record(truth(bit, opposite, gate)).
:- record(gate(id, bit, opposite, definition, users)).

%!  new_gate(+Definition, -Truth) is det.

new_gate(Definition, truth(Bit, Opposite, gate{bit:Bit, opposite:Opposite, definition:Definition,
                                               users:[]})).

%!  truth_now(+Truth, -Simplest) is det.
%
%   Simplest is 0 or 1 if Truth is known by now, as is the result of each predicate below.

truth_now(Truth, Now) :-
    (   Truth = truth{bit:Bit},
        nonvar(Bit)
    ->  Now = Bit
    ;   Now = Truth
    ).

%!  truth_not(+Truth, -Opposite) is det.

truth_not(0, 1).
truth_not(1, 0).
truth_not(truth(Bit, Other, Gate), Opposite) :-
    (   var(Other)
    ->  Opposite = truth(Other, Bit, Gate)
    ;   Opposite = Other
    ).

%!  truth_and(+Left, +Right, -Both) is det.
%!  truth_or(+Left, +Right, -Either) is det.

truth_and(Left, Right, Both) :-
    truth_if(Left, Right, 0, Both).

truth_or(Left, Right, Either) :-
    truth_if(Left, 1, Right, Either).

%!  truth_if(+Condition, +Then, +Else, -Truth) is det.

truth_if(Condition, Then0, Else0, Truth) :-
    ( Condition = truth(Bit, Opposite, Gate) -> true ; Bit = Condition ),
    (   Bit == 1
    ->  ( Then0 = truth{bit:Known}, nonvar(Known) -> Truth = Known ; Truth = Then0 )
    ;   Bit == 0
    ->  ( Else0 = truth{bit:Known}, nonvar(Known) -> Truth = Known ; Truth = Else0 )
    ;   (   Then0 = truth{bit:IfSo}
        ->  (   nonvar(IfSo) -> Then = IfSo
            ;   IfSo == Bit -> Then = 1
            ;   IfSo == Opposite -> Then = 0
            ;   Then = Then0
            )
        ;   Then = Then0
        ),
        (   Else0 = truth{bit:IfNot}
        ->  (   nonvar(IfNot) -> Else = IfNot
            ;   IfNot == Bit -> Else = 0
            ;   IfNot == Opposite -> Else = 1
            ;   Else = Else0
            )
        ;   Else = Else0
        ),
        (   Then == Else
        ->  Truth = Then
        ;   integer(Then),
            integer(Else)
        ->  ( Then == 1 -> Truth = Condition ; Truth = truth(Opposite, Bit, Gate) )
        ;   Definition = if(Condition, Then, Else),
            Gate = gate{users:Users},
            (   Users \== [],
                threshold(gates_compared, Tries),
                equal_gate(Users, Tries, Definition, Equal)
            ->  truth_now(Equal, Truth)
            ;   New = gate{bit:Yes, opposite:No, definition:Definition, users:[]},
                Truth = truth(Yes, No, New),
                set_field(Gate, gate{users:[New|Users]}),
                (   Then = truth{gate:Left}
                ->  Left = gate{users:Lefts},
                    set_field(Left, gate{users:[New|Lefts]})
                ;   true
                ),
                (   Else = truth{gate:Right}
                ->  Right = gate{users:Rights},
                    set_field(Right, gate{users:[New|Rights]})
                ;   true
                )
            )
        )
    ).

%   A test that two rules repeat is one gate, so that they cannot disagree about it.

equal_gate([User|Users], Tries, Definition, Equal) :-
    User = gate{bit:Bit, opposite:Opposite, definition:Own},
    (   Own == Definition
    ->  Equal = truth(Bit, Opposite, User)
    ;   Tries > 1,
        Fewer is Tries - 1,
        equal_gate(Users, Fewer, Definition, Equal)
    ).
