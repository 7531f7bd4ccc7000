:- encoding(utf8).
:- module(elvex_backward_values,
          [ symbolic_result/4,          % +Expression, +Use, +Slots, -Value
            symbolic_test/4,            % +Condition, +Use, +Slots, -Truth
            require_among/3             % +Condition, +Value, +Constants
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(backward_patterns, [match_pattern/8]).
:- use_module(gates).
:- use_module(lexicon, [candidate_entry/4]).
:- use_module(likeness).
:- use_module(searches).
:- use_module(symbolic).
:- set_prolog_flag(optimise, true).

/** <module> Expressions over unknown values

elvex2pl/parsing/terms.py writes the terms. Use is the rule being parsed:
use(Search, Rule, Splits, From, To, Callers, Successes).

An operation that cannot be inverted gives a new unknown, and the tree is marked `opaque`.
*/

%!  require_among(+Condition, +Value, +Constants) is semidet.

require_among(Condition, Value, Constants) :-
    value_among(Value, Constants, Truth),
    require_truth(Condition, Truth).

%!  symbolic_result(+Expression, +Use, +Slots, -Value) is nondet.
%
%   Only `#i` leaves a choice.

symbolic_result(constant(Value), _, _, Value).
symbolic_result(slot(Slot), _, Slots, Value) :-
    (   get_dict(Slot, Slots, b(_, Found))
    ->  Value = Found
    ;   Value = '$none'
    ).
symbolic_result(field(Slot, Path), _, Slots, Value) :-
    get_dict(Slot, Slots, b(_, Whole)),
    path_value(Path, Whole, Found),
    value_else(Found, 'NIL', Value).
symbolic_result(so_far(Slot), _, Slots, Value) :-
    (   get_dict(Slot, Slots, b(Bound, Found))
    ->  value_if(Bound, Found, 'NIL', Value)
    ;   Value = 'NIL'
    ).
symbolic_result(test(Condition), Use, Slots, Value) :-
    symbolic_test(Condition, Use, Slots, Truth),
    value_if(Truth, 'TRUE', '$false', Value).
symbolic_result(cons(First, Others), Use, Slots, cons(Head, Tail)) :-
    symbolic_result(First, Use, Slots, Head),
    symbolic_result(Others, Use, Slots, Rest),
    (   Rest == []
    ->  Tail = 'NIL'
    ;   Tail = Rest
    ).
symbolic_result(structure(Features, Others), Use, Slots, fs(Dict, Rest)) :-
    symbolic_features(Features, Use, Slots, Pairs),
    dict_pairs(Dict, fs, Pairs),
    symbolic_rest(Others, Use, Slots, Rest).
symbolic_result(named(Attribute, Expression), Use, Slots, Value) :-
    symbolic_result(Attribute, Use, Slots, Found),
    value_now(Found, Name),
    (   atom(Name)
    ->  symbolic_result(structure([Name-Expression], []), Use, Slots, Value)
    ;   opaque_value(Use, "an attribute named by the input", Value)
    ).
symbolic_result(union(One, Other), Use, Slots, Value) :-
    symbolic_result(One, Use, Slots, Left),
    symbolic_result(Other, Use, Slots, Right),
    value_among(Left, ['$struct'], OnLeft),
    value_among(Right, ['$struct'], OnRight),
    truth_or(OnLeft, OnRight, Some),
    features_agree(Left, Right, Agree),
    truth_and(Some, Agree, United),
    value_union(Left, Right, Both),
    value_if(United, Both, 'NIL', Value).
symbolic_result(search(Subject, Category), Use, Slots, Value) :-
    symbolic_result(Subject, Use, Slots, Request),
    arg(1, Use, Search),
    searched_entries(Search, Request, Category, Value).
symbolic_result(reordered(Operator, Subject), Use, Slots, Value) :-
    symbolic_result(Subject, Use, Slots, List),
    (   Operator == reverse,
        known_items(List, Items)
    ->  reverse(Items, Reversed),
        items_value(Reversed, Value)
    ;   % The input's list may as well be in order already.
        note_opaque(Use, Operator),
        Value = List
    ).
symbolic_result(compute(Operator, Expressions), Use, Slots, Value) :-
    symbolic_operands(Expressions, Use, Slots, Operands),
    (   computed_value(Operator, Operands, Computed)
    ->  Value = Computed
    ;   opaque_value(Use, Operator, Value)
    ).

path_value([], Value, Value).
path_value([Name|Path], Whole, Value) :-
    value_feature(Whole, Name, Feature),
    path_value(Path, Feature, Value).

symbolic_features([], _, _, []).
symbolic_features([Name-Expression|Features], Use, Slots, [Name-Value|Pairs]) :-
    symbolic_result(Expression, Use, Slots, Value),
    symbolic_features(Features, Use, Slots, Pairs).

symbolic_rest([], _, _, '$none').
symbolic_rest([Expression|Others], Use, Slots, Rest) :-
    symbolic_result(Expression, Use, Slots, First),
    symbolic_rest(Others, Use, Slots, Later),
    (   Later == '$none'
    ->  value_now(First, Rest)
    ;   Rest = meet(First, Later, [])
    ).

symbolic_operands([], _, _, []).
symbolic_operands([Expression|Expressions], Use, Slots, [Now|Values]) :-
    symbolic_result(Expression, Use, Slots, Value),
    value_now(Value, Now),
    symbolic_operands(Expressions, Use, Slots, Values).

known_items(List, Items) :-
    value_now(List, Now),
    (   Now = cons(Head, Tail)
    ->  Items = [Head|More],
        known_items(Tail, More)
    ;   atomic(Now),
        Items = []
    ).

items_value([], []).
items_value([Head|Items], cons(Head, Tail)) :-
    (   Items == []
    ->  Tail = 'NIL'
    ;   items_value(Items, Tail)
    ).

%   An unknown head is that of a word of the text: any other would not be needed.

searched_entries(Search, Request, Category, Value) :-
    search_part(head, Search, Attribute),
    value_feature(Request, Attribute, Head),
    search_part(spotted, Search, Words),
    findall(Key,
            ( (   member(word(_, _, _, _, entry(Key, _, _, _, _)), Words)
              ;   value_constant(Head, Key)
              ),
              atom(Key),
              Key \== '$none'
            ),
            Repeated),
    sort(Repeated, Keys),
    listed_entries(Search, fs{}, Category, Headless),
    entries_by_head(Keys, Head, Search, Category, Headless, Value).

entries_by_head([], _, _, _, Headless, Headless).
entries_by_head([Key|Keys], Head, Search, Category, Headless, Value) :-
    search_part(head, Search, Attribute),
    dict_pairs(Request, fs, [Attribute-Key]),
    listed_entries(Search, Request, Category, Entries),
    entries_by_head(Keys, Head, Search, Category, Headless, Others),
    (   Entries == Headless
    ->  Value = Others
    ;   value_among(Head, [Key], Chosen),
        value_if(Chosen, Entries, Others, Value)
    ).

listed_entries(Search, Request, Category, List) :-
    search_part(module, Search, Module),
    findall(Entry,
            ( candidate_entry(Module, Category, Request, entry(_, _, Features, _, _)),
              symbolic_value(Features, Entry),
              term_variables(Entry, Open),
              close_variables(Open)
            ),
            Entries),
    reverse(Entries, Reversed),
    items_value(Reversed, List).

close_variables([]).
close_variables(['$none'|Open]) :-
    close_variables(Open).

computed_value(Operator, Operands, Value) :-
    (   \+ ( member(Operand, Operands), \+ number(Operand) )
    ->  arithmetic_term(Operator, Operands, Term),
        catch(Number is Term, error(_, _), fail),
        (   Number =:= truncate(Number)
        ->  Value is truncate(Number)
        ;   Value = Number
        )
    ;   Operands = [Left, Right],
        (   Operator == (+),
            ( string(Left) ; atom(Left) ),
            ( string(Right) ; atom(Right) )
        ->  string_concat(Left, Right, Value)
        ;   Operator == (+),
            number(Left)
        ->  shifted_value(Right, Left, Value)
        ;   number(Right),
            ( Operator == (+) -> Added = Right ; Operator == (-), Added is -Right ),
            shifted_value(Left, Added, Value)
        )
    ).

arithmetic_term(+, [Left, Right], Left + Right).
arithmetic_term(-, [Left, Right], Left - Right).
arithmetic_term(-, [Number], -Number).
arithmetic_term(*, [Left, Right], Left * Right).
arithmetic_term(/, [Left, Right], Left / float(Right)).
arithmetic_term('%', [Left, Right], Left - Right * truncate(Left / float(Right))).
arithmetic_term(min, [Left, Right], min(Left, Right)).
arithmetic_term(max, [Left, Right], max(Left, Right)).
arithmetic_term(floor, [Number], floor(Number)).

shifted_value(Value, Added, plus(Base, Sum)) :-
    (   Value = plus(Base, Earlier)
    ->  Sum is Earlier + Added
    ;   Base = Value,
        Sum = Added
    ).

opaque_value(Use, Operator, Value) :-
    note_opaque(Use, Operator),
    new_unknown(Value),
    narrow_unknown(Value, out(['$none'])).

note_opaque(use(Search, Rule, _, _, _, _, _), Operator) :-
    note_said(Search, opaque(Rule, Operator)).

%!  symbolic_test(+Condition, +Use, +Slots, -Truth) is nondet.

symbolic_test(yes, _, _, 1).
symbolic_test(true(Expression), Use, Slots, Truth) :-
    symbolic_result(Expression, Use, Slots, Value),
    value_truth(Value, Truth).
symbolic_test(operand(Expression), Use, Slots, Truth) :-
    symbolic_result(Expression, Use, Slots, Value),
    value_among(Value, ['$number'], _),
    value_truth(Value, Truth).
symbolic_test(not(Condition), Use, Slots, Truth) :-
    symbolic_test(Condition, Use, Slots, Opposite),
    truth_not(Opposite, Truth).
symbolic_test(and(One, Other), Use, Slots, Truth) :-
    symbolic_test(One, Use, Slots, Left),
    (   Left == 0
    ->  Truth = 0
    ;   symbolic_test(Other, Use, Slots, Right),
        truth_and(Left, Right, Truth)
    ).
symbolic_test(or(One, Other), Use, Slots, Truth) :-
    symbolic_test(One, Use, Slots, Left),
    (   Left == 1
    ->  Truth = 1
    ;   symbolic_test(Other, Use, Slots, Right),
        truth_or(Left, Right, Truth)
    ).
symbolic_test(implies(One, Other), Use, Slots, Truth) :-
    symbolic_test(or(not(One), Other), Use, Slots, Truth).
symbolic_test(iff(One, Other), Use, Slots, Truth) :-
    symbolic_test(One, Use, Slots, Left),
    symbolic_test(Other, Use, Slots, Right),
    truth_not(Right, Opposite),
    truth_if(Left, Right, Opposite, Truth).
symbolic_test(equal(One, Other), Use, Slots, Truth) :-
    symbolic_result(One, Use, Slots, Left),
    symbolic_result(Other, Use, Slots, Right),
    arg(1, Use, Search),
    search_part(missing_equals, Search, Missing),
    values_equal(Left, Right, Missing, Truth).
symbolic_test(fits(Pattern, Subject), Use, Slots, Truth) :-
    symbolic_result(Subject, Use, Slots, Value),
    match_pattern(Pattern, Value, condition, Use, gathered(1), gathered(Truth), Slots, _).
symbolic_test(present(Position, Choice), Use, _, Truth) :-
    arg(3, Use, Splits),
    part_splits(Splits, Position, Choice, With, Without),
    (   Without == []
    ->  Truth = 1
    ;   With == []
    ->  Truth = 0
    ;   (   Truth = 0,
            setarg(3, Use, Without)
        ;   Truth = 1,
            setarg(3, Use, With)
        )
    ).
symbolic_test(compare(Operator, One, Other), Use, Slots, Truth) :-
    symbolic_operands([One, Other], Use, Slots, [Left, Right]),
    (   number(Right)
    ->  compared_with(Left, Operator, Right, Use, Truth)
    ;   number(Left)
    ->  mirrored_comparison(Operator, Mirrored),
        compared_with(Right, Mirrored, Left, Use, Truth)
    ;   note_opaque(Use, Operator),
        free_truth(Truth)
    ).

part_splits([], _, _, [], []).
part_splits([Split|Splits], Position, Choice, With, Without) :-
    (   \+ arg(Position, Split, kid(Choice, _, _, _))
    ->  Without = [Split|More],
        part_splits(Splits, Position, Choice, With, More)
    ;   With = [Split|More],
        part_splits(Splits, Position, Choice, More, Without)
    ).

mirrored_comparison(<, >).
mirrored_comparison(>, <).
mirrored_comparison('≤', '≥').
mirrored_comparison('≥', '≤').

comparison_holds(<, Left, Right) :- Left < Right.
comparison_holds(>, Left, Right) :- Left > Right.
comparison_holds('≤', Left, Right) :- Left =< Right.
comparison_holds('≥', Left, Right) :- Left >= Right.

%   An unknown that is compared is sought among the numbers in and near the text and the rules.

compared_with(Value, Operator, Bound, Use, Truth) :-
    Use = use(Search, Rule, _, _, _, _, _),
    (   Value = plus(Base, Added)
    ->  Shifted is Bound - Added,
        value_now(Base, Now),
        compared_with(Now, Operator, Shifted, Use, Truth)
    ;   number(Value)
    ->  (   comparison_holds(Operator, Value, Bound)
        ->  Truth = 1
        ;   Truth = 0
        )
    ;   search_part(numbers, Search, Near),
        (   forall(( between(-1, 1, Step), Number is Bound + Step ), memberchk(Number, Near))
        ->  true
        ;   note_doubt(Search, Rule, opaque(Operator))
        ),
        findall(Number, ( value_constant(Value, Number), number(Number) ), Offered),
        append(Near, Offered, Numbers),
        findall(Number, ( member(Number, Numbers), comparison_holds(Operator, Number, Bound) ),
                Fitting),
        value_among(Value, ['$compared'|Numbers], _),
        value_among(Value, Fitting, Truth)
    ).
