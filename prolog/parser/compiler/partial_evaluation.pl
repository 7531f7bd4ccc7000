:- module(elvex_partial_evaluation,
          [ inherited_node/2,           % -Structure, -Node
            call_node/3,                % +Name, +Arguments, -Node
            if_node/5,                  % +Kind, +Condition, +Then, +Else, -Node
            and_node/3,                 % +Left, +Right, -Node
            not_node/2,                 % +Truth, -Node
            given_node/4,               % +Node, +Condition, +Bit, -Simpler
            among_node/5,               % +Value, +IfMissing, +IfNil, +Constants, -Node
            nil_default_node/2,         % +Value, -Node
            blank_default_node/3,       % +Structure, +Name, -Node
            blanks_node/4,              % +Hiding, +Noticed, +Structure, -Node
            feature_node/3,             % +Value, +Name, -Node
            without_node/3,             % +Value, +Names, -Node
            empty_node/3,               % +Value, +Missing, -Node
            structure_node/3,           % +Pairs, +Rest, -Node
            branch_steps//3,            % +Condition, +Then, +Else
            required_steps//3           % +Path, +Truth, +Bit
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../core/records').
:- use_module(dataflow).
:- use_module('../constraints/symbolic_values', [value_among/5]).
:- use_module('../constraints/thresholds').

/** <module> The operations of symbolic_values.pl and circuit.pl, as nodes of dataflow.pl

An operand is a node or a constant. What the operands decide already is folded away, and the code
for the rest tests for plain constants before it calls the general predicate.
*/

%!  inherited_node(-Structure, -Node) is det.
%
%   Node is the flat Structure that a rule is given.

inherited_node(Structure, Node) :-
    Structure = fs(Dict, Base, Under),
    shared_node(inherited(Dict, Base), [Node = fs(Dict, Base, Under)], Node).

%!  call_node(+Name, +Arguments, -Node) is det.
%
%   Node is the further argument of a predicate.

call_node(Name, Arguments, Node) :-
    append(Arguments, [Node], All),
    Goal =.. [Name|All],
    shared_node(call(Name, Arguments), [Goal], Node).

%!  if_node(+Kind, +Condition, +Then, +Else, -Node) is det.
%
%   Kind is `truth` or `value`.

if_node(Kind, Condition, Then0, Else0, Node) :-
    (   integer(Condition)
    ->  ( Condition == 1 -> Node = Then0 ; Node = Else0 )
    ;   node_definition(Condition, not(Opposite))
    ->  if_node(Kind, Opposite, Else0, Then0, Node)
    ;   given_node(Then0, Condition, 1, Then),
        given_node(Else0, Condition, 0, Else),
        (   Then == Else
        ->  Node = Then
        ;   Kind == truth,
            integer(Then),
            integer(Else)
        ->  ( Then == 1 -> Node = Condition ; not_node(Condition, Node) )
        ;   Kind == truth,
            opposite_at_hand(Then, IfSo),
            opposite_at_hand(Else, IfNot)
        ->  if_node(truth, Condition, IfSo, IfNot, Opposite),
            not_node(Opposite, Node)
        ;   one_feature_less(Then, Else, Name)
        ->  call_node(value_without_if, [Condition, Else, Name], Node)
        ;   bit_node(Condition, Bit),
            (   Kind == truth
            ->  Both = truth_if(Condition, Then, Else, Node)
            ;   Both = value_if(Condition, Then, Else, Node)
            ),
            shared_node(if(Condition, Then, Else),
                        [ needs(Bit-Condition),
                          unless(Bit == 0, _, [needs(Then)]),
                          unless(Bit == 1, _, [needs(Else)]),
                          bare(( Bit == 1 -> Node = Then ; Bit == 0 -> Node = Else ; Both ))
                        ],
                        Node)
        )
    ).

one_feature_less(Fewer, Value, Name) :-
    node_definition(Fewer, without(Whole, Names)),
    (   Whole == Value
    ->  Names = [Name]
    ;   node_definition(Value, without(Same, Earlier)),
        Same == Whole,
        append(Earlier, [Name], Names)
    ).

opposite_at_hand(Truth, Opposite) :-
    ( integer(Truth) -> Opposite is 1 - Truth ; node_definition(Truth, not(Opposite)) ).

bit_node(Truth, Bit) :-
    (   node_definition(Truth, call(daughter_present, _))
    ->  Bit = Truth
    ;   shared_node(bit(Truth), [( Truth = truth{bit:Bit} -> true ; Bit = Truth )], Bit)
    ).

%!  and_node(+Left, +Right, -Node) is det.
%!  not_node(+Truth, -Node) is det.

and_node(Left, Right, Node) :-
    if_node(truth, Left, Right, 0, Node).

not_node(Truth, Node) :-
    (   opposite_at_hand(Truth, Opposite)
    ->  Node = Opposite
    ;   shared_node(not(Truth),
                    [ (   Truth = truth(Bit, Other, Gate) -> Node = truth(Other, Bit, Gate)
                      ;   Truth == 0 -> Node = 1
                      ;   Node = 0
                      )
                    ],
                    Node)
    ).

%!  given_node(+Node, +Condition, +Bit, -Simpler) is det.
%
%   Simpler is Node where Condition, which is no negation, is Bit.

given_node(Node, Condition, Bit, Simpler) :-
    (   Node == Condition
    ->  Simpler = Bit
    ;   node_definition(Node, not(Opposite))
    ->  given_node(Opposite, Condition, Bit, Given),
        ( Given == Opposite -> Simpler = Node ; not_node(Given, Simpler) )
    ;   node_definition(Node, if(Own, Then, Else)),
        Own == Condition
    ->  ( Bit == 1 -> Simpler = Then ; Simpler = Else )
    ;   Simpler = Node
    ).

%!  among_node(+Value, +IfMissing, +IfNil, +Constants, -Node) is det.

among_node(Value, IfMissing, IfNil, Constants, Node) :-
    (   nonvar(Value)
    ->  value_among(Value, IfMissing, IfNil, Constants, Node)
    ;   structure_for_sure(Value)
    ->  ( memberchk('$struct', Constants) -> Node = 1 ; Node = 0 )
    ;   (   node_definition(Value, nil_default(Given))
        ;   node_definition(Value, blank_default(Given, _)),
            IfMissing == IfNil
        )
    ->  among_node(Given, IfNil, IfNil, Constants, Node)
    ;   node_definition(Value, if(Condition, Then, Else)),
        ( nonvar(Then) ; structure_for_sure(Then) )
    ->  among_node(Then, IfMissing, IfNil, Constants, IfSo),
        among_node(Else, IfMissing, IfNil, Constants, IfNot),
        if_node(truth, Condition, IfSo, IfNot, Node)
    ;   constant_test(Value, IfMissing, IfNil, Constants, Test),
        structure_test(Value, Constants, Structure, IfStructure),
        shared_node(among(Value, IfMissing, IfNil, Constants),
                    [ (   atomic(Value)
                      ->  ( Test -> Node = 1 ; Node = 0 )
                      ;   Structure
                      ->  Node = IfStructure
                      ;   value_among(Value, IfMissing, IfNil, Constants, Node)
                      )
                    ],
                    Node)
    ).

structure_for_sure(Value) :-
    node_definition(Value, Definition),
    memberchk(Definition, [inherited(_, _), without(_, _), structure(_, _), blanks(_, _, _)]),
    !.

constant_test(Value, IfMissing, IfNil, Constants, Test) :-
    findall(Constant,
            (   IfMissing == 1, Constant = '$none'
            ;   IfNil == 1, Constant = 'NIL'
            ;   member(Constant, Constants), Constant \== '$struct', Constant \== '$cons'
            ),
            Fitting),
    any_constant(Fitting, Value, Test).

%   Test passes for a value that is a structure by now, whose answer is Bit.

structure_test(Value, Constants, Test, Bit) :-
    Test = (   Value = fs(_, _, _)
           ;   Value = unknown{domain:in(['$struct']), missing:truth{bit:Absent}}, Absent == 0
           ),
    ( memberchk('$struct', Constants) -> Bit = 1 ; Bit = 0 ).

any_constant([], _, fail).
any_constant([Constant|Constants], Value, Test) :-
    (   Constants == []
    ->  Test = (Value == Constant)
    ;   Test = (Value == Constant ; Others),
        any_constant(Constants, Value, Others)
    ).

%!  nil_default_node(+Value, -Node) is det.
%
%   Node is NIL where Value is missing.

nil_default_node(Value, Node) :-
    shared_node(nil_default(Value),
                [ (   Value == '$none' -> Node = 'NIL'
                  ;   ( atomic(Value) ; Value = fs(_, _, _) ) -> Node = Value
                  ;   value_else(Value, 'NIL', Node)
                  )
                ],
                Node).

%!  blank_default_node(+Structure, +Name, -Node) is det.
%
%   Node is the feature Name, and NIL where that is missing but no blank.

blank_default_node(Structure, Name, Node) :-
    feature_node(Structure, Name, Value),
    shared_node(blank_default(Value, Structure),
                [ (   ( atomic(Value) -> Value \== '$none' ; Value = fs(_, _, _) )
                  ->  Node = Value
                  ;   feature_or_nil(Structure, Name, Value, Node)
                  )
                ],
                Node).

%!  blanks_node(+Hiding, +Noticed, +Structure, -Node) is det.
%
%   As with_blanks/4. A name that was just taken from the rest hides nothing.

blanks_node(Hiding, Noticed, Structure, Node) :-
    (   node_definition(Structure, structure(_, Rest)),
        node_definition(Rest, without(_, Taken))
    ->  pairs_not_named(Hiding, Taken, Doubtful)
    ;   Doubtful = Hiding
    ),
    (   Doubtful-Noticed == []-[]
    ->  Node = Structure
    ;   shared_node(blanks(Doubtful, Noticed, Structure),
                    [with_blanks(Doubtful, Noticed, Structure, Node)], Node)
    ).

%!  feature_node(+Value, +Name, -Node) is det.

feature_node(Value, Name, Node) :-
    (   (   node_definition(Value, nil_default(Whole))
        ;   node_definition(Value, blank_default(Whole, _))
        ;   node_definition(Value, without(Whole, Names)),
            \+ memberchk(Name, Names)
        )
    ->  feature_node(Whole, Name, Node)
    ;   node_definition(Value, inherited(Dict, Base))
    ->  shared_node(feature(Name),
                    [ (   get_dict(Name, Dict, Node) -> true
                      ;   Base == '$none' -> Node = '$none'
                      ;   Base = unknown{} -> unknown_part(Base, '$struct', Name, Node)
                      ;   value_feature(Base, Name, Node)
                      )
                    ],
                    Node)
    ;   shared_node(call(value_feature, [Value, Name]),
                    [ (   Value = fs(Dict, Base, _)
                      ->  (   get_dict(Name, Dict, Node) -> true
                          ;   Base == '$none' -> Node = '$none'
                          ;   value_feature(Base, Name, Node)
                          )
                      ;   Value = unknown{}
                      ->  unknown_part(Value, '$struct', Name, Node)
                      ;   Value == '$none'
                      ->  Node = Value
                      ;   value_feature(Value, Name, Node)
                      )
                    ],
                    Node)
    ).

%!  without_node(+Value, +Names, -Node) is det.

without_node(Value, Names, Node) :-
    (   node_definition(Value, without(Whole, Earlier)),
        \+ ( member(Name, Names), memberchk(Name, Earlier) )
    ->  append(Earlier, Names, All),
        without_node(Whole, All, Node)
    ;   names_mask(Names, Mask),
        shared_node(without(Value, Names),
                    [ (   Value = unknown{}
                      ->  Node = fs(Mask, Value, '$none')
                      ;   value_without(Value, Mask, Node)
                      )
                    ],
                    Node)
    ).

names_mask(Names, Mask) :-
    findall(Name-'$none', member(Name, Names), Pairs),
    dict_pairs(Mask, fs, Pairs).

%!  empty_node(+Value, +Missing, -Node) is det.

empty_node(Value, Missing, Node) :-
    (   node_definition(Value, without(Whole, Names))
    ->  names_mask(Names, Mask),
        call_node(rest_empty, [Whole, Mask], Node)
    ;   call_node(value_empty, [Value, Missing], Node)
    ).

%!  structure_node(+Pairs, +Rest, -Node) is det.

structure_node(Pairs, Rest, Node) :-
    dict_pairs(Dict, fs, Pairs),
    (   Rest == '$none'
    ->  Goal = (Node = fs(Dict, '$none', '$none'))
    ;   ( node_definition(Rest, without(_, Taken)) -> true ; Taken = [] ),
        pairs_not_named(Pairs, Taken, Doubtful),
        Goal = value_extended(Dict, Doubtful, Rest, Node)
    ),
    shared_node(structure(Pairs, Rest), [Goal], Node).

pairs_not_named([], _, []).
pairs_not_named([Name-Value|Pairs], Names, Others) :-
    ( memberchk(Name, Names) -> Others = More ; Others = [Name-Value|More] ),
    pairs_not_named(Pairs, Names, More).

%!  branch_steps(+Condition, +Then, +Else)// is det.
%
%   Each list of steps runs unless Condition, which is no negation, is known to rule it out.

branch_steps(Condition, Then, Else) -->
    { bit_node(Condition, Bit) },
    ( { Then == [] } -> [] ; [unless(Bit == 0, _, Then)] ),
    ( { Else == [] } -> [] ; [unless(Bit == 1, _, Else)] ).

%!  required_steps(+Path, +Truth, +Bit)// is det.
%
%   Truth is Bit wherever the truth Path holds. No gate is made for a test that can be imposed.

required_steps(Path, Truth, Bit) -->
    { threshold(shared_test_depth, Depth) },
    imposed_steps(Path, Truth, Bit, Depth).

%   Two branches may share a test, which is written for each: Depth bounds that doubling.

imposed_steps(Path, Truth, Bit, Depth) -->
    (   { Truth == Bit ; Path == 0 }
    ->  []
    ;   { integer(Truth) }
    ->  ( { Path == 1 } -> [fail] ; [set_truth(Path, 0)] )
    ;   { node_definition(Truth, not(Opposite)) }
    ->  { Other is 1 - Bit },
        imposed_steps(Path, Opposite, Other, Depth)
    ;   { node_definition(Truth, if(Condition, Then, Else)),
          ( integer(Then) -> Left = Depth ; integer(Else) -> Left = Depth ; succ(Left, Depth) )
        }
    ->  imposed_branches(Path, Condition, Then, Else, Bit, Left)
    ;   { node_definition(Truth, among(Value, IfMissing, IfNil, Constants)) }
    ->  { constant_test(Value, IfMissing, IfNil, Constants, Test),
          (   Path == 1
          ->  Failing = fail,
              General = impose_among(Value, IfMissing, IfNil, Constants, Bit)
          ;   Failing = set_truth(Path, 0),
              General = require_among(Path, Value, IfMissing, IfNil, Constants, Bit)
          ),
          ( Bit == 1 -> Plain = (Test -> true ; Failing) ; Plain = (Test -> Failing ; true) ),
          structure_test(Value, Constants, Structure, IfStructure),
          ( IfStructure == Bit -> Decided = true ; Decided = Failing )
        },
        [( atomic(Value) -> Plain ; Structure -> Decided ; General )]
    ;   { Path == 1 }
    ->  [( Truth == Bit -> true ; set_truth(Truth, Bit) )]
    ;   [( Truth == Bit -> true ; require_truth(Path, Truth, Bit) )]
    ).

imposed_branches(Path, Condition, Then, Else, Bit, Depth) -->
    (   { integer(Then), Then \== Bit }
    ->  imposed_steps(Path, Condition, 0, Depth),
        imposed_steps(Path, Else, Bit, Depth)
    ;   { integer(Else), Else \== Bit }
    ->  imposed_steps(Path, Condition, 1, Depth),
        imposed_steps(Path, Then, Bit, Depth)
    ;   { and_node(Path, Condition, IfSo),
          imposed_steps(IfSo, Then, Bit, Depth, Thens, []),
          if_node(truth, Condition, 0, Path, IfNot),
          imposed_steps(IfNot, Else, Bit, Depth, Elses, [])
        },
        branch_steps(Condition, Thens, Elses)
    ).
