:- module(elvex_texts,
          [ input_text/6,               % +Module, +Symbol, +Named, +Growing, +Options, -Text
            forest_text/3               % +Forest, +Options, -Text
          ]).
:- use_module('../generator/generate', [backtracked_forest/5, grow_forest/5]).
:- use_module(components, [flatten_cycles/1, growing_rule/2, node_components/2]).
:- use_module(distinct_texts, [distinct_text/2]).
:- use_module(k_best, [shortest_text/3]).
:- use_module(linearise, [only_text/3, spelt_text/2]).
:- use_module(text_grammar, [endless/3, forest_grammar/3, grammar_node/2]).

/** <module> The distinct texts of a forest */

%!  input_text(+Module, +Symbol, +Named, +Growing, +Options, -Text) is nondet.
%
%   As grow_forest/5 with the options Growing, and then forest_text/3. Most inputs have one text or
%   none, which plain backtracking finds faster than a forest is grown. At a second text or a
%   mistake it gives way to the forest, so neither the texts nor their order depend on it.

input_text(Module, Symbol, Named, Growing, Options, Text) :-
    (   Module:backtracking_symbol(Symbol),
        worth_backtracking(Module),
        backtracked_texts(Module, Symbol, Named, Growing, Options, Texts)
    ->  flag(Module, Waste, max(0, min(Waste, 8) - 3)),
        Texts = [Text]
    ;   grow_forest(Module, Symbol, Named, Growing, Forest),
        forest_text(Forest, Options, Text)
    ).

%   A vain attempt wastes twice what a good one saves, so the flag gains 2 for the one and loses 1
%   for the other. While it is high, only every sixteenth input is tried.

worth_backtracking(Module) :-
    flag(Module, Waste, Waste + 2),
    ( Waste < 8 -> true ; Waste mod 32 < 2 ).

backtracked_texts(Module, Symbol, Named, Growing, Options, Texts) :-
    Found = found([]),
    catch(\+ ( backtracked_forest(Module, Symbol, Named, Growing, Forest),
               \+ ( only_text(Forest, Options, Text),
                    (   Found = found([First])
                    ->  First == Text
                    ;   nb_setarg(1, Found, [Text])
                    )
                  )
             ),
          Error,
          ( \+ for_the_forest(Error), throw(Error) )),
    Found = found(Texts).

for_the_forest(too_many_calls).
for_the_forest(elvex2pl(Kind, _, _)) :-
    Kind \== limit(host).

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
