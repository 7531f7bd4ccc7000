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
:- set_prolog_flag(optimise, true).

/** <module> The settings and the records of one search for parses

A search is a dict. Besides the settings that parse.pl gives it, it has

  - `said`: what the current tree used, latest first: word(From, Text), weight(Number),
    opaque(Rule, Operator), and `filled` for a word with a `$name`. It is undone on backtracking, as
    are `words`, the count of its words, and `applied`, the list of its rules;
  - `doubts`: each Rule-Cause for which the search left something out;
  - `furthest`: attempt(Words, Rule, From), the last word tried after the most others had fitted;
  - `steps`: the number of rules entered and of choices made for a model;
  - `best`: best(Size, Steps), the size of the smallest input so far, and when the first was found;
  - `hasty`: `true` once impatience has left something out;
  - `complete`: no input of fewer features than this has been missed.

Unless its `effort` is `full`, the search grows impatient once it has an input: it leaves out ever
more of the larger ones, and then ends. A `brief` one also ends if it is long in finding any.
Steps are counted rather than seconds, so results are repeatable.
*/

%!  new_search(+Parts, -Search) is det.

new_search(Parts, Search) :-
    Blank = search{said:[], words:0, applied:[], doubts:[], furthest:none, steps:0, best:none,
                   hasty:false, complete:inf},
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
    (   Steps /\ 63 =:= 0,
        get_dict(deadline, Search, Deadline),
        Deadline \== none,
        get_time(Now),
        Now > Deadline
    ->  throw(search_stopped(Rule, seconds))
    ;   Steps > 100,
        get_dict(best, Search, best(Least, First)),
        \+ get_dict(effort, Search, full)
    ->  input_size(Size),
        Since is Steps - First,
        (   Since >= 3000
        ->  note_cut(Search, 0),
            throw(search_stopped(Rule, effort))
        ;   ( Since < 1000 -> Size =< Least + max(2, Least // 2) ; Size =< Least )
        ->  true
        ;   note_cut(Search, Size),
            fail
        )
    ;   Steps > 5000,
        get_dict(effort, Search, brief)
    ->  nb_set_dict(hasty, Search, true),
        throw(search_stopped(Rule, effort))
    ;   true
    ).

%!  gives_up(+Search, +Parses) is semidet.
%
%   The search has gone on for so long that this many fruitless parses of one child are enough.

gives_up(Search, Parses) :-
    Parses > 6,
    \+ get_dict(effort, Search, full),
    get_dict(steps, Search, Steps),
    Steps > 600,
    note_cut(Search, 0).

%!  note_incomplete(+Search, +Size) is det.
%
%   An input of Size features may have been missed.

note_incomplete(Search, Size) :-
    get_dict(complete, Search, Before),
    ( Size < Before -> nb_set_dict(complete, Search, Size) ; true ).

note_cut(Search, Size) :-
    note_incomplete(Search, Size),
    nb_set_dict(hasty, Search, true).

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
