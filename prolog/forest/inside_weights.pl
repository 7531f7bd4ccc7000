:- module(elvex_inside_weights,
          [ assign_inside/3,            % +Components, +Weighted, +Forest
            node_inside/2               % +Node, -Inside
          ]).
:- use_module(components, [looping_rule/2]).
:- use_module(linear_precedence, [arrangement_count/2]).
:- use_module(text_grammar, [endless/3]).
:- set_prolog_flag(optimise, true).

/** <module> The sum of the scores of each node's derivations

An inside weight is a rational number. It is exact, except on a cycle, where it is the sum of an
infinite series. That sum exists only if weights make long derivations light enough.
*/

%!  assign_inside(+Components, +Weighted, +Forest) is det.
%
%   The last argument of each node's place (see node_components/2) becomes inside(Inside, _).
%   If Weighted is `false`, every weight counts as 100. A series without a sum is a limit error.

assign_inside([], _, _).
assign_inside([Nodes|Components], Weighted, Forest) :-
    (   Nodes = [n(Shape, place(_, _, inside(Inside, _)))]
    ->  shape_inside(Shape, Weighted, Inside)
    ;   Weighted == true,
        zero_inside(Nodes),
        length(Nodes, Size),
        Passes is max(200, 100_000 // Size),
        summed_series(Passes, Nodes)
    ->  true
    ;   looping_rule(Nodes, Rule),
        endless(Forest, Rule, draws)
    ),
    assign_inside(Components, Weighted, Forest).

%!  node_inside(+Node, -Inside) is det.

node_inside(n(_, place(_, _, inside(Inside, _))), Inside).

shape_inside(word(_, _), _, 1).
shape_inside(any(Nodes), _, Inside) :-
    summed_inside(Nodes, 0, Inside).
shape_inside(joined(Left, _, Right), _, Inside) :-
    multiplied_inside([1-Left, 2-Right], 1, Inside).
shape_inside(arranged(_, Slots, Children), _, Inside) :-
    arrangement_count(Slots, Orders),
    multiplied_inside(Children, Orders, Inside).
shape_inside(beside(Silent, Node), _, Inside) :-
    multiplied_inside([1-Silent, 2-Node], 1, Inside).
shape_inside(weighed(Weight, Node), Weighted, Inside) :-
    node_inside(Node, Plain),
    (   Weighted == true
    ->  Inside is (Plain * rationalize(Weight)) rdiv 100
    ;   Inside = Plain
    ).
shape_inside(times(Times, Node), _, Inside) :-
    multiplied_inside([1-Node], Times, Inside).
shape_inside(loop(_, Node), _, Inside) :-
    node_inside(Node, Inside).

summed_inside([], Inside, Inside).
summed_inside([Node|Nodes], Inside0, Inside) :-
    node_inside(Node, Own),
    Inside1 is Inside0 + Own,
    summed_inside(Nodes, Inside1, Inside).

multiplied_inside([], Inside, Inside).
multiplied_inside([_-Node|Children], Inside0, Inside) :-
    node_inside(Node, Own),
    Inside1 is Inside0 * Own,
    multiplied_inside(Children, Inside1, Inside).

zero_inside([]).
zero_inside([n(_, place(_, _, inside(0, _)))|Nodes]) :-
    zero_inside(Nodes).

%   Insides rise until rounding stops them. The series is taken to have no sum if they still rise
%   after all the passes, or if one pass multiplies an inside weight beyond reason.

summed_series(Passes, Nodes) :-
    Passes > 0,
    raise_inside(Nodes, Raised),
    (   Raised == true
    ->  Fewer is Passes - 1,
        summed_series(Fewer, Nodes)
    ;   true
    ).

raise_inside([], _).
raise_inside([n(Shape, place(_, _, Record))|Nodes], Raised) :-
    shape_inside(Shape, true, Exact),
    rounded_inside(Exact, Inside),
    arg(1, Record, Old),
    (   Inside > Old
    ->  (   Old =:= 0
        ->  true
        ;   Inside < Old * (1 << 10_000)
        ),
        setarg(1, Record, Inside),
        Raised = true
    ;   true
    ),
    raise_inside(Nodes, Raised).

%   Rounds down to 48 binary digits or so.

rounded_inside(Exact, Inside) :-
    (   Exact =:= 0
    ->  Inside = 0
    ;   Places is 48 - msb(numerator(Exact)) + msb(denominator(Exact)),
        Scale is (1 << max(Places, 0)) rdiv (1 << max(-Places, 0)),
        Inside is floor(Exact * Scale) rdiv Scale
    ).
