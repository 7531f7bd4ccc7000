:- module(elvex_environment,
          [ slot_bound/3,               % +Slot, +Slots, -Bound
            slots_given/4,              % +Slots, +Condition, +Bit, -Given
            merged_slots/6,             % +Writes, +Condition, +IfSo, +IfNot, +Before, -After
            carried_slots/3,            % +Writes, +Slots, -Carried
            loop_slots/4                % +Writes, +Carried, +Before, -After
          ]).
:- use_module('../../core/records').
:- use_module(partial_evaluation, [call_node/3, given_node/4, if_node/5]).

/** <module> What a rule has assigned so far, through branches and loops

Slots are a dict of b(Bound, Value), where the truth Bound says that the slot was assigned. The
slot of an `if`, its flag, holds the truth of the condition. All these are nodes of
partial_evaluation.pl.

A `place` says where a step stands. Its `path` is the truth that the step is being run, its `use` is
that of rule_use.pl, and its `rule` is a `compiling`: the grammar's `module` and `facts`, the rule's
`shape`, and the open list `loops`, which gathers the clauses of its loops.
*/

:- record(place(rule, use, path)).
:- record(compiling(module, facts, shape, loops)).

%!  slot_bound(+Slot, +Slots, -Bound) is det.

slot_bound(Slot, Slots, Bound) :-
    ( get_dict(Slot, Slots, b(Own, _)) -> Bound = Own ; Bound = 0 ).

%!  slots_given(+Slots, +Condition, +Bit, -Given) is det.
%
%   Given are the Slots inside a branch.

slots_given(Slots0, Condition, Bit, Slots) :-
    dict_pairs(Slots0, Tag, Pairs0),
    pairs_given(Pairs0, Condition, Bit, Pairs),
    dict_pairs(Slots, Tag, Pairs).

pairs_given([], _, _, []).
pairs_given([Slot-b(Bound0, Value0)|Pairs0], Condition, Bit, Pairs) :-
    given_node(Bound0, Condition, Bit, Bound),
    given_node(Value0, Condition, Bit, Value),
    ( Bound == 0 -> Pairs = More ; Pairs = [Slot-b(Bound, Value)|More] ),
    pairs_given(Pairs0, Condition, Bit, More).

%!  merged_slots(+Writes, +Condition, +IfSo, +IfNot, +Before, -After) is det.

merged_slots([], _, _, _, Slots, Slots).
merged_slots([Slot|Writes], Condition, IfSo, IfNot, Slots0, Slots) :-
    slot_bound(Slot, IfSo, ThenBound),
    slot_bound(Slot, IfNot, ElseBound),
    if_node(truth, Condition, ThenBound, ElseBound, Bound),
    (   get_dict(Slot, IfSo, b(_, Then))
    ->  ( get_dict(Slot, IfNot, b(_, Else)) -> true ; Else = Then ),
        slot_kind(Slot, Kind),
        if_node(Kind, Condition, Then, Else, Value),
        put_dict(Slot, Slots0, b(Bound, Value), Slots1)
    ;   get_dict(Slot, IfNot, b(_, Value))
    ->  put_dict(Slot, Slots0, b(Bound, Value), Slots1)
    ;   Slots1 = Slots0
    ),
    merged_slots(Writes, Condition, IfSo, IfNot, Slots1, Slots).

slot_kind(Slot, Kind) :-
    ( sub_atom(Slot, 0, _, _, ?) -> Kind = truth ; Kind = value ).

%!  carried_slots(+Writes, +Slots, -Carried) is det.
%
%   Carried has a slot(Kind, Bound, Value) for each slot that a loop writes.

carried_slots([], _, []).
carried_slots([Slot|Writes], Slots, [slot(Kind, Bound, Value)|Carried]) :-
    slot_kind(Slot, Kind),
    (   get_dict(Slot, Slots, b(Bound, Value))
    ->  true
    ;   Bound = 0,
        ( Kind == truth -> Value = 0 ; Value = '$none' )
    ),
    carried_slots(Writes, Slots, Carried).

%!  loop_slots(+Writes, +Carried, +Before, -After) is det.
%
%   Carried is the node for the list that the loop leaves.

loop_slots([], _, Slots, Slots).
loop_slots([Slot|Writes], Carried, Slots0, Slots) :-
    call_node(arg, [1, Carried], First),
    call_node(arg, [2, Carried], Others),
    call_node(arg, [2, First], Bound),
    call_node(arg, [3, First], Value),
    put_dict(Slot, Slots0, b(Bound, Value), Slots1),
    loop_slots(Writes, Others, Slots1, Slots).
