:- encoding(utf8).
:- module(elvex_interface,
          [ generate/3,                 % ?Symbol, ?Features, ?Text
            finished_text/3,            % ?Symbol, ?Features, ?Text
            parse/3,                    % ?Symbol, ?Features, +Text
            realise//3,                 % ?Symbol, ?Features, ?Synthesized
            derivation/3,               % ?Symbol, ?Features, -Tree
            derivation/4,               % ?Symbol, ?Features, ?Text, -Tree
            derivation_count/3,         % ?Symbol, ?Features, -Count
            sample_text/4,              % ?Symbol, ?Features, ?Seed, -Text
            input_fault/3,              % +Symbol, +Features, -Message
            subtree/2,                  % +Tree, ?Node
            node_category/2,            % +Node, ?Category
            node_source/2,              % +Node, ?Source
            node_inherited/2,           % +Node, ?Features
            node_synthesized/2,         % +Node, ?Features
            node_children/2,            % +Node, ?Children
            node_text/2,                % +Node, ?Text
            print_tree/1,               % +Node
            unify_features/2,           % ?Left, ?Right
            feature_value/3,            % +Features, ?Path, ?Value
            grammar_rule/4,             % ?Symbol, ?Terms, ?Source, -Properties
            lexicon_entry/3,            % ?Category, ?Features, ?Source
            attribute_value/2           % +Attribute, ?Value
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('forest/counts', [forest_count/2]).
:- use_module('api/derivations').
:- use_module('api/attribute_domains', [attribute_domain/3, bind_unknowns/2, module_entry/6]).
:- use_module('core/errors', [mistake/3]).
:- use_module('generator/generate', [grow_forest/5]).
:- use_module('forest/nodes', [forest_root/2]).
:- use_module('api/input_reasons', [input_reason/5]).
:- use_module('api/open_terms').
:- use_module('forest/intersection', [with_pruned/5]).
:- use_module('parser/parse', [plain_reading/5]).
:- use_module('postedit/finished_texts', [forest_finished_text/2, is_postedited/1]).
:- use_module('forest/sampling', [input_sample/5]).
:- use_module('forest/texts', [forest_text/3]).
:- use_module('api/queried_grammar', [queried_grammar/2]).
:- use_module('api/word_lists', [forest_words//2]).

/** <module> What a compiled grammar exports

    ?- generate('NP', ['HEAD':dog, def:yes, number:N], Text).
    N = pl, Text = "les chiens" ;
    N = sg, Text = "le chien".

Features are open terms (see open_terms.pl). An unbound value in them ranges over the values that
the grammar gives its attribute, and an unbound Symbol over the symbols that have a rule.
Mistakes and limits are thrown as elvex2pl(Kind, Where, Message).
*/

%!  generate(?Symbol, ?Features, ?Text) is nondet.
%
%   Text is each distinct text of the input, as a string. A given Text is tested without listing
%   the others.

generate(Symbol, Features, Text) :-
    given_tape(Text, Tape),
    not_parsing(Features, Tape,
                ( queried_forest(Symbol, Features, Forest),
                  (   Tape == anything
                  ->  forest_text(Forest, [], Text)
                  ;   forest_root(Forest, Root),
                      with_pruned(Forest, Root, Tape, _, true)
                  )
                )).

%!  finished_text(?Symbol, ?Features, ?Text) is nondet.
%
%   As generate/3, after the post-editing that the grammar names: what the command prints.

finished_text(Symbol, Features, Text) :-
    queried_grammar(Module, _),
    (   is_postedited(Module)
    ->  given_tape(Text, Tape),
        ( Tape = text(String, _) -> true ; String = Text ),
        not_parsing(Features, Tape,
                    ( queried_forest(Symbol, Features, Forest),
                      forest_finished_text(Forest, String)
                    ))
    ;   generate(Symbol, Features, Text)
    ).

%   Unbound Features are the empty input. To fail for a given text would say that no input has it.

not_parsing(Features, Tape, Goal) :-
    (   call(Goal)
    *-> true
    ;   var(Features),
        Tape \== anything,
        mistake(none, "unbound features are the empty input, which does not give this text. \c
                       parse(Symbol, Features, Text) finds the inputs of a raw text", [])
    ).

given_tape(Text, Tape) :-
    (   var(Text)
    ->  Tape = anything
    ;   atomic(Text),
        Text \== []
    ->  atom_string(Text, String),
        Tape = text(String, plain)
    ;   mistake(none, "a text is a string or an atom, and realise//3 takes a list of words; \c
                       found ~q", [Text])
    ).

%!  parse(?Symbol, ?Features, +Text) is nondet.
%
%   Features is each input of Symbol that generates Text, best first. The arguments are in the
%   order of generate/3, and Text is likewise not post-edited.

parse(Symbol, Features, Text) :-
    (   given_tape(Text, text(String, _))
    ->  true
    ;   mistake(none, "parse(Symbol, Features, Text) needs its Text", [])
    ),
    queried_grammar(Module, Options),
    start_symbol(Module, Symbol),
    plain_reading(Module, Symbol, String, Options, Input),
    structure_features(Input, Found),
    unify_features(Found, Features).

%!  realise(?Symbol, ?Features, ?Synthesized)// is nondet.
%
%   Describes the words of each text, once for each distinct `⇑` that it has.

realise(Symbol, Features, Synthesized) -->
    { queried_forest(Symbol, Features, Forest) },
    forest_words(Forest, Synthesized).

%!  derivation(?Symbol, ?Features, -Tree) is nondet.
%!  derivation(?Symbol, ?Features, ?Text, -Tree) is nondet.
%
%   Tree is each derivation of the input. A given Text prunes the search.

derivation(Symbol, Features, Tree) :-
    derivation(Symbol, Features, _, Tree).

derivation(Symbol, Features, Text, Tree) :-
    given_tape(Text, Tape),
    not_parsing(Features, Tape,
                ( queried_forest(Symbol, Features, Forest),
                  forest_derivation(Forest, Tape, Tree)
                )),
    (   Tape == anything
    ->  node_text(Tree, Text)
    ;   true
    ).

%!  derivation_count(?Symbol, ?Features, -Count) is nondet.
%
%   Count is the number of derivations, perhaps 0, for each way to bind the input.

derivation_count(Symbol, Features, Count) :-
    queried_forest(Symbol, Features, Forest),
    forest_count(Forest, Count).

%!  sample_text(?Symbol, ?Features, ?Seed, -Text) is nondet.
%
%   Text is that of a derivation drawn at random, for each way to bind the input. The same
%   integer Seed gives the same Text; an unbound one comes back bound to a fresh seed.

sample_text(Symbol, Features, Seed, Text) :-
    (   var(Seed)
    ->  Seed is random(1 << 62)
    ;   integer(Seed)
    ->  true
    ;   mistake(none, "a seed is an integer; found ~q", [Seed])
    ),
    queried_input(Symbol, Features, Module, Options, Structure),
    once(input_sample(Module, Symbol, []-Structure, [seed(Seed)|Options], Drawn)),
    Text = Drawn.

%!  input_fault(+Symbol, +Features, -Message) is nondet.
%
%   Message is a string for each way in which the input breaks the declaration of Symbol.

input_fault(Symbol, Features, Message) :-
    queried_grammar(Module, _),
    features_structure(Features, Structure, _),
    start_symbol(Module, Symbol),
    input_reason(Module, Symbol, Structure, Message, _).

queried_forest(Symbol, Features, Forest) :-
    queried_input(Symbol, Features, Module, Options, Structure),
    grow_forest(Module, Symbol, []-Structure, Options, Forest).

queried_input(Symbol, Features, Module, Options, Structure) :-
    queried_grammar(Module, Options),
    features_structure(Features, Structure, Unknowns),
    start_symbol(Module, Symbol),
    bind_unknowns(Module, Unknowns).

start_symbol(Module, Symbol) :-
    (   var(Symbol)
    ->  findall(Defined, Module:rule_info(_, Defined, _, _, _), Repeated),
        sort(Repeated, Symbols),
        member(Symbol, Symbols)
    ;   Module:rule_info(_, Symbol, _, _, _)
    ->  true
    ;   \+ atom(Symbol)
    ->  mistake(none, "a symbol is an atom, such as 'NP'; found ~q", [Symbol])
    ;   Module:lexical_entry(_, Symbol, _, _, _, _, _)
    ->  mistake(none, "~q has no rule: it is a category of words, which lexicon_entry/3 lists",
                [Symbol])
    ;   mistake(none, "~q has no rule; grammar_rule/4 lists the rules", [Symbol])
    ).

%!  grammar_rule(?Symbol, ?Terms, ?Source, -Properties) is nondet.
%
%   Terms has a required(Symbols) or optional(Symbols) for each place of the right side. Source
%   is as in node_source/2. Properties has weight(Number), text(String) and, for a rule made of
%   classes, classes(Names).

grammar_rule(Symbol, Terms, Source, Properties) :-
    queried_grammar(Module, _),
    Module:rule_info(Rule, Symbol, _, Weight, _),
    once(rule_reference(Module, Rule, Source)),
    once(Module:rule_source(Rule, _, Text)),
    once(Module:rule_terms(Rule, Terms, Marks)),
    findall(classes(Names), member(classes(Names), Marks), Classes),
    Properties = [weight(Weight), text(Text)|Classes].

%!  lexicon_entry(?Category, ?Features, ?Source) is nondet.
%
%   An entry, hand-written or from a table, whose features unify with Features and that has each
%   attribute named there. Source is entry(Text, File:Line); the Text of a FORM entry is `form`.

lexicon_entry(Category, Features, entry(Text, Where)) :-
    queried_grammar(Module, _),
    features_structure(Features, Wanted, _),
    (   Module:head_attribute(Attribute),
        get_dict(Attribute, Wanted, Head),
        atom(Head)
    ->  true
    ;   true
    ),
    (   atom(Text),
        Text \== form
    ->  atom_string(Text, Written)
    ;   Written = Text
    ),
    module_entry(Module, Category, Head, Written, Structure, Where),
    forall(get_dict(Name, Wanted, _), get_dict(Name, Structure, _)),
    structure_features(Structure, Found),
    unify_features(Found, Features).

%!  attribute_value(+Attribute, ?Value) is nondet.
%
%   Value is each value over which an unbound Attribute ranges, in the standard order.

attribute_value(Attribute, Value) :-
    (   atom(Attribute)
    ->  queried_grammar(Module, _),
        attribute_domain(Module, Attribute, Values),
        member(Value, Values)
    ;   mistake(none, "an attribute is an atom; found ~q", [Attribute])
    ).
