:- module(elvex_lemmas,
          [ supplied_lemma/5            % +Module, +Text, -Category, -Lemma, -Entry
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../lexicon/inflection', [inflected_entry/6, paradigm_lineage/3, word_matches/3]).

/** <module> The lemmas from which a FORM entry may have made a word

This is inflection.pl read backwards. It only proposes lemmas, and inflecting them decides.
*/

%!  supplied_lemma(+Module, +Text, -Category, -Lemma, -Entry) is nondet.
%
%   A FORM entry with a paradigm gives Entry, as in lookup.pl, with this Text for the string Lemma.
%   Lemma is `unknown`, and Entry has only the word's own features, if the paradigm may have made
%   Text without keeping all of the lemma in it.

supplied_lemma(Module, Text, Category, Lemma, Entry) :-
    Inflected = inflected([], Paradigm, Irregular),
    Module:lexical_entry("FORM", Category, Inflected, Names, Own, Where, Weight),
    Word = entry(Inflected, Names, Own, Where, Weight),
    findall(Guess, guessed_lemma(Module, Paradigm, Irregular, Text, Guess), Repeated),
    sort(Repeated, Lemmas),
    member(Lemma, Lemmas),
    Entry = entry(Text, _, _, _, _),
    (   Lemma == unknown
    ->  Entry = entry(Text, Names, Own, Where, Weight)
    ;   catch(inflected_entry(Module, Category, fs{'FORM':Lemma}, fs{}, Word, Entry),
              elvex2pl(mistake, _, _),
              fail)
    ).

guessed_lemma(Module, Named, Irregular, Text, Lemma) :-
    Module:longest_form(Longest),
    string_length(Text, Length),
    Length =< Longest,
    choosable_paradigm(Module, Named, Paradigm, Table),
    paradigm_lineage(Module, Paradigm, Lineage),
    unknown_variables([none-Irregular|Lineage], Whole, Variables, Patterns),
    Module:paradigm_cell(Table, Formula, _, _),
    formula_source(Formula, Module, Variables, Text),
    (   nonvar(Whole)
    ->  Lemma = Whole
    ;   member(Bindings, Patterns),
        pattern_text(Bindings, Built)
    *-> Lemma = Built
    ;   Lemma = unknown
    ).

choosable_paradigm(Module, Named, Paradigm, Table) :-
    (   Paradigm = Named,
        Module:paradigm(Named, _, _, _, Table)
    ;   Module:paradigm(Subclass, Named, [_|_], _, _),
        choosable_paradigm(Module, Subclass, Paradigm, Table)
    ).

%   A variable is Name-defined(Formula, Text) or Name-matched(Shape, Text), with Text yet unknown.

unknown_variables([], Lemma, [lemma-matched(stretch(_), Lemma)], []).
unknown_variables([Pattern-Definitions|Lineage], Lemma, Variables, Patterns0) :-
    findall(Name-defined(Formula, _), member(Name-Formula, Definitions), Variables, Others),
    (   Pattern == none
    ->  Patterns0 = Patterns,
        Others = Inherited
    ;   pattern_variables(Pattern, Bindings),
        Patterns0 = [Bindings|Patterns],
        append(Bindings, Inherited, Others)
    ),
    unknown_variables(Lineage, Lemma, Inherited, Patterns).

pattern_variables(Pattern, Bindings) :-
    findall(Name-matched(Shape, _), member(Name-Shape, Pattern), Bindings).

%   The parts are taken from the right, where a wrong ending fails at once.

formula_source([Part|Parts], Module, Variables, Text) :-
    parts_source(Parts, Module, Variables, Text, Front),
    part_source(Part, Module, Variables, Front).

parts_source([], _, _, Text, Text).
parts_source([Part|Parts], Module, Variables, Text, Front) :-
    parts_source(Parts, Module, Variables, Text, Longer),
    ( string(Part) -> Piece = Part ; true ),
    string_concat(Front, Piece, Longer),
    part_source(Part, Module, Variables, Piece).

part_source(Part, Module, Variables, Text) :-
    (   string(Part)
    ->  Part == Text
    ;   Part = respelt(Spelling, Formula)
    ->  Module:spelling_case(Spelling, Pattern, Result),
        pattern_variables(Pattern, Bindings),
        formula_source(Result, Module, Bindings, Text),
        (   pattern_text(Bindings, Given)
        *-> formula_source(Formula, Module, Variables, Given)
        ;   true
        )
    ;   memberchk(Part-Variable, Variables),
        arg(2, Variable, Known),
        (   nonvar(Known)
        ->  Known == Text
        ;   Known = Text,
            variable_source(Variable, Module, Variables)
        )
    ).

variable_source(defined(Formula, Text), Module, Variables) :-
    formula_source(Formula, Module, Variables, Text).
variable_source(matched(Shape, Text), _, _) :-
    (   Shape = stretch(_)
    ->  true
    ;   word_matches([[]-Shape], Text, _)
    ).

%   Fails if a stretch or a run of the pattern has left no trace.

pattern_text(Bindings, Text) :-
    \+ ( member(_-matched(Shape, Piece), Bindings), var(Piece), Shape \= among(_) ),
    segment_texts(Bindings, Pieces),
    atomics_to_string(Pieces, Text).

segment_texts([], []).
segment_texts([_-matched(Shape, Known)|Bindings], [Piece|Pieces]) :-
    (   nonvar(Known)
    ->  Piece = Known
    ;   Shape = among(Strings),
        member(Piece, Strings)
    ),
    segment_texts(Bindings, Pieces).
