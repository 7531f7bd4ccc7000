:- encoding(utf8).
:- module(elvex_generate,
          [ grow_forest/5,              % +Module, +Symbol, +Named, +Options, -Forest
            backtracked_forest/5,       % +Module, +Symbol, +Named, +Options, -Forest
            answered_call/5,            % +Hash, +Goal, +Named, -Id, -Results
            unshared_call/5             % +Goal, +Named, +Solutions, -Id, -Results
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').
:- use_module(call_table).
:- use_module(declared_inputs, [admitted_input/4]).
:- use_module('../lexicon/lookup', [fitting_word/6]).
:- use_module('../core/run_state', [new_run/3, current_run/1]).
:- use_module(recursion_limits, [check_depth/2, check_rounds/2]).
:- use_module('../values/packed_lists', [pack_value/2, forget_packs/0]).
:- use_module('../values/open_variables', [with_names/2]).
:- set_prolog_flag(optimise, true).

/** <module> Memoised search that grows a shared forest

Each distinct call, a symbol with its `↑`, is answered once, with one node for each distinct `⇑`.
nodes.pl describes the forest that results.

A call that meets itself gets the results found so far. The calls that depend on each other in
this way are found as in Tarjan's algorithm, and the oldest of them repeats the work until a round
finds no new result: the least fixed point. A call's status is

  - a number, its place in the order of evaluation, while it is being answered;
  - waiting(Number, Next) once answered in this round of a cycle that is still open;
  - `stale` if answered in an earlier round only;
  - `done`.

The chart holds Low, the lowest number that the current call depends on; Clock, the last number
given; Waiting, the first of the chain of waiting calls; and Growth, which counts the results of
calls in cycles.
*/

%!  grow_forest(+Module, +Symbol, +Named, +Options, -Forest) is det.
%
%   Forest holds every derivation of Symbol, with Named, a Names-Structure, as its `↑`, in the
%   grammar compiled into Module. It is empty if Named breaks the declaration of Symbol. Options:
%
%     - seed(Integer) makes `rand()` repeatable.
%     - min_weight(Number) leaves out lighter rules and entries.
%     - max_depth(Integer) limits the nesting of calls.
%     - print(Goal) receives what the grammar prints, as call(Goal, Channel, String). Goal must
%       name its module. The default writes to `user_error`.
%     - prolog(Closure) answers the rules' calls of Prolog: see api/prolog_calls.pl.

grow_forest(Module, Symbol, Names-Up0, Options, forest(Module, Root, Cells)) :-
    new_run(Module, Options, Run),
    new_chart(Chart),
    Run = run{chart:Chart},
    \+ \+ ( b_setval(elvex_frame, frame{run:Run, names:[], depth:0, symbol:Symbol, parent:none}),
            forget_packs,
            (   admitted_input(Module, Symbol, Up0, Admitted)
            ->  pack_value(Admitted, Up),
                add_call(Chart, none, phrase(Symbol), Names-Up, Id, Call),
                evaluate(Chart, phrase(Symbol), Names-Up, Id, Call)
            ;   add_call(Chart, none, phrase(Symbol), []-fs{}, _, _)
            )
          ),
    close_chart(Chart, Cells),
    (   arg(1, Cells, call{results:none})
    ->  Root = none
    ;   Root = 1
    ).

%!  backtracked_forest(+Module, +Symbol, +Named, +Options, -Forest) is nondet.
%
%   Runs the same clauses by Prolog's own backtracking, with no table. Forest is each derivation in
%   turn, whose nodes hold each other in place of numbers. Throws `too_many_calls` where the work
%   shows that the input needs the table: it may be ambiguous, or never end.

backtracked_forest(Module, Symbol, Names-Given, Options, forest(Module, Root, none)) :-
    admitted_input(Module, Symbol, Given, Up),
    new_run(Module, Options, Run),
    most_backtracked_calls(Most),
    Run = run{chart:calls_left(Most)},
    b_setval(elvex_frame, frame{run:Run, names:[], depth:0, symbol:Symbol, parent:none}),
    forget_packs,
    answered_call(_, phrase(Symbol), Names-Up, Root, _).

%   A sentence of twenty words takes a few hundred.

most_backtracked_calls(1500).

backtracked_call(Goal, Given, Frame, Budget, call(Goal, Named, done, Results), Results) :-
    Budget = calls_left(Left),
    ( succ(Fewer, Left) -> nb_setarg(1, Budget, Fewer) ; throw(too_many_calls) ),
    % What a callee binds of the open variables must not show in its caller.
    ( Given = [_|_]-_ -> copy_term(Given, Named) ; Named = Given ),
    Results = one(Syn, [Alternative]),
    (   Goal = word(Category)
    ->  Named = _-Request,
        Frame = frame{run:Run},
        fitting_word(Run, Category, Request, none, Syn, Alternative)
    ;   solution(Goal, Named, Syn-Alternative),
        b_setval(elvex_frame, Frame)
    ).

%!  answered_call(+Hash, +Goal, +Named, -Id, -Results) is nondet.
%
%   Id is the node for all the Results (see call_table.pl) of Goal on Named, computed unless known.
%   Goal is phrase(Symbol), word(Category), or rest(Symbol, Rule, Nonterminal).
%   Only under backtracked_forest/5 is there a solution for each derivation, rather than one.

answered_call(Hash, Goal, Named, Id, Results) :-
    b_getval(elvex_frame, Frame),
    Frame = frame{run:Run},
    Run = run{chart:Chart},
    (   Chart = calls_left(_)
    ->  backtracked_call(Goal, Named, Frame, Chart, Id, Results)
    ;   tabled_call(Hash, Goal, Named, Run, Id, Results)
    ).

tabled_call(Hash, Goal, Named, Run, Id, Results) :-
    Run = run{module:Module, chart:Chart},
    known_call(Chart, Hash, Goal, Named, Found),
    (   Found = known(Id, Call)
    ->  Call = call{status:Status},
        (   Status == done
        ->  true
        ;   revisit(Status, Chart, Goal, Named, Id, Call)
        )
    ;   Found = free(Key),
        add_call(Chart, Key, Goal, Named, Id, Call),
        (   Goal = word(Category)
        ->  Named = _-Request,
            findall(Syn-Word, fitting_word(Run, Category, Request, none, Syn, Word), Solutions),
            store_final(Chart, Id, Call, Solutions)
        ;   evaluate(Chart, Goal, Named, Id, Call),
            (   Goal = phrase(Symbol),
                Module:random_symbol(Symbol),
                Call = call{status:done}
            ->  forget_call(Chart, Key)
            ;   true
            )
        )
    ),
    Call = call{results:Results}.

%!  unshared_call(+Goal, +Named, +Solutions, -Id, -Results) is nondet.
%
%   Adds a call whose Solutions, a list of Syn-Alternative, depend on more than Named.

unshared_call(Goal, Named, Solutions, Id, Results) :-
    current_run(Run),
    Run = run{chart:Chart},
    (   Chart = calls_left(_)
    ->  member(Syn-Alternative, Solutions),
        Results = one(Syn, [Alternative]),
        Id = call(Goal, Named, done, Results)
    ;   add_call(Chart, none, Goal, Named, Id, Call),
        store_final(Chart, Id, Call, Solutions),
        Call = call{results:Results}
    ).

store_final(Chart, Id, Call, Solutions) :-
    (   store_results(Call, Solutions)
    ->  true
    ;   store_parts(Chart, Id, Call, Solutions, _)
    ).

revisit(Status, Chart, Goal, Named, Id, Call) :-
    (   Status == stale
    ->  evaluate(Chart, Goal, Named, Id, Call)
    ;   Status = waiting(Number, _)
    ->  depend_on(Number, Chart)
    ;   depend_on(Status, Chart)
    ).

depend_on(Number, Chart) :-
    Chart = chart{low:Low},
    (   (   Low == inf
        ;   Number < Low
        )
    ->  nb_set_field(Chart, chart{low:Number})
    ;   true
    ).

evaluate(Chart, Goal, Named, Id, Call) :-
    Chart = chart{low:Outer, clock:Clock, waiting:Waiting},
    Number is Clock + 1,
    nb_set_field(Chart, chart{clock:Number}),
    nb_set_field(Call, call{status:Number}),
    evaluate_round(1, Chart, Goal, Named, Id, Call, Number, Waiting),
    (   Outer == inf
    ->  true
    ;   depend_on(Outer, Chart)
    ).

evaluate_round(Round, Chart, Goal, Named, Id, Call, Number, Waiting) :-
    nb_set_field(Chart, chart{low:inf}),
    Chart = chart{growth:Growth0},
    findall(Solution, solution(Goal, Named, Solution), Solutions),
    Chart = chart{low:Low},
    (   Low == inf,
        Call = call{results:none}
    ->  store_final(Chart, Id, Call, Solutions),
        nb_set_field(Call, call{status:done})
    ;   store_parts(Chart, Id, Call, Solutions, Grown),
        Chart = chart{waiting:Last, growth:Growth1},
        Growth is Growth1 + Grown,
        nb_set_field(Chart, chart{growth:Growth}),
        (   Low \== inf,
            Low < Number
        ->  nb_set_field(Call, call{status:waiting(Number, Last)}),
            nb_set_field(Chart, chart{waiting:Id})
        ;   Growth > Growth0
        ->  check_rounds(Round, Solutions),
            release_waiting(Last, Waiting, Chart, stale),
            Next is Round + 1,
            evaluate_round(Next, Chart, Goal, Named, Id, Call, Number, Waiting)
        ;   release_waiting(Last, Waiting, Chart, done),
            nb_set_field(Call, call{status:done}),
            nb_set_field(Chart, chart{low:inf})
        )
    ).

release_waiting(Id, Until, Chart, Status) :-
    (   Id == Until
    ->  nb_set_field(Chart, chart{waiting:Until})
    ;   chart_cell(Chart, Id, Call),
        Call = call{status:waiting(_, Next)},
        nb_set_field(Call, call{status:Status}),
        release_waiting(Next, Until, Chart, Status)
    ).

solution(phrase(Symbol), Names-Up, Named-(Rule-Children)) :-
    enter_frame(Symbol, Rule, Names, Frame, run{module:Module, min_weight:MinWeight}),
    (   MinWeight == 0
    ->  true
    ;   Module:rule_info(Rule, Symbol, _, Weight, _),
        Weight >= MinWeight
    ),
    Module:rule(Symbol, Rule, Up, Syn, Items, []),
    keysort(Items, Children),
    (   Frame = frame{names:[]}
    ->  Named = []-Syn
    ;   with_names(Syn, Named)
    ).
solution(rest(Symbol, Rule, Nonterminal), _, Named-Children) :-
    enter_frame(Symbol, Rule, [], _, run{module:Module}),
    call(Module:Nonterminal, Syn, Items, []),
    keysort(Items, Children),
    with_names(Syn, Named).

enter_frame(Symbol, Rule, Names, Frame, Run) :-
    b_getval(elvex_frame, Parent),
    Parent = frame{run:Run0, depth:Above},
    Depth is Above + 1,
    Frame = frame{run:Run0, names:Names, depth:Depth, symbol:Symbol, rule:Rule, parent:Parent},
    b_setval(elvex_frame, Frame),
    Run = Run0,
    Run = run{max_depth:MaxDepth},
    (   Depth =< MaxDepth,
        Depth /\ 63 =\= 0
    ->  true
    ;   check_depth(Depth, Parent)
    ).
