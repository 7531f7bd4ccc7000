:- module(elvex_repl, []).

/** <module> Settings of the top level that `repl` opens

It is loaded beside a compiled file, and is not part of one.
*/

%!  open_session(+Public, +Options) is det.
%
%   Prepares the top level for the compiled grammar in Public. Options are for grow_forest/5.

:- public open_session/2.

open_session(Public, Options) :-
    atom_concat(Public, ' rules', Module),
    Module:choose_grammar(Module, Options),
    forall(member(Stream, [user_input, user_output, user_error]),
           set_stream(Stream, encoding(utf8))),
    set_prolog_flag(answer_write_options,
                    [quoted(true), portray(true), spacing(next_argument), max_depth(100)]),
    once(Module:rule_info(_, Symbol, _, _, _) ; Symbol = 'S'),
    format(user_error,
           "The grammar is loaded. Try~n~n    generate(~q, [], Text).~n    \c
            finished_text(~q, [], Text).~n    \c
            derivation(~q, [], Tree), print_tree(Tree).~n    \c
            grammar_rule(Symbol, Terms, Source, _).~n~n\c
            Type ; for the next answer, and Ctrl-D to leave.~n~n", [Symbol, Symbol, Symbol]).

:- multifile
    user:message_hook/3,
    user:portray/1.

user:message_hook(_, banner, _).

user:portray(node(Category, Text, _, _, _, _)) :-
    string(Text),
    format("<~w ~q>", [Category, Text]).
