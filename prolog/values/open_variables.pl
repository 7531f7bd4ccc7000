:- module(elvex_open_variables,
          [ open_names/1,               % -Names
            with_names/2,               % +Value, -Named
            adopt_names/2,              % +Named, -Value
            snapshot/2,                 % +Value, -Copy
            record_bindings/1           % +Names
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../core/records').
:- use_module('../core/run_state', []).

/** <module> Open variables

A `$x` in an input or an entry is a Prolog variable, so whatever meets it binds it. A binding
holds within one use of one rule only. Between rules a value therefore travels as a copy,
Names-Value, where Names lists Name-Variable; a rule takes variables of one name to be the same.
The variables of an entry have the name `[]`, which stands for no name.
*/

%!  open_names(-Names) is det.
%
%   Names lists the open variables that the current rule has met.

open_names(Names) :-
    b_getval(elvex_frame, Frame),
    Frame = frame{names:Names}.

%!  with_names(+Value, -Named) is det.
%
%   Named is Names-Value, for the variables of Value that are still open.

with_names(Value, Names-Value) :-
    open_names(Known),
    (   Known == []
    ->  Names = []
    ;   term_variables(Value, Variables),
        variable_names(Variables, Known, Names)
    ).

variable_names([], _, []).
variable_names([Variable|Variables], Known, Names) :-
    (   name_of_variable(Known, Variable, Name)
    ->  Names = [Name-Variable|More]
    ;   Names = More
    ),
    variable_names(Variables, Known, More).

name_of_variable([Name0-Other|Known], Variable, Name) :-
    (   Other == Variable
    ->  Name = Name0
    ;   name_of_variable(Known, Variable, Name)
    ).

%!  adopt_names(+Named, -Value) is det.
%
%   Value is a copy of a child's result, whose variables have become the current rule's.

adopt_names(Names0-Value0, Value) :-
    (   Names0 == []
    ->  Value = Value0
    ;   copy_term(Names0-Value0, Names-Value),
        open_names(Known),
        link_names(Names, Known, New),
        add_names(New)
    ).

link_names([], _, []).
link_names([Name-Variable|Names], Known, New) :-
    (   Name \== [],
        memberchk(Name-Value, Known),
        unify_with_occurs_check(Variable, Value)
    ->  New = More
    ;   New = [Name-Variable|More]
    ),
    link_names(Names, Known, More).

add_names(New) :-
    b_getval(elvex_frame, Frame),
    Frame = frame{names:Known},
    append(Known, New, All),
    set_field(Frame, frame{names:All}).

%!  snapshot(+Value, -Copy) is det.
%
%   Copy is Value as it is now: later bindings of the rule's open variables do not reach it.

snapshot(Value, Copy) :-
    b_getval(elvex_frame, Frame),
    (   Frame = frame{names:[]}
    ->  Copy = Value
    ;   with_names(Value, Named),
        copy_term(Named, Names-Copy),
        add_names(Names)
    ).

%!  record_bindings(+Names) is det.
%
%   Gives the rule's own variables, where still open, the values that their copies in a snapshot
%   took from a word.

record_bindings(Names) :-
    open_names(Known),
    link_names(Names, Known, _).
