:- module(elvex_query,
          [ goal_answer/3               % +Source, +Format, -Answer
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../api/derivations', [is_derivation/1]).
:- use_module('../interface').

/** <module> The `query` command: read a goal, run it, and word its bindings

This module is not part of a compiled file. The goal runs in the module `query`, which sees the
interface and the libraries.
*/

%!  goal_answer(+Source, +Format, -Answer) is nondet.
%
%   Answer lists [Name, Value] for each solution of the goal written in Source, leaving out the
%   names that start with `_`. Value is Prolog text if Format is `text`. If it is `json`, Value is
%   data, and what the goal prints goes to standard error.

goal_answer(Source, Format, Answer) :-
    read_goal(Source, Goal, Bindings),
    module_property(elvex_interface, exports(Exports)),
    forall(member(Export, Exports), query:import(elvex_interface:Export)),
    define_nonterminals,
    (   Format == json
    ->  Output = user_error
    ;   Output = user_output
    ),
    set_stream(Output, encoding(utf8)),
    set_output(Output),
    call_cleanup(catch(query:Goal, Error, goal_error(Error)), flush_output(Output)),
    flush_output(Output),
    copy_term(Bindings, Copy, _),
    shown_bindings(Copy, Shown),
    worded_bindings(Format, Shown, Answer).

%   As in a compiled file, but a symbol never hides a predicate that the goal might call.

define_nonterminals :-
    forall(( grammar_rule(Symbol, _, _, _),
             Head =.. [Symbol, Features, Synthesized, Words, Rest],
             \+ predicate_property(query:Head, defined)
           ),
           assertz(query:(Head :- realise(Symbol, Features, Synthesized, Words, Rest)))).

read_goal(Source, Goal, Bindings) :-
    string_concat(Source, "\n.", Ended),
    (   catch(only_term(Source, Goal, Bindings), error(syntax_error(_), _), fail)
    ->  true
    ;   catch(only_term(Ended, Goal, Bindings), error(syntax_error(Cause), Place),
              syntax_mistake(Source, Cause, Place))
    ->  true
    ;   mistake(none, "give one goal; join several with commas", [])
    ).

only_term(Text, Goal, Bindings) :-
    setup_call_cleanup(
        open_string(Text, In),
        ( read_term(In, Term, [variable_names(Bindings), double_quotes(string)]),
          Term \== end_of_file,
          read_term(In, Next, []),
          Next == end_of_file
        ),
        close(In)),
    (   subsumes_term(?-(_), Term)
    ->  arg(1, Term, Read)
    ;   Read = Term
    ),
    (   callable(Read)
    ->  Goal = Read
    ;   mistake(none, "this is not a goal; try generate('S', [], Text)", [])
    ).

syntax_mistake(Source, Cause, Place) :-
    string_length(Source, Length),
    (   Place = stream(_, _, _, Offset)
    ->  Read is min(Offset + 1, Length)
    ;   Read = Length
    ),
    sub_string(Source, 0, Read, _, Before),
    (   atom(Cause)
    ->  atomic_list_concat(Words, '_', Cause),
        atomic_list_concat(Words, ' ', Reason)
    ;   Reason = Cause
    ),
    mistake(none, "the goal is not valid Prolog (~w), after: ~w", [Reason, Before]).

goal_error(Error) :-
    (   Error = error(existence_error(procedure, Missing), _)
    ->  strip_module(Missing, _, Name/Arity),
        module_property(elvex_interface, exports(Exports)),
        findall(Other, ( member(Other, Exports), Other = Near/_, dwim_match(Name, Near) ), Close),
        findall(Name/Count, member(Name/Count, Exports), Same),
        (   member([Meant|_], [Same, Close])
        ->  mistake(none, "there is no predicate ~q. Did you mean ~q?", [Name/Arity, Meant])
        ;   mistake(none, "there is no predicate ~q", [Name/Arity])
        )
    ;   throw(Error)
    ).

shown_bindings([], []).
shown_bindings([Name=Value|Bindings], Shown) :-
    (   sub_atom(Name, 0, _, _, '_')
    ->  Shown = More
    ;   Shown = [Name=Value|More]
    ),
    shown_bindings(Bindings, More).

worded_bindings(text, Bindings, Answer) :-
    findall([Label, Text],
            ( member(Name=Value, Bindings),
              nonvar(Value),
              atom_string(Name, Label),
              readable_term(Value, Bindings, Text)
            ),
            Answer).
worded_bindings(json, Bindings, Answer) :-
    (   cyclic_term(Bindings)
    ->  mistake(none, "a binding contains itself, which JSON cannot show", [])
    ;   findall([Label, Data],
                ( member(Name=Value, Bindings),
                  atom_string(Name, Label),
                  term_data(Value, Data)
                ),
                Answer)
    ).

readable_term(Value, Bindings, Text) :-
    (   is_derivation(Value)
    ->  with_output_to(string(Lines), print_tree(Value)),
        string_concat("\n", Lines, Text)
    ;   findall(Name=Variable, ( member(Name=Variable, Bindings), var(Variable) ), Open),
        name_unbound(Open, Bindings),
        term_variables(Value, Anonymous),
        maplist(=('$VAR'('_')), Anonymous),
        format(string(Text), "~W",
               [ Value,
                 [ quoted(true), numbervars(true), spacing(next_argument), cycles(true),
                   priority(699), portray_goal(portray_feature)
                 ]
               ])
    ).

name_unbound([], _).
name_unbound([Name=_|Open], Bindings) :-
    ignore(memberchk(Name='$VAR'(Name), Bindings)),
    name_unbound(Open, Bindings).

%   Left alone, Prolog writes an attribute that is also an operator as (mod):x.

:- public portray_feature/2.

portray_feature(Name:Value, Options) :-
    atom(Name),
    current_op(_, _, Name),
    format("~q:~W", [Name, Value, Options]).

term_data(Term, Data) :-
    (   var(Term)
    ->  Data = null
    ;   number(Term)
    ->  Data = Term
    ;   is_derivation(Term)
    ->  derivation_data(Term, Data)
    ;   features_data(Term, Pairs),
        Pairs \== []
    ->  sort(1, @<, Pairs, Firsts),
        dict_pairs(Data, _, Firsts)
    ;   is_list(Term)
    ->  maplist(term_data, Term, Data)
    ;   Term == list([])
    ->  Data = []
    ;   atomic(Term)
    ->  format(string(Data), "~w", [Term])
    ;   compound_name_arguments(Term, Name, Arguments),
        format(string(Functor), "~w", [Name]),
        maplist(term_data, Arguments, Items),
        Data = _{'$functor': Functor, '$arguments': Items}
    ).

features_data(Features, Pairs) :-
    (   ( var(Features) ; Features == [] )
    ->  Pairs = []
    ;   Features = [Name:Value|Others],
        atom(Name),
        term_data(Value, Data),
        Pairs = [Name-Data|More],
        features_data(Others, More)
    ).

derivation_data(Node, _{category: Category, text: Text, rule: Rule, file: Name, line: Line,
                        inherited: Inherited, synthesized: Synthesized, children: Children}) :-
    node_category(Node, Symbol),
    atom_string(Symbol, Category),
    node_text(Node, Text),
    (   node_source(Node, rule(Rule, File:Line))
    ->  true
    ;   node_source(Node, entry(_, File:Line)),
        Rule = null
    ),
    atom_string(File, Name),
    node_inherited(Node, Up),
    structure_data(Up, Inherited),
    node_synthesized(Node, Syn),
    structure_data(Syn, Synthesized),
    node_children(Node, Nodes),
    maplist(derivation_data, Nodes, Children).

structure_data(Features, Data) :-
    (   Features == []
    ->  Data = _{}
    ;   term_data(Features, Data)
    ).
