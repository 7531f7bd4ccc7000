:- encoding(utf8).
:- module(elvex_readings,
          [ parse_outcome/6,            % +Module, +Facts, +Symbol, +Chunks, +Options, -Outcome
            plain_reading/5,            % +Module, +Symbol, +Text, +Options, -Input
            outcome_data/2              % +Outcome, -Data
          ]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, member/2, nth0/3, numlist/3,
                               reverse/2, same_length/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(backbone).
:- use_module(backward, [parse_symbol/6]).
:- use_module(confirming, [confirmed_reading/6]).
:- use_module(gates).
:- use_module(inputs, [input_cost/4]).
:- use_module(models, [unknown_model/5]).
:- use_module(preparing, [prepare_parsing/2]).
:- use_module(rounds).
:- use_module(searches).
:- use_module(spelt_entries, [spelt_number/2]).
:- use_module(splits, [furthest_word/3]).
:- use_module(spotting, [spot_words/6]).
:- use_module(tags, [word_style/2]).
:- use_module(twins, [twin_setting/4]).

/** <module> Parsing: the inputs that generate a text

  1. spotting.pl finds the entries that the text may contain.
  2. backbone.pl charts what the rules could span if they had no statements.
  3. backward.pl runs the rules along that chart, on an unknown input.
  4. models.pl gives the smallest inputs that pass the tests of each tree.
  5. confirming.pl generates from each, and drops the features that are not needed.

rounds.pl says how often steps 2 to 5 are repeated, and with what scope.
*/

most_models(24).
most_candidates(5000).
most_trials(200).

%!  parse_outcome(+Module, +Facts, +Symbol, +Chunks, +Options, -Outcome) is multi.
%
%   Outcome is first each reading(Input, Texts), best first. Texts are the ways in which Input
%   spaces the words of Chunks (see spotting.pl). Then come any of
%
%     - `unfinished`: the search was not exhaustive, and ended early;
%     - doubt(Where, Message): a construct was not inverted, so a reading may be missing;
%     - stopped(Limit, Where, Message): so it may, because of a limit;
%     - failed(Unknown, Chunk, Cause): there is no reading. Unknown is as in spotting.pl. The search
%       got as far as Chunk, counted from 0, or `end`. Cause is `order` or features(Where, Rule);
%     - `unsought`: inputs that give the rules' own attributes were not all tried.
%
%   Facts is the module of the backward_ facts. Options are those of grow_forest/5, tags(Names),
%   seconds(Number) for the search, and exhaustive(true): see searches.pl.

parse_outcome(Module, Facts, Symbol, Chunks, Options, Outcome) :-
    Facts:backward_grammar(_, Glued, Strings, own(Private, Suspect, Written), Compared),
    prepare_parsing(Module, Facts),
    spot_words(Module, Glued, Strings, Chunks, Text, Unknown),
    search_settings(Module, Facts, Chunks, Text, Compared, Options, Settings),
    (   memberchk(min_weight(MinWeight), Options)
    ->  true
    ;   MinWeight = 0
    ),
    word_style(Options, Style),
    Text = text(_, _, Words, _),
    findall(Level, ( Level = 1 ; member(word(_, _, _, Level, _), Words) ), Repeated),
    sort(Repeated, Levels),
    (   memberchk(exhaustive(true), Options)
    ->  search_rounds(Levels, Private, [], full, Rounds)
    ;   search_rounds(Levels, Private, Suspect, usual, Rounds)
    ),
    append(Private, Suspect, Invented),
    twin_setting(Module, Facts, Style, Twins),
    context_module(Here),
    Quiet = [print(Here:hush_printing), seed(0)|Options],
    setup_call_cleanup(
        trie_new(Trials),
        ( Task = task{settings:Settings, min_weight:MinWeight, text:Text,
                      private:Invented-Written, unknown:Unknown, chunks:Chunks, twins:Twins,
                      judge:judge(Module, Symbol, Quiet, Style, Trials)},
          round_outcome(Rounds, Task, [], Outcome)
        ),
        trie_destroy(Trials)).

:- public hush_printing/2.

hush_printing(_, _).

search_settings(Module, Facts, Chunks, text(_, _, Words, _), Compared, Options, Settings) :-
    Module:head_attribute(Head),
    findall(Switch-On,
            ( member(Switch, [words_unify, plain_entries_first, bound_variables_test,
                              list_end_checked]),
              ( Module:dialect_switch(Switch) -> On = true ; On = false )
            ),
            Switches),
    (   Module:dialect_switch(any_equals_all)
    ->  Missing = all
    ;   Missing = itself
    ),
    (   memberchk(seconds(Seconds), Options),
        Seconds > 0
    ->  get_time(Now),
        Deadline is Now + Seconds
    ;   Deadline = none
    ),
    length(Chunks, Length),
    Longest is min(Length, 8),
    likely_numbers(Compared, Chunks, Length, Numbers),
    dict_pairs(Settings, search,
               [ module-Module, facts-Facts, head-Head, missing_equals-Missing, deadline-Deadline,
                 longest-Longest, numbers-Numbers, spotted-Words
               | Switches
               ]).

likely_numbers([], _, _, []).
likely_numbers([First|Compared], Chunks, Length, Numbers) :-
    numlist(0, Length, Small),
    findall(Size-Number,
            ( (   member(Number, Small)
              ;   (   member(Near, [First|Compared])
                  ;   member(chunk(_, Spellings), Chunks),
                      member(Tokens, Spellings),
                      member(Token, Tokens),
                      between(1, 16, Digits),
                      sub_string(Token, _, Digits, _, Part),
                      spelt_number(Part, Near)
                  ),
                  between(-1, 1, Step),
                  Number is Near + Step
              ),
              ( Number > 0 -> Size = Number ; Size = below(Number) )
            ),
            Keyed),
    sort(Keyed, Sorted),
    findall(Number, member(_-Number, Sorted), Numbers).

round_outcome([Round|Rounds], Task, Earlier, Outcome) :-
    task{settings:Settings, min_weight:MinWeight, text:Text} :< Task,
    Round = round(Scope, Bars, Repeats, Effort),
    search_part(facts, Settings, Facts),
    new_backbone(Facts, MinWeight, Text, Scope, Backbone),
    ( Scope = _-worded -> trie_new(Failures) ; Failures = none ),
    put_dict(search{backbone:Backbone, repeats:Repeats, barred:Bars, effort:Effort,
                    failures:Failures},
             Settings, Parts),
    new_search(Parts, Search),
    with_stack_room(ranked_candidates(Search, Task, Ranked, Stop)),
    ( Failures == none -> true ; trie_destroy(Failures) ),
    Seen = seen([], [], Stop),
    (   ranked_reading(Ranked, Search, Task, Seen, Outcome)
    ;   Seen = seen(Readings, Uninverted, Ending),
        (   Ending = search_stopped(Rule, Limit),
            Limit \== effort
        ->  doubt_outcome(Rule-Limit, Task, Outcome)
        ;   Readings \== []
        ->  (   Ending \== none,
                Outcome = unfinished
            ;   Uninverted = [Doubt],
                doubt_outcome(Doubt, Task, Outcome)
            )
        ;   ( whole_text_charted(Search, Task) -> Charted = true ; Charted = false ),
            later_rounds(Round, Search, Charted, Rounds, Later, Left),
            append([Uninverted, Earlier, Left], Doubts),
            (   Later == []
            ->  failure_outcome(Doubts, Search, Task, Outcome)
            ;   round_outcome(Later, Task, Doubts, Outcome)
            )
        )
    ).

%   The search makes garbage fast and keeps little, so collecting less often pays.

with_stack_room(Goal) :-
    prolog_stack_property(global, low(Before)),
    setup_call_cleanup(
        set_prolog_stack(global, low(1_000_000)),
        once(Goal),
        set_prolog_stack(global, low(Before))).

%   Seen is seen(Readings, Uninverted, Ending). The last two tell what may have been missed.

ranked_reading(Ranked, Search, Task, Seen, Reading) :-
    get_dict(judge, Task, Judge),
    findall(Candidate, member(Candidate-[], Ranked), Exact),
    ( same_length(Exact, Ranked) -> search_part(complete, Search, Size) ; Size = 0 ),
    member(Candidate-Opaque, Ranked),
    (   \+ memberchk(_-rand, Opaque),
        ( Opaque == [] -> get_dict(twins, Task, Setting) ; Setting = none ),
        confirmed_reading(Judge, rivals(Exact, Size), Setting, Candidate, Input, Texts)
    *-> Reading = reading(Input, Texts),
        arg(1, Seen, Readings)
    ;   Opaque = [Rule-Operator|_],
        arg(2, Seen, [])
    ->  nb_setarg(2, Seen, [Rule-opaque(Operator)])
    ;   true
    ),
    (   tried_enough(Search, Judge, Seen)
    ->  ( arg(3, Seen, none) -> nb_setarg(3, Seen, search_stopped(none, effort)) ; true ),
        !
    ;   true
    ),
    nonvar(Reading),
    \+ memberchk(Reading, Readings),
    nb_setarg(1, Seen, [Reading]),
    arg(1, Seen, Stored),
    nb_linkarg(2, Stored, Readings).

tried_enough(Search, Judge, Seen) :-
    \+ search_part(effort, Search, full),
    arg(1, Seen, Readings),
    Readings \== [],
    length(Readings, Count),
    arg(5, Judge, Trials),
    trie_property(Trials, value_count(Tried)),
    most_trials(Enough),
    max(Count, Tried) > Enough.

whole_text_charted(Search, Task) :-
    task{judge:judge(_, Symbol, _, _, _), text:text(Last, _, _, _)} :< Task,
    search_part(backbone, Search, Backbone),
    backbone_rules(Backbone, Symbol, 0, Last, [_|_]).

%   Ranked has a Candidate-Opaque for each input that some tree proposes, best first.

ranked_candidates(Search, Task, Ranked, Stop) :-
    Found = found([], 0),
    catch(( forall(tree_candidate(Search, Task, Rule, Keyed), keep_candidate(Found, Rule, Keyed)),
            Stop = none
          ),
          search_stopped(Where, Limit),
          ( Stop = search_stopped(Where, Limit), note_incomplete(Search, 0) )),
    arg(1, Found, Latest),
    reverse(Latest, All),
    keysort(All, Sorted),
    findall(Candidate, member(_-Candidate, Sorted), Repeated),
    list_to_set(Repeated, Ranked).

keep_candidate(Found, Rule, Keyed) :-
    Found = found(Older, Count0),
    nb_setarg(1, Found, [Keyed]),
    arg(1, Found, Stored),
    nb_linkarg(2, Stored, Older),
    Count is Count0 + 1,
    nb_setarg(2, Found, Count),
    (   most_candidates(Count)
    ->  throw(search_stopped(Rule, candidates))
    ;   true
    ).

tree_candidate(Search, Task, Rule, Rank-(Candidate-Opaque)) :-
    task{judge:judge(_, Symbol, _, _, _), text:text(Last, _, _, _), private:Private} :< Task,
    search_part(backbone, Search, Backbone),
    backbone_rules(Backbone, Symbol, 0, Last, [rule(Rule, _, _)|_]),
    search_part(barred, Search, bars(Barred, _)),
    start_gates(Barred),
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
    ( narrowed_rule(Backbone, Rules) -> Sought = partly ; Sought = wholly ),
    most_models(Most),
    limit(Most, unknown_model(Search, Rule, Top, Input, Hints)),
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

failure_outcome(Doubts, Search, Task, Outcome) :-
    task{unknown:Unknown, text:text(_, _, _, Places), judge:Judge} :< Task,
    Judge = judge(Module, Symbol, _, _, Trials),
    search_part(backbone, Search, Backbone),
    (   member(Doubt, Doubts),
        Doubt \== unsought,
        ( Doubt \= _-repeats ; Unknown == [] )
    ->  doubt_outcome(Doubt, Task, Outcome)
    ;   trie_lookup(Trials, limit, elvex2pl(limit(Limit), Where, Message))
    ->  Outcome = stopped(Limit, Where, Message)
    ;   search_part(furthest, Search, attempt(_, Rule, From))
    ->  nth0(From, Places, Chunk),
        rule_named(Module, Rule, Where, Heading),
        (   Outcome = failed(Unknown, Chunk, features(Where, Heading))
        ;   memberchk(unsought, Doubts),
            Outcome = unsought
        )
    ;   furthest_word(Backbone, Symbol, Reach),
        nth0(Reach, Places, Chunk),
        Outcome = failed(Unknown, Chunk, order)
    ).

doubt_outcome(Rule-Cause, Task, Outcome) :-
    get_dict(judge, Task, judge(Module, _, _, _, _)),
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
    ;   Operator == rand
    ->  Named = "rand()"
    ;   memberchk(Operator, [sort, reverse])
    ->  Named = Operator
    ;   format(string(Named), "the arithmetic (~w)", [Operator])
    ).
doubt_message(seconds, Rule, "parsing ran out of time in the rule ~w", [Rule]).
doubt_message(repeats, Rule, "parsing stopped where the rule ~w would apply to the same words \c
                              more than ~d times", [Rule, Most]) :-
    most_repeats(Most).
doubt_message(candidates, Rule, "parsing stopped at ~d possible readings of the rule ~w",
              [Most, Rule]) :-
    most_candidates(Most).

rule_named(Module, Rule, Where, Heading) :-
    once(Module:rule_info(Rule, _, _, _, Where)),
    once(Module:rule_source(Rule, Heading, _)).

%!  plain_reading(+Module, +Symbol, +Text, +Options, -Input) is nondet.
%
%   Input generates Text, without post-editing and whatever the width of its spaces. The backward_
%   facts are in Module, or in that of the option facts(Facts). Throws
%   a limit error where a reading may have been missed.

plain_reading(Module, Symbol, Text, Options, Input) :-
    normalize_space(string(Wanted), Text),
    split_string(Wanted, " ", "", Tokens),
    findall(chunk(Token, [[Token]]), ( member(Token, Tokens), Token \== "" ), Chunks),
    (   memberchk(facts(Facts), Options)
    ->  true
    ;   Facts = Module
    ),
    parse_outcome(Module, Facts, Symbol, Chunks, Options, Outcome),
    (   Outcome = reading(Input, Texts)
    ->  once(( member(Said, Texts), normalize_space(string(Wanted), Said) ))
    ;   Outcome = stopped(Limit, Where, Message)
    ->  throw(elvex2pl(limit(Limit), Where, Message))
    ;   Outcome = doubt(Where, Message)
    ->  throw(elvex2pl(limit(inversion), Where, Message))
    ).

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
    ->  findall([Name, Inner],
                ( get_dict(Key, Value, Feature),
                  atom_string(Key, Name),
                  input_data(Feature, Inner)
                ),
                Features),
        Data = [structure, Features]
    ;   is_list(Value)
    ->  findall(Inner, ( member(Item, Value), input_data(Item, Inner) ), Items),
        Data = [list, Items]
    ;   atom(Value)
    ->  atom_string(Value, Name),
        Data = [atom, Name]
    ;   Data = [constant, Value]
    ).
