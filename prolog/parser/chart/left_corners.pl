:- module(elvex_left_corners,
          [ prepared_shape/4,           % +Module, +Facts, +Silent, -Shape
            narrowed_shape/2,           % +Facts, -Rule
            rule_corner/3,              % +Facts, -Start, -Corner
            silent_rules/4              % +Facts, -Phrase, -Options, -Rules
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/3, select/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../core/records').
:- use_module(rule_filters, [grouped_splits/4]).
:- use_module(split_points, [silent_split/3]).
:- use_module('../compiler/goal_ordering', [asked_heads/5, called_by_features/3]).
:- use_module('../constraints/thresholds').

/** <module> The shapes of the rules, as the chart reads them */

%!  prepared_shape(+Module, +Facts, +Silent, -Shape) is nondet.
%
%   Shape is backward_shape(Rule, Spacing, Order, Terms), with a term(Position, Symbols, Usual, All)
%   for each term. A category that is always asked for the same heads is Category-Heads. All has the
%   ways in which the term can be without words, as in split_points.pl. Usual leaves out an optional
%   phrase that is present and silent.

prepared_shape(Module, Facts, silent(Silent, _), backward_shape(Rule, Spacing, Order, Terms)) :-
    Facts:backward_rules(_, Shapes),
    member(shape{rule:Rule, spacing:Spacing, order:Order, terms:Written}, Shapes),
    findall(term(Position, Sought, Usual, All),
            ( member(term(Position, Need, Symbols), Written),
              sought_symbols(Module, Facts, Rule, Position, Symbols, Sought),
              findall(daughter(Choice, Symbol, 0, 0),
                      ( nth1(Choice, Symbols, Symbol), memberchk(Rule-Position-Choice, Silent) ),
                      Daughters),
              (   Need == optional
              ->  All = [skipped|Daughters],
                  findall(Daughter,
                          ( member(Daughter, All),
                            \+ ( Daughter = daughter(_, Phrase, _, _),
                                 Facts:backward_rules(Phrase, _) )
                          ),
                          Usual)
              ;   All = Daughters,
                  Usual = Daughters
              )
            ),
            Terms).

sought_symbols(Module, Facts, Rule, Position, Symbols, Sought) :-
    (   asked_heads(Module, Facts, Rule, Position, Heads)
    ->  findall(Name,
                ( member(Symbol, Symbols),
                  ( Facts:backward_rules(Symbol, _) -> Name = Symbol ; Name = Symbol-Heads )
                ),
                Sought)
    ;   Sought = Symbols
    ).

%!  narrowed_shape(+Facts, -Rule) is nondet.
%
%   An input with fewer features may need one of the ways that Usual leaves out. A phrase that
%   repeats itself without words only walks down a list, which fewer features make no longer.

narrowed_shape(Facts, Rule) :-
    Facts:backward_shape(Rule, _, _, Terms),
    once(( member(term(Position, _, Usual, All), Terms),
           member(daughter(_, Phrase, _, _), All),
           \+ memberchk(daughter(_, Phrase, _, _), Usual),
           \+ ( Facts:backward_rules(Phrase, Own), memberchk(shape{rule:Rule}, Own) ),
           \+ called_by_features(Facts, Rule, Position)
         )).

%!  rule_corner(+Facts, -Start, -Corner) is nondet.
%
%   The words of a rule may start with those of Start, a Symbol-Heads or Symbol-any. Corner is
%   corner(Phrase, Rule, Weight, Spacing, Others). Others is the list of the terms that follow, or
%   any_order(List), each as part(Symbols, Silent), where Silent says if it can do without words.

rule_corner(Facts, First-Heads, corner(Phrase, Rule, Weight, Spacing, Others)) :-
    Facts:backward_rules(Phrase, Shapes),
    member(shape{rule:Rule, weight:Weight, spacing:Spacing, order:Order}, Shapes),
    Facts:backward_shape(Rule, _, _, Terms),
    findall(part(Symbols, Silent),
            ( member(term(_, Symbols, _, All), Terms),
              ( All == [] -> Silent = false ; Silent = true )
            ),
            Parts),
    (   Order == written
    ->  append(Before, [part(Firsts, _)|Others], Parts),
        \+ memberchk(part(_, false), Before)
    ;   select(part(Firsts, _), Parts, Unplaced),
        Others = any_order(Unplaced)
    ),
    member(Sought, Firsts),
    ( Sought = First-Heads -> true ; First = Sought, Heads = any ).

%!  silent_rules(+Facts, -Phrase, -Options, -Rules) is nondet.
%
%   Rules can give no words. They and Options are as in recogniser.pl.

silent_rules(Facts, Symbol, Options, Rules) :-
    Facts:backward_rules(Symbol, Shapes),
    member(Options, [worded, any]),
    threshold(silent_splits, Most),
    TooMany is Most + 1,
    findall(charted(Rule, Weight, Groups),
            ( member(shape{rule:Rule, weight:Weight}, Shapes),
              Facts:backward_shape(Rule, _, _, Terms),
              \+ memberchk(term(_, _, _, []), Terms),
              findall(Split, limit(TooMany, silent_split(Terms, Options, Split)), Splits),
              (   length(Splits, TooMany)
              ->  Groups = unknown
              ;   grouped_splits(Facts, Rule, Splits, Groups)
              )
            ),
            Rules).
