:- encoding(utf8).
:- module(elvex_goal_ordering,
          [ tactical_plan/3,            % +Facts, +Shape, -Plan
            phrase_item/2,              % +Rule, +Item
            deep_phrase/2,              % +Facts, ?Symbol
            asked_heads/5,              % +Module, +Facts, +Rule, +Position, -Heads
            called_by_features/3,       % +Facts, +Rule, +Position
            inexact_rule/2              % +Facts, ?Rule
          ]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../core/records').

/** <module> Two changes to a plan that make a wrong parse fail sooner

Each parse of a child multiplies the work on those after it, so:

  - lookahead(Later) comes before the first phrase. It asks of the phrases in the plan Later whether
    their rules can start, with what is known of their `↑` by then;
  - a phrase that never has children, and only chooses features as a tense does, is put off:
    assume(Position, Down, Up, Pending) stands for it, and settle(Pending) ends the plan.

lookahead.pl runs both.
*/

:- record(shape(rule, weight, spacing, order, terms)).

%!  tactical_plan(+Facts, +Shape, -Plan) is det.

tactical_plan(Facts, shape{rule:Rule, terms:Terms}, Plan) :-
    Facts:backward_plan(Rule, Plain),
    put_off_choices(Plain, Facts-Terms, [], Reordered),
    (   \+ inexact_rule(Facts, Rule),
        append(Before, [First|Later], Reordered),
        deep_item(Facts-Terms, First)
    ->  append(Before, [lookahead([First|Later]), First|Later], Plan)
    ;   Plan = Reordered
    ).

put_off_choices([], _, Ending, Ending).
put_off_choices([Item|Items], Rule, Ending, [First|Plan]) :-
    (   Item = child(Position, Down, Up),
        choosing_item(Rule, Item),
        \+ memberchk(fork(_, _, _), Items),
        member(Later, Items),
        phrase_item(Rule, Later),
        \+ choosing_item(Rule, Later)
    ->  First = assume(Position, Down, Up, Pending),
        put_off_choices(Items, Rule, [settle(Pending)|Ending], Plan)
    ;   First = Item,
        put_off_choices(Items, Rule, Ending, Plan)
    ).

%!  phrase_item(+Rule, +Item) is semidet.
%
%   Rule is Facts-Terms.

phrase_item(Facts-Terms, child(Position, _, _)) :-
    memberchk(term(Position, _, Symbols), Terms),
    member(Symbol, Symbols),
    Facts:backward_rules(Symbol, _),
    !.

deep_item(Facts-Terms, child(Position, _, _)) :-
    memberchk(term(Position, _, Symbols), Terms),
    member(Symbol, Symbols),
    deep_phrase(Facts, Symbol),
    !.

%!  deep_phrase(+Facts, ?Symbol) is nondet.
%
%   Symbol has a phrase in some rule. Any other fails about as fast as a word.

deep_phrase(Facts, Symbol) :-
    Facts:backward_rules(Symbol, Shapes),
    once(( member(shape{terms:Terms}, Shapes),
           member(term(Position, _, _), Terms),
           phrase_item(Facts-Terms, child(Position, _, _))
         )).

choosing_item(Facts-Terms, child(Position, _, _)) :-
    memberchk(term(Position, Need, Symbols), Terms),
    Need == required,
    Symbols = [Symbol],
    Facts:backward_rules(Symbol, Shapes),
    Shapes = [_, _|_],
    \+ memberchk(shape{terms:[_|_]}, Shapes).

%!  asked_heads(+Module, +Facts, +Rule, +Position, -Heads) is semidet.
%
%   Whichever branches are taken, the rule gives this child one of the Heads.

asked_heads(Module, Facts, Rule, Position, Heads) :-
    Module:head_attribute(Attribute),
    atom_concat(↓, Position, Slot),
    Facts:backward_plan(Rule, Plan),
    findall(Value, ( sub_term(Term, Plan), assigned_value(Term, Slot, Value) ), Values),
    findall(Head,
            ( member(structure(Features, _), Values),
              memberchk(Attribute-constant(Head), Features),
              atom(Head),
              Head \== 'NIL',
              Head \== '$none'
            ),
            Heads),
    Heads \== [],
    same_length(Values, Heads).

assigned_value(Term, Slot, Value) :-
    nonvar(Term),
    ( Term = give(Slot, Value) ; Term = set(Slot, Value) ).

%!  called_by_features(+Facts, +Rule, +Position) is semidet.
%
%   The rule has this optional child only if some features are given, so never for the lack of one.

called_by_features(Facts, Rule, Position) :-
    Facts:backward_plan(Rule, Plan),
    member(step(_, _, attest(Test)), Plan),
    member(Test, [iff(present(Position, _), Condition), implies(present(Position, _), Condition)]),
    asks_for_features(Condition),
    !.

asks_for_features(true(slot(_))).
asks_for_features(true(field(_, _))).
asks_for_features(not(equal(slot(_), structure([], [])))).
asks_for_features(or(One, Other)) :-
    asks_for_features(One),
    asks_for_features(Other).
asks_for_features(and(One, Other)) :-
    asks_for_features(One),
    asks_for_features(Other).

%!  inexact_rule(+Facts, ?Rule) is nondet.
%
%   Rule has an operation that evaluate_operators.pl only tries on likely values.

inexact_rule(Facts, Rule) :-
    Facts:backward_plan(Rule, Plan),
    once(( sub_term(Term, Plan),
           ( compound(Term) -> compound_name_arity(Term, Name, _) ; Term == inexact, Name = Term ),
           memberchk(Name, [compare, compute, foreach, inexact, named, operand, reordered, search])
         )).
