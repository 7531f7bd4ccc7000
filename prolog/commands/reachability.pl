:- encoding(utf8).
:- module(elvex_reachability,
          [ reached_rules/2,            % +Forest, -Rules
            reached_words/2,            % +Forest, -Texts
            forest_within/3,            % +Forest, +Texts, -Smaller
            text_and_extent/4           % +Forest, +Options, -Text, -Extent
          ]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../forest/nodes', [forest_node/3, forest_root/2, node_array/2]).
:- use_module('../forest/texts', [forest_text/3]).

/** <module> What the derivations of a forest use

A forest also holds the nodes of phrases that were built and then rejected. These predicates look
only at those that its root reaches.
*/

%!  reached_rules(+Forest, -Rules) is det.
%
%   Rules is the ordered set of the numbers of the rules in some derivation.

reached_rules(Forest, Rules) :-
    reached_nodes(Forest, Ids),
    findall(Rule,
            ( member(Id, Ids),
              forest_node(Forest, Id, phrase(Alternatives)),
              member(Rule-_, Alternatives)
            ),
            Found),
    sort(Found, Rules).

%!  reached_words(+Forest, -Texts) is det.
%
%   Texts is the ordered set of the words in some derivation.

reached_words(Forest, Texts) :-
    reached_nodes(Forest, Ids),
    findall(Text,
            ( member(Id, Ids),
              forest_node(Forest, Id, word(Words)),
              member(word(Text, _, _), Words)
            ),
            Found),
    sort(Found, Texts).

%   Children come before their parents, except in a cycle.

reached_nodes(Forest, Ids) :-
    (   forest_root(Forest, Root)
    ->  node_array(Forest, Seen),
        reach_nodes([Root], Forest, Seen, [], Reversed),
        reverse(Reversed, Ids)
    ;   Ids = []
    ).

reach_nodes([], _, _, Ids, Ids).
reach_nodes([Id|More], Forest, Seen, Ids0, Ids) :-
    arg(Id, Seen, Mark),
    (   Mark == seen
    ->  Ids2 = Ids0
    ;   Mark = seen,
        forest_node(Forest, Id, Node),
        findall(Child, reached_child(Node, Child), Children),
        reach_nodes(Children, Forest, Seen, Ids0, Ids1),
        Ids2 = [Id|Ids1]
    ),
    reach_nodes(More, Forest, Seen, Ids2, Ids).

reached_child(choice(Ids), Id) :-
    member(Id, Ids).
reached_child(phrase(Alternatives), Id) :-
    member(_-Items, Alternatives),
    reached_item(Items, Id).
reached_child(rest(Alternatives), Id) :-
    member(Items, Alternatives),
    reached_item(Items, Id).

reached_item(Items, Id) :-
    member(Position-Id, Items),
    Position \== order.

%!  forest_within(+Forest, +Texts, -Smaller) is det.
%
%   Smaller has those derivations of Forest whose words are all among the strings Texts.

forest_within(Forest, Texts, forest(Module, Root, Cells)) :-
    Forest = forest(Module, Root0, Cells0),
    reached_nodes(Forest, Ids),
    node_array(Forest, Kept),
    mark_kept_nodes(Ids, Forest, within(Texts, Kept)),
    duplicate_term(Cells0, Cells),
    narrow_cells(Ids, Cells, within(Texts, Kept)),
    (   Root0 \== none,
        is_kept_node(Root0, Kept)
    ->  Root = Root0
    ;   Root = none
    ).

mark_kept_nodes(Ids, Forest, Within) :-
    unkept_nodes(Ids, Forest, Within, Left),
    (   Left == Ids
    ->  true
    ;   mark_kept_nodes(Left, Forest, Within)
    ).

unkept_nodes([], _, _, []).
unkept_nodes([Id|Ids], Forest, Within, Left) :-
    forest_node(Forest, Id, Node),
    (   arg(1, Node, Alternatives),
        member(Alternative, Alternatives),
        is_kept_alternative(Alternative, Within)
    ->  Within = within(_, Kept),
        arg(Id, Kept, kept),
        Left = More
    ;   Left = [Id|More]
    ),
    unkept_nodes(Ids, Forest, Within, More).

is_kept_node(Id, Kept) :-
    arg(Id, Kept, Mark),
    Mark == kept.

%   An alternative is a word, a node, a list of items, or one of the last two after a key.

is_kept_alternative(Alternative, Within) :-
    Within = within(Texts, Kept),
    (   Alternative = word(Text, _, _)
    ->  memberchk(Text, Texts)
    ;   integer(Alternative)
    ->  is_kept_node(Alternative, Kept)
    ;   Alternative = _-Inner
    ->  is_kept_alternative(Inner, Within)
    ;   forall(reached_item(Alternative, Id), is_kept_node(Id, Kept))
    ).

narrow_cells([], _, _).
narrow_cells([Id|Ids], Cells, Within) :-
    arg(Id, Cells, Cell),
    (   Cell = call(_, _, _, Holder)
    ->  true
    ;   Holder = Cell
    ),
    functor(Holder, _, Last),
    arg(Last, Holder, Alternatives0),
    kept_alternatives(Alternatives0, Within, Alternatives),
    setarg(Last, Holder, Alternatives),
    narrow_cells(Ids, Cells, Within).

kept_alternatives([], _, []).
kept_alternatives([Alternative|Alternatives], Within, Kept) :-
    (   is_kept_alternative(Alternative, Within)
    ->  Kept = [Alternative|More]
    ;   Kept = More
    ),
    kept_alternatives(Alternatives, Within, More).

%!  text_and_extent(+Forest, +Options, -Text, -Extent) is nondet.
%
%   As forest_text/3. Extent is `finite`, or `endless` when the texts come shortest first.

text_and_extent(Forest, Options, Text, Extent) :-
    catch(( once(forest_text(Forest, [all(true), limit(1)|Options], _)),
            Extent = finite
          ),
          elvex2pl(_, _, _),
          Extent = endless),
    forest_text(Forest, Options, Text).
