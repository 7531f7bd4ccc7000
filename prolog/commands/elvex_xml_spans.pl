:- module(elvex_elvex_xml_spans,
          [ forest_span/3               % +Forest, +Spelt, -Record
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../forest/nodes',
              [forest_call/4, forest_module/2, forest_node/3, forest_root/2, node_array/2]).
:- use_module('../forest/linear_precedence', [rule_arrangement/5]).
:- use_module('../forest/text_grammar', [endless/3]).

/** <module> A forest divided by number of words, as Elvex's XML shows it

Elvex places each phrase between two word positions, so a node whose derivations differ in length
is several spans. A span is span(Id, Length, Ways, Texts), and each of its ways is
way(Sons, Texts), where Sons are the Id-Length of the children that have a word.
*/

%!  forest_span(+Forest, +Spelt, -Record) is nondet.
%
%   Record is a dict for each span below the root. A word's ways have no sons, and one text each.
%   A phrase has texts only if Spelt is `true`. A cycle is the limit error `infinite`.

forest_span(Forest, Spelt, Record) :-
    forest_root(Forest, Root),
    forest_module(Forest, Module),
    node_array(Forest, Table),
    node_spans(Root, none, spanning(Forest, Module, Spelt, Table), _),
    arg(Id, Table, Slot),
    nonvar(Slot),
    Slot = begun(Spans),
    forest_call(Forest, Id, Symbol, _),
    atom_string(Symbol, Name),
    (   Id == Root
    ->  IsRoot = true
    ;   IsRoot = false
    ),
    (   lexical_node(Forest, Id)
    ->  IsWord = true
    ;   IsWord = false
    ),
    member(span(Id, Length, Ways, _), Spans),
    findall(_{sons:Pairs, texts:Texts},
            ( member(way(Sons, Texts), Ways),
              findall([Son, Size], member(Son-Size, Sons), Pairs)
            ),
            Described),
    Record = _{node:Id, length:Length, symbol:Name, root:IsRoot, word:IsWord, ways:Described}.

lexical_node(Forest, Id) :-
    forest_node(Forest, Id, Node),
    (   Node = choice([Part|_])
    ->  lexical_node(Forest, Part)
    ;   Node = word(_)
    ).

%   node_spans(+Id, +Above, +Context, -Spans), where Above is the rule that refers to Id.

node_spans(Id, Above, Context, Spans) :-
    Context = spanning(Forest, _, _, Table),
    arg(Id, Table, Slot),
    (   var(Slot)
    ->  Slot = begun(Spans),
        findall(Reading, node_reading(Forest, Id, Reading), Readings),
        reading_ways(Readings, Context, Sized),
        keysort(Sized, Sorted),
        grouped_spans(Sorted, Id, Spans)
    ;   Slot = begun(Spans),
        nonvar(Spans)
    ->  true
    ;   endless(Forest, Above, derivations)
    ).

node_reading(Forest, Id, Reading) :-
    forest_node(Forest, Id, Node),
    (   Node = choice(Parts)
    ->  member(Part, Parts),
        node_reading(Forest, Part, Reading)
    ;   Node = word(Words)
    ->  member(word(Text, _, _), Words),
        Reading = word(Text)
    ;   Node = phrase(Alternatives)
    ->  member(Rule-Items0, Alternatives),
        unfolded_items(Items0, Forest, Items1),
        keysort(Items1, Items),
        Reading = rule(Rule, Items)
    ;   Node = rest(Alternatives),
        member(Items, Alternatives),
        Reading = rest(Items)
    ).

unfolded_items([], _, []).
unfolded_items([Key-Id|Items], Forest, Whole) :-
    (   Key == rest
    ->  node_reading(Forest, Id, rest(Rest)),
        unfolded_items(Rest, Forest, Whole)
    ;   Whole = [Key-Id|More],
        unfolded_items(Items, Forest, More)
    ).

reading_ways([], _, []).
reading_ways([Reading|Readings], Context, Sized) :-
    (   Reading = word(Text)
    ->  Sized = [1-way([], [Text])|More]
    ;   Reading = rule(Rule, Items),
        item_spans(Items, Rule, Context, Children, Constraints),
        findall(Way, rule_way(Rule, Children, Constraints, Context, Way), Sized, More)
    ),
    reading_ways(Readings, Context, More).

item_spans([], _, _, [], []).
item_spans([Key-Value|Items], Rule, Context, Children, Constraints) :-
    (   Key == order
    ->  Constraints = [Value|More],
        item_spans(Items, Rule, Context, Children, More)
    ;   node_spans(Value, Rule, Context, Spans),
        Children = [Key-Spans|More],
        item_spans(Items, Rule, Context, More, Constraints)
    ).

rule_way(Rule, Children, Constraints, spanning(_, Module, Spelt, _), Length-way(Sons, Texts)) :-
    chosen_spans(Children, Chosen, 0, Length),
    findall(Id-Size, ( member(_-span(Id, Size, _, _), Chosen), Size > 0 ), Sons),
    findall(Text, ( Spelt == true, way_text(Module, Rule, Constraints, Chosen, Text) ), Texts).

chosen_spans([], [], Length, Length).
chosen_spans([Position-Spans|Children], [Position-Span|Chosen], Length0, Length) :-
    member(Span, Spans),
    arg(2, Span, Own),
    Length1 is Length0 + Own,
    chosen_spans(Children, Chosen, Length1, Length).

way_text(Module, Rule, Constraints, Chosen, Text) :-
    once(Module:rule_info(Rule, _, layout(Separator, _), _, _)),
    findall(Position, ( member(Position-span(_, Size, _, _), Chosen), Size > 0 ), Positions),
    chosen_texts(Chosen, Said),
    rule_arrangement(Module, Rule, Constraints, Positions, Arranged),
    findall(Piece,
            ( member(Position, Arranged),
              memberchk(Position-Piece, Said),
              Piece \== ""
            ),
            Pieces),
    spaced_pieces(Pieces, Separator, Spaced),
    atomics_to_string(Spaced, Text).

chosen_texts([], []).
chosen_texts([Position-span(_, _, _, Texts)|Chosen], [Position-Text|Said]) :-
    member(Text, Texts),
    chosen_texts(Chosen, Said).

spaced_pieces([], _, []).
spaced_pieces([Piece|Pieces], Separator, [Piece|Spaced]) :-
    (   Pieces == []
    ->  Spaced = []
    ;   Spaced = [Separator|More],
        spaced_pieces(Pieces, Separator, More)
    ).

grouped_spans([], _, []).
grouped_spans([Length-Way|Sized], Id, [span(Id, Length, Ways, Texts)|Spans]) :-
    ways_of_length([Length-Way|Sized], Length, Ways, Texts, Others),
    grouped_spans(Others, Id, Spans).

ways_of_length(Sized, Length, Ways, Texts, Others) :-
    (   Sized = [Length-Way|More]
    ->  Ways = [Way|MoreWays],
        Way = way(_, Own),
        append(Own, MoreTexts, Texts),
        ways_of_length(More, Length, MoreWays, MoreTexts, Others)
    ;   Ways = [],
        Texts = [],
        Others = Sized
    ).
