:- encoding(utf8).
:- module(elvex_input_reasons,
          [ input_reason/5              % +Module, +Symbol, +Given, -Message, -Doubt
          ]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module('../generator/declared_inputs', [input_faults/4]).
:- use_module('../values/value_text', [value_source/2, value_text/2]).

/** <module> The faults of an input, in words */

%!  input_reason(+Module, +Symbol, +Given, -Message:string, -Doubt) is nondet.
%
%   Message tells each way in which the structure Given breaks the declaration of Symbol. Doubt is
%   [Culprit, Names, Categories], from which a caller can offer the nearest legal name: one of
%   Names, or a head of Categories, where "" stands for all. All of these are strings, but
%   Categories is `null` if the Culprit is an attribute.

input_reason(Module, Symbol, Given, Message, Doubt) :-
    input_faults(Module, Symbol, Given, Faults),
    member(Fault, Faults),
    fault_words(Fault, Module, Words, Doubt),
    arg(1, Fault, Inward),
    reverse(Inward, Path),
    atomic_list_concat(Path, '.', Place),
    format(string(Message), "at ~w: ~w.", [Place, Words]).

fault_words(feature([Name|_], Type), Module, Words, [Culprit, Names, null]) :-
    atom_string(Name, Culprit),
    findall(Text, ( Module:declared_feature(Type, Known, _), atom_string(Known, Text) ), Names),
    (   Module:declared_feature(Type, Holder, Inner),
        Module:declared_value(Inner, Name, _)
    ->  format(string(Words), "~w is not a declared feature, but a value of ~w", [Name, Holder])
    ;   format(string(Words), "~w is not a declared feature", [Name])
    ).
fault_words(value(_, Type, Value), Module, Words, [Culprit, Names, Categories]) :-
    ( ( atom(Value) ; string(Value) ) -> value_text(Value, Culprit) ; Culprit = "" ),
    findall(Text, ( Module:declared_value(Type, _, Known), value_text(Known, Text) ), Names),
    findall(Category, ( Module:declared_kind(Type, Kind), head_category(Kind, Category) ),
            Categories),
    found_words(Value, Found),
    (   Culprit \== "",
        memberchk("", Categories)
    ->  format(string(Words), "no word has the head ~w", [Found])
    ;   Culprit \== "",
        Names-Categories = []-[Only]
    ->  format(string(Words), "no ~w has the head ~w", [Only, Found])
    ;   expected_words(Module, Type, Expected),
        format(string(Words), "expected ~w, but found ~w", [Expected, Found])
    ).

head_category(head, "").
head_category(head(Category), Text) :-
    atom_string(Category, Text).

found_words(Value, Words) :-
    (   is_dict(Value)
    ->  Words = "a structure"
    ;   ( Value == [] ; Value = [_|_] )
    ->  Words = "a list"
    ;   Value == ''
    ->  Words = "\"\""
    ;   value_source(Value, Source),
        ( sub_string(Source, 0, 80, _, Start) -> string_concat(Start, "…", Words) ; Words = Source )
    ).

expected_words(Module, Type, Words) :-
    findall(Text, ( Module:declared_value(Type, _, Value), value_source(Value, Text) ), Values),
    length(Values, Count),
    (   Count > 15
    ->  format(string(Counted), "one of ~D values", [Count]),
        Listed = [Counted]
    ;   Listed = Values
    ),
    findall(Text, ( Module:declared_kind(Type, Kind), kind_words(Kind, Text) ), Kinds),
    append(Listed, Kinds, Choices),
    (   append([First|Others], [Last], Choices)
    ->  atomic_list_concat([First|Others], ', ', Front),
        atomic_list_concat([Front, Last], ' or ', Words)
    ;   Choices = [Words]
    ).

kind_words(structure, "a structure").
kind_words(list(_), "a list").
kind_words(date, "a date such as \"2024-03-09\"").
kind_words(head, "the head of a word").
kind_words(head(Category), Words) :-
    format(string(Words), "the head of a word of the category ~w", [Category]).
kind_words(integer, "a whole number").
kind_words(name, "a name").
kind_words(number, "a number").
kind_words(quoted, "a quoted text").
kind_words(text, "some text").
