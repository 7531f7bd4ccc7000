:- module(elvex_components,
          [ node_components/2,          % +Node, -Components
            growing_rule/2,             % +Components, -Rule
            has_weights/1,              % +Components
            looping_rule/2,             % +Nodes, -Rule
            flatten_cycles/1            % +Components
          ]).
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(optimise, true).

/** <module> The cycles of a text grammar

A cycle that joins two texts makes longer and longer ones. Any other only repeats the same texts.
*/

%!  node_components(+Node, -Components) is det.
%
%   Components are the strongly connected lists of the nodes under Node, children before parents,
%   by Tarjan's algorithm. Each node's memo becomes place(Number, Component, _), whose first two
%   arguments identify the node and its component. A component of several nodes is a cycle.

node_components(Node, Components) :-
    connect_node(Node, 0, _, search(1, [], Components), search(_, _, [])).

connect_node(Node, Low0, Low, Search0, Search) :-
    Node = n(Shape, Memo),
    (   nonvar(Memo)
    ->  Memo = place(Number, Component, _),
        (   var(Component)
        ->  Low is min(Low0, Number)
        ;   Low = Low0
        ),
        Search = Search0
    ;   Search0 = search(Number, Stack0, Components0),
        Memo = place(Number, _, _),
        Next is Number + 1,
        shape_children(Shape, Children),
        connect_nodes(Children, Number, Own, search(Next, [Node|Stack0], Components0), Search1),
        (   Own == Number
        ->  Search1 = search(Last, Stack1, [Nodes|Components]),
            pop_component(Stack1, Number, Nodes, Stack),
            Search = search(Last, Stack, Components),
            Low = Low0
        ;   Search = Search1,
            Low is min(Low0, Own)
        )
    ).

connect_nodes([], Low, Low, Search, Search).
connect_nodes([Node|Nodes], Low0, Low, Search0, Search) :-
    connect_node(Node, Low0, Low1, Search0, Search1),
    connect_nodes(Nodes, Low1, Low, Search1, Search).

pop_component([Node|Stack0], Component, [Node|Nodes], Stack) :-
    Node = n(_, place(Number, Component, _)),
    (   Number == Component
    ->  Nodes = [],
        Stack = Stack0
    ;   pop_component(Stack0, Component, Nodes, Stack)
    ).

%!  shape_children(+Shape, -Nodes) is det.

shape_children(word(_, _), []).
shape_children(any(Nodes), Nodes).
shape_children(joined(Left, _, Right), [Left, Right]).
shape_children(arranged(_, _, Children), Nodes) :-
    arranged_children(Children, Nodes).
shape_children(beside(Silent, Node), [Silent, Node]).
shape_children(weighed(_, Node), [Node]).
shape_children(times(_, Node), [Node]).
shape_children(loop(_, Node), [Node]).

arranged_children([], []).
arranged_children([_-Node|Children], [Node|Nodes]) :-
    arranged_children(Children, Nodes).

%!  growing_rule(+Components, -Rule) is semidet.
%
%   Rule adds text on a cycle, so the texts are infinitely many.

growing_rule(Components, Rule) :-
    member(Nodes, Components),
    Nodes = [_, _|_],
    member(n(Shape, _), Nodes),
    (   Shape = joined(_, Rule-_, _)
    ;   Shape = arranged(Rule-_, _, _)
    ),
    !.

%!  has_weights(+Components) is semidet.

has_weights(Components) :-
    member(Nodes, Components),
    memberchk(n(weighed(_, _), _), Nodes),
    !.

%!  looping_rule(+Nodes, -Rule) is semidet.
%
%   Rule closes a cycle among the Nodes of a component.

looping_rule(Nodes, Rule) :-
    memberchk(n(loop(Rule, _), _), Nodes).

%!  flatten_cycles(+Components) is det.
%
%   Makes a graph that has no growing rule acyclic, in place, and clears its memos. It keeps its
%   texts, but not its derivations or weights: each node of a cycle says what any way out does.

flatten_cycles(Components) :-
    flatten_components(Components),
    forget_places(Components).

flatten_components([]).
flatten_components([Nodes|Components]) :-
    (   Nodes = [n(_, place(_, Component, _)), _|_]
    ->  ways_out(Nodes, Component, [], Exits),
        redirect_nodes(Nodes, n(any(Exits), _))
    ;   true
    ),
    flatten_components(Components).

ways_out([], _, Exits, Exits).
ways_out([n(Shape, _)|Nodes], Component, Exits0, Exits) :-
    (   Shape = any(Children)
    ->  outside_nodes(Children, Component, Exits1, Exits0)
    ;   Exits1 = Exits0
    ),
    ways_out(Nodes, Component, Exits1, Exits).

outside_nodes([], _, Exits, Exits).
outside_nodes([Node|Nodes], Component, Exits0, Exits) :-
    (   Node = n(_, place(_, Component, _))
    ->  Exits0 = Exits1
    ;   Exits0 = [Node|Exits1]
    ),
    outside_nodes(Nodes, Component, Exits1, Exits).

redirect_nodes([], _).
redirect_nodes([Node|Nodes], Target) :-
    setarg(1, Node, times(1, Target)),
    redirect_nodes(Nodes, Target).

forget_places([]).
forget_places([Nodes|Components]) :-
    forget_each_place(Nodes),
    forget_places(Components).

forget_each_place([]).
forget_each_place([Node|Nodes]) :-
    setarg(2, Node, _),
    forget_each_place(Nodes).
