:- encoding(utf8).
:- module(elvex_plan_clauses,
          [ plan_clause/3               % +Module, +Facts, -Clause
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(dataflow).
:- use_module(plan_nodes).
:- use_module(plan_values).
:- use_module(spelt_entries, [template_entry/4]).
:- use_module(tactics, [phrase_item/2, tactical_plan/3]).

/** <module> The clauses that run a rule on an unknown input

The compiler gives each rule a backward_guard(Rule, Plan) and a backward_plan(Rule, Plan). A plan
is a list of

  - step(Waits, Writes, Action), which is dropped unless the slots in Waits have a value;
  - child(Position, Down, Up), with the names of its two slots;
  - fork(Flag, Then, Else): two plans for the rest of the rule, by the outcome of an `if`.

Slots are a dict of b(Bound, Value), where the truth Bound says that the slot was assigned. The
slot of an `if`, its flag, holds the truth of the condition. All these are nodes of plan_nodes.pl.

An `if` whose condition is not known yet runs both ways, and its tests hold under that condition.
So a Place is place(rule(Module, Facts, Shape, Loops), Use, Path): the truth Path says that the
plan is being run, Use is as in backward.pl, and the open list Loops gathers further clauses.
*/

%!  plan_clause(+Module, +Facts, -Clause) is nondet.
%
%   Clause is one of backward_rule(Rule, Use, Inherited, Synthesized), or of the body of a loop.

plan_clause(Module, Facts, Clause) :-
    Facts:backward_rules(_, Shapes),
    member(Shape, Shapes),
    once(rule_clause(rule(Module, Facts, Shape, Loops), Own)),
    once(length(Loops, _)),
    member(Clause, [Own|Loops]).

rule_clause(Rule, Clause) :-
    Rule = rule(_, Facts, Shape, _),
    arg(1, Shape, Number),
    Facts:backward_guard(Number, Guard),
    tactical_plan(Facts, Shape, Plan),
    start_dataflow,
    inherited_node(Inherited, Up),
    Place = place(Rule, Use, 1),
    plan_steps(Guard, Place, slots{'↑':b(1, Up)}, Slots, Steps, [enter_use(Use)|Later]),
    final_steps(Plan, Place, Slots, Synthesized, Later, []),
    dataflow_clause(backward_rule(Number, Use, Inherited, Synthesized), Steps, Clause).

final_steps([], Place, Slots, Synthesized) -->
    { Place = place(rule(_, _, shape(_, _, _, Order, _), _), Use, _) },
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
    (   { Item = fork(Flag, Then, Else) }
    ->  { ( get_dict(Flag, Slots0, b(Bound, Noted)) -> and_node(Bound, Noted, Taken) ; Taken = 0 ),
          required_steps(1, Taken, 1, Thens, IfSo),
          final_steps(Then, Place, Slots0, Synthesized, IfSo, []),
          required_steps(1, Taken, 0, Elses, IfNot),
          final_steps(Else, Place, Slots0, Synthesized, IfNot, [])
        },
        [either(_, Thens, _, Elses)]
    ;   plan_steps([Item], Place, Slots0, Slots),
        final_steps(Plan, Place, Slots, Synthesized)
    ).

slot_bound(Slot, Slots, Bound) :-
    ( get_dict(Slot, Slots, b(Own, _)) -> Bound = Own ; Bound = 0 ).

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
    { Place = place(rule(_, _, shape(_, _, _, _, Terms), _), _, _),
      nth1(Position, Terms, term(_, Need, Symbols)),
      put_dict(Up, Slots0, b(Present, Synthesized), Slots)
    },
    (   { Need == required }
    ->  { Present = 1 },
        kid_steps(Position, Symbols, Down, Place, Slots0, Synthesized)
    ;   { condition_node(present(Position, _), Place, Slots0, Present),
          slots_given(Slots0, Present, 1, Given),
          kid_steps(Position, Symbols, Down, Place, Given, Synthesized, Steps, [])
        },
        branch_steps(Present, Steps, [Synthesized = '$none'])
    ).
item_steps(assume(Position, Down, Up, Pending), Place, Slots0, Slots) -->
    inherited_steps(Down, Place, Slots0, Inherited),
    { Place = place(_, Use, _),
      put_dict(Up, Slots0, b(1, Synthesized), Slots)
    },
    [assume_kid(Use, Position, Inherited, Synthesized, Pending)].
item_steps(settle(Pending), _, Slots, Slots) -->
    [settle_kid(Pending)].
item_steps(scout([First|Later]), Place, Slots, Slots) -->
    { wild_result(First, Place, Slots, Supposed),
      scout_steps(Later, Place, Supposed, Steps, []),
      Place = place(_, Use, _)
    },
    (   { Steps == [] }
    ->  []
    ;   [start_scouting(Use, Real), unless(Real == 0, _, Steps)]
    ).

%   The plan is followed for its values alone.

scout_steps([], _, _) -->
    [].
scout_steps([Item|Plan], Place, Slots0) -->
    (   { Item = step(_, _, _) }
    ->  { item_steps(Item, Place, Slots0, Slots, _, []) },
        scout_steps(Plan, Place, Slots)
    ;   { Item = child(Position, Down, _) }
    ->  (   { Place = place(rule(_, Facts, shape(_, _, _, _, Terms), _), Use, _),
              phrase_item(Facts-Terms, Item),
              get_dict(Down, Slots0, b(_, Given)),
              preview_node(Given, Preview),
              Preview \== unknown
            }
        ->  [scout_kid(Use, Position, Preview)]
        ;   []
        ),
        { wild_result(Item, Place, Slots0, Slots) },
        scout_steps(Plan, Place, Slots)
    ;   []
    ).

wild_result(child(Position, _, Up), Place, Slots0, Slots) :-
    Place = place(rule(_, _, shape(_, _, _, _, Terms), _), _, _),
    (   memberchk(term(Position, required, _), Terms)
    ->  Present = 1
    ;   condition_node(present(Position, _), Place, Slots0, Present)
    ),
    shared_node(wild(Position), [Wild = wild([], _)], Wild),
    put_dict(Up, Slots0, b(Present, Wild), Slots).

preview_node(Given, Preview) :-
    (   mostly_wild(Given)
    ->  Preview = unknown
    ;   node_definition(Given, if(Condition, Then, Else))
    ->  preview_node(Then, IfSo),
        preview_node(Else, IfNot),
        if_node(value, Condition, IfSo, IfNot, Preview)
    ;   Preview = Given
    ).

mostly_wild(Node) :-
    node_definition(Node, Definition),
    (   Definition = wild(_)
    ;   (   Definition = nil_default(Inner)
        ;   Definition = call(value_feature, [Inner, _])
        ;   Definition = call(value_union, Operands),
            member(Inner, Operands)
        ),
        mostly_wild(Inner)
    ),
    !.

inherited_steps(Down, Place, Slots, Inherited) -->
    { slot_bound(Down, Slots, Bound),
      expression_node(slot(Down), Place, Slots, Given)
    },
    required_steps(1, Bound, 1),
    (   { node_definition(Given, call(value_union, Operands)) }
    ->  { call_node(required_union, Operands, Inherited) }
    ;   { Inherited = Given },
        structure_steps(1, Given)
    ).

kid_steps(Position, Symbols, Down, Place, Slots, Synthesized) -->
    { Place = place(rule(Module, _, _, _), Use, _),
      (   member(Symbol, Symbols),
          ( Module:lexical_entry("FORM", Symbol, _, _, _, _, _)
          ; template_entry(Module, Symbol, _, _)
          )
      ->  dict_pairs(Slots, _, Pairs),
          variable_nodes(Pairs, Variables)
      ;   Variables = []
      )
    },
    inherited_steps(Down, Place, Slots, Inherited),
    [parse_kid(Use, Position, Inherited, Variables, Synthesized)].

%   The text of an entry may mention any variable of the rule.

variable_nodes([], []).
variable_nodes([Slot-b(Bound, Value)|Pairs], Variables) :-
    (   atom_concat($, Name, Slot)
    ->  if_node(value, Bound, Value, '$none', Node),
        Variables = [Name-Node|More]
    ;   Variables = More
    ),
    variable_nodes(Pairs, More).

structure_steps(Path, Value) -->
    { among_node(Value, 0, 0, ['$struct'], Truth) },
    required_steps(Path, Truth, 1).

action_steps(match(Mode, Pattern, Subject), Place, Slots0, Slots) -->
    { expression_node(Subject, Place, Slots0, Value),
      pattern_tests(Pattern, Value, Mode, Place, Slots0, Slots, Tests, []),
      keysort(Tests, Sorted),
      Place = place(_, _, Path)
    },
    test_steps(Sorted, Path).
action_steps(split(Pattern, Subject), Place, Slots0, Slots) -->
    action_steps(match(guard, Pattern, Subject), Place, Slots0, Slots).
action_steps(attest(Condition), Place, Slots, Slots) -->
    { condition_node(Condition, Place, Slots, Truth),
      Place = place(_, _, Path)
    },
    required_steps(Path, Truth, 1).
action_steps(set(Slot, Expression), Place, Slots0, Slots) -->
    { expression_node(Expression, Place, Slots0, Value),
      put_dict(Slot, Slots0, b(1, Value), Slots)
    }.
action_steps(give(Slot, Expression), Place, Slots0, Slots) -->
    action_steps(set(Slot, Expression), Place, Slots0, Slots),
    { get_dict(Slot, Slots, b(_, Value)),
      Place = place(_, _, Path)
    },
    structure_steps(Path, Value).
action_steps(note(Flag, Condition), Place, Slots0, Slots) -->
    { condition_node(Condition, Place, Slots0, Truth),
      put_dict(Flag, Slots0, b(1, Truth), Slots)
    }.
action_steps(branch(Flag, Writes, Then, Else), Place, Slots0, Slots) -->
    { get_dict(Flag, Slots0, b(_, Condition)) },
    conditional_steps(Condition, Then, Else, Writes, Place, Slots0, Slots).
action_steps(order(Kind, Positions), place(_, Use, Path), Slots0, Slots) -->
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
      loop_slots(Writes, After, Slots0, Slots)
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
    ->  [( Value = u(_, _, _, _, _, _) -> true ; choose_source(Path, Value) )]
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

%   The body of a loop is backward_loop(Name, Use, Path, Item, Outer, Before, After). Outer has the
%   slots around the loop, and the last two a slot(Kind, Bound, Value) for each that it writes.

loop_clause(Rule, Slot, Outer, Writes, Body, Name) :-
    Rule = rule(_, _, shape(Number, _, _, _, _), Loops),
    variant_sha1(Number-Slot-Body, Name),
    findall(Clause,
            ( findall(Own-b(_, _), member(Own-_, Outer), Around),
              dict_pairs(Slots0, slots, Around),
              findall(Written-b(_, _), member(Written, Writes), Changing),
              put_dict(Changing, Slots0, Slots1),
              carried_slots(Writes, Slots1, Before),
              put_dict(Slot, Slots1, b(1, Item), Slots2),
              start_dataflow,
              Inside = rule(_, _, _, Nested),
              once(loop_body(Rule, Inside, Body, Use, Path, Slots2, Slots, Steps, [Last = After])),
              carried_slots(Writes, Slots, After),
              dataflow_clause(backward_loop(Name, Use, Path, Item, Around, Before, Last), Steps,
                              Outermost),
              once(length(Nested, _)),
              member(Clause, [Outermost|Nested])
            ),
            Clauses),
    gather_clauses(Clauses, Loops).

loop_body(rule(Module, Facts, Shape, _), Inside, Body, Use, Path, Slots0, Slots) -->
    { Inside = rule(Module, Facts, Shape, _) },
    plan_steps(Body, place(Inside, Use, Path), Slots0, Slots).

gather_clauses([], _).
gather_clauses([Clause|Clauses], Loops) :-
    (   var(Loops)
    ->  Loops = [Clause|Later],
        gather_clauses(Clauses, Later)
    ;   Loops = [_|Later],
        gather_clauses([Clause|Clauses], Later)
    ).

carried_slots([], _, []).
carried_slots([Slot|Writes], Slots, [slot(Kind, Bound, Value)|Carried]) :-
    slot_kind(Slot, Kind),
    (   get_dict(Slot, Slots, b(Bound, Value))
    ->  true
    ;   Bound = 0,
        ( Kind == truth -> Value = 0 ; Value = '$none' )
    ),
    carried_slots(Writes, Slots, Carried).

loop_slots([], _, Slots, Slots).
loop_slots([Slot|Writes], Carried, Slots0, Slots) :-
    call_node(arg, [1, Carried], First),
    call_node(arg, [2, Carried], Others),
    call_node(arg, [2, First], Bound),
    call_node(arg, [3, First], Value),
    put_dict(Slot, Slots0, b(Bound, Value), Slots1),
    loop_slots(Writes, Others, Slots1, Slots).
