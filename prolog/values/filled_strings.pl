:- module(elvex_filled_strings,
          [ filled_strings/4            % +Value, +Names, +Where, -Filled
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(feature_structures, [pairs_structure/2, structure_pairs/2]).
:- use_module(packed_lists, [list_items/2, pack_value/2]).
:- use_module(value_text, [inserted_text/3, is_template/1, name_codes/3, placeholder_mark/1]).

/** <module> Strings that follow the variables of an input

In 2.26, once a rule has bound the `$D` of the input `[note:[FORM:"a cup of $D"], drink:$D]`, the
phrases below it receive the string with the value written in.
*/

%!  filled_strings(+Value, +Names, +Where, -Filled) is det.
%
%   Filled is Value with the placeholders replaced whose variable is bound in the Name-Variable
%   list Names. Other placeholders stay. Where is the place of the rule, for warnings.

filled_strings(Value, Names, Where, Filled) :-
    (   member(Name-Bound, Names),
        Name \== [],
        nonvar(Bound)
    ->  filled_value(Value, Names-Where, Changed),
        pack_value(Changed, Filled)
    ;   Filled = Value
    ).

filled_value(Value, Scope, Filled) :-
    (   string(Value),
        is_template(Value)
    ->  placeholder_mark(Mark),
        split_string(Value, Mark, "", [Start|Parts]),
        bound_pieces(Parts, Scope, Pieces, []),
        atomics_to_string([Start|Pieces], Filled)
    ;   is_dict(Value)
    ->  structure_pairs(Value, Pairs0),
        filled_pairs(Pairs0, Scope, Pairs),
        pairs_structure(Pairs, Filled)
    ;   nonvar(Value),
        Value = [_|_],
        list_items(Value, Items)
    ->  filled_items(Items, Scope, Filled)
    ;   Filled = Value
    ).

filled_pairs([], _, []).
filled_pairs([Name-Value|Pairs0], Scope, [Name-Filled|Pairs]) :-
    filled_value(Value, Scope, Filled),
    filled_pairs(Pairs0, Scope, Pairs).

filled_items([], _, []).
filled_items([Item|Items0], Scope, [Filled|Items]) :-
    filled_value(Item, Scope, Filled),
    filled_items(Items0, Scope, Items).

bound_pieces([], _) -->
    [].
bound_pieces([Part|Parts], Names-Where) -->
    (   { string_codes(Part, Codes),
          name_codes(Codes, NameCodes, AfterCodes),
          atom_codes(Name, NameCodes),
          member(Name-Value, Names),
          nonvar(Value)
        }
    ->  { ( string(Value) -> Text = Value ; inserted_text(Value, Where, Text) ),
          string_codes(After, AfterCodes)
        },
        [Text, After]
    ;   { placeholder_mark(Mark) },
        [Mark, Part]
    ),
    bound_pieces(Parts, Names-Where).
