:- encoding(utf8).
:- module(elvex_nullable,
          [ grammar_silences/3,         % +Module, +Facts, -Silent
            probe_outcome/6,            % +Facts, +Silent, +Shape, +Kids, +Wild, -Ending
            probed_kid/4,               % +Probe, +Position, +Inherited, -Synthesized
            probed_presence/4           % +Probe, +Position, +Choice, -Bit
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../words/lattice', [empty_word/3]).
:- use_module('../constraints/symbolic_structures', [flat_structure/2]).

/** <module> Which children can ever be without words

A grammar with gaps has a noun phrase that says nothing, and so by its shapes alone a possessor, a
question word and a whole clause that say nothing, anywhere. Trying these would be most of a parse.
So each rule is run once, on a wild `↑`, with that child silent and the others giving anything. If
that fails, so does every real use. A probe that takes long, or is not exact, rules out nothing.

In place of the Use of evaluate_rules.pl, a rule is given probe(Facts-Symbols, Terms, Kids, Others,
Open). Each argument of Kids is unbound, `skipped`, or kid(Choice, Symbol, Words), where Words is
`silent` or `any`, and is Others for those chosen later. Open has the silent calls around this one.
*/

most_probe_inferences(40_000).

%!  grammar_silences(+Module, +Facts, -Silent) is det.
%
%   Silent is silent(Kids, Symbols). Kids has each Rule-Position-Choice that may be present without
%   words, and Symbols are the phrases and categories that may have none.

grammar_silences(Module, Facts, silent(Kids, Symbols)) :-
    Facts:backward_grammar(_, _, Strings, _, _),
    findall(Category,
            ( empty_word(Module, Strings, word(_, _, Category, _, _)),
              \+ Facts:backward_rules(Category, _)
            ),
            Repeated),
    sort(Repeated, Categories),
    silent_symbols(Facts, [], Categories, ByShape),
    findall(Kid,
            ( shaped_kid(Facts, ByShape, Kid, Shape, Given),
              probe_outcome(Facts, silent([], ByShape), Shape, [Given], wild([], _), Ending),
              Ending == failed
            ),
            Never),
    silent_symbols(Facts, Never, Categories, Symbols),
    findall(Kid, ( shaped_kid(Facts, Symbols, Kid, _, _), \+ memberchk(Kid, Never) ), Kids).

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

silent_shape(shape(Rule, _, _, _, Terms), Silent, Never) :-
    forall(member(term(Position, required, Symbols), Terms),
           ( nth1(Choice, Symbols, Symbol),
             memberchk(Symbol, Silent),
             \+ memberchk(Rule-Position-Choice, Never)
           )).

shaped_kid(Facts, Silent, Rule-Position-Choice, Shape, Position-kid(Choice, Symbol, silent)) :-
    Facts:backward_rules(_, Shapes),
    Shape = shape(Rule, _, _, _, Terms),
    member(Shape, Shapes),
    member(term(Position, _, Symbols), Terms),
    nth1(Choice, Symbols, Symbol),
    memberchk(Symbol, Silent).

%!  probe_outcome(+Facts, +Silent, +Shape, +Kids, +Wild, -Ending) is det.
%
%   Runs the rule on Wild, with each Position-Kid of Kids. Ending is `passed`, which leaves Wild
%   with the tests of the first success, `failed` or `unknown`.

probe_outcome(Facts, silent(_, Symbols), shape(Rule, _, _, _, Terms), Kids, Wild, Ending) :-
    new_probe(Facts-Symbols, Terms, any, [], Probe),
    ( Kids = [Position-Kid] -> arg(3, Probe, All), arg(Position, All, Kid) ; true ),
    most_probe_inferences(Most),
    flat_structure(Wild, Inherited),
    (   call_with_inference_limit(probed_rule(Rule, Probe, Inherited, _), Most, Result)
    ->  ( Result == inference_limit_exceeded -> Ending = unknown ; Ending = passed )
    ;   Ending = failed
    ).

new_probe(Grammar, Terms, Others, Open, probe(Grammar, Terms, Kids, Others, Open)) :-
    length(Terms, Count),
    compound_name_arity(Kids, kids, Count).

probed_rule(Rule, Probe, Inherited, Synthesized) :-
    arg(1, Probe, Facts-_),
    (   Facts:backward_inexact(Rule)
    ->  Synthesized = wild([], _)
    ;   Facts:backward_rule(Rule, Probe, Inherited, Synthesized)
    ).

%!  probed_presence(+Probe, +Position, +Choice, -Bit) is nondet.

probed_presence(Probe, Position, Which, Bit) :-
    supposed_kid(Probe, Position, Kid),
    ( Kid = kid(Choice, _, _), ( Which == any ; Which == Choice ) -> Bit = 1 ; Bit = 0 ).

supposed_kid(probe(_-Silent, Terms, Kids, Others, _), Position, Kid) :-
    (   arg(Position, Kids, Kid)
    ->  (   nonvar(Kid)
        ->  true
        ;   memberchk(term(Position, Need, Symbols), Terms),
            (   Need == optional,
                Kid = skipped
            ;   nth1(Choice, Symbols, Symbol),
                ( Others == any -> true ; memberchk(Symbol, Silent) ),
                Kid = kid(Choice, Symbol, Others)
            )
        )
    ;   Kid = skipped
    ).

%!  probed_kid(+Probe, +Position, +Inherited, -Synthesized) is nondet.
%
%   A phrase that calls itself is tried on any `↑` with the features that the two calls share. A
%   shortest derivation of that has no second one inside it.

probed_kid(Probe, Position, Given, Synthesized) :-
    supposed_kid(Probe, Position, Kid),
    Kid = kid(_, Symbol, Words),
    Probe = probe(Grammar, _, _, _, Open),
    Grammar = Facts-_,
    (   Words == silent,
        Facts:backward_rules(Symbol, _)
    ->  flat_structure(Given, Inherited),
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
    Shape = shape(Rule, _, _, _, Terms),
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
