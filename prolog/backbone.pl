:- module(elvex_backbone,
          [ new_backbone/6,             % +Facts, +Symbols, +MinWeight, +Text, +Scope, -Backbone
            backbone_spans/4,           % +Backbone, +Symbol, +From, +To
            backbone_rules/5,           % +Backbone, +Symbol, +From, +To, -Rules
            backbone_word/5,            % +Backbone, +Category, +From, +To, -Entry
            backbone_reach/2            % +Backbone, -Position
          ]).
:- use_module(library(lists), [member/2, select/3]).
:- set_prolog_flag(optimise, true).

/** <module> A chart of what the rules could span if they had no statements

For a symbol and a position, the chart holds the set of positions where that symbol can end, as the
bits of an integer. It is filled on demand, from the top. A symbol that meets itself at one position
sees the ends found so far, and that position is then gone over until nothing grows.

Each position has row(Cells, Round, Finished, State, Words, Splits). Cells maps a category to its
ends, and a phrase to cell(Round, Ends, Use): the last round that visited it, and whether it is
`busy`, `read` while busy, or `idle`. Rounds up to Finished are final. State is `quiet`, `active`,
or `grown` when another round is needed.
*/

%!  new_backbone(+Facts, +Symbols, +MinWeight, +Text, +Scope, -Backbone) is det.
%
%   Facts is the module of backward_rules/2. Scope is Level-Options. Text and Level are as in
%   spotting.pl. If Options is `worded`, an optional phrase is present only where it has a text.

new_backbone(Facts, Symbols, MinWeight, text(Last, Gaps, Words, _), Level-Options, Backbone) :-
    Backbone = backbone(Rows, Rules, Gaps, Last, 0, Options),
    symbol_shapes(Symbols, Facts, MinWeight, Shapes, Pairs),
    dict_pairs(Rules, rules, Shapes),
    dict_pairs(Cells, cells, Pairs),
    usable_words(Words, Level, MinWeight, Cells, Usable),
    chart_rows(0, Last, Cells, Usable, List),
    compound_name_arguments(Rows, rows, List).

symbol_shapes([], _, _, [], []).
symbol_shapes([Symbol|Symbols], Facts, MinWeight, Shapes, [Symbol-Cell|Cells]) :-
    (   Facts:backward_rules(Symbol, All)
    ->  (   MinWeight =< 0
        ->  Heavy = All
        ;   findall(Shape, ( member(Shape, All), arg(2, Shape, Weight), Weight >= MinWeight ),
                    Heavy)
        ),
        Shapes = [Symbol-Heavy|More],
        Cell = new
    ;   Shapes = More,
        Cell = 0
    ),
    symbol_shapes(Symbols, Facts, MinWeight, More, Cells).

usable_words([], _, _, _, []).
usable_words([Word|Words], Most, MinWeight, Cells, Usable) :-
    Word = word(_, _, Category, Level, entry(_, _, _, _, Weight)),
    (   Level =< Most,
        Weight >= MinWeight,
        get_dict(Category, Cells, 0)
    ->  Usable = [Word|More]
    ;   Usable = More
    ),
    usable_words(Words, Most, MinWeight, Cells, More).

chart_rows(At, Last, Blank, Words, Rows) :-
    (   At > Last
    ->  Rows = []
    ;   duplicate_term(Blank, Cells),
        starting_words(Words, At, Cells, Here),
        Rows = [row(Cells, 0, 0, quiet, Here, none)|More],
        Next is At + 1,
        chart_rows(Next, Last, Blank, Words, More)
    ).

starting_words([], _, _, []).
starting_words([word(From, To0, Category, _, Entry)|Words], At, Cells, Here) :-
    (   ( From == At -> To = To0 ; From == any, To = At )
    ->  get_dict(Category, Cells, Ends0),
        Ends is Ends0 \/ 1 << To,
        nb_set_dict(Category, Cells, Ends),
        Here = [starts(Category, To, Entry)|More]
    ;   Here = More
    ),
    starting_words(Words, At, Cells, More).

backbone_row(Backbone, At, Row) :-
    arg(1, Backbone, Rows),
    Index is At + 1,
    arg(Index, Rows, Row).

%!  backbone_word(+Backbone, +Category, +From, +To, -Entry) is nondet.

backbone_word(Backbone, Category, From, To, Entry) :-
    backbone_row(Backbone, From, Row),
    arg(5, Row, Words),
    member(starts(Category, To, Entry), Words).

%!  backbone_reach(+Backbone, -Position) is det.
%
%   Position is the furthest end of a word that some rule was waiting for.

backbone_reach(Backbone, Position) :-
    arg(5, Backbone, Position).

%!  backbone_spans(+Backbone, +Symbol, +From, +To) is semidet.

backbone_spans(Backbone, Symbol, From, To) :-
    symbol_ends(Backbone, Symbol, From, Ends),
    getbit(Ends, To) =:= 1.

symbol_ends(Backbone, Symbol, From, Ends) :-
    backbone_row(Backbone, From, Row),
    Row = row(Cells, Round, Finished, State, _, _),
    get_dict(Symbol, Cells, Cell),
    (   integer(Cell)
    ->  Ends = Cell,
        (   Ends >> From > 1,
            End is msb(Ends),
            arg(5, Backbone, Reach),
            End > Reach
        ->  nb_setarg(5, Backbone, End)
        ;   true
        )
    ;   Cell = cell(Seen, Ends, Use),
        ( Seen =< Finished ; Seen == Round )
    ->  (   Use == busy
        ->  nb_setarg(3, Cell, read)
        ;   true
        )
    ;   State == quiet
    ->  settled_ends(Backbone, Row, Symbol, From, Ends)
    ;   visited_ends(Backbone, Row, Symbol, From, Ends)
    ).

settled_ends(Backbone, Row, Symbol, From, Ends) :-
    arg(2, Row, Previous),
    Round is Previous + 1,
    nb_setarg(2, Row, Round),
    nb_setarg(4, Row, active),
    visited_ends(Backbone, Row, Symbol, From, Found),
    (   arg(4, Row, grown)
    ->  settled_ends(Backbone, Row, Symbol, From, Ends)
    ;   nb_setarg(3, Row, Round),
        nb_setarg(4, Row, quiet),
        Ends = Found
    ).

visited_ends(Backbone, Row, Symbol, From, Ends) :-
    Row = row(Cells, Round, _, _, _, _),
    (   get_dict(Symbol, Cells, cell(_, Before, _))
    ->  true
    ;   Before = 0
    ),
    nb_set_dict(Symbol, Cells, cell(Round, Before, busy)),
    arg(2, Backbone, Rules),
    get_dict(Symbol, Rules, Shapes),
    shape_ends(Shapes, Backbone, From, Before, Ends),
    get_dict(Symbol, Cells, Cell),
    (   arg(3, Cell, read),
        Ends =\= Before
    ->  nb_setarg(4, Row, grown)
    ;   true
    ),
    nb_setarg(2, Cell, Ends),
    nb_setarg(3, Cell, idle).

shape_ends([], _, _, Ends, Ends).
shape_ends([shape(_, _, Spacing, Order, Terms)|Shapes], Backbone, From, Ends0, Ends) :-
    Start is 1 << From,
    open_positions(Spacing, Backbone, Start, Open),
    (   Order == written
    ->  sequence_ends(Terms, Backbone, Open, Start, Found)
    ;   any_order_ends([Terms-Start], Backbone, Open, 0, Found)
    ),
    Ends1 is Ends0 \/ Found,
    shape_ends(Shapes, Backbone, From, Ends1, Ends).

%   Open has the positions at which a child that has a text may start.

open_positions(spaced, Backbone, Start, Open) :-
    arg(3, Backbone, Gaps),
    Open is Gaps \/ Start.
open_positions(glued, Backbone, _, Open) :-
    arg(4, Backbone, Last),
    Open is (2 << Last) - 1.

sequence_ends([], _, _, Ends, Ends).
sequence_ends([Term|Terms], Backbone, Open, Starts, Ends) :-
    Term = term(_, Need, Symbols),
    Able is Starts /\ Open,
    (   (   Need == optional
        ;   Able =\= Starts,
            may_be_empty(Backbone, Term)
        )
    ->  Kept = Starts
    ;   Kept = 0
    ),
    step_ends(Able, Symbols, Backbone, Kept, Next),
    (   Next =:= 0
    ->  Ends = 0
    ;   sequence_ends(Terms, Backbone, Open, Next, Ends)
    ).

step_ends(Starts, Symbols, Backbone, Ends0, Ends) :-
    (   Starts =:= 0
    ->  Ends = Ends0
    ;   From is lsb(Starts),
        choice_ends(Symbols, Backbone, From, Ends0, Ends1),
        Later is Starts /\ (Starts - 1),
        step_ends(Later, Symbols, Backbone, Ends1, Ends)
    ).

choice_ends([], _, _, Ends, Ends).
choice_ends([Symbol|Symbols], Backbone, From, Ends0, Ends) :-
    symbol_ends(Backbone, Symbol, From, Found),
    Ends1 is Ends0 \/ Found,
    choice_ends(Symbols, Backbone, From, Ends1, Ends).

may_be_empty(Backbone, term(_, Need, Symbols)) :-
    (   Need == optional
    ->  true
    ;   arg(4, Backbone, Last),
        choice_ends(Symbols, Backbone, Last, 0, Ends),
        Ends =\= 0
    ).

%   A state is the terms that are left, and the positions that the others lead to.

any_order_ends([], _, _, Ends, Ends).
any_order_ends([State|States], Backbone, Open, Ends0, Ends) :-
    findall(Left-Next,
            ( member(Terms-Starts, [State|States]),
              select(term(_, _, Symbols), Terms, Left),
              Able is Starts /\ Open,
              set_bit(Able, From),
              choice_ends(Symbols, Backbone, From, 0, Found),
              Next is Found /\ \ (1 << From),
              Next =\= 0
            ),
            Repeated),
    sort(Repeated, Later),
    complete_ends([State|States], Backbone, Ends0, Ends1),
    any_order_ends(Later, Backbone, Open, Ends1, Ends).

complete_ends([], _, Ends, Ends).
complete_ends([Terms-Starts|States], Backbone, Ends0, Ends) :-
    (   forall(member(Term, Terms), may_be_empty(Backbone, Term))
    ->  Ends1 is Ends0 \/ Starts
    ;   Ends1 = Ends0
    ),
    complete_ends(States, Backbone, Ends1, Ends).

set_bit(Bits, Position) :-
    Bits =\= 0,
    (   Position is lsb(Bits)
    ;   Others is Bits /\ (Bits - 1),
        set_bit(Others, Position)
    ).

%!  backbone_rules(+Backbone, +Symbol, +From, +To, -Rules) is semidet.
%
%   Rules has rule(Number, Weight, Order, Splits) for each rule that spans these positions. A split
%   has for each term `skipped`, or kid(Choice, Symbol, From, To). Fails for a category.

backbone_rules(Backbone, Symbol, From, To, Rules) :-
    arg(2, Backbone, Shapes),
    get_dict(Symbol, Shapes, Own),
    backbone_row(Backbone, From, Row),
    arg(6, Row, Known),
    (   known_splits(Known, Symbol, To, Found)
    ->  Rules = Found
    ;   findall(rule(Number, Weight, Order, Splits),
                ( member(shape(Number, Weight, Spacing, Order, Terms), Own),
                  findall(Split, rule_split(Order, Spacing, Terms, Backbone, From, To, Split),
                          Splits),
                  Splits \== []
                ),
                List),
        % Linking the older ones spares copying them all again.
        nb_setarg(6, Row, splits(Symbol, To, List, none)),
        arg(6, Row, Stored),
        arg(3, Stored, Rules),
        nb_linkarg(4, Stored, Known)
    ).

known_splits(splits(Symbol0, To0, Rules0, Older), Symbol, To, Rules) :-
    (   Symbol0 == Symbol,
        To0 == To
    ->  Rules = Rules0
    ;   known_splits(Older, Symbol, To, Rules)
    ).

rule_split(Order, Spacing, Terms, Backbone, From, To, Split) :-
    Start is 1 << From,
    open_positions(Spacing, Backbone, Start, Open),
    length(Terms, Count),
    compound_name_arity(Split, split, Count),
    (   Order == written
    ->  written_split(Terms, Backbone, Open, From, To, Split)
    ;   any_order_split(Terms, Backbone, Open, From, To, Split)
    ).

written_split([], _, _, To, To, _).
written_split([Term|Terms], Backbone, Open, From, To, Split) :-
    (   empty_kid(Term, Backbone, Split),
        Middle = From
    ;   worded_kid(Term, Backbone, Open, From, To, Middle, Split)
    ),
    written_split(Terms, Backbone, Open, Middle, To, Split).

any_order_split(Terms, Backbone, Open, From, To, Split) :-
    (   From == To
    ->  written_split(Terms, Backbone, Open, To, To, Split)
    ;   select(Term, Terms, Left),
        worded_kid(Term, Backbone, Open, From, To, Middle, Split),
        any_order_split(Left, Backbone, Open, Middle, To, Split)
    ).

%   Wherever it stands, a child without a text is the same one: it is put at the last position.

empty_kid(term(Index, Need, Symbols), Backbone, Split) :-
    (   Need == optional,
        arg(Index, Split, skipped)
    ;   arg(4, Backbone, Last),
        numbered_symbol(Symbols, 1, Choice, Symbol),
        \+ ( Need == optional,
             Backbone = backbone(_, Rules, _, _, _, worded),
             get_dict(Symbol, Rules, _)
           ),
        backbone_spans(Backbone, Symbol, Last, Last),
        arg(Index, Split, kid(Choice, Symbol, Last, Last))
    ).

worded_kid(term(Index, _, Symbols), Backbone, Open, From, To, Middle, Split) :-
    From < To,
    getbit(Open, From) =:= 1,
    numbered_symbol(Symbols, 1, Choice, Symbol),
    symbol_ends(Backbone, Symbol, From, Ends),
    Inside is Ends /\ ((2 << To) - (2 << From)),
    set_bit(Inside, Middle),
    arg(Index, Split, kid(Choice, Symbol, From, Middle)).

numbered_symbol([First|Others], Number, Choice, Symbol) :-
    (   Choice = Number,
        Symbol = First
    ;   Next is Number + 1,
        numbered_symbol(Others, Next, Choice, Symbol)
    ).
