:- use_module(library(plunit)).
:- use_module('../../../prolog/api/open_terms').

:- begin_tests(open_terms).

test(order_does_not_matter, X-Y == 2-1) :-
    unify_features([a:1, b:[c:X, d:4]], [b:[d:4, c:2], a:Y]).

test(open_tails_receive_what_they_lack) :-
    Left = [a:1|_],
    Right = [b:2|_],
    unify_features(Left, Right),
    unify_features(Left, [c:3]),
    assertion(feature_value(Left, b, 2)),
    assertion(feature_value(Right, c, 3)).

test(a_term_unifies_with_itself, Term =@= [a:1|_]) :-
    Term = [a:1|_],
    unify_features(Term, Term).

test(a_shared_tail_receives_both_sides) :-
    unify_features([a:1|Tail], [b:2|Tail]),
    assertion(feature_value(Tail, a, 1)),
    assertion(feature_value(Tail, b, 2)).

test(a_nested_clash_fails, fail) :-
    unify_features([a:[[b:1|_]]|_], [a:[[b:2|_]]|_]).

test(sets_must_overlap) :-
    unify_features([a:set([x, y])], [a:y]),
    \+ unify_features([a:set([x, y])], [a:z]).

test(a_list_is_no_structure, fail) :-
    unify_features([a:[x]], [a:[]]).

test(a_missing_attribute_has_no_value, fail) :-
    feature_value([a:1|_], b, _).

test(a_path_goes_down, Value == 1) :-
    feature_value([a:[b:1|_]|_], [a, b], Value).

test(a_repeated_attribute_survives_the_round_trip, Features =@= ['HEAD':h, a:1, a:2|_]) :-
    features_structure([a:1, 'HEAD':h, a:2], Structure, []),
    structure_features(Structure, Features).

:- end_tests(open_terms).
