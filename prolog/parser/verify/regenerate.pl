:- module(elvex_regenerate,
          [ input_trial/5               % +Verifier, +Input, +Words, -Breadth, -Texts
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../core/records').
:- use_module('../../forest/counts', [forest_count/2]).
:- use_module('../../generator/generate', [grow_forest/5]).
:- use_module('../../forest/nodes', [forest_root/2]).
:- use_module('../../forest/intersection', [pruned_tree/2, tree_text/4, with_pruned/5]).
:- use_module('../../forest/linearise', [only_text/3]).
:- use_module('../../forest/texts', [forest_text/3]).
:- use_module('../constraints/thresholds').

/** <module> Generating from an input, to see whether it gives some words

A `verifier` has what each such trial needs: the grammar's `module`, the start `symbol`, the
`options` of grow_forest/5, the `style` of word_tags.pl, and a trie of the `trials` so far.
*/

:- record(verifier(module, symbol, options, style, trials)).

%!  input_trial(+Verifier, +Input, +Words, -Breadth, -Texts) is semidet.
%
%   Input generates Words, spaced and tagged as each of Texts. Breadth is its number of texts, or
%   many(Derivations), which the standard order puts above any number.
%
%   An input that the grammar takes for a mistake is no reading. One that reaches a limit might be,
%   so the error is kept in the trie under the key `limit`.

input_trial(Verifier, Input, Words, Breadth, Texts) :-
    Verifier = verifier{trials:Trials},
    (   trie_lookup(Trials, Words-Input, Known)
    ->  true
    ;   (   catch(generated_words(Verifier, Input, Words, Known), elvex2pl(Kind, Where, Message),
                  failed_trial(Trials, elvex2pl(Kind, Where, Message)))
        ->  true
        ;   Known = no
        ),
        trie_insert(Trials, Words-Input, Known)
    ),
    Known = gives(Breadth, Texts).

failed_trial(Trials, Error) :-
    Error = elvex2pl(limit(Name), _, _),
    (   memberchk(Name, [seconds, memory])
    ->  throw(Error)
    ;   \+ trie_lookup(Trials, limit, _),
        trie_insert(Trials, limit, Error),
        fail
    ).

generated_words(verifier{module:Module, symbol:Symbol, options:Options, style:Style}, Input, Words,
                gives(Breadth, Texts)) :-
    grow_forest(Module, Symbol, []-Input, Options, Forest),
    forest_root(Forest, Root),
    threshold(listed_texts, Most),
    Probed is Most + 1,
    ( Style == plain -> Shown = [] ; Shown = [Style] ),
    (   only_text(Forest, Shown, Only)
    ->  All = [Only]
    ;   findall(Text, limit(Probed, forest_text(Forest, Shown, Text)), All)
    ),
    (   length(All, Probed)
    ->  pruned_texts(Forest, Root, Style, Words, Repeated),
        Repeated \== [],
        large_breadth(Forest, Breadth)
    ;   atomics_to_string(Words, Joined),
        text_letters(plain, Joined, Wanted),
        findall(Letters-Text, ( member(Text, All), text_letters(Style, Text, Letters) ), Keyed),
        findall(Text, member(Wanted-Text, Keyed), Repeated),
        sort(1, @<, Keyed, Distinct),
        length(Distinct, Breadth)
    ),
    sort(Repeated, Texts),
    Texts \== [].

%   What is left of a text without its tags and spaces.

text_letters(Style, Text, Letters) :-
    (   Style == plain
    ->  Plain = Text
    ;   split_string(Text, "\uFDD4\uFDD5", "", [_|Parts]),
        words_between_tags(Parts, Words),
        atomics_to_string(Words, Plain)
    ),
    split_string(Plain, " \t\n", "", Pieces),
    atomics_to_string(Pieces, Letters).

words_between_tags([], []).
words_between_tags([Word, _|Parts], [Word|Words]) :-
    words_between_tags(Parts, Words).

pruned_texts(Forest, Root, Style, Words, Texts) :-
    compound_name_arguments(Tape, words, Words),
    threshold(matched_trees, Most),
    findall(Text,
            with_pruned(Forest, Root, words(Tape, closed), Pruned,
                        ( limit(Most, pruned_tree(Pruned, Tree)),
                          tree_text(Tree, Forest, Style, Text)
                        )),
            Texts).

large_breadth(Forest, many(Count)) :-
    catch(forest_count(Forest, Count), elvex2pl(limit(infinite), _, _), Count = endless).
