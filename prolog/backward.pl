:- encoding(utf8).
:- module(elvex_backward,
          [ parse_symbol/7              % +Search, +Symbol, +From, +To, +Above, +Inherited, -Syn
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(backbone).
:- use_module(backward_patterns).
:- use_module(backward_values).
:- use_module(backward_words, [parse_word/7]).
:- use_module(gates).
:- use_module(outlines, [value_outline/2]).
:- use_module(searches).
:- use_module(symbolic).
:- set_prolog_flag(optimise, true).

/** <module> Running the rules on an unknown input, along the chart

The rules run forwards, as in generation, but on the values of symbolic.pl. An `if` whose condition
is not known yet runs both ways, and its tests and assignments hold under that condition. So the
search only branches on rules, on the places of children, and on entries.

The compiler gives each rule a backward_guard(Rule, Plan) and a backward_plan(Rule, Plan). A plan
is a list of

  - step(Waits, Writes, Action), which is dropped unless the slots in Waits have a value;
  - child(Position, Down, Up), with the names of its two slots;
  - fork(Flag, Then, Else): two plans for the rest of the rule, by the outcome of an `if`.

Slots are a dict of b(Bound, Value), where the truth Bound says that the slot was assigned. The
slot of an `if`, its flag, holds the truth of the condition.
*/

%!  parse_symbol(+Search, +Symbol, +From, +To, +Above, +Inherited, -Synthesized) is nondet.
%
%   The phrase Symbol spans these positions. Above has the Symbol-Rule of each caller that spans
%   the same.

parse_symbol(Search, Symbol, From, To, Above, Inherited, Synthesized) :-
    search_part(backbone, Search, Backbone),
    backbone_rules(Backbone, Symbol, From, To, Rules),
    parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized).

parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized) :-
    search_part(facts, Search, Facts),
    call_key(Search, From, To, Inherited, Key),
    member(rule(Rule, Weight, Order, Splits), Rules),
    \+ presumed_to_fail(Search, Key, Rule),
    Use = use(Search, Rule, Splits, From, To, [Symbol-Rule|Above], uses(0)),
    Facts:backward_guard(Rule, Guard),
    run_plan(Guard, Use, 1, slots{'↑':b(1, Inherited)}, Slots0),
    enter_rule(Search, Rule, Weight, Symbol, Above),
    Facts:backward_plan(Rule, Plan),
    search_part(cuts, Search, Cuts),
    (   run_plan(Plan, Use, 1, Slots0, Slots)
    *-> note_success(Search, Key, Rule)
    ;   search_part(cuts, Search, Cuts),
        note_failure(Search, Key, Rule),
        fail
    ),
    (   Order == stated
    ->  written_unless_ordered(Use, Slots)
    ;   true
    ),
    arg(7, Use, Uses),
    count_up(Uses, _),
    (   get_dict('⇑', Slots, b(Bound, Value))
    ->  value_if(Bound, Value, fs(fs{}, '$none'), Synthesized)
    ;   Synthesized = fs(fs{}, '$none')
    ).

call_key(Search, From, To, Inherited, Key) :-
    search_part(failures, Search, Failures),
    (   Failures \== none,
        search_part(steps, Search, Steps),
        Steps > 60,
        value_outline(Inherited, Outline)
    ->  (   trie_lookup(Failures, call(From, To, Outline), Key)
        ->  true
        ;   search_part(calls, Search, Key),
            Next is Key + 1,
            nb_set_dict(calls, Search, Next),
            trie_insert(Failures, call(From, To, Outline), Key)
        )
    ;   Key = none
    ).

%   The truth Path says that the plan is being run.

run_plan([], _, _, Slots, Slots).
run_plan([Item|Plan], Use, Path, Slots0, Slots) :-
    run_item(Item, Use, Path, Slots0, Slots1),
    run_plan(Plan, Use, Path, Slots1, Slots).

run_item(step(Waits, Writes, Action), Use, Path, Slots0, Slots) :-
    slots_bound(Waits, Slots0, 1, Ready),
    (   Ready == 1
    ->  run_action(Action, Use, Path, Slots0, Slots)
    ;   Ready == 0
    ->  Slots = Slots0
    ;   truth_and(Path, Ready, Inner),
        run_action(Action, Use, Inner, Slots0, Done),
        merge_slots(Writes, Ready, Done, Slots0, Slots)
    ).
run_item(child(Position, Down, Up), Use, _, Slots0, Slots) :-
    placed_kid(Use, Position, Kid),
    (   Kid = kid(_, Symbol, From, To)
    ->  get_dict(Down, Slots0, b(Bound, Given)),
        set_truth(Bound, 1),
        require_among(1, Given, ['$struct']),
        value_now(Given, Inherited),
        Use = use(Search, _, _, Start, End, Callers, _),
        search_part(backbone, Search, Backbone),
        (   backbone_rules(Backbone, Symbol, From, To, Rules)
        ->  (   From == Start,
                To == End
            ->  Above = Callers
            ;   Above = []
            ),
            choose_sources(Inherited),
            parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized)
        ;   parse_word(Use, Slots0, Symbol, From, To, Inherited, Synthesized)
        ),
        put_dict(Up, Slots0, b(1, Synthesized), Slots)
    ;   Slots = Slots0
    ).
run_item(fork(Flag, Then, Else), Use, Path, Slots0, Slots) :-
    (   get_dict(Flag, Slots0, b(Bound, Condition))
    ->  truth_and(Bound, Condition, Taken)
    ;   Taken = 0
    ),
    (   set_truth(Taken, 1),
        run_plan(Then, Use, Path, Slots0, Slots)
    ;   set_truth(Taken, 0),
        run_plan(Else, Use, Path, Slots0, Slots)
    ).

%   If many parses of a child have not completed its rule, the fault is probably in a later child.

parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized) :-
    Use = use(Search, _, _, _, _, _, Uses),
    arg(1, Uses, Before),
    Parses = parses(0),
    parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized),
    count_up(Parses, Count),
    (   From < To,
        arg(1, Uses, Before),
        gives_up(Search, Count)
    ->  !,
        fail
    ;   true
    ).

count_up(Counter, Count) :-
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count).

slots_bound([], _, Ready, Ready).
slots_bound([Slot|Waits], Slots, Ready0, Ready) :-
    (   get_dict(Slot, Slots, b(Bound, _))
    ->  (   Bound == 1
        ->  slots_bound(Waits, Slots, Ready0, Ready)
        ;   truth_and(Ready0, Bound, Ready1),
            slots_bound(Waits, Slots, Ready1, Ready)
        )
    ;   Ready = 0
    ).

run_action(match(Mode, Pattern, Subject), Use, Path, Slots0, Slots) :-
    symbolic_result(Subject, Use, Slots0, Value),
    match_pattern(Pattern, Value, Mode, Use, required(Path), _, Slots0, Slots).
run_action(split(Pattern, Subject), Use, Path, Slots0, Slots) :-
    run_action(match(guard, Pattern, Subject), Use, Path, Slots0, Slots).
run_action(attest(Condition), Use, Path, Slots, Slots) :-
    symbolic_test(Condition, Use, Slots, Truth),
    require_truth(Path, Truth).
run_action(set(Slot, Expression), Use, _, Slots0, Slots) :-
    symbolic_result(Expression, Use, Slots0, Value),
    put_dict(Slot, Slots0, b(1, Value), Slots).
run_action(give(Slot, Expression), Use, Path, Slots0, Slots) :-
    symbolic_result(Expression, Use, Slots0, Value),
    require_among(Path, Value, ['$struct']),
    put_dict(Slot, Slots0, b(1, Value), Slots).
run_action(note(Flag, Condition), Use, _, Slots0, Slots) :-
    symbolic_test(Condition, Use, Slots0, Truth),
    put_dict(Flag, Slots0, b(1, Truth), Slots).
run_action(branch(Flag, Writes, Then, Else), Use, Path, Slots0, Slots) :-
    get_dict(Flag, Slots0, b(_, Noted)),
    truth_now(Noted, Condition),
    (   Condition == 1
    ->  run_plan(Then, Use, Path, Slots0, Slots)
    ;   Condition == 0
    ->  run_plan(Else, Use, Path, Slots0, Slots)
    ;   run_branch(Then, Use, Path, Condition, Slots0, IfSo),
        truth_not(Condition, Opposite),
        run_branch(Else, Use, Path, Opposite, Slots0, IfNot),
        merge_slots(Writes, Condition, IfSo, IfNot, Slots)
    ).
run_action(foreach(Slot, Items, Writes, Body), Use, Path, Slots0, Slots) :-
    symbolic_result(Items, Use, Slots0, List),
    require_among(Path, List, ['$cons', []]),
    arg(1, Use, Search),
    search_part(longest, Search, Longest),
    run_loop(Longest, List, loop(Slot, Writes, Body), Use, Path, Slots0, Slots).
run_action(order(Kind, Positions), Use, Path, Slots0, Slots) :-
    chosen_split(Use, Split),
    (   split_obeys(Kind, Positions, Split)
    ->  true
    ;   set_truth(Path, 0)
    ),
    put_dict(order, Slots0, b(1, yes), Slots).

run_branch(Plan, Use, Path, Condition, Slots0, Slots) :-
    (   Plan \== [],
        truth_and(Path, Condition, Inner),
        Inner \== 0
    ->  run_plan(Plan, Use, Inner, Slots0, Slots)
    ;   Slots = Slots0
    ).

%   A list of the input is given at most as many items as the text has words.

run_loop(Left, List, Loop, Use, Path, Slots0, Slots) :-
    value_among(List, ['$cons'], More),
    (   More == 0
    ->  Slots = Slots0
    ;   More \== 1,
        Left =< 0
    ->  truth_not(More, Ends),
        require_truth(Path, Ends),
        Slots = Slots0
    ;   Loop = loop(Slot, Writes, Body),
        value_part(List, '$head', Item),
        value_part(List, '$tail', Tail),
        put_dict(Slot, Slots0, b(1, Item), Slots1),
        run_branch(Body, Use, Path, More, Slots1, Slots2),
        merge_slots(Writes, More, Slots2, Slots0, Slots3),
        Fewer is Left - 1,
        run_loop(Fewer, Tail, Loop, Use, Path, Slots3, Slots)
    ).

merge_slots([], _, _, Slots, Slots).
merge_slots([Slot|Writes], Condition, IfSo, Slots0, Slots) :-
    (   get_dict(Slot, IfSo, b(ThenBound, Then))
    ->  (   get_dict(Slot, Slots0, b(ElseBound, Else))
        ->  truth_if(Condition, ThenBound, ElseBound, Bound),
            (   sub_atom(Slot, 0, _, _, ?)
            ->  truth_if(Condition, Then, Else, Value)
            ;   value_if(Condition, Then, Else, Value)
            )
        ;   truth_and(Condition, ThenBound, Bound),
            Value = Then
        ),
        put_dict(Slot, Slots0, b(Bound, Value), Slots1)
    ;   get_dict(Slot, Slots0, b(ElseBound, Else))
    ->  truth_if(Condition, 0, ElseBound, Bound),
        put_dict(Slot, Slots0, b(Bound, Else), Slots1)
    ;   Slots1 = Slots0
    ),
    merge_slots(Writes, Condition, IfSo, Slots1, Slots).

%   The splits of a rule are told apart only when a child or a test needs it, so that they share
%   the work before.

placed_kid(Use, Position, Kid) :-
    arg(3, Use, Splits),
    (   Splits = [Split]
    ->  arg(Position, Split, Kid)
    ;   sort(Position, @=<, Splits, Sorted),
        split_group(Sorted, Position, Kid, Group),
        setarg(3, Use, Group)
    ).

split_group([Split|Splits], Position, Kid, Group) :-
    arg(Position, Split, First),
    same_kid(Splits, Position, First, Same, Others),
    (   Kid = First,
        Group = [Split|Same]
    ;   split_group(Others, Position, Kid, Group)
    ).

same_kid(Splits, Position, Kid, Same, Others) :-
    (   Splits = [Split|Later],
        arg(Position, Split, Kid)
    ->  Same = [Split|More],
        same_kid(Later, Position, Kid, More, Others)
    ;   Same = [],
        Others = Splits
    ).

chosen_split(Use, Split) :-
    arg(3, Use, Splits),
    member(Split, Splits),
    setarg(3, Use, [Split]).

written_unless_ordered(Use, Slots) :-
    chosen_split(Use, Split),
    findall(Position, arg(Position, Split, _), Positions),
    (   split_obeys(chain, Positions, Split)
    ->  true
    ;   get_dict(order, Slots, b(Ordered, _)),
        set_truth(Ordered, 1)
    ).

%   An order by value is left to the confirmation.

split_obeys(Kind, Positions, Split) :-
    findall(From, ( member(Position, Positions), worded_start(Split, Position, From) ), Starts),
    (   Kind == chain
    ->  msort(Starts, Starts)
    ;   Kind == first
    ->  \+ ( member(From, Starts), worded_start(Split, _, Other), Other < From )
    ;   Kind == last
    ->  \+ ( member(From, Starts), worded_start(Split, _, Other), Other > From )
    ;   true
    ).

worded_start(Split, Position, From) :-
    arg(Position, Split, kid(_, _, From, To)),
    From < To.
