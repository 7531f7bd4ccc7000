:- module(elvex_thresholds,
          [ threshold/2                 % +Name, -Value
          ]).

/** <module> The numbers that bound the parser's work, each with its reason

A step is one rule entered, or one choice made for a model. Steps are counted rather than seconds,
so that the readings do not depend on the machine.
*/

%!  threshold(+Name, -Value) is det.

%   The budget of a search that is not exhaustive (search_budget.pl).
%   A toy grammar ends within so many steps, and is never cut short.
threshold(uncut_steps, 100).
%   After the first input, larger ones are sought for so many steps. Later ones are mostly the same
%   reading with needless features.
threshold(steps_for_larger_inputs, 1000).
%   Then inputs of the same size are sought until this step. It sets the time of a typical parse.
threshold(steps_after_first_input, 3000).
%   A round that seeks unlikely inputs ends after so many, so that a wrong text is refused soon.
threshold(brief_round_steps, 5000).
%   A daughter with more parses than this, none of which completed its rule, is given up: the fault
%   is likely in a later daughter. That starts only in a search of more steps than the second.
threshold(fruitless_parses, 6).
threshold(steps_before_giving_up, 600).
%   Each reading costs a generation, and nobody reads more.
threshold(trials, 200).

%   Bounds that hold in any search. Reaching one is reported, or costs only time.
%   Reading the clock is slower than a step.
threshold(steps_between_clock_checks, 64).
%   The models of one tree multiply with each disjunction, and the first are the smallest.
threshold(models_of_a_tree, 24).
%   So do the declared values that may stand for those which a model made up.
threshold(declared_variants, 24).
%   Candidates are all kept, to be ranked.
threshold(candidates, 5000).
%   A symbol may apply to the same words for ever. The first round allows a rule that hands its
%   input on once, and later ones go up to the second number.
threshold(usual_repeats, 2).
threshold(repeats, 8).
%   Each item of a list for `foreach` doubles the tests.
threshold(loop_items, 8).
%   Up to so many texts of a candidate are listed. Beyond, its forest is matched with the words.
threshold(listed_texts, 64).
%   Derivations of the same words differ only in spacing and tags, so a few show the variants.
threshold(matched_trees, 8).

%   Shortcuts, which change no reading.
%   A repeated test is nearly always among the latest gates of its condition.
threshold(gates_compared, 12).
%   Once the text has a reading most attempts fail, so lookahead goes this many phrases down.
threshold(lookahead_depth, 3).
%   Lookahead follows so many conditions in a `↑`. Each doubles its code.
threshold(lookahead_conditions, 3).
%   A test that two branches share is written in both, to this depth.
threshold(shared_test_depth, 5).
%   A rule's filters run at each attempt, and the first few reject nearly all that the rest would.
threshold(filters_of_a_daughter, 3).
%   A probe that needs more rules out nothing. This bounds the time to prepare a grammar.
threshold(probe_inferences, 40_000).
%   A rule with more ways to be silent has them listed when a text needs them, not in advance.
threshold(silent_splits, 64).

%   What is looked for in a text. Any stretch could be a name or a number, so these keep the
%   lattice small.
threshold(words_of_a_name, 8).
%   Inside a name, a word in lower case of at most so many letters is a particle, as `de` and `van`.
threshold(letters_of_a_particle, 3).
%   The longest part of a token that is tried as a word of its own.
threshold(letters_of_a_piece, 60).
%   A double holds no more.
threshold(digits_of_a_number, 16).
