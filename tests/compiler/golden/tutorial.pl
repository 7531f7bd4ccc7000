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

% tutorial.rules:3: NP → det Nominal
'NP'(Up, Syn) -->
    rule(1),
    { matches([def:Def | Rest], Up),
      inherit(Rest, Down2)
    },
    phrase_child(2, 'Nominal', Down2, Syn2),
    { inherit([def:Def] \/ Syn2, Down1) },
    word_child(1, det, Down1),
    { synthesize([], Syn) }.

% tutorial.rules:10: Nominal → adj Nominal
'Nominal'(Up, Syn) -->
    rule(2),
    { guard(['mod':[Head|Tail] | Rest], Up),
      inherit(['mod':Tail | Rest], Down2)
    },
    phrase_child(2, 'Nominal', Down2, Syn),
    { inherit(Head \/ Syn \/ [place:before], Down1) },
    word_child(1, adj, Down1).

% tutorial.rules:18: Nominal → Nominal adj
'Nominal'(Up, Syn) -->
    rule(3),
    { guard(['mod':[Head|Tail] | Rest], Up),
      inherit(['mod':Tail | Rest], Down1)
    },
    phrase_child(1, 'Nominal', Down1, Syn),
    { inherit(Head \/ Syn \/ [place:after], Down2) },
    word_child(2, adj, Down2).

% tutorial.rules:26: Nominal → noun
'Nominal'(Up, Syn) -->
    rule(4),
    { guard(['mod':'NIL'], Up),
      inherit(Up, Down1)
    },
    word_child(1, noun, Down1, Syn1),
    { matches([gender:Gender, number:Number], Syn1),
      synthesize([gender:Gender, number:Number], Syn)
    }.

entry(det, "le", [def:yes, gender:m, number:sg], 'tutorial.lexicon':2, []).
entry(det, "la", [def:yes, gender:f, number:sg], 'tutorial.lexicon':3, []).
entry(det, "les", [def:yes, number:pl], 'tutorial.lexicon':4, []).
entry(det, "un", [def:no, gender:m, number:sg], 'tutorial.lexicon':5, []).
entry(det, "une", [def:no, gender:f, number:sg], 'tutorial.lexicon':6, []).
entry(det, "des", [def:no, number:pl], 'tutorial.lexicon':7, []).
entry(noun, "chien", ['HEAD':dog, gender:m, number:sg], 'tutorial.lexicon':9, []).
entry(noun, "chiens", ['HEAD':dog, gender:m, number:pl], 'tutorial.lexicon':10, []).
entry(noun, "chat", ['HEAD':cat, gender:m, number:sg], 'tutorial.lexicon':11, []).
entry(noun, "chats", ['HEAD':cat, gender:m, number:pl], 'tutorial.lexicon':12, []).
entry(noun, "cheval", ['HEAD':horse, gender:m, number:sg], 'tutorial.lexicon':13, []).
entry(noun, "chevaux", ['HEAD':horse, gender:m, number:pl], 'tutorial.lexicon':14, []).
entry(noun, "maison", ['HEAD':house, gender:f, number:sg], 'tutorial.lexicon':15, []).
entry(noun, "maisons", ['HEAD':house, gender:f, number:pl], 'tutorial.lexicon':16, []).
entry(noun, "voiture", ['HEAD':car, gender:f, number:sg], 'tutorial.lexicon':17, []).
entry(noun, "voitures", ['HEAD':car, gender:f, number:pl], 'tutorial.lexicon':18, []).
entry(noun, "vélo", ['HEAD':bicycle, gender:m, number:sg], 'tutorial.lexicon':19, []).
entry(noun, "vélos", ['HEAD':bicycle, gender:m, number:pl], 'tutorial.lexicon':20, []).
entry(noun, "bicyclette", ['HEAD':bicycle, gender:f, number:sg], 'tutorial.lexicon':21, []).
entry(noun, "bicyclettes", ['HEAD':bicycle, gender:f, number:pl], 'tutorial.lexicon':22, []).
entry(adj, "petit", ['HEAD':small, place:before, gender:m, number:sg], 'tutorial.lexicon':24, []).
entry(adj, "petite", ['HEAD':small, place:before, gender:f, number:sg], 'tutorial.lexicon':25, []).
entry(adj, "petits", ['HEAD':small, place:before, gender:m, number:pl], 'tutorial.lexicon':26, []).
entry(adj, "petites", ['HEAD':small, place:before, gender:f, number:pl], 'tutorial.lexicon':27, []).
entry(adj, "joli", ['HEAD':pretty, place:before, gender:m, number:sg], 'tutorial.lexicon':29, []).
entry(adj, "jolie", ['HEAD':pretty, place:before, gender:f, number:sg], 'tutorial.lexicon':30, []).
entry(adj, "jolis", ['HEAD':pretty, place:before, gender:m, number:pl], 'tutorial.lexicon':31, []).
entry(adj, "jolies", ['HEAD':pretty, place:before, gender:f, number:pl], 'tutorial.lexicon':32, []).
entry(adj, "blanc", ['HEAD':white, place:after, gender:m, number:sg], 'tutorial.lexicon':34, []).
entry(adj, "blanche", ['HEAD':white, place:after, gender:f, number:sg], 'tutorial.lexicon':35, []).
entry(adj, "blancs", ['HEAD':white, place:after, gender:m, number:pl], 'tutorial.lexicon':36, []).
entry(adj, "blanches", ['HEAD':white, place:after, gender:f, number:pl], 'tutorial.lexicon':37, []).
entry(adj, "noir", ['HEAD':black, place:after, gender:m, number:sg], 'tutorial.lexicon':39, []).
entry(adj, "noire", ['HEAD':black, place:after, gender:f, number:sg], 'tutorial.lexicon':40, []).
entry(adj, "noirs", ['HEAD':black, place:after, gender:m, number:pl], 'tutorial.lexicon':41, []).
entry(adj, "noires", ['HEAD':black, place:after, gender:f, number:pl], 'tutorial.lexicon':42, []).
entry(adj, "vert", ['HEAD':green, place:after, gender:m, number:sg], 'tutorial.lexicon':44, []).
entry(adj, "verte", ['HEAD':green, place:after, gender:f, number:sg], 'tutorial.lexicon':45, []).
entry(adj, "verts", ['HEAD':green, place:after, gender:m, number:pl], 'tutorial.lexicon':46, []).
entry(adj, "vertes", ['HEAD':green, place:after, gender:f, number:pl], 'tutorial.lexicon':47, []).

rule_info(1, 'NP', layout(" ", written), 100, 'tutorial.rules':3).
rule_info(2, 'Nominal', layout(" ", written), 100, 'tutorial.rules':10).
rule_info(3, 'Nominal', layout(" ", written), 100, 'tutorial.rules':18).
rule_info(4, 'Nominal', layout(" ", written), 100, 'tutorial.rules':26).

rule_terms(1, [required([det]), required(['Nominal'])], []).
rule_terms(2, [required([adj]), required(['Nominal'])], []).
rule_terms(3, [required(['Nominal']), required([adj])], []).
rule_terms(4, [required([noun])], []).

rule_source(1, "NP → det Nominal", "NP → det Nominal {\n  [def:$def, $Rest] ⊂ ↑;\n  ↓2 = $Rest;\n  ↓1 = [def:$def] ∪ ⇓2;\n}").
rule_source(2, "Nominal → adj Nominal", "Nominal → adj Nominal {\n  [mod:<$Head::$Tail>, $Rest];\n  ↓2 = [mod:$Tail, $Rest];\n  ↓1 = $Head ∪ ⇓2 ∪ [place:before];\n  ⇑ = ⇓2;\n}").
rule_source(3, "Nominal → Nominal adj", "Nominal → Nominal adj {\n  [mod:<$Head::$Tail>, $Rest];\n  ↓1 = [mod:$Tail, $Rest];\n  ↓2 = $Head ∪ ⇓1 ∪ [place:after];\n  ⇑ = ⇓1;\n}").
rule_source(4, "Nominal → noun", "Nominal → noun {\n  [mod:NIL];\n  ↓1 = ↑;\n  [gender:$gender, number:$number] ⊂ ⇓1;\n  ⇑ = [gender:$gender, number:$number];\n}").

backtracking_symbol('NP').
backtracking_symbol('Nominal').

:- discontiguous rule_constants/2, rule_copies/2.
rule_constants(place, [after, before]).
