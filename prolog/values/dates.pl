:- module(elvex_dates,
          [ date_part/3                 % +Part, +Text, -Number
          ]).
:- use_module(library(lists), [nth1/3]).
:- use_module(decimals, [digit_codes//1]).

/** <module> ISO dates, in the Gregorian calendar */

%!  date_part(+Part, +Text, -Number) is semidet.
%
%   Part is `year`, `month`, `day` or `weekday`, which is 1 for Monday. Fails unless Text is a day
%   that exists, written as 2024-03-09. A time may follow, whose zone does not change the day.

date_part(Part, Text, Number) :-
    string_codes(Text, Codes),
    once(phrase(iso_date(Year, Month, Day), Codes)),
    iso_weekday(Year, Month, Day, Weekday),
    memberchk(Part-Number, [year-Year, month-Month, day-Day, weekday-Weekday]).

iso_date(Year, Month, Day) -->
    date_field(4, 1-9999, Year), "-", date_field(2, 1-12, Month), "-",
    { month_length(Year, Month, Days) },
    date_field(2, 1-Days, Day),
    ( [] ; ( "T" ; " " ), iso_time ).

iso_time -->
    date_field(2, 0-23, _), ":", date_field(2, 0-59, _),
    ( [] ; ":", date_field(2, 0-60, _), ( [] ; ( "." ; "," ), digit_codes(_) ) ),
    (   []
    ;   "Z"
    ;   ( "+" ; "-" ),
        ( date_field(2, 0-23, _), ( [] ; ":", date_field(2, 0-59, _) ) ; date_field(4, 0-2359, _) )
    ).

date_field(Width, Least-Most, Number) -->
    digit_codes(Codes),
    { length(Codes, Width),
      number_codes(Number, Codes),
      between(Least, Most, Number)
    }.

month_length(Year, Month, Days) :-
    ( Year mod 4 =:= 0, ( Year mod 100 =\= 0 ; Year mod 400 =:= 0 ) -> Second = 29 ; Second = 28 ),
    nth1(Month, [31, Second, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], Days).

%   Years are counted from March, so that a leap day comes last.

iso_weekday(Year, Month, Day, Weekday) :-
    Years is Year + (Month - 3) div 12,
    Months is (Month - 3) mod 12,
    Leaps is Years // 4 - Years // 100 + Years // 400,
    Weekday is (365 * Years + Leaps + (153 * Months + 2) // 5 + Day + 1) mod 7 + 1.
