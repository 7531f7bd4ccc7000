:- module(elvex_inside_weights,
          [ assign_masses/3,            % +Components, +Weighted, +Forest
            node_mass/2                 % +Node, -Mass
          ]).
:- use_module(components, [looping_rule/2]).
:- use_module(linear_precedence, [arrangement_count/2]).
:- use_module(text_grammar, [endless/3]).
:- set_prolog_flag(optimise, true).

/** <module> The sum of the scores of each node's derivations

A mass is a rational number. It is exact, except on a cycle, where it is the sum of an infinite
series. That sum exists only if weights make long derivations light enough.
*/

%!  assign_masses(+Components, +Weighted, +Forest) is det.
%
%   The last argument of each node's place (see node_components/2) becomes mass(Mass, _). If
%   Weighted is `false`, every weight counts as 100. A series without a sum is a limit error.

assign_masses([], _, _).
assign_masses([Nodes|Components], Weighted, Forest) :-
    (   Nodes = [n(Shape, place(_, _, mass(Mass, _)))]
    ->  shape_mass(Shape, Weighted, Mass)
    ;   Weighted == true,
        zero_masses(Nodes),
        length(Nodes, Size),
        Passes is max(200, 100_000 // Size),
        summed_series(Passes, Nodes)
    ->  true
    ;   looping_rule(Nodes, Rule),
        endless(Forest, Rule, draws)
    ),
    assign_masses(Components, Weighted, Forest).

%!  node_mass(+Node, -Mass) is det.

node_mass(n(_, place(_, _, mass(Mass, _))), Mass).

shape_mass(word(_, _), _, 1).
shape_mass(any(Nodes), _, Mass) :-
    summed_masses(Nodes, 0, Mass).
shape_mass(joined(Left, _, Right), _, Mass) :-
    multiplied_masses([1-Left, 2-Right], 1, Mass).
shape_mass(arranged(_, Slots, Children), _, Mass) :-
    arrangement_count(Slots, Orders),
    multiplied_masses(Children, Orders, Mass).
shape_mass(beside(Silent, Node), _, Mass) :-
    multiplied_masses([1-Silent, 2-Node], 1, Mass).
shape_mass(weighed(Weight, Node), Weighted, Mass) :-
    node_mass(Node, Plain),
    (   Weighted == true
    ->  Mass is (Plain * rationalize(Weight)) rdiv 100
    ;   Mass = Plain
    ).
shape_mass(times(Times, Node), _, Mass) :-
    multiplied_masses([1-Node], Times, Mass).
shape_mass(loop(_, Node), _, Mass) :-
    node_mass(Node, Mass).

summed_masses([], Mass, Mass).
summed_masses([Node|Nodes], Mass0, Mass) :-
    node_mass(Node, Own),
    Mass1 is Mass0 + Own,
    summed_masses(Nodes, Mass1, Mass).

multiplied_masses([], Mass, Mass).
multiplied_masses([_-Node|Children], Mass0, Mass) :-
    node_mass(Node, Own),
    Mass1 is Mass0 * Own,
    multiplied_masses(Children, Mass1, Mass).

zero_masses([]).
zero_masses([n(_, place(_, _, mass(0, _)))|Nodes]) :-
    zero_masses(Nodes).

%   Masses rise until rounding stops them. The series is taken to have no sum if they still rise
%   after all the passes, or if one pass multiplies a mass beyond reason.

summed_series(Passes, Nodes) :-
    Passes > 0,
    raise_masses(Nodes, Raised),
    (   Raised == true
    ->  Fewer is Passes - 1,
        summed_series(Fewer, Nodes)
    ;   true
    ).

raise_masses([], _).
raise_masses([n(Shape, place(_, _, Record))|Nodes], Raised) :-
    shape_mass(Shape, true, Exact),
    rounded_mass(Exact, Mass),
    arg(1, Record, Old),
    (   Mass > Old
    ->  (   Old =:= 0
        ->  true
        ;   Mass < Old * (1 << 10_000)
        ),
        setarg(1, Record, Mass),
        Raised = true
    ;   true
    ),
    raise_masses(Nodes, Raised).

%   Rounds down to 48 binary digits or so.

rounded_mass(Exact, Mass) :-
    (   Exact =:= 0
    ->  Mass = 0
    ;   Places is 48 - msb(numerator(Exact)) + msb(denominator(Exact)),
        Scale is (1 << max(Places, 0)) rdiv (1 << max(-Places, 0)),
        Mass is floor(Exact * Scale) rdiv Scale
    ).
