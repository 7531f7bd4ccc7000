"""Keep Prolog's locale apart from the host program's.

Prolog must spell file names as Python does, and write numbers alike in every country. So its
locale is C in all but the character set, whatever the host has or later chooses.
"""

import ctypes
import locale
import sys
from collections.abc import Callable
from ctypes import c_char_p, c_int, c_void_p

_OTHER_CATEGORIES = ("LC_COLLATE", "LC_MESSAGES", "LC_MONETARY", "LC_NUMERIC", "LC_TIME")
_CTYPE_MASK = 1 if sys.platform == "linux" else 2


def _character_locale() -> str:
    """In the C locale Python takes file names as UTF-8, and Prolog must do the same."""
    agreed = locale.getencoding().lower().replace("-", "") == "utf8"
    if agreed or sys.getfilesystemencoding() != "utf-8":
        return locale.setlocale(locale.LC_CTYPE)
    return "C.UTF-8"


def locale_variables() -> dict[str, str]:
    """Give the environment from which Prolog takes its locale as it starts."""
    return dict.fromkeys(_OTHER_CATEGORIES, "C") | {"LC_ALL": "", "LC_CTYPE": _character_locale()}


def thread_locale() -> tuple[Callable[[int | None], int | None], int | None]:
    """Give a function that sets this thread's locale and returns the last, and Prolog's locale."""
    if sys.platform == "win32":
        return lambda _: None, None
    libc = ctypes.CDLL(None)
    new = ctypes.PYFUNCTYPE(c_void_p, c_int, c_char_p, c_void_p)(("newlocale", libc))
    use = ctypes.PYFUNCTYPE(c_void_p, c_void_p)(("uselocale", libc))
    return use, new(_CTYPE_MASK, _character_locale().encode(), None)
