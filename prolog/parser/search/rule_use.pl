:- module(elvex_rule_use, []).
:- use_module('../../core/records').

/** <module> One application of a rule to a stretch of the text

The clauses of rule_clauses.pl are given a `use`, and hand it back to the predicates of this folder.

  - `search`: as in search_budget.pl;
  - `rule`, `symbol` and `weight`: the rule's number, left side and weight;
  - `from` and `to`: the positions that it spans;
  - `splits`: those of split_points.pl that are still possible;
  - `above`: the Symbol-Rule of each caller that spans the same words;
  - `mode`: uses(Count), which counts its successes, or lookahead(Depth) in lookahead.pl;
  - `viable`: a Position-Pairs for each daughter that lookahead saw. Pairs has a Daughter-Rules with
    the rules that may still fit.

While a grammar is analysed, the clauses are given a `probe` of nullable.pl instead.
*/

:- record(use(search, rule, splits, from, to, symbol, above, weight, mode, viable)).
