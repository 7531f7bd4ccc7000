:- module(elvex_search_budget,
          [ new_search/2,               % +Parts, -Search
            search_part/3,              % +Name, +Search, -Value
            enter_rule/5,               % +Search, +Rule, +Weight, +Symbol, +Above
            count_step/2,               % +Search, +Rule
            gives_up/2,                 % +Search, +Parses
            note_incomplete/2,          % +Search, +Size
            note_input/1,               % +Search
            note_said/2,                % +Search, +Item
            note_doubt/3,               % +Search, +Rule, +Cause
            note_attempt/3              % +Search, +Rule, +From
          ]).
:- use_module(propagation, [input_size/1]).
:- use_module(thresholds).
:- set_prolog_flag(optimise, true).

/** <module> The settings, the budget and the notes of one search for parses

A search is a dict. It has the settings that parse.pl gives it. These notes are about the current
tree, and are undone on backtracking:

  - `said`: what the tree used, newest first. An item is word(From, Text), weight(Number),
    opaque(Rule, Operator) for an operation that was not inverted, or `filled` for a word with a
    `$name`;
  - `words`: the number of its words;
  - `applied`: its rules.

These last for the whole search:

  - `doubts`: each Rule-Cause for which the search left something out;
  - `furthest`: attempt(Words, Rule, From), the word tried after the most others had fitted;
  - `steps`: the work so far, as thresholds.pl counts it;
  - `best`: best(Size, Steps), the size of the smallest input so far, and when the first was found;
  - `truncated`: `true` once the budget has left something out;
  - `complete`: no input of fewer features than this has been missed.

The setting `effort` chooses the budget. With `full` there is none. With `usual`, the search skips
larger inputs once it has found one, and then ends. With `brief`, it also ends if it finds none
soon.
*/

%!  new_search(+Parts, -Search) is det.

new_search(Parts, Search) :-
    Blank = search{said:[], words:0, applied:[], doubts:[], furthest:none, steps:0, best:none,
                   truncated:false, complete:inf},
    duplicate_term(Blank, Records),
    put_dict(Records, Parts, Search).

%!  search_part(+Name, +Search, -Value) is det.

search_part(Name, Search, Value) :-
    get_dict(Name, Search, Value).

%!  enter_rule(+Search, +Rule, +Weight, +Symbol, +Above) is semidet.
%
%   Fails if Symbol is already open on these words as often as `repeats` allows.

enter_rule(Search, Rule, Weight, Symbol, Above) :-
    (   Above \== [],
        memberchk(Symbol-Caller, Above),
        get_dict(repeats, Search, Most),
        symbol_repeats(Above, Symbol, 0, Count),
        Count >= Most
    ->  note_doubt(Search, Caller, repeats),
        fail
    ;   count_step(Search, Rule),
        get_dict(applied, Search, Rules),
        b_set_dict(applied, Search, [Rule|Rules]),
        (   Weight == 100
        ->  true
        ;   note_said(Search, weight(Weight))
        )
    ).

symbol_repeats([], _, Count, Count).
symbol_repeats([Caller-_|Above], Symbol, Count0, Count) :-
    (   Caller == Symbol
    ->  Count1 is Count0 + 1
    ;   Count1 = Count0
    ),
    symbol_repeats(Above, Symbol, Count1, Count).

%!  count_step(+Search, +Rule) is semidet.
%
%   Fails if the input is too large by now. Throws search_stopped(Rule, Cause), where Cause is
%   `seconds` once the `deadline` has passed, or `effort`.

count_step(Search, Rule) :-
    get_dict(steps, Search, Steps0),
    Steps is Steps0 + 1,
    nb_set_dict(steps, Search, Steps),
    (   threshold(steps_between_clock_checks, Period),
        Steps mod Period =:= 0,
        get_dict(deadline, Search, Deadline),
        Deadline \== none,
        get_time(Now),
        Now > Deadline
    ->  throw(search_stopped(Rule, seconds))
    ;   get_dict(best, Search, best(Least, First)),
        \+ get_dict(effort, Search, full),
        exceeds(Steps, uncut_steps)
    ->  input_size(Size),
        Since is Steps - First + 1,
        (   exceeds(Since, steps_after_first_input)
        ->  note_cut(Search, 0),
            throw(search_stopped(Rule, effort))
        ;   (   Size =< Least
            ;   Size =< Least + max(2, Least // 2),
                \+ exceeds(Since, steps_for_larger_inputs)
            )
        ->  true
        ;   note_cut(Search, Size),
            fail
        )
    ;   get_dict(effort, Search, brief),
        exceeds(Steps, brief_round_steps)
    ->  nb_set_dict(truncated, Search, true),
        throw(search_stopped(Rule, effort))
    ;   true
    ).

exceeds(Count, Name) :-
    threshold(Name, Most),
    Count > Most.

%!  gives_up(+Search, +Parses) is semidet.
%
%   The search has gone on for so long that this many fruitless parses of one child are enough.

gives_up(Search, Parses) :-
    exceeds(Parses, fruitless_parses),
    \+ get_dict(effort, Search, full),
    get_dict(steps, Search, Steps),
    exceeds(Steps, steps_before_giving_up),
    note_cut(Search, 0).

%!  note_incomplete(+Search, +Size) is det.
%
%   An input of Size features may have been missed.

note_incomplete(Search, Size) :-
    get_dict(complete, Search, Before),
    ( Size < Before -> nb_set_dict(complete, Search, Size) ; true ).

note_cut(Search, Size) :-
    note_incomplete(Search, Size),
    nb_set_dict(truncated, Search, true).

%!  note_input(+Search) is det.
%
%   The current input passes all the tests.

note_input(Search) :-
    input_size(Size),
    (   get_dict(best, Search, best(Earlier, First))
    ->  Least is min(Size, Earlier)
    ;   get_dict(steps, Search, First),
        Least = Size
    ),
    nb_set_dict(best, Search, best(Least, First)).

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
