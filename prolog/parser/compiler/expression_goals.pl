:- encoding(utf8).
:- module(elvex_expression_goals,
          [ expression_node/4,          % +Expression, +Place, +Slots, -Node
            condition_node/4            % +Condition, +Place, +Slots, -Node
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../../core/records').
:- use_module(dataflow, [node_definition/2]).
:- use_module('../constraints/symbolic_unification', [constants_test/5]).
:- use_module(partial_evaluation).
:- use_module(pattern_goals).
:- use_module('../constraints/symbolic_values', [plain_constants/2]).
:- use_module(environment, [slot_bound/3]).

/** <module> Expressions, as the nodes of partial_evaluation.pl

elvex2pl/parsing/terms.py writes the terms. Place and Slots are as in rule_clauses.pl, and the
predicates that the nodes call are those of symbolic_values.pl, symbolic_unification.pl and
evaluate_operators.pl.
*/

%!  expression_node(+Expression, +Place, +Slots, -Node) is det.

expression_node(constant(Value), _, _, Value).
expression_node(slot(Slot), _, Slots, Node) :-
    ( get_dict(Slot, Slots, b(_, Found)) -> Node = Found ; Node = '$none' ).
expression_node(field(Slot, Names), Place, Slots, Node) :-
    expression_node(slot(Slot), Place, Slots, Whole),
    path_node(Names, Whole, Found),
    nil_default_node(Found, Node).
expression_node(field_or_blank(Slot, Names), Place, Slots, Node) :-
    expression_node(slot(Slot), Place, Slots, Whole),
    once(append(Path, [Name], Names)),
    path_node(Path, Whole, Structure),
    blank_default_node(Structure, Name, Node).
expression_node(blanks(Expression, Hiding, Noticed), Place, Slots, Node) :-
    expression_node(Expression, Place, Slots, Structure),
    feature_nodes(Hiding, Place, Slots, Hidings),
    feature_nodes(Noticed, Place, Slots, Noticeds),
    blanks_node(Hidings, Noticeds, Structure, Node).
expression_node(so_far(Slot), _, Slots, Node) :-
    (   get_dict(Slot, Slots, b(Bound, Found))
    ->  if_node(value, Bound, Found, 'NIL', Node)
    ;   Node = 'NIL'
    ).
expression_node(test(Condition), Place, Slots, Node) :-
    condition_node(Condition, Place, Slots, Truth),
    if_node(value, Truth, 'TRUE', '$false', Node).
expression_node(cons(First, Others), Place, Slots, Node) :-
    expression_nodes([First, Others], Place, Slots, Parts),
    call_node(value_cons, Parts, Node).
expression_node(structure(Features, Others), Place, Slots, Node) :-
    feature_nodes(Features, Place, Slots, Pairs),
    expression_nodes(Others, Place, Slots, Rests),
    rest_node(Rests, Rest),
    structure_node(Pairs, Rest, Node).
expression_node(named(Attribute, Expression), Place, Slots, Node) :-
    expression_nodes([Attribute, Expression], Place, Slots, Parts),
    doubtful_node(named_structure, Parts, Place, Node).
expression_node(union(One, Other), Place, Slots, Node) :-
    united_expressions(union(One, Other), Expressions, []),
    expression_nodes(Expressions, Place, Slots, Operands),
    call_node(value_union, [Operands], Node).
expression_node(search(Subject, Category), Place, Slots, Node) :-
    expression_node(Subject, Place, Slots, Request),
    Place = place{use:Use},
    call_node(searched_entries, [Use, Request, Category], Node).
expression_node(reordered(Operator, Subject), Place, Slots, Node) :-
    expression_node(Subject, Place, Slots, List),
    doubtful_node(reordered_list, [Operator, List], Place, Node).
expression_node(compute(Operator, Expressions), Place, Slots, Node) :-
    expression_nodes(Expressions, Place, Slots, Operands),
    % The variable keeps two calls of rand() apart.
    ( Operands == [] -> Arguments = [_] ; Arguments = Operands ),
    doubtful_node(computed_value, [Operator, Arguments], Place, Node).

united_expressions(Expression) -->
    (   { Expression = union(One, Other) }
    ->  united_expressions(One),
        united_expressions(Other)
    ;   [Expression]
    ).

expression_nodes([], _, _, []).
expression_nodes([Expression|Expressions], Place, Slots, [Node|Nodes]) :-
    expression_node(Expression, Place, Slots, Node),
    expression_nodes(Expressions, Place, Slots, Nodes).

feature_nodes([], _, _, []).
feature_nodes([Name-Expression|Features], Place, Slots, [Name-Node|Pairs]) :-
    expression_node(Expression, Place, Slots, Node),
    feature_nodes(Features, Place, Slots, Pairs).

path_node([], Node, Node).
path_node([Name|Names], Whole, Node) :-
    feature_node(Whole, Name, Feature),
    path_node(Names, Feature, Node).

rest_node([], '$none').
rest_node([First|Others], Node) :-
    (   Others == []
    ->  Node = First
    ;   rest_node(Others, Later),
        call_node(value_meet, [First, Later], Node)
    ).

doubtful_node(Name, Arguments, place{use:Use, path:Path}, Node) :-
    call_node(Name, [at(Use, Path)|Arguments], Node).

%!  condition_node(+Condition, +Place, +Slots, -Node) is det.

condition_node(yes, _, _, 1).
condition_node(root, place{use:Use}, _, Node) :-
    call_node(use_at_root, [Use], Node).
condition_node(assigned(Slot), _, Slots, Node) :-
    slot_bound(Slot, Slots, Node).
condition_node(taken(Flag), _, Slots, Node) :-
    ( get_dict(Flag, Slots, b(Bound, Noted)) -> and_node(Bound, Noted, Node) ; Node = 0 ).
condition_node(true(Expression), Place, Slots, Node) :-
    expression_node(Expression, Place, Slots, Value),
    among_node(Value, 1, 1, ['$false'], False),
    not_node(False, Node).
condition_node(operand(Expression), Place, Slots, Node) :-
    expression_node(Expression, Place, Slots, Value),
    call_node(operand_given, [Value], Node).
condition_node(not(Condition), Place, Slots, Node) :-
    condition_node(Condition, Place, Slots, Opposite),
    not_node(Opposite, Node).
condition_node(and(One, Other), Place, Slots, Node) :-
    condition_node(One, Place, Slots, Left),
    condition_node(Other, Place, Slots, Right),
    and_node(Left, Right, Node).
condition_node(or(One, Other), Place, Slots, Node) :-
    condition_node(One, Place, Slots, Left),
    condition_node(Other, Place, Slots, Right),
    if_node(truth, Left, 1, Right, Node).
condition_node(implies(One, Other), Place, Slots, Node) :-
    condition_node(or(not(One), Other), Place, Slots, Node).
condition_node(iff(One, Other), Place, Slots, Node) :-
    condition_node(One, Place, Slots, Left),
    condition_node(Other, Place, Slots, Right),
    not_node(Right, Opposite),
    if_node(truth, Left, Right, Opposite, Node).
condition_node(equal(One, Other), Place, Slots, Node) :-
    expression_nodes([One, Other], Place, Slots, [Left, Right]),
    ( place_switch(Place, any_equals_all) -> Missing = all ; Missing = itself ),
    (   ( equal_node(Left, Right, Missing, Found) ; equal_node(Right, Left, Missing, Found) )
    ->  Node = Found
    ;   call_node(values_equal, [Left, Right, Missing], Node)
    ).
condition_node(fits(Pattern, Subject), Place, Slots, Node) :-
    expression_node(Subject, Place, Slots, Value),
    pattern_tests(Pattern, Value, condition, Place, Slots, _, Tests, []),
    all_tests_node(Tests, Node).
condition_node(present(Position, Choice), place{use:Use}, _, Node) :-
    ( var(Choice) -> Which = any ; Which = Choice ),
    call_node(daughter_present, [Use, Position, Which], Node).
condition_node(compare(Operator, One, Other), Place, Slots, Node) :-
    expression_nodes([One, Other], Place, Slots, Operands),
    doubtful_node(values_compared, [Operator|Operands], Place, Node).

equal_node(Value, Wanted, Missing, Node) :-
    (   nonvar(Wanted)
    ->  plain_constants(Wanted, Constants),
        constants_test(Constants, Missing, IfMissing, IfNil, Others),
        integer(IfMissing),
        among_node(Value, IfMissing, IfNil, Others, Node)
    ;   node_definition(Wanted, Definition),
        Definition == structure([], '$none'),
        empty_node(Value, Missing, Node)
    ).

all_tests_node([], 1).
all_tests_node([_-Test|Tests], Node) :-
    all_tests_node(Tests, Others),
    ( Test = holds(Truth) -> and_node(Truth, Others, Node) ; Node = Others ).
