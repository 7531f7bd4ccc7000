:- encoding(utf8).
:- module(elvex_ranking,
          [ forest_best/3,              % +Forest, +Options, -Text
            shortest_text/3             % +Node, +Components, -Text
          ]).
:- use_module(library(lists), [member/2]).
:- autoload(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(heaps), [add_to_heap/4, empty_heap/1, get_from_heap/4]).
:- use_module(costs, [assign_costs/2, plain_steps/3]).
:- use_module(cycles, [growing_rule/2, node_components/2]).
:- use_module(orders, [first_children/4, positions_mask/2]).
:- use_module(spelling, [only_text/3]).
:- use_module(wordings, [forest_wording/3, wording_node/2]).
:- set_prolog_flag(optimise, true).

/** <module> Distinct texts by rising cost

This is the lazy k-best algorithm of Jiménez and Marzal, and of Huang and Chiang. Each node has a
list of entry(Cost, Phrase, Next) that ends in `end`, or in a variable until more is needed. A heap
holds the candidates for its next entry, and a node passes on no text twice.

On a cycle, a node may pass a text on again at a higher cost. Otherwise, getting past that repeat
could need the very entry that the node is looking for.

A phrase is phrase(Hash, Shift, Rope). Joining two takes constant time, and the hash of the result
depends only on its text, so texts are spelt out only to be given, or if their hashes agree.
*/

%!  forest_best(+Forest, +Options, -Text) is nondet.
%
%   Text is each distinct text, by the falling score of its best derivation. If there are
%   infinitely many, shorter texts come first among equals. Options are those of forest_wording/3.

forest_best(Forest, Options, Text) :-
    (   only_text(Forest, Options, Only)
    ->  Text = Only
    ;   forest_wording(Forest, Options, Wording),
        wording_node(Wording, Node),
        node_components(Node, Components),
        (   growing_rule(Components, _)
        ->  Measure = measure(1, 1)
        ;   Measure = measure(1, 0)
        ),
        cheapest_text(Node, Components, Measure, Text)
    ).

%!  shortest_text(+Node, +Components, -Text) is multi.
%
%   Text is each distinct text of Node, by rising number of characters.

shortest_text(Node, Components, Text) :-
    cheapest_text(Node, Components, measure(0, 1), Text).

cheapest_text(Node, Components, Measure, Text) :-
    assign_costs(Components, Measure),
    Root = n(any([Node]), place(0, 0, ranked(0, false, _))),
    node_entries(Root, Entries),
    entry_text(Entries, Root, Measure, Text).

entry_text(Entries, Node, Measure, Text) :-
    demand_entry(Entries, Node, Measure),
    Entries = entry(_, phrase(_, _, Rope), Next),
    (   rope_text(Rope, Text)
    ;   entry_text(Next, Node, Measure, Text)
    ).

%   A node's queue is queue(Entries, Heap, Last, Seen). Heap is `unopened` at first. Last is the
%   candidate taken last, whose successors are added only when another entry is demanded.

node_entries(n(_, place(_, _, ranked(_, _, Queue))), Entries) :-
    (   var(Queue)
    ->  Queue = queue(Entries, unopened, none, none)
    ;   arg(1, Queue, Entries)
    ).

demand_entry(Entry, Node, Measure) :-
    (   nonvar(Entry)
    ->  true
    ;   Node = n(Shape, place(_, _, ranked(Cost, Cyclic, Queue))),
        (   Shape = word(_, Shown)
        ->  text_phrase(Shown, Phrase),
            Entry = entry(Cost, Phrase, end)
        ;   Queue = queue(_, Heap0, Last, Seen0),
            (   Heap0 == unopened
            ->  first_candidates(Node, Measure, Heap),
                empty_assoc(Seen)
            ;   add_successors(Last, Measure, Heap0, Heap),
                Seen = Seen0
            ),
            next_entry(Heap, Seen, Cyclic, Queue, Measure, Entry)
        )
    ).

next_entry(Heap0, Seen0, Cyclic, Queue, Measure, Entry) :-
    (   get_from_heap(Heap0, Key, Candidate, Heap1)
    ->  candidate_phrase(Candidate, Measure, Phrase),
        arg(1, Key, Cost),
        (   new_phrase(Phrase, Cost, Cyclic, Seen0, Seen)
        ->  setarg(2, Queue, Heap1),
            setarg(3, Queue, Key-Candidate),
            setarg(4, Queue, Seen),
            Entry = entry(Cost, Phrase, _)
        ;   add_successors(Key-Candidate, Measure, Heap1, Heap),
            next_entry(Heap, Seen0, Cyclic, Queue, Measure, Entry)
        )
    ;   Entry = end
    ).

new_phrase(phrase(Hash, Shift, Rope), Cost, Cyclic, Seen0, Seen) :-
    (   Cyclic == true
    ->  Key = key(Hash, Shift, Cost)
    ;   Key = key(Hash, Shift, 0)
    ),
    (   get_assoc(Key, Seen0, Ropes)
    ->  \+ ( member(Other, Ropes),
             same_rope(Other, Rope)
           )
    ;   Ropes = []
    ),
    put_assoc(Key, Seen0, [Rope|Ropes], Seen).

%   A candidate is one(Cursor) or two(Cursor, Separator, Cursor), and a cursor is Node-Entry. Its
%   key is key(Cost, Alternative, LeftIndex, RightIndex), so ties follow the order of the grammar.

first_candidates(Node, Measure, Heap) :-
    node_steps(Node, Measure, Steps),
    empty_heap(Empty),
    add_steps(Steps, 0, Empty, Heap).

add_steps([], _, Heap, Heap).
add_steps([Cost-Step|Steps], Number, Heap0, Heap) :-
    (   Step = two(Left, Separator, Right)
    ->  node_entries(Left, Lefts),
        node_entries(Right, Rights),
        Candidate = two(Left-Lefts, Separator, Right-Rights)
    ;   node_entries(Step, Entries),
        Candidate = one(Step-Entries)
    ),
    add_to_heap(Heap0, key(Cost, Number, 0, 0), Candidate, Heap1),
    Next is Number + 1,
    add_steps(Steps, Next, Heap1, Heap).

node_steps(Node, Measure, Steps) :-
    Node = n(Shape, place(_, _, ranked(Cost, Cyclic, _))),
    (   Shape = joined(Left, _-Separator, Right)
    ->  Steps = [Cost-two(Left, Separator, Right)]
    ;   Shape = arranged(_-Separator, Slots, Written)
    ->  (   Cyclic == true
        ->  Children = Written
        ;   merged_twins(Written, Measure, [], Children)
        ),
        positions_mask(Children, Mask),
        empty_assoc(Parts),
        Shared = shared(Separator, Slots, Children, Cyclic, Parts),
        shuffle_steps(Shared, Mask, Cost, Measure, Steps)
    ;   Shape = shuffle(Shared, Mask)
    ->  shuffle_steps(Shared, Mask, Cost, Measure, Steps)
    ;   plain_steps(Node, Measure, Steps)
    ).

%   Children with the same single text become one node, so that they are never swapped.

merged_twins([], _, _, []).
merged_twins([Position-Node|Written], Measure, Singles, [Position-Child|Children]) :-
    node_entries(Node, Entries),
    demand_entry(Entries, Node, Measure),
    Entries = entry(Cost, phrase(Hash, _, Rope), Next),
    demand_entry(Next, Node, Measure),
    (   Next \== end
    ->  Child = Node,
        More = Singles
    ;   member(single(Cost, Hash, Other, Child), Singles),
        same_rope(Rope, Other)
    ->  More = Singles
    ;   Child = Node,
        More = [single(Cost, Hash, Rope, Node)|Singles]
    ),
    merged_twins(Written, Measure, More, Children).

%   Arrangements unfold on demand, into a node for each set of children that remain.

shuffle_steps(Shared, Mask, Cost, Measure, Steps) :-
    Shared = shared(_, Slots, Children, _, _),
    first_children(Slots, Children, Mask, Firsts),
    first_steps(Firsts, Shared, Cost, Measure, Steps).

first_steps([], _, _, _, []).
first_steps([Child-Mask|Firsts], Shared, Cost, Measure, [Cost-two(Child, Separator, Rest)|Steps]) :-
    Shared = shared(Separator, _, Children, Cyclic, Parts0),
    (   popcount(Mask) =:= 1
    ->  Position is lsb(Mask),
        memberchk(Position-Rest, Children)
    ;   get_assoc(Mask, Parts0, Rest)
    ->  true
    ;   Child = n(_, place(_, _, ranked(ChildCost, _, _))),
        Measure = measure(_, ByLength),
        string_length(Separator, Gap),
        RestCost is Cost - ChildCost - ByLength * Gap,
        Rest = n(shuffle(Shared, Mask), place(0, 0, ranked(RestCost, Cyclic, _))),
        put_assoc(Mask, Parts0, Rest, Parts),
        setarg(5, Shared, Parts)
    ),
    first_steps(Firsts, Shared, Cost, Measure, Steps).

candidate_phrase(one(Cursor), Measure, Phrase) :-
    cursor_phrase(Cursor, Measure, Phrase).
candidate_phrase(two(Left, Separator, Right), Measure, Phrase) :-
    cursor_phrase(Left, Measure, First),
    cursor_phrase(Right, Measure, Last),
    text_phrase(Separator, Gap),
    joined_phrase(First, Gap, Front),
    joined_phrase(Front, Last, Phrase).

cursor_phrase(Node-Entry, Measure, Phrase) :-
    demand_entry(Entry, Node, Measure),
    Entry = entry(_, Phrase, _).

add_successors(key(Cost, Number, Row, Column)-Candidate, Measure, Heap0, Heap) :-
    NextRow is Row + 1,
    (   Candidate = one(Cursor)
    ->  add_advanced(Cursor, Next, one(Next), key(Cost, Number, NextRow, 0), Measure, Heap0, Heap)
    ;   Candidate = two(Left, Separator, Right),
        NextColumn is Column + 1,
        add_advanced(Right, NextRight, two(Left, Separator, NextRight),
                     key(Cost, Number, Row, NextColumn), Measure, Heap0, Heap1),
        (   Column == 0
        ->  add_advanced(Left, NextLeft, two(NextLeft, Separator, Right),
                         key(Cost, Number, NextRow, 0), Measure, Heap1, Heap)
        ;   Heap = Heap1
        )
    ).

add_advanced(Node-entry(Old, _, Entry), Node-Entry, Candidate, key(Cost0, Number, Row, Column),
             Measure, Heap0, Heap) :-
    demand_entry(Entry, Node, Measure),
    (   Entry = entry(New, _, _)
    ->  Cost is Cost0 - Old + New,
        add_to_heap(Heap0, key(Cost, Number, Row, Column), Candidate, Heap)
    ;   Heap = Heap0
    ).

%   The hash is a polynomial in the characters, and Shift the power that their number gives.

text_phrase(Text, phrase(Hash, Shift, Text)) :-
    string_codes(Text, Codes),
    codes_hash(Codes, 0, Hash, 1, Shift).

codes_hash([], Hash, Hash, Shift, Shift).
codes_hash([Code|Codes], Hash0, Hash, Shift0, Shift) :-
    Hash1 is (Hash0 * 950_706_376 + Code) mod 0x7fffffff,
    Shift1 is Shift0 * 950_706_376 mod 0x7fffffff,
    codes_hash(Codes, Hash1, Hash, Shift1, Shift).

joined_phrase(phrase(Hash1, Shift1, Rope1), phrase(Hash2, Shift2, Rope2),
              phrase(Hash, Shift, Rope1+Rope2)) :-
    Hash is (Hash1 * Shift2 + Hash2) mod 0x7fffffff,
    Shift is Shift1 * Shift2 mod 0x7fffffff.

same_rope(Rope1, Rope2) :-
    (   Rope1 == Rope2
    ->  true
    ;   rope_text(Rope1, Text),
        rope_text(Rope2, Text)
    ).

rope_text(Rope, Text) :-
    rope_pieces(Rope, Pieces, []),
    atomics_to_string(Pieces, Text).

rope_pieces(Rope, Pieces0, Pieces) :-
    (   Rope = Left+Right
    ->  rope_pieces(Left, Pieces0, Pieces1),
        rope_pieces(Right, Pieces1, Pieces)
    ;   Pieces0 = [Rope|Pieces]
    ).
