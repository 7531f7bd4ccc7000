"""Turn generated words into finished text.

A language is a module of this package with ``FEATURES``, the names of the entries' features that
it reads, and ``finish(words, capital=False)``, which ends by calling ``sentences.assemble``.
"""

LANGUAGES = {"en": "english", "fr": "french"}
"""The module of each language code."""
