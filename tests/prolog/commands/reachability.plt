:- use_module(library(plunit)).
:- use_module('../../../prolog/forest/nodes').
:- use_module('../../../prolog/commands/reachability').

%   Rule 1 is "a" or "b", rule 2 is "c" and the root again, and node 4 was rejected.

looping_forest(forest(none, 1, cells(Root, AB, C, Rejected))) :-
    Root = call(phrase(s), [], done, one([], [1-[1-2], 2-[1-3, 2-1]])),
    AB = call(word(w), [], done, one([], [word("a", f:1, 100), word("b", f:2, 100)])),
    C = call(word(w), [], done, one([], [word("c", f:3, 100)])),
    Rejected = call(phrase(t), [], done, one([], [3-[1-2]])).

:- begin_tests(reachability).

test(rejected_phrases_are_not_reached, Rules == [1, 2]) :-
    looping_forest(Forest),
    reached_rules(Forest, Rules).

test(narrowing_drops_rules_and_words, Rules-Words == [1]-["b"]) :-
    looping_forest(Forest),
    forest_within(Forest, ["b"], Smaller),
    reached_rules(Smaller, Rules),
    reached_words(Smaller, Words).

test(narrowing_leaves_the_original, Words == ["a", "b", "c"]) :-
    looping_forest(Forest),
    forest_within(Forest, ["b"], _),
    reached_words(Forest, Words).

test(a_cycle_without_an_end_is_dropped, fail) :-
    looping_forest(Forest),
    forest_within(Forest, ["c"], Smaller),
    forest_root(Smaller, _).

:- end_tests(reachability).
