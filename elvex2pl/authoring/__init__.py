"""Tools for whoever writes a grammar: ``check``, ``explain``, ``test``, ``tree`` and imports."""
