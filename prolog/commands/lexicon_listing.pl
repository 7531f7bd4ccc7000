:- module(elvex_lexicon_listing,
          [ listed_join/3               % +Joins, -Index, -Text
          ]).
:- use_module(library(lists), [append/3, intersection/3, nth0/3, selectchk/3, subtract/3]).
:- use_module('../values/value_text', [value_source/2]).
:- use_module('../values/feature_structures', [structure_pairs/2]).
:- use_module('../lexicon/tables', [joined_row_features/3]).

/** <module> Joined rows as `elvexlexicon list` prints them

A dict forgets the order of its attributes, which Elvex's listings keep. So
the caller gives an Order: for a structure a list of Name-Order, for a list
one Order for each item, for a set its atoms, and `[]` for anything else.
*/

%!  listed_join(+Joins, -Index, -Text) is nondet.
%
%   Joins is a list of join(Rows, Order), where Rows has the Prolog
%   texts of the features of pattern rows and a morpho row. Text shows the
%   union of those at Index, unless they clash.

listed_join(Joins, Index, Text) :-
    nth0(Index, Joins, join(Rows, Order)),
    joined_rows(Rows, Names-Features),
    name_listed_variables(Names),
    listed_value(Features, Order, Pieces, []),
    atomics_to_string(Pieces, Text).

joined_rows([Row|Rows], Joined) :-
    term_string(Features, Row),
    (   Rows == []
    ->  Joined = Features
    ;   joined_rows(Rows, Below),
        joined_row_features(Features, Below, Joined)
    ).

name_listed_variables([]).
name_listed_variables([Name-Value|Names]) :-
    (   var(Value)
    ->  atom_concat($, Name, Value)
    ;   true
    ),
    name_listed_variables(Names).

listed_value(Value, Order) -->
    (   { is_dict(Value) }
    ->  { structure_pairs(Value, Pairs) },
        ["["], listed_pairs(Pairs, Order), ["]"]
    ;   { Value = [_|_] }
    ->  ["<"], listed_items(Value, Order), [">"]
    ;   { Value = set(Atoms) }
    ->  { intersection(Order, Atoms, Written),
          subtract(Atoms, Written, Others),
          append(Written, Others, All),
          atomic_list_concat(All, '|', Text)
        },
        [Text]
    ;   { value_source(Value, Text) },
        [Text]
    ).

listed_pairs([], _) -->
    [].
listed_pairs([Pair|Pairs], Order0) -->
    { next_listed_pair(Order0, [Pair|Pairs], Name-Value, Inner, Order, Rest) },
    [Name, ":"],
    listed_value(Value, Inner),
    (   { Rest == [] }
    ->  []
    ;   [", "],
        listed_pairs(Rest, Order)
    ).

next_listed_pair([Name-Inner|Order], Pairs, Name-Value, Inner, Order, Rest) :-
    selectchk(Name-Value, Pairs, Rest),
    !.
next_listed_pair(_, [Pair|Rest], Pair, [], [], Rest).

listed_items([Item|Items], Order) -->
    (   { Order = [Inner|Later] }
    ->  []
    ;   { Inner = [], Later = [] }
    ),
    listed_value(Item, Inner),
    (   { Items == [] }
    ->  []
    ;   { Items = [_|_] }
    ->  [","],
        listed_items(Items, Later)
    ;   ["::"],
        listed_value(Items, [])
    ).
