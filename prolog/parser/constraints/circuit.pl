:- module(elvex_circuit,
          [ new_gate/2,                 % +Definition, -Truth
            truth_now/2,                % +Truth, -Simplest
            truth_not/2,                % +Truth, -Opposite
            truth_and/3,                % +Left, +Right, -Both
            truth_or/3,                 % +Left, +Right, -Either
            truth_if/4                  % +Condition, +Then, +Else, -Truth
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Truths that are not known yet

A truth is 0, 1, or t(Bit, Opposite, Gate), whose two bits stay unbound until propagation.pl decides
it. Its negation is the same term with the bits exchanged. A Gate is

    g(Id, Bit, Opposite, Definition, Users)

Users are the gates that are defined from it, and Definition is

  - if(Condition, Then, Else), over three truths;
  - `free`: a test that cannot be inverted;
  - a test of an unknown, as propagation.pl lists them.

These terms are cyclic: never copy them. Id is a variable, which keeps ==/2 from looking further.
*/

%!  new_gate(+Definition, -Truth) is det.

new_gate(Definition, t(Bit, Opposite, g(_, Bit, Opposite, Definition, []))).

%!  truth_now(+Truth, -Simplest) is det.
%
%   Simplest is 0 or 1 if Truth is known by now, as is the result of each predicate below.

truth_now(Truth, Now) :-
    (   Truth = t(Bit, _, _),
        nonvar(Bit)
    ->  Now = Bit
    ;   Now = Truth
    ).

%!  truth_not(+Truth, -Opposite) is det.

truth_not(0, 1).
truth_not(1, 0).
truth_not(t(Bit, Other, Gate), Opposite) :-
    (   var(Other)
    ->  Opposite = t(Other, Bit, Gate)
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
    ( Condition = t(Bit, Opposite, Gate) -> true ; Bit = Condition ),
    (   Bit == 1
    ->  ( Then0 = t(Known, _, _), nonvar(Known) -> Truth = Known ; Truth = Then0 )
    ;   Bit == 0
    ->  ( Else0 = t(Known, _, _), nonvar(Known) -> Truth = Known ; Truth = Else0 )
    ;   (   Then0 = t(IfSo, _, _)
        ->  (   nonvar(IfSo) -> Then = IfSo
            ;   IfSo == Bit -> Then = 1
            ;   IfSo == Opposite -> Then = 0
            ;   Then = Then0
            )
        ;   Then = Then0
        ),
        (   Else0 = t(IfNot, _, _)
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
        ->  ( Then == 1 -> Truth = Condition ; Truth = t(Opposite, Bit, Gate) )
        ;   Definition = if(Condition, Then, Else),
            Gate = g(_, _, _, _, Users),
            (   Users \== [],
                twin_gate(Users, 12, Definition, Twin)
            ->  truth_now(Twin, Truth)
            ;   New = g(_, Yes, No, Definition, []),
                Truth = t(Yes, No, New),
                setarg(5, Gate, [New|Users]),
                (   Then = t(_, _, Left)
                ->  Left = g(_, _, _, _, Lefts),
                    setarg(5, Left, [New|Lefts])
                ;   true
                ),
                (   Else = t(_, _, Right)
                ->  Right = g(_, _, _, _, Rights),
                    setarg(5, Right, [New|Rights])
                ;   true
                )
            )
        )
    ).

%   A test that two rules repeat is one gate, so that they cannot disagree about it.

twin_gate([User|Users], Tries, Definition, Twin) :-
    User = g(_, Bit, Opposite, Own, _),
    (   Own == Definition
    ->  Twin = t(Bit, Opposite, User)
    ;   Tries > 1,
        Fewer is Tries - 1,
        twin_gate(Users, Fewer, Definition, Twin)
    ).
