:- module(elvex_candidates,
          [ ranked_candidates/4,        % +Search, +Task, -Ranked, -Stop
            spanning_rule/3             % +Search, +Task, -Rule
          ]).
:- use_module(library(lists), [list_to_set/2, member/2, reverse/2]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).
:- use_module('../core/records').
:- use_module('chart/recogniser', [backbone_rules/5, narrowed_rule/2]).
:- use_module('search/evaluate_rules', [parse_symbol/6]).
:- use_module('constraints/propagation', [impose_unknown/4, new_unknown/1, start_gates/2]).
:- use_module('verify/declared_templates', [declared_template/4]).
:- use_module('verify/input_templates', [input_cost/4]).
:- use_module('constraints/minimal_models', [unknown_model/5]).
:- use_module('constraints/search_budget').
:- use_module('constraints/thresholds').
:- use_module('verify/regenerate', []).

/** <module> The inputs that the trees of a text propose

A Task is the dict of parse.pl, and a candidate is as in minimise.pl. Opaque has a
Rule-Operator for each operation of the tree that was not inverted.
*/

%!  spanning_rule(+Search, +Task, -Rule) is semidet.
%
%   Rule is the first of the start symbol that the chart has over the whole text.

spanning_rule(Search, Task, Rule) :-
    task{verifier:verifier{symbol:Symbol}, text:lattice{last:Last}} :< Task,
    search_part(backbone, Search, Backbone),
    backbone_rules(Backbone, Symbol, 0, Last, [charted{rule:Rule}|_]).

%!  ranked_candidates(+Search, +Task, -Ranked, -Stop) is det.
%
%   Ranked has a Candidate-Opaque for each input that some tree proposes, best first. Stop is `none`
%   or what ended the search: search_stopped(Rule, Cause).

ranked_candidates(Search, Task, Ranked, Stop) :-
    Found = found([], 0),
    catch(( with_stack_room(forall(tree_candidate(Search, Task, Rule, Keyed),
                                   keep_candidate(Found, Rule, Keyed))),
            Stop = none
          ),
          search_stopped(Where, Limit),
          ( Stop = search_stopped(Where, Limit), note_incomplete(Search, 0) )),
    arg(1, Found, Latest),
    reverse(Latest, All),
    keysort(All, Sorted),
    findall(Candidate, member(_-Candidate, Sorted), Repeated),
    list_to_set(Repeated, Ranked).

%   The search makes garbage fast and keeps little, so collecting less often pays.

with_stack_room(Goal) :-
    prolog_stack_property(global, low(Before)),
    setup_call_cleanup(
        set_prolog_stack(global, low(1_000_000)),
        once(Goal),
        set_prolog_stack(global, low(Before))).

keep_candidate(Found, Rule, Keyed) :-
    Found = found(Older, Count0),
    nb_setarg(1, Found, [Keyed]),
    arg(1, Found, Stored),
    nb_linkarg(2, Stored, Older),
    Count is Count0 + 1,
    nb_setarg(2, Found, Count),
    (   threshold(candidates, Count)
    ->  throw(search_stopped(Rule, candidates))
    ;   true
    ).

tree_candidate(Search, Task, Rule, Rank-(Candidate-Opaque)) :-
    task{verifier:verifier{module:Module, symbol:Symbol}, text:lattice{last:Last},
         private:Private} :< Task,
    search_part(backbone, Search, Backbone),
    spanning_rule(Search, Task, Rule),
    search_part(barred, Search, bars(Barred, _)),
    search_part(range, Search, Range),
    start_gates(Barred, Range),
    new_unknown(Top),
    impose_unknown(Top, 0, ['$struct'], 1),
    parse_symbol(Search, Symbol, 0, Last, fs(fs{}, Top, '$none'), _),
    search_part(said, Search, Said),
    findall(From-Word, member(word(From, Word), Said), Placed),
    keysort(Placed, InOrder),
    findall(Word, ( member(_-Word, InOrder), \+ normalize_space(string(""), Word) ), Words),
    findall(Used-Operator, member(opaque(Used, Operator), Said), Opaque),
    said_score(Said, 1.0, Score),
    Lightness is -round(Score * 1.0e9),
    search_part(applied, Search, Rules),
    length(Rules, Applied),
    (   memberchk(filled, Said) -> Sought = loosely
    ;   narrowed_rule(Backbone, Rules) -> Sought = partly
    ;   Sought = wholly
    ),
    threshold(models_of_a_tree, Most),
    limit(Most, call_nth(unknown_model(Search, Rule, Top, Model, Hints), Nth)),
    ( Nth == Most -> note_incomplete(Search, 0) ; true ),
    declared_template(Module, Symbol, Model, Input),
    Private = Invented-Written,
    input_cost(Input, Invented, Odd, Size),
    input_cost(Input, Written, Renamed, _),
    Rank = rank(Odd, Lightness, Renamed, Size, Applied),
    Candidate = candidate(Input, Words, Hints, Sought).

said_score([], Score, Score).
said_score([Item|Said], Score0, Score) :-
    (   Item = weight(Weight)
    ->  Score1 is Score0 * Weight / 100
    ;   Score1 = Score0
    ),
    said_score(Said, Score1, Score).
