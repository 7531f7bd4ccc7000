:- encoding(utf8).
:- module(elvex_word_lists,
          [ forest_words//2             % +Forest, ?Synthesized
          ]).
:- use_module(library(lists), [append/3, nth1/3, member/2]).
:- use_module('../forest/intersection', [wildcard_words/3, with_pruned/5]).
:- use_module('../forest/nodes', [forest_node/3, forest_root/2, forest_synthesized/3]).
:- use_module(open_terms, [structure_features/2, unify_features/2]).
:- use_module('../forest/texts', [forest_text/3]).

/** <module> The words of a forest, as a nonterminal */

%!  forest_words(+Forest, ?Synthesized)// is nondet.
%
%   Describes the words of each text, once for each distinct `⇑` that it has.

forest_words(Forest, Synthesized) -->
    { forest_root(Forest, Root),
      (   forest_node(Forest, Root, choice(Ids))
      ->  member(Id, Ids)
      ;   Id = Root
      ),
      forest_synthesized(Forest, Id, _-Structure),
      structure_features(Structure, Found),
      unify_features(Found, Synthesized)
    },
    node_words(Forest, Id).

%!  node_words(+Forest, +Id)// is nondet.
%
%   Describes each distinct list of the words that node Id can say, empty words apart. Words come
%   as strings, and may be given as any atomic text. Whatever is given prunes the forest.

node_words(Forest, Id, List, Rest) :-
    (   var(List)
    ->  listed_words(Forest, Id, Words),
        append(Words, Rest, List)
    ;   is_list(List),
        Rest == []
    ->  fitting_words(Forest, Id, List)
    ;   viable_prefix(Forest, Id, [], List, Words, Rest),
        fitting_words(Forest, Id, Words)
    ).

%   Tags show where each word of a text starts and ends. Texts that differ in their tags or their
%   spaces only are one list of words.

listed_words(Forest, Id, Words) :-
    trie_new(Seen),
    forest_text(Forest, [node(Id), tags([])], Tagged),
    split_string(Tagged, "\uFDD4\uFDD5", "", [_|Pieces]),
    untagged_words(Pieces, Words),
    variant_sha1(Words, Key),
    trie_insert(Seen, Key).

untagged_words([], []).
untagged_words([Word, _|Pieces], [Word|Words]) :-
    untagged_words(Pieces, Words).

viable_prefix(Forest, Id, Taken, List, Words, Rest) :-
    (   Words = Taken,
        Rest = List
    ;   List = [Word|Others],
        append(Taken, [Word], Longer),
        words_tape(Longer, open, Tape),
        with_pruned(Forest, Id, Tape, _, true),
        viable_prefix(Forest, Id, Longer, Others, Words, Rest)
    ).

fitting_words(Forest, Id, Words) :-
    words_tape(Words, closed, Tape),
    (   nth1(Position, Words, Word),
        var(Word)
    ->  with_pruned(Forest, Id, Tape, Pruned, wildcard_words(Pruned, Position, Texts)),
        member(Word, Texts),
        fitting_words(Forest, Id, Words)
    ;   with_pruned(Forest, Id, Tape, _, true)
    ).

words_tape(Words, Ending, words(Array, Ending)) :-
    findall(Cell, ( member(Word, Words), tape_cell(Word, Cell) ), Cells),
    compound_name_arguments(Array, words, Cells).

tape_cell(Word, Cell) :-
    (   var(Word)
    ->  Cell = wildcard
    ;   atomic(Word)
    ->  atom_string(Word, Cell)
    ;   Cell = no_word
    ).
