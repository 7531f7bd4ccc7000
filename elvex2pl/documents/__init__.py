"""Texts of several sentences: a discourse, and the rows of a table."""
