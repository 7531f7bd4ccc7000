"""Compile a grammar's syntax tree to the clauses of a Prolog module."""

from elvex2pl.compiler.grammar import compile_grammar, idle_statements

__all__ = ["compile_grammar", "idle_statements"]
