:- encoding(utf8).
:- module(elvex_patterns,
          [ pattern_goal/5,             % +Strictness, +Switches, +Pattern, +Subject, -Goal
            is_feature_list/1,          % @Term
            conjunction/2,              % +Goals, -Conjunction
            accepts/2,                  % +Constant, ?Value
            is_unspecified/1,           % @Value
            covers/3                    % +Strictness, +Known, +Value
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../values/value_text', [source_template/2]).
:- use_module('../values/feature_structures', [atoms_overlap/2]).
:- use_module('../values/packed_lists', [list_items/2]).

/** <module> Guards and `⊂`, expanded to tests on dicts

A pattern is an open feature term. For example, the guard

    guard([number:pl, mod:[Head|Tail] | Rest], Up)

becomes, when the compiled file loads, two get_dict/3 calls, a comparison, a list cell and the
removal of two keys. A guard is `strict`; `⊂` is `lenient` about missing features.

| In a pattern    | Means                                                               |
|-----------------|---------------------------------------------------------------------|
| a variable      | receives the value, or `'$unbound'` where Elvex leaves it untouched |
| `[]`, list([])  | the empty structure, the empty list                                 |
| rests(Rests)    | a tail other than one variable                                      |
| again(Old, New) | a variable that tests if it has a value already (2.10)              |
| same(Old, New)  | a variable that must then be equal (guards of 2.28)                 |
*/

%!  pattern_goal(+Strictness, +Switches, +Pattern, +Subject, -Goal) is det.
%
%   Goal matches the structure Subject, under a dialect's list of Switches.

pattern_goal(Strictness, Switches, Pattern, Subject, Goal) :-
    structure_goal(Pattern, mode(Strictness, Switches), Subject, Goal).

structure_goal(Pattern, Mode, Subject, Goal) :-
    features_goals(Pattern, Mode, Subject, [], Goals, []),
    conjunction(Goals, Goal).

features_goals(Rest, _, Subject, Names) -->
    { var(Rest) },
    !,
    rest_goals(Names, Subject, Rest).
features_goals([], _, _, _) -->
    [].
features_goals(rests([]), _, _, _) -->
    [].
features_goals(rests([Rest|Rests]), Mode, Subject, Names) -->
    (   { var(Rest) }
    ->  rest_goals(Names, Subject, Rest)
    ;   { Rest =.. [Kind, Old, New],
          Mode = mode(Strictness, _),
          rest_goals(Names, Subject, Found, Goals, []),
          conjunction(Goals, Remove),
          (   Kind == again
          ->  Test = ( is_dict(Old) -> covers(Strictness, Old, Subject) ; true )
          ;   Test = ( Remove, equal(Old, Found) )
          )
        },
        [( Old == '$unbound' -> Remove, New = Found ; Test, New = Old )]
    ),
    features_goals(rests(Rests), Mode, Subject, Names).
features_goals([Name:Pattern|Features], Mode, Subject, Names) -->
    (   { var(Name) }
    ->  [atom(Name)]
    ;   []
    ),
    { present_goal(Pattern, Mode, Value, Present),
      missing_goal(Pattern, Mode, Missing)
    },
    (   { Missing == fail }
    ->  [get_dict(Name, Subject, Value), Present]
    ;   [( get_dict(Name, Subject, Value) -> Present ; Missing )]
    ),
    features_goals(Features, Mode, Subject, [Name|Names]).

%   Overwriting the named features first lets one select_dict/3 remove them, present or not. It
%   leaves the tag unbound in SWI-Prolog 9, and makes it `#` in 10.

rest_goals(Names0, Subject, Rest) -->
    (   { ground(Names0) }
    ->  { sort(Names0, Names),
          findall(Name-0, member(Name, Names), Pairs),
          dict_pairs(Blank, fs, Pairs)
        },
        [ put_dict(Blank, Subject, Blanked),
          select_dict(Blank, Blanked, Left),
          ( is_dict(Left, fs) -> Stripped = Left ; put_dict(Left, fs{}, Stripped) ),
          ( get_dict('$under', Stripped, _) -> resurface(Names, Stripped, Rest) ; Rest = Stripped )
        ]
    ;   [sort(Names0, Names), without_features(Names, Subject, Rest)]
    ).

present_goal(Variable, Mode, Value, Goal) :-
    var(Variable),
    !,
    (   switched(Mode, any_binds)
    ->  Goal = ( Variable = Value )
    ;   Goal = ( compound(Value), Value = any(_) -> Variable = '$unbound' ; Variable = Value )
    ).
present_goal(any(_), _, _, true) :-
    !.
present_goal(again(Old, New), mode(Strictness, _), Value, Goal) :-
    !,
    Goal = ( Old == '$unbound' -> New = Value ; covers(Strictness, Old, Value), New = Old ).
present_goal(same(Old, New), _, Value, Goal) :-
    !,
    Goal = ( Old == '$unbound' -> New = Value ; equal(Old, Value), New = Old ).
present_goal(Pattern, Mode, Value, Goal) :-
    is_feature_list(Pattern),
    !,
    structure_goal(Pattern, Mode, Inner, Match),
    untouched_goal(Pattern, Untouched),
    (   switched(Mode, any_is_empty)
    ->  Goal = ( ( is_dict(Value) -> Inner = Value ; is_unspecified(Value), Inner = fs{} ), Match )
    ;   Inner = Value,
        Goal = ( is_dict(Value) -> Match ; is_unspecified(Value), Untouched )
    ).
present_goal(list([]), Mode, Value, Goal) :-
    !,
    (   switched(Mode, list_end_checked)
    ->  Goal = ( Value == [] -> true ; is_unspecified(Value) )
    ;   Goal = ( list_items(Value, _) -> true ; is_unspecified(Value) )
    ).
present_goal([Head|Tail], Mode, Value, Goal) :-
    !,
    items_goal([Head|Tail], Mode, Value, Match),
    untouched_goal([Head|Tail], Untouched),
    (   Mode = mode(strict, _),
        switched(Mode, any_is_empty)
    ->  Goal = ( nonvar(Value), Match )
    ;   Goal = ( is_unspecified(Value) -> Untouched ; Match )
    ).
present_goal(Written, _, Value, ( Value == Constant -> true ; Slow )) :-
    pattern_constant(Written, Constant),
    (   atomic(Constant)
    ->  Slow = ( \+ atomic(Value), accepts(Constant, Value) )
    ;   Slow = accepts(Constant, Value)
    ).

pattern_constant(Written, Constant) :-
    (   string(Written)
    ->  source_template(Written, Constant)
    ;   Constant = Written
    ).

items_goal([Head|Tail], Mode, List, ( List = [Item|Stored], MatchHead, MatchTail )) :-
    present_goal(Head, Mode, Item, MatchHead),
    (   Tail == []
    ->  (   switched(Mode, list_end_checked)
        ->  MatchTail = ( Stored == [] )
        ;   MatchTail = true
        )
    ;   present_goal(Tail, Mode, More, MatchMore),
        MatchTail = ( list_tail(Stored, More), MatchMore )
    ).

missing_goal(Pattern, Mode, Goal) :-
    Mode = mode(Strictness, _),
    (   Pattern == 'NIL'
    ->  Goal = true
    ;   Strictness == lenient
    ->  lenient_goal(Pattern, Mode, Goal)
    ;   nonvar(Pattern),
        Pattern = again(Old, New)
    ->  Goal = ( Old == 'NIL', New = Old )
    ;   Goal = fail
    ).

lenient_goal(Pattern, Mode, Goal) :-
    (   var(Pattern)
    ->  Goal = ( Pattern = any(_) )
    ;   Pattern = again(Old, New)
    ->  Goal = ( Old == '$unbound' -> New = any(_) ; New = Old )
    ;   \+ switched(Mode, missing_structure_binds)
    ->  untouched_goal(Pattern, Goal)
    ;   is_feature_list(Pattern)
    ->  absent_goals(Pattern, Mode, Goals, []),
        conjunction(Goals, Goal)
    ;   Pattern = [Head|Tail],
        var(Head)
    ->  untouched_goal(Tail, Untouched),
        Goal = ( Head = 'NIL', Untouched )
    ;   untouched_goal(Pattern, Goal)
    ).

%   What matching the empty structure comes to.

absent_goals(Pattern, Mode) -->
    (   { var(Pattern) }
    ->  [Pattern = fs{}]
    ;   { Pattern = [_:Inner|Features] }
    ->  { lenient_goal(Inner, Mode, Goal) },
        [Goal],
        absent_goals(Features, Mode)
    ;   { Pattern = rests([Rest|Rests]) }
    ->  absent_goals(Rest, Mode),
        absent_goals(rests(Rests), Mode)
    ;   []
    ).

untouched_goal(Pattern, Goal) :-
    untouched_goals(Pattern, Goals, []),
    conjunction(Goals, Goal).

untouched_goals(Pattern) -->
    (   { var(Pattern) }
    ->  [Pattern = '$unbound']
    ;   { Pattern = [Head|Tail] }
    ->  untouched_goals(Head),
        untouched_goals(Tail)
    ;   { Pattern = _:Inner ; Pattern = rests(Inner) }
    ->  untouched_goals(Inner)
    ;   { Pattern = again(Old, New) ; Pattern = same(Old, New) }
    ->  [New = Old]
    ;   []
    ).

switched(mode(_, Switches), Switch) :-
    memberchk(Switch, Switches).

%!  is_feature_list(@Term) is semidet.
%
%   The open feature term Term stands for a structure, not for a list.

is_feature_list(Term) :-
    nonvar(Term),
    (   Term = [First|_]
    ->  nonvar(First),
        First = _:_
    ;   Term == []
    ->  true
    ;   Term = rests(_)
    ).

%!  conjunction(+Goals, -Conjunction) is det.

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    conjunction(Goals, Rest),
    (   Rest == true
    ->  Conjunction = Goal
    ;   Goal == true
    ->  Conjunction = Rest
    ;   Conjunction = (Goal, Rest)
    ).

%!  accepts(+Constant, ?Value) is semidet.
%
%   A pattern's Constant matches a Value that is not identical to it.

accepts(Constant, Value) :-
    (   var(Value)
    ->  Value = Constant
    ;   Value = any(_)
    ->  true
    ;   atoms_overlap(Constant, Value)
    ).

%!  is_unspecified(@Value) is semidet.
%
%   Value is `_` or an open variable.

is_unspecified(Value) :-
    \+ Value \= any(_).

%!  covers(+Strictness, +Known, +Value) is semidet.
%
%   Matches Value against a pattern that is itself a value, known only now.

covers(Strictness, Known, Value) :-
    (   Known == Value
    ->  true
    ;   var(Known)
    ->  unify_with_occurs_check(Known, Value)
    ;   Known = any(_)
    ->  true
    ;   is_dict(Known),
        is_dict(Value)
    ->  dict_pairs(Known, _, Pairs),
        covers_pairs(Pairs, Strictness, Value)
    ;   list_items(Known, KnownItems),
        list_items(Value, Items)
    ->  covers_items(KnownItems, Strictness, Items)
    ;   accepts(Known, Value)
    ).

covers_pairs([], _, _).
covers_pairs([Name-Known|Pairs], Strictness, Structure) :-
    (   Name == '$under'
    ->  true
    ;   get_dict(Name, Structure, Value)
    ->  covers(Strictness, Known, Value)
    ;   Strictness == lenient
    ->  true
    ;   Known == 'NIL'
    ),
    covers_pairs(Pairs, Strictness, Structure).

covers_items([], _, _).
covers_items([Known|KnownItems], Strictness, [Item|Items]) :-
    covers(Strictness, Known, Item),
    covers_items(KnownItems, Strictness, Items).
