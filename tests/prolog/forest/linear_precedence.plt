:- use_module(library(plunit)).
:- use_module('../../../prolog/forest/linear_precedence').

toy_rules:rule_info(1, 'S', layout(" ", stated), 100, 'toy.rules':1).
toy_rules:rule_info(2, 'S', layout(" ", free), 100, 'toy.rules':2).
toy_rules:rule_source(_, "S", "S").

:- begin_tests(linear_precedence).

arrangements(Rule, Constraints, Positions, All) :-
    findall(Order, rule_arrangement(toy_rules, Rule, Constraints, Positions, Order), All).

test(no_statement_keeps_the_written_order, All == [[1, 2, 3]]) :-
    arrangements(1, [], [1, 2, 3], All).

test(unordered_permutes, All == [[1, 3], [3, 1]]) :-
    arrangements(2, [], [1, 3], All).

test(unmentioned_children_move_freely, All == [[2, 3, 1], [3, 1, 2], [3, 2, 1]]) :-
    arrangements(1, [chain([3, 1])], [1, 2, 3], All).

test(a_chain_closes_round_a_dropped_child, All == [[3, 1]]) :-
    arrangements(1, [chain([3, 2, 1])], [1, 3], All).

test(two_chains_do_not, All == [[1, 3], [3, 1]]) :-
    arrangements(1, [chain([3, 2]), chain([2, 1])], [1, 3], All).

test(a_dropped_first_child_still_frees_the_others, All == [[1, 3], [3, 1]]) :-
    arrangements(1, [first(2)], [1, 3], All).

test(a_lone_child_is_first_and_last, All == [[2]]) :-
    arrangements(1, [first(2), last(2)], [2], All).

test(equal_keys_are_unconstrained, All == [[2, 1, 3], [2, 3, 1]]) :-
    arrangements(1, [by([1-2, 2-0.5, 3-2])], [1, 2, 3], All).

test(a_contradiction_names_the_rule, throws(elvex2pl(mistake, 'toy.rules':1, _))) :-
    arrangements(1, [first(1), chain([2, 1])], [1, 2], _).

random_chains(Seed, Positions, Chains) :-
    set_random(seed(Seed)),
    random_permutation(Positions, Ranking),
    findall(chain([A, B]),
            ( append(_, [A|Later], Ranking),
              member(B, Later),
              maybe(0.3)
            ),
            Chains).

obeyed(Chains, Order) :-
    forall(member(chain([A, B]), Chains),
           ( append(_, [A|Later], Order),
             memberchk(B, Later)
           )).

test(listing_counting_and_indexing_agree_with_brute_force, forall(between(1, 40, Seed))) :-
    numlist(1, 6, Positions),
    random_chains(Seed, Positions, Chains),
    findall(Order, ( permutation(Positions, Order), obeyed(Chains, Order) ), Expected),
    rule_precedence(toy_rules, 1, Chains, Positions, Slots),
    findall(Order, arrangement(Slots, Order), Listed),
    assertion(msort(Expected, Listed)),
    arrangement_count(Slots, Count),
    assertion(length(Expected, Count)),
    forall(nth0(Index, Listed, Order), nth_arrangement(Slots, Index, Order)).

:- end_tests(linear_precedence).
