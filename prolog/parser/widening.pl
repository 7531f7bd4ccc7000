:- module(elvex_widening,
          [ search_rounds/5,            % +Levels, +Private, +Suspect, +Effort, -Rounds
            later_rounds/6              % +Round, +Search, +Charted, +Rounds, -Later, -Doubts
          ]).
:- use_module(library(lists), [append/3, last/2, member/2]).
:- use_module('../core/records').
:- use_module('constraints/search_budget', [search_part/3]).
:- use_module('constraints/thresholds').

/** <module> Ever wider searches for a parse

The likely readings are sought first, and a `round` is tried only if the earlier ones gave none.

  - `scope`, as in recogniser.pl, says which words may be names and which phrases silent;
  - `bars` is bars(ForRules, ForWords), the attributes that these do not look for in the input;
  - `repeats` is how often a symbol may be open on the same words, which could go on for ever;
  - `effort` is `brief`, `usual` or `full`: see search_budget.pl;
  - `range` is `plain`, `nil` or `sets`: the values that the input may have. See propagation.pl.
*/

:- record(round(scope, bars, repeats, effort, range)).

%!  search_rounds(+Levels, +Private, +Suspect, +Effort, -Rounds) is det.
%
%   Levels are those of lattice.pl that the text has. Private and Suspect are attributes that rules
%   make up for each other. Entries have the Suspect ones too.

search_rounds(Levels, Private, Suspect, Effort, Rounds) :-
    findall(Name-true, member(Name, Private), Pairs),
    dict_pairs(Few, barred, Pairs),
    findall(Name-true, member(Name, Suspect), More),
    put_dict(More, Few, Many),
    threshold(usual_repeats, Repeats),
    findall(round(Scope, bars(Many, Few), Repeats, Effort, plain),
            barred_scope(Levels, Effort, Scope),
            Rounds, Later),
    findall(Level, ( member(Level, Levels), Level < 4 ), Usual),
    last(Usual, Widest),
    ( Effort == full -> Rest = full ; Rest = brief ),
    findall(round(Widest-any, Bars, Repeats, Own, Range),
            (   Suspect \== [], Bars-Own-Range = bars(Few, Few)-Rest-plain
            ;   Private \== [], Bars-Own-Range = bars(barred{}, barred{})-Rest-plain
            ;   Bars-Own-Range = bars(Many, Few)-Effort-nil
            ;   Many \== barred{}, Bars-Own-Range = bars(barred{}, barred{})-Rest-nil
            ;   Effort == full, Bars-Own-Range = bars(barred{}, barred{})-Rest-sets
            ),
            Later).

barred_scope(Levels, Effort, Level-Options) :-
    (   member(Options, [worded, any]),
        member(Level, Levels),
        Level =< 2
    ;   member(Level, Levels),
        Level > 2,
        member(Options, [worded, any])
    ),
    \+ ( Effort == full, Options == worded ).

%!  later_rounds(+Round, +Search, +Charted, +Rounds, -Later, -Doubts) is det.
%
%   Round gave no reading. Later are those of Rounds that still may, and any that repeat it more
%   thoroughly. Charted tells whether the words were in a possible order. Doubts has what no round
%   will make up for: each is a Rule-Cause.

later_rounds(round{scope:Level-_}, _, false, Rounds, Later, []) :-
    rounds_without(Level, Rounds, Later).
later_rounds(Round, Search, true, Rounds, Later, Doubts) :-
    Round = round(Level-Options, Bars, Repeats, Effort, Range),
    (   Level == 5
    ->  Useful = Rounds
    ;   rounds_without(5, Rounds, Useful)
    ),
    search_part(doubts, Search, Own),
    (   Options == worded
    ->  Later = Useful,
        Doubts = []
    ;   search_part(truncated, Search, true)
    ->  (   Effort == brief
        ->  Later = Useful
        ;   thorough_later(Useful, round(Level-any, Bars, Repeats, full, Range), Later)
        ),
        Doubts = []
    ;   memberchk(_-repeats, Own),
        threshold(repeats, Most),
        Repeats < Most
    ->  More is Repeats + 1,
        append(Useful, [round(Level-any, Bars, More, Effort, Range)], Later),
        Doubts = []
    ;   Later = Useful,
        Doubts = Own
    ).

rounds_without(Level, Rounds, Others) :-
    findall(Round, ( member(Round, Rounds), \+ Round = round{scope:Level-_} ), Others).

%   A truncated round is repeated in full after the other quick ones, unless a wider one will be.

thorough_later(Rounds, Round, Later) :-
    Round = round{scope:Level-_, bars:Bars, repeats:Repeats, range:Range},
    findall(Other,
            ( member(Other, Rounds),
              \+ ( Other = round(Lower-_, Bars, Repeats, full, Range), Lower < Level )
            ),
            Others),
    append(Others, [Round], Later).
