:- module(elvex_input_templates,
          [ chosen_synonyms/2,          % +Template, -Input
            mapped_choices/3,           % :Goal, +Template, -Mapped
            template_signature/2,       % +Template, -Signature
            input_within/4,             % +Made, +Template, +Larger, -Smaller
            feature_path/3,             % +Input, +Head, -Path
            path_value/3,               % +Path, +Input, -Value
            changed_input/3,            % +Changes, +Input, -Changed
            input_cost/4                % +Input, +Names, -Named, -Size
          ]).
:- use_module(library(lists), [member/2, nth1/3, nth1/4]).
:- set_prolog_flag(optimise, true).

/** <module> Comparing and editing the inputs that parsing proposes

An input is a value of feature_structures.pl. A template may also have one_of(Constants) for a
value, and so stands for several inputs. A path is a list of attributes and of positions in lists,
from 1.
*/

:- meta_predicate mapped_choices(2, +, -).

%!  chosen_synonyms(+Template, -Input) is multi.

chosen_synonyms(Template, Input) :-
    mapped_choices(chosen_synonym, Template, Input).

chosen_synonym(Constants, Constant) :-
    member(Constant, Constants).

%!  mapped_choices(:Goal, +Template, -Mapped) is nondet.
%
%   Mapped has, for each one_of(Constants) of Template, the Value of call(Goal, Constants, Value).

mapped_choices(Goal, Template, Mapped) :-
    (   ( atomic(Template) ; Template = set(_) )
    ->  Mapped = Template
    ;   Template = one_of(Constants)
    ->  call(Goal, Constants, Mapped)
    ;   is_dict(Template)
    ->  dict_pairs(Template, Tag, Pairs),
        mapped_choices(Goal, Pairs, Chosen),
        dict_pairs(Mapped, Tag, Chosen)
    ;   Template = Name-Value
    ->  mapped_choices(Goal, Value, Chosen),
        Mapped = Name-Chosen
    ;   Template = [First|Others],
        mapped_choices(Goal, First, Item),
        mapped_choices(Goal, Others, Items),
        Mapped = [Item|Items]
    ).

%!  template_signature(+Template, -Signature) is det.
%
%   Signature has a bit for each path of attributes, as a Bloom filter does. A template can be
%   within another only if its bits are.

template_signature(Template, Signature) :-
    paths_signature(Template, 0, 0, Signature).

paths_signature(Value, Path, Signature0, Signature) :-
    (   is_dict(Value)
    ->  dict_pairs(Value, _, Pairs),
        paths_signature(Pairs, Path, Signature0, Signature)
    ;   Value = [Item|Items]
    ->  paths_signature(Item, Path, Signature0, Signature1),
        paths_signature(Items, Path, Signature1, Signature)
    ;   Value = Name-Inner
    ->  term_hash(Path-Name, Longer),
        Signature1 is Signature0 \/ 1 << (Longer mod 56),
        paths_signature(Inner, Longer, Signature1, Signature)
    ;   Signature = Signature0
    ).

%!  input_within(+Made, +Template, +Larger, -Smaller) is semidet.
%
%   Smaller is an input of Template that has nothing but what Larger has. If Made is `any`, a value
%   that minimal_models.pl may have made up is taken to fit any other.

input_within(Made, Template, Larger, Smaller) :-
    (   is_dict(Template)
    ->  is_dict(Larger),
        dict_pairs(Template, Tag, Pairs),
        features_within(Pairs, Made, Larger, Kept),
        dict_pairs(Smaller, Tag, Kept)
    ;   Template = [Item|Items]
    ->  Larger = [Other|Others],
        (   input_within(Made, Item, Other, First),
            input_within(Made, Items, Others, Later)
        ->  Smaller = [First|Later]
        ;   input_within(Made, Template, Others, Smaller)
        )
    ;   Template = one_of(Constants)
    ->  (   Larger = one_of(Others)
        ->  once(( member(Smaller, Others), memberchk(Smaller, Constants) ))
        ;   memberchk(Larger, Constants),
            Smaller = Larger
        )
    ;   Smaller = Template,
        (   Template == [] -> is_list(Larger)
        ;   Template == Larger -> true
        ;   Larger = one_of(Others) -> memberchk(Template, Others)
        ;   Made == any, ( Template == yes -> true ; number(Template) )
        )
    ).

features_within([], _, _, []).
features_within([Name-Template|Pairs], Made, Larger, [Name-Smaller|Kept]) :-
    get_dict(Name, Larger, Other),
    input_within(Made, Template, Other, Smaller),
    features_within(Pairs, Made, Larger, Kept).

%!  feature_path(+Input, +Head, -Path) is nondet.
%
%   Path leads to a feature of Input that is not the attribute Head.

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

%!  path_value(+Path, +Input, -Value) is semidet.

path_value([], Value, Value).
path_value([Step|Path], Whole, Value) :-
    ( integer(Step) -> nth1(Step, Whole, Inner) ; get_dict(Step, Whole, Inner) ),
    path_value(Path, Inner, Value).

%!  changed_input(+Changes, +Input, -Changed) is semidet.
%
%   A change is Path-put(Value) or Path-remove.

changed_input([], Input, Input).
changed_input([Path-Change|Changes], Input0, Input) :-
    changed_at(Path, Change, Input0, Input1),
    changed_input(Changes, Input1, Input).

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

%!  input_cost(+Input, +Names, -Named, -Size) is det.
%
%   Input has Size features, and Named of them have one of these Names.

input_cost(Input, Names, Named, Size) :-
    counted_features(Input, Names, 0-0, Named-Size).

counted_features(Value, Names, Cost0, Cost) :-
    (   is_dict(Value)
    ->  dict_pairs(Value, _, Pairs),
        counted_features(Pairs, Names, Cost0, Cost)
    ;   Value = [Item|Items]
    ->  counted_features(Item, Names, Cost0, Cost1),
        counted_features(Items, Names, Cost1, Cost)
    ;   Value = Name-Inner
    ->  Cost0 = Named0-Size0,
        ( memberchk(Name, Names) -> Named is Named0 + 1 ; Named = Named0 ),
        Size is Size0 + 1,
        counted_features(Inner, Names, Named-Size, Cost)
    ;   Cost = Cost0
    ).
