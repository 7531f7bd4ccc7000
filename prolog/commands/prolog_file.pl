:- module(elvex_prolog_file,
          [ load_prolog_file/3,         % +Module, +Path, +Text
            file_predicate/2,           % ?Module, ?Indicator
            share_predicates/2          % +Module, +Heir
          ]).

/** <module> The file of predicates that rules may call

`repl` loads this beside a compiled file, so it imports nothing of the runtime.
*/

:- dynamic
    file_module/1,
    loading_text/1,                     % Stream
    file_predicate/2.

%!  load_prolog_file(+Module, +Path, +Text) is det.
%
%   Loads Text into the new Module, whether or not it has a module header. Path places its
%   messages and the files that it loads in turn.
%
%!  file_predicate(?Module, ?Indicator) is nondet.
%
%   Indicator is Module:Name/Arity for what the file itself defines.

load_prolog_file(Module, Path, Text) :-
    assertz(file_module(Module)),
    % An included file takes this stream's encoding, which is UTF-8 only beyond Latin-1.
    string_concat(Text, "\n% \u2026\n", Wide),
    current_prolog_flag(encoding, Encoding),
    setup_call_cleanup(
        ( open_string(Wide, In),
          assertz(loading_text(In)),
          set_prolog_flag(encoding, utf8)
        ),
        load_copy(Module, Path, In),
        ( set_prolog_flag(encoding, Encoding),
          retractall(loading_text(In)),
          close(In)
        )),
    forall(( current_predicate(Module:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(Module:Head, implementation_module(Module))
           ),
           assertz(file_predicate(Module, Module:Name/Arity))).

%   Prolog keeps one copy of a source. An earlier grammar must keep its own, so it gets a new name.

load_copy(Module, Path, In) :-
    copy_name(Module, Path, Name),
    load_files(Module:Name, [stream(In), module(Module), silent(true)]).

copy_name(Module, Path, Name) :-
    atomic_list_concat([Path, ' (in ', Module, ')'], Name).

%   Nor can a file without a header be in two modules, which a second load would ask of it.

:- multifile user:prolog_load_file/2.

user:prolog_load_file(Module:File, _) :-
    file_module(Module),
    absolute_file_name(File, Path, [file_type(prolog), access(read), file_errors(fail)]),
    source_file_property(Path, load_context(Other, _, _)),
    Other \== Module,
    \+ source_file_property(Path, module(_)),
    !,
    copy_name(Module, Path, Name),
    (   source_file(Name)
    ->  true
    ;   setup_call_cleanup(open(Path, read, In), load_copy(Module, Path, In), close(In))
    ).

%   The text is decoded already.

:- multifile user:term_expansion/2.

user:term_expansion((:- encoding(_)), []) :-
    loading_text(In),
    prolog_load_context(stream, In).

%   A script's halt would end the host, with no text and status 0.

:- at_halt(refuse_halt).

refuse_halt :-
    (   loading_text(_)
    ->  print_message(error, format("this file calls halt as it loads", [])),
        cancel_halt(loading)
    ;   true
    ).

%!  share_predicates(+Module, +Heir) is det.
%
%   Lets the goals of the module Heir call the file's predicates too.

share_predicates(Module, Heir) :-
    set_module(Module:base(system)),
    add_import_module(Heir, Module, end).
