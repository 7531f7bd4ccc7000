:- module(elvex_gates,
          [ start_gates/1,              % +Barred
            bar_attributes/1,           % +Barred
            input_size/1,               % -Size
            new_unknown/1,              % -Unknown
            unknown_part/4,             % +Unknown, +Kind, +Name, -Part
            unknown_among/3,            % +Unknown, +Constants, -Truth
            unknown_closed/3,           % +Unknown, +Names, -Truth
            unknowns_equal/3,           % +Left, +Right, -Truth
            narrow_unknown/2,           % +Unknown, +Domain
            free_truth/1,               % -Truth
            truth_now/2,                % +Truth, -Simplest
            truth_not/2,                % +Truth, -Opposite
            truth_and/3,                % +Left, +Right, -Both
            truth_or/3,                 % +Left, +Right, -Either
            truth_if/4,                 % +Condition, +Then, +Else, -Truth
            set_truth/2,                % +Truth, +Bit
            require_truth/2,            % +Condition, +Truth
            has_other_part/2,           % +Parts, +Names
            domain_allows/2             % +Domain, +Constant
          ]).
:- use_module(library(lists), [append/3]).
:- set_prolog_flag(optimise, true).

/** <module> Delayed tests on an unknown input

An unknown is one place of the input that parsing looks for:

    u(Id, Domain, Tests, Parts, Closures, Place, Equalities)

Its Domain is in(Constants) or out(Constants), an ordered set in which `'$none'` stands for a
missing feature, `'$struct'` for any structure and `'$cons'` for any list that has an item. Parts
has a Name-Unknown for each feature that a rule asked about. Place is `top` or
part(Parent, Kind, Name).

A truth is 0, 1, a gate g(Id, Bit, Definition, Users), or n(Gate) for its opposite. A Definition is

  - among(Unknown, Constants);
  - if(Condition, Then, Else), over three truths;
  - closed(Unknown, Names): it has no other feature;
  - same(Left, Right): two unknowns are present and equal;
  - `free`: a test that cannot be inverted.

Setting a gate or narrowing an unknown sets all that follows from it by unit propagation, and fails
on a contradiction. Gates whose Bit still needs a reason are listed in the global variable
`elvex_open_gates`, for models.pl. All changes are undone on backtracking. These terms are cyclic:
never copy them. Each Id is a variable, which keeps ==/2 from looking further.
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

%!  new_unknown(-Unknown) is det.

new_unknown(u(_, out([]), [], [], [], top, [])).

%!  unknown_part(+Unknown, +Kind, +Name, -Part) is det.
%
%   Part is the unknown at Name if Unknown is of that Kind, or `'$none'` if it cannot be there.

unknown_part(Unknown, Kind, Name, Part) :-
    Unknown = u(_, Domain, _, Parts, Closures, _, _),
    (   memberchk(Name-Known, Parts)
    ->  Part = Known
    ;   domain_allows(Domain, Kind),
        \+ shut_out(Closures, Name),
        b_getval(elvex_barred_attributes, Barred),
        \+ get_dict(Name, Barred, _)
    ->  (   Name == '$tail'
        ->  Start = in(['$cons', '$none'])
        ;   Start = out([])
        ),
        Part = u(_, Start, [], [], [], part(Unknown, Kind, Name), []),
        setarg(4, Unknown, [Name-Part|Parts])
    ;   Part = '$none'
    ).

shut_out([g(_, Bit, closed(_, Names), _)|Closures], Name) :-
    (   Bit == 1,
        \+ memberchk(Name, Names)
    ->  true
    ;   shut_out(Closures, Name)
    ).

%!  domain_allows(+Domain, +Constant) is semidet.

domain_allows(in(Constants), Constant) :-
    memberchk(Constant, Constants).
domain_allows(out(Constants), Constant) :-
    \+ memberchk(Constant, Constants).

%!  unknown_among(+Unknown, +Constants, -Truth) is det.

unknown_among(Unknown, Constants, Truth) :-
    Unknown = u(_, Domain, Tests, _, _, _, _),
    (   domain_decides(Domain, Constants, Bit)
    ->  Truth = Bit
    ;   memberchk(Constants-Gate, Tests)
    ->  Truth = Gate
    ;   Truth = g(_, _, among(Unknown, Constants), []),
        setarg(3, Unknown, [Constants-Truth|Tests])
    ).

domain_decides(in([First|Others]), Constants, Bit) :-
    (   memberchk(First, Constants)
    ->  all_listed(Others, Constants),
        Bit = 1
    ;   none_listed(Others, Constants),
        Bit = 0
    ).
domain_decides(out(Excluded), Constants, 0) :-
    all_listed(Constants, Excluded).

all_listed([], _).
all_listed([Item|Items], List) :-
    memberchk(Item, List),
    all_listed(Items, List).

none_listed([], _).
none_listed([Item|Items], List) :-
    \+ memberchk(Item, List),
    none_listed(Items, List).

%!  unknown_closed(+Unknown, +Names, -Truth) is det.

unknown_closed(Unknown, Names, Truth) :-
    Unknown = u(_, Domain, _, Parts, Closures, _, _),
    (   \+ domain_allows(Domain, '$struct')
    ->  Truth = 1
    ;   has_other_part(Parts, Names)
    ->  Truth = 0
    ;   known_closure(Closures, Parts, Names, Known)
    ->  Truth = Known
    ;   Truth = g(_, _, closed(Unknown, Names), []),
        setarg(5, Unknown, [Truth|Closures])
    ).

known_closure([Gate|Gates], Parts, Names, Truth) :-
    Gate = g(_, Bit, closed(_, Others), _),
    (   Bit == 1,
        closure_implies(Others, Parts, Names)
    ->  Truth = 1
    ;   Bit == 0,
        closure_implies(Names, Parts, Others)
    ->  Truth = 0
    ;   Others == Names
    ->  Truth = Gate
    ;   known_closure(Gates, Parts, Names, Truth)
    ).

%   With no feature but these, there is none but the Others.

closure_implies([], _, _).
closure_implies([Name|Names], Parts, Others) :-
    (   memberchk(Name, Others)
    ->  true
    ;   memberchk(Name-Part, Parts),
        arg(2, Part, in(['$none']))
    ),
    closure_implies(Names, Parts, Others).

%!  has_other_part(+Parts, +Names) is semidet.
%
%   Some part that is not among Names cannot be missing.

has_other_part([Name-Part|Parts], Names) :-
    (   arg(2, Part, Domain),
        \+ domain_allows(Domain, '$none'),
        \+ memberchk(Name, Names)
    ->  true
    ;   has_other_part(Parts, Names)
    ).

%!  unknowns_equal(+Left, +Right, -Truth) is det.

unknowns_equal(Left, Right, Truth) :-
    (   Left == Right
    ->  Truth = 1
    ;   arg(7, Left, Lefts),
        (   known_equality(Lefts, Right, Known)
        ->  Truth = Known
        ;   Truth = g(_, _, same(Left, Right), []),
            arg(7, Right, Rights),
            setarg(7, Left, [Truth|Lefts]),
            setarg(7, Right, [Truth|Rights]),
            check_equalities([Truth])
        )
    ).

known_equality([Gate|Gates], Other, Known) :-
    arg(3, Gate, same(Left, Right)),
    (   ( Left == Other ; Right == Other )
    ->  Known = Gate
    ;   known_equality(Gates, Other, Known)
    ).

%!  free_truth(-Truth) is det.

free_truth(g(_, _, free, [])).

%!  truth_now(+Truth, -Simplest) is det.
%
%   Simplest is 0 or 1 if Truth is known by now.

truth_now(Truth, Now) :-
    (   Truth = g(_, Bit, _, _),
        nonvar(Bit)
    ->  Now = Bit
    ;   Truth = n(g(_, Bit, _, _)),
        nonvar(Bit)
    ->  Now is 1 - Bit
    ;   Now = Truth
    ).

%!  truth_not(+Truth, -Opposite) is det.

truth_not(Truth, Opposite) :-
    (   integer(Truth)
    ->  Opposite is 1 - Truth
    ;   Truth = n(Gate)
    ->  Opposite = Gate
    ;   Opposite = n(Truth)
    ).

%!  truth_and(+Left, +Right, -Both) is det.
%!  truth_or(+Left, +Right, -Either) is det.

truth_and(Left, Right, Both) :-
    truth_if(Left, Right, 0, Both).

truth_or(Left, Right, Either) :-
    truth_if(Left, 1, Right, Either).

%!  truth_if(+Condition, +Then, +Else, -Truth) is det.

truth_if(Condition0, Then0, Else0, Truth) :-
    truth_now(Condition0, Condition),
    (   Condition == 1
    ->  truth_now(Then0, Truth)
    ;   Condition == 0
    ->  truth_now(Else0, Truth)
    ;   truth_given(Then0, Condition, 1, Then),
        truth_given(Else0, Condition, 0, Else),
        (   Then == Else
        ->  Truth = Then
        ;   Then == 1,
            Else == 0
        ->  Truth = Condition
        ;   Then == 0,
            Else == 1
        ->  truth_not(Condition, Truth)
        ;   (   Condition = n(Gate)
            ->  true
            ;   Gate = Condition
            ),
            arg(4, Gate, Users),
            twin_gate(Users, 12, if(Condition, Then, Else), Twin)
        ->  truth_now(Twin, Truth)
        ;   Truth = g(_, _, if(Condition, Then, Else), []),
            add_gate_user(Condition, Truth),
            add_gate_user(Then, Truth),
            add_gate_user(Else, Truth)
        )
    ).

%   A test that two rules repeat is one gate, so that they cannot disagree about it.

twin_gate([User|Users], Tries, Definition, Twin) :-
    (   arg(3, User, Own),
        Own == Definition
    ->  Twin = User
    ;   Tries > 1,
        Fewer is Tries - 1,
        twin_gate(Users, Fewer, Definition, Twin)
    ).

truth_given(Truth0, Condition, Bit, Truth) :-
    truth_now(Truth0, Now),
    (   integer(Now)
    ->  Truth = Now
    ;   Now == Condition
    ->  Truth = Bit
    ;   truth_not(Now, Opposite),
        Opposite == Condition
    ->  Truth is 1 - Bit
    ;   Truth = Now
    ).

add_gate_user(Truth, User) :-
    (   integer(Truth)
    ->  true
    ;   Truth = n(Gate)
    ->  add_gate_user(Gate, User)
    ;   arg(4, Truth, Users),
        setarg(4, Truth, [User|Users])
    ).

%!  require_truth(+Condition, +Truth) is semidet.
%
%   Truth must hold if Condition does.

require_truth(Condition, Truth) :-
    (   Condition == 1
    ->  set_truth(Truth, 1)
    ;   truth_if(Condition, Truth, 1, Implied),
        set_truth(Implied, 1)
    ).

%!  set_truth(+Truth, +Bit) is semidet.

set_truth(Truth, Bit) :-
    (   Truth = g(_, Known, Definition, Users)
    ->  (   var(Known)
        ->  Known = Bit,
            impose_gate(Definition, Bit, Truth),
            check_gate_users(Users)
        ;   Known == Bit
        )
    ;   Truth = n(Gate)
    ->  Opposite is 1 - Bit,
        set_truth(Gate, Opposite)
    ;   Truth == Bit
    ).

%   For a Bit that follows from the definition, which so needs no further reason.

derive_gate(g(_, Known, _, Users), Bit) :-
    (   var(Known)
    ->  Known = Bit,
        check_gate_users(Users)
    ;   Known == Bit
    ).

impose_gate(free, _, _).
impose_gate(among(Unknown, Constants), Bit, _) :-
    (   Bit == 1
    ->  narrow_unknown(Unknown, in(Constants))
    ;   narrow_unknown(Unknown, out(Constants))
    ).
impose_gate(if(Condition, _, _), _, Gate) :-
    check_gate_users([Gate]),
    truth_now(Condition, Now),
    (   integer(Now)
    ->  true
    ;   leave_gate_open(Gate)
    ).
impose_gate(closed(Unknown, Names), Bit, Gate) :-
    (   Bit == 1
    ->  arg(4, Unknown, Parts),
        remove_other_parts(Parts, Names),
        arg(5, Unknown, Closures),
        follow_closures(Closures, Parts, Names)
    ;   leave_gate_open(Gate)
    ).
impose_gate(same(_, _), _, Gate) :-
    check_equalities([Gate]),
    leave_gate_open(Gate).

leave_gate_open(Gate) :-
    b_getval(elvex_open_gates, Open),
    b_setval(elvex_open_gates, [Gate|Open]).

follow_closures([], _, _).
follow_closures([Gate|Gates], Parts, Names) :-
    Gate = g(_, Bit, closed(_, Others), _),
    (   Bit \== 1,
        closure_implies(Names, Parts, Others)
    ->  derive_gate(Gate, 1)
    ;   true
    ),
    follow_closures(Gates, Parts, Names).

remove_other_parts([], _).
remove_other_parts([Name-Part|Parts], Names) :-
    (   memberchk(Name, Names)
    ->  true
    ;   narrow_unknown(Part, in(['$none']))
    ),
    remove_other_parts(Parts, Names).

check_gate_users([]).
check_gate_users([Gate|Gates]) :-
    Gate = g(_, Bit, if(Condition0, Then0, Else0), _),
    truth_now(Condition0, Condition),
    (   Condition == 1
    ->  follow_branch(Then0, Bit, Gate)
    ;   Condition == 0
    ->  follow_branch(Else0, Bit, Gate)
    ;   truth_now(Then0, Then),
        truth_now(Else0, Else),
        (   integer(Then),
            Then == Else
        ->  derive_gate(Gate, Then)
        ;   var(Bit)
        ->  true
        ;   integer(Then),
            Then \== Bit
        ->  set_truth(Condition, 0),
            set_truth(Else, Bit)
        ;   integer(Else),
            Else \== Bit
        ->  set_truth(Condition, 1),
            set_truth(Then, Bit)
        ;   true
        )
    ),
    check_gate_users(Gates).

follow_branch(Branch, Bit, Gate) :-
    (   nonvar(Bit)
    ->  set_truth(Branch, Bit)
    ;   truth_now(Branch, Now),
        integer(Now)
    ->  derive_gate(Gate, Now)
    ;   true
    ).

check_equalities([]).
check_equalities([Gate|Gates]) :-
    Gate = g(_, Bit, same(Left, Right), _),
    arg(2, Left, Lefts),
    arg(2, Right, Rights),
    (   Bit == 1
    ->  narrow_unknown(Left, out(['$none'])),
        narrow_unknown(Left, Rights),
        arg(2, Left, Both),
        narrow_unknown(Right, Both)
    ;   common_domain(Lefts, Rights, Common),
        ( Common == in([]) ; Common == in(['$none']) )
    ->  derive_gate(Gate, 0)
    ;   Lefts = in([Only]),
        Lefts == Rights,
        Only \== '$struct',
        Only \== '$cons'
    ->  derive_gate(Gate, 1)
    ;   true
    ),
    check_equalities(Gates).

%!  narrow_unknown(+Unknown, +Domain) is semidet.

narrow_unknown(Unknown, Domain) :-
    Unknown = u(_, Old, Tests, Parts, _, Place, Equalities),
    common_domain(Old, Domain, New),
    (   New == Old
    ->  true
    ;   New \== in([]),
        setarg(2, Unknown, New),
        (   Place = part(Parent, Kind, Name),
            \+ domain_allows(New, '$none'),
            domain_allows(Old, '$none')
        ->  count_feature(Kind),
            narrow_unknown(Parent, in([Kind])),
            arg(5, Parent, Closures),
            break_closures(Closures, Name)
        ;   true
        ),
        remove_impossible_parts(Parts, New),
        (   New == in(['$cons'])
        ->  unknown_part(Unknown, '$cons', '$head', Head),
            Head \== '$none',
            narrow_unknown(Head, out(['$none']))
        ;   true
        ),
        decide_tests(Tests, New),
        check_equalities(Equalities)
    ).

count_feature('$cons').
count_feature('$struct') :-
    b_getval(elvex_input_size, Size0),
    Size is Size0 + 1,
    b_setval(elvex_input_size, Size).

break_closures([], _).
break_closures([Gate|Gates], Name) :-
    arg(3, Gate, closed(_, Names)),
    (   memberchk(Name, Names)
    ->  true
    ;   derive_gate(Gate, 0)
    ),
    break_closures(Gates, Name).

remove_impossible_parts([], _).
remove_impossible_parts([_-Part|Parts], Domain) :-
    arg(6, Part, part(_, Kind, _)),
    (   domain_allows(Domain, Kind)
    ->  true
    ;   narrow_unknown(Part, in(['$none']))
    ),
    remove_impossible_parts(Parts, Domain).

decide_tests([], _).
decide_tests([Constants-Gate|Tests], Domain) :-
    (   domain_decides(Domain, Constants, Bit)
    ->  derive_gate(Gate, Bit)
    ;   true
    ),
    decide_tests(Tests, Domain).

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
    (   domain_allows(Domain, Constant)
    ->  Allowed = [Constant|More]
    ;   Allowed = More
    ),
    allowed_constants(Constants, Domain, More).
