:- module(elvex_bridge,
          [ serve/2,                    % +Request, -Reply
            tell/2,                     % +Channel, +Text
            ask_to_check/1,             % +Engine
            load_outcome/2,             % :Load, -Outcome
            load_text/2,                % +Name, +Text
            json_text/2                 % +Term, -Json
          ]).

/** <module> The Prolog side of the Python engine

Python sends a goal as one string, and reads its solutions as strings of
JSON. Every run loads this module, so it uses no library. It is not part
of a compiled file.

Python defines elvex_host:may_continue/0, which fails once a limit is
passed or the user has pressed Ctrl-C.
*/

:- set_prolog_flag(optimise, true).

:- meta_predicate
    load_outcome(0, -).

:- thread_local
    serving/0,
    told/2,                             % Channel, Text
    load_error_seen/0.

%!  serve(+Request:string, -Reply:string) is multi.
%
%   Request is the text of request(StackBytes, FirstSize, LastSize,
%   Limit, Template, Goal). Each Reply is the JSON array `[Answers,
%   Told, Ending]`. Answers are the next instances of Template, in
%   batches that grow from FirstSize to LastSize, up to Limit or `all`.
%   Told holds the pairs that tell/2 has received meanwhile. Ending is
%   "more", "end", or the array that error_fields/2 describes.
%
%   Escaping texts would cost more than finding them. So when all the
%   answers are strings, they follow the array as they are, and Answers
%   is `{"ends": Offsets}`.

serve(Request, Reply) :-
    (   serving
    ->  true
    ;   assertz(serving),
        leave_room
    ),
    catch(request_batch(Request, Answers, Ending), Error,
          ( Answers = [],
            error_fields(Error, Ending)
          )),
    (   told(_, _)
    ->  findall([Channel, Text], retract(told(Channel, Text)), Told)
    ;   Told = []
    ),
    (   Answers \== [],
        string_ends(Answers, 0, Pieces, [']},'|Rest])
    ->  json_items([Told, Ending], Rest, [']'|Answers]),
        atomics_to_string(['[{"ends":[0'|Pieces], Reply)
    ;   json_text([Answers, Told, Ending], Reply)
    ).

%   A forest is not given back on backtracking, so with the default room the
%   collector would run at every other small input. SWI-Prolog 9.0 and
%   10.1 can also crash as a small local stack grows under a very large clause.

leave_room :-
    set_prolog_stack(global, min_free(65_536)),
    set_prolog_stack(local, min_free(65_536)).

string_ends([], _) -->
    [].
string_ends([String|Strings], Start) -->
    { string(String),
      string_length(String, Length),
      End is Start + Length
    },
    [',', End],
    string_ends(Strings, End).

request_batch(Request, Answers, Ending) :-
    term_string(request(Stack, First, Last, Limit, Template, Goal), Request,
                [double_quotes(string)]),
    (   current_prolog_flag(stack_limit, Stack)
    ->  true
    ;   set_prolog_flag(stack_limit, Stack)
    ),
    batch_size(First, Limit, Size),
    Count = count(Size),
    statistics(inferences, Work),
    State = state(Limit, running, Work),
    (   findnsols(Count, Template, guarded(Goal, State), Answers)
    ;   Answers = []
    ),
    batch_ending(Answers, Count, Last, State, Ending).

%   An error ends the solutions, so that those before it are not lost.

guarded(Goal, State) :-
    catch(user:Goal, Error,
          ( error_fields(Error, Fields),
            nb_setarg(2, State, Fields),
            fail
          )).

batch_ending(Answers, Count, Last, State, Ending) :-
    State = state(Limit, Status, Work0),
    Count = count(Size),
    length(Answers, Found),
    (   Status \== running
    ->  Ending = Status
    ;   ( Found < Size ; Found == Limit )
    ->  Ending = end
    ;   Ending = more,
        (   Limit == all
        ->  Left = all
        ;   Left is Limit - Found
        ),
        statistics(inferences, Work),
        Spent is Work - Work0,
        fitting_size(Answers, Size, Spent, Fitting),
        Wanted is max(1, min(Fitting, Last)),
        batch_size(Wanted, Left, Next),
        nb_setarg(1, State, Left),
        nb_setarg(3, State, Work),
        nb_setarg(1, Count, Next)
    ).

%   Batches stay small when their answers are long or slow to find.

fitting_size([Answer|_], Size, Inferences, Fitting) :-
    (   string(Answer)
    ->  string_length(Answer, Length)
    ;   Length = 0
    ),
    Fitting is min(Size * 4, min(100_000 // (Length + 1), Size * 500_000 // (Inferences + 1))).

batch_size(Wanted, Left, Size) :-
    (   Left == all
    ->  Size = Wanted
    ;   Size is min(Wanted, Left)
    ).

%!  error_fields(+Error, -Fields) is det.
%
%   Fields is [Kind, LimitName, File, Line, Message], where Kind is
%   `mistake`, `limit`, or `overflow` for a lack of memory.

error_fields(elvex2pl(Kind0, Where, Message), [Kind, Name, File, Line, Message]) :-
    !,
    (   Kind0 = limit(Name)
    ->  Kind = limit
    ;   Kind = mistake,
        Name = ""
    ),
    (   Where = File0:Line
    ->  atom_string(File0, File)
    ;   File = "",
        Line = 0
    ).
error_fields(error(Formal, _), [overflow, "", "", 0, ""]) :-
    (   Formal = resource_error(_)
    ;   Formal = permission_error(limit, stacks, _)     % a limit below what is in use
    ),
    !.
error_fields(Error, [mistake, "", "", 0, Message]) :-
    phrase(prolog:translate_message(Error), Lines),
    lines_text(Lines, Message).

lines_text(Lines, Text) :-
    with_output_to(string(Padded), print_message_lines(current_output, '', Lines)),
    split_string(Padded, "", "\n", [Text]).

%!  tell(+Channel, +Text) is det.
%
%   Sends Text to Python with the next reply.

tell(Channel, Text) :-
    text_to_string(Text, String),
    assertz(told(Channel, String)).

:- multifile
    user:message_hook/3.

user:message_hook(_, Kind, Lines) :-
    serving,
    memberchk(Kind, [warning, error]),
    lines_text(Lines, Message),
    (   source_location(File, Line)
    ->  format(string(Text), "~w:~d: ~w", [File, Line, Message])
    ;   Text = Message
    ),
    tell(warning, Text),
    (   Kind == error
    ->  assertz(load_error_seen)
    ;   true
    ).

%!  ask_to_check(+Engine) is det.
%
%   Makes Engine ask Python whether it may continue. Engine may have
%   ended meanwhile.

ask_to_check(Engine) :-
    catch(thread_signal(Engine, check_with_host), error(_, _), true).

check_with_host :-
    (   elvex_host:may_continue
    ->  true
    ;   throw(elvex2pl(limit(host), none, "stopped"))
    ).

%!  load_outcome(:Load, -Outcome) is det.
%
%   Runs a goal that loads code, which prints its errors instead of
%   raising them. Outcome is `loaded`, `errors`, or `disk` when a file
%   could not be read or written.

load_outcome(Load, Outcome) :-
    retractall(load_error_seen),
    setup_call_cleanup(
        asserta((user:term_expansion(_, end_of_file) :- load_was_stopped), Hook),
        catch(Load, error(Formal, Context), true),
        erase(Hook)),
    (   nonvar(Formal)
    ->  (   disk_error(Formal)
        ->  Outcome = disk
        ;   throw(error(Formal, Context))
        )
    ;   load_error_seen
    ->  Outcome = errors
    ;   Outcome = loaded
    ).

%   Signals wait while a file loads, so the loader itself asks Python,
%   now and then, and ends a grammar early. A library must not be cut
%   short, since it would never be loaded again.

load_was_stopped :-
    serving,
    flag(elvex_terms_loaded, Count, Count + 1),
    Count mod 32 =:= 0,
    prolog_load_context(module, Module),
    sub_atom(Module, 0, _, _, elvex_grammar_),
    \+ elvex_host:may_continue.

disk_error(io_error(_, _)).
disk_error(existence_error(source_sink, _)).
disk_error(permission_error(_, source_sink, _)).

%!  load_text(+Name, +Text) is det.
%
%   Loads the source Text as if it were the file Name.

load_text(Name, Text) :-
    setup_call_cleanup(
        open_string(Text, In),
        load_files(user:Name, [stream(In), silent(true)]),
        close(In)).

%!  json_text(+Term, -Json:string) is det.
%
%   Dicts become objects and lists arrays. Numbers, `true`, `false` and
%   `null` stay as they are. Any other term becomes a string. Control
%   characters are not escaped, as the reader allows them.

json_text(Term, Json) :-
    json_pieces(Term, Pieces, []),
    atomics_to_string(Pieces, Json).

json_pieces(Term) -->
    { string(Term) },
    !,
    json_string(Term).
json_pieces(Term) -->
    { is_list(Term) },
    !,
    ['['], json_items(Term), [']'].
json_pieces(Term) -->
    { atom(Term) },
    !,
    (   { memberchk(Term, [true, false, null]) }
    ->  [Term]
    ;   json_string(Term)
    ).
json_pieces(Term) -->
    { json_number(Term, Number) },
    !,
    [Number].
json_pieces(Term) -->
    { is_dict(Term) },
    !,
    { dict_pairs(Term, _, Pairs) },
    ['{'], json_members(Pairs), ['}'].
json_pieces(Term) -->
    { format(string(Text), "~q", [Term]) },
    json_string(Text).

json_number(Integer, Integer) :-
    integer(Integer).
json_number(Float, Number) :-
    float(Float),
    float_class(Float, Class),
    (   Class == nan
    ->  Number = 'NaN'
    ;   Class \== infinite
    ->  Number = Float
    ;   Float > 0
    ->  Number = 'Infinity'
    ;   Number = '-Infinity'
    ).

json_items([]) -->
    [].
json_items([Item|Items]) -->
    json_pieces(Item),
    json_comma(Items),
    json_items(Items).

json_members([]) -->
    [].
json_members([Key-Value|Pairs]) -->
    json_string(Key), [:], json_pieces(Value),
    json_comma(Pairs),
    json_members(Pairs).

json_comma([]) -->
    [].
json_comma([_|_]) -->
    [','].

needs_no_escape(Text) :-
    \+ sub_atom(Text, _, _, _, '"'),
    \+ sub_atom(Text, _, _, _, \).

json_string(Text) -->
    (   { needs_no_escape(Text) }
    ->  ['"', Text, '"']
    ;   { atomic_list_concat(Parts0, \, Text),
          atomic_list_concat(Parts0, \\, Text1),
          atomic_list_concat(Parts1, '"', Text1),
          atomic_list_concat(Parts1, '\\"', Escaped)
        },
        ['"', Escaped, '"']
    ).
