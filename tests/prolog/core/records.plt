:- module(test_records, []).
:- use_module(library(plunit)).
:- use_module('../../../prolog/core/records').

:- record(point(x, y, z)).

ordinate(point{y:Y}, Y).

moved(Point, Y) :-
    set_field(Point, point{y:Y}).

:- begin_tests(records).

test(a_record_loads_as_a_plain_compound, Head =@= point(_, Y, _)-Y) :-
    clause(ordinate(Point, Own), true),
    Head = Point-Own.

test(a_field_is_set_in_place, Point == point(1, 5, 3)) :-
    length(Fields, 3),
    Point =.. [point|Fields],
    Fields = [1, 2, 3],
    moved(Point, 5).

test(an_unknown_field_is_an_error, error(existence_error(field, w, _))) :-
    dict_pairs(Written, point, [w-1]),
    term_expansion(at(Written), _).

:- end_tests(records).
