:- module(elvex_input_variables,
          [ unknown_among/4,            % +Unknown, +IfMissing, +Constants, -Truth
            unknown_closed/3,           % +Unknown, +Names, -Truth
            unknowns_equal/3,           % +Left, +Right, -Truth
            has_other_part/2            % +Present, +Names
          ]).
:- use_module(propagation,
              [check_equalities/1, closure_implies/3, domain_allows/2, domain_decides/3]).
:- use_module(circuit).
:- set_prolog_flag(optimise, true).

/** <module> Questions about an unknown

The answer is a bit if the unknown decides it by now, and otherwise a gate, which the unknown keeps
for whoever asks again. propagation.pl describes both.
*/

%!  unknown_among(+Unknown, +IfMissing, +Constants, -Truth) is det.

unknown_among(Unknown, IfMissing, Constants, Truth) :-
    Unknown = u(_, _, Domain, Missing, _, Watch),
    ( Missing = t(Absent, There, Presence) -> true ; Absent = Missing ),
    (   (   Constants == []
        ->  Bit = 0
        ;   \+ Domain = out([]),
            domain_decides(Domain, Constants, Bit)
        )
    ->  (   ( Absent == 0 ; Bit == IfMissing )
        ->  Truth = Bit
        ;   Bit == 0
        ->  Truth = Missing
        ;   Truth = t(There, Absent, Presence)
        )
    ;   Watch = watch(Tests, _, _, _, _),
        ( Absent == 0 -> true ; Wanted = IfMissing ),
        (   Tests \== [],
            known_test(Tests, Wanted, Constants, Known)
        ->  Truth = Known
        ;   Gate = g(_, Yes, No, among(Unknown, IfMissing, Constants), []),
            Truth = t(Yes, No, Gate),
            setarg(1, Watch, [Gate|Tests])
        )
    ).

known_test([Gate|Gates], IfMissing, Constants, Truth) :-
    (   Gate = g(_, Bit, Opposite, among(_, IfMissing, Constants), _)
    ->  ( var(Bit) -> Truth = t(Bit, Opposite, Gate) ; Truth = Bit )
    ;   known_test(Gates, IfMissing, Constants, Truth)
    ).

%!  unknown_closed(+Unknown, +Names, -Truth) is det.

unknown_closed(Unknown, Names, Truth) :-
    Unknown = u(_, Value, Domain, _, Parts, Watch),
    Watch = watch(_, Present, Closures, _, _),
    (   has_other_part(Present, Names)
    ->  Truth = 0
    ;   ( nonvar(Value) ; \+ domain_allows(Domain, '$struct') )
    ->  Truth = 1
    ;   known_closure(Closures, Parts, Names, Known)
    ->  Truth = Known
    ;   new_gate(closed(Unknown, Names), Truth),
        Truth = t(_, _, Gate),
        setarg(3, Watch, [Gate|Closures])
    ).

known_closure([Gate|Gates], Parts, Names, Truth) :-
    Gate = g(_, Bit, Opposite, closed(_, Others), _),
    (   ( Bit == 0 -> true ; closure_implies(Others, Parts, Names) ),
        ( Bit == 1 -> true ; closure_implies(Names, Parts, Others) )
    ->  truth_now(t(Bit, Opposite, Gate), Truth)
    ;   known_closure(Gates, Parts, Names, Truth)
    ).

%!  has_other_part(+Present, +Names) is semidet.
%
%   The list Present has an attribute that is no key of Names.

has_other_part([Name|Present], Names) :-
    (   ( get_dict(Name, Names, _) ; Name == '$head' ; Name == '$tail' )
    ->  has_other_part(Present, Names)
    ;   true
    ).

%!  unknowns_equal(+Left, +Right, -Truth) is det.

unknowns_equal(Left, Right, Truth) :-
    arg(6, Left, OnLeft),
    arg(4, OnLeft, Lefts),
    (   known_equality(Lefts, Right, Equal)
    ->  true
    ;   new_gate(same(Left, Right), Equal),
        Equal = t(_, _, Gate),
        arg(6, Right, OnRight),
        arg(4, OnRight, Rights),
        setarg(4, OnLeft, [Gate|Lefts]),
        setarg(4, OnRight, [Gate|Rights]),
        check_equalities([Gate])
    ),
    truth_now(Equal, Truth).

known_equality([Gate|Gates], Other, Truth) :-
    Gate = g(_, Bit, Opposite, same(Left, Right), _),
    (   ( Left == Other ; Right == Other )
    ->  Truth = t(Bit, Opposite, Gate)
    ;   known_equality(Gates, Other, Truth)
    ).
