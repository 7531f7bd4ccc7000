"""Where the package's own data is: inside it when installed, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
_DATA = PACKAGE if (PACKAGE / "prolog").is_dir() else PACKAGE.parent

RUNTIME = _DATA / "prolog"
SHIPPED = _DATA / "grammars"
