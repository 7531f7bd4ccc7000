:- module(elvex_declared_templates,
          [ declared_bars/4,            % +Module, +Symbol, +Bars0, -Bars
            declared_template/4         % +Module, +Symbol, +Template0, -Template
          ]).
:- use_module(library(apply), [include/3, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../generator/declared_inputs', [admitted_value/4, known_head/3, start_type/3]).
:- use_module('../constraints/thresholds').

/** <module> Keeping the inputs that parsing proposes within their declaration */

%!  declared_bars(+Module, +Symbol, +Bars0, -Bars) is det.
%
%   Adds to the bars of widening.pl the key '$declared', whose dict has the only attributes that an
%   input of Symbol may have, so that the search wastes nothing on others.

declared_bars(Module, Symbol, bars(ForRules0, ForWords0), bars(ForRules, ForWords)) :-
    (   start_type(Module, Symbol, _),
        \+ Module:declared_kind(_, any)
    ->  findall(Name-true, Module:declared_feature(_, Name, _), Repeated),
        sort(Repeated, Pairs),
        dict_pairs(Declared, declared, Pairs),
        put_dict('$declared', ForRules0, Declared, ForRules),
        put_dict('$declared', ForWords0, Declared, ForWords)
    ;   ForRules-ForWords = ForRules0-ForWords0
    ).

%!  declared_template(+Module, +Symbol, +Template0, -Template) is nondet.
%
%   Template stands for the inputs of Template0 that Symbol takes. Where the rules only need some
%   value, the search makes one up, and declared values are tried in its place.

declared_template(Module, Symbol, Template0, Template) :-
    (   start_type(Module, Symbol, Type)
    ->  threshold(declared_variants, Most),
        limit(Most, typed_template(Module, Type, Template0, Template))
    ;   Template = Template0
    ).

typed_template(Module, Type, Template0, Template) :-
    (   Module:declared_kind(Type, any)
    ->  Template = Template0
    ;   is_dict(Template0)
    ->  Module:declared_kind(Type, structure),
        dict_pairs(Template0, Tag, Pairs0),
        maplist(typed_pair(Module, Type), Pairs0, Pairs),
        dict_pairs(Template, Tag, Pairs)
    ;   is_list(Template0)
    ->  Module:declared_kind(Type, list(Item)),
        maplist(typed_template(Module, Item), Template0, Template)
    ;   Template0 = one_of(Constants)
    ->  include(is_admitted(Module, Type), Constants, [First|Others]),
        ( Others == [] -> Template = First ; Template = one_of([First|Others]) )
    ;   admitted_value(Module, Type, Template0, Value),
        Value \== '$absent'
    ->  Template = Value
    ;   ( Template0 == yes ; integer(Template0) )
    ->  declared_example(Module, Type, Template0, Template)
    ).

typed_pair(Module, Type, Name-Template0, Name-Template) :-
    Module:declared_feature(Type, Name, Inner),
    typed_template(Module, Inner, Template0, Template).

is_admitted(Module, Type, Constant) :-
    admitted_value(Module, Type, Constant, Value),
    Value == Constant.

declared_example(Module, Type, _, Value) :-
    Module:declared_value(Type, _, Value).
declared_example(Module, Type, Made, Value) :-
    Module:declared_kind(Type, Kind),
    (   Kind = head(Category)
    ->  once(known_head(Module, Category, Value))
    ;   Kind == head
    ->  once(known_head(Module, _, Value))
    ;   atom_string(Made, Text),
        atom_concat(n, Made, Name),
        member(Kind-Value, [ structure-fs{}, list(_)-[], number-1, integer-1, name-Name,
                             text-Text, quoted-Text, date-"2000-01-01"
                           ])
    ).
