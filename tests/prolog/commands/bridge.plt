:- use_module(library(plunit)).
:- use_module('../../../prolog/commands/bridge').

:- begin_tests(bridge).

replies(Sizes, Limit, Goal, Replies) :-
    format(string(Request), "request(100000000,~w,~w,X,(~w))", [Sizes, Limit, Goal]),
    setup_call_cleanup(
        true,
        findall(Reply, limit(3, serve(Request, Reply)), Replies),
        retractall(elvex_bridge:serving)).

test(batches_grow_to_their_last_size, Replies == ["[[1],[],\"more\"]",
                                                  "[[2,3],[],\"more\"]",
                                                  "[[4,5],[],\"more\"]"]) :-
    replies("1,2", all, "between(1, inf, X)", Replies).

test(a_limit_ends_the_answers, First == "[[1,2],[],\"end\"]") :-
    replies("8,8", 2, "between(1, inf, X)", [First|_]).

test(answers_before_an_error_are_kept, First == "[[1],[],[\"mistake\",\"\",\"f\",3,\"no\"]]") :-
    replies("8,8", all, "X = 1 ; throw(elvex2pl(mistake, f:3, \"no\"))", [First|_]).

test(what_is_told_survives_failure, First == "[[],[[\"out\",\"hi\"]],\"end\"]") :-
    replies("8,8", all, "elvex_bridge:tell(out, hi), fail", [First|_]).

test(texts_follow_the_array_unescaped, First == "[{\"ends\":[0,2,3]},[],\"end\"]a\"b") :-
    replies("8,8", all, "X = \"a\\\"\" ; X = \"b\"", [First|_]).

test(quotes_and_backslashes_are_escaped, Json == "[\"a\\\"\",\"\\\\\"]") :-
    json_text(["a\"", "\\"], Json).

test(dicts_are_objects, Json == "{\"a\":[1,true,\"b\",\"f(x)\"]}") :-
    json_text(_{a:[1, true, b, f(x)]}, Json).

:- end_tests(bridge).
