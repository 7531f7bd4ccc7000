:- module(elvex_inflection,
          [ inflected_entry/6,          % +Module, +Category, +Request, +Wanted, +Word, -Entry
            lemma_forms/6,              % +Module, +Paradigm, +Irregular, +Lemma, +Where, -Forms
            paradigm_lineage/3,         % +Module, +Paradigm, -Lineage
            word_matches/3              % +Pattern, +Text, -Bindings
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/errors', [mistake/3]).
:- use_module('../values/feature_structures', [unify/3]).
:- use_module('../values/value_text', [inserted_text/3, is_template/1]).
:- set_prolog_flag(optimise, true).

/** <module> Inflecting a lemma by a paradigm

A grammar that declares paradigms has these facts:

  - paradigm(Name, Parent, Pattern, Definitions, Table)
    Parent is `[]` and Pattern is `none` where there is none. Definitions has its own Name-Formula.
  - paradigm_cell(Table, Formula, Key, Features)
    Paradigms with the same cells share a Table. Key has the cell's atom, or a variable, for each
    attribute that cell_keys(Category, Attributes) lists.
  - spelling_case(Spelling, Pattern, Formula)

A Formula lists the parts of a text: strings, names of variables, and respelt(Spelling, Formula).
NIL is the empty list. A Pattern has a Name-Shape for each segment, whose Name may be `[]`. A Shape
is among(Strings), run(Letters), or stretch(After) for any text that at most After letters follow.

A declared word is an entry whose text is inflected(Lemma, Paradigm, Irregular). Lemma is an atom,
or `[]` if the request's FORM gives it. A word is inflected when it is first asked for, and kept in
its module as inflected_word(Lemma, Paradigm, Irregular, Id) and inflected_form(Id, Key, Text,
Features). Lemmas from requests are not kept: inputs can bring any number of them.
*/

%!  inflected_entry(+Module, +Category, +Request, +Wanted, +Word, -Entry) is nondet.
%
%   Entry is a form of Word, both as in lookup.pl. Forms that plainly differ from the structure
%   Wanted are left out.

inflected_entry(Module, Category, Request, Wanted,
                entry(inflected(Lemma, Paradigm, Irregular), Names, Own, Where, Weight),
                entry(Text, Names, Features, Where, Weight)) :-
    Module:cell_keys(Category, Attributes),
    wanted_key(Attributes, Wanted, Key),
    (   Lemma == []
    ->  requested_lemma(Request, Where, Given),
        lemma_forms(Module, Paradigm, Irregular, Given, Where, Forms),
        member(form(Key, Text, Cell), Forms)
    ;   (   Module:inflected_word(Lemma, Paradigm, Irregular, Id)
        ->  true
        ;   with_mutex(elvex_lexicon, keep_forms(Module, Lemma, Paradigm, Irregular, Where, Id))
        ),
        Module:inflected_form(Id, Key, Text, Cell)
    ),
    unify(Own, Cell, Features).

wanted_key([], _, []).
wanted_key([Attribute|Attributes], Wanted, [Atom|Key]) :-
    (   get_dict(Attribute, Wanted, Value),
        atom(Value),
        Value \== 'NIL',
        Value \== 'TRUE'
    ->  Atom = Value
    ;   true
    ),
    wanted_key(Attributes, Wanted, Key).

requested_lemma(Request, Where, Lemma) :-
    get_dict('FORM', Request, Form),
    (   \+ string(Form)
    ->  inserted_text(Form, Where, Lemma)
    ;   is_template(Form)
    ->  mistake(Where, "a FORM that is inflected cannot hold a $name: join its parts with +", [])
    ;   Lemma = Form
    ).

keep_forms(Module, Lemma, Paradigm, Irregular, Where, Id) :-
    (   Module:inflected_word(Lemma, Paradigm, Irregular, Id)
    ->  true
    ;   atom_string(Lemma, Text),
        lemma_forms(Module, Paradigm, Irregular, Text, Where, Forms),
        flag(elvex_inflected_words, Id, Id + 1),
        forall(member(form(Key, Form, Cell), Forms),
               assertz(Module:inflected_form(Id, Key, Form, Cell))),
        assertz(Module:inflected_word(Lemma, Paradigm, Irregular, Id))
    ).

%!  lemma_forms(+Module, +Paradigm, +Irregular, +Lemma, +Where, -Forms) is det.
%
%   Forms has a form(Key, Text, Features) for each cell that has a text, in the subclass of Paradigm
%   that the string Lemma chooses.

lemma_forms(Module, Paradigm, Irregular, Lemma, Where, Forms) :-
    Module:longest_form(Longest),
    Setting = setting(Module, Longest, Where),
    bounded_form(Lemma, Setting),
    chosen_paradigm(Module, Paradigm, Lemma, Chosen),
    paradigm_lineage(Module, Chosen, Lineage),
    (   Lemma \== "",
        pending_variables(Irregular, Variables, Regular),
        lineage_variables(Lineage, Lemma, Regular)
    ->  once(Module:paradigm(Chosen, _, _, _, Table)),
        findall(Formula-form(Key, _, Cell), Module:paradigm_cell(Table, Formula, Key, Cell), Cells),
        spelt_cells(Cells, Variables, Setting, Forms)
    ;   Forms = []
    ).

chosen_paradigm(Module, Paradigm, Lemma, Chosen) :-
    (   Module:paradigm(Subclass, Paradigm, Pattern, _, _),
        word_matches(Pattern, Lemma, _)
    ->  chosen_paradigm(Module, Subclass, Lemma, Chosen)
    ;   Chosen = Paradigm
    ).

%!  paradigm_lineage(+Module, +Paradigm, -Lineage) is det.
%
%   Lineage has the Pattern-Definitions of Paradigm, then of its parent, and so on.

paradigm_lineage(Module, Paradigm, Lineage) :-
    (   Module:paradigm(Paradigm, Parent, Pattern, Definitions, _)
    ->  Lineage = [Pattern-Definitions|Above],
        paradigm_lineage(Module, Parent, Above)
    ;   Lineage = []
    ).

%   A variable is Name-String, or Name-pending(Formula, Text) whose Text is bound when it is first
%   needed. The first of a name counts.

lineage_variables([], Lemma, [lemma-Lemma]).
lineage_variables([Pattern-Definitions|Lineage], Lemma, Variables) :-
    pending_variables(Definitions, Variables, Bound),
    (   Pattern == none
    ->  Bound = Inherited
    ;   word_matches(Pattern, Lemma, Bindings),
        append(Bindings, Inherited, Bound)
    ),
    lineage_variables(Lineage, Lemma, Inherited).

pending_variables([], Variables, Variables).
pending_variables([Name-Formula|Definitions], [Name-pending(Formula, _)|Variables], Others) :-
    pending_variables(Definitions, Variables, Others).

spelt_cells([], _, _, []).
spelt_cells([Formula-Form|Cells], Variables, Setting, Forms0) :-
    Form = form(_, Text, _),
    formula_text(Formula, Variables, Setting, Text),
    (   Text == none
    ->  Forms0 = Forms
    ;   Forms0 = [Form|Forms]
    ),
    spelt_cells(Cells, Variables, Setting, Forms).

%   Text is a string, or `none`.

formula_text([], _, _, none).
formula_text([Part|Parts], Variables, Setting, Text) :-
    part_text(Part, Variables, Setting, First),
    joined_parts(Parts, Variables, Setting, First, Text).

joined_parts(Parts, Variables, Setting, Front, Text) :-
    (   Front == none
    ->  Text = none
    ;   Parts = [Part|Others]
    ->  part_text(Part, Variables, Setting, Next),
        ( Next == none -> Longer = none ; string_concat(Front, Next, Longer) ),
        joined_parts(Others, Variables, Setting, Longer, Text)
    ;   bounded_form(Front, Setting),
        Text = Front
    ).

part_text(Part, Variables, Setting, Text) :-
    (   string(Part)
    ->  Text = Part
    ;   Part = respelt(Spelling, Formula)
    ->  formula_text(Formula, Variables, Setting, Given),
        arg(1, Setting, Module),
        (   Given \== none,
            Module:spelling_case(Spelling, Pattern, Result),
            word_matches(Pattern, Given, Bindings)
        ->  formula_text(Result, Bindings, Setting, Text)
        ;   Text = none
        )
    ;   memberchk(Part-Value, Variables),
        (   Value = pending(Formula, Text)
        ->  ( var(Text) -> formula_text(Formula, Variables, Setting, Text) ; true )
        ;   Text = Value
        )
    ).

bounded_form(Text, setting(_, Longest, Where)) :-
    string_length(Text, Length),
    (   Length =< Longest
    ->  true
    ;   mistake(Where, "a word that is inflected may have at most ~d characters", [Longest])
    ).

%!  word_matches(+Pattern, +Text, -Bindings) is semidet.
%
%   Pattern matches the whole of Text, with each stretch or run as short as it can be, from the
%   left.

word_matches(Pattern, Text, Bindings) :-
    string_length(Text, End),
    matched_segments(Pattern, Text, 0, End, Bindings),
    !.

matched_segments([], _, End, End, []).
matched_segments([Name-Shape|Segments], Text, From, End, Bindings0) :-
    segment_end(Shape, Text, From, End, To),
    matched_segments(Segments, Text, To, End, Bindings),
    (   Name == []
    ->  Bindings0 = Bindings
    ;   Length is To - From,
        sub_string(Text, From, Length, _, Piece),
        Bindings0 = [Name-Piece|Bindings]
    ).

segment_end(stretch(After), _, From, End, To) :-
    Earliest is max(From, End - After),
    between(Earliest, End, To).
segment_end(among(Strings), Text, From, _, To) :-
    member(String, Strings),
    sub_string(Text, From, Length, _, String),
    To is From + Length.
segment_end(run(Letters), Text, From, End, To) :-
    (   To = From
    ;   sub_string(Text, From, 1, _, Letter),
        memberchk(Letter, Letters),
        Next is From + 1,
        segment_end(run(Letters), Text, Next, End, To)
    ).
