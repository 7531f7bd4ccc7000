:- encoding(utf8).
:- module(elvex_evaluate_operators,
          [ value_cons/3,               % +Head, +Tail, -List
            named_structure/4,          % +At, +Name, +Value, -Structure
            reordered_list/4,           % +At, +Operator, +List, -Reordered
            searched_entries/4,         % +Use, +Request, +Category, -List
            computed_value/4,           % +At, +Operator, +Operands, -Value
            operand_given/2,            % +Value, -Truth
            values_compared/5,          % +At, +Operator, +Left, +Right, -Truth
            loop_result/7               % +Use, +Path, +Name, +List, +Outer, +Before, -After
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../../core/records').
:- use_module(rule_use, []).
:- use_module('../constraints/propagation', [input_range/1, new_unknown/1, require_truth/3]).
:- use_module('../../rules/functions', [compute/4]).
:- use_module('../../lexicon/lookup', [searched_entry/4]).
:- use_module('../constraints/search_budget').
:- use_module('../constraints/symbolic_values').
:- use_module('../constraints/circuit').
:- use_module('../words/form_index', []).
:- set_prolog_flag(optimise, true).

/** <module> Lists, searches, arithmetic and loops over unknown values

The clauses of rule_clauses.pl call these. Use is as in evaluate_rules.pl, and At is at(Use, Path),
where the truth Path says that the statement is being run.

An operation that cannot be inverted gives a new unknown, and the tree is marked `opaque`.
*/

%!  value_cons(+Head, +Tail, -List) is det.

value_cons(Head, Rest, cons(Head, Tail)) :-
    ( Rest == [] -> Tail = 'NIL' ; Tail = Rest ).

%!  named_structure(+At, +Name, +Value, -Structure) is det.

named_structure(At, Attribute, Value, Structure) :-
    value_now(Attribute, Name),
    (   atom(Name)
    ->  dict_pairs(Dict, fs, [Name-Value]),
        Structure = fs(Dict, '$none', '$none')
    ;   opaque_value(At, "an attribute named by the input", Structure)
    ).

%!  reordered_list(+At, +Operator, +List, -Reordered) is det.

reordered_list(At, Operator, List, Reordered) :-
    (   Operator == reverse,
        known_items(List, Items)
    ->  reverse(Items, Reversed),
        items_value(Reversed, Reordered)
    ;   % The input's list may as well be in order already.
        note_opaque(At, Operator),
        Reordered = List
    ).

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

%!  searched_entries(+Use, +Request, +Category, -List) is det.
%
%   An unknown head is that of a word of the text: any other would not be needed.

searched_entries(Use, Request, Category, Value) :-
    Use = use{search:Search},
    search_part(head, Search, Attribute),
    value_feature(Request, Attribute, Head),
    search_part(found_words, Search, Words),
    findall(Key,
            ( (   member(word{entry:entry(heads(Heads), _, _, _, _)}, Words),
                  member(Key, Heads)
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
    ;   value_among(Head, 0, 0, [Key], Chosen),
        value_if(Chosen, Entries, Others, Value)
    ).

listed_entries(Search, Request, Category, List) :-
    search_part(module, Search, Module),
    findall(Entry,
            ( searched_entry(Module, Category, Request, Features),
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

%!  computed_value(+At, +Operator, +Operands, -Value) is det.

computed_value(At, Operator, Operands, Value) :-
    (   atom(Operator),
        Operator \== rand,
        maplist(value_now, Operands, Known),
        known_result(Operator, Known, Result)
    ->  Value = Result
    ;   opaque_value(At, Operator, Value)
    ).

known_result(Operator, Operands, Value) :-
    (   \+ ( member(Operand, Operands), ( compound(Operand) ; Operand == '$none' ) )
    ->  catch(compute(Operator, Operands, none, Result), elvex2pl(mistake, _, _), fail),
        symbolic_value(Result, Value)
    ;   Operands = [Left, Right],
        (   Operator == (+),
            number(Left)
        ->  shifted_value(Right, Left, Value)
        ;   number(Right),
            ( Operator == (+) -> Added = Right ; Operator == (-), Added is -Right ),
            shifted_value(Left, Added, Value)
        )
    ).

shifted_value(Value, Added, plus(Base, Sum)) :-
    (   Value = plus(Base, Earlier)
    ->  Sum is Earlier + Added
    ;   Base = Value,
        Sum = Added
    ).

opaque_value(At, Operator, Value) :-
    note_opaque(At, Operator),
    new_unknown(Value).

note_opaque(at(Use, Path), Operator) :-
    (   truth_now(Path, 0)
    ->  true
    ;   Use = use{search:Search},
        Use = use{rule:Rule},
        note_said(Search, opaque(Rule, Operator))
    ).

%!  operand_given(+Value, -Truth) is det.
%
%   The first test is there for minimal_models.pl to see.

operand_given(Value, Truth) :-
    value_among(Value, 0, 0, ['$number'], _),
    value_among(Value, 1, 1, ['$false'], Lacking),
    truth_not(Lacking, Truth).

%!  values_compared(+At, +Operator, +Left, +Right, -Truth) is det.

values_compared(At, Operator, One, Other, Truth) :-
    value_now(One, Left),
    value_now(Other, Right),
    At = at(Use, _),
    (   number(Right)
    ->  compared_with(Left, Operator, Right, Use, Truth)
    ;   number(Left)
    ->  mirrored_comparison(Operator, Mirrored),
        compared_with(Right, Mirrored, Left, Use, Truth)
    ;   note_opaque(At, Operator),
        new_gate(free, Truth)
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
    Use = use{search:Search},
    Use = use{rule:Rule},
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
        value_among(Value, 0, 0, ['$compared'|Numbers], _),
        value_among(Value, 0, 0, Fitting, Truth)
    ).

%!  loop_result(+Use, +Path, +Name, +List, +Outer, +Before, -After) is nondet.
%
%   A list of the input is given at most as many items as the text has words.

loop_result(Use, Path, Name, List, Outer, Before, After) :-
    Use = use{search:Search},
    search_part(longest, Search, Longest),
    search_part(facts, Search, Facts),
    run_loop(Longest, List, loop(Facts, Name, Use, Path, Outer), Before, After).

run_loop(Left, List, Loop, Before, After) :-
    Loop = loop(Facts, Name, Use, Path, Outer),
    value_among(List, 0, 0, ['$cons'], More),
    truth_and(Path, More, Inner),
    (   Inner == 0
    ->  After = Before
    ;   More \== 1,
        Left =< 0
    ->  require_truth(Path, More, 0),
        After = Before
    ;   value_part(List, '$head', Item),
        value_part(List, '$tail', Tail),
        % A failure only ends its iteration. That is unlikely, so only a wider search allows it.
        ( input_range(plain) -> Completes = 1 ; new_gate(free, Completes) ),
        truth_and(Inner, Completes, Running),
        truth_and(More, Completes, Kept),
        Facts:backward_loop(Name, Use, Running, Item, Outer, Before, Done),
        maplist(merged_slot(Kept), Done, Before, Merged),
        Fewer is Left - 1,
        run_loop(Fewer, Tail, Loop, Merged, After)
    ).

merged_slot(Condition, slot(Kind, IfSo, Then), slot(Kind, IfNot, Else), slot(Kind, Bound, Value)) :-
    truth_if(Condition, IfSo, IfNot, Bound),
    (   IfNot == 0
    ->  Value = Then
    ;   Kind == truth
    ->  truth_if(Condition, Then, Else, Value)
    ;   value_if(Condition, Then, Else, Value)
    ).
