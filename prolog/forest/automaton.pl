:- module(elvex_automaton,
          [ new_expressions/1,          % -Store
            free_expressions/1,         % +Store
            texts_expression/3,         % +Texts, +Store, -Expression
            union_expression/3,         % +Expressions, +Store, -Expression
            joined_expression/5,        % +Left, +Separator, +Right, +Store, -Expression
            arranged_expression/6,      % +Separator, +Slots, +Children, +Mask, +Store, -Expression
            state_edges/3,              % +State, +Store, -Edges
            known_edges/3,              % +State, +Store, -Edges
            state_note/3,               % +State, +Store, -Note
            note_state/3,               % +State, +Store, +Note
            take_room/2,                % +Size, +Store
            without_repeats/2           % +Items, -Distinct
          ]).
:- use_module('../core/records').
:- use_module(linear_precedence, [first_children/4]).
:- set_prolog_flag(optimise, true).

/** <module> A deterministic automaton for a finite language, built as it is walked

An expression is the number of a set of texts. Equal definitions share a number:

  - 0 is the empty text alone, and can only come last in a sequence;
  - texts(Strings), none of them empty;
  - union(Expressions);
  - then(First, Second);
  - shuffle(Children, Mask), the arrangements of those children that are in Mask.

A state is an expression for what may still be said. Its edges are its derivatives, in the sense
of Brzozowski. As in Earley's parser, an expression that several readings wait for is opened once,
with the union of all that follows it: so a step takes polynomial time, however ambiguous.

The store is expressions(Trie, Last, Room), and outlives backtracking.
*/

:- record(expressions(trie, last, room)).

%!  new_expressions(-Store) is det.
%!  free_expressions(+Store) is det.

new_expressions(expressions(Trie, 0, 16_000_000)) :-
    trie_new(Trie).

free_expressions(expressions{trie:Trie}) :-
    trie_destroy(Trie).

numbered_expression(Definition, Store, Expression) :-
    Store = expressions{trie:Trie, last:Last},
    (   trie_lookup(Trie, Definition, Known)
    ->  Expression = Known
    ;   Expression is Last + 1,
        nb_set_field(Store, expressions{last:Expression}),
        trie_insert(Trie, Definition, Expression),
        trie_insert(Trie, Expression, Definition)
    ).

%!  texts_expression(+Texts, +Store, -Expression) is det.

texts_expression(Texts, Store, Expression) :-
    numbered_expression(texts(Texts), Store, Expression).

%!  union_expression(+Expressions, +Store, -Expression) is det.

union_expression(Expressions, Store, Expression) :-
    without_repeats(Expressions, Distinct),
    (   Distinct = [Only]
    ->  Expression = Only
    ;   numbered_expression(union(Distinct), Store, Expression)
    ).

then_expression(First, Second, Store, Expression) :-
    (   Second == 0
    ->  Expression = First
    ;   numbered_expression(then(First, Second), Store, Expression)
    ).

%!  joined_expression(+Left, +Separator, +Right, +Store, -Expression) is det.

joined_expression(Left, Separator, Right, Store, Expression) :-
    prefixed_expression(Separator, Right, Store, Second),
    then_expression(Left, Second, Store, Expression).

prefixed_expression(Text, Rest, Store, Expression) :-
    (   Text == ""
    ->  Expression = Rest
    ;   texts_expression([Text], Store, First),
        then_expression(First, Rest, Store, Expression)
    ).

%!  arranged_expression(+Separator, +Slots, +Children, +Mask, +Store, -Expression) is det.
%
%   Children is a list of Position-Expression, and Mask has their positions.

arranged_expression(Separator, Slots, Children, Mask, Store, Expression) :-
    numbered_expression(children(Separator, Slots, Children), Store, Shared),
    numbered_expression(shuffle(Shared, Mask), Store, Expression).

shuffle_starts([], _, _, _, []).
shuffle_starts([Child-Mask|Firsts], Shared, Separator, Store, [Start|Starts]) :-
    (   Mask == 0
    ->  Start = Child
    ;   numbered_expression(shuffle(Shared, Mask), Store, Rest),
        joined_expression(Child, Separator, Rest, Store, Start)
    ),
    shuffle_starts(Firsts, Shared, Separator, Store, Starts).

%!  state_edges(+State, +Store, -Edges) is det.
%
%   Edges is a list of Label-Next, in the order of the derivations. No label begins with another,
%   except for the edge ""-0 of a state in which the text may end.

state_edges(State, Store, Edges) :-
    (   known_edges(State, Store, Known)
    ->  Edges = Known
    ;   open_expression(State, last, State, Store, Uses, [], Starts, []),
        keysort(Uses, Sorted),
        share_uses(Sorted),
        numbered_starts(Starts, 0, Store, Numbered),
        keysort(Numbered, ByText),
        prefix_groups(ByText, Store, Ranked),
        keysort(Ranked, InOrder),
        pair_values(InOrder, Edges),
        Store = expressions{trie:Trie},
        trie_insert(Trie, edges(State), Edges)
    ).

%!  known_edges(+State, +Store, -Edges) is semidet.

known_edges(State, expressions{trie:Trie}, Edges) :-
    trie_lookup(Trie, edges(State), Edges).

%   open_expression(+Expression, +Sequel, +State, +Store, -Uses, ?End, -Starts, ?End)
%
%   Finds the texts that Expression can start with, as Text-Waiting. Waiting will become
%   waiting(Sequels, _), for the Sequel of every use of one expression within State. A sequel is
%   `last`, as(Waiting), or then(Expression, Waiting).

open_expression(Expression, Sequel, State, Store, [Expression-use(Sequel, Waiting)|Uses0], Uses,
                Starts0, Starts) :-
    Store = expressions{trie:Trie},
    Mark is -1 - Expression,
    (   trie_lookup(Trie, Mark, State)
    ->  Uses0 = Uses,
        Starts0 = Starts
    ;   trie_update(Trie, Mark, State),
        (   Expression == 0
        ->  Definition = texts([""])
        ;   trie_lookup(Trie, Expression, Definition)
        ),
        open_definition(Definition, Waiting, State, Store, Uses0, Uses, Starts0, Starts)
    ).

open_definition(texts(Texts), Waiting, _, _, Uses, Uses, Starts0, Starts) :-
    text_starts(Texts, Waiting, Starts0, Starts).
open_definition(union(Expressions), Waiting, State, Store, Uses0, Uses, Starts0, Starts) :-
    open_expressions(Expressions, as(Waiting), State, Store, Uses0, Uses, Starts0, Starts).
open_definition(then(First, Second), Waiting, State, Store, Uses0, Uses, Starts0, Starts) :-
    open_expression(First, then(Second, Waiting), State, Store, Uses0, Uses, Starts0, Starts).
open_definition(shuffle(Shared, Mask), Waiting, State, Store, Uses0, Uses, Starts0, Starts) :-
    Store = expressions{trie:Trie},
    trie_lookup(Trie, Shared, children(Separator, Slots, Children)),
    first_children(Slots, Children, Mask, Firsts),
    shuffle_starts(Firsts, Shared, Separator, Store, Expressions),
    open_expressions(Expressions, as(Waiting), State, Store, Uses0, Uses, Starts0, Starts).

open_expressions([], _, _, _, Uses, Uses, Starts, Starts).
open_expressions([Expression|Expressions], Sequel, State, Store, Uses0, Uses, Starts0, Starts) :-
    open_expression(Expression, Sequel, State, Store, Uses0, Uses1, Starts0, Starts1),
    open_expressions(Expressions, Sequel, State, Store, Uses1, Uses, Starts1, Starts).

text_starts([], _, Starts, Starts).
text_starts([Text|Texts], Waiting, [Text-Waiting|Starts0], Starts) :-
    text_starts(Texts, Waiting, Starts0, Starts).

share_uses([]).
share_uses([Expression-use(Sequel, waiting([Sequel|Sequels], _))|Uses]) :-
    further_sequels(Uses, Expression, Sequels, Others),
    share_uses(Others).

further_sequels(Uses, Expression, Sequels, Others) :-
    (   Uses = [Expression-use(Sequel, _)|More]
    ->  Sequels = [Sequel|Further],
        further_sequels(More, Expression, Further, Others)
    ;   Sequels = [],
        Others = Uses
    ).

waiting_expression(waiting(Sequels, Expression), Store, Expression) :-
    (   var(Expression)
    ->  sequel_expressions(Sequels, Store, Expressions),
        union_expression(Expressions, Store, Expression)
    ;   true
    ).

sequel_expressions([], _, []).
sequel_expressions([Sequel|Sequels], Store, [Expression|Expressions]) :-
    sequel_expression(Sequel, Store, Expression),
    sequel_expressions(Sequels, Store, Expressions).

sequel_expression(last, _, 0).
sequel_expression(as(Waiting), Store, Expression) :-
    waiting_expression(Waiting, Store, Expression).
sequel_expression(then(Next, Waiting), Store, Expression) :-
    waiting_expression(Waiting, Store, Later),
    then_expression(Next, Later, Store, Expression).

numbered_starts([], _, _, []).
numbered_starts([Text-Waiting|Starts], Rank, Store, [Text-(Rank-Rest)|Numbered]) :-
    waiting_expression(Waiting, Store, Rest),
    Next is Rank + 1,
    numbered_starts(Starts, Next, Store, Numbered).

%   Sorted texts that begin with Label follow it directly.

prefix_groups([], _, []).
prefix_groups([Label-Own|Starts], Store, [Rank-(Label-Next)|Edges]) :-
    remainders(Starts, Label, Store, Remainders, Others),
    (   Remainders == []
    ->  Own = Rank-Next
    ;   keysort([Own|Remainders], Sorted),
        Sorted = [Rank-_|_],
        pair_values(Sorted, Expressions),
        union_expression(Expressions, Store, Next)
    ),
    prefix_groups(Others, Store, Edges).

remainders(Starts, Label, Store, Remainders, Others) :-
    (   Starts = [Text-(Rank-Rest)|More],
        Label \== "",
        string_concat(Label, Tail, Text)
    ->  prefixed_expression(Tail, Rest, Store, Expression),
        Remainders = [Rank-Expression|Further],
        remainders(More, Label, Store, Further, Others)
    ;   Remainders = [],
        Others = Starts
    ).

%!  state_note(+State, +Store, -Note) is semidet.
%!  note_state(+State, +Store, +Note) is det.
%
%   A walk may keep one Note for each state.

state_note(State, expressions{trie:Trie}, Note) :-
    trie_lookup(Trie, note(State), Note).

note_state(State, expressions{trie:Trie}, Note) :-
    trie_insert(Trie, note(State), Note).

%!  take_room(+Size, +Store) is semidet.
%
%   Notes may hold Size more characters.

take_room(Size, Store) :-
    Store = expressions{room:Room},
    Left is Room - Size,
    Left >= 0,
    nb_set_field(Store, expressions{room:Left}).

%!  without_repeats(+Items, -Distinct) is det.
%
%   Keeps the first of equal Items, in order.

without_repeats(Items, Distinct) :-
    sort(Items, Set),
    length(Set, Count),
    (   length(Items, Count)
    ->  Distinct = Items
    ;   ranked_items(Items, 0, Ranked),
        sort(2, @<, Ranked, Firsts),
        keysort(Firsts, InOrder),
        pair_values(InOrder, Distinct)
    ).

ranked_items([], _, []).
ranked_items([Item|Items], Rank, [Rank-Item|Ranked]) :-
    Next is Rank + 1,
    ranked_items(Items, Next, Ranked).

pair_values([], []).
pair_values([_-Value|Pairs], [Value|Values]) :-
    pair_values(Pairs, Values).
