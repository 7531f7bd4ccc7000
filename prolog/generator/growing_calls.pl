:- encoding(utf8).
:- module(elvex_growing_calls,
          [ newest_call_only_grows/2    % +Run, +Allowed
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2, same_length/2]).
:- use_module('../core/records').
:- use_module('../core/run_state', []).
:- use_module(call_table, [chart_cell/3]).
:- use_module('../values/packed_lists', [list_items/2]).

/** <module> Recognising a recursion that uses nothing up

A recursion that ends has something to end on: a list that shortens, a structure that shrinks, or
a number or word that changes. One whose `↑` differs from an outer call's only by being bigger has
none. This is a sign and not a proof, since a rule could test how big its `↑` has become.
*/

%!  newest_call_only_grows(+Run, +Allowed) is semidet.
%
%   The `↑` of the innermost open call takes more than Allowed cells, and is that of a call of
%   the same symbol a little further out, with more added.

newest_call_only_grows(Run, Allowed) :-
    Run = run{module:Module, chart:Chart},
    Chart = chart{count:Count},
    open_call(Chart, Count, Goal, New, Id),
    \+ '$term_size'(New, Allowed, _),
    \+ ( Goal = phrase(Symbol), Module:random_symbol(Symbol) ),
    outer_request(8, Chart, Id, Goal, Old),
    phrase(grown_from(4, Old, New), Deeper),
    forall(member(Pair, Deeper), same_or_bigger(Pair)),
    !.

outer_request(Turns, Chart, Inner, Goal, Up) :-
    succ(Fewer, Turns),
    Before is Inner - 1,
    open_call(Chart, Before, Goal, Nearest, Id),
    (   Up = Nearest
    ;   outer_request(Fewer, Chart, Id, Goal, Up)
    ).

open_call(Chart, From, Goal, Up, Id) :-
    between(0, 1000, Back),
    Id is From - Back,
    Id > 0,
    chart_cell(Chart, Id, Call),
    Call = call{goal:Goal, named:_-Up, status:Status},
    integer(Status),
    !.

%   Compares a few levels, and lists the Old-New below them. Only the sizes of those are compared,
%   as shared parts could make a whole walk exponential.

grown_from(Levels, Old, New) -->
    (   { \+ compound(Old) }
    ->  { Old =@= New }
    ;   { Levels =:= 0 }
    ->  [Old-New]
    ;   { kept_parts(Old, New, Pairs),
          Below is Levels - 1
        },
        all_grown(Pairs, Below)
    ).

all_grown([], _) -->
    [].
all_grown([Old-New|Pairs], Levels) -->
    grown_from(Levels, Old, New),
    all_grown(Pairs, Levels).

%   New may have more features than Old, or more items at one end.

kept_parts(Old, New, Pairs) :-
    (   is_dict(Old)
    ->  is_dict(New),
        dict_pairs(Old, _, Features),
        kept_features(Features, New, Pairs)
    ;   list_items(Old, OldItems)
    ->  list_items(New, NewItems),
        same_length(OldItems, Kept),
        (   append(Kept, Added, NewItems),
            ( Added == [] ; Kept =@= OldItems )
        ->  true
        ;   reverse(NewItems, Reversed),
            same_length(OldItems, Last),
            append(Last, [_|_], Reversed),
            reverse(Last, Kept)
        ),
        paired_items(OldItems, Kept, Pairs)
    ;   Old =@= New,
        Pairs = []
    ).

kept_features([], _, []).
kept_features([Name-Value|Features], New, [Value-NewValue|Pairs]) :-
    get_dict(Name, New, NewValue),
    kept_features(Features, New, Pairs).

paired_items([], [], []).
paired_items([Old|OldItems], [New|NewItems], [Old-New|Pairs]) :-
    paired_items(OldItems, NewItems, Pairs).

same_or_bigger(Old-New) :-
    (   Old =@= New
    ->  true
    ;   '$term_size'(Old, _, Size),
        \+ '$term_size'(New, Size, _)
    ).
