:- module(elvex_intersection,
          [ with_pruned/5,              % +Forest, +Id, +Tape, -Pruned, :Goal
            pruned_tree/2,              % +Pruned, -Tree
            tree_text/4,                % +Tree, +Forest, +Style, -Text
            wildcard_words/3            % +Pruned, +Position, -Texts
          ]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module('../core/records').
:- use_module(nodes, [forest_module/2, forest_node/3]).
:- use_module(linear_precedence, [rule_precedence/5]).
:- use_module(word_tags, [tagged_word/3, word_tag/4]).
:- set_prolog_flag(optimise, true).

/** <module> The part of a forest that says given words

The forest is matched against a tape by memoised descent, so the cost depends on the sizes of the
two and not on the number of derivations. A tape is

  - `anything`;
  - text(String, Style), with the words tagged in that Style (see word_tags.pl);
  - words(Words, End), where each argument of Words is a string or `wildcard`, and End is `open`
    if anything may follow and `closed` otherwise.

A goal is matched from a start, Position-Gap. Gap must precede its first word, and at the
Position `free` all words match. Each outcome is End-Said, where Said is 0 without a word, 1 with
only empty words, and 2 with a text. An item is item(Goal, Start, Outcome), and the ways to get
each item are kept, so that trees are read off without a dead end.

A goal that meets itself sees the outcomes found so far, and the whole match is then repeated
until it finds no new one.
*/

:- record(match(forest, module, tape, memo, previous, cycles, change)).

:- meta_predicate
    with_pruned(+, +, +, -, 0).

%!  with_pruned(+Forest, +Id, +Tape, -Pruned, :Goal) is nondet.
%
%   Calls Goal, during which Pruned stands for the derivations of node Id that match the whole of
%   Tape. Fails if there is none that the dialect shows.

with_pruned(Forest, Id, Tape, pruned(Match, Items), Goal) :-
    forest_module(Forest, Module),
    Match = match{forest:Forest, module:Module, tape:Tape, memo:none, previous:none, cycles:acyclic,
                  change:settled},
    (   Tape == anything
    ->  Start = free-""
    ;   Start = 0-""
    ),
    call_cleanup(
        ( settled_outcomes(Match, node(Id), Start, Outcomes),
          findall(item(node(Id), Start, End-Said),
                  ( member(End-Said, Outcomes),
                    once(( tape_end(Tape, End), dialect_shows(Said, Module) ))
                  ),
                  Items),
          Items \== [],
          call(Goal)
        ),
        drop_memos(Match)).

drop_memos(match{memo:Memo, previous:Previous}) :-
    drop_memo(Memo),
    drop_memo(Previous).

drop_memo(Memo) :-
    (   Memo == none
    ->  true
    ;   trie_destroy(Memo)
    ).

tape_end(_, free).
tape_end(text(Text, _), End) :-
    string_length(Text, End).
tape_end(words(Words, _), End) :-
    compound_name_arity(Words, _, End).

dialect_shows(2, _).
dialect_shows(1, Module) :-
    Module:dialect_switch(blank_text).
dialect_shows(0, Module) :-
    Module:dialect_switch(wordless_text).

%   Each round fills a new trie, and reads that of the round before. In SWI-Prolog 9.0,
%   trie_update/3 miscounts the references to the atoms in a value that it replaces.

settled_outcomes(Match, Goal, Start, Outcomes) :-
    Match = match{memo:Previous, previous:Older},
    drop_memo(Older),
    nb_set_field(Match, match{previous:Previous}),
    trie_new(Memo),
    nb_set_field(Match, match{memo:Memo}),
    nb_set_field(Match, match{change:settled}),
    goal_outcomes(Match, Goal, Start, Found),
    (   Match = match{cycles:cyclic, change:grown}
    ->  settled_outcomes(Match, Goal, Start, Outcomes)
    ;   Outcomes = Found
    ).

goal_outcomes(Match, Goal, Start, Outcomes) :-
    Match = match{memo:Memo, previous:Previous},
    Key = outcomes(Goal, Start),
    (   trie_lookup(Memo, Key, Outcomes)
    ->  true
    ;   trie_insert(Memo, begun(Goal, Start), true)
    ->  findall(Outcome-Way, goal_way(Goal, Match, Start, Outcome, Way), Ways),
        keep_ways(Memo, Previous, ways(Goal, Start), Ways),
        findall(Outcome, member(Outcome-_, Ways), Repeated),
        sort(Repeated, Outcomes),
        trie_insert(Memo, Key, Outcomes),
        (   previous_value(Previous, Key, Outcomes)
        ->  true
        ;   nb_set_field(Match, match{change:grown})
        )
    ;   nb_set_field(Match, match{cycles:cyclic}),
        previous_value(Previous, Key, Outcomes)
    ).

previous_value(Previous, Key, Value) :-
    (   Previous \== none,
        trie_lookup(Previous, Key, Known)
    ->  Value = Known
    ;   Value = []
    ).

%   Earlier rounds' ways stay in front: following the first way of each item then never loops.

keep_ways(Memo, Previous, Key, Ways) :-
    (   Ways == []
    ->  true
    ;   previous_value(Previous, Key, Earlier),
        Earlier \== []
    ->  msort(Earlier, Old),
        msort(Ways, All),
        ord_subtract(All, Old, New),
        append(Earlier, New, Kept),
        trie_insert(Memo, Key, Kept)
    ;   trie_insert(Memo, Key, Ways)
    ).

matched_item(Match, Goal, Start, Outcome, item(Goal, Start, Outcome)) :-
    goal_outcomes(Match, Goal, Start, Outcomes),
    member(Outcome, Outcomes).

%   goal_way(+Goal, +Match, +Start, -Outcome, -Way)

goal_way(node(Id), Match, Start, Outcome, Way) :-
    Match = match{forest:Forest},
    forest_node(Forest, Id, Node),
    node_way(Node, Id, Match, Start, Outcome, Way).
goal_way(wordless(Id), Match, Position-_, Position-0, same(Item)) :-
    matched_item(Match, node(Id), free-"", free-0, Item).
goal_way(worded(Id), Match, Start, End-Said, same(Item)) :-
    matched_item(Match, node(Id), Start, End-Said, Item),
    Said > 0.
goal_way(written([], _), _, Position-_, Position-0, nothing).
goal_way(written([Key-Id|Others], Separator), Match, Start, Outcome, Way) :-
    Items = [Key-Id|Others],
    (   memberchk(rest-Rest, Items),
        (   Key == rest
        ;   lowest_position(Match, Rest, Lowest),
            Lowest < Key
        )
    ->  once(select(rest-Rest, Items, Known)),
        rest_alternative(Match, Rest, Added),
        append(Known, Added, Both),
        keysort(Both, Merged),
        matched_item(Match, written(Merged, Separator), Start, Outcome, Item),
        Way = same(Item)
    ;   Others == []
    ->  matched_item(Match, node(Id), Start, Outcome, Item),
        Way = same(Item)
    ;   pair_way(node(Id), Separator, written(Others, Separator), Match, Start, Outcome, Way)
    ).
goal_way(movable(Children, Wordless, Separator), Match, Start, Outcome, Way) :-
    (   Children \== []
    ->  select(child(_, Before, Id), Children, Others),
        \+ ( member(child(Other, _, _), Others), getbit(Before, Other) =:= 1 ),
        Then = movable(Others, Wordless, Separator),
        pair_way(worded(Id), Separator, Then, Match, Start, Outcome, Way)
    ;   Wordless = [Id|Ids]
    ->  pair_way(wordless(Id), "", movable([], Ids, ""), Match, Start, Outcome, Way)
    ;   goal_way(written([], ""), Match, Start, Outcome, Way)
    ).

pair_way(First, Separator, Second, Match, Start, End-Said, pair(Left, Right)) :-
    matched_item(Match, First, Start, Middle-LeftSaid, Left),
    (   LeftSaid == 2
    ->  Gap = Separator
    ;   Start = _-Gap
    ),
    matched_item(Match, Second, Middle-Gap, End-RightSaid, Right),
    Said is max(LeftSaid, RightSaid).

node_way(word(Words), Id, Match, Position-Gap, Outcome, word(Id, Word)) :-
    member(Word, Words),
    arg(1, Word, Text),
    (   Text == ""
    ->  Outcome = Position-1
    ;   Position == free
    ->  Outcome = free-2
    ;   Match = match{tape:Tape},
        tape_word(Tape, Match, Id, Text, Position, Gap, End),
        Outcome = End-2
    ).
node_way(choice(Ids), _, Match, Start, Outcome, same(Item)) :-
    member(Id, Ids),
    matched_item(Match, node(Id), Start, Outcome, Item).
node_way(phrase(Alternatives), Id, Match, Start, Outcome, phrase(Id, Rule, Item)) :-
    member(Rule-Items, Alternatives),
    rule_goal(Match, Rule, Items, Goal),
    matched_item(Match, Goal, Start, Outcome, Item).

rule_goal(Match, Rule, Items, Goal) :-
    Match = match{module:Module, tape:Tape},
    once(Module:rule_info(Rule, _, layout(Written, Order), _, _)),
    (   Tape = text(_, _)
    ->  Separator = Written
    ;   Separator = ""
    ),
    (   Order \== free,
        \+ memberchk(order-_, Items)
    ->  Goal = written(Items, Separator)
    ;   findall(Constraint, member(order-Constraint, Items), Constraints),
        parted_children(Items, Match, Positions, Wordless),
        rule_precedence(Module, Rule, Constraints, Positions, Slots),
        findall(child(Position, Before, Id),
                ( member(Position-(Before-_), Slots),
                  memberchk(Position-Id, Items)
                ),
                Children),
        Goal = movable(Children, Wordless, Separator)
    ).

%   Only children that have a word take part in an order.

parted_children([], _, [], []).
parted_children([Key-Id|Items], Match, Positions, Wordless) :-
    (   Key == order
    ->  parted_children(Items, Match, Positions, Wordless)
    ;   goal_outcomes(Match, node(Id), free-"", Outcomes),
        (   \+ subsumes_term([_-0], Outcomes),
            Outcomes \== [],
            Positions = [Key|Others],
            parted_children(Items, Match, Others, Wordless)
        ;   memberchk(_-0, Outcomes),
            Wordless = [Id|Ids],
            parted_children(Items, Match, Positions, Ids)
        )
    ).

rest_alternative(Match, Id, Items) :-
    Match = match{forest:Forest},
    forest_node(Forest, Id, Node),
    (   Node = choice(Ids)
    ->  member(Part, Ids),
        rest_alternative(Match, Part, Items)
    ;   Node = rest(Alternatives),
        member(Items, Alternatives)
    ).

lowest_position(Match, Rest, Lowest) :-
    Match = match{memo:Memo},
    (   trie_lookup(Memo, lowest(Rest), Lowest)
    ->  true
    ;   findall(Position,
                ( rest_alternative(Match, Rest, Items),
                  member(Key-Id, Items),
                  (   Key == rest
                  ->  lowest_position(Match, Id, Position)
                  ;   Position = Key
                  )
                ),
                Positions),
        sort([0x7fffffff|Positions], [Lowest|_]),
        trie_insert(Memo, lowest(Rest), Lowest)
    ).

tape_word(text(Whole, Style), Match, Id, Text, Position, Gap, End) :-
    Match = match{forest:Forest},
    word_tag(Style, Forest, Id, Tag),
    tagged_word(Tag, Text, Shown),
    string_concat(Gap, Shown, Piece),
    string_length(Piece, Length),
    sub_string(Whole, Position, Length, _, Piece),
    End is Position + Length.
tape_word(words(Words, Ending), Match, _, Text, Position, _, End) :-
    Next is Position + 1,
    (   arg(Next, Words, Word)
    ->  (   Word == Text
        ->  End = Next
        ;   Word == wildcard
        ->  End = Next,
            Match = match{memo:Memo},
            ignore(trie_insert(Memo, wildcard(Next, Text), true))
        ;   split_string(Text, " ", "", Parts),
            tape_parts(Parts, Words, Ending, Position, End)
        )
    ;   Ending == open,
        End = free
    ).

%   An entry such as "pomme de terre" also matches as several words.

tape_parts([], _, _, End, End).
tape_parts([Part|Parts], Words, Ending, Position, End) :-
    Next is Position + 1,
    (   arg(Next, Words, Word)
    ->  Word == Part,
        tape_parts(Parts, Words, Ending, Next, End)
    ;   Ending == open,
        End = free
    ).

%!  wildcard_words(+Pruned, +Position, -Texts) is det.
%
%   Texts are the words that can follow what precedes the wildcard at Position, counted from 1.

wildcard_words(pruned(Match, _), Position, Texts) :-
    Match = match{memo:Memo},
    findall(Text, trie_gen(Memo, wildcard(Position, Text), _), Found),
    sort(Found, Texts).

%!  pruned_tree(+Pruned, -Tree) is multi.
%
%   Tree is each derivation: phrase(Id, Rule, Children), with the children in the order of the
%   text, or word(Id, Word). Of infinitely many, those that repeat a node least often come first.

pruned_tree(pruned(Match, Items), Tree) :-
    Match = match{memo:Memo, cycles:Shape},
    (   Shape == acyclic
    ->  member(Item, Items),
        item_trees(Item, Memo, unbounded, [Tree], [])
    ;   bounded_tree(1, Items, Memo, Tree)
    ).

bounded_tree(Bound, Items, Memo, Tree) :-
    Refused = refused(false),
    (   member(Item, Items),
        item_trees(Item, Memo, bound(Bound, [], Reached, Refused), [Tree], []),
        Reached == true
    ;   arg(1, Refused, true),
        Higher is Bound + 1,
        bounded_tree(Higher, Items, Memo, Tree)
    ).

item_trees(Item, Memo, Limit0) -->
    { entered_item(Limit0, Item, Limit),
      Item = item(Goal, Start, Outcome),
      trie_lookup(Memo, ways(Goal, Start), Ways),
      member(Outcome-Way, Ways)
    },
    way_trees(Way, Memo, Limit).

way_trees(nothing, _, _) -->
    [].
way_trees(same(Item), Memo, Limit) -->
    item_trees(Item, Memo, Limit).
way_trees(pair(Left, Right), Memo, Limit) -->
    item_trees(Left, Memo, Limit),
    item_trees(Right, Memo, Limit).
way_trees(word(Id, Word), _, _) -->
    [word(Id, Word)].
way_trees(phrase(Id, Rule, Item), Memo, Limit) -->
    [phrase(Id, Rule, Children)],
    { item_trees(Item, Memo, Limit, Children, []) }.

%   Bound is how often a node's item may occur on one path from the root.

entered_item(unbounded, _, unbounded).
entered_item(bound(Bound, Path0, Reached, Refused), Item, bound(Bound, Path, Reached, Refused)) :-
    (   Item = item(node(_), _, _)
    ->  (   memberchk(Item-Before, Path0)
        ->  Count is Before + 1
        ;   Count = 1
        ),
        (   Count < Bound
        ->  true
        ;   Count =:= Bound
        ->  Reached = true
        ;   nb_setarg(1, Refused, true),
            fail
        ),
        Path = [Item-Count|Path0]
    ;   Path = Path0
    ).

%!  tree_text(+Tree, +Forest, +Style, -Text) is det.
%
%   Text is what a tree of pruned_tree/2 says, in a Style of word_tags.pl.

tree_text(Tree, Forest, Style, Text) :-
    forest_module(Forest, Module),
    tree_pieces(Tree, reading(Forest, Module, Style), "", _, Pieces, []),
    atomics_to_string(Pieces, Text).

%   Gap goes before the tree's first word. Said becomes `true` if it has one.

tree_pieces(word(Id, word(Text, _, _)), reading(Forest, _, Style), Gap, Said) -->
    (   { Text == "" }
    ->  []
    ;   { Said = true,
          word_tag(Style, Forest, Id, Tag),
          tagged_word(Tag, Text, Shown)
        },
        [Gap, Shown]
    ).
tree_pieces(phrase(_, Rule, Trees), Reading, Gap, Said) -->
    { arg(2, Reading, Module),
      once(Module:rule_info(Rule, _, layout(Separator, _), _, _))
    },
    child_pieces(Trees, Reading, Gap, Separator, Said).

child_pieces([], _, _, _, _) -->
    [].
child_pieces([Tree|Trees], Reading, Gap, Separator, Said) -->
    tree_pieces(Tree, Reading, Gap, Own),
    (   { Own == true }
    ->  { Said = true },
        child_pieces(Trees, Reading, Separator, Separator, Said)
    ;   child_pieces(Trees, Reading, Gap, Separator, Said)
    ).
