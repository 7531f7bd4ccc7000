:- encoding(utf8).
:- module(elvex_generate,
          [ grow_forest/5,              % +Module, +Symbol, +Named, +Options, -Forest
            answered_call/5,            % +Hash, +Goal, +Named, -Id, -Results
            unshared_call/5             % +Goal, +Named, +Solutions, -Id, -Results
          ]).
:- use_module(call_table).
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
%   grammar compiled into Module. Options:
%
%     - seed(Integer) makes `rand()` repeatable.
%     - min_weight(Number) leaves out lighter rules and entries.
%     - max_depth(Integer) limits the nesting of calls.
%     - print(Goal) receives what the grammar prints, as call(Goal, Channel, String). Goal must
%       name its module. The default writes to `user_error`.

grow_forest(Module, Symbol, Names-Up0, Options, forest(Module, Root, Cells)) :-
    new_run(Module, Options, Run),
    new_chart(Chart),
    arg(2, Run, Chart),
    \+ \+ ( b_setval(elvex_frame, frame(Run, [], 0, Symbol, _, none)),
            forget_packs,
            pack_value(Up0, Up),
            add_call(Chart, none, phrase(Symbol), Names-Up, Id, Call),
            evaluate(Chart, phrase(Symbol), Names-Up, Id, Call)
          ),
    close_chart(Chart, Cells),
    (   arg(1, Cells, call(_, _, _, none))
    ->  Root = none
    ;   Root = 1
    ).

%!  answered_call(+Hash, +Goal, +Named, -Id, -Results) is det.
%
%   Id is the node for all the Results (see call_table.pl) of Goal on Named, computed unless known.
%   Goal is phrase(Symbol), word(Category), or rest(Symbol, Rule, Nonterminal).

answered_call(Hash, Goal, Named, Id, Results) :-
    b_getval(elvex_frame, Frame),
    arg(1, Frame, Run),
    Run = run(Module, Chart, _, _, _, _),
    known_call(Chart, Hash, Goal, Named, Found),
    (   Found = known(Id, Call)
    ->  arg(3, Call, Status),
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
                arg(3, Call, done)
            ->  forget_call(Chart, Key)
            ;   true
            )
        )
    ),
    arg(4, Call, Results).

%!  unshared_call(+Goal, +Named, +Solutions, -Id, -Results) is det.
%
%   Adds a call whose Solutions, a list of Syn-Alternative, depend on more than Named.

unshared_call(Goal, Named, Solutions, Id, Results) :-
    current_run(Run),
    arg(2, Run, Chart),
    add_call(Chart, none, Goal, Named, Id, Call),
    store_final(Chart, Id, Call, Solutions),
    arg(4, Call, Results).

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
    arg(4, Chart, Low),
    (   (   Low == inf
        ;   Number < Low
        )
    ->  nb_setarg(4, Chart, Number)
    ;   true
    ).

evaluate(Chart, Goal, Named, Id, Call) :-
    Chart = chart(_, _, _, Outer, Clock, Waiting, _),
    Number is Clock + 1,
    nb_setarg(5, Chart, Number),
    nb_setarg(3, Call, Number),
    evaluate_round(1, Chart, Goal, Named, Id, Call, Number, Waiting),
    (   Outer == inf
    ->  true
    ;   depend_on(Outer, Chart)
    ).

evaluate_round(Round, Chart, Goal, Named, Id, Call, Number, Waiting) :-
    nb_setarg(4, Chart, inf),
    arg(7, Chart, Growth0),
    findall(Solution, solution(Goal, Named, Solution), Solutions),
    arg(4, Chart, Low),
    (   Low == inf,
        arg(4, Call, none)
    ->  store_final(Chart, Id, Call, Solutions),
        nb_setarg(3, Call, done)
    ;   store_parts(Chart, Id, Call, Solutions, Grown),
        Chart = chart(_, _, _, _, _, Last, Growth1),
        Growth is Growth1 + Grown,
        nb_setarg(7, Chart, Growth),
        (   Low \== inf,
            Low < Number
        ->  nb_setarg(3, Call, waiting(Number, Last)),
            nb_setarg(6, Chart, Id)
        ;   Growth > Growth0
        ->  check_rounds(Round, Solutions),
            release_waiting(Last, Waiting, Chart, stale),
            Next is Round + 1,
            evaluate_round(Next, Chart, Goal, Named, Id, Call, Number, Waiting)
        ;   release_waiting(Last, Waiting, Chart, done),
            nb_setarg(3, Call, done),
            nb_setarg(4, Chart, inf)
        )
    ).

release_waiting(Id, Until, Chart, Status) :-
    (   Id == Until
    ->  nb_setarg(6, Chart, Until)
    ;   chart_cell(Chart, Id, Call),
        arg(3, Call, waiting(_, Next)),
        nb_setarg(3, Call, Status),
        release_waiting(Next, Until, Chart, Status)
    ).

solution(phrase(Symbol), Names-Up, Named-(Rule-Children)) :-
    enter_frame(Symbol, Rule, Names, Frame, run(Module, _, MinWeight, _, _, _)),
    (   MinWeight == 0
    ->  true
    ;   Module:rule_info(Rule, Symbol, _, Weight, _),
        Weight >= MinWeight
    ),
    Module:rule(Symbol, Rule, Up, Syn, Items, []),
    keysort(Items, Children),
    (   arg(2, Frame, [])
    ->  Named = []-Syn
    ;   with_names(Syn, Named)
    ).
solution(rest(Symbol, Rule, Nonterminal), _, Named-Children) :-
    enter_frame(Symbol, Rule, [], _, run(Module, _, _, _, _, _)),
    call(Module:Nonterminal, Syn, Items, []),
    keysort(Items, Children),
    with_names(Syn, Named).

enter_frame(Symbol, Rule, Names, Frame, Run) :-
    b_getval(elvex_frame, Parent),
    Parent = frame(Run0, _, Above, _, _, _),
    Depth is Above + 1,
    Frame = frame(Run0, Names, Depth, Symbol, Rule, Parent),
    b_setval(elvex_frame, Frame),
    Run = Run0,
    arg(4, Run, MaxDepth),
    (   Depth =< MaxDepth,
        Depth /\ 63 =\= 0
    ->  true
    ;   check_depth(Depth, Parent)
    ).
