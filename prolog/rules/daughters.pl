:- encoding(utf8).
:- module(elvex_daughters,
          [ phrase_child//3,            % +Position, +Symbol, +Down
            phrase_child//4,            % +Position, +Symbol, +Down, -Syn
            word_child//3,              % +Position, +Category, +Down
            word_child//4,              % +Position, +Category, +Down, -Syn
            filled_child//4,            % +Position, +Category, +Down, +Variables
            filled_child//5,            % +Position, +Category, +Down, +Variables, -Syn
            shared_rest//2              % +Nonterminal, -Syn
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/records').
:- use_module('../values/feature_structures', [without_any/2]).
:- use_module('../generator/generate', [answered_call/5, unshared_call/5]).
:- use_module('../lexicon/lookup', [fitting_word/6]).
:- use_module('../core/run_state', [current_run/1, run_setting/1]).
:- use_module('../values/open_variables').
:- use_module('../values/filled_strings', [filled_strings/4]).

/** <module> The nonterminals by which a compiled rule generates its children

Each describes one item, Position-Node, so a rule may generate its children in any order: the
positions put them back as written. With a Syn argument there is one solution for each distinct
`⇓`. Without it there is at most one, whose node stands for them all.
*/

%!  phrase_child(+Position, +Symbol, +Down)// is semidet.
%!  phrase_child(+Position, +Symbol, +Down, -Syn)// is nondet.

phrase_child(Position, Symbol, Down) -->
    { phrase_results(Symbol, Down, Node, Results),
      Results \== none
    },
    [Position-Node].

phrase_child(Position, Symbol, Down, Syn) -->
    { phrase_results(Symbol, Down, Id, Results),
      one_result(Results, Id, Syn, Node)
    },
    [Position-Node].

phrase_results(Symbol, Given, Id, Results) :-
    is_dict(Given),
    b_getval(elvex_frame, frame{names:Known}),
    (   Known \== [],
        run_setting(input_fills_forms)
    ->  b_getval(elvex_frame, frame{run:run{module:Module}, rule:Rule}),
        Module:rule_info(Rule, _, _, _, Where),
        filled_strings(Given, Known, Where, Down)
    ;   Down = Given
    ),
    term_hash(Symbol-Down, Hash0),
    (   nonvar(Hash0)
    ->  Hash = Hash0,
        Named = []-Down
    ;   without_any(Down, Specified),
        with_names(Specified, Named),
        call_hash(Symbol-Specified, Hash)
    ),
    answered_call(Hash, phrase(Symbol), Named, Id, Results).

call_hash(Call, Hash) :-
    term_hash(Call, Hash0),
    (   nonvar(Hash0)
    ->  Hash = Hash0
    ;   variant_hash(Call, Hash)
    ).

one_result(one(Named, _), Node, Syn, Node) :-
    (   Named = []-Syn
    ->  true
    ;   adopt_names(Named, Syn)
    ).
one_result(parts(Pairs), _, Syn, Node) :-
    member(Named-Node, Pairs),
    adopt_names(Named, Syn).

%!  word_child(+Position, +Category, +Down)// is nondet.
%!  word_child(+Position, +Category, +Down, -Syn)// is nondet.
%
%   An entry may bind open variables of Down. Each entry is then a solution of its own.

word_child(Position, Category, Down) -->
    filled_child(Position, Category, Down, none).

word_child(Position, Category, Down, Syn) -->
    filled_child(Position, Category, Down, none, Syn).

%!  filled_child(+Position, +Category, +Down, +Variables)// is nondet.
%!  filled_child(+Position, +Category, +Down, +Variables, -Syn)// is nondet.
%
%   A word whose text may have placeholders. Variables lists the rule's Name-Value.

filled_child(Position, Category, Down, Variables) -->
    { word_results(Category, Down, Variables, Node, Results),
      Results \== none
    },
    [Position-Node].

filled_child(Position, Category, Down, Variables, Syn) -->
    { word_results(Category, Down, Variables, Id, Results),
      one_result(Results, Id, Syn, Node)
    },
    [Position-Node].

word_results(Category, Down, Variables, Id, Results) :-
    is_dict(Down),
    term_hash(Category-Down, Hash),
    (   nonvar(Hash),
        Variables == none
    ->  answered_call(Hash, word(Category), []-Down, Id, Results)
    ;   (   var(Hash),
            run_setting(words_share_variables)
        ->  without_any(Down, Request)
        ;   Request = Down
        ),
        with_names(Request, Named),
        Named = Names-_,
        (   Names == [],
            Variables == none
        ->  call_hash(Category-Request, OpenHash),
            answered_call(OpenHash, word(Category), Named, Id, Results)
        ;   word_solutions(Names, Category, Request, Variables, Solutions),
            with_names(Request, Bound),
            unshared_call(word(Category), Bound, Solutions, Id, Results)
        )
    ).

word_solutions(Names, Category, Request, Variables, Solutions) :-
    current_run(Run),
    visible_variables(Variables, Names, Bindings),
    (   Names == []
    ->  findall(Syn-Word, fitting_word(Run, Category, Request, Bindings, Syn, Word), Solutions)
    ;   fitting_word(Run, Category, Request, Bindings, Own-Structure, Word),
        record_bindings(Names),
        with_names(Structure, Shared-_),
        append(Shared, Own, All),
        Solutions = [(All-Structure)-Word]
    ).

visible_variables(Variables, Requested, Bindings) :-
    (   Variables == none
    ->  Bindings = none
    ;   open_names(Known),
        append(Requested, Known, Open),
        append(Variables, Open, Bindings)
    ).

%!  shared_rest(+Nonterminal, -Syn)// is nondet.
%
%   Finishes the current rule with Nonterminal, memoised on its arguments. This keeps a rule of
%   many optional terms from listing their combinations.

shared_rest(Nonterminal, Syn, Items, End) :-
    b_getval(elvex_frame, frame{run:Run, names:Names, symbol:Symbol, rule:Rule}),
    (   Names == []
    ->  call_hash(Nonterminal, Hash),
        answered_call(Hash, rest(Symbol, Rule, Nonterminal), [], Id, Results),
        one_result(Results, Id, Syn, Node),
        Items = [rest-Node|End]
    ;   Run = run{module:Module},
        call(Module:Nonterminal, Syn, Items, End)
    ).
