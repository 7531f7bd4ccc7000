:- module(elvex_failure_reports,
          [ failure_outcome/4,          % +Doubts, +Search, +Task, -Outcome
            wording_doubt/3,            % +Search, +Task, -Doubt
            doubt_outcome/3,            % +Doubt, +Task, -Outcome
            outcome_data/2              % +Outcome, -Data
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module('../core/records').
:- use_module(candidates, [spanning_rule/3]).
:- use_module('constraints/search_budget', [search_part/3]).
:- use_module('chart/split_points', [furthest_word/3]).
:- use_module('constraints/thresholds').
:- use_module('verify/regenerate', []).

/** <module> The outcomes of parse.pl that are no reading, and all of them as data */

%!  failure_outcome(+Doubts, +Search, +Task, -Outcome) is multi.
%
%   Why the last Search gave no reading. Doubts has those of widening.pl, and rejected(Rule) if
%   generation refused the candidates of a round.

failure_outcome(Doubts, Search, Task, Outcome) :-
    task{unknown:Unknown, text:lattice{places:Places}, verifier:Verifier} :< Task,
    Verifier = verifier{module:Module, symbol:Symbol, trials:Trials},
    search_part(backbone, Search, Backbone),
    (   member(Doubt, Doubts),
        Doubt = _-_,
        ( Doubt \= _-repeats ; Unknown == [] )
    ->  doubt_outcome(Doubt, Task, Outcome)
    ;   trie_lookup(Trials, limit, elvex2pl(limit(Limit), Where, Message))
    ->  Outcome = stopped(Limit, Where, Message)
    ;   wording_doubt(Search, Task, Doubt)
    ->  doubt_outcome(Doubt, Task, Outcome)
    ;   memberchk(rejected(Rule), Doubts)
    ->  doubt_outcome(Rule-opaque("every test"), Task, Outcome)
    ;   (   search_part(furthest, Search, attempt(_, Rule, From))
        ;   spanning_rule(Search, Task, Rule),
            From = 0
        )
    ->  nth0(From, Places, Chunk),
        rule_named(Module, Rule, Where, Heading),
        (   Outcome = failed(Unknown, Chunk, features(Where, Heading))
        ;   \+ search_part(range, Search, sets),
            Outcome = unsought
        )
    ;   furthest_word(Backbone, Symbol, Reach),
        nth0(Reach, Places, Chunk),
        Outcome = failed(Unknown, Chunk, order)
    ).

%!  wording_doubt(+Search, +Task, -Doubt) is nondet.
%
%   An operator that makes texts of its own may give words that lattice.pl takes for no name.

wording_doubt(Search, Task, Rule-opaque(Operator)) :-
    task{unknown:Unknown, verifier:verifier{symbol:Symbol}} :< Task,
    search_part(facts, Search, Facts),
    Facts:backward_wording(Symbol, Rule, Operator),
    (   Operator == decimal
    ->  member(_-Word, Unknown),
        split_string(Word, "0123456789", "", [_, _|_])
    ;   true
    ).

%!  doubt_outcome(+Doubt, +Task, -Outcome) is det.

doubt_outcome(Rule-Cause, Task, Outcome) :-
    get_dict(verifier, Task, verifier{module:Module}),
    rule_named(Module, Rule, Where, Heading),
    doubt_message(Cause, Heading, Format, Arguments),
    format(string(Message), Format, Arguments),
    (   Cause = opaque(_)
    ->  Outcome = doubt(Where, Message)
    ;   Outcome = stopped(Cause, Where, Message)
    ).

doubt_message(opaque(Operator), Rule, "parsing cannot invert ~w in the rule ~w", [Named, Rule]) :-
    (   string(Operator)
    ->  Named = Operator
    ;   memberchk(Operator, [sort, reverse])
    ->  Named = Operator
    ;   atom_length(Operator, 1)
    ->  format(string(Named), "the arithmetic (~w)", [Operator])
    ;   format(string(Named), "~w()", [Operator])
    ).
doubt_message(seconds, Rule, "parsing ran out of time in the rule ~w", [Rule]).
doubt_message(repeats, Rule, "parsing stopped where the rule ~w would apply to the same words \c
                              more than ~d times", [Rule, Most]) :-
    threshold(repeats, Most).
doubt_message(candidates, Rule, "parsing stopped at ~d possible readings of the rule ~w",
              [Most, Rule]) :-
    threshold(candidates, Most).

rule_named(Module, Rule, Where, Heading) :-
    once(Module:rule_info(Rule, _, _, _, Where)),
    once(Module:rule_source(Rule, Heading, _)).

%!  outcome_data(+Outcome, -Data) is det.
%
%   Data is Outcome as nested lists, in which an atom of the input differs from a string.

outcome_data(reading(Input, Texts), [reading, Data, Texts]) :-
    input_data(Input, Data).
outcome_data(unfinished, [unfinished]).
outcome_data(unsought, [unsought]).
outcome_data(doubt(Where, Message), [doubt, "", Place, Message]) :-
    place_data(Where, Place).
outcome_data(stopped(Limit, Where, Message), [stopped, Limit, Place, Message]) :-
    place_data(Where, Place).
outcome_data(failed(Unknown, Chunk, Cause), [failed, Words, Chunk, Place, Rule]) :-
    findall([Number, Word], member(Number-Word, Unknown), Words),
    (   Cause = features(Where, Rule)
    ->  place_data(Where, Place)
    ;   Place = [],
        Rule = ""
    ).

place_data(Where, Place) :-
    (   Where = File:Line
    ->  atom_string(File, Name),
        Place = [Name, Line]
    ;   Place = []
    ).

input_data(Value, Data) :-
    (   is_dict(Value)
    ->  dict_pairs(Value, _, Pairs),
        maplist(feature_data, Pairs, Features),
        Data = [structure, Features]
    ;   is_list(Value)
    ->  maplist(input_data, Value, Items),
        Data = [list, Items]
    ;   Value == 'NIL'
    ->  Data = [nil, []]
    ;   ( Value = set(Atoms) ; atom(Value), Atoms = [Value] )
    ->  maplist(atom_string, Atoms, Names),
        Data = [atoms, Names]
    ;   Data = [constant, Value]
    ).

feature_data(Key-Value, [Name, Data]) :-
    atom_string(Key, Name),
    input_data(Value, Data).
