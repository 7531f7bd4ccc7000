:- use_module(library(plunit)).
:- use_module('../../../prolog/rules/goal_expansion').
:- use_module('../../../prolog/rules/patterns').

match(Strictness, Switches, Pattern, Subject) :-
    pattern_goal(Strictness, Switches, Pattern, Subject, Goal),
    call(Goal).

current([any_binds, any_is_empty, missing_structure_binds, list_end_checked]).

:- begin_tests(patterns).

test(a_guard_takes_a_list_and_a_rest, [Head, Tail, Rest] == [a, 'NIL', fs{k:v}]) :-
    current(Switches),
    match(strict, Switches, [l:[Head|Tail] | Rest], fs{l:[a], k:v}).

test(a_guard_needs_its_feature, fail) :-
    match(strict, [], [a:_], fs{}).

test(a_missing_feature_gives_any, Value-Rest =@= any(_)-fs{}) :-
    current(Switches),
    match(lenient, Switches, [s:[a:Value | Rest]], fs{}).

test(an_older_dialect_leaves_it_unbound, Value == '$unbound') :-
    match(lenient, [], [s:[a:Value]], fs{}).

test(a_constant_binds_an_open_variable, Open == p) :-
    match(strict, [], [a:p], fs{a:Open}).

test(a_bound_variable_tests, fail) :-
    match(lenient, [], [a:again(fs{k:p}, _)], fs{a:fs{k:q}}).

:- end_tests(patterns).
