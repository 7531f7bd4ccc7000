:- module(elvex_dates,
          [ date_part/3,                % ?Part, +Text, -Number
            time_part/3                 % +Part, +Text, -Number
          ]).
:- use_module(library(lists), [nth1/3]).
:- use_module(decimals, [digit_codes//1]).

/** <module> ISO times and dates, in the Gregorian calendar */

%!  date_part(?Part, +Text, -Number) is semidet.
%
%   Part is `year`, `month`, `day` or `weekday`, which is 1 for Monday. Fails unless Text is a day
%   that exists, written as 2024-03-09. A time may follow, whose zone does not change the day. A
%   partial date, as 2024, 2024-03 or --03-09, has only the parts that it writes.

date_part(Part, Text, Number) :-
    string_codes(Text, Codes),
    once(phrase(date_parts(Parts), Codes)),
    memberchk(Part-Number, Parts).

%!  time_part(+Part, +Text, -Number) is semidet.
%
%   Part is `hour` or `minute`. Text is a time such as 09:05, alone or after a date.

time_part(Part, Text, Number) :-
    string_codes(Text, Codes),
    once(phrase(dated_time(Hour, Minute), Codes)),
    memberchk(Part-Number, [hour-Hour, minute-Minute]).

dated_time(Hour, Minute) -->
    ( [] ; iso_date(_, _, _), ( "T" ; " " ) ),
    iso_time(Hour, Minute).

date_parts([year-Year, month-Month, day-Day, weekday-Weekday]) -->
    iso_date(Year, Month, Day),
    ( [] ; ( "T" ; " " ), iso_time(_, _) ),
    { iso_weekday(Year, Month, Day, Weekday) }.
date_parts([year-Year|Parts]) -->
    date_field(4, 1-9999, Year),
    ( { Parts = [] } ; "-", date_field(2, 1-12, Month), { Parts = [month-Month] } ).
date_parts([month-Month, day-Day]) -->
    "--", month_day(2000, Month, Day).

iso_date(Year, Month, Day) -->
    date_field(4, 1-9999, Year), "-", month_day(Year, Month, Day).

month_day(Year, Month, Day) -->
    date_field(2, 1-12, Month), "-",
    { month_length(Year, Month, Days) },
    date_field(2, 1-Days, Day).

iso_time(Hour, Minute) -->
    date_field(2, 0-23, Hour), ":", date_field(2, 0-59, Minute),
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
