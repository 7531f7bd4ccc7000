:- module(elvex_attribute_domains,
          [ bind_unknowns/2,            % +Module, +Unknowns
            attribute_domain/3,         % +Module, +Key, -Values
            module_entry/6              % +Module, ?Category, ?Head, ?Text, -Structure, -Where
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../values/value_text', [is_template/1, value_text/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../values/feature_structures', [structure_pairs/2]).
:- use_module('../lexicon/lookup', [entry_form/5]).
:- use_module('../lexicon/tables',
              [table_entries/4, table_form/5, table_key/3, table_structure/2, table_template/4]).

/** <module> The values that an attribute can have

A Key is an attribute, or item(Attribute) for the items of its lists. The compiler tells what the
rules say, by facts of the grammar's module:

  - rule_constants(Key, Values): a rule gives Key these values, or compares it with them.
  - rule_copies(Key, Others): a rule copies the value of Key to these other keys.
*/

:- dynamic
    known_domain/3.                     % Key, Module, Values

%!  bind_unknowns(+Module, +Unknowns) is nondet.
%
%   Gives the variable of each Key-Variable each value of its Key. It is a mistake if there is
%   none to give.

bind_unknowns(Module, Unknowns) :-
    forall(member(Key-_, Unknowns), check_domain(Module, Key)),
    bind_each_unknown(Unknowns, Module).

check_domain(Module, Key) :-
    (   attribute_domain(Module, Key, [_|_])
    ->  true
    ;   (   Key = item(Name)
        ->  Place = "an item"
        ;   Name = Key,
            Place = "the value"
        ),
        mistake(none, "~w of ~q is unbound, but no rule or entry gives it an atom, number or \c
                       string to range over. For a structure, write its attributes and leave \c
                       their values unbound", [Place, Name])
    ).

bind_each_unknown([], _).
bind_each_unknown([Key-Value|Unknowns], Module) :-
    attribute_domain(Module, Key, Values),
    (   var(Value)
    ->  member(Value, Values)
    ;   memberchk(Value, Values)
    ),
    bind_each_unknown(Unknowns, Module).

%!  attribute_domain(+Module, +Key, -Values) is det.
%
%   Values is the ordered set of the constants that rules and entries give Key, at any depth. A
%   Key that has none takes those of the keys to which rules copy it. NIL is no value.

attribute_domain(Module, Key, Values) :-
    (   known_domain(Key, Module, Known)
    ->  true
    ;   nearest_domain([Key], [Key], Module, Known),
        assertz(known_domain(Key, Module, Known))
    ),
    Values = Known.

nearest_domain(Keys, Seen, Module, Values) :-
    findall(Value, ( member(Key, Keys), stated_value(Module, Key, Value) ), Found),
    findall(Other,
            ( member(Key, Keys),
              Module:rule_copies(Key, Others),
              member(Other, Others),
              \+ memberchk(Other, Seen)
            ),
            Next),
    (   Found == [],
        Next \== []
    ->  append(Next, Seen, AllSeen),
        nearest_domain(Next, AllSeen, Module, Values)
    ;   sort(Found, Values)
    ).

stated_value(Module, Key, Value) :-
    Module:rule_constants(Key, Values),
    member(Value, Values).
stated_value(Module, Key, Value) :-
    Module:lexical_entry(_, _, _, _, Structure, _, _),
    held_constant(Structure, [], Key, Value).
stated_value(Module, Key, Value) :-
    (   current_predicate(Module:paradigm_cell/4),
        Module:paradigm_cell(_, _, _, Structure)
    ;   table_structure(Module, Structure)
    ),
    held_constant(Structure, [], Key, Value).
stated_value(Module, Key, Value) :-
    Module:head_attribute(Key),
    table_key(Module, _, Value).

held_constant(Value, Holder, Key, Constant) :-
    nonvar(Value),
    (   is_dict(Value)
    ->  structure_pairs(Value, Pairs),
        member(Name-Inner, Pairs),
        held_constant(Inner, Name, Key, Constant)
    ;   Value = [Item|Items]
    ->  (   Holder = item(_)
        ->  ItemKey = Holder
        ;   ItemKey = item(Holder)
        ),
        (   held_constant(Item, ItemKey, Key, Constant)
        ;   held_constant(Items, ItemKey, Key, Constant)
        )
    ;   Holder == Key,
        (   Value = set(Atoms)
        ->  member(Constant, Atoms)
        ;   atomic(Value),
            Value \== [],
            Value \== 'NIL',
            \+ ( string(Value), is_template(Value) ),
            Constant = Value
        )
    ).

%!  module_entry(+Module, ?Category, ?Head, ?Text, -Structure, -Where) is nondet.
%
%   An entry, hand-written or from a table. Text is a string, or `form`. A known Text or Head
%   spares reading the whole of a table; Head is only such a hint, and selects nothing else.

module_entry(Module, Category, Head, Text, Structure, Where) :-
    Module:lexical_entry(Key, Category, Declared, _, Own, Where, _),
    \+ ( atom(Head), atom(Key), Key \== Head ),
    (   Key == "FORM"
    ->  Written-Structure = form-Own
    ;   entry_form(Module, Category, fs{}, entry(Declared, _, Own, Where, _),
                   entry(Written, _, Structure, _, _))
    ),
    (   Written == form
    ->  Text = form
    ;   value_text(Written, Text)
    ).
module_entry(Module, Category, Head, Text, Structure, Where) :-
    Entry = entry(Written, _-Structure, Where),
    (   string(Text)
    ->  (   table_form(Module, Text, Category, _, Entry)
        ;   sub_string(Text, _, _, _, "$")
        ->  table_template(Module, Category, _, Entry)
        )
    ;   table_key(Module, Category, Head),
        table_entries(Module, Category, Head, Entries),
        member(Entry, Entries)
    ),
    value_text(Written, Text).
