:- encoding(utf8).
:- module(elvex_shown_values,
          [ shown_value/5               % +Kind, +Words, +From, +To, -Value
          ]).
:- use_module(library(lists), [append/3, max_member/2, member/2]).
:- use_module('../../core/records').
:- use_module('../../values/dates', [date_part/3, time_part/3]).
:- use_module('../../values/decimals', [digit_codes//1]).
:- use_module(form_index, []).

/** <module> The numbers, dates and times that a stretch of text may show

These are guesses, which know no language: the rules and generation decide among them. A number is
read from digits, with a point or a comma for decimals, or from a feature of a word's entry.
*/

%!  shown_value(+Kind, +Words, +From, +To, -Value) is nondet.
%
%   Kind is `number`, `places` for a count of decimals, `date` or `time`. Words are those of
%   lattice.pl, of which only those between the two positions count.

shown_value(Kind, Words, From, To, Value) :-
    findall(Figure, word_figure(Words, From, To, Figure), Repeated),
    sort(Repeated, Figures),
    findall(Found, figures_value(Kind, Figures, From, Found), Values),
    sort(0, @>, Values, Distinct),
    member(Value, Distinct).

%   A figure is figure(From, To, Source, Number). Source is attribute(Name), digits(Places) for a
%   whole numeral, or `run` for digits that a mark parts from others, as in 9:05.

word_figure(Words, From, To, figure(Start, End, Source, Number)) :-
    member(word{from:Start, to:End, entry:entry{spelling:Spelling, features:Features}}, Words),
    integer(Start),
    Start >= From,
    End =< To,
    (   Features = fs(Dict, _, _),
        get_dict(Name, Dict, Number),
        number(Number),
        Source = attribute(Name)
    ;   ( Spelling = filled(String, _, _) ; Spelling = form(String, _, _, _) ),
        string_figure(String, Source, Number)
    ).

string_figure(String, Source, Number) :-
    string_codes(String, Codes),
    append(Before, Rest, Codes),
    \+ ( append(_, [Last], Before), code_type(Last, digit) ),
    (   phrase(digit_codes(Digits), Rest, _),
        number_codes(Number, Digits),
        Source = run
    ;   \+ ( member(Code, Before), code_type(Code, digit) ),
        member(Point, `.,`),
        once(phrase(written_number(Point, Size, Places), Rest, _)),
        ( memberchk(0'-, Before) -> Number is -Size ; Number = Size ),
        Source = digits(Places)
    ).

written_number(Point, Number, Places) -->
    digit_codes(First),
    digit_groups(Point, Others),
    ( [Point], digit_codes(Fraction) -> [] ; { Fraction = [] } ),
    { append(First, Others, Whole),
      append(Whole, Fraction, Digits),
      number_codes(Units, Digits),
      length(Fraction, Places),
      nearest_number(Units rdiv 10^Places, Number)
    }.

digit_groups(Point, [A, B, C|Digits]) -->
    [Separator],
    { Separator \== Point, memberchk(Separator, `., '\u00A0\u202F`) },
    digit_codes([A|Codes]),
    { Codes = [B, C] },
    !,
    digit_groups(Point, Digits).
digit_groups(_, []) -->
    [].

nearest_number(Formula, Number) :-
    Exact is Formula,
    (   integer(Exact)
    ->  Number = Exact
    ;   catch(Number is float(Exact), error(evaluation_error(_), _), fail)
    ).

figures_value(number, Figures, From, Number) :-
    (   member(figure(_, _, Source, Number), Figures),
        Source \== run
    ;   setof(Name, attribute_among(Figures, Name), Names),
        member(Name, Names),
        figure_sequence(Figures, Name, From, [First, Second|Others]),
        packed_number([First, Second|Others], Exact),
        nearest_number(Exact, Number)
    ).
figures_value(places, Figures, _, Places) :-
    member(figure(_, _, digits(Places), _), Figures).
figures_value(date, Figures, _, Date) :-
    date_fields(Figures, Format, Fields),
    format(string(Date), Format, Fields),
    date_part(_, Date, _).
figures_value(time, Figures, _, Time) :-
    whole_figure(Figures, 0-23, Shown),
    ( Hour = Shown ; Hour is (Shown + 12) mod 24 ),
    ( Minute = 0 ; whole_figure(Figures, 1-59, Minute) ),
    format(string(Time), "~|~`0t~d~2+:~|~`0t~d~2+", [Hour, Minute]),
    time_part(hour, Time, _).

attribute_among(Figures, Name) :-
    member(figure(_, _, attribute(Name), _), Figures).

whole_figure(Figures, Least-Most, Number) :-
    setof(Found, whole_between(Figures, Least, Most, Found), Numbers),
    member(Number, Numbers).

whole_between(Figures, Least, Most, Number) :-
    member(figure(_, _, _, Number), Figures),
    integer(Number),
    between(Least, Most, Number).

date_fields(Figures, "~|~`0t~d~4+", [Year]) :-
    whole_figure(Figures, 1-9999, Year).
date_fields(Figures, Format, Fields) :-
    whole_figure(Figures, 1-12, Month),
    (   whole_figure(Figures, 1-9999, Year),
        (   Format-Fields = "~|~`0t~d~4+-~|~`0t~d~2+"-[Year, Month]
        ;   whole_figure(Figures, 1-31, Day),
            Format-Fields = "~|~`0t~d~4+-~|~`0t~d~2+-~|~`0t~d~2+"-[Year, Month, Day]
        )
    ;   whole_figure(Figures, 1-31, Day),
        Format-Fields = "--~|~`0t~d~2+-~|~`0t~d~2+"-[Month, Day]
    ).

%   The numbers from left to right, each of the longest word that starts there. Only the first may
%   be in digits, as in 2.5 million.

figure_sequence(Figures, Name, From, [Exact|Numbers]) :-
    member(figure(_, To, digits(_), Number), Figures),
    To > From,
    Exact is rationalize(Number),
    word_sequence(Figures, Name, To, Numbers).
figure_sequence(Figures, Name, From, Numbers) :-
    word_sequence(Figures, Name, From, Numbers).

word_sequence(Figures, Name, From, Numbers) :-
    findall(next(Early, To, Number),
            ( member(figure(Start, To, attribute(Name), Number), Figures),
              Start >= From,
              To > Start,
              Early is -Start
            ),
            Later),
    (   max_member(next(_, To, Number), Later)
    ->  Exact is rationalize(Number),
        Numbers = [Exact|Others],
        word_sequence(Figures, Name, To, Others)
    ;   Numbers = []
    ).

%   The largest word of a numeral is multiplied by what precedes it, and what follows is added. A
%   word for -1 is a sign, and one for a tenth is the decimal point.

packed_number([], 0).
packed_number([First|Others], Number) :-
    Numbers = [First|Others],
    Tenth is 1 rdiv 10,
    (   First == -1,
        Others = [Next|_],
        Next < 1000
    ->  packed_number(Others, Size),
        Number is -Size
    ;   append([Unit|Units], [Tenth|Decimals], Numbers)
    ->  packed_number([Unit|Units], Whole),
        spoken_fraction(Decimals, Fraction),
        Number is Whole + Fraction
    ;   max_member(Largest, Numbers),
        once(append(Before, [Largest|After], Numbers)),
        ( Before == [] -> Factor = 1 ; packed_number(Before, Factor) ),
        packed_number(After, Added),
        Number is Factor * Largest + Added
    ).

%   Decimals are said one by one, or as a number after their first zeros.

spoken_fraction([], 0).
spoken_fraction([First|Others], Fraction) :-
    (   forall(member(Digit, [First|Others]), Digit < 10)
    ;   First == 0
    ),
    !,
    spoken_fraction(Others, Later),
    Fraction is (First + Later) rdiv 10.
spoken_fraction([First|Others], Fraction) :-
    packed_number([First|Others], Units),
    integer(Units),
    string_length(Units, Places),
    Fraction is Units rdiv 10^Places.
