:- encoding(utf8).
:- module(elvex_symbolic_structures,
          [ flat_structure/2,           % +Value, -Structure
            value_without/3,            % +Value, +Mask, -Rest
            value_without_if/4,         % +Condition, +Value, +Name, -Rest
            value_extended/4,           % +Dict, +Doubtful, +Value, -Structure
            meeting_features/3,         % +Left, +Right, -Triples
            structures_met/4            % +Left, +Right, +Triples, -Structure
          ]).
:- use_module('../../core/records').
:- use_module(propagation, [input_range/1]).
:- use_module(symbolic_values).
:- set_prolog_flag(optimise, true).

/** <module> Structures that rules build from an unknown input

In fs(Dict, Base, Under), Dict has what rules and entries wrote, and `'$none'` for each feature
that a rule took away. Any other feature is that of Base, which is `'$none'` or is made of unknowns
alone. Under is `'$none'`, or a structure of the values that a repeated attribute hides.

Only a search whose range is not `plain` counts on a feature of the input that a rule's hides, and
that shows again once the rule's is gone.
*/

%!  flat_structure(+Value, -Structure) is det.
%
%   Structure is an fs/3 that has the features of Value. What is no structure has none.

flat_structure(Value, Structure) :-
    ( Value = fs(_, _, _) -> Now = Value ; value_now(Value, Now) ),
    (   Now = fs(_, _, _)
    ->  Structure = Now
    ;   Now = unknown{}
    ->  Structure = fs(fs{}, Now, '$none')
    ;   Now = else(First, Default)
    ->  (   atomic(Default)
        ->  flat_structure(First, Structure)
        ;   value_missing(First, Missing),
            structure_if(Missing, Default, First, Structure)
        )
    ;   ( Now = if(_, _, _, _) ; Now = meet(_, _, _) ; Now = wild(_, _) )
    ->  (   known_answer(Now, flat(Known))
        ->  Structure = Known
        ;   built_structure(Now, Now, Structure),
            remember_answer(Now, flat(Structure))
        )
    ;   Structure = fs(fs{}, '$none', '$none')
    ).

built_structure(if(_, Condition, Then, Else), _, Structure) :-
    structure_if(Condition, Then, Else, Structure).
built_structure(meet(_, One, Other), _, Structure) :-
    flat_structure(One, Left),
    flat_structure(Other, Right),
    meeting_features(Left, Right, Triples),
    structures_met(Left, Right, Triples, Structure).
built_structure(wild(_, _), Wild, fs(fs{}, Wild, wild([], _))).

structure_if(Condition, Then, Else, fs(Dict, Base, Under)) :-
    flat_structure(Then, Left),
    flat_structure(Else, Right),
    paired_features(Left, Right, Triples),
    features_if(Triples, Condition, Pairs),
    Left = fs(Lefts, LeftBase, LeftUnder),
    Right = fs(_, RightBase, RightUnder),
    put_dict(Pairs, Lefts, Dict),
    value_if(Condition, LeftBase, RightBase, Base),
    (   ( LeftUnder = wild(_, _) ; RightUnder = wild(_, _) )
    ->  Under = wild([], _)
    ;   value_if(Condition, LeftUnder, RightUnder, Under)
    ).

features_if([], _, []).
features_if([pair(Name, Then, Else)|Triples], Condition, [Name-Value|Pairs]) :-
    value_if(Condition, Then, Else, Value),
    features_if(Triples, Condition, Pairs).

%!  meeting_features(+Left, +Right, -Triples) is det.
%
%   As paired_features/3, but a name may be left out if one of the structures surely lacks it.
%   A list on the left is kept whatever the right has, as in feature_structures.pl, so it meets
%   nothing. A value of unknown kind may turn out to be a list only against NIL, which ends lists,
%   until the widest range is sought.

meeting_features(Left, Right, Triples) :-
    (   Right = fs(Dict, '$none', _)
    ->  dict_pairs(Dict, _, Pairs),
        beside_left(Pairs, Left, Paired)
    ;   Left = fs(Dict, '$none', _)
    ->  dict_pairs(Dict, _, Pairs),
        beside_right(Pairs, Right, Paired)
    ;   paired_features(Left, Right, Paired)
    ),
    lists_unopposed(Paired, Triples).

lists_unopposed([], []).
lists_unopposed([Pair|Paired], [Triple|Triples]) :-
    Pair = pair(Name, Left, Right),
    (   compound(Left),
        Right \== '$none',
        surely_list(Left)
    ->  Triple = pair(Name, Left, '$none')
    ;   ( Right == 'NIL' ; Right \== '$none', compound(Left), input_range(sets) )
    ->  value_among(Left, 0, 0, ['$cons'], List),
        value_if(List, '$none', Right, Opposed),
        Triple = pair(Name, Left, Opposed)
    ;   Triple = Pair
    ),
    lists_unopposed(Paired, Triples).

surely_list(Value) :-
    value_now(Value, Now),
    (   Now = unknown{missing:Missing}
    ->  \+ ( Missing = truth{bit:Bit}, Bit \== 0 ),
        value_among(Now, 0, 0, ['$cons'], Truth),
        Truth == 1
    ;   Now = meet(_, Left, _)
    ->  surely_list(Left)
    ;   Now = cons(_, _)
    ).

beside_left([], _, []).
beside_left([Name-Right|Pairs], Structure, [pair(Name, Left, Right)|Triples]) :-
    value_feature(Structure, Name, Left),
    beside_left(Pairs, Structure, Triples).

beside_right([], _, []).
beside_right([Name-Left|Pairs], Structure, [pair(Name, Left, Right)|Triples]) :-
    value_feature(Structure, Name, Right),
    beside_right(Pairs, Structure, Triples).

%   Triples has pair(Name, OnLeft, OnRight) for each name that is written in one of two flat
%   structures, unless both have the same there.

paired_features(fs(Lefts, LeftBase, _), fs(Rights, RightBase, _), Triples) :-
    put_dict(Lefts, Rights, All),
    dict_pairs(All, _, Pairs),
    feature_pairs(Pairs, Lefts, LeftBase, Rights, RightBase, Triples).

feature_pairs([], _, _, _, _, []).
feature_pairs([Name-Written|Pairs], Lefts, LeftBase, Rights, RightBase, Triples) :-
    (   get_dict(Name, Rights, Right)
    ->  (   get_dict(Name, Lefts, _)
        ->  ( Written == Right -> Triples = More ; Triples = [pair(Name, Written, Right)|More] )
        ;   value_feature(LeftBase, Name, Left),
            Triples = [pair(Name, Left, Right)|More]
        )
    ;   value_feature(RightBase, Name, Right),
        Triples = [pair(Name, Written, Right)|More]
    ),
    feature_pairs(Pairs, Lefts, LeftBase, Rights, RightBase, More).

%!  structures_met(+Left, +Right, +Triples, -Structure) is det.
%
%   Structure is the unification of two flat structures, given their meeting_features/3.

structures_met(fs(Lefts, LeftBase, LeftUnder), fs(Rights, RightBase, RightUnder), Triples,
               fs(Dict, Base, Under)) :-
    features_met(Triples, Pairs),
    ( RightBase == '$none' -> Written = Lefts ; put_dict(Lefts, Rights, Written) ),
    put_dict(Pairs, Written, Dict),
    value_meet(LeftBase, RightBase, Base),
    ( LeftUnder == '$none' -> Under = RightUnder ; Under = LeftUnder ).

features_met([], []).
features_met([pair(Name, Left, Right)|Triples], [Name-Both|Pairs]) :-
    (   Left == '$none' -> Both = Right
    ;   Right == '$none' -> Both = Left
    ;   value_meet(Left, Right, Both)
    ),
    features_met(Triples, Pairs).

%!  value_without(+Value, +Mask, -Rest) is det.
%
%   Rest is a structure that lacks the first occurrence of each key of Mask, a dict of `'$none'`.

value_without(Value, Mask, Rest) :-
    (   Value = fs(Dict, Base, Under)
    ->  true
    ;   flat_structure(Value, fs(Dict, Base, Under))
    ),
    put_dict(Mask, Dict, Fewer),
    (   Under == '$none'
    ->  Rest = fs(Fewer, Base, Under)
    ;   dict_pairs(Mask, _, Pairs),
        risen_features(Pairs, Under, Risen),
        put_dict(Risen, Fewer, Shown),
        ( Under = wild(_, _) -> Lower = wild([], _) ; value_without(Under, Mask, Lower) ),
        Rest = fs(Shown, Base, Lower)
    ).

%!  value_without_if(+Condition, +Value, +Name, -Rest) is det.
%
%   Rest is Value, without the feature Name where the truth Condition holds.

value_without_if(Condition, Value, Name, Rest) :-
    (   Value = fs(Dict, Base, '$none')
    ->  value_feature(Value, Name, Feature),
        value_if(Condition, '$none', Feature, Kept),
        put_dict(Name, Dict, Kept, Changed),
        Rest = fs(Changed, Base, '$none')
    ;   dict_pairs(Mask, fs, [Name-'$none']),
        value_without(Value, Mask, Fewer),
        value_if(Condition, Fewer, Value, Rest)
    ).

risen_features([], _, []).
risen_features([Name-_|Pairs], Under, [Name-Value|Risen]) :-
    value_feature(Under, Name, Value),
    risen_features(Pairs, Under, Risen).

%!  value_extended(+Dict, +Doubtful, +Value, -Structure) is det.
%
%   Structure has the features of Dict, and then those of Value. Doubtful has each Name-Feature of
%   Dict but those whose Name was just taken from Value.

value_extended(Dict, Doubtful, Value, Structure) :-
    (   Value = fs(_, _, _)
    ->  extended_structure(Dict, Doubtful, Value, Structure)
    ;   value_now(Value, Now),
        (   Now = if(_, Condition, Then, Else),
            Then = fs(_, _, _)
        ->  extended_structure(Dict, Doubtful, Then, IfSo),
            value_extended(Dict, Doubtful, Else, IfNot),
            Structure = if([], Condition, IfSo, IfNot)
        ;   Now = if(_, Condition, Then, Else),
            Else = fs(_, _, _)
        ->  value_extended(Dict, Doubtful, Then, IfSo),
            extended_structure(Dict, Doubtful, Else, IfNot),
            Structure = if([], Condition, IfSo, IfNot)
        ;   flat_structure(Now, Flat),
            extended_structure(Dict, Doubtful, Flat, Structure)
        )
    ).

extended_structure(Dict, Doubtful, fs(Older, Base, Under0), fs(More, Base, Under)) :-
    ( Under0 == '$none' -> Pairs = Doubtful ; dict_pairs(Dict, _, Pairs) ),
    put_dict(Dict, Older, Both),
    (   Pairs == []
    ->  More = Both,
        Under = Under0
    ;   hiding_features(Pairs, Older, Base, Both, More, Under0, Under)
    ).

hiding_features([], _, _, Dict, Dict, Under, Under).
hiding_features([Name-New|Pairs], Older, Base, Dict0, Dict, Under0, Under) :-
    (   ( get_dict(Name, Older, Old) -> Old == '$none' ; hides_nothing(Base, New) )
    ->  Dict1 = Dict0,
        Under1 = Under0
    ;   value_feature(fs(Older, Base, '$none'), Name, Hidden),
        value_else(New, Hidden, Shown),
        put_dict(Name, Dict0, Shown, Dict1),
        (   Under0 = wild(_, _)
        ->  % It has wild layers without end.
            Under1 = wild([], _)
        ;   ( get_dict(Name, Older, _) ; \+ input_range(plain) )
        ->  value_missing(New, Missing),
            value_if(Missing, '$none', Hidden, Lower),
            dict_pairs(Layer, fs, [Name-Lower]),
            value_extended(Layer, [Name-Lower], Under0, Under1)
        ;   Under1 = Under0
        )
    ),
    hiding_features(Pairs, Older, Base, Dict1, Dict, Under1, Under).

hides_nothing(Base, New) :-
    (   Base == '$none'
    ->  true
    ;   ( atomic(New) -> New \== '$none' ; New = fs(_, _, _) -> true ; New = else(_, 'NIL') ),
        input_range(plain)
    ).
