:- module(elvex_tree_export,
          [ tree_record/3               % +Forest, +Options, -Record
          ]).
:- use_module(library(lists), [member/2]).
:- autoload(library(solution_sequences), [limit/2]).
:- use_module('../forest/counts', [forest_count/2]).
:- use_module('../values/value_text', [value_text/2]).
:- use_module('../forest/nodes',
              [forest_call/4, forest_module/2, forest_root/2, forest_synthesized/3]).
:- use_module('../forest/intersection', [pruned_tree/2, tree_text/4, with_pruned/5]).
:- use_module('../values/packed_lists', [unpack_value/2]).
:- use_module('../forest/word_tags', [word_style/2]).
:- use_module('../forest/texts', [forest_text/3]).

/** <module> Derivations as flat data, for Python to show

This module is not part of a compiled file.
*/

%!  tree_record(+Forest, +Options, -Record) is nondet.
%
%   Record is [Text, Steps, Nodes, Rules] for each derivation. Steps lists its tree, children
%   first, as [Id, Rule, ChildCount] and [Id, Text, File, Line]. Nodes and Rules describe those
%   that no earlier Record has. Options:
%
%     - tags(Names) tags the words of Text, as word_tags.pl describes.
%     - per_text(Count) goes through the distinct texts, and gives at most Count trees for each.
%     - room(Count) tells that so many trees can be taken. If all fit and they are many, they are
%       simply listed, which is quicker than seeking those of each text.
%     - text(String) or tagged(String) keeps to that text.

tree_record(Forest, Options, [Text, Steps, Nodes, Rules]) :-
    forest_root(Forest, Root),
    forest_module(Forest, Module),
    word_style(Options, Style),
    trie_new(Sent),
    wanted_tape(Forest, Options, Style, Tape),
    Trees = with_pruned(Forest, Root, Tape, Pruned, pruned_tree(Pruned, Tree)),
    (   Tape \== anything,
        memberchk(per_text(Count), Options)
    ->  limit(Count, Trees)
    ;   call(Trees)
    ),
    tree_text(Tree, Forest, Style, Text),
    recorded_steps(Tree, Steps, []),
    findall(Node, unsent_node(Steps, Forest, Sent, Node), Nodes),
    findall(Rule, unsent_rule(Steps, Module, Sent, Rule), Rules).

wanted_tape(Forest, Options, Style, Tape) :-
    (   memberchk(text(Text), Options)
    ->  Tape = text(Text, plain)
    ;   memberchk(tagged(Text), Options)
    ->  Tape = text(Text, Style)
    ;   memberchk(per_text(_), Options),
        \+ worth_listing(Forest, Options)
    ->  forest_text(Forest, Options, Text),
        Tape = text(Text, Style)
    ;   Tape = anything
    ).

worth_listing(Forest, Options) :-
    memberchk(room(Room), Options),
    Room > 200,
    catch(forest_count(Forest, Count), elvex2pl(limit(infinite), _, _), fail),
    Count > 200,
    Count =< Room.

recorded_steps(word(Id, word(Text, File:Line, _))) -->
    { atom_string(File, Name) },
    [[Id, Text, Name, Line]].
recorded_steps(phrase(Id, Rule, Trees)) -->
    recorded_sequence(Trees),
    { length(Trees, Count) },
    [[Id, Rule, Count]].

recorded_sequence([]) -->
    [].
recorded_sequence([Tree|Trees]) -->
    recorded_steps(Tree),
    recorded_sequence(Trees).

unsent_node(Steps, Forest, Sent, [Id, Category, Inherited, Synthesized]) :-
    member([Id|_], Steps),
    trie_insert(Sent, node(Id)),
    forest_call(Forest, Id, Symbol, Up),
    forest_synthesized(Forest, Id, Syn),
    atom_string(Symbol, Category),
    named_data(Up, Inherited),
    named_data(Syn, Synthesized).

unsent_rule(Steps, Module, Sent, [Rule, Heading, Source, Classes, Name, Line, Separator]) :-
    member([_, Rule, _], Steps),
    trie_insert(Sent, rule(Rule)),
    Module:rule_info(Rule, _, layout(Separator, _), _, File:Line),
    Module:rule_source(Rule, Heading, Source),
    Module:rule_terms(Rule, _, Properties),
    atom_string(File, Name),
    findall(Class,
            ( member(classes(Atoms), Properties),
              member(Atom, Atoms),
              atom_string(Atom, Class)
            ),
            Classes).

named_data(Named, Data) :-
    copy_term(Named, Names-Structure),
    name_open_variables(Names),
    (   is_dict(Structure)
    ->  unpack_value(Structure, Unpacked),
        value_data(Unpacked, Data)
    ;   Data = _{}
    ).

name_open_variables([]).
name_open_variables([Name-Variable|Names]) :-
    (   Name \== [],
        var(Variable)
    ->  Variable = named(Name)
    ;   true
    ),
    name_open_variables(Names).

%!  value_data(+Value, -Data) is det.
%
%   Data is the JSON form that docs/trees.md describes.

value_data(Value, Data) :-
    (   ( var(Value) ; Value = any(_) )
    ->  Data = _{'$variable': "_"}
    ;   Value = named(Name)
    ->  atom_string(Name, Text),
        Data = _{'$variable': Text}
    ;   is_dict(Value)
    ->  findall(Key-Inner, feature_data(Value, Key, Inner), Pairs),
        dict_pairs(Data, _, Pairs)
    ;   ( Value == [] ; Value = [_|_] )
    ->  items_data(Value, Data)
    ;   Value = set(Atoms)
    ->  items_data(Atoms, Texts),
        Data = _{'$set': Texts}
    ;   number(Value)
    ->  Data = Value
    ;   Value == 'NIL'
    ->  Data = null
    ;   value_text(Value, Text),
        (   string(Value)
        ->  Data = _{'$string': Text}
        ;   Data = Text
        )
    ).

feature_data(Structure, Key, Data) :-
    get_dict(Name, Structure, Value),
    (   Name == '$under'
    ->  Key = '$repeated'
    ;   Key = Name
    ),
    value_data(Value, Data).

items_data(Values, Items) :-
    (   Values == []
    ->  Items = []
    ;   nonvar(Values),
        Values = [Value|Others]
    ->  value_data(Value, Item),
        Items = [Item|More],
        items_data(Others, More)
    ;   value_data(Values, Tail),
        Items = [_{'$tail': Tail}]
    ).
