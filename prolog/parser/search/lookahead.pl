:- encoding(utf8).
:- module(elvex_lookahead,
          [ start_lookahead/3,          % +Use, +Position, -Bit
            look_further/6,             % +Depth, +Search, +Daughter, +Rules, +Given, -Inherited
            look_ahead/3,               % +Use, +Position, +Preview
            assume_daughter/5,          % +Use, +Position, +Inherited, -Synthesized, -Pending
            settle_daughter/1           % +Pending
          ]).
:- use_module(library(lists), [append/2, append/3, member/2, selectchk/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../../core/records').
:- use_module(rule_use, []).
:- use_module('../chart/recogniser', [backbone_rules/5]).
:- use_module(evaluate_rules, [parse_daughter/5]).
:- use_module('../constraints/propagation', [new_option/3, set_truth/2]).
:- use_module('../constraints/symbolic_unification', [values_equal/4]).
:- use_module(case_splitting, [decided_value/2]).
:- use_module('../chart/split_points', [charted_splits/6]).
:- use_module('../constraints/blanks', [without_blanks/3]).
:- use_module('../constraints/symbolic_structures', [flat_structure/2]).
:- use_module('../constraints/symbolic_values', [impose_among/5, value_feature/3, value_now/2]).
:- use_module('../constraints/thresholds').
:- set_prolog_flag(optimise, true).

/** <module> Lookahead, and daughters whose parse is delayed

goal_ordering.pl puts calls to these in a rule's clause. Lookahead runs the rules of a later
daughter only as far as their own first phrase, to drop the splits that cannot work before an
earlier daughter multiplies them.
*/

%!  start_lookahead(+Use, +Position, -Bit) is det.
%
%   Bit is 0 for a probe, or if the first phrase, at Position, is absent, or for a rule that is
%   itself being run for lookahead.

start_lookahead(Use, Position, Bit) :-
    (   Use = use{splits:Splits, mode:Uses},
        Uses = uses(_),
        member(Split, Splits),
        \+ arg(Position, Split, skipped)
    ->  Bit = 1
    ;   Bit = 0
    ).

%!  look_ahead(+Use, +Position, +Preview) is nondet.
%
%   Drops the splits in which no rule of the child can get as far as its own first phrase, and notes
%   the rules that can. Preview is the child's `↑`, wild where it rests on other children.

look_ahead(Use, Position, Preview) :-
    Use = use{search:Search, splits:Splits, viable:Earlier},
    decided_value(Preview, Value),
    (   Value = fs(_, _, _)
    ->  viable_splits(Splits, Position, Value, Search, [], Viable, Kept),
        Kept \== [],
        set_field(Use, use{splits:Kept}),
        set_field(Use, use{viable:[Position-Viable|Earlier]})
    ;   true
    ).

viable_splits([], _, _, _, Viable, Viable, []).
viable_splits([Split|Splits], Position, Preview, Search, Viable0, Viable, Kept) :-
    arg(Position, Split, Daughter),
    (   memberchk(Daughter-Rules, Viable0)
    ->  Viable1 = Viable0
    ;   Daughter = daughter{symbol:Symbol, from:From, to:To},
        get_dict(backbone, Search, Backbone),
        backbone_rules(Backbone, Symbol, From, To, Charted)
    ->  get_dict(facts, Search, Facts),
        ( get_dict(best, Search, none) -> Depth = 0 ; threshold(lookahead_depth, Depth) ),
        viable_rules(Charted, Depth, Facts, Search, Daughter, Preview, Rules),
        Viable1 = [Daughter-Rules|Viable0]
    ;   Viable1 = Viable0
    ),
    ( Rules == [] -> Kept = More ; Kept = [Split|More] ),
    viable_splits(Splits, Position, Preview, Search, Viable1, Viable, More).

%!  look_further(+Depth, +Search, +Daughter, +Rules, +Given, -Inherited) is semidet.
%
%   Lookahead has come to a phrase. Succeeds if that is to be parsed, since it has only words. Fails
%   if it cannot start. Otherwise throws `looked_ahead`, which ends the lookahead as a success.

look_further(Depth, Search, Daughter, Rules, Given, Inherited) :-
    ( Depth =:= 0 -> throw(looked_ahead) ; true ),
    flat_structure(Given, Structure),
    without_blanks(all, Structure, Inherited),
    get_dict(facts, Search, Facts),
    Daughter = daughter{symbol:Symbol},
    (   Facts:backward_deep(Symbol)
    ->  Deeper is Depth - 1,
        viable_rules(Rules, Deeper, Facts, Search, Daughter, Inherited, [_|_]),
        throw(looked_ahead)
    ;   true
    ).

%   A silent rule is not run: its filters say most of what running it would.

viable_rules([], _, _, _, _, _, []).
viable_rules([Charted|Others], Depth, Facts, Search, Daughter, Inherited, Rules) :-
    Charted = charted{rule:Rule, weight:Weight},
    Daughter = daughter{symbol:Symbol, from:From, to:To},
    (   charted_splits(Search, Charted, From, To, Inherited, Splits),
        (   ( From == To ; Facts:backward_inexact(Rule) )
        ->  true
        ;   Use = use{search:Search, rule:Rule, splits:Splits, from:From, to:To, symbol:Symbol,
                      above:[], weight:Weight, mode:lookahead(Depth), viable:[]},
            \+ \+ catch(Facts:backward_rule(Rule, Use, Inherited, _), looked_ahead, true)
        )
    ->  Rules = [Charted|Others]
    ;   viable_rules(Others, Depth, Facts, Search, Daughter, Inherited, Rules)
    ).

%!  assume_daughter(+Use, +Position, +Inherited, -Synthesized, -Pending) is nondet.
%
%   If the child has several parses that only differ in atoms, Synthesized has an unknown for each,
%   and settle_daughter/1 chooses among them later. Otherwise it is parsed now.

assume_daughter(Use, Position, Inherited, Synthesized, Pending) :-
    (   functor(Use, use, _),
        findall(Options, daughter_options(Use, Position, Inherited, Options), Parses),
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
    ;   parse_daughter(Use, Position, Inherited, [], Synthesized),
        Pending = none
    ).

daughter_options(Use, Position, Inherited, Options) :-
    parse_daughter(Use, Position, Inherited, [], Synthesized),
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
    ;   Now = unknown{domain:in(Constants), missing:Missing}
    ->  \+ ( member(Constant, Constants), memberchk(Constant, ['$struct', '$cons']) ),
        ( Missing = truth{bit:Bit}, var(Bit) -> Atoms0 = ['$none'|Present] ; Atoms0 = Present ),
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

%!  settle_daughter(+Pending) is nondet.

settle_daughter(none).
settle_daughter(pending(Use, Position, Inherited, Assumed)) :-
    parse_daughter(Use, Position, Inherited, [], Synthesized),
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
