:- module(elvex_dataflow,
          [ start_dataflow/0,
            shared_node/3,              % +Definition, +Steps, -Node
            node_definition/2,          % +Term, ?Definition
            dataflow_clause/3           % +Head, +Steps, -Clause
          ]).

/** <module> Clauses that compute each value once, and only where it is needed

A node is a variable that stands for a value, and knows the steps that would compute it. A step is

  - a goal, which needs every node that it mentions;
  - needs(Term), which needs those of Term and does nothing;
  - bare(Goal), which needs none;
  - unless(Test, Scope, Steps) or either(Scope, Steps, Scope, Steps), with unbound Scopes.

A node is computed just before its first use, in the innermost scope that has all its uses. Its
attribute is node(Definition, Steps, Scope, Written), and a scope is `top` or in(Depth, Outer).
*/

%!  start_dataflow is det.

start_dataflow :-
    b_setval(elvex_dataflow, []).

%!  shared_node(+Definition, +Steps, -Node) is det.
%
%   Steps compute Node. One Definition always gives the same node.

shared_node(Definition, Steps, Node) :-
    b_getval(elvex_dataflow, Nodes),
    (   defined_node(Nodes, Definition, Known)
    ->  Node = Known
    ;   put_attr(Node, elvex_dataflow, node(Definition, Steps, _, _)),
        b_setval(elvex_dataflow, [Definition-Node|Nodes])
    ).

defined_node([Own-Known|Nodes], Definition, Node) :-
    ( Own == Definition -> Node = Known ; defined_node(Nodes, Definition, Node) ).

%!  node_definition(+Term, ?Definition) is semidet.
%
%   Fails if Term is no node. Definition must have variables where the node's may have nodes.

node_definition(Term, Definition) :-
    get_attr(Term, elvex_dataflow, node(Definition, _, _, _)).

%!  dataflow_clause(+Head, +Steps, -Clause) is det.

dataflow_clause(Head, Steps, Clause) :-
    place_steps(Steps, top),
    b_getval(elvex_dataflow, Nodes),
    place_nodes(Nodes),
    scope_body(Steps, top, Body),
    copy_term_nat((Head :- Body), Clause).

%   The latest come first, so every use of a node has been placed before it is.

place_nodes([]).
place_nodes([_-Node|Nodes]) :-
    get_attr(Node, elvex_dataflow, node(_, Steps, Scope, _)),
    ( var(Scope) -> true ; place_steps(Steps, Scope) ),
    place_nodes(Nodes).

place_steps([], _).
place_steps([Step|Steps], Scope) :-
    (   Step = unless(Test, Inner, Nested)
    ->  place_steps([Test], Scope),
        place_scope(Nested, Scope, Inner)
    ;   Step = either(First, Firsts, Second, Seconds)
    ->  place_scope(Firsts, Scope, First),
        place_scope(Seconds, Scope, Second)
    ;   Step = bare(_)
    ->  true
    ;   term_variables(Step, Used),
        widen_scopes(Used, Scope)
    ),
    place_steps(Steps, Scope).

place_scope(Steps, Outer, Scope) :-
    scope_depth(Outer, Above),
    Depth is Above + 1,
    Scope = in(Depth, Outer),
    place_steps(Steps, Scope).

scope_depth(top, 0).
scope_depth(in(Depth, _), Depth).

widen_scopes([], _).
widen_scopes([Variable|Variables], Scope) :-
    (   get_attr(Variable, elvex_dataflow, node(Definition, Steps, Before, Written))
    ->  ( var(Before) -> Common = Scope ; common_scope(Before, Scope, Common) ),
        put_attr(Variable, elvex_dataflow, node(Definition, Steps, Common, Written))
    ;   true
    ),
    widen_scopes(Variables, Scope).

common_scope(One, Other, Common) :-
    (   same_term(One, Other)
    ->  Common = One
    ;   One = in(Depth, Outer),
        scope_depth(Other, Least),
        Depth >= Least
    ->  common_scope(Outer, Other, Common)
    ;   common_scope(Other, One, Common)
    ).

scope_body(Steps, Scope, Body) :-
    written_steps(Steps, Scope, Goals, []),
    goals_body(Goals, Body).

goals_body([], true).
goals_body([Goal|Goals], Body) :-
    (   Goals == []
    ->  Body = Goal
    ;   Body = (Goal, Others),
        goals_body(Goals, Others)
    ).

written_steps([], _) -->
    [].
written_steps([Step|Steps], Scope) -->
    written_step(Step, Scope),
    written_steps(Steps, Scope).

written_step(unless(Test, Inner, Steps), Scope) -->
    !,
    hoisted_nodes(Steps, Scope),
    { scope_body(Steps, Inner, Body) },
    (   { Body == true }
    ->  []
    ;   written_step(needs(Test), Scope),
        [( Test -> true ; Body )]
    ).
written_step(either(First, Firsts, Second, Seconds), Scope) -->
    !,
    hoisted_nodes(Firsts-Seconds, Scope),
    { scope_body(Firsts, First, One),
      scope_body(Seconds, Second, Other)
    },
    [( true, One ; Other )].
written_step(bare(Goal), _) -->
    !,
    [Goal].
written_step(Goal, Scope) -->
    { term_variables(Goal, Used) },
    written_nodes(Used, Scope),
    ( { Goal = needs(_) } -> [] ; [Goal] ).

hoisted_nodes(Steps, Scope) -->
    { term_attvars(Steps, Reached) },
    written_nodes(Reached, Scope).

written_nodes([], _) -->
    [].
written_nodes([Variable|Variables], Scope) -->
    (   { get_attr(Variable, elvex_dataflow, node(_, Steps, Own, Written)),
          var(Written),
          same_term(Own, Scope)
        }
    ->  { Written = true },
        written_steps(Steps, Scope)
    ;   []
    ),
    written_nodes(Variables, Scope).
