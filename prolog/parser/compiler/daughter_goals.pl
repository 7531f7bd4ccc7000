:- encoding(utf8).
:- module(elvex_daughter_goals,
          [ wild_result/4,              % +Child, +Place, +Slots0, -Slots
            preview_node/2,             % +Given, -Preview
            inherited_steps//4,         % +Down, +Place, +Slots, -Inherited
            daughter_steps//6,          % +Position, +Symbols, +Down, +Place, +Slots, -Synthesized
            structure_steps//2          % +Path, +Value
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(dataflow, [node_definition/2, shared_node/3]).
:- use_module(partial_evaluation).
:- use_module(environment, [slot_bound/3]).
:- use_module(expression_goals, [condition_node/4, expression_node/4]).
:- use_module('../words/form_index', [template_entry/4]).
:- use_module('../constraints/thresholds').
:- use_module(goal_ordering, []).

/** <module> What a clause of rule_clauses.pl gives a child */

%!  wild_result(+Child, +Place, +Slots0, -Slots) is det.
%
%   The child may give anything.

wild_result(child(Position, _, Up), Place, Slots0, Slots) :-
    Place = place{rule:compiling{shape:shape{terms:Terms}}},
    (   memberchk(term(Position, required, _), Terms)
    ->  Present = 1
    ;   condition_node(present(Position, _), Place, Slots0, Present)
    ),
    shared_node(wild(Position), [Wild = wild([], _)], Wild),
    put_dict(Up, Slots0, b(Present, Wild), Slots).

%!  preview_node(+Given, -Preview) is det.
%
%   Preview is `unknown` wherever a `↑` has too much from a wild child to be worth a lookahead.

preview_node(Given, Preview) :-
    threshold(lookahead_conditions, Depth),
    preview_node(Given, Depth, Preview).

preview_node(Given, Depth, Preview) :-
    (   mostly_wild(Given)
    ->  Preview = unknown
    ;   node_definition(Given, if(Condition, Then, Else)),
        succ(Deeper, Depth)
    ->  preview_node(Then, Deeper, IfSo),
        preview_node(Else, Deeper, IfNot),
        if_node(value, Condition, IfSo, IfNot, Preview)
    ;   Preview = Given
    ).

mostly_wild(Node) :-
    node_definition(Node, Definition),
    (   Definition = wild(_)
    ;   (   Definition = nil_default(Inner)
        ;   Definition = blank_default(Inner, _)
        ;   Definition = call(value_feature, [Inner, _])
        ;   Definition = call(value_union, [Operands]),
            member(Inner, Operands)
        ),
        mostly_wild(Inner)
    ),
    !.

%!  inherited_steps(+Down, +Place, +Slots, -Inherited)// is det.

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

%!  daughter_steps(+Position, +Symbols, +Down, +Place, +Slots, -Synthesized)// is det.

daughter_steps(Position, Symbols, Down, Place, Slots, Synthesized) -->
    { Place = place{rule:compiling{module:Module}, use:Use},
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
    [parse_daughter(Use, Position, Inherited, Variables, Synthesized)].

%   The text of an entry may mention any variable of the rule.

variable_nodes([], []).
variable_nodes([Slot-b(Bound, Value)|Pairs], Variables) :-
    (   atom_concat($, Name, Slot)
    ->  if_node(value, Bound, Value, '$none', Node),
        Variables = [Name-Node|More]
    ;   Variables = More
    ),
    variable_nodes(Pairs, More).

%!  structure_steps(+Path, +Value)// is det.

structure_steps(Path, Value) -->
    { among_node(Value, 0, 0, ['$struct'], Truth) },
    required_steps(Path, Truth, 1).
