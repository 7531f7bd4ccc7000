"""From an input to its texts. ``prolog/generator/`` does the search."""
