:- module(elvex_preparing,
          [ prepare_parsing/2,          % +Module, +Facts
            store_parsing/3             % +Module, +Facts, :Store
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/3, select/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(gates, [start_gates/1]).
:- use_module(needs, [grouped_splits/4, rule_needs/5]).
:- use_module(plan_clauses, [plan_clause/3]).
:- use_module(silences, [grammar_silences/3]).
:- use_module(spelt_entries, [index_spellings/1]).
:- use_module(splits, [silent_split/3]).
:- use_module(tactics, [asked_heads/5, called_by_features/3, inexact_rule/2]).
% What the clauses call.
:- reexport(backward, except([parse_symbol/6])).
:- reexport(backward_values).
:- reexport(gates, [require_truth/3, set_truth/2, unknown_part/4]).
:- reexport(likeness).
:- reexport(lookahead).
:- reexport(origins, [choose_source/2]).
:- reexport(structures, [value_extended/4, value_without/3]).
:- reexport(symbolic).
:- reexport(truths, [truth_if/4]).

/** <module> What parsing works out once for a grammar

From the facts that elvex2pl/parsing/facts.py writes come the clauses of plan_clauses.pl, and

  - backward_inexact(Rule), if its clause may leave out inputs;
  - backward_atom(Atom), if a rule may treat Atom unlike other atoms;
  - backward_needs(Rule, Always, ByKid), as in needs.pl;
  - backward_shape(Rule, Spacing, Order, Terms), with a term(Position, Symbols, Usual, All) for each
    term. All has the ways in which it can be without words, as in splits.pl. Usual leaves out an
    optional phrase that is present and silent;
  - backward_corners(Symbol, Corners): corner(Phrase, Rule, Weight, Spacing, Others) for each rule
    whose words may start with those of Symbol. Others is the list of the terms that follow, or
    any_order(List), each as part(Symbols, Silent), where Silent says if it can do without words;
  - backward_silent(Phrase, Options, Rules), the rules that can give no words, as in backbone.pl.
*/

:- meta_predicate store_parsing(+, +, 1).

prepared_predicate(backward_prepared/0).
prepared_predicate(backward_rule/4).
prepared_predicate(backward_loop/7).
prepared_predicate(backward_inexact/1).
prepared_predicate(backward_atom/1).
prepared_predicate(backward_needs/3).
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
    ;   with_mutex(elvex_preparing, ( parsing_prepared(Facts) -> true ; assert_parsing(Module, Facts) ))
    ).

parsing_prepared(Facts) :-
    current_predicate(Facts:backward_prepared/0),
    Facts:backward_prepared.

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
    index_spellings(Module),
    findall(Clause, plan_clause(Module, Facts, Clause), Plans),
    forall(member(Head, [backward_rule(_, _, _, _), backward_loop(_, _, _, _, _, _, _)]),
           store_clauses(Store, Head, Body, member((Head :- Body), Plans))),
    store_clauses(Store, backward_inexact(Rule), true, inexact_rule(Facts, Rule)),
    store_clauses(Store, backward_atom(Atom), true, rule_atom(Facts, Atom)),
    start_gates(barred{}),
    grammar_silences(Module, Facts, Silent),
    store_clauses(Store, backward_needs(Rule, Always, ByKid), true,
                  ( Facts:backward_rules(_, Shapes),
                    member(Written, Shapes),
                    arg(1, Written, Rule),
                    rule_needs(Facts, Silent, Written, Always, ByKid)
                  )),
    Shape = backward_shape(_, _, _, _),
    store_clauses(Store, Shape, true, prepared_shape(Module, Facts, Silent, Shape)),
    store_clauses(Store, backward_narrowed(Rule), true,
                  ( Facts:backward_shape(Rule, _, _, Terms),
                    once(( member(term(Position, _, Usual, All), Terms),
                           Usual \== All,
                           \+ called_by_features(Facts, Rule, Position)
                         ))
                  )),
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

%   An order by value may tell any two atoms apart.

rule_atom(Facts, Atom) :-
    findall(Plan, ( Facts:backward_guard(_, Plan) ; Facts:backward_plan(_, Plan) ), Plans),
    (   sub_term(Term, Plans),
        subsumes_term(order(_, _), Term),
        \+ ( arg(1, Term, Kind), memberchk(Kind, [chain, first, last]) )
    ->  true
    ;   findall(Term, ( sub_term(Term, Plans), atom(Term) ), Repeated),
        sort(Repeated, Atoms),
        member(Atom, Atoms)
    ).

prepared_shape(Module, Facts, silent(Silent, _), backward_shape(Rule, Spacing, Order, Terms)) :-
    Facts:backward_rules(_, Shapes),
    member(shape(Rule, _, Spacing, Order, Written), Shapes),
    findall(term(Position, Sought, Usual, All),
            ( member(term(Position, Need, Symbols), Written),
              sought_symbols(Module, Facts, Rule, Position, Symbols, Sought),
              findall(kid(Choice, Symbol, 0, 0),
                      ( nth1(Choice, Symbols, Symbol), memberchk(Rule-Position-Choice, Silent) ),
                      Kids),
              (   Need == optional
              ->  All = [skipped|Kids],
                  findall(Kid,
                          ( member(Kid, All),
                            \+ ( Kid = kid(_, Phrase, _, _), Facts:backward_rules(Phrase, _) )
                          ),
                          Usual)
              ;   All = Kids,
                  Usual = Kids
              )
            ),
            Terms).

sought_symbols(Module, Facts, Rule, Position, Symbols, Sought) :-
    (   asked_heads(Module, Facts, Rule, Position, Heads)
    ->  findall(Name,
                ( member(Symbol, Symbols),
                  ( Facts:backward_rules(Symbol, _) -> Name = Symbol ; Name = Symbol-Heads )
                ),
                Sought)
    ;   Sought = Symbols
    ).

rule_corner(Facts, First-Heads, corner(Phrase, Rule, Weight, Spacing, Others)) :-
    Facts:backward_rules(Phrase, Shapes),
    member(shape(Rule, Weight, Spacing, Order, _), Shapes),
    Facts:backward_shape(Rule, _, _, Terms),
    findall(part(Symbols, Silent),
            ( member(term(_, Symbols, _, All), Terms),
              ( All == [] -> Silent = false ; Silent = true )
            ),
            Parts),
    (   Order == written
    ->  append(Before, [part(Firsts, _)|Others], Parts),
        \+ memberchk(part(_, false), Before)
    ;   select(part(Firsts, _), Parts, Unplaced),
        Others = any_order(Unplaced)
    ),
    member(Sought, Firsts),
    ( Sought = First-Heads -> true ; First = Sought, Heads = any ).

silent_rules(Facts, Symbol, Options, Rules) :-
    Facts:backward_rules(Symbol, Shapes),
    member(Options, [worded, any]),
    findall(rule(Rule, Weight, Groups),
            ( member(shape(Rule, Weight, _, _, _), Shapes),
              Facts:backward_shape(Rule, _, _, Terms),
              \+ memberchk(term(_, _, _, []), Terms),
              findall(Split, silent_split(Terms, Options, Split), Splits),
              grouped_splits(Facts, Rule, Splits, Groups)
            ),
            Rules).
