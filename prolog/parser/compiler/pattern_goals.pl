:- encoding(utf8).
:- module(elvex_pattern_goals,
          [ pattern_tests//6,           % +Pattern, +Value, +Mode, +Place, +Slots0, -Slots
            blank_node/3,               % +Structure, +Name, -Truth
            place_switch/2              % +Place, +Switch
          ]).
:- use_module('../../core/records').
:- use_module(environment, [slot_bound/3]).
:- use_module(partial_evaluation).

/** <module> Patterns on unknown values

This follows rules/patterns.pl case by case, under the same dialect switches. A Mode is `guard`,
`subsume`, `condition` for `⊂` as a test, or `split` for `<$h::$t> = …`.

Generation leaves some parts of a pattern unvisited, such as those inside a missing list. So a
`matching` has the truths that this part `binds` its variables, and that its `tests` count. It also
says whether the value is a `blank`, as blanks.pl calls a feature that is present and holds `_`.
*/

:- record(matching(mode, place, binds, tests, blank)).

%!  pattern_tests(+Pattern, +Value, +Mode, +Place, +Slots0, -Slots)// is det.
%
%   The list has Rank-holds(Truth) for each test, and Rank-source(Value) before those of a
%   structure. Tests of a low Rank fail most often.

pattern_tests(Pattern, Value, Mode, Place, Slots0, Slots) -->
    { Matching = matching{mode:Mode, place:Place, binds:1, tests:1, blank:0} },
    (   { Pattern = structure(_, _, _, _) }
    ->  structure_tests(Pattern, Value, Matching, Slots0, Slots)
    ;   value_tests(Pattern, Value, Matching, Slots0, Slots)
    ).

%!  place_switch(+Place, +Switch) is semidet.

place_switch(place{rule:compiling{module:Module}}, Switch) :-
    Module:dialect_switch(Switch),
    !.

switch_on(matching{place:Place}, Switch) :-
    place_switch(Place, Switch).

%!  blank_node(+Structure, +Name, -Truth) is det.

blank_node(Structure, Name, Truth) :-
    call_node(feature_blank, [Structure, Name], Truth).

value_tests(bind(Slot), Value, Matching, Slots0, Slots) -->
    { Matching = matching{binds:Reached, blank:Blank},
      ( switch_on(Matching, any_binds) -> Binds = Reached ; unless_node(Blank, Reached, Binds) )
    },
    (   { get_dict(Slot, Slots0, b(Bound, Old)),
          repeat_test(Matching, Test)
        }
    ->  { repeat_node(Test, Matching, Value, Old, Same),
          presence_node(Matching, Value, Present),
          if_node(truth, Bound, Same, Present, Truth),
          if_node(value, Bound, Old, Value, Kept)
        },
        required(3, Truth, Matching)
    ;   { Kept = Value },
        value_tests(any, Value, Matching, Slots0, _)
    ),
    { bound_slot(Slot, Binds, Kept, Slots0, Slots) }.
value_tests(any, Value, Matching, Slots, Slots) -->
    { presence_node(Matching, Value, Truth) },
    required(2, Truth, Matching).
value_tests(nil, Value, Matching, Slots, Slots) -->
    { among_node(Value, 1, 1, [], Truth) },
    required(1, Truth, Matching).
value_tests(among(Constants), Value, Matching, Slots, Slots) -->
    { ( Matching = matching{mode:subsume} -> IfMissing = 1 ; IfMissing = 0 ),
      among_node(Value, IfMissing, 0, Constants, Among),
      Matching = matching{blank:Blank},
      ( IfMissing == 1 -> Truth = Among ; if_node(truth, Blank, 1, Among, Truth) )
    },
    required(0, Truth, Matching).
value_tests(empty, Value, Matching, Slots, Slots) -->
    { switch_on(Matching, list_end_checked) -> Lists = [[]] ; Lists = [[], '$cons'] },
    value_tests(among(Lists), Value, Matching, Slots, _).
value_tests(end, Value, Matching, Slots, Slots) -->
    (   { switch_on(Matching, list_end_checked) }
    ->  value_tests(nil, Value, Matching, Slots, _)
    ;   []
    ).
value_tests(cons(First, Others), Value, Matching, Slots0, Slots) -->
    value_tests(among(['$cons']), Value, Matching, Slots0, _),
    { Matching = matching{mode:Mode, binds:Reached, blank:Blank},
      ( Mode == subsume -> among_node(Value, 1, 0, [], Unvisited) ; Unvisited = Blank ),
      inner_matching(Matching, Unvisited, Unvisited, Inner),
      (   Mode == subsume,
          First = bind(Slot),
          switch_on(Matching, missing_structure_binds),
          \+ switch_on(Matching, bound_variables_test)
      ->  % A missing list gives NIL for a variable that stands first.
          unless_node(Blank, Unvisited, Missing),
          and_node(Reached, Missing, Binds),
          bound_slot(Slot, Binds, 'NIL', Slots0, Slots1)
      ;   Slots1 = Slots0
      ),
      call_node(value_part, [Value, '$head'], Head),
      call_node(value_part, [Value, '$tail'], Stored),
      nil_default_node(Stored, Tail)
    },
    value_tests(First, Head, Inner, Slots1, Slots2),
    value_tests(Others, Tail, Inner, Slots2, Slots).
value_tests(structure(Features, Names, Marked, Rests), Value, Matching, Slots0, Slots) -->
    value_tests(among(['$struct']), Value, Matching, Slots0, _),
    { Matching = matching{mode:Mode, blank:Blank},
      (   Mode == subsume,
          \+ switch_on(Matching, missing_structure_binds)
      ->  among_node(Value, 1, 0, [], Unvisited)
      ;   switch_on(Matching, any_is_empty)
      ->  Unvisited = 0
      ;   Unvisited = Blank
      ),
      % Under `⊂`, tests on what is missing pass anyway.
      ( Mode == subsume -> Untested = 0 ; Untested = Unvisited ),
      inner_matching(Matching, Unvisited, Untested, Inner)
    },
    structure_tests(structure(Features, Names, Marked, Rests), Value, Inner, Slots0, Slots).

structure_tests(structure(Features, Names, Marked, Rests), Value, Matching, Slots0, Slots) -->
    [0-source(Value)],
    feature_tests(Features, Marked, Value, Matching, Slots0, Slots1),
    {   Rests == []
    ->  true
    ;   without_node(Value, Names, Fewer),
        ( Marked == [] -> Rest = Fewer ; call_node(without_blanks, [Marked, Fewer], Rest) )
    },
    rest_tests(Rests, Value, Rest, Matching, Slots1, Slots).

feature_tests([], _, _, _, Slots, Slots) -->
    [].
feature_tests([Name-Pattern|Features], Marked, Whole, Matching, Slots0, Slots) -->
    { feature_node(Whole, Name, Value),
      ( memberchk(Name, Marked) -> blank_node(Whole, Name, Blank) ; Blank = 0 ),
      Matching = matching{mode:Mode, place:Place, binds:Binds, tests:Tests},
      Own = matching{mode:Mode, place:Place, binds:Binds, tests:Tests, blank:Blank}
    },
    value_tests(Pattern, Value, Own, Slots0, Slots1),
    feature_tests(Features, Marked, Whole, Matching, Slots1, Slots).

rest_tests([], _, _, _, Slots, Slots) -->
    [].
rest_tests([Slot|Others], Whole, Rest, Matching, Slots0, Slots) -->
    (   { get_dict(Slot, Slots0, b(Bound, Old)),
          repeat_test(Matching, Test)
        }
    ->  { (   Test == equal
          ->  call_node(values_equal, [Rest, Old, itself], Same)
          ;   among_node(Old, 0, 0, ['$struct'], Compared),
              call_node(values_agree, [Whole, Old], Covered),
              if_node(truth, Compared, Covered, 1, Same)
          ),
          if_node(truth, Bound, Same, 1, Truth),
          if_node(value, Bound, Old, Rest, Kept)
        },
        required(3, Truth, Matching)
    ;   { Kept = Rest }
    ),
    { Matching = matching{binds:Binds},
      bound_slot(Slot, Binds, Kept, Slots0, Slots1)
    },
    rest_tests(Others, Whole, Rest, Matching, Slots1, Slots).

%   What a variable that has a value already asks of the one that it meets.

repeat_test(Matching, Test) :-
    Matching = matching{mode:Mode},
    (   switch_on(Matching, bound_variables_test)
    ->  memberchk(Mode, [guard, subsume]),
        Test = covers
    ;   Mode == guard,
        switch_on(Matching, guards_compare_repeats),
        Test = equal
    ).

repeat_node(equal, Matching, Value, Old, Truth) :-
    presence_node(Matching, Value, Present),
    call_node(values_equal, [Value, Old, itself], Equal),
    and_node(Present, Equal, Truth).
repeat_node(covers, Matching, Value, Old, Truth) :-
    presence_node(Matching, Value, Present),
    call_node(values_agree, [Value, Old], Agree),
    among_node(Old, 0, 1, [], Nil),
    if_node(truth, Present, Agree, Nil, Truth).

presence_node(matching{mode:Mode, blank:Blank}, Value, Truth) :-
    (   memberchk(Mode, [subsume, split])
    ->  Truth = 1
    ;   among_node(Value, 1, 0, [], Missing),
        not_node(Missing, Given),
        if_node(truth, Blank, 1, Given, Truth)
    ).

inner_matching(Outer, Unvisited, Untested, Inner) :-
    Outer = matching{mode:Mode, place:Place, binds:Binds0, tests:Tests0},
    unless_node(Unvisited, Binds0, Binds),
    unless_node(Untested, Tests0, Tests),
    Inner = matching{mode:Mode, place:Place, binds:Binds, tests:Tests, blank:0}.

unless_node(Exception, Truth, Node) :-
    if_node(truth, Exception, 0, Truth, Node).

required(Rank, Truth, matching{tests:Tests}) -->
    { if_node(truth, Tests, Truth, 1, Required) },
    [Rank-holds(Required)].

bound_slot(Slot, Binds, New, Slots0, Slots) :-
    slot_bound(Slot, Slots0, Before),
    if_node(truth, Binds, 1, Before, Bound),
    ( get_dict(Slot, Slots0, b(_, Old)) -> if_node(value, Binds, New, Old, Value) ; Value = New ),
    put_dict(Slot, Slots0, b(Bound, Value), Slots).
