:- encoding(utf8).
:- module(elvex_feature_structures,
          [ unify/3,                    % +Left, +Right, -Both
            unite/3,                    % +Left, +Right, -Both
            compatible/2,               % +Left, +Right
            atoms_overlap/2,            % +Left, +Right
            splice/3,                   % +Front, +Rest, -Structure
            without_features/3,         % +Names, +Structure, -Rest
            resurface/3,                % +Names, +Stripped, -Rest
            without_any/2,              % +Value, -Specified
            field/3,                    % +Path, +Value, -Field
            pairs_structure/2,          % +Pairs, -Structure
            structure_pairs/2           % +Structure, -Pairs
          ]).
:- use_module(library(lists), [append/3, intersection/3]).
:- use_module(packed_lists, [list_items/2]).

/** <module> Values, and operations on feature structures

| Elvex            | Prolog                                            |
|------------------|---------------------------------------------------|
| `sg`, `sg|pl`    | `sg`, set([pl, sg]), ordered                      |
| `2`, `2.5`       | `2`, `2.5`: a whole number is always an integer   |
| `"text"`         | a string                                          |
| `NIL`, `TRUE`    | `'NIL'`, `'TRUE'`; a failed test gives `'$false'` |
| `_`              | any(_)                                            |
| `<a, b>`         | `[a, b]`; see packed_lists.pl                        |
| `[f:a]`          | the dict `fs{f:a}`                                |
| an open variable | a variable; see open_variables.pl                      |

An attribute can occur more than once. The dict holds its first occurrence; later ones are in a
structure of the same form under the key `'$under'`.

`_` is not ground on purpose: one call of ground/1 or term_hash/2 shows that a value holds
neither `_` nor an open variable, which is the case worth making fast.
*/

%!  unite(+Left, +Right, -Both) is semidet.
%
%   The operator `∪`. An operand that is no structure is skipped; if both are, Both is NIL.

unite(Left, Right, Both) :-
    (   is_dict(Left)
    ->  (   is_dict(Right)
        ->  unify(Left, Right, Both)
        ;   Both = Left
        )
    ;   is_dict(Right)
    ->  Both = Right
    ;   Both = 'NIL'
    ).

%!  unify(+Left, +Right, -Both) is semidet.
%
%   Both has the features of two structures. Fails on a clash. Binds open variables.

unify(Left, Right, Both) :-
    (   (   get_dict('$under', Left, _)
        ;   get_dict('$under', Right, _)
        )
    ->  unify_repeated(Left, Right, Both)
    ;   Left >:< Right
    ->  put_dict(Left, Right, Both)
    ;   dict_pairs(Right, _, Pairs0),
        meet_pairs(Pairs0, Left, left, Pairs),
        put_dict(Pairs, Left, Both)
    ).

%   Each occurrence on the left meets the first on the right; the right's others are appended.

unify_repeated(Left, Right, Both) :-
    structure_pairs(Left, Pairs0),
    meet_pairs(Pairs0, Right, right, Pairs),
    pairs_structure(Pairs, Front),
    findall(Name, get_dict(Name, Left, _), Names),
    without_features(Names, Right, Rest),
    splice(Front, Rest, Both).

meet_pairs([], _, _, []).
meet_pairs([Name-Value|Pairs0], Other, Side, [Name-Both|Pairs]) :-
    (   get_dict(Name, Other, OtherValue),
        OtherValue \== Value
    ->  (   Side == left
        ->  meet(OtherValue, Value, Both)
        ;   meet(Value, OtherValue, Both)
        )
    ;   Both = Value
    ),
    meet_pairs(Pairs0, Other, Side, Pairs).

meet(Left, Right, Both) :-
    (   atomic(Left),
        atomic(Right)
    ->  Left == [],
        Both = []
    ;   nonvar(Left),
        Left = any(_)
    ->  Both = Right
    ;   nonvar(Right),
        Right = any(_)
    ->  Both = Left
    ;   (   var(Left)
        ;   var(Right)
        )
    ->  unify_with_occurs_check(Left, Right),
        Both = Left
    ;   is_dict(Left)
    ->  is_dict(Right),
        unify(Left, Right, Both)
    ;   (   Left = [_|_]
        ;   Left == []
        )
    ->  Both = Left
    ;   Left = set(Atoms)
    ->  common_atoms(Atoms, Right, Both)
    ;   Right = set(Atoms),
        memberchk(Left, Atoms),
        Both = Left
    ).

common_atoms(Atoms, Right, Both) :-
    (   Right = set(Others)
    ->  intersection(Atoms, Others, Common),
        (   Common = [Both]
        ->  true
        ;   Common \== [],
            Both = set(Common)
        )
    ;   memberchk(Right, Atoms),
        Both = Right
    ).

%!  atoms_overlap(+Left, +Right) is semidet.
%
%   One of two bound values is a set, and they share an atom.

atoms_overlap(Left, Right) :-
    (   Left = set(Atoms)
    ->  common_atoms(Atoms, Right, _)
    ;   Right = set(Atoms),
        memberchk(Left, Atoms)
    ).

%!  compatible(+Left, +Right) is semidet.
%
%   The test between an entry and a request: attributes present on both sides agree, at every
%   depth and inside lists. Binds open variables.

compatible(Left, Right) :-
    (   Left == Right
    ->  true
    ;   var(Left)
    ->  unify_with_occurs_check(Left, Right)
    ;   Left = any(_)
    ->  true
    ;   var(Right)
    ->  unify_with_occurs_check(Right, Left)
    ;   Right = any(_)
    ->  true
    ;   is_dict(Left)
    ->  is_dict(Right),
        dict_pairs(Left, _, Pairs),
        compatible_pairs(Pairs, Right)
    ;   Left = [_|_]
    ->  list_items(Left, LeftItems),
        list_items(Right, RightItems),
        compatible_items(LeftItems, RightItems)
    ;   atoms_overlap(Left, Right)
    ).

compatible_pairs([], _).
compatible_pairs([Name-Value|Pairs], Structure) :-
    (   get_dict(Name, Structure, Other),
        Other \== Value,
        Name \== '$under'
    ->  compatible(Value, Other)
    ;   true
    ),
    compatible_pairs(Pairs, Structure).

compatible_items([], []).
compatible_items([Left|Lefts], [Right|Rights]) :-
    compatible(Left, Right),
    compatible_items(Lefts, Rights).

%!  splice(+Front, +Rest, -Structure) is det.
%
%   Structure is `[…Front…, $Rest]`: Rest's features are appended, without unifying. A Rest that
%   is no structure adds nothing.

splice(Front, Rest, Structure) :-
    (   \+ is_dict(Rest)
    ->  Structure = Front
    ;   del_dict('$under', Front, Under, Top)
    ->  splice(Under, Rest, Lower),
        splice(Top, Lower, Structure)
    ;   put_dict(Front, Rest, Top),
        (   get_dict(Name, Front, _),
            get_dict(Name, Rest, _)
        ->  dict_pairs(Front, _, Pairs),
            hidden_pairs(Pairs, Rest, Hidden),
            dict_pairs(Layer, fs, Hidden),
            (   get_dict('$under', Rest, Lower)
            ->  push_layer(Layer, Lower, Under)
            ;   Under = Layer
            ),
            put_dict('$under', Top, Under, Structure)
        ;   Structure = Top
        )
    ).

%   A layer that hides all of the next one moves the others down as they are. Without this, a
%   recursion through `[f:a, $Rest]` would rebuild every layer at each turn.

push_layer(Layer, Lower, Under) :-
    put_dict('$under', Layer, Lower, Pushed),
    (   put_dict(Pushed, Lower, Merged),
        Merged == Pushed
    ->  Under = Pushed
    ;   splice(Layer, Lower, Under)
    ).

hidden_pairs([], _, []).
hidden_pairs([Name-_|Pairs], Rest, Hidden) :-
    (   get_dict(Name, Rest, Value)
    ->  Hidden = [Name-Value|More]
    ;   Hidden = More
    ),
    hidden_pairs(Pairs, Rest, More).

%!  without_features(+Names, +Structure, -Rest) is det.
%
%   Rest lacks the first occurrence of each named attribute.

without_features(Names, Structure, Rest) :-
    without_first(Names, Structure, Stripped),
    resurface(Names, Stripped, Rest).

without_first([], Rest, Rest).
without_first([Name|Names], Structure, Rest) :-
    (   Name \== '$under',
        del_dict(Name, Structure, _, Smaller)
    ->  without_first(Names, Smaller, Rest)
    ;   without_first(Names, Structure, Rest)
    ).

%!  resurface(+Names, +Stripped, -Rest) is det.
%
%   Brings up the second occurrences of attributes whose first was taken out of Stripped.

resurface(Names, Stripped, Rest) :-
    (   get_dict('$under', Stripped, Under0),
        risen_pairs(Names, Under0, Risen),
        Risen \== []
    ->  without_features(Names, Under0, Under),
        (   get_dict(_, Under, _)
        ->  put_dict(['$under'-Under|Risen], Stripped, Rest)
        ;   del_dict('$under', Stripped, _, Top),
            put_dict(Risen, Top, Rest)
        )
    ;   Rest = Stripped
    ).

risen_pairs([], _, []).
risen_pairs([Name|Names], Under, Risen) :-
    (   Name \== '$under',
        get_dict(Name, Under, Value)
    ->  Risen = [Name-Value|More]
    ;   Risen = More
    ),
    risen_pairs(Names, Under, More).

%!  without_any(+Value, -Specified) is det.
%
%   Specified lacks the features valued `_`, at any depth.

without_any(Value, Specified) :-
    (   ground(Value)
    ->  Specified = Value
    ;   is_dict(Value)
    ->  structure_pairs(Value, Pairs0),
        specified_pairs(Pairs0, Pairs),
        (   get_dict('$under', Value, _)
        ->  pairs_structure(Pairs, Specified)
        ;   dict_pairs(Specified, fs, Pairs)
        )
    ;   nonvar(Value),
        Value = [Head0|Tail0]
    ->  Specified = [Head|Tail],
        without_any(Head0, Head),
        without_any(Tail0, Tail)
    ;   Specified = Value
    ).

specified_pairs([], []).
specified_pairs([Name-Value|Pairs0], Pairs) :-
    (   \+ compound(Value)
    ->  Pairs = [Name-Value|More]
    ;   Value = any(_)
    ->  Pairs = More
    ;   without_any(Value, Specified),
        Pairs = [Name-Specified|More]
    ),
    specified_pairs(Pairs0, More).

%!  field(+Path, +Value, -Field) is det.
%
%   Field is what the attributes in Path lead to, or NIL.

field([], Field, Field).
field([Name|Path], Value, Field) :-
    (   is_dict(Value),
        get_dict(Name, Value, Inner)
    ->  field(Path, Inner, Field)
    ;   Field = 'NIL'
    ).

%!  structure_pairs(+Structure, -Pairs) is det.
%
%   Pairs lists every Name-Value: first occurrences by name, then second ones, and so on.

structure_pairs(Structure, Pairs) :-
    (   del_dict('$under', Structure, Under, Top)
    ->  dict_pairs(Top, _, First),
        structure_pairs(Under, Later),
        append(First, Later, Pairs)
    ;   dict_pairs(Structure, _, Pairs)
    ).

%!  pairs_structure(+Pairs, -Structure) is det.
%
%   Structure has the Name-Value Pairs, in which a name may be repeated.

pairs_structure(Pairs, Structure) :-
    keysort(Pairs, Sorted),
    first_occurrences(Sorted, [], First, Later),
    (   Later == []
    ->  dict_pairs(Structure, fs, First)
    ;   pairs_structure(Later, Under),
        dict_pairs(Structure, fs, ['$under'-Under|First])
    ).

first_occurrences([], _, [], []).
first_occurrences([Name-Value|Pairs], Previous, First, Later) :-
    (   Name == Previous
    ->  Later = [Name-Value|More],
        first_occurrences(Pairs, Name, First, More)
    ;   First = [Name-Value|More],
        first_occurrences(Pairs, Name, More, Later)
    ).
