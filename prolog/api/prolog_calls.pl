:- module(elvex_prolog_calls,
          [ call_values/6               % +Listing, +Lack, +Name, +Arguments, +Where, -Values
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../values/packed_lists', [pack_value/2]).
:- use_module(open_terms, [features_structure/3, structure_features/2]).

/** <module> The statement `$x = prolog name(…);`

A run's option prolog(Closure) names call_values/6 with its first two arguments. So it is the caller
who says what a grammar may call, and a grammar alone runs no code.
*/

%!  call_values(+Listing, +Lack, +Name, +Arguments, +Where, -Values) is det.
%
%   Values has the last argument of each solution of the predicate Name. call(Listing, Indicator)
%   lists what may be called, as Module:Name/Arity, or as Name/Arity in `user`. The string Lack
%   tells why any other may not.

call_values(Listing, Lack, Name, Arguments, Where, Values) :-
    maplist(argument_term(Name, Where), Arguments, Terms),
    append(Terms, [Result], All),
    Goal =.. [Name|All],
    functor(Goal, _, Arity),
    (   \+ listed_module(Listing, Name/Arity, _)
    ->  mistake(Where, "the rule calls ~q, but ~w", [Name/Arity, Lack])
    ;   listed_module(Listing, Name/Arity, Module),
        own_predicate(Module:Goal)
    ->  catch(findall(Result, Module:Goal, Results), Error, call_error(Error, Goal, Where)),
        maplist(result_value(Goal, Where), Results, Values)
    ;   mistake(Where, "the rule calls ~q, which your own code does not define", [Name/Arity])
    ).

listed_module(Listing, Indicator, Module) :-
    (   call(Listing, Module:Indicator),
        atom(Module)
    ;   call(Listing, Indicator),
        Module = user
    ).

own_predicate(Goal) :-
    current_predicate(_, Goal),
    predicate_property(Goal, implementation_module(Home)),
    module_property(Home, class(user)).

argument_term(Name, Where, Value, Term) :-
    structure_features(fs{argument:Value}, [argument:Term|_]),
    (   ( ground(Term) ; features_structure([argument:Term], _, []) )
    ->  true
    ;   mistake(Where, "an argument of ~q has an open variable of the input", [Name])
    ).

result_value(Goal, Where, Result, Value) :-
    (   catch(features_structure([result:Result], Structure, []), elvex2pl(mistake, _, _), fail),
        get_dict(result, Structure, Given),
        Given \== '$unbound'
    ->  ( Given == 'FALSE' -> Value = '$false' ; pack_value(Given, Value) )
    ;   maplist(brief_text, [Goal, Result], Texts),
        mistake(Where, "~w gave ~w, but a result is an atom, a number, a string, set(Atoms), \c
                        a list or features, with no unbound value", Texts)
    ).

%   What stops the whole run is no fault of the predicate.

call_error(Error, Goal, Where) :-
    (   stops_run(Error)
    ->  throw(Error)
    ;   brief_text(Goal, Call),
        exception_text(Error, Text),
        mistake(Where, "~w raised an exception: ~w", [Call, Text])
    ).

stops_run(elvex2pl(limit(_), _, _)).
stops_run(error(resource_error(_), _)).
stops_run('$aborted').
stops_run(unwind(_)).
stops_run(time_limit_exceeded).
stops_run(time_limit_exceeded(_)).
stops_run(inference_limit_exceeded).

exception_text(Error, Text) :-
    (   Error = error(existence_error(procedure, _:Indicator), _)
    ->  format(string(Text), "Unknown procedure: ~q", [Indicator])
    ;   ( Error = error(_, _) ; Error = elvex2pl(_, _, _) ),
        catch(phrase(prolog:translate_message(Error), Lines), error(_, _), fail)
    ->  with_output_to(string(Padded), print_message_lines(current_output, '', Lines)),
        normalize_space(string(Text), Padded)
    ;   brief_text(Error, Text)
    ).

brief_text(Term, Text) :-
    copy_term(Term, Shown, _),
    numbervars(Shown, 0, _, [singletons(true)]),
    format(string(Text), "~W",
           [Shown, [quoted(true), numbervars(true), max_depth(8), spacing(next_argument)]]).
