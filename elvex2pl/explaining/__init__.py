"""Say why an input has no text, or lacks one.

Traced rules (``probes``) log a search (``log``). Its dead ends become ``causes``, which
``ranking`` orders, helped by trials of ``repairs`` to the input, and ``report`` words.
"""
