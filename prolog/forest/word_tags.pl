:- module(elvex_word_tags,
          [ word_style/2,               % +Options, -Style
            word_tag/4,                 % +Style, +Forest, +Id, -Tag
            tagged_word/3               % +Tag, +Text, -Tagged
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../lexicon/lookup', [candidate_entry/4]).
:- use_module(nodes, [forest_call/4, forest_module/2, forest_synthesized/3]).

/** <module> Words tagged for post-editing

With the option tags(Names), a walk wraps each word that is not empty in Unicode noncharacters:

    U+FDD1 category { U+FDD2 name U+FDD3 value } U+FDD4 text U+FDD5

The spaces between words stay as they are, so two words without one were glued. The user's own
text has the feature FORM, whose value is empty.
*/

%!  word_style(+Options, -Style) is det.
%
%   Style is tags(Names) or `plain`.

word_style(Options, Style) :-
    (   memberchk(tags(Names), Options)
    ->  Style = tags(Names)
    ;   Style = plain
    ).

%!  word_tag(+Style, +Forest, +Id, -Tag) is det.
%
%   Tag is what precedes each text of the word node Id, or `plain`.

word_tag(plain, _, _, plain).
word_tag(tags(Names), Forest, Id, Tag) :-
    forest_call(Forest, Id, Category, _-Request),
    forest_synthesized(Forest, Id, _-Entry),
    tag_features(Names, Entry, Request, Features),
    without_delimiters(Category, Safe),
    (   is_verbatim(Forest, Category, Request)
    ->  Pieces = ["\uFDD2FORM\uFDD3"|Features]
    ;   Pieces = Features
    ),
    atomics_to_string(["\uFDD1", Safe|Pieces], Tag).

%   The word comes from a FORM entry, or is a name that starts with a placeholder.

is_verbatim(Forest, Category, Request) :-
    (   Category == name
    ->  true
    ;   get_dict('FORM', Request, _)
    ),
    forest_module(Forest, Module),
    once(candidate_entry(Module, Category, Request, entry(Text, _, _, _, _))),
    (   Text == form
    ->  true
    ;   Category == name,
        sub_string(Text, 0, 1, _, "\uFDD0")
    ).

tag_features([], _, _, ["\uFDD4"]).
tag_features([Name|Names], Entry, Request, Pieces) :-
    (   (   single_feature(Name, Entry, Value)
        ;   single_feature(Name, Request, Value)
        ;   set_feature(Name, Entry, Value)
        ;   set_feature(Name, Request, Value)
        )
    ->  without_delimiters(Value, Safe),
        Pieces = ["\uFDD2", Name, "\uFDD3", Safe|More]
    ;   Pieces = More
    ),
    tag_features(Names, Entry, Request, More).

single_feature(Name, Structure, Value) :-
    get_dict(Name, Structure, Value),
    (   atom(Value)
    ->  Value \== 'NIL'
    ;   number(Value)
    ).

set_feature(Name, Structure, Value) :-
    get_dict(Name, Structure, Set),
    nonvar(Set),
    Set = set(Atoms),
    atomic_list_concat(Atoms, '|', Value).

%!  tagged_word(+Tag, +Text, -Tagged) is det.

tagged_word(Tag, Text, Tagged) :-
    (   Tag == plain
    ->  Tagged = Text
    ;   without_delimiters(Text, Safe),
        atomics_to_string([Tag, Safe, "\uFDD5"], Tagged)
    ).

without_delimiters(Atomic, Safe) :-
    (   (   number(Atomic)
        ;   split_string(Atomic, "\uFDD1\uFDD2\uFDD3\uFDD4\uFDD5", "", [_])
        )
    ->  Safe = Atomic
    ;   atom_codes(Atomic, Codes),
        findall(Code, harmless_code(Codes, Code), Harmless),
        string_codes(Safe, Harmless)
    ).

harmless_code(Codes, Code) :-
    member(Written, Codes),
    (   between(0xFDD1, 0xFDD5, Written)
    ->  Code = 0xFFFD
    ;   Code = Written
    ).
