:- module(elvex_texts,
          [ forest_text/3               % +Forest, +Options, -Text
          ]).
:- use_module(components, [flatten_cycles/1, growing_rule/2, node_components/2]).
:- use_module(distinct_texts, [distinct_text/2]).
:- use_module(k_best, [shortest_text/3]).
:- use_module(linearise, [only_text/3, spelt_text/2]).
:- use_module(text_grammar, [endless/3, forest_grammar/3, grammar_node/2]).

/** <module> The distinct texts of a forest */

%!  forest_text(+Forest, +Options, -Text) is nondet.
%
%   Text is each distinct text once, lazily, in a repeatable order. Infinitely many come shortest
%   first. Options are those of forest_grammar/3, and:
%
%     - all(true) makes infinitely many texts an error, before any is given.
%     - limit(Count) tells how many texts will probably be taken. It changes no solution.

forest_text(Forest, Options, Text) :-
    (   only_text(Forest, Options, Only)
    ->  Text = Only
    ;   forest_grammar(Forest, Options, Grammar),
        grammar_text(Grammar, Forest, Options, Text)
    ).

grammar_text(Grammar, Forest, Options, Text) :-
    (   Grammar = text_grammar(_, _, false)
    ->  finite_text(Grammar, Options, Text)
    ;   grammar_node(Grammar, Node),
        node_components(Node, Components),
        (   growing_rule(Components, Rule)
        ->  (   memberchk(all(true), Options)
            ->  endless(Forest, Rule, texts)
            ;   shortest_text(Node, Components, Text)
            )
        ;   flatten_cycles(Components),
            finite_text(Grammar, Options, Text)
        )
    ).

finite_text(text_grammar(Node, _, _), Options, Text) :-
    Node \== no,
    (   memberchk(limit(1), Options),
        spelt_text(Node, First)
    ->  (   Text = First
        ;   distinct_text(Node, Text),
            Text \== First
        )
    ;   distinct_text(Node, Text)
    ).
finite_text(text_grammar(_, Empty, _), _, "") :-
    Empty \== no.
