:- module(elvex_viterbi_costs,
          [ assign_costs/2,             % +Components, +Measure
            plain_steps/3,              % +Node, +Measure, -Steps
            shuffle_steps/5             % +Shared, +Mask, +Cost, +Measure, -Steps
          ]).
:- use_module('../core/records').
:- autoload(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(heaps)).
:- use_module(linear_precedence, [first_children/4]).
:- set_prolog_flag(optimise, true).

/** <module> The cost of each node's cheapest derivation

A cost is an integer, and the sum of its parts' costs. With measure(ByWeight, ByLength), each 0 or
1, a weight costs ByWeight times its negative logarithm, and a character costs ByLength. The
logarithm is kept to 40 binary places, and outweighs any length.
*/

:- record(ranked(cost, cycle, queue)).
:- record(shared(separator, slots, children, cycle, parts)).

%!  assign_costs(+Components, +Measure) is det.
%
%   The last argument of each node's place (see node_components/2) becomes
%   ranked(Cost, Cyclic, _), where Cyclic tells whether the node is on a cycle.

assign_costs([], _).
assign_costs([Nodes|Components], Measure) :-
    (   Nodes = [n(Shape, place(_, _, ranked{cost:Cost, cycle:false}))]
    ->  shape_cost(Shape, Measure, Cost)
    ;   unknown_costs(Nodes),
        settle_costs(Nodes, Measure)
    ),
    assign_costs(Components, Measure).

unknown_costs([]).
unknown_costs([n(_, place(_, _, ranked{cost:unknown, cycle:true}))|Nodes]) :-
    unknown_costs(Nodes).

settle_costs(Nodes, Measure) :-
    lower_costs(Nodes, Measure, Lowered),
    (   Lowered == true
    ->  settle_costs(Nodes, Measure)
    ;   true
    ).

lower_costs([], _, _).
lower_costs([n(Shape, place(_, _, Ranked))|Nodes], Measure, Lowered) :-
    (   shape_cost(Shape, Measure, Cost),
        \+ Ranked = ranked{cost:Cost}
    ->  set_field(Ranked, ranked{cost:Cost}),
        Lowered = true
    ;   true
    ),
    lower_costs(Nodes, Measure, Lowered).

%   Fails while a cost that it needs is unknown.

shape_cost(word(Text, _), measure(_, ByLength), Cost) :-
    !,
    string_length(Text, Length),
    Cost is ByLength * Length.
shape_cost(joined(Left, Joint, Right), Measure, Cost) :-
    !,
    sequence_cost([1-Left, 2-Right], Joint, Measure, Cost).
shape_cost(arranged(Joint, _, Children), Measure, Cost) :-
    !,
    sequence_cost(Children, Joint, Measure, Cost).
shape_cost(Shape, Measure, Cost) :-
    shape_steps(Shape, Measure, Steps),
    least_step(Steps, unknown, Cost),
    Cost \== unknown.

known_cost(n(_, place(_, _, ranked{cost:Cost})), Cost) :-
    Cost \== unknown.

sequence_cost([_-Node|Children], Rule-Separator, Measure, Cost) :-
    known_cost(Node, Own),
    (   Children == []
    ->  Cost = Own
    ;   sequence_cost(Children, Rule-Separator, Measure, Others),
        Measure = measure(_, ByLength),
        string_length(Separator, Gap),
        Cost is Own + ByLength * Gap + Others
    ).

least_step([], Cost, Cost).
least_step([Extra-Node|Steps], Cost0, Cost) :-
    (   known_cost(Node, Own),
        Cost1 is Extra + Own,
        (   Cost0 == unknown
        ;   Cost1 < Cost0
        )
    ->  least_step(Steps, Cost1, Cost)
    ;   least_step(Steps, Cost0, Cost)
    ).

%   A shape that adds no text leads to each Extra-Node of its steps.

shape_steps(any(Nodes), _, Steps) :-
    free_steps(Nodes, Steps).
shape_steps(beside(Silent, Node), _, [Extra-Node]) :-
    known_cost(Silent, Extra).
shape_steps(weighed(Weight, Node), measure(ByWeight, _), [Extra-Node]) :-
    (   Weight =:= 0
    ->  Extra is ByWeight << 200
    ;   Extra is (ByWeight * round((log(100) - log(Weight)) * (1 << 40))) << 40
    ).
shape_steps(times(_, Node), _, [0-Node]).
shape_steps(loop(_, Node), _, [0-Node]).

free_steps([], []).
free_steps([Node|Nodes], [0-Node|Steps]) :-
    free_steps(Nodes, Steps).

%!  plain_steps(+Node, +Measure, -Steps) is det.
%
%   Node adds no text, and says what each Cost-Child of Steps does. Cost is the least that this way
%   costs in all. If Node's Cyclic is `true`, the steps lead straight to the nodes that add text
%   or lie outside its cycle, by Dijkstra's algorithm, so that no series of them comes back.

plain_steps(Node, Measure, Steps) :-
    Node = n(Shape, place(_, Component, ranked{cycle:Cyclic})),
    (   Cyclic \== true
    ->  shape_steps(Shape, Measure, Partial)
    ;   empty_heap(Empty),
        add_to_heap(Empty, 0-0, Node, Heap),
        empty_assoc(Reached),
        cycle_exits(Heap, Reached, Component, Measure, Partial)
    ),
    whole_steps(Partial, Steps).

whole_steps([], []).
whole_steps([Extra-Node|Partial], [Cost-Node|Steps]) :-
    known_cost(Node, Own),
    Cost is Extra + Own,
    whole_steps(Partial, Steps).

cycle_exits(Heap0, Reached0, Component, Measure, Steps) :-
    (   get_from_heap(Heap0, Extra-_, Node, Heap1)
    ->  Node = n(Shape, place(Id, Own, _)),
        (   get_assoc(Id, Reached0, _)
        ->  cycle_exits(Heap1, Reached0, Component, Measure, Steps)
        ;   put_assoc(Id, Reached0, true, Reached),
            (   Own == Component,
                shape_steps(Shape, Measure, Further)
            ->  queue_steps(Further, Extra, Heap1, Heap),
                Steps = More
            ;   Heap = Heap1,
                Steps = [Extra-Node|More]
            ),
            cycle_exits(Heap, Reached, Component, Measure, More)
        )
    ;   Steps = []
    ).

queue_steps([], _, Heap, Heap).
queue_steps([Own-Node|Steps], Before, Heap0, Heap) :-
    Node = n(_, place(Id, _, _)),
    Extra is Before + Own,
    add_to_heap(Heap0, Extra-Id, Node, Heap1),
    queue_steps(Steps, Before, Heap1, Heap).

%!  shuffle_steps(+Shared, +Mask, +Cost, +Measure, -Steps) is det.
%
%   Steps has a Cost-two(Child, Separator, Rest) for each child in Mask that may come first. Shared
%   is shared(Separator, Slots, Children, Cyclic, Parts). Arrangements thus unfold on demand, into a
%   node shuffle(Shared, Mask) for each set of children that remain, kept in the assoc Parts.

shuffle_steps(Shared, Mask, Cost, Measure, Steps) :-
    Shared = shared{slots:Slots, children:Children},
    first_children(Slots, Children, Mask, Firsts),
    first_steps(Firsts, Shared, Cost, Measure, Steps).

first_steps([], _, _, _, []).
first_steps([Child-Mask|Firsts], Shared, Cost, Measure, [Cost-two(Child, Separator, Rest)|Steps]) :-
    Shared = shared{separator:Separator, children:Children, cycle:Cyclic, parts:Parts0},
    (   popcount(Mask) =:= 1
    ->  Position is lsb(Mask),
        memberchk(Position-Rest, Children)
    ;   get_assoc(Mask, Parts0, Rest)
    ->  true
    ;   Child = n(_, place(_, _, ranked{cost:ChildCost})),
        Measure = measure(_, ByLength),
        string_length(Separator, Gap),
        RestCost is Cost - ChildCost - ByLength * Gap,
        Rest = n(shuffle(Shared, Mask), place(0, 0, ranked{cost:RestCost, cycle:Cyclic})),
        put_assoc(Mask, Parts0, Rest, Parts),
        set_field(Shared, shared{parts:Parts})
    ),
    first_steps(Firsts, Shared, Cost, Measure, Steps).
