:- module(elvex_input_variables,
          [ unknown_among/4,            % +Unknown, +IfMissing, +Constants, -Truth
            wide_among/5,               % +Unknown, +IfMissing, +IfNil, +Constants, -Truth
            unknown_closed/3,           % +Unknown, +Names, -Truth
            unknowns_equal/3,           % +Left, +Right, -Truth
            has_other_part/2            % +Present, +Names
          ]).
:- use_module(library(apply), [foldl/4, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(propagation,
              [check_equalities/1, closure_implies/3, domain_allows/2, domain_decides/3,
               unknown_part/4]).
:- use_module(circuit).
:- set_prolog_flag(optimise, true).

/** <module> Questions about an unknown

The answer is a bit if the unknown decides it by now, and otherwise a gate, which the unknown keeps
for whoever asks again. propagation.pl describes both.
*/

%!  unknown_among(+Unknown, +IfMissing, +Constants, -Truth) is det.

unknown_among(Unknown, IfMissing, Constants, Truth) :-
    Unknown = unknown{domain:Domain, missing:Missing, watch:Watch},
    ( Missing = truth(Absent, There, Presence) -> true ; Absent = Missing ),
    (   (   Constants == []
        ->  Bit = 0
        ;   \+ Domain = out([]),
            domain_decides(Domain, Constants, Bit)
        )
    ->  (   ( Absent == 0 ; Bit == IfMissing )
        ->  Truth = Bit
        ;   Bit == 0
        ->  Truth = Missing
        ;   Truth = truth(There, Absent, Presence)
        )
    ;   Watch = watch{tests:Tests},
        ( Absent == 0 -> true ; Wanted = IfMissing ),
        (   Tests \== [],
            known_test(Tests, Wanted, Constants, Known)
        ->  Truth = Known
        ;   Gate = gate{bit:Yes, opposite:No, definition:among(Unknown, IfMissing, Constants),
                        users:[]},
            Truth = truth(Yes, No, Gate),
            set_field(Watch, watch{tests:[Gate|Tests]})
        )
    ).

known_test([Gate|Gates], IfMissing, Constants, Truth) :-
    (   Gate = gate{bit:Bit, opposite:Opposite, definition:among(_, IfMissing, Constants)}
    ->  ( var(Bit) -> Truth = truth(Bit, Opposite, Gate) ; Truth = Bit )
    ;   known_test(Gates, IfMissing, Constants, Truth)
    ).

%!  wide_among(+Unknown, +IfMissing, +IfNil, +Constants, -Truth) is det.
%
%   As unknown_among/4, for one whose range is not `plain`. Among `sets`, an atom is a set of one.

wide_among(Unknown, IfMissing, IfNil, Constants, Truth) :-
    findall(Constant, ( member(Constant, Constants), Constant \== '$false' ), Possible),
    (   Unknown = unknown{range:sets}
    ->  partition(set_member, Possible, Atoms, Others)
    ;   Atoms-Others = []-Possible
    ),
    ( IfNil == 1 -> Listed = ['NIL'|Others] ; Listed = Others ),
    unknown_among(Unknown, IfMissing, Listed, Whole),
    foldl(or_member(Unknown), Atoms, Whole, Truth).

set_member(Constant) :-
    atom(Constant),
    \+ memberchk(Constant, ['$struct', '$cons', '$number', '$compared']).

or_member(Unknown, Atom, Truth0, Truth) :-
    atom_concat('|', Atom, Name),
    unknown_part(Unknown, '$set', Name, Part),
    (   Part = unknown{missing:Missing}
    ->  truth_if(Missing, Truth0, 1, Truth)
    ;   Truth = Truth0
    ).

%!  unknown_closed(+Unknown, +Names, -Truth) is det.

unknown_closed(Unknown, Names, Truth) :-
    Unknown = unknown{value:Value, domain:Domain, parts:Parts, watch:Watch},
    Watch = watch{present:Present, closures:Closures},
    (   has_other_part(Present, Names)
    ->  Truth = 0
    ;   ( nonvar(Value) ; \+ domain_allows(Domain, '$struct') )
    ->  Truth = 1
    ;   known_closure(Closures, Parts, Names, Known)
    ->  Truth = Known
    ;   new_gate(closed(Unknown, Names), Truth),
        Truth = truth{gate:Gate},
        set_field(Watch, watch{closures:[Gate|Closures]})
    ).

known_closure([Gate|Gates], Parts, Names, Truth) :-
    Gate = gate{bit:Bit, opposite:Opposite, definition:closed(_, Others)},
    (   ( Bit == 0 -> true ; closure_implies(Others, Parts, Names) ),
        ( Bit == 1 -> true ; closure_implies(Names, Parts, Others) )
    ->  truth_now(truth(Bit, Opposite, Gate), Truth)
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
    Left = unknown{watch:OnLeft},
    OnLeft = watch{equalities:Lefts},
    (   known_equality(Lefts, Right, Equal)
    ->  true
    ;   new_gate(same(Left, Right), Equal),
        Equal = truth{gate:Gate},
        Right = unknown{watch:OnRight},
        OnRight = watch{equalities:Rights},
        set_field(OnLeft, watch{equalities:[Gate|Lefts]}),
        set_field(OnRight, watch{equalities:[Gate|Rights]}),
        check_equalities([Gate])
    ),
    truth_now(Equal, Truth).

known_equality([Gate|Gates], Other, Truth) :-
    Gate = gate{bit:Bit, opposite:Opposite, definition:same(Left, Right)},
    (   ( Left == Other ; Right == Other )
    ->  Truth = truth(Bit, Opposite, Gate)
    ;   known_equality(Gates, Other, Truth)
    ).
