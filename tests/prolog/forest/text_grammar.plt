:- use_module(library(plunit)).
:- use_module('../../../prolog/forest/components').
:- use_module('../../../prolog/forest/distinct_texts').
:- use_module('../../../prolog/forest/k_best').
:- use_module('../../../prolog/forest/linearise').

/** <module> Walks over random wordings

The words are prefixes and repetitions of each other, and nodes are shared, so that these graphs
are very ambiguous, and mostly too large to be simply listed.
*/

:- begin_tests(text_grammar).

random_grammar(Seed, Node) :-
    set_random(seed(Seed)),
    findall(n(word(Text, Text), _)-1,
            member(Text, ["a", "b", "ab", "a b", "b\u0153", "aa"]),
            Words),
    grown(24, Words, [Node-_|_]).

%   Each node is paired with its number of derivations, which is kept small enough to list.

grown(Steps, Nodes0, Nodes) :-
    (   Steps =:= 0
    ->  Nodes = Nodes0
    ;   length(Recent, 4),
        append(Recent, _, Nodes0),
        random_member(Left, Recent),
        random_member(Right, Nodes0),
        random_member(Kind, [any, any, joined, joined, arranged]),
        combined(Kind, Left, Right, Shape, Count),
        Fewer is Steps - 1,
        (   Count =< 5000
        ->  grown(Fewer, [n(Shape, _)-Count|Nodes0], Nodes)
        ;   grown(Fewer, Nodes0, Nodes)
        )
    ).

combined(any, Left-M, Right-N, any([Left, Right]), Count) :-
    Count is M + N.
combined(joined, Left-M, Right-N, joined(Left, 1-Separator, Right), Count) :-
    random_member(Separator, ["", " "]),
    Count is M * N.
combined(arranged, Left-M, Right-N, arranged(1-"", [1-(0-0), 2-(0-0)], [1-Left, 2-Right]), Count) :-
    Count is 2 * M * N.

test(each_text_comes_once_and_the_first_derivation_first, forall(between(1, 60, Seed))) :-
    random_grammar(Seed, Node),
    findall(Text, spelt_text(Node, Text), [First|Others]),
    findall(Text, distinct_text(Node, Text), Texts),
    sort([First|Others], Expected),
    assertion(msort(Texts, Expected)),
    assertion(Texts = [First|_]).

test(shortest_texts_come_first, forall(between(1, 25, Seed))) :-
    random_grammar(Seed, Node),
    setof(Text, spelt_text(Node, Text), Expected),
    node_components(Node, Components),
    findall(Text, shortest_text(Node, Components, Text), Texts),
    assertion(msort(Texts, Expected)),
    maplist(string_length, Texts, Lengths),
    assertion(msort(Lengths, Lengths)).

test(an_abandoned_listing_frees_its_automaton, After == Before) :-
    Word = n(any([n(word("a", "a"), _), n(word("b", "b"), _)]), _),
    Node = n(arranged(1-" ", [1-(0-0), 2-(0-0)], [1-Word, 2-Word]), _),
    aggregate_all(count, current_trie(_), Before),
    once(distinct_text(Node, _)),
    aggregate_all(count, current_trie(_), After).

:- end_tests(text_grammar).
