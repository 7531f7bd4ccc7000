:- module(elvex_run_state,
          [ new_run/3,                  % +Module, +Options, -Run
            current_run/1,              % -Run
            running_module/1,           % -Module
            run_setting/1,              % +Switch
            at_root/0,
            draw_random/1,              % -Integer
            next_random/3,              % +State0, -State, -Integer
            prolog_caller/1,            % -Closure
            print_text/2                % +Channel, +Text
          ]).
:- use_module(records).
:- set_prolog_flag(optimise, true).

/** <module> The state of one input's search

Compiled clauses do not pass this state around. They reach it through the backtrackable global
variable `elvex_frame`, which holds the call being answered:

    frame(Run, Names, Depth, Symbol, Rule, Parent)

Names lists the open variables of the current rule (see open_variables.pl), and Rule is that rule's
number. The Run is

    run(Module, Chart, MinWeight, MaxDepth, Print, Random, Prolog)

of which Chart belongs to call_table.pl, and Random changes in place.
*/

:- record(run(module, chart, min_weight, max_depth, print, random, prolog)).
:- record(frame(run, names, depth, symbol, rule, parent)).

%!  new_run(+Module, +Options, -Run) is det.
%
%   Run has an unbound Chart, and the options of grow_forest/5.

new_run(Module, Options, run{module:Module, min_weight:MinWeight, max_depth:MaxDepth, print:Print,
                             random:Random, prolog:Prolog}) :-
    run_option(min_weight(MinWeight), Options, 0),
    run_option(max_depth(MaxDepth), Options, 20000),
    run_option(print(Print), Options, none),
    run_option(prolog(Prolog), Options, none),
    run_option(seed(Random), Options, none).

run_option(Option, Options, Default) :-
    (   memberchk(Option, Options)
    ->  true
    ;   arg(1, Option, Default)
    ).

%!  current_run(-Run) is det.

current_run(Run) :-
    b_getval(elvex_frame, Frame),
    Frame = frame{run:Run}.

%!  running_module(-Module) is semidet.
%
%   Module is the grammar being searched. Fails outside a search.

running_module(Module) :-
    nb_current(elvex_frame, frame{run:Run}),
    Run = run{module:Module}.

%!  run_setting(+Switch) is semidet.
%
%   The dialect of the running grammar has Switch on.

run_setting(Switch) :-
    current_run(Run),
    Run = run{module:Module},
    Module:dialect_switch(Switch),
    !.

%!  at_root is semidet.
%
%   The current rule rewrites the input's own symbol.

at_root :-
    b_getval(elvex_frame, Frame),
    Frame = frame{depth:1}.

%!  draw_random(-Integer) is det.
%
%   The function `rand()`.

draw_random(Integer) :-
    current_run(Run),
    Run = run{random:Seed},
    (   Seed == none
    ->  State0 is random(1 << 62)
    ;   State0 = Seed
    ),
    next_random(State0, State, Bits),
    nb_set_field(Run, run{random:State}),
    Integer is Bits >> 32.

%!  next_random(+State0, -State, -Integer) is det.
%
%   One step of SplitMix64: Integer has 64 random bits. Any integer is a state. SWI-Prolog's own
%   generator gives different numbers for one seed in different versions.

next_random(State0, State, Integer) :-
    Mask = 0xffffffffffffffff,
    State is (State0 + 0x9e3779b97f4a7c15) /\ Mask,
    Mixed1 is ((State xor (State >> 30)) * 0xbf58476d1ce4e5b9) /\ Mask,
    Mixed2 is ((Mixed1 xor (Mixed1 >> 27)) * 0x94d049bb133111eb) /\ Mask,
    Integer is Mixed2 xor (Mixed2 >> 31).

%!  prolog_caller(-Closure) is det.
%
%   Closure answers the rules' calls of Prolog, or is `none`.

prolog_caller(Closure) :-
    current_run(Run),
    Run = run{prolog:Closure}.

%!  print_text(+Channel, +Text) is det.
%
%   Hands what a grammar prints on Channel, `out` or `err`, to the run's printer.

print_text(Channel, Text) :-
    current_run(Run),
    Run = run{print:Print},
    (   Print == none
    ->  write(user_error, Text)
    ;   call(Print, Channel, Text)
    ).
