:- module(elvex_counts,
          [ forest_count/2,             % +Forest, -Count
            derivation_text/3           % +Forest, +Options, -Text
          ]).
:- use_module(linear_precedence, [arrangement_count/2]).
:- use_module(linearise, [spelt_text/2]).
:- use_module(text_grammar, [endless/3, forest_grammar/3, grammar_node/2]).
:- set_prolog_flag(optimise, true).

/** <module> The derivations of a forest, as many as the lines that Elvex prints

Each arrangement of a rule's children is a derivation. One that the dialect does not show, for
lack of words, is none. Infinitely many derivations are the limit error `infinite`.
*/

%!  forest_count(+Forest, -Count) is det.

forest_count(Forest, Count) :-
    (   forest_grammar(Forest, [], Grammar)
    ->  grammar_node(Grammar, Node),
        node_count(Node, Forest, Found)
    ;   Found = 0
    ),
    Count = Found.

%!  derivation_text(+Forest, +Options, -Text) is nondet.
%
%   Text is that of each derivation, repeats included. Options are those of forest_grammar/3.

derivation_text(Forest, Options, Text) :-
    forest_grammar(Forest, Options, Grammar),
    grammar_node(Grammar, Node),
    node_count(Node, Forest, _),
    spelt_text(Node, Text).

node_count(n(Shape, Count), Forest, Count) :-
    (   var(Count)
    ->  shape_count(Shape, Forest, Count)
    ;   true
    ).

shape_count(word(_, _), _, 1).
shape_count(any(Nodes), Forest, Count) :-
    summed_counts(Nodes, Forest, 0, Count).
shape_count(joined(Left, _, Right), Forest, Count) :-
    multiplied_counts([1-Left, 2-Right], Forest, 1, Count).
shape_count(arranged(_, Slots, Children), Forest, Count) :-
    arrangement_count(Slots, Orders),
    multiplied_counts(Children, Forest, Orders, Count).
shape_count(beside(Silent, Node), Forest, Count) :-
    multiplied_counts([1-Silent, 2-Node], Forest, 1, Count).
shape_count(weighed(_, Node), Forest, Count) :-
    node_count(Node, Forest, Count).
shape_count(times(Times, Node), Forest, Count) :-
    multiplied_counts([1-Node], Forest, Times, Count).
shape_count(loop(Rule, _), Forest, _) :-
    endless(Forest, Rule, derivations).

summed_counts([], _, Count, Count).
summed_counts([Node|Nodes], Forest, Count0, Count) :-
    node_count(Node, Forest, Own),
    Count1 is Count0 + Own,
    summed_counts(Nodes, Forest, Count1, Count).

multiplied_counts([], _, Count, Count).
multiplied_counts([_-Node|Children], Forest, Count0, Count) :-
    node_count(Node, Forest, Own),
    Count1 is Count0 * Own,
    multiplied_counts(Children, Forest, Count1, Count).
