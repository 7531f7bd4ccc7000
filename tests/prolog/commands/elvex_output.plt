:- use_module(library(plunit)).
:- use_module('../../../prolog/commands/elvex_output').
:- use_module('../../../prolog/commands/elvex_xml_spans').

/** <module> Elvex's lines, limits and spans, on forests written by hand */

toy:rule_info(1, s, layout(" ", written), 100, g:1).
toy:rule_info(2, s, layout("", free), 100, g:2).
toy:rule_source(_, "s", "s").
toy:dialect_switch(none).

%   Node 1 is s, with the given alternatives. Node 2 is one of two words, and node 3 an empty word.

toy_forest(Alternatives, forest(toy, 1, cells(Phrase, Words, Blank, _))) :-
    Nothing = []-fs{},
    Phrase = call(phrase(s), Nothing, done, one(Nothing, Alternatives)),
    Words = call(word(w), Nothing, done, one(Nothing, [word("a", g:3, 100), word("b", g:4, 100)])),
    Blank = call(word(e), Nothing, done, one(Nothing, [word("", g:5, 100)])).

:- begin_tests(elvex_output).

test(an_empty_word_counts_towards_the_length, throws(elvex2pl(limit(length), _, _))) :-
    toy_forest([1-[1-2], 1-[1-2, 2-3]], Forest),
    check_length(Forest, 2).

test(a_bound_above_the_longest_text_passes) :-
    toy_forest([1-[1-2], 1-[1-2, 2-3]], Forest),
    check_length(Forest, 3).

test(a_cycle_has_a_length) :-
    toy_forest([1-[1-2], 1-[1-1, 2-2]], Forest),
    check_length(Forest, 10).

test(a_beam_keeps_the_first_lines, all(Text == ["a a", "a b", "b a"])) :-
    toy_forest([1-[1-2, 2-2]], Forest),
    original_line(Forest, root, leading(3), Text).

test(a_shared_node_is_drawn_afresh_in_each_place, set(Text == ["a a", "a b", "b a", "b b"])) :-
    toy_forest([1-[1-2, 2-2]], Forest),
    between(1, 50, Seed),
    original_line(Forest, root, drawn(Seed), Text).

test(a_phrase_has_a_span_for_each_length,
     all(Length-Texts == [1-["a", "b"], 2-["a", "a", "b", "b"]])) :-
    toy_forest([2-[1-2, 2-3], 1-[1-2]], Forest),
    forest_span(Forest, true, Record),
    _{root:true, length:Length, ways:[Way]} :< Record,
    get_dict(texts, Way, Texts).

test(a_cycle_has_no_spans, throws(elvex2pl(limit(infinite), g:1, _))) :-
    toy_forest([1-[1-2], 1-[1-1, 2-2]], Forest),
    forest_span(Forest, false, _).

:- end_tests(elvex_output).
