:- module(elvex_regular_expressions,
          [ starts_with_match/2         % +Pattern, +String
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/errors', [mistake/3]).

/** <module> The regular expressions of post-editing rules

This is the part of Python's syntax that `en` and `fr` use. It needs no foreign library, and no
locale changes its meaning.

  - `.`, `[a-z]`, `[^a-z]`, and `\d`, `\s`, `\S` and `\w`, which know ASCII only;
  - `(?:a|b)`, the lookaheads `(?=a)` and `(?!a)`, and `$`;
  - `?`, `*`, `+`, `{2}`, `{2,}` and `{0,3}`.
*/

:- dynamic
    known_regex/2.                      % Pattern, Regex

%!  starts_with_match(+Pattern:atom, +String) is semidet.

starts_with_match(Pattern, String) :-
    pattern_regex(Pattern, Regex),
    string_codes(String, Codes),
    once(regex_match(Regex, Codes, _)).

pattern_regex(Pattern, Regex) :-
    (   known_regex(Pattern, Known)
    ->  Regex = Known
    ;   atom_codes(Pattern, Codes),
        regex(Regex, Codes, [])
    ->  assertz(known_regex(Pattern, Regex))
    ;   mistake(none, "post-editing cannot read the pattern ~w", [Pattern])
    ).

regex(either([Branch|Branches])) -->
    regex_branch(Branch),
    (   "|"
    ->  regex(either(Branches))
    ;   { Branches = [] }
    ).

regex_branch(Items) -->
    (   regex_atom(Atom)
    ->  (   regex_quantifier(Least, Most)
        ->  { Items = [times(Least, Most, Atom)|More] }
        ;   { Items = [Atom|More] }
        ),
        regex_branch(More)
    ;   { Items = [] }
    ).

regex_atom(Regex) --> "(?:", regex(Regex), ")".
regex_atom(ahead(Regex)) --> "(?=", regex(Regex), ")".
regex_atom(not_ahead(Regex)) --> "(?!", regex(Regex), ")".
regex_atom(outside(Ranges)) --> "[^", regex_ranges(Ranges), "]".
regex_atom(inside(Ranges)) --> "[", regex_ranges(Ranges), "]".
regex_atom(outside([])) --> ".".
regex_atom(not_ahead(outside([]))) --> "$".
regex_atom(outside(Ranges)) --> "\\S", { escape_ranges(0's, Ranges, []) }.
regex_atom(inside(Ranges)) --> "\\", [Letter], { escape_ranges(Letter, Ranges, []) }.
regex_atom(code(Code)) --> regex_code(`()[|?*+{^`, Code).

regex_ranges(Ranges) -->
    (   "\\", [Letter], { escape_ranges(Letter, Ranges, More) }
    ->  regex_ranges(More)
    ;   regex_code(`]`, Low)
    ->  ( "-", regex_code(`]`, High) -> [] ; { High = Low } ),
        { Ranges = [Low-High|More] },
        regex_ranges(More)
    ;   { Ranges = [] }
    ).

escape_ranges(0'd) --> [0'0-0'9].
escape_ranges(0's) --> [0'\t-0'\r, 0'\s-0'\s].
escape_ranges(0'w) --> [0'0-0'9, 0'A-0'Z, 0'a-0'z, 0'_-0'_].

regex_code(Reserved, Code) -->
    (   "\\"
    ->  [Code],
        { escape_ranges(0'w, Ranges, []),
          \+ within_ranges(Ranges, Code)
        }
    ;   [Code],
        { \+ memberchk(Code, Reserved) }
    ).

regex_quantifier(0, 1) --> "?".
regex_quantifier(0, inf) --> "*".
regex_quantifier(1, inf) --> "+".
regex_quantifier(Count, Count) --> "{", regex_count(Count), "}".
regex_quantifier(Least, inf) --> "{", regex_count(Least), ",}".
regex_quantifier(Least, Most) --> "{", regex_count(Least), ",", regex_count(Most), "}".

regex_count(Count) -->
    [Digit],
    { Count is Digit - 0'0,
      between(0, 9, Count)
    }.

regex_match(code(Code)) -->
    [Code].
regex_match(inside(Ranges)) -->
    [Code],
    { within_ranges(Ranges, Code) }.
regex_match(outside(Ranges)) -->
    [Code],
    { \+ within_ranges(Ranges, Code) }.
regex_match(either(Branches)) -->
    { member(Branch, Branches) },
    branch_match(Branch).
regex_match(ahead(Regex)) -->
    \+ \+ regex_match(Regex).
regex_match(not_ahead(Regex)) -->
    \+ regex_match(Regex).
regex_match(times(Least, Most, Regex)) -->
    repeated_match(0, Least, Most, Regex).

branch_match([]) -->
    [].
branch_match([Regex|Others]) -->
    regex_match(Regex),
    branch_match(Others).

repeated_match(Count, Least, Most, Regex) -->
    (   { Count >= Least }
    ;   { Count \== Most,
          Next is Count + 1
        },
        regex_match(Regex),
        repeated_match(Next, Least, Most, Regex)
    ).

within_ranges([Low-High|Ranges], Code) :-
    (   Code >= Low,
        Code =< High
    ->  true
    ;   within_ranges(Ranges, Code)
    ).
