:- encoding(utf8).
:- module(elvex_evaluate_rules,
          [ parse_symbol/6,             % +Search, +Symbol, +From, +To, +Inherited, -Synthesized
            enter_use/1,                % +Use
            parse_daughter/5,           % +Use, +Position, +Inherited, +Variables, -Synthesized
            daughter_present/4,         % +Use, +Position, +Choice, -Bit
            use_at_root/2,              % +Use, -Truth
            note_inexact/2,             % +Use, +What
            order_obeyed/4,             % +Use, +Kind, +Positions, +Path
            written_unless_ordered/2    % +Use, +Ordered
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(rule_use, []).
:- use_module('../chart/recogniser', [backbone_rules/5]).
:- use_module('../constraints/blanks', [without_blanks/3]).
:- use_module('../constraints/circuit', [new_gate/2]).
:- use_module(evaluate_words, [parse_word/7]).
:- use_module('../constraints/propagation', [set_truth/2]).
:- use_module(lookahead, [look_further/6]).
:- use_module(case_splitting, [chosen_structure/2]).
:- use_module('../constraints/search_budget').
:- use_module('../chart/nullable', [probed_daughter/4, probed_presence/4]).
:- use_module('../chart/split_points', [charted_splits/6]).
:- set_prolog_flag(optimise, true).

/** <module> Running the rules on an unknown input, along the chart

The rules run forwards, as in generation, but on the values of symbolic_values.pl, by the clauses of
rule_clauses.pl. So the search only branches on rules, on the places of children, and on entries.
Use is the record of rule_use.pl.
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
    Charted = charted{rule:Rule, weight:Weight},
    Uses = uses(0),
    Use = use{search:Search, rule:Rule, splits:Splits, from:From, to:To, symbol:Symbol, above:Above,
              weight:Weight, mode:Uses, viable:[]},
    Facts:backward_rule(Rule, Use, Inherited, Synthesized),
    count_up(Uses, _).

%!  enter_use(+Use) is semidet.
%
%   The guard has passed.

enter_use(Use) :-
    (   Use = use{search:Search, rule:Rule, symbol:Symbol, above:Above, weight:Weight, mode:uses(_)}
    ->  enter_rule(Search, Rule, Weight, Symbol, Above)
    ;   true
    ).

%!  use_at_root(+Use, -Truth) is det.
%
%   The rule is one of the input's own symbol. Lookahead and probes cannot tell.

use_at_root(Use, Truth) :-
    (   Use = use{search:Search, from:From, to:To, above:Above, mode:uses(_)}
    ->  search_part(backbone, Search, backbone{last:Last}),
        ( Above-From-To == []-0-Last -> Truth = 1 ; Truth = 0 )
    ;   new_gate(free, Truth)
    ).

%!  note_inexact(+Use, +What) is det.
%
%   The rule's clause may miss an input, so a text without a reading may yet have one.

note_inexact(Use, What) :-
    ( Use = use{search:Search, rule:Rule} -> note_doubt(Search, Rule, opaque(What)) ; true ).

%!  parse_daughter(+Use, +Position, +Inherited, +Variables, -Synthesized) is nondet.
%
%   Variables are as in evaluate_words.pl.

parse_daughter(Use, Position, Given, Variables, Synthesized) :-
    (   Use = use{search:Search, rule:Rule, splits:Splits, from:Start, to:End, symbol:Caller,
                  above:Callers, mode:Uses, viable:Viable}
    ->  (   Splits = [Split]
        ->  arg(Position, Split, Daughter)
        ;   placed_daughter(Use, Position, Daughter)
        ),
        Daughter = daughter{symbol:Symbol, from:From, to:To},
        get_dict(backbone, Search, Backbone),
        (   (   Viable \== [],
                memberchk(Position-Previewed, Viable),
                memberchk(Daughter-Rules, Previewed)
            ;   backbone_rules(Backbone, Symbol, From, To, Rules)
            )
        ->  ( From == Start, To == End -> Above = [Caller-Rule|Callers] ; Above = [] ),
            (   Uses = lookahead(Depth)
            ->  look_further(Depth, Search, Daughter, Rules, Given, Inherited),
                parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized)
            ;   chosen_structure(Given, Structure),
                Structure = fs(Dict, _, _),
                (   get_dict('$blanks', Dict, _)
                ->  without_blanks(all, Structure, Inherited)
                ;   Inherited = Structure
                ),
                (   From == To
                ->  parse_phrase(Search, Symbol, Rules, From, To, Above, Inherited, Synthesized)
                ;   parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized)
                )
            )
        ;   parse_word(Use, Variables, Symbol, From, To, Given, Synthesized)
        )
    ;   probed_daughter(Use, Position, Given, Synthesized)
    ).

%!  daughter_present(+Use, +Position, +Choice, -Bit) is nondet.
%
%   The test `#i`, or `#i.j` unless Choice is `any`.

daughter_present(Use, Position, Which, Bit) :-
    (   Use = use{splits:Splits}
    ->  ( Which == any -> true ; Choice = Which ),
        (   Splits = [Split]
        ->  (   arg(Position, Split, Daughter), Daughter = daughter{choice:Choice}
            ->  Bit = 1
            ;   Bit = 0
            )
        ;   part_splits(Splits, Position, Choice, With, Without),
            (   Without == [] -> Bit = 1
            ;   With == [] -> Bit = 0
            ;   (   Bit = 0, set_field(Use, use{splits:Without})
                ;   Bit = 1, set_field(Use, use{splits:With})
                )
            )
        )
    ;   probed_presence(Use, Position, Which, Bit)
    ).

part_splits([], _, _, [], []).
part_splits([Split|Splits], Position, Choice, With, Without) :-
    (   \+ arg(Position, Split, daughter{choice:Choice})
    ->  Without = [Split|More],
        part_splits(Splits, Position, Choice, With, More)
    ;   With = [Split|More],
        part_splits(Splits, Position, Choice, More, Without)
    ).

%   If many parses of a child have not completed its rule, the fault is probably in a later child.

parse_child(Use, Symbol, Rules, From, To, Above, Inherited, Synthesized) :-
    Use = use{search:Search, mode:Uses},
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

placed_daughter(Use, Position, Daughter) :-
    Use = use{splits:Splits},
    sort(Position, @=<, Splits, Sorted),
    split_group(Sorted, Position, Daughter, Group),
    set_field(Use, use{splits:Group}).

split_group([Split|Splits], Position, Daughter, Group) :-
    arg(Position, Split, First),
    same_daughter(Splits, Position, First, Same, Others),
    (   Daughter = First,
        Group = [Split|Same]
    ;   split_group(Others, Position, Daughter, Group)
    ).

same_daughter(Splits, Position, Daughter, Same, Others) :-
    (   Splits = [Split|Later],
        arg(Position, Split, Daughter)
    ->  Same = [Split|More],
        same_daughter(Later, Position, Daughter, More, Others)
    ;   Same = [],
        Others = Splits
    ).

chosen_split(Use, Split) :-
    (   Use = use{splits:Splits}
    ->  member(Split, Splits),
        set_field(Use, use{splits:[Split]})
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
    arg(Position, Split, daughter{from:From, to:To}),
    From < To.
