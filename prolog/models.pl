:- module(elvex_models,
          [ unknown_model/5,            % +Search, +Rule, +Unknown, -Value, -Hints
            decide_truth/1              % +Truth
          ]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(gates).
:- use_module(searches, [count_step/2, note_input/1]).
:- set_prolog_flag(optimise, true).

/** <module> The smallest inputs that pass the delayed tests

Every unknown has a default: it is missing if it may be. The search only branches on a gate that
the defaults contradict, so tests that have nothing to do with each other never multiply.
*/

%!  unknown_model(+Search, +Rule, +Unknown, -Value, -Hints) is nondet.
%
%   Value, in the form of features.pl, satisfies the gates. Hints has a Path-Constant for each
%   feature that Value leaves out, and that could only have had that value.

unknown_model(Search, Rule, Unknown, Value, Hints) :-
    Earlier = models([]),
    settle_gates(settling(Search, Rule, Unknown, Earlier), 1, Next),
    note_input(Search),
    model_value(Unknown, [], Value, Next-Hints, _-[]),
    arg(1, Earlier, Models),
    nb_setarg(1, Earlier, [Value|Models]).

settle_gates(Settling, Fresh0, Fresh) :-
    Settling = settling(Search, Rule, Top, models(Models)),
    \+ ( member(Model, Models), model_included(Model, Top) ),
    b_getval(elvex_open_gates, Open),
    (   member(g(_, Bit, Definition, _), Open),
        \+ definition_default(Definition, Bit)
    ->  repair_gate(Definition, Bit, Fresh0, Fresh1),
        count_step(Search, Rule),
        settle_gates(Settling, Fresh1, Fresh)
    ;   undecided_unknown(Top, Unknown, Constants)
    ->  (   Constants = [Constant|_],
            number(Constant)
        ->  true
        ;   member(Constant, Constants)
        ),
        \+ has_string_twin(Constant, Constants),
        narrow_unknown(Unknown, in([Constant])),
        settle_gates(Settling, Fresh0, Fresh)
    ;   Fresh = Fresh0
    ).

%   The unknown already has all of an earlier model, so that whatever follows is needless.

model_included(Model, u(_, in([Only]), _, Parts, _, _, _)) :-
    (   is_dict(Model)
    ->  Only == '$struct',
        \+ ( get_dict(Name, Model, Value),
             \+ ( memberchk(Name-Part, Parts), model_included(Value, Part) )
           )
    ;   Model = [Item|Items]
    ->  memberchk('$head'-Head, Parts),
        model_included(Item, Head),
        (   Items == []
        ->  true
        ;   memberchk('$tail'-Tail, Parts),
            model_included(Items, Tail)
        )
    ;   ( Only == Model ; Only == '$fresh'(Model) )
    ->  true
    ).

has_string_twin(Constant, Constants) :-
    atom(Constant),
    atom_string(Constant, String),
    memberchk(String, Constants).

undecided_unknown(Unknown, Found, Constants) :-
    Unknown = u(_, Domain, Tests, Parts, _, _, _),
    \+ domain_allows(Domain, '$none'),
    (   Domain = in([_, _|_])
    ->  Found = Unknown,
        Domain = in(Constants)
    ;   Domain = out(_),
        member(Tested-_, Tests),
        memberchk('$compared', Tested),
        member(Number, Tested),
        number(Number),
        domain_allows(Domain, Number)
    ->  Found = Unknown,
        Constants = [Number]
    ;   member(_-Part, Parts),
        undecided_unknown(Part, Found, Constants)
    ).

repair_gate(if(Condition, _, _), _, Fresh, Fresh) :-
    decide_truth(Condition).
repair_gate(closed(Unknown, Names), 0, Fresh, Fresh) :-
    arg(4, Unknown, Parts),
    member(Name-Part, Parts),
    \+ memberchk(Name, Names),
    narrow_unknown(Part, out(['$none'])).
repair_gate(same(Left, Right), Bit, Fresh0, Fresh) :-
    Fresh is Fresh0 + 1,
    (   Bit == 1
    ->  narrow_unknown(Left, in(['$fresh'(Fresh0)]))
    ;   unknown_default(Left, Shared),
        (   narrow_unknown(Left, out([Shared]))
        ;   narrow_unknown(Right, out([Shared]))
        )
    ).

%!  decide_truth(+Truth) is nondet.
%
%   Sets Truth to its default, and then to the opposite.

decide_truth(Truth) :-
    truth_default(Truth, Default),
    (   set_truth(Truth, Default)
    ;   Other is 1 - Default,
        set_truth(Truth, Other)
    ).

%!  truth_default(+Truth, -Bit) is det.
%
%   Bit is what Truth would be if the input had nothing more.

truth_default(Truth, Bit) :-
    truth_now(Truth, Now),
    (   integer(Now)
    ->  Bit = Now
    ;   Now = n(Gate)
    ->  truth_default(Gate, Opposite),
        Bit is 1 - Opposite
    ;   arg(3, Now, Definition),
        definition_default(Definition, 1)
    ->  Bit = 1
    ;   Bit = 0
    ).

definition_default(free, 1).
definition_default(among(Unknown, Constants), 1) :-
    unknown_default(Unknown, Default),
    memberchk(Default, Constants).
definition_default(if(Condition, Then, Else), Bit) :-
    truth_default(Condition, Taken),
    (   Taken == 1
    ->  truth_default(Then, Found)
    ;   truth_default(Else, Found)
    ),
    Found == Bit.
definition_default(closed(Unknown, Names), Bit) :-
    arg(4, Unknown, Parts),
    (   has_other_part(Parts, Names)
    ->  Bit = 0
    ;   Bit = 1
    ).
definition_default(same(Left, Right), Bit) :-
    unknown_default(Left, One),
    unknown_default(Right, Other),
    (   One \== Other
    ->  Bit = 0
    ;   ( One == '$none' ; One == '$some' )
    ->  Bit = 0
    ;   ( One == '$struct' ; One == '$cons' )
    ->  true
    ;   Bit = 1
    ).

%   '$some' is a value that no rule names.

unknown_default(u(_, Domain, _, Parts, _, _, _), Default) :-
    (   domain_allows(Domain, '$none')
    ->  Default = '$none'
    ;   Domain = in([First|_])
    ->  Default = First
    ;   Parts = [_-u(_, _, _, _, _, part(_, Kind, _), _)|_],
        domain_allows(Domain, Kind),
        Kind == '$struct'
    ->  Default = Kind
    ;   Default = '$some'
    ).

%   The state is the next number for a value that only has to differ from the others, and the
%   list of hints.

model_value(Unknown, Path, Value, State0, State) :-
    unknown_default(Unknown, Default),
    arg(4, Unknown, Latest),
    (   Default == '$struct'
    ->  reverse(Latest, Parts),
        model_pairs(Parts, Path, Pairs, State0, State),
        dict_pairs(Value, fs, Pairs)
    ;   Default == '$cons'
    ->  model_items(Unknown, 1, Path, Value, State0, State)
    ;   Default = '$fresh'(Value)
    ->  State = State0
    ;   Default == '$some'
    ->  unnamed_value(Unknown, Value, State0, State)
    ;   Value = Default,
        State = State0
    ).

unnamed_value(u(_, Domain, Tests, _, _, _, Equalities), Value, Next0-Hints, Next-Hints) :-
    (   Equalities == [],
        \+ memberchk(['$number']-_, Tests),
        Value = yes,
        Next = Next0
    ;   between(Next0, inf, Value),
        Next is Value + 1
    ),
    domain_allows(Domain, Value),
    \+ ( member(Constants-_, Tests), memberchk(Value, Constants) ),
    !.

model_pairs([], _, [], State, State).
model_pairs([Name-Part|Parts], Path, Pairs, State0, State) :-
    arg(2, Part, Domain),
    (   domain_allows(Domain, '$none')
    ->  Pairs = More,
        model_hints(Part, [Name|Path], State0, State1)
    ;   Pairs = [Name-Value|More],
        model_value(Part, [Name|Path], Value, State0, State1)
    ),
    model_pairs(Parts, Path, More, State1, State).

model_hints(u(_, Domain, _, _, _, _, _), Reversed, Next-Hints0, Next-Hints) :-
    (   ( Domain = in(['$none', Only]) ; Domain = in([Only, '$none']) ),
        Only \== '$struct',
        Only \== '$cons',
        atomic(Only)
    ->  reverse(Reversed, Path),
        Hints0 = [Path-Only|Hints]
    ;   Hints = Hints0
    ).

model_items(List, Index, Path, Items, State0, State) :-
    (   List = u(_, in(['$cons']), _, Parts, _, _, _)
    ->  memberchk('$head'-Head, Parts),
        Items = [Item|More],
        model_value(Head, [Index|Path], Item, State0, State1),
        (   memberchk('$tail'-Tail, Parts)
        ->  Next is Index + 1,
            model_items(Tail, Next, Path, More, State1, State)
        ;   More = [],
            State = State1
        )
    ;   Items = [],
        State = State0
    ).
