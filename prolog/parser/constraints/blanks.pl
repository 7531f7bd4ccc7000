:- encoding(utf8).
:- module(elvex_blanks,
          [ with_blanks/4,              % +Hiding, +Noticed, +Value, -Structure
            feature_blank/3,            % +Value, +Name, -Truth
            feature_or_nil/4,           % +Value, +Name, +Feature, -Field
            without_blanks/3            % +Names, +Structure, -Specified
          ]).
:- use_module(circuit, [truth_and/3]).
:- use_module(symbolic_structures, [flat_structure/2]).
:- use_module(symbolic_values).
:- set_prolog_flag(optimise, true).

/** <module> Features that are present and hold `_`

Such a feature, a blank, is `'$none'` like a missing one, and most operations treat the two alike.
For the others, a structure lists its blanks in a structure under the key `'$blanks'`. Each is there
as a list of one item: the later feature of the same name that it hides, or `'$none'`.

elvex2pl/parsing/blanks.py finds the attributes for which a grammar needs this.
*/

%!  with_blanks(+Hiding, +Noticed, +Value, -Structure) is det.
%
%   Value was built from the Name-Written pairs of both lists as if it had no blank. Structure lists
%   the blanks among Noticed, and those among Hiding that hide something.

with_blanks(Hiding, Noticed, Value, Structure) :-
    listed_blanks(Hiding, hiding, Value, Listed),
    listed_blanks(Noticed, noticed, Listed, Structure).

listed_blanks([], _, Structure, Structure).
listed_blanks([Name-Written|Pairs], Kind, Value, Structure) :-
    (   ( atomic(Written) -> Written == '$none' ; Written \= fs(_, _, _) ),
        value_feature(Value, Name, Shown),
        ( Kind == noticed -> true ; Shown \== Written ),
        value_missing(Written, Blank),
        Blank \== 0
    ->  flat_structure(Value, fs(Dict0, Base, Under)),
        value_feature(Value, '$blanks', Others),
        flat_structure(Others, fs(Blanks0, More, _)),
        ( Shown == Written -> Hidden = '$none' ; Hidden = Shown ),
        value_if(Blank, cons(Hidden, 'NIL'), '$none', Item),
        put_dict(Name, Blanks0, Item, Blanks),
        put_dict([Name-Written, '$blanks'-fs(Blanks, More, '$none')], Dict0, Dict),
        listed_blanks(Pairs, Kind, fs(Dict, Base, Under), Structure)
    ;   listed_blanks(Pairs, Kind, Value, Structure)
    ).

%!  feature_blank(+Value, +Name, -Truth) is det.

feature_blank(Value, Name, Truth) :-
    value_feature(Value, '$blanks', Blanks),
    (   Blanks \== '$none',
        value_feature(Blanks, Name, Item),
        Item \== '$none'
    ->  value_among(Item, 0, 0, ['$cons'], Listed),
        % A union may have filled it since.
        value_feature(Value, Name, Feature),
        value_missing(Feature, Missing),
        truth_and(Listed, Missing, Truth)
    ;   Truth = 0
    ).

%!  feature_or_nil(+Value, +Name, +Feature, -Field) is det.
%
%   Field is what a path gives for the Feature that Value has at Name.

feature_or_nil(Value, Name, Feature, Field) :-
    value_else(Feature, 'NIL', Given),
    (   Given == Feature
    ->  Field = Given
    ;   feature_blank(Value, Name, Blank),
        ( Blank == 0 -> Field = Given ; value_if(Blank, '$none', Given, Field) )
    ).

%!  without_blanks(+Names, +Structure, -Specified) is det.
%
%   Specified lacks the blanks of these Names, or `all`, and shows what they hid.

without_blanks(Names, Structure, Specified) :-
    Structure = fs(Dict0, Base, Under),
    (   get_dict('$blanks', Dict0, Listed),
        Listed \== '$none'
    ->  flat_structure(Listed, fs(Blanks, _, _)),
        dict_pairs(Blanks, _, Pairs),
        dropped_blanks(Pairs, Names, Structure, Shown, Kept),
        (   Kept == []
        ->  Left = '$none'
        ;   dict_pairs(Own, fs, Kept), Left = fs(Own, '$none', '$none')
        ),
        put_dict(['$blanks'-Left|Shown], Dict0, Dict),
        Specified = fs(Dict, Base, Under)
    ;   Specified = Structure
    ).

dropped_blanks([], _, _, [], []).
dropped_blanks([Name-Item|Pairs], Names, Structure, Shown0, Kept0) :-
    (   ( Names == all -> true ; memberchk(Name, Names) )
    ->  value_part(Item, '$head', Hidden),
        value_feature(Structure, Name, Feature),
        value_else(Feature, Hidden, Value),
        Shown0-Kept0 = [Name-Value|Shown]-Kept
    ;   Shown0-Kept0 = Shown-[Name-Item|Kept]
    ),
    dropped_blanks(Pairs, Names, Structure, Shown, Kept).
