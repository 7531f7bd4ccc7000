"""Derivation trees: reading them from Prolog, and showing them. ``views.show_trees`` does both."""
