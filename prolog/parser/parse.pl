:- encoding(utf8).
:- module(elvex_parse,
          [ parse_outcome/6,            % +Module, +Facts, +Symbol, +Chunks, +Options, -Outcome
            plain_reading/5             % +Module, +Symbol, +Text, +Options, -Input
          ]).
:- use_module(library(lists), [append/2, append/3, member/2, numlist/3, same_length/2]).
:- use_module('../core/records').
:- use_module('chart/recogniser', [new_backbone/5]).
:- use_module(candidates, [ranked_candidates/4, spanning_rule/3]).
:- use_module('verify/declared_templates', [declared_bars/4]).
:- use_module('verify/minimise', [confirmed_reading/6, signed_rivals/2]).
:- use_module(failure_reports, [doubt_outcome/3, failure_outcome/4, wording_doubt/3]).
:- use_module(precompile, [prepare_parsing/2]).
:- use_module(widening, [later_rounds/6, search_rounds/5]).
:- use_module('constraints/search_budget').
:- use_module('words/form_index', [spelt_number/2]).
:- use_module('words/lattice', [word_lattice/5]).
:- use_module('../forest/word_tags', [word_style/2]).
:- use_module('verify/synonym_classes', [synonym_setting/4]).
:- use_module('constraints/thresholds').

/** <module> Parsing: the inputs that generate a text

  1. lattice.pl finds the entries that the text may contain.
  2. recogniser.pl charts what the rules could span if they had no statements.
  3. evaluate_rules.pl runs the rules along that chart, on an unknown input.
  4. minimal_models.pl gives the smallest inputs that pass the tests of each tree, and candidates.pl
     ranks them.
  5. minimise.pl generates from each, and drops the features that are not needed.

widening.pl says how often steps 2 to 5 are repeated, and with what scope. precompile.pl has what is
worked out once for a grammar.
*/

:- record(seen(readings, uninverted, ending)).

%!  parse_outcome(+Module, +Facts, +Symbol, +Chunks, +Options, -Outcome) is multi.
%
%   Outcome is first each reading(Input, Texts), best first. Texts are the ways in which Input
%   spaces the words of Chunks (see lattice.pl). Then come any of
%
%     - `unfinished`: the search was not exhaustive, and ended early;
%     - doubt(Where, Message): a construct was not inverted, so a reading may be missing;
%     - stopped(Limit, Where, Message): so it may, because of a limit;
%     - failed(Unknown, Chunk, Cause): there is no reading. Unknown is as in lattice.pl. The search
%       got as far as Chunk, counted from 0, or `end`. Cause is `order` or features(Where, Rule);
%     - `unsought`: an exhaustive search would try more kinds of input.
%
%   Facts is the module of the backward_ facts. Options are those of grow_forest/5, tags(Names),
%   seconds(Number) for the search, and exhaustive(true): see search_budget.pl.

parse_outcome(Module, Facts, Symbol, Chunks, Options, Outcome) :-
    Facts:backward_grammar(_, _, _, own(Private, Suspect, Written), Compared),
    prepare_parsing(Module, Facts),
    word_lattice(Module, Facts, Chunks, Text, Unknown),
    search_settings(Module, Facts, Chunks, Text, Compared, Options, Settings),
    (   memberchk(min_weight(MinWeight), Options)
    ->  true
    ;   MinWeight = 0
    ),
    word_style(Options, Style),
    Text = lattice{words:Words},
    findall(Level, ( Level = 1 ; member(word{level:Level}, Words) ), Repeated),
    sort(Repeated, Levels),
    (   memberchk(exhaustive(true), Options)
    ->  search_rounds(Levels, Private, [], full, Rounds)
    ;   search_rounds(Levels, Private, Suspect, usual, Rounds)
    ),
    append(Private, Suspect, Invented),
    synonym_setting(Module, Facts, Style, Synonyms),
    context_module(Here),
    Quiet = [print(Here:hush_printing), seed(0)|Options],
    setup_call_cleanup(
        trie_new(Trials),
        ( Task = task{settings:Settings, min_weight:MinWeight, text:Text,
                      private:Invented-Written, unknown:Unknown, synonyms:Synonyms,
                      verifier:verifier{module:Module, symbol:Symbol, options:Quiet, style:Style,
                                        trials:Trials}},
          round_outcome(Rounds, Task, [], Outcome)
        ),
        trie_destroy(Trials)).

:- public hush_printing/2.

hush_printing(_, _).

search_settings(Module, Facts, Chunks, lattice{words:Words}, Compared, Options, Settings) :-
    Module:head_attribute(Head),
    findall(Switch-On,
            ( member(Switch, [words_unify, words_share_variables, plain_entries_first]),
              ( Module:dialect_switch(Switch) -> On = true ; On = false )
            ),
            Switches),
    (   memberchk(seconds(Seconds), Options),
        Seconds > 0
    ->  get_time(Now),
        Deadline is Now + Seconds
    ;   Deadline = none
    ),
    length(Chunks, Length),
    threshold(loop_items, Most),
    Longest is min(Length, Most),
    likely_numbers(Compared, Chunks, Length, Numbers),
    dict_pairs(Settings, search,
               [ module-Module, facts-Facts, head-Head, deadline-Deadline, longest-Longest,
                 numbers-Numbers, found_words-Words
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
                      split_string(Token, "0123456789", "", [_, _|_]),
                      threshold(digits_of_a_number, Most),
                      between(1, Most, Digits),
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
    Round = round{scope:Scope, bars:Usual, repeats:Repeats, effort:Effort, range:Range},
    get_dict(verifier, Task, verifier{module:Module, symbol:Symbol}),
    declared_bars(Module, Symbol, Usual, Bars),
    search_part(facts, Settings, Facts),
    new_backbone(Facts, MinWeight, Text, Scope, Backbone),
    put_dict(search{backbone:Backbone, repeats:Repeats, barred:Bars, effort:Effort, range:Range},
             Settings, Parts),
    new_search(Parts, Search),
    ranked_candidates(Search, Task, Ranked, Stop),
    Seen = seen([], [], Stop),
    (   ranked_reading(Ranked, Search, Task, Seen, Outcome)
    ;   Seen = seen(Readings, Uninverted, Ending),
        (   Ending = search_stopped(Rule, Limit),
            Limit \== effort
        ->  doubt_outcome(Rule-Limit, Task, Outcome)
        ;   Readings \== []
        ->  (   Ending \== none,
                Outcome = unfinished
            ;   once(( Uninverted = [Doubt] ; wording_doubt(Search, Task, Doubt) )),
                doubt_outcome(Doubt, Task, Outcome)
            )
        ;   ( spanning_rule(Search, Task, Start) -> Charted = true ; Charted = false ),
            % Generation refused what the search let through, so another input may yet do.
            ( Ranked == [] -> Rejected = [] ; Rejected = [rejected(Start)] ),
            later_rounds(Round, Search, Charted, Rounds, Later, Left),
            append([Uninverted, Earlier, Left, Rejected], Doubts),
            (   Later == []
            ->  failure_outcome(Doubts, Search, Task, Outcome)
            ;   round_outcome(Later, Task, Doubts, Outcome)
            )
        )
    ).

%   Seen has the `readings` so far. Its `uninverted` operation and the search's `ending` tell what
%   may have been missed.

ranked_reading(Ranked, Search, Task, Seen, Reading) :-
    get_dict(verifier, Task, Verifier),
    findall(Candidate, member(Candidate-[], Ranked), Exact),
    ( same_length(Exact, Ranked) -> search_part(complete, Search, Size) ; Size = 0 ),
    signed_rivals(Exact, Rivals),
    member(Candidate-Opaque, Ranked),
    (   \+ memberchk(_-rand, Opaque),
        ( Opaque == [] -> get_dict(synonyms, Task, Setting) ; Setting = none ),
        confirmed_reading(Verifier, rivals(Rivals, Size), Setting, Candidate, Input, Texts)
    *-> Reading = reading(Input, Texts),
        Seen = seen{readings:Readings}
    ;   Opaque = [Rule-Operator|_],
        Seen = seen{uninverted:[]}
    ->  nb_set_field(Seen, seen{uninverted:[Rule-opaque(Operator)]})
    ;   true
    ),
    (   tried_enough(Search, Verifier, Seen)
    ->  (   Seen = seen{ending:none}
        ->  nb_set_field(Seen, seen{ending:search_stopped(none, effort)})
        ;   true
        ),
        !
    ;   true
    ),
    nonvar(Reading),
    \+ memberchk(Reading, Readings),
    nb_set_field(Seen, seen{readings:[Reading]}),
    Seen = seen{readings:Stored},
    nb_linkarg(2, Stored, Readings).

tried_enough(Search, Verifier, Seen) :-
    \+ search_part(effort, Search, full),
    Seen = seen{readings:Readings},
    Readings \== [],
    length(Readings, Count),
    Verifier = verifier{trials:Trials},
    trie_property(Trials, value_count(Tried)),
    threshold(trials, Enough),
    max(Count, Tried) > Enough.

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
