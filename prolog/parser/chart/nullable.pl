:- encoding(utf8).
:- module(elvex_nullable,
          [ nullable_daughters/3,       % +Module, +Facts, -Silent
            probe_outcome/6,            % +Facts, +Silent, +Shape, +Daughters, +Wild, -Ending
            probed_daughter/4,          % +Probe, +Position, +Inherited, -Synthesized
            probed_presence/4           % +Probe, +Position, +Choice, -Bit
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../../core/records').
:- use_module('../words/lattice', [empty_word/3]).
:- use_module('../constraints/blanks', [without_blanks/3]).
:- use_module('../constraints/symbolic_structures', [flat_structure/2]).
:- use_module('../constraints/thresholds').
:- use_module('../compiler/goal_ordering', []).

/** <module> Which daughters are nullable: can ever be silent, that is, without words

A grammar with gaps has a silent noun phrase. If statements are ignored, a possessor, a question
word and a whole clause can then be silent anywhere, and trying these would be most of a parse. So
each rule is probed: run once on a wild `↑`, with that daughter silent and the others giving
anything. If that fails, so does every real use. A probe that is long or inexact rules out nothing.

The rule's clause is then given a `probe` in place of a `use`:

  - `grammar` is Facts-Symbols, with the symbols that may be silent, and `terms` are the rule's;
  - each argument of `daughters` is unbound, `skipped`, or daughter(Choice, Symbol, Words), where
    Words is `silent` or `any`. One that is bound later gets `others` for its Words;
  - `open` has the silent calls around this one.
*/

:- record(probe(grammar, terms, daughters, others, open)).

%!  nullable_daughters(+Module, +Facts, -Silent) is det.
%
%   Silent is silent(Daughters, Symbols). Daughters has each Rule-Position-Choice that may be
%   present without words, and Symbols are the phrases and categories that may have none.

nullable_daughters(Module, Facts, silent(Daughters, Symbols)) :-
    Facts:backward_grammar(_, _, Strings, _, _),
    findall(Category,
            ( empty_word(Module, Strings, word{category:Category}),
              \+ Facts:backward_rules(Category, _)
            ),
            Repeated),
    sort(Repeated, Categories),
    silent_symbols(Facts, [], Categories, ByShape),
    findall(Daughter,
            ( shaped_daughter(Facts, ByShape, Daughter, Shape, Given),
              probe_outcome(Facts, silent([], ByShape), Shape, [Given], wild([], _), Ending),
              Ending == failed
            ),
            Never),
    silent_symbols(Facts, Never, Categories, Symbols),
    findall(Daughter, ( shaped_daughter(Facts, Symbols, Daughter, _, _),
                        \+ memberchk(Daughter, Never) ), Daughters).

silent_symbols(Facts, Never, Known, Symbols) :-
    findall(Symbol,
            ( Facts:backward_rules(Symbol, Shapes),
              \+ memberchk(Symbol, Known),
              once(( member(Shape, Shapes), silent_shape(Shape, Known, Never) ))
            ),
            All, Known),
    (   All == Known
    ->  Symbols = Known
    ;   silent_symbols(Facts, Never, All, Symbols)
    ).

silent_shape(shape{rule:Rule, terms:Terms}, Silent, Never) :-
    forall(member(term(Position, required, Symbols), Terms),
           ( nth1(Choice, Symbols, Symbol),
             memberchk(Symbol, Silent),
             \+ memberchk(Rule-Position-Choice, Never)
           )).

shaped_daughter(Facts, Silent, Rule-Position-Choice, Shape,
                Position-daughter(Choice, Symbol, silent)) :-
    Facts:backward_rules(_, Shapes),
    Shape = shape{rule:Rule, terms:Terms},
    member(Shape, Shapes),
    member(term(Position, _, Symbols), Terms),
    nth1(Choice, Symbols, Symbol),
    memberchk(Symbol, Silent).

%!  probe_outcome(+Facts, +Silent, +Shape, +Daughters, +Wild, -Ending) is det.
%
%   Runs the rule on Wild, with each Position-Daughter of Daughters. Ending is `passed`, which
%   leaves Wild with the tests of the first success, `failed` or `unknown`.

probe_outcome(Facts, silent(_, Symbols), shape{rule:Rule, terms:Terms}, Daughters, Wild, Ending) :-
    new_probe(Facts-Symbols, Terms, any, [], Probe),
    (   Daughters = [Position-Daughter]
    ->  Probe = probe{daughters:All}, arg(Position, All, Daughter)
    ;   true
    ),
    threshold(probe_inferences, Most),
    flat_structure(Wild, Inherited),
    (   call_with_inference_limit(probed_rule(Rule, Probe, Inherited, _), Most, Result)
    ->  ( Result == inference_limit_exceeded -> Ending = unknown ; Ending = passed )
    ;   Ending = failed
    ).

new_probe(Grammar, Terms, Others, Open, probe{grammar:Grammar, terms:Terms, daughters:Daughters,
                                              others:Others, open:Open}) :-
    length(Terms, Count),
    compound_name_arity(Daughters, daughters, Count).

probed_rule(Rule, Probe, Inherited, Synthesized) :-
    Probe = probe{grammar:Facts-_},
    (   Facts:backward_inexact(Rule)
    ->  Synthesized = wild([], _)
    ;   Facts:backward_rule(Rule, Probe, Inherited, Synthesized)
    ).

%!  probed_presence(+Probe, +Position, +Choice, -Bit) is nondet.

probed_presence(Probe, Position, Which, Bit) :-
    supposed_daughter(Probe, Position, Daughter),
    ( Daughter = daughter(Choice, _, _), ( Which == any ; Which == Choice ) -> Bit = 1 ; Bit = 0 ).

supposed_daughter(probe{grammar:_-Silent, terms:Terms, daughters:Daughters, others:Others},
                  Position, Daughter) :-
    (   arg(Position, Daughters, Daughter)
    ->  (   nonvar(Daughter)
        ->  true
        ;   memberchk(term(Position, Need, Symbols), Terms),
            (   Need == optional,
                Daughter = skipped
            ;   nth1(Choice, Symbols, Symbol),
                ( Others == any -> true ; memberchk(Symbol, Silent) ),
                Daughter = daughter(Choice, Symbol, Others)
            )
        )
    ;   Daughter = skipped
    ).

%!  probed_daughter(+Probe, +Position, +Inherited, -Synthesized) is nondet.
%
%   A phrase that calls itself is tried on any `↑` with the features that the two calls share. A
%   shortest derivation of that has no second one inside it.

probed_daughter(Probe, Position, Given, Synthesized) :-
    supposed_daughter(Probe, Position, Daughter),
    Daughter = daughter(_, Symbol, Words),
    Probe = probe{grammar:Grammar, open:Open},
    Grammar = Facts-_,
    (   Words == silent,
        Facts:backward_rules(Symbol, _)
    ->  flat_structure(Given, Structure),
        without_blanks(all, Structure, Inherited),
        Inherited = fs(Own, _, _),
        \+ ( member(general(Symbol, Fewer), Open),
             shared_features(Fewer, Own, Same),
             Same == Fewer
           ),
        (   memberchk(call(Symbol, Earlier), Open)
        ->  dict_pairs(Earlier, _, Pairs),
            shared_features(Pairs, Own, Shared),
            dict_pairs(Dict, fs, Shared),
            \+ \+ silent_phrase(Grammar, Symbol, [general(Symbol, Shared)|Open],
                                fs(Dict, wild([], _), wild([], _)), _),
            Synthesized = wild([], _)
        ;   silent_phrase(Grammar, Symbol, [call(Symbol, Own)|Open], Inherited, Synthesized)
        )
    ;   Synthesized = wild([], _)
    ).

silent_phrase(Grammar, Symbol, Open, Inherited, Synthesized) :-
    Grammar = Facts-Silent,
    Facts:backward_rules(Symbol, Shapes),
    member(Shape, Shapes),
    silent_shape(Shape, Silent, []),
    Shape = shape{rule:Rule, terms:Terms},
    new_probe(Grammar, Terms, silent, Open, Probe),
    probed_rule(Rule, Probe, Inherited, Synthesized).

shared_features([], _, []).
shared_features([Name-Value|Pairs], Dict, Shared) :-
    (   get_dict(Name, Dict, Other),
        Other == Value
    ->  Shared = [Name-Value|More]
    ;   Shared = More
    ),
    shared_features(Pairs, Dict, More).
