:- encoding(utf8).
:- module(elvex_derivations,
          [ forest_derivation/3,        % +Forest, +Tape, -Node
            rule_reference/3,           % +Module, ?Rule, ?Source
            is_derivation/1,            % @Term
            subtree/2,                  % +Tree, ?Node
            node_category/2,            % +Node, ?Category
            node_source/2,              % +Node, ?Source
            node_inherited/2,           % +Node, ?Features
            node_synthesized/2,         % +Node, ?Features
            node_children/2,            % +Node, ?Children
            node_text/2,                % +Node, ?Text
            print_tree/1                % +Node
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../forest/nodes',
              [forest_call/4, forest_module/2, forest_root/2, forest_synthesized/3]).
:- use_module(open_terms, [structure_features/2, unify_features/2]).
:- use_module('../forest/intersection', [pruned_tree/2, with_pruned/5]).

/** <module> Derivation trees, and their accessors

A node is node(Category, Text, Source, Inherited, Synthesized, Children). Only the accessors are
public.
*/

%!  forest_derivation(+Forest, +Tape, -Node) is nondet.
%
%   Node is the root of each derivation that matches Tape (see intersection.pl).

forest_derivation(Forest, Tape, Node) :-
    forest_root(Forest, Root),
    with_pruned(Forest, Root, Tape, Pruned, pruned_tree(Pruned, Tree)),
    described_tree(Tree, Forest, Node).

described_tree(Tree, Forest, node(Category, Text, Source, Inherited, Synthesized, Children)) :-
    arg(1, Tree, Id),
    forest_call(Forest, Id, Category, _-Up),
    forest_synthesized(Forest, Id, _-Syn),
    structure_features(Up, Inherited),
    structure_features(Syn, Synthesized),
    (   Tree = word(_, word(Text, Where, _))
    ->  Source = entry(Text, Where),
        Children = []
    ;   Tree = phrase(_, Rule, Trees),
        forest_module(Forest, Module),
        once(rule_reference(Module, Rule, Source)),
        once(Module:rule_info(Rule, _, layout(Separator, _), _, _)),
        described_trees(Trees, Forest, Children),
        children_pieces(Children, "", Separator, Pieces),
        atomics_to_string(Pieces, Text)
    ).

described_trees([], _, []).
described_trees([Tree|Trees], Forest, [Node|Nodes]) :-
    described_tree(Tree, Forest, Node),
    described_trees(Trees, Forest, Nodes).

children_pieces([], _, _, []).
children_pieces([Node|Nodes], Gap, Separator, Pieces) :-
    arg(2, Node, Text),
    (   Text == ""
    ->  children_pieces(Nodes, Gap, Separator, Pieces)
    ;   Pieces = [Gap, Text|More],
        children_pieces(Nodes, Separator, Separator, More)
    ).

%!  rule_reference(+Module, ?Rule, ?Source) is nondet.
%
%   Source is rule(Heading, File:Line) for the rule whose number is Rule.

rule_reference(Module, Rule, rule(Heading, Where)) :-
    Module:rule_info(Rule, _, _, _, Where),
    Module:rule_source(Rule, Heading, _).

%!  is_derivation(@Term) is semidet.

is_derivation(Term) :-
    compound(Term),
    compound_name_arity(Term, node, 6).

node_field(Index, Node, Field) :-
    (   is_derivation(Node)
    ->  arg(Index, Node, Field)
    ;   mistake(none, "expected a tree from derivation/3; found ~W",
                [Node, [quoted(true), max_depth(6)]])
    ).

%!  subtree(+Tree, ?Node) is nondet.
%
%   Node is each node of Tree, the root and the words included: parents first, left to right.

subtree(Tree, Node) :-
    agenda_node([Tree], Node).

agenda_node([Tree|Trees], Node) :-
    node_children(Tree, Children),
    append(Children, Trees, Agenda),
    (   Agenda == []
    ->  Node = Tree
    ;   (   Node = Tree
        ;   agenda_node(Agenda, Node)
        )
    ).

%!  node_category(+Node, ?Category) is semidet.

node_category(Node, Category) :-
    node_field(1, Node, Category).

%!  node_text(+Node, ?Text) is semidet.
%
%   Text is what Node says. It comes as a string, and may be given as an atom.

node_text(Node, Text) :-
    node_field(2, Node, String),
    (   atom(Text)
    ->  atom_string(Text, String)
    ;   Text = String
    ).

%!  node_source(+Node, ?Source) is semidet.
%
%   Source is rule(Heading, File:Line) for a phrase, and entry(Text, File:Line) for a word.

node_source(Node, Source) :-
    node_field(3, Node, Source).

%!  node_inherited(+Node, ?Features) is semidet.
%!  node_synthesized(+Node, ?Features) is semidet.
%
%   Features unifies, as by unify_features/2, with a copy of the node's `↑` or `⇑`.

node_inherited(Node, Features) :-
    node_features(4, Node, Features).

node_synthesized(Node, Features) :-
    node_features(5, Node, Features).

node_features(Index, Node, Features) :-
    node_field(Index, Node, Own),
    copy_term(Own, Copy),
    unify_features(Copy, Features).

%!  node_children(+Node, ?Children) is semidet.
%
%   Children are in the order of the text. A word has none.

node_children(Node, Children) :-
    node_field(6, Node, Children).

%!  print_tree(+Node) is det.
%
%   Prints one line for each node, indented by its depth.

print_tree(Node) :-
    print_indented(Node, 0).

print_indented(Node, Indent) :-
    node_source(Node, Source),
    (   Source = rule(Heading, Where)
    ->  format("~*c~w", [Indent, 0'\s, Heading])
    ;   Source = entry(Text, Where),
        node_category(Node, Category),
        format("~*c~w ~q", [Indent, 0'\s, Category, Text])
    ),
    Where = File:Line,
    file_base_name(File, Name),
    format("  ~w:~w~n", [Name, Line]),
    Deeper is Indent + 2,
    node_children(Node, Children),
    forall(member(Child, Children), print_indented(Child, Deeper)).
