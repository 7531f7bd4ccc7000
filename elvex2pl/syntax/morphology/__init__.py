"""Paradigms: their declarations, and the plain entries that a declared word stands for."""
