:- style_check(-no_effect).
:- discontiguous
    rule//4, rule_info/5, rule_source/3, rule_terms/3, lexical_entry/7, random_symbol/1,
    backtracking_symbol/1, written_order/2.

term_expansion(Written, _, Clause, _) :- expand_clause(Written, Clause).
goal_expansion(Step, Goal) :- expand_step(Step, Goal).

dialect('2.28').
head_attribute('HEAD').
dialect_switch(passes_note_readiness).
dialect_switch(cursor_moves_right).
dialect_switch(guards_compare_repeats).
dialect_switch(any_binds).
dialect_switch(any_is_empty).
dialect_switch(missing_structure_binds).
dialect_switch(list_end_checked).
dialect_switch(wordless_text).
dialect_switch(blank_text).

% agreement.rules:1: NP → (det) noun
'NP'(Up, Syn) -->
    rule(1),
    { guard(['mod':'NIL' | Rest], Up),
      inherit(Rest, Down2)
    },
    'NP/1.1 term 1'(Down2, Syn).
% with det
'NP/1.1 term 1'(Down2, Syn) -->
    word_child(2, noun, Down2, Syn2),
    { inherit(Syn2, Down1),
      synthesize(Syn2 \/ [person:three], Syn)
    },
    word_child(1, det, Down1).
% without det
'NP/1.1 term 1'(Down2, Syn) -->
    word_child(2, noun, Down2, Syn2),
    { truthy(Syn2/bare),
      synthesize(Syn2 \/ [person:three], Syn)
    }.

% agreement.rules:8: Clause → NP verb
'Clause'(Up, Syn) -->
    rule(2),
    { matches([subject:Subject, tense:Tense | Rest], Up) },
    [order-last(2)],
    { ( \+ truthy(Tense) -> Tense_1 = present ; Tense_1 = Tense ),
      inherit(Subject, Down1)
    },
    phrase_child(1, 'NP', Down1, Syn1),
    { inherit([tense:Tense_1 | Rest] \/ Syn1, Down2) },
    word_child(2, verb, Down2),
    { synthesize([], Syn) }.

% agreement.rules:16: Total → numeral
'Total'(Up, Syn) -->
    rule(3),
    { guard([items:Items], Up),
      loop_items(Items, 'agreement.rules':19, Items_1)
    },
    'Total/3.1 foreach'(Items_1, Items, '$unbound', 0, Price, Sum),
    { inherit([value:Sum], Down1) },
    filled_child(1, numeral, Down1, [items-Items, sum-Sum, price-Price]),
    { synthesize([], Syn) }.
'Total/3.1 foreach'([], _, Price, Sum, Price, Sum) -->
    [].
'Total/3.1 foreach'([Item|More], Items, Price, Sum, Price_1, Sum_1) -->
    { (   matches([price:Price_2], Item),
          (   bound(Price)
          ->  compute('+', [Sum, Price_2], 'agreement.rules':19, Result),
              Sum_2 = Result,
              Step5 = '$unbound'
          ;   Sum_2 = Sum, Step5 = yes
          ),
          (   bound(Step5)
          ->  compute('+', [Sum_2, Price_2], 'agreement.rules':19, Result_1),
              Sum_3 = Result_1
          ;   Sum_3 = Sum_2
          )
      ->  Price_3 = Price_2, Sum_4 = Sum_3
      ;   Price_3 = Price, Sum_4 = Sum
      )
    },
    'Total/3.1 foreach'(More, Items, Price_3, Sum_4, Price_1, Sum_1).

entry(det, "the", [], 'agreement.lexicon':1, []).
entry(noun, "sheep", ['HEAD':sheep, number:set([pl,sg])], 'agreement.lexicon':2, []).
entry(verb, "doth graze", ['HEAD':graze, tense:present], 'agreement.lexicon':3, [weight(20)]).
entry(numeral, "$value", [value:Value], 'agreement.lexicon':4, [names([value-Value])]).

rule_info(1, 'NP', layout(" ", written), 100, 'agreement.rules':1).
rule_info(2, 'Clause', layout(" ", stated), 100, 'agreement.rules':8).
rule_info(3, 'Total', layout(" ", written), 100, 'agreement.rules':16).

rule_terms(1, [optional([det]), required([noun])], []).
rule_terms(2, [required(['NP']), required([verb])], []).
rule_terms(3, [required([numeral])], []).

rule_source(1, "NP → (det) noun", "NP → (det) noun {\n  [mod:NIL, $Rest];\n  ↓2 = $Rest;\n  if (#1) ↓1 = ⇓2; else attest ⇓2.bare;\n  ⇑ = ⇓2 ∪ [person:three];\n}").
rule_source(2, "Clause → NP verb", "Clause → NP verb {\n  [subject:$subject, tense:$tense, $Rest] ⊂ ↑;\n  if (¬$tense) $tense = present;\n  ↓1 = $subject;\n  ↓2 = [tense:$tense, $Rest] ∪ ⇓1;\n  order >> 2;\n}").
rule_source(3, "Total → numeral", "Total → numeral {\n  [items:$items];\n  $sum = 0;\n  foreach $item in $items { [price:$price] ⊂ $item; $sum = $sum + $price; }\n  ↓1 = [value:$sum];\n}").

backtracking_symbol('Clause').
backtracking_symbol('NP').
backtracking_symbol('Total').

:- discontiguous rule_constants/2, rule_copies/2.
rule_constants(person, [three]).
rule_constants(tense, [present]).
rule_constants(value, [0]).
