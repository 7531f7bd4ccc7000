"""Derivation trees: reading them from Prolog, and showing them."""
