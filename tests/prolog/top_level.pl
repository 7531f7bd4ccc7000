:- module(top_level, []).
:- use_module(library(apply), [exclude/3, maplist/3]).

/** <module> Answer a query of the documentation

The real top level asks a terminal before each further solution.
*/

%!  answer is det.
%
%   Reads one query from standard input and prints all its solutions as
%   the top level would, but without abbreviating deep terms.

answer :-
    read_term(Query0, [variable_names(Bindings0)]),
    expand_goal(user:Query0, Query),
    exclude(hidden, Bindings0, Bindings),
    Before = before(''),
    (   call(Query),
        arg(1, Before, Separator),
        write(Separator),
        nb_setarg(1, Before, ' ;\n'),
        write_bindings(Bindings),
        fail
    ;   Before = before('')
    ->  writeln('false.')
    ;   writeln('.')
    ).

hidden(Name = _) :-
    sub_atom(Name, 0, _, _, '_').

write_bindings(Bindings) :-
    exclude(unbound, Bindings, Bound),
    (   Bound == []
    ->  write(true)
    ;   maplist(binding_text(Bindings), Bound, Texts),
        atomic_list_concat(Texts, ',\n', Text),
        write(Text)
    ).

unbound(_ = Value) :-
    var(Value).

binding_text(Bindings, Name = Value, Text) :-
    Options = [quoted(true), portray(true), priority(699), variable_names(Bindings)],
    format(atom(Text), '~w = ~W', [Name, Value, Options]).
