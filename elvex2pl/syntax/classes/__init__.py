"""Expand rule classes to ordinary rules, so that the compiler never sees a class."""
