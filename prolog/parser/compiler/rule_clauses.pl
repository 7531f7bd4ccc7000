:- encoding(utf8).
:- module(elvex_rule_clauses,
          [ plan_clause/3               % +Module, +Facts, -Clause
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../../core/records').
:- use_module(dataflow).
:- use_module(daughter_goals).
:- use_module(partial_evaluation).
:- use_module(pattern_goals, [pattern_tests//6]).
:- use_module(environment).
:- use_module(expression_goals).
:- use_module(goal_ordering, [phrase_item/2, tactical_plan/3]).

/** <module> The clauses that run a rule on an unknown input

The compiler gives each rule a backward_guard(Rule, Plan) and a backward_plan(Rule, Plan). A plan
is a list of

  - step(Waits, Writes, Action), which is dropped unless the slots in Waits have a value;
  - child(Position, Down, Up), with the names of its two slots;
  - fork(Test, Then, Else): two plans for the rest of the rule, where its order depends on Test.

goal_ordering.pl adds items of its own, and environment.pl describes the slots.

An `if` whose condition is not known yet runs both ways, and its tests hold under that condition.
A Place is the record of environment.pl, whose `path` is that condition.
*/

%!  plan_clause(+Module, +Facts, -Clause) is nondet.
%
%   Clause is one of backward_rule(Rule, Use, Inherited, Synthesized), or of the body of a loop.

plan_clause(Module, Facts, Clause) :-
    Facts:backward_rules(_, Shapes),
    member(Shape, Shapes),
    once(rule_clause(compiling(Module, Facts, Shape, Loops), Own)),
    once(length(Loops, _)),
    member(Clause, [Own|Loops]).

rule_clause(Rule, Clause) :-
    Rule = compiling{facts:Facts, shape:Shape},
    Shape = shape{rule:Number},
    Facts:backward_guard(Number, Guard),
    tactical_plan(Facts, Shape, Plan),
    start_dataflow,
    inherited_node(Inherited, Up),
    Place = place(Rule, Use, 1),
    plan_steps(Guard, Place, slots{'↑':b(1, Up)}, Slots, Steps, [enter_use(Use)|Later]),
    final_steps(Plan, Place, Slots, Synthesized, Later, []),
    dataflow_clause(backward_rule(Number, Use, Inherited, Synthesized), Steps, Clause).

final_steps([], Place, Slots, Synthesized) -->
    { Place = place{rule:compiling{shape:shape{order:Order}}, use:Use} },
    (   { Order == stated }
    ->  { slot_bound(order, Slots, Ordered) },
        [written_unless_ordered(Use, Ordered)]
    ;   []
    ),
    { structure_node([], '$none', Empty),
      expression_node(slot('⇑'), Place, Slots, Value),
      slot_bound('⇑', Slots, Bound),
      if_node(value, Bound, Value, Empty, Result)
    },
    [Synthesized = Result].
final_steps([Item|Plan], Place, Slots0, Synthesized) -->
    (   { Item = fork(Test, Then, Else) }
    ->  { condition_node(Test, Place, Slots0, Taken),
          required_steps(1, Taken, 1, Thens, IfSo),
          final_steps(Then, Place, Slots0, Synthesized, IfSo, []),
          required_steps(1, Taken, 0, Elses, IfNot),
          final_steps(Else, Place, Slots0, Synthesized, IfNot, [])
        },
        [either(_, Thens, _, Elses)]
    ;   plan_steps([Item], Place, Slots0, Slots),
        final_steps(Plan, Place, Slots, Synthesized)
    ).

plan_steps([], _, Slots, Slots) -->
    [].
plan_steps([Item|Plan], Place, Slots0, Slots) -->
    item_steps(Item, Place, Slots0, Slots1),
    plan_steps(Plan, Place, Slots1, Slots).

item_steps(step([], _, Action), Place, Slots0, Slots) -->
    !,
    action_steps(Action, Place, Slots0, Slots).
item_steps(step([Slot|Waits], Writes, Action), Place, Slots0, Slots) -->
    { slot_bound(Slot, Slots0, Bound) },
    conditional_steps(Bound, [step(Waits, Writes, Action)], [], Writes, Place, Slots0, Slots).
item_steps(child(Position, Down, Up), Place, Slots0, Slots) -->
    { Place = place{rule:compiling{shape:shape{terms:Terms}}},
      nth1(Position, Terms, term(_, Need, Symbols)),
      put_dict(Up, Slots0, b(Present, Synthesized), Slots)
    },
    (   { Need == required }
    ->  { Present = 1 },
        daughter_steps(Position, Symbols, Down, Place, Slots0, Synthesized)
    ;   { condition_node(present(Position, _), Place, Slots0, Present),
          slots_given(Slots0, Present, 1, Given),
          daughter_steps(Position, Symbols, Down, Place, Given, Synthesized, Steps, [])
        },
        branch_steps(Present, Steps, [Synthesized = '$none'])
    ).
item_steps(assume(Position, Down, Up, Pending), Place, Slots0, Slots) -->
    inherited_steps(Down, Place, Slots0, Inherited),
    { Place = place{use:Use},
      put_dict(Up, Slots0, b(1, Synthesized), Slots)
    },
    [assume_daughter(Use, Position, Inherited, Synthesized, Pending)].
item_steps(settle(Pending), _, Slots, Slots) -->
    [settle_daughter(Pending)].
item_steps(lookahead([First|Later]), Place, Slots, Slots) -->
    { wild_result(First, Place, Slots, Supposed),
      lookahead_steps(Later, Place, Supposed, Steps, []),
      First = child(Position, _, _),
      Place = place{use:Use}
    },
    (   { Steps == [] }
    ->  []
    ;   [start_lookahead(Use, Position, Real), unless(Real == 0, _, Steps)]
    ).

%   The plan is followed for its values alone.

lookahead_steps([], _, _) -->
    [].
lookahead_steps([Item|Plan], Place, Slots0) -->
    (   { Item = step(_, _, _) }
    ->  { item_steps(Item, Place, Slots0, Slots, _, []) },
        lookahead_steps(Plan, Place, Slots)
    ;   { Item = child(Position, Down, _) }
    ->  (   { Place = place{rule:compiling{facts:Facts, shape:shape{terms:Terms}}, use:Use},
              phrase_item(Facts-Terms, Item),
              get_dict(Down, Slots0, b(_, Given)),
              preview_node(Given, Preview),
              Preview \== unknown
            }
        ->  [look_ahead(Use, Position, Preview)]
        ;   []
        ),
        { wild_result(Item, Place, Slots0, Slots) },
        lookahead_steps(Plan, Place, Slots)
    ;   []
    ).

action_steps(match(Mode, Pattern, Subject), Place, Slots0, Slots) -->
    { expression_node(Subject, Place, Slots0, Value),
      pattern_tests(Pattern, Value, Mode, Place, Slots0, Slots, Tests, []),
      keysort(Tests, Sorted),
      Place = place{path:Path}
    },
    test_steps(Sorted, Path).
action_steps(inexact, place{use:Use}, Slots, Slots) -->
    [note_inexact(Use, "the order of the statements")].
action_steps(attest(Condition), Place, Slots, Slots) -->
    { condition_node(Condition, Place, Slots, Truth),
      Place = place{path:Path}
    },
    required_steps(Path, Truth, 1).
action_steps(set(Slot, Expression), Place, Slots0, Slots) -->
    { expression_node(Expression, Place, Slots0, Value),
      put_dict(Slot, Slots0, b(1, Value), Slots)
    }.
action_steps(give(Slot, Expression), Place, Slots0, Slots) -->
    action_steps(set(Slot, Expression), Place, Slots0, Slots),
    { get_dict(Slot, Slots, b(_, Value)),
      Place = place{path:Path}
    },
    structure_steps(Path, Value).
action_steps(note(Flag, Condition), Place, Slots0, Slots) -->
    { condition_node(Condition, Place, Slots0, Truth),
      put_dict(Flag, Slots0, b(1, Truth), Slots)
    }.
action_steps(branch(Flag, Writes, Then, Else), Place, Slots0, Slots) -->
    { get_dict(Flag, Slots0, b(_, Condition)) },
    conditional_steps(Condition, Then, Else, Writes, Place, Slots0, Slots).
action_steps(order(Kind, Positions), place{use:Use, path:Path}, Slots0, Slots) -->
    [order_obeyed(Use, Kind, Positions, Path)],
    { put_dict(order, Slots0, b(1, yes), Slots) }.
action_steps(foreach(Slot, Items, Writes, Body), Place, Slots0, Slots) -->
    { expression_node(Items, Place, Slots0, List),
      among_node(List, 0, 0, ['$cons', []], Truth),
      Place = place(Rule, Use, Path),
      dict_pairs(Slots0, _, Outer),
      carried_slots(Writes, Slots0, Before),
      loop_clause(Rule, Slot, Outer, Writes, Body, Name),
      call_node(loop_result, [Use, Path, Name, List, Outer, Before], After),
      loop_slots(Writes, After, Slots0, Slots1),
      put_dict(Slot, Slots1, b(0, '$none'), Slots)
    },
    required_steps(Path, Truth, 1),
    [needs(After)].

test_steps([], _) -->
    [].
test_steps([_-Test|Tests], Path) -->
    (   { Test = holds(Truth) }
    ->  required_steps(Path, Truth, 1)
    ;   { Test = source(Value),
          \+ node_definition(Value, inherited(_, _)),
          \+ node_definition(Value, without(_, _))
        }
    ->  [(   ( Value = unknown{} ; Value = fs(_, '$none', _) ; atomic(Value) )
         ->  true
         ;   choose_source(Path, Value)
         )]
    ;   []
    ),
    test_steps(Tests, Path).

conditional_steps(Condition, Then, Else, Writes, Place, Slots0, Slots) -->
    (   { integer(Condition) }
    ->  { Condition == 1 -> Plan = Then ; Plan = Else },
        plan_steps(Plan, Place, Slots0, Slots)
    ;   { node_definition(Condition, not(Opposite)) }
    ->  conditional_steps(Opposite, Else, Then, Writes, Place, Slots0, Slots)
    ;   { branch_plan(Then, Condition, 1, Place, Slots0, IfSo, Thens),
          branch_plan(Else, Condition, 0, Place, Slots0, IfNot, Elses),
          merged_slots(Writes, Condition, IfSo, IfNot, Slots0, Slots)
        },
        branch_steps(Condition, Thens, Elses)
    ).

branch_plan(Plan, Condition, Bit, place(Rule, Use, Path), Slots0, Slots, Steps) :-
    ( Bit == 1 -> Taken = Condition ; not_node(Condition, Taken) ),
    and_node(Path, Taken, Inner),
    slots_given(Slots0, Condition, Bit, Given),
    plan_steps(Plan, place(Rule, Use, Inner), Given, Slots, Steps, []).

%   The body of a loop is backward_loop(Name, Use, Path, Item, Outer, Before, After). Outer has the
%   slots around the loop, and the last two are as carried_slots/3 gives them.

loop_clause(Rule, Slot, Outer, Writes, Body, Name) :-
    Rule = compiling{shape:shape{rule:Number}, loops:Loops},
    variant_sha1(Number-Slot-Body, Name),
    findall(Clause,
            ( findall(Own-b(_, _), member(Own-_, Outer), Around),
              dict_pairs(Slots0, slots, Around),
              findall(Written-b(_, _), member(Written, Writes), Changing),
              put_dict(Changing, Slots0, Slots1),
              carried_slots(Writes, Slots1, Before),
              put_dict(Slot, Slots1, b(1, Item), Slots2),
              start_dataflow,
              Inside = compiling{loops:Nested},
              once(loop_body(Rule, Inside, Body, Use, Path, Slots2, Slots, Steps, [Last = After])),
              carried_slots(Writes, Slots, After),
              dataflow_clause(backward_loop(Name, Use, Path, Item, Around, Before, Last), Steps,
                              Outermost),
              once(length(Nested, _)),
              member(Clause, [Outermost|Nested])
            ),
            Clauses),
    gather_clauses(Clauses, Loops).

loop_body(compiling{module:Module, facts:Facts, shape:Shape}, Inside, Body, Use, Path, Slots0,
          Slots) -->
    { Inside = compiling{module:Module, facts:Facts, shape:Shape} },
    plan_steps(Body, place(Inside, Use, Path), Slots0, Slots).

gather_clauses([], _).
gather_clauses([Clause|Clauses], Loops) :-
    (   var(Loops)
    ->  Loops = [Clause|Later],
        gather_clauses(Clauses, Later)
    ;   Loops = [_|Later],
        gather_clauses([Clause|Clauses], Later)
    ).
