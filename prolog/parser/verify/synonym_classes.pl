:- module(elvex_synonym_classes,
          [ synonym_setting/4,          % +Module, +Facts, +Style, -Setting
            class_template/3            % +Setting, +Template, -Classes
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(input_templates, [mapped_choices/3]).
:- use_module('../../lexicon/lookup', [candidate_entry/4]).
:- use_module('../words/form_index', [named_by_entry/2, unheaded_features/4]).

/** <module> Synonyms that a grammar cannot tell apart

Two heads are in one class if they have the same entries in every category, and no rule names
either. If the input has one of them once, and the entries of the text name neither, then exchanging
the two changes nothing in generation. So one trial confirms both, and a sentence of five words with
two heads each takes one trial rather than 32.
*/

:- dynamic head_entries/3.              % Head, Module, Hash

%!  synonym_setting(+Module, +Facts, +Style, -Setting) is det.
%
%   Setting is `none` if post-editing is told the heads.

synonym_setting(Module, Facts, Style, Setting) :-
    (   Style = tags(Names),
        Module:head_attribute(Attribute),
        memberchk(Attribute, Names)
    ->  Setting = none
    ;   Setting = synonyms(Module, Facts)
    ).

%!  class_template(+Setting, +Template, -Classes) is multi.
%
%   The templates Classes share out the inputs of Template. Those of one differ only within classes.

class_template(Setting, Template, Classes) :-
    mapped_choices(synonym_class(Setting, Template), Template, Classes).

synonym_class(Setting, Template, Heads, one_of(Classes)) :-
    findall(Key-Head, ( member(Head, Heads), class_key(Setting, Template, Head, Key) ), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Unordered),
    sort(2, @<, Unordered, Groups),
    member(_-Classes, Groups).

class_key(Setting, Template, Head, Key) :-
    (   Setting = synonyms(Module, Facts),
        \+ Facts:backward_atom(Head),
        \+ named_by_entry(Head, Module),
        occurrences_of_var(Head, Template, 1)
    ->  entries_hash(Module, Facts, Head, Key)
    ;   Key = alone(Head)
    ).

entries_hash(Module, Facts, Head, Hash) :-
    (   head_entries(Head, Module, Known)
    ->  Hash = Known
    ;   Facts:backward_grammar(Symbols, _, _, _, _),
        Module:head_attribute(Attribute),
        dict_pairs(Request, fs, [Attribute-Head]),
        findall(entry(Category, Text, Names, Features, Weight),
                ( member(Category, Symbols),
                  \+ Facts:backward_rules(Category, _),
                  candidate_entry(Module, Category, Request,
                                  entry(Text, Names, Own, _, Weight)),
                  unheaded_features(Module, Head, Own, Features)
                ),
                Entries),
        variant_sha1(Entries, Hash),
        assertz(head_entries(Head, Module, Hash))
    ).
