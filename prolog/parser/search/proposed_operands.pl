:- module(elvex_proposed_operands,
          [ operand_kinds/3,            % +Function, +Operands, -Kinds
            proposed_operands/4         % +Kinds, +Operands, +Use, -Known
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../core/records').
:- use_module(rule_use, []).
:- use_module('../constraints/minimal_models', [decide_truth/1]).
:- use_module('../constraints/search_budget', [search_part/3]).
:- use_module('../constraints/symbolic_values').
:- use_module('../words/shown_values', [shown_value/5]).

/** <module> Reading the operands of a function from the words that its rule spans

A rule that writes a number or takes a date apart is not inverted. Its operand is guessed from the
text instead, and the rule then runs forwards on known values.
*/

%!  operand_kinds(+Function, +Operands, -Kinds) is semidet.
%
%   Each is a list of the kinds of shown_value/5, or `given` for an operand that the grammar
%   supplies. Fails if the operands cannot be proposed.

operand_kinds(Function, Operands, Kinds) :-
    (   shown_operands(Function, Shown)
    ->  Kinds = Shown
    ;   Function \== rand,
        maplist(given_operand, Operands, Kinds)
    ).

given_operand(Operand, given) :-
    value_now(Operand, Now),
    (   Now = if(_, _, Then, Else)
    ->  given_operand(Then, _),
        given_operand(Else, _)
    ;   atomic(Now)
    ).

shown_operands(decimal, [[number], [places], given, given]).
shown_operands(decimals, [[number]]).
shown_operands(is_number, [[number]]).
shown_operands(year, [[date]]).
shown_operands(month, [[date]]).
shown_operands(day, [[date]]).
shown_operands(weekday, [[date]]).
shown_operands(hour, [[time]]).
shown_operands(minute, [[time]]).
shown_operands(matches, [[date, time], given]).

%!  proposed_operands(+Kinds, +Operands, +Use, -Known) is nondet.
%
%   Makes each operand a constant, in every way that the text suggests.

proposed_operands(_, [], _, []).
proposed_operands([Kind|Kinds], [Operand|Operands], Use, [Value|Values]) :-
    proposed_operand(Operand, Kind, Use, Value),
    proposed_operands(Kinds, Operands, Use, Values).

proposed_operand(Operand, Kinds, Use, Value) :-
    value_now(Operand, Now),
    (   atomic(Now)
    ->  Value = Now
    ;   Now = if(_, Condition, _, _)
    ->  decide_truth(Condition),
        proposed_operand(Now, Kinds, Use, Value)
    ;   Now = else(Given, Default)
    ->  (   impose_among(Given, 1, 0, [], 1),
            proposed_operand(Default, Kinds, Use, Value)
        ;   impose_among(Given, 1, 0, [], 0),
            proposed_operand(Given, Kinds, Use, Value)
        )
    ;   (   Kinds == given
        ->  value_constant(Now, Value)
        ;   Use = use{search:Search, from:From, to:To},
            search_part(found_words, Search, Words),
            member(Kind, Kinds),
            shown_value(Kind, Words, From, To, Value)
        ),
        impose_among(Now, 0, 0, [Value], 1)
    ).
