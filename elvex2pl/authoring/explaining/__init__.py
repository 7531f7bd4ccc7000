"""Say why an input has no text, or lacks one.

Traced rules (``probes``) log a search (``log``). Its dead ends become ``causes`` and
``word_causes``, which ``ranking`` orders, helped by trials of ``repairs``, and ``report`` words.
"""
