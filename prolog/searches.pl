:- module(elvex_searches,
          [ new_search/2,               % +Parts, -Search
            search_part/3,              % +Name, +Search, -Value
            enter_rule/5,               % +Search, +Rule, +Weight, +Symbol, +Above
            count_step/2,               % +Search, +Rule
            note_said/2,                % +Search, +Item
            note_doubt/3,               % +Search, +Rule, +Cause
            note_attempt/3              % +Search, +Rule, +From
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The settings and the records of one search for parses

A search is a dict. Besides the settings that readings.pl gives it, it has

  - `said`: what the current tree used, latest first: word(From, Text), weight(Number) and
    opaque(Rule, Operator). It is undone on backtracking, as is `words`, the count of its words;
  - `doubts`: each Rule-Cause for which the search left something out;
  - `furthest`: attempt(Words, Rule, From), the last word tried after the most others had fitted;
  - `steps`: the number of rules entered.
*/

%!  new_search(+Parts, -Search) is det.

new_search(Parts, Search) :-
    put_dict(search{said:[], words:0, doubts:[], furthest:none, steps:0}, Parts, Search).

%!  search_part(+Name, +Search, -Value) is det.

search_part(Name, Search, Value) :-
    get_dict(Name, Search, Value).

%!  enter_rule(+Search, +Rule, +Weight, +Symbol, +Above) is semidet.
%
%   Fails if Symbol is already open on these words as often as `repeats` allows.

enter_rule(Search, Rule, Weight, Symbol, Above) :-
    (   memberchk(Symbol, Above),
        get_dict(repeats, Search, Most),
        symbol_repeats(Above, Symbol, 0, Count),
        Count >= Most
    ->  note_doubt(Search, Rule, repeats),
        fail
    ;   count_step(Search, Rule),
        (   Weight == 100
        ->  true
        ;   note_said(Search, weight(Weight))
        )
    ).

symbol_repeats([], _, Count, Count).
symbol_repeats([Caller|Above], Symbol, Count0, Count) :-
    (   Caller == Symbol
    ->  Count1 is Count0 + 1
    ;   Count1 = Count0
    ),
    symbol_repeats(Above, Symbol, Count1, Count).

%!  count_step(+Search, +Rule) is det.
%
%   Throws search_stopped(Rule, seconds) once the `deadline` has passed.

count_step(Search, Rule) :-
    get_dict(steps, Search, Steps0),
    Steps is Steps0 + 1,
    nb_set_dict(steps, Search, Steps),
    (   Steps /\ 63 =:= 0,
        get_dict(deadline, Search, Deadline),
        Deadline \== none,
        get_time(Now),
        Now > Deadline
    ->  throw(search_stopped(Rule, seconds))
    ;   true
    ).

%!  note_said(+Search, +Item) is det.

note_said(Search, Item) :-
    get_dict(said, Search, Said),
    b_set_dict(said, Search, [Item|Said]).

%!  note_doubt(+Search, +Rule, +Cause) is det.

note_doubt(Search, Rule, Cause) :-
    get_dict(doubts, Search, Doubts),
    (   memberchk(Rule-Cause, Doubts)
    ->  true
    ;   nb_set_dict(doubts, Search, [Rule-Cause|Doubts])
    ).

%!  note_attempt(+Search, +Rule, +From) is det.
%
%   Rule is about to try the word that starts at From.

note_attempt(Search, Rule, From) :-
    get_dict(words, Search, Words),
    (   get_dict(furthest, Search, attempt(Most, _, _)),
        Most >= Words
    ->  true
    ;   nb_set_dict(furthest, Search, attempt(Words, Rule, From))
    ),
    More is Words + 1,
    b_set_dict(words, Search, More).
