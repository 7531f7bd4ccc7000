:- module(elvex_value_text,
          [ value_text/2,               % +Value, -Text
            value_source/2,             % +Value, -Text
            inserted_text/3,            % +Value, +Where, -Text
            fill_text/4,                % +Template, +Bindings, +Where, -Text
            name_codes/3,               % +Codes, -Name, -After
            placeholder_mark/1,         % -Mark
            is_template/1,              % +Text
            source_template/2           % +Source, -Template
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module(feature_structures, [structure_pairs/2]).
:- use_module('../core/run_state', [run_setting/1, running_module/1]).
:- use_module(packed_lists, [list_items/2]).
:- use_module(text_warnings, [warn_if_rounded/3, warn_unfilled/2]).

/** <module> Values as text

In a string, the `$` of a placeholder is held as the noncharacter U+FDD0. Any real `$`, such as
one that came from JSON, Python or Prolog, is therefore plain text. In the source of a compiled
grammar, U+FDEF follows a plain `$` that a name would otherwise follow.
*/

%!  placeholder_mark(-Mark) is det.

placeholder_mark("\uFDD0").

%!  value_text(+Value, -Text) is det.
%
%   Text is what `print` shows for Value: like value_source/2, but a string has no quotes.

value_text(Value, Text) :-
    (   string(Value)
    ->  unmarked(Value, Text)
    ;   value_source(Value, Text)
    ).

%!  value_source(+Value, -Text) is det.
%
%   Text is Value in Elvex syntax, heads first and other attributes by name. During a search,
%   attributes that the grammar wrote together keep that order.

value_source(Value, Text) :-
    value_pieces(Value, Pieces, []),
    atomics_to_string(Pieces, Text).

value_pieces(Value) -->
    (   { var(Value) }
    ->  ["?"]
    ;   { number(Value) }
    ->  { number_spelling(Value, Text) },
        [Text]
    ;   { string(Value) }
    ->  { unmarked(Value, Plain) },
        ["\"", Plain, "\""]
    ;   { is_dict(Value) }
    ->  { structure_pairs(Value, Pairs0),
          shown_pairs(Pairs0, Pairs)
        },
        ["["], separated_pieces(Pairs, ", "), ["]"]
    ;   { list_items(Value, Items) }
    ->  ["<"], separated_pieces(Items, ", "), [">"]
    ;   { Value = set(Atoms) }
    ->  separated_pieces(Atoms, "|")
    ;   { Value = Name-Inner }
    ->  [Name, ":"], value_pieces(Inner)
    ;   { Value = any(_) }
    ->  ["_"]
    ;   { Value == '$false' }
    ->  ["FALSE"]
    ;   [Value]
    ).

separated_pieces([], _) -->
    [].
separated_pieces([Value|Values], Separator) -->
    value_pieces(Value),
    (   { Values == [] }
    ->  []
    ;   [Separator],
        separated_pieces(Values, Separator)
    ).

shown_pairs(Sorted, Pairs) :-
    findall(Name, member(Name-_, Sorted), Names),
    (   running_module(Module),
        Module:written_order(Names, Written)
    ->  findall(Name-Value, ( member(Name, Written), memberchk(Name-Value, Sorted) ), Pairs)
    ;   heads_first(Sorted, Pairs, Others, Others)
    ).

heads_first([], Others, Others, []).
heads_first([Name-Value|Pairs], Heads, Others, End) :-
    (   memberchk(Name, ['HEAD', 'PRED'])
    ->  Heads = [Name-Value|More],
        heads_first(Pairs, More, Others, End)
    ;   End = [Name-Value|More],
        heads_first(Pairs, Heads, Others, More)
    ).

number_spelling(Number, Text) :-
    (   integer(Number),
        abs(Number) < 1.0e15
    ->  number_string(Number, Text)
    ;   rounded_spelling(Number, Text)
    ).

%   As C's %g. format/2 pads ~g with zeros, so they are taken off again.

rounded_spelling(Number, Text) :-
    (   float(Number),
        float_class(Number, Class),
        memberchk(Class, [nan, infinite])
    ->  (   Class == nan
        ->  Text = "nan"
        ;   Number > 0
        ->  Text = "inf"
        ;   Text = "-inf"
        )
    ;   format(string(Scientific), "~5e", [Number]),
        split_string(Scientific, "e", "", [Mantissa, Power]),
        number_string(Exponent, Power),
        (   between(-4, 5, Exponent)
        ->  Decimals is 5 - Exponent,
            format(string(Fixed), "~*f", [Decimals, Number]),
            without_padding(Fixed, Text)
        ;   without_padding(Mantissa, Short),
            atomics_to_string([Short, e, Power], Text)
        )
    ).

without_padding(Padded, Text) :-
    (   sub_string(Padded, _, _, _, "."),
        (   string_concat(Shorter, "0", Padded)
        ;   string_concat(Shorter, ".", Padded)
        )
    ->  without_padding(Shorter, Text)
    ;   Text = Padded
    ).

unmarked(Template, Text) :-
    placeholder_mark(Mark),
    atomic_list_concat(Parts, Mark, Template),
    atomic_list_concat(Parts, $, Joined),
    atom_string(Joined, Text).

%!  is_template(+Text) is semidet.

is_template(Text) :-
    placeholder_mark(Mark),
    sub_string(Text, _, _, _, Mark),
    !.

%!  source_template(+Source, -Template) is det.
%
%   Marks the placeholders of a string that a grammar's author wrote.

source_template(Source, Template) :-
    string_codes(Source, Codes0),
    marked_codes(Codes0, Codes),
    string_codes(Template, Codes).

marked_codes([], []).
marked_codes([Code0|Codes0], [Code|Codes]) :-
    (   Code0 == 0'$,
        name_codes(Codes0, Name, _),
        Name = [First|More],
        \+ code_type(First, digit),
        [First|More] \== `_`
    ->  Code = 0xFDD0
    ;   Code = Code0
    ),
    (   Codes0 = [0xFDEF|Guarded]
    ->  marked_codes(Guarded, Codes)
    ;   marked_codes(Codes0, Codes)
    ).

name_codes(Codes, Name, After) :-
    (   Codes = [Code|More],
        code_type(Code, prolog_identifier_continue)
    ->  Name = [Code|Rest],
        name_codes(More, Rest, After)
    ;   Name = [],
        After = Codes
    ).

%!  inserted_text(+Value, +Where, -Text) is det.
%
%   Text is how the word at Where shows Value, which is no string. Lost digits draw a warning.

inserted_text(Value, Where, Text) :-
    value_source(Value, Text),
    (   atom(Value)
    ->  true
    ;   forall(( held_number(Value, Number), number_spelling(Number, Shown) ),
               warn_if_rounded(Number, Shown, Where))
    ).

held_number(Value, Number) :-
    nonvar(Value),
    (   number(Value)
    ->  Number = Value
    ;   is_dict(Value)
    ->  structure_pairs(Value, Pairs),
        member(_-Inner, Pairs),
        held_number(Inner, Number)
    ;   list_items(Value, Items),
        member(Inner, Items),
        held_number(Inner, Number)
    ).

%!  fill_text(+Template, +Bindings, +Where, -Text) is det.
%
%   Replaces each placeholder by the first value that its name has in the Name-Value list
%   Bindings, or by `?` with a warning. Inserted strings are filled in turn.

fill_text(Template, Bindings, Where, Text) :-
    filled_pieces(Template, Bindings, Where, [], Pieces, []),
    atomics_to_string(Pieces, Text).

%   split_string/4 also splits at a NUL, which a string from Python or JSON may hold.

filled_pieces(Template, Bindings, Where, Filling) -->
    { placeholder_mark(Mark),
      (   sub_string(Template, _, _, _, Mark)
      ->  split_string(Template, Mark, "", [Start|Parts])
      ;   Start = Template,
          Parts = []
      )
    },
    [Start],
    filled_parts(Parts, Bindings, Where, Filling).

filled_parts([], _, _, _) -->
    [].
filled_parts([Part|Parts], Bindings, Where, Filling) -->
    { string_codes(Part, Codes),
      name_codes(Codes, NameCodes, AfterCodes),
      atom_codes(Name, NameCodes),
      string_codes(After, AfterCodes)
    },
    (   { memberchk(Name, Filling) }
    ->  { mistake(Where, "the text of $~w contains $~w itself, so it has no end", [Name, Name]) }
    ;   { placeholder_value(Bindings, Name, Value) }
    ->  inserted_pieces(Value, Bindings, Where, [Name|Filling])
    ;   { warn_unfilled(Name, Where) },
        ["?"]
    ),
    [After],
    filled_parts(Parts, Bindings, Where, Filling).

placeholder_value([Name0-Value0|Bindings], Name, Value) :-
    (   Name0 == Name,
        nonvar(Value0),
        Value0 \== '$unbound'
    ->  Value = Value0
    ;   placeholder_value(Bindings, Name, Value)
    ).

inserted_pieces(Value, Bindings, Where, Filling) -->
    (   { string(Value) }
    ->  filled_pieces(Value, Bindings, Where, Filling)
    ;   { number(Value) }
    ->  { (   run_setting(numbers_rounded)
          ->  rounded_spelling(Value, Text)
          ;   number_spelling(Value, Text)
          ),
          warn_if_rounded(Value, Text, Where)
        },
        [Text]
    ;   { inserted_text(Value, Where, Text) },
        [Text]
    ).
