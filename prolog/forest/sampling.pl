:- module(elvex_sampling,
          [ input_sample/5,             % +Module, +Symbol, +Named, +Options, -Text
            forest_sample/3,            % +Forest, +Options, -Text
            drawing_root/3,             % +Forest, +Options, -Node
            drawn_alternative/4         % +Any, +State0, -State, -Node
          ]).
:- use_module(components, [has_weights/1, node_components/2]).
:- use_module('../generator/generate', [grow_forest/5]).
:- use_module(inside_weights, [assign_inside/3, node_inside/2]).
:- use_module(linear_precedence, [arrangement_count/2, nth_arrangement/3]).
:- use_module('../core/run_state', [next_random/3]).
:- use_module(linearise, [only_text/3, said_positions/3]).
:- use_module(text_grammar, [forest_grammar/3, grammar_node/2]).
:- set_prolog_flag(optimise, true).

/** <module> Random derivations

A derivation is drawn in proportion to its score, so uniformly if the grammar has no weights. If
every score is 0, weights are ignored. All arithmetic is on integers and rationals, so a seed
gives the same texts everywhere.
*/

%!  input_sample(+Module, +Symbol, +Named, +Options, -Text) is nondet.
%
%   As grow_forest/5 and then forest_sample/3, with the options of both. If Symbol can call
%   `rand()`, each draw has a forest of its own, and numbers that lead to no text are drawn again.
%   Fails if the first 100 forests have no text.

input_sample(Module, Symbol, Named, Options, Text) :-
    (   Module:random_symbol(Symbol)
    ->  first_state(Options, State),
        fresh_draw(State, 100, input(Module, Symbol, Named, Options), Text)
    ;   grow_forest(Module, Symbol, Named, Options, Forest),
        forest_sample(Forest, Options, Text)
    ).

fresh_draw(State0, Tries, Input, Text) :-
    Tries \== 0,
    next_random(State0, State1, ForestSeed),
    next_random(State1, State, DrawSeed),
    (   findall(Drawn, single_draw(Input, ForestSeed, DrawSeed, Drawn), [Found])
    ->  (   Text = Found
        ;   fresh_draw(State, -1, Input, Text)
        )
    ;   Fewer is Tries - 1,
        fresh_draw(State, Fewer, Input, Text)
    ).

single_draw(input(Module, Symbol, Named, Options), ForestSeed, DrawSeed, Text) :-
    grow_forest(Module, Symbol, Named, [seed(ForestSeed)|Options], Forest),
    forest_sample(Forest, [seed(DrawSeed)|Options], Text),
    !.

first_state(Options, State) :-
    (   memberchk(seed(Seed), Options)
    ->  State = Seed
    ;   State is random(1 << 62)
    ).

%!  forest_sample(+Forest, +Options, -Text) is nondet.
%
%   Text is that of an independent draw, again and again without end. Fails if there is no
%   derivation. Infinitely many are the limit error `infinite`, unless their scores have a finite
%   sum. Options are seed(Integer) and those of forest_grammar/3.

forest_sample(Forest, Options, Text) :-
    (   only_text(Forest, Options, Only)
    ->  repeat,
        Text = Only
    ;   drawing_root(Forest, Options, Node),
        first_state(Options, State),
        drawn_text(Node, State, Text)
    ).

%!  drawing_root(+Forest, +Options, -Node) is semidet.
%
%   Node is the text grammar of Forest, with the inside weights that draws go by.

drawing_root(Forest, Options, Node) :-
    (   weighed_root(Forest, Options, true, Node),
        node_inside(Node, Inside),
        Inside > 0
    ->  true
    ;   weighed_root(Forest, Options, false, Node)
    ).

%!  drawn_alternative(+Any, +State0, -State, -Node) is det.
%
%   Node is drawn among those of Any, a node of shape any/1 below a drawing_root/3.

drawn_alternative(n(any(Nodes), place(_, _, inside(_, Table))), State0, State, Node) :-
    (   var(Table)
    ->  share_table(Nodes, Table)
    ;   true
    ),
    draw_share(Table, 0, 0, State0, State, Node).

weighed_root(Forest, Options, Wanted, Node) :-
    forest_grammar(Forest, Options, Grammar),
    grammar_node(Grammar, Node),
    node_components(Node, Components),
    (   has_weights(Components)
    ->  Weighted = Wanted
    ;   Weighted = false
    ),
    assign_inside(Components, Weighted, Forest).

drawn_text(Node, State0, Text) :-
    draw_node(Node, State0, State, Pieces, []),
    (   atomics_to_string(Pieces, Text)
    ;   drawn_text(Node, State, Text)
    ).

%   The Table of a node is made at its first draw.

draw_node(n(Shape, place(_, _, inside(_, Table))), State0, State) -->
    draw_shape(Shape, Table, State0, State).

draw_shape(word(_, Shown), _, State, State) -->
    [Shown].
draw_shape(any(Nodes), Table, State0, State) -->
    { (   var(Table)
      ->  share_table(Nodes, Table)
      ;   true
      ),
      draw_share(Table, 0, 0, State0, State1, Node)
    },
    draw_node(Node, State1, State).
draw_shape(joined(Left, _-Separator, Right), _, State0, State) -->
    draw_node(Left, State0, State1),
    [Separator],
    draw_node(Right, State1, State).
draw_shape(arranged(_-Separator, Slots, Children), Count, State0, State) -->
    { (   var(Count)
      ->  arrangement_count(Slots, Count)
      ;   true
      ),
      draw_share(shares(Count, each), 0, 0, State0, State1, Index),
      nth_arrangement(Slots, Index, Positions),
      said_positions(Positions, Children, Nodes)
    },
    draw_sequence(Nodes, Separator, State1, State).
draw_shape(beside(_, Node), _, State0, State) -->
    draw_node(Node, State0, State).
draw_shape(weighed(_, Node), _, State0, State) -->
    draw_node(Node, State0, State).
draw_shape(times(_, Node), _, State0, State) -->
    draw_node(Node, State0, State).
draw_shape(loop(_, Node), _, State0, State) -->
    draw_node(Node, State0, State).

draw_sequence([Node|Nodes], Separator, State0, State) -->
    draw_node(Node, State0, State1),
    (   { Nodes == [] }
    ->  { State = State1 }
    ;   [Separator],
        draw_sequence(Nodes, Separator, State1, State)
    ).

%   shares(Total, Bounds) divides the integers below Total among nodes, in proportion to their
%   inside weights. Bounds is an array of End-Node, or `each` if every integer stands for itself.

share_table(Nodes, shares(Total, Bounds)) :-
    common_denominator(Nodes, 1, Scale),
    share_bounds(Nodes, Scale, 0, Total, Pairs),
    compound_name_arguments(Bounds, bounds, Pairs).

common_denominator([], Scale, Scale).
common_denominator([Node|Nodes], Scale0, Scale) :-
    node_inside(Node, Inside),
    Scale1 is lcm(Scale0, denominator(Inside)),
    common_denominator(Nodes, Scale1, Scale).

share_bounds([], _, Total, Total, []).
share_bounds([Node|Nodes], Scale, Start, Total, [End-Node|Pairs]) :-
    node_inside(Node, Inside),
    End is Start + Inside * Scale,
    share_bounds(Nodes, Scale, End, Total, Pairs).

%   The random bits so far are a binary fraction, which stands for an interval. More are taken
%   until that lies within one share: this is exact, and nearly always takes one step.

draw_share(Table, Fraction0, Places0, State0, State, Chosen) :-
    Table = shares(Total, Bounds),
    next_random(State0, State1, Bits),
    Fraction is (Fraction0 << 48) \/ (Bits >> 16),
    Places is Places0 + 48,
    Low is (Fraction * Total) >> Places,
    High is ((Fraction + 1) * Total - 1) >> Places,
    share_at(Bounds, Low, End-Share),
    (   High < End
    ->  Chosen = Share,
        State = State1
    ;   draw_share(Table, Fraction, Places, State1, State, Chosen)
    ).

share_at(Bounds, Point, Share) :-
    (   Bounds == each
    ->  End is Point + 1,
        Share = End-Point
    ;   functor(Bounds, _, Last),
        share_between(1, Last, Bounds, Point, Share)
    ).

share_between(First, Last, Bounds, Point, Share) :-
    Middle is (First + Last) >> 1,
    arg(Middle, Bounds, End-Node),
    (   First == Last
    ->  Share = End-Node
    ;   Point < End
    ->  share_between(First, Middle, Bounds, Point, Share)
    ;   Next is Middle + 1,
        share_between(Next, Last, Bounds, Point, Share)
    ).
