:- module(elvex_split_points,
          [ charted_splits/6,           % +Search, +Charted, +From, +To, +Inherited, -Splits
            silent_split/3,             % +Terms, +Options, -Split
            furthest_word/3             % +Backbone, +Symbol, -Position
          ]).
:- use_module(library(lists), [max_list/2, member/2, select/3]).
:- use_module('../../core/records').
:- use_module(recogniser).
:- use_module(rule_filters, [grouped_splits/4, possible_splits/3]).
:- use_module('../compiler/goal_ordering', []).
:- set_prolog_flag(optimise, true).

/** <module> Going down the chart: the places of a rule's children

A split has an argument for each term of the rule: `skipped`, or daughter(Choice, Symbol, From, To).
*/

%!  charted_splits(+Search, +Charted, +From, +To, +Inherited, -Splits) is semidet.
%
%   Splits are those that Inherited allows, of a rule that backbone_rules/5 listed.

charted_splits(Search, Charted, From, To, Inherited, Splits) :-
    Charted = charted{rule:Rule, groups:Known},
    (   Known == unknown
    ->  get_dict(backbone, Search, Backbone),
        Backbone = backbone{facts:Facts},
        rule_splits(Backbone, Rule, From, To, All),
        grouped_splits(Facts, Rule, All, Groups),
        nb_set_field(Charted, charted{groups:Groups})
    ;   Groups = Known
    ),
    (   Groups = groups([], [[]-Only])
    ->  Only \== [],
        Splits = Only
    ;   possible_splits(Groups, Inherited, Splits)
    ).

rule_splits(Backbone, Rule, From, To, Splits) :-
    Backbone = backbone{facts:Facts, options:Options},
    Facts:backward_shape(Rule, Spacing, Order, Terms),
    open_positions(Spacing, Backbone, From, Open),
    blank_split(Terms, Split),
    Span = span(Backbone, Options, Open, To, Split),
    (   Order == written
    ->  findall(Split, written_split(Terms, From, Span), Splits)
    ;   findall(Split, any_order_split(Terms, From, Span), Splits)
    ).

%!  silent_split(+Terms, +Options, -Split) is nondet.

silent_split(Terms, Options, Split) :-
    blank_split(Terms, Split),
    written_split(Terms, 0, span(none, Options, 0, 0, Split)).

blank_split(Terms, Split) :-
    length(Terms, Count),
    compound_name_arity(Split, split, Count).

written_split([], To, span(_, _, _, To, _)).
written_split([term(Position, Symbols, Usual, All)|Terms], From, Span) :-
    Span = span(_, Options, _, To, Split),
    (   ( Terms \== [] -> true ; From == To ),
        ( Options == worded -> Silent = Usual ; Silent = All ),
        ( Silent = [Only] -> Daughter = Only ; Silent \== [], member(Daughter, Silent) ),
        Middle = From
    ;   From < To,
        worded_daughter(Symbols, 1, From, Span, Terms, Daughter),
        Daughter = daughter{to:Middle}
    ),
    arg(Position, Split, Daughter),
    written_split(Terms, Middle, Span).

any_order_split(Terms, From, Span) :-
    Span = span(_, _, _, To, Split),
    (   From == To
    ->  written_split(Terms, To, Span)
    ;   select(term(Position, Symbols, _, _), Terms, Left),
        worded_daughter(Symbols, 1, From, Span, Left, Daughter),
        arg(Position, Split, Daughter),
        Daughter = daughter{to:Middle},
        any_order_split(Left, Middle, Span)
    ).

worded_daughter([Sought|Symbols], Choice, From, Span, Later, Daughter) :-
    (   Span = span(Backbone, _, Open, To, _),
        backbone_ends(Backbone, Sought, From, Ends),
        ( Sought = Symbol-_ -> true ; Symbol = Sought ),
        (   Later == []
        ->  getbit(Ends, To) =:= 1,
            Middle = To
        ;   Inside is Ends /\ ((Open /\ ((1 << To) - 1)) \/ 1 << To),
            set_bit(Inside, Middle)
        ),
        Daughter = daughter(Choice, Symbol, From, Middle)
    ;   Symbols \== [],
        Next is Choice + 1,
        worded_daughter(Symbols, Next, From, Span, Later, Daughter)
    ).

%!  furthest_word(+Backbone, +Symbol, -Position) is det.
%
%   Position is the furthest end of any words that a rule waits for, when Symbol is sought at 0.

furthest_word(Backbone, Symbol, Position) :-
    setup_call_cleanup(
        trie_new(Seen),
        findall(End, awaited_end(symbol(Symbol, 0), Backbone, Seen, End), Ends),
        trie_destroy(Seen)),
    max_list([0|Ends], Position).

awaited_end(Item, Backbone, Seen, End) :-
    trie_insert(Seen, Item),
    (   Item = symbol(Symbol, From),
        backbone_ends(Backbone, Symbol, From, Ends),
        End is msb(Ends)
    ;   awaited_item(Item, Backbone, Next),
        awaited_end(Next, Backbone, Seen, End)
    ).

awaited_item(symbol(Symbol, From), Backbone, terms(Terms, Spacing, Order, From, From)) :-
    Backbone = backbone{facts:Facts, min_weight:MinWeight},
    Facts:backward_rules(Symbol, Shapes),
    member(shape{rule:Rule, weight:Weight}, Shapes),
    Weight >= MinWeight,
    Facts:backward_shape(Rule, Spacing, Order, Terms).
awaited_item(terms(Terms, Spacing, Order, Start, From), Backbone, Item) :-
    ( Order == written -> Terms = [Term|Left] ; select(Term, Terms, Left) ),
    Term = term(_, Symbols, _, Silent),
    (   Order == written,
        Silent \== [],
        Item = terms(Left, Spacing, Order, Start, From)
    ;   open_positions(Spacing, Backbone, Start, Open),
        (Open >> From) /\ 1 =:= 1,
        member(Symbol, Symbols),
        (   Item = symbol(Symbol, From)
        ;   backbone_ends(Backbone, Symbol, From, Ends),
            set_bit(Ends, To),
            Item = terms(Left, Spacing, Order, Start, To)
        )
    ).
