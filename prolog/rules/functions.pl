:- encoding(utf8).
:- module(elvex_functions,
          [ compute/4,                  % +Name, +Operands, +Where, -Value
            need_numbers/3,             % +Values, +Name, +Where
            need_list/4                 % +Value, +Name, +Where, -Items
          ]).
:- use_module(library(lists), [nth1/3, reverse/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../core/run_state', [draw_random/1]).
:- use_module('../values/packed_lists', [list_items/2]).
:- use_module('../values/value_text', [value_source/2]).

/** <module> Functions and arithmetic, for generation and for parsing

A function is a clause of function/3, and a row in elvex2pl/syntax/functions.py.
*/

%!  function(?Name, ?Operands, -Value) is semidet.
%
%   Each operand is number(Number), text(AtomOrString), list(Items) or other(Value). If no clause
%   takes the kinds that a rule gives, the error names those of the first.

function(+, [number(X), number(Y)], Value) :- double_value(X + Y, Value).
function(+, [text(X), text(Y)], Value) :- string_concat(X, Y, Value).
function(-, [number(X), number(Y)], Value) :- double_value(X - Y, Value).
function(-, [number(X)], Value) :- double_value(-X, Value).
function(*, [number(X), number(Y)], Value) :- double_value(X * Y, Value).
function(/, [number(X), number(Y)], Value) :- double_value(X / Y, Value).
function('%', [number(X), number(Y)], Value) :- double_value(X - Y * truncate(X / Y), Value).
function(floor, [number(X)], Value) :- double_value(floor(X), Value).
function(max, [number(X), number(Y)], Value) :- double_value(max(X, Y), Value).
function(min, [number(X), number(Y)], Value) :- double_value(min(X, Y), Value).
function(rand, [], Value) :- draw_random(Value).
function(reverse, [list(Items)], Value) :- reverse(Items, Value).

%!  compute(+Name, +Operands, +Where, -Value) is det.

compute(Name, Operands, Where, Value) :-
    kinded_operands(Operands, Kinded),
    (   function(Name, Kinded, Result)
    ->  Value = Result
    ;   length(Operands, Count),
        length(Parameters, Count),
        once(clause(function(Name, Parameters, _), _)),
        nth1(Index, Parameters, Parameter),
        \+ nth1(Index, Kinded, Parameter)
    ->  nth1(Index, Operands, Operand),
        wrong_operand(Where, Name, Parameter, Operand)
    ;   mistake(Where, "`~w` has no value for these arguments", [Name])
    ).

kinded_operands([], []).
kinded_operands([Operand|Operands], [Kinded|Others]) :-
    (   number(Operand)
    ->  Kinded = number(Operand)
    ;   list_items(Operand, Items)
    ->  Kinded = list(Items)
    ;   ( string(Operand) ; atom(Operand), \+ memberchk(Operand, ['NIL', 'TRUE', '$false']) )
    ->  Kinded = text(Operand)
    ;   Kinded = other(Operand)
    ),
    kinded_operands(Operands, Others).

%!  need_numbers(+Values, +Name, +Where) is det.
%!  need_list(+Value, +Name, +Where, -Items) is det.
%
%   Reports an operand of another kind as a mistake in the use of the operator Name.

need_numbers([], _, _).
need_numbers([Value|Values], Name, Where) :-
    (   number(Value)
    ->  need_numbers(Values, Name, Where)
    ;   wrong_operand(Where, Name, number(_), Value)
    ).

need_list(List, Name, Where, Items) :-
    (   list_items(List, Items)
    ->  true
    ;   wrong_operand(Where, Name, list(_), List)
    ).

wrong_operand(Where, Name, Parameter, Value) :-
    memberchk(Parameter-Wanted, [number(_)-"numbers", list(_)-"a list", text(_)-"a text"]),
    value_source(Value, Text),
    (   Text == "_"
    ->  Hint = " (a missing feature)"
    ;   Hint = ""
    ),
    mistake(Where, "`~w` needs ~w, but got ~w~w", [Name, Wanted, Text, Hint]).

%   Elvex computes on doubles. A whole result becomes an integer, as all whole numbers are here.

double_value(Formula, Value) :-
    catch(Double is float(Formula), error(evaluation_error(_), _), unbounded(Formula, Double)),
    (   abs(Double) < inf,
        Double =:= float_integer_part(Double)
    ->  Value is integer(Double)
    ;   Value = Double
    ).

%   Division by zero and overflow give infinities and NaN, which need flags that are not ours
%   to leave set.

unbounded(Formula, Double) :-
    Flags = [float_overflow-infinity, float_zero_div-infinity, float_undefined-nan],
    findall(Flag-Old, (member(Flag-_, Flags), current_prolog_flag(Flag, Old)), Saved),
    as_doubles(Formula, Doubles),
    setup_call_cleanup(
        set_float_flags(Flags),
        catch(Double is float(Doubles), error(_, _), Double is nan),
        set_float_flags(Saved)).

as_doubles(Formula, Doubles) :-
    (   Formula =.. [Operator, Left, Right],
        number(Left),
        number(Right)
    ->  Doubles =.. [Operator, float(Left), float(Right)]
    ;   Doubles = Formula
    ).

set_float_flags(Flags) :-
    forall(member(Flag-Value, Flags), set_prolog_flag(Flag, Value)).
