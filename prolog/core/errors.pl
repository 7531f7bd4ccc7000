:- module(elvex_errors,
          [ mistake/3,                  % +Where, +Format, +Arguments
            limit_reached/4             % +Limit, +Where, +Format, +Arguments
          ]).

/** <module> Errors of generation

Both kinds are thrown as elvex2pl(Kind, Where, Message). Where is File:Line or `none`, and
Message is a string.
*/

%!  mistake(+Where, +Format, +Arguments)
%
%   Stops the current input because the grammar or the input is wrong.

mistake(Where, Format, Arguments) :-
    format(string(Message), Format, Arguments),
    throw(elvex2pl(mistake, Where, Message)).

%!  limit_reached(+Limit, +Where, +Format, +Arguments)
%
%   Stops the current input because it needs more than the named Limit allows.

limit_reached(Limit, Where, Format, Arguments) :-
    format(string(Message), Format, Arguments),
    throw(elvex2pl(limit(Limit), Where, Message)).

:- multifile prolog:message//1.

prolog:message(elvex2pl(_, Where, Message)) -->
    (   { Where = File:Line }
    ->  [ '~w:~w: ~w'-[File, Line, Message] ]
    ;   [ '~w'-[Message] ]
    ).
