:- encoding(utf8).
:- module(elvex_rule_filters,
          [ rule_filters/5,             % +Facts, +Silent, +Shape, -Always, -ByDaughter
            grouped_splits/4,           % +Facts, +Rule, +Splits, -Groups
            possible_splits/3           % +Groups, +Inherited, -Splits
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/3, subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../core/records').
:- use_module('../constraints/propagation', [set_truth/2]).
:- use_module(nullable, [probe_outcome/6]).
:- use_module('../constraints/symbolic_values', [value_among/5, value_feature/3]).
:- use_module('../constraints/circuit', [truth_now/2]).
:- use_module('../constraints/thresholds').
:- use_module('../compiler/goal_ordering', []).
:- set_prolog_flag(optimise, true).

/** <module> Quick checks of a rule's `↑`, given which of its daughters are there

A verb phrase may do without its auxiliary only in one `form`, and a pronoun without its word only
in one `case`. The rule would find that out, but late. A `filter` says that value_among/5, on the
value at `path`, must give `bit`. Any test that one probe of nullable.pl passes may be a filter, and
is one if the probe fails with its opposite.
*/

:- record(filter(path, if_missing, if_nil, constants, bit)).

%!  rule_filters(+Facts, +Silent, +Shape, -Always, -ByDaughter) is det.
%
%   ByDaughter has filters(Position, State, Filters) for a child that is `skipped`, or
%   silent(Choice) or worded(Choice). Silent is as in nullable.pl.

rule_filters(Facts, Silent, Shape, Always, ByDaughter) :-
    Probe = probe(Facts, Silent, Shape),
    proven_filters(Probe, [], [], Common),
    findall(filters(Position, State, Filters),
            ( daughter_state(Shape, Silent, Position, State, Daughter),
              proven_filters(Probe, [Position-Daughter], Common, Proven),
              best_filters(Proven, Filters),
              Filters \== []
            ),
            ByDaughter),
    findall(Filter, ( member(Filter, Common), filter_rank(Filter, 0) ), Naming),
    ( Naming = [_, _|_] -> best_filters(Naming, Always) ; Always = [] ).

daughter_state(shape{rule:Rule, terms:Terms}, silent(Daughters, _), Position, State, Daughter) :-
    member(term(Position, Need, Symbols), Terms),
    (   Need == optional,
        State = skipped,
        Daughter = skipped
    ;   nth1(Choice, Symbols, Symbol),
        (   memberchk(Rule-Position-Choice, Daughters),
            State = silent(Choice),
            Daughter = daughter(Choice, Symbol, silent)
        ;   Need-Symbols \= required-[_],
            State = worded(Choice),
            Daughter = daughter(Choice, Symbol, any)
        )
    ).

proven_filters(Probe, Daughters, Known, Filters) :-
    (   passed_tests(Probe, Daughters, [], passed(Tests))
    ->  findall(Test, ( member(Test, Tests), filter_rank(Test, _) ), Ranked),
        subtract(Ranked, Known, Likely),
        verified_filters(Likely, Probe, Daughters, Filters)
    ;   Filters = []
    ).

verified_filters([], _, _, []).
verified_filters([Filter|Likely], Probe, Daughters, Filters) :-
    passed_tests(Probe, Daughters, [Filter], Outcome),
    ( Outcome == failed -> Filters = [Filter|More] ; Filters = More ),
    (   Outcome = passed(Tests)
    ->  findall(Other, ( member(Other, Likely), memberchk(Other, Tests) ), Left)
    ;   Left = Likely
    ),
    verified_filters(Left, Probe, Daughters, More).

passed_tests(probe(Facts, Silent, Shape), Daughters, Denied, Outcome) :-
    findall(Result,
            ( Wild = wild([], _),
              deny_filters(Denied, Wild),
              probe_outcome(Facts, Silent, Shape, Daughters, Wild, Ending),
              (   Ending == passed
              ->  findall(Test, ( decided_test(Wild, Test), \+ Test = filter{path:[]} ), Tests),
                  Result = passed(Tests)
              ;   Result = Ending
              )
            ),
            [Found]),
    Outcome = Found.

deny_filters([], _).
deny_filters([Filter|Filters], Wild) :-
    filter_truth(Filter, Wild, Truth),
    Filter = filter{bit:Bit},
    Opposite is 1 - Bit,
    set_truth(Truth, Opposite),
    deny_filters(Filters, Wild).

decided_test(wild(Memo, _), filter{path:Path, if_missing:IfMissing, if_nil:IfNil,
                                   constants:Constants, bit:Bit}) :-
    member(Answer, Memo),
    (   Answer = among(IfMissing, IfNil, Constants, Truth)
    ->  truth_now(Truth, Bit),
        integer(Bit),
        Path = []
    ;   Answer = inner(Name, Inner),
        Name \== '$head',
        Name \== '$tail',
        Path = [Name|Below],
        decided_test(Inner, filter{path:Below, if_missing:IfMissing, if_nil:IfNil,
                                   constants:Constants, bit:Bit})
    ).

%   A filter that names the value is the likeliest to fail, and one that a missing value meets is
%   not worth the test.

best_filters(Filters, Best) :-
    findall(Rank-Filter, ( member(Filter, Filters), filter_rank(Filter, Rank) ), Keyed),
    keysort(Keyed, Sorted),
    threshold(filters_of_a_daughter, Most),
    findall(Filter, ( nth1(Index, Sorted, _-Filter), Index =< Most ), Best).

filter_rank(filter{if_missing:IfMissing, constants:Constants, bit:Bit}, Rank) :-
    IfMissing \== Bit,
    ( Bit == 1, Constants \== ['$struct'] -> Rank = 0 ; Rank = 1 ).

%!  grouped_splits(+Facts, +Rule, +Splits, -Groups) is det.
%
%   Groups is groups(Always, Pairs), with a Filters-Splits for the splits that have the same
%   filters.

grouped_splits(Facts, Rule, Splits, groups(Always, Pairs)) :-
    Facts:backward_filters(Rule, Always, ByDaughter),
    (   ByDaughter == []
    ->  Pairs = [[]-Splits]
    ;   keyed_splits(Splits, ByDaughter, Keyed),
        keysort(Keyed, Sorted),
        group_pairs_by_key(Sorted, Pairs)
    ).

keyed_splits([], _, []).
keyed_splits([Split|Splits], ByDaughter, [Filters-Split|Keyed]) :-
    split_filters(ByDaughter, Split, Filters),
    keyed_splits(Splits, ByDaughter, Keyed).

split_filters([], _, []).
split_filters([filters(Position, State, Own)|ByDaughter], Split, Filters) :-
    arg(Position, Split, Daughter),
    (   (   Daughter = daughter(Choice, _, From, To)
        ->  ( From == To -> State == silent(Choice) ; State == worded(Choice) )
        ;   State == skipped
        )
    ->  append(Own, More, Filters)
    ;   Filters = More
    ),
    split_filters(ByDaughter, Split, More).

%!  possible_splits(+Groups, +Inherited, -Splits) is semidet.
%
%   Splits, of which there is one at least, have no filter that Inherited is known to fail.

possible_splits(groups(Always, Pairs), Inherited, Splits) :-
    (   Pairs = [Filters-Splits]
    ->  ( Filters == [] -> true ; filters_pass(Filters, Inherited) )
    ;   possible_groups(Pairs, Inherited, Splits)
    ),
    Splits \== [],
    ( Always == [] -> true ; filters_pass(Always, Inherited) ).

possible_groups([], _, []).
possible_groups([Filters-Own|Pairs], Inherited, Splits) :-
    (   filters_pass(Filters, Inherited)
    ->  (   Pairs == []
        ->  Splits = Own
        ;   possible_groups(Pairs, Inherited, More),
            ( More == [] -> Splits = Own ; append(Own, More, Splits) )
        )
    ;   possible_groups(Pairs, Inherited, Splits)
    ).

filters_pass([], _).
filters_pass([filter{path:[Name|Path], if_missing:IfMissing, if_nil:IfNil, constants:Constants,
                     bit:Bit}|Filters], Inherited) :-
    Inherited = fs(Dict, Base, _),
    (   (   get_dict(Name, Dict, Own) -> Feature = Own
        ;   Base == '$none' -> Feature = Base
        ;   evident_value([Name], Base, Feature)
        ),
        ( Path == [] -> Value = Feature ; evident_value(Path, Feature, Value) )
    ->  (   Value == '$none'
        ->  IfMissing == Bit
        ;   value_among(Value, IfMissing, IfNil, Constants, Truth),
            (   integer(Truth) -> Truth == Bit
            ;   Value = if(_, _, _, _) -> \+ \+ set_truth(Truth, Bit)
            ;   true
            )
        )
    ;   true
    ),
    ( Filters == [] -> true ; filters_pass(Filters, Inherited) ).

%   Fails where the input has not been asked yet.

evident_value([Name|Path], Whole, Value) :-
    (   Whole = fs(Dict, Base, _)
    ->  (   get_dict(Name, Dict, Own) -> Feature = Own
        ;   Base == '$none' -> Feature = Base
        ;   evident_value([Name], Base, Feature)
        )
    ;   Whole = unknown{parts:Parts}
    ->  get_dict(Name, Parts, Feature)
    ;   value_feature(Whole, Name, Feature)
    ),
    ( Path == [] -> Value = Feature ; evident_value(Path, Feature, Value) ).

filter_truth(filter{path:Path, if_missing:IfMissing, if_nil:IfNil, constants:Constants}, Wild,
             Truth) :-
    evident_value(Path, Wild, Value),
    value_among(Value, IfMissing, IfNil, Constants, Truth).
