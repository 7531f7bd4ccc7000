:- module(elvex_minimal_models,
          [ unknown_model/5,            % +Search, +Rule, +Unknown, -Value, -Hints
            decide_truth/1              % +Truth
          ]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../../core/records').
:- use_module(circuit, [truth_if/4, truth_not/2]).
:- use_module(propagation).
:- use_module(symbolic_unification, [values_equal/4]).
:- use_module(symbolic_values, [value_missing/2]).
:- use_module(input_variables, [has_other_part/2]).
:- use_module(search_budget, [count_step/2, note_input/1]).
:- set_prolog_flag(optimise, true).

/** <module> The smallest inputs that pass the delayed tests

Every unknown has a default: it is missing if it may be. The search only branches on a gate that
the defaults contradict, so tests that have nothing to do with each other never multiply.
*/

%!  unknown_model(+Search, +Rule, +Unknown, -Value, -Hints) is nondet.
%
%   Value, a template of input_templates.pl, satisfies the gates. Hints has a Path-put(Constant) for
%   each feature that Value leaves out, and that could only have had that value.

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
    open_gates(Open),
    (   member(gate{bit:Bit, definition:Definition}, Open),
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
        \+ also_a_string(Constant, Constants),
        impose_unknown(Unknown, 0, [Constant], 1),
        settle_gates(Settling, Fresh0, Fresh)
    ;   Fresh = Fresh0
    ).

%   The unknown already has all of an earlier model, so that whatever follows is needless.

model_included(Model, Unknown) :-
    Unknown = unknown{domain:in([Only|Others]), parts:Parts},
    surely_given(Unknown),
    (   Model = one_of(Constants)
    ->  domain_decides(in([Only|Others]), Constants, 1)
    ;   Others \== []
    ->  fail
    ;   is_dict(Model)
    ->  Only == '$struct',
        \+ ( get_dict(Name, Model, Value),
             \+ ( get_dict(Name, Parts, Part), model_included(Value, Part) )
           )
    ;   Model = [Item|Items]
    ->  get_dict('$head', Parts, Head),
        model_included(Item, Head),
        (   Items == []
        ->  true
        ;   get_dict('$tail', Parts, Tail),
            model_included(Items, Tail)
        )
    ;   ( Only == Model ; Only == '$fresh'(Model) )
    ->  true
    ).

surely_given(unknown{missing:Missing}) :-
    ( Missing = truth{bit:Bit} -> Bit == 0 ; true ).

also_a_string(Constant, Constants) :-
    atom(Constant),
    atom_string(Constant, String),
    memberchk(String, Constants).

undecided_unknown(Unknown, Found, Constants) :-
    Unknown = unknown{domain:Domain, parts:Parts, watch:watch{tests:Tests, present:Present}},
    (   Domain = in([_, _|_])
    ->  \+ free_choice(Unknown),
        Found = Unknown,
        Domain = in(Constants)
    ;   Domain = out(_),
        tested_constants(Tests, Tested),
        memberchk('$compared', Tested),
        member(Number, Tested),
        number(Number),
        domain_allows(Domain, Number)
    ->  Found = Unknown,
        Constants = [Number]
    ;   member(Name, Present),
        get_dict(Name, Parts, Part),
        undecided_unknown(Part, Found, Constants)
    ).

%   No test that counts tells these atoms apart.

free_choice(unknown{domain:in(Constants), watch:watch{tests:Tests, equalities:Equalities}}) :-
    \+ ( member(Constant, Constants),
         ( \+ atom(Constant) ; memberchk(Constant, ['$struct', '$cons', '$set']) )
       ),
    Equalities == [],
    \+ ( member(gate{bit:Bit, users:Users}, Tests), var(Bit), leads_to_open_gate(Users) ).

leads_to_open_gate(Gates) :-
    member(gate{bit:Bit, definition:if(truth{bit:Taken}, _, _), users:Users}, Gates),
    ( var(Bit) -> leads_to_open_gate(Users) ; var(Taken) ),
    !.

tested_constants(Tests, Constants) :-
    member(gate{definition:among(_, _, Constants)}, Tests).

repair_gate(if(Condition, _, _), _, Fresh, Fresh) :-
    decide_truth(Condition).
repair_gate(closed(Unknown, Names), 0, Fresh, Fresh) :-
    Unknown = unknown{parts:Parts},
    dict_pairs(Parts, _, Pairs),
    member(Name-unknown{missing:Missing}, Pairs),
    \+ get_dict(Name, Names, _),
    set_truth(Missing, 0).
repair_gate(same(Left, Right), Bit, Fresh0, Fresh) :-
    Fresh is Fresh0 + 1,
    unknown_default(Left, Shared),
    (   Bit == 1
    ->  (   ( differing_part(Left, Right, Kind, Name) ; differing_part(Right, Left, Kind, Name) )
        ->  parts_equal(Left, Right, Kind, Name, 1)
        ;   impose_unknown(Left, 0, ['$fresh'(Fresh0)], 1)
        )
    ;   (   impose_unknown(Left, 0, [Shared], 0)
        ;   impose_unknown(Right, 0, [Shared], 0)
        ;   Shared == '$struct',
            parts_equal(Left, Right, Shared, id, 0)
        ;   member(Shared, ['$struct', '$cons', '$set']),
            Left = unknown{parts:Parts},
            get_dict(Name, Parts, _),
            parts_equal(Left, Right, Shared, Name, 0)
        )
    ).

%   Two structures, lists or sets are equal if their parts are.

differing_part(unknown{watch:watch{present:Present}, parts:Parts}, Other, Kind, Name) :-
    member(Name, Present),
    get_dict(Name, Parts, Part),
    Part = unknown{watch:watch{place:part(_, Kind, _)}},
    Other = unknown{parts:Others},
    \+ ( get_dict(Name, Others, Counterpart),
         (   Kind == '$set'
         ->  surely_given(Counterpart)
         ;   definition_default(same(Part, Counterpart), 1)
         )
       ).

parts_equal(Left, Right, Kind, Name, Bit) :-
    unknown_part(Left, Kind, Name, One),
    unknown_part(Right, Kind, Name, Other),
    (   Kind == '$set'
    ->  value_missing(One, NotInLeft),
        value_missing(Other, NotInRight),
        truth_not(NotInRight, InRight),
        truth_if(NotInLeft, NotInRight, InRight, Equal)
    ;   values_equal(One, Other, itself, Equal)
    ),
    set_truth(Equal, Bit).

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
    (   Truth = truth{bit:Known, gate:gate{bit:Own, definition:Definition}}
    ->  (   nonvar(Known)
        ->  Bit = Known
        ;   definition_default(Definition, 1)
        ->  ( Own == Known -> Bit = 1 ; Bit = 0 )
        ;   ( Own == Known -> Bit = 0 ; Bit = 1 )
        )
    ;   Bit = Truth
    ).

definition_default(free, 1).
definition_default(missing(_), 1).
definition_default(among(Unknown, IfMissing, Constants), 1) :-
    unknown_default(Unknown, Default),
    ( Default == '$none' -> IfMissing == 1 ; memberchk(Default, Constants) ).
definition_default(if(Condition, Then, Else), Bit) :-
    truth_default(Condition, Taken),
    (   Taken == 1
    ->  truth_default(Then, Found)
    ;   truth_default(Else, Found)
    ),
    Found == Bit.
definition_default(closed(Unknown, Names), Bit) :-
    Unknown = unknown{watch:watch{present:Present}},
    (   has_other_part(Present, Names)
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
    ;   ( differing_part(Left, Right, _, _) ; differing_part(Right, Left, _, _) )
    ->  Bit = 0
    ;   Bit = 1
    ).

%   '$some' is a value that no rule names.

unknown_default(Unknown, Default) :-
    Unknown = unknown{domain:Domain, parts:Parts},
    (   \+ surely_given(Unknown)
    ->  Default = '$none'
    ;   Domain = in([First|_])
    ->  Default = First
    ;   get_dict(_, Parts, unknown{watch:watch{place:part(_, '$struct', _)}}),
        domain_allows(Domain, '$struct')
    ->  Default = '$struct'
    ;   Default = '$some'
    ).

%   The state is the next number for a value that only has to differ from the others, and the
%   list of hints.

model_value(Unknown, Path, Value, State0, State) :-
    unknown_default(Unknown, Default),
    (   Default == '$struct'
    ->  Unknown = unknown{parts:Dict},
        dict_pairs(Dict, _, Parts),
        model_pairs(Parts, Path, Pairs, State0, State),
        dict_pairs(Value, fs, Pairs)
    ;   Default == '$set'
    ->  Unknown = unknown{watch:watch{present:Present}},
        findall(Atom, ( member(Name, Present), atom_concat('|', Atom, Name) ), Repeated),
        sort(Repeated, Atoms),
        ( Atoms = [Value] -> true ; Atoms == [] -> Value = yes ; Value = set(Atoms) ),
        State = State0
    ;   Default == '$cons'
    ->  model_items(Unknown, 1, Path, Value, State0, State)
    ;   Unknown = unknown{domain:in([First, Second|Others])}
    ->  Value = one_of([First, Second|Others]),
        State = State0
    ;   Default = '$fresh'(Value)
    ->  State = State0
    ;   Default == '$some'
    ->  unnamed_value(Unknown, Value, State0, State)
    ;   Value = Default,
        State = State0
    ).

unnamed_value(Unknown, Value, Next0-Hints, Next-Hints) :-
    Unknown = unknown{domain:Domain, watch:watch{tests:Tests, equalities:Equalities}},
    (   Equalities == [],
        \+ tested_constants(Tests, ['$number']),
        Value = yes,
        Next = Next0
    ;   between(Next0, inf, Value),
        Next is Value + 1
    ),
    domain_allows(Domain, Value),
    \+ ( tested_constants(Tests, Constants), memberchk(Value, Constants) ),
    !.

model_pairs([], _, [], State, State).
model_pairs([Name-Part|Parts], Path, Pairs, State0, State) :-
    Part = unknown{value:Known, domain:Domain, missing:Absence},
    arg(1, Absence, Missing),
    (   Missing == 0
    ->  Pairs = [Name-Value|More],
        model_value(Part, [Name|Path], Value, State0, State1)
    ;   Pairs = More,
        (   var(Known),
            Domain = in([Only]),
            fits_alone(Absence)
        ->  model_hints(Only, [Name|Path], State0, State1)
        ;   State1 = State0
        )
    ),
    model_pairs(Parts, Path, More, State1, State).

fits_alone(Absence) :-
    input_size(Before),
    \+ \+ ( set_truth(Absence, 0),
            input_size(After),
            After =:= Before + 1
          ).

model_hints(Only, Reversed, Next-Hints0, Next-Hints) :-
    (   Only \== '$struct',
        Only \== '$cons',
        Only \== '$set',
        atomic(Only)
    ->  reverse(Reversed, Path),
        Hints0 = [Path-put(Only)|Hints]
    ;   Hints = Hints0
    ).

model_items(List, Index, Path, Items, State0, State) :-
    (   List = unknown{domain:in(['$cons']), parts:Parts},
        surely_given(List)
    ->  get_dict('$head', Parts, Head),
        Items = [Item|More],
        model_value(Head, [Index|Path], Item, State0, State1),
        (   get_dict('$tail', Parts, Tail)
        ->  Next is Index + 1,
            model_items(Tail, Next, Path, More, State1, State)
        ;   More = [],
            State = State1
        )
    ;   Items = [],
        State = State0
    ).
