:- encoding(utf8).
:- module(elvex_trace_log,
          [ probed_search/6,            % +Module, +Symbol, +Named, +Options, +Most, -Log
            probe/2,                    % +Event, +Slots
            probe_rule/1,               % +Up
            probed_child//1,            % :Child
            probed_child//2             % :Child, -Syn
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/records').
:- use_module('../values/feature_structures', [structure_pairs/2, without_any/2]).
:- use_module('../generator/generate', [grow_forest/5]).
:- use_module('../lexicon/lookup', [candidate_entry/4]).
:- use_module('../values/packed_lists', [list_items/2]).

:- meta_predicate
    probed_child(//, ?, ?),
    probed_child(3, ?, ?, ?).

:- thread_local probe_record/1.

/** <module> The log of a search by traced rules

Only the traced variant of a grammar calls these probes. Each event names the one before it in
the same use of a rule, so a use is a tree of events, and a leaf is a success or a dead end.
The log is a list of records, each a list, in which numbers stand for events and values:

| Record                                        | Means                                      |
|-----------------------------------------------|--------------------------------------------|
| [value, Id, Kind, Content]                    | a value, after its parts                   |
| [event, Id, Before, [Kind|Details], Slots]    | Slots has a [Name, Value] for each one set |
| [entry, Call, Text, Features, File, Line]     | a candidate for the word of an event       |
| [cut]                                         | the log was full, and the search stopped   |
*/

%!  probed_search(+Module, +Symbol, +Named, +Options, +Most, -Log) is det.
%
%   Log records what grow_forest/5 tries, up to Most events and values.

probed_search(Module, Symbol, Named, Options, Most, Log) :-
    setup_call_cleanup(
        trie_new(Known),
        ( b_setval(elvex_trace_log, probes(0, Most, Known, Module)),
          b_setval(elvex_event, 0),
          catch(\+ \+ grow_forest(Module, Symbol, Named, Options, _),
                elvex_log_full,
                assertz(probe_record([cut]))),
          findall(Record, probe_record(Record), Log)
        ),
        ( retractall(probe_record(_)),
          trie_destroy(Known)
        )).

%!  probe(+Event, +Slots) is det.
%
%   Logs Event, a list, with those of the Name-Value Slots that are set.

probe(Event, Slots) :-
    probed_slots(Slots, Values),
    next_probe_id(Id),
    b_getval(elvex_event, Before),
    assertz(probe_record([event, Id, Before, Event, Values])),
    b_setval(elvex_event, Id).

probed_slots([], []).
probed_slots([Name-Value|Slots], Values) :-
    (   Value == '$unbound'
    ->  Values = More
    ;   probed_value(Value, Id),
        Values = [[Name, Id]|More]
    ),
    probed_slots(Slots, More).

next_probe_id(Id) :-
    b_getval(elvex_trace_log, Probes),
    Probes = probes(Last, Most, _, _),
    Id is Last + 1,
    (   Id > Most
    ->  throw(elvex_log_full)
    ;   nb_setarg(1, Probes, Id)
    ).

%!  probe_rule(+Up) is det.
%
%   Starts a use of the current rule.

probe_rule(Up) :-
    b_getval(elvex_frame, Frame),
    Frame = frame{rule:Rule},
    b_setval(elvex_event, 0),
    probe([rule, Rule], ["↑"-Up]).

%!  probed_child(:Child)// is nondet.
%!  probed_child(:Child, -Syn)// is nondet.
%
%   Child is a nonterminal of daughters.pl. Logs its call and each of its returns.

probed_child(Child, Items, End) :-
    probe_call(Child),
    call(Child, Items, End),
    probe([back], []).

probed_child(Child, Syn, Items, End) :-
    probe_call(Child),
    call(Child, Syn, Items, End),
    probe([back], ["⇓"-Syn]).

probe_call(_:Child) :-
    Child =.. [Kind, Position, Symbol, Down|_],
    atom_string(Symbol, Name),
    (   Kind == phrase_child
    ->  without_any(Down, Up),
        probe([phrase, Position, Name], ["↓"-Up])
    ;   probe([word, Position, Name], ["↓"-Down]),
        probe_entries(Symbol, Down)
    ).

probe_entries(Category, Request) :-
    b_getval(elvex_trace_log, probes(_, _, Known, Module)),
    b_getval(elvex_event, Call),
    (   is_dict(Request),
        trie_insert(Known, word(Category, Request), 0)
    ->  forall(candidate_entry(Module, Category, Request, entry(Text, _, Features, File:Line, _)),
               ( probed_value(Features, Id),
                 (   Text == form
                 ->  Word = null
                 ;   Word = Text
                 ),
                 atom_string(File, Path),
                 assertz(probe_record([entry, Call, Word, Id, Path, Line]))
               ))
    ;   true
    ).

probed_value(Value, Id) :-
    b_getval(elvex_trace_log, probes(_, _, Known, _)),
    (   trie_lookup(Known, value(Value), Id)
    ->  true
    ;   probed_content(Value, Kind, Content),
        next_probe_id(Id),
        trie_insert(Known, value(Value), Id),
        assertz(probe_record([value, Id, Kind, Content]))
    ).

probed_content(Value, Kind, Content) :-
    (   \+ Value \= any(_)
    ->  Kind = constant,
        Content = "_"
    ;   is_dict(Value)
    ->  Kind = structure,
        structure_pairs(Value, Pairs),
        findall([Name, Id],
                ( member(Attribute-Inner, Pairs),
                  atom_string(Attribute, Name),
                  probed_value(Inner, Id)
                ),
                Content)
    ;   list_items(Value, Items)
    ->  Kind = list,
        findall(Id, ( member(Item, Items), probed_value(Item, Id) ), Content)
    ;   number(Value)
    ->  Kind = number,
        format(string(Content), "~w", [Value])
    ;   string(Value)
    ->  Kind = text,
        Content = Value
    ;   memberchk(Value-Content, ['NIL'-"NIL", 'TRUE'-"TRUE", '$false'-"FALSE"])
    ->  Kind = constant
    ;   (   Value = set(Atoms)
        ;   atom(Value),
            Atoms = [Value]
        )
    ->  Kind = atoms,
        findall(Name, ( member(Atom, Atoms), atom_string(Atom, Name) ), Content)
    ;   Kind = constant,
        Content = "_"
    ).
