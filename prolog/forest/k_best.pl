:- encoding(utf8).
:- module(elvex_k_best,
          [ forest_best/3,              % +Forest, +Options, -Text
            shortest_text/3             % +Node, +Components, -Text
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').
:- autoload(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(heaps)).
:- use_module(viterbi_costs, [assign_costs/2, plain_steps/3, shuffle_steps/5]).
:- use_module(components, [growing_rule/2, has_weights/1, node_components/2]).
:- use_module(linear_precedence, [positions_mask/2]).
:- use_module(ropes).
:- use_module(linearise, [only_text/3]).
:- use_module(text_grammar, [forest_grammar/3, grammar_node/2]).
:- set_prolog_flag(optimise, true).

/** <module> Distinct texts by rising cost

This is the lazy k-best algorithm of Jiménez and Marzal, and of Huang and Chiang. Each node has a
list of entry(Cost, Phrase, Next) that ends in `end`, or in a variable until more is needed. A heap
holds the candidates for its next entry, and a node passes on no text twice.

On a cycle, that works only if all derivations of a text cost the same. Otherwise, getting past a
repeat could need the very entry that the node is looking for. So with weights, the nodes of a
cycle advance together, in rounds: each gets its next entry, cheapest first, as in Knuth's
generalisation of Dijkstra's algorithm. A node's nth entry never needs a later one of a child.
*/

:- record(queue(entries, heap, last, seen)).
:- record(key(cost, alternative, left, right)).
:- record(rounds(runners, agenda)).
:- record(runner(queue, turn)).

%!  forest_best(+Forest, +Options, -Text) is nondet.
%
%   Text is each distinct text, by the falling score of its best derivation. If there are
%   infinitely many, shorter texts come first among equals. Options are those of forest_grammar/3.

forest_best(Forest, Options, Text) :-
    (   only_text(Forest, Options, Only)
    ->  Text = Only
    ;   forest_grammar(Forest, Options, Grammar),
        grammar_node(Grammar, Node),
        node_components(Node, Components),
        (   growing_rule(Components, _)
        ->  Measure = measure(1, 1)
        ;   Measure = measure(1, 0)
        ),
        assign_costs(Components, Measure),
        (   has_weights(Components)
        ->  plan_rounds(Components)
        ;   true
        ),
        cheapest_text(Node, Measure, Text)
    ).

%!  shortest_text(+Node, +Components, -Text) is multi.
%
%   Text is each distinct text of Node, by rising number of characters.

shortest_text(Node, Components, Text) :-
    assign_costs(Components, measure(0, 1)),
    cheapest_text(Node, measure(0, 1), Text).

cheapest_text(Node, Measure, Text) :-
    Root = n(any([Node]), place(0, 0, ranked{cost:0, cycle:false})),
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

node_entries(n(_, place(_, _, ranked{queue:Queue})), Entries) :-
    (   var(Queue)
    ->  Queue = queue(Entries, unopened, none, none)
    ;   Queue = queue{entries:Entries}
    ).

demand_entry(Entry, Node, Measure) :-
    (   nonvar(Entry)
    ->  true
    ;   Node = n(Shape, place(_, _, ranked(Cost, Cyclic, Queue))),
        (   Shape = word(_, Shown)
        ->  text_phrase(Shown, Phrase),
            Entry = entry(Cost, Phrase, end)
        ;   Cyclic = rounds{}
        ->  run_round(Cyclic, Measure)
        ;   Queue = queue{heap:Heap0, last:Last, seen:Seen0},
            (   Heap0 == unopened
            ->  node_steps(Node, Measure, Steps),
                first_candidates(Steps, 0, Candidates),
                list_to_heap(Candidates, Heap),
                empty_assoc(Seen)
            ;   add_successors(Last, Measure, Heap0, Heap),
                Seen = Seen0
            ),
            next_entry(Heap, Seen, Queue, Measure, Entry)
        )
    ).

next_entry(Heap0, Seen0, Queue, Measure, Entry) :-
    (   get_from_heap(Heap0, Key, Candidate, Heap1)
    ->  candidate_phrase(Candidate, Measure, Phrase),
        Key = key{cost:Cost},
        (   new_phrase(Phrase, Seen0, Seen)
        ->  set_field(Queue, queue{heap:Heap1}),
            set_field(Queue, queue{last:Key-Candidate}),
            set_field(Queue, queue{seen:Seen}),
            Entry = entry(Cost, Phrase, _)
        ;   add_successors(Key-Candidate, Measure, Heap1, Heap),
            next_entry(Heap, Seen0, Queue, Measure, Entry)
        )
    ;   Entry = end
    ).

new_phrase(phrase(Hash, Shift, Rope), Seen0, Seen) :-
    Key is (Hash << 31) + Shift,
    (   get_assoc(Key, Seen0, Ropes)
    ->  \+ ( member(Other, Ropes),
             same_rope(Other, Rope)
           )
    ;   Ropes = []
    ),
    put_assoc(Key, Seen0, [Rope|Ropes], Seen).

%   A candidate is one(Cursor) or two(Cursor, Separator, Cursor), and a cursor is Node-Entry. Its
%   key is key(Cost, Alternative, LeftIndex, RightIndex), so ties follow the order of the grammar.

first_candidates([], _, []).
first_candidates([Cost-Step|Steps], Number, [key(Cost, Number, 0, 0)-Candidate|Candidates]) :-
    (   Step = two(Left, Separator, Right)
    ->  node_entries(Left, Lefts),
        node_entries(Right, Rights),
        Candidate = two(Left-Lefts, Separator, Right-Rights)
    ;   node_entries(Step, Entries),
        Candidate = one(Step-Entries)
    ),
    Next is Number + 1,
    first_candidates(Steps, Next, Candidates).

node_steps(Node, Measure, Steps) :-
    Node = n(Shape, place(_, _, ranked{cost:Cost, cycle:Cyclic})),
    (   Shape = joined(Left, _-Separator, Right)
    ->  Steps = [Cost-two(Left, Separator, Right)]
    ;   Shape = arranged(_-Separator, Slots, Written)
    ->  (   Cyclic == false
        ->  merged_equals(Written, Measure, [], Children)
        ;   Children = Written
        ),
        positions_mask(Children, Mask),
        empty_assoc(Parts),
        Shared = shared{separator:Separator, slots:Slots, children:Children, cycle:Cyclic,
                        parts:Parts},
        shuffle_steps(Shared, Mask, Cost, Measure, Steps)
    ;   Shape = shuffle(Shared, Mask)
    ->  shuffle_steps(Shared, Mask, Cost, Measure, Steps)
    ;   plain_steps(Node, Measure, Steps)
    ).

%   Children with the same single text become one node, so that they are never swapped.

merged_equals([], _, _, []).
merged_equals([Position-Node|Written], Measure, Singles, [Position-Child|Children]) :-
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
    merged_equals(Written, Measure, More, Children).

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

%   A move is move(Cursor, Old, Key, Candidate). Cursor has gone past an entry that cost Old, and
%   Key still has the cost from before.

successor_moves(key(Cost, Number, Row, Column)-Candidate, Moves) :-
    NextRow is Row + 1,
    Down = key(Cost, Number, NextRow, 0),
    (   Candidate = one(Node-entry(Old, _, Next))
    ->  Moves = [move(Node-Next, Old, Down, one(Node-Next))]
    ;   Candidate = two(Left, Separator, Right),
        Right = RightNode-entry(RightOld, _, RightNext),
        NextColumn is Column + 1,
        Moves = [ move(RightNode-RightNext, RightOld, key(Cost, Number, Row, NextColumn),
                       two(Left, Separator, RightNode-RightNext))
                | More
                ],
        (   Column == 0
        ->  Left = Node-entry(Old, _, Next),
            More = [move(Node-Next, Old, Down, two(Node-Next, Separator, Right))]
        ;   More = []
        )
    ).

moved_candidate(Move, Measure, Found) :-
    Move = move(Node-Entry, Old, key(Cost0, Number, Row, Column), Candidate),
    demand_entry(Entry, Node, Measure),
    (   Entry = entry(New, _, _)
    ->  Cost is Cost0 - Old + New,
        Found = key(Cost, Number, Row, Column)-Candidate
    ;   Found = none
    ).

add_successors(Taken, Measure, Heap0, Heap) :-
    successor_moves(Taken, Moves),
    add_moves(Moves, Measure, Heap0, Heap).

add_moves([], _, Heap, Heap).
add_moves([Move|Moves], Measure, Heap0, Heap) :-
    moved_candidate(Move, Measure, Found),
    (   Found = Key-Candidate
    ->  add_to_heap(Heap0, Key, Candidate, Heap1)
    ;   Heap1 = Heap0
    ),
    add_moves(Moves, Measure, Heap1, Heap).

%   The nodes of a weighted cycle share rounds(Runners, Agenda). A runner is runner(Queue, Turn),
%   where Turn is turn(Entry) for the entry of the current round. The Agenda has runners by the cost
%   of their cheapest candidate. A candidate that needs an entry of the cycle is frozen on it.

plan_rounds([]).
plan_rounds([Nodes|Components]) :-
    (   Nodes = [_, _|_]
    ->  join_rounds(Nodes, rounds(unopened(Nodes), none))
    ;   true
    ),
    plan_rounds(Components).

join_rounds([], _).
join_rounds([n(_, place(_, _, Ranked))|Nodes], Rounds) :-
    set_field(Ranked, ranked{cycle:Rounds}),
    join_rounds(Nodes, Rounds).

run_round(Rounds, Measure) :-
    empty_heap(Agenda),
    set_field(Rounds, rounds{agenda:Agenda}),
    (   Rounds = rounds{runners:unopened(Nodes)}
    ->  open_runners(Nodes, Rounds, Measure, Runners)
    ;   Rounds = rounds{runners:Earlier},
        resume_runners(Earlier, Rounds, Measure, Runners)
    ),
    set_field(Rounds, rounds{runners:Runners}),
    run_agenda(Rounds, Measure),
    end_unserved(Runners).

open_runners([], _, _, []).
open_runners([Node|Nodes], Rounds, Measure, Runners) :-
    node_entries(Node, Entries),
    Node = n(_, place(_, _, ranked{queue:Queue})),
    (   Queue = queue{heap:unopened}
    ->  empty_heap(Heap),
        empty_assoc(Seen),
        set_field(Queue, queue{heap:Heap}),
        set_field(Queue, queue{seen:Seen}),
        Runner = runner(Queue, turn(Entries)),
        Runners = [Runner|More],
        node_steps(Node, Measure, Steps),
        first_candidates(Steps, 0, Candidates),
        offer_firsts(Candidates, Runner, Rounds, Nodes, Pending)
    ;   Runners = More,
        Pending = Nodes
    ),
    open_runners(Pending, Rounds, Measure, More).

offer_firsts([], _, _, Nodes, Nodes).
offer_firsts([Key-Candidate|Candidates], Runner, Rounds, Nodes0, Nodes) :-
    Offer = offer_candidate(Key-Candidate, Runner, Rounds),
    (   Candidate = two(Left, _, Right)
    ->  await_cursor(Left, Rounds, await_cursor(Right, Rounds, Offer)),
        (   Right = Rest-_,
            Rest = n(shuffle(_, _), _)
        ->  Nodes1 = [Rest|Nodes0]
        ;   Nodes1 = Nodes0
        )
    ;   Candidate = one(Cursor),
        await_cursor(Cursor, Rounds, Offer),
        Nodes1 = Nodes0
    ),
    offer_firsts(Candidates, Runner, Rounds, Nodes1, Nodes).

await_cursor(n(_, place(_, _, ranked{cycle:Cyclic}))-Entry, Rounds, Goal) :-
    (   same_term(Cyclic, Rounds)
    ->  freeze(Entry, Goal)
    ;   call(Goal)
    ).

offer_moves([], _, _, _).
offer_moves([Move|Moves], Runner, Rounds, Measure) :-
    arg(1, Move, Cursor),
    await_cursor(Cursor, Rounds, offer_move(Move, Runner, Rounds, Measure)),
    offer_moves(Moves, Runner, Rounds, Measure).

offer_move(Move, Runner, Rounds, Measure) :-
    moved_candidate(Move, Measure, Found),
    offer_candidate(Found, Runner, Rounds).

offer_candidate(none, _, _).
offer_candidate(Key-Candidate, Runner, Rounds) :-
    Runner = runner{queue:Queue},
    Queue = queue{heap:Heap0},
    add_to_heap(Heap0, Key, Candidate, Heap),
    set_field(Queue, queue{heap:Heap}),
    schedule_runner(Runner, Rounds).

schedule_runner(Runner, Rounds) :-
    Runner = runner(queue{heap:Heap}, turn(Entry)),
    (   var(Entry),
        min_of_heap(Heap, key{cost:Cost}, _)
    ->  Rounds = rounds{agenda:Agenda0},
        add_to_heap(Agenda0, Cost, Runner, Agenda),
        set_field(Rounds, rounds{agenda:Agenda})
    ;   true
    ).

resume_runners([], _, _, []).
resume_runners([Runner|Earlier], Rounds, Measure, Runners) :-
    (   Runner = runner(queue{last:Last}, turn(entry(_, _, Next)))
    ->  set_field(Runner, runner{turn:turn(Next)}),
        schedule_runner(Runner, Rounds),
        successor_moves(Last, Moves),
        offer_moves(Moves, Runner, Rounds, Measure),
        Runners = [Runner|More]
    ;   Runners = More
    ),
    resume_runners(Earlier, Rounds, Measure, More).

run_agenda(Rounds, Measure) :-
    Rounds = rounds{agenda:Agenda0},
    (   get_from_heap(Agenda0, Cost, Runner, Agenda)
    ->  set_field(Rounds, rounds{agenda:Agenda}),
        serve_runner(Runner, Cost, Rounds, Measure),
        run_agenda(Rounds, Measure)
    ;   true
    ).

serve_runner(Runner, Cost, Rounds, Measure) :-
    Runner = runner(Queue, turn(Entry)),
    Queue = queue{heap:Heap0, seen:Seen0},
    (   var(Entry),
        get_from_heap(Heap0, Key, Candidate, Heap),
        Key = key{cost:Cost}
    ->  set_field(Queue, queue{heap:Heap}),
        candidate_phrase(Candidate, Measure, Phrase),
        (   new_phrase(Phrase, Seen0, Seen)
        ->  set_field(Queue, queue{last:Key-Candidate}),
            set_field(Queue, queue{seen:Seen}),
            Entry = entry(Cost, Phrase, _)
        ;   schedule_runner(Runner, Rounds),
            successor_moves(Key-Candidate, Moves),
            offer_moves(Moves, Runner, Rounds, Measure)
        )
    ;   true
    ).

end_unserved([]).
end_unserved([runner{turn:turn(Entry)}|Runners]) :-
    (   var(Entry)
    ->  Entry = end
    ;   true
    ),
    end_unserved(Runners).
