:- module(elvex_recogniser,
          [ new_backbone/5,             % +Facts, +MinWeight, +Text, +Scope, -Backbone
            backbone_ends/4,            % +Backbone, +Symbol, +From, -Ends
            backbone_rules/5,           % +Backbone, +Symbol, +From, +To, -Rules
            backbone_word/5,            % +Backbone, +Category, +From, +To, -Entry
            narrowed_rule/2,            % +Backbone, +Rules
            open_positions/4,           % +Spacing, +Backbone, +From, -Open
            set_bit/2                   % +Bits, -Position
          ]).
:- use_module(library(lists), [member/2, reverse/2, select/3]).
:- use_module('../../core/records').
:- use_module('../words/form_index', []).
:- use_module('../words/lattice', []).
:- set_prolog_flag(optimise, true).

/** <module> A chart of what the rules could span if they had no statements

For a symbol and a position, the chart holds the set of positions where words of that symbol can
end, as the bits of an integer. It is filled from the last position to the first, and from the words
up, with what left_corners.pl knows of the rules.

The `backbone` has a row for each position: a dict with a `cell` for each symbol that starts there.
A cell has its `ends`; what was `found`, a found(Rule, Weight, Ends) for a phrase and a To-Entry for
a category; and the answers of backbone_rules/5 that are `known`. The empty words are in `silent`.
Wherever it stands, a daughter without words is the same one: it goes from 0 to 0.
*/

:- record(backbone(rows, facts, gaps, last, min_weight, options, silent)).
:- record(charted(rule, weight, groups)).
:- record(cell(ends, found, known)).
:- record(daughter(choice, symbol, from, to)).

%!  new_backbone(+Facts, +MinWeight, +Text, +Scope, -Backbone) is det.
%
%   Scope is Level-Options. Text and Level are as in lattice.pl. If Options is `worded`, an
%   optional phrase is present only where it has a text.

new_backbone(Facts, MinWeight, lattice{last:Last, gaps:Gaps, words:Words}, Level-Options,
             Backbone) :-
    Backbone = backbone{rows:Rows, facts:Facts, gaps:Gaps, last:Last, min_weight:MinWeight,
                        options:Options, silent:Silent},
    usable_words(Words, Level, MinWeight, Facts, Usable, Silent),
    keysort(Usable, Sorted),
    reverse(Sorted, LastFirst),
    Count is Last + 1,
    compound_name_arity(Rows, rows, Count),
    fill_rows(Last, LastFirst, Backbone).

usable_words([], _, _, _, [], []).
usable_words([Word|Words], Most, MinWeight, Facts, Usable0, Silent0) :-
    Word = word{from:From, to:To, category:Category, level:Level, entry:Entry},
    Entry = entry{weight:Weight},
    (   ( Level > Most ; Weight < MinWeight ; Facts:backward_silent(Category, _, _) )
    ->  Usable0-Silent0 = Usable-Silent
    ;   From == any
    ->  Usable0-Silent0 = Usable-[Category-Entry|Silent]
    ;   Usable0-Silent0 = [From-word(Category, To, Entry)|Usable]-Silent
    ),
    usable_words(Words, Most, MinWeight, Facts, Usable, Silent).

fill_rows(At, Words, Backbone) :-
    (   At < 0
    ->  true
    ;   add_words(Words, At, Backbone, cells{}, Row, Earlier),
        Backbone = backbone{rows:Rows},
        Index is At + 1,
        arg(Index, Rows, Row),
        Before is At - 1,
        fill_rows(Before, Earlier, Backbone)
    ).

add_words(Words, At, Backbone, Row0, Row, Earlier) :-
    (   Words = [At-word(Category, To, Entry)|Others]
    ->  Ends is 1 << To,
        add_ends(Category, Ends, To-Entry, Backbone, Row0, Row1),
        Backbone = backbone{facts:Facts},
        (   \+ Facts:backward_headed_corner(Category, _, _)
        ->  Row2 = Row1
        ;   findall(Corner, headed_corner(Facts, Category, Entry, Corner), Corners),
            add_corners(Corners, Ends, Backbone, Row1, Row2)
        ),
        add_words(Others, At, Backbone, Row2, Row, Earlier)
    ;   Row = Row0,
        Earlier = Words
    ).

headed_corner(Facts, Category, entry{key:Key}, Corner) :-
    Facts:backward_headed_corner(Category, Head, Corner),
    ( Key = heads(Own) -> memberchk(Head, Own) ; true ).

add_ends(Symbol, Ends, Found, Backbone, Row0, Row) :-
    (   get_dict(Symbol, Row0, Cell)
    ->  Cell = cell{ends:Before, found:Earlier},
        New is Ends /\ \Before,
        All is Ends \/ Before,
        set_field(Cell, cell{ends:All}),
        set_field(Cell, cell{found:[Found|Earlier]}),
        Row1 = Row0
    ;   New = Ends,
        put_dict(Symbol, Row0, cell(Ends, [Found], none), Row1)
    ),
    (   New =\= 0,
        Backbone = backbone{facts:Facts},
        Facts:backward_corners(Symbol, Corners)
    ->  add_corners(Corners, New, Backbone, Row1, Row)
    ;   Row = Row1
    ).

add_corners([], _, _, Row, Row).
add_corners([corner(Phrase, Rule, Weight, Spacing, Others)|Corners], Starts, Backbone, Row0, Row) :-
    Backbone = backbone{rows:Rows, gaps:Gaps, min_weight:MinWeight},
    (   ( Spacing == spaced -> Open = Gaps ; Open = -1 ),
        (   Others = any_order(Parts)
        ->  any_order_ends([Parts-Starts], Rows, Open, 0, Ends)
        ;   sequence_ends(Others, Rows, Open, Starts, Ends)
        ),
        Ends =\= 0,
        Weight >= MinWeight
    ->  add_ends(Phrase, Ends, found(Rule, Weight, Ends), Backbone, Row0, Row1)
    ;   Row1 = Row0
    ),
    add_corners(Corners, Starts, Backbone, Row1, Row).

may_have_head(entry{key:Key}, Heads) :-
    ( Key = heads(Own) -> once(( member(Head, Heads), memberchk(Head, Own) )) ; true ).

sequence_ends([], _, _, Ends, Ends).
sequence_ends([part(Symbols, Silent)|Parts], Rows, Open, Starts, Ends) :-
    Able is Starts /\ Open,
    ( Silent == true -> Kept = Starts ; Kept = 0 ),
    step_ends(Able, Symbols, Rows, Kept, Next),
    (   Next =:= 0
    ->  Ends = 0
    ;   sequence_ends(Parts, Rows, Open, Next, Ends)
    ).

step_ends(Starts, Symbols, Rows, Ends0, Ends) :-
    (   Starts =:= 0
    ->  Ends = Ends0
    ;   Index is lsb(Starts) + 1,
        arg(Index, Rows, Row),
        choice_ends(Symbols, Row, Ends0, Ends1),
        Later is Starts /\ (Starts - 1),
        ( Later =:= 0 -> Ends = Ends1 ; step_ends(Later, Symbols, Rows, Ends1, Ends) )
    ).

choice_ends([Symbol|Symbols], Row, Ends0, Ends) :-
    (   atom(Symbol)
    ->  (   get_dict(Symbol, Row, Cell)
        ->  Cell = cell{ends:Own},
            Ends1 is Ends0 \/ Own
        ;   Ends1 = Ends0
        )
    ;   Symbol = Category-Heads,
        get_dict(Category, Row, cell{found:Found})
    ->  headed_ends(Found, Heads, Ends0, Ends1)
    ;   Ends1 = Ends0
    ),
    ( Symbols == [] -> Ends = Ends1 ; choice_ends(Symbols, Row, Ends1, Ends) ).

headed_ends([], _, Ends, Ends).
headed_ends([To-Entry|Found], Heads, Ends0, Ends) :-
    ( may_have_head(Entry, Heads) -> Ends1 is Ends0 \/ 1 << To ; Ends1 = Ends0 ),
    headed_ends(Found, Heads, Ends1, Ends).

%   A state is the parts that are left, and the positions that the others lead to.

any_order_ends([], _, _, Ends, Ends).
any_order_ends([State|States], Rows, Open, Ends0, Ends) :-
    findall(Left-Next,
            ( member(Parts-Starts, [State|States]),
              Able is Starts /\ Open,
              select(part(Symbols, _), Parts, Left),
              step_ends(Able, Symbols, Rows, 0, Next),
              Next =\= 0
            ),
            Repeated),
    sort(Repeated, Later),
    complete_ends([State|States], Ends0, Ends1),
    any_order_ends(Later, Rows, Open, Ends1, Ends).

complete_ends([], Ends, Ends).
complete_ends([Parts-Starts|States], Ends0, Ends) :-
    ( memberchk(part(_, false), Parts) -> Ends1 = Ends0 ; Ends1 is Ends0 \/ Starts ),
    complete_ends(States, Ends1, Ends).

%!  set_bit(+Bits, -Position) is nondet.

set_bit(Bits, Position) :-
    Bits =\= 0,
    Others is Bits /\ (Bits - 1),
    (   Others =:= 0
    ->  Position is lsb(Bits)
    ;   ( Position is lsb(Bits) ; set_bit(Others, Position) )
    ).

%!  open_positions(+Spacing, +Backbone, +From, -Open) is det.
%
%   Open has the positions at which the words of a child may start, in a rule that starts at From.

open_positions(spaced, Backbone, From, Open) :-
    Backbone = backbone{gaps:Gaps},
    Open is Gaps \/ 1 << From.
open_positions(glued, _, _, -1).

%!  narrowed_rule(+Backbone, +Rules) is semidet.
%
%   One of Rules has splits that the option `worded` leaves out.

narrowed_rule(backbone{facts:Facts, options:worded}, Rules) :-
    member(Rule, Rules),
    Facts:backward_narrowed(Rule),
    !.

%!  backbone_ends(+Backbone, +Symbol, +From, -Ends) is semidet.
%
%   Symbol may be a Category-Heads.

backbone_ends(backbone{rows:Rows}, Symbol, From, Ends) :-
    Index is From + 1,
    arg(Index, Rows, Row),
    choice_ends([Symbol], Row, 0, Ends),
    Ends =\= 0.

%!  backbone_word(+Backbone, +Category, +From, +To, -Entry) is nondet.

backbone_word(backbone{rows:Rows, silent:Silent}, Category, From, To, Entry) :-
    (   From == To
    ->  member(Category-Entry, Silent)
    ;   Index is From + 1,
        arg(Index, Rows, Row),
        get_dict(Category, Row, cell{found:Found}),
        member(To-Entry, Found)
    ).

%!  backbone_rules(+Backbone, +Symbol, +From, +To, -Rules) is semidet.
%
%   Rules has charted(Rule, Weight, Groups) for each rule that spans these positions. Groups is
%   `unknown` until split_points.pl is asked. Fails for a category.

backbone_rules(Backbone, Symbol, From, To, Rules) :-
    Backbone = backbone{rows:Rows, facts:Facts, min_weight:MinWeight, options:Options},
    (   From == To
    ->  Facts:backward_silent(Symbol, Options, All),
        !,
        (   MinWeight =< 0
        ->  Rules = All
        ;   findall(Rule, ( member(Rule, All), Rule = charted{weight:Weight}, Weight >= MinWeight ),
                    Rules)
        )
    ;   Index is From + 1,
        arg(Index, Rows, Row),
        get_dict(Symbol, Row, Cell),
        Cell = cell{found:Found, known:Known},
        (   known_rules(Known, To, Listed)
        ->  Rules = Listed
        ;   Found = [found(_, _, _)|_],
            spanning_rules(Found, To, Repeated),
            sort(Repeated, List),
            % Linking the older ones spares copying them all again.
            nb_set_field(Cell, cell{known:known(To, List, none)}),
            Cell = cell{known:Stored},
            arg(2, Stored, Rules),
            nb_linkarg(3, Stored, Known)
        )
    ).

known_rules(known(Own, Listed, Older), To, Rules) :-
    ( Own == To -> Rules = Listed ; known_rules(Older, To, Rules) ).

spanning_rules([], _, []).
spanning_rules([found(Rule, Weight, Ends)|Found], To, Rules) :-
    ( getbit(Ends, To) =:= 1 -> Rules = [charted(Rule, Weight, unknown)|More] ; Rules = More ),
    spanning_rules(Found, To, More).
