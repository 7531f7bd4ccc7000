:- module(elvex_elvex_output,
          [ fruitful_forest/7,          % +Module, +Symbol, +Named, +Options, +Seeds, -Seed, -Forest
            check_length/2,             % +Forest, +Bound
            check_usages/2,             % +Forest, +Most
            forest_size/2,              % +Forest, -Count
            original_line/4             % +Forest, +Scope, +Pick, -Text
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../forest/counts', [derivation_text/3]).
:- use_module('../core/errors', [limit_reached/4]).
:- use_module('../generator/generate', [grow_forest/5]).
:- use_module('../forest/nodes',
              [forest_id/2, forest_module/2, forest_node/3, forest_root/2, node_array/2,
               phrase_call/2]).
:- use_module('../core/run_state', [next_random/3]).
:- use_module('../forest/sampling', [drawing_root/3, drawn_alternative/4, forest_sample/3]).
:- use_module('../forest/linearise', [spelt_text/2]).
:- use_module('../forest/texts', [forest_text/3]).
:- use_module('../forest/text_grammar', [forest_grammar/3, grammar_node/2]).
:- set_prolog_flag(optimise, true).

/** <module> The lines that Elvex's own command prints, and the limits that it checks */

%!  fruitful_forest(+Module, +Symbol, +Named, +Options, +Seeds, -Seed, -Forest) is det.
%
%   As grow_forest/5, with the first Seed of the range Seeds, First-Last, for which `rand()` leads
%   to a derivation, or else with the last.

fruitful_forest(Module, Symbol, Named, Options, First-Last, Seed, Forest) :-
    between(First, Last, Seed),
    grow_forest(Module, Symbol, Named, [seed(Seed)|Options], Forest),
    (   forest_root(Forest, _)
    ;   Seed =:= Last
    ;   \+ Module:random_symbol(Symbol)
    ),
    !.

%!  forest_size(+Forest, -Count) is det.
%
%   Count is the number of nodes that have a derivation.

forest_size(Forest, Count) :-
    findall(Id, ( forest_id(Forest, Id), forest_node(Forest, Id, _) ), Ids),
    length(Ids, Count).

%!  check_length(+Forest, +Bound) is det.
%
%   It is a limit error if a derivation has Bound words or more, empty ones included.

check_length(Forest, Bound) :-
    (   forest_root(Forest, Root),
        node_array(Forest, Lengths),
        greatest_length(Root, Forest, Lengths, Length),
        Length >= Bound
    ->  limit_reached(length, none,
                      "a text has ~D words, and the limit on length, ~D, must exceed that. \c
                       If this is meant, raise -maxLength or --max-length",
                      [Length, Bound])
    ;   true
    ).

%   A node that is met below itself counts for nothing: the walks report such cycles.

greatest_length(Id, Forest, Lengths, Length) :-
    arg(Id, Lengths, Slot),
    (   var(Slot)
    ->  Slot = begun(Length),
        forest_node(Forest, Id, Node),
        findall(Children, node_sequence(Node, Children), Sequences),
        (   Node = word(_)
        ->  Length = 1
        ;   longest_sequence(Sequences, Forest, Lengths, 0, Length)
        )
    ;   Slot = begun(Known),
        nonvar(Known)
    ->  Length = Known
    ;   Length = 0
    ).

node_sequence(choice(Ids), [part-Id]) :-
    member(Id, Ids).
node_sequence(phrase(Alternatives), Items) :-
    member(_-Items, Alternatives).
node_sequence(rest(Alternatives), Items) :-
    member(Items, Alternatives).

longest_sequence([], _, _, Length, Length).
longest_sequence([Items|Sequences], Forest, Lengths, Length0, Length) :-
    sequence_length(Items, Forest, Lengths, 0, Own),
    Length1 is max(Length0, Own),
    longest_sequence(Sequences, Forest, Lengths, Length1, Length).

sequence_length([], _, _, Length, Length).
sequence_length([Key-Id|Items], Forest, Lengths, Length0, Length) :-
    (   Key == order
    ->  Own = 0
    ;   greatest_length(Id, Forest, Lengths, Own)
    ),
    Length1 is Length0 + Own,
    sequence_length(Items, Forest, Lengths, Length1, Length).

%!  check_usages(+Forest, +Most) is det.
%
%   It is a limit error if the rules of one symbol were tried on more than Most distinct calls.

check_usages(Forest, Most) :-
    forest_module(Forest, Module),
    findall(Symbol, phrase_call(Forest, Symbol), Symbols),
    msort(Symbols, Sorted),
    (   frequent_symbol(Sorted, 1, Most, Symbol),
        Module:rule_info(_, Symbol, _, _, Where)
    ->  limit_reached(usages, Where,
                      "the rules of ~w are used more than ~D times. \c
                       If this is meant, raise -maxUsages or --max-usages",
                      [Symbol, Most])
    ;   true
    ).

frequent_symbol([Symbol|Symbols], Count, Most, Frequent) :-
    (   Count > Most,
        Frequent = Symbol
    ;   (   Symbols = [Symbol|_]
        ->  Next is Count + 1
        ;   Next = 1
        ),
        frequent_symbol(Symbols, Next, Most, Frequent)
    ).

%!  original_line(+Forest, +Scope, +Pick, -Text) is nondet.
%
%   Text is each line to print. Scope is `root`, or `phrases` for every phrase that was completed,
%   even one that no whole text uses. Pick chooses among the derivations of each:
%
%     - `all`;
%     - `first` or drawn(Seed): one, in all the orders that its rules allow;
%     - leading(Count): the first Count;
%     - sample(Count, Seed): all if there are at most Count, else the distinct texts of Count draws.

original_line(Forest, root, Pick, Text) :-
    picked_line(Pick, Forest, [], Text).
original_line(Forest, phrases, Pick, Text) :-
    forest_id(Forest, Id),
    forest_node(Forest, Id, phrase(_)),
    picked_line(Pick, Forest, [node(Id)], Text).

picked_line(all, Forest, Options, Text) :-
    derivation_text(Forest, Options, Text).
picked_line(first, Forest, Options, Text) :-
    forest_grammar(Forest, Options, Grammar),
    (   Grammar = text_grammar(_, _, false)
    ->  grammar_node(Grammar, Node),
        one_derivation(Node, Single, first, _),
        spelt_text(Single, Text)
    ;   once(forest_text(Forest, Options, Text))
    ).
picked_line(drawn(Seed), Forest, Options, Text) :-
    drawing_root(Forest, Options, Node),
    next_random(Seed, _, State),
    one_derivation(Node, Single, State, _),
    spelt_text(Single, Text).
picked_line(leading(Count), Forest, Options, Text) :-
    leading_solution(Count, derivation_text(Forest, Options, Text)).
picked_line(sample(Count, Seed), Forest, Options, Text) :-
    Beyond is Count + 1,
    findall(Line, picked_line(leading(Beyond), Forest, Options, Line), Lines),
    (   length(Lines, Beyond)
    ->  Drawing = forest_sample(Forest, [seed(Seed)|Options], Drawn),
        findall(Drawn, leading_solution(Count, Drawing), Draws),
        sort(Draws, Texts)
    ;   Texts = Lines
    ),
    member(Text, Texts).

leading_solution(Count, Goal) :-
    Seen = seen(0),
    call(Goal),
    arg(1, Seen, Before),
    Now is Before + 1,
    (   Now >= Count
    ->  !
    ;   nb_setarg(1, Seen, Now)
    ).

%   one_derivation(+Node, -Single, +State0, -State)
%
%   Single is a text grammar with no choice left but of order. State is `first`, or that of the
%   draws.

one_derivation(Node, Single, State0, State) :-
    Node = n(Shape, _),
    (   Shape = any(Nodes)
    ->  (   State0 == first
        ->  Nodes = [Chosen|_],
            State1 = first
        ;   drawn_alternative(Node, State0, State1, Chosen)
        ),
        one_derivation(Chosen, Single, State1, State)
    ;   Single = n(Narrowed, _),
        narrowed_shape(Shape, Narrowed, State0, State)
    ).

narrowed_shape(word(Text, Shown), word(Text, Shown), State, State).
narrowed_shape(joined(Left0, Joint, Right0), joined(Left, Joint, Right), State0, State) :-
    one_derivation(Left0, Left, State0, State1),
    one_derivation(Right0, Right, State1, State).
narrowed_shape(arranged(Joint, Slots, Pairs0), arranged(Joint, Slots, Pairs), State0, State) :-
    narrowed_children(Pairs0, Pairs, State0, State).
narrowed_shape(times(Count, Node0), times(Count, Node), State0, State) :-
    one_derivation(Node0, Node, State0, State).
narrowed_shape(beside(_, Node), Shape, State0, State) :-
    one_derivation(Node, n(Shape, _), State0, State).
narrowed_shape(weighed(_, Node), Shape, State0, State) :-
    one_derivation(Node, n(Shape, _), State0, State).
narrowed_shape(loop(_, Node), Shape, State0, State) :-
    one_derivation(Node, n(Shape, _), State0, State).

narrowed_children([], [], State, State).
narrowed_children([Position-Node0|Children0], [Position-Node|Children], State0, State) :-
    one_derivation(Node0, Node, State0, State1),
    narrowed_children(Children0, Children, State1, State).
