:- encoding(utf8).
:- module(elvex_linear_precedence,
          [ rule_arrangement/5,         % +Module, +Rule, +Constraints, +Positions, -Arranged
            rule_precedence/5,          % +Module, +Rule, +Constraints, +Positions, -Slots
            positions_mask/2,           % +Pairs, -Mask
            arrangement/2,              % +Slots, -Positions
            only_arrangement/2,         % +Slots, -Positions
            arrangement_count/2,        % +Slots, -Count
            nth_arrangement/3,          % +Slots, +Index, -Positions
            first_children/4            % +Slots, +Children, +Mask, -Firsts
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/errors', [mistake/3]).
:- set_prolog_flag(optimise, true).

/** <module> The orders in which a rule's children may stand

`@unordered` and `order` make a partial order of the children that contain a word. It is kept as
a list of Position-(Before-After), by position. Before and After are the bit masks of all the
positions that must precede and follow. An arrangement is a linear extension of that order.
*/

%!  rule_arrangement(+Module, +Rule, +Constraints, +Positions, -Arranged) is nondet.
%
%   Arranged is each allowed order of the ascending Positions of the children that contain a word.
%   Constraints are the values of the derivation's `order` items.

rule_arrangement(Module, Rule, Constraints, Positions, Arranged) :-
    (   Constraints == [],
        \+ Module:rule_info(Rule, _, layout(_, free), _, _)
    ->  Arranged = Positions
    ;   rule_precedence(Module, Rule, Constraints, Positions, Slots),
        arrangement(Slots, Arranged)
    ).

%!  rule_precedence(+Module, +Rule, +Constraints, +Positions, -Slots) is det.
%
%   Slots is the partial order that Constraints impose on Positions, written order apart. It is a
%   mistake if there is none, or if Rule is `@unordered` and has Constraints.

rule_precedence(Module, Rule, Constraints, Positions, Slots) :-
    (   Constraints == []
    ->  findall(Position-(0-0), member(Position, Positions), Slots)
    ;   Module:rule_info(Rule, _, layout(_, free), _, _)
    ->  order_mistake(Module, Rule, "~w is @unordered, so it cannot state an order", [])
    ;   findall(Position-Before,
                ( member(Position, Positions),
                  stated_before(Constraints, Positions, Position, Before)
                ),
                Direct),
        close_order(Positions, Direct, Closed),
        (   member(Position-Before, Closed),
            getbit(Before, Position) =:= 1
        ->  order_mistake(Module, Rule,
                          "the order statements of ~w contradict each other: \c
                           term ~d would precede itself", [Position])
        ;   findall(Slot, closed_slot(Closed, Slot), Slots)
        )
    ).

order_mistake(Module, Rule, Format, Arguments) :-
    Module:rule_info(Rule, _, _, _, Where),
    Module:rule_source(Rule, Heading, _),
    mistake(Where, Format, [Heading|Arguments]).

stated_before(Constraints, Positions, Position, Before) :-
    findall(Earlier-_,
            ( member(Constraint, Constraints),
              stated_earlier(Constraint, Positions, Position, Earlier),
              Earlier \== Position,
              memberchk(Earlier, Positions)
            ),
            Pairs),
    positions_mask(Pairs, Before).

stated_earlier(first(Earlier), _, _, Earlier).
stated_earlier(last(Position), Positions, Position, Earlier) :-
    member(Earlier, Positions).
stated_earlier(chain([First|Chain]), Positions, Position, Earlier) :-
    memberchk(Position, Chain),
    (   Earlier = First
    ;   stated_earlier(chain(Chain), Positions, Position, Earlier)
    ).
stated_earlier(by(Pairs), _, Position, Earlier) :-
    memberchk(Position-Key, Pairs),
    member(Earlier-Smaller, Pairs),
    Smaller < Key.

close_order([], Closed, Closed).
close_order([Middle|Positions], Pairs0, Closed) :-
    memberchk(Middle-Inherited, Pairs0),
    findall(Position-Before,
            ( member(Position-Before0, Pairs0),
              Before is Before0 \/ (getbit(Before0, Middle) * Inherited)
            ),
            Pairs),
    close_order(Positions, Pairs, Closed).

closed_slot(Closed, Position-(Before-After)) :-
    member(Position-Before, Closed),
    findall(Later-_, ( member(Later-Mask, Closed), getbit(Mask, Position) =:= 1 ), Pairs),
    positions_mask(Pairs, After).

%!  positions_mask(+Pairs, -Mask) is det.
%
%   Mask has a bit for the key of each Position-Value.

positions_mask([], 0).
positions_mask([Position-_|Pairs], Mask) :-
    positions_mask(Pairs, Others),
    Mask is Others \/ (1 << Position).

%!  arrangement(+Slots, -Positions) is multi.
%
%   The arrangement nearest to the written order comes first.

arrangement(Slots, Positions) :-
    positions_mask(Slots, Mask),
    arrangement_within(Mask, Slots, Positions).

arrangement_within(Mask, Slots, Positions) :-
    (   Mask =:= 0
    ->  Positions = []
    ;   opening_slot(Slots, Mask, Position, _, Rest),
        Positions = [Position|Later],
        arrangement_within(Rest, Slots, Later)
    ).

opening_slot(Slots, Mask, Position, Followers, Rest) :-
    member(Position-(Before-After), Slots),
    getbit(Mask, Position) =:= 1,
    Before /\ Mask =:= 0,
    Followers is After /\ Mask,
    Rest is Mask xor (1 << Position).

%!  only_arrangement(+Slots, -Positions) is semidet.
%
%   The order is total.

only_arrangement(Slots, Positions) :-
    length(Slots, Length),
    \+ ( member(_-(Before-After), Slots),
         popcount(Before \/ After) =\= Length - 1
       ),
    once(arrangement(Slots, Positions)).

%!  arrangement_count(+Slots, -Count) is det.

arrangement_count(Slots, Count) :-
    positions_mask(Slots, Mask),
    setup_call_cleanup(trie_new(Known),
                       count_within(Mask, Slots, Known, Count),
                       trie_destroy(Known)).

%   Counting is hard in general, but nearly every order splits into groups that are either
%   independent of each other or in sequence.

count_within(Mask, Slots, Known, Count) :-
    (   popcount(Mask) =< 1
    ->  Count = 1
    ;   trie_lookup(Known, Mask, Count)
    ->  true
    ;   (   split_order(Mask, Slots, Left, Right, Shuffles)
        ->  count_within(Left, Slots, Known, LeftCount),
            count_within(Right, Slots, Known, RightCount),
            Count is Shuffles * LeftCount * RightCount
        ;   findall(Rest, opening_slot(Slots, Mask, _, _, Rest), Rests),
            counts_within(Rests, Slots, Known, 0, Count)
        ),
        trie_insert(Known, Mask, Count)
    ).

counts_within([], _, _, Count, Count).
counts_within([Mask|Masks], Slots, Known, Count0, Count) :-
    count_within(Mask, Slots, Known, Part),
    Count1 is Count0 + Part,
    counts_within(Masks, Slots, Known, Count1, Count).

split_order(Mask, Slots, Left, Right, Shuffles) :-
    Seed is 1 << lsb(Mask),
    member(Flip, [0, -1]),
    linked_group(Seed, Seed, Flip, Mask, Slots, Left),
    Left =\= Mask,
    Right is Mask xor Left,
    (   Flip =:= 0
    ->  Size is popcount(Left),
        Total is popcount(Mask),
        ways_to_choose(Size, Total, Shuffles)
    ;   Shuffles = 1
    ).

%   With Flip 0 the links are between ordered positions, and with -1 between unordered ones.

linked_group(Pending, Group0, Flip, Mask, Slots, Group) :-
    (   Pending =:= 0
    ->  Group = Group0
    ;   Position is lsb(Pending),
        memberchk(Position-(Before-After), Slots),
        New is ((Before \/ After) xor Flip) /\ Mask /\ \Group0,
        Group1 is Group0 \/ New,
        Next is (Pending xor (1 << Position)) \/ New,
        linked_group(Next, Group1, Flip, Mask, Slots, Group)
    ).

ways_to_choose(Size, Total, Ways) :-
    (   Size =:= 0
    ->  Ways = 1
    ;   Smaller is Size - 1,
        Fewer is Total - 1,
        ways_to_choose(Smaller, Fewer, Ways0),
        Ways is Ways0 * Total // Size
    ).

%!  nth_arrangement(+Slots, +Index, -Positions) is det.
%
%   Positions is the solution of arrangement/2 that has Index, counted from 0.

nth_arrangement(Slots, Index, Positions) :-
    positions_mask(Slots, Mask),
    setup_call_cleanup(trie_new(Known),
                       nth_within(Mask, Slots, Known, Index, Positions),
                       trie_destroy(Known)).

nth_within(Mask, Slots, Known, Index0, Positions) :-
    (   Mask =:= 0
    ->  Positions = []
    ;   findall(opening(Position, Followers, Rest),
                opening_slot(Slots, Mask, Position, Followers, Rest),
                Openings),
        nth_opening(Openings, none, Slots, Known, Index0, opening(First, _, Left), Index),
        Positions = [First|Later],
        nth_within(Left, Slots, Known, Index, Later)
    ).

%   Openings with the same followers leave the same number of arrangements.

nth_opening([Opening|Openings], Previous, Slots, Known, Index0, Chosen, Index) :-
    Opening = opening(_, Followers, Rest),
    (   Previous = Followers-Count
    ->  true
    ;   count_within(Rest, Slots, Known, Count)
    ),
    (   Index0 < Count
    ->  Chosen = Opening,
        Index = Index0
    ;   Index1 is Index0 - Count,
        nth_opening(Openings, Followers-Count, Slots, Known, Index1, Chosen, Index)
    ).

%!  first_children(+Slots, +Children, +Mask, -Firsts) is det.
%
%   Firsts has a Child-RestMask for each of the Position-Child in Mask that may come first. Of
%   children that can be swapped without changing any text, only one is given.

first_children(Slots, Children, Mask, Firsts) :-
    findall(opening(Position, Followers, Rest),
            opening_slot(Slots, Mask, Position, Followers, Rest),
            Openings),
    unlike_openings(Openings, Children, [], Firsts).

unlike_openings([], _, _, []).
unlike_openings([opening(Position, Followers, Rest)|Openings], Children, Seen, Firsts) :-
    memberchk(Position-Child, Children),
    (   member(Followers-Other, Seen),
        same_term(Other, Child)
    ->  Firsts = More
    ;   Firsts = [Child-Rest|More]
    ),
    unlike_openings(Openings, Children, [Followers-Child|Seen], More).
