:- encoding(utf8).
:- module(elvex_goal_expansion,
          [ expand_step/2,              % +Step, -Goal
            expand_clause/2             % +Written, -Clause
          ]).
:- reexport(daughters).
:- reexport('../core/errors', [mistake/3]).
:- reexport(functions, [compute/4]).
:- reexport(operators).
:- reexport('../values/feature_structures', [unite/3, splice/3, without_features/3, resurface/3]).
:- reexport('../lexicon/lookup', [search_entries/3]).
:- reexport(patterns, [accepts/2, is_unspecified/1, covers/3]).
:- reexport('../core/run_state', [at_root/0]).
:- reexport('../values/packed_lists', [list_cons/3, list_tail/2, list_items/2]).
:- reexport('../values/open_variables', [snapshot/2]).
:- use_module('../values/value_text', [source_template/2]).
:- use_module('../values/feature_structures', [pairs_structure/2]).
:- use_module(patterns, [pattern_goal/5, is_feature_list/1, conjunction/2]).

/** <module> The goals of compiled rules

A compiled rule states its steps on open feature terms. While it loads, expand_step/2 turns them
into operations on dicts. This module also exports everything that the results call.

| Step                          | Elvex                                                   |
|-------------------------------|---------------------------------------------------------|
| guard(Pattern, Up)            | `[…];`                                                  |
| matches(Pattern, Subject)     | `[…] ⊂ X;`                                              |
| fits(Pattern, Value)          | `[…] ⊂ X` as a condition                                |
| inherit(Value, Down)          | `↓i = …;`, which fails on a clash                       |
| may_inherit(Value, Down)      | the same, when a clash only forbids generating the term |
| synthesize(Value, Syn)        | `⇑ = …;`                                                |
| value(Value, X)               | `$x = …;`, which fails on a clash                       |
| value_or_nil(Value, X)        | the same, giving NIL on a clash                         |
| bound(X), unbound(X)          | whether a variable, `↓i` or `⇑` has been assigned       |

A Value is an open feature term, in which `A \/ B` is `∪` and `Up/a/b` is `↑.a.b`. The tests
truthy/1, equal/2, alike/2 and compare_numbers/4 take such terms too.
*/

%!  expand_step(+Step, -Goal) is semidet.

expand_step(guard(Pattern, Subject), Goal) :-
    loading_switches(Switches),
    pattern_goal(strict, Switches, Pattern, Subject, Goal).
expand_step(matches(Pattern, Subject), ( Check, Goal )) :-
    loading_switches(Switches),
    (   var(Subject)
    ->  Check = ( is_dict(Subject) -> Structure = Subject ; Structure = fs{} )
    ;   Check = ( Structure = fs{} )
    ),
    pattern_goal(lenient, Switches, Pattern, Structure, Goal).
expand_step(inherit(Term, Down), ( Build, Copy )) :-
    structure_value_goal(Term, Value, Build),
    copy_goal(Value, Down, Copy).
expand_step(may_inherit(Term, Down), ( Build -> is_dict(Value), Copy ; Down = '$false' )) :-
    value_goal(Term, Value, Build),
    copy_goal(Value, Down, Copy).
expand_step(synthesize(Term, Syn), ( Build, Syn = Value )) :-
    structure_value_goal(Term, Value, Build).
expand_step(value(Term, Result), ( Build, Result = Value )) :-
    value_goal(Term, Value, Build).
expand_step(value_or_nil(Term, Result), ( Build -> Result = Value ; Result = 'NIL' )) :-
    value_goal(Term, Value, Build).
expand_step(bound(Slot), Slot \== '$unbound').
expand_step(unbound(Slot), Slot == '$unbound').
expand_step(fits(Pattern, Term), ( Build, Goal )) :-
    loading_switches(Switches),
    value_goal(Term \/ [], Structure, Build),
    pattern_goal(strict, Switches, Pattern, Structure, Goal).
expand_step(truthy(Value), Goal) :-
    var(Value),
    Goal = ( compound(Value) -> Value \= any(_) ; Value \== 'NIL', Value \== '$false' ).
expand_step(equal(Value, Atom), Goal) :-
    var(Value),
    atom(Atom),
    Goal = ( Value == Atom -> true ; compound(Value), Value = set(Set), memberchk(Atom, Set) ).
expand_step(Test, ( Build, Plain )) :-
    test_operands(Test, Terms, Plain, Values),
    operand_goals(Terms, Values, Goals, []),
    Goals \== [],
    conjunction(Goals, Build).

test_operands(truthy(A), [A], truthy(X), [X]).
test_operands(equal(A, B), [A, B], equal(X, Y), [X, Y]).
test_operands(alike(A, B), [A, B], alike(X, Y), [X, Y]).
test_operands(compare_numbers(Name, A, B, Where), [A, B], compare_numbers(Name, X, Y, Where),
              [X, Y]).

%   The expanded test is expanded again, so what had to be built is then a variable.

operand_goals([], []) -->
    [].
operand_goals([Term|Terms], [Operand|Operands]) -->
    value_goals(Term, Value),
    (   { var(Value) ; Value == Term }
    ->  { Operand = Value }
    ;   [Operand = Value]
    ),
    operand_goals(Terms, Operands).

loading_switches(Switches) :-
    prolog_load_context(module, Module),
    findall(Switch, Module:dialect_switch(Switch), Switches).

copy_goal(Value, Down, Goal) :-
    loading_switches(Switches),
    (   (   ground(Value)
        ;   memberchk(words_share_variables, Switches)
        )
    ->  Goal = ( Down = Value )
    ;   Goal = snapshot(Value, Down)
    ).

structure_value_goal(Term, Value, Goal) :-
    value_goal(Term, Value, Build),
    (   is_feature_list(Term)
    ->  Goal = Build
    ;   Goal = ( Build, is_dict(Value) )
    ).

value_goal(Term, Value, Goal) :-
    value_goals(Term, Value, Goals, []),
    conjunction(Goals, Goal).

value_goals(Term, Value) -->
    (   { var(Term) }
    ->  { Value = Term }
    ;   { string(Term) }
    ->  { source_template(Term, Value) }
    ;   { is_feature_list(Term) }
    ->  structure_goals(Term, Value)
    ;   { Term = list([]) }
    ->  { Value = [] }
    ;   { Term = [_|_] }
    ->  list_goals(Term, Value)
    ;   { Term = Left0 \/ Right0 }
    ->  value_goals(Left0, Left),
        value_goals(Right0, Right),
        [unite(Left, Right, Value)]
    ;   { Term = _/_ }
    ->  { source_path(Term, Source, [], Path) },
        field_goals(Path, Source, Value)
    ;   { Value = Term }
    ).

source_path(Term, Source, Path0, Path) :-
    (   nonvar(Term),
        Term = Outer/Name
    ->  source_path(Outer, Source, [Name|Path0], Path)
    ;   Source-Path = Term-Path0
    ).

%   A path starts at `↑` or `⇓i`, so only the values along it may be no structures.

field_goals([Name|Path], Source, Value) -->
    { inner_steps(Path, Inner, Found, Goals),
      conjunction([get_dict(Name, Source, Inner)|Goals], Steps)
    },
    [( Steps -> Value = Found ; Value = 'NIL' )].

inner_steps([], Found, Found, []).
inner_steps([Name|Path], Outer, Found, [is_dict(Outer), get_dict(Name, Outer, Inner)|Goals]) :-
    inner_steps(Path, Inner, Found, Goals).

list_goals([Head0|Tail0], List) -->
    value_goals(Head0, Head),
    (   { Tail0 == [] ; Tail0 == 'NIL' }
    ->  { List = [Head] }
    ;   value_goals(Tail0, Tail),
        (   { nonvar(Tail) }
        ->  { List = [Head|Tail] }
        ;   [list_cons(Head, Tail, List)]
        )
    ).

%   Features up to the first attribute that a variable names make one dict, which is built now.

structure_goals(Term, Structure) -->
    written_pairs(Term, Pairs, Later),
    { pairs_structure(Pairs, Front) },
    appended_goals(Later, Front, Structure).

written_pairs(Term, Pairs, Later) -->
    (   { nonvar(Term),
          Term = [Name:Inner|Features],
          atom(Name)
        }
    ->  { Pairs = [Name-Value|More] },
        value_goals(Inner, Value),
        written_pairs(Features, More, Later)
    ;   { Pairs = [],
          Later = Term
        }
    ).

appended_goals(Later, Front, Structure) -->
    (   { var(Later) }
    ->  [splice(Front, Later, Structure)]
    ;   { Later = rests([Rest|Rests]) }
    ->  [splice(Front, Rest, Longer)],
        appended_goals(rests(Rests), Longer, Structure)
    ;   { Later = [Name:Inner|Features] }
    ->  value_goals(Inner, Value),
        [atom(Name), dict_pairs(One, fs, [Name-Value]), splice(Front, One, Longer)],
        appended_goals(Features, Longer, Structure)
    ;   { Structure = Front }
    ).

%!  expand_clause(+Written, -Clause) is semidet.
%
%   A rule is written as a clause of its symbol, which starts with rule(Number). It becomes one of
%   rule//4, so that the search can choose how to run it.
%
%   The fact entry(Category, Text, Features, Where, Properties) becomes the one that lookup.pl
%   reads. The Text of a FORM entry is `form`. Properties may hold weight(Weight), names(Names) for
%   the entry's variables, and paradigm(Name, Irregular) if Text is a lemma.

expand_clause((Head --> Body), Clause) :-
    compound(Head),
    compound_name_arguments(Head, Symbol, [Up, Syn]),
    subsumes_term((rule(_), _), Body),
    Body = (rule(Number), Steps),
    integer(Number),
    dcg_translate_rule((rule(Symbol, Number, Up, Syn) --> Steps), Clause).
expand_clause(entry(Category, Source, Features, Where, Properties),
              lexical_entry(Key, Category, Text, Names, Structure, Where, Weight)) :-
    value_goals(Features, Structure, Conses, []),
    open_tails(Conses),
    entry_property(names(Names), Properties, []),
    entry_property(weight(Weight), Properties, 100),
    prolog_load_context(module, Module),
    Module:head_attribute(Attribute),
    (   Source == form
    ->  Written = form,
        Key = "FORM"
    ;   source_template(Source, Written),
        (   get_dict(Attribute, Structure, Key),
            atom(Key)
        ->  true
        ;   Key = []
        )
    ),
    (   memberchk(paradigm(Paradigm, Irregular), Properties)
    ->  ( Written == form -> Lemma = [] ; atom_string(Lemma, Written) ),
        Text = inflected(Lemma, Paradigm, Irregular)
    ;   Text = Written
    ).

open_tails([]).
open_tails([list_cons(Head, Tail, [Head|Tail])|Conses]) :-
    open_tails(Conses).

entry_property(Property, Properties, Default) :-
    (   memberchk(Property, Properties)
    ->  true
    ;   arg(1, Property, Default)
    ).
