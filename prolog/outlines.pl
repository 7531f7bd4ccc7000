:- encoding(utf8).
:- module(elvex_outlines,
          [ value_outline/2,            % +Value, -Outline
            outlined_value/2            % +Outline, -Value
          ]).
:- use_module(gates).
:- use_module(symbolic, [value_now/2]).
:- set_prolog_flag(optimise, true).

/** <module> What is certain about a value

An outline is a ground term that keeps the constants of a value, to some depth, and forgets the
rest. If a phrase cannot be parsed with the outline of its `↑`, it cannot with any `↑` that has
this outline. That lets backward.pl remember its failures.
*/

%!  value_outline(+Value, -Outline) is det.

value_outline(Value, Outline) :-
    value_outline(Value, 1, Outline).

value_outline(Value, Depth, Outline) :-
    value_now(Value, Now),
    (   ( atomic(Now) ; Now = set(_) )
    ->  Outline = Now
    ;   Now = u(Id, _, _, _, _, _, _),
        var(Id)
    ->  Outline = input(any)
    ;   Now = '$fresh'(_)
    ->  Outline = input(any)
    ;   Now = minus(Names, u(Id, _, _, _, _, _, _)),
        var(Id)
    ->  Outline = others(Names)
    ;   Now = else(First, Default)
    ->  value_outline(First, Depth, One),
        value_outline(Default, Depth, Other),
        Outline = else(One, Other)
    ;   Now = fs(Dict, Rest),
        Depth > 0
    ->  dict_pairs(Dict, _, Pairs),
        Deeper is Depth - 1,
        feature_outlines(Pairs, Deeper, Outlines),
        value_outline(Rest, Depth, Others),
        Outline = fs(Outlines, Others)
    ;   Now = meet(Left, Right, _),
        Depth > 0
    ->  value_outline(Left, Depth, One),
        value_outline(Right, Depth, Other),
        Outline = meet(One, Other)
    ;   Now = if(_, _, _, _),
        offered_outlines(Now, 12, _, Found, []),
        sort(Found, Cases)
    ->  Outline = cases(Cases)
    ;   Outline = wild(any)
    ).

feature_outlines([], _, []).
feature_outlines([Name-Value|Pairs], Depth, [Name-Outline|Outlines]) :-
    value_outline(Value, Depth, Outline),
    feature_outlines(Pairs, Depth, Outlines).

%   The few constants that a conditional value can be. An unknown counts with its own.

offered_outlines(Value, Room0, Room, Found0, Found) :-
    Room0 > 0,
    value_now(Value, Now),
    (   Now = if(Condition, Then, Else, _)
    ->  offered_if(Condition, 1, Then, Room0, Room1, Found0, Found1),
        offered_if(Condition, 0, Else, Room1, Room, Found1, Found)
    ;   Room is Room0 - 1,
        (   ( atomic(Now) ; Now = set(_) )
        ->  Found0 = [Now|Found]
        ;   Now = u(_, in(Constants), _, _, _, _, _),
            \+ memberchk('$struct', Constants),
            \+ memberchk('$cons', Constants),
            '$append'(Constants, Found, Found0)
        )
    ).

offered_if(Condition, Bit, Value, Room0, Room, Found0, Found) :-
    findall(Room1-Own,
            ( set_truth(Condition, Bit)
            ->  (   offered_outlines(Value, Room0, Room1, Own, [])
                ->  true
                ;   Own = many
                )
            ;   Room1 = Room0,
                Own = []
            ),
            [Room-Offered]),
    Offered \== many,
    '$append'(Offered, Found, Found0).

%!  outlined_value(+Outline, -Value) is det.
%
%   Value is the most general one that has Outline.

outlined_value(Outline, Value) :-
    (   Outline = input(_)
    ->  new_unknown(Value)
    ;   Outline = others(Names)
    ->  new_unknown(Unknown),
        Value = minus(Names, Unknown)
    ;   Outline = else(One, Other)
    ->  outlined_value(One, First),
        outlined_value(Other, Default),
        Value = else(First, Default)
    ;   Outline = meet(One, Other)
    ->  outlined_value(One, Left),
        outlined_value(Other, Right),
        Value = meet(Left, Right, [])
    ;   Outline = fs(Outlines, Others)
    ->  outlined_features(Outlines, Pairs),
        dict_pairs(Dict, fs, Pairs),
        outlined_value(Others, Rest),
        Value = fs(Dict, Rest)
    ;   Outline = cases([Case|Cases])
    ->  (   Cases == []
        ->  Value = Case
        ;   free_truth(Truth),
            outlined_value(cases(Cases), Else),
            Value = if(Truth, Case, Else, [])
        )
    ;   ( Outline = wild(_) ; Outline = cases([]) )
    ->  new_wild_unknown(Value)
    ;   Value = Outline
    ).

outlined_features([], []).
outlined_features([Name-Outline|Outlines], [Name-Value|Pairs]) :-
    outlined_value(Outline, Value),
    outlined_features(Outlines, Pairs).
