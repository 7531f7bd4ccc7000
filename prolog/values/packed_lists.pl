:- module(elvex_packed_lists,
          [ list_cons/3,                % +Head, +Tail, -List
            list_tail/2,                % +Stored, -Tail
            list_items/2,               % +List, -Items
            pack_value/2,               % +Value, -Packed
            unpack_value/2,             % +Packed, -Value
            forget_packs/0
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Elvex lists

A list is a Prolog list, except that the tail of a long one may be packed(Store, Key), which
stands for the next few items and their own packed tail. Every call is hashed and copied into
the forest, so without packing a recursion down a list would take quadratic time and memory.
Equal tails get equal keys. A list never starts with a packed tail.
*/

pack_length(16).

%!  list_cons(+Head, +Tail, -List) is det.
%
%   List is `<Head::Tail>`. A Tail of NIL ends the list.

list_cons(Head, Tail, List) :-
    (   Tail == 'NIL'
    ->  List = [Head]
    ;   '$skip_list'(Length, Tail, _),
        pack_length(Length),
        ground(Tail)
    ->  packed_tail(Tail, Packed),
        List = [Head|Packed]
    ;   List = [Head|Tail]
    ).

packed_tail(Tail, packed(Store, Key)) :-
    (   nb_current(elvex_packs, Store),
        Store \== none
    ->  true
    ;   trie_new(Store),
        nb_setval(elvex_packs, Store)
    ),
    variant_sha1(Tail, Key),
    trie_update(Store, Key, Tail).

%!  forget_packs is det.
%
%   Leaves the current store to the terms that mention it, and so to garbage collection.

forget_packs :-
    nb_setval(elvex_packs, none).

%!  list_tail(+Stored, -Tail) is det.
%
%   Tail is the Elvex value of what follows a list's first item: NIL at the end.

list_tail(Stored, Tail) :-
    (   var(Stored)
    ->  Tail = Stored
    ;   Stored == []
    ->  Tail = 'NIL'
    ;   Stored = packed(Store, Key)
    ->  trie_lookup(Store, Key, Tail)
    ;   Tail = Stored
    ).

%!  list_items(+List, -Items) is semidet.
%
%   Items is the plain Prolog list of List's items. Fails if List is no list.

list_items(List, Items) :-
    nonvar(List),
    (   List == []
    ->  Items = []
    ;   List = [_|_],
        items_from(List, Items)
    ).

items_from(List, Items) :-
    (   nonvar(List),
        List = [Item|Stored]
    ->  Items = [Item|More],
        list_tail(Stored, Tail),
        items_from(Tail, More)
    ;   Items = []
    ).

%!  pack_value(+Value, -Packed) is det.
%
%   Packs the long lists at any depth of Value.

pack_value(Value, Packed) :-
    (   '$term_size'(Value, 256, _)
    ->  Packed = Value
    ;   is_dict(Value)
    ->  map_features(pack_value, Value, Packed)
    ;   is_list(Value)
    ->  packed_items(Value, Packed)
    ;   Packed = Value
    ).

packed_items([], []).
packed_items([Item|Items], List) :-
    pack_value(Item, Head),
    packed_items(Items, Tail),
    list_cons(Head, Tail, List).

%!  unpack_value(+Packed, -Value) is det.
%
%   Value has plain lists at every depth.

unpack_value(Packed, Value) :-
    (   is_dict(Packed)
    ->  map_features(unpack_value, Packed, Value)
    ;   list_items(Packed, Items)
    ->  unpacked_items(Items, Value)
    ;   Value = Packed
    ).

unpacked_items([], []).
unpacked_items([Packed|More], [Value|Values]) :-
    unpack_value(Packed, Value),
    unpacked_items(More, Values).

map_features(Goal, Structure0, Structure) :-
    dict_pairs(Structure0, Tag, Pairs0),
    map_feature_values(Pairs0, Goal, Pairs),
    dict_pairs(Structure, Tag, Pairs).

map_feature_values([], _, []).
map_feature_values([Name-Value0|Pairs0], Goal, [Name-Value|Pairs]) :-
    call(Goal, Value0, Value),
    map_feature_values(Pairs0, Goal, Pairs).
