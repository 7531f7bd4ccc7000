:- encoding(utf8).
:- module(elvex_nodes,
          [ forest_root/2,              % +Forest, -Id
            forest_module/2,            % +Forest, -Module
            forest_node/3,              % +Forest, +Id, -Node
            forest_call/4,              % +Forest, +Id, -Symbol, -Inherited
            forest_synthesized/3,       % +Forest, +Id, -Synthesized
            phrase_call/2,              % +Forest, -Symbol
            forest_id/2,                % +Forest, -Id
            node_array/2                % +Forest, -Array
          ]).

/** <module> Reading a forest

A forest is a plain term whose nodes are numbered. Every node has at least one finite derivation,
but a node may be its own descendant: there are then infinitely many. A forest of
backtracked_forest/5 has no numbers, and only only_text/3 of linearise.pl can walk it.

The grammar's module describes its rules with

  - rule_info(Rule, Symbol, Layout, Weight, Where), where Layout is layout(Separator, Order),
    Separator is " " or "", and Order is `written`, `stated` (it has `order` statements) or `free`;
  - rule_source(Rule, Heading, Text), as in "NP → det N" and the whole rule as written;
  - rule_terms(Rule, Terms, Properties), with one `required(Symbols)` or `optional(Symbols)` for
    each position, and `trace` or classes(Names) among the Properties.
*/

%!  forest_root(+Forest, -Id) is semidet.
%
%   Fails if the input has no derivation.

forest_root(forest(_, Root, _), Root) :-
    Root \== none.

%!  forest_module(+Forest, -Module) is det.

forest_module(forest(Module, _, _), Module).

%!  forest_node(+Forest, +Id, -Node) is det.
%
%   Node is one of
%
%     - phrase(Alternatives), a list of Rule-Items;
%     - word(Words), a list of word(Text, Where, Weight);
%     - choice(Ids), any one of these nodes, which differ in their `⇑`;
%     - rest(Alternatives), a list of Items that complete the rule above.
%
%   Items is a list of Position-Id, by position, for the terms that are present. It may end with
%   rest-Id, whose positions can lie between these; or, in a rule whose order is `stated`, with
%   order-Constraint items: chain(Positions), first(Position), last(Position), or by(Pairs) of
%   Position-Number. Only rules whose order is `written` have rests.

forest_node(forest(_, _, Cells), Id, Node) :-
    ( integer(Id) -> arg(Id, Cells, Cell) ; Cell = Id ),
    cell_node(Cell, Cells, Node).

cell_node(call(Goal, _, _, Results), _, Node) :-
    (   Results = one(_, Alternatives)
    ->  goal_node(Goal, Alternatives, Node)
    ;   Results = parts(Pairs),
        part_ids(Pairs, Ids),
        Node = choice(Ids)
    ).
cell_node(part(Call, _, Alternatives), Cells, Node) :-
    arg(Call, Cells, call(Goal, _, _, _)),
    goal_node(Goal, Alternatives, Node).

goal_node(phrase(_), Alternatives, phrase(Alternatives)).
goal_node(word(_), Words, word(Words)).
goal_node(rest(_, _, _), Alternatives, rest(Alternatives)).

part_ids([], []).
part_ids([_-Id|Pairs], [Id|Ids]) :-
    part_ids(Pairs, Ids).

%!  forest_call(+Forest, +Id, -Symbol, -Inherited) is semidet.
%
%   The node realises Symbol from Inherited, a Names-Structure whose long lists may be packed
%   (see unpack_value/2). Fails for a rest.

forest_call(Forest, Id, Symbol, Inherited) :-
    Forest = forest(_, _, Cells),
    ( integer(Id) -> arg(Id, Cells, Cell) ; Cell = Id ),
    (   Cell = part(Call, _, _)
    ->  forest_call(Forest, Call, Symbol, Inherited)
    ;   Cell = call(Goal, Inherited, _, _),
        Goal =.. [_, Symbol]
    ).

%!  forest_synthesized(+Forest, +Id, -Synthesized) is semidet.
%
%   Synthesized is the node's `⇑`, as Names-Structure. Fails for a choice.

forest_synthesized(forest(_, _, Cells), Id, Synthesized) :-
    ( integer(Id) -> arg(Id, Cells, Cell) ; Cell = Id ),
    (   Cell = part(_, Synthesized, _)
    ->  true
    ;   Cell = call(_, _, _, one(Synthesized, _))
    ).

%!  phrase_call(+Forest, -Symbol) is nondet.
%
%   Succeeds once for each distinct call of a phrase, whether or not it has a derivation.

phrase_call(Forest, Symbol) :-
    Forest = forest(_, _, Cells),
    forest_id(Forest, Id),
    arg(Id, Cells, call(phrase(Symbol), _, _, _)).

%!  forest_id(+Forest, -Id) is nondet.
%
%   Id is each node, and each call that failed, the latest first. Not all lie below the root.

forest_id(forest(_, _, Cells), Id) :-
    functor(Cells, _, Size),
    between(1, Size, Back),
    Id is Size + 1 - Back,
    arg(Id, Cells, Cell),
    nonvar(Cell).

%!  node_array(+Forest, -Array) is det.
%
%   Array has an unbound argument for each node, for a walk to keep its results in.

node_array(forest(_, _, Cells), Array) :-
    functor(Cells, _, Size),
    functor(Array, nodes, Size).
