:- module(elvex_propagation,
          [ start_gates/1,              % +Barred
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
:- use_module(circuit, [new_gate/2, truth_if/4]).
:- set_prolog_flag(optimise, true).

/** <module> What follows from a test on an unknown input

An unknown is one place of the input that parsing looks for:

    u(Id, Value, Domain, Missing, Parts, watch(Tests, Present, Closures, Equalities, Place))

Missing is the truth that the input has nothing there. Otherwise it has something in Domain,
in(Constants) or out(Constants), where `'$struct'` stands for any structure and `'$cons'` for any
list that has an item. Value is bound once it is one constant, or `'$none'`. The dict Parts has an
unknown for each feature that a rule asked about, and Present names those that cannot be missing.
Place is `top` or part(Parent, Kind, Name). The other three are lists of gates (see circuit.pl):

  - among(Unknown, IfMissing, Constants): the bit IfMissing, or whether it is one of Constants;
  - closed(Unknown, Names): it has no feature but the keys of the dict Names;
  - same(Left, Right): two unknowns are present and equal.

Deciding a gate decides all that follows from it by unit propagation, and fails on a contradiction.
Gates whose bit still needs a reason stay open, for minimal_models.pl. All is undone on
backtracking.
*/

%!  start_gates(+Barred) is det.
%
%   The keys of the dict Barred are attributes that the input will not have.

start_gates(Barred) :-
    b_setval(elvex_barred_attributes, Barred),
    b_setval(elvex_input_size, 0),
    b_setval(elvex_open_gates, []).

%!  bar_attributes(+Barred) is det.
%
%   Changes the attributes that no unknown will get from now on.

bar_attributes(Barred) :-
    b_setval(elvex_barred_attributes, Barred).

%!  input_size(-Size) is det.
%
%   Size is the number of features that the input must have by now.

input_size(Size) :-
    b_getval(elvex_input_size, Size).

%!  open_gates(-Gates) is det.
%
%   Latest first.

open_gates(Gates) :-
    b_getval(elvex_open_gates, Gates).

leave_gate_open(Gate) :-
    b_getval(elvex_open_gates, Open),
    b_setval(elvex_open_gates, [Gate|Open]).

%!  new_unknown(-Unknown) is det.

new_unknown(Unknown) :-
    Unknown = u(_, _, out([]), 0, parts{}, watch([], [], [], [], top)).

%!  new_option(+Constants, +Presence, -Unknown) is det.
%
%   Unknown is no part of the input. It is one of Constants `surely`, or `maybe` missing.

new_option(Constants, Presence, Unknown) :-
    Unknown = u(_, _, in(Constants), Missing, parts{}, watch([], [], [], [], top)),
    ( Presence == surely -> Missing = 0 ; new_gate(missing(Unknown), Missing) ).

%!  unknown_part(+Unknown, +Kind, +Name, -Part) is det.
%
%   Part is what Unknown has at Name if it is of that Kind: an unknown, a constant or `'$none'`.

unknown_part(Unknown, Kind, Name, Part) :-
    Unknown = u(_, Own, Domain, _, Parts, Watch),
    (   get_dict(Name, Parts, Known)
    ->  ( Known = u(_, Value, _, _, _, _), nonvar(Value) -> Part = Value ; Part = Known )
    ;   var(Own),
        ( ( Domain = in([Kind]) ; Domain = out([]) ) -> true ; domain_allows(Domain, Kind) ),
        Watch = watch(_, _, Closures, _, _),
        ( Closures == [] -> true ; \+ shut_out(Closures, Name) ),
        b_getval(elvex_barred_attributes, Barred),
        \+ get_dict(Name, Barred, _)
    ->  ( Name == '$tail' -> Start = in(['$cons']) ; Start = out([]) ),
        New = u(_, _, Start, t(Bit, Opposite, g(_, Bit, Opposite, missing(New), [])), parts{},
                watch([], [], [], [], part(Unknown, Kind, Name))),
        put_dict(Name, Parts, New, More),
        setarg(5, Unknown, More),
        Part = New
    ;   Part = '$none'
    ).

shut_out([g(_, Bit, _, closed(_, Names), _)|Closures], Name) :-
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
    (   Truth = t(Known, Opposite, Gate)
    ->  (   var(Known)
        ->  Known = Bit,
            ( Bit == 1 -> Opposite = 0 ; Opposite = 1 ),
            Gate = g(_, Own, _, Definition, Users),
            impose_gate(Definition, Own, Gate),
            ( Users == [] -> true ; check_gate_users(Users) )
        ;   Known == Bit
        )
    ;   Truth == Bit
    ).

%   For a Bit that follows from the definition, which so needs no further reason.

derive_gate(g(_, Known, Opposite, _, Users), Bit) :-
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
    ;   Unknown = u(_, _, _, _, _, watch(_, _, _, _, part(Parent, Kind, Name)))
    ->  add_present_part(Unknown, Parent, Kind, Name)
    ;   follow_domain(Unknown)
    ).
impose_gate(among(Unknown, IfMissing, Constants), Bit, _) :-
    impose_unknown(Unknown, IfMissing, Constants, Bit).
impose_gate(if(t(Taken, _, _), _, _), _, Gate) :-
    check_gate_users([Gate]),
    ( var(Taken) -> leave_gate_open(Gate) ; true ).
impose_gate(closed(Unknown, Names), Bit, Gate) :-
    (   Bit == 1
    ->  Unknown = u(_, _, _, _, Parts, watch(_, _, Closures, _, _)),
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
    Gate = g(_, Bit, _, if(Condition, Then, Else), _),
    Condition = t(Taken, _, _),
    ( Then = t(IfSo, _, _) -> true ; IfSo = Then ),
    ( Else = t(IfNot, _, _) -> true ; IfNot = Else ),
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
    Unknown = u(_, _, _, Missing, _, _),
    (   Constants == []
    ->  ( Bit == 1 -> set_truth(Missing, 1) ; true )
    ;   Bit == 1
    ->  narrow_unknown(Unknown, in(Constants))
    ;   narrow_unknown(Unknown, out(Constants))
    ),
    (   ( IfMissing == Bit ; Missing = t(Absent, _, _), Absent == 0 )
    ->  true
    ;   set_truth(Missing, 0)
    ).

narrow_unknown(Unknown, Domain) :-
    Unknown = u(_, Value, Old, Missing, Parts, _),
    (   ( Value == '$none' ; Old = Domain )
    ->  true
    ;   ( Old = out([]) -> New = Domain ; common_domain(Old, Domain, New) ),
        (   New = Old
        ->  true
        ;   New = in([])
        ->  set_truth(Missing, 1)
        ;   setarg(3, Unknown, New),
            (   Parts = parts{}
            ->  true
            ;   dict_pairs(Parts, _, Pairs),
                remove_impossible_parts(Pairs, New)
            ),
            follow_domain(Unknown)
        )
    ).

follow_domain(Unknown) :-
    Unknown = u(_, Value, Domain, Missing, _, watch(Tests, _, _, Equalities, _)),
    ( Missing = t(Absent, _, _) -> true ; Absent = Missing ),
    (   Absent == 0,
        Domain = in([Only]),
        Only \== '$struct'
    ->  (   Only == '$cons'
        ->  unknown_part(Unknown, '$cons', '$head', Head),
            ( Head = u(_, _, _, Headless, _, _) -> set_truth(Headless, 0) ; Head \== '$none' )
        ;   Value = Only
        )
    ;   true
    ),
    ( Tests == [] -> true ; decide_tests(Tests, Domain, Absent) ),
    ( Equalities == [] -> true ; check_equalities(Equalities) ).

make_missing(u(_, '$none', _, _, Parts, watch(Tests, _, Closures, Equalities, _))) :-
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
    Parent = u(_, _, _, _, _, Watch),
    Watch = watch(_, Present, Closures, _, _),
    setarg(2, Watch, [Name|Present]),
    follow_domain(Unknown),
    (   ( Present \== [] ; Parent = u(_, _, in([Kind]), t(Absent, _, _), _, _), Absent == 0 )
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
    Gate = g(_, Known, _, among(_, IfMissing, Constants), _),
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
remove_impossible_parts([_-u(_, _, _, Missing, _, Watch)|Parts], Domain) :-
    Watch = watch(_, _, _, _, part(_, Kind, _)),
    ( domain_allows(Domain, Kind) -> true ; set_truth(Missing, 1) ),
    remove_impossible_parts(Parts, Domain).

remove_other_parts([], _).
remove_other_parts([Name-u(_, Value, _, Missing, _, _)|Parts], Names) :-
    (   ( Value == '$none' ; get_dict(Name, Names, _) )
    ->  true
    ;   set_truth(Missing, 1)
    ),
    remove_other_parts(Parts, Names).

break_closures([], _).
break_closures([Gate|Gates], Name) :-
    Gate = g(_, _, _, closed(_, Names), _),
    ( get_dict(Name, Names, _) -> true ; derive_gate(Gate, 0) ),
    break_closures(Gates, Name).

follow_closures([], _, _).
follow_closures([Gate|Gates], Parts, Names) :-
    Gate = g(_, Bit, _, closed(_, Others), _),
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
         \+ ( get_dict(Name, Parts, u(_, Value, _, _, _, _)), Value == '$none' )
       ).

%!  check_equalities(+Gates) is semidet.

check_equalities([]).
check_equalities([Gate|Gates]) :-
    Gate = g(_, Bit, _, same(Left, Right), _),
    Left = u(_, One, Lefts, NoLeft, _, _),
    Right = u(_, Other, Rights, NoRight, _, _),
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
