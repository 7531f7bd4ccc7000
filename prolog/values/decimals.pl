:- module(elvex_decimals,
          [ rounded_number/3,           % +Number, +Places, -Rounded
            decimal_text/5,             % +Number, +Places, +Point, +Separator, -Text
            decimal_number/2,           % +Text, -Number
            digit_codes//1              % -Codes
          ]).
:- use_module(library(lists), [append/3]).

/** <module> Numbers as people write them

The double nearest to 2.675 is a little less, and would round down. So a double stands here for
the shortest decimal that reads as it. That is held as Digits-Exponent, for Digits * 10^Exponent,
and all else is done on integers. Numbers must be finite.
*/

%!  rounded_number(+Number, +Places, -Rounded) is det.
%
%   A half goes away from zero. Rounded is an arithmetic expression.

rounded_number(Number, Places0, Rounded) :-
    Places is max(-400, Places0),
    number_decimal(Number, Digits-Exponent),
    (   Exponent + Places >= 0
    ->  Rounded = Number
    ;   decimal_units(Digits-Exponent, Places, Units),
        Power is -Places,
        ( decimal_double(Units-Power, Rounded) -> true ; Rounded = Units * inf )
    ).

%!  decimal_text(+Number, +Places, +Point, +Separator, -Text) is det.
%
%   Text has Places digits after Point, and Separator between thousands. Zero has no sign.

decimal_text(Number, Places, Point, Separator, Text) :-
    number_decimal(Number, Decimal),
    decimal_units(Decimal, Places, Units),
    ( Units < 0 -> Sign = "-" ; Sign = "" ),
    Whole is abs(Units) // 10^Places,
    (   Places =:= 0
    ->  Fraction = []
    ;   padded_digits(Units, Places, Decimals),
        Fraction = [Point, Decimals]
    ),
    thousands(Whole, Separator, Pieces, Fraction),
    atomics_to_string([Sign|Pieces], Text).

thousands(Whole, Separator) -->
    (   { Whole < 1000 }
    ->  [Whole]
    ;   { Higher is Whole // 1000,
          padded_digits(Whole, 3, Group)
        },
        thousands(Higher, Separator),
        [Separator, Group]
    ).

padded_digits(Integer, Count, Last) :-
    Padded is 10^Count + abs(Integer) mod 10^Count,
    sub_string(Padded, 1, _, 0, Last).

%   Units is the nearest whole number to Decimal * 10^Places.

decimal_units(Digits-Exponent, Places, Units) :-
    Shift is Exponent + Places,
    (   Shift >= 0
    ->  Units is Digits * 10^Shift
    ;   Unit is 10^(-Shift),
        Units is sign(Digits) * ((2 * abs(Digits) + Unit) // (2 * Unit))
    ).

%   A whole double is held as an integer: 1e23 as 99999999999999991611392. If 15 digits read as
%   such a one, they are what was written. Any other integer is taken as it is.

number_decimal(Number, Decimal) :-
    (   integer(Number)
    ->  (   abs(Number) > 1 << 53,
            abs(Number) =< integer(1.7976931348623157e308),
            Number is integer(float(Number)),
            reading_back(Number, 15, Short)
        ->  Decimal = Short
        ;   Decimal = Number-0
        )
    ;   once(( between(15, 17, Count), reading_back(Number, Count, Decimal) ))
    ).

reading_back(Number, Count, Decimal) :-
    Double is float(Number),
    significant_digits(Double, Count, Decimal),
    decimal_double(Decimal, Read),
    Read =:= Double.

significant_digits(Double, Count, Decimal) :-
    Places is Count - 1,
    format(codes(Codes), "~*e", [Places, Double]),
    once(phrase(decimal_spelling(Decimal), Codes)).

%   Fails if the decimal is too large.

decimal_double(Digits-Exponent, Double) :-
    format(string(Text), "~d.0e~d", [Digits, Exponent]),
    number_string(Double, Text).

%!  decimal_number(+Text, -Double) is semidet.
%
%   Text is written as 7, -0.25 or 1e3. Fails if Double would differ in a digit that was written.

decimal_number(Text, Double) :-
    split_string(Text, "", " \t\n\r", [Trimmed]),
    string_codes(Trimmed, Codes),
    once(phrase(decimal_spelling(Written), Codes)),
    without_zeros(Written, Decimal),
    decimal_double(Decimal, Double),
    Decimal = Digits-_,
    Magnitude is abs(Digits),
    string_length(Magnitude, Count),
    significant_digits(Double, Count, Held),
    without_zeros(Held, Decimal).

without_zeros(Digits-Exponent, Decimal) :-
    (   Digits =:= 0
    ->  Decimal = 0-0
    ;   Digits mod 10 =:= 0
    ->  Fewer is Digits // 10,
        Higher is Exponent + 1,
        without_zeros(Fewer-Higher, Decimal)
    ;   Decimal = Digits-Exponent
    ).

decimal_spelling(Digits-Exponent) -->
    decimal_sign(Sign),
    digit_codes(Whole),
    ( ".", digit_codes(Fraction) -> [] ; { Fraction = [] } ),
    (   ( "e" ; "E" )
    ->  decimal_sign(PowerSign),
        digit_codes(PowerCodes),
        { number_codes(Power, PowerCodes) }
    ;   { PowerSign = 1, Power = 0 }
    ),
    { append(Whole, Fraction, Codes),
      number_codes(Magnitude, Codes),
      length(Fraction, Places),
      Digits is Sign * Magnitude,
      Exponent is PowerSign * Power - Places
    }.

decimal_sign(Sign) -->
    ( "-" -> { Sign = -1 } ; "+" -> { Sign = 1 } ; { Sign = 1 } ).

%!  digit_codes(-Codes)// is semidet.
%
%   One or more ASCII digits, and as many as there are.

digit_codes([Code|Codes]) -->
    [Code],
    { between(0'0, 0'9, Code) },
    ( digit_codes(Codes) -> [] ; { Codes = [] } ).
