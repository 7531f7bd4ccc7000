:- module(elvex_declared_inputs,
          [ admitted_input/4,           % +Module, +Symbol, +Given, -Input
            input_faults/4,             % +Module, +Symbol, +Given, -Faults
            start_type/3,               % +Module, +Symbol, -Type
            admitted_value/4,           % +Module, +Type, +Given, -Value
            known_head/3                % +Module, ?Category, ?Head
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../lexicon/lookup', [tabled_entry/4]).
:- use_module('../lexicon/tables', [table_key/3]).
:- use_module('../values/dates', [date_part/3]).
:- use_module('../values/feature_structures', [pairs_structure/2, structure_pairs/2]).
:- set_prolog_flag(optimise, true).

/** <module> Checking an input against what its start symbol takes

A grammar that declares its inputs has these facts, in which a type is a number:

  - declared_start(Symbol, Type)
  - declared_feature(Type, Attribute, TypeOfItsValue)
  - declared_value(Type, Spelling, Value), where Spelling is an atom or a number
  - declared_kind(Type, Kind), for `structure`, list(TypeOfItems), head(Category), and the KINDS
    of elvex2pl/syntax/declarations/nodes.py

An open variable, NIL and `_` are of every type. Apart from the kind `quoted`, a name and a string
of one spelling are admitted alike, and the rules receive the one that is declared.
*/

:- dynamic
    tabled_head/3,                      % Head, Sought, Module
    recent_category/2.                  % Module, Category

%!  admitted_input(+Module, +Symbol, +Given, -Input) is semidet.
%
%   Input is what the rules receive for the structure Given. Fails if Given has a fault.

admitted_input(Module, Symbol, Given, Input) :-
    (   start_type(Module, Symbol, Type)
    ->  admitted_value(Module, Type, Given, Input)
    ;   Input = Given
    ).

%!  start_type(+Module, +Symbol, -Type) is semidet.

start_type(Module, Symbol, Type) :-
    current_predicate(Module:declared_start/2),
    Module:declared_start(Symbol, Type),
    !.

%!  admitted_value(+Module, +Type, +Given, -Value) is semidet.

admitted_value(Module, Type, Given, Value) :-
    typed_value(Given, Type, Module, [], Value, Faults, []),
    Faults == [].

%!  input_faults(+Module, +Symbol, +Given, -Faults) is det.
%
%   A fault is feature(Path, Type) for an attribute that Type lacks, or value(Path, Type, Value).
%   Path has the attributes and list positions that lead to the culprit, innermost first.

input_faults(Module, Symbol, Given, Faults) :-
    (   start_type(Module, Symbol, Type)
    ->  typed_value(Given, Type, Module, [], _, Faults, [])
    ;   Faults = []
    ).

typed_value(Given, Type, Module, Path, Value) -->
    (   { var(Given) }
    ->  { Value = Given }
    ;   { is_dict(Given) },
        { Module:declared_kind(Type, structure) }
    ->  (   { get_dict('$under', Given, _) }
        ->  { structure_pairs(Given, Pairs) },
            typed_features(Pairs, Type, Module, Path, Kept),
            { pairs_structure(Kept, Value) }
        ;   { dict_pairs(Given, Tag, Pairs) },
            typed_features(Pairs, Type, Module, Path, Kept),
            { dict_pairs(Value, Tag, Kept) }
        )
    ;   { atomic(Given) },
        { typed_constant(Given, Type, Module, Constant) }
    ->  { Value = Constant }
    ;   { Given = [_|_] ; Given == [] },
        { Module:declared_kind(Type, list(Item)) }
    ->  typed_items(Given, 0, Item, Module, Path, Value)
    ;   { Given = set(Atoms) }
    ->  typed_members(Atoms, Type, Module, Path, Members),
        { sort(Members, Sorted),
          ( Sorted = [Only] -> Value = Only ; Value = set(Sorted) )
        }
    ;   { Given = any(_) ; Module:declared_kind(Type, any) }
    ->  { Value = Given }
    ;   { left_out(Given) }
    ->  { Value = '$absent' }
    ;   [value(Path, Type, Given)]
    ).

typed_features([], _, _, _, []) -->
    [].
typed_features([Name-Given|Pairs], Type, Module, Path, Kept) -->
    (   { Module:declared_feature(Type, Name, Inner) }
    ->  (   { atom(Given) },
            { Module:declared_value(Inner, Given, Value) }
        ->  []
        ;   typed_value(Given, Inner, Module, [Name|Path], Value)
        ),
        { Value == '$absent' -> Kept = More ; Kept = [Name-Value|More] }
    ;   { Module:declared_kind(Type, any) }
    ->  { Kept = [Name-Given|More] }
    ;   { Kept = More },
        ( { left_out(Given) } -> [] ; [feature([Name|Path], Type)] )
    ),
    typed_features(Pairs, Type, Module, Path, More).

left_out(Given) :-
    ( Given == null ; Given == "null" ; Given == 'NIL' ),
    !.

typed_items(Items, Position, Type, Module, Path, Kept) -->
    (   { nonvar(Items),
          Items = [Given|Others]
        }
    ->  typed_value(Given, Type, Module, [Position|Path], Value),
        { ( Value == '$absent' -> Kept = More ; Kept = [Value|More] ),
          Next is Position + 1
        },
        typed_items(Others, Next, Type, Module, Path, More)
    ;   { Kept = Items }
    ).

typed_members([], _, _, _, []) -->
    [].
typed_members([Given|Others], Type, Module, Path, [Member|Members]) -->
    (   { typed_constant(Given, Type, Module, Value) }
    ->  { atom(Value) -> Member = Value ; Member = Given }
    ;   [value(Path, Type, Given)],
        { Member = Given }
    ),
    typed_members(Others, Type, Module, Path, Members).

%   The first solution counts.

typed_constant(Given, Type, Module, Value) :-
    Given \== [],
    ( string(Given) -> atom_string(Spelling, Given) ; Spelling = Given ),
    (   Given == 'NIL'
    ->  Value = Given
    ;   Module:declared_value(Type, Spelling, Value)
    ;   truth_word(Spelling, Word),
        Module:declared_value(Type, Word, Value)
    ;   Module:declared_kind(Type, Kind),
        kind_value(Kind, Given, Spelling, Module, Value)
    ).

truth_word(true, yes).
truth_word('TRUE', yes).
truth_word(false, no).

kind_value(any, Given, _, _, Given).
kind_value(number, Number, _, _, Number) :-
    number(Number).
kind_value(integer, Integer, _, _, Integer) :-
    integer(Integer).
kind_value(head, _, Head, Module, Head) :-
    atom(Head),
    known_head(Module, _, Head).
kind_value(head(Category), _, Head, Module, Head) :-
    atom(Head),
    known_head(Module, Category, Head).
kind_value(name, Given, Name, _, Value) :-
    has_text(Name),
    ( memberchk(Name, ['NIL', 'TRUE']) -> Value = Given ; Value = Name ).
kind_value(text, _, Spelling, _, Text) :-
    has_text(Spelling),
    atom_string(Spelling, Text).
kind_value(quoted, Text, Spelling, _, Text) :-
    string(Text),
    has_text(Spelling).
kind_value(date, _, Spelling, _, Text) :-
    atom(Spelling),
    atom_length(Spelling, 10),
    atom_string(Spelling, Text),
    date_part(day, Text, _).

has_text(Spelling) :-
    atom(Spelling),
    \+ split_string(Spelling, "", " \t\r\n", [""]).

%!  known_head(+Module, ?Category, ?Head) is nondet.
%
%   A word of Category has Head. With no Category, the heads that the rules name count too.

known_head(Module, Category, Head) :-
    Module:lexical_entry(Head, Category, _, _, _, _, _),
    atom(Head).
known_head(Module, Category, Head) :-
    var(Category),
    Module:head_attribute(Attribute),
    Module:rule_constants(Attribute, Heads),
    ( atom(Head) -> memberchk(Head, Heads) ; member(Head, Heads), atom(Head) ).
known_head(Module, Category, Head) :-
    (   var(Head)
    ->  table_key(Module, Category, Head)
    ;   ( var(Category) -> Sought = any ; Sought = only(Category) ),
        (   tabled_head(Head, Sought, Module)
        ->  true
        ;   table_category(Module, Head, Category)
        ->  assertz(tabled_head(Head, Sought, Module)),
            retractall(recent_category(Module, Category)),
            asserta(recent_category(Module, Category))
        )
    ).

%   An index is read once for each category that is tried. So those of the latest heads come first,
%   and are read in the way that generation will not have to repeat.

table_category(Module, Head, Category) :-
    recent_category(Module, Category),
    tabled_entry(Module, Head, Category, _).
table_category(Module, Head, Category) :-
    table_key(Module, Category, Head).
