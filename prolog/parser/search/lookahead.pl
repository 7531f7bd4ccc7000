:- encoding(utf8).
:- module(elvex_lookahead,
          [ start_scouting/3,           % +Use, +Position, -Bit
            scout_further/6,            % +Depth, +Search, +Kid, +Rules, +Given, -Inherited
            scout_kid/3,                % +Use, +Position, +Preview
            assume_kid/5,               % +Use, +Position, +Inherited, -Synthesized, -Pending
            settle_kid/1                % +Pending
          ]).
:- use_module(library(lists), [append/2, append/3, member/2, selectchk/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../chart/recogniser', [backbone_rules/5]).
:- use_module(evaluate_rules, [parse_kid/5]).
:- use_module('../constraints/propagation', [new_option/3, set_truth/2]).
:- use_module('../constraints/symbolic_unification', [values_equal/4]).
:- use_module(case_splitting, [decided_value/2]).
:- use_module('../chart/split_points', [charted_splits/6]).
:- use_module('../constraints/symbolic_structures', [flat_structure/2]).
:- use_module('../constraints/symbolic_values', [impose_among/5, value_feature/3, value_now/2]).
:- set_prolog_flag(optimise, true).

/** <module> Looking at a child before its turn, or after it

The clauses call these where goal_ordering.pl says. Use is as in evaluate_rules.pl.
*/

%!  start_scouting(+Use, +Position, -Bit) is det.
%
%   Bit is 0 for a probe, or if the first phrase, at Position, is absent, or for a rule that is
%   itself being scouted.

start_scouting(Use, Position, Bit) :-
    (   Use = use(_, _, Splits, _, _, _, _, _, Uses, _),
        Uses = uses(_),
        member(Split, Splits),
        \+ arg(Position, Split, skipped)
    ->  Bit = 1
    ;   Bit = 0
    ).

%!  scout_kid(+Use, +Position, +Preview) is nondet.
%
%   Drops the splits in which no rule of the child can get as far as its own first phrase, and notes
%   the rules that can. Preview is the child's `↑`, wild where it rests on other children.
%   Once the text has a reading, most attempts fail, so scouts go further down.

scout_kid(Use, Position, Preview) :-
    Use = use(Search, _, Splits, _, _, _, _, _, _, Earlier),
    decided_value(Preview, Value),
    (   Value = fs(_, _, _)
    ->  scouted_splits(Splits, Position, Value, Search, [], Hopes, Hopeful),
        Hopeful \== [],
        setarg(3, Use, Hopeful),
        setarg(10, Use, [Position-Hopes|Earlier])
    ;   true
    ).

scouted_splits([], _, _, _, Hopes, Hopes, []).
scouted_splits([Split|Splits], Position, Preview, Search, Hopes0, Hopes, Hopeful) :-
    arg(Position, Split, Kid),
    (   memberchk(Kid-Rules, Hopes0)
    ->  Hopes1 = Hopes0
    ;   Kid = kid(_, Symbol, From, To),
        get_dict(backbone, Search, Backbone),
        backbone_rules(Backbone, Symbol, From, To, Charted)
    ->  get_dict(facts, Search, Facts),
        ( get_dict(best, Search, none) -> Depth = 0 ; Depth = 3 ),
        hopeful_rules(Charted, Depth, Facts, Search, Kid, Preview, Rules),
        Hopes1 = [Kid-Rules|Hopes0]
    ;   Hopes1 = Hopes0
    ),
    ( Rules == [] -> Hopeful = More ; Hopeful = [Split|More] ),
    scouted_splits(Splits, Position, Preview, Search, Hopes1, Hopes, More).

%!  scout_further(+Depth, +Search, +Kid, +Rules, +Given, -Inherited) is semidet.
%
%   A scout has come to a phrase. Succeeds if it is to be parsed, since it only has words. Otherwise
%   the scout ends, unless that phrase cannot start either.

scout_further(Depth, Search, Kid, Rules, Given, Inherited) :-
    ( Depth =:= 0 -> throw(scouted) ; true ),
    flat_structure(Given, Inherited),
    get_dict(facts, Search, Facts),
    arg(2, Kid, Symbol),
    (   Facts:backward_deep(Symbol)
    ->  Deeper is Depth - 1,
        hopeful_rules(Rules, Deeper, Facts, Search, Kid, Inherited, [_|_]),
        throw(scouted)
    ;   true
    ).

%   The needs of a silent rule say most of what running it would.

hopeful_rules([], _, _, _, _, _, []).
hopeful_rules([Charted|Others], Depth, Facts, Search, Kid, Inherited, Rules) :-
    Charted = rule(Rule, Weight, _),
    Kid = kid(_, Symbol, From, To),
    (   charted_splits(Search, Charted, From, To, Inherited, Splits),
        (   ( From == To ; Facts:backward_inexact(Rule) )
        ->  true
        ;   Use = use(Search, Rule, Splits, From, To, Symbol, [], Weight, scouting(Depth), []),
            \+ \+ catch(Facts:backward_rule(Rule, Use, Inherited, _), scouted, true)
        )
    ->  Rules = [Charted|Others]
    ;   hopeful_rules(Others, Depth, Facts, Search, Kid, Inherited, Rules)
    ).

%!  assume_kid(+Use, +Position, +Inherited, -Synthesized, -Pending) is nondet.
%
%   If the child has several parses that only differ in atoms, Synthesized has an unknown for each,
%   and settle_kid/1 chooses among them later. Otherwise it is parsed now.

assume_kid(Use, Position, Inherited, Synthesized, Pending) :-
    (   functor(Use, use, _),
        findall(Options, kid_options(Use, Position, Inherited, Options), Parses),
        Parses \= [_],
        \+ memberchk(unknown, Parses)
    ->  Parses \== [],
        append(Parses, Repeated),
        keysort(Repeated, Sorted),
        group_pairs_by_key(Sorted, Groups),
        length(Parses, Count),
        assumed_features(Groups, Count, Pairs),
        dict_pairs(Dict, fs, Pairs),
        Synthesized = fs(Dict, '$none', '$none'),
        Pending = pending(Use, Position, Inherited, Pairs)
    ;   parse_kid(Use, Position, Inherited, [], Synthesized),
        Pending = none
    ).

kid_options(Use, Position, Inherited, Options) :-
    parse_kid(Use, Position, Inherited, [], Synthesized),
    flat_structure(Synthesized, fs(Dict, Base, Under)),
    dict_pairs(Dict, _, Pairs),
    (   Base-Under == '$none'-'$none',
        feature_options(Pairs, Known)
    ->  Options = Known
    ;   Options = unknown
    ).

feature_options([], []).
feature_options([Name-Value|Pairs], [Name-Atoms|Options]) :-
    possible_atoms(Value, Atoms, []),
    feature_options(Pairs, Options).

possible_atoms(Value, Atoms0, Atoms) :-
    value_now(Value, Now),
    (   atom(Now)
    ->  Now \== 'NIL',
        Now \== '$false',
        Atoms0 = [Now|Atoms]
    ;   Now = u(_, _, in(Constants), Missing, _, _)
    ->  \+ ( member(Constant, Constants), memberchk(Constant, ['$struct', '$cons']) ),
        ( Missing = t(Bit, _, _), var(Bit) -> Atoms0 = ['$none'|Present] ; Atoms0 = Present ),
        append(Constants, Atoms, Present)
    ;   ( Now = if(_, _, One, Other) ; Now = else(One, Other) )
    ->  possible_atoms(One, Atoms0, Atoms1),
        possible_atoms(Other, Atoms1, Atoms)
    ).

assumed_features([], _, []).
assumed_features([Name-Lists|Groups], Count, [Name-Value|Pairs]) :-
    append(Lists, Written),
    ( length(Lists, Count) -> sort(Written, Possible) ; sort(['$none'|Written], Possible) ),
    (   Possible = [Only]
    ->  Value = Only
    ;   selectchk('$none', Possible, Present)
    ->  new_option(Present, maybe, Value)
    ;   new_option(Possible, surely, Value)
    ),
    assumed_features(Groups, Count, Pairs).

%!  settle_kid(+Pending) is nondet.

settle_kid(none).
settle_kid(pending(Use, Position, Inherited, Assumed)) :-
    parse_kid(Use, Position, Inherited, [], Synthesized),
    settled_features(Assumed, Synthesized).

settled_features([], _).
settled_features([Name-Assumed|Pairs], Synthesized) :-
    value_feature(Synthesized, Name, Value),
    (   Value == '$none'
    ->  impose_among(Assumed, 1, 0, [], 1)
    ;   atom(Value)
    ->  impose_among(Assumed, 0, 0, [Value], 1)
    ;   values_equal(Value, Assumed, itself, Same),
        set_truth(Same, 1)
    ),
    settled_features(Pairs, Synthesized).
