"""SWI-Prolog inside this process. Prolog starts at the first call.

``call`` gives one answer and ``stream`` gives many, lazily. Goals are Prolog text: put users'
words into them with ``elvex2pl.syntax.prolog_text`` only. Both apply the limits, let Ctrl-C
through and turn Prolog's exceptions into ``ElvexError``. They may be used from any thread, and
streams may be interleaved or abandoned::

    texts = require("forest/texts")        # loads prolog/forest/texts.pl; gives "elvex_texts"
    call("X is 6 * 7", "X")                # 42
    list(stream("between(1, 3, N)", "_{n:N, tags:[a, true]}"))

An answer is the template as JSON would carry it: a dict is a dict, a list a list, a number a
number, ``true``, ``false`` and ``null`` are ``True``, ``False`` and ``None``, and other atoms and
strings are ``str``. Any other term comes as its quoted text. Convert an atom that may be a
user's word to a string, lest ``true`` arrive as ``True``.

In a goal, ``elvex_bridge:tell(Channel, String)`` reaches the caller's ``printer``, as do
warnings from ``print_message/2``.
"""

from elvex2pl.engine.calls import batches, call, stream
from elvex2pl.engine.modules import require

__all__ = ["batches", "call", "require", "stream"]
