:- module(elvex_compiled_file,
          [ expand_file_term/3          % +Public, +Written, -Clauses
          ]).
:- use_module(library(gensym), [gensym/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('api/attribute_domains', [bind_unknowns/2]).
:- use_module('api/open_terms', [features_structure/3]).
:- use_module('api/prolog_calls', [call_values/6]).
:- use_module('api/queried_grammar', [in_grammar/2, queried_grammar/2]).
:- use_module('api/word_lists', [forest_words//2]).
:- use_module('generator/generate', [grow_forest/5]).
:- use_module('rules/goal_expansion', [expand_clause/2]).
:- use_module(interface, []).

/** <module> What a compiled file shows to a Prolog programmer

A file has three modules. The runtime's may serve several grammars. That of the rules inherits from
it, and receives the expanded clauses. The public one has only the interface, the entries and a
nonterminal for each phrase, so a symbol named `sort` hides nothing that the other two call.
*/

:- multifile rules_module/1.

%!  expand_file_term(+Public, +Written, -Clauses) is semidet.
%
%   Expands a term that is being loaded into the module of the rules.

expand_file_term(Public, (:- nonterminals(Symbols)), [Here:rules_module(Rules)|Clauses]) :-
    context_module(Here),
    prolog_load_context(module, Rules),
    module_property(Public, exports(Exports)),
    findall(Clause,
            (   Clause = public_module(Public)
            ;   hook_clause(Public, Clause)
            ;   Clause = (:- multifile(rule//4))
            ;   Clause = (:- discontiguous(Public:entry/5))
            ;   member(Name/Arity, Exports),
                functor(Head, Name, Arity),
                Clause = (Public:Head :- Here:in_grammar(Rules, Head))
            ;   member(Symbol, Symbols),
                \+ memberchk(Symbol/4, [call/4|Exports]),
                nonterminal_clause(Public, Symbol, Rules, Symbol, Clause)
            ),
            Clauses).
expand_file_term(Public, Entry, [Public:Entry, Indexed]) :-
    functor(Entry, entry, 5),
    expand_clause(Entry, Indexed).

%   The programmer's facts of prolog_predicate/1 list what the rules may call.

hook_clause(Public, (:- multifile(Public:prolog_predicate/1))).
hook_clause(Public, (:- dynamic(Public:prolog_predicate/1))).
hook_clause(Public, file_options([prolog(Here:call_values(Public:prolog_predicate, Lack))])) :-
    context_module(Here),
    format(string(Lack), "no fact of ~q:prolog_predicate/1 lists it", [Public]).

nonterminal_clause(Module, Name, Rules, Symbol, Clause) :-
    context_module(Here),
    Head =.. [Name, Features, Synthesized, Words, Rest],
    (   current_predicate(system:Name/4),
        Clause = (:- redefine_system_predicate(Module:Head))
    ;   Goal = symbol_words(Symbol, Features, Synthesized, Words, Rest),
        Clause = (Module:Head :- Here:in_grammar(Rules, Goal))
    ).

symbol_words(Symbol, Features, Synthesized) -->
    { queried_grammar(Rules, Options),
      features_structure(Features, Structure, Unknowns),
      bind_unknowns(Rules, Unknowns),
      grow_forest(Rules, Symbol, []-Structure, Options, Forest)
    },
    forest_words(Forest, Synthesized).

%   A rule that is copied from the file to another module, and perhaps changed, defines a
%   nonterminal there. Its children are the grammar's, and it is none of theirs.

copied_rule(Head, Number, Steps, Clauses) :-
    integer(Number),
    compound(Head),
    compound_name_arguments(Head, Symbol, [Up, Syn]),
    rules_module(Rules),
    Rules:rule_info(Number, Symbol, _, _, _),
    !,
    gensym('copied rule ', Alias),
    Renamed =.. [Alias, Up, Syn],
    expand_clause((Renamed --> rule(Number), Steps), (Own :- Body)),
    prolog_load_context(module, Module),
    findall(Clause, nonterminal_clause(Module, Symbol, Rules, Alias, Clause), Defining),
    append(Defining, [(:- discontiguous(Module:Symbol/4)), (Rules:Own :- Rules:Body)], Clauses).

:- multifile user:term_expansion/4.

user:term_expansion((Head --> rule(Number), Steps), _, Clauses, _) :-
    copied_rule(Head, Number, Steps, Clauses).
