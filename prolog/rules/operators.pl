:- encoding(utf8).
:- module(elvex_operators,
          [ truthy/1,                   % +Value
            equal/2,                    % +Left, +Right
            alike/2,                    % +Left, +Right
            compare_numbers/4,          % +Operator, +Left, +Right, +Where
            sort_items/4,               % +List, +Attribute, +Where, -Sorted
            split_list/4,               % +List, +Where, -Head, -Tail
            loop_items/3,               % +List, +Where, -Items
            order_by//3,                % +Children, +Path, +Where
            say/3,                      % +Channel, +Values, +End
            prolog_call/4,              % +Name, +Arguments, +Where, -Value
            misuse/2                    % +Where, +Message
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../values/value_text', [value_source/2, value_text/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../values/feature_structures', [atoms_overlap/2, field/3]).
:- use_module('../core/run_state', [print_text/2, prolog_caller/1, run_setting/1]).
:- use_module('../values/packed_lists', [list_items/2, list_tail/2]).
:- use_module(functions, [need_list/4, need_numbers/3]).

/** <module> The tests of rules, and the statements on lists, order, printing and Prolog */

%!  truthy(+Value) is semidet.
%
%   Value is neither NIL, `_` nor the result of a failed test.

truthy(Value) :-
    (   compound(Value)
    ->  Value \= any(_)
    ;   Value \== 'NIL',
        Value \== '$false'
    ).

%!  equal(+Left, +Right) is semidet.
%
%   The operator `==`. Atom sets need only overlap, but inside structures and lists they must be
%   the same. `_` equals only `_`.

equal(Left, Right) :-
    (   Left == Right
    ->  true
    ;   (   compound(Left)
        ->  nonvar(Right)
        ;   compound(Right),
            nonvar(Left)
        )
    ->  (   atoms_overlap(Left, Right)
        ->  true
        ;   identical(Left, Right)
        )
    ).

identical(Left, Right) :-
    (   Left == Right
    ->  true
    ;   compound(Left),
        compound(Right),
        (   is_dict(Left)
        ->  is_dict(Right),
            dict_pairs(Left, _, LeftPairs),
            dict_pairs(Right, _, RightPairs),
            identical_items(LeftPairs, RightPairs)
        ;   Left = Name-LeftValue
        ->  Right = Name-RightValue,
            identical(LeftValue, RightValue)
        ;   Left = any(_)
        ->  Right = any(_)
        ;   list_items(Left, LeftItems),
            list_items(Right, RightItems),
            identical_items(LeftItems, RightItems)
        )
    ).

identical_items([], []).
identical_items([Left|Lefts], [Right|Rights]) :-
    identical(Left, Right),
    identical_items(Lefts, Rights).

%!  alike(+Left, +Right) is semidet.
%
%   The operator `==` of Elvex 2.27, in which `_` equals everything but NIL.

alike(Left, Right) :-
    (   compound(Left),
        Left = any(_)
    ->  Right \== 'NIL'
    ;   compound(Right),
        Right = any(_)
    ->  Left \== 'NIL'
    ;   equal(Left, Right)
    ).

%!  compare_numbers(+Operator, +Left, +Right, +Where) is semidet.

compare_numbers(Operator, Left, Right, Where) :-
    need_numbers([Left, Right], Operator, Where),
    numbers_compare(Operator, Left, Right).

numbers_compare(<, Left, Right) :- Left < Right.
numbers_compare(>, Left, Right) :- Left > Right.
numbers_compare('<=', Left, Right) :- Left =< Right.
numbers_compare(>=, Left, Right) :- Left >= Right.

%!  sort_items(+List, +Path, +Where, -Sorted) is det.
%
%   Sorts by the value at Path in each item. Equal items keep their order.

sort_items(List, Path, Where, Sorted) :-
    need_list(List, sort, Where, Items),
    keyed_items(Items, Path, Pairs0),
    keysort(Pairs0, Pairs),
    keyed_items(Sorted, Path, Pairs).

keyed_items([], _, []) :-
    !.
keyed_items([Item|Items], Path, [Key-Item|Pairs]) :-
    field(Path, Item, Key),
    keyed_items(Items, Path, Pairs).

%!  split_list(+List, +Where, -Head, -Tail) is semidet.
%
%   The statement `<$Head::$Tail> = List`.

split_list(List, Where, Head, Tail) :-
    (   nonvar(List),
        List = [Head|Stored]
    ->  list_tail(Stored, Tail)
    ;   value_source(List, Text),
        format(string(Message), "only a list with an item can be split, but this is ~w", [Text]),
        misuse(Where, Message)
    ).

%!  misuse(+Where, +Message) is failure.
%
%   Reports a statement that cannot be carried out. In Elvex 2.10 the rule just fails.

misuse(Where, Message) :-
    \+ run_setting(misuse_fails),
    mistake(Where, "~w", [Message]).

%!  loop_items(+List, +Where, -Items) is det.

loop_items(List, Where, Items) :-
    need_list(List, foreach, Where, Items).

%!  order_by(+Children, +Path, +Where)// is det.
%
%   The statement `order … by`, for a list of Position-Structure. It takes effect only if every
%   child has a key.

order_by(Children, Path, Where) -->
    (   { order_keys(Children, Path, Pairs, Keys) }
    ->  { need_numbers(Keys, 'order … by', Where) },
        [order-by(Pairs)]
    ;   []
    ).

order_keys([], _, [], []).
order_keys([Position-Structure|Children], Path, [Position-Key|Pairs], [Key|Keys]) :-
    field(Path, Structure, Key),
    Key \== 'NIL',
    order_keys(Children, Path, Pairs, Keys).

%!  say(+Channel, +Values, +End) is det.
%
%   The printing statements.

say(Channel, Values, End) :-
    findall(Text, (member(Value, Values), value_text(Value, Text)), Texts, [End]),
    atomics_to_string(Texts, Line),
    print_text(Channel, Line).

%!  prolog_call(+Name, +Arguments, +Where, -Value) is nondet.
%
%   The statement `$Value = prolog Name(…)`. See api/prolog_calls.pl.

prolog_call(Name, Arguments, Where, Value) :-
    prolog_caller(Caller),
    (   Caller == none
    ->  length([Value|Arguments], Arity),
        mistake(Where, "the rule calls ~q, but no Prolog file was given: name one with --prolog, \c
                        or with prolog= in Python", [Name/Arity])
    ;   call(Caller, Name, Arguments, Where, Values),
        member(Value, Values)
    ).
