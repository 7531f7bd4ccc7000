"""From a text to the inputs that generate it. ``prolog/parser/parse.pl`` does the search."""
