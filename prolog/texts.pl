:- module(elvex_texts,
          [ forest_text/3               % +Forest, +Options, -Text
          ]).
:- use_module(nodes).

/** <module> The texts of a forest */

%!  forest_text(+Forest, +Options, -Text) is nondet.
%
%   Text is each distinct text once, in a repeatable order.

forest_text(Forest, _Options, Text) :-
    forest_root(Forest, Root),
    forest_module(Forest, Module),
    trie_new(Seen),
    node_piece(Forest, Module, Root, Piece),
    (   Piece == none
    ->  Module:dialect_switch(wordless_text),
        Text = ""
    ;   Piece == ""
    ->  Module:dialect_switch(blank_text),
        Text = ""
    ;   Text = Piece
    ),
    trie_insert(Seen, Text).

node_piece(Forest, Module, Id, Piece) :-
    forest_node(Forest, Id, Node),
    (   Node = word(Words)
    ->  member(word(Piece, _, _), Words)
    ;   Node = choice(Ids)
    ->  member(Part, Ids),
        node_piece(Forest, Module, Part, Piece)
    ;   Node = phrase(Alternatives),
        member(Rule-Items0, Alternatives),
        Module:rule_info(Rule, _, layout(Separator, Order), _, _),
        whole_items(Forest, Items0, Items1),
        keysort(Items1, Items),
        item_pieces(Items, Forest, Module, Pairs0, Constraints),
        (   ( Order == free ; Constraints \== [] )
        ->  permutation(Pairs0, Pairs),
            pairs_keys(Pairs, Positions),
            forall(member(Constraint, Constraints), obeys(Constraint, Positions))
        ;   Pairs = Pairs0
        ),
        (   Pairs == []
        ->  Piece = none
        ;   findall(Text, ( member(_-Text, Pairs), Text \== "" ), Texts),
            atomic_list_concat(Texts, Separator, Atom),
            atom_string(Atom, Piece)
        )
    ).

whole_items(Forest, Items0, Items) :-
    (   selectchk(rest-Id, Items0, Front)
    ->  rest_items(Forest, Id, Rest0),
        whole_items(Forest, Rest0, Rest),
        append(Front, Rest, Items)
    ;   Items = Items0
    ).

rest_items(Forest, Id, Items) :-
    forest_node(Forest, Id, Node),
    (   Node = choice(Ids)
    ->  member(Part, Ids),
        rest_items(Forest, Part, Items)
    ;   Node = rest(Alternatives),
        member(Items, Alternatives)
    ).

item_pieces([], _, _, [], []).
item_pieces([Key-Value|Items], Forest, Module, Pairs, Constraints) :-
    (   Key == order
    ->  Constraints = [Value|More],
        item_pieces(Items, Forest, Module, Pairs, More)
    ;   node_piece(Forest, Module, Value, Piece),
        (   Piece == none
        ->  Pairs = More
        ;   Pairs = [Key-Piece|More]
        ),
        item_pieces(Items, Forest, Module, More, Constraints)
    ).

obeys(first(Position), Positions) :-
    ( memberchk(Position, Positions) -> Positions = [Position|_] ; true ).
obeys(last(Position), Positions) :-
    ( memberchk(Position, Positions) -> last(Positions, Position) ; true ).
obeys(chain(Chain), Positions) :-
    intersection(Chain, Positions, Present),
    intersection(Positions, Chain, Present).
obeys(by(Pairs), Positions) :-
    findall(Key, ( member(Position, Positions), memberchk(Position-Key, Pairs) ), Keys),
    msort(Keys, Keys).
