:- module(elvex_text_grammar_nodes,
          [ any_split/2,                % +Splits, -Split
            joined_split/4,             % +Left, +Joint, +Right, -Split
            weighed_split/3,            % +Weight, +Plain, -Split
            any_node/2,                 % +Nodes, -Node
            either_node/3,              % +Left, +Right, -Node
            arranged_node/4,            % +Texts, +Slots, +Joint, -Node
            beside_node/3,              % +Silent, +Said, -Node
            weighed_node/3              % +Weight, +Plain, -Node
          ]).
:- use_module(linear_precedence, [arrangement_count/2, only_arrangement/2]).

/** <module> The nodes of a text grammar

A node is n(Shape, Memo). Memo is unbound, for the one walk that uses the graph. Shape is

  - word(Text, Shown), where Shown is Text or its tagged form;
  - any(Nodes), one of several;
  - joined(Left, Rule-Separator, Right), two texts, neither of them empty;
  - arranged(Rule-Separator, Slots, Children), two or more Position-Node that are not empty, in any
    order that Slots allows (see linear_precedence.pl). Slots also lists children with only empty
    words;
  - beside(Silent, Node), which says what Node does, since Silent is always empty;
  - weighed(Weight, Node), for a Weight other than 100;
  - times(Count, Node), Count derivations for each one of Node;
  - loop(Rule, Node), a way back to a node that was unfinished. The graph may then be a cyclic term.

In place of a node, `no` is the lack of any derivation. A split is split(Wordless, Blank, Text):
the nodes for the derivations with no word, with only empty words, and with a text.
*/

%!  joined_split(+Left, +Joint, +Right, -Split) is det.
%
%   Split is Left followed by Right. Joint is Rule-Separator.

joined_split(split(no, no, Left), Joint, split(no, no, Right), Split) :-
    !,
    joined_node(Left, Joint, Right, Text),
    Split = split(no, no, Text).
joined_split(split(None1, Blank1, Text1), Joint, split(None2, Blank2, Text2),
             split(None, Blank, Text)) :-
    either_node(None1, Blank1, Silent1),
    either_node(None2, Blank2, Silent2),
    beside_node(None1, None2, None),
    beside_node(Blank1, Silent2, LeftBlank),
    beside_node(None1, Blank2, RightBlank),
    either_node(LeftBlank, RightBlank, Blank),
    joined_node(Text1, Joint, Text2, Both),
    beside_node(Silent2, Text1, Left),
    beside_node(Silent1, Text2, Right),
    either_node(Left, Right, One),
    either_node(Both, One, Text).

%!  arranged_node(+Texts, +Slots, +Joint, -Node) is det.
%
%   Node has the Position-Node of Texts in each order that Slots allows.

arranged_node(Texts, Slots, Joint, Node) :-
    (   Texts \= [_, _|_]
    ->  arrangement_count(Slots, Count),
        (   Texts = [_-Only]
        ->  true
        ;   Only = n(word("", ""), _)
        ),
        Node = n(times(Count, Only), _)
    ;   only_arrangement(Slots, Positions)
    ->  chained_node(Positions, Texts, Joint, Node)
    ;   Node = n(arranged(Joint, Slots, Texts), _)
    ).

chained_node([], _, _, no).
chained_node([Position|Positions], Texts, Joint, Node) :-
    chained_node(Positions, Texts, Joint, Right),
    (   memberchk(Position-Left, Texts)
    ->  (   Right == no
        ->  Node = Left
        ;   joined_node(Left, Joint, Right, Node)
        )
    ;   Node = Right
    ).

%!  any_split(+Splits, -Split) is det.

any_split([Split], Split) :-
    !.
any_split(Splits, split(Wordless, Blank, Text)) :-
    split_columns(Splits, Wordlesses, Blanks, Texts),
    any_node(Wordlesses, Wordless),
    any_node(Blanks, Blank),
    any_node(Texts, Text).

split_columns([], [], [], []).
split_columns([split(A, B, C)|Splits], As0, Bs0, Cs0) :-
    present_node(A, As0, As),
    present_node(B, Bs0, Bs),
    present_node(C, Cs0, Cs),
    split_columns(Splits, As, Bs, Cs).

present_node(Node, Nodes0, Nodes) :-
    (   Node == no
    ->  Nodes0 = Nodes
    ;   Nodes0 = [Node|Nodes]
    ).

%!  any_node(+Nodes, -Node) is det.

any_node([], no).
any_node([First|Others], Node) :-
    (   Others == []
    ->  Node = First
    ;   Node = n(any([First|Others]), _)
    ).

%!  either_node(+Left, +Right, -Node) is det.

either_node(Left, Right, Node) :-
    (   Left == no
    ->  Node = Right
    ;   Right == no
    ->  Node = Left
    ;   Node = n(any([Left, Right]), _)
    ).

joined_node(Left, Joint, Right, Node) :-
    (   ( Left == no ; Right == no )
    ->  Node = no
    ;   Node = n(joined(Left, Joint, Right), _)
    ).

%!  beside_node(+Silent, +Said, -Node) is det.

beside_node(Silent, Said, Node) :-
    (   ( Silent == no ; Said == no )
    ->  Node = no
    ;   Silent = n(word(_, _), _)
    ->  Node = Said
    ;   Node = n(beside(Silent, Said), _)
    ).

%!  weighed_split(+Weight, +Plain, -Split) is det.

weighed_split(Weight, split(A0, B0, C0), split(A, B, C)) :-
    weighed_node(Weight, A0, A),
    weighed_node(Weight, B0, B),
    weighed_node(Weight, C0, C).

%!  weighed_node(+Weight, +Plain, -Node) is det.

weighed_node(Weight, Plain, Node) :-
    (   ( Weight == 100 ; Plain == no )
    ->  Node = Plain
    ;   Node = n(weighed(Weight, Plain), _)
    ).
