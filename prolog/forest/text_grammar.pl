:- encoding(utf8).
:- module(elvex_text_grammar,
          [ forest_grammar/3,           % +Forest, +Options, -Grammar
            grammar_node/2,             % +Grammar, -Node
            start_node/3,               % +Forest, +Options, -Id
            endless/3                   % +Forest, +Rule, +What
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/records').
:- use_module('../core/errors', [limit_reached/4]).
:- use_module(nodes, [forest_module/2, forest_node/3, forest_root/2, node_array/2]).
:- use_module(linear_precedence, [rule_precedence/5]).
:- use_module(text_grammar_nodes).
:- use_module(word_tags, [tagged_word/3, word_style/2, word_tag/4]).
:- set_prolog_flag(optimise, true).

/** <module> A forest recast as a plain grammar of its texts

Where a space goes, and which children take part in an order, depends on what the children say.
So each node is split here into the derivations that have no word, those that have only empty
words, and those that have a text. The result, a text grammar, is a graph with as many derivations
as Elvex prints lines, and no dead ends. Every walk reads it instead of the forest.

text_grammar_nodes.pl describes its nodes.
*/

:- record(context(forest, module, style, table, previous, guesses, spans)).

%!  forest_grammar(+Forest, +Options, -Grammar) is semidet.
%
%   Grammar is text_grammar(Text, Empty, Cyclic). Text is the node of the texts that are not empty,
%   and Empty that of the derivations that the dialect shows as the empty text; one of them may be
%   `no`. Cyclic is `false` only if there is no loop. Fails if there is nothing to show. Options:
%
%     - node(Id) starts from that phrase or word instead of the root.
%     - tags(Names) tags the words, as word_tags.pl describes.

forest_grammar(Forest, Options, text_grammar(Text, Empty, Cyclic)) :-
    start_node(Forest, Options, Id),
    forest_module(Forest, Module),
    word_style(Options, Style),
    settled_split(Forest, Module, Style, Id, none, split(Wordless, Blank, Text), Cyclic),
    shown_if(Module, wordless_text, Wordless, ShownWordless),
    shown_if(Module, blank_text, Blank, ShownBlank),
    either_node(ShownWordless, ShownBlank, Empty),
    (   Text == no
    ->  Empty \== no
    ;   true
    ).

shown_if(Module, Switch, Node, Shown) :-
    (   Node \== no,
        Module:dialect_switch(Switch)
    ->  Shown = Node
    ;   Shown = no
    ).

%!  start_node(+Forest, +Options, -Id) is semidet.

start_node(Forest, Options, Id) :-
    (   memberchk(node(Chosen), Options)
    ->  Id = Chosen
    ;   forest_root(Forest, Id)
    ).

%!  grammar_node(+Grammar, -Node) is det.
%
%   Node stands for all the derivations of Grammar.

grammar_node(text_grammar(Text, Empty, _), Node) :-
    beside_node(Empty, n(word("", ""), _), Silent),
    either_node(Text, Silent, Node).

%!  endless(+Forest, +Rule, +What)
%
%   Reports that Rule repeats without end. What is `texts`, `derivations` or `draws`.

endless(Forest, Rule, What) :-
    forest_module(Forest, Module),
    Module:rule_info(Rule, _, _, _, Where),
    Module:rule_source(Rule, Heading, _),
    endless_message(What, Format),
    limit_reached(infinite, Where, Format, [Heading]).

endless_message(texts,
                "the texts are infinite in number: ~w can repeat without end. \c
                 --first and --limit give the shortest").
endless_message(derivations,
                "the derivations are infinite in number: ~w can repeat without end").
endless_message(draws,
                "the derivations are infinite in number, so no draw is fair: ~w can repeat \c
                 without end. A low enough @weight on it would make long derivations rare").

%   A loop needs to know which of the three parts its unfinished ancestor will have. It goes by
%   the previous round, and rounds repeat until each such guess was right.

settled_split(Forest, Module, Style, Id, Previous, Split, Cyclic) :-
    node_array(Forest, Table),
    Context = context{forest:Forest, module:Module, style:Style, table:Table, previous:Previous,
                      guesses:[]},
    node_split(Id, [], none, Context, Found),
    Context = context{guesses:Guesses},
    (   Guesses == []
    ->  Split = Found,
        Cyclic = false
    ;   right_guesses(Guesses)
    ->  Split = Found,
        Cyclic = true
    ;   settled_split(Forest, Module, Style, Id, Table, Split, Cyclic)
    ).

right_guesses([]).
right_guesses([guess(split(A0, B0, C0), split(A, B, C))|Guesses]) :-
    right_guess(A0, A),
    right_guess(B0, B),
    right_guess(C0, C),
    right_guesses(Guesses).

right_guess(Guess, Node) :-
    (   Guess == no
    ->  Node == no
    ;   Guess = n(loop(_, Node), _)
    ).

%   node_split(+Id, +Among, +Above, +Context, -Split)
%
%   Split is split(Wordless, Blank, Text), each a node or `no`. Above is the Rule-Separator that
%   refers to Id. If Id is a rest, Among are the items of that rule that lie between its own.

node_split(Id, Among, Above, Context, Split) :-
    Context = context{table:Table},
    arg(Id, Table, Entries),
    split_entry(Entries, Among, Known, Age),
    (   Age == new
    ->  Context = context{forest:Forest},
        forest_node(Forest, Id, Node),
        split_of(Node, Id, Among, Above, Context, Split),
        Known = Split
    ;   nonvar(Known)
    ->  Split = Known
    ;   guessed_split(Id, Among, Above, Context, Split),
        Context = context{guesses:Guesses},
        set_field(Context, context{guesses:[guess(Split, Known)|Guesses]})
    ).

split_entry(Entries, Among, Split, Age) :-
    (   var(Entries)
    ->  Entries = [Among-Split|_],
        Age = new
    ;   Entries = [Among-Split|_]
    ->  Age = old
    ;   Entries = [_|Others],
        split_entry(Others, Among, Split, Age)
    ).

guessed_split(Id, Among, Rule-_, Context, split(Wordless, Blank, Text)) :-
    Context = context{previous:Previous},
    (   Previous \== none,
        arg(Id, Previous, Entries),
        split_entry(Entries, Among, split(A, B, C), old)
    ->  true
    ;   split(A, B, C) = split(no, no, no)
    ),
    loop_like(A, Rule, Wordless),
    loop_like(B, Rule, Blank),
    loop_like(C, Rule, Text).

loop_like(Earlier, Rule, Node) :-
    (   Earlier == no
    ->  Node = no
    ;   Node = n(loop(Rule, _), _)
    ).

split_of(word(Words), Id, _, _, Context, split(no, Blank, Text)) :-
    Context = context{forest:Forest, style:Style},
    word_tag(Style, Forest, Id, Tag),
    word_nodes(Words, Tag, Blanks, Texts),
    any_node(Blanks, Blank),
    any_node(Texts, Text).
split_of(phrase(Alternatives), _, _, _, Context, Split) :-
    rule_splits(Alternatives, Context, Splits),
    any_split(Splits, Split).
split_of(choice(Ids), _, Among, Above, Context, Split) :-
    choice_splits(Ids, Among, Above, Context, Splits),
    any_split(Splits, Split).
split_of(rest(Alternatives), _, Among, Above, Context, Split) :-
    rest_splits(Alternatives, Among, Above, Context, Splits),
    any_split(Splits, Split).

word_nodes([], _, [], []).
word_nodes([word(Text, _, Weight)|Words], Tag, Blanks, Texts) :-
    weighed_node(Weight, n(word(Text, Shown), _), Node),
    (   Text == ""
    ->  Shown = "",
        Blanks = [Node|More],
        word_nodes(Words, Tag, More, Texts)
    ;   tagged_word(Tag, Text, Shown),
        Texts = [Node|More],
        word_nodes(Words, Tag, Blanks, More)
    ).

choice_splits([], _, _, _, []).
choice_splits([Id|Ids], Among, Above, Context, [Split|Splits]) :-
    node_split(Id, Among, Above, Context, Split),
    choice_splits(Ids, Among, Above, Context, Splits).

rest_splits([], _, _, _, []).
rest_splits([Own|Alternatives], Among, Above, Context, [Split|Splits]) :-
    append(Among, Own, Both),
    keysort(Both, Items),
    written_split(Items, Above, Context, Split),
    rest_splits(Alternatives, Among, Above, Context, Splits).

rule_splits([], _, []).
rule_splits([Rule-Items|Alternatives], Context, [Split|Splits]) :-
    Context = context{module:Module},
    Module:rule_info(Rule, _, layout(Separator, Order), Weight, _),
    !,
    (   (   Order == written
        ;   Order == stated,
            \+ memberchk(order-_, Items)
        )
    ->  written_split(Items, Rule-Separator, Context, Plain)
    ;   movable_split(Items, Rule-Separator, Context, Plain)
    ),
    (   Weight == 100
    ->  Split = Plain
    ;   weighed_split(Weight, Plain, Split)
    ),
    rule_splits(Alternatives, Context, Splits).

%   Children in their written order.

written_split(Items, Joint, Context, Split) :-
    (   memberchk(rest-Id, Items)
    ->  rest_span(Id, Context, Span),
        placed_rest(Items, Id, Span, Placed),
        sequence_split(Placed, Joint, Context, Split)
    ;   sequence_split(Items, Joint, Context, Split)
    ).

sequence_split([], _, _, split(n(word("", ""), _), no, no)).
sequence_split([Key-Id|Items], Joint, Context, Split) :-
    (   Key = among(Among)
    ->  node_split(Id, Among, Joint, Context, First)
    ;   node_split(Id, [], Joint, Context, First)
    ),
    (   Items == []
    ->  Split = First
    ;   sequence_split(Items, Joint, Context, Others),
        joined_split(First, Joint, Others, Split)
    ).

placed_rest([Position-Child|Items], Id, Low-High, Placed) :-
    (   integer(Position),
        Position < Low
    ->  Placed = [Position-Child|More],
        placed_rest(Items, Id, Low-High, More)
    ;   Placed = [among(Among)-Id|After],
        among_and_after([Position-Child|Items], High, Among, After)
    ).

among_and_after([Position-Child|Items], High, Among, After) :-
    (   Position == rest
    ->  Among = [],
        After = []
    ;   Position < High
    ->  Among = [Position-Child|More],
        among_and_after(Items, High, More, After)
    ;   After = [Position-Child|More],
        among_and_after(Items, High, Among, More)
    ).

%   The lowest and the highest position that a rest can fill.

rest_span(Id, Context, Span) :-
    Context = context{forest:Forest, spans:Spans},
    (   var(Spans)
    ->  node_array(Forest, Spans)
    ;   true
    ),
    arg(Id, Spans, Span),
    (   nonvar(Span)
    ->  true
    ;   forest_node(Forest, Id, Node),
        findall(Item, rest_item(Node, Item), Items),
        items_span(Items, Context, 0x7fffffff, 0, Span)
    ).

rest_item(choice(Ids), rest-Id) :-
    member(Id, Ids).
rest_item(rest(Alternatives), Item) :-
    member(Items, Alternatives),
    member(Item, Items).

items_span([], _, Low, High, Low-High).
items_span([Key-Id|Items], Context, Low0, High0, Span) :-
    (   Key == rest
    ->  rest_span(Id, Context, Own)
    ;   Own = Key-Key
    ),
    Own = From-To,
    Low is min(Low0, From),
    High is max(High0, To),
    items_span(Items, Context, Low, High, Span).

%   Children that may move. Each combination of their parts has an order of its own.

movable_split(Items, Joint, Context, Split) :-
    child_splits(Items, Joint, Context, Children, Constraints),
    findall(Parts, chosen_parts(Children, Parts), Combinations),
    Context = context{module:Module},
    combination_splits(Combinations, Children, order(Module, Joint, Constraints), Splits),
    any_split(Splits, Split).

child_splits([], _, _, [], []).
child_splits([Key-Value|Items], Joint, Context, Children, Constraints) :-
    (   Key == order
    ->  Constraints = [Value|More],
        child_splits(Items, Joint, Context, Children, More)
    ;   node_split(Value, [], Joint, Context, Split),
        Children = [Key-Split|More],
        child_splits(Items, Joint, Context, More, Constraints)
    ).

chosen_parts([], []).
chosen_parts([_-Split|Children], [Part|Parts]) :-
    member(Part, [3, 2, 1]),
    \+ arg(Part, Split, no),
    chosen_parts(Children, Parts).

combination_splits([], _, _, []).
combination_splits([Parts|Combinations], Children, Order, [Split|Splits]) :-
    Order = order(Module, Rule-Separator, Constraints),
    sorted_children(Parts, Children, Positions, Texts, n(word("", ""), _), Silent),
    rule_precedence(Module, Rule, Constraints, Positions, Slots),
    arranged_node(Texts, Slots, Rule-Separator, Arranged),
    beside_node(Silent, Arranged, Node),
    (   Texts \== []
    ->  Split = split(no, no, Node)
    ;   Positions \== []
    ->  Split = split(no, Node, no)
    ;   Split = split(Node, no, no)
    ),
    combination_splits(Combinations, Children, Order, Splits).

sorted_children([], [], [], [], Silent, Silent).
sorted_children([Part|Parts], [Position-Split|Children], Positions, Texts, Silent0, Silent) :-
    arg(Part, Split, Node),
    (   Part == 1
    ->  Positions = MorePositions
    ;   Positions = [Position|MorePositions]
    ),
    (   Part == 3
    ->  Texts = [Position-Node|MoreTexts],
        Silent1 = Silent0
    ;   Texts = MoreTexts,
        beside_node(Silent0, Node, Silent1)
    ),
    sorted_children(Parts, Children, MorePositions, MoreTexts, Silent1, Silent).
