:- use_module(library(plunit)).
:- use_module('../../../prolog/lexicon/tables').
:- use_module('../../../prolog/commands/lexicon_listing').

tabled:lexicon_table(inline).

tabled:table_row(pattern, n, 'RAM', mouton, ['X'-X]-fs{gen:m, a:X}, p:1).
tabled:table_row(morpho, n, mouton, "mouton", ['X'-X]-fs{gen:set([f, m]), b:X}, m:1).
tabled:table_row(morpho, n, mouton, "brebis", []-fs{gen:f}, m:2).
tabled:table_row(entries, v, go, "va", []-fs{}, e:1).
tabled:table_row(entries, v, broken, "x", invalid("no"), e:2).

missing:lexicon_table(index('no/such.index', elvex2pl_index(1, x, 1, 1, 1, 1), [entries-e])).

:- begin_tests(tables).

test(a_module_without_tables_has_no_entries, Entries == []) :-
    table_entries(untabled, n, 'RAM', Entries).

test(rows_are_joined_and_share_variables,
     Entries =@= [entry("mouton", ['X'-X]-fs{gen:m, a:X, b:X}, m:1)]) :-
    table_entries(tabled, n, 'RAM', Entries).

test(a_form_leads_to_its_head, all(Category-Head == [n-'RAM', v-go])) :-
    member(Text, ["mouton", "brebis", "va"]),
    table_form(tabled, Text, Category, Head, _).

test(keys_are_those_of_valid_rows, all(Category-Head == [n-'RAM', v-go])) :-
    table_key(tabled, Category, Head).

test(a_missing_index_is_a_mistake, throws(elvex2pl(mistake, none, _))) :-
    table_entries(missing, n, 'RAM', _).

test(a_listing_keeps_the_written_order, all(Index-Text == [1-"[z:q|p, a:$V]"])) :-
    listed_join([ join(["[]-fs{a:x}", "[]-fs{a:y}"], []),
                  join(["[]-fs{z:set([p,q])}", "['V'-V]-fs{a:V}"], [z-[q, p], a-[]])
                ],
                Index, Text).

:- end_tests(tables).
