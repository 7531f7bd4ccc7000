:- module(elvex_repl, []).
:- use_module(prolog_file, [file_predicate/2, load_prolog_file/3, share_predicates/2]).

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

%!  load_predicates(+Public, +Path, +Copy) is det.
%
%   Lets the rules and the top level call what the file Path defines. Copy has its text in UTF-8.

:- public load_predicates/3.

load_predicates(Public, Path, Copy) :-
    read_file_to_string(Copy, Text, [encoding(utf8)]),
    Module = 'prolog file',
    load_prolog_file(Module, Path, Text),
    forall(file_predicate(Module, Indicator), assertz(Public:prolog_predicate(Indicator))),
    share_predicates(Module, user).

:- multifile
    user:message_hook/3,
    user:portray/1.

user:message_hook(_, banner, _).

user:portray(node(Category, Text, _, _, _, _)) :-
    string(Text),
    format("<~w ~q>", [Category, Text]).
