:- encoding(utf8).
:- module(elvex_evaluate_rules,
          [ parse_symbol/6,             % +Search, +Symbol, +From, +To, +Inherited, -Synthesized
            enter_use/1,                % +Use
            parse_kid/5,                % +Use, +Position, +Inherited, +Variables, -Synthesized
            kid_present/4,              % +Use, +Position, +Choice, -Bit
            order_obeyed/4,             % +Use, +Kind, +Positions, +Path
            written_unless_ordered/2    % +Use, +Ordered
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../chart/recogniser', [backbone_rules/5]).
:- use_module(evaluate_words, [parse_word/7]).
:- use_module('../constraints/propagation', [set_truth/2]).
:- use_module(lookahead, [scout_further/6]).
:- use_module(case_splitting, [chosen_structure/2]).
:- use_module('../constraints/search_budget').
:- use_module('../chart/nullable', [probed_kid/4, probed_presence/4]).
:- use_module('../chart/split_points', [charted_splits/6]).
:- set_prolog_flag(optimise, true).

/** <module> Running the rules on an unknown input, along the chart

The rules run forwards, as in generation, but on the values of symbolic_values.pl, by the clauses of
rule_clauses.pl. So the search only branches on rules, on the places of children, and on entries.

A clause is given a Use, and hands it back to the predicates here:

    use(Search, Rule, Splits, From, To, Symbol, Above, Weight, Successes, Hopes)

Splits are those of split_points.pl that are still possible. Above has the Symbol-Rule of each
caller that spans the same words. Successes is uses(Count), or scouting(Depth) in lookahead.pl,
which also leaves in Hopes a Position-Pairs for the children that it scouted, with the Kid-Rules
that may fit. A Use may also be a probe of nullable.pl.
*/

%!  parse_symbol(+Search, +Symbol, +From, +To, +Inherited, -Synthesized) is nondet.

parse_symbol(Search, Symbol, From, To, Inherited, Synthesized) :-
    get_dict(backbone, Search, Backbone),
    backbone_rules(Backbone, Symbol, From, To, Rules),
    parse_phrase(Search, Symbol, Rules, From, To, [], Inherited, Synthesized).

parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized) :-
    get_dict(facts, Search, Facts),
    member(Charted, Rules),
    charted_splits(Search, Charted, From, To, Inherited, Splits),
    Charted = rule(Rule, Weight, _),
    Uses = uses(0),
    Use = use(Search, Rule, Splits, From, To, Symbol, Above, Weight, Uses, []),
    Facts:backward_rule(Rule, Use, Inherited, Synthesized),
    count_up(Uses, _).

%!  enter_use(+Use) is semidet.
%
%   The guard has passed.

enter_use(Use) :-
    (   Use = use(Search, Rule, _, _, _, Symbol, Above, Weight, uses(_), _)
    ->  enter_rule(Search, Rule, Weight, Symbol, Above)
    ;   true
    ).

%!  parse_kid(+Use, +Position, +Inherited, +Variables, -Synthesized) is nondet.
%
%   Variables are as in evaluate_words.pl.

parse_kid(Use, Position, Given, Variables, Synthesized) :-
    (   Use = use(Search, Rule, Splits, Start, End, Caller, Callers, _, Uses, Hopes)
    ->  ( Splits = [Split] -> arg(Position, Split, Kid) ; placed_kid(Use, Position, Kid) ),
        Kid = kid(_, Symbol, From, To),
        get_dict(backbone, Search, Backbone),
        (   (   Hopes \== [],
                memberchk(Position-Scouted, Hopes),
                memberchk(Kid-Rules, Scouted)
            ;   backbone_rules(Backbone, Symbol, From, To, Rules)
            )
        ->  ( From == Start, To == End -> Above = [Caller-Rule|Callers] ; Above = [] ),
            (   Uses = scouting(Depth)
            ->  scout_further(Depth, Search, Kid, Rules, Given, Inherited),
                parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized)
            ;   chosen_structure(Given, Inherited),
                (   From == To
                ->  parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized)
                ;   parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized)
                )
            )
        ;   parse_word(Use, Variables, Symbol, From, To, Given, Synthesized)
        )
    ;   probed_kid(Use, Position, Given, Synthesized)
    ).

%!  kid_present(+Use, +Position, +Choice, -Bit) is nondet.
%
%   The test `#i`, or `#i.j` unless Choice is `any`.

kid_present(Use, Position, Which, Bit) :-
    (   Use = use(_, _, Splits, _, _, _, _, _, _, _)
    ->  ( Which == any -> true ; Choice = Which ),
        (   Splits = [Split]
        ->  ( arg(Position, Split, Kid), Kid = kid(Choice, _, _, _) -> Bit = 1 ; Bit = 0 )
        ;   part_splits(Splits, Position, Choice, With, Without),
            (   Without == [] -> Bit = 1
            ;   With == [] -> Bit = 0
            ;   ( Bit = 0, setarg(3, Use, Without) ; Bit = 1, setarg(3, Use, With) )
            )
        )
    ;   probed_presence(Use, Position, Which, Bit)
    ).

part_splits([], _, _, [], []).
part_splits([Split|Splits], Position, Choice, With, Without) :-
    (   \+ arg(Position, Split, kid(Choice, _, _, _))
    ->  Without = [Split|More],
        part_splits(Splits, Position, Choice, With, More)
    ;   With = [Split|More],
        part_splits(Splits, Position, Choice, More, Without)
    ).

%   If many parses of a child have not completed its rule, the fault is probably in a later child.

parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized) :-
    Use = use(Search, _, _, _, _, _, _, _, Uses, _),
    arg(1, Uses, Before),
    Parses = parses(0),
    parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized),
    count_up(Parses, Count),
    (   arg(1, Uses, Before),
        gives_up(Search, Count)
    ->  !,
        fail
    ;   true
    ).

count_up(Counter, Count) :-
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count).

%   The splits of a rule are told apart only when a child or a test needs it, so that they share
%   the work before.

placed_kid(Use, Position, Kid) :-
    arg(3, Use, Splits),
    sort(Position, @=<, Splits, Sorted),
    split_group(Sorted, Position, Kid, Group),
    setarg(3, Use, Group).

split_group([Split|Splits], Position, Kid, Group) :-
    arg(Position, Split, First),
    same_kid(Splits, Position, First, Same, Others),
    (   Kid = First,
        Group = [Split|Same]
    ;   split_group(Others, Position, Kid, Group)
    ).

same_kid(Splits, Position, Kid, Same, Others) :-
    (   Splits = [Split|Later],
        arg(Position, Split, Kid)
    ->  Same = [Split|More],
        same_kid(Later, Position, Kid, More, Others)
    ;   Same = [],
        Others = Splits
    ).

chosen_split(Use, Split) :-
    (   Use = use(_, _, Splits, _, _, _, _, _, _, _)
    ->  member(Split, Splits),
        setarg(3, Use, [Split])
    ;   Split = split(skipped)
    ).

%!  order_obeyed(+Use, +Kind, +Positions, +Path) is nondet.

order_obeyed(Use, Kind, Positions, Path) :-
    chosen_split(Use, Split),
    ( split_obeys(Kind, Positions, Split) -> true ; set_truth(Path, 0) ).

%!  written_unless_ordered(+Use, +Ordered) is nondet.
%
%   The truth Ordered says that an `order` statement ran.

written_unless_ordered(Use, Ordered) :-
    chosen_split(Use, Split),
    findall(Position, arg(Position, Split, _), Positions),
    (   split_obeys(chain, Positions, Split)
    ->  true
    ;   set_truth(Ordered, 1)
    ).

%   An order by value is left to the confirmation.

split_obeys(Kind, Positions, Split) :-
    findall(From, ( member(Position, Positions), worded_start(Split, Position, From) ), Starts),
    (   Kind == chain
    ->  msort(Starts, Starts)
    ;   Kind == first
    ->  \+ ( member(From, Starts), worded_start(Split, _, Other), Other < From )
    ;   Kind == last
    ->  \+ ( member(From, Starts), worded_start(Split, _, Other), Other > From )
    ;   true
    ).

worded_start(Split, Position, From) :-
    arg(Position, Split, kid(_, _, From, To)),
    From < To.
