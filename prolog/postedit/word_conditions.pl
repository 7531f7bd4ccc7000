:- module(elvex_word_conditions,
          [ place_meets/3,              % +Module, +Place, +Condition
            word_meets/3                % +Module, +Word, +Condition
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').
:- use_module(edited_words, []).
:- use_module(regular_expressions, [starts_with_match/2]).

/** <module> Conditions on a word and its neighbours

These are the terms of `elvex2pl/postedit/conditions.py`. named(Name) stands for a condition that
the grammar's Module defines. A Place is place(Before, Word, After), with the nearest word first on
both sides.
*/

%!  place_meets(+Module, +Place, +Condition) is semidet.
%!  word_meets(+Module, +Word, +Condition) is semidet.

place_meets(Module, Place, Condition) :-
    once(condition_holds(Condition, Module, Place)).

word_meets(Module, Word, Condition) :-
    place_meets(Module, place([], Word, []), Condition).

condition_holds(named(Name), Module, Place) :-
    Module:postediting(condition(Name, Condition)),
    condition_holds(Condition, Module, Place).
condition_holds(all(Conditions), Module, Place) :-
    forall(member(Condition, Conditions), condition_holds(Condition, Module, Place)).
condition_holds(any(Conditions), Module, Place) :-
    member(Condition, Conditions),
    condition_holds(Condition, Module, Place).
condition_holds(not(Condition), Module, Place) :-
    \+ condition_holds(Condition, Module, Place).
condition_holds(following(Condition, Skipping), Module, place(Before, Word, [Next|After])) :-
    neighbour_holds(following, Condition, Skipping, Module, place([Word|Before], Next, After)).
condition_holds(preceding(Condition, Skipping), Module, place([Last|Before], Word, After)) :-
    neighbour_holds(preceding, Condition, Skipping, Module, place(Before, Last, [Word|After])).
condition_holds(among(Field, Strings), _, place(_, Word, _)) :-
    word_field(Field, Word, String),
    memberchk(String, Strings).
condition_holds(matches(Field, Pattern), _, place(_, Word, _)) :-
    word_field(Field, Word, String),
    starts_with_match(Pattern, String).
condition_holds(glued, _, place(_, edited_word{glued:true}, _)).
condition_holds(verbatim, _, place(_, edited_word{verbatim:true}, _)).
condition_holds(lower_case, _, place(_, edited_word{text:Text, lower:Text}, _)).
condition_holds(capitalised, _, place(_, edited_word{text:Text, lower:Lower}, _)) :-
    string_code(1, Text, First),
    \+ string_code(1, Lower, First).

neighbour_holds(Side, Condition, Skipping, Module, Place) :-
    (   place_meets(Module, Place, Skipping)
    ->  Further =.. [Side, Condition, Skipping],
        condition_holds(Further, Module, Place)
    ;   condition_holds(Condition, Module, Place)
    ).

word_field(Field, edited_word{text:Text, lower:Lower, category:Category, features:Features},
           String) :-
    (   memberchk(Field-Found, ["text"-Text, "lower"-Lower, "category"-Category|Features])
    ->  String = Found
    ;   String = ""
    ).
