:- module(elvex_queried_grammar,
          [ choose_grammar/2,           % +Module, +Options
            in_grammar/2,               % +Module, :Goal
            queried_grammar/2           % -Module, -Options
          ]).
:- use_module(library(lists), [append/3]).

/** <module> Which grammar a predicate of the interface is about */

:- meta_predicate in_grammar(+, 0).

:- dynamic
    chosen_grammar/2.                   % Module, Options

%!  choose_grammar(+Module, +Options) is det.
%
%   Later queries go to the rules in Module, with these options of grow_forest/5.

choose_grammar(Module, Options) :-
    retractall(chosen_grammar(_, _)),
    assertz(chosen_grammar(Module, Options)).

%!  in_grammar(+Module, :Goal) is nondet.
%
%   Calls Goal on a compiled file's rules. Several compiled files may share one runtime.

in_grammar(Module, Goal) :-
    b_setval(elvex_grammar, Module),
    call(Goal).

%!  queried_grammar(-Module, -Options) is det.

queried_grammar(Module, Options) :-
    (   nb_current(elvex_grammar, Module),
        atom(Module)
    ->  ( chosen_grammar(Module, Chosen) -> true ; Chosen = [] ),
        Module:file_options(Own),
        append(Chosen, Own, Options)
    ;   chosen_grammar(Module, Options)
    ).
