"""Numbers that are written with more digits than a number holds."""

TOO_LONG = "a number keeps only about 16 digits"


def loses_digits(written: str) -> bool:
    """Tell whether the nearest double, which is finite, differs in a digit that was written."""
    if len(written) < 16 and "e" not in written and "E" not in written:
        return False
    digits = _significant(written)
    return digits != _significant(f"{float(written):.{max(len(digits) - 1, 0)}e}")


def _significant(written: str) -> str:
    return written.lower().partition("e")[0].replace(".", "").lstrip("+-").strip("0")


def lost_digits(written: str) -> tuple[str, str]:
    """Give the message and the fix."""
    shown = written if len(written) < 40 else f"{written[:36]}…"
    message = f"{TOO_LONG}, so {shown} is read as {float(written):.17g}"
    return message, "Write it as a string to keep every digit."
