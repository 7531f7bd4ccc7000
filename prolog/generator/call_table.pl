:- module(elvex_call_table,
          [ new_chart/1,                % -Chart
            close_chart/2,              % +Chart, -Cells
            known_call/5,               % +Chart, +Hash, +Goal, +Named, -Found
            add_call/6,                 % +Chart, +Key, +Goal, +Named, -Id, -Call
            forget_call/2,              % +Chart, +Key
            chart_cell/3,               % +Chart, +Id, -Cell
            store_results/2,            % +Call, +Solutions
            store_parts/5               % +Chart, +Id, +Call, +Solutions, -Grown
          ]).
:- use_module('../core/records').
:- set_prolog_flag(optimise, true).

/** <module> The table of calls and their results

    chart(Index, Cells, Count, Low, Clock, Waiting, Growth)

Cells is a growing array on the Prolog stack, changed with nb_setarg/3 so that it survives
backtracking. Reading it copies nothing, the stack limit bounds it, and when the search is over
it *is* the forest. Index is a trie from a call's hash to its place in Cells. The last four
arguments belong to generate.pl. A cell is one of

  - call(Goal, Named, Status, Results), where Results is `none`, one(Syn, Alternatives), or
    parts(Pairs) with a Syn-Id for each distinct synthesized structure;
  - part(CallId, Syn, Alternatives).

A node of the forest is the number of a cell.
*/

:- record(chart(index, cells, count, low, clock, waiting, growth)).
:- record(call(goal, named, status, results)).
:- record(part(call, synthesized, alternatives)).

%!  new_chart(-Chart) is det.

new_chart(chart{index:Index, cells:Cells, count:0, low:inf, clock:0, waiting:0, growth:0}) :-
    trie_new(Index),
    functor(Cells, cells, 64).

%!  close_chart(+Chart, -Cells) is det.
%
%   Frees the index. Cells has an argument for each node, and perhaps unbound ones after them.

close_chart(Chart, Cells) :-
    Chart = chart{index:Index, cells:Cells},
    trie_destroy(Index).

%!  chart_cell(+Chart, +Id, -Cell) is det.

chart_cell(Chart, Id, Cell) :-
    Chart = chart{cells:Cells},
    arg(Id, Cells, Cell).

%!  known_call(+Chart, +Hash, +Goal, +Named, -Found) is det.
%
%   Found is known(Id, Call), or free(Key) with the key under which to add the call.

known_call(Chart, Hash, Goal, Named, Found) :-
    Chart = chart{index:Index, cells:Cells},
    (   trie_lookup(Index, Hash, Id)
    ->  arg(Id, Cells, Call),
        (   Call = call{goal:KnownGoal, named:KnownNamed},
            KnownGoal =@= Goal,
            KnownNamed =@= Named
        ->  Found = known(Id, Call)
        ;   known_call(Chart, next(Hash), Goal, Named, Found)
        )
    ;   Found = free(Hash)
    ).

%!  add_call(+Chart, +Key, +Goal, +Named, -Id, -Call) is det.
%
%   Adds a call without results. With the Key `none` it is never found again.

add_call(Chart, Key, Goal, Named, Id, Call) :-
    add_cell(Chart, call(Goal, Named, done, none), Id, Call),
    (   Key == none
    ->  true
    ;   Chart = chart{index:Index},
        trie_insert(Index, Key, Id)
    ).

%!  forget_call(+Chart, +Key) is det.

forget_call(Chart, Key) :-
    Chart = chart{index:Index},
    trie_delete(Index, Key, _).

add_cell(Chart, Cell, Id, Stored) :-
    Chart = chart{cells:Cells0, count:Count},
    Id is Count + 1,
    (   arg(Id, Cells0, _)
    ->  Cells = Cells0
    ;   Size is Count * 4,
        functor(Empty, cells, Size),
        nb_set_field(Chart, chart{cells:Empty}),
        Chart = chart{cells:Cells},
        link_cells(Count, Cells0, Cells)
    ),
    nb_set_field(Chart, chart{count:Id}),
    nb_setarg(Id, Cells, Cell),
    arg(Id, Cells, Stored).

link_cells(Id, From, To) :-
    (   arg(Id, From, Cell)
    ->  nb_linkarg(Id, To, Cell),
        Previous is Id - 1,
        link_cells(Previous, From, To)
    ;   true
    ).

%!  store_results(+Call, +Solutions) is semidet.
%
%   Stores a list of Syn-Alternative in the call itself. Fails if the Syn differ.

store_results(_, []).
store_results(Call, [Syn-Alternative|Solutions]) :-
    same_result(Solutions, Syn, Alternatives),
    nb_set_field(Call, call{results:one(Syn, [Alternative|Alternatives])}).

same_result([], _, []).
same_result([Other-Alternative|Solutions], Syn, [Alternative|Alternatives]) :-
    Other =@= Syn,
    same_result(Solutions, Syn, Alternatives).

%!  store_parts(+Chart, +Id, +Call, +Solutions, -Grown) is det.
%
%   Stores a list of Syn-Alternative as one part for each Syn. A part that an earlier round of a
%   cycle made keeps its number and gets the new alternatives. Grown is the number of new parts.

store_parts(Chart, Id, Call, Solutions, Grown) :-
    (   Call = call{results:parts(Old)}
    ->  true
    ;   Old = []
    ),
    keyed_results(Old, old, 0, Count, Keyed, Later),
    keyed_results(Solutions, new, Count, _, Later, []),
    keysort(Keyed, Sorted),
    result_groups(Sorted, Numbered),
    keysort(Numbered, Groups),
    stored_groups(Groups, Chart, Id, Pairs),
    length(Pairs, Total),
    Grown is Total - Count,
    (   Grown =:= 0
    ->  true
    ;   nb_set_field(Call, call{results:parts(Pairs)})
    ).

%   The standard order of dicts differs from one process to the next, so it serves only to bring
%   equal results together. Groups are then put back in the order in which they were found.

keyed_results([], _, Count, Count, Keyed, Keyed).
keyed_results([Syn-Item|Items], Age, Number, Count, [Key-found(Number, Syn, Age, Item)|Keyed],
              End) :-
    (   ground(Syn)
    ->  Key = Syn
    ;   variant_sha1(Syn, Key)
    ),
    Next is Number + 1,
    keyed_results(Items, Age, Next, Count, Keyed, End).

result_groups([], []).
result_groups([Key-found(Number, Syn, Age, Item)|Sorted], [Number-Group|Groups]) :-
    group_alternatives(Sorted, Key, Alternatives, Others),
    (   Age == old
    ->  Group = old(Syn, Item, Alternatives)
    ;   Group = new(Syn, [Item|Alternatives])
    ),
    result_groups(Others, Groups).

group_alternatives(Sorted, Key, Alternatives, Others) :-
    (   Sorted = [Other-found(_, _, _, Alternative)|More],
        Other == Key
    ->  Alternatives = [Alternative|Rest],
        group_alternatives(More, Key, Rest, Others)
    ;   Alternatives = [],
        Others = Sorted
    ).

stored_groups([], _, _, []).
stored_groups([_-Group|Groups], Chart, Id, [Syn-Part|Pairs]) :-
    (   Group = new(Syn, Alternatives)
    ->  add_cell(Chart, part(Id, Syn, Alternatives), Part, _)
    ;   Group = old(Syn, Part, Alternatives),
        chart_cell(Chart, Part, Cell),
        (   (   Alternatives == []
            ;   Cell = part{alternatives:Same},
                Same == Alternatives
            )
        ->  true
        ;   nb_set_field(Cell, part{alternatives:Alternatives})
        )
    ),
    stored_groups(Groups, Chart, Id, Pairs).
