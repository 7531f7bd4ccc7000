:- module(elvex_linearise,
          [ only_text/3,                % +Forest, +Options, -Text
            spelt_text/2,               % +Node, -Text
            said_positions/3            % +Positions, +Children, -Nodes
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(nodes, [forest_module/2, forest_node/3]).
:- use_module(linear_precedence, [arrangement/2]).
:- use_module(word_tags, [tagged_word/3, word_style/2, word_tag/4]).
:- use_module(text_grammar, [start_node/3]).
:- set_prolog_flag(optimise, true).

/** <module> The text of one derivation at a time */

%!  only_text(+Forest, +Options, -Text) is semidet.
%
%   Forest has one derivation, in written order, and its Text is not empty. This is the common
%   case, and needs no text grammar. Options are those of forest_grammar/3.

only_text(Forest, Options, Text) :-
    start_node(Forest, Options, Id),
    forest_module(Forest, Module),
    word_style(Options, Style),
    only_pieces(Id, reading(Forest, Module, Style), "", _, 10_000, _, Pieces, []),
    Pieces \== [],
    atomics_to_string(Pieces, Text).

%   only_pieces(+Id, +Reading, +Gap, -Said, +Fuel0, -Fuel)//
%
%   Gap goes before the node's first word. Said becomes `true` if it has one. Fuel bounds the
%   phrases that say nothing, since a few shared ones can stand for a tree of any size.

only_pieces(Id, Reading, Gap, Said, Fuel0, Fuel, Pieces0, Pieces) :-
    Reading = reading(Forest, Module, Style),
    forest_node(Forest, Id, Node),
    (   Node = word([word(Text, _, _)])
    ->  Fuel = Fuel0,
        (   Text == ""
        ->  Pieces0 = Pieces
        ;   Said = true,
            (   Style == plain
            ->  Shown = Text
            ;   word_tag(Style, Forest, Id, Tag),
                tagged_word(Tag, Text, Shown)
            ),
            Pieces0 = [Gap, Shown|Pieces]
        )
    ;   Node = phrase([Rule-Items0])
    ->  Module:rule_info(Rule, _, layout(Separator, Order), _, _),
        !,
        ( Order == written -> true ; Order == stated, \+ memberchk(order-_, Items0) ),
        only_items(Items0, Forest, Items),
        item_pieces(Items, Reading, Gap, Separator, Said, Fuel0, Fuel1, Pieces0, Pieces),
        (   Said == true
        ->  Fuel = Fuel1
        ;   Fuel is Fuel1 - 1,
            Fuel > 0
        )
    ;   Node = choice([Part]),
        only_pieces(Part, Reading, Gap, Said, Fuel0, Fuel, Pieces0, Pieces)
    ).

item_pieces([], _, _, _, _, Fuel, Fuel, Pieces, Pieces).
item_pieces([_-Id|Items], Reading, Gap0, Separator, Said, Fuel0, Fuel, Pieces0, Pieces) :-
    only_pieces(Id, Reading, Gap0, Own, Fuel0, Fuel1, Pieces0, Pieces1),
    (   Own == true
    ->  Said = true,
        Gap = Separator
    ;   Gap = Gap0
    ),
    item_pieces(Items, Reading, Gap, Separator, Said, Fuel1, Fuel, Pieces1, Pieces).

only_items(Items0, Forest, Items) :-
    (   memberchk(rest-_, Items0)
    ->  with_only_rest(Items0, Forest, Whole),
        keysort(Whole, Items)
    ;   Items = Items0
    ).

with_only_rest([], _, []).
with_only_rest([Key-Id|Items], Forest, Whole) :-
    (   Key == rest
    ->  forest_node(Forest, Id, rest([Rest])),
        with_only_rest(Rest, Forest, Whole)
    ;   Whole = [Key-Id|More],
        with_only_rest(Items, Forest, More)
    ).

%!  spelt_text(+Node, -Text) is multi.
%
%   Text is that of each derivation of an acyclic text grammar's Node, so it may repeat. It is given
%   once for all the derivations of the silent nodes, unless their memos hold their number.

spelt_text(Node, Text) :-
    spelt_pieces(Node, Pieces, []),
    atomics_to_string(Pieces, Text).

spelt_pieces(n(Shape, _)) -->
    spelt_shape(Shape).

spelt_shape(word(_, Shown)) -->
    [Shown].
spelt_shape(any(Nodes)) -->
    { member(Node, Nodes) },
    spelt_pieces(Node).
spelt_shape(joined(Left, _-Separator, Right)) -->
    spelt_sequence([Left, Right], Separator).
spelt_shape(arranged(_-Separator, Slots, Children)) -->
    { arrangement(Slots, Positions),
      said_positions(Positions, Children, Nodes)
    },
    spelt_sequence(Nodes, Separator).
spelt_shape(beside(n(_, Memo), Node)) -->
    spelt_pieces(Node),
    { integer(Memo) -> repeat_times(Memo) ; true }.
spelt_shape(weighed(_, Node)) -->
    spelt_pieces(Node).
spelt_shape(loop(_, Node)) -->
    spelt_pieces(Node).
spelt_shape(times(Count, Node)) -->
    spelt_pieces(Node),
    { repeat_times(Count) }.

%   between/3 takes no big integers.

repeat_times(Count) :-
    (   Count < 1 << 62
    ->  between(1, Count, _)
    ;   repeat
    ).

spelt_sequence([Node|Nodes], Separator) -->
    spelt_pieces(Node),
    (   { Nodes == [] }
    ->  []
    ;   [Separator],
        spelt_sequence(Nodes, Separator)
    ).

%!  said_positions(+Positions, +Children, -Nodes) is det.
%
%   Nodes are those of the Position-Node in Children, in the order of Positions.

said_positions([], _, []).
said_positions([Position|Positions], Children, Nodes) :-
    (   memberchk(Position-Node, Children)
    ->  Nodes = [Node|More]
    ;   Nodes = More
    ),
    said_positions(Positions, Children, More).
