:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module('../../../prolog/commands/trace_log').

rule(s, 1, Up, Up, Items, Items) :-
    probe_rule(Up),
    probe([try, 1], ["$x"-'$unbound', "$y"-set([a, true])]),
    fail.

:- begin_tests(trace_log).

test(a_failed_rule_leaves_its_events, Log == Expected) :-
    Expected = [ [value, 1, structure, []],
                 [event, 2, 0, [rule, 1], [["↑", 1]]],
                 [value, 3, atoms, ["a", "true"]],
                 [event, 4, 2, [try, 1], [["$y", 3]]]
               ],
    probed_search(user, s, []-fs{}, [], 100, Log).

test(a_full_log_ends_with_a_mark, Last == [cut]) :-
    probed_search(user, s, []-fs{}, [], 2, [_, _, Last]).

:- end_tests(trace_log).
