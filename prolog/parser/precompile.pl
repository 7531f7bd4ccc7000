:- module(elvex_precompile,
          [ prepare_parsing/2,          % +Module, +Facts
            store_parsing/3             % +Module, +Facts, :Store
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../core/records').
:- use_module('chart/left_corners').
:- use_module('constraints/propagation', [start_gates/2]).
:- use_module('chart/rule_filters', [rule_filters/5]).
:- use_module('compiler/rule_clauses', [plan_clause/3]).
:- use_module('chart/nullable', [nullable_daughters/3]).
:- use_module('words/form_index', [index_spellings/2]).
:- use_module('compiler/goal_ordering', [deep_phrase/2, inexact_rule/2]).
% What the clauses call.
:- reexport('search/evaluate_rules', except([parse_symbol/6])).
:- reexport('search/evaluate_operators').
:- reexport('constraints/propagation', [require_truth/3, set_truth/2, unknown_part/4]).
:- reexport('constraints/symbolic_unification').
:- reexport('search/lookahead').
:- reexport('search/case_splitting', [choose_source/2]).
:- reexport('constraints/symbolic_structures',
            [value_extended/4, value_without/3, value_without_if/4]).
:- reexport('constraints/symbolic_values').
:- reexport('constraints/blanks').
:- reexport('constraints/circuit', [truth_if/4]).

/** <module> What parsing works out once for a grammar

From the facts that elvex2pl/parsing/facts.py writes come the clauses of rule_clauses.pl, and

  - backward_inexact(Rule), if its clause may leave out inputs;
  - backward_deep(Symbol), if it has phrases of its own;
  - backward_atom(Atom), if a rule may treat Atom unlike other atoms;
  - backward_filters(Rule, Always, ByDaughter), as in rule_filters.pl;
  - backward_shape/4, backward_narrowed/1 and backward_silent/3, as in left_corners.pl;
  - backward_corners(Symbol, Corners) and backward_headed_corner(Category, Head, Corner).

Python has this done while it loads the facts, and caches the result. A compiled file does it at its
first parse.
*/

:- meta_predicate store_parsing(+, +, 1).

prepared_predicate(backward_prepared/0).
prepared_predicate(backward_rule/4).
prepared_predicate(backward_loop/7).
prepared_predicate(backward_inexact/1).
prepared_predicate(backward_deep/1).
prepared_predicate(backward_atom/1).
prepared_predicate(backward_filters/3).
prepared_predicate(backward_shape/4).
prepared_predicate(backward_narrowed/1).
prepared_predicate(backward_corners/2).
prepared_predicate(backward_headed_corner/3).
prepared_predicate(backward_silent/3).

%!  prepare_parsing(+Module, +Facts) is det.
%
%   Asserts the clauses in the module Facts, unless it has them.

prepare_parsing(Module, Facts) :-
    (   parsing_prepared(Facts)
    ->  true
    ;   with_mutex(elvex_preparing, assert_parsing(Module, Facts))
    ).

parsing_prepared(Facts) :-
    current_predicate(Facts:backward_prepared/0),
    Facts:backward_prepared.

assert_parsing(_, Facts) :-
    parsing_prepared(Facts),
    !.
assert_parsing(Module, Facts) :-
    forall(( prepared_predicate(Name/Arity), functor(Head, Name, Arity) ), retractall(Facts:Head)),
    store_parsing(Module, Facts, assert_clauses(Facts)).

assert_clauses(Facts, Clauses) :-
    forall(member(Clause, Clauses), assertz(Facts:Clause)).

%!  store_parsing(+Module, +Facts, :Store) is det.
%
%   Calls Store on lists of clauses, which it must add to Facts at once. A predicate that has no
%   clause gets one that fails.

store_parsing(Module, Facts, Store) :-
    index_spellings(Module, Facts),
    findall(Clause, plan_clause(Module, Facts, Clause), Plans),
    forall(member(Head, [backward_rule(_, _, _, _), backward_loop(_, _, _, _, _, _, _)]),
           store_clauses(Store, Head, Body, member((Head :- Body), Plans))),
    store_clauses(Store, backward_inexact(Rule), true, inexact_rule(Facts, Rule)),
    store_clauses(Store, backward_deep(Symbol), true, deep_phrase(Facts, Symbol)),
    store_clauses(Store, backward_atom(Atom), true, rule_atom(Facts, Atom)),
    start_gates(barred{}, plain),
    nullable_daughters(Module, Facts, Silent),
    store_clauses(Store, backward_filters(Rule, Always, ByDaughter), true,
                  ( Facts:backward_rules(_, Shapes),
                    member(Written, Shapes),
                    Written = shape{rule:Rule},
                    rule_filters(Facts, Silent, Written, Always, ByDaughter)
                  )),
    Shape = backward_shape(_, _, _, _),
    store_clauses(Store, Shape, true, prepared_shape(Module, Facts, Silent, Shape)),
    store_clauses(Store, backward_narrowed(Rule), true, narrowed_shape(Facts, Rule)),
    findall(First-Corner, rule_corner(Facts, First, Corner), Pairs),
    store_clauses(Store, backward_corners(Symbol, Corners), true,
                  bagof(Corner, member((Symbol-any)-Corner, Pairs), Corners)),
    store_clauses(Store, backward_headed_corner(Symbol, Head, Corner), true,
                  ( member((Symbol-Heads)-Corner, Pairs), is_list(Heads), member(Head, Heads) )),
    store_clauses(Store, backward_silent(Symbol, Options, Rules), true,
                  silent_rules(Facts, Symbol, Options, Rules)),
    call(Store, [backward_prepared]).

store_clauses(Store, Head, Body, Goal) :-
    findall((Head :- Body), Goal, Clauses),
    (   Clauses == []
    ->  functor(Head, Name, Arity),
        functor(Blank, Name, Arity),
        call(Store, [(Blank :- fail)])
    ;   call(Store, Clauses)
    ).

%   An order by value may tell any two atoms apart, and a search or a `+` may give any name.

rule_atom(Facts, Atom) :-
    findall(Plan, ( Facts:backward_guard(_, Plan) ; Facts:backward_plan(_, Plan) ), Plans),
    (   sub_term(Term, Plans),
        nonvar(Term),
        (   Term = order(Kind, _)
        ->  \+ memberchk(Kind, [chain, first, last])
        ;   Term = compute(+, Operands)
        ->  \+ ( member(constant(Number), Operands), number(Number) )
        ;   Term = search(_, _)
        )
    ->  true
    ;   findall(Term, ( sub_term(Term, Plans), atom(Term) ), Repeated),
        sort(Repeated, Atoms),
        member(Atom, Atoms)
    ).
