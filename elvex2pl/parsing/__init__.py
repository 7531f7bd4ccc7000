"""From a text to the inputs that generate it. ``prolog/readings.pl`` does the search."""
