:- module(elvex_distinct_texts,
          [ distinct_text/2             % +Node, -Text
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(automaton).
:- use_module(linear_precedence, [positions_mask/2]).
:- set_prolog_flag(optimise, true).

/** <module> Each text of an acyclic text grammar, once

A node with few texts is simply listed, and rid of repeats. Larger ones become a deterministic
automaton (automaton.pl), in which every path spells another text. So no text that was given has
to be remembered, and ambiguity costs nothing for each derivation.
*/

%!  distinct_text(+Node, -Text) is multi.
%
%   The first Text is that of the first derivation.

distinct_text(Node, Text) :-
    Lazy = store(_),
    setup_call_cleanup(
        true,
        ( node_language(Node, Lazy, Language),
          language_text(Language, Lazy, Text)
        ),
        release_store(Lazy)).

language_text(few(_, _, Texts), _, Text) :-
    member(Text, Texts).
language_text(many(State), Lazy, Text) :-
    opened_store(Lazy, Store),
    state_text(State, [], Store, Text).

%   Most forests never need a store.

opened_store(Lazy, Store) :-
    arg(1, Lazy, Known),
    (   nonvar(Known)
    ->  Store = Known
    ;   new_expressions(New),
        nb_setarg(1, Lazy, New),
        arg(1, Lazy, Store)
    ).

release_store(store(Store)) :-
    (   var(Store)
    ->  true
    ;   free_expressions(Store)
    ).

%   A language is many(Expression), or few(Count, Longest, Texts). Long texts are never listed:
%   a recursive list would be copied at each level.

node_language(n(Shape, Memo), Lazy, Memo) :-
    (   var(Memo)
    ->  shape_language(Shape, Lazy, Memo)
    ;   true
    ).

shape_language(word(_, Shown), _, few(1, Length, [Shown])) :-
    string_length(Shown, Length).
shape_language(any(Nodes), Lazy, Language) :-
    node_languages(Nodes, Lazy, Languages),
    (   pooled_texts(Languages, 0, Longest, Pooled),
        without_repeats(Pooled, Texts),
        length(Texts, Count),
        Count =< 64
    ->  Language = few(Count, Longest, Texts)
    ;   opened_store(Lazy, Store),
        language_expressions(Languages, Store, Expressions),
        union_expression(Expressions, Store, Union),
        Language = many(Union)
    ).
shape_language(joined(LeftNode, _-Separator, RightNode), Lazy, Language) :-
    node_language(LeftNode, Lazy, Left),
    node_language(RightNode, Lazy, Right),
    (   Left = few(LeftCount, LeftLongest, Lefts),
        Right = few(RightCount, RightLongest, Rights),
        LeftCount * RightCount =< 64,
        Longest is LeftLongest + RightLongest + 1,
        Longest =< 2000
    ->  joined_texts(Lefts, Separator, Rights, Joined),
        (   min(LeftCount, RightCount) =:= 1
        ->  Texts = Joined
        ;   without_repeats(Joined, Texts)
        ),
        length(Texts, Count),
        Language = few(Count, Longest, Texts)
    ;   opened_store(Lazy, Store),
        language_expressions([Left, Right], Store, [First, Second]),
        joined_expression(First, Separator, Second, Store, Expression),
        Language = many(Expression)
    ).
shape_language(arranged(_-Separator, Slots, Children), Lazy, many(Expression)) :-
    opened_store(Lazy, Store),
    child_expressions(Children, Lazy, Store, Expressions),
    positions_mask(Children, Mask),
    arranged_expression(Separator, Slots, Expressions, Mask, Store, Expression).
shape_language(beside(_, Node), Lazy, Language) :-
    node_language(Node, Lazy, Language).
shape_language(weighed(_, Node), Lazy, Language) :-
    node_language(Node, Lazy, Language).
shape_language(loop(_, Node), Lazy, Language) :-
    node_language(Node, Lazy, Language).
shape_language(times(_, Node), Lazy, Language) :-
    node_language(Node, Lazy, Language).

node_languages([], _, []).
node_languages([Node|Nodes], Lazy, [Language|Languages]) :-
    node_language(Node, Lazy, Language),
    node_languages(Nodes, Lazy, Languages).

pooled_texts([], Longest, Longest, []).
pooled_texts([few(_, Own, Texts)|Languages], Longest0, Longest, Pooled) :-
    Longest1 is max(Longest0, Own),
    append(Texts, More, Pooled),
    pooled_texts(Languages, Longest1, Longest, More).

joined_texts([], _, _, []).
joined_texts([Left|Lefts], Separator, Rights, Texts) :-
    string_concat(Left, Separator, Prefix),
    prefixed_texts(Rights, Prefix, Texts, More),
    joined_texts(Lefts, Separator, Rights, More).

prefixed_texts([], _, Texts, Texts).
prefixed_texts([Tail|Tails], Prefix, [Text|Texts], End) :-
    string_concat(Prefix, Tail, Text),
    prefixed_texts(Tails, Prefix, Texts, End).

language_expressions([], _, []).
language_expressions([Language|Languages], Store, [Expression|Expressions]) :-
    (   Language = few(_, _, Texts)
    ->  texts_expression(Texts, Store, Expression)
    ;   Language = many(Expression)
    ),
    language_expressions(Languages, Store, Expressions).

child_expressions([], _, _, []).
child_expressions([Position-Node|Children], Lazy, Store, [Position-Expression|Expressions]) :-
    node_language(Node, Lazy, Language),
    language_expressions([Language], Store, [Expression]),
    child_expressions(Children, Lazy, Store, Expressions).

%   state_text(+State, +Said, +Store, -Text)
%
%   Said holds the labels that led to State, last first. When a state is met again, all its
%   endings have been spelt once. If they are few they are kept, and a text then costs one
%   concatenation.

state_text(State, Said, Store, Text) :-
    (   known_endings(State, Store, Endings)
    ->  said_text(Said, [], Prefix),
        member(Ending, Endings),
        string_concat(Prefix, Ending, Text)
    ;   state_edges(State, Store, Edges),
        member(Label-Next, Edges),
        (   Next == 0
        ->  said_text(Said, [Label], Text)
        ;   state_text(Next, [Label|Said], Store, Text)
        )
    ).

said_text([], Labels, Text) :-
    atomics_to_string(Labels, Text).
said_text([Label|Said], Labels, Text) :-
    said_text(Said, [Label|Labels], Text).

known_endings(State, Store, Endings) :-
    state_endings(State, Store, few(_, _, Endings)).

state_endings(State, Store, Endings) :-
    (   State == 0
    ->  Endings = few(1, 0, [""])
    ;   state_note(State, Store, Note)
    ->  Endings = Note
    ;   known_edges(State, Store, Edges),
        (   edge_endings(Edges, Store, 0, Count, 0, Size, Texts),
            take_room(Size, Store)
        ->  Endings = few(Count, Size, Texts)
        ;   Endings = many
        ),
        note_state(State, Store, Endings)
    ).

edge_endings([], _, Count, Count, Size, Size, []).
edge_endings([Label-Next|Edges], Store, Count0, Count, Size0, Size, Texts) :-
    state_endings(Next, Store, few(Own, OwnSize, Tails)),
    string_length(Label, Length),
    Count1 is Count0 + Own,
    Size1 is Size0 + OwnSize + Own * Length,
    Count1 =< 1024,
    Size1 =< min(200_000, Count1 * 2000),
    prefixed_texts(Tails, Label, Texts, More),
    edge_endings(Edges, Store, Count1, Count, Size1, Size, More).
