:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../../../../prolog/parser/constraints/propagation').
:- use_module('../../../../prolog/parser/constraints/symbolic_unification').
:- use_module('../../../../prolog/parser/constraints/minimal_models').
:- use_module('../../../../prolog/parser/constraints/search_budget').
:- use_module('../../../../prolog/parser/constraints/symbolic_structures').
:- use_module('../../../../prolog/parser/constraints/symbolic_values').
:- use_module('../../../../prolog/parser/constraints/circuit').

blank_input(Input) :-
    start_gates(barred{hidden:true}, plain),
    new_unknown(Input),
    impose_unknown(Input, 0, ['$struct'], 1).

has(Input, Name, Truth) :-
    value_feature(Input, Name, Value),
    value_among(Value, 1, 1, ['$false'], Lacking),
    truth_not(Lacking, Truth).

model(Input, Model) :-
    new_search(search{deadline:none, effort:full}, Search),
    unknown_model(Search, 1, Input, Model, _).

:- begin_tests(propagation).

test(either_feature_is_enough, set(Model == [fs{a:yes}, fs{b:yes}])) :-
    blank_input(Input),
    has(Input, a, A),
    has(Input, b, B),
    truth_or(A, B, Either),
    set_truth(Either, 1),
    model(Input, Model).

test(a_default_needs_no_feature, all(Model == [fs{}])) :-
    blank_input(Input),
    value_feature(Input, number, Given),
    value_among(else(Given, sg), 0, 0, [sg], Singular),
    set_truth(Singular, 1),
    model(Input, Model).

test(an_implication_propagates, fail) :-
    blank_input(Input),
    has(Input, a, A),
    has(Input, b, B),
    require_truth(A, B, 1),
    set_truth(A, 1),
    set_truth(B, 0).

test(an_empty_rest_shuts_out_later_features, Truth == 0) :-
    blank_input(Input),
    value_without(Input, fs{a:'$none'}, Rest),
    value_empty(Rest, itself, Empty),
    set_truth(Empty, 1),
    has(Input, b, Truth).

test(a_barred_attribute_is_missing, Truth == 0) :-
    blank_input(Input),
    has(Input, hidden, Truth).

:- end_tests(propagation).
