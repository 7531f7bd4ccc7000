:- module(elvex_text_warnings,
          [ warn_unfilled/2,            % +Name, +Where
            warn_if_rounded/3           % +Number, +Text, +Where
          ]).
:- use_module('../core/errors', []).
:- use_module('../core/records').
:- use_module('../core/run_state', [current_run/1]).

/** <module> Warnings of what a word's text leaves out

The word may lie in a dead end. So a run's printer gets the warning on the channel `if_shown`,
after two lines: the piece of text that it is about, and a summary. Without a printer, each
summary is warned of once.
*/

:- dynamic summary_warned/1.

%!  warn_unfilled(+Name, +Where) is det.
%
%   The word at Where shows `?` for the placeholder Name.

warn_unfilled(Name, Where) :-
    atomics_to_string(["nothing fills $", Name, ", so it is written as ?\n",
                       "  For a plain $, write \\$", Name, "."], Message),
    warn_of_piece("?", Where, "a $name that nothing fills is written as ?", Message).

%!  warn_if_rounded(+Number, +Text, +Where) is det.
%
%   The word at Where shows Text for Number. The noise of arithmetic, as in 0.1 + 0.2, is no loss.

warn_if_rounded(Number, Text, Where) :-
    (   number_string(Shown, Text),
        (   integer(Number)
        ->  Shown =\= Number
        ;   abs(Shown - Number) > abs(Number) * 1.0e-13
        )
    ->  atomics_to_string(["digits are lost: ", Number, " is written as ", Text, "\n",
                           "  Give it as a string to keep them."], Message),
        warn_of_piece(Text, Where, "digits are lost: a number is written with only six", Message)
    ;   true
    ).

warn_of_piece(Piece, File:Line, Summary, Message) :-
    current_run(Run),
    Run = run{print:Print},
    (   Print \== none
    ->  atomics_to_string([File, :, Line, ": warning: "], Place),
        atomics_to_string([Piece, "\n", Place, Summary, "\n", Place, Message], Text),
        call(Print, if_shown, Text)
    ;   summary_warned(File:Line-Summary)
    ->  true
    ;   assertz(summary_warned(File:Line-Summary)),
        print_message(warning, elvex2pl(warning, File:Line, Message))
    ).
