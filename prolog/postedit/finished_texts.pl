:- module(elvex_finished_texts,
          [ forest_finished_text/2,     % +Forest, ?Text
            is_postedited/1,            % +Module
            finished_words/3            % +Module, +Tagged, -Text
          ]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module('../core/errors', [limit_reached/4, mistake/3]).
:- use_module('../forest/nodes', [forest_module/2]).
:- use_module('../forest/texts', [forest_text/3]).
:- use_module(edited_words, [tagged_words/3]).
:- use_module(rewriting, [rewritten_words/3]).
:- use_module(sentences, [assembled_text/3]).

/** <module> The post-edited texts of a forest

`elvex2pl/export/postedit_facts.py` writes a grammar's post-editing into its module, as facts of
postediting/1:

  - `none`, or file(Name) for a file of regular expressions; or else
  - features(Names), which the words are tagged with;
  - stage(Rules) for each pass of rewriting.pl, and condition(Name, Condition);
  - letters(Small, Capitals), two strings in the same order, and quotes(String).
*/

%!  is_postedited(+Module) is semidet.
%
%   The grammar has post-editing. It is a mistake if Prolog cannot apply it.

is_postedited(Module) :-
    (   Module:postediting(file(Name))
    ->  mistake(none, "finished_text/3 cannot apply ~w, whose regular expressions are Python's. \c
                       It knows the post-editing en and fr; generate/3 gives the raw text", [Name])
    ;   \+ Module:postediting(none)
    ).

%!  forest_finished_text(+Forest, ?Text:string) is nondet.
%
%   Text is each distinct finished text. A given one is sought among them in turn.

forest_finished_text(Forest, Text) :-
    (   var(Text)
    ->  distinct(Text, edited_text(Forest, [], Text))
    ;   catch(once(edited_text(Forest, [all(true)], Text)), elvex2pl(limit(infinite), Where, _),
              among_shortest(Forest, Text, Where))
    ).

among_shortest(Forest, Text, Where) :-
    Most = 200,
    (   limit(Most, edited_text(Forest, [], Found)),
        Found == Text
    ->  true
    ;   limit_reached(infinite, Where, "the texts are infinite in number, and the ~d shortest \c
                                        lack this one. generate/3 can test a raw text", [Most])
    ).

edited_text(Forest, Options, Text) :-
    forest_module(Forest, Module),
    once(Module:postediting(features(Names))),
    forest_text(Forest, [tags(Names)|Options], Tagged),
    finished_words(Module, Tagged, Finished),
    Text = Finished.

%!  finished_words(+Module, +Tagged, -Text) is det.
%
%   Text is the finished form of a text in the format of forest/word_tags.pl.

finished_words(Module, Tagged, Text) :-
    tagged_words(Module, Tagged, Words),
    rewritten_words(Module, Words, Rewritten),
    assembled_text(Module, Rewritten, Text).
