:- use_module(library(plunit)).
:- use_module('../../../prolog/generator/call_table').
:- use_module('../../../prolog/core/run_state').

:- begin_tests(call_table).

test(calls_with_one_hash_stay_apart, Ids == [1, 2]) :-
    new_chart(Chart),
    forall(member(Symbol, [a, b]),
           ( known_call(Chart, 7, phrase(Symbol), []-fs{}, free(Key)),
             add_call(Chart, Key, phrase(Symbol), []-fs{}, _, _)
           )),
    findall(Id,
            ( member(Symbol, [a, b]),
              known_call(Chart, 7, phrase(Symbol), []-fs{}, known(Id, _))
            ),
            Ids).

test(cells_survive_growth_and_backtracking, Goals == [phrase(1), phrase(500)]) :-
    new_chart(Chart),
    forall(between(1, 500, N), add_call(Chart, none, phrase(N), []-fs{}, _, _)),
    garbage_collect,
    findall(Goal, ( member(Id, [1, 500]), chart_cell(Chart, Id, call(Goal, _, _, _)) ), Goals).

test(parts_keep_their_numbers_between_rounds, [Grown, Pairs, Old] == [1, [y-2, x-3], [a, c]]) :-
    new_chart(Chart),
    add_call(Chart, none, phrase(s), []-fs{}, Id, Call),
    store_parts(Chart, Id, Call, [y-a], 1),
    store_parts(Chart, Id, Call, [x-b, y-a, y-c], Grown),
    arg(4, Call, parts(Pairs)),
    chart_cell(Chart, 2, part(_, _, Old)).

test(the_generator_is_splitmix64, Integer == 0xe220a8397b1dcdaf) :-
    next_random(0, _, Integer).

:- end_tests(call_table).
