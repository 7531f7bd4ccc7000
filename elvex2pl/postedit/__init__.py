"""Turn generated words into finished text.

A language is a module of this package with ``FEATURES``, the names of the entries' features that
it reads, and ``LANGUAGE``, its rules as data. ``rules.py`` applies them, ``unediting.py`` inverts
them, and ``export/postedit_facts.py`` writes them for ``prolog/postedit/``.
"""

LANGUAGES = {"en": "english", "fr": "french"}
"""The module of each language code."""
