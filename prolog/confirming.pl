:- module(elvex_confirming,
          [ confirmed_reading/5         % +Judge, +Candidates, +Candidate, -Input, -Texts
          ]).
:- use_module(library(lists), [member/2, nth1/3, nth1/4, select/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(counts, [forest_count/2]).
:- use_module(forest, [grow_forest/5]).
:- use_module(nodes, [forest_root/2]).
:- use_module(pruning, [pruned_tree/2, tree_text/4, with_pruned/5]).
:- use_module(texts, [forest_text/3]).

/** <module> Checking a proposed input by generation, and keeping only the features that matter

A feature is needless if the input still gives the words without it, and no more texts than before.
The number of texts is the input's breadth.

A judge is judge(Module, Symbol, Options, Style, Trials): the options of grow_forest/5, the style
of tags.pl, and a trie of what each input gave. A candidate is candidate(Input, Words, Hints), with
hints as in models.pl.
*/

%!  confirmed_reading(+Judge, +Candidates, +Candidate, -Input, -Texts) is semidet.
%
%   Input generates the candidate's words, spaced and tagged as one of Texts. Fails too if another
%   of the Candidates says the same with fewer features.

confirmed_reading(Judge, Candidates, candidate(Bare, Words, Hints), Input, Texts) :-
    \+ ( member(candidate(Smaller, Words, _), Candidates),
         Smaller \== Bare,
         input_within(Smaller, Bare),
         input_trial(Judge, Smaller, Words, Narrow, _),
         (   Narrow == 1
         ->  true
         ;   \+ ( input_trial(Judge, Bare, Words, Own, _), Own @< Narrow )
         )
       ),
    input_trial(Judge, Bare, Words, Breadth, _),
    useful_hints(Hints, Judge, Bare, Words, Breadth, Useful),
    hinted_input(Useful, Bare, Hinted),
    arg(1, Judge, Module),
    Module:head_attribute(Head),
    findall(Path, feature_path(Bare, Head, Path), Paths),
    needed_features(Paths, Judge, Words, Hinted, Input),
    input_trial(Judge, Input, Words, _, Texts).

feature_path(Value, Head, [Step|Path]) :-
    (   is_dict(Value)
    ->  dict_pairs(Value, _, Pairs),
        member(Step-Inner, Pairs),
        Step \== Head,
        ( Path = [] ; feature_path(Inner, Head, Path) )
    ;   is_list(Value),
        nth1(Step, Value, Inner),
        feature_path(Inner, Head, Path)
    ).

needed_features([], _, _, Input, Input).
needed_features([Path|Paths], Judge, Words, Input0, Input) :-
    (   changed_at(Path, remove, Input0, Fewer),
        input_trial(Judge, Fewer, Words, Breadth, Texts),
        input_trial(Judge, Input0, Words, Before, Texts),
        Breadth @=< Before
    ->  needed_features(Paths, Judge, Words, Fewer, Input)
    ;   needed_features(Paths, Judge, Words, Input0, Input)
    ).

input_within(Smaller, Larger) :-
    (   is_dict(Smaller)
    ->  is_dict(Larger),
        \+ ( get_dict(Name, Smaller, Value),
             \+ ( get_dict(Name, Larger, Other), input_within(Value, Other) )
           )
    ;   Smaller = [Item|Items]
    ->  Larger = [Other|Others],
        (   input_within(Item, Other),
            input_within(Items, Others)
        ->  true
        ;   input_within(Smaller, Others)
        )
    ;   Smaller == []
    ->  is_list(Larger)
    ;   Smaller == Larger
    ).

useful_hints(Hints, Judge, Bare, Words, Breadth, Useful) :-
    Hinted = hinted(Judge, Bare, Words),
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

hinted_breadth(hinted(Judge, Bare, Words), Hints, Breadth) :-
    hinted_input(Hints, Bare, Input),
    input_trial(Judge, Input, Words, Breadth, _).

hinted_input([], Input, Input).
hinted_input([Path-Value|Hints], Input0, Input) :-
    changed_at(Path, put(Value), Input0, Input1),
    hinted_input(Hints, Input1, Input).

changed_at([Step|Path], Change, Whole0, Whole) :-
    (   Path == []
    ->  (   Change = put(Value)
        ->  put_dict(Step, Whole0, Value, Whole)
        ;   del_dict(Step, Whole0, _, Whole)
        )
    ;   integer(Step)
    ->  nth1(Step, Whole0, Item0, Others),
        changed_at(Path, Change, Item0, Item),
        nth1(Step, Whole, Item, Others)
    ;   get_dict(Step, Whole0, Inner0),
        changed_at(Path, Change, Inner0, Inner),
        put_dict(Step, Whole0, Inner, Whole)
    ).

%   An input that the grammar takes for a mistake is no reading. One that reaches a limit might be,
%   so the error is kept under the key `limit`.

input_trial(Judge, Input, Words, Breadth, Texts) :-
    arg(5, Judge, Trials),
    (   trie_lookup(Trials, Input-Words, Known)
    ->  true
    ;   (   catch(generated_words(Judge, Input, Words, Known), elvex2pl(Kind, Where, Message),
                  failed_trial(Trials, elvex2pl(Kind, Where, Message)))
        ->  true
        ;   Known = no
        ),
        trie_insert(Trials, Input-Words, Known)
    ),
    Known = gives(Breadth, Texts).

failed_trial(Trials, Error) :-
    Error = elvex2pl(limit(Name), _, _),
    (   memberchk(Name, [seconds, memory])
    ->  throw(Error)
    ;   \+ trie_lookup(Trials, limit, _),
        trie_insert(Trials, limit, Error),
        fail
    ).

generated_words(judge(Module, Symbol, Options, Style, _), Input, Words, gives(Breadth, Texts)) :-
    grow_forest(Module, Symbol, []-Input, Options, Forest),
    forest_root(Forest, Root),
    compound_name_arguments(Tape, words, Words),
    findall(Text,
            with_pruned(Forest, Root, words(Tape, closed), Pruned,
                        ( limit(8, pruned_tree(Pruned, Tree)),
                          tree_text(Tree, Forest, Style, Text)
                        )),
            Repeated),
    sort(Repeated, Texts),
    Texts \== [],
    forest_breadth(Forest, Breadth).

%   In the standard order, which puts many(_) above any number and `endless` above any count.

forest_breadth(Forest, Breadth) :-
    catch(forest_count(Forest, Count), elvex2pl(limit(infinite), _, _), Count = endless),
    (   Count == 1
    ->  Breadth = 1
    ;   findall(x, limit(65, forest_text(Forest, [], _)), Texts),
        length(Texts, Distinct),
        Distinct < 65
    ->  Breadth = Distinct
    ;   Breadth = many(Count)
    ).
