:- encoding(utf8).
:- module(elvex_recursion_limits,
          [ check_depth/2,              % +Depth, +Frame
            check_rounds/2              % +Round, +Solutions
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').
:- use_module('../core/errors', [limit_reached/4]).
:- use_module('../core/run_state', [current_run/1]).
:- use_module(growing_calls, [newest_call_only_grows/2]).

/** <module> Stopping a recursion that does not end, and naming its rules */

%!  check_depth(+Depth, +Frame) is det.
%
%   Stops a call below Frame that is too deep. Each call keeps a copy of its `↑`, so a recursion
%   that grows it fills the memory long before that. It is stopped here too, while its rules can
%   still be named, and early if it shows no progress towards an end.

check_depth(Depth, Frame) :-
    Frame = frame{run:Run},
    Run = run{module:Module, max_depth:MaxDepth},
    (   Depth > MaxDepth
    ->  loop_description(Module, Frame, Where, Loop),
        limit_reached(depth, Where, "rules call each other more than ~D deep: ~w", [MaxDepth, Loop])
    ;   Depth =< 200
    ->  true
    ;   Allowed is 400 * MaxDepth // Depth,
        newest_call_only_grows(Run, Allowed)
    ->  loop_description(Module, Frame, Where, Loop),
        limit_reached(depth, Where, "↑ grows at every turn and uses nothing up, ~D calls deep: ~w",
                      [Depth, Loop])
    ;   memory_is_short
    ->  loop_description(Module, Frame, Where, Loop),
        limit_reached(memory, Where, "memory runs out with rules ~D deep: ~w", [Depth, Loop])
    ;   true
    ).

%   Stacks grow by doubling and collection needs room, so a third of the limit is as far as live
%   data can safely go.

memory_is_short :-
    stack_is_crowded,
    garbage_collect,
    stack_is_crowded.

stack_is_crowded :-
    current_prolog_flag(stack_limit, Limit),
    statistics(globalused, Used),
    Used * 3 > Limit.

loop_description(Module, Frame, Where, Loop) :-
    recent_rules(200, Frame, Recent),
    findall(Rule, repeated_rule(Recent, Rule), Repeated),
    (   Repeated == []
    ->  rules_description(Module, Recent, Where, Loop)
    ;   rules_description(Module, Repeated, Where, Loop)
    ).

recent_rules(Count, Frame, Rules) :-
    (   Count > 0,
        Frame = frame{rule:Rule, parent:Parent},
        nonvar(Rule)
    ->  Rules = [Rule|More],
        Left is Count - 1,
        recent_rules(Left, Parent, More)
    ;   Rules = []
    ).

repeated_rule([First|Rules], Rule) :-
    (   memberchk(First, Rules),
        Rule = First
    ;   repeated_rule(Rules, Rule)
    ).

rules_description(Module, Rules0, Where, Description) :-
    sort(Rules0, Rules),
    findall(Text,
            ( member(Rule, Rules),
              Module:rule_info(Rule, _, _, _, File:Line),
              Module:rule_source(Rule, Heading, _),
              format(string(Text), "~w (~w:~w)", [Heading, File, Line])
            ),
            Texts),
    atomic_list_concat(Texts, ', ', Description),
    (   Rules = [First|_]
    ->  Module:rule_info(First, _, _, _, Where)
    ;   Where = none
    ).

%!  check_rounds(+Round, +Solutions) is det.
%
%   Stops a cycle that keeps finding new `⇑`. Each round repeats the earlier ones' work, so the
%   allowance is a fraction of the depth limit.

check_rounds(Round, Solutions) :-
    current_run(run{module:Module, max_depth:MaxDepth}),
    Allowed is max(20, MaxDepth // 40),
    length(Solutions, Count),
    (   Round =< Allowed,
        (   Round < 3
        ;   Count =< MaxDepth * 5
        )
    ->  true
    ;   findall(Rule, ( member(_-(Rule-_), Solutions), integer(Rule) ), Rules),
        rules_description(Module, Rules, Where, Loop),
        limit_reached(depth, Where,
                      "a phrase that contains itself still gives new ⇑ after ~D rounds: ~w",
                      [Round, Loop])
    ).
