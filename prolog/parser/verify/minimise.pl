:- module(elvex_minimise,
          [ signed_rivals/2,            % +Candidates, -Signed
            confirmed_reading/6         % +Verifier, +Rivals, +Setting, +Candidate, -Input, -Texts
          ]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../core/records').
:- use_module(input_templates).
:- use_module(regenerate, [input_trial/5]).
:- use_module(synonym_classes, [class_template/3]).
:- set_prolog_flag(optimise, true).

/** <module> Checking a proposed input by generation, and keeping only the features that matter

A feature is needless if the input still gives the words without it, and no more texts than before.

Verifier is the record of regenerate.pl. A candidate is candidate(Template, Words, Hints, Sought),
with a template of input_templates.pl and the hints of minimal_models.pl.

Trying each feature costs a generation, which the search can often spare. In rivals(Candidates,
Size), any input of fewer than Size features that gives the words includes one of Candidates. So if
the input without a feature includes none of them, that feature is needed. Sought says how far this
can be trusted:

  - `wholly`;
  - `partly`, if the search left out silent phrases of the candidate's rules. Each feature that is
    no structure is then tried anyway;
  - `loosely`, if a word has a `$name`, which even a missing value fills. All are tried.
*/

%!  signed_rivals(+Candidates, -Signed) is det.
%
%   Signed has a Signature-Candidate for each, as rivals/2 holds them.

signed_rivals([], []).
signed_rivals([Candidate|Candidates], [Signature-Candidate|Signed]) :-
    Candidate = candidate(Template, _, _, _),
    template_signature(Template, Signature),
    signed_rivals(Candidates, Signed).

%!  confirmed_reading(+Verifier, +Rivals, +Setting, +Candidate, -Input, -Texts) is nondet.
%
%   Input generates the candidate's words, spaced and tagged as one of Texts, and no rival says the
%   same with fewer features. Setting is as in synonym_classes.pl.

confirmed_reading(Verifier, rivals(Candidates, Size), Setting, Candidate, Input, Texts) :-
    Candidate = candidate(Template, Words, Hints, Sought),
    changed_input(Hints, Template, Fullest),
    template_signature(Fullest, Signature),
    other_templates(Candidates, Signature, Words, Template, Others),
    findall(Other, ( member(Other, Others), input_within(exact, Other, Template, _) ), Smaller),
    class_template(Setting, Template, Classes),
    once(chosen_synonyms(Classes, Bare)),
    \+ ( member(Other, Smaller), better_rival(Verifier, Other, Bare, Words) ),
    best_changes(Verifier, rivals(Others, Size, Sought), Bare, Words, Hints, Changes),
    changed_input(Changes, Bare, Tried),
    input_trial(Verifier, Tried, Words, _, Texts),
    changed_input(Changes, Classes, Confirmed),
    chosen_synonyms(Confirmed, Input).

other_templates([], _, _, _, []).
other_templates([Bits-candidate(Other, Own, _, _)|Rivals], Signature, Words, Template, Others) :-
    (   Bits /\ Signature =:= Bits,
        Own == Words,
        Other \== Template
    ->  Others = [Other|More]
    ;   Others = More
    ),
    other_templates(Rivals, Signature, Words, Template, More).

better_rival(Verifier, Template, Bare, Words) :-
    input_within(exact, Template, Bare, Smaller),
    Smaller \== Bare,
    input_trial(Verifier, Smaller, Words, Narrow, _),
    (   Narrow == 1
    ->  true
    ;   \+ ( input_trial(Verifier, Bare, Words, Own, _), Own @< Narrow )
    ).

best_changes(Verifier, Rivals, Bare, Words, Hints, Changes) :-
    input_trial(Verifier, Bare, Words, Breadth, _),
    useful_hints(Hints, Verifier, Bare, Words, Breadth, Useful),
    changed_input(Useful, Bare, Hinted),
    Verifier = verifier{module:Module},
    Module:head_attribute(Head),
    findall(Path, feature_path(Bare, Head, Path), Paths),
    needless_features(Paths, Verifier, Rivals, Words, Hinted, Removals),
    append(Useful, Removals, Changes).

needless_features([], _, _, _, _, []).
needless_features([Path|Paths], Verifier, Rivals, Words, Input, Removals) :-
    (   changed_input([Path-remove], Input, Fewer),
        may_give_words(Rivals, Path, Input, Fewer),
        input_trial(Verifier, Fewer, Words, Breadth, Texts),
        input_trial(Verifier, Input, Words, Before, Texts),
        Breadth @=< Before
    ->  Removals = [Path-remove|More],
        needless_features(Paths, Verifier, Rivals, Words, Fewer, More)
    ;   needless_features(Paths, Verifier, Rivals, Words, Input, Removals)
    ).

may_give_words(rivals(Templates, Most, Sought), Path, Input, Fewer) :-
    (   Sought == loosely
    ->  true
    ;   Sought == partly,
        path_value(Path, Input, Value),
        \+ ( sub_term(Inner, Value), is_dict(Inner) )
    ->  true
    ;   input_cost(Fewer, [], _, Size),
        Size >= Most
    ->  true
    ;   member(Template, Templates),
        input_within(any, Template, Fewer, _)
    ->  true
    ).

useful_hints(Hints, Verifier, Bare, Words, Breadth, Useful) :-
    Hinted = hinted(Verifier, Bare, Words),
    (   ( Breadth == 1 ; Hints == [] )
    ->  Useful = []
    ;   (   hinted_breadth(Hinted, Hints, Least)
        ->  Fitting = Hints
        ;   fitting_hints(Hints, Hinted, [], Fitting, Breadth, Least)
        ),
        (   Least @< Breadth
        ->  findall(Depth-Hint, ( member(Hint, Fitting), Hint = Path-_, length(Path, Depth) ),
                    Keyed),
            sort(0, @>, Keyed, Sorted),
            findall(Hint, member(_-Hint, Sorted), Deepest),
            needed_hints(Deepest, Hinted, Least, Fitting, Useful)
        ;   Useful = []
        )
    ).

fitting_hints([], _, Fitting, Fitting, Breadth, Breadth).
fitting_hints([Hint|Hints], Hinted, Kept, Fitting, Breadth0, Breadth) :-
    (   hinted_breadth(Hinted, [Hint|Kept], Less),
        Less @< Breadth0
    ->  fitting_hints(Hints, Hinted, [Hint|Kept], Fitting, Less, Breadth)
    ;   fitting_hints(Hints, Hinted, Kept, Fitting, Breadth0, Breadth)
    ).

needed_hints([], _, _, Useful, Useful).
needed_hints([Hint|Hints], Hinted, Least, Kept, Useful) :-
    (   select(Hint, Kept, Fewer),
        hinted_breadth(Hinted, Fewer, Breadth),
        Breadth @=< Least
    ->  needed_hints(Hints, Hinted, Least, Fewer, Useful)
    ;   needed_hints(Hints, Hinted, Least, Kept, Useful)
    ).

hinted_breadth(hinted(Verifier, Bare, Words), Hints, Breadth) :-
    changed_input(Hints, Bare, Input),
    input_trial(Verifier, Input, Words, Breadth, _).
