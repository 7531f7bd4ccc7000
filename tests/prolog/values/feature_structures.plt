:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../../../prolog/values/feature_structures').
:- use_module('../../../prolog/values/packed_lists').

random_structure(Depth, Structure) :-
    findall(Name-Value,
            ( member(Name, [a, b, c, d]),
              maybe(0.5),
              random_value(Depth, Value)
            ),
            Pairs),
    dict_pairs(Structure, fs, Pairs).

random_value(Depth, Value) :-
    (   Depth > 0,
        maybe(0.3)
    ->  Inner is Depth - 1,
        random_structure(Inner, Value)
    ;   random_member(Value, [p, p, q, set([p, q]), set([p, q, r]), set([q, r]), any(_), 1, 'NIL'])
    ).

%   A law holds if it does for 2,000 triples of structures, from a fixed seed.

law(Check) :-
    set_random(seed(2026)),
    forall(between(1, 2000, _),
           ( length(Structures, 3),
             maplist(random_structure(2), Structures),
             call(Check, Structures)
           )).

outcome(Goal, Value, Outcome) :-
    (   Goal
    ->  Outcome = Value
    ;   Outcome = clash
    ).

commutes([A, B, _]) :-
    outcome(unify(A, B, AB), AB, Left),
    outcome(unify(B, A, BA), BA, Right),
    Left =@= Right.

associates([A, B, C]) :-
    outcome(( unify(A, B, AB), unify(AB, C, ABC) ), ABC, Left),
    outcome(( unify(B, C, BC), unify(A, BC, Other) ), Other, Right),
    Left =@= Right.

is_idempotent([A|_]) :-
    unify(A, A, Both),
    Both =@= A.

has_a_unit([A|_]) :-
    unify(fs{}, A, Both),
    Both =@= A.

agrees_with_compatibility([A, B, _]) :-
    outcome(unify(A, B, _), yes, Outcome),
    outcome(compatible(A, B), yes, Outcome).

removal_undoes_a_splice([A, B, C]) :-
    splice(B, C, Rest),
    splice(A, Rest, All),
    findall(Name, get_dict(Name, A, _), Names),
    without_features(Names, All, Left),
    Left =@= Rest.

:- begin_tests(feature_structures).

test(unification_commutes) :- law(commutes).
test(unification_associates) :- law(associates).
test(unification_is_idempotent) :- law(is_idempotent).
test(the_empty_structure_is_the_unit) :- law(has_a_unit).
test(unifiable_means_compatible) :- law(agrees_with_compatibility).
test(removal_undoes_a_splice) :- law(removal_undoes_a_splice).

test(sets_intersect, Both == fs{a:q}) :-
    unify(fs{a:set([p, q])}, fs{a:set([q, r])}, Both).

test(the_left_list_wins, Both == fs{l:[a]}) :-
    unify(fs{l:[a]}, fs{l:[b]}, Both).

test(an_open_variable_is_bound, Value == p) :-
    unify(fs{a:Value, b:set([p, q])}, fs{a:p, b:p}, _).

test(a_hidden_occurrence_can_clash, fail) :-
    pairs_structure([a-p, a-q], Twice),
    unify(Twice, fs{a:p}, _).

test(operands_that_are_no_structures_are_skipped, [Left, Neither] == [fs{a:p}, 'NIL']) :-
    unite(fs{a:p}, any(_), Left),
    unite(p, 'NIL', Neither).

test(any_is_removed_at_every_depth, Specified == fs{l:[fs{}], s:fs{b:p}}) :-
    without_any(fs{a:any(_), l:[fs{a:any(_)}], s:fs{a:any(_), b:p}}, Specified).

test(a_packed_list_is_small_and_whole, Unpacked == fs{l:Items}) :-
    numlist(1, 1000, Items),
    pack_value(fs{l:Items}, Packed),
    term_size(Packed, Size),
    Size < 100,
    unpack_value(Packed, Unpacked).

:- end_tests(feature_structures).
