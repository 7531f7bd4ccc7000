"""Turn a public inflection lexicon into words for the shipped ``french`` or ``english`` grammar."""
