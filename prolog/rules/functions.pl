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
:- use_module('../values/value_text', [is_template/1, value_source/2]).
:- use_module('../values/dates', [date_part/3]).
:- use_module('../values/decimals', [decimal_number/2, decimal_text/5, rounded_number/3]).

/** <module> Functions and arithmetic, for generation and for parsing

A function is a clause of function/3, and a row in elvex2pl/syntax/functions.py.
*/

%!  function(?Name, ?Operands, -Value) is semidet.
%
%   Each operand is number(Number), text(AtomOrString), list(Items) or other(Value). If no clause
%   takes the kinds that a rule gives, the error names those of the first. A clause refuses an
%   operand of the right kind by the Value needs(Wanted, Operand).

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
function(abs, [number(X)], Value) :- double_value(abs(X), Value).
function(round, [number(X)], Value) :- rounded_value(X, 0, Value).
function(round, [number(X), number(Places)], Value) :- rounded_value(X, Places, Value).
function(decimal, [number(X), number(Places)], Value) :- decimal_value(X, Places, ".", "", Value).
function(decimal, [number(X), number(Places), text(Point)], Value) :-
    decimal_value(X, Places, Point, "", Value).
function(decimal, [number(X), number(Places), text(Point), text(Separator)], Value) :-
    decimal_value(X, Places, Point, Separator, Value).
function(number, [text(Text)], Value) :- spelt_value(Text, Value).
function(number, [number(X)], X).
function(year, [text(Date)], Value) :- date_value(year, Date, Value).
function(month, [text(Date)], Value) :- date_value(month, Date, Value).
function(day, [text(Date)], Value) :- date_value(day, Date, Value).
function(weekday, [text(Date)], Value) :- date_value(weekday, Date, Value).
function(length, [list(Items)], Value) :- length(Items, Value).
function(length, [other(Tail)], 0) :- Tail == 'NIL'.
function(starts_with, [text(Text), text(Part)], Value) :- part_test(Text, 0, _, Part, Value).
function(ends_with, [text(Text), text(Part)], Value) :- part_test(Text, _, 0, Part, Value).
function(contains, [text(Text), text(Part)], Value) :- part_test(Text, _, _, Part, Value).

rounded_value(X, Places, Value) :-
    (   \+ integer(Places)
    ->  Value = needs("a whole number of decimals", Places)
    ;   abs(X) < inf
    ->  rounded_number(X, Places, Rounded),
        ( integer(Rounded) -> Value = Rounded ; double_value(Rounded, Value) )
    ;   Value = needs("a finite number", X)
    ).

decimal_value(X, Places, Point, Separator, Value) :-
    (   \+ ( integer(Places), between(0, 100, Places) )
    ->  Value = needs("a whole number of decimals from 0 to 100", Places)
    ;   abs(X) < inf
    ->  decimal_text(X, Places, Point, Separator, Value)
    ;   Value = needs("a finite number", X)
    ).

spelt_value(Text, Value) :-
    (   decimal_number(Text, Double)
    ->  double_value(Double, Value)
    ;   Value = needs("a text such as \"-12.5\", with no more digits than a number keeps", Text)
    ).

date_value(Part, Date, Value) :-
    (   date_part(Part, Date, Number)
    ->  Value = Number
    ;   Value = needs("a date that exists, written as \"2024-03-09\"", Date)
    ).

part_test(Text, Before, After, Part, Value) :-
    (   ( Template = Text ; Template = Part ),
        is_template(Template)
    ->  Value = needs("a text without a $name, which is filled only in a word", Template)
    ;   sub_string(Text, Before, _, After, Part)
    ->  Value = 'TRUE'
    ;   Value = '$false'
    ).

%!  compute(+Name, +Operands, +Where, -Value) is det.

compute(Name, Operands, Where, Value) :-
    kinded_operands(Operands, Kinded),
    (   function(Name, Kinded, Result)
    ->  (   Result = needs(Wanted, Operand)
        ->  value_source(Operand, Text),
            mistake(Where, "`~w` needs ~w, but got ~w", [Name, Wanted, Text])
        ;   Value = Result
        )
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
    once(value_kind(Value, Kind)),
    mistake(Where, "`~w` needs ~w, but got ~w (~w)", [Name, Wanted, Text, Kind]).

value_kind(Value, "an open variable") :- var(Value).
value_kind(any(_), "a missing feature").
value_kind('NIL', "no value").
value_kind(set(_), "a set of atoms").
value_kind(Value, "a truth value") :- memberchk(Value, ['TRUE', '$false']).
value_kind(Value, "a number") :- number(Value).
value_kind(Value, "a string") :- string(Value).
value_kind(Value, "a list") :- list_items(Value, _).
value_kind(Value, "an atom") :- atom(Value).
value_kind(_, "a structure").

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
