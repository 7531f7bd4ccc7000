:- encoding(utf8).
:- module(elvex_outlines,
          [ value_outline/2             % +Value, -Outline
          ]).
:- use_module(symbolic, [value_now/2]).
:- set_prolog_flag(optimise, true).

/** <module> What is certain about a value

Two calls of a phrase whose `↑` have one outline nearly always fail or succeed together.
*/

%!  value_outline(+Value, -Outline) is semidet.
%
%   Outline is a ground term with the constants of Value, to some depth. Fails if a feature of
%   Value itself is a structure under a condition, which an outline would not tell from others.

value_outline(Value, Outline) :-
    value_outline(Value, 3, Outline).

value_outline(Value, Depth, Outline) :-
    value_now(Value, Now),
    (   atomic(Now)
    ->  Outline = Now
    ;   Now = fs(Dict, Rest, _)
    ->  (   Depth > 0
        ->  dict_pairs(Dict, _, Pairs),
            Deeper is Depth - 1,
            feature_outlines(Pairs, Deeper, Outlines),
            value_outline(Rest, Depth, Others),
            Outline = fs(Outlines, Others)
        ;   Outline = other(structure)
        )
    ;   Now = u(_, _, Domain, Missing, Dict, _)
    ->  dict_pairs(Dict, _, Parts),
        known_parts(Parts, Known),
        ( Missing = t(Bit, _, _), var(Bit) -> Given = maybe ; Given = surely ),
        Outline = input(Given, Domain, Known)
    ;   ( Now = else(One, Other) ; Now = meet(_, One, Other) )
    ->  value_outline(One, Depth, First),
        value_outline(Other, Depth, Second),
        Outline = First-Second
    ;   Now = set(_)
    ->  Outline = Now
    ;   Now = if(_, _, Then, Else),
        Depth >= 2
    ->  \+ ( ( Branch = Then ; Branch = Else ), value_now(Branch, Inner), compound(Inner),
             \+ Inner = u(_, _, _, _, _, _)
           ),
        Outline = other(conditional)
    ;   Outline = other(value)
    ).

feature_outlines([], _, []).
feature_outlines([Name-Value|Pairs], Depth, [Name-Outline|Outlines]) :-
    value_outline(Value, Depth, Outline),
    feature_outlines(Pairs, Depth, Outlines).

known_parts([], []).
known_parts([Name-u(_, Value, Domain, t(Missing, _, _), _, _)|Parts], Known) :-
    (   ( Missing == 1 -> Only = Value ; Missing == 0, Domain = in([Only]) )
    ->  Known = [Name-Only|More]
    ;   Known = More
    ),
    known_parts(Parts, More).
