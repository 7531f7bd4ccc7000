:- module(elvex_records,
          [ term_expansion/2            % +Term, -Expanded
          ]).

/** <module> Named fields for compound terms, at no cost when they run

A module that imports this one may declare a record, and write any record that it or its imports
declare as a dict. While the file loads, each becomes the plain compound:

| Written                            | Loaded                   |
|------------------------------------|--------------------------|
| `:- record(point(x, y, z)).`       | the declaration          |
| `Point = point{y:Y}`               | `Point = point(_, Y, _)` |
| `set_field(Point, point{y:1})`     | `setarg(2, Point, 1)`    |
| `nb_set_field(Point, point{y:1})`  | `nb_setarg(2, Point, 1)` |
| `nb_link_field(Point, point{y:Y})` | `nb_linkarg(2, Point, Y)`|

So one unification reads several fields, and a record in a head is indexed. library(record) would
cost a call for each field. A dict whose tag is no record stays a dict, so a module must import
the one that declares its records, if only with an empty list.
*/

:- multifile record_layout/2.           % Name, Fields

positional_term(Term, Positional) :-
    (   \+ compound(Term)
    ->  Positional = Term
    ;   written_record(Term, Name, Fields, Pairs)
    ->  length(Fields, Arity),
        compound_name_arity(Positional, Name, Arity),
        fill_fields(Pairs, Name, Fields, Positional)
    ;   field_update(Term, Update, Record, Change),
        written_record(Change, Name, Fields, [Field-Written])
    ->  field_index(Name, Fields, Field, Index),
        positional_term(Written, Value),
        Positional =.. [Update, Index, Record, Value]
    ;   compound_name_arguments(Term, Name, Written),
        positional_terms(Written, Arguments),
        compound_name_arguments(Positional, Name, Arguments)
    ).

positional_terms([], []).
positional_terms([Term|Terms], [Positional|Others]) :-
    positional_term(Term, Positional),
    positional_terms(Terms, Others).

written_record(Term, Name, Fields, Pairs) :-
    is_dict(Term, Name),
    atom(Name),
    record_layout(Name, Fields),
    dict_pairs(Term, _, Pairs).

field_update(set_field(Record, Change), setarg, Record, Change).
field_update(nb_set_field(Record, Change), nb_setarg, Record, Change).
field_update(nb_link_field(Record, Change), nb_linkarg, Record, Change).

fill_fields([], _, _, _).
fill_fields([Field-Written|Pairs], Name, Fields, Record) :-
    field_index(Name, Fields, Field, Index),
    positional_term(Written, Value),
    arg(Index, Record, Value),
    fill_fields(Pairs, Name, Fields, Record).

field_index(Name, Fields, Field, Index) :-
    Layout =.. [Name|Fields],
    (   arg(Index, Layout, Field)
    ->  true
    ;   throw(error(existence_error(field, Field, Layout), _))
    ).

%   This comes last, since it applies to the rest of its own file.

term_expansion(Term, Expanded) :-
    (   subsumes_term((:- record(_)), Term)
    ->  Term = (:- record(Layout)),
        compound_name_arguments(Layout, Name, Fields),
        context_module(Here),
        Expanded = Here:record_layout(Name, Fields)
    ;   positional_term(Term, Expanded),
        Expanded \== Term
    ).
