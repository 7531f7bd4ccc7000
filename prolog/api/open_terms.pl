:- module(elvex_open_terms,
          [ features_structure/3,       % @Features, -Structure, -Unknowns
            structure_features/2,       % +Structure, -Features
            unify_features/2,           % ?Left, ?Right
            feature_value/3             % +Features, ?Path, ?Value
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../values/value_text', [value_text/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../values/feature_structures',
              [atoms_overlap/2, pairs_structure/2, structure_pairs/2]).
:- use_module('../values/packed_lists', [unpack_value/2]).

/** <module> Features as a Prolog user writes and reads them

| Elvex           | Open term                                      |
|-----------------|------------------------------------------------|
| `[f:a, g:b]`    | `[f:a, g:b]` or `[g:b, f:a|_]`                 |
| `[]`            | `[]`                                           |
| `<a, b>`, `<>`  | `[a, b]`, list([])                             |
| `a|b`           | set([a, b])                                    |
| `NIL`, `_`      | `'NIL'`, any(_)                                |
| `"text"`, `2.5` | a string, in which `$` is plain text; a number |
*/

%!  features_structure(@Features, -Structure, -Unknowns) is det.
%
%   Structure is the runtime's form of Features, and shares its unbound values. Unknowns has a
%   Key-Variable for each of these: Key is its attribute, or item(Attribute) inside a list.
%   Malformed Features are a mistake.

features_structure(Features, Structure, Unknowns) :-
    (   cyclic_term(Features)
    ->  mistake(none, "features cannot contain themselves", [])
    ;   given_structure(Features, Structure, Unknowns, [])
    ).

given_structure(Features, Structure) -->
    given_pairs(Features, Pairs),
    { pairs_structure(Pairs, Structure) }.

given_pairs(Features, Pairs) -->
    (   { var(Features) ; Features == [] }
    ->  { Pairs = [] }
    ;   { Features = [Feature|Others] }
    ->  { given_feature(Feature, Name, Term),
          Pairs = [Name-Value|More]
        },
        given_value(Term, Name, Value),
        given_pairs(Others, More)
    ;   { malformed("features are a list of Name:Value, such as ['HEAD':dog]", Features) }
    ).

given_feature(Feature, Name, Term) :-
    (   \+ subsumes_term(_:_, Feature)
    ->  malformed("a feature is Name:Value", Feature)
    ;   Feature = Name:Term,
        (   var(Name)
        ->  malformed("an attribute is an atom, so one in capitals needs quotes, as in 'HEAD'",
                      Feature)
        ;   atom(Name),
            Name \== '$under'
        ->  true
        ;   malformed("an attribute is an atom", Name)
        )
    ).

given_value(Term, Key, Value) -->
    (   { var(Term) }
    ->  { Value = Term },
        [Key-Term]
    ;   { written_structure(Term) }
    ->  given_structure(Term, Value)
    ;   { Term = [_|_], Items = Term ; Term = list(Items) }
    ->  { Key = item(_) -> ItemKey = Key ; ItemKey = item(Key) },
        given_items(Items, ItemKey, Value)
    ;   { given_constant(Term, Value) }
    ->  []
    ;   { malformed("a value is an atom, a number, a string, set(Atoms), a list or features",
                    Term)
        }
    ).

given_items(Items, Key, Values) -->
    (   { Items == [] }
    ->  { Values = [] }
    ;   { nonvar(Items),
          Items = [Item|Others]
        }
    ->  { Values = [Value|More] },
        given_value(Item, Key, Value),
        given_items(Others, Key, More)
    ;   { malformed("a list of values ends with []", Items) }
    ).

given_constant(Term, Value) :-
    (   number(Term)
    ->  (   integer(Term)
        ->  Value = Term
        ;   float(Term),
            float_class(Term, Class),
            memberchk(Class, [nan, infinite])
        ->  Value = Term
        ;   Term =:= truncate(Term)
        ->  Value is truncate(Term)
        ;   Value is float(Term)
        )
    ;   ( atom(Term) ; string(Term) )
    ->  Value = Term
    ;   Term = any(_)
    ->  Value = any(_)
    ;   Term = set(Atoms),
        is_list(Atoms),
        forall(member(Atom, Atoms), atom(Atom)),
        sort(Atoms, Sorted),
        (   Sorted = [Only]
        ->  Value = Only
        ;   Sorted \== [],
            Value = set(Sorted)
        )
    ).

written_structure(Term) :-
    (   Term == []
    ->  true
    ;   Term = [First|_],
        nonvar(First),
        First = _:_
    ).

malformed(Expected, Found) :-
    copy_term(Found, Shown, _),
    numbervars(Shown, 0, _, [singletons(true)]),
    mistake(none, "malformed features: ~w; found ~W",
            [Expected, Shown, [quoted(true), numbervars(true), max_depth(8)]]).

%!  structure_features(+Structure, -Features) is det.
%
%   Features is a fresh open term for the runtime's Structure: the head first, then by name.

structure_features(Structure, Features) :-
    (   is_dict(Structure)
    ->  unpack_value(Structure, Unpacked),
        copy_term(Unpacked, Copy),
        shown_value(Copy, Shown)
    ;   Shown = []
    ),
    Features = Shown.

shown_value(Value, Term) :-
    (   var(Value)
    ->  Term = Value
    ;   is_dict(Value)
    ->  structure_pairs(Value, Pairs),
        shown_features(Pairs, Heads, Others, Others, Tail),
        (   Pairs == []
        ->  Tail = []
        ;   true
        ),
        Term = Heads
    ;   Value == []
    ->  Term = list([])
    ;   Value = [_|_]
    ->  shown_items(Value, Term)
    ;   string(Value)
    ->  value_text(Value, Term)
    ;   Value == '$false'
    ->  Term = 'FALSE'
    ;   Term = Value
    ).

shown_features([], Heads, Heads, Others, Others).
shown_features([Name-Value|Pairs], Heads0, Heads, Others0, Others) :-
    shown_value(Value, Term),
    (   memberchk(Name, ['HEAD', 'PRED'])
    ->  Heads0 = [Name:Term|Heads1],
        shown_features(Pairs, Heads1, Heads, Others0, Others)
    ;   Others0 = [Name:Term|Others1],
        shown_features(Pairs, Heads0, Heads, Others1, Others)
    ).

shown_items(Values, Terms) :-
    (   nonvar(Values),
        Values = [Value|Others]
    ->  shown_value(Value, Term),
        Terms = [Term|More],
        shown_items(Others, More)
    ;   Terms = Values
    ).

%!  unify_features(?Left, ?Right) is semidet.
%
%   Unifies two open terms, whatever the order of their features. An open tail receives the
%   features that only the other side has; a list without one stays as it is. Sets need only
%   overlap.

unify_features(Left, Right) :-
    (   ( var(Left) ; var(Right) )
    ->  unify_with_occurs_check(Left, Right)
    ;   unify_structures(Left, Right)
    ).

unify_structures(Left, Right) :-
    listed_features(Left, Lefts, LeftTail),
    listed_features(Right, Rights, RightTail),
    unshared_features(Lefts, Rights, OnlyLeft, OnlyRight),
    extend_features(Left, LeftTail, OnlyRight, Tail),
    extend_features(Right, RightTail, OnlyLeft, Tail).

%   A tail that the other side shares may be bound by now, and is then unified in its turn.

extend_features(Features, Tail, Missing, NewTail) :-
    (   var(Tail)
    ->  append(Missing, NewTail, Extension),
        unify_with_occurs_check(Tail, Extension)
    ;   ( Tail == [] ; Missing == [] )
    ->  true
    ;   unify_structures(Features, Missing)
    ).

listed_features(Features, Listed, Tail) :-
    (   ( var(Features) ; Features == [] )
    ->  Listed = [],
        Tail = Features
    ;   Features = [Feature|Others]
    ->  given_feature(Feature, _, _),
        Listed = [Feature|More],
        listed_features(Others, More, Tail)
    ;   malformed("features are a list of Name:Value, such as ['HEAD':dog]", Features)
    ).

unshared_features([], Rights, [], Rights).
unshared_features([Name:Value|Lefts], Rights0, OnlyLeft, OnlyRight) :-
    (   append(Before, [Name:Other|After], Rights0)
    ->  unify_terms(Value, Other),
        append(Before, After, Rights),
        OnlyLeft = More
    ;   Rights = Rights0,
        OnlyLeft = [Name:Value|More]
    ),
    unshared_features(Lefts, Rights, More, OnlyRight).

unify_terms(Left, Right) :-
    (   ( var(Left) ; var(Right) )
    ->  unify_with_occurs_check(Left, Right)
    ;   ( Left = any(_) ; Right = any(_) )
    ->  true
    ;   written_structure(Left),
        written_structure(Right)
    ->  unify_structures(Left, Right)
    ;   Left = [LeftItem|LeftItems],
        Right = [RightItem|RightItems]
    ->  \+ written_structure(Left),
        \+ written_structure(Right),
        unify_terms(LeftItem, RightItem),
        unify_terms(LeftItems, RightItems)
    ;   number(Left),
        number(Right)
    ->  Left =:= Right
    ;   Left = Right
    ->  true
    ;   atoms_overlap(Left, Right)
    ).

%!  feature_value(+Features, ?Path, ?Value) is nondet.
%
%   Features has Value at Path, an attribute or a list of attributes. Nothing is added to an open
%   tail. An unbound Path ranges over the outermost attributes.

feature_value(Features, Path, Value) :-
    listed_features(Features, Listed, _),
    (   var(Path)
    ->  member(Path:Found, Listed),
        unify_terms(Found, Value)
    ;   Path = [Name|Names]
    ->  (   Names == []
        ->  feature_value(Listed, Name, Value)
        ;   feature_value(Listed, Name, Inner),
            nonvar(Inner),
            written_structure(Inner),
            feature_value(Inner, Names, Value)
        )
    ;   memberchk(Path:Found, Listed),
        unify_terms(Found, Value)
    ).
