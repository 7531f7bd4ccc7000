:- module(elvex_propagation,
          [ start_gates/2,              % +Barred, +Range
            input_range/1,              % -Range
            bar_attributes/1,           % +Barred
            input_size/1,               % -Size
            open_gates/1,               % -Gates
            new_unknown/1,              % -Unknown
            new_option/3,               % +Constants, +Presence, -Unknown
            unknown_part/4,             % +Unknown, +Kind, +Name, -Part
            set_truth/2,                % +Truth, +Bit
            require_truth/3,            % +Condition, +Truth, +Bit
            impose_unknown/4,           % +Unknown, +IfMissing, +Constants, +Bit
            check_equalities/1,         % +Gates
            closure_implies/3,          % +Names, +Parts, +Others
            domain_decides/3,           % +Domain, +Constants, -Bit
            domain_allows/2             % +Domain, +Constant
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../../core/records').
:- use_module(circuit, [new_gate/2, truth_if/4]).
:- set_prolog_flag(optimise, true).

/** <module> Unit propagation over the circuit and the unknown input

An `unknown` is one place of the input that parsing looks for. Its fields are

  - `missing`: the truth that the input has nothing there;
  - `domain`: what it has otherwise, in(Constants) or out(Constants). `'$struct'` stands for any
    structure, and `'$cons'` for any list that has an item;
  - `value`: bound once it is one constant, or `'$none'`;
  - `parts`: a dict with an unknown for each feature that a rule asked about;
  - `range`: the kinds of value that are sought. `plain` has atoms, numbers, strings, structures and
    lists, `nil` adds NIL, and `sets` adds sets of atoms. A set is of the kind `'$set'`, and has a
    part for each atom;
  - `watch`: its `place`, which is `top` or part(Parent, Kind, Name); the names of the parts that
    are surely `present`; and the gates of circuit.pl that depend on it.

Those gates are of three kinds:

  - `tests`, among(Unknown, IfMissing, Constants): it is one of Constants. If it is missing, the
    gate gives the bit IfMissing;
  - `closures`, closed(Unknown, Names): it has no feature but the keys of the dict Names;
  - `equalities`, same(Left, Right): two unknowns are present and equal.

Setting a gate sets all that follows from it, and fails on a contradiction. A gate is open while its
bit is required but its inputs do not justify it yet. All is undone on backtracking.
*/

:- record(unknown(id, value, domain, missing, parts, watch, range)).
:- record(watch(tests, present, closures, equalities, place)).

%!  start_gates(+Barred, +Range) is det.
%
%   The keys of the dict Barred are attributes that the input will not have. If it has the key
%   '$declared', the keys of that dict are the only ones that the input may have.

start_gates(Barred, Range) :-
    b_setval(elvex_input_range, Range),
    b_setval(elvex_barred_attributes, Barred),
    b_setval(elvex_input_size, 0),
    b_setval(elvex_open_gates, []).

%!  bar_attributes(+Barred) is det.
%
%   Changes the attributes that no unknown will get from now on.

bar_attributes(Barred) :-
    b_setval(elvex_barred_attributes, Barred).

%!  input_range(-Range) is det.

input_range(Range) :-
    b_getval(elvex_input_range, Range).

%!  input_size(-Size) is det.
%
%   Size is the number of features that the input must have by now.

input_size(Size) :-
    b_getval(elvex_input_size, Size).

%!  open_gates(-Gates) is det.
%
%   Gates are the constraints not yet justified, newest first. minimal_models.pl justifies them.

open_gates(Gates) :-
    b_getval(elvex_open_gates, Gates).

leave_gate_open(Gate) :-
    b_getval(elvex_open_gates, Open),
    b_setval(elvex_open_gates, [Gate|Open]).

%!  new_unknown(-Unknown) is det.

new_unknown(Unknown) :-
    input_range(Range),
    fresh_unknown(out([]), 0, top, Range, Unknown).

fresh_unknown(Domain, Missing, Place, Range, Unknown) :-
    Watch = watch{tests:[], present:[], closures:[], equalities:[], place:Place},
    Unknown = unknown{domain:Domain, missing:Missing, parts:parts{}, watch:Watch, range:Range}.

%!  new_option(+Constants, +Presence, -Unknown) is det.
%
%   Unknown is no part of the input. It is one of Constants `surely`, or `maybe` missing.

new_option(Constants, Presence, Unknown) :-
    fresh_unknown(in(Constants), Missing, top, plain, Unknown),
    ( Presence == surely -> Missing = 0 ; new_gate(missing(Unknown), Missing) ).

%!  unknown_part(+Unknown, +Kind, +Name, -Part) is det.
%
%   Part is what Unknown has at Name if it is of that Kind: an unknown, a constant or `'$none'`.

unknown_part(Unknown, Kind, Name, Part) :-
    Unknown = unknown{value:Own, domain:Domain, parts:Parts, watch:Watch, range:Range},
    (   get_dict(Name, Parts, Known)
    ->  ( Known = unknown{value:Value}, nonvar(Value) -> Part = Value ; Part = Known )
    ;   var(Own),
        Name \== '$blanks',
        ( ( Domain = in([Kind]) ; Domain = out([]) ) -> true ; domain_allows(Domain, Kind) ),
        Watch = watch{closures:Closures},
        ( Closures == [] -> true ; \+ shut_out(Closures, Name) ),
        b_getval(elvex_barred_attributes, Barred),
        \+ get_dict(Name, Barred, _),
        \+ ( Kind == '$struct', get_dict('$declared', Barred, Only), \+ get_dict(Name, Only, _) )
    ->  ( Name == '$tail' -> Start = in(['$cons']) ; Start = out([]) ),
        Gate = gate{bit:Bit, opposite:Opposite, definition:missing(New), users:[]},
        fresh_unknown(Start, truth(Bit, Opposite, Gate), part(Unknown, Kind, Name), Range, New),
        put_dict(Name, Parts, New, More),
        set_field(Unknown, unknown{parts:More}),
        Part = New
    ;   Part = '$none'
    ).

shut_out([gate{bit:Bit, definition:closed(_, Names)}|Closures], Name) :-
    (   Bit == 1,
        \+ get_dict(Name, Names, _)
    ->  true
    ;   shut_out(Closures, Name)
    ).

%!  require_truth(+Condition, +Truth, +Bit) is semidet.
%
%   Truth must be Bit if Condition holds.

require_truth(Condition, Truth, Bit) :-
    truth_if(Condition, Truth, Bit, Implied),
    set_truth(Implied, Bit).

%!  set_truth(+Truth, +Bit) is semidet.

set_truth(Truth, Bit) :-
    (   Truth = truth(Known, Opposite, Gate)
    ->  (   var(Known)
        ->  Known = Bit,
            ( Bit == 1 -> Opposite = 0 ; Opposite = 1 ),
            Gate = gate{bit:Own, definition:Definition, users:Users},
            impose_gate(Definition, Own, Gate),
            ( Users == [] -> true ; check_gate_users(Users) )
        ;   Known == Bit
        )
    ;   Truth == Bit
    ).

%   Sets a Bit that the gate's inputs imply, so the gate is never open.

derive_gate(gate{bit:Known, opposite:Opposite, users:Users}, Bit) :-
    (   var(Known)
    ->  Known = Bit,
        ( Bit == 1 -> Opposite = 0 ; Opposite = 1 ),
        ( Users == [] -> true ; check_gate_users(Users) )
    ;   Known == Bit
    ).

impose_gate(free, _, _).
impose_gate(missing(Unknown), Bit, _) :-
    (   Bit == 1
    ->  make_missing(Unknown)
    ;   Unknown = unknown{watch:watch{place:part(Parent, Kind, Name)}}
    ->  add_present_part(Unknown, Parent, Kind, Name)
    ;   follow_domain(Unknown)
    ).
impose_gate(among(Unknown, IfMissing, Constants), Bit, _) :-
    impose_unknown(Unknown, IfMissing, Constants, Bit).
impose_gate(if(truth{bit:Taken}, _, _), _, Gate) :-
    check_gate_users([Gate]),
    ( var(Taken) -> leave_gate_open(Gate) ; true ).
impose_gate(closed(Unknown, Names), Bit, Gate) :-
    (   Bit == 1
    ->  Unknown = unknown{parts:Parts, watch:watch{closures:Closures}},
        dict_pairs(Parts, _, Pairs),
        remove_other_parts(Pairs, Names),
        follow_closures(Closures, Parts, Names)
    ;   leave_gate_open(Gate)
    ).
impose_gate(same(_, _), _, Gate) :-
    check_equalities([Gate]),
    leave_gate_open(Gate).

check_gate_users([]).
check_gate_users([Gate|Gates]) :-
    Gate = gate{bit:Bit, definition:if(Condition, Then, Else)},
    Condition = truth{bit:Taken},
    ( Then = truth{bit:IfSo} -> true ; IfSo = Then ),
    ( Else = truth{bit:IfNot} -> true ; IfNot = Else ),
    (   var(Bit)
    ->  (   nonvar(IfSo),
            ( Taken == 1 ; IfSo == IfNot )
        ->  derive_gate(Gate, IfSo)
        ;   nonvar(IfNot),
            Taken == 0
        ->  derive_gate(Gate, IfNot)
        ;   true
        )
    ;   Taken == 1
    ->  ( IfSo == Bit -> true ; set_truth(Then, Bit) )
    ;   Taken == 0
    ->  ( IfNot == Bit -> true ; set_truth(Else, Bit) )
    ;   nonvar(IfSo),
        IfSo \== Bit
    ->  set_truth(Condition, 0),
        set_truth(Else, Bit)
    ;   nonvar(IfNot),
        IfNot \== Bit
    ->  set_truth(Condition, 1),
        set_truth(Then, Bit)
    ;   true
    ),
    ( Gates == [] -> true ; check_gate_users(Gates) ).

%!  impose_unknown(+Unknown, +IfMissing, +Constants, +Bit) is semidet.
%
%   The test among(Unknown, IfMissing, Constants) gives Bit.

impose_unknown(Unknown, IfMissing, Constants, Bit) :-
    Unknown = unknown{missing:Missing},
    (   Constants == []
    ->  ( Bit == 1 -> set_truth(Missing, 1) ; true )
    ;   Bit == 1
    ->  narrow_unknown(Unknown, in(Constants))
    ;   narrow_unknown(Unknown, out(Constants))
    ),
    (   ( IfMissing == Bit ; Missing = truth{bit:Absent}, Absent == 0 )
    ->  true
    ;   set_truth(Missing, 0)
    ).

narrow_unknown(Unknown, Domain) :-
    Unknown = unknown{value:Value, domain:Old, missing:Missing, parts:Parts},
    (   ( Value == '$none' ; Old = Domain )
    ->  true
    ;   ( Old = out([]) -> New = Domain ; common_domain(Old, Domain, New) ),
        (   New = Old
        ->  true
        ;   New = in([])
        ->  set_truth(Missing, 1)
        ;   set_field(Unknown, unknown{domain:New}),
            (   Parts = parts{}
            ->  true
            ;   dict_pairs(Parts, _, Pairs),
                remove_impossible_parts(Pairs, New)
            ),
            follow_domain(Unknown)
        )
    ).

follow_domain(Unknown) :-
    Unknown = unknown{value:Value, domain:Domain, missing:Missing,
                      watch:watch{tests:Tests, equalities:Equalities}},
    ( Missing = truth{bit:Absent} -> true ; Absent = Missing ),
    (   Absent == 0,
        Domain = in([Only]),
        Only \== '$struct',
        Only \== '$set'
    ->  (   Only == '$cons'
        ->  unknown_part(Unknown, '$cons', '$head', Head),
            ( Head = unknown{missing:Headless} -> set_truth(Headless, 0) ; Head \== '$none' )
        ;   Value = Only
        )
    ;   true
    ),
    ( Tests == [] -> true ; decide_tests(Tests, Domain, Absent) ),
    ( Equalities == [] -> true ; check_equalities(Equalities) ).

make_missing(unknown{value:'$none', parts:Parts,
                     watch:watch{tests:Tests, closures:Closures, equalities:Equalities}}) :-
    (   Parts = parts{}
    ->  true
    ;   dict_pairs(Parts, _, Pairs),
        remove_other_parts(Pairs, parts{})
    ),
    ( Tests == [] -> true ; decide_tests(Tests, in([]), 1) ),
    ( Closures == [] -> true ; derive_gates(Closures, 1) ),
    ( Equalities == [] -> true ; derive_gates(Equalities, 0) ).

add_present_part(Unknown, Parent, Kind, Name) :-
    (   Kind == '$struct'
    ->  b_getval(elvex_input_size, Size0),
        Size is Size0 + 1,
        b_setval(elvex_input_size, Size)
    ;   true
    ),
    Parent = unknown{watch:Watch},
    Watch = watch{present:Present, closures:Closures},
    set_field(Watch, watch{present:[Name|Present]}),
    follow_domain(Unknown),
    (   ( Present \== [] ; Parent = unknown{domain:in([Kind]), missing:truth{bit:Absent}},
          Absent == 0 )
    ->  true
    ;   impose_unknown(Parent, 0, [Kind], 1)
    ),
    ( Closures == [] -> true ; break_closures(Closures, Name) ).

derive_gates([], _).
derive_gates([Gate|Gates], Bit) :-
    derive_gate(Gate, Bit),
    derive_gates(Gates, Bit).

decide_tests([], _, _).
decide_tests([Gate|Gates], Domain, Absent) :-
    Gate = gate{bit:Known, definition:among(_, IfMissing, Constants)},
    (   Absent == 1
    ->  ( Known == IfMissing -> true ; derive_gate(Gate, IfMissing) )
    ;   var(Known),
        domain_decides(Domain, Constants, Bit),
        ( Absent == 0 ; Bit == IfMissing )
    ->  derive_gate(Gate, Bit)
    ;   true
    ),
    ( Gates == [] -> true ; decide_tests(Gates, Domain, Absent) ).

remove_impossible_parts([], _).
remove_impossible_parts([_-unknown{missing:Missing, watch:Watch}|Parts], Domain) :-
    Watch = watch{place:part(_, Kind, _)},
    ( domain_allows(Domain, Kind) -> true ; set_truth(Missing, 1) ),
    remove_impossible_parts(Parts, Domain).

remove_other_parts([], _).
remove_other_parts([Name-unknown{value:Value, missing:Missing}|Parts], Names) :-
    (   ( Value == '$none' ; get_dict(Name, Names, _) )
    ->  true
    ;   set_truth(Missing, 1)
    ),
    remove_other_parts(Parts, Names).

break_closures([], _).
break_closures([Gate|Gates], Name) :-
    Gate = gate{definition:closed(_, Names)},
    ( get_dict(Name, Names, _) -> true ; derive_gate(Gate, 0) ),
    break_closures(Gates, Name).

follow_closures([], _, _).
follow_closures([Gate|Gates], Parts, Names) :-
    Gate = gate{bit:Bit, definition:closed(_, Others)},
    (   Bit \== 1,
        closure_implies(Names, Parts, Others)
    ->  derive_gate(Gate, 1)
    ;   true
    ),
    follow_closures(Gates, Parts, Names).

%!  closure_implies(+Names, +Parts, +Others) is semidet.
%
%   An unknown that has these Parts, and no feature but Names, has none but Others.

closure_implies(Names, Parts, Others) :-
    \+ ( get_dict(Name, Names, _),
         \+ get_dict(Name, Others, _),
         \+ ( get_dict(Name, Parts, unknown{value:Value}), Value == '$none' )
       ).

%!  check_equalities(+Gates) is semidet.

check_equalities([]).
check_equalities([Gate|Gates]) :-
    Gate = gate{bit:Bit, definition:same(Left, Right)},
    Left = unknown{value:One, domain:Lefts, missing:NoLeft},
    Right = unknown{value:Other, domain:Rights, missing:NoRight},
    (   Bit == 1
    ->  set_truth(NoLeft, 0),
        set_truth(NoRight, 0),
        narrow_unknown(Left, Rights),
        narrow_unknown(Right, Lefts)
    ;   ( One == '$none' ; Other == '$none' ; common_domain(Lefts, Rights, in([])) )
    ->  derive_gate(Gate, 0)
    ;   nonvar(One),
        One == Other
    ->  derive_gate(Gate, 1)
    ;   true
    ),
    check_equalities(Gates).

%!  domain_allows(+Domain, +Constant) is semidet.

domain_allows(in(Constants), Constant) :-
    listed_constant(Constants, Constant).
domain_allows(out(Constants), Constant) :-
    \+ listed_constant(Constants, Constant).

listed_constant([First|Others], Constant) :-
    ( First == Constant -> true ; Others \== [], listed_constant(Others, Constant) ).

%!  domain_decides(+Domain, +Constants, -Bit) is semidet.
%
%   Bit is 1 if all of Domain is among Constants, and 0 if none of it is.

domain_decides(in([First|Others]), Constants, Bit) :-
    (   listed_constant(Constants, First)
    ->  ( Others == [] -> true ; all_listed(Others, Constants) ),
        Bit = 1
    ;   ( Others == [] -> true ; none_listed(Others, Constants) ),
        Bit = 0
    ).
domain_decides(out(Excluded), Constants, 0) :-
    all_listed(Constants, Excluded).

all_listed([], _).
all_listed([Item|Items], List) :-
    listed_constant(List, Item),
    all_listed(Items, List).

none_listed([], _).
none_listed([Item|Items], List) :-
    \+ listed_constant(List, Item),
    none_listed(Items, List).

common_domain(in(Constants), Other, in(Common)) :-
    allowed_constants(Constants, Other, Common).
common_domain(out(Excluded), Other, Common) :-
    (   Other = out(More)
    ->  append(More, Excluded, Both),
        sort(Both, Sorted),
        Common = out(Sorted)
    ;   common_domain(Other, out(Excluded), Common)
    ).

allowed_constants([], _, []).
allowed_constants([Constant|Constants], Domain, Allowed) :-
    ( domain_allows(Domain, Constant) -> Allowed = [Constant|More] ; Allowed = More ),
    allowed_constants(Constants, Domain, More).
