"""Compile Elvex grammars to Prolog, and generate text from them."""
