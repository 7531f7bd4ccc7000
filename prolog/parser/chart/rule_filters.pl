:- encoding(utf8).
:- module(elvex_rule_filters,
          [ rule_needs/5,               % +Facts, +Silent, +Shape, -Always, -ByKid
            grouped_splits/4,           % +Facts, +Rule, +Splits, -Groups
            possible_splits/3           % +Groups, +Inherited, -Splits
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/3, subtract/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../constraints/propagation', [set_truth/2]).
:- use_module(nullable, [probe_outcome/6]).
:- use_module('../constraints/symbolic_values', [value_among/5, value_feature/3]).
:- use_module('../constraints/circuit', [truth_now/2]).
:- set_prolog_flag(optimise, true).

/** <module> What a rule needs of its `↑`, given which of its children are there

A verb phrase may do without its auxiliary only in one `form`, and a pronoun without its word only
in one `case`. The rule would find that out, but late. A need is

    need(Path, IfMissing, IfNil, Constants, Bit)

which says that value_among/5 gives Bit for the value at Path. Any test that one probe of
nullable.pl passes may be a need, and is one if the probe fails with its opposite.
*/

most_needs(3).

%!  rule_needs(+Facts, +Silent, +Shape, -Always, -ByKid) is det.
%
%   ByKid has needs(Position, State, Needs) for a child that is `skipped`, or silent(Choice) or
%   worded(Choice). Silent is as in nullable.pl.

rule_needs(Facts, Silent, Shape, Always, ByKid) :-
    Probe = probe(Facts, Silent, Shape),
    proven_needs(Probe, [], [], Common),
    findall(needs(Position, State, Needs),
            ( kid_state(Shape, Silent, Position, State, Kid),
              proven_needs(Probe, [Position-Kid], Common, Proven),
              best_needs(Proven, Needs),
              Needs \== []
            ),
            ByKid),
    findall(Need, ( member(Need, Common), need_rank(Need, 0) ), Naming),
    ( Naming = [_, _|_] -> best_needs(Naming, Always) ; Always = [] ).

kid_state(shape(Rule, _, _, _, Terms), silent(Kids, _), Position, State, Kid) :-
    member(term(Position, Need, Symbols), Terms),
    (   Need == optional,
        State = skipped,
        Kid = skipped
    ;   nth1(Choice, Symbols, Symbol),
        (   memberchk(Rule-Position-Choice, Kids),
            State = silent(Choice),
            Kid = kid(Choice, Symbol, silent)
        ;   Need-Symbols \= required-[_],
            State = worded(Choice),
            Kid = kid(Choice, Symbol, any)
        )
    ).

proven_needs(Probe, Kids, Known, Needs) :-
    (   passed_tests(Probe, Kids, [], passed(Tests))
    ->  findall(Test, ( member(Test, Tests), need_rank(Test, _) ), Ranked),
        subtract(Ranked, Known, Likely),
        verified_needs(Likely, Probe, Kids, Needs)
    ;   Needs = []
    ).

verified_needs([], _, _, []).
verified_needs([Need|Likely], Probe, Kids, Needs) :-
    passed_tests(Probe, Kids, [Need], Outcome),
    ( Outcome == failed -> Needs = [Need|More] ; Needs = More ),
    (   Outcome = passed(Tests)
    ->  findall(Other, ( member(Other, Likely), memberchk(Other, Tests) ), Left)
    ;   Left = Likely
    ),
    verified_needs(Left, Probe, Kids, More).

passed_tests(probe(Facts, Silent, Shape), Kids, Denied, Outcome) :-
    findall(Result,
            ( Wild = wild([], _),
              deny_needs(Denied, Wild),
              probe_outcome(Facts, Silent, Shape, Kids, Wild, Ending),
              (   Ending == passed
              ->  findall(Test, ( decided_test(Wild, Test), \+ arg(1, Test, []) ), Tests),
                  Result = passed(Tests)
              ;   Result = Ending
              )
            ),
            [Found]),
    Outcome = Found.

deny_needs([], _).
deny_needs([Need|Needs], Wild) :-
    need_truth(Need, Wild, Truth),
    arg(5, Need, Bit),
    Opposite is 1 - Bit,
    set_truth(Truth, Opposite),
    deny_needs(Needs, Wild).

decided_test(wild(Memo, _), need(Path, IfMissing, IfNil, Constants, Bit)) :-
    member(Answer, Memo),
    (   Answer = among(IfMissing, IfNil, Constants, Truth)
    ->  truth_now(Truth, Bit),
        integer(Bit),
        Path = []
    ;   Answer = inner(Name, Inner),
        Name \== '$head',
        Name \== '$tail',
        Path = [Name|Below],
        decided_test(Inner, need(Below, IfMissing, IfNil, Constants, Bit))
    ).

%   A need that names the value is the likeliest to fail, and one that a missing value meets is not
%   worth the test.

best_needs(Needs, Best) :-
    findall(Rank-Need, ( member(Need, Needs), need_rank(Need, Rank) ), Keyed),
    keysort(Keyed, Sorted),
    most_needs(Most),
    findall(Need, ( nth1(Index, Sorted, _-Need), Index =< Most ), Best).

need_rank(need(_, IfMissing, _, Constants, Bit), Rank) :-
    IfMissing \== Bit,
    ( Bit == 1, Constants \== ['$struct'] -> Rank = 0 ; Rank = 1 ).

%!  grouped_splits(+Facts, +Rule, +Splits, -Groups) is det.
%
%   Groups is groups(Always, Pairs), with a Needs-Splits for the splits that have the same needs.

grouped_splits(Facts, Rule, Splits, groups(Always, Pairs)) :-
    Facts:backward_needs(Rule, Always, ByKid),
    (   ByKid == []
    ->  Pairs = [[]-Splits]
    ;   keyed_splits(Splits, ByKid, Keyed),
        keysort(Keyed, Sorted),
        group_pairs_by_key(Sorted, Pairs)
    ).

keyed_splits([], _, []).
keyed_splits([Split|Splits], ByKid, [Needs-Split|Keyed]) :-
    split_needs(ByKid, Split, Needs),
    keyed_splits(Splits, ByKid, Keyed).

split_needs([], _, []).
split_needs([needs(Position, State, Own)|ByKid], Split, Needs) :-
    arg(Position, Split, Kid),
    (   (   Kid = kid(Choice, _, From, To)
        ->  ( From == To -> State == silent(Choice) ; State == worded(Choice) )
        ;   State == skipped
        )
    ->  append(Own, More, Needs)
    ;   Needs = More
    ),
    split_needs(ByKid, Split, More).

%!  possible_splits(+Groups, +Inherited, -Splits) is semidet.
%
%   Splits, of which there is one at least, have no need that Inherited is known to lack.

possible_splits(groups(Always, Pairs), Inherited, Splits) :-
    (   Pairs = [Needs-Splits]
    ->  ( Needs == [] -> true ; needs_possible(Needs, Inherited) )
    ;   possible_groups(Pairs, Inherited, Splits)
    ),
    Splits \== [],
    ( Always == [] -> true ; needs_possible(Always, Inherited) ).

possible_groups([], _, []).
possible_groups([Needs-Own|Pairs], Inherited, Splits) :-
    (   needs_possible(Needs, Inherited)
    ->  (   Pairs == []
        ->  Splits = Own
        ;   possible_groups(Pairs, Inherited, More),
            ( More == [] -> Splits = Own ; append(Own, More, Splits) )
        )
    ;   possible_groups(Pairs, Inherited, Splits)
    ).

needs_possible([], _).
needs_possible([need([Name|Path], IfMissing, IfNil, Constants, Bit)|Needs], Inherited) :-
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
    ( Needs == [] -> true ; needs_possible(Needs, Inherited) ).

%   Fails where the input has not been asked yet.

evident_value([Name|Path], Whole, Value) :-
    (   Whole = fs(Dict, Base, _)
    ->  (   get_dict(Name, Dict, Own) -> Feature = Own
        ;   Base == '$none' -> Feature = Base
        ;   evident_value([Name], Base, Feature)
        )
    ;   Whole = u(_, _, _, _, Parts, _)
    ->  get_dict(Name, Parts, Feature)
    ;   value_feature(Whole, Name, Feature)
    ),
    ( Path == [] -> Value = Feature ; evident_value(Path, Feature, Value) ).

need_truth(need(Path, IfMissing, IfNil, Constants, _), Wild, Truth) :-
    evident_value(Path, Wild, Value),
    value_among(Value, IfMissing, IfNil, Constants, Truth).
